import type { Literal } from "../domains/literal.ts";
import { CELL, ENTRY, NONE } from "../domains/trail.ts";
import type { Engine } from "../engine.ts";
import type { Goal } from "../search/goal.ts";
import { Branching, Pseudocosts } from "./branching.ts";
import type { Columns } from "./columns.ts";
import { Separation } from "./cuts/separation.ts";
import { Grounds } from "./grounds.ts";
import { Linearization } from "./linearize.ts";
import { DISTURBANCE, Programme } from "./programme.ts";
import { type Combination, Proof } from "./proof.ts";
import type { Rows } from "./rows.ts";
import type { Status } from "./simplex/simplex.ts";
import { Snapshot } from "./snapshot.ts";
import { refutesWidely } from "./wide_proof.ts";

/** Solves at one node that may prune. Wide ranges could otherwise shrink by little, for ever. */
const MOST_REPEATS = 6;

/**
 * The linear relaxation of an engine, as a guide for its search: it bounds a goal, removes values by reduced
 * cost, refutes, and suggests decisions. It belongs to the scope in which it was made.
 */
export class Relaxation {
  /** The goal that it minimises, which is on an interval; or null. */
  readonly goal: Goal | null;
  /** Whether its decisions seek a solution rather than a proof. */
  dives = false;
  readonly #engine: Engine;
  readonly #linearization: Linearization;
  readonly #columns: Columns;
  readonly #rows: Rows;
  readonly #programme: Programme;
  readonly #grounds: Grounds;
  readonly #proof: Proof;
  readonly #branching: Branching;
  readonly #firstOpenCount: number;
  #separation: Separation | null = null;
  /** While the values are integers that the domains allow: the end of the trail when that was last seen. */
  #agreed = NONE;
  /** Solves since the last decision or failure. */
  #repeats = 0;

  constructor(engine: Engine, goal: Goal | null, pseudocosts: Pseudocosts = new Pseudocosts()) {
    const { store } = engine;
    this.#linearization = new Linearization(engine);
    const { columns, rows } = this.#linearization;
    const column = goal ? columns.first[goal.variable] : NONE;
    this.goal = goal;
    this.#engine = engine;
    this.#columns = columns;
    this.#rows = rows;
    this.#firstOpenCount = columns.openCount();
    this.#programme = new Programme(columns, rows, column === NONE ? null : { column, sign: goal!.sign });
    this.#grounds = new Grounds(store);
    this.#proof = new Proof(store, columns, rows, this.#grounds);
    this.#branching = new Branching(store, columns, this.#programme, pseudocosts);
    engine.post(this.#grounds);
  }

  /** What the goal costs at least, as far as floating point can tell. */
  get estimate(): number {
    return this.#programme.bound;
  }

  /** Whether level 0, when it was last there, had fixed most of the columns, so that a new one would be far smaller. */
  get isOversized(): boolean {
    return 2 * this.#columns.openCount() < this.#firstOpenCount;
  }

  /** Its last solution. */
  snapshot(): Snapshot {
    return new Snapshot(this.#columns, this.#programme);
  }

  /** The search has failed, or begins afresh. */
  reset(): void {
    this.#agreed = NONE;
    this.#repeats = 0;
    this.#branching.fail(this.#ceiling + 1);
  }

  get #hasObjective(): boolean {
    return this.goal !== null && this.#columns.first[this.goal.variable] !== NONE;
  }

  /** The most that the goal may cost, as of the last solve. */
  get #ceiling(): number {
    if (!this.#hasObjective) return 0;
    const column = this.#columns.first[this.goal!.variable];
    return this.goal!.sign === 1 ? this.#columns.upper[column] : -this.#columns.lower[column];
  }

  /**
   * At a fixpoint: solves, and prunes by what it finds. False if the store fails; undefined if it must pause
   * first, or the budget has seen `until` units of work. With `bounds`, it also raises the goal's least cost.
   */
  prune(bounds: boolean, until: number): boolean | undefined {
    if (this.#stillAgrees()) return true;
    const { budget } = this.#engine;
    const programme = this.#programme;
    this.#columns.update();
    programme.followBounds();
    budget.spend(3 * this.#columns.count);
    const ceiling = this.#hasObjective ? this.#ceiling : Infinity;
    let status = this.#solve(ceiling + 4 * DISTURBANCE, until);
    if (status === "cut off") {
      if (this.#refutes(programme.duals())) return false;
      status = this.#solve(Infinity, until);
    }
    if (status === "unfinished") return undefined;
    if (status === "infeasible" && this.#refutes(programme.ray())) return false;
    this.#branching.observe(Math.min(programme.bound, ceiling + 1));
    this.#branching.survey();
    const { store } = this.#engine;
    if (this.#branching.fractional.length === 0) this.#agreed = store.top;
    this.#repeats++;
    if (this.#repeats > MOST_REPEATS) return true;
    if (!this.#hasObjective || !(bounds || programme.mayPrune(ceiling - programme.bound))) return true;
    return !this.#combine(programme.duals()) || this.#proof.prune(bounds ? NONE : this.goal!.variable);
  }

  /** Solves, and again for as long as the values break rows that were not yet written. */
  #solve(cutoff: number, until: number): Status {
    const { budget } = this.#engine;
    const programme = this.#programme;
    for (let rounds = this.#columns.count;; rounds--) {
      const status = programme.solve(cutoff, budget, until);
      if (status !== "optimal" || rounds === 0 || !this.#linearization.addBroken(programme.values)) {
        return status;
      }
      programme.adoptRows();
      budget.spend(4 * this.#rows.terms.entries);
    }
  }

  /** After a `prune` on level 0 that changed nothing: adds rows that rule out its values. It may find facts too. */
  cut(until: number): void {
    this.#separation ??= new Separation(this.#engine, this.#columns, this.#rows, this.#programme);
    this.#separation.separate(this.#branching.fractional, until);
  }

  /** Adds up a combination in the proof. False if that cannot be done exactly. */
  #combine(combination: Combination): boolean {
    const { terms } = this.#rows;
    this.#engine.budget.spend(
      combination.rows.reduce((sum, row) => sum + terms.length(row), 4 * this.#columns.count),
    );
    return this.#proof.combine(combination);
  }

  /** Fails the store if a combination that should be contradictory really is. */
  #refutes(combination: Combination): boolean {
    const { store, budget } = this.#engine;
    if (this.#combine(combination) && this.#proof.refutes()) return true;
    budget.spend(50 * this.#rows.terms.entries);
    return refutesWidely(combination, this.#rows, this.#columns, store, this.#grounds);
  }

  /** Whether the values were integers at the last solve, and no change since has removed one. */
  #stillAgrees(): boolean {
    const { store, store: { trail, owner } } = this.#engine;
    const from = this.#agreed;
    this.#agreed = NONE;
    if (from === NONE) return false;
    for (let entry = from; entry < store.top; entry += ENTRY) {
      const variable = owner[trail[entry + CELL]];
      const value = this.valueOf(variable);
      if (!Number.isNaN(value) && !store.has(variable, value)) return false;
    }
    this.#agreed = store.top;
    return true;
  }

  /** The value nearest to what the last solve gave a variable, or NaN. */
  valueOf(variable: number): number {
    const { first } = this.#columns;
    const column = variable < first.length ? first[variable] : NONE;
    if (column === NONE || this.#programme.isTotal(column)) return NaN;
    return this.#columns.nearest(column, this.#programme.values);
  }

  /** After a `prune` that changed nothing: a decision that rules out its values, unless they are all integers. */
  decide(): Literal | null {
    const branching = this.#branching;
    this.#repeats = 0;
    if (branching.fractional.length === 0) return null;
    return this.dives ? branching.dive() : branching.divide();
  }
}
