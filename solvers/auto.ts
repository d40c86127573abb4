import type { Steps } from "../core/budget.ts";
import { densePart } from "../core/search/dense_part.ts";
import { QuotientGoal } from "../core/search/quotient_goal.ts";
import { Search } from "../core/search/search.ts";
import { tuning } from "../core/tuning.ts";
import { mend } from "./mend.ts";
import { METHODS, type Roster } from "./methods/mod.ts";
import { proveQuotient } from "./quotient.ts";
import { Scheduler } from "./scheduler.ts";
import { Stage } from "./stage.ts";
import type { Task } from "./task.ts";
import { termCount } from "./totals.ts";

/**
 * The default solver, for the goals from `task.proven` on. A *total* is a goal that sums depend on or define;
 * it needs bounds that no single constraint gives. Any other goal is an *order* on one variable's values.
 *
 * One descent in the goals' order finishes most real models. Where it stalls, the methods take turns.
 */
export function* auto(task: Task, search = new Search(task.engine), roster: Roster = METHODS): Steps<void> {
  const { engine, goals } = task;
  if (task.best === null && task.hints.length > 0) yield* mend(task);
  let longest = 0;
  for (let i = task.proven; i < goals.length; i++) longest = Math.max(longest, termCount(engine, goals[i]));
  if (longest <= tuning.shortTotal) {
    const isDense = 2 * densePart(engine).length >= engine.store.variables;
    const conflicts = isDense ? 2 : tuning.patience + goals.length / 50;
    const optimum = yield* search.inOrder(goals, task.proven, { conflicts });
    if (optimum) task.offer(optimum);
    if (optimum !== undefined) return;
  }
  yield* engine.scoped(() => inStages(task, roster));
}

/** Proves each total, and each run of orders between them. */
function* inStages(task: Task, roster: Roster): Steps<void> {
  const { engine, goals } = task;
  do {
    const goal = goals[task.proven];
    let end = task.proven;
    while (end < goals.length && termCount(engine, goals[end]) === 0) end++;
    const isTotal = end === task.proven && end < goals.length;
    if (isTotal) end++;
    if (goal instanceof QuotientGoal) {
      yield* proveQuotient(task, goal, (round) => auto(round, undefined, roster));
    } else yield* prove(new Stage(task, end, isTotal), roster);
    if (task.best === null || end === goals.length) return;
    while (task.proven < end) yield* task.commit();
  } while (task.proven < goals.length);
}

function* prove(stage: Stage, roster: Roster): Steps<void> {
  if (!(yield* stage.settle())) return;
  const { engine } = stage;
  const methods = Object.entries(roster).flatMap(([name, make]) =>
    tuning.without.includes(name) ? [] : make(stage)
  );
  yield* new Scheduler(engine.budget, engine.size, methods).run(stage);
  if (stage.task.best === null || stage.goals.length === stage.task.goals.length) return;
  for (const method of methods) yield* method.bequeath?.() ?? [];
}
