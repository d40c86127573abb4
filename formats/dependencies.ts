// What an expression reads.
import { evaluate } from "../model/expression/evaluate.ts";
import type { Node, Outcome } from "../model/expression/node.ts";
import type { Vocabulary } from "../model/spec/vocabulary.ts";

/** The slots that a node names itself. */
export function slotsOf(root: Node): readonly number[] {
  if (root.slots) return root.slots;
  const slots = new Set<number>();
  // A set visits what is added while it is walked, and a shared subtree only once.
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.slots) node.slots.forEach((slot) => slots.add(slot));
    else node.args.forEach((arg) => nodes.add(arg));
  }
  return [...slots];
}

/**
 * The slots that a node reads, also through definitions. They ascend, so the variables come first and each
 * definition follows those it uses. Slots that are `known` are neither listed nor followed.
 */
export function dependencies(
  node: Node,
  { variables, definitions }: Vocabulary,
  known: (slot: number) => boolean = () => false,
): number[] {
  const declared = variables.names.length;
  const slots = new Set(slotsOf(node).filter((slot) => !known(slot)));
  for (const slot of slots) {
    if (slot < declared) continue;
    for (const used of slotsOf(definitions[slot - declared].node)) if (!known(used)) slots.add(used);
  }
  return [...slots].sort((a, b) => a - b);
}

/** A node's value, given its dependencies and the value of each variable among them. */
export function evaluateOn(
  node: Node,
  reads: readonly number[],
  { variables, definitions }: Vocabulary,
  valueOf: (variable: number) => Outcome,
): Outcome {
  const declared = variables.names.length;
  const slots: Outcome[] = [];
  for (const slot of reads) {
    slots[slot] = slot < declared ? valueOf(slot) : evaluate(definitions[slot - declared].node, slots);
  }
  return evaluate(node, slots);
}
