// The shape of a question and of its answers.
import type { Criterion, Domains, Model, Range, Solution, Value } from "./types.ts";

/** A solution with its score on each criterion. */
export interface Scored<M extends Model = Model> {
  /** A value for each variable. */
  solution: Solution<M>;
  /** One score a criterion, or a repetition of one with `for`; `null` where its expression is undefined. */
  scores: (number | null)[];
  /** The values of the query's `show`, in order; `null` where one is undefined. Absent without `show`. */
  shown?: Value[];
}

/** How far a running search has come. */
export interface Progress {
  /** Choices tried. */
  nodes: number;
  /** Leading criteria proved optimal. */
  proven: number;
  /** The best score still possible on criterion `proven`; `null` before the first solution. */
  bound: number | null;
  /** Milliseconds since the call began. */
  ms: number;
}

/** The values from `min` to `max`, both included. Either may be left out. Dates are ISO text. */
export interface Between {
  /** The smallest acceptable value. */
  readonly min?: number | string;
  /** The largest acceptable value. */
  readonly max?: number | string;
}

/** A value, a list of acceptable values, or their bounds, for some of these names. */
export type Wanted<Name extends PropertyKey> = { readonly [N in Name]?: Value | readonly Value[] | Between };

/**
 * What is wanted of some variables, attributes and definitions. The last form includes the others, but code that
 * is generic in `M` cannot see that.
 */
export type Given<M extends Model = Model> =
  | Wanted<keyof M["variables"]>
  | Partial<Solution<M>>
  | Wanted<
    | keyof M["variables"]
    | keyof Domains<M>
    | keyof NonNullable<M["define"]>
    | `${keyof NonNullable<M["define"]> & string}[${string}]`
    | `${keyof Domains<M> & string}.${string}`
  >;

/** How to compile. */
export interface CompileOptions {
  /** Throw `LimitError` after this many milliseconds. */
  readonly timeLimit?: number;
  /** Throw `LimitError` if it has aborted. */
  readonly signal?: AbortSignal;
}

/** Something in a model that is legal, and almost surely a mistake. */
export interface Warning {
  /** Where it is, such as `constraints[3]`. */
  path: string;
  /** What is odd about it. */
  reason: string;
}

/** What to ask of a compiled problem, and how. */
export interface Query<M extends Model = Model> {
  /** Criteria that replace the model's. */
  readonly prefer?: readonly Criterion[];
  /** Choices made so far. */
  readonly given?: Given<M>;
  /** More constraints, for this query alone. */
  readonly where?: readonly string[];
  /** Expressions whose values come with each solution, as `shown`. */
  readonly show?: readonly string[];
  /**
   * An earlier solution to start from, and for `changes(…)` to count from. It may be partial and may break rules.
   * Names and values that the model does not have are ignored.
   */
  readonly from?: Partial<Solution<M>> | { readonly [name: string]: Value | undefined } | null;
  /** For `options` and `counts`: the variables, attributes or definitions to report. The default is every variable. */
  readonly of?: readonly string[];
  /** How `solve`, `explain` and `repair` search: `"auto"` (the default) or one of the paper's algorithms. */
  readonly algorithm?: "auto" | "lexical" | "bnb" | "staged" | "exhaustive";
  /** For the paper's algorithms: maintained arc consistency (the default) or forward checking. */
  readonly propagation?: "mac" | "fc";
  /** For the paper's algorithms. The default, `"min-domain"`, breaks ties by importance. */
  readonly variableOrder?: "min-domain" | "ff2" | "dom-wdeg";
  /** For the paper's algorithms. The default is `"preference"`. */
  readonly valueOrder?: "preference" | "min-conflicts";
  /** Stop after this many milliseconds. For an iterator, only the time inside it counts. */
  readonly timeLimit?: number;
  /** Stop after this many nodes. */
  readonly nodeLimit?: number;
  /** Stop when it aborts. Only `solveAsync` lets other code run meanwhile. */
  readonly signal?: AbortSignal;
  /** Called with each improving solution. */
  readonly onSolution?: (found: Scored<M>) => void;
  /** Called about ten times a second during a long search. */
  readonly onProgress?: (progress: Progress) => void;
  /** For `ranked`: only the best solution for each combination of these names' values; `true` means the scores. */
  readonly distinct?: boolean | readonly string[];
  /** For `alternatives`: pairs `[i, j]`, criterion `i` being more important than criterion `j`. */
  readonly before?: readonly (readonly number[])[];
  /** For `repair`: names in `given`, most wanted first. The rest follow in the order written. */
  readonly priority?: readonly string[];
}

/** The effort of a search. */
export interface Stats {
  /** Choices tried. */
  nodes: number;
  /** Solutions met on the way. */
  solutions: number;
  /** Revisions of an arc and runs of a propagator. */
  revisions: number;
  /** The node at which the best solution was first found. */
  bestNode: number;
  /** Milliseconds. */
  ms: number;
}

/** The best solution, and how sure that is. */
export interface Result<M extends Model = Model> {
  /** `"feasible"` and `"unknown"` mean stopped early, with and without a solution. */
  status: "optimal" | "infeasible" | "feasible" | "unknown";
  /** The best solution found. */
  solution: Solution<M> | null;
  /** Its score on each criterion. */
  scores: (number | null)[] | null;
  /** The values of the query's `show` in that solution. Absent without `show`, or without a solution. */
  shown?: Value[];
  /** This many leading criteria are proved optimal. */
  proven: number;
  /**
   * No solution that keeps the proved scores does better than this on criterion `proven`. It is `null` when
   * all is proved, or there is no solution.
   */
  bound: number | null;
  /** The effort spent. */
  stats: Stats;
}

/** Things that cannot hold together, and can once any one is dropped. */
export interface Conflict {
  /** Indexes into the model's constraints. */
  constraints: number[];
  /** Names in the query's `given`, or in the choice put to `whyNot`. */
  given: string[];
  /** Indexes of more important criteria, held at the scores they reached, or `within` their distance. */
  criteria: number[];
  /** Indexes into the query's `where`. Absent if the query has none. */
  where?: number[];
  /** The repetitions that matter of the repeated rules among `constraints`. Absent if there are none. */
  instances?: Instance[];
  /**
   * Where there is no solution because of `noOverlap` or a limit on a `peak`: the tasks that do not fit, each named by
   * the first variable of its span, as in `"start[Keynote]"`. Absent otherwise.
   */
  tasks?: string[];
  /**
   * For the attributes that `constraints` read, the values that `given` and `where` leave them, as in
   * `{ "cpu.socket": ["AM5"], "board.socket": ["AM4"] }`. Absent if they narrow none.
   */
  attributes?: { [name: string]: Value[] };
}

/** One repetition of a rule with `for`. */
export interface Instance {
  /** The rule's index in the model's constraints. */
  constraint: number;
  /** The value of each name that its `for` binds, such as `{ d: 6 }`. */
  bindings: { [name: string]: Value };
}

/** How the best solution that honours a choice compares with the best of all. */
export interface WhyNot<M extends Model = Model> {
  /** The best solution; `null` if the query has none. */
  best: Scored<M> | null;
  /** The best solution that also honours the choice; `null` if there is none. */
  rival: Scored<M> | null;
  /** The index of the first criterion on which `rival` loses; `null` on a tie, or with no rival. */
  criterion: number | null;
  /** Why there is no rival; `null` if there is one. */
  conflict: Conflict | null;
}

/** How many solutions have one value. */
export interface Count<V = Value> {
  /** The value. */
  value: V;
  /** The number of solutions that have it, which is never 0. */
  count: bigint;
}

/** For each variable, its possible values in domain order, with their numbers of solutions. */
export type Counts<M extends Model = Model> = { [Name in keyof Solution<M>]: Count<Solution<M>[Name]>[] };

/** A result with its reasons. */
export interface Explanation<M extends Model = Model> extends Result<M> {
  /** Why there is no solution; `null` unless the status is `"infeasible"`. */
  conflict: Conflict | null;
  /**
   * For each criterion that could score better on its own, what rules out every better score. With `within`, that
   * is every score better than the best in the running, of which `trades` tells.
   */
  compromises: { criterion: number; because: Conflict }[];
  /**
   * For each criterion that falls short, `within` its distance, of the `best` score in the running: the criteria
   * that the rest was traded `for`. Absent if there is none.
   */
  trades?: { criterion: number; best: number; for: number[] }[];
}

/** The best solution after giving up the least wanted choices. */
export interface Repair<M extends Model = Model> extends Result<M> {
  /** Names in `given` that the solution honours, most wanted first. */
  kept: string[];
  /** Names in `given` to give up, most wanted first. */
  dropped: string[];
}

/** For each variable, the values that occur in some solution; for a range, their bounds (`[]` if none). */
export type Options<M extends Model = Model> = {
  -readonly [Name in keyof Domains<M>]: OptionsOf<Domains<M>[Name]>;
};

/** What is left of one domain. */
export type OptionsOf<D> = D extends readonly (infer V)[] ? V[] : Range | [];
