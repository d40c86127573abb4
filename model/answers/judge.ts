import { integers } from "../../core/bits.ts";
import { ANY, type Tuples } from "../../core/propagation/tuples.ts";
import { ClauseTable } from "../spec/clause_tables.ts";
import type { Measure } from "../spec/criteria.ts";
import { evaluate, reported } from "../expression/evaluate.ts";
import type { Node, Outcome } from "../expression/node.ts";
import { ModelError } from "../errors.ts";
import type { Demand } from "../query/given.ts";
import { member, show } from "../input/messages.ts";
import { rankOf, type Score, scoreOf } from "../query/scores.ts";
import { asObject, record } from "../input/shape.ts";
import { isTable, type Spec } from "../spec/spec.ts";
import { segmentOf, type Table } from "../spec/table.ts";
import type { Solution, Value } from "../types.ts";

/** The code of each variable's value. */
export type Codes = ArrayLike<number>;

/** A table with more rows than this gets a hash index at once. */
const MANY_ROWS = 500;
/** A smaller one gets it after this many scans, which have then cost about as much. */
const SCANS = 2;
/** A scan of this many rows is as quick as a hash. */
const FEW_ROWS = 8;

/** Finds whether some row of a table matches some values. */
class RowFinder {
  readonly #tuples: Tuples;
  /** By hash, and last for all rows that are not plain: the first row of a chain, plus one. */
  #heads: Int32Array | null = null;
  /** By row: the next of its chain, plus one. */
  #chain: Int32Array | null = null;
  #scans = 0;

  constructor(tuples: Tuples) {
    this.#tuples = tuples;
    if (tuples.count > MANY_ROWS) this.#index();
  }

  #index(): void {
    const { count, cells, arity } = this.#tuples;
    this.#heads = integers(count + 1);
    this.#chain = integers(count);
    for (let row = 0; row < count; row++) {
      const hash = this.#hash(cells, row * arity);
      this.#chain[row] = this.#heads[hash];
      this.#heads[hash] = row + 1;
    }
  }

  has(values: Int32Array): boolean {
    const { count } = this.#tuples;
    if (!this.#heads && count > FEW_ROWS && this.#scans++ === SCANS) this.#index();
    if (this.#heads) return this.#inChain(this.#hash(values, 0), values) || this.#inChain(count, values);
    for (let row = 0; row < count; row++) if (this.#matches(row, values)) return true;
    return false;
  }

  #hash(cells: Int32Array, at: number): number {
    let hash = 0;
    for (const end = at + this.#tuples.arity; at < end; at++) {
      if (cells[at] < 0) return this.#tuples.count;
      hash = Math.imul(hash + cells[at], 0x9e3779b1);
    }
    return (hash >>> 1) % this.#tuples.count;
  }

  #inChain(hash: number, values: Int32Array): boolean {
    let link = this.#heads![hash];
    while (link !== 0 && !this.#matches(link - 1, values)) link = this.#chain![link - 1];
    return link !== 0;
  }

  #matches(row: number, values: Int32Array): boolean {
    const { cells, arity, lists } = this.#tuples;
    for (let column = 0, at = row * arity; column < arity; column++, at++) {
      const cell = cells[at];
      if (cell === values[column] || cell === ANY) continue;
      if (cell >= 0 || !lists[ANY - 1 - cell].includes(values[column])) return false;
    }
    return true;
  }
}

/** Checks and scores complete assignments straight from the model, without the engine or its propagators. */
export class Judge {
  readonly #spec: Spec;
  /** The numbers of the rules other than clauses, each with its finder if it is a table. */
  readonly #others: { index: number; finder: RowFinder | null }[] = [];
  readonly #finders = new Map<Tuples, RowFinder>();
  #row: Int32Array;

  constructor(spec: Spec) {
    this.#spec = spec;
    const finders = this.#finders;
    let arity = 0;
    spec.general.forEach((rule, index) => {
      if (!isTable(rule)) return this.#others.push({ index, finder: null });
      const { scope, tuples } = rule;
      if (!finders.has(tuples)) finders.set(tuples, new RowFinder(tuples));
      this.#others.push({ index, finder: finders.get(tuples)! });
      arity = Math.max(arity, scope.length);
    });
    this.#row = integers(arity);
  }

  /** The numbers of the rules that an assignment breaks. */
  broken(codes: Codes): number[] {
    const { rules, clausal } = this.#spec;
    const broken = clausal.holds(codes)
      ? []
      : rules.flatMap((rule, index) => rule instanceof ClauseTable && !rule.holds(codes) ? index : []);
    let slots: Outcome[] | undefined;
    for (const { index, finder } of this.#others) {
      const rule = rules[index];
      if (!isTable(rule)) slots ??= this.slots(codes);
      const holds = isTable(rule)
        ? this.#isListed(rule, finder!, codes) === rule.allow
        : evaluate(rule, slots!);
      if (!holds) broken.push(index);
    }
    return broken.sort((a, b) => a - b);
  }

  /** Whether an assignment keeps one table. */
  keeps(table: Table, codes: Codes): boolean {
    if (table instanceof ClauseTable) return table.holds(codes);
    if (!this.#finders.has(table.tuples)) this.#finders.set(table.tuples, new RowFinder(table.tuples));
    if (this.#row.length < table.scope.length) this.#row = integers(table.scope.length);
    return this.#isListed(table, this.#finders.get(table.tuples)!, codes) === table.allow;
  }

  #isListed({ scope, segments }: Table, finder: RowFinder, codes: Codes): boolean {
    for (let column = 0; column < scope.length; column++) {
      const starts = segments?.[column];
      this.#row[column] = starts ? segmentOf(starts, codes[scope[column]]) : codes[scope[column]];
    }
    return finder.has(this.#row);
  }

  /** By slot: the value of each variable and definition. */
  slots(codes: Codes): Outcome[] {
    const slots: Outcome[] = this.#spec.variables.domains.map((domain, variable) =>
      domain.valueAt(codes[variable])
    );
    for (const { node } of this.#spec.vocabulary.definitions) slots.push(evaluate(node, slots));
    return slots;
  }

  /** Whether an assignment meets all of some demands. */
  honours(demands: readonly Demand[], codes: Codes): boolean {
    let slots: Outcome[] | undefined;
    return demands.every((demand) => {
      if (!demand.node) return demand.codes.has(codes[demand.variable]);
      slots ??= this.slots(codes);
      return evaluate(demand.node, slots);
    });
  }

  scores(measures: readonly Measure[], codes: Codes): Score[] {
    let slots: Outcome[] | undefined;
    return measures.map((measure) => {
      if (measure.node) {
        slots ??= this.slots(codes);
        return scoreOf(evaluate(measure.node, slots));
      }
      return rankOf(measure, this.#spec.variables.domains[measure.variable], codes[measure.variable]);
    });
  }

  values(nodes: readonly Node[], codes: Codes): Value[] {
    const slots = this.slots(codes);
    return nodes.map((node) => reported(evaluate(node, slots)));
  }

  solution(codes: Codes): Solution {
    const { names, domains } = this.#spec.variables;
    return record(names, (variable) => domains[variable].valueAt(codes[variable]));
  }

  /** Validates a user's solution. */
  codes(input: unknown, path: string): Codes {
    const { variables } = this.#spec;
    const solution = asObject(input, path, "a solution: an object with a value for each variable");
    for (const name of Object.keys(solution)) {
      if (!variables.numbers.has(name)) variables.find(name, member(path, name));
    }
    return Float64Array.from(variables.names, (name, variable) => {
      if (!Object.hasOwn(solution, name)) {
        throw new ModelError(member(path, name), `${show(name)} has no value`);
      }
      return variables.domains[variable].codeOf(solution[name]) ??
        variables.code(variable, solution[name], member(path, name));
    });
  }
}
