// Seeded property tests. LEXCSP_SEED picks other cases, and LEXCSP_RUNS multiplies how many.
import * as fc from "fast-check";
import { listingTuning } from "../../api/shortlist.ts";
import { seeded } from "../../bench/generators.ts";
import { isTuned, tinyTuning, withTuning } from "./tuning.ts";

// The models of property tests are small, so listing would often stand in for the search that they are to test.
listingTuning.leastWork = Infinity;

export class Dice {
  constructor(readonly int: (min: number, max: number) => number) {}

  chance(percent: number) {
    return this.int(0, 99) < percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.int(0, items.length - 1)];
  }

  many<T>(min: number, max: number, make: (i: number) => T): T[] {
    return Array.from({ length: this.int(min, max) }, (_, i) => make(i));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.int(0, rest.length - 1), 1)[0]);
  }

  some<T>(items: readonly T[], min: number, max: number): T[] {
    const rest = [...items];
    const count = this.int(Math.min(min, items.length), Math.min(max, items.length));
    return Array.from({ length: count }, () => rest.splice(this.int(0, rest.length - 1), 1)[0]);
  }
}

/**
 * Runs a check on many seeded cases, a third of them with the constants that `tune` draws, unless the
 * caller has set its own. `note` keeps something to print if it fails.
 */
export async function forAll(
  runs: number,
  check: (dice: Dice, note: (what: unknown) => void) => void,
  tune = tinyTuning,
) {
  const seed = Number(Deno.env.get("LEXCSP_SEED") ?? 2010);
  const random = seeded(seed);
  const tuner = new Dice((min, max) => min + random(max - min + 1));
  // The constants change only after a case has passed, so that shrinking keeps those of the failure.
  let changes = {};
  await fc.assert(
    fc.property(fc.noBias(fc.gen()), (generate) => {
      const notes: unknown[] = [];
      try {
        const dice = new Dice((min, max) => generate(fc.integer, { min, max }));
        notes.push(changes);
        withTuning(changes, () => check(dice, (what) => notes.push(what)));
        changes = tuner.chance(33) && !isTuned() ? tune(tuner) : {};
      } catch (cause) {
        throw new Error(notes.map((what) => JSON.stringify(what)).join("\n"), { cause });
      }
    }),
    {
      seed,
      numRuns: runs * Number(Deno.env.get("LEXCSP_RUNS") ?? 1),
      endOnFailure: !Deno.env.get("LEXCSP_SHRINK"),
    },
  );
}
