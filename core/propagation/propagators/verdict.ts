import { impose, type Literal, not } from "../../domains/literal.ts";
import type { Store } from "../../domains/store.ts";
import { Propagator } from "../propagator.ts";

/** Once some variables are all fixed, makes a literal say whether their values pass a test. */
export class Verdict extends Propagator {
  readonly #inputs: readonly number[];
  readonly #output: Literal;
  readonly #passes: (values: number[]) => boolean;

  constructor(
    store: Store,
    inputs: readonly number[],
    output: Literal,
    passes: (values: number[]) => boolean,
  ) {
    super(store, [...inputs, output.variable], 4 * inputs.length, true);
    this.#inputs = inputs;
    this.#output = output;
    this.#passes = passes;
  }

  propagate(): boolean {
    const { store } = this;
    for (const variable of this.#inputs) if (store.size[variable] > 1) return true;
    const holds = this.#passes(this.#inputs.map((variable) => store.min(variable)));
    return impose(store, holds ? this.#output : not(store, this.#output), this.reason);
  }
}
