import { Agenda } from "./propagation/agenda.ts";
import { isPowerOfTwo } from "./bits.ts";
import { Budget, type Steps } from "./budget.ts";
import { type ClauseMark, Clauses } from "./propagation/clauses.ts";
import { Cuts } from "./learning/cuts.ts";
import { type Literal, TRUE } from "./domains/literal.ts";
import { Matrix, type Relation } from "./propagation/matrix.ts";
import type { Causes, Propagator } from "./propagation/propagator.ts";
import { Store } from "./domains/store.ts";
import { type Change, changeOf, choices, repeat } from "./domains/changes.ts";
import {
  arcOf,
  BY_ARC,
  BY_CLAUSE,
  byPropagator,
  CELL,
  CHOSEN,
  clauseOf,
  ENTRY,
  firstReason,
  kindOf,
  MOVES,
  NONE,
  ordinal,
  propagatorOf,
  REASON,
  REMOVED,
} from "./domains/trail.ts";
import { tuning } from "./tuning.ts";

/** Everything that a scope must put back. */
interface Scope {
  readonly variables: number;
  readonly cells: number;
  readonly ints: number;
  top: number;
  intTop: number;
  readonly propagators: number;
  readonly stated: number;
  readonly failed: boolean;
  readonly clauses: ClauseMark;
}

/** What stays when a scope ends: nothing, what level 0 found out about the older variables, or everything. */
export type Legacy = "nothing" | "facts" | "everything";

/**
 * A constraint network and its propagation.
 *
 * Add variables to `store` and constraints here, then `seal`. After that a query `open`s a scope, adds what
 * it needs, searches, and `close`s it: every variable, constraint, fact and learnt clause of the scope goes,
 * at a cost that follows what the query touched. Only facts that follow from the model alone may stay.
 */
export class Engine {
  readonly store: Store = new Store();
  readonly clauses: Clauses = new Clauses(this.store);
  readonly propagators: Propagator[] = [];
  readonly cuts: Cuts = new Cuts(this);
  matrix: Matrix = new Matrix(this.store, []);
  budget: Budget = new Budget();
  /** By variable: the propagators that its changes wake. */
  readonly subscribers: (Propagator[] | undefined)[] = [];
  /** The number of clauses that were stated rather than learnt. */
  stated = 0;
  /** The variables from 1 to this one are the user's. The others follow from them. */
  declared = Infinity;
  /** Whether changes queue a variable's arcs. Without it, the search calls `revise` itself. */
  maintainArcs = true;
  /** For a large model: the ends of the trails before any query's facts were kept. */
  #sealed: [top: number, intTop: number] | null = null;
  #relations: Relation[] | null = [];
  readonly #scopes: Scope[] = [];
  readonly #agenda = new Agenda();
  /** The first trail entry whose consequences are not yet drawn. */
  #head = 0;
  #settled = true;
  /** Where the entries of a paused propagation begin, or `NONE`. */
  #pausedFrom = NONE;
  /** The last entry announced, since a propagator ran, whose bound is creeping; or `NONE`. */
  #creeper = NONE;

  constructor() {
    this.post(this.cuts);
  }

  /** Whether binary constraints can still join the matrix. */
  get takesRelations(): boolean {
    return this.#relations !== null;
  }

  /** Whether the matrix is the whole network. */
  get isBinary(): boolean {
    return this.stated === 0 && this.propagators.length === 1 &&
      this.matrix.variables === this.store.variables;
  }

  /** Its variables, literals, terms and arcs: about the work of one pass over it. */
  get size(): number {
    const own = this.store.variables + this.clauses.top / 2 + this.matrix.target.length;
    return this.propagators.reduce((sum, { scope }) => sum + scope.length, own);
  }

  /** Where the clauses of the innermost scope begin. */
  get clauseMark(): ClauseMark {
    return this.#scopes[this.#scopes.length - 1].clauses;
  }

  relate(relation: Relation): void {
    this.#relations!.push(relation);
  }

  /** Requires one of the literals to hold. */
  clause(literals: readonly Literal[]): void {
    if (this.clauses.add(literals)) this.stated++;
  }

  post(propagator: Propagator): void {
    propagator.reason = byPropagator(this.propagators.length);
    this.propagators.push(propagator);
    for (const variable of triggers(propagator)) {
      while (this.subscribers.length <= variable) this.subscribers.push(undefined);
      this.subscribers[variable] ??= [];
      this.subscribers[variable].push(propagator);
    }
    this.#agenda.add(propagator);
  }

  /** Builds the matrix and draws the consequences that all queries share, within the limits of `budget`. */
  seal(): void {
    this.matrix = new Matrix(this.store, this.#relations!);
    this.#relations = null;
    const size = this.propagators.reduce((sum, { cost }) => sum + cost, this.clauses.top);
    const allowance = tuning.settlingWork + tuning.settlingWorkPerUnit * size;
    const outer = this.budget;
    const settling: Budget = new Budget({}, () => {
      outer.check();
      if (settling.work > allowance) settling.halt("work limit");
    });
    this.budget = settling;
    this.#wakeAll();
    try {
      this.propagate();
    } catch (error) {
      if (error !== settling.stop) throw error;
      this.#settled = false;
    } finally {
      this.budget = outer;
    }
    if (size > tuning.largeModel) this.#sealed = [this.store.top, this.store.intTop];
  }

  /** Between queries: drops the facts that earlier ones left. */
  forgetFacts(): void {
    if (this.#sealed && !this.store.failed) this.store.undo(...this.#sealed);
    this.#head = Math.min(this.#head, this.store.top);
  }

  /** Begins a scope, at level 0. */
  open(): void {
    const { variables, cells, intCount: ints, top, intTop, failed } = this.store;
    const { stated, propagators: { length: propagators } } = this;
    this.#scopes.push({
      variables,
      cells,
      ints,
      top,
      intTop,
      propagators,
      stated,
      failed,
      clauses: this.clauses.mark(),
    });
    if (!this.#settled) this.#wakeAll();
  }

  /**
   * Ends the innermost scope, from any state: also after a failure or an exception. With "facts", it returns those
   * that were about the scope's own variables.
   */
  close(legacy: Legacy = "nothing"): Change[] {
    const scope = this.#scopes.pop()!;
    const { store } = this;
    const facts: Change[] = [];
    this.backtrack(0);
    if (legacy === "facts") {
      for (let entry = scope.top; entry < store.top; entry += ENTRY) facts.push(changeOf(store, entry));
    }
    if (legacy !== "everything") this.#restore(scope);
    for (const fact of facts) if (fact.cell < scope.cells) repeat(store, fact, CHOSEN);
    return facts.filter(({ cell }) => cell >= scope.cells);
  }

  #restore(scope: Scope): void {
    const { store, propagators } = this;
    store.undo(scope.top, scope.intTop);
    this.#forget();
    this.clauses.release(scope.clauses);
    while (propagators.length > scope.propagators) {
      for (const variable of triggers(propagators.pop()!)) this.subscribers[variable]!.pop();
    }
    store.variables = scope.variables;
    store.cells = scope.cells;
    store.failed = scope.failed;
    store.intCount = scope.ints;
    this.stated = scope.stated;
    this.maintainArcs = true;
  }

  /**
   * Runs a job in a scope of its own, where what the levels have chosen holds on level 0: only there can constraints
   * be added. Afterwards the levels are as they were, unless the job threw.
   */
  *scoped(job: () => Steps<void>): Steps<void> {
    const { store, store: { level } } = this;
    const made = choices(store);
    this.backtrack(0);
    if (yield* this.settle()) {
      this.open();
      try {
        for (const choice of made) repeat(store, choice, CHOSEN);
        if (yield* this.settle()) yield* job();
      } finally {
        this.close();
      }
    }
    for (let next = 0; store.level < level;) {
      store.push();
      for (; made[next]?.level === store.level; next++) repeat(store, made[next], made[next].reason);
      yield* this.settle();
    }
  }

  backtrack(level: number): void {
    if (level >= this.store.level) return;
    this.store.backtrack(level);
    this.#forget();
  }

  /** Draws all consequences; false if a domain is emptied. It never yields, so a search uses `settle`. */
  propagate(): boolean {
    return this.#propagate(false)!;
  }

  /** `propagate`, yielding whenever the budget asks for a pause. */
  *settle(): Steps<boolean> {
    for (;;) {
      const alive = this.advance();
      if (alive !== undefined) return alive;
      yield;
    }
  }

  /** `propagate`, or undefined if the budget asked for a pause first. Then call it again before any change. */
  advance(): boolean | undefined {
    return this.#propagate(true);
  }

  /** Runs clauses, then arcs, then propagators, the cheaper always first, until nothing changes or one fails. */
  #propagate(mayPause: boolean): boolean | undefined {
    const { store, matrix, clauses, budget } = this;
    if (store.failed) return false;
    clauses.reserve();
    const from = this.#pausedFrom === NONE ? store.top : this.#pausedFrom;
    this.#pausedFrom = NONE;
    this.#creeper = NONE;
    for (;;) {
      while (this.#head < store.top) if (!this.#announce()) return false;
      budget.spend(clauses.visits);
      clauses.visits = 0;
      if (this.#creeper !== NONE) {
        if (!this.#curb(from)) return false;
        continue;
      }
      if (mayPause && budget.pause) {
        this.#pausedFrom = from;
        return undefined;
      }
      if (matrix.pending > 0) {
        if (!this.revise(matrix.dequeue())) return false;
        continue;
      }
      const propagator = this.#agenda.take();
      if (propagator === null) {
        if (store.level === 0 && this.#scopes.length === 1 && this.#sealed) this.#keepFacts();
        return true;
      }
      budget.revisions++;
      budget.spend(propagator.cost);
      if (propagator.enabled && !propagator.propagate()) return false;
    }
  }

  /** Once a creeping propagation is long, tries one cut along all of it, and merges its entries to bound the trail. */
  #curb(from: number): boolean {
    const { store, cuts } = this;
    const creeper = this.#creeper;
    this.#creeper = NONE;
    if (ordinal(store.top - from) < tuning.longestRun + tuning.longestRunPerCell * store.cells) return true;
    if (!cuts.leapFar(creeper, from)) return false;
    while (this.#head < store.top) if (!this.#announce()) return false;
    store.squeeze(from, cuts.implied);
    this.#head = store.top;
    this.#creeper = NONE;
    return true;
  }

  /** Revises the arcs from one variable. */
  revise(variable: number): boolean {
    const degree = this.matrix.degree(variable);
    this.budget.revisions += degree;
    this.budget.spend(4 * degree);
    return degree === 0 || this.matrix.revise(variable);
  }

  /** Names the causes of part of a trail entry that was not chosen. */
  explain(causes: Causes, entry: number, needed: number): void {
    const reason = this.store.trail[entry + REASON];
    if (kindOf(reason) === BY_CLAUSE) return this.clauses.explain(causes, clauseOf(reason), entry);
    if (kindOf(reason) === BY_ARC) return this.matrix.explain(causes, arcOf(reason), entry, needed);
    const propagator = this.propagators[propagatorOf(reason)];
    this.budget.spend(propagator.cost + 8 * propagator.scope.length);
    if (propagator.guard !== TRUE) causes.domain(propagator.guard.variable);
    propagator.explain(causes, entry, needed);
  }

  /** At a fixpoint on level 0: while the scope has neither chosen nor added anything, its facts are the model's. */
  #keepFacts(): void {
    const { store } = this;
    const [scope] = this.#scopes;
    const { variables, stated, propagators } = scope;
    if (store.variables > variables || this.stated > stated || this.propagators.length > propagators) return;
    for (let entry = scope.top; entry < store.top; entry += ENTRY) {
      if (kindOf(store.trail[entry + REASON]) === CHOSEN) return;
    }
    scope.top = store.top;
    scope.intTop = store.intTop;
  }

  /** Passes the next trail entry on to everything that watches its cell. */
  #announce(): boolean {
    const { store, store: { trail } } = this;
    const entry = this.#head;
    const cell = trail[entry + CELL];
    const removed = trail[entry + REMOVED];
    const variable = store.owner[cell];
    this.#head = entry + ENTRY;
    this.clauses.visits += 4;
    if (this.maintainArcs) this.matrix.enqueue(variable);
    const subscribers = variable < this.subscribers.length ? this.subscribers[variable] : undefined;
    if (subscribers !== undefined) {
      const reason = firstReason(trail[entry + REASON]);
      this.clauses.visits += 4 * subscribers.length;
      for (let i = 0; i < subscribers.length; i++) {
        const propagator = subscribers[i];
        if (propagator.listens) propagator.hear(variable);
        if (propagator.reason !== reason || !propagator.idempotent) {
          this.#agenda.add(propagator);
        }
      }
      const moves = trail[entry + MOVES];
      if (moves >= tuning.creeping) {
        this.#creeper = entry;
        if (isPowerOfTwo(moves) && !this.cuts.leap(entry)) return false;
      }
    }
    return this.clauses.top === 0 || this.clauses.propagate(cell, removed);
  }

  #wakeAll(): void {
    for (let variable = 0; variable < this.matrix.variables; variable++) this.matrix.enqueue(variable);
    for (const propagator of this.propagators) this.#agenda.add(propagator);
  }

  /** Drops the work that was pending for changes now undone. */
  #forget(): void {
    this.#head = Math.min(this.#head, this.store.top);
    this.#pausedFrom = NONE;
    while (this.matrix.pending > 0) this.matrix.dequeue();
    while (this.#agenda.take());
  }
}

function triggers({ scope, guard }: Propagator): readonly number[] {
  return guard === TRUE ? scope : [...scope, guard.variable];
}
