// `compile` lowers the criteria to find their errors, and a query lowers them again. For a plan that is much work.
import { magnitude } from "../expression/build.ts";
import { type Node, walk } from "../expression/node.ts";
import type { Spec } from "../spec/spec.ts";
import { isLinear } from "./amounts.ts";

/** Criteria with fewer nodes than this are quick to lower. */
const MANY_NODES = 2000;
/** Numbers up to this size, with up to so many decimal places, leave every sum far from the safe limit. */
const MODEST = 2 ** 32;
const FEW_PLACES = 3;

function mayBeRefused({ op, facts }: Node): boolean {
  if (facts.isFraction || facts.places > FEW_PLACES || op === "peak") return true;
  return magnitude(facts) * 10 ** facts.places > MODEST || (op === "if" && facts.text !== null);
}

/** Whether `compile` gains nothing by lowering the criteria: they raise no error, and no query could reuse them. */
export function canDefer({ criteria, vocabulary }: Spec): boolean {
  let size = 0;
  let isSafe = true;
  let needsHiddenVariables = false;
  const visit = (node: Node): void => {
    isSafe &&= !mayBeRefused(node);
    needsHiddenVariables ||= !isLinear(node) && (node.slots?.length ?? 2) > 1;
  };
  for (const { node } of criteria) size += node?.size ?? 0;
  if (size < MANY_NODES) return size === 0;
  for (const { node } of [...criteria, ...vocabulary.definitions]) if (node) walk(node, visit);
  return isSafe && needsHiddenVariables;
}
