import type { Steps } from "../../core/budget.ts";
import type { Engine } from "../../core/engine.ts";
import { middle } from "../../core/search/goal.ts";
import { Branching } from "./branching.ts";
import { Cache } from "./cache.ts";
import { Circuit, type Counting, NO_SOLUTION, Node, type Tallies } from "./circuit.ts";
import { type Component, Components } from "./components.ts";
import { Leaves } from "./leaves.ts";
import { Sums } from "./sums.ts";
import { countTuning } from "./tuning.ts";

/**
 * Counts by splitting into independent components and caching their counts (Bayardo and Pehoushek 2000; Thurley
 * 2006), on an engine at a fixpoint.
 */
export class Counter {
  readonly #engine: Engine;
  readonly #components: Components;
  readonly #leaves: Leaves;
  readonly #circuit: Circuit;
  readonly #cache = new Cache();
  readonly #sums: Sums;
  readonly #branching: Branching;
  /** The size of the keys of the components under way. */
  #heldBytes = 0;

  constructor(engine: Engine, declared: number, wanted: ReadonlySet<number>) {
    this.#engine = engine;
    this.#components = new Components(engine, wanted);
    this.#leaves = new Leaves(engine, this.#components.order, wanted);
    this.#circuit = new Circuit(engine, wanted.size > 0);
    this.#branching = new Branching(engine, declared, this.#components);
    this.#sums = new Sums({
      engine,
      declared,
      wanted,
      components: this.#components,
      circuit: this.#circuit,
      leaves: this.#leaves,
      branching: this.#branching,
      product: (from, to) => this.#product(from, to),
    });
  }

  /** All solutions. */
  *run(): Steps<Node> {
    const { order } = this.#components;
    if (!this.#branching.probe()) return NO_SOLUTION;
    const stack = [this.#product(0, order.length)];
    let result = NO_SOLUTION;
    try {
      while (stack.length > 0) {
        if (this.#engine.budget.pause) yield;
        const step = stack[stack.length - 1].next(result);
        if (step.done) {
          result = step.value;
          stack.pop();
        } else if (step.value) stack.push(step.value);
      }
    } finally {
      this.#components.takeBack();
    }
    return result;
  }

  /** All solutions, by the values of the wanted variables. */
  *tally(): Steps<Tallies> {
    return yield* this.#circuit.tally(yield* this.run());
  }

  /** The solutions of a stretch of the order, by its components. */
  *#product(from: number, to: number): Counting {
    const { budget } = this.#engine;
    const cache = this.#cache;
    if (this.#circuit.isFull) {
      this.#circuit.fold();
      cache.clear();
    }
    const gate = this.#circuit.begin(false);
    const components = this.#components.split(from, to);
    gate.parts.push(this.#leaves.fixed(components.at(-1)?.to ?? from, to));
    for (const component of components) {
      budget.spend(50);
      const node = this.#leaves.of(component) ?? cache.get(component.key) ??
        (yield this.#component(component));
      gate.parts.push(node);
      if (node.count === 0n) break;
    }
    return this.#circuit.end();
  }

  *#component(component: Component): Counting {
    const key = this.#heldBytes < countTuning.cacheBytes ? component.key : "";
    component.key = "";
    this.#heldBytes += 2 * key.length;
    const { from, to } = component;
    const branching = this.#branching;
    branching.prepare();
    let node = component.sums.length > 0 ? yield* this.#sums.count(component) : null;
    if (!(node instanceof Node)) {
      const variable = node ? branching.pick(node) : branching.pick(this.#components.order, from, to);
      node = yield* this.#sum(variable, from, to);
    }
    this.#heldBytes -= 2 * key.length;
    if (key !== "") this.#cache.set(key, node);
    return node;
  }

  /** The solutions of a stretch, by the values of one of its variables. */
  *#sum(variable: number, from: number, to: number): Counting {
    const { store, budget } = this.#engine;
    const branching = this.#branching;
    const listed = store.width[variable] !== 0;
    const halve = store.span(variable) > countTuning.fewValues;
    const gate = this.#circuit.begin(true);
    const max = store.max(variable);
    let low = store.min(variable);
    let high = halve ? middle(low, max) : low;
    for (;;) {
      budget.node();
      if (branching.decide(variable, low, high)) {
        const again = listed && store.size[variable] > 1;
        const node = yield again ? this.#sum(variable, from, to) : this.#product(from, to);
        gate.parts.push(node);
      }
      branching.retreat();
      if (high === max) return this.#circuit.end();
      low = listed ? store.next(variable, high) : high + 1;
      high = halve ? max : low;
    }
  }
}
