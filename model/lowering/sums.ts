import { FALSE, type Literal, not, TRUE, where } from "../../core/domains/literal.ts";
import type { Engine } from "../../core/engine.ts";
import { summaryOf, type Weights } from "../../core/propagation/propagators/weights.ts";
import { extentOf, postLinear, safe } from "./exact.ts";
import { Memo } from "./memo.ts";
import { Adder, areEqual, factorize, fixed, hashOf, minus, plus, shifted, single, type Sum } from "./sum.ts";

/** A term with more values than this has a total of its own. */
const MANY = 256;
/** A term with no more values than this is repeated wherever it is needed. */
const QUICK = 16;
/** A running total keeps fewer than this many terms of each tier. */
const TIER = 16;
/** The budget's units for a pass over one term. */
const TERM_WORK = 20;

/** Whether a required comparison is too short to gain from a shared total, and is posted as it is. */
function isDirect({ terms }: Sum): boolean {
  return terms.size === 2 || (terms.size === 3 && [...terms.values()].every(Array.isArray));
}

/** Whether a term lists many values, and is more than `x == constant`. */
function isWide(weights: Weights): boolean {
  if (typeof weights === "number" || weights.length <= MANY) return false;
  const { first, last } = summaryOf(weights);
  return first < last;
}

/** The literal `factor * variable <= room`. */
function bound(variable: number, factor: number, room: number): Literal {
  return { variable, sign: factor > 0 ? 1 : -1, limit: Math.floor(room / Math.abs(factor)) };
}

/**
 * Comparisons of sums. Equal sums share one hidden total, so that a budget and an objective over the same
 * prices meet in one variable, and a nested comparison is just a bound on it.
 */
export class Sums {
  readonly #engine: Engine;
  /** By a sum's hash, or the next free number. */
  readonly #totals: Memo<number, { sum: Sum; variable: number }>;
  /** By variable: how many totals deep `compact` made it. */
  readonly #tiers = new Map<number, number>();

  constructor(engine: Engine, parent?: Sums) {
    this.#engine = engine;
    this.#totals = new Memo(parent && parent.#totals);
  }

  /** The least and greatest value over the domains as declared, or at some `time`. Refuses a sum whose width may be inexact. */
  range({ terms, constant }: Sum, time = 0): [min: number, max: number] {
    this.#engine.budget.spend(TERM_WORK * terms.size);
    const { min, max, reach } = extentOf(this.#engine.store, terms, time);
    if (terms.size > 1) safe(2 * reach);
    return [safe(min + constant), safe(max + constant)];
  }

  /** A new interval variable, unless there is only one value for it. */
  fresh(min: number, max: number): Sum {
    return min === max ? fixed(min) : single(this.#engine.store.addInterval(safe(min), safe(max)));
  }

  /** An interval variable equal to a sum. */
  variable(sum: Sum): number {
    const [first] = sum.terms;
    if (sum.terms.size === 1 && first[1] === 1 && sum.constant === 0) return first[0];
    for (let key = hashOf(sum);; key++) {
      const known = this.#totals.get(key, () => ({ sum, variable: this.copy(sum, ...this.range(sum)) }));
      if (known.sum === sum || areEqual(known.sum, sum)) return known.variable;
    }
  }

  /** A new interval variable equal to a sum that is known to stay within some bounds. */
  copy(sum: Sum, min: number, max: number): number {
    const terms = new Map(this.#narrowed(sum.terms));
    const copy = this.#engine.store.addInterval(min, max);
    postLinear(this.#engine, terms.set(copy, -1), -sum.constant, -sum.constant).defines = copy;
    return copy;
  }

  /**
   * The same terms, with a total in place of each that lists many values. A sum then explains itself by a bound
   * on a part's price, and not by each of the catalogue's rows.
   */
  #narrowed(terms: Sum["terms"]): Sum["terms"] {
    if (terms.size < 2 || ![...terms.values()].some(isWide)) return terms;
    const adder = new Adder();
    terms.forEach((weights, variable) => {
      if (isWide(weights)) adder.addTerm(this.variable(single(variable, weights)), 1);
      else adder.addTerm(variable, weights);
    });
    return adder.sum.terms;
  }

  /** The same value, with its terms replaced by their total unless they are one or two, and quick to measure. */
  shared(sum: Sum): Sum {
    const isQuick = (weights: Weights): boolean => typeof weights === "number" || weights.length <= QUICK;
    if (sum.terms.size < 3 && [...sum.terms.values()].every(isQuick)) return sum;
    const { unit, factor, constant } = factorize(sum);
    return shifted(single(this.variable(unit), factor), constant);
  }

  /**
   * The same value in few terms. Terms are gathered into totals, and those into totals of a higher tier, as a
   * counter carries: each of a chain of running totals is then short, and few totals away from its variables.
   */
  compact(sum: Sum): Sum {
    for (let tier = 0; sum.terms.size >= TIER; tier++) {
      const terms = new Map<number, Weights>();
      sum.terms.forEach((weights, variable) => {
        if ((this.#tiers.get(variable) ?? 0) <= tier) terms.set(variable, weights);
      });
      if (terms.size < TIER) break;
      const gathered = { terms, constant: 0 };
      const total = this.shared(gathered);
      for (const variable of total.terms.keys()) this.#tiers.set(variable, tier + 1);
      sum = plus([minus(sum, gathered), total]);
    }
    return sum;
  }

  /** The literal `sum <= limit`. */
  atMost(sum: Sum, limit = 0): Literal {
    const [min, max] = this.range(sum);
    if (max <= limit || min > limit) return max <= limit ? TRUE : FALSE;
    const [[variable, weights]] = sum.terms;
    if (sum.terms.size === 1 && typeof weights !== "number") {
      return where(this.#engine.store, variable, (value) => weights[value] + sum.constant <= limit);
    }
    const { unit, factor, constant } = factorize(sum);
    return bound(this.variable(unit), factor, safe(limit - constant));
  }

  /** The literal `sum >= limit`. */
  atLeast(sum: Sum, limit = 0): Literal {
    return not(this.#engine.store, this.atMost(sum, limit - 1));
  }

  /** Requires `low <= sum <= high`, unless one of `unless` holds. */
  require(sum: Sum, low: number, high: number, unless: readonly Literal[] = []): void {
    const engine = this.#engine;
    const [min, max] = this.range(sum);
    if (low > max || high < min) return engine.clause(unless);
    const [hasLow, hasHigh] = [low > min, high < max];
    if (!hasLow && !hasHigh) return;
    const clause = hasLow !== hasHigh &&
      (hasLow ? this.#asClause(sum, low - min) : this.#asClause(sum, high - max));
    if (clause) return engine.clause([...unless, ...clause]);
    if (sum.terms.size === 1) {
      if (hasLow) engine.clause([...unless, this.atLeast(sum, low)]);
      if (hasHigh) engine.clause([...unless, this.atMost(sum, high)]);
      return;
    }
    const { unit, factor, constant } = factorize(sum);
    const floor = hasLow ? safe(low - constant) : -Infinity;
    const ceiling = hasHigh ? safe(high - constant) : Infinity;
    if (isDirect(sum) && unless.every((literal) => literal === FALSE)) {
      const from = Math.ceil((factor > 0 ? floor : ceiling) / factor);
      const to = Math.floor((factor > 0 ? ceiling : floor) / factor);
      return from > to ? engine.clause([]) : void postLinear(engine, this.#narrowed(unit.terms), from, to);
    }
    const total = this.variable(unit);
    if (hasLow) engine.clause([...unless, bound(total, -factor, -floor)]);
    if (hasHigh) engine.clause([...unless, bound(total, factor, ceiling)]);
  }

  /**
   * For a sum that must rise by `need` from its least value, or with a negative one fall from its greatest: the
   * literals that say which term does it, if any term that moves at all moves that far.
   */
  #asClause({ terms }: Sum, need: number): Literal[] | null {
    const literals: Literal[] = [];
    for (const [variable, weights] of terms) {
      if (typeof weights === "number") return null;
      const rest = weights.reduce((a, b) => need > 0 ? Math.min(a, b) : Math.max(a, b));
      if (weights.some((weight) => weight !== rest && Math.abs(weight - rest) < Math.abs(need))) return null;
      literals.push(where(this.#engine.store, variable, (value) => weights[value] !== rest));
    }
    return literals;
  }

  /** A bitset variable that says which segment an interval variable is in, given where each starts. */
  segment(variable: number, starts: readonly number[]): number {
    const engine = this.#engine;
    const ends = [...starts.slice(1).map((start) => start - 1), this.range(single(variable))[1]];
    const segment = engine.store.addBitset(starts.length);
    const offsetBy = (edges: readonly number[]): Sum["terms"] =>
      new Map<number, Weights>().set(segment, edges.map((edge) => -edge)).set(variable, 1);
    postLinear(engine, offsetBy(starts), 0, Infinity);
    postLinear(engine, offsetBy(ends), -Infinity, 0);
    return segment;
  }
}
