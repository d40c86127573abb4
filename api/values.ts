// The queries about all solutions at once: how many there are, and which values they have.
import type { Steps } from "../core/budget.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import type { Store } from "../core/domains/store.ts";
import { Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import { Catalogue } from "../model/answers/catalogue.ts";
import { ModelError } from "../model/errors.ts";
import { reported } from "../model/expression/evaluate.ts";
import type { Node } from "../model/expression/node.ts";
import { Footprint } from "../model/query/footprint.ts";
import type { Network } from "../model/lowering/network.ts";
import { show } from "../model/input/messages.ts";
import type { Count, Counts, Options } from "../model/query_types.ts";
import { record } from "../model/input/shape.ts";
import { decoder, everyVariable, inOrder, isBounded, type Subject } from "../model/query/subjects.ts";
import type { Value } from "../model/types.ts";
import * as counting from "../solvers/count.ts";
import { MOST_VALUES, TooManyValues } from "../solvers/counting/circuit.ts";
import { type Oracle, Support } from "../solvers/options.ts";
import { optimum } from "../solvers/successive.ts";
import type { Call } from "./call.ts";
import { codesOf, type Compiled, lowering } from "./compiled.ts";
import { Shortlist } from "./shortlist.ts";

/** The budget's units for handling one subject, and one of its values. */
const SUBJECT_WORK = 100;
const VALUE_WORK = 50;

/** An engine variable that decides a subject. */
interface Source {
  readonly variable: number;
  readonly valueAt: (code: number) => Value;
}

/** What a search finds; or for a catalogue, or where that is quicker, what its rows that meet the demands say. */
function* surveyed<T>(
  compiled: Compiled,
  call: Call,
  search: (layer: Network, narrow: () => boolean) => Steps<T>,
  read: (catalogue: Catalogue, rows: number[]) => T,
): Steps<T> {
  const { budget, demands } = call;
  const catalogue = compiled.catalogue(budget);
  if (catalogue) return read(catalogue, catalogue.select(demands, budget));
  const shortlist = new Shortlist(compiled, call);
  const found = yield* shortlist.orListed(
    compiled.networks.with(budget, (layer) => search(layer, () => shortlist.narrow(layer))),
  );
  return found instanceof Catalogue ? read(found, found.select([], budget)) : found;
}

export function count(compiled: Compiled, call: Call): Steps<bigint> {
  function* search({ engine }: Network, narrow: () => boolean): Steps<bigint> {
    return narrow() ? yield* counting.count(engine, compiled.declared) : 0n;
  }
  return surveyed(compiled, call, search, (_, rows) => BigInt(rows.length));
}

export function* counts(compiled: Compiled, call: Call): Steps<Counts> {
  const subjects = call.question.of ?? everyVariable(compiled.spec.vocabulary);
  const tallies = yield* surveyed(
    compiled,
    call,
    (layer, narrow) => countedBySearch(compiled, subjects, layer, narrow),
    readRows(compiled, subjects, call, (value, rows) => ({ value, count: BigInt(rows) })),
  );
  return bySubject(subjects, call, (subject, i) => merged(subject, tallies[i]));
}

export function* options(compiled: Compiled, call: Call, of = call.question.of): Steps<Options> {
  const { vocabulary } = compiled.spec;
  const subjects = of ?? everyVariable(vocabulary);
  const lists = yield* surveyed(
    compiled,
    call,
    (layer, narrow) => foundBySearch(compiled, subjects, call, layer, narrow),
    readRows(compiled, subjects, call, (value) => value),
  );
  return bySubject(subjects, call, (subject, i) => {
    const values = subject.node ? inOrder(subject.node, new Set(lists[i])) : lists[i];
    if (!isBounded(subject, vocabulary)) return values;
    const numbers = values.filter((value) => value !== null).map(Number);
    return numbers.length === 0 ? [] : { min: numbers[0], max: numbers[numbers.length - 1] };
  });
}

function bySubject<T>(
  subjects: readonly Subject[],
  { budget }: Call,
  answer: (subject: Subject, index: number) => T,
): Record<string, T> {
  return record(subjects.map(({ name }) => name), (i) => {
    budget.spend(SUBJECT_WORK);
    return answer(subjects[i], i);
  });
}

/** Several codes may give an attribute or a definition one value. */
function merged({ node }: Subject, tally: Count[]): Count[] {
  if (!node) return tally;
  const totals = new Map<Value, bigint>();
  for (const { value, count } of tally) totals.set(value, (totals.get(value) ?? 0n) + count);
  return inOrder(node, totals.keys()).map((value) => ({ value, count: totals.get(value)! }));
}

/** Reads some rows: for each subject, what `make` gives for its values there, and for how many rows have each. */
function readRows<T>(
  { spec }: Compiled,
  subjects: readonly Subject[],
  { budget }: Call,
  make: (value: Value, rows: number) => T,
): (catalogue: Catalogue, rows: number[]) => T[][] {
  return (catalogue, rows) =>
    subjects.map((subject) => {
      if (subject.variable < 0) {
        return rows.map(catalogue.reader(subject.node!, budget)).map((value) => make(reported(value), 1));
      }
      const valueAt = decoder(subject, spec.vocabulary, budget);
      const found: T[] = [];
      catalogue.tally(
        rows,
        subject.variable,
        budget,
        (code, count) => found.push(make(valueAt(code), count)),
      );
      return found;
    });
}

/** Null for a number that is computed from several variables, or from a wide range. */
function sourceOf({ spec }: Compiled, layer: Network, subject: Subject): Source | null {
  layer.engine.budget.spend(SUBJECT_WORK);
  if (subject.variable >= 0) {
    return {
      variable: subject.variable + 1,
      valueAt: decoder(subject, spec.vocabulary, layer.engine.budget),
    };
  }
  const view = lowering("of", () => layer.viewOf(subject.node!));
  return view && { variable: view.variable, valueAt: (code) => reported(view.values[code]) };
}

function goalOf(layer: Network, { node }: Subject, sign: 1 | -1): Goal {
  return lowering("of", () => layer.goal({ node: node!, sign }));
}

function tooMany({ name }: Subject): ModelError {
  const reason = `${show(name)} may have more than the limit of ${MOST_VALUES} values to count`;
  return new ModelError("of", `${reason}; narrow it with "given", or list the other names in "of"`);
}

/** Whether a number's bounds are too far apart to count its values, and wide ranges can fill them. */
function isTooWide({ spec }: Compiled, store: Store, { node }: Subject, variable: number): boolean {
  if (store.width[variable] !== 0 || store.span(variable) <= MOST_VALUES) return false;
  if (!node) return true;
  const ranges = new Footprint(spec.vocabulary, [node]).variables.filter((read) =>
    store.width[read + 1] === 0
  );
  return ranges.reduce((product, range) => product * store.span(range + 1), 1) > MOST_VALUES;
}

function* countedBySearch(
  compiled: Compiled,
  subjects: readonly Subject[],
  layer: Network,
  narrow: () => boolean,
): Steps<Count[][]> {
  const { engine, engine: { store, budget } } = layer;
  const sources = subjects.map((subject) => sourceOf(compiled, layer, subject) ?? goalOf(layer, subject, 1));
  const valueOf = function* (goal: Goal, node: Node, code: number): Steps<Value> {
    const cost = goal.cost(code);
    if (!node.facts.isFraction) return layer.scoreBound(goal, cost);
    // A quotient's cost only orders it, so its value is read from a solution.
    const found = yield* optimum(engine, [], () => goal.keep(store, cost, cost, CHOSEN));
    return compiled.judge.values([node], codesOf(found!))[0];
  };
  if (!narrow()) return subjects.map(() => []);
  const variables = sources.map(({ variable }) => variable);
  const wide = subjects.find((subject, i) => isTooWide(compiled, store, subject, variables[i]));
  if (wide) throw tooMany(wide);
  let tallies: Map<number, bigint>[];
  try {
    tallies = yield* counting.counts(engine, compiled.declared, variables);
  } catch (error) {
    throw error instanceof TooManyValues ? tooMany(subjects[variables.indexOf(error.variable)]) : error;
  }
  const lists = subjects.map((): Count[] => []);
  for (const [i, source] of sources.entries()) {
    budget.spend(SUBJECT_WORK + VALUE_WORK * tallies[i].size);
    for (const [code, count] of tallies[i]) {
      const value = source instanceof Goal
        ? yield* valueOf(source, subjects[i].node!, code)
        : source.valueAt(code);
      lists[i].push({ value, count });
    }
  }
  return lists;
}

/** For each subject, its possible values; where only bounds are asked for, at least the two ends. */
function* foundBySearch(
  compiled: Compiled,
  subjects: readonly Subject[],
  call: Call,
  layer: Network,
  narrow: () => boolean,
): Steps<Value[][]> {
  const { budget, demands } = call;
  const { engine, engine: { store } } = layer;
  const listed = new Set<number>();
  const goals: Goal[] = [];
  // A bitset variable, or the position in `goals` of the goal for the least value; the next is for the greatest.
  const sources = subjects.map((subject): Source | number => {
    const source = sourceOf(compiled, layer, subject);
    if (source && store.width[source.variable] !== 0) {
      listed.add(source.variable);
      return source;
    }
    for (const sign of [1, -1] as const) {
      goals.push(source ? new Goal(source.variable, null, sign) : goalOf(layer, subject, sign));
    }
    return goals.length - 2;
  });
  if (!narrow()) return subjects.map(() => []);
  const support = new Support(engine, [...listed], goals, new Advisor(compiled, call));
  for (const witness of compiled.witnesses.honouring(demands, compiled.spec, budget)) {
    support.vouch(witness);
  }
  if (!(yield* support.narrow())) return subjects.map(() => []);
  return sources.map((source, i) => {
    budget.spend(SUBJECT_WORK);
    if (typeof source !== "number") return store.valuesOf(source.variable).map(source.valueAt);
    const { node, variable } = subjects[i];
    return support.extremes.slice(source, source + 2).map((solution) => {
      const codes = codesOf(solution!);
      if (!node) return compiled.spec.variables.domains[variable].valueAt(codes[variable]);
      return new Footprint(compiled.spec.vocabulary, [node]).load(codes).value(node);
    });
  });
}

/** Keeps a search's witnesses for later calls, and checks their neighbours against the model. */
class Advisor implements Oracle {
  readonly easy: Map<number, number[]>;
  readonly #compiled: Compiled;
  readonly #call: Call;

  constructor(compiled: Compiled, call: Call) {
    this.easy = compiled.witnesses.easy;
    this.#compiled = compiled;
    this.#call = call;
  }

  witness(solution: Assignment): void {
    this.#compiled.witnesses.add(solution.slice(0, this.#compiled.declared + 1));
  }

  neighbours(solution: Assignment, variable: number): ((value: number) => boolean) | null {
    const { budget, demands } = this.#call;
    const { declared } = this.#compiled;
    if (variable > declared) return null;
    const codes = solution.subarray(1, declared + 1);
    return this.#compiled.neighbours(budget).test(codes, variable - 1, demands, budget);
  }
}
