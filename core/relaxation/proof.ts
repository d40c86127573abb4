import type { Store } from "../domains/store.ts";
import { NONE } from "../domains/trail.ts";
import type { Columns } from "./columns.ts";
import type { Grounds } from "./grounds.ts";
import type { Rows } from "./rows.ts";

/** Where the magnitudes of a combination add up to no more than this, all that is done with it is exact. */
const REACH = 2 ** 51;

/** Multiples of some rows, as floating point suggests them. */
export interface Combination {
  readonly rows: number[];
  readonly multipliers: number[];
}

/**
 * The only way in which the relaxation changes a domain. The suggested multipliers are rounded to integers and
 * the rows added up exactly, to one inequality `coefficients · columns <= limit`. That holds whatever the
 * multipliers were (Neumaier and Shcherbina 2004): bad ones only make it prune less.
 */
export class Proof {
  /** By column. */
  readonly coefficients: Float64Array;
  limit = 0;
  readonly #store: Store;
  readonly #columns: Columns;
  readonly #rows: Rows;
  readonly #grounds: Grounds;
  /** By a variable's first column: the least of its term, how much that has risen since level 0, and how much more the term can be. */
  readonly #least: Float64Array;
  readonly #gain: Float64Array;
  readonly #spread: Float64Array;
  /** The first columns of the variables whose least has risen. */
  readonly #risen: number[] = [];
  #slack = 0;

  constructor(store: Store, columns: Columns, rows: Rows, grounds: Grounds) {
    this.#store = store;
    this.#columns = columns;
    this.#rows = rows;
    this.#grounds = grounds;
    this.coefficients = new Float64Array(columns.count);
    this.#least = new Float64Array(columns.count);
    this.#gain = new Float64Array(columns.count);
    this.#spread = new Float64Array(columns.count);
  }

  /** Adds up the rows. False if that cannot be done exactly. */
  combine({ rows: used, multipliers }: Combination): boolean {
    const { terms, total, low, high, magnitude } = this.#rows;
    const coefficients = this.coefficients.fill(0);
    let reach = 0;
    for (let i = 0; i < used.length; i++) reach += Math.abs(multipliers[i]) * magnitude[used[i]];
    // Rounding at most doubles a multiplier.
    const scale = 2 ** Math.floor(Math.log2(REACH / 2 / reach));
    reach = 0;
    this.limit = 0;
    for (let i = 0; i < used.length; i++) {
      const row = used[i];
      const multiplier = Math.round(multipliers[i] * scale);
      if (multiplier === 0) continue;
      reach += Math.abs(multiplier) * magnitude[row];
      terms.addTo(coefficients, row, multiplier);
      if (total[row] !== NONE) coefficients[total[row]] -= multiplier;
      this.limit += multiplier * (multiplier > 0 ? high[row] : low[row]);
    }
    return reach <= REACH;
  }

  /** Fails the store and returns true, if the inequality cannot hold. */
  refutes(): boolean {
    this.#measure();
    if (this.#slack >= 0) return false;
    this.#justify(-this.#slack - 1);
    this.#store.wipe(0, this.#grounds.reason);
    return true;
  }

  /** Prunes by the inequality, all but the variable `spared`. False if it cannot hold; the store has then failed. */
  prune(spared: number): boolean {
    const { end, variable } = this.#columns;
    const spread = this.#spread;
    if (this.refutes()) return false;
    const slack = this.#slack;
    let justified = false;
    for (let column = 0; column < end.length; column = end[column]) {
      if (spread[column] <= slack || variable[column] === spared) continue;
      if (!justified) this.#justify(0);
      justified = true;
      this.#tighten(column, slack);
    }
    return true;
  }

  #measure(): void {
    const { coefficients } = this;
    const { value, end, lower, upper, rootLower, rootUpper } = this.#columns;
    let slack = this.limit;
    this.#risen.length = 0;
    for (let column = 0; column < end.length; column = end[column]) {
      const coefficient = coefficients[column];
      if (value[column] !== NONE) {
        this.#measureSplit(column);
      } else {
        const least = coefficient * (coefficient > 0 ? lower[column] : upper[column]);
        this.#least[column] = least;
        this.#gain[column] = least - coefficient * (coefficient > 0 ? rootLower[column] : rootUpper[column]);
        this.#spread[column] = Math.abs(coefficient) * (upper[column] - lower[column]);
      }
      slack -= this.#least[column];
      if (this.#gain[column] > 0) this.#risen.push(column);
    }
    this.#slack = slack;
  }

  #measureSplit(first: number): void {
    const { coefficients } = this;
    const { end, upper, rootUpper } = this.#columns;
    let least = Infinity;
    let most = -Infinity;
    let rootLeast = Infinity;
    for (let column = first; column < end[first]; column++) {
      const coefficient = coefficients[column];
      if (coefficient < rootLeast && rootUpper[column] !== 0) rootLeast = coefficient;
      if (upper[column] === 0) continue;
      if (coefficient < least) least = coefficient;
      if (coefficient > most) most = coefficient;
    }
    this.#least[first] = least;
    this.#gain[first] = least - rootLeast;
    this.#spread[first] = most - least;
  }

  /** Keeps a variable's term within `slack` of its least. The value that gives the least stays, so this cannot fail. */
  #tighten(first: number, slack: number): void {
    const { coefficients } = this;
    const store = this.#store;
    const { reason } = this.#grounds;
    const { value, end, lower, upper } = this.#columns;
    const variable = this.#columns.variable[first];
    if (value[first] === NONE) {
      const steps = floorDivide(slack, Math.abs(coefficients[first]));
      if (coefficients[first] > 0) store.narrow(variable, lower[first], lower[first] + steps, reason);
      else store.narrow(variable, upper[first] - steps, upper[first], reason);
      return;
    }
    let lost = 0;
    for (let column = first; column < end[first]; column++) {
      if (coefficients[column] > this.#least[first] + slack) lost |= 1 << value[column];
      if (!this.#endsWord(column)) continue;
      store.remove(store.first[variable] + (value[column] >> 5), lost, reason);
      lost = 0;
    }
  }

  /** Whether a split variable's next column, if there is one, is for another word. */
  #endsWord(column: number): boolean {
    const { value, end } = this.#columns;
    return column + 1 === end[column] || value[column + 1] >> 5 !== value[column] >> 5;
  }

  /** Notes why the terms are as large as they are, leaving out what `excess` pays for. */
  #justify(excess: number): void {
    this.#grounds.begin();
    if (this.#store.level === 0) return;
    for (const column of this.#risen) {
      excess = this.#gain[column] <= excess ? excess - this.#gain[column] : this.#nameLeast(column, excess);
    }
  }

  /** Notes why a term is no more than `excess` below its least, and returns the excess that this leaves. */
  #nameLeast(first: number, excess: number): number {
    const { coefficients } = this;
    const { value, end, lower, upper } = this.#columns;
    const variable = this.#columns.variable[first];
    if (value[first] === NONE) {
      const size = Math.abs(coefficients[first]);
      const steps = excess < size ? 0 : floorDivide(excess, size);
      if (coefficients[first] > 0) this.#grounds.atLeast(variable, lower[first] - steps);
      else this.#grounds.atMost(variable, upper[first] + steps);
      return excess - steps * size;
    }
    const floor = this.#least[first] - excess;
    let least = Infinity;
    let lighter = 0;
    for (let column = first; column < end[first]; column++) {
      if (coefficients[column] < floor) lighter |= 1 << value[column];
      else least = Math.min(least, coefficients[column]);
      if (!this.#endsWord(column)) continue;
      this.#grounds.without(this.#store.first[variable] + (value[column] >> 5), lighter);
      lighter = 0;
    }
    return least - floor;
  }
}

/** For safe integers that are not negative. The quotient in floating point may round up to the next integer. */
function floorDivide(dividend: number, divisor: number): number {
  return (dividend - dividend % divisor) / divisor;
}
