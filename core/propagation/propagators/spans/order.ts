import type { Store } from "../../../domains/store.ts";
import { CELL, REASON, secondReason } from "../../../domains/trail.ts";
import { type Causes, type Inequality, Propagator } from "../../propagator.ts";
import type { Operand } from "./operand.ts";

/** `end <= start`. They are of different variables, and neither is negated. */
export interface Precedence {
  readonly end: Operand;
  readonly start: Operand;
}

/**
 * A bitset variable that says which of two spans comes first: its value 0 or 1 requires that precedence, and any
 * other value requires nothing. Search learns far more from such orders than from times (Grimes and Hebrard 2015).
 */
export class Order extends Propagator {
  readonly #cell: number;
  readonly ways: readonly Precedence[];

  constructor(store: Store, variable: number, ways: readonly Precedence[]) {
    const times = ways.flatMap(({ end, start }) => [end.variable, start.variable]);
    super(store, [...new Set([variable, ...times])], 12, false);
    this.#cell = store.first[variable];
    this.ways = ways;
  }

  propagate(): boolean {
    return this.#follow(0, this.reason) && this.#follow(1, secondReason(this.reason));
  }

  #follow(way: number, reason: number): boolean {
    const { end, start } = this.ways[way];
    const left = this.store.words[this.#cell];
    if ((left & 1 << way) === 0) return true;
    if (end.min > start.max) return this.store.remove(this.#cell, 1 << way, reason);
    return left !== 1 << way || (start.raise(end.min, reason) && end.lower(start.max, reason));
  }

  #wayOf(entry: number): number {
    return this.store.trail[entry + REASON] === this.reason ? 0 : 1;
  }

  override explain(causes: Causes, entry: number, needed: number): void {
    const way = this.#wayOf(entry);
    const { end, start } = this.ways[way];
    const cell = this.store.trail[entry + CELL];
    if (cell === this.#cell) {
      const latest = start.maxAt(entry);
      start.nameAtMost(causes, latest);
      return end.nameAtLeast(causes, latest + 1);
    }
    causes.values(this.#cell, ~(1 << way));
    if (cell === start.cell) end.nameAtLeast(causes, start.offset + needed);
    else start.nameAtMost(causes, end.offset - needed);
  }

  override inequality(entry: number): Inequality | null {
    const { end, start } = this.ways[this.#wayOf(entry)];
    if (this.store.trail[entry + CELL] === this.#cell) return null;
    const terms = new Map([[end.variable, 1n], [start.variable, -1n]]);
    return { terms, bound: BigInt(start.offset - end.offset), given: [this.scope[0]] };
  }

  override entailed(): boolean {
    const left = this.store.words[this.#cell];
    return this.ways.every(({ end, start }, way) => (left & 1 << way) === 0 || end.max <= start.min);
  }
}
