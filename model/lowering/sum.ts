// The algebra of sums. Nothing here touches an engine.
import { gcd } from "../../core/gcd.ts";
import { mapped } from "../../core/bits.ts";
import { mix, summaryOf, type Weights } from "../../core/propagation/propagators/weights.ts";
import { safe } from "./exact.ts";

/** An integer: a constant plus one term for each of some engine variables. */
export interface Sum {
  readonly terms: ReadonlyMap<number, Weights>;
  readonly constant: number;
}

/**
 * A sum whose weights are too long for the core. By engine variable: a bitset's weight for each value, or an
 * interval's one coefficient. Variable 0 holds the constant.
 */
export type Long = ReadonlyMap<number, readonly bigint[]>;

const NO_TERMS: Sum["terms"] = new Map();

export function fixed(constant: number): Sum {
  return { terms: NO_TERMS, constant };
}

export function single(variable: number, weights: Weights = 1): Sum {
  return { terms: new Map<number, Weights>().set(variable, weights), constant: 0 };
}

export function scaled(weights: Weights, factor: number): Weights {
  if (factor === 1) return weights;
  if (typeof weights === "number") return safe(weights * factor);
  const { first, last } = summaryOf(weights);
  const result = weights.slice();
  for (let i = first; i <= last; i++) result[i] = safe(weights[i] * factor);
  return result;
}

/** Whether a term is the same whatever its variable is. */
function isSteady(weights: Weights): boolean {
  if (typeof weights === "number") return weights === 0;
  const { least, most } = summaryOf(weights);
  return least === most;
}

/** Builds one sum from many parts, in time that follows their length. */
export class Adder {
  readonly #terms = new Map<number, Weights>();
  /** By a variable that has come more than once: its weights so far, which are added to in place. */
  #totals: Map<number, number[]> | undefined;
  #constant = 0;

  addTerm(variable: number, weights: Weights): void {
    const old = this.#terms.get(variable);
    if (old === undefined) return this.#set(variable, weights);
    if (typeof weights === "number") return this.#set(variable, safe(old as number + weights));
    this.#totals ??= new Map();
    let total = this.#totals.get(variable);
    if (!total) this.#totals.set(variable, total = (old as number[]).slice());
    const { first, last } = summaryOf(weights);
    for (let i = first; i <= last; i++) total[i] = safe(total[i] + weights[i]);
  }

  #set(variable: number, weights: Weights): void {
    if (!isSteady(weights)) return void this.#terms.set(variable, weights);
    if (typeof weights !== "number") this.#constant = safe(this.#constant + weights[0]);
    this.#terms.delete(variable);
  }

  add({ terms, constant }: Sum, factor = 1): this {
    this.#constant = safe(this.#constant + safe(constant * factor));
    terms.forEach((weights, variable) => this.addTerm(variable, scaled(weights, factor)));
    return this;
  }

  /** The result. Add nothing after taking it. */
  get sum(): Sum {
    this.#totals?.forEach((weights, variable) => this.#set(variable, weights));
    this.#totals = undefined;
    return { terms: this.#terms, constant: this.#constant };
  }
}

export function times(sum: Sum, factor: number): Sum {
  return factor === 1 ? sum : new Adder().add(sum, factor).sum;
}

export function plus(sums: readonly Sum[]): Sum {
  const adder = new Adder();
  for (const sum of sums) adder.add(sum);
  return adder.sum;
}

export function minus(a: Sum, b: Sum): Sum {
  return b.terms.size === 0 ? shifted(a, -b.constant) : new Adder().add(a).add(b, -1).sum;
}

export function shifted({ terms, constant }: Sum, by: number): Sum {
  return { terms, constant: safe(constant + by) };
}

/** A sum as `factor * unit + constant`. */
export interface Factors {
  readonly unit: Sum;
  readonly factor: number;
  readonly constant: number;
}

/** A first weight up to this size is moved into the constant. Moving a larger one could make the rest inexact. */
const MOVABLE = 2 ** 32;

function offsetOf(weights: Weights): number {
  return typeof weights !== "number" && Math.abs(weights[0]) <= MOVABLE ? weights[0] : 0;
}

/** Sums that differ only by a factor and a constant, as counts of `x == 1` and of `x != 1` do, get one unit. */
export function factorize(sum: Sum): Factors {
  let { constant } = sum;
  let divisor = 0;
  let isMoved = false;
  // The sign is that of the lowest variable's first step.
  let first = Infinity;
  let sign = 1;
  /** By a term's weights, which many may share: those of the unit, once they are known. */
  const reduced = new Map<Weights, Weights>();
  sum.terms.forEach((weights, variable) => {
    const offset = offsetOf(weights);
    constant = safe(constant + offset);
    isMoved ||= offset !== 0;
    if (typeof weights === "number") divisor = gcd(divisor, weights);
    else if (divisor !== 1 && !reduced.has(weights)) {
      reduced.set(weights, weights);
      for (const weight of weights) if (weight !== offset) divisor = gcd(divisor, safe(weight - offset));
    }
    if (variable > first) return;
    first = variable;
    sign = Math.sign(
      typeof weights === "number" ? weights : weights.find((weight) => weight !== offset)! - offset,
    );
  });
  const factor = sign * divisor || 1;
  if (factor === 1 && !isMoved) return { unit: { terms: sum.terms, constant: 0 }, factor, constant };
  const terms = new Map<number, Weights>();
  reduced.clear();
  sum.terms.forEach((weights, variable) => {
    const offset = offsetOf(weights);
    const reduce = (weight: number): number => safe(weight - offset) / factor + 0;
    if (!reduced.has(weights)) {
      reduced.set(weights, typeof weights === "number" ? reduce(weights) : mapped(weights, reduce));
    }
    terms.set(variable, reduced.get(weights)!);
  });
  return { unit: { terms, constant: 0 }, factor, constant };
}

/** A small integer that is the same for equal sums, in whatever order their terms stand. */
export function hashOf({ terms, constant }: Sum): number {
  let hash = constant | 0;
  terms.forEach((weights, variable) => {
    const own = mix(variable, typeof weights === "number" ? weights : summaryOf(weights).hash);
    hash = (hash + mix(own, 0)) | 0;
  });
  return hash >> 2;
}

export function areEqual(a: Sum, b: Sum): boolean {
  if (a.constant !== b.constant || a.terms.size !== b.terms.size) return false;
  for (const [variable, weights] of a.terms) {
    const other = b.terms.get(variable);
    if (other === weights) continue;
    if (typeof other !== "object" || other.some((weight, i) => weight !== (weights as number[])[i])) {
      return false;
    }
  }
  return true;
}
