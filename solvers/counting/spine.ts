import type { Literal } from "../../core/domains/literal.ts";
import type { Store } from "../../core/domains/store.ts";
import type { Engine } from "../../core/engine.ts";
import { Linear, type Weights } from "../../core/propagation/propagators/linear.ts";
import type { Component, SumOrClause } from "./components.ts";
import type { Window } from "./partial_sums.ts";
import { countTuning } from "./tuning.ts";

/** Each constraint of a spine multiplies the states of its partial sums. */
const MOST_CONSTRAINTS = 4;

/** A variable's part in the sum at some position of a spine. A clause is the sum of its true literals. */
interface Term {
  readonly sum: number;
  readonly weights: Weights | Literal;
}

/**
 * A component's longest sum, with the sums and clauses over much the same variables. Without them the component
 * may fall into small blocks, as a group of features does into its children's subtrees.
 */
export class Spine {
  readonly constraints: SumOrClause[];
  /** By constraint. */
  readonly windows: Window[] = [];
  readonly #store: Store;
  /** By open variable. */
  readonly #terms = new Map<number, Term[]>();
  readonly #absorbed = new Set<number>();

  constructor({ store, budget }: Engine, longest: Linear, others: readonly SumOrClause[]) {
    this.#store = store;
    this.constraints = [];
    budget.spend(100 * longest.scope.length);
    this.#add(longest);
    const main = new Set(this.#terms.keys());
    for (const other of others) {
      if (other === longest || this.constraints.length === MOST_CONSTRAINTS) continue;
      const scope = other instanceof Linear ? other.scope : other.map(({ variable }) => variable);
      budget.spend(100 * scope.length);
      const shared = scope.filter((variable) => main.has(variable)).length;
      if (shared >= Math.max(countTuning.fewTerms, main.size / 4)) this.#add(other);
    }
  }

  #add(constraint: SumOrClause): void {
    const store = this.#store;
    const sum = this.constraints.length;
    let fixed = 0;
    const addTerm = (variable: number, weights: Term["weights"]): void => {
      if (store.size[variable] === 1) fixed += weightOf(weights, store.min(variable));
      else if (this.#terms.has(variable)) this.#terms.get(variable)!.push({ sum, weights });
      else this.#terms.set(variable, [{ sum, weights }]);
    };
    const isSum = constraint instanceof Linear;
    if (isSum) constraint.scope.forEach((variable, term) => addTerm(variable, constraint.weights[term]));
    else for (const literal of constraint) addTerm(literal.variable, literal);
    const { low, high } = isSum ? constraint : { low: 1, high: Infinity };
    this.constraints.push(constraint);
    this.windows.push({ low, high, least: fixed, most: fixed });
  }

  /** The variables of a block that are in the spine. */
  termsOf({ from, to }: Component, order: Int32Array): number[] {
    const terms: number[] = [];
    for (let at = from; at < to; at++) if (this.#terms.has(order[at])) terms.push(order[at]);
    return terms;
  }

  /**
   * For a variable that nothing else restricts: if its steps in one of the sums are as long as that sum's window is
   * wide, widens the window by its range, and tells that it needs no block. Each value of the sum then has one value
   * of the variable. So it is with a total, and with a remainder and then its quotient.
   */
  absorb(variable: number): boolean {
    const terms = this.#terms.get(variable);
    if (terms?.length !== 1) return false;
    const [{ sum, weights }] = terms;
    const { low, high, least, most } = this.windows[sum];
    if (typeof weights !== "number" || low !== high || Math.abs(weights) !== most - least + 1) return false;
    const ends = [weights * this.#store.min(variable), weights * this.#store.max(variable)];
    this.#absorbed.add(variable);
    this.windows[sum] = { low, high, least: least + Math.min(...ends), most: most + Math.max(...ends) };
    return true;
  }

  /** Whether a variable is the total of one of its sums. */
  defines(variable: number): boolean {
    return this.constraints.some((constraint) =>
      constraint instanceof Linear && constraint.defines === variable
    );
  }

  isAbsorbed(variable: number): boolean {
    return this.#absorbed.has(variable);
  }

  /** By constraint: what some variables add to it with some values. */
  adds(variables: readonly number[], valueOf: (variable: number) => number): number[] {
    const adds = this.windows.map(() => 0);
    for (const variable of variables) {
      for (const { sum, weights } of this.#terms.get(variable)!) {
        adds[sum] += weightOf(weights, valueOf(variable));
      }
    }
    return adds;
  }
}

function weightOf(weights: Term["weights"], value: number): number {
  if (typeof weights === "number") return weights * value;
  if (!("variable" in weights)) return weights[value];
  if (weights.mask) return weights.mask[value >> 5] >>> value & 1;
  return weights.sign * value <= weights.limit ? 1 : 0;
}
