// Carries `tuning.without` into other processes, which preload this module with the names as its URL's query.
import { tuning } from "../core/tuning.ts";

const inherited = new URL(import.meta.url).searchParams.getAll("without");
if (inherited.length > 0) tuning.without = inherited;

/** The flags for `deno run` or `deno bench` that leave out the methods that this process does. */
export function leftOutFlags(): string[] {
  const url = new URL(import.meta.url);
  url.search = String(new URLSearchParams(tuning.without.map((name) => ["without", name])));
  return tuning.without.length === 0 ? [] : [`--preload=${url}`];
}
