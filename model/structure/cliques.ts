// Rules on pairs of variables that keep them from sharing a value, such as `a != b` or `a == null || a != b`. Where
// every pair of some variables has one, they all differ on those values, and counting can see what pairs cannot.
import type { Budget } from "../../core/budget.ts";
import { evaluate } from "../expression/evaluate.ts";
import type { Node, Outcome } from "../expression/node.ts";
import type { Variables } from "../spec/variables.ts";
import type { Value } from "../types.ts";

/** Counting seldom tells anything about fewer variables than this. */
const SMALLEST = 4;

/** Variables of which at most one takes each of some values. */
export interface Clique {
  readonly members: readonly number[];
  readonly values: ReadonlySet<Value>;
}

/** By vertex: its neighbours. */
type Graph = Map<number, Set<number>>;

/** The cliques among some conditions that are all required, if they could use up half of their values. */
export function unequalCliques(rules: readonly Node[], { domains }: Variables, budget: Budget): Clique[] {
  /** By the values that its pairs cannot share. */
  const graphs = new Map<string, Graph>();
  const slots: Outcome[] = [];
  for (const rule of rules) {
    if (rule.slots?.length !== 2 || !hasInequality(rule)) continue;
    const [a, b] = rule.slots;
    if (!domains[a]?.values || !domains[b]?.values) continue;
    budget.spend(domains[a].size * (10 + 4 * rule.size));
    const unshared = domains[a].values.filter((value) => {
      slots[a] = value;
      slots[b] = value;
      return !evaluate(rule, slots);
    });
    const key = JSON.stringify(unshared);
    const graph = graphs.get(key) ?? new Map();
    graphs.set(key, graph);
    graph.set(a, (graph.get(a) ?? new Set()).add(b));
    graph.set(b, (graph.get(b) ?? new Set()).add(a));
  }
  return [...graphs].flatMap(([key, graph]) => {
    const values = new Set<Value>(JSON.parse(key));
    const least = Math.max(SMALLEST, values.size / 2);
    return values.size === 0
      ? []
      : maximalCliques(graph, least, budget).map((members) => ({ members, values }));
  });
}

/** Whether a rule compares two variables as they are. Trying any other would seldom pay. */
function hasInequality({ op, args, slots }: Node): boolean {
  if (op === "==" || op === "!=" || op === "allDifferent") return args.every((arg) => arg.op === "slot");
  return slots!.length === 2 && (op === "or" || op === "and" || op === "not") && args.some(hasInequality);
}

/** The vertices, each time the one with the most neighbours before it (Tarjan and Yannakakis 1984). */
function byMostNeighbours(graph: Graph): Set<number> {
  const order = new Set<number>();
  const counts = new Map<number, number>();
  /** By count: the vertices that have had it. */
  const waiting = [[...graph.keys()].reverse()];
  while (waiting.length > 0) {
    const vertex = waiting.at(-1)!.pop();
    if (vertex === undefined) waiting.pop();
    if (vertex === undefined || order.has(vertex)) continue;
    order.add(vertex);
    for (const other of graph.get(vertex)!) {
      if (order.has(other)) continue;
      const count = (counts.get(other) ?? 0) + 1;
      counts.set(other, count);
      while (waiting.length <= count) waiting.push([]);
      waiting[count].push(other);
    }
  }
  return order;
}

/**
 * Grows cliques among each vertex's earlier neighbours, from those that no clique has yet paired it with. Where the
 * edges are overlaps in time, the earlier neighbours are one clique, and these are all the maximal ones.
 */
function maximalCliques(graph: Graph, least: number, budget: Budget): number[][] {
  const order = byMostNeighbours(graph);
  /** By vertex: the cliques that it is in. */
  const held = new Map([...order].map((vertex): [number, Set<number>[]] => [vertex, []]));
  const cliques: number[][] = [];
  for (const vertex of [...order].reverse()) {
    order.delete(vertex);
    const own = held.get(vertex)!;
    const earlier = [...graph.get(vertex)!].filter((other) => order.has(other));
    let seeds = earlier.filter((other) => !own.some((clique) => clique.has(other)));
    budget.spend(10 * earlier.length * (own.length + 1));
    for (let isLarge = earlier.length + 1 >= least; isLarge;) {
      const members = [vertex];
      for (const other of new Set([...seeds, ...earlier])) {
        budget.spend(10 * members.length);
        if (members.every((member) => graph.get(other)!.has(member))) members.push(other);
      }
      const clique = new Set(members);
      seeds = seeds.filter((other) => !clique.has(other));
      isLarge = members.length >= least;
      if (isLarge && !own.some((known) => members.every((member) => known.has(member)))) {
        cliques.push(members);
        for (const member of members) held.get(member)!.push(clique);
      }
      if (seeds.length === 0) break;
    }
  }
  return cliques;
}
