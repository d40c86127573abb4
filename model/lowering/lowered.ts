// The three forms that the value of an expression takes on an engine.
import type { Long, Sum } from "./sum.ts";
import type { Presence, View } from "./views.ts";

/** `sum` over ten to the `places`. */
export interface Amount extends Presence {
  readonly sum: Sum;
  readonly places: number;
}

/** `top` over `bottom`, which is positive even where the fraction is undefined. */
export interface Fraction extends Presence {
  readonly top: Long;
  readonly bottom: Long;
}

export type Lowered = View | Amount | Fraction;

export function isView(value: Lowered): value is View {
  return "values" in value;
}

export function isFraction(value: Lowered): value is Fraction {
  return "top" in value;
}
