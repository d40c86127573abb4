// Text that is used as a number, a time or a date. It is looked up, so that the value in solutions stays the text.
import { ModelError } from "../errors.ts";
import { readCells, type Reading } from "../readings/column.ts";
import type { Value } from "../types.ts";
import type { Mapping } from "./node.ts";

/** From a column's values to numbers. */
export interface NumberMapping extends Mapping {
  /** Those that have no number, though they are not missing, each with the reason. */
  readonly odd: Reading["odd"];
}

/** The values that some text is read among, since `1,250` or `1TB` means nothing alone. */
export class Column {
  /** Whether the values are an attribute's. */
  readonly isAttribute: boolean;
  readonly #candidates: readonly (() => readonly Value[])[];
  /** Null until it is asked for. */
  #reading: Reading | ModelError | undefined | null = null;
  /** By unit. */
  readonly #mappings = new Map<string, NumberMapping>();
  readonly #amounts = new Map<Mapping, Mapping>();

  /** The first of the `candidates` that can be read whole is taken, or else the last. */
  constructor(isAttribute: boolean, ...candidates: (() => readonly Value[])[]) {
    this.isAttribute = isAttribute;
    this.#candidates = candidates;
  }

  /** How the values read as numbers, or why they do not; undefined if they are plainly something else. */
  get reading(): Reading | ModelError | undefined {
    if (this.#reading !== null) return this.#reading;
    for (const cells of this.#candidates) {
      try {
        this.#reading = readCells(cells());
        if (this.#reading?.odd.size === 0) break;
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        this.#reading = error;
      }
    }
    return this.#reading ?? undefined;
  }

  /** The number for each value, in the unit of `like`. The column must have a reading. */
  numbers(like: Reading): NumberMapping {
    const { unit, numbers, odd } = this.reading as Reading;
    if (!this.#mappings.has(like.unit)) {
      const isMinutes = /^min/i.test(like.unit);
      const converts = unit !== like.unit && unit !== "" && like.unit !== "" &&
        !(unit === "time" && isMinutes);
      const entries = new Map(numbers);
      for (const [cell, number] of converts ? numbers : []) {
        if (number !== null) entries.set(cell, like.constant(typeof cell === "string" ? cell : cell + unit));
      }
      this.#mappings.set(like.unit, { entries, otherwise: undefined, odd });
    }
    return this.#mappings.get(like.unit)!;
  }

  /** As `numbers`, for a test of equality: an odd value stays itself, as does a variable's mark for a missing one. */
  amounts(like: Reading): Mapping {
    const numbers = this.numbers(like);
    if (!this.#amounts.has(numbers)) {
      const entries = new Map(numbers.entries);
      for (const [cell, number] of entries) {
        if (number === null && (!this.isAttribute || numbers.odd.has(cell))) entries.set(cell, cell);
      }
      this.#amounts.set(numbers, { entries, otherwise: undefined });
    }
    return this.#amounts.get(numbers)!;
  }
}
