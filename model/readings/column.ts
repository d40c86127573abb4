// Text that stands for numbers: a column of prices, weights or dates as people write them.
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import type { Value } from "../types.ts";
import { dates } from "./dates.ts";
import { quantities } from "./quantities.ts";

/** What people and spreadsheets write where they have no value. */
const MISSING =
  /^(?:[-–—?.]*|#?n[/.]?a\.?|nan|null|none|unknown|tb[ad]|#(?:div\/0|value|ref|num|null|name)[!?])$/i;

/** A column's values as numbers. */
export interface Reading {
  /** `"date"`, where the numbers are days since 1970; else the unit or currency as written, or nothing. */
  readonly unit: string;
  /** The number for each of the column's values, and `null` for one that is missing. */
  readonly numbers: ReadonlyMap<Value, number | null>;
  /** The number for a constant that the column is compared with: `"1TB"`, `"2024-03-01"`, 500. May throw. */
  constant(value: string | number): number;
}

/**
 * Reads a column as quantities or as dates. `cells` should keep their repeats, which decide the commonest
 * unit. Returns undefined for a column that is mostly something else. Throws a `ModelError` that has no place
 * yet, and names the cells, for one that has a stray word or can be read in two ways.
 */
export function readColumn(cells: readonly Value[]): Reading | undefined {
  const numbers = new Map<Value, number | null>();
  const counts = new Map<string, number>();
  const textOf = (cell: Value) => String(cell).trim();
  for (const cell of cells) {
    const text = textOf(cell);
    numbers.set(cell, null);
    if (!MISSING.test(text)) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const texts = [...counts.keys()];
  for (const notation of [dates, quantities]) {
    const strays = texts.filter((text) => !notation.matches(text));
    if (strays.length * 2 > texts.length || texts.length === 0) continue;
    if (strays.length > 0) {
      throw new ModelError("", `expected ${notation.name}, but this can be the text ${show(strays[0])}`);
    }
    const scale = notation.scaleOf(counts);
    for (const cell of numbers.keys()) {
      if (counts.has(textOf(cell))) {
        numbers.set(cell, typeof cell === "number" ? cell : scale.read(textOf(cell)));
      }
    }
    return { unit: scale.unit, numbers, constant: scale.constant };
  }
}
