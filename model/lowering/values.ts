import { TRUE } from "../../core/domains/literal.ts";
import { ModelError } from "../errors.ts";
import { magnitude } from "../expression/build.ts";
import { fromInteger, isExact, placesOf, toInteger } from "../expression/decimal.ts";
import { elementOf } from "../expression/element.ts";
import { apply } from "../expression/evaluate.ts";
import type { Mapping, Node, Outcome } from "../expression/node.ts";
import { segmentStarts } from "../spec/table.ts";
import { isLinear, NODE_WORK } from "./amounts.ts";
import { elementView } from "./element.ts";
import type { Layer } from "./layer.ts";
import { type Amount, isFraction, isView, type Lowered } from "./lowered.ts";
import { Memo } from "./memo.ts";
import { factorize, type Factors } from "./sum.ts";
import { COMBINATIONS, type Grid, PAIRS } from "./tabulate.ts";
import { chooseView, type View, viewOfLiteral } from "./views.ts";

/** Whether doubles hold every value of a node as an integer with its decimal places. */
function isShort({ facts }: Node): boolean {
  return !facts.isFraction && isExact(magnitude(facts), facts.places);
}

/** Lowers the value of any expression: to a view where it can, since a table prunes the most, and else to a number. */
export class Values {
  readonly #layer: Layer;
  readonly #known: Memo<Node, Lowered>;

  constructor(layer: Layer, parent?: Values) {
    this.#layer = layer;
    this.#known = new Memo(parent && parent.#known);
  }

  of(node: Node): Lowered {
    const { engine, slots, tabulator } = this.#layer;
    if (node.op === "constant") return { variable: 0, values: [node.datum as Outcome] };
    if (node.op === "slot") return slots.value(node.datum as number);
    engine.budget.spend(NODE_WORK);
    return slots.isUnary(node) ? tabulator.unary(node) : this.#known.get(node, () => this.#lower(node));
  }

  #lower(node: Node): Lowered {
    const { engine, tabulator, amounts, fractions, conditions } = this.#layer;
    const { op, facts } = node;
    if (facts.isCondition && op !== "lookup") return viewOfLiteral(engine, conditions.literal(node));
    const grid = this.#grid(node);
    if (grid) return tabulator.view(grid);
    if (op === "lookup") return this.#lookup(node.args[0], node.datum as Mapping);
    if (op === "if") return this.#choose(node);
    if (op === "peak") return this.#layer.spans.peak(node);
    if (facts.isFraction) return fractions.of(node);
    if (op === "round" || op === "floor") return fractions.rounded(node);
    return isLinear(node) ? amounts.of(node) : amounts.calculate(node);
  }

  /** A sum is a view only where it reads one definition that is, or is a small sum of quotients, which bounds suit badly. */
  #grid(node: Node): Grid | null {
    const { tabulator } = this.#layer;
    if (!isLinear(node) || node.slots?.length === 1) return tabulator.grid(node, PAIRS, COMBINATIONS);
    return node.facts.isFraction ? tabulator.grid(node, COMBINATIONS, COMBINATIONS) : null;
  }

  /** A numeric node in the form that keeps its linear structure. */
  number(node: Node): Lowered {
    const { amounts, fractions } = this.#layer;
    return node.facts.isFraction ? fractions.of(node) : isShort(node) ? amounts.of(node) : this.of(node);
  }

  /** A node as a view, if it has few enough values. */
  listed(node: Node): View | null {
    const { tabulator } = this.#layer;
    const grid = node.op === "slot" ? null : tabulator.grid(node, PAIRS, COMBINATIONS);
    return grid ? tabulator.view(grid) : this.#list(this.of(node), COMBINATIONS);
  }

  #list(value: Lowered, most: number): View | null {
    if (isView(value)) return value;
    if (isFraction(value)) return null;
    const [min, max] = this.#layer.sums.range(factorize(value.sum).unit);
    if (max - min >= most) return null;
    return this.#segmented(value, () => Array.from({ length: max - min + 1 }, (_, i) => min + i), (x) => x);
  }

  /**
   * A view of `map(amount)`. The amount's terms are a multiple of some unit, whose values `cut` divides into
   * segments by giving their starts; `map` must be constant on each.
   */
  #segmented(
    amount: Amount,
    cut: (factors: Factors) => number[],
    map: (outcome: Outcome) => Outcome,
  ): View {
    const { engine, sums } = this.#layer;
    const { unit, factor, constant } = factorize(amount.sum);
    const starts = cut({ unit, factor, constant });
    engine.budget.spend(NODE_WORK * starts.length);
    const view = {
      variable: starts.length === 1 ? 0 : sums.segment(sums.variable(unit), starts),
      values: starts.map((start) => map(fromInteger(factor * start + constant, amount.places))),
    };
    if (amount.defined === TRUE) return view;
    const [ifNull, ifUndefined] = [null, undefined].map((outcome) => ({
      variable: 0,
      values: [map(outcome)],
    }));
    return chooseView(engine, amount.defined, view, chooseView(engine, amount.isNull, ifNull, ifUndefined));
  }

  #lookup(keyNode: Node, mapping: Mapping): View {
    const { sums, fractions } = this.#layer;
    const key = this.of(keyNode);
    const map = (outcome: Outcome): Outcome => apply(mapping, outcome);
    if (isView(key)) return { variable: key.variable, values: key.values.map(map) };
    const points = [...mapping.entries.keys()].filter((point) => typeof point === "number");
    const amount = isFraction(key)
      ? fractions.asDecimal(key, points.reduce((most, point) => Math.max(most, placesOf(point)), 0))
      : key;
    const { sum, places } = amount;
    const [min, max] = sums.range(sum);
    const integers = points.filter((point) => placesOf(point) <= places).map((point) =>
      toInteger(point, places)
    )
      .filter((integer) => integer >= min && integer <= max);
    const cut = ({ unit, factor, constant }: Factors): number[] =>
      segmentStarts(integers.map((integer) => (integer - constant) / factor + 0), ...sums.range(unit));
    return this.#segmented(amount, cut, map);
  }

  #choose(node: Node): Lowered {
    const { engine, amounts, fractions, conditions } = this.#layer;
    const { args, facts: { places, text } } = node;
    const element = elementOf(node);
    const picked = element && elementView(this.#layer, element);
    if (picked) return picked;
    const test = conditions.literal(args[0]);
    const [a, b] = [this.of(args[1]), this.of(args[2])];
    if (text !== null || (isView(a) && isView(b))) {
      const [yes, no] = [a, b].map((branch, i) =>
        isFraction(branch) ? this.listed(args[i + 1]) : this.#list(branch, PAIRS)
      );
      if (yes && no) return chooseView(engine, test, yes, no);
      const reason = `one branch of "? :" is text, so the other has a limit of ${PAIRS} values`;
      throw new ModelError("", `${reason}; narrow it, or round it if it is a quotient`);
    }
    if (isShort(node)) return amounts.choose(test, a as View | Amount, b as View | Amount, places);
    return fractions.choose(test, fractions.from(a), fractions.from(b));
  }
}
