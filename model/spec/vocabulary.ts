import type { Budget } from "../../core/budget.ts";
import type { Data } from "../data/data.ts";
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import { Column } from "../expression/column.ts";
import { fromInteger } from "../expression/decimal.ts";
import { evaluate } from "../expression/evaluate.ts";
import {
  type Facts,
  factsOf,
  type Mapping,
  type Node,
  node,
  numbers,
  type Outcome,
  walk,
} from "../expression/node.ts";
import { aligned, quantity, related, type Relation } from "../expression/quantities.ts";
import type { Names, Role } from "../expression/scope.ts";
import { type Allowance, Collection, NOTHING, type Term, toNode } from "../expression/terms.ts";
import { type Family, Slice } from "./families.ts";
import type { Selection } from "../data/lists.ts";
import { lookUp, readLookup } from "../data/lookups.ts";
import { didYouMean, member, show } from "../input/messages.ts";
import { type AttributeMapping, Part } from "./parts.ts";
import { asObject, expected, isValue, within } from "../input/shape.ts";
import { repeatsIn, type Table } from "./table.ts";
import type { Value } from "../types.ts";
import type { ValueSet, Variables } from "./variables.ts";
import { Warnings } from "./warnings.ts";

/** A named expression. */
export interface Definition {
  readonly name: string;
  readonly node: Node;
  /** The slots of the definitions that it reads. */
  readonly uses: readonly number[];
}

/** An attribute of a variable that is a part. */
export interface PartAttribute {
  /** Such as `cpu.socket`. */
  readonly name: string;
  readonly variable: number;
  readonly attribute: string;
}

/**
 * Everything that a model's expressions can name. Variables and definitions have *slots*: the variables
 * first, then the definitions, each after those it uses.
 */
export class Vocabulary implements Names {
  readonly variables: Variables;
  readonly definitions: Definition[] = [];
  readonly warnings: Warnings = new Warnings();
  /** Null once the model has been read. */
  allowance: Allowance | null;
  /** Set while a query is being read. */
  budget: Budget | undefined;
  isAsking = false;
  /** By a definition with `for`: the names of its members. */
  readonly repeated: Map<string, readonly string[]> = new Map();
  /** Whether some expression may read an odd cell as a number. See doubts.ts. */
  readsOddCells = false;
  readonly #data: Data;
  /** The model's longest `allow` table, whose rows say which unit is a variable's commonest. */
  readonly #catalogue: Table | undefined;
  readonly #lookups = new Map<string, (key: Node) => Node>();
  readonly #families = new Map<string, Slice>();
  readonly #defined = new Map<string, Node>();
  /** The names of the members of definitions with `for`. */
  readonly #members = new Set<string>();
  /** By slot: the value of a definition that depends on no variable. */
  readonly #constants: Outcome[] = [];
  /** By variable. */
  readonly #nodes: (Node | undefined)[];
  readonly #facts = new Map<ValueSet, Facts>();
  readonly #columns = new WeakMap<object, Column>();
  readonly #prefixes = new Set<string>();
  /** The values of all variables. */
  #values: Set<unknown> | undefined;

  constructor(
    variables: Variables,
    data: Data,
    lookups: unknown = {},
    allowance: Allowance,
    catalogue?: Table,
  ) {
    this.variables = variables;
    this.allowance = allowance;
    this.#data = data;
    this.#catalogue = catalogue;
    this.#nodes = new Array(variables.names.length).fill(undefined);
    for (const [name, family] of variables.families) {
      this.#families.set(name, new Slice(family, (variable) => this.variable(variable)));
    }
    for (const [name, input] of Object.entries(asObject(lookups, "lookups"))) {
      const path = member("lookups", name);
      if (this.#families.has(name)) throw new ModelError(path, `${show(name)} is already a family`);
      const table = readLookup(input, path);
      this.#lookups.set(name, (key) => lookUp(name, table, key, this.domainOf(key)));
    }
  }

  /** Adds a family of definitions, which are still to be defined. `members` names them by their numbers in it. */
  declare(family: Family, members: ReadonlyMap<number, string>): void {
    const nodeOf = (number: number): Node => {
      const name = members.get(number);
      const found = name === undefined ? NOTHING : this.#defined.get(name);
      if (found) return found;
      throw new ModelError("", `${show(name)} is not defined yet; a repetition can use only earlier ones`);
    };
    this.#families.set(family.name, new Slice(family, nodeOf));
    this.repeated.set(family.name, [...members.values()]);
    members.forEach((name) => this.#members.add(name));
  }

  define(name: string, body: Node): void {
    const { length } = this.variables.names;
    const slot = length + this.definitions.length;
    const uses = new Set<number>();
    walk(body, ({ op, datum }) => op === "slot" && datum as number >= length && uses.add(datum as number));
    this.definitions.push({ name, node: body, uses: [...uses] });
    this.#defined.set(name, node("slot", [], body.facts, slot));
    const fixed = this.fixed(body);
    if (fixed) this.#constants[slot] = fixed[0];
  }

  /** The node that reads a variable. */
  variable(variable: number): Node {
    return this.#nodes[variable] ??= node(
      "slot",
      [],
      this.#factsOf(this.variables.domains[variable]),
      variable,
    );
  }

  #factsOf(domain: ValueSet): Facts {
    if (!this.#facts.has(domain)) {
      const { values, min, max, steps } = domain;
      const [first, last] = values ? [] : [min, max].map((code) => domain.valueAt(code) as number);
      this.#facts.set(domain, values ? factsOf(values) : numbers(first, last, steps?.places ?? 0));
    }
    return this.#facts.get(domain)!;
  }

  /** The position from 0 of a wide range's value. */
  position(variable: number): Node {
    const domain = this.variables.domains[variable];
    const offset = build.arithmetic("sum", [this.variable(variable), build.constant(0 - +domain.at(0)!)]);
    if (!domain.steps) return offset;
    const step = build.constant(fromInteger(domain.steps.step, domain.steps.places));
    return build.rounded("floor", build.arithmetic("quotient", [offset, step]));
  }

  /** The variable, definition or attribute that a user named at `path`. */
  named(name: unknown, path: string): Node {
    if (typeof name !== "string") throw expected(path, "a variable's name", name);
    if (this.#families.has(name)) {
      const [first] = this.members(name)!;
      const example = first === undefined ? "" : `, such as ${show(first)}`;
      const kind = this.repeated.has(name) ? "definitions" : "variables";
      throw new ModelError(path, `${show(name)} is a family; name one of its ${kind}${example}`);
    }
    try {
      const term = this.#slot(name) ?? this.#dotted(name);
      if (!term) throw this.unknown(name, "value", []);
      if (!(term instanceof Collection)) return toNode(term);
      throw new ModelError("", `${show(name)} is a list; ask about it with "in", in an expression`);
    } catch (error) {
      throw within(path, error);
    }
  }

  /** The names of the variables or definitions of a family. */
  members(name: string): readonly string[] | undefined {
    const family = this.variables.families.get(name);
    return family
      ? this.variables.names.slice(family.first, family.first + family.size)
      : this.repeated.get(name);
  }

  attributeOf({ op, args, datum }: Node): PartAttribute | undefined {
    const attribute = op === "lookup" ? (datum as Partial<AttributeMapping>).attribute : undefined;
    if (attribute === undefined || !this.domainOf(args[0])) return undefined;
    const variable = args[0].datum as number;
    return { name: `${this.variables.names[variable]}.${attribute}`, variable, attribute };
  }

  /** A node as a number, if it is text that reads as one; else the node itself. */
  quantity(node: Node): Node {
    return toNode(quantity(node, this));
  }

  /** A comparison as an expression would make it, with text read where it stands for numbers or dates. */
  compare(op: Relation, a: Node, b: Node): Node {
    return toNode(related(op, ...aligned(op, a, b, this)));
  }

  #slot(name: string): Node | undefined {
    const variable = this.variables.numbers.get(name);
    return variable === undefined ? this.#defined.get(name) : this.variable(variable);
  }

  /** `part.attribute` as one name. Either half may have dots of its own, so the longest part is taken. */
  #dotted(name: string): Term | undefined {
    let fault: ModelError | undefined;
    for (let dot = name.lastIndexOf("."); dot > 0; dot = name.lastIndexOf(".", dot - 1)) {
      const owner = this.#slot(name.slice(0, dot));
      const part = owner && this.#partOf(owner);
      if (!part) continue;
      const written = name.slice(dot + 1);
      const attribute = part.attributes.includes(written) ? written : written.replace(/^`(.*)`$/s, "$1");
      try {
        return this.attribute(owner, attribute);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        fault ??= error;
      }
    }
    if (fault) throw fault;
  }

  find(name: string): Term | undefined {
    return this.#families.get(name) ?? this.#slot(name) ?? this.list(name) ?? this.#dotted(name);
  }

  spelt(name: string): Term | undefined {
    const variable = this.variables.numbers.get(name) ?? -1;
    for (const { first, size } of variable < 0 ? [] : this.variables.families.values()) {
      if (variable >= first && variable < first + size) return undefined;
    }
    return this.#members.has(name) ? undefined : this.#slot(name);
  }

  isPrefix(text: string): boolean {
    if (this.#prefixes.has(text)) return true;
    const isOne = [...this.variables.names, ...this.#defined.keys()].some((name) => name.startsWith(text));
    if (isOne) this.#prefixes.add(text);
    return isOne;
  }

  list(name: string): Collection | undefined {
    return this.#data.lists.get(name);
  }

  lookup(name: string): ((key: Node) => Node) | undefined {
    return this.#lookups.get(name);
  }

  unknown(name: string, role: Role, bound: readonly string[]): ModelError {
    const { variables } = this;
    const lists = this.#data.lists.keys();
    if (role === "list") return new ModelError("", `unknown list ${show(name)}${didYouMean(name, lists)}`);
    if (role === "indexed") {
      const hint = this.isPrefix(`${name}[`)
        ? `; for a variable index, declare ${name}[…] as a family`
        : didYouMean(name, [...this.#lookups.keys(), ...this.#families.keys(), ...lists]);
      return new ModelError(
        "",
        `unknown lookup${this.#families.size ? " or family" : ""} ${show(name)}${hint}`,
      );
    }
    if (this.#lookups.has(name)) {
      return new ModelError("", `the lookup ${show(name)} needs a key: ${name}[…]`);
    }
    const attributes = [...variables.parts].filter(([, part]) => part.attributes.includes(name))
      .map(([variable]) => `${variables.names[variable]}.${name}`);
    const known = [...bound, ...variables.names, ...this.#defined.keys(), ...lists, ...this.#families.keys()];
    const hint = didYouMean(name, known) ||
      (attributes.length > 0 ? `; did you mean ${show(attributes[0])}?` : "") ||
      (this.#isValue(name) ? `; as a value it takes quotes: '${name}'` : "");
    return new ModelError("", `unknown variable ${show(name)}${hint}`);
  }

  #isValue(text: string): boolean {
    this.#values ??= new Set([...new Set(this.variables.domains)].flatMap(({ values }) => values ?? []));
    return this.#values.has(text);
  }

  /** The body of a definition, through any that only rename another; else the node itself. */
  #unfolded(node: Node): Node {
    let inner = node;
    while (inner.op === "slot" && !this.domainOf(inner)) {
      inner = this.definitions[inner.datum as number - this.variables.names.length].node;
    }
    return inner;
  }

  /** The variable that a node is, or that it is another name for. */
  variableOf(node: Node): number | undefined {
    const { op, datum } = this.#unfolded(node);
    return op === "slot" ? datum as number : undefined;
  }

  #partOf(owner: Node): Part | undefined {
    const { op, args, datum } = this.#unfolded(owner);
    if (op === "slot") return this.variables.parts.get(datum as number);
    const list = op === "lookup" && (datum as Partial<Selection>).list;
    if (list) return Part.of(list);
    if (op !== "if") return undefined;
    // A variable index is a choice between a family's variables, and nothing where it is outside the list.
    const part = this.#partOf(args[1]);
    return args[2] === NOTHING || part === this.#partOf(args[2]) ? part : undefined;
  }

  attribute(owner: Node, name: string | Node): Term | undefined {
    const part = this.#partOf(owner);
    if (typeof name !== "string") return part?.attributeNamedBy(owner, name);
    if (this.allowance) part?.used.add(name);
    return part?.attribute(owner, name);
  }

  /** Only records and catalogues have rows to rule out. Any other odd value in a model is a mistake in it. */
  deferOddCells(text: Node): boolean {
    const { op, datum } = this.#unfolded(text);
    const hasRows = op === "slot"
      ? this.#catalogue?.scope.includes(datum as number)
      : this.columnOf(text)?.isAttribute;
    if (this.allowance && !hasRows) return false;
    this.readsOddCells = true;
    return true;
  }

  columnOf(text: Node): Column | undefined {
    const { op, datum, facts } = this.#unfolded(text);
    const own = op === "lookup" && (datum as Partial<AttributeMapping>).column;
    if (own || !facts.values) return own || undefined;
    const catalogue = op === "slot" && this.#catalogue?.scope.includes(datum as number) && this.#catalogue;
    // All the values of a lookup are read together, whichever of them this key can reach.
    const key = catalogue ? this.variable(datum as number) : op === "lookup" ? datum as Mapping : facts;
    if (!this.#columns.has(key)) {
      const values = facts.values.filter(isValue);
      const cells = (): Value[] => {
        if (op === "lookup") return [...(datum as Mapping).entries.values()];
        return catalogue ? [...values, ...repeatsIn(catalogue, datum as number, values)] : values;
      };
      this.#columns.set(key, new Column(false, cells));
    }
    return this.#columns.get(key);
  }

  domainOf({ op, datum }: Node): ValueSet | undefined {
    return op === "slot" ? this.variables.domains[datum as number] : undefined;
  }

  checkText(node: Node, text: string): void {
    const domain = this.domainOf(node);
    if (!domain || domain.codeOf(text) !== undefined) return;
    throw new ModelError("", this.variables.outside(node.datum as number, text));
  }

  checkData(node: Node, text: string): void {
    const domain = this.domainOf(node);
    if (!this.allowance || !domain || domain.codeOf(text) !== undefined || this.#isValue(text)) return;
    // Each is warned of once, though a rule may compare it with every variable of a family.
    this.#values!.add(text);
    this.warnings.remark(`in the data, ${this.variables.outside(node.datum as number, text)}`);
  }

  fixed(node: Node): [Outcome] | undefined {
    return this.#isFixed(node) ? [evaluate(node, this.#constants)] : undefined;
  }

  #isFixed({ slots, args }: Node): boolean {
    if (slots === null) return this.#constants.length > 0 && args.every((arg) => this.#isFixed(arg));
    for (const slot of slots) if (!(slot in this.#constants)) return false;
    return true;
  }

  nameOf(node: Node): string | undefined {
    if (node.op !== "slot") return this.attributeOf(node)?.name;
    const { names } = this.variables;
    return names[node.datum as number] ?? this.definitions[node.datum as number - names.length].name;
  }
}
