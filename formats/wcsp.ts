// A model as a weighted CSP in toulbar2's format: a header, the domain sizes, then the cost functions.
import { OddCells } from "../api/odd_cells.ts";
import { ModelError } from "../model/errors.ts";
import { listedScale, objectiveOf } from "./scale.ts";
import { at } from "./paths.ts";
import { criterionPath } from "../model/spec/criteria.ts";
import { isTable, Spec } from "../model/spec/spec.ts";
import type { Model } from "../model/types.ts";
import { Expansion } from "./wcsp/expansion.ts";

/** toulbar2's `MAX_COST`, which leaves headroom in 64 bits, rounded down to a multiple of `GRAIN`. */
const LARGEST_COST = 512_409_557_603_043_072n;
/**
 * toulbar2 1.1 adds costs as integers but reads each through a double, which would round away the least
 * important criteria. A multiple of this passes unharmed, and so does the remainder.
 */
const GRAIN = 64n;

/** The cost of each tuple of a scope, in the order of a grid. */
interface Costs {
  readonly scope: readonly number[];
  readonly costs: readonly bigint[];
}

/**
 * Writes a model as a weighted CSP for toulbar2, whose optimum is then the model's. Variables are numbered from
 * 0 in the order written, and values by their place in the domain; helper variables for definitions and large
 * expressions come last. Throws `ModelError` if the weights outgrow toulbar2's 64-bit costs, if a domain,
 * table or expression is too large to list, or if a criterion has `within`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { writeWcsp } from "@lexcsp/core/formats";
 *
 * const text = writeWcsp({
 *   variables: { pixels: [3, 2, 1], zoom: ["digital", "optical"] },
 *   constraints: ["pixels == 3 -> zoom == 'optical'"],
 * });
 * // Two variables of at most three values, three cost functions, and a cost of 6 for breaking a rule.
 * assertEquals(text.split("\n")[0], "lexcsp 2 3 3 6");
 * ```
 */
export function writeWcsp(model: Model): string {
  const spec = new Spec(model);
  new OddCells(spec).check({ measures: spec.criteria });
  const expansion = new Expansion(spec);
  const { weights, top } = weigh(spec, expansion);
  spec.rules.forEach((rule, index) =>
    at(`constraints[${index}]`, () => isTable(rule) ? expansion.addTable(rule) : expansion.addCondition(rule))
  );
  const functions = [
    ...expansion.relations.map(({ scope, allow, tuples }) =>
      costFunction(scope, allow ? top : 0n, tuples.map((tuple) => `${tuple}${allow ? 0n : top}`))
    ),
    ...weights.flatMap(readable).map(({ scope, costs }) =>
      costFunction(
        scope,
        0n,
        costs.flatMap((cost, i) => cost > 0n ? `${expansion.tuple(scope, i)}${cost}` : []),
      )
    ),
  ];
  const { sizes } = expansion;
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  const header = `lexcsp ${sizes.length} ${largest} ${functions.length} ${top}`;
  return `${[header, sizes.join(" "), ...functions].join("\n")}\n`;
}

/**
 * Section 3.1's weights, made as small as the order allows so that more models fit: ranks count from 0, and
 * each criterion is a digit in a base of its own. `top` exceeds every sum of them.
 */
function weigh({ criteria, vocabulary }: Spec, expansion: Expansion): { weights: Costs[]; top: bigint } {
  const weights: Costs[] = [];
  let unit = 1n;
  for (let index = criteria.length - 1; index >= 0; index--) {
    const { node, sign } = at(criterionPath(criteria, index), () => objectiveOf(criteria[index], vocabulary));
    const { scope, outcomes } = at(criterionPath(criteria, index), () => expansion.grid(node));
    const { size, rank } = listedScale(outcomes, sign);
    if (size > 1n) weights.push({ scope, costs: outcomes.map((outcome) => rank(outcome) * unit) });
    if ((unit *= size) > LARGEST_COST) {
      throw new ModelError(
        "prefer",
        `the weights outgrow toulbar2's 64-bit costs, which end at ${LARGEST_COST}: only the last ` +
          `${
            criteria.length - 1 - index
          } of the ${criteria.length} criteria would fit; rank fewer criteria or values`,
      );
    }
  }
  return { weights: weights.reverse(), top: isDouble(unit) ? unit : unit - unit % GRAIN + GRAIN };
}

/** One cost function, or two that add up to it, with costs that a double holds. */
function readable({ scope, costs }: Costs): Costs[] {
  if (costs.every(isDouble)) return [{ scope, costs }];
  return [
    { scope, costs: costs.map((cost) => cost - cost % GRAIN) },
    { scope, costs: costs.map((cost) => cost % GRAIN) },
  ];
}

function isDouble(cost: bigint): boolean {
  return BigInt(Number(cost)) === cost;
}

/** The scope and the default cost, then the tuples that cost something else. */
function costFunction(scope: readonly number[], otherwise: bigint, lines: readonly string[]): string {
  return [[scope.length, ...scope, otherwise, lines.length].join(" "), ...lines].join("\n");
}
