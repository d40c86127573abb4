// The node "peak". Its arguments are the start, the length and the amount of each span in turn. A span takes
// nothing unless all three are numbers and the last two are above 0. No argument is a fraction.
import * as build from "./build.ts";
import { toInteger } from "./decimal.ts";
import { type Node, node, numbers } from "./node.ts";

/** The size, as an integer, up to which a time or a total amount leaves room for sums of many. */
const LARGEST = 2 ** 42;

export interface Span {
  readonly start: Node;
  readonly length: Node;
  /** Never negative. */
  readonly amount: Node;
}

export function spansOf({ args }: Node): Span[] {
  const spans: Span[] = [];
  for (let i = 0; i < args.length; i += 3) {
    spans.push({ start: args[i], length: args[i + 1], amount: args[i + 2] });
  }
  return spans;
}

/** Whether a node's values are integers that leave room for sums of many, once given so many decimal places. */
export function isModest({ facts }: Node, places: number): boolean {
  return !facts.isFraction && toInteger(Math.max(1, build.magnitude(facts)), places) <= LARGEST;
}

/** The decimal places that make all the starts and lengths of a peak integers. */
export function timePlacesOf(peak: Node): number {
  return peak.datum as number;
}

/** The peak of some spans; null if their numbers are fractions or too long for the node. */
export function peakOf(spans: readonly Span[]): Node | null {
  if (spans.length === 0) return build.constant(0);
  let timePlaces = 0;
  let places = 0;
  let total = 0;
  for (const { start, length, amount } of spans) {
    timePlaces = Math.max(timePlaces, start.facts.places, length.facts.places);
    places = Math.max(places, amount.facts.places);
    total += amount.facts.max;
  }
  const args = spans.flatMap(({ start, length, amount }) => [start, length, amount]);
  const peak = node("peak", args, numbers(0, Math.ceil(total), places), timePlaces);
  const fits = args.every((arg, i) => isModest(arg, i % 3 === 2 ? places : timePlaces));
  return fits && isModest(peak, places) ? peak : null;
}

/** The same value from comparisons of each pair: a peak is reached where some span starts. */
export function peakByPairs(spans: readonly Span[]): Node {
  const zero = build.constant(0);
  const ends = spans.map(({ start, length }) => build.arithmetic("sum", [start, length]));
  const loads = spans.map(({ start: instant }) => {
    const shares = spans.map(({ start, amount }, i) => {
      const takes = build.logical("and", [
        build.comparison("<=", start, instant),
        build.comparison("<", instant, ends[i]),
        build.present(amount),
      ]);
      return build.choice(takes, amount, zero);
    });
    return build.arithmetic("sum", shares);
  });
  return build.arithmetic("max", loads);
}
