// A variable that is one item of a list, and the attributes that it takes from its record.
import type { Data } from "../data/data.ts";
import { Grid } from "../data/grids.ts";
import { readList, type ValueSet } from "../data/domains.ts";
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import { Column } from "../expression/column.ts";
import { type Facts, factsOf, type Mapping, type Node, node } from "../expression/node.ts";
import {
  type Allowance,
  Collection,
  Datum,
  NO,
  type Scalar,
  type Term,
  valueOf,
} from "../expression/terms.ts";
import type { DataList } from "../data/lists.ts";
import { member, show } from "../input/messages.ts";
import { asCell, asPosition, type Cell, CELL_COST, copyOf, itemsOf } from "../data/records.ts";
import { asObject, type Fields, onlyKeys } from "../input/shape.ts";
import type { Value } from "../types.ts";

/** From a part's value to one of its attributes. */
export interface AttributeMapping extends Mapping {
  readonly attribute: string;
  readonly column: Column;
  readonly results: Facts;
}

/** By list: its part without `none`, which all such variables share. */
const PLAIN_PARTS = new WeakMap<DataList, Part>();

/** By the cells of a list attribute: their items, which every part of that list shares. */
const GRIDS = new WeakMap<object, Grid>();

export class Part {
  readonly list: DataList;
  /** The attributes of the value `null`, if it has that value. */
  readonly none: ReadonlyMap<string, unknown> | null;
  /** The attributes that the model's own expressions name. */
  readonly used: Set<string> = new Set();
  /** By attribute, then by the node that has this part's values. */
  readonly #terms = new Map<string, (owner: Node) => Term>();
  /** By the names of some attributes: their cells. */
  readonly #grids = new Map<string, Grid>();
  #domain: ValueSet | undefined;

  constructor(list: DataList, none: Part["none"]) {
    this.list = list;
    this.none = none;
  }

  static of(list: DataList): Part {
    if (!PLAIN_PARTS.has(list)) PLAIN_PARTS.set(list, new Part(list, null));
    return PLAIN_PARTS.get(list)!;
  }

  static read(fields: Fields, data: Data): Part {
    onlyKeys(fields, ["from", "none"], "");
    const list = data.find(fields.from, "from");
    if (fields.none !== undefined) {
      const none = Object.entries(
        asObject(fields.none, "none", `the attributes of no part, such as { "price": 0 }`),
      );
      if (!list.keys.values) {
        throw new ModelError("none", `${show(list.label)} is too long a range to add null to`);
      }
      return new Part(list, new Map(none.map(([name, input]) => [name, copyOf(input)])));
    }
    if (list.size > 0) return Part.of(list);
    const cause = list.records?.size ? `: its "where" keeps no record` : "";
    throw new ModelError("from", `${show(list.label)} is empty${cause}`);
  }

  get domain(): ValueSet {
    try {
      return this.#domain ??= this.none ? readList([...this.list.keys.values!, null]) : this.list.domain;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      throw new ModelError("from", `in ${show(this.list.label)}, ${error.reason}`);
    }
  }

  /** The names of its attributes. */
  get attributes(): string[] {
    return [...new Set([...this.list.records?.attributes.keys() ?? [], ...this.none?.keys() ?? []])];
  }

  /** An attribute of a node that has this part's values. */
  attribute(owner: Node, name: string): Term {
    if (!this.#terms.has(name)) {
      const cells = this.#cells(name);
      const isList = this.list.records?.attributes.get(name)?.hasLists || Array.isArray(cells.get(null));
      const make = isList
        ? (owner: Node) => new ListAttribute(owner, cells)
        : this.#lookup(name, cells as Map<Value, Value>);
      const known = new WeakMap<Node, Term>();
      this.#terms.set(name, (owner) => {
        if (!known.has(owner)) known.set(owner, make(owner));
        return known.get(owner)!;
      });
    }
    return this.#terms.get(name)!(owner);
  }

  /** The attribute that the value of `name` names, as in `cities[a][b]`. It is undefined for `none`. */
  attributeNamedBy(owner: Node, name: Node): Term | undefined {
    const { records, rows, keys, label } = this.list;
    if (!records) return undefined;
    const names = records.namesOf(name);
    const identity = JSON.stringify(names);
    if (!this.#grids.has(identity)) {
      this.#grids.set(
        identity,
        new Grid(new Map(rows.map((row, i) => [keys.at(i), records.cellsNamed(names, row)]))),
      );
    }
    return this.#grids.get(identity)!.pair(owner, name, label);
  }

  /** By the part's value. */
  #cells(name: string): Map<Value, Cell> {
    const { list, list: { records }, none } = this;
    if (!records && list.size > 0) {
      throw new ModelError("", `${show(list.label)} lists plain values, which have no attributes`);
    }
    if (records?.size && !records.attributes.has(name) && !none?.has(name)) {
      throw records.unknown(name, this.attributes);
    }
    const cells = new Map<Value, Cell>(
      list.rows.map((row, i) => [list.keys.at(i), records!.cell(name, row)]),
    );
    if (!none) return cells;
    if (none.get(name) !== undefined) {
      return cells.set(
        null,
        asCell(none.get(name), () => member("none", name)),
      );
    }
    throw new ModelError("", `this part may be null, and its "none" has no ${show(name)}; add it there`);
  }

  #lookup(attribute: string, entries: ReadonlyMap<Value, Value>): (owner: Node) => Node {
    const kept = (): Value[] => [...entries.values()];
    // Text is read among all the rows, as `where` reads it, so that both go by one unit.
    const written = (): Value[] => [
      ...this.list.records?.attributes.get(attribute)?.values ?? [],
      ...this.none ? [entries.get(null)!] : [],
    ];
    const results = factsOf([...new Set(entries.values())]);
    const column = new Column(true, written, kept);
    const mapping: AttributeMapping = { entries, otherwise: undefined, attribute, column, results };
    return (owner) =>
      owner.op === "slot" && owner.facts.values === this.#domain?.values
        ? node("lookup", [owner], results, mapping)
        : build.lookup(owner, mapping);
  }
}

/** Every value that a part's list may hold, as often as it may, each with the condition that it does. */
class ListAttribute extends Collection {
  readonly label = "[…]";
  override readonly guards: readonly Node[];
  override readonly presence: Node;
  readonly #owner: Node;
  readonly #cells: ReadonlyMap<Value, Cell>;
  readonly #items: Datum[] = [];
  /** By item: the condition that the list has it at least once. */
  readonly #held = new Map<Value, Node>();

  constructor(owner: Node, cells: ReadonlyMap<Value, Cell>) {
    super();
    this.#owner = owner;
    this.#cells = cells;
    const guards: Node[] = [];
    for (const [item, times] of holdersOf(cells)) {
      const first = guards.length;
      for (const keys of times) {
        this.#items.push(new Datum(item));
        guards.push(build.among(owner, keys));
      }
      this.#held.set(item, guards[first]);
    }
    this.guards = guards;
    const entries = new Map([...cells].map(([key, cell]) => [key, cell === null ? null : true]));
    this.presence = build.lookup(owner, { entries, otherwise: undefined });
  }

  get size(): number {
    return this.#items.length;
  }

  at(position: number): Term {
    return this.#items[position];
  }

  /** The item at a position, which is undefined for a record whose list is too short. */
  override index(key: Scalar, allowance: Allowance): Term {
    const lists = [...this.#cells].map(([value, cell]) => ({ value, items: itemsOf(cell) }));
    const longest = lists.reduce((most, { items }) => Math.max(most, items.length), 0);
    allowance.budget.spend(CELL_COST * lists.length);
    if (key instanceof Datum) {
      const position = asPosition(key.value, longest, "the longest of these lists");
      const entries = new Map(lists.map(({ value, items }) => [value, items[position]]));
      return build.lookup(this.#owner, { entries, otherwise: undefined });
    }
    if (!GRIDS.has(this.#cells)) {
      GRIDS.set(
        this.#cells,
        new Grid(new Map(lists.map(({ value, items }) => [value, new Map(items.entries())]))),
      );
    }
    return GRIDS.get(this.#cells)!.pair(this.#owner, build.numeric(key), this.label);
  }

  /** Only for text that stands for itself: a number may equal a boolean, and a cell may be read as a number. */
  override includes(value: Scalar): Scalar | undefined {
    const text = valueOf(value);
    const isCell = value instanceof Datum && value.column?.isAttribute;
    return typeof text === "string" && !isCell ? this.#held.get(text) ?? NO : undefined;
  }
}

/** By item, then by how often it has come before in its list: the part's values that have it. */
function holdersOf(cells: ReadonlyMap<Value, Cell>): Map<Value, Value[][]> {
  const holders = new Map<Value, Value[][]>();
  for (const [key, cell] of cells) {
    const seen = new Map<Value, number>();
    for (const item of itemsOf(cell)) {
      const earlier = seen.get(item) ?? 0;
      seen.set(item, earlier + 1);
      if (!holders.has(item)) holders.set(item, []);
      holders.get(item)![earlier] ??= [];
      holders.get(item)![earlier].push(key);
    }
  }
  return holders;
}
