// The search for any solution, under whatever the engine's levels assume.
import type { Steps } from "../core/budget.ts";
import { choices } from "../core/domains/changes.ts";
import type { Engine } from "../core/engine.ts";
import { Linear } from "../core/propagation/propagators/linear.ts";
import { Relaxation } from "../core/relaxation/relaxation.ts";
import { Goal } from "../core/search/goal.ts";
import type { Assignment, Found, Search, Wishes } from "../core/search/search.ts";
import { tuning } from "../core/tuning.ts";
import { LEADING, type Method, Scheduler } from "./scheduler.ts";

/** The work of building a relaxation. On a small model that is so little that it need not be earned. */
export function relaxationPrice({ size }: Engine): number {
  return Math.max(0, 100 * size - 20 * tuning.firstTurn);
}

/** A complete search, with a method's promise and price. */
export interface Seeker {
  promise(): number;
  readonly price: number;
  seek(until: number): Steps<Found>;
}

export function hasSums({ propagators }: Engine): boolean {
  return propagators.some((each) => each instanceof Linear && each.scope.length > 2);
}

export class Learning implements Seeker {
  readonly price = 0;
  readonly #search: Search;

  constructor(search: Search) {
    this.#search = search;
  }

  promise(): number {
    return LEADING;
  }

  seek(until: number): Steps<Found> {
    return this.#search.find({ until });
  }
}

/** Search with the linear relaxation as its guide. It belongs to the scope in which it was made. */
export class Guided implements Seeker {
  readonly price: number;
  readonly #engine: Engine;
  readonly #search: Search;
  #relaxation: Relaxation | null = null;
  /** Turns in a row that settled nothing. */
  #failures = 0;

  constructor(engine: Engine, search: Search) {
    this.#engine = engine;
    this.#search = search;
    // Binary tables make many rows, which seldom help to find just any solution.
    this.price = relaxationPrice(engine) + 500 * engine.matrix.rows.length;
  }

  promise(): number {
    return 4 * LEADING / (1 + this.#failures);
  }

  *seek(until: number): Steps<Found> {
    if (!(yield* this.#engine.settle())) return yield* this.#search.find();
    const goal = this.#lastBounded();
    const known = this.#relaxation?.goal;
    if (!this.#relaxation || (goal && (goal.variable !== known?.variable || goal.sign !== known.sign))) {
      this.#relaxation = new Relaxation(this.#engine, goal);
    }
    const found = yield* this.#search.guided(this.#relaxation, { until });
    this.#failures = found === undefined ? this.#failures + 1 : 0;
    return found;
  }

  /** The bound that was assumed last is likely what makes the search hard, so the relaxation pushes toward it. */
  #lastBounded(): Goal | null {
    const { store } = this.#engine;
    const cell = choices(store).findLast(({ cell }) => store.isBound(cell))?.cell;
    if (cell === undefined) return null;
    const variable = store.owner[cell];
    return new Goal(variable, null, cell === store.first[variable] ? -1 : 1);
  }
}

/** Answers many searches in one scope: by learning, and where that stalls, by turns with the relaxation. */
export class Finder {
  readonly #engine: Engine;
  readonly #search: Search;
  #scheduler: Scheduler | null = null;
  #found: Found;

  constructor(engine: Engine, search: Search) {
    this.#engine = engine;
    this.#search = search;
  }

  *find(wishes?: Wishes): Steps<Assignment | null> {
    this.#found = yield* this.#search.find({ conflicts: tuning.patience }, wishes);
    if (this.#found !== undefined) return this.#found;
    this.#scheduler ??= this.#schedule();
    yield* this.#scheduler.run(this);
    return this.#found!;
  }

  get isOver(): boolean {
    return this.#found !== undefined;
  }

  takeGain(): number {
    return +this.isOver;
  }

  #schedule(): Scheduler {
    const engine = this.#engine;
    const seekers: Seeker[] = [new Learning(this.#search)];
    if (hasSums(engine)) seekers.push(new Guided(engine, this.#search));
    const methods = seekers.map((seeker): Method => ({
      promise: () => seeker.promise(),
      price: seeker.price,
      advance: (until) => this.#take(seeker.seek(until)),
    }));
    return new Scheduler(engine.budget, engine.size, methods);
  }

  *#take(search: Steps<Found>): Steps<void> {
    this.#found = yield* search;
  }
}
