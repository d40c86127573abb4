// JSON records as the rows of a table.
import { show } from "../../model/input/messages.ts";
import { type Fields, isObject } from "../../model/input/shape.ts";
import type { Value } from "../../model/types.ts";
import { parseRecords } from "../json.ts";
import { countLines, errorAt } from "../text.ts";
import { checkVariableCount } from "../variables.ts";
import { checkCellCount, type Sheet } from "./sheet.ts";

/** A list is one cell, as a spreadsheet would have it. */
function cellOf(input: unknown): Value {
  if (!Array.isArray(input)) return input === "" ? null : input as Value;
  return input.map((item) => typeof item === "string" ? item : JSON.stringify(item)).join(", ") || null;
}

/** A record's cells by their columns' names. Those of a nested object have names such as `screen.inches`. */
function* cellsOf(record: Fields, prefix = ""): Generator<[name: string, cell: Value]> {
  for (const [key, input] of Object.entries(record)) {
    if (isObject(input)) yield* cellsOf(input, `${prefix}${key}.`);
    else yield [prefix + key, cellOf(input)];
  }
}

/** There is a column for each key that any record has. A record that lacks it has `null`. */
export function readJsonRows(text: string): { names: string[]; rows: Value[][]; place: Sheet["place"] } {
  const columns = new Map<string, number>();
  const sparse: Value[][] = [];
  const offsets: number[] = [];
  for (const [record, offset] of parseRecords(text)) {
    const row: Value[] = [];
    for (const [name, cell] of cellsOf(record)) {
      if (!columns.has(name)) columns.set(name, columns.size);
      if (columns.get(name)! in row) throw errorAt(text, offset, `Two columns are called ${show(name)}`);
      row[columns.get(name)!] = cell;
    }
    sparse.push(row);
    offsets.push(offset);
    checkCellCount(columns.size * sparse.length);
  }
  if (columns.size === 0) throw errorAt(text, 0, "The records are all empty");
  checkVariableCount(columns.size, "");
  const names = [...columns.keys()];
  return {
    names,
    rows: sparse.map((row) => names.map((_, c) => row[c] ?? null)),
    place: (row, column) => `line ${1 + countLines(text, 0, offsets[row])}, key ${show(names[column])}`,
  };
}
