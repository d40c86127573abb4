// Variables that are declared together, one for each combination of the items of some lists.
import { type Data, readPlainList } from "../data/data.ts";
import { ModelError } from "../errors.ts";
import { element } from "../expression/element.ts";
import type { Node } from "../expression/node.ts";
import { type Allowance, Collection, Datum, type Scalar, type Term } from "../expression/terms.ts";
import { LIMITS } from "../input/limits.ts";
import type { DataList } from "../data/lists.ts";
import { show } from "../input/messages.ts";
import { asList, within } from "../input/shape.ts";
import type { Value } from "../types.ts";

/** What one key of a variable index comes to: in terms, as `i == key -> x[key]`, and in the budget's units. */
const CASE_TERMS = 5;
const CASE_COST = 500;

/** Positions in a list: in order, and to look up. */
export interface Branches {
  readonly list: number[];
  readonly set: Set<number>;
}

export interface Family {
  readonly name: string;
  readonly indexes: readonly DataList[];
  /** The number of its first variable. The others follow, the last index changing fastest. */
  readonly first: number;
  readonly size: number;
  /**
   * For definitions, whose `for` may leave combinations out: by the positions of some first indexes, joined, those
   * of the next index that there are.
   */
  readonly branches?: ReadonlyMap<string, Branches>;
}

/** Reads a family's `for`. */
export function readIndexes(input: unknown, data: Data): DataList[] {
  const isOne = typeof input === "string";
  const entries = isOne ? [input] : asList(input, "for", `the names of lists, such as ["people", "days"]`);
  if (entries.length === 0 || entries.length > LIMITS.nesting) {
    throw new ModelError("for", `a family needs from 1 to ${LIMITS.nesting} lists`);
  }
  return Array.from(entries, (entry, i) => {
    try {
      const list = typeof entry === "object" && entry !== null
        ? readPlainList("", entry)
        : data.find(entry, "");
      const values = list.keys.values ?? [];
      const repeat = values.find((value, position) => list.keys.positionOf(value) !== position);
      if (repeat === undefined) return list;
      throw new ModelError("", `${show(repeat)} is listed twice, so it cannot be an index`);
    } catch (error) {
      throw within(isOne ? "for" : `for[${i}]`, error);
    }
  });
}

/** Calls `visit` with the name of each variable, in order. */
export function forEachMember(
  name: string,
  indexes: readonly DataList[],
  visit: (name: string) => void,
): void {
  if (indexes.length === 0) return visit(name);
  const [{ keys, size }, ...rest] = indexes;
  for (let i = 0; i < size; i++) forEachMember(`${name}[${keys.at(i)}]`, rest, visit);
}

/** An index that is given: a position in its list, or an expression of the variables. */
type Key = number | Node;

/** A family with its first indexes given. Its items are what the next index gives. */
export class Slice extends Collection {
  readonly #family: Family;
  readonly #nodeOf: (variable: number) => Node;
  readonly #keys: readonly Key[];
  /** By their keys: the family's members whose indexes are variables, so that each is lowered once. */
  readonly #elements: Map<string, Node>;
  /** The number of the combination of the keys, or -1 if one is an expression. */
  readonly #offset: number;

  constructor(
    family: Family,
    nodeOf: (variable: number) => Node,
    keys: readonly Key[] = [],
    elements: Map<string, Node> = new Map(),
    offset = 0,
  ) {
    super();
    this.#family = family;
    this.#nodeOf = nodeOf;
    this.#keys = keys;
    this.#elements = elements;
    this.#offset = offset;
  }

  get #next(): DataList {
    return this.#family.indexes[this.#keys.length];
  }

  /** The positions that the next index may have, where those are not all of its list. */
  get #branches(): Branches | undefined {
    return this.#family.branches?.get(this.#keys.join());
  }

  get size(): number {
    return this.#branches?.list.length ?? this.#next.size;
  }

  get label(): string {
    const { name, indexes } = this.#family;
    const given = this.#keys.map((key, i) => `[${typeof key === "number" ? indexes[i].keys.at(key) : "…"}]`);
    return name + given.join("");
  }

  at(position: number): Term {
    return this.#with(this.#branches?.list[position] ?? position);
  }

  override keyAt(position: number): Value {
    return this.#next.keys.at(this.#branches?.list[position] ?? position);
  }

  override hasKey(key: string): boolean {
    return this.#next.positionOf(key) !== undefined;
  }

  override index(key: Scalar, allowance: Allowance): Term {
    if (key instanceof Datum) {
      const position = this.#next.positionOf(key.value);
      if (position === undefined) {
        throw new ModelError("", `${show(this.label)} has no such index: ${this.#next.outside(key.value)}`);
      }
      if (this.#branches?.set.has(position) !== false) return this.#with(position);
      throw new ModelError("", `the "for" of ${show(this.label)} leaves out ${show(key.value)}`);
    }
    const { indexes } = this.#family;
    const choices = this.#keys.reduce<number>(
      (n, key, i) => typeof key === "number" ? n : n * indexes[i].size,
      1,
    );
    allowance.write(CASE_TERMS * choices * this.#next.size);
    allowance.budget.spend(CASE_COST * choices * this.#next.size);
    return this.#with(key);
  }

  #with(key: Key): Term {
    const { indexes, first } = this.#family;
    const offset = typeof key === "number" && this.#offset >= 0 ? this.#offset * this.#next.size + key : -1;
    if (offset >= 0 && this.#keys.length + 1 === indexes.length) return this.#nodeOf(first + offset);
    const keys = [...this.#keys, key];
    if (keys.length < indexes.length) {
      return new Slice(this.#family, this.#nodeOf, keys, this.#elements, offset);
    }
    if (keys.some((key) => typeof key !== "number" && key.op !== "slot")) return this.#member(keys, 0, 0);
    const name = keys.map((key) => typeof key === "number" ? key : `slot ${key.datum}`).join();
    if (!this.#elements.has(name)) this.#elements.set(name, this.#member(keys, 0, 0));
    return this.#elements.get(name)!;
  }

  /** `offset` numbers the combination of the indexes before `depth`. */
  #member(keys: readonly Key[], depth: number, offset: number): Node {
    if (depth === keys.length) return this.#nodeOf(this.#family.first + offset);
    const list = this.#family.indexes[depth];
    const key = keys[depth];
    if (typeof key === "number") return this.#member(keys, depth + 1, offset * list.size + key);
    const cases = reach(key, list).map((position) => ({
      key: list.keys.at(position),
      item: this.#member(keys, depth + 1, offset * list.size + position),
    }));
    const isTotal = key.facts.values?.every((value) => list.positionOf(value) !== undefined) ?? false;
    return element(key, cases, isTotal);
  }
}

/** The positions in a list that an index may stand for. */
function reach({ facts: { values, min, max } }: Node, list: DataList): number[] {
  if (values) return [...new Set(values.flatMap((value) => list.positionOf(value) ?? []))];
  return Array.from({ length: list.size }, (_, position) => position).filter((position) => {
    const key = list.keys.at(position);
    return typeof key !== "number" || (key >= min && key <= max);
  });
}
