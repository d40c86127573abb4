import { lowest } from "../../bits.ts";
import type { Literal } from "../../domains/literal.ts";
import type { Store } from "../../domains/store.ts";
import { CELL, NONE } from "../../domains/trail.ts";
import { type Causes, Propagator } from "../propagator.ts";

/**
 * Each variable picks the successor of one node, and the nodes that do not follow themselves form at most one loop.
 * An `AllDifferent` on the same variables must go with it.
 *
 * Every removal has one reason: the arc would shut a loop into a set of nodes that no other arc leaves, while some
 * node outside must be visited. Such sets are sought in chains of fixed arcs (Caseau and Laburthe 1997) and by
 * reachability, and are explained by the arcs that are gone from their border (Francis and Stuckey 2014).
 */
export class Circuit extends Propagator {
  /** By node and value: the node that the arc leads to, or `NONE` for a value that other constraints rule out. */
  readonly heads: readonly (readonly number[])[];
  /** At `from * nodes + to`: the value of that arc, or `NONE`. */
  readonly #values: Int32Array;
  /** By node: the last walk that met it. */
  readonly #met: Float64Array;
  /** The nodes, of which a walk keeps those that it has met first. */
  readonly #queue: Int32Array;
  #walk = 0;

  constructor(store: Store, scope: readonly number[], heads: readonly (readonly number[])[], guard: Literal) {
    const nodes = scope.length;
    super(store, scope, 30 * nodes + nodes * nodes, false, guard);
    this.heads = heads;
    this.#values = new Int32Array(nodes * nodes).fill(NONE);
    heads.forEach((own, from) =>
      own.forEach((to, value) => {
        if (to !== NONE) this.#values[from * nodes + to] = value;
      })
    );
    this.#met = new Float64Array(nodes);
    this.#queue = Int32Array.from(scope.keys());
  }

  /** The value of a node's variable that leads to another node, or `NONE`. */
  arc(from: number, to: number): number {
    return this.#values[from * this.scope.length + to];
  }

  #has(from: number, to: number): boolean {
    const value = this.arc(from, to);
    return value !== NONE && this.store.has(this.scope[from], value);
  }

  #remove(from: number, to: number): boolean {
    const value = this.arc(from, to);
    if (value === NONE) return true;
    return this.store.remove(this.store.first[this.scope[from]] + (value >> 5), 1 << value, this.reason);
  }

  /** Keeps a node out of the loop. */
  #skip(node: number): boolean {
    for (let to = 0; to < this.scope.length; to++) if (to !== node && !this.#remove(node, to)) return false;
    return true;
  }

  /** The successor of a node, if it is fixed and another node; else `NONE`. */
  #successor(node: number): number {
    const { store, scope } = this;
    const to = store.size[scope[node]] === 1 ? this.heads[node][store.min(scope[node])] : NONE;
    return to === node ? NONE : to;
  }

  propagate(): boolean {
    const { store, scope } = this;
    let root = NONE;
    let visited = 0;
    for (let node = 0; node < scope.length; node++) {
      if (this.#has(node, node)) continue;
      root = node;
      visited++;
    }
    if (root === NONE) return true;
    const top = store.top;
    if (!this.#keepChainsOpen(visited)) return false;
    return store.top > top || (this.#leadTo(root) && this.#leadFrom(root));
  }

  /** The end of a chain may not go back to its start, unless the chain holds all the nodes that must be `visited`. */
  #keepChainsOpen(visited: number): boolean {
    const nodes = this.scope.length;
    const met = this.#met;
    this.#walk++;
    for (let node = 0; node < nodes; node++) {
      const to = this.#successor(node);
      if (to !== NONE) met[to] = this.#walk;
    }
    for (let start = 0; start < nodes; start++) {
      if (met[start] === this.#walk || this.#successor(start) === NONE) continue;
      let end = start;
      let held = 0;
      for (; held < visited && this.#successor(end) !== NONE; held++) end = this.#successor(end);
      if (!this.#has(end, end)) held++;
      if (held < visited && !this.#remove(end, start)) return false;
    }
    return true;
  }

  /** Walks from a node along the arcs, or against them. Returns how many nodes it met, which are first in the queue. */
  #reach(root: number, isForward: boolean): number {
    const queue = this.#queue;
    queue[queue.indexOf(root)] = queue[0];
    queue[0] = root;
    let count = 1;
    for (let done = 0; done < count; done++) {
      const node = queue[done];
      for (let i = count; i < queue.length; i++) {
        const other = queue[i];
        if (!(isForward ? this.#has(node, other) : this.#has(other, node))) continue;
        queue[i] = queue[count];
        queue[count] = other;
        count++;
      }
    }
    return count;
  }

  /** A node with no path to one that must be visited stays out of the loop. */
  #leadTo(root: number): boolean {
    const queue = this.#queue;
    for (let i = this.#reach(root, false); i < queue.length; i++) if (!this.#skip(queue[i])) return false;
    return true;
  }

  /** A node that must be visited needs a path to every other such node. */
  #leadFrom(root: number): boolean {
    const queue = this.#queue;
    for (let i = this.#reach(root, true); i < queue.length; i++) {
      if (!this.#has(queue[i], queue[i])) return this.#skip(root);
    }
    return true;
  }

  /** The set is found again: all that the removed arcs then led to, without going on from their own tail. */
  override explain(causes: Causes, entry: number, needed: number): void {
    const { store, scope } = this;
    const cell = store.trail[entry + CELL];
    const tail = scope.indexOf(store.owner[cell]);
    const inside = [tail];
    const walk = this.#walk + 1;
    this.#walk = walk;
    this.#met[tail] = walk;
    const follow = (node: number, at: number, word: number): void => {
      for (; word !== 0; word &= word - 1) {
        const to = this.heads[node][((at - store.first[scope[node]]) << 5) + lowest(word)];
        if (to === NONE || this.#met[to] === walk) continue;
        this.#met[to] = walk;
        inside.push(to);
      }
    };
    follow(tail, cell, needed);
    for (let i = 1; i < inside.length; i++) {
      const variable = scope[inside[i]];
      for (let at = store.first[variable]; at < store.end(variable); at++) {
        follow(inside[i], at, store.wordAt(at, entry));
      }
    }
    for (let i = 1; i < inside.length; i++) this.#blameExits(causes, inside[i]);
    this.#blameVisitOutside(causes, entry);
  }

  /** Names a node's arcs to the nodes that the last walk did not meet. */
  #blameExits(causes: Causes, node: number): void {
    const heads = this.heads[node];
    for (let base = 0; base < heads.length; base += 32) {
      let mask = 0;
      for (let value = base; value < Math.min(base + 32, heads.length); value++) {
        if (heads[value] !== NONE && this.#met[heads[value]] !== this.#walk) mask |= 1 << value;
      }
      causes.values(this.store.first[this.scope[node]] + (base >> 5), mask);
    }
  }

  /** Names a node that the last walk did not meet, and that could no longer follow itself. */
  #blameVisitOutside(causes: Causes, entry: number): void {
    const { store, scope } = this;
    for (let node = 0; node < scope.length; node++) {
      if (this.#met[node] === this.#walk) continue;
      const loop = this.arc(node, node);
      if (loop === NONE) return;
      const cell = store.first[scope[node]] + (loop >> 5);
      if ((store.wordAt(cell, entry) >>> loop & 1) === 0) return causes.values(cell, 1 << loop);
    }
  }
}
