import type { Steps, Stream } from "../core/budget.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import type { Engine } from "../core/engine.ts";
import type { Goal } from "../core/search/goal.ts";
import type { Assignment } from "../core/search/search.ts";
import { optimum } from "./successive.ts";

/** By a goal's number: a cost that it must end up exceeding. */
type Deferred = ReadonlyMap<number, number>;

/** A goal that comes next, at the best cost it can have there. Each holds one scope of the engine open. */
interface Placement {
  readonly goal: number;
  readonly cost: number;
  /** What was deferred just before it was placed. */
  readonly deferred: Deferred;
}

/** An undominated solution. */
interface Rival {
  readonly solution: Assignment;
  /** The goals on which another may beat it. */
  readonly weak: readonly Goal[];
}

/** Tries to refute a branch before it is explored anyway. */
const REFUTATIONS = 8;
/** Rivals remembered for those tries. */
const REMEMBERED = 64;

/**
 * The optima over all importance orders in which each goal comes after its `predecessors`, one for each
 * distinct vector of costs (after Junker, Preference-based search and multi-criteria optimization, 2004).
 *
 * Take a goal that may come next. In any optimum it either reaches the best cost it can have now, and then
 * it may as well come next, or it ends up worse, and then it comes only after others have made it worse.
 * Those two cases share no costs, so orders are never enumerated and no optimum is found twice.
 */
export function* alternatives(
  engine: Engine,
  goals: readonly Goal[],
  predecessors: readonly (readonly number[])[],
): Stream<Assignment> {
  const tree = new OrderWalk(engine, goals, predecessors);
  try {
    for (let deferred: Deferred | null = new Map(); deferred !== null; deferred = yield* tree.nextBranch()) {
      const found = yield* tree.descend(deferred);
      if (found) yield found;
    }
  } finally {
    tree.abandon();
  }
}

/** The two cases for each goal, depth first. A goal that is in nobody's way costs no search in either. */
class OrderWalk {
  readonly #engine: Engine;
  readonly #goals: readonly Goal[];
  readonly #predecessors: readonly (readonly number[])[];
  /** By goal: the least it can cost. */
  readonly #ideal: readonly number[];
  readonly #path: Placement[] = [];
  /** By goal: 1 if it is on the path. */
  readonly #placed: Uint8Array;
  readonly #rivals: Rival[] = [];

  constructor(engine: Engine, goals: readonly Goal[], predecessors: readonly (readonly number[])[]) {
    this.#engine = engine;
    this.#goals = goals;
    this.#predecessors = predecessors;
    this.#ideal = goals.map((goal) => goal.best(engine.store));
    this.#placed = new Uint8Array(goals.length);
  }

  /** Places every goal, the first that may come next each time. Null if some can never come next. */
  *descend(deferred: Deferred): Steps<Assignment | null> {
    const engine = this.#engine;
    const goals = this.#goals;
    const first = yield* optimum(engine, goals);
    if (first === null) return null;
    /** The optimum on the path, of the other goals in their own order. */
    let witness = first;
    /** For the deferred goals that have been tried: a solution on the path, with the best cost they can have. */
    const bests = new Map<number, Assignment>();
    /** The goals passed over so far. They are tried again after each placement. */
    const waiting: number[] = [];
    const place = function* (this: OrderWalk, i: number): Steps<boolean> {
      const goal = goals[i];
      engine.budget.spend(20);
      if (this.#predecessors[i]?.some((earlier) => !this.#placed[earlier])) return false;
      const isBest = (waiting[0] ?? i) === i || goal.costIn(witness) === goal.best(engine.store);
      const best = isBest ? witness : bests.get(i) ?? (yield* optimum(engine, [goal, ...goals]))!;
      const cost = goal.costIn(best);
      if (cost <= (deferred.get(i) ?? -Infinity)) {
        bests.set(i, best);
        return false;
      }
      witness = best;
      for (const [other, solution] of bests) if (goal.costIn(solution) !== cost) bests.delete(other);
      this.#place({ goal: i, cost, deferred });
      return true;
    }.bind(this);
    for (let i = 0; i < goals.length; i++) {
      if (this.#placed[i]) continue;
      if (!(yield* place(i))) {
        waiting.push(i);
        continue;
      }
      for (let at = 0; at < waiting.length;) {
        if (yield* place(waiting[at])) {
          waiting.splice(at, 1);
          at = 0;
        } else at++;
      }
    }
    if (waiting.length > 0) return null;
    this.#remember(witness);
    return witness;
  }

  /** Goes back to the last goal that is worth deferring instead, and tells what is then deferred. */
  *nextBranch(): Steps<Deferred | null> {
    const { store, budget } = this.#engine;
    while (this.#path.length > 0) {
      const { goal, cost, deferred } = this.#unplace();
      budget.spend(20 + deferred.size);
      if (this.#goals[goal].worst(store) <= cost) continue;
      const branch = new Map(deferred).set(goal, cost);
      if (yield* this.#isPromising(branch)) return branch;
    }
    return null;
  }

  abandon(): void {
    while (this.#path.length > 0) this.#unplace();
  }

  #place(placement: Placement): void {
    const { goal, cost } = placement;
    this.#engine.open();
    this.#path.push(placement);
    this.#placed[goal] = 1;
    this.#goals[goal].keep(this.#engine.store, cost, cost, CHOSEN);
    this.#engine.propagate();
  }

  #unplace(): Placement {
    const placement = this.#path.pop()!;
    this.#placed[placement.goal] = 0;
    this.#engine.close();
    return placement;
  }

  #remember(solution: Assignment): void {
    const weak = this.#goals.filter((goal, i) => goal.costIn(solution) > this.#ideal[i]);
    this.#rivals.push({ solution, weak });
    if (this.#rivals.length > REMEMBERED) this.#rivals.shift();
  }

  /** False only if each solution in the branch is dominated by one outside it; no order's optimum is dominated. */
  *#isPromising(deferred: Deferred): Steps<boolean> {
    const engine = this.#engine;
    const { store } = engine;
    const goals = this.#goals;
    const isOutside = (solution: Assignment): boolean =>
      [...deferred].some(([i, cost]) => goals[i].costIn(solution) <= cost);
    for (let round = 0; round < REFUTATIONS; round++) {
      const inside = yield* optimum(engine, [], () => {
        for (const [i, cost] of deferred) if (!store.failed) goals[i].keep(store, cost + 1, Infinity, CHOSEN);
        for (const { solution, weak } of this.#rivals) {
          if (store.failed || !isOutside(solution)) continue;
          engine.budget.spend(20 * weak.length);
          engine.clause(weak.map((goal) => goal.atMost(store, goal.costIn(solution) - 1)));
        }
      });
      if (inside === null) return false;
      const improved = yield* optimum(engine, goals, () => {
        for (const goal of goals) goal.keep(store, -Infinity, goal.costIn(inside), CHOSEN);
      });
      if (!isOutside(improved!)) break;
      this.#remember(improved!);
    }
    return true;
  }
}
