import { withRoom } from "../bits.ts";
import type { Engine } from "../engine.ts";
import { addBoundAtom, addSetAtom, cellOf } from "../propagation/atoms.ts";
import type { Causes } from "../propagation/propagator.ts";
import type { Store } from "../domains/store.ts";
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
  REASON,
  REMOVED,
  tagOf,
} from "../domains/trail.ts";
import { tuning } from "../tuning.ts";

/** Analyses so far, by all searches together, so that each has a round of its own. */
let rounds = 0;

/**
 * Turns a failure into a learnt clause (first UIP: Marques-Silva and Sakallah 1999), or into the assumptions
 * behind it.
 *
 * Invariant: the marked parts of trail entries cannot all hold. Replacing the latest by its causes keeps
 * that true. Marks are sets of values rather than single ones, so a clause says "x is one of these".
 */
export class Analysis implements Causes {
  round = 0;
  /**
   * The entry of the only choice up to the base level, which is a bound; or `NONE`. A learnt clause then names
   * this premise in place of all that follows from it.
   */
  premise = NONE;
  /** Every entry marked during the last analysis, resolved or not. */
  readonly touched: number[] = [];
  /** The learnt clause's atoms, the one to assert first. */
  readonly atoms: number[] = [];
  /** The offset in `atoms` of the deepest atom of another group, or 0. */
  second = 0;
  /** The level at which the learnt clause has one group open. */
  jump = 0;
  /** How many levels the learnt clause spans. */
  glue = 0;
  readonly #engine: Engine;
  readonly #store: Store;
  /** By entry's ordinal: the removed bits that are needed of it, or all ones for a bound. Zero if it is unmarked. */
  #marks: Int32Array = new Int32Array(0);
  /** By marked entry's ordinal: the bound that is needed of it. */
  #neededBounds: Float64Array = new Float64Array(0);
  /** By cell: where its atom ends in `atoms`, while the clause is written. */
  #position: Int32Array = new Int32Array(0);
  readonly #levels = new Set<number>();
  /** Only entries from `floor` up to `time` are causes: level 0 needs no explaining. */
  #floor = 0;
  #time = 0;
  /** Marked entries from `deepest` on. */
  #open = 0;
  #deepest = 0;
  /** While set, causes are not marked; `covered` falls if one is not marked already. */
  #probing = false;
  #covered = true;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#store = engine.store;
  }

  values(cell: number, mask: number): void {
    const { trail } = this.#store;
    for (
      let entry = this.#store.latest[cell];
      entry >= this.#floor && mask !== 0;
      entry = trail[entry + PREVIOUS]
    ) {
      const needed = trail[entry + REMOVED] & mask;
      if (needed === 0 || entry >= this.#time) continue;
      mask ^= needed;
      if ((needed & ~this.#marks[ordinal(entry)]) !== 0) this.#mark(entry, needed);
    }
  }

  bound(cell: number, bound: number): void {
    const store = this.#store;
    const { trail } = store;
    let entry = store.latest[cell];
    while (entry >= this.#floor && store.oldBound(entry) >= bound) entry = trail[entry + PREVIOUS];
    if (entry < this.#floor || (this.#isMarked(entry) && this.#neededBounds[ordinal(entry)] >= bound)) {
      return;
    }
    if (!this.#probing) this.#neededBounds[ordinal(entry)] = bound;
    this.#mark(entry, -1);
  }

  domain(variable: number): void {
    const store = this.#store;
    for (let cell = store.first[variable], end = store.end(variable); cell < end; cell++) {
      if (store.width[variable] === 0) this.bound(cell, store.boundAt(cell, this.#time));
      else this.values(cell, -1);
    }
  }

  #isMarked(entry: number): boolean {
    return this.#marks[ordinal(entry)] !== 0;
  }

  #mark(entry: number, needed: number): void {
    if (this.#probing) {
      this.#covered = false;
      return;
    }
    if (!this.#isMarked(entry)) {
      this.touched.push(entry);
      if (entry >= this.#deepest) this.#open++;
    }
    this.#marks[ordinal(entry)] |= needed;
  }

  #explain(entry: number): void {
    const store = this.#store;
    const { trail } = store;
    this.#time = entry;
    const needed = store.isBound(trail[entry + CELL])
      ? this.#neededBounds[ordinal(entry)]
      : this.#marks[ordinal(entry)];
    this.#engine.explain(this, entry, needed);
  }

  /**
   * Analyses the store's failure. If it rests on a level above `base`, writes a clause and returns null.
   * Otherwise there is no solution under the first `base` levels: returns the tags of the choices to blame.
   */
  analyse(base: number, blame: boolean): number[] | null {
    const { touched } = this;
    const store = this.#store;
    const { trail } = store;
    touched.length = 0;
    rounds++;
    this.round = rounds;
    const given = this.premise === NONE ? 0 : base;
    if (store.level === given) return [];
    try {
      const failure = this.#begin(given);
      let level = 0;
      for (const entry of touched) {
        if (this.#isMarked(entry)) level = Math.max(level, trail[entry + LEVEL]);
      }
      if (level <= base) return blame ? this.#blame() : [];
      const uip = this.#firstUip(level, failure);
      if (this.premise !== NONE) this.#markPremise();
      this.#write(uip);
      return null;
    } finally {
      for (const entry of touched) this.#marks[ordinal(entry)] = 0;
    }
  }

  #markPremise(): void {
    const { premise } = this;
    const store = this.#store;
    this.#neededBounds[ordinal(premise)] = store.boundAt(store.trail[premise + CELL], premise + ENTRY);
    this.#mark(premise, -1);
  }

  /** Marks why the emptied domain lost its values, above the `given` levels, and returns the entry that emptied it. */
  #begin(given: number): number {
    const store = this.#store;
    const { trail } = store;
    const failure = store.top - ENTRY;
    const cell = trail[failure + CELL];
    const kind = kindOf(trail[failure + REASON]);
    this.#marks = withRoom(this.#marks, ordinal(store.top));
    this.#neededBounds = withRoom(this.#neededBounds, ordinal(store.top));
    this.#floor = store.start(given + 1);
    this.#probing = false;
    this.#time = store.top;
    if (store.isBound(cell)) {
      this.bound(cell, store.bounds[cell]);
      this.bound(cell ^ 1, store.bounds[cell ^ 1]);
    } else {
      this.domain(store.owner[cell]);
    }
    if (kind !== CHOSEN) {
      this.#explain(failure);
      this.#marks[ordinal(failure)] = 0;
    }
    return failure;
  }

  /** Explains whole entries, so that each is visited once and in any order: the trail may be very long. */
  #blame(): number[] {
    const store = this.#store;
    const { trail } = store;
    const tags = new Set<number>();
    for (const entry of this.touched) {
      const cell = trail[entry + CELL];
      if (!this.#isMarked(entry)) continue;
      if (kindOf(trail[entry + REASON]) === CHOSEN) {
        tags.add(tagOf(trail[entry + REASON]));
        continue;
      }
      this.#time = entry;
      this.#engine.explain(
        this,
        entry,
        store.isBound(cell) ? store.boundAt(cell, entry + ENTRY) : trail[entry + REMOVED],
      );
    }
    tags.delete(0);
    return [...tags];
  }

  /** Resolves until one entry of the level is left, or only its decision, and returns that entry. */
  #firstUip(level: number, failure: number): number {
    const { trail } = this.#store;
    const creeping = trail[failure + MOVES] >= tuning.creeping;
    this.#deepest = this.#store.start(level);
    this.#open = 0;
    for (const entry of this.touched) if (entry >= this.#deepest && this.#isMarked(entry)) this.#open++;
    for (let entry = failure;; entry -= ENTRY) {
      if (!this.#isMarked(entry)) continue;
      // Every link of a creeping chain is a UIP, but a clause about one would save only that step.
      const isLink = creeping && trail[entry + MOVES] > 1;
      if ((this.#open === 1 && !isLink) || kindOf(trail[entry + REASON]) === CHOSEN) return entry;
      this.#explain(entry);
      this.#marks[ordinal(entry)] = 0;
      this.#open--;
    }
  }

  /** Whether a marked entry follows from other marked ones. Only cheap reasons are tried. */
  #isRedundant(entry: number): boolean {
    const kind = kindOf(this.#store.trail[entry + REASON]);
    if (kind === CHOSEN || kind === BY_PROPAGATOR) return false;
    this.#probing = true;
    this.#covered = true;
    this.#explain(entry);
    return this.#covered;
  }

  #write(uip: number): void {
    const { atoms } = this;
    const store = this.#store;
    const { trail, owner } = store;
    const levels = this.#levels;
    this.#position = withRoom(this.#position, store.cells);
    const asserted = trail[uip + CELL];
    atoms.length = 0;
    this.second = 0;
    this.jump = 0;
    levels.clear();
    this.#negate(uip);
    for (const entry of this.touched) {
      if (entry === uip || !this.#isMarked(entry)) continue;
      const cell = trail[entry + CELL];
      if (cell === asserted || (owner[cell] === owner[asserted] && !store.isBound(cell))) {
        this.#negate(entry);
      } else if (!this.#isRedundant(entry)) {
        const at = this.#negate(entry);
        const level = trail[entry + LEVEL];
        levels.add(level);
        if (level <= this.jump) continue;
        this.jump = level;
        this.second = at;
      }
    }
    this.glue = levels.size + 1;
    for (let i = 0; i < atoms.length; i += 2) this.#position[cellOf(atoms[i])] = 0;
  }

  /** Adds to the clause that a marked change did not happen, and returns the offset of that atom. */
  #negate(entry: number): number {
    const { atoms } = this;
    const store = this.#store;
    const position = this.#position;
    const { clauses: { limits } } = this.#engine;
    const cell = store.trail[entry + CELL];
    if (store.isBound(cell)) {
      addBoundAtom(atoms, position, limits, cell, this.#neededBounds[ordinal(entry)] - 1);
    } else addSetAtom(atoms, position, cell, this.#marks[ordinal(entry)]);
    return position[cell] - 2;
  }
}
