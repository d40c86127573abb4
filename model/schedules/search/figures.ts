import type { Budget } from "../../../core/budget.ts";
import { toInteger } from "../../expression/decimal.ts";
import { evaluate } from "../../expression/evaluate.ts";
import { isNumeric, type Node, type Outcome } from "../../expression/node.ts";
import { Footprint } from "../../query/footprint.ts";
import type { Spec } from "../../spec/spec.ts";

/** A number that a search reads often. Times, lengths and amounts are integers, in one unit. */
export interface Figure {
  value: number;
}

interface Formula {
  readonly figure: Figure;
  readonly node: Node;
  /** Its value where the node is no number. */
  readonly missing: number;
}

/** The budget's units for evaluating one node. */
const NODE_WORK = 3;

/** An assignment, and figures that are kept up to date with it. Its variables are *times* and *choices*. */
export class Figures {
  /** By variable. */
  readonly codes: Float64Array;
  /** By choice: the formulas that read it, and no time. */
  readonly readers: Map<number, Formula[]> = new Map();
  readonly #spec: Spec;
  readonly #budget: Budget;
  readonly #times: ReadonlySet<number>;
  readonly #places: number;
  readonly #slots: Outcome[];
  readonly #timed: Formula[] = [];
  readonly #formulas = new Map<Node, Formula>();

  constructor(spec: Spec, budget: Budget, times: ReadonlySet<number>, places: number) {
    const { domains } = spec.variables;
    this.#spec = spec;
    this.#budget = budget;
    this.#times = times;
    this.#places = places;
    this.codes = Float64Array.from(domains, (domain) => domain.codeOf(domain.at(0))!);
    this.#slots = domains.map((domain) => domain.at(0));
    this.#define();
  }

  variablesOf(node: Node): readonly number[] {
    const isPlain = node.slots?.every((slot) => slot < this.codes.length);
    return isPlain ? node.slots! : new Footprint(this.#spec.vocabulary, [node]).variables;
  }

  isTimed(node: Node): boolean {
    return this.variablesOf(node).some((variable) => this.#times.has(variable));
  }

  add(node: Node, missing = 0): Figure {
    const known = this.#formulas.get(node);
    if (known?.missing === missing) return known.figure;
    const formula = { figure: { value: 0 }, node, missing };
    this.#formulas.set(node, formula);
    this.#update(formula);
    if (this.isTimed(node)) this.#timed.push(formula);
    else {
      for (const choice of this.variablesOf(node)) {
        if (!this.readers.has(choice)) this.readers.set(choice, []);
        this.readers.get(choice)!.push(formula);
      }
    }
    return formula.figure;
  }

  /** Sets a choice, and the figures that follow from it. */
  choose(variable: number, code: number): void {
    if (this.codes[variable] === code) return;
    this.set(variable, code);
    this.#define();
    for (const formula of this.readers.get(variable) ?? []) this.#update(formula);
  }

  /** Sets a variable alone. */
  set(variable: number, code: number): void {
    this.codes[variable] = code;
    this.#slots[variable] = this.#spec.variables.domains[variable].valueAt(code);
  }

  /** Whether some conditions on one variable alone hold for one of its codes, which is left set. */
  allows(variable: number, code: number, conditions: readonly Node[]): boolean {
    this.set(variable, code);
    if (conditions.some(({ slots }) => slots?.join() !== `${variable}`)) this.#define();
    return conditions.every((condition) => this.evaluate(condition));
  }

  /** Brings the figures that read times up to date. */
  refresh(): void {
    this.#define();
    for (const formula of this.#timed) this.#update(formula);
  }

  #define(): void {
    this.#spec.vocabulary.definitions.forEach(({ node }, i) =>
      this.#slots[this.codes.length + i] = this.evaluate(node)
    );
  }

  evaluate(node: Node): Outcome {
    this.#budget.spend(NODE_WORK * node.size);
    return evaluate(node, this.#slots);
  }

  #update({ figure, node, missing }: Formula): void {
    const outcome = this.evaluate(node);
    if (!isNumeric(outcome)) figure.value = missing;
    else {figure.value = node.facts.places > this.#places || node.facts.isFraction
        ? +outcome * toInteger(1, this.#places)
        : toInteger(+outcome, this.#places);}
  }
}
