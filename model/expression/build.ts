// Constructors of expression nodes. They check types and ranges, and throw errors that have no place yet.
import { mapped } from "../../core/bits.ts";
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import type { Value } from "../types.ts";
import { isExact } from "./decimal.ts";
import { apply, evaluate } from "./evaluate.ts";
import { CONDITION, type Facts, factsOf, isNumeric, type Mapping, type Node, node, numbers } from "./node.ts";
import type { Ratio } from "./ratio.ts";

/** The most decimal places of a fraction, and the most to round to. */
const LONGEST_FRACTION = 5000;
const MOST_ROUNDED_PLACES = 15;
/** A fraction's bounds are computed in doubles, so they are widened by this share of their size. */
const MARGIN = 1e-9;

const NO_ARGS: readonly Node[] = [];

export function constant(value: Value | Ratio): Node {
  return node("constant", NO_ARGS, factsOf([value]), value);
}

/** `results` are the facts of the mapping's values, for a key whose own values are not known. */
export function lookup(key: Node, mapping: Mapping, results?: Facts): Node {
  const { entries, otherwise } = mapping;
  const facts = key.facts.values
    ? factsOf([
      ...new Set(key.facts.values.map((value) => apply(mapping, value))),
    ])
    : results ?? factsOf([...new Set(entries.values()), otherwise]);
  return node("lookup", [key], facts, mapping);
}

/** Whether a value is one of some constants. Unlike a comparison, it can find null. */
export function among(arg: Node, values: readonly Value[]): Node {
  const entries = new Map<Value, Value>();
  for (const value of values) {
    entries.set(isNumeric(value) ? +value : value, true);
    if (isNumeric(value) && (+value === 0 || +value === 1)) entries.set(+value === 1, true);
  }
  return node("lookup", [arg], CONDITION, { entries, otherwise: false });
}

/** A node where true or false is needed. 0 and 1 will do, and null counts as false. */
export function condition(arg: Node): Node {
  const { isCondition, text, min, max, places } = arg.facts;
  if (isCondition) return arg;
  if (text === null && min >= 0 && max <= 1 && places === 0) return among(arg, [true]);
  const example = text === null ? max > 1 || min >= 0 ? max : min : text;
  throw new ModelError(
    "",
    `expected a condition, but this can be ${show(example)}; compare it with something`,
  );
}

/** A node where a number is needed. */
export function numeric(arg: Node): Node {
  const { text } = arg.facts;
  if (text !== null) throw new ModelError("", `expected a number, but this can be the text ${show(text)}`);
  return arg;
}

export function logical(op: "not" | "and" | "or" | "iff", args: readonly Node[]): Node {
  return node(op, mapped(args, condition), CONDITION);
}

export function present(arg: Node): Node {
  return node("present", [arg], CONDITION);
}

export function comparison(op: "==" | "!=" | "<" | "<=", a: Node, b: Node): Node {
  if (op === "<" || op === "<=") return node(op, [numeric(a), numeric(b)], CONDITION);
  if (a.op === "constant" && a.datum === null) [a, b] = [b, a];
  if (b.op === "constant" && b.datum === null) return op === "==" ? among(a, [null]) : present(a);
  return node(op, [a, b], CONDITION);
}

export function allDifferent(args: readonly Node[]): Node {
  return node("allDifferent", args, CONDITION);
}

export function choice(test: Node, yes: Node, no: Node): Node {
  const [a, b] = [yes.facts, no.facts];
  return node("if", [condition(test), yes, no], {
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
    places: Math.max(a.places, b.places),
    isFraction: a.isFraction || b.isFraction,
    text: a.text ?? b.text,
    isCondition: a.isCondition && b.isCondition,
    values: a.values === b.values
      ? a.values
      : a.values && b.values && [...new Set([...a.values, ...b.values])],
  });
}

/** Whether `part` occurs in `text`, ignoring case. A listed number is read as it prints. */
export function contains(text: Node, part: Node): Node {
  for (const { facts } of [text, part]) {
    if (facts.isFraction || (facts.text === null && facts.values === null)) {
      throw new ModelError("", "contains takes text, but gets a number");
    }
  }
  return node("contains", [text, part], CONDITION);
}

export type Arithmetic = "sum" | "negate" | "times" | "quotient" | "div" | "mod" | "abs" | "min" | "max";

const ZERO = numbers(0, 0, 0);

function operandOf(arg: Node): Facts {
  const { facts } = numeric(arg);
  return facts.min > facts.max ? ZERO : facts;
}

/**
 * An operation, computed in doubles where that is exact on everything that its operands may be, and else as a
 * fraction. Integers that may pass the safe limit are refused.
 */
export function arithmetic(op: Arithmetic, args: readonly Node[]): Node {
  const facts = resultOf(op, args);
  let fits = op !== "quotient";
  // No partial sum lies outside these.
  let below = 0;
  let above = 0;
  for (const arg of args) {
    const operand = operandOf(arg);
    fits &&= !operand.isFraction && isExact(magnitude(operand), operand.places);
    below += Math.max(0, -operand.min);
    above += Math.max(0, operand.max);
  }
  const reach = op === "sum" ? Math.max(below, above) : magnitude(facts);
  if (fits && isExact(reach, facts.places)) return node(op, args, facts);
  if (facts.places === 0) {
    throw new ModelError(
      "",
      `this arithmetic can go beyond the safe limit of ±${Number.MAX_SAFE_INTEGER} for integers`,
    );
  }
  if (facts.places > LONGEST_FRACTION) {
    const reason = `this arithmetic can need more than the limit of ${LONGEST_FRACTION} decimal places`;
    throw new ModelError("", `${reason}; round a part of it, as in round(x, 6)`);
  }
  const margin = MARGIN * reach;
  const [min, max] = margin < Infinity ? [facts.min - margin, facts.max + margin] : [-Infinity, Infinity];
  return node(op, args, numbers(min, max, facts.places, true));
}

/** `round(arg, places)`, whose halves go away from zero, or `floor(arg)` or `ceil(arg)`. */
export function rounded(mode: "round" | "floor" | "ceil", arg: Node, placesNode?: Node): Node {
  if (mode === "ceil") return arithmetic("negate", [rounded("floor", arithmetic("negate", [arg]))]);
  const places = placesNode?.slots?.length === 0 ? evaluate(placesNode, []) : placesNode ? NaN : 0;
  if (typeof places !== "number" || !Number.isInteger(places) || Math.abs(places) > MOST_ROUNDED_PLACES) {
    const most = MOST_ROUNDED_PLACES;
    throw new ModelError("", `the places to round to must be a constant integer from -${most} to ${most}`);
  }
  const operand = operandOf(arg);
  const step = 10 ** Math.max(0, -places);
  const [min, max] = [Math.floor(operand.min / step) * step, Math.ceil(operand.max / step) * step];
  const kept = Math.max(0, operand.isFraction ? places : Math.min(places, operand.places));
  const fits = isExact(Math.max(-min, max), kept);
  return node(mode, [arg], numbers(min, max, fits ? kept : operand.places + 1, !fits), places);
}

export function magnitude({ min, max }: Facts): number {
  return Math.max(-min, max);
}

function resultOf(op: Arithmetic, args: readonly Node[]): Facts {
  if (op === "sum" || op === "min" || op === "max") return folded(op, args);
  const a = operandOf(args[0]);
  if (op === "negate") return numbers(-a.max, -a.min, a.places);
  if (op === "abs") return numbers(Math.max(0, a.min, -a.max), magnitude(a), a.places);
  const b = operandOf(args[1]);
  if (op === "times") return scaled(a, b.min, b.max, a.places + b.places);
  if (op === "quotient") {
    // A divisor that is not zero is at least this far from it.
    const least = Math.max(b.min, -b.max, b.isFraction ? 0 : 10 ** -b.places);
    const low = b.min >= 0 && b.max > 0 ? 1 / b.max : -1 / least;
    const high = b.max <= 0 && b.min < 0 ? 1 / b.min : 1 / least;
    return scaled(a, low, high, a.places + 2 * b.places + 1);
  }
  if (a.places + b.places > 0) throw new ModelError("", `${op} takes integers, but gets a decimal`);
  const reach = op === "div"
    ? Math.floor(magnitude(a) / Math.max(1, b.min, -b.max))
    : Math.min(magnitude(a), Math.max(0, magnitude(b) - 1));
  const flips = op === "div" && b.min < 0;
  return numbers(a.min < 0 || flips ? -reach : 0, a.max > 0 || flips ? reach : 0, 0);
}

function folded(op: "sum" | "min" | "max", args: readonly Node[]): Facts {
  let { min, max, places } = args.length > 0 ? operandOf(args[0]) : ZERO;
  for (let i = 1; i < args.length; i++) {
    const operand = operandOf(args[i]);
    min = op === "sum" ? min + operand.min : Math[op](min, operand.min);
    max = op === "sum" ? max + operand.max : Math[op](max, operand.max);
    places = Math.max(places, operand.places);
  }
  return numbers(min, max, places);
}

/** The facts of a number times one from `low` to `high`. */
function scaled({ min, max }: Facts, low: number, high: number, places: number): Facts {
  return numbers(
    Math.min(min * low, min * high, max * low, max * high),
    Math.max(min * low, min * high, max * low, max * high),
    places,
  );
}
