import type { Budget } from "../../budget.ts";
import { NONE } from "../../domains/trail.ts";
import type { Circuit } from "../../propagation/propagators/circuit.ts";
import type { Columns } from "../columns.ts";
import type { Draft } from "../draft.ts";
import { LEAST_DEPTH } from "./cut.ts";

/** Some nodes of a circuit, and how much of the relaxation's point flows across their border, either way. */
interface Cluster {
  readonly nodes: number[];
  readonly links: Map<Cluster, number>;
  border: number;
  /** The node that is most in the loop, and how much flows through it. */
  busiest: number;
  peak: number;
}

/**
 * Writes rows that a point breaks: a loop through one of some nodes must leave them, if another node has to be
 * visited (Dantzig, Fulkerson and Johnson 1954). Floating point only picks the sets; the rows are exact.
 */
export function cutSubtours(
  circuit: Circuit,
  columns: Columns,
  point: Float64Array,
  draft: Draft,
  budget: Budget,
): void {
  const { scope } = circuit;
  const isVisited = (node: number): boolean => !columns.rootHas(scope[node], circuit.arc(node, node));
  const visited = [...scope.keys()].filter(isVisited);
  budget.spend(12 * scope.length ** 2);
  for (const { nodes, busiest } of closedSets(clustersOf(circuit, columns, point))) {
    const inside = new Set(nodes);
    const witness = visited.find((node) => !inside.has(node));
    if (witness === undefined) continue;
    // Where the other side serves as well, the smaller one has the shorter row.
    const turnsOver = 2 * nodes.length > scope.length && isVisited(busiest);
    const side = turnsOver ? [...scope.keys()].filter((node) => !inside.has(node)) : nodes;
    const entered = turnsOver ? witness : busiest;
    budget.spend(30 * side.length ** 2);
    for (const from of side) {
      for (const to of side) {
        const value = circuit.arc(from, to);
        if (value !== NONE && (from !== to || from !== entered)) draft.addIndicator(scope[from], value);
      }
    }
    draft.close(-Infinity, side.length - 1);
  }
}

/** A cluster for each node. */
function clustersOf({ scope, heads }: Circuit, columns: Columns, point: Float64Array): Cluster[] {
  const clusters = scope.map((_, node): Cluster => ({
    nodes: [node],
    links: new Map(),
    border: 0,
    busiest: node,
    peak: 0,
  }));
  clusters.forEach((from, node) =>
    columns.forEachShare(scope[node], point, (value, share) => {
      const to = clusters[heads[node][value]];
      if (!to || to === from) return;
      link(from, to, share);
      for (const end of [from, to]) {
        end.border += share;
        end.peak += share;
      }
    })
  );
  return clusters;
}

function link(a: Cluster, b: Cluster, flow: number): void {
  const sum = (a.links.get(b) ?? 0) + flow;
  a.links.set(b, sum);
  b.links.set(a, sum);
}

/**
 * Sets with less flow across their border than through one of their nodes. The two clusters whose union has the
 * least border are joined, again and again (as in the shrinking of Crowder and Padberg 1980).
 */
function closedSets(clusters: readonly Cluster[]): Cluster[] {
  const open = new Set(clusters);
  const closed: Cluster[] = [];
  for (;;) {
    let pair: [Cluster, Cluster] | undefined;
    let least = Infinity;
    for (const a of open) {
      a.links.forEach((flow, b) => {
        const border = a.border + b.border - 2 * flow;
        if (border >= least || !open.has(b)) return;
        least = border;
        pair = [a, b];
      });
    }
    if (!pair) return closed;
    const [kept, absorbed] = pair;
    absorb(kept, absorbed, least);
    open.delete(absorbed);
    if (kept.border > kept.peak - LEAST_DEPTH) continue;
    open.delete(kept);
    closed.push(kept);
  }
}

function absorb(kept: Cluster, absorbed: Cluster, border: number): void {
  kept.nodes.push(...absorbed.nodes);
  kept.border = border;
  if (absorbed.peak > kept.peak) kept.busiest = absorbed.busiest;
  kept.peak = Math.max(kept.peak, absorbed.peak);
  for (const [other, flow] of absorbed.links) {
    other.links.delete(absorbed);
    if (other !== kept) link(kept, other, flow);
  }
}
