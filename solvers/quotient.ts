import type { Steps } from "../core/budget.ts";
import { holds, TRUE } from "../core/domains/literal.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import type { Engine } from "../core/engine.ts";
import { Linear, type Weights } from "../core/propagation/propagators/linear.ts";
import { Goal } from "../core/search/goal.ts";
import type { QuotientGoal } from "../core/search/quotient_goal.ts";
import type { Assignment } from "../core/search/search.ts";
import { Task } from "./task.ts";
import { type Cost, costOf } from "./totals.ts";

type Solver = (task: Task) => Steps<void>;

/**
 * Makes `task.best` optimal on the next goal, a quotient, unless there is no solution. The engine is on level 0,
 * and the caller commits.
 *
 * A quotient beats t / b exactly where `b * top - t * bottom` is negative. That is a total, which `solve` can bound
 * as it does any other, and minimising it again from each result takes few rounds (Dinkelbach 1967).
 */
export function* proveQuotient(task: Task, goal: QuotientGoal, solve: Solver): Steps<void> {
  const { engine, engine: { store } } = task;
  /** Offers the best solutions for the goals that `prepare` makes, in a scope of their own. */
  function* round(prepare: () => Goal[]): Steps<void> {
    engine.open();
    try {
      const inner = new Task(engine, prepare(), (found) => task.offer(found));
      if (yield* engine.settle()) yield* solve(inner);
    } finally {
      engine.close();
    }
  }
  const isDefined = (solution: Assignment | null): boolean =>
    solution !== null && holds(goal.defined, solution);
  const beating = (solution: Assignment | null): Goal[] => {
    engine.clause([goal.defined]);
    if (!isDefined(solution)) return [];
    const excess = postExcess(engine, goal, solution!);
    if (!store.failed) store.narrow(excess, -Infinity, -1, CHOSEN);
    return [new Goal(excess)];
  };
  let before: Assignment | null;
  do {
    before = task.best;
    yield* round(() => beating(task.best));
  } while (task.best !== before);
  if (task.best === null && goal.defined !== TRUE) yield* round(() => []);
  // Later goals keep this quotient, and their bounds should know it.
  if (!isDefined(task.best)) return;
  const excess = postExcess(engine, goal, task.best!);
  store.narrow(excess, 0, 0, CHOSEN);
}

/** A constant, plus a term for each of some variables. No partial sum is larger than `reach`. */
interface Excess {
  readonly terms: Map<number, Weights>;
  constant: number;
  reach: number;
}

/** A new total, `b * top - t * bottom`, for the quotient t / b that a solution has. */
function postExcess(engine: Engine, { top, bottom }: QuotientGoal, solution: Assignment): number {
  const sides = [[top, solution[bottom]], [bottom, -solution[top]]];
  // Top and bottom tend to rise together, so their own bounds say little. Those of their merged terms say all.
  const unfolded = excessOf(engine, sides, (side) => costOf(engine, new Goal(side)));
  const { terms, constant, reach } = 4 * unfolded.reach <= Number.MAX_SAFE_INTEGER
    ? unfolded
    : excessOf(engine, sides, () => null);
  const excess = engine.store.addInterval(-reach, reach);
  const total = new Linear(engine.store, terms.set(excess, -1), -constant, -constant);
  total.defines = excess;
  engine.post(total);
  return excess;
}

/** Adds up multiples of some intervals, each by the terms that `unfold` gives it, or else as it is. */
function excessOf({ store }: Engine, sides: number[][], unfold: (side: number) => Cost | null): Excess {
  const excess: Excess = { terms: new Map(), constant: 0, reach: 0 };
  for (const [side, times] of sides) {
    const { constant, terms } = unfold(side) ??
      { constant: 0, terms: [{ variable: side, weights: 1, factor: 1 }] };
    excess.constant += times * constant;
    excess.reach += Math.abs(times * constant);
    for (const { variable, weights, factor } of terms) {
      const scale = times * factor;
      const known = excess.terms.get(variable);
      const isInterval = typeof weights === "number";
      const ends = isInterval
        ? [weights, weights * store.min(variable), weights * store.max(variable)]
        : weights;
      excess.reach += Math.abs(scale) * ends.reduce((most, end) => Math.max(most, Math.abs(end)), 0);
      const merged = isInterval
        ? (known as number ?? 0) + scale * weights
        : weights.map((weight, value) => ((known as number[])?.[value] ?? 0) + scale * weight);
      if (merged === 0) excess.terms.delete(variable);
      else excess.terms.set(variable, merged);
    }
  }
  return excess;
}
