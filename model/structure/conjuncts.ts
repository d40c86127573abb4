import type { Node } from "../expression/node.ts";
import { isTable, type Rule } from "../spec/spec.ts";

/** The conditions that some rules require outright, with each `and` taken apart. Tables are left out. */
export function conjunctsOf(rules: Iterable<Rule>): Node[] {
  const found: Node[] = [];
  const add = (node: Node): void => node.op === "and" ? node.args.forEach(add) : void found.push(node);
  for (const rule of rules) if (!isTable(rule)) add(rule);
  return found;
}
