import { Budget } from "../core/budget.ts";
import type { Problem } from "../model/problem_type.ts";
import { readCompileOptions } from "../model/query/query.ts";
import type { CompileOptions, Query, Result } from "../model/query_types.ts";
import type { Model } from "../model/types.ts";
import { blocking } from "./problem.ts";
import { Queries } from "./queries.ts";

/**
 * Validates and compiles a model, once for any number of queries. Throws `ModelError` for bad input, and
 * `LimitError` if it takes longer than `options.timeLimit`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { compile } from "@lexcsp/core";
 *
 * const problem = compile({
 *   variables: { size: ["large", "small"], colour: ["red", "blue"] },
 *   constraints: [{ scope: ["size", "colour"], forbid: [["large", "red"]] }],
 * });
 * assertEquals(problem.solve().solution, { size: "large", colour: "blue" });
 * assertEquals(problem.options({ given: { colour: "red" } }).size, ["small"]);
 * assertEquals(problem.count(), 3n);
 * ```
 */
export function compile<const M extends Model>(model: M, options: CompileOptions | undefined): Problem<M>;
/** Validates and compiles a model, with no limit on the time that takes. */
export function compile<const M extends Model>(model: M): Problem<M>;
export function compile<const M extends Model>(model: M, options?: CompileOptions): Problem<M> {
  // As the callback of `map`, it is passed an index.
  const limits = readCompileOptions(typeof options === "number" ? undefined : options);
  return blocking(new Queries(model, new Budget(limits))) as Problem<M>;
}

/**
 * The best solution of a model: `compile(model).solve(query)`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { solve } from "@lexcsp/core";
 *
 * const result = solve({
 *   variables: { cents: { min: 0, max: 2_000_000_000 } },
 *   constraints: ["1.19 * cents <= 5000"],
 *   prefer: [{ maximize: "cents" }],
 * });
 * assertEquals([result.status, result.scores], ["optimal", [4201]]);
 * ```
 */
export function solve<const M extends Model>(model: M, query?: Query<M>): Result<M> {
  return compile(model).solve(query);
}
