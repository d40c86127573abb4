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

/** The nodes of a model's rules and criteria, written out. */
export function bulkOf({ rules, criteria }: Spec): number {
  const ofRules = rules.reduce((sum, rule) => sum + (isTable(rule) ? 0 : rule.size), 0);
  return criteria.reduce((sum, { node }) => sum + (node?.size ?? 0), ofRules);
}

/** Given `canDefer`: whether the model is a plan so large that its rules should wait too, and they raise no error. */
export function canDeferRules(spec: Spec): boolean {
  if (!spec.criteria.some(({ node }) => node) || bulkOf(spec) < BULK) return false;
  let isSafe = true;
  for (const rule of spec.rules) if (!isTable(rule)) walk(rule, (node) => isSafe &&= !mayBeRefused(node));
  return isSafe;
}
