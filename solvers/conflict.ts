import type { Steps } from "../core/budget.ts";
import type { Engine } from "../core/engine.ts";
import { impose, type Literal } from "../core/domains/literal.ts";
import { byAssumption } from "../core/domains/trail.ts";
import { Search } from "../core/search/search.ts";
import { Finder } from "./finder.ts";

/** Finds out which of some numbered assumptions are to blame when there is no solution. */
export class Assumptions {
  readonly #engine: Engine;
  readonly #search: Search;
  readonly #finder: Finder;

  /** The engine is at a fixpoint on level 0, and is left on level 1. */
  constructor(engine: Engine) {
    this.#engine = engine;
    this.#search = new Search(engine);
    this.#search.blames = true;
    this.#finder = new Finder(engine, this.#search);
    engine.store.push();
  }

  /** Assumes a literal until `clear`. Without a number, it is never blamed. */
  assume(literal: Literal, number = -1): void {
    const { store } = this.#engine;
    if (!store.failed) impose(store, literal, byAssumption(number + 1));
  }

  clear(): void {
    this.#engine.backtrack(0);
    this.#engine.store.push();
  }

  /** The numbers of some assumptions that rule out a literal, or null if it has a solution. */
  *against(literal: Literal): Steps<number[] | null> {
    const engine = this.#engine;
    const search = this.#search;
    if (engine.propagate()) {
      engine.store.push();
      this.assume(literal);
    }
    const found = yield* this.#finder.find();
    engine.backtrack(1);
    return found ? null : search.blamed.map((tag) => tag - 1).sort((a, b) => a - b);
  }

  /**
   * Given literals that together rule out `target`, the positions of some that do, and do not once any one
   * is dropped. Each is dropped in turn, and each refutation discards all that it did not use.
   */
  *minimal(literals: readonly Literal[], target: Literal): Steps<number[]> {
    let kept = [...literals.keys()];
    // From the end: the positions after `next` are needed, and a refutation keeps all of those.
    for (let needed = 0; needed < kept.length;) {
      const next = kept[kept.length - 1 - needed];
      this.clear();
      this.#engine.budget.spend(10 * kept.length);
      for (const i of kept) if (i !== next) this.assume(literals[i], i);
      const enough = yield* this.against(target);
      if (enough) kept = enough;
      else needed++;
    }
    return kept;
  }
}
