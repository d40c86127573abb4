import type { Steps, Stream } from "../core/budget.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import type { Engine } from "../core/engine.ts";
import type { Goal } from "../core/search/goal.ts";
import { QuotientGoal } from "../core/search/quotient_goal.ts";
import { type Assignment, type Found, Search } from "../core/search/search.ts";
import { tuning } from "../core/tuning.ts";
import { auto } from "./auto.ts";
import { optimum, unlike } from "./successive.ts";
import { Task } from "./task.ts";
import { termCount } from "./totals.ts";

/** The optimum of the goals from `from` on, under the current levels; undefined if it gave up. */
type Solver = (from: number) => Steps<Found>;

/** The conflicts that a step may take among totals, as a multiple of those before a first restart. */
const PATIENCE = 4;
/** The work that counts as one of those conflicts. */
const CONFLICT_WORK = 5000;
/** The most values to remember of the solutions listed. */
const REMEMBERED = 1 << 22;

/**
 * One solution for each distinct vector of costs of `goals` and `tieBreakers`, in the order of `goals`.
 *
 * Stepping from one solution to the next is quick and takes no memory. But a step holds totals at their costs, and
 * that can be far harder than optimising them. Where it is, clauses rule out the solutions listed, and the next is
 * a fresh optimum; only then may ties leave the order of `tieBreakers`.
 */
export function* ranked(
  engine: Engine,
  goals: readonly Goal[],
  tieBreakers: readonly Goal[],
): Stream<Assignment> {
  const { store, budget } = engine;
  const all = [...goals, ...tieBreakers];
  const search = new Search(engine);
  const thorough: Solver = function* (from) {
    const task = new Task(engine, all);
    task.proven = from;
    yield* auto(task, search);
    return task.best;
  };
  const firstTotal = goals.findIndex((goal) => termCount(engine, goal) > 0);
  if (firstTotal < 0) return void (yield* steps(engine, all, thorough));

  const [leading] = goals;
  const lastQuotient = goals.findLastIndex((goal) => goal instanceof QuotientGoal);
  /** The optimum, if it keeps a solution's costs up to the first total. That saves proving those again. */
  const near = (last: Assignment): Steps<Assignment | null> =>
    optimum(engine, goals, () => {
      for (let i = 0; i <= firstTotal && !store.failed; i++) {
        const cost = goals[i].costIn(last);
        goals[i].keep(store, cost, i < firstTotal ? cost : Infinity, CHOSEN);
      }
    });
  let last: Assignment | undefined;
  let patience = PATIENCE * tuning.firstRestart;
  while (engine.propagate()) {
    const first = (last && firstTotal > 0 ? yield* near(last) : null) ?? (yield* optimum(engine, goals));
    if (first === null) return;
    /** Those listed in this round whose leading cost is the latest. */
    let listed: Assignment[] = [];
    const mayRemember = (): boolean => listed.length * first.length < REMEMBERED;
    const hasty: Solver = function* (from) {
      if (!mayRemember()) return yield* thorough(from);
      if (listed.length === 0 && tieBreakers.length === 0) return first;
      for (const goal of listed.length === 0 ? goals : []) {
        goal.keep(store, goal.costIn(first), goal.costIn(first), CHOSEN);
      }
      // Between two ranks of a quotient, bounds may creep for long without any conflict.
      const until = listed.length > 0 && from <= lastQuotient
        ? budget.work + CONFLICT_WORK * patience
        : Infinity;
      return yield* search.inOrder(all, from, { conflicts: patience, until });
    };
    const solutions = steps(engine, all, hasty);
    let step = solutions.next();
    for (; !step.done; step = solutions.next()) {
      if (!step.value) {
        yield;
        continue;
      }
      if (listed.length > 0 && leading.costIn(listed[0]) < leading.costIn(step.value)) listed = [];
      if (mayRemember()) listed.push(step.value);
      yield step.value;
    }
    if (step.value) return;
    if (listed.length === 0) {
      listed.push(first);
      yield first;
    }
    last = listed.at(-1);
    // Steps that lead nowhere get less time in the next round.
    patience = listed.length > 1 ? PATIENCE * tuning.firstRestart : Math.ceil(patience / 4);
    engine.backtrack(0);
    leading.keep(store, leading.costIn(listed[0]), Infinity, CHOSEN);
    for (const solution of listed) {
      engine.clause(unlike(engine, tieBreakers.length > 0 ? tieBreakers : goals, solution));
    }
  }
}

/**
 * One solution for each distinct vector of costs, best first. It returns false if the solver gave up.
 *
 * The successor of a solution agrees with it on as many leading goals as possible and is worse on the next.
 * Each goal that has a worse value left holds one engine level, and nothing else is remembered.
 */
function* steps(engine: Engine, goals: readonly Goal[], solver: Solver): Stream<Assignment, boolean> {
  const { store } = engine;
  const best = function* (from: number, worseThan?: Assignment): ReturnType<Solver> {
    store.push();
    if (worseThan) goals[from].keep(store, goals[from].costIn(worseThan) + 1, Infinity, CHOSEN);
    const found = (yield* engine.settle()) ? yield* solver(from) : null;
    engine.backtrack(store.level - 1);
    return found;
  };
  const open: number[] = [];
  let from = 0;
  let last = yield* best(0);
  while (last) {
    yield last;
    for (let i = from; i < goals.length; i++) {
      if (store.size[goals[i].variable] === 1) continue;
      const cost = goals[i].costIn(last);
      if (goals[i].worst(store) > cost) {
        open.push(i);
        store.push();
      }
      goals[i].keep(store, cost, cost, CHOSEN);
      engine.propagate();
    }
    let next: Found = null;
    while (next === null && open.length > 0) {
      engine.backtrack(store.level - 1);
      from = open.pop()!;
      next = yield* best(from, last);
    }
    last = next;
  }
  return last === null;
}
