import type { Steps } from "../../core/budget.ts";
import type { Engine } from "../../core/engine.ts";
import { middle } from "../../core/search/goal.ts";
import { Branching } from "./branching.ts";
import { Cache } from "./cache.ts";
import { Circuit, type Counting, NO_SOLUTION, Node, type Tallies } from "./circuit.ts";
import { type Component, Components } from "./components.ts";
import { Ledger } from "./ledger.ts";
import { Learner } from "./learner.ts";
import { Leaves } from "./leaves.ts";
import { Sums } from "./sums.ts";
import { countTuning } from "./tuning.ts";

/** The work of meeting a solution by search, and what a split and an entry in the cache take beyond what they spend. */
const SOLUTION_WORK = 200;
const SPLIT_WORK = 1000;

/**
 * Counts by splitting into independent components and caching their counts (Bayardo and Pehoushek 2000; Thurley
 * 2006), on an engine at a fixpoint.
 *
 * Invariant: no count is too high, and one is too low only if some other component under way has no solution, since
 * a learnt clause may then prune anything (Sang et al. 2004). That component's product comes to zero, and takes
 * back all that was cached on its behalf.
 */
export class Counter {
  readonly #engine: Engine;
  readonly #components: Components;
  readonly #leaves: Leaves;
  readonly #circuit: Circuit;
  readonly #learner: Learner;
  readonly #cache = new Cache();
  readonly #ledger = new Ledger();
  readonly #sums: Sums;
  readonly #branching: Branching;
  /** The size of the keys of the components under way. */
  #heldBytes = 0;

  constructor(engine: Engine, declared: number, wanted: ReadonlySet<number>) {
    this.#engine = engine;
    this.#components = new Components(engine, wanted);
    this.#leaves = new Leaves(engine, this.#components.order, wanted);
    this.#circuit = new Circuit(engine, wanted.size > 0);
    this.#learner = new Learner(engine);
    this.#branching = new Branching(engine, declared, this.#components, this.#learner, this.#ledger);
    this.#sums = new Sums({
      engine,
      declared,
      wanted,
      components: this.#components,
      circuit: this.#circuit,
      leaves: this.#leaves,
      learner: this.#learner,
      cache: this.#cache,
      product: (from, to) => this.#product(from, to),
    });
  }

  /** All solutions. */
  *run(): Steps<Node> {
    const { order } = this.#components;
    if (!this.#learner.probe(order)) return NO_SOLUTION;
    const stack = [this.#product(0, order.length)];
    let result = NO_SOLUTION;
    try {
      while (stack.length > 0) {
        if (this.#engine.budget.pause) yield;
        const step = stack[stack.length - 1].next(result);
        if (step.done) {
          result = step.value;
          stack.pop();
        } else stack.push(step.value);
      }
    } finally {
      this.#components.takeBack();
    }
    return result;
  }

  /** All solutions, by the values of the wanted variables. */
  *tally(): Steps<Tallies> {
    return this.#circuit.tally(yield* this.run());
  }

  /** The solutions of a stretch of the order after a decision, by splitting it if that is likely to pay. */
  #onward(from: number, to: number): Counting {
    const { store: { size }, budget } = this.#engine;
    const { order } = this.#components;
    let open = 0;
    budget.spend(to - from);
    for (let at = from; at < to; at++) if (size[order[at]] > 1) open++;
    if (open === 0 || this.#ledger.isDue(open)) return this.#product(from, to, open);
    return this.#sum(this.#branching.pick(order, from, to), from, to);
  }

  /** The solutions of a stretch of the order, by its components. The ledger hears of it if `open` variables are given. */
  *#product(from: number, to: number, open = 0): Counting {
    const { budget } = this.#engine;
    const cache = this.#cache;
    const before = budget.work;
    if (this.#circuit.isFull) {
      this.#circuit.fold();
      cache.clear();
    }
    const { time } = cache;
    const gate = this.#circuit.begin(false);
    const components = this.#components.split(from, to);
    gate.parts.push(this.#leaves.fixed(components.at(-1)?.to ?? from, to));
    // The leaves come first, while the domains are still as the split saw them.
    const hard: Component[] = [];
    for (const component of components) {
      budget.spend(50);
      const leaf = this.#leaves.of(component);
      if (leaf) gate.parts.push(leaf);
      else hard.push(component);
    }
    const cost = budget.work - before;
    let saved = 0;
    let searched = 0n;
    for (const component of hard) {
      const known = cache.get(component.key);
      const node = known ?? (yield this.#component(component));
      if (known) saved += this.#ledger.cost(component.to - component.from);
      else searched += node.count;
      gate.parts.push(node);
      if (node.count > 0n) continue;
      if (hard.length > 1) cache.retract(time);
      break;
    }
    const node = this.#circuit.end();
    // Each solution that no search met would have taken a node.
    const unmet = Math.max(0, Number(node.count - searched));
    if (open > 0) this.#ledger.noteSplit(open, (saved + unmet * SOLUTION_WORK) / (cost + SPLIT_WORK));
    return node;
  }

  *#component(component: Component): Counting {
    const key = this.#heldBytes < countTuning.cacheBytes ? component.key : "";
    component.key = "";
    this.#heldBytes += 2 * key.length;
    const { from, to } = component;
    const { budget } = this.#engine;
    const branching = this.#branching;
    branching.prepare();
    const before = budget.work;
    let node = component.sums.length > 0 ? yield* this.#sums.count(component) : null;
    if (!(node instanceof Node)) {
      const variable = node ? branching.pick(node) : branching.pick(this.#components.order, from, to);
      node = yield* this.#sum(variable, from, to);
    }
    this.#ledger.noteCount(to - from, budget.work - before);
    this.#heldBytes -= 2 * key.length;
    if (key !== "") this.#cache.set(key, node);
    return node;
  }

  /** The solutions of a stretch, by the values of one of its variables. The store may be left failed. */
  *#sum(variable: number, from: number, to: number): Counting {
    const { store, budget } = this.#engine;
    const learner = this.#learner;
    const listed = store.width[variable] !== 0;
    const halve = store.span(variable) > countTuning.fewValues;
    const gate = this.#circuit.begin(true);
    let low = store.min(variable);
    let high = halve ? middle(low, store.max(variable)) : low;
    const branching = this.#branching;
    const { isInOrder } = branching;
    for (;;) {
      const { work } = budget;
      budget.node();
      if (learner.decide(variable, low, high) && learner.probe()) {
        const again = listed && store.size[variable] > 1;
        const node = yield again ? this.#sum(variable, from, to) : this.#onward(from, to);
        gate.parts.push(node);
      }
      if (!learner.retreat() || high >= store.max(variable)) break;
      // After a long branch that was mostly not split, it is worth asking how best to take the others.
      const isLong = budget.work - work >= countTuning.longBranch;
      if (isLong && branching.isInOrder === null && this.#ledger.isIdle) {
        branching.compare(from, to, countTuning.comparingShare * (budget.work - work));
      }
      low = listed ? store.next(variable, high) : Math.max(high + 1, store.min(variable));
      high = halve ? store.max(variable) : low;
    }
    branching.isInOrder = isInOrder;
    const node = this.#circuit.end();
    return store.failed ? NO_SOLUTION : node;
  }
}
