import type { Budget } from "../../budget.ts";
import type { Columns } from "../columns.ts";
import type { Combination } from "../proof.ts";
import type { Rows } from "../rows.ts";
import { LEAST_DEPTH } from "./cut.ts";

/** A longer sum gives a cut that slows the simplex more than it helps. */
const MOST_ROWS = 20;

/** A sum of rows, modulo 2, with each column measured from its nearer bound. */
interface Parity {
  /** The columns that are off their bounds and have an odd coefficient. */
  readonly columns: Set<number>;
  readonly rows: Set<number>;
  isOdd: boolean;
  /** The room that its rows have, or more. */
  slack: number;
}

function toggle(set: Set<number>, items: Iterable<number>): void {
  for (const item of items) if (!set.delete(item)) set.add(item);
}

/**
 * Sums of rows whose half, rounded down, a point breaks: their limit is odd, and they are tight and even wherever the
 * point is off its bounds ({0, ½}-cuts, by the elimination of Koster, Zymolka and Kutschka 2009). Clauses on
 * overlapping windows, as in a rota, imply many of these.
 */
export function halves(rows: Rows, columns: Columns, point: Float64Array, budget: Budget): Combination[] {
  const { rootLower, rootUpper } = columns;
  const origins = point.map((at, j) => at - rootLower[j] <= rootUpper[j] - at ? rootLower[j] : rootUpper[j]);
  const distances = point.map((at, j) => Math.abs(at - origins[j]));
  const sums: Parity[] = [];
  /** By column: the sums that have it. */
  const holders = new Map<number, Set<number>>();
  budget.spend(4 * rows.terms.entries);
  for (let row = 0; row < rows.count; row++) {
    const [low, high] = rows.limits(row, columns);
    const activity = rows.terms.dot(row, point);
    const limit = activity - low <= high - activity ? low : high;
    const slack = Math.abs(activity - limit);
    if (slack > 1 - LEAST_DEPTH) continue;
    const { start, index, value } = rows.terms;
    const odd = new Set<number>();
    for (let at = start[row]; at < start[row + 1]; at++) {
      if (value[at] % 2 === 0 || distances[index[at]] < LEAST_DEPTH) continue;
      odd.add(index[at]);
      holders.set(index[at], (holders.get(index[at]) ?? new Set()).add(sums.length));
    }
    sums.push({
      columns: odd,
      rows: new Set([row]),
      isOdd: (limit - rows.terms.dot(row, origins)) % 2 !== 0,
      slack,
    });
  }
  const found: Combination[] = [];
  const retire = (sum: number): void =>
    sums[sum].columns.forEach((column) => holders.get(column)!.delete(sum));
  const size = ({ rows, columns }: Parity): number => rows.size + columns.size;
  const tightestFirst = (a: number, b: number): number =>
    Math.round((sums[a].slack - sums[b].slack) / LEAST_DEPTH) || size(sums[a]) - size(sums[b]);
  for (const column of [...holders.keys()].sort((a, b) => distances[b] - distances[a])) {
    const [first, ...others] = [...holders.get(column)!].sort(tightestFirst);
    if (first === undefined) continue;
    const pivot = sums[first];
    retire(first);
    for (const other of others) {
      const sum = sums[other];
      budget.spend(10 * (pivot.rows.size + 2 * pivot.columns.size + sum.columns.size));
      for (const each of pivot.columns) toggle(holders.get(each)!, [other]);
      toggle(sum.columns, pivot.columns);
      toggle(sum.rows, pivot.rows);
      sum.isOdd = sum.isOdd !== pivot.isOdd;
      sum.slack += pivot.slack;
      let waste = sum.slack;
      for (const each of sum.columns) waste += distances[each];
      const isCut = sum.isOdd && waste < 1 - LEAST_DEPTH;
      if (isCut) found.push({ rows: [...sum.rows], multipliers: new Array(sum.rows.size).fill(0.5) });
      if (isCut || sum.slack >= 1 || sum.rows.size > MOST_ROWS) retire(other);
    }
  }
  return found;
}
