/** One variable's part in a sum: an interval's coefficient, or the integer that each value of a bitset adds. */
export type Weights = number | readonly number[];

/** What one pass over a list of weights finds. */
export interface Summary {
  readonly least: number;
  readonly most: number;
  /** The first and the last position whose weight is not zero. They are the same for `x == constant`. */
  readonly first: number;
  readonly last: number;
  readonly isMonotone: boolean;
  readonly hash: number;
}

/** A list no longer than this is quicker to read again than to look up. */
const SHORT = 16;
/** Many terms share one list, so a sum costs its number of terms, and not that of all their values. */
const SUMMARIES = new WeakMap<readonly number[], Summary>();

/** The list must not change afterwards. */
export function summaryOf(weights: readonly number[]): Summary {
  if (weights.length <= SHORT) return summarize(weights);
  let summary = SUMMARIES.get(weights);
  if (!summary) SUMMARIES.set(weights, summary = summarize(weights));
  return summary;
}

function summarize(weights: readonly number[]): Summary {
  let least = weights[0];
  let most = least;
  let first = 0;
  let last = weights.length - 1;
  while (first < last && weights[first] === 0) first++;
  while (first < last && weights[last] === 0) last--;
  let rises = false;
  let falls = false;
  let hash = first;
  // One zero on each side stands for all of them.
  for (let i = Math.max(first, 1); i <= last + 1 && i < weights.length; i++) {
    const weight = weights[i];
    least = Math.min(least, weight);
    most = Math.max(most, weight);
    rises ||= weight > weights[i - 1];
    falls ||= weight < weights[i - 1];
    hash = mix(hash, weight);
  }
  return { least, most, first, last, isMonotone: !(rises && falls), hash: mix(hash, weights[0]) };
}

/** A step of a hash. */
export function mix(hash: number, weight: number): number {
  return Math.imul(hash ^ hash >>> 15, 0x9e3779b1) + (weight | 0) | 0;
}
