// The checked tree of an expression, and what is known of each node's value before any search.
import type { Value } from "../types.ts";
import { placesOf } from "./decimal.ts";
import { type Exact, Ratio } from "./ratio.ts";

/** What a node evaluates to. Undefined comes from a zero divisor, a null operand or a missing key. */
export type Outcome = Value | Ratio | undefined;

export type Op =
  | "constant"
  | "slot" // a variable or a definition
  | "lookup"
  | "if"
  | "sum"
  | "negate"
  | "times"
  | "quotient"
  | "round" // to as many places as its datum says
  | "floor"
  | "div"
  | "mod"
  | "abs"
  | "min"
  | "max"
  | "largest" // the k-th largest, from 1, where k is its datum
  | "peak" // see peak.ts
  // The conditions, which are always true or false.
  | "=="
  | "!="
  | "<"
  | "<="
  | "present" // neither null nor undefined
  | "contains"
  | "allDifferent"
  | "circuit" // of the position of each item's successor
  | "subcircuit" // the same, where an item that follows itself is left out
  | "not"
  | "and"
  | "or"
  | "iff";

/** What a value may be. */
export interface Facts {
  /** Bounds on it where it is a number or a boolean; `min > max` if it never is. */
  readonly min: number;
  readonly max: number;
  /** The most decimal places that it has. For a fraction, only a guide to the length of its denominator. */
  readonly places: number;
  /** Whether it is computed with ratios, being a quotient or having too many digits for doubles. */
  readonly isFraction: boolean;
  /** One string that it may be, if any. */
  readonly text: string | null;
  /** Whether it is always true or false. */
  readonly isCondition: boolean;
  /** Everything it may be, where that is a known list. */
  readonly values: readonly Outcome[] | null;
}

/** A function of one value, given as data. */
export interface Mapping {
  readonly entries: ReadonlyMap<Value, Value>;
  /** The result for any other key, and for undefined. */
  readonly otherwise: Outcome;
}

export interface Node {
  readonly op: Op;
  readonly args: readonly Node[];
  readonly facts: Facts;
  /** A constant's value, a slot's number, a lookup's mapping, the places to round to, or a rank. */
  readonly datum: Value | Ratio | Mapping;
  /** The slots that it reads, or null if they are too many to tabulate. */
  readonly slots: readonly number[] | null;
  readonly depth: number;
  /** The work of evaluating it: its nodes, counting shared ones each time, and fractions many times. */
  readonly size: number;
}

const MOST_SLOTS = 8;
const NO_SLOTS: readonly number[] = [];
/** How much slower arithmetic is on ratios than on doubles. */
const FRACTION_SIZE = 100;

/** By their greatest: the facts of the integers from 0, which most terms of a long sum have. */
const COUNTS = new Array<Facts>(1024);

export const CONDITION: Facts = { ...numbers(0, 1, 0), isCondition: true };

export function numbers(min: number, max: number, places: number, isFraction = false): Facts {
  const isCount = min === 0 && places === 0 && !isFraction && (max & (COUNTS.length - 1)) === max;
  if (isCount && COUNTS[max]) return COUNTS[max];
  const facts = { min, max, places, isFraction, text: null, isCondition: false, values: null };
  if (isCount) COUNTS[max] = facts;
  return facts;
}

export function factsOf(values: readonly Outcome[]): Facts {
  let min = Infinity;
  let max = -Infinity;
  let places = 0;
  let isFraction = false;
  let text: string | null = null;
  let isCondition = true;
  for (const value of values) {
    isCondition &&= typeof value === "boolean";
    if (typeof value === "string") text ??= value;
    if (!isNumeric(value)) continue;
    isFraction ||= value instanceof Ratio;
    min = Math.min(min, +value);
    max = Math.max(max, +value);
    places = Math.max(places, value instanceof Ratio ? String(value.bottom).length : placesOf(+value));
  }
  return { min, max, places, isFraction, text, isCondition, values };
}

/** Whether arithmetic takes it. `+value` is then the nearest double. */
export function isNumeric(value: Outcome): value is Exact | boolean {
  return typeof value === "number" || typeof value === "boolean" || value instanceof Ratio;
}

/** The slots in either list, or null if they are too many. It is one of the lists wherever that will do. */
export function union(a: Node["slots"], b: Node["slots"]): Node["slots"] {
  if (a === null || b === null) return null;
  if (a.length === 0) return b;
  let both = a;
  if (a.length === 1 && b.length === 1) return a[0] === b[0] ? a : [a[0], b[0]];
  for (let i = 0; i < b.length; i++) if (!a.includes(b[i])) both = both.concat(b[i]);
  return both.length > MOST_SLOTS ? null : both;
}

export function node(op: Op, args: readonly Node[], facts: Facts, datum: Node["datum"] = null): Node {
  let slots: Node["slots"] = op === "slot" ? [datum as number] : NO_SLOTS;
  let depth = 0;
  let size = facts.isFraction ? FRACTION_SIZE * args.length : 1;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    depth = Math.max(depth, arg.depth + 1);
    size += arg.size;
    slots = union(slots, arg.slots);
  }
  return { op, args, facts, datum, slots, depth, size };
}

/** Nodes can be shared. One of this size is visited once; a smaller one is quicker to visit again. */
const LARGE = 100;

/** Visits a tree's nodes, but not the bodies of the definitions that it names. */
export function walk(node: Node, visit: (node: Node) => void, seen?: Set<Node>): void {
  if (node.size >= LARGE) {
    seen ??= new Set();
    if (seen.has(node)) return;
    seen.add(node);
  }
  visit(node);
  for (const arg of node.args) walk(arg, visit, seen);
}
