import { Budget, LimitError } from "../core/budget.ts";
import type { Problem } from "../model/problem_type.ts";
import { GRACE, readCompileOptions } from "../model/query/query.ts";
import type { CompileOptions, Query, Result } from "../model/query_types.ts";
import type { Model } from "../model/types.ts";
import { blocking } from "./problem.ts";
import { Queries, unknown } from "./queries.ts";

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
 * The best solution of a model: `compile(model).solve(query)`, but that `timeLimit` and `signal` cover the
 * compiling too. A stop there gives the status `"unknown"`.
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
  const start = performance.now();
  const { timeLimit, signal } = readCompileOptions({ timeLimit: query?.timeLimit, signal: query?.signal });
  let problem: Problem<M>;
  try {
    problem = compile(model, { timeLimit: Math.max(timeLimit ?? Infinity, GRACE), signal });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return unknown(performance.now() - start) as Result<M>;
  }
  const spent = performance.now() - start;
  const result = problem.solve(timeLimit ? { ...query, timeLimit: Math.max(0, timeLimit - spent) } : query);
  result.stats.ms += spent;
  return result;
}
