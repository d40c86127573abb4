import type { Steps } from "../core/budget.ts";
import type { ClauseMark } from "../core/propagation/clauses.ts";
import { ShareGoal } from "../core/search/share_goal.ts";
import { tuning } from "../core/tuning.ts";
import type { Codes } from "../model/answers/judge.ts";
import type { Commission } from "../model/local/proposer.ts";
import { requireLeast } from "../model/lowering/symmetry.ts";
import type { Swap } from "../model/structure/shapes.ts";
import { relabelled, symmetriesOf } from "../model/structure/symmetry.ts";
import { LEADING, type Method } from "../solvers/scheduler.ts";
import type { Stage } from "../solvers/stage.ts";

/**
 * Once the search for one optimum drags on, leaves it only one of the solutions that differ by interchangeable items.
 * They have the same scores, so the best so far stays a true ceiling even if it is not that one.
 */
export class Symmetry {
  readonly #commission: Commission;
  #swaps: readonly Swap[] | null = null;
  /** The scope that has the rules. */
  #scope: ClauseMark | null = null;

  constructor(commission: Commission) {
    this.#commission = commission;
  }

  /** A method that takes one turn. */
  method(stage: Stage): Method {
    return {
      price: tuning.symmetryAfter * Math.max(1, stage.engine.size / 1000),
      // A dealer skips interchangeable takers by itself, and these rules would refuse most of its deals.
      promise: () => this.#scope === stage.engine.clauseMark || stage.goal instanceof ShareGoal ? 0 : LEADING,
      advance: () => this.#break(stage),
    };
  }

  *#break(stage: Stage): Steps<void> {
    const { spec, conditions, measures, budget } = this.#commission;
    if (!(yield* stage.settle())) return;
    this.#swaps ??= symmetriesOf(spec, conditions, measures, budget);
    this.#scope = stage.engine.clauseMark;
    for (const swap of this.#swaps) requireLeast(stage.engine, spec.variables, swap);
    yield* stage.settle();
  }

  /** A solution from outside the engine, as those rules would have it. */
  relabelled(codes: Codes): Codes {
    return this.#swaps?.length ? relabelled(codes, this.#swaps, this.#commission.budget) : codes;
  }
}
