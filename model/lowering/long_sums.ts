// Sums whose weights are too long for the core. They reach it in digits, with a hidden carry between each two.
import { FALSE, type Literal, TRUE } from "../../core/domains/literal.ts";
import { floorDivide, magnitude } from "../../core/learning/inequality.ts";
import { Scale } from "../../core/propagation/propagators/quotient.ts";
import { bitLength, gcd } from "../expression/ratio.ts";
import { boundsOf, ROOMY, safe, tooLarge } from "./exact.ts";
import type { Layer } from "./layer.ts";
import { Adder, fixed, type Long, single, type Sum } from "./sum.ts";

/** The base in which a factor of a long product is written. */
const DIGIT = 1n << 20n;
/** The budget's units for an operation on one weight. */
const WEIGHT_WORK = 100;

export function longOf({ terms, constant }: Sum): Long {
  const long = new Map([[0, [BigInt(constant)]]]);
  for (const [variable, weights] of terms) long.set(variable, [weights].flat().map(BigInt));
  return long;
}

export function longConstant(integer: bigint): Long {
  return new Map([[0, [integer]]]);
}

export function constantOf(long: Long): bigint {
  return long.get(0)?.[0] ?? 0n;
}

export function isConstant(long: Long): boolean {
  return long.size === (long.has(0) ? 1 : 0);
}

export function withConstant(long: Long, constant: bigint): Long {
  return new Map(long).set(0, [constant]);
}

function withoutZeros(terms: Iterable<[number, readonly bigint[]]>): Long {
  return new Map([...terms].filter(([, weights]) => weights.some((weight) => weight !== 0n)));
}

/** Changes each weight, and the constant. */
export function each(long: Long, change: (weight: bigint) => bigint): Long {
  return withoutZeros([...long].map(([variable, weights]) => [variable, weights.map(change)]));
}

export function multiple(long: Long, factor: bigint): Long {
  return factor === 1n ? long : each(long, (weight) => weight * factor);
}

export function total(longs: readonly Long[]): Long {
  const terms = new Map<number, readonly bigint[]>();
  for (const long of longs) {
    for (const [variable, weights] of long) {
      terms.set(variable, terms.get(variable)?.map((weight, i) => weight + weights[i]) ?? weights);
    }
  }
  return withoutZeros(terms);
}

/** The greatest common divisor of the weights, the constant and `also`; 1 if all are zero. */
export function contentOf(long: Long, also = 0n): bigint {
  let divisor = also;
  for (const weights of long.values()) {
    for (const weight of weights) if (divisor !== 1n) divisor = gcd(weight, divisor);
  }
  return divisor || 1n;
}

/** A long sum as `content * unit`, where the unit's weights have no common divisor. */
export function reduced(long: Long): { unit: Long; content: bigint } {
  const content = contentOf(long);
  return { unit: each(long, (weight) => weight / content), content };
}

/** The operations on long sums that need hidden variables. */
export class LongSums {
  readonly #layer: Layer;

  constructor(layer: Layer) {
    this.#layer = layer;
  }

  /** The least and greatest value over the domains as declared, and the sum of the terms' magnitudes. */
  extent(long: Long): { min: bigint; max: bigint; reach: bigint } {
    const { store, budget } = this.#layer.engine;
    const extent = { min: 0n, max: 0n, reach: 0n };
    for (const [variable, weights] of long) {
      budget.spend(WEIGHT_WORK * weights.length);
      const ends = store.width[variable] === 0
        ? boundsOf(store, variable).map((end) => weights[0] * BigInt(end))
        : weights;
      const least = ends.reduce((a, b) => a < b ? a : b);
      const most = ends.reduce((a, b) => a > b ? a : b);
      extent.min += least;
      extent.max += most;
      extent.reach += most > -least ? most : -least;
    }
    return extent;
  }

  /** Whether it is short enough for any arithmetic. */
  fits(long: Long): boolean {
    return this.extent(long).reach <= ROOMY;
  }

  /** Whether it is short enough to have a total. */
  hasTotal(long: Long): boolean {
    return (long.size > 1 ? 4n : 1n) * this.extent(long).reach <= Number.MAX_SAFE_INTEGER;
  }

  /** The same value as a plain sum. Refuses weights that are too long. */
  sumOf(long: Long): Sum {
    const adder = new Adder();
    for (const [variable, weights] of long) {
      const numbers = weights.map((weight) => safe(Number(weight)));
      adder.addTerm(variable, this.#layer.engine.store.width[variable] === 0 ? numbers[0] : numbers);
    }
    return adder.sum;
  }

  /** A plain sum that is at least 0 exactly where the long one is. */
  signOf(long: Long): Sum {
    for (;;) {
      const { min, max } = this.extent(long);
      if (min >= 0n || max < 0n) return fixed(max < 0n ? -1 : 0);
      const { unit, content } = reduced(withConstant(long, 0n));
      const constant = floorDivide(constantOf(long), content);
      const [[variable, weights]] = unit;
      if (unit.size === 1 && weights.length > 1) {
        return single(variable, weights.map((weight) => weight + constant < 0n ? -1 : 0));
      }
      const { reach } = this.extent(unit);
      const shorter = withConstant(unit, constant);
      if (unit.size === 1 || 2n * reach <= Number.MAX_SAFE_INTEGER) return this.sumOf(shorter);
      long = this.#split(shorter, 1n << BigInt(Math.min(48, bitLength(reach) - 48))).high;
    }
  }

  /** The literal `long < 0`. */
  isNegative(long: Long): Literal {
    return this.#layer.sums.atMost(this.signOf(long), -1);
  }

  /** Writes a long sum as `base * high + low`, with `0 <= low < base`, in the given base or a smaller power of two. */
  #split(long: Long, wanted: bigint): { base: bigint; high: Long; low: Long } {
    for (let base = wanted; base >= 4n; base >>= 1n) {
      const lowDigits = each(long, (weight) => weight % base);
      if (!this.fits(lowDigits)) continue;
      const { quotient, remainder } = this.#layer.arithmetic.divideDown(
        this.sumOf(lowDigits),
        Number(base),
      );
      return {
        base,
        high: total([each(long, (weight) => weight / base), longOf(quotient)]),
        low: longOf(remainder),
      };
    }
    throw tooLarge();
  }

  product(a: Long, b: Long): Long {
    if (isConstant(a)) return multiple(b, constantOf(a));
    if (isConstant(b)) return multiple(a, constantOf(b));
    const [p, q] = [reduced(a), reduced(b)];
    return multiple(this.#unitProduct(p.unit, q.unit), p.content * q.content);
  }

  #unitProduct(a: Long, b: Long): Long {
    const [aReach, bReach] = [this.extent(a).reach, this.extent(b).reach];
    if (aReach * bReach <= ROOMY) return longOf(this.#layer.arithmetic.product(this.sumOf(a), this.sumOf(b)));
    if (aReach < bReach) return this.#unitProduct(b, a);
    if (constantOf(a) !== 0n) {
      return total([this.product(withConstant(a, 0n), b), multiple(b, constantOf(a))]);
    }
    const { base, high, low } = this.#split(a, DIGIT);
    return total([multiple(this.product(high, b), base), this.product(low, b)]);
  }

  /** `test ? yes : no`. */
  choose(test: Literal, yes: Long, no: Long): Long {
    if (test === TRUE || test === FALSE) return test === TRUE ? yes : no;
    const { arithmetic } = this.#layer;
    if (this.fits(yes) && this.fits(no)) {
      return longOf(arithmetic.choose(test, this.sumOf(yes), this.sumOf(no)));
    }
    return total([no, this.product(longOf(arithmetic.indicator(test)), total([yes, multiple(no, -1n)]))]);
  }

  /** `top / bottom` rounded down, for a bottom that is always positive. The result must be a safe integer. */
  floor(top: Long, bottom: Long): Long {
    const { sums, arithmetic } = this.#layer;
    if (isConstant(bottom) && this.fits(top) && this.fits(bottom)) {
      return longOf(arithmetic.divideDown(this.sumOf(top), Number(constantOf(bottom))).quotient);
    }
    if (this.hasTotal(top) && this.hasTotal(bottom)) {
      return longOf(single(arithmetic.rank(this.sumOf(top), this.sumOf(bottom), new Scale()).rank));
    }
    const { min, max } = this.extent(top);
    const least = this.extent(bottom).min;
    const reach = (magnitude(min) > max ? magnitude(min) : max) / (least > 0n ? least : 1n) + 1n;
    const quotient = longOf(sums.fresh(min < 0n ? -Number(reach) : 0, Number(reach)));
    const remainder = total([top, multiple(this.product(quotient, bottom), -1n)]);
    sums.require(this.signOf(remainder), 0, Infinity);
    sums.require(this.signOf(total([remainder, multiple(bottom, -1n)])), -Infinity, -1);
    return quotient;
  }
}
