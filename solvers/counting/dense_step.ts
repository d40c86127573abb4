// A step of one sum in arrays of doubles, which is far quicker where most partial sums occur and counts are short.
import type { Budget, Steps } from "../../core/budget.ts";
import type { BlockChoice } from "./partial_sums.ts";

/** A block's choices, for partial sums below `size`. The caller ensures that no count leaves the safe integers. */
export class DenseStep {
  readonly #budget: Budget;
  readonly #size: number;
  /** By choice. */
  readonly #adds: Int32Array;
  readonly #counts: Float64Array;

  constructor(budget: Budget, choices: readonly BlockChoice[], size: number) {
    this.#budget = budget;
    this.#size = size;
    this.#adds = Int32Array.from(choices, ({ adds }) => Math.min(adds[0], size));
    this.#counts = Float64Array.from(choices, ({ count }) => Number(count));
  }

  /** By partial sum after the step: the ways to reach it. */
  *forward(before: ReadonlyMap<number, bigint>): Steps<Float64Array> {
    const after = new Float64Array(this.#size);
    const { sums, ways } = listed(before);
    for (const [choice, add] of this.#adds.entries()) {
      if (this.#budget.pause) yield;
      this.#budget.spend(sums.length);
      const count = this.#counts[choice];
      for (let i = 0; i < sums.length && sums[i] + add < after.length; i++) {
        after[sums[i] + add] += ways[i] * count;
      }
    }
    return after;
  }

  /** Given the ways to go on after the step, by partial sum: those from before it, and each choice's completions. */
  *backward(
    before: ReadonlyMap<number, bigint>,
    after: Float64Array,
  ): Steps<{ onward: Map<number, bigint>; completions: bigint[] }> {
    const { sums, ways } = listed(before);
    const onward = new Float64Array(sums.length);
    const completions: bigint[] = [];
    for (const [choice, add] of this.#adds.entries()) {
      if (this.#budget.pause) yield;
      this.#budget.spend(sums.length);
      const count = this.#counts[choice];
      let total = 0;
      for (let i = 0; i < sums.length && sums[i] + add < after.length; i++) {
        const further = after[sums[i] + add];
        onward[i] += further * count;
        total += further * ways[i];
      }
      completions.push(BigInt(total));
    }
    return { onward: new Map(Array.from(sums, (sum, i) => [sum, BigInt(onward[i])])), completions };
  }
}

/** A layer's partial sums in ascending order, and the ways to each. */
function listed(layer: ReadonlyMap<number, bigint>): { sums: Int32Array; ways: Float64Array } {
  const sums = new Int32Array(layer.keys()).sort();
  const ways = new Float64Array(sums.length);
  for (let i = 0; i < sums.length; i++) ways[i] = Number(layer.get(sums[i]));
  return { sums, ways };
}
