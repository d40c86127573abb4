// Values, choices and counts in words, for both the page and its worker.
import { isList } from "../../cli/input/values.ts";
import { enumerate, spell, spellNumber } from "../../cli/output/wording.ts";
import type { Criterion, Value } from "../../mod.ts";
import type { Choice, Facet, Outline } from "./protocol.ts";

const MOST_VALUES = 4;

export function valueText(facet: Facet, value: Value): string {
  const item = facet.items?.get(value);
  if (item) return item[0];
  if (value === null && facet.kind !== "variable") return "(blank)";
  const isComputed = facet.kind === "definition" && typeof value === "number";
  return isComputed ? spellNumber(value) : spell(value, facet.domain);
}

export function choiceText({ facets }: Outline, [name, wanted]: Choice): string {
  const facet = facets.get(name);
  if (Array.isArray(wanted)) {
    const values = wanted.map((value) => facet ? valueText(facet, value) : String(value));
    return `${name} = ${enumerate(values, "or", MOST_VALUES)}`;
  }
  const { min, max } = wanted;
  if (min === undefined) return `${name} ≤ ${max}`;
  if (max === undefined) return `${name} ≥ ${min}`;
  return min === max ? `${name} = ${min}` : `${name} from ${min} to ${max}`;
}

/** In full up to `most` digits, and beyond that as "4.2e17". */
export function countText(count: bigint, most: number): string {
  const digits = String(count);
  return digits.length > most ? `${digits[0]}.${digits[1]}e${digits.length - 1}` : count.toLocaleString("en");
}

export function isBoolean({ domain }: Facet): boolean {
  return isList(domain) && domain.length === 2 && domain.every((value) => typeof value === "boolean");
}

/** The positions of the criteria that can be an axis of the trade-off curve. */
export function quantities(prefer: readonly Criterion[]): number[] {
  return prefer.flatMap((criterion, i) =>
    "minimize" in Object(criterion) || "maximize" in Object(criterion) ? [i] : []
  );
}
