import { fullWord, lowest, popcount, withRoom, wordsFor } from "../bits.ts";
import { CELL, ENTRY, LEVEL, MOVES, NONE, OLD_BOUND, PREVIOUS, REASON, REMOVED } from "./trail.ts";

/** Squeezing holds a count of moves at this, well short of overflow. */
const MOST_MOVES = 1 << 24;

/**
 * Every domain, and the trail that undoes changes to them.
 *
 * A variable owns consecutive *cells*. A bitset variable has the values 0 to width - 1, 32 to a cell. An
 * interval variable has two cells, at an even index: its lower bound and its negated upper bound, so both
 * only rise, and `cell ^ 1` is the opposite bound.
 *
 * Failure has one form: a change empties a domain. That change is made and trailed like any other, returns
 * false, and stays the last entry until it is undone.
 */
export class Store {
  variables = 0;
  cells = 0;
  /** By cell: the bitset domains. */
  bits: Uint32Array = new Uint32Array(64);
  /** `bits`, read as signed words. */
  words: Int32Array = new Int32Array(this.bits.buffer);
  /** By cell: the interval domains. */
  bounds: Float64Array = new Float64Array(8);
  /** By cell: its variable. */
  owner: Int32Array = new Int32Array(64);
  /** By cell: its latest trail entry. */
  latest: Int32Array = new Int32Array(64);
  /** By variable: its first cell. */
  first: Int32Array = new Int32Array(64);
  /** By variable: the number of values it began with; 0 for an interval. */
  width: Int32Array = new Int32Array(64);
  /** By variable: the number of values left. An interval says only 2 (several), 1 or 0. */
  size: Int32Array = new Int32Array(64);

  trail: Int32Array = new Int32Array(256 * ENTRY);
  /** `trail` as doubles, for the slots that hold one. */
  #doubles: Float64Array = new Float64Array(this.trail.buffer);
  /** The offset of the next entry. */
  top = 0;
  level = 0;
  failed = false;

  /** Propagators' own reversible integers; write them with `set`. */
  ints: Int32Array = new Int32Array(16);
  intCount = 0;
  /** Pairs of an index into `ints` and its old value. */
  #intTrail: Int32Array = new Int32Array(16);
  intTop = 0;
  /** By level: `top` and `intTop` when the level after it began. */
  #marks: Int32Array = new Int32Array(128);

  constructor() {
    this.addBitset(1); // variable 0 is a constant, which gives "true" and "false" a variable to speak of
  }

  addBitset(width: number): number {
    const count = wordsFor(width);
    const variable = this.#add(count, width, width);
    for (let i = 0; i < count; i++) this.words[this.first[variable] + i] = fullWord(width, i);
    return variable;
  }

  addInterval(min: number, max: number): number {
    this.cells += this.cells & 1;
    const variable = this.#add(2, 0, min < max ? 2 : 1);
    this.bounds = withRoom(this.bounds, this.cells);
    this.bounds[this.cells - 2] = min;
    this.bounds[this.cells - 1] = -max;
    return variable;
  }

  #add(cells: number, width: number, size: number): number {
    const variable = this.variables;
    this.variables++;
    const start = this.cells;
    this.cells += cells;
    if (this.cells > this.bits.length) {
      this.bits = withRoom(this.bits, this.cells);
      this.words = new Int32Array(this.bits.buffer);
      this.owner = withRoom(this.owner, this.cells);
      this.latest = withRoom(this.latest, this.cells);
    }
    this.first = withRoom(this.first, this.variables);
    this.width = withRoom(this.width, this.variables);
    this.size = withRoom(this.size, this.variables);
    this.first[variable] = start;
    this.width[variable] = width;
    this.size[variable] = size;
    for (let cell = start; cell < this.cells; cell++) {
      this.owner[cell] = variable;
      this.latest[cell] = NONE;
    }
    return variable;
  }

  /** Reserves reversible integers, all zero, and returns the index of the first. */
  addInts(count: number): number {
    const start = this.intCount;
    this.intCount += count;
    this.ints = withRoom(this.ints, this.intCount).fill(0, start, this.intCount);
    return start;
  }

  /** One past a variable's last cell. */
  end(variable: number): number {
    return this.first[variable] + (wordsFor(this.width[variable]) || 2);
  }

  isBound(cell: number): boolean {
    return this.width[this.owner[cell]] === 0;
  }

  has(variable: number, value: number): boolean {
    if (this.width[variable] === 0) return this.min(variable) <= value && value <= this.max(variable);
    return (this.words[this.first[variable] + (value >> 5)] >>> value & 1) !== 0;
  }

  min(variable: number): number {
    const start = this.first[variable];
    if (this.width[variable] === 0) return this.bounds[start] + 0;
    let cell = start;
    while (this.words[cell] === 0) cell++;
    return ((cell - start) << 5) + lowest(this.words[cell]);
  }

  max(variable: number): number {
    const start = this.first[variable];
    if (this.width[variable] === 0) return 0 - this.bounds[start + 1];
    let cell = this.end(variable) - 1;
    while (this.words[cell] === 0) cell--;
    return ((cell - start) << 5) + 31 - Math.clz32(this.words[cell]);
  }

  /** The number of values left, for either kind of variable. */
  span(variable: number): number {
    return this.width[variable] === 0 ? this.max(variable) - this.min(variable) + 1 : this.size[variable];
  }

  /** A bitset variable's least value above `value`, or `NONE`. Start from `NONE` to visit them all. */
  next(variable: number, value: number): number {
    const start = this.first[variable];
    const width = this.width[variable];
    for (value++; value < width; value = (value | 31) + 1) {
      const word = this.words[start + (value >> 5)] >>> value | 0;
      if (word !== 0) return value + lowest(word);
    }
    return NONE;
  }

  /** The values left to a variable, in order. */
  valuesOf(variable: number): number[] {
    const values: number[] = [];
    const isInterval = this.width[variable] === 0;
    const max = this.max(variable);
    for (
      let value = this.min(variable);
      value < max;
      value = isInterval ? value + 1 : this.next(variable, value)
    ) {
      values.push(value);
    }
    values.push(max);
    return values;
  }

  /** The value of every variable, once all are fixed. */
  values(): Float64Array {
    const values = new Float64Array(this.variables);
    for (let variable = 0; variable < values.length; variable++) values[variable] = this.min(variable);
    return values;
  }

  /** A word as it was before the entry `time`. */
  wordAt(cell: number, time: number): number {
    let word = this.words[cell];
    for (let entry = this.latest[cell]; entry >= time; entry = this.trail[entry + PREVIOUS]) {
      word |= this.trail[entry + REMOVED];
    }
    return word;
  }

  /** A bound as it was before the entry `time`. */
  boundAt(cell: number, time: number): number {
    let bound = this.bounds[cell];
    for (let entry = this.latest[cell]; entry >= time; entry = this.trail[entry + PREVIOUS]) {
      bound = this.oldBound(entry);
    }
    return bound;
  }

  /** The entry that removed a bitset's value, or `top` if it is still there. */
  removal(variable: number, value: number): number {
    if (this.has(variable, value)) return this.top;
    let entry = this.latest[this.first[variable] + (value >> 5)];
    while ((this.trail[entry + REMOVED] >>> value & 1) === 0) entry = this.trail[entry + PREVIOUS];
    return entry;
  }

  oldBound(entry: number): number {
    return this.#doubles[(entry + OLD_BOUND) >> 1];
  }

  /** How often a bound has moved on this level. */
  moves(cell: number): number {
    const entry = this.latest[cell];
    return entry !== NONE && this.trail[entry + LEVEL] === this.level ? this.trail[entry + MOVES] : 0;
  }

  /** The first entry of a level, or `top` if that level has not begun. */
  start(level: number): number {
    return level > this.level ? this.top : level === 0 ? 0 : this.#marks[2 * level - 2];
  }

  /** Removes a word's values that are in `mask`. */
  remove(cell: number, mask: number, reason: number): boolean {
    const removed = this.words[cell] & mask;
    if (removed === 0) return true;
    this.words[cell] ^= removed;
    this.#record(cell, removed, 0, reason);
    const variable = this.owner[cell];
    const size = this.size[variable] - popcount(removed);
    this.size[variable] = size;
    if (size !== 0) return true;
    this.failed = true;
    return false;
  }

  /** Raises a bound to at least `bound`. */
  raise(cell: number, bound: number, reason: number): boolean {
    const old = this.bounds[cell];
    if (bound <= old) return true;
    const entry = this.#record(cell, 0, this.moves(cell) + 1, reason);
    this.#doubles[(entry + OLD_BOUND) >> 1] = old;
    const ceiling = -this.bounds[cell ^ 1];
    this.bounds[cell] = Math.min(bound, ceiling + 1);
    this.size[this.owner[cell]] = bound < ceiling ? 2 : bound === ceiling ? 1 : 0;
    if (bound <= ceiling) return true;
    this.failed = true;
    return false;
  }

  /** Keeps only a variable's values from `min` to `max`. */
  narrow(variable: number, min: number, max: number, reason: number): boolean {
    const start = this.first[variable];
    if (this.width[variable] === 0) {
      return this.raise(start, min, reason) && this.raise(start + 1, -max, reason);
    }
    for (let base = 0, cell = start; base < this.width[variable]; base += 32, cell++) {
      const below = min <= base ? 0 : fullWord(min - base, 0);
      const within = max < base ? 0 : fullWord(max + 1 - base, 0);
      if (!this.remove(cell, below | ~within, reason)) return false;
    }
    return true;
  }

  /** Empties a domain: how a propagator fails. */
  wipe(variable: number, reason: number): false {
    this.narrow(variable, Infinity, Infinity, reason);
    return false;
  }

  set(index: number, value: number): void {
    if (this.intTop === this.#intTrail.length) this.#intTrail = withRoom(this.#intTrail, this.intTop + 2);
    this.#intTrail[this.intTop] = index;
    this.#intTrail[this.intTop + 1] = this.ints[index];
    this.intTop += 2;
    this.ints[index] = value;
  }

  #record(cell: number, removed: number, moves: number, reason: number): number {
    const entry = this.top;
    if (entry === this.trail.length) this.#growTrail();
    const trail = this.trail;
    trail[entry + CELL] = cell;
    trail[entry + REMOVED] = removed;
    trail[entry + REASON] = reason;
    trail[entry + PREVIOUS] = this.latest[cell];
    trail[entry + LEVEL] = this.level;
    trail[entry + MOVES] = moves;
    this.latest[cell] = entry;
    this.top = entry + ENTRY;
    return entry;
  }

  #growTrail(): void {
    this.trail = withRoom(this.trail, this.top + ENTRY);
    this.#doubles = new Float64Array(this.trail.buffer);
  }

  /** Begins the next level. */
  push(): void {
    if (2 * this.level === this.#marks.length) this.#marks = withRoom(this.#marks, 2 * this.level + 2);
    this.#marks[2 * this.level] = this.top;
    this.#marks[2 * this.level + 1] = this.intTop;
    this.level++;
  }

  /** Undoes every level after `level`. */
  backtrack(level: number): void {
    if (level >= this.level) return;
    this.undo(this.#marks[2 * level], this.#marks[2 * level + 1]);
    this.level = level;
  }

  /** Undoes the trails back to earlier values of `top` and `intTop`. */
  undo(top: number, intTop: number): void {
    const { trail, words, size, owner, latest, width, ints } = this;
    const intTrail = this.#intTrail;
    if (top < this.top) this.failed = false;
    for (let entry = this.top - ENTRY; entry >= top; entry -= ENTRY) {
      const cell = trail[entry + CELL];
      const variable = owner[cell];
      latest[cell] = trail[entry + PREVIOUS];
      if (width[variable] !== 0) {
        words[cell] |= trail[entry + REMOVED];
        size[variable] += popcount(trail[entry + REMOVED]);
      } else {
        this.bounds[cell] = this.oldBound(entry);
        size[variable] = this.bounds[cell] < -this.bounds[cell ^ 1] ? 2 : 1;
      }
    }
    for (let i = this.intTop - 2; i >= intTop; i -= 2) ints[intTrail[i]] = intTrail[i + 1];
    this.top = top;
    this.intTop = intTop;
  }

  /** Merges the entries from `from` on, all of this level, into one for each cell, with a new reason. */
  squeeze(from: number, reason: number): void {
    const { trail, latest } = this;
    let top = from;
    for (let entry = from; entry < this.top; entry += ENTRY) {
      const cell = trail[entry + CELL];
      if (trail[entry + PREVIOUS] >= from) {
        trail[latest[cell] + REMOVED] |= trail[entry + REMOVED];
        trail[latest[cell] + MOVES] = Math.min(trail[entry + MOVES], MOST_MOVES);
        continue;
      }
      trail.copyWithin(top, entry, entry + ENTRY);
      trail[top + REASON] = reason;
      latest[cell] = top;
      top += ENTRY;
    }
    this.top = top;
  }
}
