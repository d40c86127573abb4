import type { Bounds } from "./dealer.ts";
import { Goal } from "./goal.ts";

/** Variables that each add their size to the load of one taker, whose loads are then sorted. */
export interface Sharing {
  /** By variable: its size, and by taker the one value that gives it to that taker, if any does. */
  readonly items: ReadonlyMap<number, { readonly size: number; readonly values: readonly number[] }>;
  /** By taker: its load with no items. */
  readonly bases: readonly number[];
  /** As the domains stand: the bounds of each taker's load, and those of the loads in order. */
  bounds(): { loads: Bounds[]; sorted: Bounds[] };
}

/** A goal that is one of the sorted loads of a sharing. */
export class ShareGoal extends Goal {
  readonly sharing: Sharing;

  constructor({ variable, sign }: Goal, sharing: Sharing) {
    super(variable, null, sign);
    this.sharing = sharing;
  }
}
