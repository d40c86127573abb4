import type { Budget } from "../../core/budget.ts";

/**
 * Divides the edges of a graph among cliques, greedily. An edge that repeats an earlier one is left out, and so are
 * a vertex's remaining edges once it has come out in a clique of under `fewest` vertices.
 */
export function cliquesOf<Edge extends { readonly ends: readonly number[] }>(
  edges: readonly Edge[],
  budget: Budget,
  fewest = 2,
): Edge[][] {
  /** By vertex and neighbour: their edge, while it is in no clique. */
  const free = new Map<number, Map<number, Edge>>();
  for (const edge of edges) {
    edge.ends.forEach((end, side) => {
      const around = free.get(end) ?? new Map();
      free.set(end, around);
      if (!around.has(edge.ends[1 - side])) around.set(edge.ends[1 - side], edge);
    });
  }
  const cliques: Edge[][] = [];
  for (const [first, around] of free) {
    while (around.size > 0) {
      const members = [first];
      const clique: Edge[] = [];
      budget.spend(40 * around.size);
      for (const next of around.keys()) {
        const its = free.get(next)!;
        if (!members.every((member) => its.has(member))) continue;
        for (const member of members) {
          clique.push(its.get(member)!);
          its.delete(member);
          free.get(member)!.delete(next);
        }
        members.push(next);
      }
      if (members.length < fewest) break;
      cliques.push(clique);
    }
  }
  return cliques;
}
