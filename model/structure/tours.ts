// Tours that are spelt without `circuit`: the successors all differ, and a counter, such as a turn or a time, rises
// along every arc that does not lead to the depot (Miller, Tucker and Zemlin 1960), or by one modulo their number.
import type { Budget } from "../../core/budget.ts";
import * as build from "../expression/build.ts";
import { elementOf } from "../expression/element.ts";
import { comparable, evaluate } from "../expression/evaluate.ts";
import { CONDITION, type Node, node, type Outcome } from "../expression/node.ts";
import type { Spec } from "../spec/spec.ts";
import type { Value } from "../types.ts";
import { conjunctsOf } from "./conjuncts.ts";
import { type Rise, Rises } from "./rises.ts";

/** The budget's units for trying one rule on one arc. */
const ARC_COST = 60;

/** A circuit that follows from a model's rules. Its items are numbered as the arguments of `circuit` are. */
export interface Tour {
  /** A "circuit" node, each of whose arguments is a lookup of one variable. */
  readonly circuit: Node;
  /** The item whose counter follows from no other. If they count round, any would do. */
  readonly depot: number;
  /** By item: the slot that counts along the tour. The depot may have none. */
  readonly counters: readonly (number | undefined)[];
  /** By item and successor: the least by which the counter rises, where a rule says so. */
  readonly gaps: readonly (readonly (number | undefined)[])[];
  /** Whether counters are taken modulo the number of items. */
  readonly countsRound: boolean;
}

/** By item and value: what the rules make of that arc. Null if they forbid it. */
type Arcs = readonly Map<Value, Rise | null>[];

/** The tours that a model's rules imply. */
export function impliedTours(spec: Spec, budget: Budget): Tour[] {
  const rules = conjunctsOf(spec.general.values());
  return rules.flatMap(({ op, args }) => {
    if (op !== "allDifferent" || args.length < 3 || args.length >= spec.variables.names.length) return [];
    const lists = args.map((arg) => spec.vocabulary.domainOf(arg)?.values);
    if (!lists.every((list) => list?.every((value) => value === comparable(value)))) return [];
    const values = [...new Set([...new Set(lists)].flat())] as Value[];
    return values.length === args.length && tourOf(args, values, arcsOf(args, rules, spec, budget)) || [];
  });
}

/** The only one of some slots that a rule reads, outside the items of an element; else undefined. */
function onlyRead(rule: Node, slots: ReadonlyMap<number, number>): number | undefined {
  const read = new Set<number>();
  const visit = (part: Node, depth: number): void => {
    const index = elementOf(part)?.index;
    if (index) return visit(index, depth);
    if (part.slots) return part.slots.forEach((slot) => slots.has(slot) && read.add(slot));
    if (depth < 3 && part.args.length <= 3) part.args.forEach((arg) => visit(arg, depth + 1));
  };
  visit(rule, 0);
  return read.size === 1 ? [...read][0] : undefined;
}

function arcsOf(next: readonly Node[], rules: readonly Node[], spec: Spec, budget: Budget): Arcs {
  const itemOf = new Map(next.map(({ datum }, item) => [datum as number, item]));
  const arcs = next.map(() => new Map<Value, Rise | null>());
  const slots: Outcome[] = [];
  for (const rule of rules) {
    budget.spend(ARC_COST);
    const slot = onlyRead(rule, itemOf);
    if (slot === undefined) continue;
    const own = arcs[itemOf.get(slot)!];
    const rises = new Rises(slot, slots, next.length);
    for (const value of spec.variables.domains[slot].values!) {
      budget.spend(ARC_COST);
      if (own.has(value)) continue;
      slots[slot] = value;
      const rise = rule.slots?.length === 1 ? (evaluate(rule, slots) ? undefined : null) : rises.of(rule);
      if (rise !== undefined) own.set(value, rise);
    }
  }
  return arcs;
}

function tourOf(next: readonly Node[], values: readonly Value[], arcs: Arcs): Tour | null {
  const counters = arcs.map((own) => [...own.values()].find(Boolean)?.from);
  const itemOf = new Map(counters.map((counter, item) => [counter, item]));
  const heads = new Map<Value, number>();
  for (const own of arcs) {
    for (const [value, rise] of own) if (rise && itemOf.has(rise.to)) heads.set(value, itemOf.get(rise.to)!);
  }
  const reached = new Set(heads.values());
  if (reached.size < heads.size || reached.size < next.length - 1) return null;
  const countsRound = arcs.some((own) => [...own.values()].some((rise) => rise?.isRound));
  const depot = Math.max(0, next.findIndex((_, item) => !reached.has(item)));
  for (const value of values) if (!heads.has(value)) heads.set(value, depot);
  const gaps = next.map((): (number | undefined)[] => []);
  for (const [item, { facts }] of next.entries()) {
    for (const value of facts.values as Value[]) {
      const head = heads.get(value)!;
      const rise = arcs[item].get(value);
      const fits = rise && rise.from === counters[item] && rise.to === counters[head] &&
        rise.isRound === countsRound;
      if (fits) gaps[item][head] = rise.gap;
      else if (rise !== null && (countsRound || (item !== depot && head !== depot))) return null;
    }
  }
  const positions = { entries: heads, otherwise: undefined };
  const circuit = node("circuit", next.map((arg) => build.lookup(arg, positions)), CONDITION);
  return { circuit, depot, counters, gaps, countsRound };
}
