import type { Steps, Stream } from "../core/budget.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import type { Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import type { Judge } from "../model/answers/judge.ts";
import type { Network } from "../model/lowering/network.ts";
import type { Question } from "../model/query/query.ts";
import { inTheRunning } from "../model/query/scores.ts";
import { optimum } from "../solvers/successive.ts";
import { codesOf } from "./compiled.ts";

/**
 * `alternatives` where some criteria have `within`. A threshold depends on all that comes before it, so no
 * criterion can be moved forward, and the orders are tried: but each state once, and only while criteria conflict.
 */
export function tolerantAlternatives(root: Network, judge: Judge, question: Question): Stream<Assignment> {
  const { measures, predecessors } = question;
  const { engine, engine: { store } } = root;
  const goals = root.goals(measures);
  const visited = new Set<string>();
  const listed = new Set<string>();

  /** `placed` has the best cost that each criterion had at its turn; `tied` are those with `within`, in order. */
  function* optima(layer: Network, placed: Map<number, number>, tied: Goal[]): Stream<Assignment> {
    const open = [...goals.keys()].filter((i) => !placed.has(i));
    const deciding = [...open.map((i) => goals[i]), ...tied];
    const first = yield* optimum(engine, deciding);
    if (first === null) return;
    const bestOn = function* (goal: Goal): Steps<Assignment> {
      return goal.costIn(first) === goal.best(store) ? first : (yield* optimum(engine, [goal]))!;
    };
    let isIdeal = true;
    for (const goal of open.length > 0 ? deciding : []) {
      isIdeal &&= goal.costIn(yield* bestOn(goal)) === goal.costIn(first);
    }
    if (isIdeal) return void (yield first);
    for (const i of open) {
      if (predecessors[i]?.some((earlier) => !placed.has(earlier))) continue;
      const measure = measures[i];
      const best = yield* bestOn(goals[i]);
      const cost = goals[i].costIn(best);
      const next = new Map(placed).set(i, cost);
      const order = [...next.keys()].filter((other) => measures[other].within);
      engine.budget.spend(20 * goals.length);
      if (!isNew(visited, `${goals.map((_, other) => next.get(other))} ${order}`)) continue;
      const inner = layer.open();
      try {
        if (measure.within) inner.require(inTheRunning(measure, judge.scores([measure], codesOf(best))[0]));
        else goals[i].keep(store, cost, cost, CHOSEN);
        engine.propagate();
        yield* optima(inner, next, order.map((other) => goals[other]));
      } finally {
        engine.close();
      }
    }
  }

  return function* () {
    for (const found of optima(root, new Map(), [])) {
      if (!found || isNew(listed, goals.map((goal) => goal.costIn(found)).join())) yield found;
    }
  }();
}

function isNew(seen: Set<string>, key: string): boolean {
  return seen.size < seen.add(key).size;
}
