// Section 3.1 of the paper: a lexicographic order restated in three general soft constraint formalisms.
import { OddCells } from "../../api/odd_cells.ts";
import { dependencies, evaluateOn } from "../dependencies.ts";
import { at } from "../paths.ts";
import { member } from "../../model/input/messages.ts";
import { objectiveOf, scaleOf } from "../scale.ts";
import { asObject } from "../../model/input/shape.ts";
import { criterionPath } from "../../model/spec/criteria.ts";
import { Spec } from "../../model/spec/spec.ts";
import type { Constraint, Model, Solution } from "../../model/types.ts";

/**
 * A model's criteria as soft constraints, beside its hard ones. Costs are functions rather than tables, so
 * that a range of billions takes no memory.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { type Embedding, toHierarchy } from "@lexcsp/core/formats";
 *
 * const { soft }: Embedding = toHierarchy({
 *   variables: { a: [1, 2], b: [1, 2], c: [1, 2] },
 *   prefer: [{ satisfy: "a != c" }],
 * });
 * assertEquals([soft[0].scope, soft[0].cost({ a: 1, c: 1 })], [["a", "c"], 1n]);
 * ```
 */
export interface Embedding {
  /** The model's constraints, which every solution keeps. */
  readonly hard: readonly Constraint[];
  /** One soft constraint for each criterion, most important first. */
  readonly soft: readonly {
    /** The variables that it reads. */
    readonly scope: readonly string[];
    /** Its cost, lower being better, for an assignment to at least those variables. */
    readonly cost: (assignment: Solution) => bigint;
  }[];
}

/**
 * The model as a weighted CSP: the better of two solutions has the smaller sum of costs. The kth best rank of
 * criterion i of n costs `k * b ** (n - i)`, where b is the most ranks that a criterion has. `top` exceeds every
 * sum, so it can stand for a broken hard constraint.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { toWeightedCsp } from "@lexcsp/core/formats";
 *
 * const { soft } = toWeightedCsp({ variables: { pixels: [3, 2, 1], zoom: ["digital", "optical"] } });
 * assertEquals(soft.map(({ cost }) => cost({ pixels: 2, zoom: "digital" })), [6n, 1n]);
 * ```
 */
export function toWeightedCsp(model: Model): Embedding & { readonly top: bigint } {
  const { embed, n, b } = ranksOf(model);
  // b + b² + … + bⁿ is the largest sum.
  const top = 1n + (b === 1n ? n : (b ** (n + 1n) - b) / (b - 1n));
  return { ...embed((k, i) => k * b ** (n - i)), top };
}

/**
 * The model as a lex-VCSP: sort each solution's costs, largest first, and the better solution has the smaller
 * cost where the two lists first differ. The kth best rank of criterion i of n has the evaluation
 * `((n - i) * b + k) / (n * b)`, where b is the most ranks that a criterion has. A cost is the numerator, so that
 * it is exact.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { toLexVcsp } from "@lexcsp/core/formats";
 *
 * const { soft, denominator } = toLexVcsp({ variables: { x: [1, 2, 3], y: [1, 2, 3], z: [1, 2, 3] } });
 * assertEquals([soft.map(({ cost }) => cost({ x: 1, y: 3, z: 2 })), denominator], [[7n, 6n, 2n], 9n]);
 * ```
 */
export function toLexVcsp(model: Model): Embedding & { readonly denominator: bigint } {
  const { embed, n, b } = ranksOf(model);
  return { ...embed((k, i) => (n - i) * b + k), denominator: n === 0n ? 1n : n * b };
}

/**
 * The model as a constraint hierarchy: `hard` is level 0, and each soft constraint is a level of its own whose
 * cost is its error, 0 for the best rank. The better of two solutions has the smaller error at the first level
 * where they differ.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { toHierarchy } from "@lexcsp/core/formats";
 *
 * const { soft } = toHierarchy({
 *   variables: { zoom: ["digital", "optical"], grams: { min: 200, max: 700 } },
 *   prefer: ["zoom", { minimize: "grams" }],
 * });
 * assertEquals(soft.map(({ cost }) => cost({ zoom: "digital", grams: 450 })), [0n, 250n]);
 * ```
 */
export function toHierarchy(model: Model): Embedding {
  return ranksOf(model).embed((k) => k - 1n);
}

/** What the embeddings share, in the paper's letters. Criteria `i` and ranks `k` count from 1. */
interface Ranks {
  readonly n: bigint;
  readonly b: bigint;
  readonly embed: (cost: (k: bigint, i: bigint) => bigint) => Embedding;
}

function ranksOf(model: Model): Ranks {
  const spec = new Spec(model);
  const { criteria, variables, vocabulary } = spec;
  new OddCells(spec).check({ measures: criteria });
  const { names, domains } = variables;
  const ranked = criteria.map((measure, index) => {
    const objective = at(criterionPath(criteria, index), () => objectiveOf(measure, vocabulary));
    const { size, rank } = at(criterionPath(criteria, index), () => scaleOf(objective, vocabulary));
    const reads = dependencies(objective.node, vocabulary);
    const rankIn = (input: unknown): bigint => {
      const assignment = asObject(input, "assignment", "an object of names and their values");
      return rank(evaluateOn(objective.node, reads, vocabulary, (variable) => {
        const name = names[variable];
        const value = Object.hasOwn(assignment, name) ? assignment[name] : undefined;
        return domains[variable].valueAt(variables.code(variable, value, member("assignment", name)));
      }));
    };
    return { size, rankIn, scope: reads.flatMap((slot) => names[slot] ?? []) };
  });
  return {
    n: BigInt(ranked.length),
    b: ranked.reduce((most, { size }) => size > most ? size : most, 1n),
    embed: (cost) => ({
      hard: [...model.constraints ?? []],
      soft: ranked.map(({ scope, rankIn }, index) => ({
        scope,
        cost: (assignment) => cost(rankIn(assignment) + 1n, BigInt(index + 1)),
      })),
    }),
  };
}
