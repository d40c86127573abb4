// The queries about all solutions at once: how many there are, and which values they have.
import type { Steps } from "../core/budget.ts";
import { CHOSEN, NONE } from "../core/domains/trail.ts";
import type { Store } from "../core/domains/store.ts";
import { Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import type { Catalogue } from "../model/answers/catalogue.ts";
import { ModelError } from "../model/errors.ts";
import type { Node } from "../model/expression/node.ts";
import { Footprint, reported } from "../model/query/footprint.ts";
import type { Network } from "../model/lowering/network.ts";
import { show } from "../model/input/messages.ts";
import type { Count, Counts, Options } from "../model/query_types.ts";
import { record } from "../model/input/shape.ts";
import { decoder, everyVariable, inOrder, isBounded, type Subject } from "../model/query/subjects.ts";
import type { Value } from "../model/types.ts";
import * as counting from "../solvers/count.ts";
import { type Oracle, Support } from "../solvers/options.ts";
import { optimum } from "../solvers/successive.ts";
import type { Call } from "./call.ts";
import { codesOf, type Compiled, lowering, restrict } from "./compiled.ts";

/** `counts` refuses a number that may have more values than this, and whose values are nowhere listed. */
const MOST_COUNTED = 1_000_000;

/** The budget's units for handling one subject, and one of its values. */
const SUBJECT_WORK = 100;
const VALUE_WORK = 50;

/** An engine variable that decides a subject. */
interface Source {
  readonly variable: number;
  readonly valueAt: (code: number) => Value;
}

export function* count(compiled: Compiled, { budget, demands }: Call): Steps<bigint> {
  const catalogue = compiled.catalogue(budget);
  if (catalogue) return BigInt(catalogue.select(demands, budget).length);
  return yield* compiled.networks.with(budget, function* (layer) {
    restrict(layer, demands);
    return layer.engine.propagate() ? yield* counting.count(layer.engine, compiled.declared) : 0n;
  });
}

export function* counts(compiled: Compiled, call: Call): Steps<Counts> {
  const subjects = call.question.of ?? everyVariable(compiled.spec.vocabulary);
  const catalogue = compiled.catalogue(call.budget);
  const tallies = catalogue
    ? readRows(compiled, catalogue, subjects, call, (value, rows) => ({ value, count: BigInt(rows) }))
    : yield* countedBySearch(compiled, subjects, call);
  return bySubject(subjects, call, (subject, i) => merged(subject, tallies[i]));
}

export function* options(compiled: Compiled, call: Call, of = call.question.of): Steps<Options> {
  const { vocabulary } = compiled.spec;
  const subjects = of ?? everyVariable(vocabulary);
  const catalogue = compiled.catalogue(call.budget);
  const lists = catalogue
    ? readRows(compiled, catalogue, subjects, call, (value) => value)
    : yield* foundBySearch(compiled, subjects, call);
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

/** For each subject, what `make` gives for its values in the rows that meet the demands, and for how many have each. */
function readRows<T>(
  { spec }: Compiled,
  catalogue: Catalogue,
  subjects: readonly Subject[],
  { budget, demands }: Call,
  make: (value: Value, rows: number) => T,
): T[][] {
  const rows = catalogue.select(demands, budget);
  return subjects.map((subject) => {
    if (subject.variable < 0) {
      return rows.map(catalogue.reader(subject.node!, budget)).map((value) => make(value, 1));
    }
    const valueAt = decoder(subject, spec.vocabulary, budget);
    const tally = catalogue.tally(rows, subject.variable, budget);
    const found: T[] = [];
    for (let code = 0; code < tally.length; code++) {
      if (tally[code] > 0) found.push(make(valueAt(code), tally[code]));
    }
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

function* countedBySearch(
  compiled: Compiled,
  subjects: readonly Subject[],
  { budget, demands }: Call,
): Steps<Count[][]> {
  return yield* compiled.networks.with(budget, function* (layer) {
    const { engine, engine: { store } } = layer;
    const sources = subjects.map((subject) =>
      sourceOf(compiled, layer, subject) ?? goalOf(layer, subject, 1)
    );
    const valueOf = function* (goal: Goal, node: Node, code: number): Steps<Value> {
      const cost = goal.cost(code);
      if (!node.facts.isFraction) return layer.scoreBound(goal, cost);
      // A quotient's cost only orders it, so its value is read from a solution.
      const found = yield* optimum(engine, [], () => goal.keep(store, cost, cost, CHOSEN));
      return compiled.judge.values([node], codesOf(found!))[0];
    };
    restrict(layer, demands);
    if (!engine.propagate()) return subjects.map(() => []);
    sources.forEach(({ variable }, i) => {
      if (subjects[i].node || store.width[variable] !== 0 || store.span(variable) <= MOST_COUNTED) return;
      const reason = `${
        show(subjects[i].name)
      } may have more than the limit of ${MOST_COUNTED} values to count`;
      throw new ModelError("of", `${reason}; narrow it with "given", or list the other names in "of"`);
    });
    const tallies = yield* counting.counts(
      engine,
      compiled.declared,
      sources.map(({ variable }) => variable),
    );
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
  });
}

/** For each subject, its possible values; where only bounds are asked for, at least the two ends. */
function* foundBySearch(compiled: Compiled, subjects: readonly Subject[], call: Call): Steps<Value[][]> {
  const { budget, demands } = call;
  return yield* compiled.networks.with(budget, function* (layer) {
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
    restrict(layer, demands);
    if (!engine.propagate()) return subjects.map(() => []);
    const support = new Support(engine, [...listed], goals, new Advisor(compiled, call));
    for (const witness of compiled.witnesses.honouring(demands, compiled.spec, budget)) {
      support.vouch(witness);
    }
    if (!(yield* support.narrow())) return subjects.map(() => []);
    return sources.map((source, i) => {
      budget.spend(SUBJECT_WORK);
      if (typeof source !== "number") return valuesLeft(store, source);
      const { node, variable } = subjects[i];
      return support.extremes.slice(source, source + 2).map((solution) => {
        const codes = codesOf(solution!);
        if (!node) return compiled.spec.variables.domains[variable].valueAt(codes[variable]);
        return new Footprint(compiled.spec.vocabulary, [node]).load(codes).value(node);
      });
    });
  });
}

function valuesLeft(store: Store, { variable, valueAt }: Source): Value[] {
  const values: Value[] = [];
  for (let code = store.next(variable, NONE); code !== NONE; code = store.next(variable, code)) {
    values.push(valueAt(code));
  }
  return values;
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
