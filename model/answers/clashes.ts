import type { Budget } from "../../core/budget.ts";
import type { Node } from "../expression/node.ts";
import { Footprint } from "../query/footprint.ts";
import type { Demand } from "../query/given.ts";
import { decoder, inOrder } from "../query/subjects.ts";
import type { Value } from "../types.ts";
import type { Vocabulary } from "../spec/vocabulary.ts";

/** By name, for each attribute that some rules read: the values that demands on its part alone leave, if fewer. */
export function clashingAttributes(
  rules: readonly Node[],
  demands: readonly Demand[],
  vocabulary: Vocabulary,
  budget: Budget,
): Map<string, Value[]> {
  const attributes = new Set<Node>();
  new Footprint(vocabulary, rules, (node) => vocabulary.attributeOf(node) && attributes.add(node));
  const clashes = new Map<string, Value[]>();
  for (const node of attributes) {
    const { name, variable } = vocabulary.attributeOf(node)!;
    const tests = demands.flatMap((demand): ((code: number) => unknown)[] => {
      if (!demand.node) return demand.variable === variable ? [(code) => demand.codes.has(code)] : [];
      const { variables } = new Footprint(vocabulary, [demand.node]);
      const isAlone = variables.length === 1 && variables[0] === variable;
      return isAlone ? [decoder({ name, node: demand.node, variable }, vocabulary, budget)] : [];
    });
    if (tests.length === 0) continue;
    const codes = [...vocabulary.variables.domains[variable].values!.keys()];
    const left = codes.filter((code) => tests.every((test) => test(code)));
    const values = new Set(left.map(decoder({ name, node, variable }, vocabulary, budget)));
    if (values.size < node.facts.values!.length) clashes.set(name, inOrder(node, values));
  }
  return clashes;
}
