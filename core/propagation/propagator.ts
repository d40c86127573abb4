import { isTrue, type Literal, TRUE } from "../domains/literal.ts";
import type { Store } from "../domains/store.ts";

/** Collects the earlier changes from which one change followed. */
export interface Causes {
  /** Within one round, causes that were named once need not be named again. */
  readonly round?: number;
  /** Those of the values in `mask` that were gone from the word by then. */
  values(cell: number, mask: number): void;
  /** That the bound had reached `bound`. */
  bound(cell: number, bound: number): void;
  /** Everything that had happened to a variable. */
  domain(variable: number): void;
}

/** `sum(coefficient * variable) <= bound` over intervals, valid while the domains of `given` stay within today's. */
export interface Inequality {
  readonly terms: Map<number, bigint>;
  readonly bound: bigint;
  readonly given: readonly number[];
}

/**
 * A constraint that prunes domains when one of its variables changes.
 *
 * It must be sound (never remove a value that one of its solutions has) and must fail once all of its
 * variables are fixed to something it forbids. Counting also needs it to leave a last open variable, if that
 * is a bitset, only values that satisfy it.
 */
export abstract class Propagator {
  /** The reason to give for its changes; the engine sets it. */
  reason = 0;
  /** The engine's queue runs through these two. One marked as queued is not added, so the counter can set it aside. */
  queued = false;
  next: Propagator | null = null;
  protected readonly store: Store;
  readonly scope: readonly number[];
  /** Rough work of one run. Cheap propagators run first. */
  readonly cost: number;
  /** The constraint applies only once this is true. */
  readonly guard: Literal;
  /** Whether a second run in a row can change nothing. */
  readonly idempotent: boolean;
  /** A variable that this constraint only computes from the others, or 0. */
  defines = 0;
  /** Whether the engine calls `hear`. */
  listens = false;

  constructor(
    store: Store,
    scope: readonly number[],
    cost: number,
    idempotent: boolean,
    guard: Literal = TRUE,
  ) {
    this.store = store;
    this.scope = scope;
    this.cost = cost;
    this.idempotent = idempotent;
    this.guard = guard;
  }

  get enabled(): boolean {
    return this.guard === TRUE || isTrue(this.store, this.guard);
  }

  /** Learns that a variable of its scope has changed, also by its own doing. It must change nothing in the store. */
  hear(_variable: number): void {}

  /** Prunes; false if that emptied a domain. */
  abstract propagate(): boolean;

  /**
   * Names the causes of one of its trail entries, as the domains were before that entry. `needed` is the
   * part to explain: some of the removed bits, or a bound that the change reached. The default is always
   * sound.
   */
  explain(causes: Causes, _entry: number, _needed: number): void {
    for (const variable of this.scope) causes.domain(variable);
  }

  /** The linear inequality behind one of its entries, if there is one. */
  inequality(_entry: number): Inequality | null {
    return null;
  }

  /**
   * For counting, at a fixpoint: whether every choice of values left satisfies it (for a definition, by
   * some value left to the variable it defines). False is always sound.
   */
  entailed(): boolean {
    return false;
  }

  /** For counting, at a fixpoint: numbers that, with the open variables' domains, determine what it still forbids. */
  residue(out: number[]): void {
    for (const variable of this.scope) {
      if (this.store.size[variable] === 1) out.push(this.store.min(variable));
    }
  }

  /** For counting, at a fixpoint: its number of solutions over its scope, if it knows. */
  solutions(): number | null {
    return null;
  }
}
