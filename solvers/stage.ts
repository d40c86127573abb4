import type { Steps } from "../core/budget.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import type { Engine } from "../core/engine.ts";
import type { Snapshot } from "../core/relaxation/snapshot.ts";
import { Goal } from "../core/search/goal.ts";
import { type Assignment, type Found, Search } from "../core/search/search.ts";
import type { Job } from "./scheduler.ts";
import type { Task } from "./task.ts";
import { onInterval } from "./totals.ts";

/** The goal of a task that has none: every solution costs 0. */
const ANY_SOLUTION = new Goal(0);
/** The part of the gap that a better score on a later goal counts as. */
const LATER_GAIN = 0.001;

/** What the linear relaxation has shown on level 0. */
export interface Root {
  /** The least cost, as far as floating point can tell. */
  floor: number;
  solution: Snapshot | null;
  /** Whether, for all its cuts, it leaves more than half of the first gap; and whether it leaves, or is likely to leave, under a tenth. */
  isWeak: boolean;
  isStrong: boolean;
}

/**
 * What the methods share while they prove one total, or a run of orders, goal by goal. Each begins and ends its turn
 * on level 0. That level keeps every solution that is as good as the best, so what is found there holds for later goals.
 */
export class Stage implements Job {
  readonly task: Task;
  readonly engine: Engine;
  readonly search: Search;
  readonly isTotal: boolean;
  /** The task's goals up to the stage's last. */
  readonly goals: readonly Goal[];
  /** The goal being proved. A total is on an interval. */
  goal: Goal;
  /** No solution costs less. */
  floor = -Infinity;
  readonly root: Root = { floor: -Infinity, solution: null, isWeak: false, isStrong: false };
  /** Whether the best solution is optimal on all of `goals`. */
  #isOptimal = false;
  /** How things stood at the last `takeGain`. */
  #before: { proven: number; floor: number; ceiling: number; best: Assignment | null };

  constructor(task: Task, end: number, isTotal: boolean) {
    this.task = task;
    this.engine = task.engine;
    this.isTotal = isTotal;
    this.goals = task.goals.slice(0, end);
    this.goal = isTotal ? onInterval(task.engine, this.#own) : this.#own;
    this.search = new Search(task.engine);
    this.raise(this.goal.best(task.engine.store));
    this.#before = this.#standing;
  }

  get #own(): Goal {
    return this.goals[this.task.proven] ?? ANY_SOLUTION;
  }

  get #standing() {
    return { proven: this.task.proven, floor: this.floor, ceiling: this.ceiling, best: this.task.best };
  }

  /** The cost of the best solution. */
  get ceiling(): number {
    return this.task.best ? this.#own.costIn(this.task.best) : Infinity;
  }

  /** Whether the best solution is optimal, or there is none. The last goal is left for the caller to commit. */
  get isOver(): boolean {
    if (this.#isOptimal) return true;
    return this.floor >= this.ceiling && (!this.task.best || this.task.proven + 1 >= this.goals.length);
  }

  /** The part of the gap that was closed. Even a slightly better solution counts, but a bound with no solution does not. */
  takeGain(): number {
    const { proven, floor, ceiling, best } = this.#before;
    this.#before = this.#standing;
    if (this.task.best === null) return 0;
    if (best === null || this.task.proven > proven) return 1;
    const gap = ceiling - floor;
    const improvement = (ceiling - this.ceiling) / gap || (this.task.best === best ? 0 : LATER_GAIN);
    return Math.sqrt(improvement) + (this.floor - floor) / gap;
  }

  /** Whether a method whose turn ends at `until` should go on. */
  continues(until: number): boolean {
    return !this.isOver && this.engine.budget.work <= until;
  }

  raise(floor: number): void {
    this.floor = Math.min(Math.max(this.floor, floor), this.ceiling);
    if (this.floor < Infinity) this.task.bound = this.floor;
  }

  /** Takes a solution that was found in the goals' order, and so is their optimum. */
  conclude(optimum: Assignment): void {
    this.task.offer(optimum);
    this.#isOptimal = true;
  }

  /** On level 0: draws the consequences of new facts, and goes on to the first open goal. False if the stage is over. */
  *settle(): Steps<boolean> {
    const { engine, engine: { store } } = this;
    const alive = yield* engine.settle();
    this.raise(alive ? this.goal.best(store) : Infinity);
    while (this.floor >= this.ceiling && !this.isOver) {
      yield* this.task.commit();
      this.goal = this.#own;
      this.floor = -Infinity;
      this.raise(this.goal.best(store));
    }
    return !this.isOver;
  }

  /** Makes it a fact that the cost is between the floor and the ceiling. False if the stage is over. */
  *confine(): Steps<boolean> {
    if (this.isOver || !(yield* this.settle())) return false;
    this.goal.keep(this.engine.store, this.floor, this.ceiling, CHOSEN);
    return yield* this.settle();
  }

  /** Seeks a solution that costs at most `target`, and notes what that shows. */
  *probe(target: number, seek: () => Steps<Found>): Steps<Found> {
    const { engine, engine: { store }, goal } = this;
    const high = Math.min(target, goal.worst(store));
    const isAll = high === goal.worst(store);
    store.push();
    goal.keep(store, -Infinity, high, CHOSEN);
    const found = yield* seek();
    const low = store.failed ? -Infinity : goal.best(store);
    engine.backtrack(0);
    if (found) this.task.offer(found);
    this.raise(found !== null ? low : isAll ? Infinity : high + 1);
    return found;
  }
}
