// Conditions as gates that say how far they are from holding: 0 if they hold, and about 1 for each change they need.
import type { Node } from "../expression/node.ts";
import { ABS, EXCESS, Gate, NOT_POSITIVE, SUM } from "./gate.ts";
import { extreme, type Numbers } from "./numbers.ts";

/** Takes one of the gates that must all be 0. */
export type Sink = (gate: Gate) => void;

/** Gives a sink the distances of a condition from being `wanted`. Each is the distance of one part of it. */
export function distances(numbers: Numbers, named: Node, wanted: boolean, sink: Sink): void {
  const node = numbers.body(named);
  const { op, args } = node;
  if (op === "not") return distances(numbers, args[0], !wanted, sink);
  if (op === (wanted ? "and" : "or")) return args.forEach((arg) => distances(numbers, arg, wanted, sink));
  if (numbers.isUnary(node) || numbers.isPair(node)) return sink(anyOf(numbers, [{ node, wanted }]));
  if (op === "allDifferent" && wanted) {
    args.forEach((arg) => numbers.mayFail(arg) && sink(numbers.addFailures(arg, 1, new Gate(SUM))));
    return repeats(numbers, args, sink);
  }
  if (!isGraded(numbers, { node, wanted })) {
    return sink(anyOf(numbers, alternativesOf(numbers, node, wanted)));
  }
  args.forEach((arg) => numbers.mayFail(arg) && sink(numbers.addFailures(arg, 1, new Gate(SUM))));
  sink(gapOf(numbers, node, wanted));
}

/** A condition, or its negation. */
interface Alternative {
  readonly node: Node;
  readonly wanted: boolean;
}

function alternativesOf(
  numbers: Numbers,
  node: Node,
  wanted: boolean,
  found: Alternative[] = [],
): Alternative[] {
  if (node.op === "not") return alternativesOf(numbers, node.args[0], !wanted, found);
  if (node.op !== (wanted ? "or" : "and") || numbers.isUnary(node)) found.push({ node, wanted });
  else for (const arg of node.args) alternativesOf(numbers, arg, wanted, found);
  return found;
}

/** Whether it compares amounts, so that it can be nearer to holding or further. Two variables that are equal are labels. */
function isGraded(numbers: Numbers, { node, wanted }: Alternative): boolean {
  const { op, args } = node;
  if (numbers.isUnary(node) || numbers.isPair(node)) return false;
  if (!wanted && args.some((arg) => numbers.mayFail(arg))) return false;
  if (op === "<" || op === "<=") return true;
  const isLabel = args.some(({ facts }) => facts.text !== null) ||
    args.every((arg) => arg.op === "slot" && arg.facts.values);
  return op === (wanted ? "==" : "!=") && !isLabel;
}

function gapOf(numbers: Numbers, node: Node, wanted: boolean): Gate {
  const { op, args: [a, b] } = node;
  if (op === "==" || op === "!=") return numbers.difference(ABS, node);
  const gap = numbers.difference(EXCESS, node, wanted ? 1 : -1);
  const places = a.facts.isFraction || b.facts.isFraction
    ? Infinity
    : Math.max(a.facts.places, b.facts.places);
  if ((op === "<") === wanted) gap.constant += 10 ** -Math.min(places, 6);
  return gap;
}

/** The distance of the nearest alternative. Those that just hold or do not are counted, in one gate. */
function anyOf(numbers: Numbers, alternatives: readonly Alternative[]): Gate {
  const noneHolds = new Gate(NOT_POSITIVE);
  const gaps: number[] = [];
  for (const alternative of alternatives) {
    const { node, wanted } = alternative;
    if (isGraded(numbers, alternative)) {
      const gap = new Gate(SUM);
      distances(numbers, node, wanted, (part) => gap.addInput(numbers.place(part), 1 / part.unit));
      gaps.push(numbers.place(gap));
      continue;
    }
    if (!wanted) noneHolds.constant++;
    numbers.add(node, wanted ? 1 : -1, noneHolds);
  }
  if (gaps.length === 0) return noneHolds;
  if (gaps.length === alternatives.length) return extreme(gaps, -1);
  const gap = gaps.length === 1 ? gaps[0] : numbers.place(extreme(gaps, -1));
  const applies = numbers.place(noneHolds);
  return Gate.custom([applies, gap], (_, values) => values[applies] * values[gap]);
}

/** How many of some values repeat another: for each value apart, if each is a function of one variable. */
function repeats(numbers: Numbers, args: readonly Node[], sink: Sink): void {
  if (!args.every((arg) => numbers.isUnary(arg))) {
    const inputs = args.map((arg) => numbers.gateOf(arg));
    const sorted = new Float64Array(inputs.length);
    return sink(Gate.custom(inputs, (_, values) => {
      for (let i = 0; i < inputs.length; i++) sorted[i] = values[inputs[i]];
      return sorted.sort().reduce((count, value, i) => count + +(value === sorted[i + 1]), 0);
    }, 10 + 6 * inputs.length));
  }
  const { firstCell, domains } = numbers.space;
  const counts = new Map<number, Gate>();
  for (const arg of args) {
    const { variable, usual, codes, results } = numbers.tabulate(arg);
    for (let code = 0, next = 0; code < domains[variable].size; code++) {
      const value = codes[next] === code ? results[next++] : usual;
      if (!counts.has(value)) counts.set(value, new Gate(EXCESS));
      counts.get(value)!.addCell(firstCell[variable] + code, 1);
    }
  }
  for (const count of counts.values()) {
    count.constant = -1;
    sink(count);
  }
}
