import { isTrue, type Literal, not } from "../../core/domains/literal.ts";
import type { Store } from "../../core/domains/store.ts";
import { NONE } from "../../core/domains/trail.ts";
import type { Engine } from "../../core/engine.ts";
import type { Propagator } from "../../core/propagation/propagator.ts";
import { Linear } from "../../core/propagation/propagators/linear.ts";
import { KeyWriter } from "./cache.ts";
import { countTuning } from "./tuning.ts";

export type SumOrClause = Linear | readonly Literal[];

/** Open variables that constraints still tie together. */
export interface Component {
  /** Its variables are those of `Components.order` from `from` up to `to`. */
  readonly from: number;
  readonly to: number;
  /** Everything that its count depends on. Empty for a variable that nothing restricts, and once it is let go. */
  key: string;
  /** Its constraint, if that is a clause or a propagator and there is no other. */
  readonly lone: readonly Literal[] | Propagator | null;
  /** Its sums, and its clauses of more than a few literals. */
  readonly sums: readonly SumOrClause[];
}

/**
 * Splits open variables into independent parts, at a fixpoint of propagation.
 */
export class Components {
  /** Every variable. A split only permutes its own stretch, so depth costs no memory. */
  readonly order: Int32Array;
  /** By variable: how many constraints tied it to others when it was last placed. */
  readonly degrees: Int32Array;
  readonly #engine: Engine;
  readonly #store: Store;
  /** By two-valued variable: its like that share a binary clause with it. Such a clause binds while both are open. */
  readonly #partners: number[][] = [];
  /** All other clauses, and by variable, the numbers of those that mention it. */
  readonly #clauses: (readonly Literal[])[] = [];
  readonly #occurrences: number[][] = [];
  /** By variable: the numbers of the propagators that mention it. */
  readonly #mentions: number[][] = [];
  /** By propagator: its scope and its guard's variable. */
  readonly #scopes: (readonly number[])[];
  /** By variable: the number of the propagator that only computes it, unless its values are wanted. */
  readonly #definitions = new Map<number, number>();
  /** By variable: `pass` if it is to be placed, `pass + 1` once it is. */
  readonly #marks: Float64Array;
  /** By clause and by propagator: `pass` if it is entailed, `pass + 1` if it is active and placed. */
  readonly #clauseMarks: Float64Array;
  readonly #propagatorMarks: Float64Array;
  #pass = 0;
  /** The stretch of `order` being split, as it was. */
  readonly #unplaced: Int32Array;
  /** Where in `order` the next variable is placed. */
  #end = 0;
  readonly #key = new KeyWriter();
  /** Constraints that tie nothing together for the time being. */
  readonly #aside = new Set<Propagator | readonly Literal[]>();

  constructor(engine: Engine, wanted: ReadonlySet<number>) {
    const { store, budget, propagators } = engine;
    this.#engine = engine;
    this.#store = store;
    this.order = new Int32Array(store.variables);
    this.degrees = new Int32Array(store.variables);
    this.#unplaced = new Int32Array(store.variables);
    this.#marks = new Float64Array(store.variables);
    for (let variable = 0; variable < store.variables; variable++) {
      budget.spend(20);
      this.order[variable] = variable;
      this.#partners.push([]);
      this.#occurrences.push([]);
      this.#mentions.push([]);
    }
    for (const clause of engine.clauses) this.#addClause(clause);
    this.#scopes = propagators.map(({ scope, guard, defines }, number) => {
      const variables = [...scope, guard.variable];
      budget.spend(20 * variables.length);
      for (const variable of variables) this.#mentions[variable].push(number);
      if (defines && !wanted.has(defines)) this.#definitions.set(defines, number);
      return variables;
    });
    this.#clauseMarks = new Float64Array(this.#clauses.length);
    this.#propagatorMarks = new Float64Array(propagators.length);
  }

  #addClause(clause: readonly Literal[]): void {
    const store = this.#store;
    this.#engine.budget.spend(40 * clause.length);
    if (this.#isSatisfied(clause)) return;
    const open = clause.filter(({ variable }) => store.size[variable] > 1);
    if (open.length === 2 && open.every(({ variable }) => store.width[variable] === 2)) {
      this.#partners[open[0].variable].push(open[1].variable);
      this.#partners[open[1].variable].push(open[0].variable);
      return;
    }
    for (const { variable } of open) this.#occurrences[variable].push(this.#clauses.length);
    this.#clauses.push(open);
  }

  /**
   * Leaves constraints to the caller until it takes them back. The sums among them do not propagate meanwhile, as
   * the engine does not queue what is marked as queued.
   */
  setAside(constraints: readonly SumOrClause[]): void {
    for (const constraint of constraints) {
      this.#aside.add(constraint);
      if (constraint instanceof Linear) constraint.queued = true;
    }
  }

  /** Takes back some constraints that were set aside, or all. */
  takeBack(constraints: Iterable<Propagator | readonly Literal[]> = this.#aside): void {
    for (const constraint of constraints) {
      this.#aside.delete(constraint);
      if (constraint instanceof Linear) constraint.queued = false;
    }
  }

  #isAside(constraint: Propagator | readonly Literal[]): boolean {
    return this.#aside.size > 0 && this.#aside.has(constraint);
  }

  /** The components among a stretch of `order`. Its other variables, fixed or idle, go to its end. */
  split(from: number, to: number): Component[] {
    const { order } = this;
    const { size } = this.#store;
    const marks = this.#marks;
    this.#pass += 2;
    const pass = this.#pass;
    this.#engine.budget.spend(20 * (to - from));
    // Each component grows from its least variable, so that equal components write equal keys.
    const variables = this.#unplaced.subarray(from, to);
    for (let at = from; at < to; at++) variables[at - from] = order[at];
    variables.sort();
    for (const variable of variables) if (size[variable] > 1) marks[variable] = pass;
    for (let i = variables.length - 1; i >= 0 && this.#definitions.size > 0; i--) {
      if (marks[variables[i]] === pass && this.#isIdle(variables[i])) marks[variables[i]] = 0;
    }
    const components: Component[] = [];
    this.#end = from;
    for (const variable of variables) {
      if (marks[variable] === pass) components.push(this.#grow(variable));
      else if (marks[variable] < pass) {
        to--;
        order[to] = variable;
      }
    }
    return components;
  }

  /** Right after a split of all variables: the open variables of each constraint that still binds. */
  *edges(): Generator<number[]> {
    const { matrix } = this.#engine;
    const placed = this.#pass + 1;
    const isPlaced = (variable: number): boolean => this.#marks[variable] === placed;
    for (const variable of this.order.filter(isPlaced)) {
      const first = matrix.firstArc[variable];
      const targets = matrix.target.subarray(first, first + matrix.degree(variable));
      for (const other of [...this.#partners[variable], ...targets]) {
        if (other > variable && isPlaced(other)) yield [variable, other];
      }
    }
    for (const [number, clause] of this.#clauses.entries()) {
      if (this.#clauseMarks[number] === placed) yield clause.map(({ variable }) => variable).filter(isPlaced);
    }
    for (const [number, scope] of this.#scopes.entries()) {
      if (this.#propagatorMarks[number] === placed) yield scope.filter(isPlaced);
    }
  }

  /** A computed variable that nothing restricts has one value for each solution of the rest, and is left out. */
  #isIdle(variable: number): boolean {
    if (this.#mentions[variable].length === 0) return false;
    const { propagators, matrix } = this.#engine;
    const definition = this.#definitions.get(variable);
    return definition !== undefined && matrix.degree(variable) + this.#partners[variable].length === 0 &&
      !this.#mentions[variable].some((number) => this.#isAside(propagators[number])) &&
      this.#occurrences[variable].every((clause) => this.#isSatisfied(this.#clauses[clause])) &&
      this.#mentions[variable].every((other) => other === definition || !this.#isActive(other)) &&
      propagators[definition].entailed();
  }

  #isSatisfied(clause: readonly Literal[]): boolean {
    for (let i = 0; i < clause.length; i++) if (isTrue(this.#store, clause[i])) return true;
    return false;
  }

  #isActive(number: number): boolean {
    const store = this.#store;
    const { size, width } = store;
    const propagator = this.#engine.propagators[number];
    if (this.#isAside(propagator)) return false;
    this.#engine.budget.spend(10 * propagator.scope.length);
    let open = 0;
    for (const variable of this.#scopes[number]) {
      if (size[variable] === 1) continue;
      // It stopped binding when that variable was left out.
      if (this.#marks[variable] < this.#pass) return false;
      // Every propagator leaves a last open bitset only values that satisfy it; an interval may have holes.
      open += width[variable] === 0 ? 2 : 1;
    }
    if (!propagator.enabled) return !isTrue(store, not(store, propagator.guard));
    return size[propagator.defines] > 1 || (open > 1 && !propagator.entailed());
  }

  #isEntailed(variable: number, arc: number): boolean {
    const { store, matrix, budget } = this.#engine;
    const target = matrix.target[arc];
    for (let value = store.next(variable, NONE); value !== NONE; value = store.next(variable, value)) {
      budget.spend(4 + (store.width[target] >> 4));
      if (matrix.supporters(arc, value) < store.size[target]) return false;
    }
    return true;
  }

  #place(variable: number): void {
    if (this.#marks[variable] !== this.#pass) return;
    this.#marks[variable]++;
    this.order[this.#end] = variable;
    this.#end++;
  }

  #grow(seed: number): Component {
    const { order } = this;
    const from = this.#end;
    let lone: Component["lone"] = null;
    let constraints = 0;
    const sums: SumOrClause[] = [];
    this.#engine.budget.spend(50);
    this.#place(seed);
    for (let at = from; at < this.#end; at++) {
      const variable = order[at];
      let degree = this.#placeNeighbours(variable);
      constraints += 2 * degree;
      this.#key.domain(this.#store, variable);
      for (const number of this.#occurrences[variable]) {
        if (this.#clauseMarks[number] < this.#pass && this.#placeClause(number)) {
          lone = this.#clauses[number];
          constraints++;
          if (lone.length > countTuning.fewTerms) sums.push(lone);
        }
        degree += this.#clauseMarks[number] - this.#pass;
      }
      for (const number of this.#mentions[variable]) {
        if (this.#propagatorMarks[number] < this.#pass && this.#placePropagator(number)) {
          lone = this.#engine.propagators[number];
          constraints++;
          if (lone instanceof Linear) sums.push(lone);
        }
        degree += this.#propagatorMarks[number] - this.#pass;
      }
      this.degrees[variable] = degree;
    }
    if (constraints === 0) this.#key.clear();
    return { from, to: this.#end, key: this.#key.take(), lone: constraints === 1 ? lone : null, sums };
  }

  /** Places the variables that binary constraints tie to one, and tells how many such constraints there are. */
  #placeNeighbours(variable: number): number {
    const { matrix, budget } = this.#engine;
    const marks = this.#marks;
    const pass = this.#pass;
    const partners = this.#partners[variable];
    let degree = 0;
    budget.spend(partners.length + 8 * this.#occurrences[variable].length);
    for (let i = 0; i < partners.length; i++) {
      if (marks[partners[i]] < pass) continue;
      this.#place(partners[i]);
      degree++;
    }
    for (let i = matrix.degree(variable) - 1; i >= 0; i--) {
      const arc = matrix.firstArc[variable] + i;
      if (marks[matrix.target[arc]] < pass || this.#isEntailed(variable, arc)) continue;
      this.#place(matrix.target[arc]);
      degree++;
    }
    return degree;
  }

  /** Places a clause's variables if it still binds, and tells whether it does. */
  #placeClause(number: number): boolean {
    const clause = this.#clauses[number];
    this.#clauseMarks[number] = this.#pass;
    if (this.#isAside(clause) || this.#isSatisfied(clause)) return false;
    this.#clauseMarks[number]++;
    for (let i = 0; i < clause.length; i++) this.#place(clause[i].variable);
    this.#key.write(this.order.length + number);
    return true;
  }

  /** The same for a propagator. */
  #placePropagator(number: number): boolean {
    const store = this.#store;
    const propagator = this.#engine.propagators[number];
    this.#propagatorMarks[number] = this.#pass;
    if (!this.#isActive(number)) return false;
    this.#propagatorMarks[number]++;
    for (const variable of this.#scopes[number]) this.#place(variable);
    // Until its guard holds it has pruned nothing, so only the values themselves say what is left of it.
    const residue: number[] = [];
    if (propagator.enabled) propagator.residue(residue);
    else for (const variable of propagator.scope) residue.push(store.min(variable));
    this.#key.write(this.order.length + this.#clauses.length + number);
    this.#key.write(residue.length);
    for (const part of residue) this.#key.write(part);
    return true;
  }
}
