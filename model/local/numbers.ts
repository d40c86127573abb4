// Expressions as gates. What is undefined counts as 0, and is counted apart as a *failure*.
import type { Budget } from "../../core/budget.ts";
import { NONE } from "../../core/domains/trail.ts";
import { elementOf } from "../expression/element.ts";
import type { Mapping, Node } from "../expression/node.ts";
import { Footprint } from "../query/footprint.ts";
import type { Vocabulary } from "../spec/vocabulary.ts";
import {
  ABS,
  CUSTOM,
  EXCESS,
  Gate,
  INPUT,
  NOT_POSITIVE,
  NOT_ZERO,
  POSITIVE,
  SUM,
  TOLERANCE,
  ZERO,
} from "./gate.ts";
import type { Space, Tabulated } from "./space.ts";

/** The budget's units for translating one node. */
const NODE_COST = 20;
/** A function of two listed variables that is larger than this is looked up, while the tables have room. */
const SMALL_PAIR = 20;
const MOST_REMEMBERED = 1 << 23;

/** By comparison: what it asks of its first side less its second. */
const TESTS: Partial<Record<Node["op"], number>> = {
  "==": ZERO,
  "iff": ZERO,
  "!=": NOT_ZERO,
  "<=": NOT_POSITIVE,
};

const BINARY: Partial<Record<Node["op"], (a: number, b: number) => number>> = {
  times: (a, b) => a * b,
  quotient: (a, b) => b && a / b,
  div: (a, b) => b && Math.trunc(a / b),
  mod: (a, b) => b && a % b,
};

type Reading = (result: number) => number;
const AS_NUMBER: Reading = (result) => result || 0;
const AS_FAILURE: Reading = (result) => +Number.isNaN(result);

export class Numbers {
  readonly gates: Gate[];
  /** By variable that a rule defines: its gate. */
  readonly derived = new Map<number, number>();
  readonly space: Space;
  readonly #vocabulary: Vocabulary;
  readonly #budget: Budget;
  readonly #known = new Map<Node, number>();
  readonly #tables = new Map<Node, Tabulated>();
  readonly #mappings = new Map<Mapping, Map<number, number>>();
  readonly #fallible = new Map<Node, boolean>();
  #remembered = 0;

  constructor(space: Space, vocabulary: Vocabulary, budget: Budget) {
    this.space = space;
    this.#vocabulary = vocabulary;
    this.#budget = budget;
    this.gates = new Array(space.domains.length).fill(new Gate(INPUT));
  }

  /** Numbers a finished gate. */
  place(gate: Gate): number {
    return this.gates.push(gate) - 1;
  }

  /** What a node stands for: a definition's body, or itself. */
  body(node: Node): Node {
    const definition = node.op === "slot" &&
      this.#vocabulary.definitions[node.datum as number - this.space.domains.length];
    return definition ? this.body(definition.node) : node;
  }

  /** Whether a node is a function of one listed variable that moves set. */
  isUnary(node: Node): boolean {
    const variable = this.space.soleVariable(node);
    return variable !== NONE && !this.derived.has(variable);
  }

  tabulate(node: Node): Tabulated {
    if (!this.#tables.has(node)) this.#tables.set(node, this.space.tabulate(node));
    return this.#tables.get(node)!;
  }

  /** Adds a multiple of a node to a gate's sum. */
  add(node: Node, factor: number, into: Gate): Gate {
    const { op, args, slots } = node;
    const constant = args.length !== 2 ? NONE : isConstant(args[0]) ? 0 : isConstant(args[1]) ? 1 : NONE;
    this.#budget.spend(NODE_COST);
    if (slots?.length === 0) into.constant += factor * AS_NUMBER(this.space.valueOf(node));
    else if (op === "times" && constant !== NONE) {
      this.add(args[1 - constant], factor * AS_NUMBER(this.space.valueOf(args[constant])), into);
    } else if (op === "sum" || op === "negate" || op === "not") {
      if (op === "not") into.constant += factor;
      for (const arg of args) this.add(arg, op === "sum" ? factor : -factor, into);
    } else if (op !== "slot" && this.isUnary(node)) this.#addTable(node, AS_NUMBER, factor, into);
    else if ((op === "max" || op === "min") && constant !== NONE) {
      const sign = op === "max" ? 1 : -1;
      const excess = this.add(args[constant], -sign, this.add(args[1 - constant], sign, new Gate(EXCESS)));
      this.add(args[constant], factor, into).addInput(this.place(excess), sign * factor);
    } else into.addInput(this.gateOf(node), factor);
    return into;
  }

  #addTable(node: Node, read: Reading, factor: number, into: Gate): void {
    const tested = this.space.testedCode(node);
    if (tested !== undefined) {
      if (node.op === "!=") into.constant += factor;
      return into.addCell(this.space.firstCell[node.slots![0]] + tested, node.op === "==" ? factor : -factor);
    }
    const { variable, usual, codes, results } = this.tabulate(node);
    into.constant += factor * read(usual);
    for (let i = 0; i < codes.length; i++) {
      const weight = factor * (read(results[i]) - read(usual));
      if (weight !== 0) into.addCell(this.space.firstCell[variable] + codes[i], weight);
    }
  }

  /** A gate of a kind on a node's first operand less its second. */
  difference(kind: number, { args: [a, b] }: Node, sign = 1): Gate {
    return this.add(b, -sign, this.add(a, sign, new Gate(kind)));
  }

  gateOf(named: Node): number {
    const node = this.body(named);
    if (node.op === "slot") return this.derived.get(node.datum as number) ?? node.datum as number;
    if (!this.#known.has(node)) this.#known.set(node, this.place(this.#translate(node)));
    return this.#known.get(node)!;
  }

  #translate(node: Node): Gate {
    const { op, args, slots } = node;
    const isScaled = op === "times" && args.some(isConstant);
    const isLinear = op === "sum" || op === "negate" || op === "not" || isScaled;
    if (isLinear || slots?.length === 0 || this.isUnary(node)) return this.add(node, 1, new Gate(SUM));
    if (this.isPair(node)) return this.#evaluated(node, AS_NUMBER);
    if (op === "<" || op in TESTS) {
      const test = op === "<" ? this.difference(POSITIVE, node, -1) : this.difference(TESTS[op]!, node);
      if (!args.some((arg) => this.mayFail(arg))) return test;
      const both = new Gate(POSITIVE).addInput(this.place(test), 1);
      for (const arg of args) this.addFailures(arg, -1, both);
      return both;
    }
    if (op === "or" || op === "and") {
      const count = new Gate(POSITIVE);
      if (op === "and") count.constant = 1 - args.length;
      for (const arg of args) this.add(arg, 1, count);
      return count;
    }
    if (op === "abs") return this.add(args[0], 1, new Gate(ABS));
    if (op === "floor") return this.add(args[0], 1, new Gate(CUSTOM, (sum) => Math.floor(sum + TOLERANCE)));
    if (op === "lookup" && !this.mayFail(args[0])) return this.#lookup(node, AS_NUMBER);
    if (op === "if") return this.#choice(node, (item) => this.gateOf(item));
    return this.#arithmetic(node) ?? this.#evaluated(node, AS_NUMBER);
  }

  #arithmetic({ op, args, datum }: Node): Gate | null {
    const binary = BINARY[op];
    if (!binary && op !== "min" && op !== "max" && op !== "largest") return null;
    const inputs = args.map((arg) => this.gateOf(arg));
    const [a, b] = inputs;
    if (binary) return Gate.custom(inputs, (_, values) => binary(values[a], values[b]));
    if (op !== "largest") return extreme(inputs, op === "max" ? 1 : -1);
    const sorted = new Float64Array(inputs.length);
    return Gate.custom(inputs, (_, values) => {
      for (let i = 0; i < inputs.length; i++) sorted[i] = values[inputs[i]];
      return sorted.sort()[inputs.length - (datum as number)];
    }, 10 + 3 * inputs.length);
  }

  #lookup({ args: [key], datum }: Node, read: Reading): Gate {
    const { space } = this;
    const mapping = datum as Mapping;
    if (!this.#mappings.has(mapping)) {
      const pairs = Array.from(
        mapping.entries,
        ([from, to]) => [space.numberOf(from), space.numberOf(to)] as const,
      );
      this.#mappings.set(mapping, new Map(pairs));
    }
    const results = this.#mappings.get(mapping)!;
    const otherwise = space.numberOf(mapping.otherwise);
    return this.add(key, 1, new Gate(CUSTOM, (sum) => read(results.get(sum) ?? otherwise), 4));
  }

  /** An `if`, or a whole tree of them that is an element. */
  #choice(node: Node, gateOf: (item: Node) => number): Gate {
    const element = elementOf(node);
    if (!element || this.mayFail(element.index)) {
      const inputs = [this.gateOf(node.args[0]), gateOf(node.args[1]), gateOf(node.args[2])];
      const [test, yes, no] = inputs;
      return Gate.custom(inputs, (_, values) => values[values[test] > 0.5 ? yes : no]);
    }
    const index = this.gateOf(element.index);
    const items = new Map(element.cases.map(({ key, item }) => [this.space.numberOf(key), gateOf(item)]));
    const otherwise = gateOf(node.args[2]);
    return Gate.custom(
      [index, ...items.values()],
      (_, values) => values[items.get(values[index]) ?? otherwise],
      3,
    );
  }

  /** Whether a node is best looked up by the codes of its two variables. */
  isPair({ slots, size }: Node): boolean {
    if (slots?.length !== 2 || size <= SMALL_PAIR) return false;
    const [a, b] = slots.map((slot) =>
      this.derived.has(slot) ? NaN : this.space.domains[slot]?.values?.length ?? NaN
    );
    return this.#remembered + a * b <= MOST_REMEMBERED;
  }

  /** For any node at all: a gate that evaluates the whole of it. */
  #evaluated(node: Node, read: Reading): Gate {
    const { space, space: { codes, domains } } = this;
    if (this.isPair(node)) {
      const [a, b] = node.slots!;
      const width = domains[b].size;
      const results = new Float64Array(domains[a].size * width).fill(NaN);
      this.#remembered += results.length;
      return Gate.custom([a, b], () => {
        const at = codes[a] * width + codes[b];
        if (Number.isNaN(results[at])) results[at] = read(space.valueOf(node));
        return results[at];
      });
    }
    const footprint = new Footprint(this.#vocabulary, [node]);
    const compute = (): number => read(space.numberOf(footprint.load(codes).value(node)));
    return this.onCodes(footprint.variables, compute, 10 * footprint.size);
  }

  /** A gate that is computed from the codes of some variables. */
  onCodes(variables: readonly number[], compute: () => number, work: number): Gate {
    const inputs = variables.map((variable) => this.derived.get(variable) ?? variable);
    const derived = variables.filter((variable) => this.derived.has(variable));
    return Gate.custom(inputs, (_, values) => {
      for (const variable of derived) this.encode(variable, values);
      return compute();
    }, work);
  }

  /** Brings the code of a derived variable up to date. Outside its domain any will do, since a rule is broken. */
  encode(variable: number, values: Float64Array): void {
    const { codes, domains, low } = this.space;
    codes[variable] = domains[variable].codeOf(values[this.derived.get(variable)!]) ?? low[variable];
  }

  mayFail(named: Node): boolean {
    const node = this.body(named);
    const { op, args, facts } = node;
    if (facts.isCondition || op === "peak") return false;
    if (op === "times" && !args[0].args.length && args[1].facts.isCondition) return this.mayFail(args[0]);
    if (!this.#fallible.has(node)) {
      const listed = facts.values?.some((value) => value === null || value === undefined);
      const isOpen = op === "lookup" ||
        (op in BINARY && op !== "times" && args[1].facts.min * args[1].facts.max <= 0);
      this.#fallible.set(node, listed ?? (isOpen || args.some((arg) => this.mayFail(arg))));
    }
    return this.#fallible.get(node)!;
  }

  /** Adds to a gate's sum a multiple of a count that is above 0 just where a node is undefined. */
  addFailures(named: Node, factor: number, into: Gate): Gate {
    const node = this.body(named);
    const { op, args } = node;
    if (!this.mayFail(node)) return into;
    if (node.slots?.length === 0) into.constant += factor * AS_FAILURE(this.space.valueOf(node));
    else if (this.isUnary(node)) this.#addTable(node, AS_FAILURE, factor, into);
    else if (op === "if" || op === "lookup") into.addInput(this.place(this.#failuresOf(node)), factor);
    else {
      for (const arg of args) this.addFailures(arg, factor, into);
      if (op in BINARY && op !== "times") {
        into.addInput(this.place(this.add(args[1], 1, new Gate(ZERO))), factor);
      }
    }
    return into;
  }

  #failuresOf(node: Node): Gate {
    if (this.isPair(node) || (node.op === "lookup" && this.mayFail(node.args[0]))) {
      return this.#evaluated(node, AS_FAILURE);
    }
    if (node.op === "lookup") return this.#lookup(node, AS_FAILURE);
    return this.#choice(node, (item) => this.place(this.addFailures(item, 1, new Gate(SUM))));
  }
}

export function isConstant({ slots }: Node): boolean {
  return slots?.length === 0;
}

/** The greatest of some gates, or with a `sign` of -1 the least. */
export function extreme(inputs: readonly number[], sign: number): Gate {
  return Gate.custom(inputs, (_, values) => {
    let most = -Infinity;
    for (let i = 0; i < inputs.length; i++) most = Math.max(most, sign * values[inputs[i]]);
    return sign * most;
  }, inputs.length >> 1);
}
