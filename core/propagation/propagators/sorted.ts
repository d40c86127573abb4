import type { Store } from "../../domains/store.ts";
import { CELL } from "../../domains/trail.ts";
import { type Causes, Propagator } from "../propagator.ts";

/**
 * The `results` are the `inputs` from the greatest down; all are intervals. Counting from 0, result `k` is at least
 * the `k`-th greatest lower bound; and if `k` inputs lie above it, no other does.
 *
 * That is side 0. Side 1 is the same on the negated numbers, whose lower bounds are the intervals' second cells.
 */
export class Sorted extends Propagator {
  /** By side: the cells of the lower bounds. A cell's opposite bound is in `cell ^ 1`. */
  readonly #inputs: readonly number[][];
  readonly #results: readonly number[][];

  constructor(store: Store, inputs: readonly number[], results: readonly number[]) {
    super(store, [...new Set([...inputs, ...results])], 30 * inputs.length, false);
    this.#inputs = [0, 1].map((side) => inputs.map((variable) => store.first[variable] + side));
    this.#results = [results, results.toReversed()].map((ordered, side) =>
      ordered.map((variable) => store.first[variable] + side)
    );
  }

  propagate(): boolean {
    const { store, reason } = this;
    return this.#inputs.every((inputs, side) => {
      const lows = Float64Array.from(inputs, (cell) => store.bounds[cell]).sort().reverse();
      return this.#results[side].every((result, k) => {
        const high = -store.bounds[result ^ 1];
        if (!store.raise(result, lows[k], reason)) return false;
        if (lows[k - 1] <= high) return true;
        return inputs.every((cell) => store.bounds[cell] > high || store.raise(cell ^ 1, -high, reason));
      });
    });
  }

  override explain(causes: Causes, entry: number, needed: number): void {
    const { store } = this;
    const cell = store.trail[entry + CELL];
    const side = cell & 1;
    /** Names `count` inputs that were at least `low` on a side, if there were so many. */
    const cite = (side: number, count: number, low: number): boolean => {
      const cells = this.#inputs[side].filter((input) => store.boundAt(input, entry) >= low).slice(0, count);
      if (cells.length === count) cells.forEach((input) => causes.bound(input, low));
      return cells.length === count;
    };
    const rank = this.#results[side].indexOf(cell);
    if (rank >= 0) return void cite(side, rank + 1, needed);
    // The input itself was not above the result that it was brought down to.
    const own = store.boundAt(cell ^ 1, entry);
    for (const [k, result] of this.#results[1 - side].entries()) {
      const high = -store.boundAt(result ^ 1, entry);
      if (high <= -needed && high >= own && cite(1 - side, k, high + 1)) {
        return causes.bound(result ^ 1, -high);
      }
    }
  }
}
