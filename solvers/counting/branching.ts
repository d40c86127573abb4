import { CHOSEN } from "../../core/domains/trail.ts";
import type { Engine } from "../../core/engine.ts";
import type { Components } from "./components.ts";
import { decompose, type Decomposition } from "./decomposition.ts";
import { countTuning } from "./tuning.ts";

/** More than any depth costs. */
const LATE = 1e12;

/** Chooses the variables to branch on, and makes the decisions of a search that backtracks one level at a time. */
export class Branching {
  readonly #engine: Engine;
  readonly #declared: number;
  readonly #components: Components;
  #decomposition: Decomposition | null = null;

  constructor(engine: Engine, declared: number, components: Components) {
    this.#engine = engine;
    this.#declared = declared;
    this.#components = components;
  }

  /** Must come between the first split and any other, and before any pick. Later calls do nothing. */
  prepare(): void {
    this.#decomposition ??= decompose(this.#engine, this.#components.edges());
  }

  /** Of a stretch of variables, one that is high in the decomposition, and that many constraints involve. */
  pick(variables: Int32Array, from = 0, to = variables.length): number {
    const { store } = this.#engine;
    const { depths, narrowness } = this.#decomposition!;
    // A decomposition whose separators hold a quarter of everything says nothing; a narrow one decides alone.
    const depthCost = Math.max(0, narrowness / 4 - 1) ** 2;
    let best = variables[from];
    let highest = -Infinity;
    for (let at = from; at < to; at++) {
      const variable = variables[at];
      if (store.size[variable] === 1) continue;
      const score = this.#merit(variable) - depthCost * depths[variable];
      if (score <= highest) continue;
      highest = score;
      best = variable;
    }
    return best;
  }

  /** Begins a level on which a variable is from `low` to `high`. False if that fails. */
  decide(variable: number, low: number, high: number): boolean {
    const engine = this.#engine;
    const { store } = engine;
    store.push();
    return store.narrow(variable, low, high, CHOSEN) && engine.propagate();
  }

  /** Before any decision: removes the values of two-valued variables that fail at once. False if none is left. */
  probe(): boolean {
    const engine = this.#engine;
    const { store, budget } = engine;
    let lastFailure = budget.work;
    for (let variable = 1; variable < store.variables; variable++) {
      for (let value = 0; value < 2 && store.width[variable] === 2 && store.size[variable] === 2; value++) {
        if (budget.work - lastFailure > countTuning.probingPatience) return true;
        const isAlive = this.decide(variable, value, value);
        this.retreat();
        if (isAlive) continue;
        lastFailure = budget.work;
        if (!store.narrow(variable, 1 - value, 1 - value, CHOSEN) || !engine.propagate()) return false;
      }
    }
    return true;
  }

  /** Ends the latest level. */
  retreat(): void {
    this.#engine.backtrack(this.#engine.store.level - 1);
  }

  /** The constraints that involve a variable, for each branch that it adds. */
  #merit(variable: number): number {
    const { store } = this.#engine;
    const involvement = this.#components.degrees[variable];
    const span = store.span(variable);
    if (store.width[variable] !== 0) return involvement / (span - 1);
    // A hidden interval is fixed by the others in the end; halving it would only repeat their search.
    if (variable > this.#declared) return -2 * LATE;
    return span <= countTuning.fewValues ? involvement / (span - 1) : involvement - LATE;
  }
}
