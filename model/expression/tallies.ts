// `largest`, `smallest` and `countDistinct`. An argument's guard is the condition that it is there, or null.
import * as build from "./build.ts";
import { comparable } from "./evaluate.ts";
import { type Node, node, numbers } from "./node.ts";
import { type Allowance, constantOf, NOTHING } from "./terms.ts";
import type { Value } from "../types.ts";

/** Whole numbers that span less than this are counted value by value. */
const FEW_VALUES = 256;
/** The budget's units for writing out one comparison. */
const TEST_COST = 60;

/** The `k`-th of some numbers, from 1: from the largest down, or else from the smallest up. */
export function kth(
  k: number,
  isLargest: boolean,
  args: readonly Node[],
  guards: readonly (Node | null)[],
): Node {
  if (k > args.length) return NOTHING;
  const [low, high] = [build.arithmetic("min", args).facts, build.arithmetic("max", args).facts];
  const facts = numbers(low.min, high.max, high.places, low.isFraction || high.isFraction);
  const rank = isLargest ? k : args.length + 1 - k;
  if (!guards.some(Boolean)) return node("largest", args, facts, rank);
  // An absent argument stands in as a number that comes after all the others.
  const filler = build.constant((isLargest ? Math.floor(low.min) : Math.ceil(high.max)) + 0);
  const filled = args.map((arg, i) => guards[i] ? build.choice(guards[i], arg, filler) : arg);
  const present = build.arithmetic("sum", guards.map((guard) => guard ?? build.constant(1)));
  return build.choice(
    build.comparison("<=", build.constant(k), present),
    kth(k, isLargest, filled, []),
    NOTHING,
  );
}

/** What a node may be, or null if that is too much to list. */
function valuesOf({ facts: { values, min, max, places, isFraction, text } }: Node): readonly Value[] | null {
  if (isFraction) return null;
  if (values) return values as Value[];
  if (text !== null || places > 0 || max - min >= FEW_VALUES) return null;
  return Array.from({ length: max - min + 1 }, (_, i) => min + i);
}

/** Counts the values that some argument has; or where those are too many, the arguments that repeat no earlier one. */
export function countDistinct(args: readonly Node[], allowance: Allowance): Node {
  const lists = args.map(valuesOf);
  if (lists.includes(null)) {
    allowance.write(args.length ** 2);
    const isNew = (arg: Node, i: number): Node => {
      allowance.budget.spend(TEST_COST * i);
      const repeats = build.logical(
        "or",
        args.slice(0, i).map((other) => build.comparison("==", other, arg)),
      );
      return build.logical("and", [build.present(arg), build.logical("not", [repeats])]);
    };
    return build.arithmetic("sum", args.map(isNew));
  }
  const takers = new Map<unknown, Node[]>();
  args.forEach((arg, i) => {
    allowance.write(3 * lists[i]!.length);
    allowance.budget.spend(TEST_COST * lists[i]!.length);
    for (const value of new Set(lists[i]!.map(comparable))) {
      if (value === undefined) continue;
      if (!takers.has(value)) takers.set(value, []);
      takers.get(value)!.push(build.comparison("==", arg, constantOf(value as Value)));
    }
  });
  return build.arithmetic("sum", [...takers.values()].map((tests) => build.logical("or", tests)));
}
