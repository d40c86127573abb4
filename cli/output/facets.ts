// Which column of a catalogue to ask about next, as a shop's filters would.
import type { Count, Value } from "../../mod.ts";

/** A list of up to this many values can be read through. */
const READABLE = 40;

/** A column that still has several values. */
export interface Facet {
  readonly name: string;
  readonly counts: readonly Count[];
  readonly isNumeric: boolean;
  /** Whether the user ranks its values. */
  readonly isRanked: boolean;
  /** Whether the user minimizes or maximizes it, which leaves nothing to ask. */
  readonly isOptimized: boolean;
}

/** The bits that an answer is expected to give. */
function entropy(counts: readonly Count[], rows: number): number {
  return counts.reduce((bits, { count }) => bits - Number(count) / rows * Math.log2(Number(count) / rows), 0);
}

/** Lower numbers are asked first, and the first number decides. */
function placeOf({ counts, isNumeric, isRanked, isOptimized }: Facet): [tier: number, within: number] {
  const rows = counts.reduce((sum, { count }) => sum + Number(count), 0);
  const isLong = counts.length > READABLE;
  // Few rows share an id or a name, so to choose one is to choose a row, without knowing anything about it.
  const identifies = counts.length * 2 > rows && (isLong || counts.length === rows && rows > 2);
  if (isRanked && !(identifies && isLong)) return [0, 0];
  if (isOptimized) return [5, counts.length];
  if (identifies) return [isLong ? 6 : 4, Number(isNumeric)];
  if (isLong) return [isNumeric ? 4 : 3, counts.length];
  // Kinds come before measures, for which a single value is seldom what someone wants.
  return [isNumeric ? 2 : 1, -entropy(counts, rows)];
}

export function nextColumn(facets: readonly Facet[]): string | undefined {
  const places = facets.map((facet) => ({ name: facet.name, place: placeOf(facet) }));
  return places.sort(({ place: a }, { place: b }) => a[0] - b[0] || a[1] - b[1])[0]?.name;
}

/** Numbers by size, then text as an index has it, then `null`. */
export function sortValues(values: readonly Value[]): Value[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const kind = (value: Value) => value === null ? 2 : typeof value === "string" ? 1 : 0;
  return values.toSorted((a, b) =>
    kind(a) - kind(b) || (typeof a === "string" ? compare(a, b as string) : +a! - +b!)
  );
}
