import type { Steps } from "../budget.ts";
import type { Engine } from "../engine.ts";
import {
  arcOf,
  BY_ARC,
  BY_PROPAGATOR,
  CELL,
  CHOSEN,
  ENTRY,
  kindOf,
  NONE,
  propagatorOf,
  REASON,
} from "../domains/trail.ts";
import { Goal, middle } from "./goal.ts";
import type { Found } from "./search.ts";

/** A complete search that can run in turns. Each call leaves the engine on the level where it found it. */
export interface Runner {
  /** Begins a search within the engine's domains, which are at a fixpoint. */
  begin(): void;
  /** Goes on with it, in the same domains or narrower ones, until the budget has seen `until` units of work. */
  resume(until: number): Steps<Found>;
}

/** One branch of a path: a goal costs at most `cut`, or once that is refuted, more. */
interface Branch {
  readonly goal: Goal;
  readonly cut: number;
  /** The goals before this one were decided above the branch. */
  readonly nextGoal: number;
  isRight: boolean;
}

/**
 * Two-way branching that learns nothing, for models where explaining a failure costs more than it saves.
 *
 * It decides its goals in order, best values first, so its first solution is their optimum. Other variables go by
 * failures over domain size (Boussemart et al. 2004). It keeps only its path, and takes that again to resume.
 */
export class PlainSearch implements Runner {
  /** Its work so far. */
  work = 0;
  readonly #engine: Engine;
  readonly #goals: readonly Goal[];
  readonly #path: Branch[] = [];
  /** By variable: the failures of its constraints. */
  #failures: Float64Array | null = null;

  constructor(engine: Engine, goals: readonly Goal[]) {
    this.#engine = engine;
    this.#goals = goals;
  }

  begin(): void {
    this.#path.length = 0;
  }

  *resume(until: number): Steps<Found> {
    const engine = this.#engine;
    const { store, budget } = engine;
    const path = this.#path;
    const base = store.level;
    const start = budget.work;
    let found: Found;
    while (found === undefined && (store.level > base || budget.work <= until)) {
      const depth = store.level - base;
      if (depth === path.length && !this.#extend()) {
        found = store.values();
        break;
      }
      const { goal, cut, isRight } = path[depth];
      store.push();
      goal.keep(store, isRight ? cut + 1 : -Infinity, isRight ? Infinity : cut, CHOSEN);
      if (engine.advance() ?? (yield* engine.settle())) continue;
      this.#blame();
      if (!this.#turn(depth)) found = null;
      else engine.backtrack(budget.work > until ? base : base + path.length - 1);
    }
    engine.backtrack(base);
    this.work += budget.work - start;
    return found;
  }

  /** Adds a branch to the path; false if every variable is fixed. */
  #extend(): boolean {
    const { store, budget } = this.#engine;
    const goals = this.#goals;
    let nextGoal = this.#path.at(-1)?.nextGoal ?? 0;
    while (nextGoal < goals.length && goals[nextGoal].best(store) === goals[nextGoal].worst(store)) {
      nextGoal++;
    }
    const goal = nextGoal < goals.length ? goals[nextGoal] : this.#pick();
    if (goal === null) return false;
    budget.node();
    const isInterval = store.width[goal.variable] === 0;
    const cut = isInterval ? middle(goal.best(store), goal.worst(store)) : goal.best(store);
    this.#path.push({ goal, cut, nextGoal, isRight: false });
    return true;
  }

  /** After the branch at a depth has failed, takes the deepest right side not yet tried; false if there is none. */
  #turn(depth: number): boolean {
    const path = this.#path;
    path.length = depth + 1;
    while (path.at(-1)?.isRight) path.pop();
    if (path.length === 0) return false;
    path[path.length - 1].isRight = true;
    return true;
  }

  /** The open variable with the most constraints and failures for its size, as a goal. Intervals come last. */
  #pick(): Goal | null {
    const { store: { variables, size, width }, matrix, subscribers, budget } = this.#engine;
    let best = NONE;
    let highest = 0;
    budget.spend(variables);
    for (let x = 1; x < variables; x++) {
      if (size[x] === 1) continue;
      const weight = 1 + matrix.degree(x) + (subscribers[x]?.length ?? 0) + (this.#failures?.[x] ?? 0);
      const score = weight / (width[x] === 0 ? 2 ** 32 : size[x]);
      if (score <= highest) continue;
      highest = score;
      best = x;
    }
    return best === NONE ? null : new Goal(best);
  }

  /** Counts the store's failure against the variables of the constraint that met it. */
  #blame(): void {
    const { store: { trail, top, owner, variables }, matrix, propagators } = this.#engine;
    this.#failures ??= new Float64Array(variables);
    const failures = this.#failures;
    const reason = trail[top - ENTRY + REASON];
    if (kindOf(reason) === BY_PROPAGATOR) {
      for (const variable of propagators[propagatorOf(reason)].scope) failures[variable]++;
      return;
    }
    failures[owner[trail[top - ENTRY + CELL]]]++;
    if (kindOf(reason) === BY_ARC) failures[matrix.target[matrix.reverse[arcOf(reason)]]]++;
  }
}
