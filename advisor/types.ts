// The members of an advisor, and their answers.
import type { Problem, Reported } from "../model/problem_type.ts";
import type * as core from "../model/query_types.ts";
import type { Domains, Model, Range, Solution, Value, ValueOf } from "../model/types.ts";
import type { Choices, DefinitionName, Name, Records } from "./inference.ts";

/** A query whose names and values are checked against the model. */
export type Inquiry<M extends Model = Model, Of extends string = Name<M>> =
  & Omit<core.Query<M>, "given" | "of">
  & { readonly given?: Choices<M>; readonly of?: readonly Of[] };

/** A result whose `status` tells whether it has a solution. */
export type Settled<R extends core.Result<M>, M extends Model = Model> =
  | R & { status: "optimal" | "feasible"; solution: Solution<M>; scores: (number | null)[] }
  | R & { status: "infeasible" | "unknown"; solution: null; scores: null };

/** Every value of a field in order, with whether it is possible. */
export interface Listed<V = Value> {
  /** Empty for a long range in which nothing is possible. */
  values: { value: V; possible: boolean }[];
}

/** What a field may be. A range of over 256 values, or a computed number, has only its bounds. */
export type Field<V = Value> = Listed<V> | { min: number; max: number };

/** A field for each variable. */
export type Fields<M extends Model = Model> = {
  -readonly [N in keyof Domains<M>]: Domains<M>[N] extends readonly unknown[] ? Listed<ValueOf<Domains<M>[N]>>
    : Field<ValueOf<Domains<M>[N]>>;
};

/** All that a form shows after a click. */
export interface View<M extends Model = Model, F = Fields<M>> {
  /** The best solution. */
  result: Settled<core.Result<M>, M>;
  /** What each field may be, under `where` and every choice but its own. */
  fields: F;
  /** Why there is no solution; `null` if there is one. */
  conflict: core.Conflict | null;
}

/** @internal The answers for the names in `of`. The name of a definition that has a `for` stands for its members. */
type Named<M extends Model, All, N extends string, Other> =
  & Reported<All, N, Other>
  & { [Member in Extract<DefinitionName<M>, `${N}[${string}`>]: Other };

/** What `describe` can put into words. */
export type Answer<M extends Model = Model> =
  | core.Conflict
  | core.Explanation<M>
  | core.WhyNot<M>
  | core.Repair<M>
  | null;

/** @internal `T`, or a promise of it if it comes from a worker. */
type From<Place, T> = Place extends "worker" ? Promise<T> : T;

/** @internal A list of solutions that are computed as they are asked for. */
type Solutions<Place, M extends Model> = Place extends "worker" ? AsyncIterableIterator<core.Scored<M>>
  : IterableIterator<core.Scored<M>>;

/** The members of a {@linkcode Problem}, with stricter types, and three more. */
export interface Advisor<M extends Model = Model, Place = "here"> extends Pick<Problem<M>, "warnings"> {
  /** The best solution, the values that each name in `query.of` may have, and any conflict. */
  view<const N extends Name<M>>(
    query: Inquiry<M, N> & { readonly of: readonly N[] },
  ): From<Place, View<M, Named<M, Fields<M>, N, Field>>>;
  /** The best solution, the values that each variable may have, and any conflict. */
  view(query?: Inquiry<M>): From<Place, View<M>>;
  /** An answer in sentences, as plain text. `query` is the one that it answers. */
  describe(answer: Answer<M>, query?: Inquiry<M>): From<Place, string[]>;
  /** A solution as your own objects: a part is its record or `null`, and a family is nested. */
  records(solution: Solution<M>): From<Place, Records<M>>;
  /** The best solution. */
  solve(query?: Inquiry<M>): From<Place, Settled<core.Result<M>, M>>;
  /** As `solve`, but lets the event loop run meanwhile. */
  solveAsync(query?: Inquiry<M>): Promise<Settled<core.Result<M>, M>>;
  /** The best solution and why it is not better, or why there is none. */
  explain(query?: Inquiry<M>): From<Place, Settled<core.Explanation<M>, M>>;
  /** The best solution that keeps the most wanted of the choices in `query.given`. */
  repair(query?: Inquiry<M>): From<Place, Settled<core.Repair<M>, M>>;
  /** What a choice would cost, or why it is impossible. */
  whyNot(choice: Choices<M>, query?: Inquiry<M>): From<Place, core.WhyNot<M>>;
  /** Every solution once, best first. */
  ranked(query?: Inquiry<M>): Solutions<Place, M>;
  /** One solution for each scores that cannot be improved without a loss. */
  pareto(query?: Inquiry<M>): Solutions<Place, M>;
  /** The optima over every importance order that respects `query.before`. */
  alternatives(query?: Inquiry<M>): Solutions<Place, M>;
  /** The number of solutions. */
  count(query?: Inquiry<M>): From<Place, bigint>;
  /** How many solutions have each value of the names in `query.of`. */
  counts<const N extends Name<M>>(
    query: Inquiry<M, N> & { readonly of: readonly N[] },
  ): From<Place, Named<M, core.Counts<M>, N, core.Count[]>>;
  /** How many solutions have each value of each variable. */
  counts(query?: Inquiry<M>): From<Place, core.Counts<M>>;
  /** The values of the names in `query.of` that still lead to a solution. */
  options<const N extends Name<M>>(
    query: Inquiry<M, N> & { readonly of: readonly N[] },
  ): From<Place, Named<M, core.Options<M>, N, Value[] | Range>>;
  /** The values of each variable that still lead to a solution. */
  options(query?: Inquiry<M>): From<Place, core.Options<M>>;
  /** Negative if `a` is better, positive if `b` is, 0 on a tie. */
  compare(a: Solution<M>, b: Solution<M>, query?: Inquiry<M>): From<Place, number>;
  /** The indexes of the constraints that a solution breaks. */
  check(solution: Solution<M>): From<Place, number[]>;
}

/** An advisor that runs in a worker. */
export interface Connection<M extends Model = Model> extends Advisor<M, "worker"> {
  /** Ends the worker. Calls that are still running, and any later ones, reject with `LimitError`. */
  close(): void;
}
