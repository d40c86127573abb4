import type { Budget } from "../../../core/budget.ts";
import { NONE } from "../../../core/domains/trail.ts";
import type { Plan, Task, Use } from "./plan.ts";

/** The directions of time. Each is also the side of a task's arcs that leads to the tasks placed before it. */
export const [FORWARD, BACKWARD]: readonly number[] = [0, 1];
/** How many tasks may be placed again, for each task, because one turned out too early for a later one. */
const RETRIES = 50;
/** A task that its own rules keep from starting for longer than this is taken to be too late. */
const LONGEST_WAIT = 100_000;

/** Where a list's tasks have gone. Its arrays are by task. */
export interface Placement {
  readonly starts: number[];
  /** The task that kept it from starting sooner, or `NONE`. */
  readonly blockers: number[];
  /** By how much lags, ranges and resources are broken in all. */
  excess: number;
  /** A task that is too late, or `NONE`. */
  culprit: number;
}

/**
 * Serial schedule generation (Kolisch 1996): each task of a list in turn starts as early as those before it allow.
 * Backwards, all times are negated, so that the same steps start each as late as can be.
 */
export class Decoder {
  readonly #plan: Plan;
  readonly #budget: Budget;
  /** By task: whether it is placed, and the time before which it may not be. */
  readonly #isPlaced: Uint8Array;
  #floors: number[] = [];
  /** By task: by how much it breaks rules where it is. */
  readonly #excesses: number[];
  /** By task whose times have gaps, and by time: the first that its domain and its own rules allow from then on. */
  readonly #nextAllowed: (Map<number, number> | null)[];
  readonly #work: number;

  constructor(plan: Plan, budget: Budget) {
    this.#plan = plan;
    this.#budget = budget;
    this.#isPlaced = new Uint8Array(plan.tasks.length);
    this.#excesses = plan.tasks.map(() => 0);
    this.#nextAllowed = plan.tasks.map(({ variable, rules, earliest, latest }) => {
      const isWhole = variable === NONE ||
        plan.spec.variables.domains[variable].size === latest - earliest + 1;
      return isWhole && rules.length === 0 ? null : new Map();
    });
    this.#work = plan.tasks.reduce(
      (work, { arcs, pairs, uses }) =>
        work + 4 + arcs[0].length + arcs[1].length + pairs.length + 10 * uses.length,
      50,
    );
  }

  /** Places the origin, and then a list of all the other tasks, none before its time in `floors`. */
  place(list: readonly Task[], floors: readonly number[], direction: number): Placement {
    const { tasks, timelines } = this.#plan;
    const placement: Placement = {
      starts: floors.slice(),
      blockers: floors.slice(),
      excess: 0,
      culprit: NONE,
    };
    this.#floors = floors.slice();
    this.#budget.spend(this.#work);
    this.#isPlaced.fill(0);
    for (const timeline of timelines) timeline.clear();
    this.#put(tasks[list.length], 0, placement, direction);
    let retries = direction === FORWARD ? RETRIES * list.length : 0;
    for (let i = 0; i < list.length; i++) {
      const start = this.#firstFit(list[i], placement, direction);
      const early = retries > 0 ? this.#tooEarly(list[i], start, placement) : null;
      if (!early) this.#put(list[i], start, placement, direction);
      for (; early && this.#isPlaced[early.id] === 1; retries--) {
        i--;
        this.#lift(list[i], placement);
      }
      if (early) i--;
    }
    for (const { id } of tasks) {
      placement.excess += this.#excesses[id];
      if (this.#excesses[id] > 0 && id < list.length) placement.culprit = id;
    }
    return placement;
  }

  #firstFit(task: Task, { starts, blockers }: Placement, direction: number): number {
    const { id, uses, pairs } = task;
    const isPlaced = this.#isPlaced;
    let start = this.#floors[id];
    let blocker = NONE;
    for (const { other, gap } of task.arcs[direction]) {
      if (isPlaced[other.id] === 0 || starts[other.id] + gap.value <= start) continue;
      start = starts[other.id] + gap.value;
      blocker = other.id;
    }
    // Each use, each pair and its own rules may delay it, until all of them in a row have not.
    const checks = uses.length + pairs.length + 1;
    for (let check = 0, passed = 0; passed < checks; passed++, check = check + 1 < checks ? check + 1 : 0) {
      const tried = start;
      if (check < uses.length) {
        const { timeline, length: { value: length }, amount } = uses[check];
        if (length <= 0 || amount.value <= 0) continue;
        const shift = shiftOf(uses[check], direction);
        start = timeline.fit(start + shift, length, amount.value) - shift;
        if (start > tried) blocker = timeline.blocker;
      } else if (check < checks - 1) {
        const { other, gaps, isOff } = pairs[check - uses.length];
        if (isPlaced[other.id] === 0 || isOff.value !== 0) continue;
        const after = starts[other.id] + gaps[1 - direction].value;
        if (start >= after || start + gaps[direction].value <= starts[other.id]) continue;
        start = after;
        blocker = other.id;
      } else if (direction === FORWARD && this.#nextAllowed[id]) start = this.#allowed(task, start);
      if (start > tried) passed = 0;
    }
    blockers[id] = blocker;
    return start;
  }

  #allowed(task: Task, from: number): number {
    const known = this.#nextAllowed[task.id]!;
    let time = from;
    for (; time <= task.latest && !known.has(time); time++) {
      const code = this.#plan.codeOf(task, time);
      this.#budget.spend(5);
      if (time > from + LONGEST_WAIT) time = task.latest;
      else if (code !== undefined && this.#plan.figures.allows(task.variable, code, task.rules)) break;
    }
    known.set(from, known.get(time) ?? time);
    return known.get(from)!;
  }

  /** A placed task that this start would leave too early, and that can wait: its floor is raised. */
  #tooEarly({ arcs }: Task, start: number, { starts }: Placement): Task | null {
    for (const { other, gap } of arcs[1]) {
      const needed = start + gap.value;
      if (this.#isPlaced[other.id] === 0 || needed <= starts[other.id] || needed > other.latest) continue;
      this.#floors[other.id] = needed;
      return other;
    }
    return null;
  }

  #put(task: Task, start: number, { starts }: Placement, direction: number): void {
    let excess = Math.max(0, start - task.latest) + book(task, start, direction, 1);
    for (const { other, gap } of task.arcs[1 - direction]) {
      if (this.#isPlaced[other.id] === 1) excess += Math.max(0, start + gap.value - starts[other.id]);
    }
    starts[task.id] = start;
    this.#isPlaced[task.id] = 1;
    this.#excesses[task.id] = excess;
  }

  #lift(task: Task, { starts }: Placement): void {
    book(task, starts[task.id], FORWARD, -1);
    this.#isPlaced[task.id] = 0;
    this.#budget.spend(this.#work / starts.length);
  }
}

/** Where a use begins, from its task's start. */
function shiftOf({ offset, length }: Use, direction: number): number {
  return direction === FORWARD ? offset.value : 0 - offset.value - length.value;
}

/** Puts a task's spans on their resources, or with a `sign` of -1 takes them off. Returns how much they overfill. */
function book({ id, uses }: Task, start: number, direction: number, sign: number): number {
  let excess = 0;
  for (const use of uses) {
    const { timeline, length: { value: length }, amount: { value: amount } } = use;
    if (length > 0 && amount > 0) {
      excess += timeline.take(start + shiftOf(use, direction), length, sign * amount, id);
    }
  }
  return excess;
}
