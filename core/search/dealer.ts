// Deals items out so that the takers' loads, once sorted, lie within given bounds. It completes one taker at a time
// (Korf 2002), and a table of the sums that the remaining items can reach keeps it from dead ends (Trick 2003).
import type { Budget } from "../budget.ts";

export type Bounds = readonly [min: number, max: number];

export interface Item {
  /** Above 0. */
  readonly size: number;
  /** By taker: whether it may have it. */
  readonly may: readonly boolean[];
}

export interface Taker {
  /** Its load with no items. */
  readonly base: number;
  readonly load: Bounds;
}

/** The budget's units for looking at an item, and for one bit of a table of sums. */
const ITEM_WORK = 100;
const BIT_WORK = 0.02;

/** It gives null now and then, so that its caller can pause, and true when `hands` is a deal. */
type Deals = Generator<true | null, void>;

function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

export class Dealer<T extends Item> {
  /** The takers that are complete, in the order of dealing. To rule out the last one left, a caller cuts this short. */
  readonly hands: { readonly taker: number; readonly items: readonly T[] }[] = [];
  readonly #skipsTwins: boolean;
  readonly #takers: readonly Taker[];
  readonly #budget: Budget;

  /** With `skipsTwins`, it may give just one of the deals that differ by swapping equal takers or equal items. */
  constructor(takers: readonly Taker[], skipsTwins: boolean, budget: Budget) {
    this.#skipsTwins = skipsTwins;
    this.#takers = takers;
    this.#budget = budget;
  }

  /**
   * Deals `items`, which are sorted from the largest, to the `open` takers. Each of those uses up the greatest of the
   * `lows` and the least of the `highs` that its load fits. Both lists ascend.
   */
  *deal(
    items: readonly T[],
    open: readonly number[],
    lows: readonly number[],
    highs: readonly number[],
  ): Deals {
    yield open.length === 0 || null;
    if (open.length === 0) return;
    this.#budget.node();
    this.#budget.spend(ITEM_WORK * (items.length + open.length) * open.length);
    const rooms = open.map((taker) => sumOf(items.map(({ size, may }) => may[taker] ? size : 0)));
    const taker = open[rooms.indexOf(Math.min(...rooms))];
    const others = open.filter((other) => other !== taker);
    const { base, load: [min, max] } = this.#takers[taker];
    const { forced, free } = this.#choices(items, taker, others);
    const start = base + sumOf(forced.map(({ size }) => size));
    const total = sumOf([...items.map(({ size }) => size), ...open.map((each) => this.#takers[each].base)]);
    const reach = this.#reach(free, Math.min(max, highs.at(-1)!) - start);
    for (const [i, high] of highs.entries()) {
      for (const [j, low] of lows.entries()) {
        const from = Math.max(min, low, (highs[i - 1] ?? -Infinity) + 1, total - sumOf(highs) + high);
        const to = Math.min(max, high, (lows[j + 1] ?? Infinity) - 1, total - sumOf(lows) + low);
        if (from > to || to < start) continue;
        for (const chosen of this.#subsets(free, reach, 0, from - start, to - start, forced)) {
          const depth = this.hands.push({ taker, items: chosen });
          const rest = items.filter((item) => !chosen.includes(item));
          yield* this.deal(rest, others, lows.toSpliced(j, 1), highs.toSpliced(i, 1));
          if (this.hands.length < depth) return;
          this.hands.pop();
        }
      }
    }
  }

  /** The items that a taker must have, and those that it may. Among equal takers, the first has the largest. */
  #choices(
    items: readonly T[],
    taker: number,
    others: readonly number[],
  ): { forced: T[]; free: T[] } {
    const termsOf = (each: number): string => `${this.#takers[each].base} ${this.#takers[each].load}`;
    const isTwin = (other: number): boolean =>
      this.#skipsTwins && termsOf(other) === termsOf(taker) &&
      items.every((item) => item.may[other] === item.may[taker]);
    const own = items.filter((item) => item.may[taker]);
    const isForced = (item: T): boolean =>
      others.every((other) => !item.may[other] || (item === own[0] && isTwin(other)));
    return { forced: own.filter(isForced), free: own.filter((item) => !isForced(item)) };
  }

  /** At `i`: bit `s` is set if some of the items from `i` on add up to `s`, which is at most `most`. */
  #reach(items: readonly T[], most: number): bigint[] {
    const bits = Math.max(0, most) + 1;
    const reach = [1n];
    this.#budget.spend(BIT_WORK * bits * items.length);
    for (const { size } of items.toReversed()) {
      reach.unshift(BigInt.asUintN(bits, reach[0] | reach[0] << BigInt(size)));
    }
    return reach;
  }

  /** `chosen`, with each set of the items from `first` on whose sizes add up to between `low` and `high`. */
  *#subsets(
    items: readonly T[],
    reach: readonly bigint[],
    first: number,
    low: number,
    high: number,
    chosen: readonly T[],
  ): Generator<readonly T[]> {
    const least = Math.max(1, low);
    for (let i = first; i < items.length && least <= high; i++) {
      this.#budget.spend(ITEM_WORK + BIT_WORK * high);
      if (BigInt.asUintN(high - least + 1, reach[i] >> BigInt(least)) === 0n) break;
      const { size, may } = items[i];
      const isRepeat = this.#skipsTwins && i > first && items[i - 1].size === size &&
        `${items[i - 1].may}` === `${may}`;
      if (isRepeat || size > high) continue;
      yield* this.#subsets(items, reach, i + 1, low - size, high - size, [...chosen, items[i]]);
    }
    if (low <= 0) yield chosen;
  }
}
