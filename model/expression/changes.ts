// `changes(…)`: a count of tests that each say whether one variable differs from a query's `from`.
//
// A model's criteria are read once, before any `from` is known. So each test is written out as one that never
// holds, with the facts of one that may, and a query with `from` puts its own in that place.
import type { Value } from "../types.ts";
import { arithmetic, logical } from "./build.ts";
import { CONDITION, type Mapping, type Node, node } from "./node.ts";

const NEVER: Mapping = { entries: new Map(), otherwise: false };

/** Counts each variable once, however often it is named. A guard is the condition that it is named there, or null. */
export function changes(variables: readonly Node[], guards: readonly (Node | null)[]): Node {
  const named = new Map(variables.map((variable): [Node, (Node | null)[]] => [variable, []]));
  variables.forEach((variable, i) => named.get(variable)!.push(guards[i]));
  const tests = [...named].map(([variable, where]) => {
    const test = node("lookup", [variable], CONDITION, NEVER);
    return where.includes(null) ? test : logical("and", [test, logical("or", where as Node[])]);
  });
  return arithmetic("sum", tests);
}

/** Makes expressions count changes from the `earlier` value of each variable. One that counts none stays itself. */
export function against(earlier: (variable: number) => Value | undefined): (root: Node) => Node {
  const known = new Map<Node, Node>();
  const rewrite = (old: Node): Node => {
    const { op, args, facts, datum } = old;
    if (datum === NEVER) {
      const value = earlier(args[0].datum as number);
      if (value === undefined) return old;
      return node(op, args, facts, { entries: new Map([[value, false]]), otherwise: true });
    }
    if (args.length === 0) return old;
    if (!known.has(old)) {
      const parts = args.map(rewrite);
      known.set(old, parts.every((part, i) => part === args[i]) ? old : node(op, parts, facts, datum));
    }
    return known.get(old)!;
  };
  return rewrite;
}
