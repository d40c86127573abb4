// Items of a list that no rule and no criterion tells apart, as values (boxes, tables, rooms), as indexes (racks), or
// as both. Of the solutions that differ only by swapping such items, one is the least in the order of the variables.
import type { Budget } from "../../core/budget.ts";
import type { Codes } from "../answers/judge.ts";
import type { DataList } from "../data/lists.ts";
import type { Node } from "../expression/node.ts";
import type { Measure } from "../spec/criteria.ts";
import { isTable, type Spec } from "../spec/spec.ts";
import type { Variables } from "../spec/variables.ts";
import type { Value } from "../types.ts";
import { conjunctsOf } from "./conjuncts.ts";
import { Shapes, type Swap } from "./shapes.ts";

/** The work that the search for swaps may take. A model that needs more is too large for a proof by them. */
const ALLOWANCE = 1e7;

/** The variables that have one list of values. */
interface Group {
  readonly values: readonly Value[];
  readonly members: Set<number>;
}

/** Items, and where they occur: as the values of a group, as an index of families, or both. */
interface Candidate {
  readonly items: readonly Value[];
  readonly group?: Group;
  readonly list?: DataList;
}

/** Swaps of two items that keep the rules, some further conditions, and each score. */
export function symmetriesOf(
  spec: Spec,
  conditions: readonly Node[],
  measures: readonly Measure[],
  budget: Budget,
): Swap[] {
  const until = budget.work + ALLOWANCE;
  const pinned = new Set(spec.rules.flatMap((rule) => isTable(rule) ? [...rule.scope] : []));
  for (const measure of measures) if (!measure.node) pinned.add(measure.variable);
  if (pinned.size === spec.variables.names.length) return [];
  const rules = conjunctsOf([...spec.rules, ...conditions]);
  const scores = measures.flatMap(({ node }) => node ?? []);
  const roots = [...spec.vocabulary.definitions.map(({ node }) => node), ...scores, ...rules];
  const shapes = new Shapes(spec, budget);
  for (const root of roots) {
    if (budget.work + 100 * root.size > until) return [];
    shapes.add(root);
  }
  const required = new Set(rules.map((rule) => shapes.add(rule)));
  const isSymmetry = (swap: Swap): boolean => {
    budget.spend(10 * (pinned.size + 10));
    const images = [...pinned].every((variable) => !isMoved(spec.variables, variable, swap)) &&
      shapes.images(swap);
    return !!images && [...required].every((rule) => required.has(images[rule])) &&
      scores.every((score) => images[shapes.add(score)] === shapes.add(score));
  };
  const swaps: Swap[] = [];
  for (const candidate of candidatesOf(spec.variables)) {
    /** The last item of each class so far, the latest first. */
    let lasts: Value[] = [];
    for (const item of candidate.items) {
      if (budget.work > until) return swaps;
      const like = lasts.slice(0, 8).find((last) =>
        isSymmetry(swapOf(spec.variables, candidate, last, item))
      );
      if (like !== undefined) swaps.push(swapOf(spec.variables, candidate, like, item));
      lasts = [item, ...lasts.slice(0, 8).filter((last) => last !== like)];
    }
  }
  return swaps;
}

/** Whether a swap can change a variable. */
export function isMoved({ domains }: Variables, variable: number, swap: Swap): boolean {
  return swap.partner(variable) !== variable ||
    (domains[variable].values ?? []).some((_, code) => swap.recode(variable, code) !== code);
}

function candidatesOf({ domains, families }: Variables): Candidate[] {
  const groups = new Map<string, Group>();
  const names = new Map([...new Set(domains)].map((domain) => [domain, JSON.stringify(domain.values)]));
  domains.forEach((domain, variable) => {
    // True equals 1, so with a boolean among them, values cannot be swapped under an equality.
    if (!domain.values || domain.values.some((value) => typeof value === "boolean")) return;
    const name = names.get(domain)!;
    if (!groups.has(name)) groups.set(name, { values: domain.values, members: new Set() });
    groups.get(name)!.members.add(variable);
  });
  const lists = new Set([...families.values()].flatMap(({ indexes }) => indexes));
  const indexes = [...lists].map((list) => ({
    list,
    items: Array.from({ length: list.size }, (_, i) => list.keys.at(i)),
  }));
  const byValue = [...groups.values()].flatMap((group): Candidate[] => {
    const items = group.values.filter((value) => value !== null);
    const alike = [...lists].filter((list) =>
      list.size === items.length && items.every((item) => list.keys.positionOf(item) !== undefined)
    );
    return [{ items, group }, ...alike.map((list) => ({ items, group, list }))];
  });
  return [...byValue, ...indexes];
}

function swapOf({ families }: Variables, { group, list }: Candidate, a: Value, b: Value): Swap {
  const exchange = (x: number, y: number) => (own: number): number => own === x ? y : own === y ? x : own;
  const recode = group && exchange(group.values.indexOf(a), group.values.indexOf(b));
  const move = list && exchange(list.keys.positionOf(a)!, list.keys.positionOf(b)!);
  const indexed = [...families.values()].filter(({ indexes }) => indexes.includes(list!));
  return {
    recode: (variable, code) => group?.members.has(variable) ? recode!(code) : code,
    partner(variable: number): number {
      const family = indexed.find(({ first, size }) => variable >= first && variable < first + size);
      let partner = variable;
      let stride = family?.size ?? 0;
      for (const index of family?.indexes ?? []) {
        stride /= index.size;
        const position = Math.floor((variable - family!.first) / stride) % index.size;
        if (index === list) partner += (move!(position) - position) * stride;
      }
      return partner;
    },
  };
}

/** The same solution under other labels, which no swap makes less. */
export function relabelled(codes: Codes, swaps: readonly Swap[], budget: Budget): Float64Array {
  let least = Float64Array.from(codes);
  for (let isDone = false; !isDone;) {
    isDone = true;
    for (const swap of swaps) {
      const image = least.map((_, variable) => swap.recode(variable, least[swap.partner(variable)]));
      const first = image.findIndex((code, variable) => code !== least[variable]);
      budget.spend(30 * image.length);
      if (!(image[first] < least[first])) continue;
      least = image;
      isDone = false;
    }
  }
  return least;
}
