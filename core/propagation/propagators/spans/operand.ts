import type { Store } from "../../../domains/store.ts";
import type { Causes } from "../../propagator.ts";

/** An interval variable, or its negation, plus a constant. A `time` is a trail entry, before which it is read. */
export class Operand {
  readonly #store: Store;
  /** The cell of its lower bound. */
  readonly cell: number;
  readonly offset: number;

  constructor(store: Store, cell: number, offset: number) {
    this.#store = store;
    this.cell = cell;
    this.offset = offset;
  }

  get variable(): number {
    return this.#store.owner[this.cell];
  }

  get negated(): Operand {
    return new Operand(this.#store, this.cell ^ 1, 0 - this.offset);
  }

  get min(): number {
    return this.offset + this.#store.bounds[this.cell];
  }

  get max(): number {
    return this.offset - this.#store.bounds[this.cell ^ 1];
  }

  minAt(time: number): number {
    return this.offset + this.#store.boundAt(this.cell, time);
  }

  maxAt(time: number): number {
    return this.offset - this.#store.boundAt(this.cell ^ 1, time);
  }

  raise(min: number, reason: number): boolean {
    return this.#store.raise(this.cell, min - this.offset, reason);
  }

  lower(max: number, reason: number): boolean {
    return this.#store.raise(this.cell ^ 1, this.offset - max, reason);
  }

  nameAtLeast(causes: Causes, min: number): void {
    causes.bound(this.cell, min - this.offset);
  }

  nameAtMost(causes: Causes, max: number): void {
    causes.bound(this.cell ^ 1, this.offset - max);
  }
}
