// `compile` lowers a model to find its errors, and a query lowers its criteria again. For a plan that is much work.
import { magnitude } from "../expression/build.ts";
import { type Node, walk } from "../expression/node.ts";
import { isTable, type Spec } from "../spec/spec.ts";
import { isLinear } from "./amounts.ts";

/** Criteria with fewer nodes than this are quick to lower. */
const MANY_NODES = 2000;
/** Rules with fewer nodes than this are lowered in about the time of a click. */
const BULK = 100_000;
/** Numbers up to this size, with up to so many decimal places, leave every sum far from the safe limit. */
const MODEST = 2 ** 32;
const FEW_PLACES = 3;

function mayBeRefused({ op, facts }: Node): boolean {
  if (facts.isFraction || facts.places > FEW_PLACES || op === "peak") return true;
  return magnitude(facts) * 10 ** facts.places > MODEST || (op === "if" && facts.text !== null);
}

function sizeOf({ criteria }: Spec): number {
  return criteria.reduce((sum, { node }) => sum + (node?.size ?? 0), 0);
}

/** Whether the criteria raise no error, and no query could reuse their lowering. */
function canWait({ criteria, vocabulary }: Spec): boolean {
  let isSafe = true;
  let needsHiddenVariables = false;
  const visit = (node: Node): void => {
    isSafe &&= !mayBeRefused(node);
    needsHiddenVariables ||= !isLinear(node) && (node.slots?.length ?? 2) > 1;
  };
  for (const { node } of [...criteria, ...vocabulary.definitions]) if (node) walk(node, visit);
  return isSafe && needsHiddenVariables;
}

/** Whether `compile` gains nothing by lowering the criteria. */
export function canDefer(spec: Spec): boolean {
  const size = sizeOf(spec);
  return size < MANY_NODES ? size === 0 : canWait(spec);
}

/** The nodes of a model's rules and criteria, written out. */
export function bulkOf(spec: Spec): number {
  return spec.rules.reduce((sum, rule) => sum + (isTable(rule) ? 0 : rule.size), sizeOf(spec));
}

/** Whether the model is a plan so large that its rules should wait too, and they raise no error. */
export function canDeferRules(spec: Spec): boolean {
  if (sizeOf(spec) === 0 || bulkOf(spec) < BULK || !canWait(spec)) return false;
  let isSafe = true;
  for (const rule of spec.rules) if (!isTable(rule)) walk(rule, (node) => isSafe &&= !mayBeRefused(node));
  return isSafe;
}
