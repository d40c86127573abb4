// The one guarantee that the core's arithmetic is exact. Every sum reaches the core through `postLinear`.
import type { Store } from "../../core/domains/store.ts";
import type { Engine } from "../../core/engine.ts";
import { Linear, type Weights } from "../../core/propagation/propagators/linear.ts";
import { summaryOf } from "../../core/propagation/propagators/weights.ts";
import { ModelError } from "../errors.ts";

/** A size of integers that leaves room to add up a few of them, and to compare the result. */
export const ROOMY = 2 ** 49;

export function tooLarge(): ModelError {
  return new ModelError(
    "",
    `solving this needs integers beyond the safe limit of ±${Number.MAX_SAFE_INTEGER}`,
  );
}

/** The result of one operation on safe integers. If that was rounded it is past the limit, and is refused. */
export function safe(integer: number): number {
  if (Math.abs(integer) <= Number.MAX_SAFE_INTEGER) return integer + 0;
  throw tooLarge();
}

/** An interval variable's bounds as declared, or as they were before the trail's entry `time`. */
export function boundsOf(store: Store, variable: number, time = 0): [min: number, max: number] {
  const cell = store.first[variable];
  return [store.boundAt(cell, time), 0 - store.boundAt(cell + 1, time)];
}

function endsOf(factor: number, bounds: readonly number[]): { least: number; most: number } {
  const side = factor > 0 ? 0 : 1;
  return { least: factor * bounds[side], most: factor * bounds[1 - side] };
}

/** How far some terms can go. */
export interface Extent {
  readonly min: number;
  readonly max: number;
  /** The sum of their magnitudes. It alone may be inexact. */
  readonly reach: number;
}

/** Refuses terms unless any of them add up exactly, in any order, whatever their values. `time` is as for `boundsOf`. */
export function extentOf(store: Store, terms: ReadonlyMap<number, Weights>, time = 0): Extent {
  let min = 0;
  let max = 0;
  let reach = 0;
  let below = 0;
  let above = 0;
  terms.forEach((weights, variable) => {
    const { least, most } = typeof weights === "number"
      ? endsOf(weights, boundsOf(store, variable, time))
      : summaryOf(weights);
    min += least;
    max += most;
    reach += Math.max(-least, most);
    below += Math.min(least, 0);
    above += Math.max(most, 0);
  });
  safe(Math.max(-below, above));
  return { min, max, reach };
}

/** Posts `low <= sum of terms <= high`, or refuses it unless every partial sum and every slack is exact. */
export function postLinear(
  engine: Engine,
  terms: ReadonlyMap<number, Weights>,
  low: number,
  high: number,
): Linear {
  const { min, max } = extentOf(engine.store, terms);
  for (const bound of [low, high]) {
    if (Number.isFinite(bound)) safe(Math.max(Math.abs(bound), Math.abs(bound - min), Math.abs(bound - max)));
  }
  const linear = new Linear(engine.store, terms, low, high);
  engine.post(linear);
  return linear;
}
