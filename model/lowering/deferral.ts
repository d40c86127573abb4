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

function needsHiddenVariable(node: Node): boolean {
  return !isLinear(node) && (node.slots?.length ?? 2) > 1;
}

/** Whether some part of a criterion or of a definition passes a test. */
function criteriaHave({ criteria, vocabulary }: Spec, test: (node: Node) => boolean): boolean {
  let isFound = false;
  for (const { node } of [...criteria, ...vocabulary.definitions]) {
    if (node && !isFound) walk(node, (part) => isFound ||= test(part));
  }
  return isFound;
}

/** Whether the criteria raise no error, and no query could reuse their lowering. */
function canWait(spec: Spec): boolean {
  return !criteriaHave(spec, mayBeRefused) && criteriaHave(spec, needsHiddenVariable);
}

/** Whether `compile` gains nothing by lowering the criteria. */
export function canDefer(spec: Spec): boolean {
  if (spec.criteria.every(({ node }) => !node)) return true;
  const size = sizeOf(spec);
  // A bare name has no size, however much it stands for.
  if (size === 0) return !criteriaHave(spec, mayBeRefused);
  return size >= MANY_NODES && canWait(spec);
}

/** The nodes of a model's rules, definitions and criteria, written out. */
export function bulkOf(spec: Spec): number {
  const others = spec.vocabulary.definitions.reduce((sum, { node }) => sum + node.size, sizeOf(spec));
  return spec.rules.reduce((sum, rule) => sum + (isTable(rule) ? 0 : rule.size), others);
}

/** Whether the model is a plan so large that its rules should wait too, and they raise no error. */
export function canDeferRules(spec: Spec): boolean {
  if (spec.criteria.every(({ node }) => !node) || bulkOf(spec) < BULK || !canWait(spec)) return false;
  let isSafe = true;
  for (const rule of spec.rules) if (!isTable(rule)) walk(rule, (node) => isSafe &&= !mayBeRefused(node));
  return isSafe;
}
