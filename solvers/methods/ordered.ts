import type { Steps } from "../../core/budget.ts";
import { LEADING, type Method, TRAILING } from "../scheduler.ts";
import type { Stage } from "../stage.ts";

/** Search with learning in the goals' order, whose first solution ends a run of orders: hard at the top is often easy below. */
export function ordered(stage: Stage): Method[] {
  if (stage.isTotal || stage.goals.length === 0) return [];
  const { search, task } = stage;
  return [{
    promise(age: number): number {
      return search.isJumping ? LEADING * (task.best ? 1 : 1 - age / 2) : TRAILING;
    },
    *advance(until: number): Steps<void> {
      if (!(yield* stage.confine())) return;
      const optimum = yield* search.inOrder(stage.goals, task.proven, { until });
      if (optimum) stage.conclude(optimum);
      if (optimum === null) stage.raise(Infinity);
    },
  }];
}
