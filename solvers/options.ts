import { popcount } from "../core/bits.ts";
import type { Steps } from "../core/budget.ts";
import { CHOSEN, NONE } from "../core/domains/trail.ts";
import type { Engine } from "../core/engine.ts";
import type { Goal } from "../core/search/goal.ts";
import { type Assignment, Search } from "../core/search/search.ts";
import { Finder } from "./finder.ts";
import { auto } from "./auto.ts";
import { Task } from "./task.ts";

/** A variable with more doubtful values than this has them halved first, so that each probe starts small. */
const FEW = 8;
/** A variable with more values than this is swept. */
const LARGE = 32;
/** A sweep pays if it clears one value in this many. */
const WORTHWHILE = 64;
/** Easy values kept for each variable, and the most large variables for which they are kept. */
const EASY_VALUES = 32;
const EASY_VARIABLES = 64;
/** Conflicts after which a search lets go of the easy values. */
const PATIENCE = 10;
/** Earlier solutions to sweep from, for each variable. */
const RECALLED = 4;

/** What the search for support needs from the model. */
export interface Oracle {
  /** By large variable: values that left room for others' hard values, the latest first. It outlasts the search. */
  readonly easy: Map<number, number[]>;
  /** Hears of each solution that is found. */
  witness(solution: Assignment): void;
  /** A test of whether a solution stays one when a variable takes another value; null if that is not known. */
  neighbours(solution: Assignment, variable: number): ((value: number) => boolean) | null;
}

/**
 * Narrows the domains of some bitset variables to the values that occur in some solution (global inverse
 * consistency: Bessiere, Fargier and Lecoutre, CP 2013), and finds the best solution for each of some goals.
 *
 * Each solution is a witness for all of its values, and each search prefers values that still lack one. On a
 * large domain, a *sweep* tries every doubtful value in the place of the witness's own, which needs no search.
 * A sweep clears most where the witness's other values leave most room, as cheap parts do under a budget. Those
 * are found by keeping each value until a harder case displaces it.
 */
export class Support {
  /** By goal: the best solution known. */
  readonly extremes: (Assignment | undefined)[] = [];
  readonly #engine: Engine;
  readonly #search: Search;
  readonly #finder: Finder;
  readonly #goals: readonly Goal[];
  readonly #oracle: Oracle;
  /** By cell: the values without a witness. */
  readonly #doubtful: Int32Array;
  /** The variables that may have such values. */
  #variables: readonly number[];
  /** The variables whose easy values are tried first. */
  readonly #large: number[] = [];
  /** The latest witnesses. */
  readonly #recent: Assignment[] = [];
  /** Witnesses to let pass without a sweep, and how many after the next sweep that does not pay. */
  #rest = 0;
  #nextRest = 0;

  constructor(engine: Engine, variables: readonly number[], goals: readonly Goal[], oracle: Oracle) {
    this.#engine = engine;
    this.#variables = variables;
    this.#goals = goals;
    this.#oracle = oracle;
    this.#search = new Search(engine);
    this.#finder = new Finder(engine, this.#search);
    this.#doubtful = engine.store.words.slice(0, engine.store.cells);
    for (const variable of variables) if (engine.store.size[variable] > LARGE) this.#large.push(variable);
    if (this.#large.length > EASY_VARIABLES) this.#large.length = 0;
  }

  /** Takes note of a solution's values. It may lack the hidden variables. */
  vouch(solution: Assignment): void {
    const goals = this.#goals;
    this.#engine.budget.spend(this.#variables.length + goals.length);
    if (this.#recent.push(solution) > RECALLED) this.#recent.shift();
    for (const variable of this.#variables) {
      if (variable < solution.length) this.#clear(variable, solution[variable] | 0);
    }
    for (let i = 0; i < goals.length; i++) {
      const known = this.extremes[i];
      if (goals[i].variable >= solution.length) continue;
      if (!known || goals[i].costIn(solution) < goals[i].costIn(known)) this.extremes[i] = solution;
    }
  }

  /** False if there is no solution. */
  *narrow(): Steps<boolean> {
    const engine = this.#engine;
    const { store } = engine;
    if (this.#recent.length === 0 && !(yield* this.#seek())) return false;
    for (const variable of this.#variables.toSorted((a, b) => store.size[b] - store.size[a])) {
      if (this.#doubts(variable) === 0) continue;
      this.#rest = this.#nextRest = 0;
      const candidates = store.size[variable] > LARGE ? this.#left(variable) : [];
      for (const solution of this.#recent) this.#sweep(solution, variable, candidates);
      yield* this.#cover(variable, candidates);
      for (let cell = store.first[variable]; cell < store.end(variable); cell++) {
        store.remove(cell, this.#doubtful[cell], CHOSEN);
      }
      engine.propagate();
    }
    for (const [i, goal] of this.#goals.entries()) yield* this.#improve(goal, i);
    return true;
  }

  #clear(variable: number, value: number): void {
    this.#doubtful[this.#engine.store.first[variable] + (value >> 5)] &= ~(1 << value);
  }

  #isDoubtful(variable: number, value: number): boolean {
    return (this.#doubtful[this.#engine.store.first[variable] + (value >> 5)] >>> value & 1) !== 0;
  }

  #left(variable: number): number[] {
    const { store } = this.#engine;
    const values: number[] = [];
    for (let value = store.next(variable, NONE); value !== NONE; value = store.next(variable, value)) {
      values.push(value);
    }
    return values;
  }

  #doubts(variable: number): number {
    const { store } = this.#engine;
    let count = 0;
    for (let cell = store.first[variable], end = store.end(variable); cell < end; cell++) {
      count += popcount(store.words[cell] & this.#doubtful[cell]);
    }
    return count;
  }

  /** Clears those of `candidates` that can take the place of a solution's own value, and drops the cleared. */
  #sweep(solution: Assignment, variable: number, candidates: number[]): void {
    if (candidates.length <= FEW || this.#rest-- > 0) return;
    const fits = this.#oracle.neighbours(solution, variable);
    if (!fits) {
      candidates.length = 0;
      return;
    }
    let kept = 0;
    let cleared = 0;
    for (const value of candidates) {
      if (!this.#isDoubtful(variable, value)) continue;
      if (fits(value)) {
        this.#clear(variable, value);
        cleared++;
      } else {
        candidates[kept++] = value;
      }
    }
    candidates.length = kept;
    this.#nextRest = cleared * WORTHWHILE > kept ? 0 : 2 * this.#nextRest + 1;
    this.#rest = this.#nextRest >> 1;
  }

  /** Finds a witness for each of a variable's doubtful values that has one under the current levels. */
  *#cover(variable: number, candidates: number[]): Steps<void> {
    const engine = this.#engine;
    const { store } = engine;
    store.push();
    for (let doubts = this.#doubts(variable); doubts > 0; doubts = this.#doubts(variable)) {
      for (let cell = store.first[variable]; cell < store.end(variable); cell++) {
        store.remove(cell, ~this.#doubtful[cell], CHOSEN);
      }
      if (!(yield* engine.settle())) break;
      const isSwept = candidates.length > FEW && this.#nextRest < FEW;
      if (doubts <= FEW || isSwept) {
        const found = yield* isSwept ? this.#seekRoomy(variable) : this.#seek();
        if (!found) break;
        this.#sweep(found, variable, candidates);
        continue;
      }
      const [min, max] = [store.min(variable), store.max(variable)];
      const half = (min + max) >> 1;
      for (const [low, high] of [[min, half], [half + 1, max]]) {
        store.push();
        if (store.narrow(variable, low, high, CHOSEN) && engine.propagate()) {
          yield* this.#cover(variable, candidates);
        }
        engine.backtrack(store.level - 1);
      }
      break;
    }
    engine.backtrack(store.level - 1);
  }

  /** Makes the best solution known for a goal the best of all. */
  *#improve(goal: Goal, index: number): Steps<void> {
    const engine = this.#engine;
    const { store } = engine;
    const cost = (): number => this.extremes[index] ? goal.costIn(this.extremes[index]) : Infinity;
    if (goal.best(store) === cost()) return;
    store.push();
    if (goal.keep(store, -Infinity, cost() - 1, CHOSEN) && engine.propagate()) {
      yield* auto(new Task(engine, [goal], (found) => this.#accept(found)), this.#search);
    }
    engine.backtrack(store.level - 1);
    goal.keep(store, cost(), Infinity, CHOSEN);
    engine.propagate();
  }

  /** A solution in which the other large variables have easy values, if they can. */
  *#seekRoomy(variable: number): Steps<Assignment | null> {
    const engine = this.#engine;
    const { store } = engine;
    const { easy } = this.#oracle;
    const { level } = store;
    const others = this.#large.filter((other) => other !== variable);
    const attempt = (target: number, value: number | undefined): void => {
      if (value === undefined || store.size[target] === 1) return;
      engine.budget.node();
      store.push();
      store.narrow(target, value, value, CHOSEN);
      if (!engine.propagate()) engine.backtrack(store.level - 1);
    };
    attempt(variable, store.min(variable));
    for (const other of others) attempt(other, easy.get(other)?.find((value) => store.has(other, value)));
    let found = yield* this.#seek(PATIENCE);
    engine.backtrack(level);
    found ??= yield* this.#seek();
    for (const other of found ? others : []) {
      const rest = easy.get(other)?.filter((value) => value !== found![other]) ?? [];
      easy.set(other, [found![other], ...rest.slice(0, EASY_VALUES)]);
    }
    return found;
  }

  *#seek(conflicts?: number): Steps<Assignment | null> {
    const wishes = { variables: this.#variables, words: this.#doubtful };
    const found = yield* conflicts ? this.#search.find({ conflicts }, wishes) : this.#finder.find(wishes);
    if (found) this.#accept(found);
    return found ?? null;
  }

  #accept(solution: Assignment): void {
    const doubtful = this.#doubtful;
    const { store } = this.#engine;
    this.vouch(solution);
    this.#variables = this.#variables.filter((variable) =>
      store.width[variable] > 32 || doubtful[store.first[variable]] !== 0
    );
    this.#oracle.witness(solution);
  }
}
