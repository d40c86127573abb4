import { withRoom } from "../../core/bits.ts";
import type { Budget } from "../../core/budget.ts";
import type { Engine } from "../../core/engine.ts";
import { ANY, Tuples } from "../../core/propagation/tuples.ts";
import { isKeyword } from "../expression/syntax.ts";
import { LIMITS } from "../input/limits.ts";
import type { Table } from "./table.ts";
import type { Variables } from "./variables.ts";

// A record is a table's arity, its number of rows, its scope, then the rows' codes.
const ROWS = 1;
const SCOPE = 2;
/** A table with more rows may be worth sharing between constraints. */
const MOST_ROWS = 128;
/** Room set aside for each constraint. What is never written to costs nothing. */
const TYPICAL_RECORD = 16;
/** The values that fit in one word. */
const WIDEST = 32;
const WORD = /^[A-Za-z_]\w*$/;
const SPACE = 32, NOT = 33, ZERO = 48, BAR = 124;

function afterSpaces(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) === SPACE) at++;
  return at;
}

/** Where a space or an operator ends a name. Whatever else it takes in makes the name unknown. */
function afterWord(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) >= ZERO && text.charCodeAt(at) < BAR) at++;
  return at;
}

/**
 * Constraints that are a clause or a few, of which a model may have millions: forbidden rows over short lists, and
 * rules such as `a && b -> c || !d`. They are read into one flat array, and checked and posted from there.
 *
 * A reader returns null for anything else, a faulty constraint too, and leaves that to the general readers.
 */
export class Clausal {
  readonly variables: Variables;
  records: Int32Array;
  /** Where the next record goes. */
  end = 0;
  readonly #budget: Budget;
  /** By variable: whether a rule may use its name, as it stands, for a condition. 0 until that is known, or -1. */
  readonly #isCondition: Int8Array;
  /** For the rule being read, two integers a literal: its variable, and the code that fails it. */
  readonly #literals: number[] = [];
  /** By their widths and cells. */
  readonly #tuples = new Map<string, Tuples>();

  /** `expected` is how many constraints there may be. */
  constructor(variables: Variables, expected: number, budget: Budget) {
    this.#budget = budget;
    this.variables = variables;
    this.records = new Int32Array(TYPICAL_RECORD * expected);
    this.#isCondition = new Int8Array(variables.names.length);
  }

  table(names: unknown, rows: unknown): ClauseTable | null {
    if (!Array.isArray(names) || !Array.isArray(rows) || rows.length > MOST_ROWS) return null;
    const { numbers, domains } = this.variables;
    const arity = names.length;
    const records = this.#begin(arity, rows.length);
    const scope = this.end + SCOPE;
    if (!records) return null;
    let widest = 0;
    for (let column = 0; column < arity; column++) {
      const variable = numbers.get(names[column]);
      if (variable === undefined) return null;
      records[scope + column] = variable;
      widest = Math.max(widest, domains[variable].values?.length ?? Infinity);
    }
    // A pair of longer lists is for the matrix, and many plain rows prune more together.
    if (widest > WIDEST || (widest > 2 && (arity === 2 || rows.length > 1))) return null;
    let isFormula = rows.length <= 2;
    let at = scope + arity;
    for (const row of rows) {
      if (!Array.isArray(row) || row.length !== arity) return null;
      for (let column = 0; column < arity; column++, at++) {
        const code = domains[records[scope + column]].codeOf(row[column]);
        if (code === undefined && row[column] !== "*") return null;
        records[at] = code ?? ANY;
        isFormula ||= code === undefined;
      }
    }
    return isFormula ? this.#finish(at) : null;
  }

  /** Reads in one pass and makes no lists, since a model may have a million such rules. */
  rule(text: unknown): ClauseTable | null {
    if (typeof text !== "string") return null;
    const { numbers, domains } = this.variables;
    const literals = this.#literals;
    let arity = 0;
    let isPremise = text.includes("->");
    for (let at = afterSpaces(text, 0);;) {
      const isNegated = text.charCodeAt(at) === NOT;
      const start = isNegated ? at + 1 : at;
      const end = afterWord(text, start);
      const variable = numbers.get(text.slice(start, end));
      if (variable === undefined || !this.#standsAlone(variable)) return null;
      const breaking = isPremise !== isNegated;
      literals[2 * arity] = variable;
      literals[2 * arity + 1] = domains[variable].values![0] === breaking ? 0 : 1;
      arity++;
      at = afterSpaces(text, end);
      if (at === text.length) break;
      if (isPremise && text.startsWith("->", at)) isPremise = false;
      else if (!text.startsWith(isPremise ? "&&" : "||", at)) return null;
      at = afterSpaces(text, at + 2);
    }
    const records = this.#begin(arity, 1);
    const scope = this.end + SCOPE;
    if (!records) return null;
    for (let column = 0; column < arity; column++) {
      records[scope + column] = literals[2 * column];
      records[scope + arity + column] = literals[2 * column + 1];
    }
    return this.#finish(scope + 2 * arity);
  }

  /** Whether an assignment matches no row of the records that begin from `from` up to `to`; by default, of all. */
  holds(codes: ArrayLike<number>, from = 0, to: number = this.end): boolean {
    const { records } = this;
    for (let at = from; at < to;) {
      const arity = records[at];
      const scope = at + SCOPE;
      const end = scope + arity * (records[at + ROWS] + 1);
      for (at = scope + arity; at < end; at += arity) {
        let column = 0;
        while (
          column < arity &&
          (records[at + column] === codes[records[scope + column]] || records[at + column] === ANY)
        ) column++;
        if (column === arity) return false;
      }
    }
    return true;
  }

  /** The rows of a record, shared with all equal ones. */
  tuples(scope: readonly number[], cells: Int32Array): Tuples {
    const widths = scope.map((variable) => this.variables.domains[variable].values!.length);
    const key = `${widths} ${cells}`;
    if (!this.#tuples.has(key)) this.#tuples.set(key, new Tuples(widths, cells));
    return this.#tuples.get(key)!;
  }

  #standsAlone(variable: number): boolean {
    if (this.#isCondition[variable] === 0) {
      const name = this.variables.names[variable];
      const { values } = this.variables.domains[variable];
      const isBoolean = values?.length === 2 && values.includes(true) && values.includes(false);
      this.#isCondition[variable] = isBoolean && WORD.test(name) && !isKeyword(name) ? 1 : -1;
    }
    return this.#isCondition[variable] > 0;
  }

  /** Writes a record's head, and returns `records` with room for the rest; null if there can be no such record. */
  #begin(arity: number, rows: number): Int32Array | null {
    const end = this.end + SCOPE + arity * (rows + 1);
    this.#budget.spend(10 * (end - this.end));
    if (arity === 0 || end > LIMITS.cells) return null;
    if (end > this.records.length) this.records = withRoom(this.records, end);
    this.records[this.end] = arity;
    this.records[this.end + ROWS] = rows;
    return this.records;
  }

  #finish(end: number): ClauseTable {
    const table = new ClauseTable(this, this.end);
    this.end = end;
    return table;
  }
}

/** One record as a table. Its scope and tuples are made only if they are asked for. */
export class ClauseTable implements Table {
  readonly #clausal: Clausal;
  readonly #at: number;

  constructor(clausal: Clausal, at: number) {
    this.#clausal = clausal;
    this.#at = at;
  }

  get allow(): boolean {
    return false;
  }

  get segments(): null {
    return null;
  }

  /** The number of its cells. */
  get size(): number {
    const { records } = this.#clausal;
    return records[this.#at] * records[this.#at + ROWS];
  }

  get scope(): number[] {
    const { records } = this.#clausal;
    const scope = new Array<number>(records[this.#at]);
    for (let column = 0; column < scope.length; column++) scope[column] = records[this.#at + SCOPE + column];
    return scope;
  }

  get tuples(): Tuples {
    const { scope } = this;
    const cells = this.#at + SCOPE + scope.length;
    return this.#clausal.tuples(scope, this.#clausal.records.subarray(cells, cells + this.size));
  }

  /** Whether no row matches the codes of an assignment. */
  holds(codes: ArrayLike<number>): boolean {
    return this.#clausal.holds(codes, this.#at, this.#at + 1);
  }

  /** Posts its clauses to an engine whose variable `i + 1` is the model's variable `i`. */
  post(engine: Engine): void {
    const { clauses, store: { first } } = engine;
    const { records } = this.#clausal;
    const arity = records[this.#at];
    const scope = this.#at + SCOPE;
    // The first makes room for all, since a clause is seldom much longer than its record.
    if (this.#at === 0) clauses.expect(2 * this.#clausal.end);
    for (let row = scope + arity, end = row + this.size; row < end; row += arity) {
      engine.budget.spend(10 * arity);
      clauses.begin();
      for (let column = 0; column < arity; column++) {
        const code = records[row + column];
        if (code !== ANY) clauses.append(first[records[scope + column] + 1], ~(1 << code));
      }
      if (clauses.end()) engine.stated++;
    }
  }
}
