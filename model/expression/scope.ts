// What the parts of the expander share: the names in force, and the place that an error is about.
import type { Budget } from "../../core/budget.ts";
import type { ModelError } from "../errors.ts";
import type { Node, Outcome } from "./node.ts";
import type { Columns } from "./quantities.ts";
import type { Syntax } from "./syntax.ts";
import type { Allowance, Collection, Scalar, Term } from "./terms.ts";

/** How a name is used: alone, before an index, or after `in`. */
export type Role = "value" | "indexed" | "list";

/** Hears of what is legal in an expression, and almost surely not what was meant. */
export interface Remarks {
  remark(reason: string): void;
  /** Looks at a comparison, one side of which was written as a literal. */
  compared(op: "==" | "!=" | "<" | "<=", a: Node, b: Node): void;
}

/** The names that an expression may use. Methods throw a ModelError for a misuse. */
export interface Names extends Columns {
  /** Shared by all of a model's expressions. Null where each has its own, as in a query. */
  readonly allowance: Allowance | null;
  /** What those of a query spend from. */
  readonly budget?: Budget;
  readonly warnings: Remarks | null;
  /** Whether the rules have been read, so that what follows may depend on a query. */
  readonly isAsking?: boolean;
  /** A variable, a definition, an attribute, a family or a list. */
  find(name: string): Term | undefined;
  /** What is declared under exactly this name, unless by a family. */
  spelt(name: string): Term | undefined;
  /** Whether the name of some variable or definition starts with this text, which ends with a bracket. */
  isPrefix(text: string): boolean;
  /** A list in the data, which may share its name with a variable. */
  list(name: string): Collection | undefined;
  /** Says that a name is not known. `bound` are the names that a `for` adds. */
  unknown(name: string, role: Role, bound: readonly string[]): ModelError;
  /** What makes the node of `name[key]`, if the name is a lookup's. */
  lookup(name: string): ((key: Node) => Node) | undefined;
  /** An attribute of a node, if that is a part. A node names the attribute by its value. */
  attribute(part: Node, name: string | Node): Term | undefined;
  /** Checks that comparing a node with a string is not a typo. */
  checkText(node: Node, text: string): void;
  /** The same for text from the data, which is only warned of. */
  checkData(node: Node, text: string): void;
  /** The value of a node that depends on no variable, in a list of one; else undefined. */
  fixed(node: Node): [Outcome] | undefined;
  /** The name of a variable, a definition or an attribute. */
  nameOf(node: Node): string | undefined;
}

/** A name that a `for` binds, with what it stands for. Each repetition has its own. */
export interface Binding {
  readonly name: string;
  readonly term: Term;
  /** Where the term is from. */
  readonly items: Collection;
  readonly position: number;
  readonly outer: Binding | null;
}

/** An expression on its way to a node. An error leaves `place` and `bound` as they were when it was thrown. */
export interface Scope {
  readonly names: Names;
  readonly allowance: Allowance;
  /** The innermost binding. */
  bound: Binding | null;
  /** Stays the same while the names that no `for` binds keep their meaning. */
  readonly run: object;
  /** Says that an error from here on is about an operator or a name. */
  blame(syntax: Syntax): void;
  /** Says that an error from here on is about a value. */
  blameValue(syntax: Syntax): void;
  term(syntax: Syntax): Term;
  scalar(syntax: Syntax): Scalar;
  condition(syntax: Syntax): Scalar;
}

/** The binding of a name to one of some items. */
export function bind(name: string, items: Collection, position: number, outer: Binding | null): Binding {
  return { name, term: items.at(position), items, position, outer };
}

export function boundTo(name: string, scope: Scope): Term | undefined {
  for (let binding = scope.bound; binding; binding = binding.outer) {
    if (binding.name === name) return binding.term;
  }
}

/** The bindings in force, outermost first. */
export function bindingsOf(scope: Pick<Scope, "bound">): Binding[] {
  const bindings: Binding[] = [];
  for (let binding = scope.bound; binding; binding = binding.outer) bindings.push(binding);
  return bindings.reverse();
}
