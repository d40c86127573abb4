// The queries that list solutions, as they are asked for.
import type { Budget, Steps, Stream } from "../core/budget.ts";
import { Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import { Catalogue } from "../model/answers/catalogue.ts";
import type { Measure } from "../model/spec/criteria.ts";
import type { Outcome } from "../model/expression/node.ts";
import { identityOf, Ratio } from "../model/expression/ratio.ts";
import { Footprint } from "../model/query/footprint.ts";
import type { Codes } from "../model/answers/judge.ts";
import type { Network } from "../model/lowering/network.ts";
import type { Scored } from "../model/query_types.ts";
import { type Order, orderOf } from "../model/query/scores.ts";
import { everyVariable, type Subject } from "../model/query/subjects.ts";
import * as orders from "../solvers/alternatives.ts";
import * as ranking from "../solvers/ranked.ts";
import * as successive from "../solvers/successive.ts";
import type { Call } from "./call.ts";
import { codesOf, type Compiled, lowering, restrict } from "./compiled.ts";
import { Optimum } from "./optimum.ts";
import { Shortlist } from "./shortlist.ts";
import { tolerantAlternatives } from "./tolerant.ts";

/** The query's order of solutions, under the thresholds that its optimum sets. */
export function* orderIn(compiled: Compiled, call: Call): Steps<Order> {
  const { measures } = call.question;
  const optimum = new Optimum(compiled, call, { measures, required: call.demands, anchorsOnly: true });
  if (measures.some(({ within }) => within)) yield* optimum.run();
  return orderOf(measures, optimum.anchors);
}

/** A list of solutions, which either a search or some rows can give. */
interface List {
  /** Whether to read a catalogue's rows at once. */
  readonly prefersRows: boolean;
  /** It must lower all it needs before it returns. */
  search(layer: Network): Stream<Assignment>;
  read(catalogue: Catalogue, rows: number[]): Iterable<number>;
  /** The same for solutions of which only the first is listed. Null if every solution is its own kind. */
  readonly kindOf: ((codes: Codes) => string) | null;
}

export function ranked(compiled: Compiled, call: Call): Stream<Scored> {
  const { budget, question: { distinct, query } } = call;
  return named(compiled, call, function* () {
    const { measures } = yield* orderIn(compiled, call);
    yield* listed(compiled, call, {
      // Stepping through the orders of columns needs no search either, and reads far fewer rows.
      prefersRows: distinct !== null || measures.some(({ node }) => node),
      search(layer) {
        const goals = layer.goals(measures);
        if (distinct) {
          const keys = distinct.map((subject, i) => lowering(`distinct[${i}]`, () => keyOf(layer, subject)));
          return successive.distinct(layer.engine, goals, keys);
        }
        // Ranking every variable after the criteria makes each solution's costs its own.
        const tieBreakers = Array.from(
          { length: query.distinct ? 0 : compiled.declared },
          (_, i) => new Goal(i + 1),
        );
        return ranking.ranked(layer.engine, goals, tieBreakers);
      },
      read: (catalogue, rows) => catalogue.ranked(rows, measures, budget),
      kindOf: distinct
        ? byValues(compiled, call, distinct)
        : query.distinct
        ? byScores(compiled, measures)
        : null,
    });
  });
}

export function pareto(compiled: Compiled, call: Call): Stream<Scored> {
  const { budget, question: { measures } } = call;
  return named(compiled, call, () =>
    listed(compiled, call, {
      prefersRows: true,
      search: (layer) => successive.pareto(layer.engine, layer.goals(measures)),
      read: (catalogue, rows) => catalogue.pareto(rows, measures, budget),
      kindOf: byScores(compiled, measures),
    }));
}

export function alternatives(compiled: Compiled, call: Call): Stream<Scored> {
  const { measures, predecessors } = call.question;
  const { budget, demands } = call;
  const solver = (layer: Network): Stream<Assignment> =>
    measures.some(({ within }) => within)
      ? tolerantAlternatives(layer, compiled.judge, call.question)
      : orders.alternatives(layer.engine, layer.goals(measures), predecessors);
  const narrow = (layer: Network): boolean => {
    restrict(layer, demands);
    return layer.engine.propagate();
  };
  return named(compiled, call, () => searched(compiled, budget, solver, narrow));
}

/** A list, from whichever source is quicker. Where rows take over from search, they skip what it has listed. */
function* listed(compiled: Compiled, call: Call, list: List): Stream<Codes> {
  const { budget, demands } = call;
  const searchedOut: Codes[] = [];
  const shortlist = new Shortlist(compiled, call);
  function* search(): Stream<Codes> {
    for (const codes of searched(compiled, budget, list.search, (layer) => shortlist.narrow(layer))) {
      if (codes && call.deadline) searchedOut.push(codes);
      yield codes;
    }
  }
  const whole = list.prefersRows ? compiled.catalogue(budget) : null;
  const catalogue = whole ?? (yield* shortlist.orListed(search()));
  if (!(catalogue instanceof Catalogue)) return;
  const kindOf = list.kindOf ??
    (searchedOut.length > 0 ? byValues(compiled, call, everyVariable(compiled.spec.vocabulary)) : null);
  const seen = new Set(kindOf && searchedOut.map(kindOf));
  for (const row of list.read(catalogue, catalogue.select(whole ? demands : [], budget))) {
    const codes = catalogue.codes(row);
    if (!kindOf || seen.size < seen.add(kindOf(codes)).size) yield codes;
    else if (budget.pause) yield;
  }
}

/** Text that is the same exactly where some values are, however near they come. */
function identify(values: readonly Outcome[]): string {
  return values.map((value) =>
    value instanceof Ratio ? `${value.top}/${value.bottom}` : JSON.stringify(value ?? null)
  )
    .join();
}

function byScores({ judge }: Compiled, measures: readonly Measure[]): (codes: Codes) => string {
  return (codes) => identify(judge.scores(measures, codes));
}

function byValues(
  { spec: { vocabulary } }: Compiled,
  { budget }: Call,
  subjects: readonly Subject[],
): (codes: Codes) => string {
  const nodes = subjects.map(({ node, variable }) => node ?? vocabulary.variable(variable));
  const footprint = new Footprint(vocabulary, nodes);
  return (codes) => {
    budget.spend(2 * footprint.size);
    footprint.load(codes);
    return identify(nodes.map((node) => footprint.outcome(node)));
  };
}

/** A goal whose costs are equal exactly where a subject's values are. */
function keyOf(layer: Network, { node, variable }: Subject): Goal {
  if (!node) return new Goal(variable + 1);
  const view = layer.viewOf(node);
  if (!view) return layer.goal({ node, sign: 1 });
  const identities = view.values.map((value) => identityOf(value ?? null));
  const positions = new Map(identities.map((identity, position) => [identity, position]));
  return new Goal(view.variable, identities.map((identity) => positions.get(identity)!));
}

/** The solutions that a solver finds once `narrow` has required the query's demands. */
function* searched(
  compiled: Compiled,
  budget: Budget,
  solver: (layer: Network) => Stream<Assignment>,
  narrow: (layer: Network) => boolean,
): Stream<Codes> {
  const { layer, end } = compiled.networks.lend(budget);
  try {
    const solutions = solver(layer);
    if (!narrow(layer)) return;
    for (const solution of solutions) yield solution && codesOf(solution);
  } finally {
    end();
  }
}

/** The clock stands still while the caller holds a solution, so `timeLimit` bounds the work alone. */
function* named(compiled: Compiled, call: Call, solutions: () => Stream<Codes>): Stream<Scored> {
  const { budget, question, demands } = call;
  budget.ms = 0;
  for (const codes of solutions()) {
    if (!codes) {
      yield;
      continue;
    }
    const scored = compiled.name(codes, question, demands);
    const { ms } = budget;
    yield scored;
    budget.ms = ms;
    budget.recheck();
  }
}
