// Reads a model's `data`.
import { readRange } from "./domains.ts";
import { ModelError } from "../errors.ts";
import { evaluate } from "../expression/evaluate.ts";
import { Expander } from "../expression/expander.ts";
import type { Names } from "../expression/scope.ts";
import { readExpression } from "../expression/syntax.ts";
import type { Allowance, Term } from "../expression/terms.ts";
import { DataList, NestedList } from "./lists.ts";
import { NESTED } from "./lookups.ts";
import { LIMITS } from "../input/limits.ts";
import { didYouMean, member, show } from "../input/messages.ts";
import { Records } from "./records.ts";
import {
  asList,
  asObject,
  asValue,
  expected,
  type Fields,
  isObject,
  isValue,
  onlyKeys,
  within,
} from "../input/shape.ts";
import type { Value } from "../types.ts";

export const NO_FILES = `compile reads no files; load this model with readModel from "@lexcsp/core/formats"`;

/** A list of values or a range, in `data` or written out in a family. */
export function readPlainList(name: string, input: unknown): DataList {
  if (!Array.isArray(input)) return new DataList(name, readRange(input, new Map(), () => 0));
  return new DataList(name, Array.from(input, (item, i) => asValue(item, isValue(item) ? "" : `[${i}]`)));
}

/** A list whose items are lists, `depth` times over. */
function readNestedList(name: string, input: unknown, depth: number): DataList {
  const items = asList(input, "", "a list, as the first item is");
  if (depth === 0) return readPlainList(name, items);
  const lists = Array.from(items, (item, i) => {
    try {
      return readNestedList(`${name}[${i}]`, item, depth - 1);
    } catch (error) {
      throw within(`[${i}]`, error);
    }
  });
  return new NestedList(name, lists);
}

/** How many times over the first item of a list is a list. */
function depthOf(list: readonly unknown[]): number {
  let depth = 0;
  for (let item = list[0]; Array.isArray(item) && depth < LIMITS.nesting; item = item[0]) depth++;
  return depth;
}

/** A model's lists, by name. */
export class Data {
  readonly lists: Map<string, DataList> = new Map();
  readonly #allowance: Allowance;

  constructor(input: unknown = {}, allowance: Allowance) {
    this.#allowance = allowance;
    const entries = Object.entries(asObject(input, "data", "an object of names and their lists"));
    // A `where` may name a list, so those that have none come first.
    const hasWhere = ([, list]: [string, unknown]): number => +(isObject(list) && "where" in list);
    for (const [name, list] of entries.sort((a, b) => hasWhere(a) - hasWhere(b))) {
      try {
        this.lists.set(name, this.#read(name, list));
      } catch (error) {
        throw within(member("data", name), error);
      }
    }
  }

  /** The list that a user named at `path`. */
  find(name: unknown, path: string): DataList {
    if (typeof name !== "string") throw expected(path, "the name of a list in the data", name);
    const list = this.lists.get(name);
    if (list) return list;
    throw this.#unknown(name, path);
  }

  #unknown(name: string, path: string): ModelError {
    return new ModelError(path, `unknown list ${show(name)}${didYouMean(name, this.lists.keys())}`);
  }

  #read(name: string, input: unknown): DataList {
    const path = member("data", name);
    if (Array.isArray(input)) {
      if (!isObject(input[0])) return readNestedList(name, input, depthOf(input));
      return this.#select(name, new Records(name, path, input, this.#allowance.budget), {});
    }
    const fields = asObject(input, "", `a list, a range, or an object with "rows" or "csv"`);
    if ("min" in fields || "max" in fields) return readPlainList(name, fields);
    if (!("rows" in fields) && Object.values(fields).some(isObject)) {
      throw new ModelError("", `expected a list, got nested objects; ${NESTED}`);
    }
    onlyKeys(fields, ["rows", "csv", "key", "where"], "");
    if (fields.csv !== undefined) throw new ModelError("csv", NO_FILES);
    const rows = asList(fields.rows, "rows", "a list of records");
    let records: Records;
    try {
      records = new Records(name, `${path}.rows`, rows, this.#allowance.budget);
    } catch (error) {
      throw within("rows", error);
    }
    return this.#select(name, records, fields);
  }

  #select(name: string, records: Records, { key, where }: Fields): DataList {
    const all = Array.from({ length: records.size }, (_, row) => row);
    const rows = where === undefined ? all : this.#filter(records, all, where);
    if (key === undefined) return new DataList(name, rows, records, rows);
    if (typeof key !== "string") throw expected("key", "an attribute's name", key);
    return new DataList(name, readKeys(records, rows, key), records, rows, key);
  }

  #filter(records: Records, rows: readonly number[], where: unknown): number[] {
    const allowance = this.#allowance;
    let current = -1;
    const attribute = (name: string): Term | undefined =>
      records.attributes.has(name) ? records.term(name, current) : undefined;
    const never = (): undefined => undefined;
    // There are no variables here, so most questions do not arise.
    const names: Names = {
      allowance,
      warnings: null,
      find: (name) => attribute(name) ?? this.lists.get(name),
      spelt: attribute,
      list: (name) => records.attributes.has(name) ? undefined : this.lists.get(name),
      unknown: (name, role) =>
        role === "list" && this.lists.size > 0 ? this.#unknown(name, "") : records.unknown(name),
      fixed: (node) => [evaluate(node, [])],
      isPrefix: () => false,
      lookup: never,
      attribute: never,
      columnOf: never,
      domainOf: never,
      nameOf: never,
      checkText: never,
      checkData: never,
    };
    try {
      const expander = new Expander(readExpression(where, allowance.budget), names, allowance);
      return rows.filter((row) => {
        current = row;
        return expander.holds();
      });
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      const isAboutOne = current >= 0 && !error.reason.includes("unknown ");
      throw new ModelError("where", error.reason + (isAboutOne ? ` (for record ${current})` : ""));
    }
  }
}

/** The keys of the records that `where` kept. */
function readKeys(records: Records, rows: readonly number[], key: string): Value[] {
  if (records.size > 0 && !records.attributes.has(key)) throw within("key", records.unknown(key));
  const rowOf = new Map<Value, number>();
  for (const row of rows) {
    const value = records.attributes.get(key)!.cells[row] ?? null;
    if (value === null) throw new ModelError("key", `record ${row} has no ${show(key)}`);
    if (!isValue(value)) throw expected("key", `a single value in record ${row}`, value);
    if (rowOf.has(value)) {
      const reason = `${show(value)} is the ${show(key)} of both record ${
        rowOf.get(value)
      } and record ${row}`;
      throw new ModelError("key", `${reason}; keys must be distinct, so leave "key" out to go by index`);
    }
    rowOf.set(value, row);
  }
  return [...rowOf.keys()];
}
