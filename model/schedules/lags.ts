// Finds rules on time in the shapes that users write: one time after another, and two spans apart.
import { NONE } from "../../core/domains/trail.ts";
import * as build from "../expression/build.ts";
import { fromInteger, toInteger } from "../expression/decimal.ts";
import type { Node } from "../expression/node.ts";
import { isModest } from "../expression/peak.ts";
import { constantOf } from "../expression/terms.ts";
import type { Spec } from "../spec/spec.ts";

/** A condition, and the truth value that is wanted of it. */
export type Part = readonly [node: Node, wanted: boolean];

/** `from + gap <= to`, for two of the model's variables. `NONE` stands for 0. */
export interface Lag {
  readonly from: number;
  readonly to: number;
  readonly gap: Node;
}

/** One of two opposite lags holds, unless one of the other parts does. */
export interface Apart {
  readonly lags: readonly Lag[];
  readonly unless: readonly Part[];
}

/** A comparison with more nodes than this, those of its definitions included, is no lag. */
const MOST_NODES = 24;

/** By the node of a variable: the last sum that began with it and came before a variable, and its lag. */
const LAST_ENDS = new WeakMap<Node, { end: Node; lag: Lag }>();

/** Whether two small nodes are written alike. */
export function areSame(a: Node, b: Node): boolean {
  return a === b ||
    (a.op === b.op && a.datum === b.datum && a.args.length === b.args.length &&
      a.args.every((arg, i) => areSame(arg, b.args[i])));
}

/** What a node names, if that is a definition, or else itself. */
export function unfolded(spec: Spec, node: Node): Node {
  const definition = node.op === "slot" ? node.datum as number - spec.variables.names.length : NONE;
  return definition < 0 ? node : spec.vocabulary.definitions[definition].node;
}

/** The peak that a condition sets a limit to, if it does. */
export function limitedPeak(spec: Spec, { op, args }: Node): Node | null {
  const peak = op === "<" || op === "<=" ? unfolded(spec, args[0]) : null;
  return peak?.op === "peak" ? peak : null;
}

/** Adds to `found` the parts of which one suffices for this one. */
export function disjuncts(part: Part, found: Part[] = []): Part[] {
  const [{ op, args }, wanted] = part;
  if (op === "not") disjuncts([args[0], !wanted], found);
  else if (op !== (wanted ? "or" : "and")) found.push(part);
  else for (const arg of args) disjuncts([arg, wanted], found);
  return found;
}

/** `low <= high`, or `low < high`, as a lag. Of several variables on one side, the widest is taken for the time. */
export function lagBetween(spec: Spec, low: Node, high: Node, isStrict = false): Lag | null {
  const places = Math.max(low.facts.places, high.facts.places);
  let constant = isStrict ? 1 : 0;
  const terms: [node: Node, sign: number][] = [];
  const pending: typeof terms = [[low, 1], [high, -1]];
  for (const [node, sign] of pending) {
    const { op, args, datum } = node;
    const body = unfolded(spec, node);
    if (pending.length + args.length > MOST_NODES || !isModest(node, places)) return null;
    if (body !== node) pending.push([body, sign]);
    else if (op === "sum" || op === "negate") {
      for (const arg of args) pending.push([arg, op === "sum" ? sign : -sign]);
    } else if (op === "constant" && typeof datum === "number") constant += sign * toInteger(datum, places);
    else terms.push([node, sign]);
  }
  const [from, to] = [1, -1].map((side) => {
    const width = ([{ op, facts }, sign]: typeof terms[0]): number =>
      op === "slot" && sign === side ? facts.max - facts.min : -1;
    const widest = Math.max(0, ...terms.map(width));
    const at = terms.findIndex((term) => width(term) === widest);
    return at < 0 ? NONE : terms.splice(at, 1)[0][0].datum as number;
  });
  const fixed = constantOf(fromInteger(constant, places));
  const rest = terms.map(([node, sign]) => sign > 0 ? node : build.arithmetic("negate", [node]));
  return { from, to, gap: rest.length === 0 ? fixed : build.arithmetic("sum", [...rest, fixed]) };
}

/** A part as a lag. The two agree wherever the gap and both times are numbers. */
export function lagOf(spec: Spec, [{ op, args }, wanted]: Part): Lag | null {
  if (op !== "<" && op !== "<=") return null;
  const [low, high] = wanted ? args : args.toReversed();
  const isStrict = (op === "<") === wanted;
  if (isStrict || low.op !== "sum" || !spec.vocabulary.domainOf(high)) {
    return lagBetween(spec, low, high, isStrict);
  }
  // A task's end is written again in each of its pairs, and they can all share one gap.
  const to = high.datum as number;
  const last = LAST_ENDS.get(low.args[0]);
  if (last && areSame(last.end, low)) return { from: last.lag.from, to, gap: last.lag.gap };
  const lag = lagBetween(spec, low, high);
  if (lag?.to === to && low.args[0].op === "slot") LAST_ENDS.set(low.args[0], { end: low, lag });
  return lag;
}

/** A disjunction as two spans that keep apart: `a + d <= b || b + e <= a`. */
export function apartOf(spec: Spec, parts: readonly Part[]): Apart | null {
  const orderings = parts.filter(([{ op, slots }]) => (op === "<" || op === "<=") && slots?.length !== 1)
    .slice(-2);
  if (orderings.length < 2) return null;
  const [a, b] = orderings.map((part) => lagOf(spec, part));
  if (!a || !b || a.from !== b.to || a.to !== b.from || a.from === a.to) return null;
  return { lags: [a, b], unless: parts.filter((part) => !orderings.includes(part)) };
}

/** If two spans need keep apart only where two values are equal, such as their rooms: those, by lag. */
export function roomsOf({ lags: [{ from, to }], unless }: Apart): readonly Node[] | null {
  if (unless.length !== 1) return null;
  const [[{ op, args }, wanted]] = unless;
  if (op !== (wanted ? "!=" : "==") || !args.every(({ facts, slots }) => facts.values && slots)) return null;
  // A family of rooms is in the order of its family of starts.
  return (args[0].slots![0] < args[1].slots![0]) === (from < to) ? args : args.toReversed();
}
