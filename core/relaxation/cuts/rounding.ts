import type { Budget } from "../../budget.ts";
import { gcd } from "../../gcd.ts";
import type { Columns } from "../columns.ts";
import type { Combination } from "../proof.ts";
import type { Rows } from "../rows.ts";
import type { Cut } from "./cut.ts";

/** A cut is multiplied by this before its coefficients are rounded. It has many divisors, so most stay exact. */
const GRAIN = 840;
/** Bounds on the divisor and on every sum, which keep all the arithmetic here exact. */
const LARGEST_DIVISOR = 2 ** 40;
const REACH = 2 ** 51;
/** A cut from a limit that is nearer than this to an integer is weak, or comes from a rounding error. */
const LEAST_FRACTION = 0.02;
/** A cut with a larger coefficient would harm the simplex more than it helps. */
const LARGEST_COEFFICIENT = 1e7;

/** An integer that is never negative: how far a column, or a row's terms, are from one of their limits. */
interface Distance {
  /** A column, or a row. */
  readonly index: number;
  readonly isRow: boolean;
  /** The distance is `sign * (amount - origin)`. */
  readonly sign: number;
  readonly origin: number;
  readonly isFixed: boolean;
  readonly coefficient: number;
}

function remainder(dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  return rest < 0 ? rest + divisor : rest;
}

/**
 * Mixed-integer rounding (Nemhauser and Wolsey 1990); on a row of the tableau that is Gomory's cut. As in a `Proof`,
 * the multipliers are only suggestions. The rows add up, exactly, to an equation in distances, and rounding that
 * is valid because they are all integers.
 */
export class Rounding {
  readonly #budget: Budget;
  readonly #columns: Columns;
  readonly #rows: Rows;
  readonly #point: Float64Array;

  /** Distances are taken from the limits on level 0 that are nearest to `point`. */
  constructor(columns: Columns, rows: Rows, point: Float64Array, budget: Budget) {
    this.#budget = budget;
    this.#columns = columns;
    this.#rows = rows;
    this.#point = point;
  }

  cut({ rows: used, multipliers }: Combination): Cut | null {
    const { magnitude } = this.#rows;
    const reach = used.reduce((sum, row, i) => sum + Math.abs(multipliers[i]) * magnitude[row], 0);
    const divisor = Math.min(LARGEST_DIVISOR, 2 ** Math.floor(Math.log2(REACH / 4 / reach)));
    const integers = multipliers.map((multiplier) => Math.round(multiplier * divisor));
    const exactReach = used.reduce((sum, row, i) => sum + Math.abs(integers[i]) * magnitude[row], 0);
    if (!(divisor >= GRAIN && 2 * exactReach <= REACH)) return null;
    const distances = this.#distances(used, integers);
    // The equation is `sum of coefficient * distance = limit`.
    const limit = distances.reduce(
      (sum, { coefficient, sign, origin }) => sum - coefficient * sign * origin,
      0,
    );
    const fraction = remainder(limit, divisor);
    if (Math.min(fraction, divisor - fraction) < LEAST_FRACTION * divisor) return null;
    const rounded = round(distances, divisor, fraction);
    return this.#inColumns(distances, rounded, GRAIN * ((limit - fraction) / divisor));
  }

  /** Writes `sum of multiplier * (terms - their sum) = 0` in distances. */
  #distances(used: readonly number[], multipliers: readonly number[]): Distance[] {
    const { terms } = this.#rows;
    const { rootLower, rootUpper } = this.#columns;
    const point = this.#point;
    const sum = new Map<number, number>();
    const distances: Distance[] = [];
    used.forEach((row, i) => {
      if (multipliers[i] === 0) return;
      const [min, max] = this.#rows.limits(row, this.#columns);
      this.#addRow(sum, row, multipliers[i]);
      distances.push(distance(row, true, -multipliers[i], terms.dot(row, point), min, max));
    });
    for (const [column, factor] of sum) {
      if (factor !== 0) {
        distances.push(distance(column, false, factor, point[column], rootLower[column], rootUpper[column]));
      }
    }
    return distances;
  }

  /** Adds a multiple of a row's terms to coefficients by column. */
  #addRow(sum: Map<number, number>, row: number, factor: number): void {
    const { start, index, value } = this.#rows.terms;
    this.#budget.spend(30 + 15 * (start[row + 1] - start[row]));
    for (let at = start[row]; at < start[row + 1]; at++) {
      sum.set(index[at], (sum.get(index[at]) ?? 0) + factor * value[at]);
    }
  }

  /** Puts the columns back in place of the distances. */
  #inColumns(distances: readonly Distance[], rounded: readonly number[], limit: number): Cut | null {
    const { magnitude } = this.#rows;
    const { rootLower, rootUpper } = this.#columns;
    const sum = new Map<number, number>();
    let reach = Math.abs(limit);
    distances.forEach(({ index, isRow, sign, origin }, i) => {
      const factor = rounded[i] * sign;
      if (factor === 0) return;
      if (isRow) this.#addRow(sum, index, factor);
      else sum.set(index, (sum.get(index) ?? 0) + factor);
      limit += factor * origin;
      reach += Math.abs(factor) *
        (isRow ? 2 * magnitude[index] : Math.max(1, -rootLower[index], rootUpper[index]));
    });
    if (!(2 * reach <= REACH)) return null;
    const columns: number[] = [];
    let common = 0;
    for (const [column, coefficient] of sum) {
      if (rootLower[column] === rootUpper[column]) limit -= coefficient * rootLower[column];
      else if (coefficient !== 0) {
        columns.push(column);
        common = gcd(common, coefficient);
      }
    }
    const coefficients = columns.map((column) => sum.get(column)! / common);
    if (common === 0 || coefficients.some((coefficient) => Math.abs(coefficient) > LARGEST_COEFFICIENT)) {
      return null;
    }
    return { columns, coefficients, limit: (limit - remainder(limit, common)) / common };
  }
}

/** `factor` times an amount that is `at` now, as a distance from the nearer of its limits. */
function distance(
  index: number,
  isRow: boolean,
  factor: number,
  at: number,
  min: number,
  max: number,
): Distance {
  const sign = at - min <= max - at ? 1 : -1;
  return {
    index,
    isRow,
    sign,
    origin: sign === 1 ? min : max,
    isFixed: min >= max,
    coefficient: sign * factor,
  };
}

/** The distances' coefficients in `GRAIN` times the rounded inequality, each rounded down. */
function round(distances: readonly Distance[], divisor: number, fraction: number): number[] {
  const rest = divisor - fraction;
  return distances.map(({ coefficient, isFixed }) => {
    if (isFixed) return 0;
    const part = remainder(coefficient, divisor);
    const extra = GRAIN * Math.max(0, part - fraction);
    return GRAIN * ((coefficient - part) / divisor) + (extra - extra % rest) / rest;
  });
}
