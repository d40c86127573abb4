import { fullWord, lowest, wordsFor } from "../bits.ts";
import { type BoundLiteral, type Literal, type SetLiteral, where } from "../domains/literal.ts";
import type { Store } from "../domains/store.ts";
import { NONE } from "../domains/trail.ts";

/**
 * The engine's variables as integer columns. A variable is one column that holds its value, or is *split* into
 * consecutive 0-1 columns, one for each value that it has on level 0.
 */
export class Columns {
  /** By column: its variable, and the value that it stands for, or `NONE` if it holds the variable's value. */
  readonly variable: number[] = [];
  readonly value: number[] = [];
  /** By column: one past its variable's last column. */
  readonly end: number[] = [];
  /** By column: its bounds on level 0, and as of the last `update`. */
  rootLower: Float64Array = new Float64Array(0);
  rootUpper: Float64Array = new Float64Array(0);
  lower: Float64Array = new Float64Array(0);
  upper: Float64Array = new Float64Array(0);
  /** The columns whose bounds the last `update` changed. */
  readonly changed: number[] = [];
  /** By variable: its first column, or `NONE`. */
  readonly first: Int32Array;
  readonly #store: Store;
  /** The end of level 0 on the trail. */
  readonly #root: number;
  /** By cell: the word that the last `update` saw. */
  readonly #seen: Int32Array;

  constructor(store: Store) {
    this.#store = store;
    this.#root = store.start(1);
    this.first = new Int32Array(store.variables).fill(NONE);
    this.#seen = new Int32Array(store.cells);
  }

  get count(): number {
    return this.variable.length;
  }

  /** While the columns are being made: a cell's values on level 0. */
  rootWord(cell: number): number {
    return this.#store.wordAt(cell, this.#root);
  }

  /** Whether a bitset had a value, which may be `NONE`, on level 0. */
  rootHas(variable: number, value: number): boolean {
    return value !== NONE && (this.rootWord(this.#store.first[variable] + (value >> 5)) >>> value & 1) !== 0;
  }

  /** While the columns are being made: a variable's least value on level 0. */
  rootMin(variable: number): number {
    const start = this.#store.first[variable];
    if (this.#store.width[variable] === 0) return this.#store.boundAt(start, this.#root) + 0;
    let cell = start;
    while (this.rootWord(cell) === 0) cell++;
    return ((cell - start) << 5) + lowest(this.rootWord(cell));
  }

  rootMax(variable: number): number {
    const start = this.#store.first[variable];
    if (this.#store.width[variable] === 0) return 0 - this.#store.boundAt(start + 1, this.#root);
    let cell = this.#store.end(variable) - 1;
    while (this.rootWord(cell) === 0) cell--;
    return ((cell - start) << 5) + 31 - Math.clz32(this.rootWord(cell));
  }

  /** A set of values as a bound on them, if on level 0 it is a first or a last stretch. */
  asBound({ variable, mask }: SetLiteral): BoundLiteral | null {
    const inside = [Infinity, -1];
    const outside = [Infinity, -1];
    for (let i = 0; i < mask.length; i++) {
      for (let rest = this.rootWord(this.#store.first[variable] + i); rest !== 0; rest &= rest - 1) {
        const ends = (mask[i] & rest & -rest) !== 0 ? inside : outside;
        ends[1] = 32 * i + lowest(rest);
        ends[0] = Math.min(ends[0], ends[1]);
      }
    }
    if (inside[1] < outside[0]) return { variable, sign: 1, limit: inside[1] };
    return outside[1] < inside[0] ? { variable, sign: -1, limit: -inside[0] } : null;
  }

  /** A variable's first column, made on its first use. */
  of(variable: number, split: boolean): number {
    if (this.first[variable] !== NONE) return this.first[variable];
    const first = this.count;
    this.first[variable] = first;
    if (split) this.#split(variable);
    else this.value.push(NONE);
    for (let column = first; column < this.value.length; column++) {
      this.variable.push(variable);
      this.end.push(this.value.length);
    }
    return first;
  }

  #split(variable: number): void {
    const store = this.#store;
    for (let base = 0, cell = store.first[variable]; base < store.width[variable]; base += 32, cell++) {
      this.#seen[cell] = this.rootWord(cell);
      for (let rest = this.#seen[cell]; rest !== 0; rest &= rest - 1) this.value.push(base + lowest(rest));
    }
  }

  /** The column for a value of a split variable, given its first; or `NONE`. */
  find(first: number, value: number): number {
    let low = first;
    for (let high = this.end[first] - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.value[middle] < value) low = middle + 1;
      else high = middle;
    }
    return this.value[low] === value ? low : NONE;
  }

  /** Ends the making of columns. */
  seal(): void {
    this.rootLower = new Float64Array(this.count);
    this.rootUpper = new Float64Array(this.count).fill(1);
    for (let column = 0; column < this.count; column++) {
      if (this.value[column] !== NONE) continue;
      this.rootLower[column] = this.rootMin(this.variable[column]);
      this.rootUpper[column] = this.rootMax(this.variable[column]);
    }
    this.lower = this.rootLower.slice();
    this.upper = this.rootUpper.slice();
  }

  /** The columns that level 0 has not fixed. */
  openCount(): number {
    return this.rootLower.reduce((open, lower, column) => open + +(lower < this.rootUpper[column]), 0);
  }

  /** The value of a variable, given by its first column, that is nearest to a point. */
  nearest(first: number, point: Float64Array): number {
    if (this.value[first] === NONE) return Math.round(point[first]);
    let best = first;
    for (let column = first + 1; column < this.end[first]; column++) {
      if (point[column] > point[best]) best = column;
    }
    return this.value[best];
  }

  /** Visits the values of which a point has some share. The variable is split, or has no more than two. */
  forEachShare(variable: number, point: Float64Array, visit: (value: number, share: number) => void): void {
    const first = this.first[variable];
    if (first === NONE) return visit(this.rootMin(variable), 1);
    if (this.value[first] === NONE) {
      return [1 - point[first], point[first]].forEach((share, value) => visit(value, share));
    }
    for (let column = first; column < this.end[first]; column++) {
      if (point[column] > 0) visit(this.value[column], point[column]);
    }
  }

  /** The literal that a column is above an integer. */
  above(column: number, floor: number): Literal {
    const store = this.#store;
    const variable = this.variable[column];
    const value = this.value[column];
    if (store.width[variable] === 0) return { variable, sign: -1, limit: -floor - 1 };
    return value === NONE
      ? where(store, variable, (other) => other > floor)
      : valueLiteral(store, variable, value);
  }

  /** Reads the bounds from the store, which has not failed. */
  update(): void {
    const store = this.#store;
    const { first, width, words } = store;
    this.changed.length = 0;
    for (let column = 0; column < this.variable.length; column = this.end[column]) {
      const variable = this.variable[column];
      if (this.value[column] !== NONE) this.#updateSplit(column);
      else if (width[variable] !== 2) this.#set(column, store.min(variable), store.max(variable));
      else this.#set(column, ~words[first[variable]] & 1, words[first[variable]] >> 1);
    }
    if (store.level > 0) return;
    this.rootLower.set(this.lower);
    this.rootUpper.set(this.upper);
  }

  #updateSplit(first: number): void {
    const store = this.#store;
    const variable = this.variable[first];
    let differences = 0;
    for (let cell = store.first[variable], end = store.end(variable); cell < end; cell++) {
      differences |= store.words[cell] ^ this.#seen[cell];
      this.#seen[cell] = store.words[cell];
    }
    if (differences === 0) return;
    const isFixed = store.size[variable] === 1;
    for (let column = first; column < this.end[first]; column++) {
      const left = store.has(variable, this.value[column]) ? 1 : 0;
      this.#set(column, isFixed ? left : 0, left);
    }
  }

  #set(column: number, lower: number, upper: number): void {
    if (this.lower[column] === lower && this.upper[column] === upper) return;
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.changed.push(column);
  }
}

/** The bits of a word that stand for values below `value`, if the word begins at the value `base`. */
export function bitsBelow(value: number, base: number): number {
  return value <= base ? 0 : fullWord(value - base, 0);
}

/** The literal that a bitset has one value. */
function valueLiteral(store: Store, variable: number, value: number): SetLiteral {
  const mask = new Array<number>(wordsFor(store.width[variable])).fill(0);
  mask[value >> 5] = 1 << value;
  return { variable, mask };
}
