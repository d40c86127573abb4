// A list in `data`: of values, of the numbers in a range, or of records.
import { readList, ValueSet } from "./domains.ts";
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import { Column } from "../expression/column.ts";
import { CONDITION, type Mapping, type Node, node } from "../expression/node.ts";
import { Collection, Datum, NO, type Scalar, type Term, valueOf, YES } from "../expression/terms.ts";
import { show } from "../input/messages.ts";
import { Grid, type Row } from "./grids.ts";
import { asPosition, type Records } from "./records.ts";
import type { Value } from "../types.ts";

/** The mapping of `list[x]` for records. It leads back to the list, whose attributes the result has. */
export interface Selection extends Mapping {
  readonly list: DataList;
}

/** One record, which stands for its key. */
class RecordDatum extends Datum {
  readonly #records: Records;
  readonly #row: number;

  constructor(key: Value, column: Column, records: Records, row: number) {
    super(key, column);
    this.#records = records;
    this.#row = row;
  }

  override attribute(name: string | Node): Term {
    if (typeof name === "string") return this.#records.term(name, this.#row);
    const entries = this.#records.cellsNamed(this.#records.namesOf(name), this.#row);
    return build.lookup(name, { entries, otherwise: undefined });
  }
}

export class DataList extends Collection {
  /** Its name; empty for one that is written out in a family. */
  readonly label: string;
  /** What the items stand for. A list of values may repeat them. */
  readonly keys: ValueSet;
  readonly records: Records | null;
  /** By position: the record's row as written, before `where`. */
  readonly rows: readonly number[];
  /** The attribute that a record stands for; null if that is its row. */
  readonly key: string | null;
  readonly #column = new Column(false, () => this.keys.values ?? []);
  /** Made as they are needed, and kept for every repetition. */
  #members: Mapping | undefined;
  #byIndex: Selection | undefined;
  #domain: ValueSet | undefined;

  constructor(
    name: string,
    keys: ValueSet | readonly Value[],
    records: Records | null = null,
    rows: number[] = [],
    key: string | null = null,
  ) {
    super();
    this.label = name;
    this.keys = keys instanceof ValueSet ? keys : new ValueSet(keys, false, NaN, NaN);
    this.records = records;
    this.rows = rows;
    this.key = key;
  }

  get size(): number {
    return this.keys.size;
  }

  /** The items as the values of a variable. */
  get domain(): ValueSet {
    return this.#domain ??= this.keys.isRange ? this.keys : readList(this.keys.values!);
  }

  at(position: number): Term {
    const key = this.keys.at(position);
    if (this.records) return new RecordDatum(key, this.#column, this.records, this.rows[position]);
    return new Datum(key, this.#column);
  }

  /** Where the item that equals a value is. As in a comparison, true is 1 and false is 0. */
  positionOf(value: unknown): number | undefined {
    const position = this.keys.positionOf(value);
    if (position !== undefined) return position;
    if (typeof value === "boolean") return this.keys.positionOf(+value);
    return value === 0 || value === 1 ? this.keys.positionOf(value === 1) : undefined;
  }

  /** Says that a value is not an item, and what is. */
  outside(value: unknown): string {
    return `${show(value)} is not in ${this.label ? show(this.label) : "its list"}${this.keys.hint(value)}`;
  }

  override includes(value: Scalar): Scalar | undefined {
    const constant = valueOf(value);
    if (constant !== undefined) return this.positionOf(constant) === undefined ? NO : YES;
    const { values, min, max, steps } = this.keys;
    const subject = value as Node;
    if (values) {
      this.#members ??= build.among(subject, values).datum as Mapping;
      return node("lookup", [subject], CONDITION, this.#members);
    }
    if (steps || subject.facts.places > 0 || subject.facts.text !== null) return undefined;
    const isAbove = build.comparison("<=", build.constant(min), subject);
    return build.logical("and", [isAbove, build.comparison("<=", subject, build.constant(max))]);
  }

  /** A record by its key, or any other item by its position from 0. */
  override index(key: Scalar): Term {
    if (!(key instanceof Datum)) {
      return build.lookup(this.records ? key : build.numeric(key), this.#selection);
    }
    if (!this.records) return this.at(asPosition(key.value, this.size, show(this.label)));
    const position = this.positionOf(key.value);
    if (position === undefined) throw new ModelError("", this.outside(key.value));
    return this.at(position);
  }

  get #selection(): Selection {
    const { values } = this.keys;
    if (!values) throw new ModelError("", `${show(this.label)} is too long a range for a variable index`);
    this.#byIndex ??= {
      entries: new Map(values.map((value, i) => [this.records ? value : i, value])),
      otherwise: undefined,
      list: this,
    };
    return this.#byIndex;
  }
}

/** A list of lists. Where a list must stand for values, as a family's index, it stands for its positions. */
export class NestedList extends DataList {
  readonly #lists: readonly DataList[];
  #grid: Grid | undefined;

  constructor(name: string, lists: readonly DataList[]) {
    super(name, [...lists.keys()]);
    this.#lists = lists;
  }

  override at(position: number): Term {
    return this.#lists[position];
  }

  override includes(): undefined {}

  override index(key: Scalar): Term {
    if (key instanceof Datum) return super.index(key);
    this.#grid ??= new Grid(rowOf(this));
    return this.#grid.pick(build.numeric(key), this.label);
  }
}

function rowOf(list: DataList): Row {
  const items = Array.from({ length: list.size }, (_, position) => list.at(position));
  return new Map(items.map((item, i) => [i, item instanceof DataList ? rowOf(item) : (item as Datum).value]));
}
