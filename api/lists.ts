// The queries that list solutions, as they are asked for.
import type { Steps, Stream } from "../core/budget.ts";
import { Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import type { Catalogue } from "../model/answers/catalogue.ts";
import type { Measure } from "../model/spec/criteria.ts";
import { identityOf } from "../model/expression/ratio.ts";
import { reported } from "../model/query/footprint.ts";
import type { Codes } from "../model/answers/judge.ts";
import type { Network } from "../model/lowering/network.ts";
import type { Scored } from "../model/query_types.ts";
import { type Order, orderOf } from "../model/query/scores.ts";
import type { Subject } from "../model/query/subjects.ts";
import * as orders from "../solvers/alternatives.ts";
import * as ranking from "../solvers/ranked.ts";
import * as successive from "../solvers/successive.ts";
import type { Call } from "./call.ts";
import { codesOf, type Compiled, lowering, restrict } from "./compiled.ts";
import { Optimum } from "./optimum.ts";
import { tolerantAlternatives } from "./tolerant.ts";

/** The query's order of solutions, under the thresholds that its optimum sets. */
export function* orderIn(compiled: Compiled, call: Call): Steps<Order> {
  const { measures } = call.question;
  const optimum = new Optimum(compiled, call, { measures, required: call.demands, anchorsOnly: true });
  if (measures.some(({ within }) => within)) yield* optimum.run();
  return orderOf(measures, optimum.anchors);
}

export function ranked(compiled: Compiled, call: Call): Stream<Scored> {
  const { distinct, query } = call.question;
  return named(compiled, call, function* () {
    const { measures } = yield* orderIn(compiled, call);
    // Stepping through the orders of columns needs no search either, and reads far fewer rows.
    const catalogue = distinct || measures.some(({ node }) => node) ? compiled.catalogue(call.budget) : null;
    if (catalogue) return yield* rankedRows(compiled, catalogue, measures, call);
    yield* searched(compiled, call, (layer) => {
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
    });
  });
}

export function pareto(compiled: Compiled, call: Call): Stream<Scored> {
  const { budget, demands, question: { measures } } = call;
  return named(compiled, call, function* () {
    const catalogue = compiled.catalogue(budget);
    if (!catalogue) {
      return yield* searched(
        compiled,
        call,
        (layer) => successive.pareto(layer.engine, layer.goals(measures)),
      );
    }
    for (const row of catalogue.pareto(catalogue.select(demands, budget), measures, budget)) {
      yield catalogue.codes(row);
    }
  });
}

export function alternatives(compiled: Compiled, call: Call): Stream<Scored> {
  const { measures, predecessors } = call.question;
  const solver = (layer: Network): Stream<Assignment> =>
    measures.some(({ within }) => within)
      ? tolerantAlternatives(layer, compiled.judge, call.question)
      : orders.alternatives(layer.engine, layer.goals(measures), predecessors);
  return named(compiled, call, () => searched(compiled, call, solver));
}

function* rankedRows(
  { judge, spec: { vocabulary } }: Compiled,
  catalogue: Catalogue,
  measures: readonly Measure[],
  { budget, demands, question: { distinct, query } }: Call,
): Generator<Codes> {
  const readers = distinct?.map(({ node, variable }) =>
    catalogue.reader(node ?? vocabulary.variable(variable), budget)
  );
  const seen = new Set<string>();
  for (const row of catalogue.ranked(catalogue.select(demands, budget), measures, budget)) {
    const codes = catalogue.codes(row);
    if (query.distinct) {
      const key = JSON.stringify(
        readers?.map((read) => read(row)) ?? judge.scores(measures, codes).map(reported),
      );
      if (seen.has(key)) continue;
      seen.add(key);
    }
    yield codes;
  }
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

/** The solutions that a solver finds under the query's demands. It must lower all it needs before it returns. */
function* searched(
  compiled: Compiled,
  { budget, demands }: Call,
  solver: (layer: Network) => Stream<Assignment>,
): Stream<Codes> {
  const { layer, end } = compiled.networks.lend(budget);
  try {
    const solutions = solver(layer);
    restrict(layer, demands);
    if (!layer.engine.propagate()) return;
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
