// What every kind of plan gives: one problem, stated for us and for the peers.
import type { Model } from "../../mod.ts";
import type { Party } from "./annealer.ts";
import type { Sheet } from "./sheet.ts";

export interface Plan {
  /** As a user would write it, with one criterion to minimise. */
  readonly model: Model;
  /** The same without `during`, `noOverlap`, `peak` and `circuit`, where the model has them. */
  readonly plain?: Model;
  /** Writes it for CP-SAT. */
  state(sheet: Sheet): void;
  /** What the annealer needs, where it applies. */
  readonly party?: Party;
  /** A score that no plan can beat, and that perhaps none reaches. */
  readonly floor?: number;
}

/** The numbers of a text, parted by white space. */
export function numbersOf(text: string): number[] {
  return text.match(/\S+/g)?.map(Number) ?? [];
}
