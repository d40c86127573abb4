import { evaluate, reported } from "../expression/evaluate.ts";
import { type Node, type Outcome, walk } from "../expression/node.ts";
import type { Value } from "../types.ts";
import type { Vocabulary } from "../spec/vocabulary.ts";

/** What some expressions read. It evaluates them on many assignments, without touching the rest of the model. */
export class Footprint {
  /** The variables that they read, directly or through definitions. */
  readonly variables: number[] = [];
  /** The work of evaluating them all once. */
  size = 0;
  readonly #vocabulary: Vocabulary;
  /** The slots of the definitions that they read, each after those it uses. */
  readonly #defined: number[] = [];
  readonly #slots: Outcome[] = [];

  constructor(vocabulary: Vocabulary, nodes: readonly Node[], onNode?: (node: Node) => void) {
    this.#vocabulary = vocabulary;
    const first = vocabulary.variables.names.length;
    const slots = new Set<number>();
    const visit = (node: Node): void => {
      onNode?.(node);
      if (node.op === "slot") slots.add(node.datum as number);
    };
    const include = (node: Node): void => {
      this.size += node.size;
      walk(node, visit);
    };
    nodes.forEach(include);
    for (const slot of slots) {
      (slot < first ? this.variables : this.#defined).push(slot);
      if (slot >= first) include(vocabulary.definitions[slot - first].node);
    }
    this.#defined.sort((a, b) => a - b);
  }

  /** Takes the assignment whose code for variable `i` is at `codes[offset + i]`. */
  load(codes: ArrayLike<number>, offset = 0): this {
    const { variables: { domains }, definitions } = this.#vocabulary;
    const slots = this.#slots;
    for (const variable of this.variables) {
      slots[variable] = domains[variable].valueAt(codes[offset + variable]);
    }
    for (const slot of this.#defined) slots[slot] = evaluate(definitions[slot - domains.length].node, slots);
    return this;
  }

  /** The exact value of one of the expressions in the loaded assignment. */
  outcome(node: Node): Outcome {
    return evaluate(node, this.#slots);
  }

  /** The same, as answers give it. */
  value(node: Node): Value {
    return reported(this.outcome(node));
  }
}
