import { lowest } from "../../core/bits.ts";
import { type Literal, where } from "../../core/domains/literal.ts";
import type { Store } from "../../core/domains/store.ts";
import type { Weights } from "../../core/propagation/propagators/linear.ts";

/**
 * One term of a cost, as a ladder of its values. The term is wished to stay on its current rung; to go above
 * costs `weight` beyond what the bound already counts, and then the height of each further rung.
 */
export class Soft {
  readonly variable: number;
  /** Zero when there is no rung above. */
  weight = 0;
  /** That the term is on its rung, or below. */
  literal!: Literal;
  /** The term's value on the current rung. */
  rung: number;
  /** Its value on the next rung. */
  #next = 0;
  readonly #store: Store;
  readonly #weights: Weights;
  readonly #factor: number;

  /** Begins on the lowest rung that the domain has. The term is `factor` times `weights`. */
  constructor(store: Store, variable: number, weights: Weights, factor: number) {
    this.variable = variable;
    this.#store = store;
    this.#weights = weights;
    this.#factor = factor;
    this.rung = this.#above(-Infinity);
    this.#stand();
  }

  /** On level 0, once the bound counts all of `weight`: goes up a rung. */
  climb(): void {
    this.rung = this.#next;
    this.#stand();
  }

  /** On level 0: goes up to the lowest rung that the domain has left, and returns what that adds to the bound. */
  catchUp(): number {
    const least = this.#above(-Infinity);
    if (least <= this.rung) return 0;
    const added = this.weight + least - this.#next;
    this.rung = least;
    this.#stand();
    return added;
  }

  #stand(): void {
    const { variable, rung } = this;
    const weights = this.#weights;
    const factor = this.#factor;
    this.#next = this.#above(rung);
    this.weight = this.#next === Infinity ? 0 : this.#next - rung;
    this.literal = typeof weights === "number"
      ? { variable, sign: factor * weights > 0 ? 1 : -1, limit: rung / Math.abs(factor * weights) }
      : where(this.#store, variable, (value) => factor * weights[value] <= rung);
  }

  /** The least value above `floor` that the term can have, or infinity. */
  #above(floor: number): number {
    const { variable } = this;
    const store = this.#store;
    const weights = this.#weights;
    if (typeof weights === "number") {
      const slope = this.#factor * weights;
      const ends = [slope * store.min(variable), slope * store.max(variable)];
      const next = Math.max(floor + Math.abs(slope), Math.min(...ends));
      return next <= Math.max(...ends) ? next : Infinity;
    }
    let least = Infinity;
    for (let base = 0, cell = store.first[variable]; base < weights.length; base += 32, cell++) {
      for (let rest = store.words[cell]; rest !== 0; rest &= rest - 1) {
        const value = this.#factor * weights[base + lowest(rest)];
        if (value > floor && value < least) least = value;
      }
    }
    return least;
  }
}
