import type { Store } from "../../domains/store.ts";
import { CELL, NONE } from "../../domains/trail.ts";
import { type Causes, Propagator } from "../propagator.ts";

/** A bitset variable, and what a swap puts in its place: the image of the value of `source`, which may be itself. */
export interface Place {
  readonly variable: number;
  readonly source: number;
  /** By value. */
  readonly images: readonly number[];
}

/**
 * A swap does not make the values less, in the order of the places (Crawford et al. 1996). For a swap of two values,
 * that is to use the earlier one first (Law and Lee 2004).
 */
export class Least extends Propagator {
  readonly #places: readonly Place[];

  /** No variable is in two places. */
  constructor(store: Store, places: readonly Place[]) {
    const scope = new Set(places.flatMap(({ variable, source }) => [variable, source]));
    super(store, [...scope], 4 * scope.size, true);
    this.#places = places;
  }

  propagate(): boolean {
    const { store } = this;
    for (const { variable, source, images } of this.#places) {
      const least = store.min(variable);
      let greatest = NONE;
      let mayRise = false;
      for (let value = store.next(source, NONE); value !== NONE; value = store.next(source, value)) {
        const own = source === variable ? value : least;
        mayRise ||= images[value] > own;
        greatest = Math.max(greatest, images[value]);
        if (images[value] >= own) continue;
        if (!store.remove(store.first[source] + (value >> 5), 1 << value, this.reason)) return false;
      }
      if (source !== variable) store.narrow(variable, 0, greatest, this.reason);
      if (mayRise) break;
    }
    return true;
  }

  /** The places before could not rise. */
  override explain(causes: Causes, entry: number): void {
    const { store } = this;
    const pruned = store.owner[store.trail[entry + CELL]];
    for (const { variable, source, images } of this.#places) {
      if (source !== variable) {
        if (variable !== pruned) causes.domain(variable);
        if (source !== pruned) causes.domain(source);
      }
      if (variable === pruned || source === pruned) return;
      if (source !== variable) continue;
      images.forEach((image, value) =>
        image > value && causes.values(store.first[source] + (value >> 5), 1 << value)
      );
    }
  }
}
