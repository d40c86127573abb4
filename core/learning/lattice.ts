import type { Engine } from "../engine.ts";
import type { Propagator } from "../propagation/propagator.ts";
import { Linear } from "../propagation/propagators/linear.ts";
import { Product } from "../propagation/propagators/product.ts";
import { commonDivisor } from "./inequality.ts";

/** The most variables and equations that one lattice takes in. */
const MOST_VARIABLES = 32;
const MOST_EQUATIONS = 32;
/** Units of work for one step on one vector. */
const STEP_COST = 200;

/** Terms that add up to `sum`: an interval's coefficient, or what each value of a bitset adds. */
interface Equation {
  readonly terms: readonly (readonly [variable: number, weights: number | readonly number[]])[];
  readonly sum: number;
  /** The variable whose value is a coefficient. */
  readonly factor?: number;
}

/**
 * All integer solutions, bounds aside, of the equations around one variable: an origin plus any whole multiples
 * of some steps. It sees what inequalities cannot, such as parities and the Chinese remainder theorem.
 */
export class Lattice {
  /** Whether the equations have no integer solution. */
  isEmpty = false;
  /** The fixed variables on which it depends. */
  readonly given = new Set<number>();
  readonly #engine: Engine;
  /** The variables, in the order of each vector's entries. A missing entry is zero. */
  readonly #variables: number[] = [];
  readonly #origin: bigint[] = [];
  #steps: bigint[][] = [];

  constructor(engine: Engine, centre: number) {
    this.#engine = engine;
    this.#place(centre);
    const met = new Set<Propagator>();
    // The list grows as it is read.
    for (const variable of this.#variables) {
      for (const propagator of engine.subscribers[variable]?.slice(0, MOST_EQUATIONS) ?? []) {
        if (this.isEmpty || met.size === MOST_EQUATIONS) return;
        const equation = met.has(propagator) ? null : this.#equationOf(propagator);
        if (equation === null) continue;
        met.add(propagator);
        this.#require(equation);
      }
    }
  }

  /** The least integer from `low` on that `sign` times its centre can be; infinite if there is none. */
  next(sign: number, low: number): number {
    const stride = commonDivisor(this.#steps.map((step) => step[0] ?? 0n));
    const gap = BigInt(sign) * this.#origin[0] - BigInt(low);
    if (this.isEmpty || (stride === 0n && gap < 0n)) return Infinity;
    return Number(BigInt(low) + (stride === 0n ? gap : (gap % stride + stride) % stride));
  }

  /** The value of a fixed variable other than the centre, else null. */
  #constant(variable: number): number | null {
    const { store } = this.#engine;
    return variable !== this.#variables[0] && store.size[variable] === 1 ? store.min(variable) : null;
  }

  #equationOf(propagator: Propagator): Equation | null {
    if (propagator instanceof Linear) {
      const { scope, weights, low, high } = propagator;
      if (low !== high || scope.length > MOST_VARIABLES) return null;
      return { terms: scope.map((variable, i) => [variable, weights[i]]), sum: low };
    }
    if (!(propagator instanceof Product)) return null;
    const { x, y, z } = propagator;
    const [factor, free] = this.#constant(x) === null ? [y, x] : [x, y];
    const value = this.#constant(factor);
    return value === null ? null : { terms: [[free, value], [z, -1]], sum: 0, factor };
  }

  /** A variable's place in the vectors. A new one is free: it brings a step of its own. */
  #place(variable: number): number {
    const known = this.#variables.indexOf(variable);
    if (known >= 0) return known;
    this.#steps.push([...this.#origin.map(() => 0n), 1n]);
    this.#origin.push(0n);
    this.#variables.push(variable);
    return this.#variables.length - 1;
  }

  /** Keeps the solutions of one more equation, unless it has an open bitset or too many new variables. */
  #require({ terms, sum, factor }: Equation): void {
    const open = terms.filter(([variable]) => this.#constant(variable) === null);
    const added = open.filter(([variable]) => !this.#variables.includes(variable)).length;
    if (this.#variables.length + added > MOST_VARIABLES) return;
    if (open.some(([, weights]) => typeof weights !== "number")) return;
    if (factor !== undefined) this.given.add(factor);
    let rest = BigInt(sum);
    for (const [variable, weights] of terms) {
      const value = this.#constant(variable);
      if (value === null) continue;
      this.given.add(variable);
      rest -= typeof weights === "number" ? BigInt(weights) * BigInt(value) : BigInt(weights[value]);
    }
    const row = open.map(([variable, weight]) => ({
      place: this.#place(variable),
      weight: BigInt(weight as number),
    }));
    const effect = (vector: readonly bigint[]): bigint =>
      row.reduce((total, { place, weight }) => total + weight * (vector[place] ?? 0n), 0n);
    // Euclid's algorithm on whole steps, until one alone changes the sum. That one is then spent on meeting it.
    let moving: bigint[] = [];
    const still: bigint[][] = [];
    for (let step of this.#steps) {
      while (effect(step) !== 0n) {
        this.#engine.budget.spend(STEP_COST);
        this.#add(moving, step, -(effect(moving) / effect(step)));
        [moving, step] = [step, moving];
      }
      if (step.length > 0) still.push(step);
    }
    this.#steps = still;
    const stride = effect(moving);
    const gap = rest - effect(this.#origin);
    this.isEmpty = stride === 0n ? gap !== 0n : gap % stride !== 0n;
    if (stride !== 0n) this.#add(this.#origin, moving, gap / stride);
  }

  #add(vector: bigint[], step: readonly bigint[], times: bigint): void {
    for (let i = 0; times !== 0n && i < step.length; i++) vector[i] = (vector[i] ?? 0n) + times * step[i];
  }
}
