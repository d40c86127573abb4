import { lowest, withRoom } from "../../bits.ts";
import { type Causes, type Inequality, Propagator } from "../propagator.ts";
import type { Store } from "../../domains/store.ts";
import { CELL, REASON, secondReason } from "../../domains/trail.ts";
import { tuning } from "../../tuning.ts";
import { Terms } from "./terms.ts";
import type { Weights } from "./weights.ts";

export type { Weights };

/** By term, while one sum explains: its least, and how much that has risen since level 0. */
let leasts: Float64Array = new Float64Array(0);
let gains: Float64Array = new Float64Array(0);

/**
 * `low <= sum of terms <= high`, by bounds. Each side is the same rule with a `sign`: no term may exceed its
 * least by more than the slack. The caller ensures that no sum leaves the safe integers.
 */
export class Linear extends Propagator {
  /** By term. */
  readonly weights: readonly Weights[];
  readonly low: number;
  readonly high: number;
  readonly #terms: Terms;

  constructor(store: Store, terms: ReadonlyMap<number, Weights>, low: number, high: number) {
    const isOneSided = low === -Infinity || high === Infinity;
    const isLong = terms.size > tuning.longSum;
    super(store, [...terms.keys()], isLong ? 50 : 6 * terms.size, isOneSided);
    this.weights = [...terms.values()];
    this.low = low;
    this.high = high;
    this.#terms = new Terms(store, this.scope, this.weights, isLong);
    this.listens = isLong;
  }

  weightsOf(variable: number): Weights {
    return this.weights[this.#terms.termOf(variable)];
  }

  override hear(variable: number): void {
    this.#terms.touch(this.#terms.termOf(variable));
  }

  propagate(): boolean {
    const terms = this.#terms;
    terms.update();
    const { min, max } = terms;
    if (max > this.high && !this.#tighten(1, Math.max(this.high - min, -1))) return false;
    return min >= this.low || this.#tighten(-1, Math.max(max - this.low, -1));
  }

  #tighten(sign: number, slack: number): boolean {
    const { store } = this;
    const { least, most, widest, spread } = this.#terms;
    const reason = sign === 1 ? this.reason : secondReason(this.reason);
    for (let i = 0; i < widest.length && spread[widest[i]] > slack; i++) {
      const term = widest[i];
      if (most[term] - least[term] <= slack) continue;
      const ceiling = (sign === 1 ? least[term] : -most[term]) + slack;
      const weights = this.weights[term];
      if (typeof weights === "number") {
        const bound = -Math.floor(ceiling / Math.abs(weights));
        if (!store.raise(this.#input(term, sign) ^ 1, bound, reason)) return false;
        continue;
      }
      for (let base = 0, cell = store.first[this.scope[term]]; base < weights.length; base += 32, cell++) {
        let lost = 0;
        for (let rest = store.words[cell]; rest !== 0; rest &= rest - 1) {
          if (sign * weights[base + lowest(rest)] > ceiling) lost |= rest & -rest;
        }
        if (!store.remove(cell, lost, reason)) return false;
      }
    }
    return true;
  }

  /** The bound that gives an interval's signed term its least value. */
  #input(term: number, sign: number): number {
    return this.store.first[this.scope[term]] + (sign * (this.weights[term] as number) > 0 ? 0 : 1);
  }

  #signOf(entry: number): number {
    return this.store.trail[entry + REASON] === this.reason ? 1 : -1;
  }

  /** The least of a signed term before the entry `time`. */
  #leastAt(term: number, sign: number, time: number): number {
    const { store } = this;
    const weights = this.weights[term];
    if (typeof weights === "number") return Math.abs(weights) * store.boundAt(this.#input(term, sign), time);
    let least = Infinity;
    for (let base = 0, cell = store.first[this.scope[term]]; base < weights.length; base += 32, cell++) {
      least = Math.min(least, leastWeight(weights, sign, base, store.wordAt(cell, time)));
    }
    return least;
  }

  /** Names the other terms' least values, leaving out as many as the removed values' excess pays for. */
  override explain(causes: Causes, entry: number, needed: number): void {
    const { store, scope } = this;
    const cell = store.trail[entry + CELL];
    const sign = this.#signOf(entry);
    const pruned = this.#terms.termOf(store.owner[cell]);
    const own = this.weights[pruned];
    const root = store.start(1);
    let excess = typeof own === "number"
      ? Math.abs(own) * (1 - needed)
      : leastWeight(own, sign, (cell - store.first[scope[pruned]]) << 5, needed);
    leasts = withRoom(leasts, scope.length);
    gains = withRoom(gains, scope.length);
    for (let term = 0; term < scope.length; term++) {
      gains[term] = 0;
      if (term === pruned) continue;
      leasts[term] = this.#leastAt(term, sign, entry);
      gains[term] = leasts[term] - this.#leastAt(term, sign, root);
      excess += leasts[term];
    }
    excess -= (sign === 1 ? this.high : -this.low) + 1;
    for (let term = 0; term < scope.length && excess > 0; term++) {
      if (gains[term] > excess) continue;
      excess -= gains[term];
      gains[term] = 0;
    }
    for (let term = 0; term < scope.length; term++) {
      if (gains[term] === 0) continue;
      this.#nameLeast(causes, term, sign, leasts[term] - excess);
      excess = 0;
    }
  }

  /** Names the changes that brought a signed term to `floor` or more. */
  #nameLeast(causes: Causes, term: number, sign: number, floor: number): void {
    const weights = this.weights[term];
    if (typeof weights === "number") {
      return causes.bound(this.#input(term, sign), Math.ceil(floor / Math.abs(weights)));
    }
    for (let base = 0, cell = this.store.first[this.scope[term]]; base < weights.length; base += 32, cell++) {
      let lighter = 0;
      for (let value = Math.min(base + 32, weights.length) - 1; value >= base; value--) {
        if (sign * weights[value] < floor) lighter |= 1 << value;
      }
      causes.values(cell, lighter);
    }
  }

  override inequality(entry: number): Inequality {
    const sign = this.#signOf(entry);
    const terms = new Map<number, bigint>();
    const given: number[] = [];
    let bound = BigInt(sign === 1 ? this.high : -this.low);
    this.scope.forEach((variable, term) => {
      const weights = this.weights[term];
      if (typeof weights === "number") return terms.set(variable, BigInt(sign * weights));
      given.push(variable);
      bound -= BigInt(this.#leastAt(term, sign, entry));
    });
    return { terms, bound, given };
  }

  override entailed(): boolean {
    const terms = this.#terms;
    terms.update();
    if (this.defines === 0) return this.low <= terms.min && terms.max <= this.high;
    const own = terms.termOf(this.defines);
    const spread = terms.most[own] - terms.least[own];
    return this.low <= terms.min + spread && terms.max - spread <= this.high;
  }

  override residue(out: number[]): void {
    const terms = this.#terms;
    terms.update();
    let sum = 0;
    for (let term = 0; term < this.scope.length; term++) {
      if (this.store.size[this.scope[term]] === 1) sum += terms.least[term];
    }
    out.push(sum);
  }
}

function leastWeight(weights: readonly number[], sign: number, base: number, word: number): number {
  let least = Infinity;
  for (; word !== 0; word &= word - 1) least = Math.min(least, sign * weights[base + lowest(word)]);
  return least;
}
