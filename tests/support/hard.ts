// Rules that no method of search can settle, for the tests of limits.
import { range, seeded } from "../../bench/generators.ts";

export const ITEMS: readonly string[] = range(50).map((i) => `p${i}`);

/**
 * A market split (Cornuéjols and Dawande, 1999): choose items that have half of each of seven random totals.
 * Almost surely no choice does, and neither learning, nor a relaxation, nor symmetry shortens the proof.
 * The rules bind only where `condition` holds.
 */
export function marketSplit(condition: string) {
  const random = seeded(1);
  const constraints = range(7).map(() => {
    const weights = ITEMS.map(() => 1 + random(99));
    const half = Math.floor(weights.reduce((a, b) => a + b) / 2);
    return `${condition} -> ${ITEMS.map((item, i) => `${weights[i]} * ${item}`).join(" + ")} == ${half}`;
  });
  return { variables: Object.fromEntries(ITEMS.map((item) => [item, [0, 1]])), constraints };
}
