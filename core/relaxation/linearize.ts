import { type BoundLiteral, type Literal, TRUE } from "../domains/literal.ts";
import { NONE } from "../domains/trail.ts";
import type { Engine } from "../engine.ts";
import { AllDifferent } from "../propagation/propagators/all_different.ts";
import { Circuit } from "../propagation/propagators/circuit.ts";
import { Linear } from "../propagation/propagators/linear.ts";
import { Product } from "../propagation/propagators/product.ts";
import { Columns } from "./columns.ts";
import { cutSubtours } from "./cuts/subtours.ts";
import { disjunctions } from "./disjunctions.ts";
import { Draft } from "./draft.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { Rows } from "./rows.ts";

/**
 * Rows that follow from an engine's constraints and its level 0. They are read from the engine rather than the
 * model, so they do not depend on how a rule was spelt. A constraint that has no rows is left to propagation.
 */
export class Linearization {
  readonly columns: Columns;
  readonly rows: Rows = new Rows();
  readonly #engine: Engine;
  readonly #layout: Layout;
  readonly #draft: Draft;
  readonly #circuits: Circuit[] = [];

  constructor(engine: Engine) {
    this.columns = new Columns(engine.store);
    const clauses = disjunctions(engine, this.columns);
    this.#engine = engine;
    this.#layout = layoutOf(engine, this.columns, clauses);
    this.#draft = new Draft(this.columns, this.rows, this.#layout);
    for (const propagator of engine.propagators) {
      engine.budget.spend(
        propagator.scope.reduce((sum, variable) => sum + 30 + 4 * engine.store.width[variable], 0),
      );
      if (propagator instanceof Linear) this.#addSum(propagator);
      else if (propagator instanceof AllDifferent) this.#addAllDifferent(propagator);
      else if (propagator instanceof Product) this.#addProduct(propagator);
      else if (propagator instanceof Circuit && propagator.guard === TRUE) this.#circuits.push(propagator);
    }
    for (const literals of clauses) this.#addClause(literals);
    this.#addOneValueEach();
    this.columns.seal();
    this.rows.measure(this.columns);
  }

  /** Of the rows that are too many to write in advance, adds some that a point breaks. Tells whether there were any. */
  addBroken(point: Float64Array): boolean {
    const { columns, rows, rows: { count } } = this;
    for (const circuit of this.#circuits) {
      cutSubtours(circuit, columns, point, this.#draft, this.#engine.budget);
    }
    rows.measure(columns);
    return rows.count > count;
  }

  #addSum(sum: Linear): void {
    const { columns } = this;
    const { defines, low, high } = sum;
    const hasTotal = this.#layout.inlined.get(defines) === sum;
    this.#draft.addTerms(sum, 1, hasTotal ? defines : NONE);
    this.#draft.close(low, high, hasTotal ? columns.of(defines, false) : NONE);
  }

  /** At most one variable has each label, and exactly one where there are no labels to spare. */
  #addAllDifferent({ scope, holders, guard }: AllDifferent): void {
    const draft = this.#draft;
    if (!guard.mask) return;
    const isPermutation = guard === TRUE && holders.filter(Boolean).length === scope.length;
    holders.forEach((holding) => {
      const excess = holding.length / 2 - 1;
      this.#engine.budget.spend(20 * holding.length);
      for (let i = 0; i < holding.length; i += 2) {
        draft.addIndicator(scope[holding[i]], holding[i + 1]);
      }
      draft.addLiteral(guard, excess);
      draft.close(isPermutation ? 1 + excess : -Infinity, 1 + excess);
    });
  }

  /** At each corner (a, b) of the factors' box, `(x - a) * (y - b)` has one sign (McCormick 1976). */
  #addProduct({ x, y, z }: Product): void {
    const { columns } = this;
    const draft = this.#draft;
    const ends = (variable: number): number[] => [columns.rootMin(variable), columns.rootMax(variable)];
    for (const [i, a] of ends(x).entries()) {
      for (const [j, b] of ends(y).entries()) {
        draft.addValue(z, 1);
        draft.addValue(x, -b);
        draft.addValue(y, -a);
        draft.addConstant(a * b);
        draft.close(i === j ? 0 : -Infinity, i === j ? Infinity : 0);
      }
    }
  }

  /**
   * The literals' *indicators*, which are never negative and are at least 1 where they hold, add up to 1 or more.
   * A bound with room to be exceeded has none: the others' indicators then pay for that room.
   */
  #addClause(literals: readonly Literal[]): void {
    const draft = this.#draft;
    const open = literals.map((literal) => this.#asUsed(literal)).filter((literal) =>
      !this.#isFalse(literal)
    );
    const bounds = open.filter((literal) => !literal.mask);
    const roomy = bounds.filter((bound) => this.#room(bound) > 1);
    this.#engine.budget.spend(100 * literals.length);
    if (roomy.length > 1 || bounds.some((bound) => this.#room(bound) <= 0)) return;
    const factor = roomy.length === 0 ? 1 : this.#room(roomy[0]);
    for (const literal of open) {
      if (literal.mask) {
        draft.addLiteral(literal, factor);
        continue;
      }
      const own = literal === roomy[0] ? 1 : factor;
      draft.addConstant(own * this.#most(literal.variable, literal.sign));
      draft.addValue(literal.variable, -own * literal.sign);
    }
    draft.close(factor, Infinity);
  }

  /** A literal on a variable that is one column with many values is a bound on that column. */
  #asUsed(literal: Literal): Literal {
    const width = this.#engine.store.width[literal.variable];
    return literal.mask && width > 2 && this.#layout.split[literal.variable] === 0
      ? this.columns.asBound(literal)!
      : literal;
  }

  #isFalse(literal: Literal): boolean {
    return !literal.mask && -this.#most(literal.variable, -literal.sign) > literal.limit;
  }

  #most(variable: number, sign: number): number {
    return sign === 1 ? this.columns.rootMax(variable) : -this.columns.rootMin(variable);
  }

  /** By how much a bound can be exceeded. */
  #room({ variable, sign, limit }: BoundLiteral): number {
    return this.#most(variable, sign) - limit;
  }

  #addOneValueEach(): void {
    const { columns: { value, end }, rows } = this;
    for (let first = 0; first < end.length; first = end[first]) {
      if (value[first] === NONE) continue;
      for (let column = first; column < end[first]; column++) rows.terms.push(column, 1);
      rows.close(1, 1);
    }
  }
}
