// A condition that picks a few of a long list's values, found without trying the others. A rule that is repeated
// for each record has thousands of these.
import { wordsFor } from "../../core/bits.ts";
import { FALSE, type Literal } from "../../core/domains/literal.ts";
import { among } from "../expression/build.ts";
import type { Mapping, Node } from "../expression/node.ts";
import { isValue } from "../input/shape.ts";
import type { Value } from "../types.ts";
import type { Layer } from "./layer.ts";

/** Trying each value is as quick for a list that is no longer than this. */
const SHORT = 64;

/** The literal of `x in [constants]` or `x == constant` for a variable with many listed values; else null. */
export function pickedLiteral({ engine, spec, slots }: Layer, node: Node): Literal | null {
  const { op, args } = node;
  if (op !== "lookup" && op !== "==") return null;
  const [subject, other] = op === "==" && args[0].op === "constant" ? args.toReversed() : args;
  const domain = spec.vocabulary.domainOf(subject);
  if (!domain?.values || domain.size <= SHORT) return null;
  const isConstant = other?.op === "constant" && other.datum !== null && isValue(other.datum);
  if (op === "==" && !isConstant) return null;
  const lookup = op === "==" ? among(subject, [other.datum as Value]) : node;
  const { entries, otherwise } = lookup.datum as Mapping;
  // With fewer keys than values, the literal cannot hold for all.
  if (otherwise !== false || entries.size >= domain.size) return null;
  const mask = new Array<number>(wordsFor(domain.size)).fill(0);
  engine.budget.spend(mask.length + 10 * entries.size);
  for (const [value, holds] of entries) {
    const code = domain.codeOf(value);
    if (holds === true && code !== undefined) mask[code >> 5] |= 1 << code;
  }
  return mask.some(Boolean) ? { variable: slots.variable(subject.datum as number), mask } : FALSE;
}
