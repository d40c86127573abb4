import { FALSE, TRUE } from "../../core/domains/literal.ts";
import { ModelError } from "../errors.ts";
import { type Node, union } from "../expression/node.ts";
import { member } from "../input/messages.ts";
import type { Spec } from "../spec/spec.ts";
import type { Layer } from "./layer.ts";
import { longOf } from "./long_sums.ts";
import { isFraction, isView, type Lowered } from "./lowered.ts";
import { Memo } from "./memo.ts";
import { shifted, single } from "./sum.ts";

/** A definition that nests deeper than this, with those it uses, is part of a chain: too deep to lower by recursion. */
const SHALLOW = 64;
/** A link of a chain may be a table if it has no more values than this. */
const FEW_STATES = 32;

/** What is known of a definition without lowering it. */
interface Outline {
  /** The model's variables that it depends on, or null if they are too many to tabulate. */
  readonly variables: Node["slots"];
  readonly depth: number;
}

/** A model's variables and definitions on an engine. Each appears at its first use. */
export class Slots {
  readonly #layer: Layer;
  readonly #spec: Spec;
  /** The number of variables, which is the slot of the first definition. */
  readonly #count: number;
  /** By model variable: its engine variable, or 0 before its first use. */
  readonly #variables: Int32Array;
  /** By definition. */
  readonly #outlines: Outline[];
  readonly #defined: Memo<number, Lowered>;

  constructor(layer: Layer, parent?: Slots) {
    this.#layer = layer;
    this.#spec = layer.spec;
    this.#count = layer.spec.variables.names.length;
    this.#variables = parent ? parent.#variables : new Int32Array(this.#count);
    this.#outlines = parent ? parent.#outlines : [];
    this.#defined = new Memo(parent && parent.#defined);
    for (const { node, uses } of parent ? [] : layer.spec.vocabulary.definitions) {
      const below = uses.reduce((depth, used) => Math.max(depth, this.#outline(used).depth), 0);
      this.#outlines.push({ variables: this.variablesOf(node), depth: below + node.depth + 1 });
    }
  }

  #outline(slot: number): Outline {
    return this.#outlines[slot - this.#count];
  }

  /** The engine variable of a model variable. */
  variable(variable: number): number {
    if (this.#variables[variable] === 0) {
      const { values, min, max } = this.#spec.variables.domains[variable];
      const { store } = this.#layer.engine;
      this.#variables[variable] = values ? store.addBitset(values.length) : store.addInterval(min, max);
    }
    return this.#variables[variable];
  }

  /** The model's variables that a node depends on, through definitions too; null if they are many. */
  variablesOf({ slots }: Node): Node["slots"] {
    if (slots === null || this.#outlines.length === 0) return slots;
    let variables: Node["slots"] = [];
    for (const slot of slots) {
      variables = union(variables, slot < this.#count ? [slot] : this.#outline(slot).variables);
    }
    return variables;
  }

  /** Whether a node is constant, or depends on one variable whose values are listed. Its value is then a view. */
  isUnary(node: Node): boolean {
    const variables = this.variablesOf(node);
    if (variables === null || variables.length > 1) return false;
    return variables.length === 0 || this.#spec.variables.domains[variables[0]].values !== null;
  }

  /** The expression that a node names, if it is a definition over several values that may be lowered by recursion. */
  shallowBody(node: Node): Node | null {
    const slot = node.datum as number;
    if (node.op !== "slot" || slot < this.#count || this.#outline(slot).depth > SHALLOW) return null;
    return this.isUnary(node) ? null : this.#spec.vocabulary.definitions[slot - this.#count].node;
  }

  /** Lowers part of the definition that a node names, giving an error that name. */
  within<T>({ datum }: Pick<Node, "datum">, lower: () => T): T {
    try {
      return lower();
    } catch (error) {
      if (!(error instanceof ModelError) || error.reason.startsWith("define")) throw error;
      const { name } = this.#spec.vocabulary.definitions[datum as number - this.#count];
      throw new ModelError("", `${member("define", name)}: ${error.message}`);
    }
  }

  value(slot: number): Lowered {
    if (slot >= this.#count) return this.#defined.peek(slot) ?? this.#define(slot);
    const { values, steps } = this.#spec.variables.domains[slot];
    const variable = this.variable(slot);
    if (values) return { variable, values };
    const sum = steps ? shifted(single(variable, steps.step), steps.first) : single(variable);
    return { sum, places: steps?.places ?? 0, defined: TRUE, isNull: FALSE };
  }

  /** Lowers a definition after the chain that it rests on, in a loop. */
  #define(slot: number): Lowered {
    const { definitions } = this.#spec.vocabulary;
    const isChained = (slot: number): boolean => this.#outline(slot).depth > SHALLOW;
    const needed = new Set([slot]);
    for (const next of needed) {
      for (const used of definitions[next - this.#count].uses) {
        if (isChained(used) && !this.#defined.peek(used)) needed.add(used);
      }
    }
    for (const next of [...needed].sort((a, b) => a - b)) {
      const { node } = definitions[next - this.#count];
      const lower = (): Lowered => isChained(next) ? this.#link(node) : this.#layer.values.of(node);
      this.#defined.get(next, () => this.within({ datum: next }, lower));
    }
    return this.#defined.peek(slot)!;
  }

  /** Keeps a link of a chain small, or each would copy all the terms before it, or list all their values. */
  #link(node: Node): Lowered {
    const { sums, longSums, values } = this.#layer;
    const { text, min, max, places, values: listed } = node.facts;
    const isLarge = text === null && listed === null && (max - min) * 10 ** places > FEW_STATES &&
      !this.isUnary(node);
    const value = isLarge ? values.number(node) : values.of(node);
    if (isView(value)) return value;
    if (!isFraction(value)) return { ...value, sum: sums.compact(value.sum) };
    return longSums.fits(value.top)
      ? { ...value, top: longOf(sums.compact(longSums.sumOf(value.top))) }
      : value;
  }
}
