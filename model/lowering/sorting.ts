// What `largest` is lowered with: a sorting network, and the shape of loads that share out some items.
import { summaryOf } from "../../core/propagation/propagators/weights.ts";
import type { Sharing } from "../../core/search/share_goal.ts";
import type { Sum } from "./sum.ts";

/** A dealer keeps takers in the bits of a word, recurses for each item, and has a bit for each item and each sum. */
const MOST_TAKERS = 31;
const MOST_ITEMS = 1000;
const MOST_BITS = 1e8;

/**
 * Sorts by Batcher's merge exchange (Knuth's algorithm 5.2.2M), whose steps do not depend on the items.
 * `ordered` gives a pair in the order wanted.
 */
export function sortedBy<T>(items: readonly T[], ordered: (a: T, b: T) => readonly [T, T]): T[] {
  const wires = [...items];
  const top = 2 ** Math.ceil(Math.log2(wires.length)) / 2;
  for (let bit = top; bit >= 1; bit /= 2) {
    for (let reach = 2 * top; reach > bit; reach /= 2) {
      const [distance, side] = reach > top ? [bit, 0] : [reach - bit, bit];
      for (let i = 0; i + distance < wires.length; i++) {
        if ((i & bit) === side) [wires[i], wires[i + distance]] = ordered(wires[i], wires[i + distance]);
      }
    }
  }
  return wires;
}

/** Null unless each variable of some loads adds one size to one of them at a time, by one value for each. */
export function sharingOf(loads: readonly Sum[], bounds: Sharing["bounds"]): Sharing | null {
  const items = new Map<number, { size: number; values: number[] }>();
  let total = 0;
  for (const [taker, { terms }] of loads.entries()) {
    for (const [variable, weights] of terms) {
      if (typeof weights === "number") return null;
      const { first, last, most: size } = summaryOf(weights);
      const item = items.get(variable) ?? { size, values: [] };
      if (first !== last || size <= 0 || size !== item.size || item.values.includes(first)) return null;
      if (!items.has(variable)) total += size;
      item.values[taker] = first;
      items.set(variable, item);
    }
  }
  const fits = loads.length <= MOST_TAKERS && items.size <= MOST_ITEMS && items.size * total <= MOST_BITS;
  return fits ? { items, bases: loads.map(({ constant }) => constant), bounds } : null;
}
