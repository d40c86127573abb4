// Text that stands for numbers: a column of prices, weights, times or dates as people write them.
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import type { Value } from "../types.ts";
import { dates, isSerial, SERIAL } from "./dates.ts";
import type { Notation, Scale } from "./notation.ts";
import { quantities } from "./quantities.ts";
import { times } from "./times.ts";

/** What people and spreadsheets write where they have no value. */
const MISSING =
  /^(?:[-–—?.]*|#?n[/.]?a\.?|nan|null|none|unknown|tb[ad]|#(?:div\/0|value|ref|num|null|name)[!?])$/i;

/** A column's values as numbers. */
export interface Reading {
  /** `"date"`, where the numbers are days since 1970; `"time"`, for minutes; else the unit as written, or nothing. */
  readonly unit: string;
  /** The number for each of the column's values, and `null` for one that is missing or odd. */
  readonly numbers: ReadonlyMap<Value, number | null>;
  /** The values that cannot be read as the others are, such as "Ask For Price", each with the reason. */
  readonly odd: ReadonlyMap<Value, string>;
  /** Whether a few numbers stand among names, as the car called 911 does. */
  readonly isMostlyOdd: boolean;
  /** The number for a constant that the column is compared with: `"1TB"`, `"2024-03-01"`, 500. May throw. */
  constant(value: string | number): number;
}

/** The notation that most of the texts are in; none if no text is in any. */
function notationOf(texts: readonly string[]): Notation | undefined {
  let best: Notation | undefined;
  let most = 0;
  for (const notation of [dates, times, quantities]) {
    const { length } = texts.filter(notation.matches);
    if (length * 2 >= texts.length && length > 0) return notation;
    if (length > most) [best, most] = [notation, length];
  }
  return best;
}

/**
 * Reads a column as quantities, times or dates. `cells` should keep their repeats, which decide the commonest
 * unit. Returns undefined if no cell is one. Throws a `ModelError` that has no place yet, and names the cells, if
 * the column as a whole can be read in two ways.
 */
export function readCells(cells: readonly Value[]): Reading | undefined {
  const numbers = new Map<Value, number | null>();
  const counts = new Map<string, number>();
  const textOf = (cell: Value) => String(cell).trim();
  for (const cell of cells) {
    const text = textOf(cell);
    numbers.set(cell, null);
    if (!MISSING.test(text)) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const notation = notationOf([...counts.keys()]);
  if (!notation) return undefined;
  const sound = new Map([...counts].filter(([text]) => notation.matches(text)));
  let scale: Scale;
  try {
    scale = notation.scaleOf(sound);
  } catch (error) {
    // Names that only look like quantities, such as 128i and 2.5TL, need not agree.
    if (sound.size * 2 < counts.size) return undefined;
    throw error;
  }
  const odd = new Map<Value, string>();
  for (const cell of numbers.keys()) {
    const text = textOf(cell);
    if (sound.has(text)) {
      try {
        const number = scale.read(text);
        numbers.set(cell, typeof cell === "number" ? cell : number);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        odd.set(cell, error.reason);
      }
    } else if (counts.has(text)) {
      const serial = notation === dates && isSerial(+text) ? `, which may be ${SERIAL}` : "";
      odd.set(cell, `expected ${notation.name}, but this can be the text ${show(text)}${serial}`);
    }
  }
  const isMostlyOdd = odd.size * 2 > numbers.size &&
    cells.filter((cell) => odd.has(cell)).length * 2 > cells.length;
  return { unit: scale.unit, numbers, odd, isMostlyOdd, constant: scale.constant };
}

/** As `readCells`, for those who need every cell: an odd one throws, unless the column is mostly something else. */
export function readColumn(cells: readonly Value[]): Reading | undefined {
  const reading = readCells(cells);
  if (!reading || reading.isMostlyOdd) return undefined;
  const [reason] = reading.odd.values();
  if (reason) throw new ModelError("", reason);
  return reading;
}
