import { mapped } from "../../core/bits.ts";
import { FALSE, type Literal, TRUE } from "../../core/domains/literal.ts";
import type { Weights } from "../../core/propagation/propagators/weights.ts";
import { magnitude } from "../expression/build.ts";
import { toInteger } from "../expression/decimal.ts";
import { isNumeric, type Node, type Op, type Outcome } from "../expression/node.ts";
import { ROOMY, safe } from "./exact.ts";
import { allOf } from "./gates.ts";
import type { Layer } from "./layer.ts";
import { type Amount, isView } from "./lowered.ts";
import { Memo } from "./memo.ts";
import { Adder, plus, scaled, single, type Sum, times } from "./sum.ts";
import { chosenPresence, presenceOf, test, type View } from "./views.ts";

/** The operations that are built from sums and gates inside a total, even where a table would be small. */
const PIECEWISE: readonly Op[] = ["times", "if", "abs", "min", "max", "largest"];
/** The budget's units for one node. */
export const NODE_WORK = 50;

function isConstant({ slots }: Node): boolean {
  return slots?.length === 0;
}

/** Whether a node only adds up multiples of its operands. */
export function isLinear({ op, args }: Node): boolean {
  if (op === "times") return args.some(isConstant);
  return op === "sum" || op === "negate" || (op === "quotient" && isConstant(args[1]));
}

/** Whether a node's value, as an integer, is small enough for any arithmetic. */
export function isRoomy({ facts }: Node, places = facts.places): boolean {
  return !facts.isFraction && toInteger(1, places) * Math.max(1, magnitude(facts)) <= ROOMY;
}

/** A view's values as integers with so many decimal places. What is no number takes another's weight. */
function weightsOf({ values }: View, places: number): readonly number[] {
  if (places === 0 && values.every(Number.isSafeInteger)) return values as number[];
  const filler = values.find(isNumeric) ?? 0;
  return mapped(values, (value) => safe(toInteger(+(isNumeric(value) ? value : filler), places)));
}

/** Lowers integers and short decimals to sums, keeping all the linear structure that they have. */
export class Amounts {
  readonly #layer: Layer;
  readonly #known: Memo<Node, Amount>;
  /** By the values of a condition's view, then by a factor. The terms of a long sum share a few such lists. */
  readonly #multiples = new Map<readonly Outcome[], Map<number, Weights>>();

  constructor(layer: Layer, parent?: Amounts) {
    this.#layer = layer;
    this.#known = new Memo(parent && parent.#known);
  }

  /** The value of a numeric node that is no fraction, with the node's own decimal places. */
  of(node: Node): Amount {
    const { slots, values } = this.#layer;
    const body = slots.shallowBody(node);
    if (body) return slots.within(node, () => this.of(body));
    if (isLinear(node)) return this.#known.get(node, () => this.#addUp(node));
    if (this.#isPiecewise(node)) return this.calculate(node);
    return this.from(values.of(node) as View | Amount, node.facts.places);
  }

  #isPiecewise(node: Node): boolean {
    return PIECEWISE.includes(node.op) && !node.facts.isCondition && !this.#layer.slots.isUnary(node) &&
      isRoomy(node) && node.args.every((arg) => isRoomy(arg));
  }

  /** A lowered value with so many decimal places, which must be at least its own. A string counts as undefined. */
  from(value: View | Amount, places: number): Amount {
    if (isView(value)) {
      const sum = plus([single(value.variable, weightsOf(value, places))]);
      return { sum, places, ...presenceOf(this.#layer.engine, value) };
    }
    if (places === value.places) return value;
    return { ...value, sum: times(value.sum, toInteger(1, places - value.places)), places };
  }

  #addUp(node: Node): Amount {
    const adder = new Adder();
    const needs: Literal[] = [];
    this.#gather(node, 1, adder, needs);
    return {
      sum: adder.sum,
      places: node.facts.places,
      defined: allOf(this.#layer.engine, needs),
      isNull: FALSE,
    };
  }

  /** Adds a multiple of a node's value to `adder`, and to `needs` what it needs to be defined. */
  #gather(node: Node, factor: number, adder: Adder, needs: Literal[]): void {
    const { engine, slots, values } = this.#layer;
    const { op, args, facts: { places } } = node;
    engine.budget.spend(NODE_WORK);
    if (op === "sum") {
      for (const arg of args) {
        this.#gather(arg, factor * toInteger(1, places - arg.facts.places), adder, needs);
      }
    } else if (op === "negate") {
      this.#gather(args[0], -factor, adder, needs);
    } else if (isLinear(node)) {
      const constant = isConstant(args[0]) ? 0 : 1;
      const [multiplier] = (values.of(args[constant]) as View).values;
      if (!isNumeric(multiplier)) return void needs.push(FALSE);
      const integer = magnitude(node.facts) > 0
        ? factor * toInteger(+multiplier, args[constant].facts.places)
        : 0;
      this.#gather(args[1 - constant], integer, adder, needs);
    } else if (slots.isUnary(node)) {
      const view = values.of(node) as View;
      if (node.facts.isCondition) return adder.addTerm(view.variable, this.#multiple(view, factor));
      adder.addTerm(view.variable, scaled(weightsOf(view, places), factor));
      if (!view.values.every(isNumeric)) needs.push(test(engine, view, isNumeric));
    } else {
      const { sum, defined } = this.of(node);
      adder.add(sum, factor);
      if (defined !== TRUE) needs.push(defined);
    }
  }

  #multiple(view: View, factor: number): Weights {
    let known = this.#multiples.get(view.values);
    if (!known) this.#multiples.set(view.values, known = new Map().set(1, weightsOf(view, 0)));
    let weights = known.get(factor);
    if (!weights) known.set(factor, weights = scaled(known.get(1)!, factor));
    return weights;
  }

  /** The value of an operation that is not linear, from the sums of its operands. */
  calculate(node: Node): Amount {
    return this.#known.get(node, () => {
      const { engine, conditions } = this.#layer;
      const { op, args, facts: { places } } = node;
      if (op === "if") {
        return this.choose(conditions.literal(args[0]), this.of(args[1]), this.of(args[2]), places);
      }
      const operands = args.map((arg) => op === "times" ? this.of(arg) : this.from(this.of(arg), places));
      const needs = operands.map(({ defined }) => defined);
      const sum = this.#operate(node, operands.map(({ sum }) => sum), needs);
      return { sum, places, defined: allOf(engine, needs), isNull: FALSE };
    });
  }

  /** Adds to `needs` what the result needs to be defined. */
  #operate({ op, datum }: Node, operands: readonly Sum[], needs: Literal[]): Sum {
    const { arithmetic } = this.#layer;
    const [a, b] = operands;
    if (op === "times") return arithmetic.product(a, b);
    if (op === "abs") return arithmetic.absolute(a);
    // The greatest or least of loads that share out a fixed total gains from all that sorting knows of them.
    if ((op === "max" || op === "min") && operands.length > 2 && plus(operands).terms.size === 0) {
      return arithmetic.sorted(operands).at(op === "max" ? 0 : -1)!;
    }
    if (op === "max") return arithmetic.maximum(operands);
    if (op === "min") return times(arithmetic.maximum(operands.map((sum) => times(sum, -1))), -1);
    if (op === "largest") return arithmetic.sorted(operands)[datum as number - 1];
    const nonZero = arithmetic.nonZero(b);
    needs.push(nonZero);
    const { quotient, remainder } = arithmetic.divide(a, b, nonZero);
    return op === "div" ? quotient : remainder;
  }

  /** `test ? ifTrue : ifFalse`, with so many decimal places. */
  choose(test: Literal, ifTrue: View | Amount, ifFalse: View | Amount, places: number): Amount {
    const { engine, arithmetic } = this.#layer;
    const [yes, no] = [this.from(ifTrue, places), this.from(ifFalse, places)];
    return {
      sum: arithmetic.choose(test, yes.sum, no.sum),
      places,
      ...chosenPresence(engine, test, yes, no),
    };
  }
}
