import { FALSE, type Literal, not, TRUE, where } from "../../core/domains/literal.ts";
import type { Engine } from "../../core/engine.ts";
import { Product } from "../../core/propagation/propagators/product.ts";
import { Quotient, type Scale } from "../../core/propagation/propagators/quotient.ts";
import type { Sharing } from "../../core/search/share_goal.ts";
import { ROOMY, safe } from "./exact.ts";
import { allOf, anyOf } from "./gates.ts";
import { Memo } from "./memo.ts";
import { sort } from "./sorting.ts";
import { factorize, fixed, minus, plus, single, type Sum, times } from "./sum.ts";
import type { Sums } from "./sums.ts";
import { viewOfLiteral } from "./views.ts";

/** A sum with two values: `off`, plus `step` where the literal holds. */
interface Toggle {
  readonly literal: Literal;
  readonly off: number;
  readonly step: number;
}

/** The results of a division: `dividend = quotient * divisor + remainder`. */
export interface Division {
  readonly quotient: Sum;
  readonly remainder: Sum;
}

function keyOf(literal: Literal): string {
  return `${literal.variable}:${literal.mask ?? [literal.sign, literal.limit]}`;
}

function keyOfAll(sums: readonly Sum[]): string {
  return sums.map(({ terms, constant }) => `${constant} ${[...terms].join(" ")}`).join(";");
}

/**
 * The operations on sums that are not linear. Each new variable is a total function of the operands. They are
 * built from sums, clauses and products, which a linear relaxation can read, and never from tables.
 */
export class Arithmetic {
  /** By the variable of a sorted load: the sharing that it is of. */
  readonly sharings: Memo<number, Sharing | null>;
  readonly #engine: Engine;
  readonly #sums: Sums;
  /** By an operation and its operands. */
  readonly #results: Memo<string, Sum>;
  readonly #sorted: Memo<string, readonly Sum[]>;

  constructor(engine: Engine, sums: Sums, parent?: Arithmetic) {
    this.#engine = engine;
    this.#sums = sums;
    this.#results = new Memo(parent && parent.#results);
    this.sharings = new Memo(parent?.sharings);
    this.#sorted = new Memo(parent && parent.#sorted);
  }

  #magnitude(sum: Sum): number {
    const [min, max] = this.#sums.range(sum);
    return Math.max(-min, max);
  }

  nonZero(sum: Sum): Literal {
    return anyOf(this.#engine, [this.#sums.atMost(sum, -1), this.#sums.atLeast(sum, 1)]);
  }

  /** 1 where a literal holds, and 0 elsewhere. */
  indicator(literal: Literal): Sum {
    if (literal === TRUE || literal === FALSE) return fixed(literal === TRUE ? 1 : 0);
    // A bound and its opposite share one flag.
    if (!literal.mask && literal.sign === -1) {
      return minus(fixed(1), this.indicator(not(this.#engine.store, literal)));
    }
    return this.#results.get(keyOf(literal), () => {
      const { variable, values } = viewOfLiteral(this.#engine, literal);
      return single(variable, values.map(Number));
    });
  }

  /** The sum as a toggle, if it is one. Of its values, the nearer to zero is `off`. */
  #toggle({ terms, constant }: Sum): Toggle | null {
    if (terms.size !== 1) return null;
    const [[variable, weights]] = terms;
    if (typeof weights === "number") return null;
    const values = [...new Set(weights)].map((weight) => weight + constant);
    if (values.length !== 2) return null;
    const [off, on] = values.sort((a, b) => Math.abs(a) - Math.abs(b));
    const literal = where(this.#engine.store, variable, (value) => weights[value] + constant === on);
    return { literal, off, step: on - off };
  }

  /** The sum where `test` holds, and 0 elsewhere. */
  #gated(test: Literal, sum: Sum): Sum {
    const engine = this.#engine;
    const on = this.indicator(test);
    if (sum.terms.size === 0) return times(on, sum.constant);
    const toggle = this.#toggle(sum);
    if (toggle) {
      const key = [test, toggle.literal].map(keyOf).sort().join("&");
      const both = this.#results.get(key, () => this.indicator(allOf(engine, [test, toggle.literal])));
      return plus([times(on, toggle.off), times(both, toggle.step)]);
    }
    const { unit, factor, constant } = factorize(sum);
    const total = this.#sums.variable(unit);
    const share = this.#results.get(`${keyOf(test)}?${total}`, () => this.#share(test, single(total)));
    return plus([times(share, factor), times(on, constant)]);
  }

  /** Splits what a total has above its least value into a part kept and a part dropped; the test empties one. */
  #share(test: Literal, total: Sum): Sum {
    const sums = this.#sums;
    const [min, max] = sums.range(total);
    const kept = sums.fresh(0, max - min);
    const dropped = sums.fresh(0, max - min);
    sums.require(minus(total, plus([kept, dropped])), min, min);
    sums.require(kept, -Infinity, 0, [test]);
    sums.require(dropped, -Infinity, 0, [not(this.#engine.store, test)]);
    return plus([kept, times(this.indicator(test), min)]);
  }

  /** `test ? yes : no`. */
  choose(test: Literal, yes: Sum, no: Sum): Sum {
    if (test === TRUE || test === FALSE) return test === TRUE ? yes : no;
    const sums = this.#sums;
    const otherwise = not(this.#engine.store, test);
    const ends = [...sums.range(yes), ...sums.range(no)];
    const [min, max] = [Math.min(...ends), Math.max(...ends)];
    if (Math.max(-min, max) > ROOMY / 8) {
      const result = sums.fresh(min, max);
      sums.require(minus(result, yes), 0, 0, [otherwise]);
      sums.require(minus(result, no), 0, 0, [test]);
      return result;
    }
    const change = minus(yes, no);
    const sharesTerms = change.terms.size < Math.max(yes.terms.size, no.terms.size);
    const chosen = plus(
      sharesTerms ? [no, this.#gated(test, change)] : [this.#gated(test, yes), this.#gated(otherwise, no)],
    );
    const [low, high] = sums.range(chosen);
    if (low >= min && high <= max) return chosen;
    // The bounds of the parts add up to more than either branch can be.
    return single(sums.copy(chosen, min, max));
  }

  /** The greatest of some sums, which is known to be at least `floor`. */
  maximum(operands: readonly Sum[], floor = -Infinity): Sum {
    if (operands.length === 1) return operands[0];
    const sums = this.#sums;
    const short = operands.map((sum) => sums.shared(sum));
    return this.#results.get(`max ${floor} ${keyOfAll(short)}`, () => {
      const ranges = short.map((sum) => sums.range(sum));
      const result = sums.fresh(
        ranges.reduce((min, range) => Math.max(min, range[0]), floor),
        ranges.reduce((max, range) => Math.max(max, range[1]), floor),
      );
      const gaps = short.map((sum) => minus(result, sum));
      for (const gap of gaps) this.#engine.clause([sums.atLeast(gap)]);
      this.#engine.clause(gaps.map((gap) => sums.atMost(gap)));
      return result;
    });
  }

  /** Some sums from the greatest down. */
  sorted(operands: readonly Sum[]): readonly Sum[] {
    const totals = operands.map((sum) => this.#sums.shared(sum));
    return this.#sorted.get(keyOfAll(totals), () => {
      const { results, sharing } = sort(this.#engine, this.#sums, operands, totals);
      for (const { terms: [[variable]] } of results) this.sharings.get(variable, () => sharing);
      return results;
    });
  }

  absolute(sum: Sum): Sum {
    const [min, max] = this.#sums.range(sum);
    return min >= 0 ? sum : max <= 0 ? times(sum, -1) : this.maximum([sum, times(sum, -1)], 0);
  }

  product(a: Sum, b: Sum): Sum {
    if (a.terms.size === 0) return times(b, a.constant);
    if (b.terms.size === 0) return times(a, b.constant);
    if (this.#magnitude(a) * this.#magnitude(b) <= ROOMY / 8) {
      const [x, y] = [this.#toggle(a), this.#toggle(b)];
      if (x && (y || x.off === 0)) return plus([times(b, x.off), times(this.#gated(x.literal, b), x.step)]);
      if (y?.off === 0) return times(this.#gated(y.literal, a), y.step);
    }
    // Without their common factors, the sides of `2 * x * x` are one variable, and a square prunes more.
    const [p, q] = [a, b].map((sum) => {
      const factors = factorize(sum);
      return factors.constant === 0 ? factors : { unit: this.#sums.shared(sum), factor: 1 };
    });
    const [x, y] = [p, q].map(({ unit }) => this.#sums.variable(unit));
    const product = this.#results.get(`${Math.min(x, y)}*${Math.max(x, y)}`, () => {
      const corners = this.#sums.range(p.unit).flatMap((i) => this.#sums.range(q.unit).map((j) => i * j));
      return this.#postProduct(x, y, x === y ? corners.map((corner) => Math.max(corner, 0)) : corners, true);
    });
    return times(times(product, p.factor), q.factor);
  }

  /** A product between the least and greatest of `ends`. If those hold every product, it only defines its result. */
  #postProduct(x: number, y: number, ends: readonly number[], isTotal: boolean): Sum {
    const { store } = this.#engine;
    const z = store.addInterval(safe(Math.min(...ends)), safe(Math.max(...ends)));
    const propagator = new Product(store, x, y, z);
    if (isTotal) propagator.defines = z;
    this.#engine.post(propagator);
    return single(z);
  }

  /** Division that truncates toward zero. A zero divisor counts as 1; the caller marks that result undefined. */
  divide(dividend: Sum, anyDivisor: Sum, nonZero: Literal): Division {
    const sums = this.#sums;
    const divisor = this.choose(nonZero, anyDivisor, fixed(1));
    const [min, max] = sums.range(dividend);
    const [low, high] = sums.range(divisor);
    const reach = Math.floor(Math.max(-min, max) / Math.max(1, low, -high));
    const most = Math.max(-low, high) - 1;
    const quotient = sums.fresh(min < 0 || low < 0 ? -reach : 0, reach);
    const remainder = sums.fresh(Math.max(Math.min(min, 0), -most), Math.min(Math.max(max, 0), most));
    const multiple = quotient.terms.size === 0 || divisor.terms.size === 0
      ? this.product(quotient, divisor)
      : this.#postProduct(sums.variable(quotient), sums.variable(divisor), [0, min, max], false);
    sums.require(minus(plus([multiple, remainder]), dividend), 0, 0);
    sums.require(remainder, 0, Infinity, [sums.atMost(dividend, -1)]);
    sums.require(remainder, -Infinity, 0, [sums.atLeast(dividend, 1)]);
    const size = this.absolute(divisor);
    sums.require(minus(size, remainder), 1, Infinity);
    sums.require(plus([size, remainder]), 1, Infinity);
    return { quotient, remainder };
  }

  /** Division that rounds down, by a positive constant. */
  divideDown(dividend: Sum, divisor: number): Division {
    const sums = this.#sums;
    const [min, max] = sums.range(dividend);
    const quotient = sums.fresh(Math.floor(min / divisor), Math.floor(max / divisor));
    const remainder = sums.fresh(0, divisor - 1);
    sums.require(minus(plus([times(quotient, divisor), remainder]), dividend), 0, 0);
    return { quotient, remainder };
  }

  /** The variables of `top / bottom` and of its rank on a scale. The bottom is always positive. */
  rank(top: Sum, bottom: Sum, scale: Scale, time = 0): { top: number; bottom: number; rank: number } {
    const { store } = this.#engine;
    const sums = this.#sums;
    const tops = sums.range(top, time);
    const [low, high] = sums.range(bottom, time).map((end) => Math.max(end, 1));
    const variables = {
      top: sums.copy(top, ...tops),
      bottom: sums.copy(bottom, low, high),
      rank: store.addInterval(...scale.ranks(...tops, low, high)),
    };
    this.#engine.post(new Quotient(store, variables.top, variables.bottom, variables.rank, scale));
    return variables;
  }
}
