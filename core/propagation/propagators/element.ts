import { lowest } from "../../bits.ts";
import type { Store } from "../../domains/store.ts";
import { CELL, NONE, REASON, secondReason } from "../../domains/trail.ts";
import { type Causes, Propagator } from "../propagator.ts";

/** How the values of a bitset variable stand for those of an element's result, which are called labels. */
export interface Labelling {
  /** By value: its label. */
  readonly labels: readonly number[];
  /** By label: the values that have it. */
  readonly values: readonly (readonly number[])[];
}

export interface Item extends Labelling {
  readonly variable: number;
}

/**
 * `result` is the label of the item that `index` picks (Van Hentenryck and Carillon 1988). The support that was last
 * found for a value is tried first (Lecoutre and Hemery 2007).
 */
export class Element extends Propagator {
  readonly #index: number;
  /** By value of the index. None is of the index's own variable. */
  readonly #items: readonly Item[];
  readonly #result: number;
  /** By value of the index: a value of its item whose label the result had. */
  readonly #lastValue: Int32Array;
  /** By label: a value of the index whose item had it. */
  readonly #lastItem: Int32Array;

  constructor(store: Store, index: number, items: readonly Item[], result: number) {
    const scope = new Set([index, result, ...items.map(({ variable }) => variable)]);
    scope.delete(0);
    super(store, [...scope], 10 * (items.length + store.width[result]), false);
    this.#index = index;
    this.#items = items;
    this.#result = result;
    this.#lastValue = new Int32Array(items.length);
    this.#lastItem = new Int32Array(store.width[result]);
  }

  propagate(): boolean {
    const { store } = this;
    const index = this.#index;
    const result = this.#result;
    for (let pick = store.next(index, NONE); pick !== NONE; pick = store.next(index, pick)) {
      if (!this.#canPick(pick) && !this.#remove(index, pick, this.reason)) return false;
    }
    for (let label = store.next(result, NONE); label !== NONE; label = store.next(result, label)) {
      if (!this.#canGive(label) && !this.#remove(result, label, this.reason)) return false;
    }
    if (store.size[index] > 1) return true;
    const { variable, labels } = this.#items[store.min(index)];
    for (let value = store.next(variable, NONE); value !== NONE; value = store.next(variable, value)) {
      if (!store.has(result, labels[value]) && !this.#remove(variable, value, secondReason(this.reason))) {
        return false;
      }
    }
    return true;
  }

  #remove(variable: number, value: number, reason: number): boolean {
    return this.store.remove(this.store.first[variable] + (value >> 5), 1 << value, reason);
  }

  #canPick(pick: number): boolean {
    const { store } = this;
    const { variable, labels } = this.#items[pick];
    const last = this.#lastValue[pick];
    if (store.has(variable, last) && store.has(this.#result, labels[last])) return true;
    for (let value = store.next(variable, NONE); value !== NONE; value = store.next(variable, value)) {
      if (!store.has(this.#result, labels[value])) continue;
      this.#lastValue[pick] = value;
      return true;
    }
    return false;
  }

  #canGive(label: number): boolean {
    const { store } = this;
    const last = this.#lastItem[label];
    if (store.has(this.#index, last) && this.#gives(last, label)) return true;
    for (let pick = store.next(this.#index, NONE); pick !== NONE; pick = store.next(this.#index, pick)) {
      if (!this.#gives(pick, label)) continue;
      this.#lastItem[label] = pick;
      return true;
    }
    return false;
  }

  #gives(pick: number, label: number): boolean {
    const { variable, values } = this.#items[pick];
    for (const value of values[label]) if (this.store.has(variable, value)) return true;
    return false;
  }

  /** Each way in which a removed value could have been used had lost one of its two other values. */
  override explain(causes: Causes, entry: number, needed: number): void {
    const { store } = this;
    const cell = store.trail[entry + CELL];
    const pruned = store.owner[cell];
    const had = (variable: number, value: number): boolean =>
      (store.wordAt(store.first[variable] + (value >> 5), entry) >>> value & 1) !== 0;
    const blame = (variable: number, value: number): boolean => {
      const wasGone = !had(variable, value);
      if (wasGone) causes.values(store.first[variable] + (value >> 5), 1 << value);
      return wasGone;
    };
    const removed = ((cell - store.first[pruned]) << 5) + lowest(needed);
    if (store.trail[entry + REASON] !== this.reason) {
      causes.domain(this.#index);
      const { labels } = this.#items.find((_, pick) => had(this.#index, pick))!;
      blame(this.#result, labels[removed]);
    } else if (pruned === this.#index) {
      const { variable, labels } = this.#items[removed];
      labels.forEach((label, value) => blame(this.#result, label) || blame(variable, value));
    } else {
      this.#items.forEach(({ variable, values }, pick) => {
        if (values[removed].length === 0 || blame(this.#index, pick)) return;
        for (const value of values[removed]) blame(variable, value);
      });
    }
  }
}
