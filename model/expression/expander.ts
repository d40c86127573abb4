// Writes an expression out as nodes. Data takes the place of its names as values, and never passes through text.
import { mapped } from "../../core/bits.ts";
import { ModelError } from "../errors.ts";
import { LIMITS } from "../input/limits.ts";
import { show } from "../input/messages.ts";
import type { Reading } from "../readings/column.ts";
import type { Value } from "../types.ts";
import * as build from "./build.ts";
import { tested } from "./element.ts";
import { call } from "./functions.ts";
import { hoisted } from "./hoisting.ts";
import { listOf, measure, rangeOf, repeat, whenPresent } from "./loops.ts";
import { CONDITION, type Node } from "./node.ts";
import { quantity, readingOf } from "./quantities.ts";
import { reference } from "./references.ts";
import { comparison, membership } from "./relations.ts";
import { type Binding, bindingsOf, boundTo, type Names, type Scope } from "./scope.ts";
import { type Syntax, TOO_DEEP } from "./syntax.ts";
import {
  type Allowance,
  Collection,
  constantOf,
  Datum,
  MISSING,
  NO,
  type Scalar,
  type Term,
  toNode,
  valueOf,
  YES,
} from "./terms.ts";
import { errorAt } from "./tokens.ts";
import { checkNames } from "./typos.ts";

/** The budget's units for writing out one name, constant or operator. */
const TERM_COST = 30;

/** A rule with `for`, written out. Repetitions that the data alone satisfies are left out. */
export interface Repeated {
  readonly nodes: readonly Node[];
  /** What the names of the `for` stand for in one of the nodes. A variable is given by its name. */
  bindings(repetition: number): Record<string, Value>;
}

/** One repetition of a definition or a criterion. */
export interface Instance {
  /** The names of the `for`, and what they stand for. */
  readonly bindings: readonly (readonly [name: string, label: Value])[];
  /** Writes out the repeated expression, or another with the same names. */
  node(as?: (node: Node) => Node, syntax?: Syntax): Node;
}

export function labelOf(term: Term, names: Names): Value {
  if (term instanceof Collection) return term.label;
  return term instanceof Datum ? term.value : names.nameOf(term) ?? valueOf(term) ?? null;
}

/** The sum or the product of integers, if they all are data or constants and it is exact. */
function integerResult(op: "sum" | "times", operands: readonly Scalar[]): Datum | undefined {
  let result = op === "sum" ? 0 : 1;
  for (const operand of operands) {
    const value = valueOf(operand);
    if (!Number.isSafeInteger(value)) return undefined;
    result = op === "sum" ? result + (value as number) : result * (value as number);
    if (!Number.isSafeInteger(result)) return undefined;
  }
  return new Datum(result + 0);
}

export class Expander implements Scope {
  readonly names: Names;
  readonly allowance: Allowance;
  bound: Binding | null = null;
  run: object = {};
  readonly #root: Syntax;
  /** What an error would be about, and the offset to point at. */
  #place: Syntax;
  #at = 0;
  /** Whether the names are all data. */
  #isFilter = false;

  constructor(root: Syntax, names: Names, allowance: Allowance) {
    this.names = names;
    this.allowance = allowance;
    this.#root = root;
    this.#place = root;
  }

  /** The whole expression, or another under the names that are bound. `as` says what its value must be. */
  node(as?: (node: Node) => Node, root: Syntax = this.#root): Node {
    try {
      // What a `for` repeats has been checked and measured with it.
      if (root !== this.#root.args.at(-1)) {
        if (root.repeats && !this.#isFilter) checkNames(root, this, bindingsOf(this).map(({ name }) => name));
        measure(root, this);
      }
      if (as === build.condition) return toNode(this.condition(root));
      const node = toNode(as === build.numeric ? this.#number(root) : this.scalar(root));
      this.blameValue(root);
      return as ? as(node) : node;
    } catch (error) {
      throw this.#placed(error);
    }
  }

  /** Whether the expression holds, where its names are all data. */
  holds(): boolean {
    this.#isFilter = true;
    this.run = {};
    return this.names.fixed(this.node(build.condition))![0] === true;
  }

  /** The repetitions of a rule, of which `onEach` hears. An error has the path of the key that it is in. */
  repetitions(onEach?: (bound: Binding | null) => void): Repeated {
    const { names } = this;
    const keys = this.#root.args.map(({ text }) => text).slice(0, -1);
    const rule = this.#root.args[keys.length];
    const nodes: Node[] = [];
    /** For each repetition in turn: one for each key, from the last to the first. */
    const labels: Value[] = [];
    try {
      checkNames(this.#root, this);
      measure(this.#root, this);
      repeat(this.#root, this, (guard) => {
        const condition = this.condition(rule);
        if (valueOf(condition) === true) return;
        nodes.push(toNode(whenPresent(guard, condition)));
        for (let binding = this.bound; binding; binding = binding.outer) {
          labels.push(labelOf(binding.term, names));
        }
        onEach?.(this.bound);
      });
    } catch (error) {
      throw this.#placed(error, this.#place.source === rule.source ? "rule" : "for");
    }
    const bindings = (repetition: number): Record<string, Value> =>
      Object.fromEntries(keys.map((key, i) => [key, labels[(repetition + 1) * keys.length - 1 - i]]));
    return { nodes, bindings };
  }

  /**
   * The repetitions of a definition or a criterion, not yet written out. An error has the path `for` or `key`, if
   * there is a key. The expression may use the names in `own`, which are still to be declared.
   */
  instances(key: string, own: readonly string[] = []): Instance[] {
    const root = this.#root;
    const body = root.args.at(-1)!;
    const instances: Instance[] = [];
    try {
      checkNames(root, this, own);
      measure(root, this);
      repeat(root, this, (guard) => {
        if (guard) {
          throw new ModelError("", `this "for" must go through data, but its list depends on a variable`);
        }
        const bindings = bindingsOf(this);
        const { bound } = this;
        instances.push({
          bindings: bindings.map(({ name, term }) => [name, labelOf(term, this.names)]),
          node: (as, syntax = body) => {
            this.bound = bound;
            return this.node(as, syntax);
          },
        });
      });
    } catch (error) {
      throw this.#placed(error, key && (this.#place.source === body.source ? key : "for"));
    }
    return instances;
  }

  #placed(error: unknown, path = ""): unknown {
    if (!(error instanceof ModelError) || error.path === "message") return error;
    const bindings = bindingsOf(this).map(({ name, term }) => `${name} = ${show(labelOf(term, this.names))}`);
    const repetition = bindings.length > 0 ? ` (for ${bindings.join(", ")})` : "";
    return new ModelError(path, errorAt(this.#place.source, this.#at, error.message + repetition).reason);
  }

  blame(syntax: Syntax): void {
    this.#place = syntax;
    this.#at = syntax.at;
  }

  blameValue(syntax: Syntax): void {
    this.#place = syntax;
    this.#at = syntax.start;
  }

  /** Whether what depends on no variable is computed at once. Elsewhere an expression keeps its written form. */
  get #folds(): boolean {
    return this.bound !== null || this.#isFilter;
  }

  term(syntax: Syntax): Term {
    this.allowance.budget.spend(TERM_COST);
    const item = syntax.kind === "name" && boundTo(syntax.text, this);
    return item instanceof Datum ? item : hoisted(syntax, this, Expander.#written);
  }

  static #written(syntax: Syntax, expander: Expander): Term {
    if (syntax.kind === "literal") return constantOf(syntax.value);
    const term = expander.#expand(syntax);
    if (term instanceof Datum || term instanceof Collection) return term;
    expander.blame(syntax);
    if (term.depth > LIMITS.nesting) throw new ModelError("", TOO_DEEP);
    return expander.#folded(term);
  }

  /** Only conditions and integers are folded, since a quotient or a missing value means more than its constant. */
  #folded(node: Node): Scalar {
    const fixed = this.#folds && node.op !== "constant" && this.names.fixed(node);
    if (!fixed) return node;
    const [value] = fixed;
    if (node.facts.isCondition) return value ? YES : NO;
    return Number.isSafeInteger(value) && node.facts.places === 0 ? new Datum(value as number) : node;
  }

  scalar(syntax: Syntax): Scalar {
    const term = this.term(syntax);
    if (!(term instanceof Collection)) return term;
    this.blameValue(syntax);
    const remedy = term.hasKey ? "a family; give each of its indexes" : `a list; use it after "in"`;
    throw new ModelError("", `expected one value, but this is ${remedy}`);
  }

  /** A node that is a condition, or a datum that is true or false. */
  condition(syntax: Syntax): Scalar {
    const scalar = this.scalar(syntax);
    if (scalar instanceof Datum && typeof scalar.value === "boolean") return scalar;
    if (scalar instanceof Datum && scalar.value === null) return NO;
    // A comparison or a junction that has a variable in it is final.
    if (!(scalar instanceof Datum) && scalar.args.length > 1 && scalar.facts === CONDITION) return scalar;
    this.blameValue(syntax);
    return this.#folded(tested(toNode(scalar), build.condition));
  }

  #number(syntax: Syntax): Scalar {
    return this.#numbers([syntax], false)[0];
  }

  /** Operands of arithmetic. With `inOneUnit`, those that are read from text take the unit of the first. */
  #numbers(args: readonly Syntax[], inOneUnit: boolean): Scalar[] {
    let like: Reading | undefined;
    return mapped(args, (arg) => {
      const scalar = this.scalar(arg);
      if (scalar instanceof Datum ? typeof scalar.value !== "string" : scalar.facts.text === null) {
        return scalar;
      }
      this.blameValue(arg);
      if (inOneUnit) like ??= readingOf(scalar, this.names);
      const number = quantity(scalar, this.names, like);
      if (!(number instanceof Datum) || typeof number.value === "string") build.numeric(toNode(number));
      return number;
    });
  }

  #expand(syntax: Syntax): Term {
    const { kind, args } = syntax;
    switch (kind) {
      case "name":
      case "index":
      case "attribute":
        return reference(syntax, this);
      case "comparison":
        return comparison(syntax, this);
      case "in":
        return membership(syntax, this);
      case "call":
        return call(syntax, this);
      case "list":
        return listOf(syntax, this);
      case "range":
        return rangeOf(syntax, this);
      case "not":
        return negation(this.condition(args[0]));
      case "and":
      case "or":
      case "->":
        return this.#junction(syntax);
      case "<->":
        return build.logical("iff", args.map((arg) => toNode(this.condition(arg))));
      case "?":
        return this.#choice(syntax);
      case "for":
        this.blame(syntax);
        throw new ModelError("", `"for" goes inside sum, count, all, any, min, max or allDifferent`);
      default:
        return this.#arithmetic(syntax);
    }
  }

  /** Data that settles the outcome ends it, so that `d == 1 || x[d - 1]` never looks at `x[0]`. */
  #junction({ kind, args }: Syntax): Scalar {
    const decisive = kind !== "and";
    const open: Node[] = [];
    for (let i = 0; i < args.length; i++) {
      const written = this.condition(args[i]);
      const operand = kind === "->" && i === 0 ? negation(written) : written;
      if (!(operand instanceof Datum)) open.push(operand);
      else if (operand.value === decisive) return operand;
    }
    if (open.length > 1) return build.logical(decisive ? "or" : "and", open);
    return open[0] ?? (decisive ? NO : YES);
  }

  #choice(syntax: Syntax): Scalar {
    const [first, yes, no] = syntax.args;
    const test = this.condition(first);
    if (!(test instanceof Datum)) {
      return build.choice(test, toNode(this.scalar(yes)), toNode(this.scalar(no)));
    }
    const chosen = this.scalar(test.value ? yes : no);
    return valueOf(chosen) === null ? MISSING : chosen;
  }

  #arithmetic(syntax: Syntax): Scalar {
    const { kind, args } = syntax;
    const op = kind === "*" ? "times" : kind === "/" ? "quotient" : kind as "sum" | "negate";
    const operands = this.#numbers(args, op === "sum");
    const result = this.#folds && (op === "sum" || op === "times") ? integerResult(op, operands) : undefined;
    this.blame(syntax);
    return result ?? build.arithmetic(op, mapped(operands, toNode));
  }
}

function negation(condition: Scalar): Scalar {
  if (condition instanceof Datum) return condition.value ? NO : YES;
  return build.logical("not", [condition]);
}
