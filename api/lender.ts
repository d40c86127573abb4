import { Budget, type Steps } from "../core/budget.ts";
import type { Network } from "../model/lowering/network.ts";

/** What an idle engine holds, so that it does not keep its last query alive. */
const UNLIMITED = new Budget();

/** A network on loan to one query, inside a scope of its own. */
export interface Loan<T> {
  readonly item: T;
  /** What the query adds goes here. */
  readonly layer: Network;
  /** Undoes everything that the query did. */
  end(): void;
}

/**
 * Lends a compiled network to one query at a time. A query that starts while another is suspended (an
 * iterator, `solveAsync`, a callback) gets a new one, so queries can never see each other's state.
 */
export class Lender<T extends { readonly network: Network }> {
  readonly #build: (budget: Budget) => T;
  #idle: T | null = null;

  constructor(build: (budget: Budget) => T) {
    this.#build = build;
  }

  /** With `pristine`, the network is as it was compiled, without what earlier queries found. */
  lend(budget: Budget, pristine = false): Loan<T> {
    const item = this.#idle ?? this.#build(budget);
    const { engine } = item.network;
    this.#idle = null;
    engine.budget = budget;
    if (pristine) engine.forgetFacts();
    const end = (): void => {
      engine.close();
      engine.budget = UNLIMITED;
      this.#idle ??= item;
    };
    return { item, layer: item.network.open(), end };
  }

  /** Runs a job on a loan. */
  *with<R>(budget: Budget, job: (layer: Network, item: T) => Steps<R>): Steps<R> {
    const { layer, item, end } = this.lend(budget);
    try {
      return yield* job(layer, item);
    } finally {
      end();
    }
  }
}
