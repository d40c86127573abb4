// A condition that picks a few of a list's values, found without trying the others. A rule that is repeated for
// each record has thousands of these.
import { wordsFor } from "../../core/bits.ts";
import { FALSE, type Literal, not } from "../../core/domains/literal.ts";
import type { Mapping, Node } from "../expression/node.ts";
import type { Layer } from "./layer.ts";

/** The values that a node is true of, or for `!=` is false of; null unless it names them as constants. */
function picksOf({ op, datum }: Node, other: Node): unknown[] | null {
  if (op === "lookup") {
    const { entries, otherwise } = datum as Mapping;
    return otherwise === false ? [...entries.keys()].filter((key) => entries.get(key) === true) : null;
  }
  const value = other.datum;
  if (other.op !== "constant" || typeof value === "object") return null;
  const picks: unknown[] = op === "!=" ? [value, null] : [value];
  // In a comparison, true is 1 and false is 0.
  if (typeof value === "boolean") picks.push(+value);
  if (value === 0 || value === 1) picks.push(value === 1);
  return picks;
}

/** The literal of `x in [constants]`, `x == constant` or `x != constant`, where `x` has more listed values; else null. */
export function pickedLiteral({ engine, spec, slots }: Layer, node: Node): Literal | null {
  const { op, args } = node;
  if (op !== "lookup" && op !== "==" && op !== "!=") return null;
  const side = args[0].op === "constant" ? args.length - 1 : 0;
  const domain = spec.vocabulary.domainOf(args[side]);
  if (!domain?.values || (op === "lookup" && (node.datum as Mapping).entries.size >= domain.size)) {
    return null;
  }
  const picks = picksOf(node, args[1 - side]);
  // With fewer picks than values, they cannot be all of them.
  if (!picks || picks.length >= domain.size) return null;
  const variable = slots.variable(args[side].datum as number);
  const mask = new Array<number>(wordsFor(domain.size)).fill(0);
  engine.budget.spend(mask.length + 10 * picks.length);
  let literal = FALSE;
  for (const value of picks) {
    const code = domain.codeOf(value);
    if (code === undefined) continue;
    mask[code >> 5] |= 1 << code;
    literal = { variable, mask };
  }
  return op === "!=" ? not(engine.store, literal) : literal;
}
