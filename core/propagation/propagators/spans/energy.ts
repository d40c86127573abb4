import type { Literal } from "../../../domains/literal.ts";
import type { Store } from "../../../domains/store.ts";
import type { Causes } from "../../propagator.ts";
import type { Operand } from "./operand.ts";
import { AMOUNT, CAPACITY, Resource, type Span, START } from "./resource.ts";

/** Of more spans than this, only every so many closes windows, so that a run takes near linear time. */
const MOST_CLOSINGS = 32;
/** It is implied by the other rules, so it may skip this many runs while it finds nothing, but for the first levels. */
const LONGEST_REST = 16;
const EAGER_LEVELS = 2;

/**
 * Overload checks and edge finding (Nuijten 1994). A span's *energy* is its length times its amount. The spans that
 * lie within a window have no more energy than it holds, and leave only its *slack* to the others. The caller
 * ensures that all energies are safe integers.
 */
export class Energy extends Resource {
  /** The numbers of the spans, by earliest start. */
  readonly #order: number[];
  /** By place in `order`, as they were when a run began. */
  readonly #starts: Float64Array;
  readonly #ends: Float64Array;
  readonly #energies: Float64Array;
  /** By place in `order`: the slack of the window that opens at that span's earliest start. */
  readonly #slacks: Float64Array;
  /** The latest ends in order, at which windows close. */
  readonly #closings: Float64Array;
  readonly #stride: number;
  /** Its recent runs that changed nothing, and the runs that it will skip for that. */
  #misses = 0;
  #rest = 0;

  constructor(store: Store, spans: readonly Span[], capacity: Operand, guard: Literal) {
    const { length } = spans;
    super(store, spans, capacity, guard, 260 + 8 * length);
    this.#order = [...spans.keys()];
    this.#starts = new Float64Array(length);
    this.#ends = new Float64Array(length);
    this.#energies = new Float64Array(length);
    this.#slacks = new Float64Array(length);
    this.#closings = new Float64Array(length);
    this.#stride = Math.ceil(length / MOST_CLOSINGS);
  }

  propagate(): boolean {
    const { store, store: { top } } = this;
    if (this.#rest > 0 && store.level > EAGER_LEVELS) {
      this.#rest--;
      return true;
    }
    const isAlive = this.#checkAll();
    this.#misses = store.top === top ? this.#misses + 1 : this.#misses >> 1;
    this.#rest = Math.min(LONGEST_REST, this.#misses >> 2);
    return isAlive;
  }

  /** Stops at the first closing that prunes. */
  #checkAll(): boolean {
    const { spans, store, store: { top } } = this;
    const order = this.#order;
    const closings = this.#closings;
    let largest = 0;
    order.sort((a, b) => spans[a].start.min - spans[b].start.min);
    for (let place = 0; place < order.length; place++) {
      const { start, end, length, amount } = spans[order[place]];
      this.#starts[place] = start.min;
      this.#ends[place] = end.max;
      this.#energies[place] = Math.max(0, length.min) * Math.max(0, amount.min);
      largest = Math.max(largest, length.min * amount.max);
    }
    closings.set(this.#ends);
    closings.sort();
    for (let i = closings.length - 1; i >= 0 && store.top === top; i -= this.#stride) {
      if (closings[i] !== closings[i + this.#stride] && !this.#close(closings[i], largest)) return false;
    }
    return true;
  }

  /** Checks all the windows that close at one time. Only a slack below the `largest` energy can prune. */
  #close(to: number, largest: number): boolean {
    const starts = this.#starts;
    const ends = this.#ends;
    const slacks = this.#slacks;
    const { min, max } = this.capacity;
    let energy = 0;
    let isTight = false;
    for (let place = starts.length - 1; place >= 0; place--) {
      const width = to - starts[place];
      if (width <= 0) continue;
      if (ends[place] <= to) energy += this.#energies[place];
      if (energy > min * width) return this.move(CAPACITY, 0, Math.ceil(energy / width), starts[place], to);
      slacks[place] = max * width - energy;
      isTight ||= energy > 0 && slacks[place] < largest;
    }
    let tightest = 0;
    for (let place = 0; isTight && place < starts.length && starts[place] < to; place++) {
      if (slacks[place] <= slacks[tightest]) tightest = place;
      if (!this.#fit(place, slacks[tightest], starts[tightest], to)) return false;
    }
    return true;
  }

  /** Fits a span that starts in a window to the slack: one inside takes less, and any other starts later. */
  #fit(place: number, slack: number, from: number, to: number): boolean {
    const i = this.#order[place];
    const { start, length, amount } = this.spans[i];
    if (length.min <= 0) return true;
    if (this.#ends[place] <= to) {
      const most = Math.floor((slack + this.#energies[place]) / length.min);
      return most >= amount.max || this.move(AMOUNT, i, most, from, to);
    }
    if (length.min * amount.min <= slack) return true;
    const earliest = to - Math.floor(slack / amount.min);
    return earliest <= start.min || this.move(START, i, earliest, from, to);
  }

  protected refute(
    causes: Causes,
    time: number,
    span: Span,
    latest: number,
    amount: number,
    from: number,
    to: number,
    capacity: number,
  ): void {
    const overlap = Math.min(span.length.minAt(time), latest < Infinity ? to - latest : Infinity);
    if (latest === Infinity) span.end.nameAtMost(causes, to);
    span.start.nameAtLeast(causes, from);
    span.length.nameAtLeast(causes, overlap);
    this.nameOthers(causes, time, span, from, to, capacity, overlap * amount);
  }

  /** Each lies within the window. */
  protected nameOthers(
    causes: Causes,
    time: number,
    own: Span | null,
    from: number,
    to: number,
    capacity: number,
    taken: number,
  ): void {
    for (let i = 0; i < this.spans.length && taken <= capacity * (to - from); i++) {
      const span = this.spans[i];
      if (span === own || span.start.minAt(time) < from || span.end.maxAt(time) > to) continue;
      const length = span.length.minAt(time);
      const amount = span.amount.minAt(time);
      if (length <= 0 || amount <= 0) continue;
      span.start.nameAtLeast(causes, from);
      span.end.nameAtMost(causes, to);
      span.length.nameAtLeast(causes, length);
      span.amount.nameAtLeast(causes, amount);
      taken += length * amount;
    }
  }
}
