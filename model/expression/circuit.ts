// `circuit(next)` and `subcircuit(next)`. The arguments of either node are, for each item, the position from 0 of
// the item that follows it; undefined where that is no item.
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import * as build from "./build.ts";
import { positionsOf } from "./element.ts";
import { CONDITION, isNumeric, type Node, node } from "./node.ts";
import type { Scope } from "./scope.ts";
import type { Syntax } from "./syntax.ts";
import { Collection, Items, toNode } from "./terms.ts";

/** The budget's units for one item as the successor of one other. */
const ARC_COST = 20;

/** A call of either. The items of a family are the keys of its index, and those of several arguments their positions. */
export function circuit(syntax: Syntax, scope: Scope): Node {
  const op = syntax.text as "circuit" | "subcircuit";
  const { args } = syntax;
  const next = args.length > 1
    ? new Items(args.length, (i) => scope.scalar(args[i]))
    : args[0].kind !== "for" && scope.term(args[0]);
  scope.blameValue(args[0]);
  const expectation = `${op} takes a family over one list, whose values are items of that list`;
  if (!(next instanceof Collection) || next.guards) throw new ModelError("", expectation);
  scope.allowance.write(next.size);
  const keys = Array.from({ length: next.size }, (_, i) => next.keyAt ? next.keyAt(i) : i);
  const positions = positionsOf(keys);
  const successors = keys.map((_, i) => {
    scope.allowance.budget.spend(ARC_COST * keys.length);
    const successor = next.at(i);
    if (successor instanceof Collection) {
      throw new ModelError("", `${expectation}, but ${show(next.label)} has a further index`);
    }
    return build.lookup(toNode(successor), positions);
  });
  if (next.keyAt && next.size > 0 && !successors[0].facts.values!.some(isNumeric)) {
    throw new ModelError(
      "",
      `${expectation}, but no value of ${show(next.label)} is one, such as ${show(keys[0])}`,
    );
  }
  return node(op, successors, CONDITION);
}
