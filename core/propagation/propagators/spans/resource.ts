import { withRoom } from "../../../bits.ts";
import type { Literal } from "../../../domains/literal.ts";
import type { Store } from "../../../domains/store.ts";
import { type Causes, Propagator } from "../../propagator.ts";
import type { Operand } from "./operand.ts";

/** Other constraints see to it that `end` is `start + length`, and that `amount` is never negative. */
export interface Span {
  readonly start: Operand;
  readonly end: Operand;
  readonly length: Operand;
  readonly amount: Operand;
}

/** The span with time running backwards. */
export function mirrored({ start, end, length, amount }: Span): Span {
  return { start: end.negated, end: start.negated, length, amount };
}

export function scopeOf(spans: readonly Span[], capacity: Operand): number[] {
  const operands = [capacity, ...spans.flatMap((span) => Object.values(span))];
  return [...new Set(operands.map(({ variable }) => variable))];
}

/** Which bound a resource moves: a span's start up, its amount down, or the capacity up. */
export const [START, AMOUNT, CAPACITY]: readonly number[] = [0, 1, 2];

/** A note is five numbers: a trail entry, which bound it moved, of which span, and the window that was too full. */
const NOTE = 5;

/**
 * A rule by which spans take no more than a capacity at any instant. It only ever delays spans: post it for the
 * mirrored spans too.
 */
export abstract class Resource extends Propagator {
  protected readonly spans: readonly Span[];
  protected readonly capacity: Operand;
  /** The first `ints[notedAt]` numbers are the notes on its changes that are still on the trail. */
  #notes: Float64Array = new Float64Array(0);
  readonly #notedAt: number;

  constructor(store: Store, spans: readonly Span[], capacity: Operand, guard: Literal, cost: number) {
    super(store, scopeOf(spans, capacity), cost, false, guard);
    this.spans = spans;
    this.capacity = capacity;
    this.#notedAt = store.addInts(1);
  }

  /** Moves a bound, which must be a change, because of the load from `from` up to `to`. */
  protected move(kind: number, span: number, bound: number, from: number, to: number): boolean {
    const { store, reason } = this;
    const at = store.ints[this.#notedAt];
    store.set(this.#notedAt, at + NOTE);
    const notes = this.#notes = withRoom(this.#notes, at + NOTE);
    notes[at] = store.top;
    notes[at + 1] = kind;
    notes[at + 2] = span;
    notes[at + 3] = from;
    notes[at + 4] = to;
    if (kind === CAPACITY) return this.capacity.raise(bound, reason);
    const { start, amount } = this.spans[span];
    return kind === START ? start.raise(bound, reason) : amount.lower(bound, reason);
  }

  override explain(causes: Causes, entry: number, needed: number): void {
    const notes = this.#notes;
    let at = this.store.ints[this.#notedAt] - NOTE;
    while (notes[at] !== entry) at -= NOTE;
    const kind = notes[at + 1];
    const [from, to] = [notes[at + 3], notes[at + 4]];
    if (kind === CAPACITY) {
      return this.nameOthers(causes, entry, null, from, to, needed + this.capacity.offset - 1, 0);
    }
    const span = this.spans[notes[at + 2]];
    const capacity = this.capacity.maxAt(entry);
    this.capacity.nameAtMost(causes, capacity);
    // Suppose that the bound had not moved.
    const latest = kind === START ? needed + span.start.offset - 1 : Infinity;
    const amount = kind === START ? span.amount.minAt(entry) : span.amount.offset - needed + 1;
    if (kind === START) span.amount.nameAtLeast(causes, amount);
    this.refute(causes, entry, span, latest, amount, from, to, capacity);
  }

  /**
   * Names why a span cannot take `amount` and start by `latest`, given the window of its note. Where it is the
   * amount that was lowered, `latest` is infinite.
   */
  protected abstract refute(
    causes: Causes,
    time: number,
    span: Span,
    latest: number,
    amount: number,
    from: number,
    to: number,
    capacity: number,
  ): void;

  /** Names enough spans other than `own` to overfill a window, on top of what is `taken` already. */
  protected abstract nameOthers(
    causes: Causes,
    time: number,
    own: Span | null,
    from: number,
    to: number,
    capacity: number,
    taken: number,
  ): void;
}
