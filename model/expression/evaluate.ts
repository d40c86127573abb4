import { floorDivide, magnitude } from "../../core/learning/inequality.ts";
import type { Value } from "../types.ts";
import { fromInteger, toInteger } from "./decimal.ts";
import { isNumeric, type Mapping, type Node, type Outcome } from "./node.ts";
import { compareExact, type Exact, identityOf, Ratio } from "./ratio.ts";

/** The outcomes of the large nodes met so far. Nodes can be shared, and a nest of them would take exponential time. */
type Known = Map<Node, Outcome> | null;

const LARGE = 10_000;

export function apply({ entries, otherwise }: Mapping, key: Outcome): Outcome {
  const result = entries.get(key as Value);
  return result === undefined ? otherwise : result;
}

/** What a comparison sees of a value: a boolean is 0 or 1, and null is as good as undefined. */
export function comparable(value: Outcome): string | Exact | undefined {
  return typeof value === "boolean" ? +value : value ?? undefined;
}

/** An outcome as answers give it: a quotient is the nearest number, and what is undefined is `null`. */
export function reported(outcome: Outcome): Value {
  return outcome instanceof Ratio ? +outcome : outcome ?? null;
}

/** The meaning of an expression, given the value of each slot. */
export function evaluate(node: Node, slots: readonly Outcome[], known: Known = null): Outcome {
  if (node.op === "slot") return slots[node.datum as number];
  if (node.op === "constant") return node.datum as Outcome;
  if (node.size < LARGE) return compute(node, slots, null);
  known ??= new Map();
  if (!known.has(node)) known.set(node, compute(node, slots, known));
  return known.get(node);
}

function compute(node: Node, slots: readonly Outcome[], known: Known): Outcome {
  const { op, args } = node;
  switch (op) {
    case "lookup":
      return apply(node.datum as Mapping, evaluate(args[0], slots, known));
    case "if":
      return evaluate(args[evaluate(args[0], slots, known) ? 1 : 2], slots, known);
    case "not":
      return !evaluate(args[0], slots, known);
    case "and":
      for (const arg of args) if (!evaluate(arg, slots, known)) return false;
      return true;
    case "or":
      for (const arg of args) if (evaluate(arg, slots, known)) return true;
      return false;
    case "iff":
      return evaluate(args[0], slots, known) === evaluate(args[1], slots, known);
    case "present":
      return comparable(evaluate(args[0], slots, known)) !== undefined;
    case "allDifferent": {
      const seen = new Set<unknown>();
      for (const arg of args) seen.add(identityOf(comparable(evaluate(arg, slots, known))));
      return seen.size === args.length && !seen.has(undefined);
    }
    case "circuit":
    case "subcircuit":
      return isOneLoop(args.map((arg) => evaluate(arg, slots, known)), op === "subcircuit");
    case "contains":
      return contains(evaluate(args[0], slots, known), evaluate(args[1], slots, known));
    case "==":
    case "!=":
    case "<":
    case "<=": {
      const a = comparable(evaluate(args[0], slots, known));
      const b = comparable(evaluate(args[1], slots, known));
      if (a === undefined || b === undefined) return false;
      if (op === "==" || op === "!=") return (identityOf(a) === identityOf(b)) === (op === "==");
      return compareExact(a as Exact, b as Exact) < (op === "<" ? 0 : 1);
    }
    case "largest": {
      const operands = args.map((arg) => comparable(evaluate(arg, slots, known)));
      if (!operands.every(isNumeric)) return undefined;
      return (operands as Exact[]).sort(compareExact)[args.length - (node.datum as number)];
    }
    case "peak":
      return peak(node, args.map((arg) => evaluate(arg, slots, known)));
    case "round":
    case "floor":
      return round(node, evaluate(args[0], slots, known));
    default:
      return node.facts.isFraction ? calculateRatio(node, slots, known) : calculate(node, slots, known);
  }
}

/** The greatest load, by a sweep over the starts and ends of the spans. */
function peak({ datum, facts: { places } }: Node, operands: readonly Outcome[]): number {
  const changes: [time: number, change: number][] = [];
  for (let i = 0; i < operands.length; i += 3) {
    const [start, length, amount] = operands.slice(i, i + 3);
    if (!isNumeric(start) || !isNumeric(length) || !isNumeric(amount) || +length <= 0) continue;
    const from = toInteger(+start, datum as number);
    const taken = toInteger(+amount, places);
    changes.push([from, taken], [from + toInteger(+length, datum as number), -taken]);
  }
  // At one instant, spans end before others start.
  changes.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  let load = 0;
  let greatest = 0;
  for (const [, change] of changes) {
    load += change;
    greatest = Math.max(greatest, load);
  }
  return fromInteger(greatest, places);
}

/** Whether following successors, given by position, visits them all; with `maySkip`, all that do not follow themselves. */
export function isOneLoop(next: readonly Outcome[], maySkip: boolean): boolean {
  const visited = [...next.keys()].filter((item) => !maySkip || next[item] !== item);
  let item: Outcome = visited[0];
  for (let steps = 1; steps <= visited.length && item !== undefined; steps++) {
    item = next[item as number];
    if (item === visited[0]) return steps === visited.length;
  }
  return visited.length === 0;
}

function contains(text: Outcome, part: Outcome): boolean {
  if (comparable(text) === undefined || comparable(part) === undefined) return false;
  return folded(text).includes(folded(part));
}

/** Upper case last, since a lower-case sigma depends on its place in the word. */
function folded(text: Outcome): string {
  return String(text).toLowerCase().toUpperCase().normalize();
}

function round({ op, datum }: Node, operand: Outcome): Outcome {
  if (!isNumeric(operand)) return undefined;
  if (op === "floor" && typeof operand === "number") return Math.floor(operand) + 0;
  const step = roundingStep(datum as number);
  const { top, bottom } = Ratio.of(operand).over(step);
  if (op === "floor") return new Ratio(floorDivide(top, bottom)).simplest;
  const steps = (2n * magnitude(top) + bottom) / (2n * bottom);
  return new Ratio(top < 0n ? -steps : steps).times(step).simplest;
}

/** The distance between the numbers that have so many decimal places. */
export function roundingStep(places: number): Ratio {
  return Ratio.of(Number(`1e${-places}`));
}

function calculate({ op, args, facts: { places } }: Node, slots: readonly Outcome[], known: Known): Outcome {
  let result = 0;
  for (let i = 0; i < args.length; i++) {
    const operand = evaluate(args[i], slots, known);
    if (!isNumeric(operand)) return undefined;
    const integer = toInteger(+operand, op === "times" ? args[i].facts.places : places);
    if (i === 0) result = op === "negate" ? -integer : op === "abs" ? Math.abs(integer) : integer;
    else if (op === "sum") result += integer;
    else if (op === "times") result *= integer;
    else if (op === "min" || op === "max") result = Math[op](result, integer);
    else if (integer === 0) return undefined;
    else result = op === "div" ? Math.trunc(result / integer) : result % integer;
  }
  return fromInteger(result, places);
}

function calculateRatio({ op, args }: Node, slots: readonly Outcome[], known: Known): Outcome {
  let result: Ratio | undefined;
  for (const arg of args) {
    const outcome = evaluate(arg, slots, known);
    if (!isNumeric(outcome)) return undefined;
    const operand = Ratio.of(outcome);
    const flips = op === "negate" || (op === "abs" && operand.top < 0n);
    if (!result) result = flips ? new Ratio(-operand.top, operand.bottom) : operand;
    else if (op === "sum") result = result.plus(operand);
    else if (op === "times") result = result.times(operand);
    else if (op !== "quotient") {
      if (compareExact(operand, result) === (op === "min" ? -1 : 1)) result = operand;
    } else if (operand.top === 0n) return undefined;
    else result = result.over(operand);
  }
  return result!.simplest;
}
