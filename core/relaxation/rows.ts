import { NONE } from "../domains/trail.ts";
import type { Columns } from "./columns.ts";
import { Sparse } from "./sparse.ts";

/**
 * Linear constraints over columns that every solution keeps, in exact integers:
 * `low <= terms - total <= high`, where `total` is a column that occurs in no other row, or nothing.
 */
export class Rows {
  readonly terms: Sparse = new Sparse();
  /** By row. */
  readonly total: number[] = [];
  readonly low: number[] = [];
  readonly high: number[] = [];
  /** By row: no partial sum of its terms, total and limit is larger than this. */
  readonly magnitude: number[] = [];

  get count(): number {
    return this.terms.count;
  }

  /** Ends the row whose terms were pushed. */
  close(low: number, high: number, total = NONE): void {
    this.terms.close();
    this.total.push(total);
    this.low.push(low);
    this.high.push(high);
  }

  /** The least and the most that a row's terms may add up to on level 0. */
  limits(row: number, { rootLower, rootUpper }: Columns): [low: number, high: number] {
    const total = this.total[row];
    if (total === NONE) return [this.low[row], this.high[row]];
    return [this.low[row] + rootLower[total], this.high[row] + rootUpper[total]];
  }

  /** Measures the rows that are new, and gives each the limits that its terms imply where it has none. */
  measure({ rootLower, rootUpper }: Columns): void {
    const { start, index, value } = this.terms;
    const reach = (column: number): number => Math.max(1, -rootLower[column], rootUpper[column]);
    for (let row = this.magnitude.length; row < this.count; row++) {
      let magnitude = this.total[row] === NONE ? 0 : reach(this.total[row]);
      let least = 0;
      let most = 0;
      for (let at = start[row]; at < start[row + 1]; at++) {
        magnitude += Math.abs(value[at]) * reach(index[at]);
        least += value[at] * (value[at] > 0 ? rootLower : rootUpper)[index[at]];
        most += value[at] * (value[at] > 0 ? rootUpper : rootLower)[index[at]];
      }
      // Past the safe integers these sums may have been rounded, so they are widened by far more than that.
      const margin = magnitude <= Number.MAX_SAFE_INTEGER ? 0 : magnitude;
      if (this.low[row] === -Infinity) this.low[row] = least - margin;
      if (this.high[row] === Infinity) this.high[row] = most + margin;
      this.magnitude.push(magnitude + Math.max(-this.low[row], this.high[row]));
    }
  }
}
