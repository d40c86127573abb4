// The algebra of sums. Nothing here touches an engine.
import { gcd } from "../../core/gcd.ts";
import { mapped } from "../../core/bits.ts";
import type { Weights } from "../../core/propagation/propagators/linear.ts";
import { safe } from "./exact.ts";

/** An integer: a constant plus one term for each of some engine variables. */
export interface Sum {
  readonly terms: ReadonlyMap<number, Weights>;
  readonly constant: number;
}

const NO_TERMS: Sum["terms"] = new Map();

export function fixed(constant: number): Sum {
  return { terms: NO_TERMS, constant };
}

export function single(variable: number, weights: Weights = 1): Sum {
  return { terms: new Map<number, Weights>().set(variable, weights), constant: 0 };
}

function scaled(weights: Weights, factor: number): Weights {
  if (factor === 1) return weights;
  if (typeof weights === "number") return safe(weights * factor);
  return mapped(weights, (weight) => safe(weight * factor));
}

function added(a: Weights, b: Weights): Weights {
  if (typeof a === "number") return safe(a + (b as number));
  return mapped(a, (weight, i) => safe(weight + (b as number[])[i]));
}

/** Whether a term is the same whatever its variable is. */
function isSteady(weights: Weights): boolean {
  if (typeof weights === "number") return weights === 0;
  for (const weight of weights) if (weight !== weights[0]) return false;
  return true;
}

/** Builds one sum from many parts, in time that follows their length. */
export class Adder {
  readonly #terms = new Map<number, Weights>();
  #constant = 0;

  addTerm(variable: number, weights: Weights): void {
    const old = this.#terms.get(variable);
    const both = old === undefined ? weights : added(old, weights);
    if (!isSteady(both)) return void this.#terms.set(variable, both);
    if (typeof both !== "number") this.#constant = safe(this.#constant + both[0]);
    this.#terms.delete(variable);
  }

  add({ terms, constant }: Sum, factor = 1): this {
    this.#constant = safe(this.#constant + safe(constant * factor));
    terms.forEach((weights, variable) => this.addTerm(variable, scaled(weights, factor)));
    return this;
  }

  /** The result. Add nothing after taking it. */
  get sum(): Sum {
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
  sum.terms.forEach((weights, variable) => {
    const offset = offsetOf(weights);
    constant = safe(constant + offset);
    isMoved ||= offset !== 0;
    if (typeof weights === "number") divisor = gcd(divisor, weights);
    else {for (let i = 0; i < weights.length && divisor !== 1; i++) {
        divisor = gcd(divisor, safe(weights[i] - offset));
      }}
    if (variable > first) return;
    first = variable;
    sign = Math.sign(
      typeof weights === "number" ? weights : weights.find((weight) => weight !== offset)! - offset,
    );
  });
  const factor = sign * divisor || 1;
  if (factor === 1 && !isMoved) return { unit: { terms: sum.terms, constant: 0 }, factor, constant };
  const terms = new Map<number, Weights>();
  sum.terms.forEach((weights, variable) => {
    const offset = offsetOf(weights);
    const reduce = (weight: number): number => safe(weight - offset) / factor + 0;
    terms.set(variable, typeof weights === "number" ? reduce(weights) : mapped(weights, reduce));
  });
  return { unit: { terms, constant: 0 }, factor, constant };
}

/** A sum over something that divides its factor and its constant. */
export function divided(sum: Sum, divisor: number): Sum {
  const { unit, factor, constant } = factorize(sum);
  return shifted(times(unit, factor / divisor), constant / divisor);
}

/** A small integer that is the same for equal sums, in whatever order their terms stand. */
export function hashOf({ terms, constant }: Sum): number {
  let hash = constant | 0;
  terms.forEach((weights, variable) => {
    let own = variable;
    if (typeof weights === "number") own = mix(own, weights);
    else for (const weight of weights) own = mix(own, weight);
    hash = (hash + mix(own, 0)) | 0;
  });
  return hash >> 2;
}

function mix(hash: number, weight: number): number {
  return Math.imul(hash ^ hash >>> 15, 0x9e3779b1) + (weight | 0) | 0;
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
