import { impose, isTrue, type Literal, not, where } from "../../domains/literal.ts";
import type { Store } from "../../domains/store.ts";
import { Propagator } from "../propagator.ts";

/**
 * Once some distinct bitset variables are all fixed, makes a literal say whether their values pass a test. Where the
 * literal is known and one is open, that one keeps only the values that agree, as counting takes for granted.
 */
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
    const open = this.#inputs.filter((variable) => store.size[variable] > 1);
    if (open.length > 1) return true;
    const holdsWith = (value: number): boolean =>
      this.#passes(this.#inputs.map((variable) => variable === open[0] ? value : store.min(variable)));
    if (open.length === 0) {
      return impose(store, holdsWith(0) ? this.#output : not(store, this.#output), this.reason);
    }
    if (store.size[this.#output.variable] > 1) return true;
    const wanted = isTrue(store, this.#output);
    return impose(store, where(store, open[0], (value) => holdsWith(value) === wanted), this.reason);
  }
}
