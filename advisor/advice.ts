import type { Call } from "../api/call.ts";
import { blocking } from "../api/problem.ts";
import { Queries } from "../api/queries.ts";
import { Budget, finish, type Steps } from "../core/budget.ts";
import { readCompileOptions, readQuery } from "../model/query/query.ts";
import type { CompileOptions, Given, Query } from "../model/query_types.ts";
import type { Model } from "../model/types.ts";
import { view } from "./fields.ts";
import { recordReader } from "./records.ts";
import type { Checked } from "./inference.ts";
import type { Advisor, Answer, View } from "./types.ts";
import { ModelView } from "./words/model_view.ts";
import { Reasons } from "./words/reasons.ts";

/** The members of an advisor, with its searches as ones that can be suspended. */
export class Advice extends Queries {
  readonly records: (solution: unknown) => Record<string, unknown>;
  readonly #model: Model;
  #modelView: ModelView | undefined;

  constructor(model: Model, options?: CompileOptions, onCall?: (call: Call) => void) {
    super(model, new Budget(readCompileOptions(options)), onCall);
    this.#model = model;
    this.records = recordReader(model, this.compiled);
  }

  view(query?: Query): Steps<View> {
    return view(this, query);
  }

  /** `choice` is what a `WhyNot` was asked about, if that is known. */
  describe(answer: Answer, query?: Query, choice?: Given): string[] {
    const { spec } = this.compiled;
    this.#modelView ??= new ModelView(this.#model, { spec, isForScreen: true });
    return new Reasons(this.#modelView, readQuery(spec, query).query).describe(answer, choice).map((
      { text },
    ) => text);
  }
}

/**
 * Compiles a model, as `compile` does, into a `Problem` that can also fill a form, word its reasons and give a
 * solution as your own records.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { advisor } from "@lexcsp/core/advisor";
 *
 * const shop = advisor({ variables: { seats: { min: 2, max: 4 } }, constraints: ["seats != 3"] });
 * assertEquals(shop.view({ given: { seats: 2 } }).fields.seats, {
 *   values: [{ value: 2, possible: true }, { value: 3, possible: false }, { value: 4, possible: true }],
 * });
 * ```
 */
export function advisor<const M extends Model>(model: Checked<M>, options?: CompileOptions): Advisor<M> {
  const advice = new Advice(model as Model, options);
  const problem = blocking(advice);
  const choices = new WeakMap<object, Given>();
  return {
    ...problem,
    whyNot(choice: Given, query?: Query) {
      const answer = problem.whyNot(choice, query);
      choices.set(answer, { ...choice });
      return answer;
    },
    view: (query?: Query) => finish(advice.view(query)),
    describe: (answer: Answer, query?: Query) => advice.describe(answer, query, choices.get(answer!)),
    records: advice.records,
  } as unknown as Advisor<M>;
}
