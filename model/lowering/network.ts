import { mapped } from "../../core/bits.ts";
import { Budget } from "../../core/budget.ts";
import { type Literal, TRUE, where } from "../../core/domains/literal.ts";
import { Engine } from "../../core/engine.ts";
import { postTable } from "../../core/propagation/tables.ts";
import type { Goal } from "../../core/search/goal.ts";
import { ClauseTable } from "../spec/clause_tables.ts";
import { criterionPath, type Measure } from "../spec/criteria.ts";
import type { Node } from "../expression/node.ts";
import { conditionOf, type Selection } from "../query/given.ts";
import { within } from "../input/shape.ts";
import { isTable, type Rule, type Spec } from "../spec/spec.ts";
import type { Table } from "../spec/table.ts";
import { unequalCliques } from "../structure/cliques.ts";
import { conjunctsOf } from "../structure/conjuncts.ts";
import { impliedTours } from "../structure/tours.ts";
import { requireClique } from "./all_different.ts";
import { Criteria } from "./goals.ts";
import { Layer } from "./layer.ts";
import { isView } from "./lowered.ts";
import type { View } from "./views.ts";

/** The budget's units for a variable or a table, apart from its rows. */
const SETUP_WORK = 20;

/**
 * A model on an engine: the one place where constraints, criteria and choices become core objects. All of it spends
 * from the engine's budget.
 */
export class Network {
  readonly engine: Engine;
  readonly #layer: Layer;
  readonly #criteria: Criteria;

  private constructor(spec: Spec, engine: Engine, parent?: Network) {
    this.engine = engine;
    this.#layer = new Layer(spec, engine, parent && parent.#layer);
    this.#criteria = new Criteria(this.#layer, parent && parent.#criteria);
  }

  /** A network with no constraints yet. Its variables appear as they are used. */
  static empty(spec: Spec, budget: Budget = new Budget()): Network {
    const engine = new Engine();
    engine.budget = budget;
    return new Network(spec, engine);
  }

  /** A network with every variable and no constraint yet. Variable `i` of the model is `i + 1` in the engine. */
  static declared(spec: Spec, budget?: Budget): Network {
    const network = Network.empty(spec, budget);
    network.engine.declared = spec.variables.names.length;
    for (let variable = 0; variable < spec.variables.names.length; variable++) {
      network.engine.budget.spend(SETUP_WORK);
      network.variable(variable);
    }
    return network;
  }

  /** The whole model, ready for queries. The budget bounds only the building of it. */
  static whole(spec: Spec, budget?: Budget): Network {
    const network = Network.declared(spec, budget);
    for (let index = 0; index < spec.rules.length; index++) {
      const rule = spec.rules[index];
      if (rule instanceof ClauseTable) rule.post(network.engine);
      else network.post(index, TRUE);
    }
    for (const { circuit } of impliedTours(spec, network.engine.budget)) network.require(circuit);
    network.#requireCliques(spec.general.values(), TRUE);
    network.seal();
    network.engine.budget = new Budget();
    return network;
  }

  /** Ends the posting of the model's constraints. */
  seal(): void {
    this.#layer.spans.addImplied();
    this.engine.seal();
  }

  /** Opens an engine scope on a network with every variable. What the returned layer adds goes when that closes. */
  open(): Network {
    this.engine.open();
    return new Network(this.#layer.spec, this.engine, this);
  }

  /** The engine variable of a model variable. */
  variable(variable: number): number {
    return this.#layer.slots.variable(variable);
  }

  /** Posts one of the model's constraints, to hold whenever `guard` does. */
  post(index: number, guard: Literal): void {
    const rule = this.#layer.spec.rules[index];
    try {
      if (isTable(rule)) this.#postTable(rule, guard);
      else this.require(rule, guard);
      if (guard !== TRUE) this.#requireCliques([rule], guard);
    } catch (error) {
      throw within(`constraints[${index}]`, error);
    }
  }

  #requireCliques(rules: Iterable<Rule>, guard: Literal): void {
    const { spec, engine } = this.#layer;
    for (const clique of unequalCliques(conjunctsOf(rules), spec.variables, engine.budget)) {
      requireClique(this.#layer, clique, guard);
    }
  }

  #postTable({ scope, segments, tuples, allow }: Table, guard: Literal): void {
    const { engine, slots, sums } = this.#layer;
    const columns = mapped(scope, (variable, column) => {
      const starts = segments?.[column];
      return starts ? sums.segment(slots.variable(variable), starts) : slots.variable(variable);
    });
    engine.budget.spend(SETUP_WORK + tuples.cells.length);
    postTable(engine, columns, tuples, allow, guard);
  }

  /** Requires a condition to hold whenever `guard` does. */
  require(node: Node, guard: Literal = TRUE): void {
    this.#layer.conditions.require(node, true, guard);
  }

  /** The literal that holds where a condition does. */
  literal(node: Node): Literal {
    return this.#layer.conditions.literal(node);
  }

  /** An expression as a view, or null if it is computed as a number. */
  viewOf(node: Node): View | null {
    const value = this.#layer.values.of(node);
    return isView(value) ? value : null;
  }

  /** The literal that holds where a choice is honoured. */
  choice(choice: Selection): Literal {
    const { variable, codes } = choice;
    const { variables, vocabulary } = this.#layer.spec;
    const domain = variables.domains[variable];
    if (domain.values) return where(this.engine.store, this.variable(variable), (code) => codes.has(code));
    return this.literal(conditionOf(choice, vocabulary));
  }

  goals(measures: readonly Measure[]): Goal[] {
    const goals: Goal[] = [];
    while (goals.length < measures.length) this.addGoals(measures, goals);
    return goals;
  }

  /** The goal of something that is no criterion. An error has no path. */
  goal(measure: Measure): Goal {
    return this.#criteria.goal(measure);
  }

  /** Adds the goals of the criteria that have none yet: at least one, and the rest unless a pause is due. */
  addGoals(measures: readonly Measure[], goals: Goal[]): void {
    const { budget } = this.engine;
    try {
      do goals.push(this.#criteria.goal(measures[goals.length])); while (
        goals.length < measures.length && !budget.pause
      );
    } catch (error) {
      throw within(criterionPath(measures, goals.length), error);
    }
  }

  /**
   * A score that no solution beats if it costs at least this on one of this layer's goals; null if all such scores
   * are undefined. It is the very score of that cost, except for a quotient by a variable.
   */
  scoreBound(goal: Goal, cost: number): number | null {
    return this.#criteria.bound(goal, cost);
  }
}
