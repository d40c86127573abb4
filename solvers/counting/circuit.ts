import { finish, type Steps } from "../../core/budget.ts";
import type { Engine } from "../../core/engine.ts";
import { countTuning } from "./tuning.ts";

/** The most values of an interval that are tallied. */
export const MOST_VALUES = 1_000_000;
const NODE_BYTES = 200;
const NO_NODES: readonly Node[] = [];
const NO_VALUES: readonly number[] = [];

/** By variable and value: how many solutions have it, where there are any. */
export type Tallies = Map<number, Map<number, bigint>>;

export class TooManyValues extends Error {
  readonly variable: number;

  constructor(variable: number) {
    super();
    this.variable = variable;
  }
}

/** The solutions of some variables: the union, the product or a mix of its parts, or a leaf. */
export class Node {
  readonly count: bigint;
  /** For a leaf or a mix: pairs of a wanted variable and a value. */
  readonly values: readonly number[];
  /** By pair: how many of the leaf's solutions have it. Null if one does. */
  readonly shares: readonly bigint[] | null;
  parts = NO_NODES;
  isUnion = false;
  /** For a mix, by part: how many of its solutions have each solution of that part. */
  factors: readonly bigint[] | null = null;
  /** During a tally: the solutions of the root that pass through it, and its parents that are yet to be visited. */
  flow = 0n;
  waiting = 0;

  constructor(count: bigint, values = NO_VALUES, shares: readonly bigint[] | null = null) {
    this.count = count;
    this.values = values;
    this.shares = shares;
  }
}

export const NO_SOLUTION: Node = new Node(0n);

/** A count that asks for other counts by yielding them, so that depth costs heap rather than stack. It yields nothing at a pause. */
export type Counting = Generator<Counting | void, Node, Node>;

/** A union or a product that is still gaining parts. */
export interface Gate {
  readonly isUnion: boolean;
  parts: Node[];
}

/** Adds. Like `times`, it spares the copy that arithmetic makes of a long number even where nothing changes. */
export function plus(a: bigint | undefined, b: bigint): bigint {
  return a ? a + b : b;
}

export function times(a: bigint, b: bigint): bigint {
  return b === 1n ? a : a === 1n ? b : a * b;
}

/** Multiplies in pairs, so that long factors are few. */
export function productOf(factors: bigint[]): bigint {
  for (let i = 0; i + 1 < factors.length; i += 2) factors.push(factors[i] * factors[i + 1]);
  return factors.at(-1) ?? 1n;
}

/**
 * The trace of a count, as a circuit. One pass down it gives the count for every value of every variable
 * (Darwiche 2001). If no variable is wanted, a node keeps nothing but its count.
 */
export class Circuit {
  readonly #engine: Engine;
  readonly #records: boolean;
  /** The gates under way, outermost first. */
  readonly #gates: Gate[] = [];
  #bytes = 0;

  constructor(engine: Engine, records: boolean) {
    this.#engine = engine;
    this.#records = records;
  }

  get isFull(): boolean {
    return this.#bytes > countTuning.circuitBytes;
  }

  begin(isUnion: boolean): Gate {
    const gate = { isUnion, parts: [] };
    this.#gates.push(gate);
    return gate;
  }

  /** Ends the latest gate. */
  end(): Node {
    return this.#join(this.#gates.pop()!);
  }

  /** Gives a leaf parts, each solution of which is in some number of the leaf's. */
  mix(node: Node, parts: readonly Node[], factors: readonly bigint[]): Node {
    node.parts = parts;
    node.factors = factors;
    this.#bytes += NODE_BYTES * parts.length;
    return node;
  }

  /** Replaces the parts of each gate under way by one leaf of their tallies, which lets all other nodes go. */
  fold(): void {
    for (const gate of this.#gates) {
      if (gate.parts.length === 0) continue;
      const node = this.#join(gate);
      const values: number[] = [];
      const shares: bigint[] = [];
      for (const [variable, byValue] of finish(this.tally(node))) {
        for (const [value, share] of byValue) {
          values.push(variable, value);
          shares.push(share);
        }
      }
      gate.parts = [new Node(node.count, values, shares)];
    }
    this.#bytes = 0;
  }

  #join({ isUnion, parts }: Gate): Node {
    if (parts.length === 1 && !this.#records) return parts[0];
    const counts = parts.map(({ count }) => count);
    const node = new Node(isUnion ? counts.reduce((sum, count) => sum + count, 0n) : productOf(counts));
    if (!this.#records || node.count === 0n) return node;
    node.parts = parts;
    node.isUnion = isUnion;
    for (const { values } of parts) this.#bytes += NODE_BYTES + 16 * values.length;
    return node;
  }

  /** Passes a node's solutions down to its leaves, each node after all of its parents. It may throw `TooManyValues`. */
  *tally(root: Node): Steps<Tallies> {
    const { store, budget } = this.#engine;
    const tallies: Tallies = new Map();
    const cost = 50 + (root.count.toString(16).length >> 2);
    const nodes = [root];
    for (const { parts } of nodes) {
      budget.spend(10 * parts.length);
      for (const part of parts) {
        part.waiting++;
        if (part.waiting === 1) nodes.push(part);
      }
    }
    root.flow = root.count;
    const ready = [root];
    let last = { flow: 0n, count: 0n, each: 0n };
    for (const node of ready) {
      if (budget.pause) yield;
      const { flow, parts, factors, values, shares } = node;
      // Leaves side by side often have the same flow and count, and then share one long quotient.
      if (flow !== last.flow || node.count !== last.count) {
        last = { flow, count: node.count, each: flow === 0n ? 0n : flow / node.count };
      }
      const { each } = last;
      node.flow = 0n;
      for (let i = 0; i < parts.length; i++) {
        budget.spend(cost);
        const part = parts[i];
        const perSolution = factors ? times(each, factors[i]) : each;
        part.flow = plus(part.flow, factors || node.isUnion ? times(perSolution, part.count) : flow);
        part.waiting--;
        if (part.waiting === 0) ready.push(part);
      }
      for (let i = 0; i < values.length && each > 0n; i += 2) {
        budget.spend(cost);
        if (!tallies.has(values[i])) tallies.set(values[i], new Map());
        const byValue = tallies.get(values[i])!;
        const share = shares ? times(each, shares[i / 2]) : each;
        if (share > 0n) byValue.set(values[i + 1], plus(byValue.get(values[i + 1]), share));
        if (byValue.size > MOST_VALUES && store.width[values[i]] === 0) throw new TooManyValues(values[i]);
      }
    }
    return tallies;
  }
}
