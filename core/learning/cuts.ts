import type { Engine } from "../engine.ts";
import { type Causes, type Inequality, Propagator } from "../propagation/propagator.ts";
import {
  BY_PROPAGATOR,
  CELL,
  CHOSEN,
  ENTRY,
  kindOf,
  LEVEL,
  MOVES,
  NONE,
  ordinal,
  PREVIOUS,
  propagatorOf,
  REASON,
  REMOVED,
  secondReason,
} from "../domains/trail.ts";
import { tuning } from "../tuning.ts";
import { eliminate, inputCell, magnitude, reduced, slackAt } from "./inequality.ts";
import { Lattice } from "./lattice.ts";

/** Units of work for one term of one elimination. */
const TERM_COST = 40;
/** A sum whose bound has grown past this is no longer worth following. */
const LARGEST_BOUND = 1n << 256n;

/**
 * Reasoning about wide intervals that bounds alone would take billions of steps to match.
 *
 * `x < y` and `y < x` move each other's bounds by one at a time. Adding up the inequalities along the trail
 * (Fourier-Motzkin elimination, as in Nieuwenhuis's IntSat, 2014) gives `0 < 0` at once. Where equations are the
 * cause, their lattice gives the step. It is a propagator only so that its changes have a reason.
 */
export class Cuts extends Propagator {
  readonly #engine: Engine;
  /** By trail entry: the cut that made it. */
  readonly #made = new Map<number, Inequality>();

  constructor(engine: Engine) {
    super(engine.store, [], 0, true);
    this.#engine = engine;
  }

  /** The reason for a change whose own reason was lost, and which follows from all the choices before it. */
  get implied(): number {
    return secondReason(this.reason);
  }

  propagate(): boolean {
    return true;
  }

  /** Tries to take in one step all the steps that the bound of this entry is creeping through. */
  leap(entry: number): boolean {
    const moves = this.store.trail[entry + MOVES];
    // The first tries keep every term, which explains best. Later ones round harder, which shows up parities.
    const steady = moves <= 2 * tuning.creeping ? 0 : moves / 4;
    if (!this.#leap(entry, Math.min(2 * moves, 4096), steady)) return false;
    return steady === 0 || this.#align(this.store.trail[entry + CELL]);
  }

  /** Raises a bound to the next value that the equations around its variable allow. */
  #align(cell: number): boolean {
    const { store } = this;
    const variable = store.owner[cell];
    const lattice = new Lattice(this.#engine, variable);
    const bound = lattice.next(cell === store.first[variable] ? 1 : -1, store.bounds[cell]);
    if (bound === store.bounds[cell]) return true;
    return this.#apply({ terms: new Map(), bound: 0n, given: [] }, lattice.given.add(variable), cell, bound);
  }

  /** The same for the cycle that drives an entry, however long: it may take all the entries from `from` on. */
  leapFar(entry: number, from: number): boolean {
    const { store } = this;
    const steady = store.trail[entry + MOVES] / 4;
    const met = new Set<number>();
    while (entry >= from) {
      const cell = store.trail[entry + CELL];
      if (met.has(cell)) return this.#leap(store.latest[cell], ordinal(store.top - from), steady);
      met.add(cell);
      const inequality = this.#behind(entry, steady);
      entry = inequality ? this.#lastInput(inequality, entry, store.owner[cell]) : NONE;
    }
    return true;
  }

  #leap(entry: number, steps: number, steady: number): boolean {
    const { store } = this;
    const cell = store.trail[entry + CELL];
    const variable = store.owner[cell];
    const stride = BigInt(store.bounds[cell] - store.oldBound(entry));
    const given = new Set<number>();
    for (const cut of this.#walk(entry, variable, steady, given)) {
      const slack = slackAt(store, cut, store.top);
      const coefficient = cut.terms.get(variable) ?? 0n;
      if (slack < 0n) return this.#apply(cut, given, cell, Infinity);
      if (coefficient === 0n || inputCell(store, variable, coefficient) === cell || steps <= 0) break;
      steps -= steady === 0 ? 1 : cut.terms.size / 2;
      const bound = -BigInt(store.bounds[cell ^ 1]) - slack / magnitude(coefficient);
      if (bound - BigInt(store.bounds[cell]) > 4n * stride) {
        return this.#apply(cut, given, cell, Number(bound));
      }
    }
    return true;
  }

  override explain(causes: Causes, entry: number): void {
    const { store, store: { trail } } = this;
    if (trail[entry + REASON] !== this.implied) {
      return this.#name(causes, this.#made.get(entry)!, entry);
    }
    for (let choice = store.start(1); choice < entry; choice += ENTRY) {
      if (kindOf(trail[choice + REASON]) !== CHOSEN) continue;
      const cell = trail[choice + CELL];
      if (store.isBound(cell)) causes.bound(cell, store.boundAt(cell, choice + ENTRY));
      else causes.values(cell, trail[choice + REMOVED]);
    }
  }

  #apply(cut: Inequality, given: ReadonlySet<number>, cell: number, bound: number): boolean {
    this.#made.set(this.store.top, { ...cut, given: [...given] });
    return this.store.raise(cell, bound, this.reason);
  }

  #name(causes: Causes, cut: Inequality, time: number): void {
    const { store } = this;
    // A cut that is violated needs all of its terms. Any other needs all but the one that it prunes.
    const except = slackAt(store, cut, time) < 0n ? NONE : store.owner[store.trail[time + CELL]];
    for (const variable of cut.given) causes.domain(variable);
    for (const [variable, coefficient] of cut.terms) {
      const cell = inputCell(store, variable, coefficient);
      if (variable !== except) causes.bound(cell, store.boundAt(cell, time));
    }
  }

  /** The inequality behind an entry. A term whose bound has moved fewer than `steady` times is taken at that bound. */
  #behind(entry: number, steady: number): Inequality | null {
    const { store } = this;
    const reason = store.trail[entry + REASON];
    if (kindOf(reason) !== BY_PROPAGATOR) return null;
    const inequality = this.#engine.propagators[propagatorOf(reason)].inequality(entry);
    if (inequality === null) return null;
    const { terms } = inequality;
    const given = [...inequality.given];
    let { bound } = inequality;
    this.#engine.budget.spend(TERM_COST * (terms.size + given.length));
    for (const [variable, coefficient] of terms) {
      const cell = inputCell(store, variable, coefficient);
      if (store.moves(cell) >= steady || variable === store.owner[store.trail[entry + CELL]]) continue;
      bound -= magnitude(coefficient) * BigInt(store.bounds[cell]);
      terms.delete(variable);
      given.push(variable);
    }
    return reduced({ terms, bound, given });
  }

  /** The last entry of this level, before `time`, that raised a term of an inequality other than `keep`'s; or `NONE`. */
  #lastInput({ terms }: Inequality, time: number, keep: number): number {
    const { store, store: { trail } } = this;
    let last = NONE;
    for (const [variable, coefficient] of terms) {
      if (variable === keep) continue;
      let entry = store.latest[inputCell(store, variable, coefficient)];
      while (entry >= time) entry = trail[entry + PREVIOUS];
      last = Math.max(last, entry);
    }
    return last !== NONE && trail[last + LEVEL] === store.level ? last : NONE;
  }

  /**
   * Starting from an entry's inequality, replaces the bound that moved last by its own, again and again. The
   * variables on whose domains the sums depend collect in `given`.
   */
  *#walk(time: number, keep: number, steady: number, given: Set<number>): Generator<Inequality> {
    const { store } = this;
    let cut = this.#behind(time, steady);
    for (const variable of cut?.given ?? []) given.add(variable);
    while (cut && magnitude(cut.bound) < LARGEST_BOUND) {
      this.#engine.budget.spend(TERM_COST * cut.terms.size);
      time = this.#lastInput(cut, time, keep);
      if (time === NONE) return;
      const step = this.#behind(time, steady);
      if (step === null) continue;
      for (const variable of step.given) given.add(variable);
      cut = eliminate(cut, step, store.owner[store.trail[time + CELL]]);
      yield cut;
    }
  }
}
