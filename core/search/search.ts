import { Activity } from "./activity.ts";
import { Analysis } from "../learning/analysis.ts";
import { integers, lowest, withRoom } from "../bits.ts";
import type { Steps } from "../budget.ts";
import type { Engine } from "../engine.ts";
import { type Goal, middle } from "./goal.ts";
import type { Store } from "../domains/store.ts";
import { CELL, CHOSEN, NONE } from "../domains/trail.ts";
import { impose, type Literal } from "../domains/literal.ts";
import { choices } from "../domains/changes.ts";
import { Phases } from "./phases.ts";
import { tuning } from "../tuning.ts";

/** A value for every variable of the engine. */
export type Assignment = Float64Array;

/** Values that a solution should have if it easily can. */
export interface Wishes {
  /** The bitset variables that have wished values, to be tried in this order. */
  readonly variables: readonly number[];
  /** By cell: the wished values. */
  readonly words: Int32Array;
}

/** A solution; null if there is none, and undefined if the search gave up. */
export type Found = Assignment | null | undefined;

/** When a search gives up: after so many conflicts, or once the budget has seen so much work. */
export interface Patience {
  readonly conflicts?: number;
  readonly until?: number;
}

/** What prunes and decides for a search, as the linear relaxation does. */
export interface Guide {
  /** The search has failed, or begins afresh. */
  reset(): void;
  /** At a fixpoint. False if the store fails; undefined if it must pause first, or is out of work. */
  prune(isRoot: boolean, until: number): boolean | undefined;
  /** After a `prune` that changed nothing: a decision, or null if any will do. */
  decide(): Literal | null;
  /** The value to try for a variable, or NaN. */
  valueOf(variable: number): number;
}

type Outcome = "found" | "none" | "spent" | "paused";

/** Learning pays for explaining failures if one takes back more levels than this, on average. */
const USEFUL_JUMP = 1.15;

/**
 * Search with clause learning and backjumping, under whatever the engine's current levels assume.
 *
 * Each call leaves the engine on the level where it found it. What is learnt follows from the constraints
 * and level 0 alone, so it serves every later call in the same scope.
 */
export class Search {
  /** Whether a call that finds no solution fills in `blamed`. */
  blames = false;
  /** The tags of the assumptions that together ruled out every solution. */
  blamed: number[] = [];
  /** Its conflicts so far. */
  conflicts = 0;
  /** Its work so far. */
  work = 0;
  readonly #engine: Engine;
  readonly #store: Store;
  readonly #analysis: Analysis;
  readonly #activity: Activity;
  readonly #phases: Phases;
  /** From 1. The length of a run goes by its lowest bit, which gives much the sequence of Luby et al. (1993). */
  #restarts = 1;
  #learnt = 0;
  #capacity = tuning.firstCapacity;
  /** The learnt clauses that the last reduction within a tree left. */
  #keptInTree = 0;
  /** The levels that recent conflicts took back, on average. */
  #jump = 2 * USEFUL_JUMP;

  // The call in progress.
  #base = 0;
  #goals: readonly Goal[] = [];
  #wishes: Wishes | null = null;
  #guide: Guide | null = null;
  #conflictsLeft = 0;
  /** The budget's count of work at which the call gives up. */
  #until = Infinity;
  /** The goals or wishes, and the variables, before these need no decision. */
  #nextGoal = 0;
  #nextVariable = 0;
  /** By level above `base`, three integers: the two cursors and `activity.settled` when it ended. */
  #cursors: Int32Array = integers(96);

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#store = engine.store;
    this.#analysis = new Analysis(engine);
    this.#activity = new Activity(engine.store);
    this.#phases = new Phases(engine.store);
  }

  /** Whether its clauses jump over enough levels to be worth learning. */
  get isJumping(): boolean {
    return this.#jump > USEFUL_JUMP;
  }

  /** Makes a value the first that `find` tries for a variable, until search has reason to prefer another. */
  suggest(variable: number, value: number): void {
    this.#phases.set(variable, value);
  }

  /**
   * The optimum of `goals` from `from` on, by deciding them in order, each on its best values: every other
   * change is implied by those decisions, so the first solution is the best.
   */
  inOrder(goals: readonly Goal[], from: number, patience: Patience): Steps<Found> {
    this.#goals = goals;
    this.#wishes = null;
    return this.#descend(from, patience);
  }

  /** Any solution, by conflict-driven ordering with restarts. */
  *find({ conflicts = Infinity, until = Infinity }: Patience = {}, wishes?: Wishes): Steps<Found> {
    const { budget } = this.#engine;
    this.#goals = [];
    for (let isFirst = true; conflicts > 0 && (isFirst || budget.work <= until); isFirst = false) {
      const allowed = Math.min(conflicts, tuning.firstRestart * (this.#restarts & -this.#restarts));
      this.#wishes = isFirst && wishes || null;
      conflicts -= allowed;
      const found = yield* this.#descend(0, { conflicts: allowed, until });
      if (found !== undefined) return found;
      this.#restarts++;
    }
  }

  /** Any solution, by branch and bound on a guide. */
  guided(guide: Guide, patience: Patience): Steps<Found> {
    this.#goals = [];
    this.#wishes = null;
    return this.#descend(0, patience, guide);
  }

  *#descend(
    from: number,
    { conflicts = Infinity, until = Infinity }: Patience,
    guide: Guide | null = null,
  ): Steps<Found> {
    const engine = this.#engine;
    const store = this.#store;
    this.#base = store.level;
    this.#conflictsLeft = conflicts;
    this.#until = until;
    this.#guide = guide;
    this.#analysis.premise = guide && !this.blames ? lonePremise(store) : NONE;
    guide?.reset();
    this.#nextGoal = from;
    this.#nextVariable = 0;
    this.#activity.reset();
    if (this.#learnt > this.#capacity && !store.failed) {
      this.#learnt = engine.clauses.reduce(engine.clauseMark, this.#capacity >> 1);
      this.#capacity = this.#capacity + tuning.capacityStep;
    }
    const start = engine.budget.work;
    let outcome = this.#run();
    while (outcome === "paused") {
      yield;
      outcome = this.#run();
    }
    const found = outcome === "found" ? store.values() : outcome === "none" ? null : undefined;
    engine.backtrack(this.#base);
    this.work += engine.budget.work - start;
    return found;
  }

  #run(): Outcome {
    const engine = this.#engine;
    for (;;) {
      const alive = engine.advance();
      if (alive === undefined) return "paused";
      if (!alive) {
        if (!this.#learn()) return "none";
        this.#conflictsLeft--;
        continue;
      }
      if (this.#conflictsLeft <= 0 || engine.budget.work > this.#until) return "spent";
      if (this.#guide !== null) {
        const outcome = this.#follow(this.#guide);
        if (outcome !== null) return outcome;
      } else if (!this.#decideGoal() && !this.#decideWish() && !this.#decideAny()) return "found";
    }
  }

  /** At a fixpoint: lets the guide prune, or else decide. Null if the search goes on. */
  #follow(guide: Guide): Outcome | null {
    const engine = this.#engine;
    const store = this.#store;
    const { top } = store;
    // A tree does not restart, so it forgets as it goes; and sooner, since its clauses seldom serve twice.
    if (this.#learnt > this.#keptInTree + tuning.treeCapacity) {
      this.#learnt = engine.clauses.reduce(engine.clauseMark, tuning.treeCapacity >> 1);
      this.#keptInTree = this.#learnt;
    }
    if (guide.prune(store.level === this.#base, this.#until) === undefined) {
      return engine.budget.pause ? "paused" : "spent";
    }
    if (store.top > top) return null;
    const decision = guide.decide();
    if (decision === null) return this.#decideAny() ? null : "found";
    this.#branch();
    impose(store, decision, CHOSEN);
    return null;
  }

  /** Learns from a failure and jumps back; false if the failure does not depend on any decision. */
  #learn(): boolean {
    const engine = this.#engine;
    const store = this.#store;
    const analysis = this.#analysis;
    const activity = this.#activity;
    const base = this.#base;
    const blamed = analysis.analyse(base, this.blames);
    if (blamed !== null) {
      this.blamed = blamed;
      return false;
    }
    const { trail, owner } = store;
    for (const entry of analysis.touched) activity.bump(owner[trail[entry + CELL]]);
    activity.decay();
    const level = Math.max(base, analysis.jump);
    this.conflicts++;
    this.#jump += (store.level - level - this.#jump) / Math.min(this.conflicts + 4, 200);
    this.#guide?.reset();
    this.#phases.save(store.start(level + 1));
    engine.budget.spend(4 * analysis.touched.length);
    engine.backtrack(level);
    const at = 3 * (level - base);
    this.#nextGoal = this.#cursors[at];
    this.#nextVariable = this.#cursors[at + 1];
    activity.settled = this.#cursors[at + 2];
    this.#learnt++;
    engine.clauses.learn(analysis.atoms, analysis.second, analysis.glue);
    return true;
  }

  /** Begins the level of a decision. A decision changes one variable, and one bound if it is an interval. */
  #branch(): void {
    const at = 3 * (this.#store.level - this.#base);
    this.#engine.budget.node();
    if (at + 3 > this.#cursors.length) this.#cursors = withRoom(this.#cursors, at + 3);
    this.#cursors[at] = this.#nextGoal;
    this.#cursors[at + 1] = this.#nextVariable;
    this.#cursors[at + 2] = this.#activity.settled;
    this.#store.push();
  }

  #decideGoal(): boolean {
    const store = this.#store;
    const goals = this.#goals;
    for (; this.#nextGoal < goals.length; this.#nextGoal++) {
      const goal = goals[this.#nextGoal];
      if (store.size[goal.variable] === 1) continue;
      const best = goal.best(store);
      const worst = goal.worst(store);
      if (best === worst) continue;
      this.#branch();
      const bisect = store.width[goal.variable] === 0 && this.#learnt > 0;
      goal.keep(store, best, bisect ? middle(best, worst) : best, CHOSEN);
      return true;
    }
    return false;
  }

  #decideWish(): boolean {
    const store = this.#store;
    const wishes = this.#wishes;
    if (wishes === null) return false;
    for (; this.#nextGoal < wishes.variables.length; this.#nextGoal++) {
      const variable = wishes.variables[this.#nextGoal];
      if (store.size[variable] === 1) continue;
      for (let base = 0, cell = store.first[variable]; base < store.width[variable]; base += 32, cell++) {
        const wished = store.words[cell] & wishes.words[cell];
        if (wished === 0) continue;
        this.#branch();
        store.narrow(variable, base + lowest(wished), base + lowest(wished), CHOSEN);
        return true;
      }
    }
    return false;
  }

  #decideAny(): boolean {
    const store = this.#store;
    const { size, variables } = store;
    let variable = this.#guide ? NONE : this.#activity.pick();
    if (variable === NONE) {
      while (this.#nextVariable < variables && size[this.#nextVariable] === 1) this.#nextVariable++;
      if (this.#nextVariable === variables) return false;
      variable = this.#nextVariable;
    }
    let phase = this.#guide?.valueOf(variable) ?? NaN;
    if (Number.isNaN(phase)) phase = this.#phases.of(variable);
    const min = store.min(variable);
    // A suggestion can be any integer, also one outside the variable's cells.
    const available = phase >= min && phase <= store.max(variable) && store.has(variable, phase);
    this.#branch();
    if (store.width[variable] !== 0) {
      store.narrow(variable, available ? phase : min, available ? phase : min, CHOSEN);
      return true;
    }
    const max = store.max(variable);
    const cut = available ? Math.min(phase, max - 1) : this.#learnt > 0 ? middle(min, max) : min;
    if (phase > cut) store.narrow(variable, cut + 1, max, CHOSEN);
    else store.narrow(variable, min, cut, CHOSEN);
    return true;
  }
}

/** The entry of the one choice above level 0, if there is no other and it is a bound; else `NONE`. */
function lonePremise(store: Store): number {
  const chosen = choices(store);
  return chosen.length === 1 && store.isBound(chosen[0].cell) ? chosen[0].entry : NONE;
}
