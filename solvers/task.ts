import type { Steps } from "../core/budget.ts";
import type { Engine } from "../core/engine.ts";
import { compareCosts, type Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import { CHOSEN } from "../core/domains/trail.ts";

/** One optimisation: the goals, and what is known so far. It stays true if the solver is stopped at any point. */
export class Task {
  readonly engine: Engine;
  readonly goals: readonly Goal[];
  best: Assignment | null = null;
  /** `best` is optimal on this many leading goals. */
  proven = 0;
  /** No solution that keeps the proved costs costs less than this on the next goal. */
  bound = -Infinity;
  /** By variable from 1: a value to try first, or NaN. */
  hints: ArrayLike<number> = [];
  solutions = 0;
  /** The node at which `best` was found. */
  bestNode = 0;
  readonly #onImprove: ((solution: Assignment) => void) | undefined;

  constructor(engine: Engine, goals: readonly Goal[], onImprove?: (solution: Assignment) => void) {
    this.#onImprove = onImprove;
    this.engine = engine;
    this.goals = goals;
  }

  /** Counts a solution, and keeps it if it is the best so far. */
  offer(solution: Assignment): void {
    this.solutions++;
    if (this.best !== null && compareCosts(this.goals, solution, this.best) >= 0) return;
    this.best = solution;
    this.bestNode = this.engine.budget.nodes;
    this.#onImprove?.(solution);
  }

  /** Notes that `best` is optimal on the next goal, and holds that goal at its rank: all of it, not one value. */
  *commit(): Steps<void> {
    const goal = this.goals[this.proven];
    this.proven++;
    const cost = goal.costIn(this.best!);
    this.bound = -Infinity;
    goal.keep(this.engine.store, cost, cost, CHOSEN);
    yield* this.engine.settle();
  }
}
