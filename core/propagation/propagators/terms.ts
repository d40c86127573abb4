import { doubles, integers, lowest } from "../../bits.ts";
import type { Store } from "../../domains/store.ts";
import { summaryOf, type Weights } from "./weights.ts";

/** Doubles in a record of the log: a term, and its old least and greatest value. */
const RECORD = 3;
/** A sum finds its terms through an array while that is at most this many times as long as they are many. */
const SPARSEST = 8;

const NO_INTEGERS = new Int32Array(0);
const NO_DOUBLES = new Float64Array(0);

// How a term is measured, unless its variable has two values: it is then measured by its cell.
/** The extremes are at the ends of the domain, and it is quicker to look only there. */
const BY_ENDS = -1;
const BY_VALUES = -2;
/** Only one value has a weight. A way of `BY_ONE - value` says which. */
const BY_ONE = -3;

type Order = Pick<Terms, "spread" | "widest">;

/** By their number of terms: what all short sums share, since they never sort theirs. */
const SHORT_ORDERS: Order[] = [];

function orderOf(count: number): Order {
  const widest = integers(count);
  for (let term = 0; term < count; term++) widest[term] = term;
  return { spread: doubles(count).fill(Infinity), widest };
}

/**
 * The least and greatest values of a sum and of its terms.
 *
 * A short sum measures every term at each `update`. A long one is *running*: it measures only the terms that
 * were touched, and logs their old values. The log's true length is a reversible integer, so the next update
 * after a backtrack knows what to take back.
 */
export class Terms {
  min = 0;
  max = 0;
  /** By term. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** By term: the most by which its values can ever differ. */
  readonly spread: Float64Array;
  /** The terms; for a running sum, in descending order of `spread`. */
  readonly widest: Int32Array;
  readonly #store: Store;
  readonly #scope: readonly number[];
  readonly #weights: readonly Weights[];
  readonly #isRunning: boolean;
  /** By term: how it is measured, or its cell. At `2 * term + value`, for one with a cell: its weight. */
  readonly #ways: Int32Array;
  #pairs: Float64Array = NO_DOUBLES;
  /** For a running sum, one of these gives a variable's term: the array at `variable - firstVariable`. */
  #termArray: Int32Array = NO_INTEGERS;
  #termMap: Map<number, number> | null = null;
  #firstVariable = 0;
  /** The first `touchedCount` are the terms to measure; and by term, whether it is among them. */
  readonly #touched: Int32Array = NO_INTEGERS;
  readonly #isTouched: Int32Array = NO_INTEGERS;
  #touchedCount = 0;
  #log: Float64Array = NO_DOUBLES;
  #logged = 0;
  readonly #loggedAt: number = 0;

  constructor(store: Store, scope: readonly number[], weights: readonly Weights[], isRunning: boolean) {
    const count = scope.length;
    this.#store = store;
    this.#scope = scope;
    this.#weights = weights;
    this.#isRunning = isRunning;
    this.least = doubles(count);
    this.most = doubles(count);
    const order = isRunning ? orderOf(count) : SHORT_ORDERS[count] ??= orderOf(count);
    this.spread = order.spread;
    this.widest = order.widest;
    this.#ways = integers(count);
    for (let term = 0; term < count; term++) this.#prepare(term);
    if (!isRunning) return;
    this.#touched = integers(count);
    this.#isTouched = integers(count);
    this.#loggedAt = store.addInts(1);
    this.#indexTerms();
    this.#sortBySpread();
  }

  #prepare(term: number): void {
    const weights = this.#weights[term];
    if (typeof weights === "number") this.#ways[term] = BY_ENDS;
    else if (weights.length !== 2) this.#ways[term] = wayOf(weights);
    else {
      this.#ways[term] = this.#store.first[this.#scope[term]];
      if (this.#pairs === NO_DOUBLES) this.#pairs = doubles(2 * this.#scope.length);
      this.#pairs[2 * term] = weights[0];
      this.#pairs[2 * term + 1] = weights[1];
    }
    // A sum is made on level 0 and lasts no longer than the facts there, so these values are never taken back.
    if (!this.#store.failed) this.#measure(term);
    if (this.#isRunning) this.spread[term] = this.most[term] - this.least[term];
  }

  #indexTerms(): void {
    const scope = this.#scope;
    const first = scope.reduce((a, b) => Math.min(a, b));
    const span = scope.reduce((a, b) => Math.max(a, b)) - first + 1;
    if (span > 64 + SPARSEST * scope.length) {
      this.#termMap = new Map();
      for (let term = 0; term < scope.length; term++) this.#termMap.set(scope[term], term);
      return;
    }
    this.#firstVariable = first;
    this.#termArray = integers(span);
    for (let term = 0; term < scope.length; term++) this.#termArray[scope[term] - first] = term;
  }

  #sortBySpread(): void {
    const { spread, widest } = this;
    const last = spread.length - 1;
    // A count is in order already, but for its total.
    if (spread.every((own, term) => own === spread[0] || term === last) && spread[last] >= spread[0]) {
      widest.reverse();
    } else widest.sort((a, b) => spread[b] - spread[a] || a - b);
  }

  termOf(variable: number): number {
    if (!this.#isRunning) return this.#scope.indexOf(variable);
    return this.#termMap ? this.#termMap.get(variable)! : this.#termArray[variable - this.#firstVariable];
  }

  /** Notes that a term of a running sum has changed. */
  touch(term: number): void {
    if (this.#isTouched[term] !== 0) return;
    this.#isTouched[term] = 1;
    this.#touched[this.#touchedCount] = term;
    this.#touchedCount++;
  }

  update(): void {
    const { least, most } = this;
    if (!this.#isRunning) {
      for (let term = 0; term < least.length; term++) this.#measure(term);
      return;
    }
    const store = this.#store;
    this.#takeBack(store.ints[this.#loggedAt]);
    for (let i = 0; i < this.#touchedCount; i++) {
      const term = this.#touched[i];
      const oldLeast = least[term];
      const oldMost = most[term];
      this.#isTouched[term] = 0;
      this.#measure(term);
      if (least[term] !== oldLeast || most[term] !== oldMost) this.#record(term, oldLeast, oldMost);
    }
    this.#touchedCount = 0;
    if (store.ints[this.#loggedAt] !== this.#logged) store.set(this.#loggedAt, this.#logged);
  }

  /** Undoes the log. A change may have been measured on a later level than it was made, so each term is measured again. */
  #takeBack(length: number): void {
    const log = this.#log;
    for (let at = this.#logged - RECORD; at >= length; at -= RECORD) {
      const term = log[at] | 0;
      this.#set(term, log[at + 1], log[at + 2]);
      this.touch(term);
    }
    this.#logged = length;
  }

  #record(term: number, least: number, most: number): void {
    const at = this.#logged;
    this.#logged += RECORD;
    if (this.#logged > this.#log.length) {
      const longer = doubles(Math.max(2 * this.#logged, RECORD * Math.min(this.least.length, 32)));
      longer.set(this.#log);
      this.#log = longer;
    }
    this.#log[at] = term;
    this.#log[at + 1] = least;
    this.#log[at + 2] = most;
  }

  #set(term: number, least: number, most: number): void {
    this.min = this.min - this.least[term] + least;
    this.max = this.max - this.most[term] + most;
    this.least[term] = least;
    this.most[term] = most;
  }

  #measure(term: number): void {
    const way = this.#ways[term];
    if (way === BY_ENDS) return this.#measureEnds(term);
    if (way === BY_VALUES) return this.#measureValues(term);
    if (way <= BY_ONE) return this.#measureOne(term, BY_ONE - way);
    const word = this.#store.words[way];
    const a = this.#pairs[2 * term + (~word & 1)];
    const b = this.#pairs[2 * term + (word >> 1)];
    this.#set(term, a < b ? a : b, a < b ? b : a);
  }

  #measureEnds(term: number): void {
    const min = this.#store.min(this.#scope[term]);
    const max = this.#store.max(this.#scope[term]);
    const weights = this.#weights[term];
    const a = typeof weights === "number" ? weights * min : weights[min];
    const b = typeof weights === "number" ? weights * max : weights[max];
    this.#set(term, a < b ? a : b, a < b ? b : a);
  }

  #measureOne(term: number, value: number): void {
    const { first, words, size } = this.#store;
    const variable = this.#scope[term];
    const isLeft = (words[first[variable] + (value >> 5)] >>> value & 1) !== 0;
    const a = isLeft ? (this.#weights[term] as readonly number[])[value] : 0;
    const b = size[variable] === 1 ? a : 0;
    this.#set(term, a < b ? a : b, a < b ? b : a);
  }

  #measureValues(term: number): void {
    const { first, words } = this.#store;
    const weights = this.#weights[term] as readonly number[];
    let least = Infinity;
    let most = -Infinity;
    for (let base = 0, cell = first[this.#scope[term]]; base < weights.length; base += 32, cell++) {
      for (let rest = words[cell]; rest !== 0; rest &= rest - 1) {
        const weight = weights[base + lowest(rest)];
        if (weight < least) least = weight;
        if (weight > most) most = weight;
      }
    }
    this.#set(term, least, most);
  }
}

function wayOf(weights: readonly number[]): number {
  const { first, last, isMonotone } = summaryOf(weights);
  if (first === last) return BY_ONE - first;
  return isMonotone && weights.length > 32 ? BY_ENDS : BY_VALUES;
}
