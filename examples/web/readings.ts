// Prices, sizes and dates that are written as text, read as the library reads them.
import { isList } from "../../advisor/words/wording.ts";
import { type Domain, ModelError } from "../../mod.ts";
import { readColumn, type Reading } from "../../model/readings/column.ts";

const known = new WeakMap<Domain, Reading | undefined>();

/** The result of a reading, or undefined for text that cannot be read. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

/** Undefined for a domain that has no text, or text that stands for no numbers. */
export function readingOf(domain: Domain): Reading | undefined {
  if (!isList(domain) || !domain.some((value) => typeof value === "string")) return undefined;
  if (!known.has(domain)) known.set(domain, ifReadable(() => readColumn(domain)));
  return known.get(domain);
}
