import { withRoom } from "../bits.ts";
import type { SetLiteral } from "../domains/literal.ts";
import { NONE } from "../domains/trail.ts";
import type { Linear, Weights } from "../propagation/propagators/linear.ts";
import type { Columns } from "./columns.ts";
import type { Layout } from "./layout.ts";
import type { Rows } from "./rows.ts";

/** The row that is being written: a sum over the engine's variables, turned into one over columns. */
export class Draft {
  readonly #columns: Columns;
  readonly #rows: Rows;
  readonly #layout: Layout;
  /** By column. */
  #coefficients: Float64Array = new Float64Array(64);
  /** The columns whose coefficient may not be zero, some of them more than once. */
  readonly #touched: number[] = [];
  #constant = 0;
  /** The largest magnitude met on the way. Past the safe integers something may have been rounded. */
  #largest = 0;

  constructor(columns: Columns, rows: Rows, layout: Layout) {
    this.#columns = columns;
    this.#rows = rows;
    this.#layout = layout;
  }

  addConstant(amount: number): void {
    this.#constant += amount;
    this.#largest = Math.max(this.#largest, Math.abs(amount), Math.abs(this.#constant));
  }

  addColumn(column: number, amount: number): void {
    if (amount === 0) return;
    if (column >= this.#coefficients.length) this.#coefficients = withRoom(this.#coefficients, column + 1);
    if (this.#coefficients[column] === 0) this.#touched.push(column);
    this.#coefficients[column] += amount;
    this.#largest = Math.max(this.#largest, Math.abs(amount), Math.abs(this.#coefficients[column]));
  }

  /** Adds `factor` times the value of a variable that is not split. */
  addValue(variable: number, factor: number): void {
    const columns = this.#columns;
    const min = columns.rootMin(variable);
    if (min === columns.rootMax(variable)) return this.addConstant(factor * min);
    const definition = this.#layout.inlined.get(variable);
    if (!definition) return this.addColumn(columns.of(variable, false), factor);
    this.addTerms(definition, factor, variable);
    this.addConstant(-factor * definition.low);
  }

  /** Adds `factor` times the terms of a sum, but for one variable's. */
  addTerms({ scope, weights }: Linear, factor: number, except = NONE): void {
    for (let term = 0; term < scope.length; term++) {
      if (scope[term] !== except) this.add(scope[term], weights[term], factor);
    }
  }

  /** Adds `factor` times a term. Unless the variable is split, its weights rise or fall in equal steps. */
  add(variable: number, weights: Weights, factor: number): void {
    if (typeof weights === "number") return this.addValue(variable, this.#noted(factor * weights));
    const columns = this.#columns;
    const min = columns.rootMin(variable);
    if (min === columns.rootMax(variable)) return this.addConstant(factor * weights[min]);
    if (this.#layout.split[variable] === 0) {
      this.addConstant(factor * weights[0]);
      return this.addValue(variable, this.#noted(factor * this.#noted(weights[1] - weights[0])));
    }
    const first = columns.of(variable, true);
    const usual = this.#usualWeight(first, weights);
    this.addConstant(factor * usual);
    for (let column = first; column < columns.end[first]; column++) {
      this.addColumn(column, factor * this.#noted(weights[columns.value[column]] - usual));
    }
  }

  /** Adds `factor` where a literal holds. Its variable is split, or has two values. */
  addLiteral({ variable, mask }: SetLiteral, factor: number): void {
    const columns = this.#columns;
    const bit = (value: number): number => mask[value >> 5] >>> value & 1;
    const min = columns.rootMin(variable);
    if (min === columns.rootMax(variable)) return this.addConstant(factor * bit(min));
    if (this.#layout.split[variable] === 0) {
      this.addConstant(factor * bit(0));
      return this.addColumn(columns.of(variable, false), factor * (bit(1) - bit(0)));
    }
    const first = columns.of(variable, true);
    const { value, end } = columns;
    let count = 0;
    for (let column = first; column < end[first]; column++) count += bit(value[column]);
    const usual = 2 * count > end[first] - first ? 1 : 0;
    this.addConstant(factor * usual);
    for (let column = first; column < end[first]; column++) {
      this.addColumn(column, factor * (bit(value[column]) - usual));
    }
  }

  /** Adds 1 where a variable has a value. It is split, or has two values. */
  addIndicator(variable: number, value: number): void {
    const columns = this.#columns;
    const min = columns.rootMin(variable);
    if (min === columns.rootMax(variable)) return this.addConstant(+(value === min));
    if (this.#layout.split[variable] === 0) return this.addLiteral({ variable, mask: [1 << value] }, 1);
    const column = columns.find(columns.of(variable, true), value);
    if (column !== NONE) this.addColumn(column, 1);
  }

  /** The weight that most values have, if any does (Boyer and Moore's vote). Moving it to the constant keeps the row short. */
  #usualWeight(first: number, weights: readonly number[]): number {
    const { value, end } = this.#columns;
    let usual = 0;
    let lead = 0;
    for (let column = first; column < end[first]; column++) {
      if (lead === 0) usual = weights[value[column]];
      lead += weights[value[column]] === usual ? 1 : -1;
    }
    return lead > 1 ? usual : 0;
  }

  #noted(integer: number): number {
    this.#largest = Math.max(this.#largest, Math.abs(integer));
    return integer;
  }

  /** Writes the row `low <= sum - total <= high` if it is exact and names a column, and begins the next. */
  close(low: number, high: number, total = NONE): void {
    const coefficients = this.#coefficients;
    const { terms } = this.#rows;
    const limits = [low, high].map((limit) =>
      Number.isFinite(limit) ? this.#noted(this.#noted(limit) - this.#constant) : limit
    );
    const from = terms.entries;
    for (const column of this.#touched) {
      if (coefficients[column] !== 0 && this.#largest <= Number.MAX_SAFE_INTEGER) {
        terms.push(column, coefficients[column]);
      }
      coefficients[column] = 0;
    }
    if (terms.entries > from) this.#rows.close(limits[0], limits[1], total);
    else if (total !== NONE && this.#largest <= Number.MAX_SAFE_INTEGER) {
      // The terms have cancelled, so the total is a constant, which no other row says.
      terms.push(total, -1);
      this.#rows.close(limits[0], limits[1]);
    }
    this.#touched.length = 0;
    this.#constant = 0;
    this.#largest = 0;
  }
}
