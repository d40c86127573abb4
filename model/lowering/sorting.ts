// What `largest` is lowered with: the numbers in order, and the shape of loads that share out some items.
import type { Engine } from "../../core/engine.ts";
import { gcd } from "../../core/gcd.ts";
import { Sorted } from "../../core/propagation/propagators/sorted.ts";
import { summaryOf } from "../../core/propagation/propagators/weights.ts";
import type { Bounds } from "../../core/search/dealer.ts";
import type { Sharing } from "../../core/search/share_goal.ts";
import { boundsOf, ROOMY } from "./exact.ts";
import { factorize, minus, plus, shifted, single, type Sum, times } from "./sum.ts";
import type { Sums } from "./sums.ts";

/** A dealer recurses for each item, and has a bit for each item and each sum. */
const MOST_ITEMS = 1000;
const MOST_BITS = 1e8;

export interface Sorting {
  /** From the greatest down. */
  readonly results: readonly Sum[];
  readonly sharing: Sharing | null;
}

/** Sorts some sums. `totals` are the same in few terms. */
export function sort(engine: Engine, sums: Sums, operands: readonly Sum[], totals: readonly Sum[]): Sorting {
  const { store } = engine;
  // The results are multiples of all that the operands are multiples of, which a bound can be rounded to.
  const factors = totals.map(factorize);
  const step = factors.reduce((step, { factor, constant }) => gcd(step, gcd(factor, constant)), 0);
  const inputs = factors.map(({ unit, factor, constant }) =>
    sums.variable(shifted(times(unit, factor / step), constant / step))
  );
  const [mins, maxes] = [0, 1].map((side) =>
    inputs.map((input) => boundsOf(store, input)[side]).sort((a, b) => b - a)
  );
  const outputs = mins.map((min, k) => store.addInterval(min, maxes[k]));
  engine.post(new Sorted(store, inputs, outputs));
  const results = outputs.map((output) => single(output, step));
  if (Math.max(maxes[0], -mins.at(-1)!) * step * inputs.length ** 2 > ROOMY) {
    return { results, sharing: null };
  }
  // All of these follow, but the relaxation reads only sums, and bounds do not add them up.
  const atLeast = (a: Sum, b: Sum): void => sums.require(minus(a, b), 0, Infinity);
  const total = sums.shared(plus(operands));
  /** The total of the results from `k` on. Where work is shared out, the first is a constant. */
  let rest = total;
  results.forEach((result, k) => {
    atLeast(results[0], totals[k]);
    atLeast(totals[k], results.at(-1)!);
    atLeast(result, results[k + 1] ?? result);
    atLeast(times(result, results.length - k), rest);
    rest = sums.shared(minus(rest, result));
    atLeast(minus(total, rest), times(result, k + 1));
  });
  sums.require(rest, 0, 0);
  const now = (sum: Sum): Bounds => sums.range(sum, store.top);
  return {
    results,
    sharing: sharingOf(operands, () => ({ loads: totals.map(now), sorted: results.map(now) })),
  };
}

/** Null unless each variable of some loads adds one size to one of them at a time, by one value for each. */
function sharingOf(loads: readonly Sum[], bounds: Sharing["bounds"]): Sharing | null {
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
  const fits = items.size <= MOST_ITEMS && items.size * total <= MOST_BITS;
  return fits ? { items, bases: loads.map(({ constant }) => constant), bounds } : null;
}
