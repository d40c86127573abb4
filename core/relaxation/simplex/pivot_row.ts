import type { Sparse } from "../sparse.ts";
import { TINY } from "./basis.ts";

/** A combination of the rows, with a list of the places where it may not be zero. */
export class PivotRow {
  /** By column. */
  readonly values: Float64Array;
  /** The first `count` are the columns to look at, each once. */
  readonly columns: Int32Array;
  count = 0;
  /** The rows that it combines. */
  readonly rows: number[] = [];

  constructor(columns: number) {
    this.values = new Float64Array(columns);
    this.columns = new Int32Array(columns + 1);
  }

  /** Becomes `multipliers` times `matrix`, and returns the work done. */
  combine(matrix: Sparse, multipliers: Float64Array): number {
    const { values, columns, rows } = this;
    for (let i = 0; i < this.count; i++) values[columns[i]] = 0;
    let entries = 0;
    rows.length = 0;
    for (let row = 0; row < matrix.count; row++) {
      if (Math.abs(multipliers[row]) < TINY) continue;
      rows.push(row);
      matrix.addTo(values, row, multipliers[row]);
      entries += matrix.length(row);
    }
    this.#list();
    return 8 * rows.length + 2 * entries + (values.length >> 1) + 6 * this.count;
  }

  #list(): void {
    const { values, columns } = this;
    let count = 0;
    for (let column = 0; column < values.length; column++) {
      columns[count] = column;
      count += +(values[column] !== 0);
    }
    this.count = count;
  }
}
