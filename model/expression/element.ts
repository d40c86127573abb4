// `x[i]`, where the index depends on a variable.
import type { Value } from "../types.ts";
import * as build from "./build.ts";
import type { Node } from "./node.ts";
import { NOTHING } from "./terms.ts";

interface Case {
  readonly key: Value;
  readonly item: Node;
}

/** What an element was made of. Its node is a tree of choices. */
export interface Cases {
  readonly index: Node;
  readonly cases: readonly Case[];
}

const ELEMENTS = new WeakMap<Node, Cases>();

export function elementOf(node: Node): Cases | undefined {
  return node.op === "if" ? ELEMENTS.get(node) : undefined;
}

function isAmong(index: Node, cases: readonly Case[]): Node {
  return build.among(index, cases.map(({ key }) => key));
}

/** Halves make a shallow tree of thousands of cases. */
function pick(index: Node, cases: readonly Case[]): Node {
  if (cases.length === 1) return cases[0].item;
  const early = cases.slice(0, cases.length >> 1);
  return build.choice(isAmong(index, early), pick(index, early), pick(index, cases.slice(early.length)));
}

/** The item whose key the index equals. Unless `isTotal`, there may be none, and then it is undefined. */
export function element(index: Node, cases: readonly Case[], isTotal: boolean): Node {
  if (cases.length === 0) return NOTHING;
  const picked = pick(index, cases);
  const node = isTotal ? picked : build.choice(isAmong(index, cases), picked, NOTHING);
  if (cases.length > 1) ELEMENTS.set(node, { index, cases });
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
  return build.logical("and", [isAmong(index, cases), ...implications]);
}
