// What a piece of syntax keeps from one repetition to the next, for `hoisting.ts` and `filters.ts`.
import type { Value } from "../types.ts";
import type { Collection, Term } from "./terms.ts";

/** What a part of a repeated expression has stood for. */
export interface Recollection {
  /** How far out the innermost and the next of the bindings that it uses are; -1 for none. */
  readonly inner: number;
  readonly next: number;
  /** `terms` holds while the next binding, or else the run, and the inner one's list are these. */
  key: object | null;
  items: Collection | undefined;
  /** By the position of the inner binding. */
  terms: (Term | string)[];
}

/** A comparison between something that depends on the item alone and a `probe` that does not depend on it. */
export interface Test<Probe> {
  readonly probe: Probe;
  /** What `typeof` says of every item's side. With a probe of that type, the comparison cannot throw. */
  readonly type: string | undefined;
  /** For `==`, by the value of an item's side: the positions, in order. */
  readonly positions: Map<Value, number[]> | null;
}

/** What is kept of a clause's filter while its list stays the same. */
export interface Index<Probe> {
  readonly items: Collection;
  readonly run: object;
  /** The first parts of the filter, up to an equality; none if there is no such start. Made at the second use. */
  tests?: readonly Test<Probe>[];
}
