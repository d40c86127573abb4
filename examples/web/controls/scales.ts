// The stops of a slider.
import { sizeOf, stepOf } from "../../../advisor/words/wording.ts";
import type { Range, Value } from "../../../mod.ts";
import { isoDate } from "../../../model/readings/dates.ts";
import { ifReadable, readingOf } from "../readings.ts";

/** About this many stops divide the bounds of a computed number. */
const STOPS = 100;

/** One end of a range in `given`. */
export type End = number | string;

export interface Scale {
  /** The stops are numbered from 0 to this. */
  readonly last: number;
  /** What a stop gives as the lower or the upper end of a range. */
  endAt(stop: number, side: "min" | "max"): End;
  /** The last stop that is not beyond a value, or else the first; undefined for a value that is no number. */
  stopOf(value: Value): number | undefined;
}

export function rangeScale(range: Range): Scale {
  const last = sizeOf(range) - 1;
  return {
    last,
    endAt: (stop) => stepOf(range, stop),
    stopOf: (value) =>
      typeof value === "number"
        ? Math.max(0, Math.min(last, Math.round((value - range.min) / (range.step ?? 1))))
        : undefined,
  };
}

/** Round steps that cover some bounds. */
export function roundScale(min: number, max: number): Scale {
  const isWhole = Number.isInteger(min) && Number.isInteger(max);
  const power = max > min ? Math.round(Math.log10((max - min) / STOPS)) : 0;
  const step = Number(`1e${isWhole ? Math.max(0, power) : power}`);
  const steps = { min: 0, max: 0, step };
  return rangeScale({
    min: stepOf(steps, Math.floor(min / step)),
    max: stepOf(steps, Math.ceil(max / step)),
    step,
  });
}

/** A stop for each value that is a number, a price, a size or a date. Undefined if the values are other text. */
export function listScale(domain: readonly Value[]): Scale | undefined {
  const reading = readingOf(domain);
  if (!reading && domain.some((value) => value !== null && typeof value !== "number")) return undefined;
  const numberOf = (value: Value): number | undefined => {
    if (!reading || value === null) return typeof value === "number" ? value : undefined;
    if (reading.numbers.has(value)) return reading.numbers.get(value) ?? undefined;
    return ifReadable(() => reading.constant(value as End));
  };
  const values = domain.filter((value) => numberOf(value) !== undefined) as End[];
  if (values.length === 0) return undefined;
  values.sort((a, b) => numberOf(a)! - numberOf(b)!);
  const numbers = values.map((value) => numberOf(value)!);
  return {
    last: values.length - 1,
    endAt(stop, side) {
      // A date alone may not tell its day from its month, as its column does.
      if (reading?.unit === "date") return isoDate((side === "min" ? Math.floor : Math.ceil)(numbers[stop]));
      return values[stop];
    },
    stopOf(value) {
      const number = numberOf(value);
      if (number === undefined) return undefined;
      let [low, high] = [0, numbers.length - 1];
      while (low < high) {
        const middle = Math.ceil((low + high) / 2);
        if (numbers[middle] <= number) low = middle;
        else high = middle - 1;
      }
      return low;
    },
  };
}
