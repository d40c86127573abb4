import type { Steps, Stream } from "../core/budget.ts";
import { type Literal, not, where } from "../core/domains/literal.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import type { Engine } from "../core/engine.ts";
import type { Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import { auto } from "./auto.ts";
import { Task } from "./task.ts";

/** The best solution, found in a scope of its own, so the engine stays as it was: at a fixpoint on level 0. */
export function* optimum(
  engine: Engine,
  goals: readonly Goal[],
  restrict?: () => void,
): Steps<Assignment | null> {
  const task = new Task(engine, goals);
  engine.open();
  try {
    restrict?.();
    if (yield* engine.settle()) yield* auto(task);
  } finally {
    engine.close();
  }
  return task.best;
}

/** Optima, each of which adds a clause that those after it must keep. */
function* successive(
  engine: Engine,
  goals: readonly Goal[],
  clauseAfter: (found: Assignment) => Literal[],
): Stream<Assignment> {
  while (engine.propagate()) {
    const found = yield* optimum(engine, goals);
    if (found === null) return;
    yield found;
    goals[0]?.keep(engine.store, goals[0].costIn(found), Infinity, CHOSEN);
    engine.clause(clauseAfter(found));
  }
}

/**
 * One solution for each undominated vector of costs, best first. An optimum is undominated, and what it does
 * not dominate beats it on some goal after the first.
 */
export function pareto(engine: Engine, goals: readonly Goal[]): Stream<Assignment> {
  return successive(
    engine,
    goals,
    (found) => goals.slice(1).map((goal) => goal.atMost(engine.store, goal.costIn(found) - 1)),
  );
}

/** The best solution for each combination of the costs of `keys`, best first. */
export function distinct(
  engine: Engine,
  goals: readonly Goal[],
  keys: readonly Goal[],
): Stream<Assignment> {
  return successive(engine, goals, (found) => unlike(engine, keys, found));
}

/** The clause that some of `keys` costs more or less than in a solution. */
export function unlike({ store, budget }: Engine, keys: readonly Goal[], solution: Assignment): Literal[] {
  budget.spend(20 * keys.length);
  return keys.flatMap((key) => {
    const cost = key.costIn(solution);
    return store.width[key.variable] === 0
      ? [key.atMost(store, cost - 1), not(store, key.atMost(store, cost))]
      : where(store, key.variable, (value) => key.cost(value) !== cost);
  });
}
