// The flag `--without`, which shows what a method of search is worth by leaving it out.
import { PROPOSERS } from "../api/proposals.ts";
import { METHODS } from "../solvers/methods/mod.ts";

/** The names that the flag lists. */
export function checkWithout(flag: string | undefined, refuse: (reason: string) => never): string[] {
  const known = [...Object.keys({ ...METHODS, ...PROPOSERS }), "symmetry"];
  const names = flag?.split(",") ?? [];
  const unknown = names.find((name) => !known.includes(name));
  return unknown === undefined
    ? names
    : refuse(`There is no method "${unknown}"; they are ${known.join(", ")}`);
}
