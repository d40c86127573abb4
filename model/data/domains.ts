// Lists of values and ranges.
import { ModelError } from "../errors.ts";
import { fromInteger, isExact, LIMIT_TEXT, placesOf, toInteger } from "../expression/decimal.ts";
import { didYouMean, show } from "../input/messages.ts";
import { asObject, asValue, expected, type Fields, isValue, onlyKeys } from "../input/shape.ts";
import type { Value } from "../types.ts";

/** A range with more values than this is held as its bounds, unless a table has about as many rows. */
const LONGEST_LISTED_RANGE = 256;
const VALUES_A_ROW = 4;
const RANGE_KEYS = ["min", "max", "step"];

/** The values of a range with a `step` are `(first + position * step) / 10 ** places`. All three are integers. */
export interface Steps {
  readonly first: number;
  readonly step: number;
  readonly places: number;
}

/**
 * A variable's values. The core knows each by its *code*: the integer itself in a wide range of consecutive
 * integers, and otherwise its position.
 */
export class ValueSet {
  /** The values in order; null for a wide range. */
  readonly values: readonly Value[] | null;
  /** Whether it was written as a range. */
  readonly isRange: boolean;
  /** A wide range's first and last code. For listed values, the first and the last if they are consecutive integers; else NaN. */
  readonly min: number;
  readonly max: number;
  /** Null unless it is a range of other than consecutive integers. */
  readonly steps: Steps | null;
  #positions: Map<unknown, number> | null = null;

  constructor(
    values: readonly Value[] | null,
    isRange: boolean,
    min: number,
    max: number,
    steps: Steps | null = null,
  ) {
    this.steps = steps;
    this.values = values;
    this.isRange = isRange;
    this.min = min;
    this.max = max;
  }

  /** A value's code, or undefined if it is not one of these. */
  codeOf(value: unknown): number | undefined {
    const { values, min, steps } = this;
    if (steps && !values) {
      if (typeof value !== "number") return undefined;
      const code = Math.round((toInteger(value, steps.places) - steps.first) / steps.step) + 0;
      return code >= 0 && code <= this.max && this.valueAt(code) === value ? code : undefined;
    }
    if (typeof value === "number" && value >= min && value <= this.max && Number.isInteger(value)) {
      return values === null ? value + 0 : (value - min) | 0;
    }
    if (values === null) return undefined;
    if (values.length > 8) {
      return (this.#positions ??= new Map(values.map((known, i) => [known, i]))).get(value);
    }
    for (let i = 0; i < values.length; i++) if (values[i] === value) return i;
    return undefined;
  }

  valueAt(code: number): Value {
    if (this.values) return this.values[code];
    return this.steps ? stepValue(this.steps, code) : code;
  }

  get size(): number {
    return this.values?.length ?? this.max - this.min + 1;
  }

  /** The value at a position from 0. */
  at(position: number): Value {
    return this.valueAt(this.values ? position : this.min + position);
  }

  /** A value's position from 0, or undefined if it is not one of these. */
  positionOf(value: unknown): number | undefined {
    const code = this.codeOf(value);
    return code === undefined || this.values ? code : code - this.min;
  }

  /** Its values, for a message about one that is not among them. */
  hint(value: unknown): string {
    const { values, size } = this;
    const [first, last] = [this.at(0), this.at(size - 1)];
    if (!this.isRange) {
      return didYouMean(value, values!) ||
        `, which takes ${values!.slice(0, 8).map(show).join(", ") || "none"}${size > 8 ? ", ..." : ""}`;
    }
    if (!this.steps) return `, which takes the integers from ${first} to ${last}`;
    return `, which takes ${size > 3 ? `${first}, ${this.at(1)}, ..., ${last}` : values!.join(", ")}`;
  }
}

function stepValue({ first, step, places }: Steps, position: number): number {
  return fromInteger(first + position * step, places);
}

export function readList(list: readonly unknown[]): ValueSet {
  if (list.length === 0) throw new ModelError("", "a variable needs at least one value");
  const values: Value[] = [];
  const first = Number.isSafeInteger(list[0]) ? list[0] as number : NaN;
  let consecutive = Number.isSafeInteger(first + list.length);
  for (let i = 0; i < list.length; i++) {
    values.push(asValue(list[i], isValue(list[i]) ? "" : `[${i}]`));
    consecutive &&= list[i] === first + i;
    if (list[i] === "*") {
      throw new ModelError(`[${i}]`, `"*" cannot be a value, since in a table it means any value`);
    }
  }
  if (consecutive) return new ValueSet(values, false, first, first + list.length - 1);
  const seen = new Set<Value>();
  const repeat = values.findIndex((value) => seen.size === seen.add(value).size);
  if (repeat >= 0) throw new ModelError(`[${repeat}]`, `the value ${show(values[repeat])} is listed twice`);
  return new ValueSet(values, false, NaN, NaN);
}

function readInteger(range: Fields, key: string): number {
  if (Number.isSafeInteger(range[key])) return range[key] as number + 0;
  const what = `an integer within the safe limit of ±${Number.MAX_SAFE_INTEGER}`;
  const isDecimal = Number.isFinite(range[key]) && !Number.isInteger(range[key]);
  throw expected(key, isDecimal ? `${what}, or a "step" beside it` : what, range[key]);
}

/** A range as integers: where it starts, its step, and the `last` that it may reach. */
function readSteps(range: Fields): Steps & { readonly last: number } {
  if (range.step === undefined) {
    return { first: readInteger(range, "min"), last: readInteger(range, "max"), step: 1, places: 0 };
  }
  const written = RANGE_KEYS.map((key) => {
    if (Number.isFinite(range[key])) return range[key] as number + 0;
    throw expected(key, "a number", range[key]);
  });
  const [min, max, step] = written;
  if (step <= 0) throw expected("step", "a number above 0", step);
  // `max` need not be one of the values, so its digits do not count.
  const places = Math.max(placesOf(min), placesOf(step));
  if (!written.every((number) => isExact(Math.abs(number), places))) {
    throw new ModelError("", `the range goes beyond ${LIMIT_TEXT}`);
  }
  const nearest = places === 0 ? Math.floor(max) : toInteger(max, places);
  const last = fromInteger(nearest, places) > max ? nearest - 1 : nearest;
  return { first: toInteger(min, places), last, step: toInteger(step, places), places };
}

/** `known` has the ranges read so far, to be shared. `rows` gives the length of the longest table over this one. */
export function readRange(input: unknown, known: Map<unknown, ValueSet>, rows: () => number): ValueSet {
  const range = asObject(input, "", `a list of values or { "min": …, "max": … }`);
  onlyKeys(range, RANGE_KEYS, "");
  const { first, last, step, places } = readSteps(range);
  if (first > last) {
    throw new ModelError("", `the range is empty: min ${range.min} is above max ${range.max}`);
  }
  if (last - first >= Number.MAX_SAFE_INTEGER + 1) {
    throw new ModelError("", `the range is wider than the safe limit of ${Number.MAX_SAFE_INTEGER}`);
  }
  const gaps = (last - first - (last - first) % step) / step;
  const listed = gaps < LONGEST_LISTED_RANGE || gaps < VALUES_A_ROW * rows();
  const key = `${first} ${gaps} ${step} ${places} ${listed}`;
  if (!known.has(key)) {
    const steps = { first, step, places };
    const values = listed ? Array.from({ length: gaps + 1 }, (_, i) => stepValue(steps, i)) : null;
    if (step === 1 && places === 0) known.set(key, new ValueSet(values, true, first, last));
    else known.set(key, new ValueSet(values, true, listed ? NaN : 0, listed ? NaN : gaps, steps));
  }
  return known.get(key)!;
}
