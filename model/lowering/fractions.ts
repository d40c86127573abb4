import { FALSE, type Literal, not } from "../../core/domains/literal.ts";
import { roundingStep } from "../expression/evaluate.ts";
import { isNumeric, type Node } from "../expression/node.ts";
import { gcd, Ratio } from "../expression/ratio.ts";
import { allOf, anyOf } from "./gates.ts";
import type { Layer } from "./layer.ts";
import {
  constantOf,
  contentOf,
  each,
  isConstant,
  longConstant,
  longOf,
  multiple,
  total,
} from "./long_sums.ts";
import type { Long } from "./sum.ts";
import { type Amount, type Fraction, isFraction, isView, type Lowered } from "./lowered.ts";
import { Memo } from "./memo.ts";
import type { Sum } from "./sum.ts";
import { chosenPresence, presenceOf, type View } from "./views.ts";

/** A fraction's value, without where it is defined. */
type Terms = Pick<Fraction, "top" | "bottom">;

function lowest(top: Long, bottom: Long): Terms {
  const divisor = contentOf(top, contentOf(bottom));
  if (divisor === 1n) return { top, bottom };
  return { top: each(top, (weight) => weight / divisor), bottom: each(bottom, (weight) => weight / divisor) };
}

function scaled({ top, bottom }: Terms, factor: Ratio): Terms {
  return lowest(multiple(top, factor.top), multiple(bottom, factor.bottom));
}

export function negated({ top, bottom }: Terms): Terms {
  return { top: multiple(top, -1n), bottom };
}

function commonMultiple(integers: readonly bigint[]): bigint {
  return integers.reduce((common, integer) => common * (integer / gcd(common, integer)), 1n);
}

function hasConstantBottom({ bottom }: Terms): boolean {
  return isConstant(bottom);
}

/** Fractions with constant bottoms, over one bottom. */
function aligned(fractions: readonly Terms[]): { tops: Long[]; bottom: Long } {
  const common = commonMultiple(fractions.map(({ bottom }) => constantOf(bottom)));
  const tops = fractions.map(({ top, bottom }) => multiple(top, common / constantOf(bottom)));
  return { tops, bottom: longConstant(common) };
}

/** Lowers quotients, rounding and long decimals. Nothing is divided but to round it: comparisons multiply across. */
export class Fractions {
  readonly #layer: Layer;
  readonly #known: Memo<Node, Fraction>;
  /** Whether a view's values go over one common bottom, which keeps sums of them linear, or each over its own. */
  readonly #alignsViews: boolean;

  constructor(layer: Layer, parent?: Fractions, alignsViews = true) {
    this.#layer = layer;
    this.#known = new Memo(parent && parent.#known);
    this.#alignsViews = alignsViews;
  }

  /** The value of any numeric node. */
  of(node: Node): Fraction {
    const { slots, values } = this.#layer;
    if (!node.facts.isFraction) return this.from(values.number(node));
    const body = slots.shallowBody(node);
    if (body) return slots.within(node, () => this.of(body));
    if (node.op === "slot" || slots.isUnary(node)) return this.from(values.of(node));
    return this.#known.get(node, () => this.#calculate(node));
  }

  /** A lowered value as a fraction. A string counts as undefined. */
  from(value: Lowered): Fraction {
    if (isFraction(value)) return value;
    if (isView(value)) return { ...this.#termsOf(value), ...presenceOf(this.#layer.engine, value) };
    const { sum, places, defined, isNull } = value;
    return { ...lowest(longOf(sum), longConstant(10n ** BigInt(places))), defined, isNull };
  }

  #termsOf({ variable, values }: View): Terms {
    const ratios = values.map((value) => Ratio.of(isNumeric(value) ? value : 0));
    const bottoms = ratios.map(({ bottom }) => bottom);
    const common = commonMultiple([...new Set(bottoms)]);
    if (!this.#alignsViews && !bottoms.includes(common)) {
      return {
        top: new Map([[variable, ratios.map(({ top }) => top)]]),
        bottom: new Map([[variable, bottoms]]),
      };
    }
    const weights = ratios.map(({ top, bottom }) => top * (common / bottom));
    return { top: total([new Map([[variable, weights]])]), bottom: longConstant(common) };
  }

  #calculate(node: Node): Fraction {
    const { engine, conditions } = this.#layer;
    const { op, args } = node;
    if (op === "if") return this.choose(conditions.literal(args[0]), this.of(args[1]), this.of(args[2]));
    const operands = args.map((arg) => this.of(arg));
    const needs = operands.map(({ defined }) => defined);
    const { top, bottom } = this.#operate(node, operands, needs);
    return { top, bottom, defined: allOf(engine, needs), isNull: FALSE };
  }

  /** Adds to `needs` what the result needs to be defined. */
  #operate(node: Node, operands: readonly Terms[], needs: Literal[]): Terms {
    const { op } = node;
    const [a, b] = operands;
    if (op === "sum") return this.add(operands);
    if (op === "negate") return negated(a);
    if (op === "times") return this.#multiply(a, b);
    if (op === "quotient") return this.#multiply(a, this.#inverse(b, needs));
    if (op === "max") return this.#maximum(operands);
    if (op === "min") return negated(this.#maximum(operands.map(negated)));
    if (op === "largest") return this.#largest(node.datum as number, operands);
    if (op === "abs") return { top: this.#absolute(a.top), bottom: a.bottom };
    return this.#round(node, a);
  }

  add(operands: readonly Terms[]): Terms {
    const { longSums } = this.#layer;
    const { tops, bottom } = aligned(operands.filter(hasConstantBottom));
    const parts = [...operands.filter((operand) => !hasConstantBottom(operand)), lowest(total(tops), bottom)];
    return parts.reduce((a, b) => {
      if (total([a.bottom, multiple(b.bottom, -1n)]).size === 0) {
        return lowest(total([a.top, b.top]), a.bottom);
      }
      const top = total([longSums.product(a.top, b.bottom), longSums.product(b.top, a.bottom)]);
      return lowest(top, longSums.product(a.bottom, b.bottom));
    });
  }

  /** Something with the sign of `a - b`. */
  difference(a: Terms, b: Terms): Long {
    const { longSums } = this.#layer;
    if (total([a.bottom, multiple(b.bottom, -1n)]).size === 0) return total([a.top, negated(b).top]);
    return total([longSums.product(a.top, b.bottom), longSums.product(negated(b).top, a.bottom)]);
  }

  #multiply(a: Terms, b: Terms): Terms {
    const { longSums } = this.#layer;
    return lowest(longSums.product(a.top, b.top), longSums.product(a.bottom, b.bottom));
  }

  /** One over a fraction. Zero gets a bottom of 1, and `needs` is told to exclude it. */
  #inverse({ top, bottom }: Terms, needs: Literal[]): Terms {
    const { engine, arithmetic, longSums } = this.#layer;
    const isNegative = longSums.isNegative(top);
    const nonZero = anyOf(engine, [isNegative, longSums.isNegative(multiple(top, -1n))]);
    needs.push(nonZero);
    return {
      top: longSums.choose(isNegative, multiple(bottom, -1n), bottom),
      bottom: total([this.#absolute(top), longOf(arithmetic.indicator(not(engine.store, nonZero)))]),
    };
  }

  #absolute(long: Long): Long {
    const { arithmetic, longSums } = this.#layer;
    if (longSums.fits(long)) return longOf(arithmetic.absolute(longSums.sumOf(long)));
    return longSums.choose(longSums.isNegative(long), multiple(long, -1n), long);
  }

  /** Some fractions as sums over one constant bottom, if they can be. */
  #overOneBottom(operands: readonly Terms[]): { sums: Sum[]; bottom: Long } | null {
    const { longSums } = this.#layer;
    const common = operands.every(hasConstantBottom) ? aligned(operands) : null;
    if (!common?.tops.every((top) => longSums.fits(top))) return null;
    return { sums: common.tops.map((top) => longSums.sumOf(top)), bottom: common.bottom };
  }

  /** The `k`-th largest, from 1. */
  #largest(k: number, operands: readonly Terms[]): Terms {
    const { arithmetic, longSums } = this.#layer;
    const common = this.#overOneBottom(operands);
    if (common) return lowest(longOf(arithmetic.sorted(common.sums)[k - 1]), common.bottom);
    const losers: Terms[] = [];
    const winner = operands.reduce((a, b) => {
      const isLess = longSums.isNegative(this.difference(a, b));
      if (k > 1) losers.push(this.#choose(isLess, a, b));
      return this.#choose(isLess, b, a);
    });
    return k === 1 ? winner : this.#largest(k - 1, losers);
  }

  #maximum(operands: readonly Terms[]): Terms {
    const { arithmetic } = this.#layer;
    const common = this.#overOneBottom(operands);
    if (common) return lowest(longOf(arithmetic.maximum(common.sums)), common.bottom);
    return this.#largest(1, operands);
  }

  /** `test ? yes : no`. */
  choose(test: Literal, yes: Fraction, no: Fraction): Fraction {
    return { ...this.#choose(test, yes, no), ...chosenPresence(this.#layer.engine, test, yes, no) };
  }

  #choose(test: Literal, yes: Terms, no: Terms): Terms {
    const { longSums } = this.#layer;
    if (!hasConstantBottom(yes) || !hasConstantBottom(no)) {
      return lowest(longSums.choose(test, yes.top, no.top), longSums.choose(test, yes.bottom, no.bottom));
    }
    const { tops, bottom } = aligned([yes, no]);
    return lowest(longSums.choose(test, tops[0], tops[1]), bottom);
  }

  #round({ op, datum }: Node, operand: Terms): Terms {
    const { arithmetic, longSums } = this.#layer;
    const step = roundingStep(datum as number);
    const { top, bottom } = scaled(operand, new Ratio(step.bottom, step.top));
    if (isConstant(bottom) && constantOf(bottom) === 1n) return operand;
    if (op === "floor") return { top: longSums.floor(top, bottom), bottom: longConstant(1n) };
    // Half a step is added, and below zero a little less, so that halves go away from zero.
    const less = multiple(longOf(arithmetic.indicator(longSums.isNegative(top))), -1n);
    const steps = longSums.floor(total([multiple(top, 2n), bottom, less]), multiple(bottom, 2n));
    return scaled({ top: steps, bottom: longConstant(1n) }, step);
  }

  /** The value of a rounding whose result is an ordinary decimal. */
  rounded(node: Node): Amount {
    const { places } = node.facts;
    const operand = this.of(node.args[0]);
    const { top } = scaled(this.#round(node, operand), new Ratio(10n ** BigInt(places)));
    return { sum: this.#layer.longSums.sumOf(top), places, defined: operand.defined, isNull: FALSE };
  }

  /** The fraction where it has no more than so many decimal places, and elsewhere undefined. */
  asDecimal(fraction: Fraction, places: number): Amount {
    const { engine, longSums } = this.#layer;
    const { top, bottom } = scaled(fraction, new Ratio(10n ** BigInt(places)));
    const whole = longSums.floor(top, bottom);
    const isCut = longSums.isNegative(total([longSums.product(whole, bottom), multiple(top, -1n)]));
    const defined = allOf(engine, [fraction.defined, not(engine.store, isCut)]);
    return { sum: longSums.sumOf(whole), places, defined, isNull: fraction.isNull };
  }
}
