// `x[i]`, where the index depends on a variable.
import type { Value } from "../types.ts";
import * as build from "./build.ts";
import type { Mapping, Node } from "./node.ts";
import { constantOf, NOTHING } from "./terms.ts";

interface Case {
  readonly key: Value;
  readonly item: Node;
}

/** What an element was made of. Its node is a tree of choices. */
export interface Cases {
  readonly index: Node;
  /** Which case the index picks. */
  readonly position: Node;
  readonly cases: readonly Case[];
}

const ELEMENTS = new WeakMap<Node, Cases>();

export function elementOf(node: Node): Cases | undefined {
  return node.op === "if" ? ELEMENTS.get(node) : undefined;
}

/** From a value to its position among some keys. As in a comparison, true is 1 and false is 0. */
export function positionsOf(keys: readonly Value[]): Mapping {
  const entries = new Map<Value, Value>(keys.map((key, position) => [key, position]));
  for (const flag of [false, true]) {
    if (!entries.has(flag) && entries.has(+flag)) entries.set(flag, entries.get(+flag)!);
    if (!entries.has(+flag) && entries.has(flag)) entries.set(+flag, entries.get(flag)!);
  }
  return { entries, otherwise: undefined };
}

/** Halves make a shallow tree of thousands of cases. */
function pick(position: Node, cases: readonly Case[], from: number, to: number): Node {
  if (to - from === 1) return cases[from].item;
  const middle = (from + to) >> 1;
  const isEarly = build.comparison("<", position, constantOf(middle));
  return build.choice(isEarly, pick(position, cases, from, middle), pick(position, cases, middle, to));
}

/** The item whose key the index equals. Unless `isTotal`, there may be none, and then it is undefined. */
export function element(index: Node, cases: readonly Case[], isTotal: boolean): Node {
  if (cases.length === 0) return NOTHING;
  const position = build.lookup(index, positionsOf(cases.map(({ key }) => key)));
  const picked = pick(position, cases, 0, cases.length);
  const node = isTotal ? picked : build.choice(build.present(position), picked, NOTHING);
  if (cases.length > 1) ELEMENTS.set(node, { index, position, cases });
  return node;
}

/**
 * A test of a value, which must be false where the value is undefined. For an element it is one implication for
 * each key, which costs far less than the element's value and propagates better.
 */
export function tested(value: Node, test: (value: Node) => Node): Node {
  const found = elementOf(value);
  if (!found) return test(value);
  const { index, cases } = found;
  const implications = cases.map(({ key, item }) =>
    build.logical("or", [build.logical("not", [build.among(index, [key])]), tested(item, test)])
  );
  return build.logical("and", [build.among(index, cases.map(({ key }) => key)), ...implications]);
}
