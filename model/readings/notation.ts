// What the ways of writing a number have in common.
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";

/** How one column is read, once all of its cells have been seen. */
export interface Scale {
  readonly unit: string;
  /** Throws for a cell that does not go with the others. */
  read(cell: string): number;
  constant(value: string | number): number;
}

/** A family of spellings. */
export interface Notation {
  /** What it spells, for messages. */
  readonly name: string;
  matches(cell: string): boolean;
  /** `counts` has each cell, all of which match, and how often it occurs. */
  scaleOf(counts: ReadonlyMap<string, number>): Scale;
}

/** Refuses the cells, in a sentence that they are the subject of. */
export function refuse(cells: readonly unknown[], predicate: string): never {
  throw new ModelError("", `${cells.map(show).join(" and ")} ${predicate}`);
}
