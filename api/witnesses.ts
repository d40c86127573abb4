import type { Budget } from "../core/budget.ts";
import type { Assignment } from "../core/search/search.ts";
import { Footprint } from "../model/query/footprint.ts";
import type { Demand } from "../model/query/given.ts";
import type { Spec } from "../model/spec/spec.ts";

/** Values kept in all, eight bytes each. */
const CAPACITY = 1 << 20;
const MOST = 4096;

/** Solutions that `options` has met, which vouch for their values in any later call whose demands they meet. */
export class Witnesses {
  /** Hints for its search, which are never trusted. */
  readonly easy: Map<number, number[]> = new Map();
  readonly #solutions: Assignment[] = [];
  #added = 0;

  /** When it is full, the oldest goes. */
  add(solution: Assignment): void {
    this.#solutions[this.#added % Math.min(MOST, Math.ceil(CAPACITY / solution.length))] = solution;
    this.#added++;
  }

  honouring(demands: readonly Demand[], { vocabulary }: Spec, budget: Budget): Assignment[] {
    const conditions = demands.flatMap(({ node }) => node ?? []);
    const footprint = new Footprint(vocabulary, conditions);
    return this.#solutions.filter((solution) => {
      if (!demands.every((demand) => demand.node || demand.codes.has(solution[demand.variable + 1]))) {
        return false;
      }
      budget.spend(2 * footprint.size);
      footprint.load(solution, 1);
      return conditions.every((node) => footprint.value(node));
    });
  }
}
