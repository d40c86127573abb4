import { ModelError } from "../errors.ts";

/**
 * Orders the nodes 0, 1, ... so that each comes after its parents, otherwise keeping their order. A cycle
 * is an error at `path` that names it.
 */
export function parentsFirst(
  parents: readonly (readonly number[])[],
  path: string,
  nameOf: (node: number) => string,
): number[] {
  const order: number[] = [];
  const visited = new Int32Array(parents.length); // by node: how many of its parents, plus one once entered
  for (let root = 0; root < parents.length; root++) {
    const stack = visited[root] === 0 ? [root] : [];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const parent = parents[node][visited[node]++];
      if (parent === undefined) order.push(stack.pop()!);
      else if (visited[parent] === 0) stack.push(parent);
      else if (visited[parent] <= parents[parent].length) {
        const cycle = [...stack.slice(stack.indexOf(parent)), parent].reverse();
        throw new ModelError(path, `there is a cycle: ${cycle.map(nameOf).join(" -> ")}`);
      }
    }
  }
  return order;
}
