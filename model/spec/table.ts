import { integers, mapped } from "../../core/bits.ts";
import type { Budget } from "../../core/budget.ts";
import { ANY, Tuples } from "../../core/propagation/tuples.ts";
import { ModelError } from "../errors.ts";
import { LIMITS } from "../input/limits.ts";
import { asList, expected, within } from "../input/shape.ts";
import type { Value } from "../types.ts";
import type { ValueSet, Variables } from "./variables.ts";

/** The budget's units for encoding a cell. */
const CELL_COST = 4;

/** Rows of integers encoded between looks at the budget. */
const BATCH = 1024;

/** A table's rows, as codes. */
interface Encoding {
  readonly tuples: Tuples;
  /**
   * Null unless a column's variable is a wide range. That column's cells are numbers of *segments*: each
   * value that the table names is one, and so is each gap. Here is, by column, where each segment starts.
   */
  readonly segments: readonly (readonly number[] | null)[] | null;
}

/** A validated table constraint. */
export interface Table extends Encoding {
  readonly scope: readonly number[];
  readonly allow: boolean;
}

/** Cuts the integers from `min` to `max` so that each of `points` among them is a segment; returns the starts. */
export function segmentStarts(points: Iterable<unknown>, min: number, max: number): number[] {
  const starts = new Set([min]);
  for (const point of points) {
    if (typeof point !== "number" || !Number.isInteger(point) || point < min || point > max) continue;
    starts.add(point);
    if (point < max) starts.add(point + 1);
  }
  return [...starts].sort((a, b) => a - b);
}

/** The number of the segment that holds a value. */
export function segmentOf(starts: readonly number[], value: number): number {
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The cells of a variable's column that repeat a value. `values` are the variable's, by code. */
export function repeatsIn({ scope, tuples }: Table, variable: number, values: readonly Value[]): Value[] {
  const seen = new Set<number>();
  const repeats: Value[] = [];
  for (let at = scope.indexOf(variable); at < tuples.cells.length; at += scope.length) {
    const code = tuples.cells[at];
    if (code >= 0 && seen.has(code)) repeats.push(values[code]);
    seen.add(code);
  }
  return repeats;
}

/** Validates and encodes tables; a list of rows that is used again over the same domains is encoded once. */
export class TableReader {
  readonly #variables: Variables;
  readonly #known = new Map<unknown, { domains: ValueSet[]; encoding: Encoding }>();
  readonly #budget: Budget;
  #cells = 0;

  constructor(variables: Variables, budget: Budget) {
    this.#budget = budget;
    this.#variables = variables;
  }

  /** Errors have paths relative to the constraint. */
  read(names: unknown, key: "allow" | "forbid", input: unknown): Table {
    const variables = this.#variables;
    const scope: number[] = [];
    const domains: ValueSet[] = [];
    for (const name of asList(names, "scope", "a list of variable names")) {
      const variable = variables.numbers.get(name as string) ??
        variables.find(name, `scope[${scope.length}]`);
      scope.push(variable);
      domains.push(variables.domains[variable]);
    }
    if (scope.length === 0) throw new ModelError("scope", "a table needs at least one variable");
    const rows = asList(input, key, "a list of rows");
    const known = this.#known.get(rows);
    const same = known?.domains.length === domains.length &&
      known.domains.every((domain, i) => domain === domains[i]);
    let encoding: Encoding;
    try {
      encoding = same ? known.encoding : this.#encode(scope, domains, rows);
    } catch (error) {
      throw within(key, error);
    }
    if (!same) this.#known.set(rows, { domains, encoding });
    return { scope, allow: key === "allow", tuples: encoding.tuples, segments: encoding.segments };
  }

  #encode(scope: readonly number[], domains: readonly ValueSet[], rows: readonly unknown[]): Encoding {
    const arity = scope.length;
    this.#cells += rows.length * arity;
    if (this.#cells > LIMITS.cells) {
      throw new ModelError("", `the tables have more than the limit of ${LIMITS.cells} cells`);
    }
    const segments = domains.some(({ values }) => values === null)
      ? domains.map((domain, column) => {
        if (domain.values) return null;
        const named = rows.flatMap((row) => Array.isArray(row) ? row[column] : []);
        return segmentStarts(named.map((value) => domain.codeOf(value)), domain.min, domain.max);
      })
      : null;
    const cells = integers(rows.length * arity);
    const lists: number[][] = [];
    const plain = segments === null ? encodeIntegers(domains, rows, cells, this.#budget) : 0;
    let at = arity * plain;
    for (let i = plain; i < rows.length; i++) {
      const listed = lists.length;
      const row = rows[i];
      this.#budget.spend(CELL_COST * arity);
      if (!Array.isArray(row)) throw expected(`[${i}]`, "a row: a list with one cell for each variable", row);
      if (row.length !== arity) {
        throw new ModelError(`[${i}]`, `the row's length is ${row.length}, but the scope's is ${arity}`);
      }
      for (let column = 0; column < arity; column++) {
        const code = segments === null ? domains[column].codeOf(row[column]) : undefined;
        cells[at++] = code ??
          this.#encodeCell(scope[column], segments?.[column], row[column], lists, i, column);
      }
      // An empty list matches no value, so its row matches nothing.
      if (lists.length > listed && lists.slice(listed).some(({ length }) => length === 0)) at -= arity;
    }
    const widths = mapped(domains, ({ values }, column) => (values ?? segments![column]!).length);
    return { tuples: new Tuples(widths, at < cells.length ? cells.slice(0, at) : cells, lists), segments };
  }

  #encodeCell(
    variable: number,
    starts: readonly number[] | null | undefined,
    cell: unknown,
    lists: number[][],
    row: number,
    column: number,
  ): number {
    if (cell === "*") return ANY;
    const codes = Array.from(Array.isArray(cell) ? cell : [cell], (value, i) => {
      const code = this.#variables.domains[variable].codeOf(value) ??
        this.#variables.code(variable, value, `[${row}][${column}]${Array.isArray(cell) ? `[${i}]` : ""}`);
      return starts ? segmentOf(starts, code) : code;
    });
    return codes.length === 1 ? codes[0] : ANY - lists.push(codes);
  }
}

/** Encodes the leading rows whose cells all lie in listed runs of integers, as most do, and returns how many. */
function encodeIntegers(
  domains: readonly ValueSet[],
  rows: readonly unknown[],
  cells: Int32Array,
  budget: Budget,
): number {
  const arity = domains.length;
  for (let from = 0; from < rows.length; from += BATCH) {
    const to = Math.min(rows.length, from + BATCH);
    budget.spend(CELL_COST * arity * (to - from));
    for (let i = from; i < to; i++) {
      const row = rows[i];
      if (!Array.isArray(row) || row.length !== arity) return i;
      for (let column = 0; column < arity; column++) {
        const { min, max } = domains[column];
        const value = row[column];
        if (typeof value !== "number" || (value | 0) !== value || !(value >= min && value <= max)) return i;
        cells[i * arity + column] = value - min;
      }
    }
  }
  return rows.length;
}
