// What several panels say of counts, facets and priorities.
import { isList } from "../../advisor/words/wording.ts";
import type { Criterion } from "../../mod.ts";
import type { Facet } from "./state.ts";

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
    ("minimize" in Object(criterion) || "maximize" in Object(criterion)) && !Object(criterion).for ? [i] : []
  );
}
