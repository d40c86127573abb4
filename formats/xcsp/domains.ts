// Integers, intervals and domains as both generations of XCSP write them.
import { ModelError } from "../../model/errors.ts";
import { show } from "../../model/input/messages.ts";
import type { Domain, Range } from "../../model/types.ts";

/** An integer, or the value of a symbolic variable. */
export type Atom = number | string;

/** A domain with gaps is listed up to this size; a larger one becomes a range and a rule that closes the gaps. */
const MOST_LISTED = 1_000_000;

/** A name or a symbolic value. The specification has no hyphen, but real files do. */
export const SYMBOL: RegExp = /^[\p{L}_][\p{L}\p{M}\p{N}_-]*$/u;

/** The values of a variable. `min` and `max` mean nothing for symbols. */
export interface Values extends Range {
  /** As the model states it. Variables that share `Values` share this object too. */
  readonly domain: Domain;
  readonly symbolic: boolean;
  readonly size: number;
  /** The intervals that really belong, where `domain` is only the range around them. */
  readonly pieces?: readonly Range[];
  has(value: Atom): boolean;
}

/** Throws an error that the element being read gives its line to. */
export function refuse(reason: string): never {
  throw new ModelError("", reason);
}

/** The words of a text. */
export function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** An integer that a double holds exactly. */
export function parseInteger(word: string): number {
  if (/^[-+]?infinity$/.test(word)) refuse("Unbounded intervals (infinity) are not supported");
  if (!/^[-+]?\d+$/.test(word)) refuse(`Expected an integer, found ${show(word)}`);
  const value = Number(word);
  if (!Number.isSafeInteger(value)) {
    refuse(`The integer ${show(word)} is too long to hold exactly (the limit is 2^53 - 1)`);
  }
  return value === 0 ? 0 : value;
}

/** `3..7`, or one integer as the interval of itself. */
export function parseInterval(word: string): Range {
  const dots = word.indexOf("..");
  const min = parseInteger(dots < 0 ? word : word.slice(0, dots));
  const max = dots < 0 ? min : parseInteger(word.slice(dots + 2));
  if (min > max) refuse(`The interval ${show(word)} is empty`);
  return { min, max };
}

/** The number of integers in a range. */
export function widthOf({ min, max }: Range): number {
  return max - min + 1;
}

/** The integers of a range. */
export function integersOf(range: Range): number[] {
  return Array.from({ length: widthOf(range) }, (_, i) => range.min + i);
}

/** The smallest range around some others. */
export function hull(ranges: readonly Range[]): Range {
  return {
    min: ranges.reduce((least, { min }) => Math.min(least, min), Infinity),
    max: ranges.reduce((most, { max }) => Math.max(most, max), -Infinity),
  };
}

function listed(atoms: readonly Atom[], range: Range, symbolic: boolean): Values {
  const set = new Set(atoms);
  return { ...range, domain: [...set], symbolic, size: set.size, has: (value) => set.has(value) };
}

/** The values that a text such as `1 3 5..9` lists, in its order. */
export function parseDomain(text: string, symbolic: boolean): Values {
  const items = words(text);
  if (items.length === 0) refuse("The domain is empty");
  if (symbolic) {
    const odd = items.find((item) => !SYMBOL.test(item));
    if (odd !== undefined) refuse(`A symbolic value must be an identifier, which ${show(odd)} is not`);
    return listed(items, { min: 0, max: 0 }, true);
  }
  const pieces = items.map(parseInterval);
  const { min, max } = hull(pieces);
  const size = pieces.reduce((sum, piece) => sum + widthOf(piece), 0);
  const contiguous = pieces.every((piece, i) => i === 0 || piece.min === pieces[i - 1].max + 1);
  // Only what the file writes as one interval is a range: `options` gives no more than the bounds of those.
  if ((pieces.length > 1 || size === 1) && size <= Math.max(MOST_LISTED, pieces.length)) {
    return listed(pieces.flatMap(integersOf), { min, max }, false);
  }
  if (pieces.some((piece, i) => i > 0 && piece.min <= pieces[i - 1].max)) {
    refuse(`A domain of more than ${MOST_LISTED} values must be written in ascending order`);
  }
  return {
    min,
    max,
    domain: { min, max },
    symbolic,
    size: max - min + 1,
    pieces: contiguous ? undefined : pieces,
    has: (value) => typeof value === "number" && value >= min && value <= max,
  };
}
