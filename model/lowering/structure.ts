// Tests of a condition's form, which decide between a table and its parts. A table prunes the most, but a linear
// relaxation and a search by cores can read only sums, clauses and tables of two variables.
import type { Node, Op } from "../expression/node.ts";
import { isLinear } from "./amounts.ts";
import type { Slots } from "./slots.ts";

const LOGIC: readonly Op[] = ["not", "and", "or", "iff", "if"];
const ARITHMETIC: readonly Op[] = ["sum", "negate", "times", "quotient", "min", "max", "largest"];

export function isOrdering({ op }: Node): boolean {
  return op === "<" || op === "<=";
}

export function isComparison(node: Node): boolean {
  return isOrdering(node) || node.op === "==" || node.op === "!=";
}

/** What a node names, if that is a definition, or else itself. */
function unnamed(slots: Slots, node: Node): Node {
  const body = slots.shallowBody(node);
  return body ? unnamed(slots, body) : node;
}

/** Whether a side of a comparison is computed from several values. */
export function isArithmetic(slots: Slots, { args }: Node): boolean {
  return args.some((arg) => !slots.isUnary(arg) && ARITHMETIC.includes(unnamed(slots, arg).op));
}

/** Whether a condition orders sums of views and names, which bounds propagate fully. */
export function isFlatOrdering(slots: Slots, root: Node): boolean {
  const isFlat = (node: Node): boolean =>
    node.op === "slot" || slots.isUnary(node) || (isLinear(node) && node.args.every(isFlat));
  return isOrdering(root) && root.args.every(isFlat);
}

/** Whether a condition is over three or more variables, and lowers to clauses and sums. */
export function isTransparent(slots: Slots, root: Node): boolean {
  const visit = (node: Node): boolean => {
    if (node.op === "slot" || isOrdering(node) || slots.isUnary(node)) return true;
    return LOGIC.includes(node.op) ? node.args.every(visit) : isComparison(node) && isArithmetic(slots, node);
  };
  return (slots.variablesOf(root)?.length ?? Infinity) > 2 && visit(root);
}

function hasTwoValues(node: Node): boolean {
  const { isCondition, values } = node.facts;
  if (isCondition || (values !== null && values.length <= 2)) return true;
  return node.op !== "slot" && node.args.every(hasTwoValues) && node.slots!.length <= 1;
}

/** Whether clauses and bounds prune less than a table: a variable occurs twice, or an equality can miss by a gap. */
export function gainsFromTable(slots: Slots, root: Node): boolean {
  const occurrences = (node: Node, isOrdered: boolean): number => {
    if (node.op !== "slot" && !slots.isUnary(node)) {
      return node.args.reduce((sum, arg) => sum + occurrences(arg, isOrdered || isOrdering(node)), 0);
    }
    if (node.slots!.length === 0) return 0;
    return isOrdered || hasTwoValues(node) ? 1 : Infinity;
  };
  const variables = slots.variablesOf(root);
  return variables !== null && !isOrdering(root) && occurrences(root, false) > variables.length;
}
