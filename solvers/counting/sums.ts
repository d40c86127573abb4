import type { Engine } from "../../core/engine.ts";
import { Linear } from "../../core/propagation/propagators/linear.ts";
import { middle } from "../../core/search/goal.ts";
import type { Branching } from "./branching.ts";
import { type Circuit, type Counting, NO_SOLUTION, Node } from "./circuit.ts";
import type { Component, Components } from "./components.ts";
import type { Leaves } from "./leaves.ts";
import { type BlockChoice, PartialSums } from "./partial_sums.ts";
import { Spine } from "./spine.ts";
import { countTuning } from "./tuning.ts";

/** What `Sums` shares with the counter. */
export interface Counters {
  readonly engine: Engine;
  readonly declared: number;
  readonly wanted: ReadonlySet<number>;
  readonly components: Components;
  readonly circuit: Circuit;
  readonly leaves: Leaves;
  readonly branching: Branching;
  /** The solutions of a stretch of the variables' order. */
  product(from: number, to: number): Counting;
}

/** A choice of a block: its solutions, or the value of its one free variable. */
interface Part extends BlockChoice {
  readonly source: Node | [variable: number, value: number];
}

/** A sum with fewer open terms is left to branching. */
const FEWEST_TERMS = 3;
/** A sum is long for its component if the square of its open terms is this many times the component's size. */
const LONG = 16;
/** A sum that is not long must have a term for every so many of the component's variables. */
const SPARSEST = 8;
/** A sum that had too many partial sums is tried again on a component that is at most this share as large. */
const RETRY = 0.75;
/** A block's choices share no cache, so either they or the variables to count again for each must be this few. */
const FEW = 16;
/** The most values of a range that are listed for a sum that is not long. */
const WIDEST = 256;

/** Counts a component that a sum holds together: each block on its own, and then all by their partial sums. */
export class Sums {
  readonly #with: Counters;
  /** Work that went to components that did not fall apart. */
  #wasted = 0;
  /** By sum: the size of the last component in which its partial sums were too many. */
  readonly #refusals = new Map<Linear, number>();

  constructor(counters: Counters) {
    this.#with = counters;
  }

  /** A component's solutions; or else the variables to branch among, or null for any. */
  *count(component: Component): Generator<Counting | void, Node | Int32Array | null, Node> {
    const { engine, engine: { store, budget }, components } = this.#with;
    const size = component.to - component.from;
    let longest: Linear | null = null;
    let terms = 0;
    for (const sum of component.sums) {
      if (!(sum instanceof Linear) || sum.scope.length <= terms) continue;
      const open = sum.scope.reduce((count, variable) => count + (store.size[variable] > 1 ? 1 : 0), 0);
      if (open > terms) [longest, terms] = [sum, open];
    }
    if (!longest || terms < FEWEST_TERMS || size > RETRY * (this.#refusals.get(longest) ?? Infinity)) {
      return null;
    }
    const isLong = terms >= countTuning.manyTerms && terms * terms >= LONG * size;
    const isAffordable = this.#wasted <= countTuning.spineShare * budget.work;
    if (!isLong && !(isAffordable && SPARSEST * terms >= size)) return null;

    const before = budget.work;
    const spine = new Spine(engine, longest, component.sums);
    components.setAside(spine.constraints);
    const blocks = components.split(component.from, component.to);
    const obstacle = this.#obstacle(spine, blocks, component, isLong);
    const node = obstacle ? null : yield* this.#join(spine, blocks, component);
    components.takeBack(spine.constraints);
    if (node) return node;
    this.#wasted += budget.work - before;
    if (!obstacle) this.#refusals.set(longest, size);
    return isLong ? obstacle : null;
  }

  /**
   * Null if there are several blocks, and the choices of each can be listed. Else the variables to branch among:
   * those of the largest block in the way, or its few terms.
   */
  #obstacle(
    spine: Spine,
    blocks: readonly Component[],
    whole: Component,
    isLong: boolean,
  ): Int32Array | null {
    const { components: { order }, wanted } = this.#with;
    let obstacle: Int32Array | null = null;
    let largest = 0;
    let listed = 0;
    // A remainder is made after its quotient, and must be absorbed before it.
    for (const block of blocks.toReversed()) {
      const { from, to, key } = block;
      if (key === "" && !wanted.has(order[from]) && spine.absorb(order[from])) continue;
      const terms = spine.termsOf(block, order);
      if (terms.length === 0) continue;
      listed++;
      const hasFewTerms = terms.length <= countTuning.fewTerms;
      if (to - from < largest || (hasFewTerms && this.#canList(spine, block, terms, isLong))) continue;
      largest = to - from;
      obstacle = hasFewTerms ? Int32Array.from(terms) : order.slice(from, to);
    }
    return obstacle ?? (listed < 2 ? order.slice(whole.from, whole.to) : null);
  }

  /** Whether it is cheap enough to count a block for each way to fix its few terms. */
  #canList(spine: Spine, { from, to }: Component, terms: readonly number[], isLong: boolean): boolean {
    const { engine: { store }, components: { order }, declared, wanted } = this.#with;
    if (to - from > countTuning.largestBlock) return false;
    const combinations = (variables: readonly number[]): number =>
      variables.reduce((product, variable) => product * store.span(variable), 1);
    // Any other hidden interval is a function of these, so however wide, it may take few values.
    const deciders: number[] = [];
    for (let at = from; at < to; at++) {
      const variable = order[at];
      const isRange = store.width[variable] === 0;
      if (isRange && variable > declared && !spine.defines(variable)) continue;
      // Branching on a short sum's other terms leaves a range to be counted whole.
      if (isRange && !isLong && !wanted.has(variable) && store.span(variable) > WIDEST) return false;
      deciders.push(variable);
    }
    const choices = Math.min(combinations(terms), deciders.length > 0 ? combinations(deciders) : Infinity);
    return choices <= countTuning.mostChoices && Math.min(choices, to - from) <= FEW;
  }

  /** The solutions of all blocks that satisfy the spine, or null if that would take too much memory. */
  *#join(
    spine: Spine,
    blocks: readonly Component[],
    whole: Component,
  ): Generator<Counting | void, Node | null, Node> {
    const { engine: { budget }, components: { order }, circuit, leaves, wanted } = this.#with;
    const lists: Part[][] = [];
    for (const block of blocks) {
      const terms = spine.termsOf(block, order);
      if (block.key === "" && terms.length > 0) {
        if (!spine.isAbsorbed(terms[0])) lists.push(this.#values(spine, terms[0]));
        continue;
      }
      const parts: Part[] = [];
      if (!(yield* this.#list(spine, block, terms, parts))) return null;
      if (parts.length === 0) return NO_SOLUTION;
      lists.push(parts);
    }
    const fixed = leaves.fixed(blocks.at(-1)?.to ?? whole.from, whole.to);
    lists.push([{ adds: spine.adds([], Number), count: 1n, source: fixed }]);
    const sums = new PartialSums(budget, lists, spine.windows);
    const count = yield* sums.count();
    if (count === null) return null;
    if (count === 0n || wanted.size === 0) return new Node(count);
    const values: number[] = [];
    const shares: bigint[] = [];
    const nodes: Node[] = [];
    const factors: bigint[] = [];
    (yield* sums.completions()).forEach((completions, block) => {
      budget.spend(20 * completions.length);
      lists[block].forEach(({ source }, choice) => {
        if (source instanceof Node) {
          nodes.push(source);
          factors.push(completions[choice]);
        } else if (wanted.has(source[0])) {
          values.push(...source);
          shares.push(completions[choice]);
        }
      });
    });
    return circuit.mix(new Node(count, values, shares), nodes, factors);
  }

  /** The choices of a variable that only the spine restricts. */
  #values(spine: Spine, variable: number): Part[] {
    const { store, budget } = this.#with.engine;
    return store.valuesOf(variable).map((value) => {
      budget.spend(100);
      return { adds: spine.adds([variable], () => value), count: 1n, source: [variable, value] };
    });
  }

  /** Adds a block's solutions for each way to fix its terms. False if they are too many. */
  *#list(
    spine: Spine,
    block: Component,
    terms: readonly number[],
    parts: Part[],
  ): Generator<Counting | void, boolean, Node> {
    const { engine: { store, budget }, branching } = this.#with;
    const variable = terms.find((term) => store.size[term] > 1);
    if (variable === undefined) {
      const adds = spine.adds(terms, (term) => store.min(term));
      const node = yield this.#with.product(block.from, block.to);
      if (node.count > 0n) parts.push({ adds, count: node.count, source: node });
      return parts.length <= countTuning.mostChoices;
    }
    const [min, max] = [store.min(variable), store.max(variable)];
    const half = middle(min, max);
    for (const [low, high] of [[min, half], [half + 1, max]]) {
      budget.node();
      const fits = !branching.decide(variable, low, high) || (yield* this.#list(spine, block, terms, parts));
      branching.retreat();
      if (!fits) return false;
    }
    return true;
  }
}
