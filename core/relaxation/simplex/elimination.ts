import { withRoom } from "../../bits.ts";
import { NONE } from "../../domains/trail.ts";
import type { Sparse } from "../sparse.ts";

/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
const SMALLEST_PIVOT = 1e-10;
const NEGLIGIBLE = 1e-14;

/** Gaussian elimination of a sparse square matrix, with pivots that keep it sparse (Markowitz 1957). */
export class Elimination {
  /** The pivot that `choose` found. */
  row = NONE;
  column = NONE;
  pivot = 0;
  work = 0;
  /** By column: its entries in the rows that are left, the first `length` of these lists. */
  readonly #rowsOf: number[][] = [];
  readonly #valuesOf: number[][] = [];
  /** By column; `NONE` once it is eliminated. */
  #length: Int32Array = new Int32Array(0);
  /** By row: the first `listed` are the columns in which it has had an entry, and `count` of them are left. */
  readonly #columnsOf: number[][] = [];
  #listed: Int32Array = new Int32Array(0);
  #count: Int32Array = new Int32Array(0);
  /** Rows that had one entry left when last changed. */
  readonly #singletons: number[] = [];
  /** The columns of each length form a list, linked both ways. */
  #firstOfLength: Int32Array = new Int32Array(0);
  #next: Int32Array = new Int32Array(0);
  #previous: Int32Array = new Int32Array(0);
  /** By row: its multiple of the pivot row, or zero. */
  #multiple: Float64Array = new Float64Array(0);
  /** By row: the last update of a column that had an entry there. */
  #met: Float64Array = new Float64Array(0);
  #updates = 0;
  #size = 0;
  #left = 0;

  /** Begins an empty matrix whose rows and columns are numbered below `size`. */
  reset(size: number): void {
    while (this.#rowsOf.length < size) {
      this.#rowsOf.push([]);
      this.#valuesOf.push([0.5]);
      this.#columnsOf.push([]);
    }
    this.#length = withRoom(this.#length, size).fill(NONE, 0, size);
    this.#listed = withRoom(this.#listed, size).fill(0, 0, size);
    this.#count = withRoom(this.#count, size).fill(0, 0, size);
    this.#firstOfLength = withRoom(this.#firstOfLength, size + 1).fill(NONE, 0, size + 1);
    this.#next = withRoom(this.#next, size);
    this.#previous = withRoom(this.#previous, size);
    this.#multiple = withRoom(this.#multiple, size);
    this.#met = withRoom(this.#met, size);
    this.#singletons.length = 0;
    this.#size = size;
    this.#left = 0;
    this.work = 0;
  }

  /** Adds a vector of `matrix` as a column, without its entries in the rows that are `taken`. */
  load(column: number, matrix: Sparse, vector: number, taken: Uint8Array): void {
    const { start, index, value } = matrix;
    this.#length[column] = 0;
    for (let at = start[vector]; at < start[vector + 1]; at++) {
      const row = index[at];
      if (taken[row] !== 0) continue;
      this.#insert(row, column, value[at]);
      if (this.#count[row] === 1) this.#singletons.push(row);
    }
    this.#link(column);
    this.#left++;
  }

  /** Finds the next pivot. False if there is none: any columns that are left depend on the others. */
  choose(): boolean {
    if (this.#left === 0) return false;
    if (this.#firstOfLength[1] === NONE && this.#chooseSingleton()) return true;
    let tried = 0;
    for (let length = 1; length <= this.#size && tried < this.#left; length++) {
      for (let column = this.#firstOfLength[length]; column !== NONE; column = this.#next[column]) {
        if (this.#chooseIn(column)) return true;
        tried++;
      }
    }
    return false;
  }

  #chooseSingleton(): boolean {
    while (this.#singletons.length > 0) {
      const row = this.#singletons.pop()!;
      if (this.#count[row] !== 1) continue;
      const column = this.#columnsOf[row].find((other) => this.#length[other] !== NONE)!;
      const pivot = this.#valuesOf[column][this.#rowsOf[column].indexOf(row)];
      if (Math.abs(pivot) < Math.sqrt(SMALLEST_PIVOT)) continue;
      this.row = row;
      this.column = column;
      this.pivot = pivot;
      return true;
    }
    return false;
  }

  /** Takes as the pivot the entry of a column that may fill in least. False if all are too small. */
  #chooseIn(column: number): boolean {
    const rows = this.#rowsOf[column];
    const values = this.#valuesOf[column];
    const length = this.#length[column];
    let smallest = SMALLEST_PIVOT;
    let leastFill = Infinity;
    for (let i = 0; i < length; i++) smallest = Math.max(smallest, THRESHOLD * Math.abs(values[i]));
    for (let i = 0; i < length; i++) {
      const fill = (this.#count[rows[i]] - 1) * (length - 1);
      if (fill >= leastFill || Math.abs(values[i]) < smallest) continue;
      leastFill = fill;
      this.row = rows[i];
      this.column = column;
      this.pivot = values[i];
    }
    this.work += 2 * length;
    return leastFill < Infinity;
  }

  /** Eliminates by the pivot. Its column's multiples go to `lower`, and the rest of its row to `upper`. */
  eliminate(lower: Sparse, upper: Sparse): void {
    const { row, column, pivot } = this;
    const rows = this.#rowsOf[column];
    const values = this.#valuesOf[column];
    const from = lower.entries;
    for (let i = 0; i < this.#length[column]; i++) {
      const other = rows[i];
      this.#count[other]--;
      if (this.#count[other] === 1) this.#singletons.push(other);
      if (other === row || Math.abs(values[i]) < NEGLIGIBLE) continue;
      this.#multiple[other] = values[i] / pivot;
      lower.push(other, values[i] / pivot);
    }
    this.#unlink(column);
    this.#length[column] = NONE;
    this.#left--;
    this.#count[row] = 0;
    for (let i = 0; i < this.#listed[row]; i++) {
      const other = this.#columnsOf[row][i];
      if (this.#length[other] === NONE) continue;
      this.#unlink(other);
      const value = this.#extract(row, other);
      if (Math.abs(value) >= NEGLIGIBLE) {
        upper.push(other, value);
        if (lower.entries > from) this.#subtract(other, value, lower, from);
      }
      this.#link(other);
    }
    for (let at = from; at < lower.entries; at++) this.#multiple[lower.index[at]] = 0;
  }

  /** Removes an entry from its column, and returns its value. */
  #extract(row: number, column: number): number {
    const rows = this.#rowsOf[column];
    const values = this.#valuesOf[column];
    let at = 0;
    while (rows[at] !== row) at++;
    const value = values[at];
    const last = this.#length[column] - 1;
    rows[at] = rows[last];
    values[at] = values[last];
    this.#length[column] = last;
    this.work += 8 + at;
    return value;
  }

  /** Subtracts from a column `factor` times the multiples, which are the entries of `lower` from `from` on. */
  #subtract(column: number, factor: number, lower: Sparse, from: number): void {
    const rows = this.#rowsOf[column];
    const values = this.#valuesOf[column];
    const multiple = this.#multiple;
    const met = this.#met;
    const length = this.#length[column];
    this.#updates++;
    const update = this.#updates;
    for (let i = 0; i < length; i++) {
      values[i] -= factor * multiple[rows[i]];
      met[rows[i]] = update;
    }
    for (let at = from; at < lower.entries; at++) {
      const row = lower.index[at];
      if (met[row] !== update) this.#insert(row, column, -factor * multiple[row]);
    }
    this.work += 2 * (length + lower.entries - from);
  }

  #insert(row: number, column: number, value: number): void {
    this.#rowsOf[column][this.#length[column]] = row;
    this.#valuesOf[column][this.#length[column]] = value;
    this.#length[column]++;
    this.#columnsOf[row][this.#listed[row]] = column;
    this.#listed[row]++;
    this.#count[row]++;
    this.work += 6;
  }

  #link(column: number): void {
    const first = this.#firstOfLength[this.#length[column]];
    this.#next[column] = first;
    this.#previous[column] = NONE;
    if (first !== NONE) this.#previous[first] = column;
    this.#firstOfLength[this.#length[column]] = column;
  }

  #unlink(column: number): void {
    const next = this.#next[column];
    const previous = this.#previous[column];
    if (next !== NONE) this.#previous[next] = previous;
    if (previous !== NONE) this.#next[previous] = next;
    else this.#firstOfLength[this.#length[column]] = next;
  }
}
