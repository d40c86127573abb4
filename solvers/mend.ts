import type { Steps } from "../core/budget.ts";
import { Goal } from "../core/search/goal.ts";
import { Search } from "../core/search/search.ts";
import { tuning } from "../core/tuning.ts";
import type { Task } from "./task.ts";

const ROUNDS = 4;

/**
 * Offers solutions near hints that are none themselves. Each variable in turn keeps its hint if it can, so nothing
 * that is changed could be put back alone. A search that only prefers the hints strays further with each conflict.
 */
export function* mend(task: Task): Steps<void> {
  const { engine, engine: { store }, hints } = task;
  const search = new Search(engine);
  let goals: Goal[] = [];
  for (let variable = 1; variable <= hints.length; variable++) {
    const hint = hints[variable - 1];
    if (Number.isNaN(hint)) continue;
    search.suggest(variable, hint);
    const ranks = Array.from({ length: store.width[variable] }, (_, value) => +(value !== hint));
    if (ranks.length > 0) goals.push(new Goal(variable, ranks));
  }
  // The first variables are kept at any cost to the rest, so each round starts somewhere else.
  for (let round = 0; round < ROUNDS; round++) {
    const found = yield* search.inOrder(goals, 0, { conflicts: 10 * tuning.patience });
    if (!found) return;
    task.offer(found);
    const cut = Math.floor(goals.length / ROUNDS);
    goals = goals.slice(cut).concat(goals.slice(0, cut));
  }
}
