// The records of a list, by attribute. A cell is checked when it is used, so the others may hold anything.
import type { Budget } from "../../core/budget.ts";
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import { Column } from "../expression/column.ts";
import type { Mapping, Node } from "../expression/node.ts";
import { Datum, Items, MISSING, NO, type Scalar, type Term, valueOf, YES } from "../expression/terms.ts";
import { didYouMean, member, show } from "../input/messages.ts";
import { asObject, asValue, isValue } from "../input/shape.ts";
import type { Value } from "../types.ts";

/** The budget's units for copying a cell. */
export const CELL_COST = 10;

export type Cell = Value | readonly Value[];

/** Checks an attribute's value. A missing one is null. */
export function asCell(input: unknown, path: () => string): Cell {
  if (!Array.isArray(input)) return asValue(input ?? null, isValue(input ?? null) ? "" : path());
  return Array.from(input, (item, i) => asValue(item, isValue(item) ? "" : `${path()}[${i}]`));
}

/** A copy of an attribute's value, so that a change to the caller's list cannot reach the model. */
export function copyOf(input: unknown): unknown {
  return Array.isArray(input) ? [...input] : input;
}

/** A cell of an attribute that is a list in some record. A single value is a list of one. */
export function itemsOf(cell: Cell): readonly Value[] {
  if (Array.isArray(cell)) return cell;
  return cell === null ? [] : [cell as Value];
}

/** Checks a constant index into a list of values. */
export function asPosition(index: Value, size: number, list: string): number {
  if (typeof index === "number" && Number.isInteger(index) && index >= 0 && index < size) return index;
  throw new ModelError(
    "",
    `${show(index)} is not a position in ${list}, which has ${size} items, counted from 0`,
  );
}

/** A list attribute of one record. */
class CellList extends Items {
  readonly #items: readonly Value[];
  /** From positions to items. Lookups that share it can share their tables. */
  #mapping: Mapping | undefined;

  constructor(items: readonly Value[], presence: Scalar) {
    super(items.length, (i) => new Datum(items[i]), presence);
    this.#items = items;
  }

  /** Only among numbers, since text may be read and a boolean equals a number. */
  override includes(value: Scalar): Scalar | undefined {
    const number = valueOf(value);
    if (typeof number !== "number" || !this.#items.every((item) => typeof item === "number")) return;
    return this.#items.includes(number) ? YES : NO;
  }

  override index(key: Scalar): Term {
    if (key instanceof Datum) {
      const item = this.#items[asPosition(key.value, this.size, "this list")];
      return item === null ? MISSING : new Datum(item);
    }
    this.#mapping ??= { entries: new Map(this.#items.entries()), otherwise: undefined };
    return build.lookup(build.numeric(key), this.#mapping);
  }
}

export class Attribute {
  /** By row as written; unchecked, and with holes. */
  readonly cells: unknown[] = [];
  readonly column: Column = new Column(true, () => this.values);
  /** By row: the lists that expressions have used, each checked once. */
  readonly lists: Map<number, Term> = new Map();
  hasLists = false;

  /** The cells that are single values. */
  get values(): Value[] {
    return this.cells.filter(isValue);
  }
}

export class Records {
  readonly size: number;
  readonly attributes: Map<string, Attribute> = new Map();
  readonly #list: string;
  /** Where the records are in the model. */
  readonly #path: string;

  /** Errors have paths relative to the rows. */
  constructor(list: string, path: string, rows: readonly unknown[], budget: Budget) {
    this.size = rows.length;
    this.#list = list;
    this.#path = path;
    for (let row = 0; row < rows.length; row++) {
      const record = asObject(rows[row], `[${row}]`, "a record: an object of attributes");
      for (const name of Object.keys(record)) {
        budget.spend(CELL_COST);
        if (!this.attributes.has(name)) this.attributes.set(name, new Attribute());
        const attribute = this.attributes.get(name)!;
        attribute.cells[row] = copyOf(record[name]);
        attribute.hasLists ||= Array.isArray(record[name]);
      }
    }
  }

  unknown(name: string, others: readonly string[] = []): ModelError {
    const known = [...new Set([...this.attributes.keys(), ...others])];
    const listed = `, which has ${known.slice(0, 12).map(show).join(", ") || "none"}${
      known.length > 12 ? ", ..." : ""
    }`;
    const hint = didYouMean(name, known) || listed;
    return new ModelError("", `unknown attribute ${show(name)} of ${show(this.#list)}${hint}`);
  }

  cell(name: string, row: number): Cell {
    return asCell(this.attributes.get(name)?.cells[row], () => member(`${this.#path}[${row}]`, name));
  }

  /** The values of an expression that name an attribute. One that can name none is an error. */
  namesOf({ facts: { values, min, max } }: Node): Value[] {
    const candidates = values?.filter(isValue) ??
      [...this.attributes.keys()].map(Number).filter((number) => number >= min && number <= max);
    const names = candidates.filter((value) => value !== null && this.attributes.has(String(value)));
    if (names.length === 0) throw this.unknown(String(candidates[0] ?? min));
    return names;
  }

  /** Some attributes of one record, by the values that name them. */
  cellsNamed(names: readonly Value[], row: number): Map<Value, Value> {
    return new Map(names.map((name) => {
      const cell = this.cell(String(name), row);
      if (!Array.isArray(cell)) return [name, cell as Value];
      throw new ModelError("", `${show(name)} is a list, so a variable cannot pick it as an attribute`);
    }));
  }

  /** An attribute of one record, in an expression. */
  term(name: string, row: number): Term {
    const attribute = this.attributes.get(name);
    if (!attribute) throw this.unknown(name);
    if (!attribute.hasLists) {
      const cell = isValue(attribute.cells[row]) ? asValue(attribute.cells[row], "") : this.cell(name, row);
      return cell === null ? MISSING : new Datum(cell as Value, attribute.column);
    }
    if (!attribute.lists.has(row)) {
      const cell = this.cell(name, row);
      attribute.lists.set(row, new CellList(itemsOf(cell), cell === null ? MISSING : YES));
    }
    return attribute.lists.get(row)!;
  }
}
