// Counts the ways to take one choice from each of some independent blocks, so that a few sums stay within bounds.
import type { Budget, Steps } from "../../core/budget.ts";
import { plus, times } from "./circuit.ts";
import { DenseStep } from "./dense_step.ts";
import { countTuning } from "./tuning.ts";

/** Some solutions of a block. */
export interface BlockChoice {
  /** By sum: what each of them adds to it. */
  readonly adds: readonly number[];
  readonly count: bigint;
}

/** A sum must be from `low` to `high`, for some part outside the blocks that is from `least` to `most`. */
export interface Window {
  readonly low: number;
  readonly high: number;
  readonly least: number;
  readonly most: number;
}

/** One block, or several that are alike. Its choices add at least nothing, and no two add the same. */
interface Step {
  readonly choices: readonly BlockChoice[];
  /** By sum: the most that a choice adds, and the most that all later steps add. */
  readonly reach: readonly number[];
  rest: readonly number[];
  /** By choice: the ways to complete one of its solutions with the other steps. */
  completions: bigint[];
}

/** By state, which is the partial sums in mixed radix: a number of ways to reach it, or to go on from it. */
type Layer = Map<number, bigint>;

const DEAD = -1;
const NOTHING = [0];
/** What an entry of a layer takes besides its digits. */
const STATE_BYTES = 60;

/** Dynamic programming over partial sums (Trick 2003): forward for the count, and backward for each choice's share. */
export class PartialSums {
  readonly #budget: Budget;
  readonly #steps: Step[] = [];
  /** By block: its step, and for each of its choices, the position of the step's choice that includes it. */
  readonly #blocks: { step: Step; positions: number[] }[];
  /** By sum: its bounds and its greatest value, all counted from its least. */
  readonly #lows: number[];
  readonly #highs: number[];
  readonly #reach: number[];
  /** Bytes for one entry of a layer, at most. */
  readonly #stateBytes: number;
  /** Whether doubles hold every count. */
  readonly #isShort: boolean;
  /** The entries of all layers together. */
  #states = 0;

  /** No block may be empty. */
  constructor(budget: Budget, blocks: readonly (readonly BlockChoice[])[], windows: readonly Window[]) {
    this.#budget = budget;
    this.#reach = windows.map(() => 0);
    const floors = windows.map(() => 0);
    /** By their two choices: the step of some blocks that are alike, and how many they are. */
    const kinds = new Map<string, { step: Step; members: number }>();
    let bits = 0;
    this.#blocks = blocks.map((block) => {
      budget.spend(300 * block.length);
      const least = windows.map((_, sum) => block.reduce((a, { adds }) => Math.min(a, adds[sum]), Infinity));
      const { choices, positions } = merged(block, least);
      const step = stepOf(choices);
      least.forEach((floor, sum) => floors[sum] += floor);
      step.reach.forEach((reach, sum) => this.#reach[sum] += reach);
      bits += log2(choices.reduce((sum, { count }) => sum + count, 0n));
      const key = choices.length === 2 && choices.map(({ adds, count }) => [adds, count.toString(32)]).join();
      if (!key) this.#steps.push(step);
      if (!key) return { step, positions };
      const kind = kinds.get(key) ?? { step, members: 0 };
      kinds.set(key, kind);
      kind.members++;
      return { step: kind.step, positions };
    });
    this.#stateBytes = STATE_BYTES + (bits >> 3);
    this.#isShort = bits < 52.9;
    this.#lows = windows.map(({ low, most }, sum) => Math.max(0, low - (floors[sum] + most)));
    this.#highs = windows.map(({ high, least }, sum) =>
      Math.min(this.#reach[sum], high - (floors[sum] + least))
    );
    for (const { step, members } of kinds.values()) this.#addAlike(step, members);
    // The last step is the cheapest to take, so it is the one with the most choices.
    this.#steps.sort((a, b) => a.choices.length - b.choices.length);
    let rest = windows.map(() => 0);
    for (const step of this.#steps.toReversed()) {
      step.rest = rest;
      rest = rest.map((more, sum) => more + step.reach[sum]);
    }
  }

  /** The number of ways, or null if the partial sums are too many to hold. */
  *count(): Steps<bigint | null> {
    if (this.#lows.some((low, sum) => low > this.#highs[sum])) return 0n;
    const codes = this.#highs.reduce((product, high) => product * (high + 1), 1);
    if (![codes, ...this.#reach].every(Number.isSafeInteger)) return null;
    const last = this.#steps.at(-1)!;
    const layer = yield* this.#advance(new Map([[0, 1n]]), 0, this.#steps.length - 1);
    if (!layer) return null;
    yield* this.#retreat(layer, last, null);
    return last.choices.reduce((sum, { count }, i) => sum + count * last.completions[i], 0n);
  }

  /** After a count above zero. By block and choice: the ways to complete one of its solutions. */
  *completions(): Steps<bigint[][]> {
    const parts = Math.ceil(this.#states * this.#stateBytes / countTuning.layerBytes);
    yield* this.#sweep(new Map([[0, 1n]]), 0, this.#steps.length, null, this.#steps.length / parts);
    return this.#blocks.map(({ step, positions }) => positions.map((position) => step.completions[position]));
  }

  /** Adds a step for one of some blocks that are alike, and by the binomial theorem, one for all the others. */
  #addAlike(step: Step, members: number): void {
    const [a, b] = step.choices;
    const others = members - 1;
    const reach = step.reach.map((most) => others * most);
    const addsOf = (bs: number): number[] => a.adds.map((add, sum) => (others - bs) * add + bs * b.adds[sum]);
    const isPossible = (add: number, sum: number): boolean =>
      add <= this.#highs[sum] && add + (this.#reach[sum] - reach[sum]) >= this.#lows[sum];
    let [fewest, most] = [0, others];
    while (fewest < most && !addsOf(fewest).every(isPossible)) fewest++;
    while (fewest < most && !addsOf(most).every(isPossible)) most--;
    this.#steps.push(step);
    if (others < countTuning.fewAlike || !this.#fits(most - fewest)) {
      for (let i = 0; i < others; i++) this.#steps.push(stepOf(step.choices));
      return;
    }
    const cost = 4 * this.#stateBytes;
    let count = a.count ** BigInt(others - fewest) * b.count ** BigInt(fewest);
    for (let i = 0; i < Math.min(fewest, others - fewest); i++) {
      this.#budget.spend(cost);
      count = count * BigInt(others - i) / BigInt(i + 1);
    }
    const choices: BlockChoice[] = [];
    for (let bs = fewest; bs <= most; bs++) {
      this.#budget.spend(cost);
      choices.push({ adds: addsOf(bs), count });
      count = count * (BigInt(others - bs) * b.count) / (BigInt(bs + 1) * a.count);
    }
    this.#steps.push({ choices, reach, rest: [], completions: [] });
  }

  /** The partial sums of a state. */
  #decode(state: number): number[] {
    return this.#highs.map((high) => {
      const sum = state % (high + 1);
      state = (state - sum) / (high + 1);
      return sum;
    });
  }

  /** The state after a choice, or `DEAD`. All values of a sum that can no longer leave its bounds are one. */
  #next(sums: readonly number[], adds: readonly number[], rest: readonly number[]): number {
    let state = 0;
    for (let sum = sums.length - 1; sum >= 0; sum--) {
      const low = this.#lows[sum];
      const high = this.#highs[sum];
      const value = sums[sum] + adds[sum];
      if (value > high || value + rest[sum] < low) return DEAD;
      const isSafe = value >= low && value + rest[sum] <= high;
      state = state * (high + 1) + (isSafe ? low : value);
    }
    return state;
  }

  /** From the layer before the step `from` to the one before `to`. Null if one is too large. */
  *#advance(layer: Layer, from: number, to: number): Steps<Layer | null> {
    for (const step of this.#steps.slice(from, to)) {
      const after = yield* this.#forward(layer, step);
      if (!after) return null;
      this.#states += after.size;
      layer = after;
    }
    return layer;
  }

  *#forward(before: Layer, step: Step): Steps<Layer | null> {
    const { choices, rest } = step;
    const after: Layer = new Map();
    const dense = this.#dense(before, step);
    if (dense) {
      (yield* dense.forward(before)).forEach((ways, sum) => {
        this.#budget.spend(ways === 0 ? 1 : STATE_BYTES);
        const next = ways === 0 ? DEAD : this.#next([sum], NOTHING, rest);
        if (next !== DEAD) after.set(next, plus(after.get(next), BigInt(ways)));
      });
      return after;
    }
    for (const [state, ways] of before) {
      if (this.#budget.pause) yield;
      const sums = this.#decode(state);
      for (const { adds, count } of choices) {
        this.#budget.spend(this.#stateBytes >> 2);
        const next = this.#next(sums, adds, rest);
        if (next !== DEAD) after.set(next, plus(after.get(next), times(ways, count)));
      }
      if (!this.#fits(after.size)) return null;
    }
    return after;
  }

  #fits(states: number): boolean {
    return states * this.#stateBytes <= 2 * countTuning.layerBytes;
  }

  /** The step in arrays, if that is exact, and the pairs of a state and a choice are many for the range of the sum. */
  #dense(before: Layer, { choices }: Step): DenseStep | null {
    const size = this.#highs[0] + 1;
    const isApt = this.#isShort && this.#highs.length === 1 && this.#fits(size) &&
      before.size * choices.length >= countTuning.densePairs * size;
    return isApt ? new DenseStep(this.#budget, choices, size) : null;
  }

  /**
   * Takes the steps from `from` up to `to` backwards, given the ways to reach the first and to go on from the last.
   * It holds the layers of at most `stride` steps, and works out others again by halves.
   */
  *#sweep(before: Layer, from: number, to: number, after: Layer | null, stride: number): Steps<Layer> {
    if (to - from > Math.max(1, stride)) {
      const half = (from + to) >> 1;
      const onward = yield* this.#sweep((yield* this.#advance(before, from, half))!, half, to, after, stride);
      return yield* this.#sweep(before, from, half, onward, stride);
    }
    const layers = [before];
    for (let at = from; at < to - 1; at++) layers.push((yield* this.#advance(layers.at(-1)!, at, at + 1))!);
    for (let at = to - 1; at >= from; at--) {
      after = yield* this.#retreat(layers.pop()!, this.#steps[at], after);
    }
    return after!;
  }

  /** Sets a step's completions, and gives the ways to go on from before it. `after` is null for the last step. */
  *#retreat(before: Layer, step: Step, after: Layer | null): Steps<Layer> {
    if (!after && this.#lows.length === 1) return this.#close(before, step);
    const { choices, rest } = step;
    const dense = after && this.#dense(before, step);
    if (dense) {
      const further = new Float64Array(this.#highs[0] + 1).map((_, sum) => {
        this.#budget.spend(20);
        return Number(after.get(this.#next([sum], NOTHING, rest)) ?? 0);
      });
      const { onward, completions } = yield* dense.backward(before, further);
      step.completions = completions;
      return onward;
    }
    const onward: Layer = new Map();
    step.completions = choices.map(() => 0n);
    for (const [state, ways] of before) {
      if (this.#budget.pause) yield;
      const sums = this.#decode(state);
      let total = 0n;
      for (let i = 0; i < choices.length; i++) {
        this.#budget.spend(this.#stateBytes);
        const next = this.#next(sums, choices[i].adds, rest);
        if (next === DEAD) continue;
        const further = after ? after.get(next)! : 1n;
        total += times(further, choices[i].count);
        step.completions[i] += times(further, ways);
      }
      onward.set(state, total);
    }
    return onward;
  }

  /** The same for the last step of a single sum, where each choice goes with a range of states, and the reverse. */
  #close(before: Layer, step: Step): Layer {
    const [[low], [high]] = [this.#lows, this.#highs];
    const states = this.#ranges(before);
    const choices = this.#ranges(new Map(step.choices.map(({ adds, count }) => [adds[0], count])));
    step.completions = step.choices.map(({ adds: [add] }) => states(low - add, high - add));
    const onward: Layer = new Map();
    for (const state of before.keys()) onward.set(state, choices(low - state, high - state));
    return onward;
  }

  /** A function that adds up a layer's entries from one state to another. */
  #ranges(layer: Layer): (low: number, high: number) => bigint {
    const states = new Float64Array(layer.keys()).sort();
    /** By position in `states`: the sum of the entries before it. */
    const totals = [0n];
    for (const state of states) {
      this.#budget.spend(this.#stateBytes);
      totals.push(totals[totals.length - 1] + layer.get(state)!);
    }
    const below = (limit: number): bigint => {
      let [from, to] = [0, states.length];
      while (from < to) {
        const half = (from + to) >> 1;
        if (states[half] < limit) from = half + 1;
        else to = half;
      }
      return totals[from];
    };
    return (low, high) => {
      this.#budget.spend(this.#stateBytes);
      return below(high + 1) - below(low);
    };
  }
}

/** A block's choices counted from `least`, with those that add the same as one; and where each went. */
function merged(
  block: readonly BlockChoice[],
  least: readonly number[],
): { choices: BlockChoice[]; positions: number[] } {
  const choices: BlockChoice[] = [];
  const known = new Map<number | string, number>();
  const positions = block.map((choice) => {
    const adds = choice.adds.map((add, sum) => add - least[sum]);
    const key = adds.length === 1 ? adds[0] : adds.join();
    const position = known.get(key) ?? choices.length;
    known.set(key, position);
    choices[position] = { adds, count: plus(choices[position]?.count, choice.count) };
    return position;
  });
  return { choices, positions };
}

function stepOf(choices: readonly BlockChoice[]): Step {
  const reach = choices[0].adds.map((_, sum) => choices.reduce((a, { adds }) => Math.max(a, adds[sum]), 0));
  return { choices, reach, rest: [], completions: [] };
}

function log2(count: bigint): number {
  return count < 1e300 ? Math.log2(Number(count)) : 4 * count.toString(16).length;
}
