// Trail entries, copied so that they can be made again once they are undone.
import type { Store } from "./store.ts";
import { CELL, CHOSEN, ENTRY, kindOf, LEVEL, REASON, REMOVED } from "./trail.ts";

export interface Change {
  readonly entry: number;
  readonly level: number;
  readonly cell: number;
  /** The bits that left a word, or the bound that was reached. */
  readonly amount: number;
  readonly reason: number;
}

export function changeOf(store: Store, entry: number): Change {
  const { trail } = store;
  const cell = trail[entry + CELL];
  const amount = store.isBound(cell) ? store.boundAt(cell, entry + ENTRY) : trail[entry + REMOVED];
  return { entry, level: trail[entry + LEVEL], cell, amount, reason: trail[entry + REASON] };
}

/** The changes above level 0 that were chosen rather than implied, in order. */
export function choices(store: Store): Change[] {
  const chosen: Change[] = [];
  for (let entry = store.start(1); entry < store.top; entry += ENTRY) {
    if (kindOf(store.trail[entry + REASON]) === CHOSEN) chosen.push(changeOf(store, entry));
  }
  return chosen;
}

export function repeat(store: Store, { cell, amount }: Change, reason: number): void {
  if (store.failed) return;
  if (store.isBound(cell)) store.raise(cell, amount, reason);
  else store.remove(cell, amount, reason);
}
