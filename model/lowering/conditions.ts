import { type Literal, not } from "../../core/domains/literal.ts";
import { CONDITION, type Node, node as makeNode } from "../expression/node.ts";
import { apartOf, disjuncts, type Part } from "../schedules/lags.ts";
import { gathered } from "../schedules/loads.ts";
import { allDifferentLiteral, requireAllDifferent } from "./all_different.ts";
import { NODE_WORK } from "./amounts.ts";
import { circuitLiteral, isCircuit, requireCircuit } from "./circuit.ts";
import { allOf, anyOf, either, equate } from "./gates.ts";
import type { Layer } from "./layer.ts";
import { isView } from "./lowered.ts";
import { Memo } from "./memo.ts";
import { pickedLiteral } from "./picks.ts";
import { gainsFromTable, isComparison, isFlatOrdering, isTransparent } from "./structure.ts";
import { COMBINATIONS, type Grid, LARGEST, PAIRS } from "./tabulate.ts";
import { isPresent, isTrue, test, type View } from "./views.ts";

/** Combinations up to which a nested condition becomes a table, where bounds would do nearly as well. */
const SMALL = 256;
/** A clause this long is repeated for each part of the conjunction in it. A longer one gets a gate. */
const SHORT_CLAUSE = 4;
/** A comparison with more nodes than this may be too long for a table, and also for its parts. */
const MANY_NODES = 100;

/** Lowers conditions: to a literal where they are nested, and to constraints where they are required. */
export class Conditions {
  readonly #layer: Layer;
  readonly #known: Memo<Node, Literal>;

  constructor(layer: Layer, parent?: Conditions) {
    this.#layer = layer;
    this.#known = new Memo(parent && parent.#known);
  }

  /** The literal that holds where a condition does. */
  literal(node: Node): Literal {
    const { engine, slots, values } = this.#layer;
    const { op } = node;
    engine.budget.spend(NODE_WORK);
    if (op === "not") return not(engine.store, this.literal(node.args[0]));
    if (op === "slot" || op === "lookup" || slots.isUnary(node)) {
      return pickedLiteral(this.#layer, node) ?? test(engine, values.of(node) as View, isTrue);
    }
    return this.#known.get(node, () => this.#reify(node));
  }

  #reify(node: Node): Literal {
    const { engine, values, tabulator, comparisons } = this.#layer;
    const { op, args } = node;
    if (op === "present") {
      const value = values.of(args[0]);
      return isView(value) ? test(engine, value, isPresent) : value.defined;
    }
    if (op === "and" || op === "or" || op === "iff" || op === "if") {
      const literals = args.map((arg) => this.literal(arg));
      const [a, b, c] = literals;
      if (op === "and" || op === "or") return (op === "and" ? allOf : anyOf)(engine, literals);
      return either(engine, a, b, op === "if" ? c : not(engine.store, b));
    }
    const grid = this.#nestedGrid(node);
    if (grid) return tabulator.literal(grid);
    if (isCircuit(node)) return circuitLiteral(this.#layer, node);
    if (op === "contains") return this.#contains(args);
    return op === "allDifferent" ? allDifferentLiteral(this.#layer, args) : comparisons.literal(node);
  }

  #nestedGrid(node: Node): Grid | null {
    const { slots, tabulator } = this.#layer;
    if (isFlatOrdering(slots, node) || isTransparent(slots, node)) return null;
    return tabulator.grid(node, COMBINATIONS, SMALL);
  }

  /** Each text that the part may be is a condition on the whole. */
  #contains(args: readonly Node[]): Literal {
    const { engine, values, tabulator } = this.#layer;
    const [whole, part] = args.map((arg) => values.listed(arg)!);
    const pair = makeNode("contains", [0, 1].map((slot) => makeNode("slot", [], CONDITION, slot)), CONDITION);
    return anyOf(
      engine,
      [...new Set(part.values)].map((text) => {
        const grid = tabulator.gridOver(pair, [whole, { variable: 0, values: [text] }], 0, 0)!;
        return allOf(engine, [test(engine, part, (value) => value === text), tabulator.literal(grid)]);
      }),
    );
  }

  /** Requires a condition to be `wanted` whenever `guard` holds, unless one of `others` does. */
  require(node: Node, wanted: boolean, guard: Literal, others: readonly Literal[] = []): void {
    const { engine, engine: { store }, spec, slots, comparisons, spans } = this.#layer;
    const { op, args } = node;
    engine.budget.spend(NODE_WORK);
    if (op === "not") return this.require(args[0], !wanted, guard, others);
    if (op === (wanted ? "and" : "or")) {
      const all = wanted ? gathered(spec, node) : args;
      return all.forEach((arg) => this.require(arg, wanted, guard, others));
    }
    const parts = disjuncts([node, wanted], []);
    const compound = parts.filter(([part]) => part.op !== "slot" && !slots.isUnary(part));
    if (compound.length > 0 && others.length === 0) {
      if (isCircuit(node) && wanted) return void requireCircuit(this.#layer, node, guard);
      if (op === "allDifferent" && wanted && args.length > 2) {
        return requireAllDifferent(this.#layer, args, guard);
      }
      if (wanted && spans.requireLimit(node, guard)) return;
      const apart = apartOf(spec, parts);
      if (apart && spans.requireApart(apart, guard)) return;
      if (this.#tabulate(node, wanted, guard)) return;
    }
    const unless = [not(store, guard), ...others];
    if (compound.length !== 1 || others.length + parts.length > SHORT_CLAUSE) {
      return engine.clause([...unless, ...parts.map((part) => this.literalOf(part))]);
    }
    if (compound[0][0] !== node) {
      const rest = parts.filter((part) => part !== compound[0]).map((part) => this.literalOf(part));
      return this.require(...compound[0], guard, [...others, ...rest]);
    }
    if (op === "iff") {
      return equate(engine, this.literal(args[0]), this.literalOf([args[1], wanted]), unless);
    }
    const isDirect = wanted && isComparison(node) && (others.length === 0 || !this.#nestedGrid(node));
    if (isDirect) comparisons.require(node, guard, others);
    else engine.clause([...unless, this.literalOf(compound[0])]);
  }

  literalOf([node, wanted]: Part): Literal {
    return wanted ? this.literal(node) : not(this.#layer.engine.store, this.literal(node));
  }

  /** Posts a table for a required condition, where one pays. True if the condition then needs nothing else. */
  #tabulate(node: Node, wanted: boolean, guard: Literal): boolean {
    const { slots, tabulator } = this.#layer;
    if (node.slots === null) return false;
    const isLongPair = node.size > MANY_NODES && isComparison(node) && slots.variablesOf(node)?.length === 2;
    if (node.size > LARGEST) return isLongPair && tabulator.requireLazily(node, wanted, guard);
    const keepsParts = isTransparent(slots, node);
    if (keepsParts && !gainsFromTable(slots, node)) return false;
    // A flat ordering and a comparison of two views lose nothing without a table, which is only faster if small.
    const isJoin = wanted && isComparison(node) && node.args.every((arg) => slots.isUnary(arg));
    const grid = tabulator.grid(
      node,
      isJoin || isFlatOrdering(slots, node) ? COMBINATIONS : PAIRS,
      COMBINATIONS,
    );
    if (!grid) return isLongPair && tabulator.requireLazily(node, wanted, guard);
    if (grid.scope.length < 2) return false;
    tabulator.require(grid, wanted, guard);
    return !keepsParts;
  }
}
