import type { Literal } from "../../../domains/literal.ts";
import type { Store } from "../../../domains/store.ts";
import { type Causes, Propagator } from "../../propagator.ts";
import type { Operand } from "./operand.ts";
import { AMOUNT, CAPACITY, Resource, scopeOf, type Span, START } from "./resource.ts";

/** The total amount of some blocks of time, as steps. The first begins at minus infinity, and the last is endless. */
class Profile {
  /** By span: its block, which counts only if it takes something. */
  readonly froms: Float64Array;
  readonly tos: Float64Array;
  readonly amounts: Float64Array;
  /** By step: where it begins, and its load. */
  readonly times: Float64Array;
  readonly loads: Float64Array;
  #steps = 0;

  constructor(spans: number) {
    this.froms = new Float64Array(spans);
    this.tos = new Float64Array(spans);
    this.amounts = new Float64Array(spans);
    this.times = new Float64Array(2 * spans + 2);
    this.loads = new Float64Array(2 * spans + 2);
  }

  set(span: number, from: number, to: number, amount: number): void {
    this.froms[span] = from;
    this.tos[span] = to;
    this.amounts[span] = from < to ? Math.max(0, amount) : 0;
  }

  /** Adds up the blocks, and returns the highest step. */
  build(): number {
    const { froms, tos, amounts, times, loads } = this;
    let count = 1;
    times[0] = -Infinity;
    for (let span = 0; span < amounts.length; span++) {
      if (amounts[span] === 0) continue;
      times[count] = froms[span];
      times[count + 1] = tos[span];
      count += 2;
    }
    times.subarray(0, count).sort();
    let steps = 1;
    for (let i = 1; i < count; i++) if (times[i] > times[steps - 1]) times[steps++] = times[i];
    times[steps] = Infinity;
    this.#steps = steps;
    loads.fill(0, 0, steps);
    for (let span = 0; span < amounts.length; span++) {
      if (amounts[span] === 0) continue;
      loads[this.stepAt(froms[span])] += amounts[span];
      loads[this.stepAt(tos[span])] -= amounts[span];
    }
    let highest = 0;
    for (let step = 1; step < steps; step++) {
      loads[step] += loads[step - 1];
      if (loads[step] > loads[highest]) highest = step;
    }
    return highest;
  }

  stepAt(time: number): number {
    let step = 0;
    for (let after = this.#steps; after - step > 1;) {
      const middle = (step + after) >> 1;
      if (this.times[middle] <= time) step = middle;
      else after = middle;
    }
    return step;
  }
}

/**
 * Time-tabling, explained as by Schutt, Feydy, Stuckey and Wallace (2011): a span surely runs from its latest
 * start to its earliest end, and those parts leave only so much room for the others.
 */
export class Timetable extends Resource {
  readonly #profile: Profile;

  constructor(store: Store, spans: readonly Span[], capacity: Operand, guard: Literal) {
    super(store, spans, capacity, guard, 40 + 8 * spans.length);
    this.#profile = new Profile(spans.length);
  }

  propagate(): boolean {
    const { spans, capacity } = this;
    const profile = this.#profile;
    const { times, loads } = profile;
    for (let i = 0; i < spans.length; i++) {
      profile.set(i, spans[i].start.max, spans[i].end.min, spans[i].amount.min);
    }
    const highest = profile.build();
    const peak = loads[highest];
    if (peak > capacity.min && !this.move(CAPACITY, 0, peak, times[highest], times[highest] + 1)) {
      return false;
    }
    for (let i = 0; i < spans.length; i++) {
      if (spans[i].amount.max > capacity.max - peak && spans[i].length.min > 0 && !this.#fit(i)) return false;
    }
    return true;
  }

  /** Delays a span past each step that has no room for it, and trims its amount to the steps that it must meet. */
  #fit(i: number): boolean {
    const { start, end, amount } = this.spans[i];
    const profile = this.#profile;
    const { times, loads, froms, tos, amounts } = profile;
    if (start.min === froms[i] && amount.max === amounts[i] && end.min === tos[i]) return true;
    for (let step = profile.stepAt(start.min); times[step] < end.min; step++) {
      const from = times[step];
      const to = times[step + 1];
      const own = froms[i] <= from && from < tos[i] ? amounts[i] : 0;
      const room = this.capacity.max - loads[step] + own;
      if (amount.max <= room || to <= start.min) continue;
      if (amount.min > room) {
        if (!this.move(START, i, to, from, to)) return false;
      } else if (start.max < to && !this.move(AMOUNT, i, room, from, to)) return false;
    }
    return true;
  }

  /** The span would meet a part of the step, which is kept as short as can be. */
  protected refute(
    causes: Causes,
    time: number,
    span: Span,
    latest: number,
    amount: number,
    from: number,
    _to: number,
    capacity: number,
  ): void {
    const last = Math.max(from, latest < Infinity ? latest : span.start.maxAt(time));
    const first = Math.min(last, span.end.minAt(time) - 1);
    if (latest === Infinity) span.start.nameAtMost(causes, last);
    span.end.nameAtLeast(causes, first + 1);
    span.length.nameAtLeast(causes, 1);
    this.nameOthers(causes, time, span, first, last + 1, capacity, amount);
  }

  /** Each covers the whole window. */
  protected nameOthers(
    causes: Causes,
    time: number,
    own: Span | null,
    from: number,
    to: number,
    capacity: number,
    taken: number,
  ): void {
    for (let i = 0; i < this.spans.length && taken <= capacity; i++) {
      const span = this.spans[i];
      const { start, end } = span;
      if (span === own || start.max > from || end.min < to) continue;
      const amount = span.amount.minAt(time);
      if (amount <= 0 || start.maxAt(time) > from || end.minAt(time) < to) continue;
      start.nameAtMost(causes, from);
      end.nameAtLeast(causes, to);
      span.amount.nameAtLeast(causes, amount);
      taken += amount;
    }
  }
}

/** A peak is no higher than if each span took its most, wherever it may lie. With time-tabling, that defines it. */
export class Ceiling extends Propagator {
  readonly #spans: readonly Span[];
  readonly #peak: Operand;
  readonly #profile: Profile;

  constructor(store: Store, spans: readonly Span[], peak: Operand) {
    super(store, scopeOf(spans, peak), 40 + 8 * spans.length, true);
    this.#spans = spans;
    this.#peak = peak;
    this.#profile = new Profile(spans.length);
  }

  propagate(): boolean {
    const profile = this.#profile;
    this.#spans.forEach(({ start, end, length, amount }, i) =>
      profile.set(i, start.min, end.max, length.max > 0 ? amount.max : 0)
    );
    return this.#peak.lower(profile.loads[profile.build()], this.reason);
  }
}
