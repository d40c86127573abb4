// A catalogue: a CSV file whose columns are the variables and whose rows are the solutions.
import { ModelError } from "../../model/errors.ts";
import { show } from "../../model/input/messages.ts";
import { isNumber, type Mark, toNumber } from "../../model/readings/numerals.ts";
import type { Model, Value } from "../../model/types.ts";
import { modelOf } from "../variables.ts";
import { type Cells, distinctCells, interpretRows } from "./cells.ts";
import { findLists, readAmongLists } from "./lists.ts";
import { decimalMarks } from "./numbers.ts";
import { readSheet, type Sheet } from "./sheet.ts";

/** Digits that would not survive as a number: 007, or more of them than a double holds. */
function isCode(cell: string): boolean {
  return /^\d+$/.test(cell) && (/^0\d/.test(cell) || Number(cell) > Number.MAX_SAFE_INTEGER);
}

/**
 * Whether a column holds quantities. A few words among them stay words, so that arithmetic on the column
 * can be refused by naming one; a few numbers among names (the car called 911) are names.
 */
function isNumeric(cells: Cells): boolean {
  let balance = 0;
  for (const cell of cells.keys()) {
    if (isCode(cell)) return false;
    balance += isNumber(cell) ? 1 : -1;
  }
  return balance >= 0;
}

/** How to read a column's cells. `mark` is undefined for a column that does not hold quantities. */
function readerOf(cells: Cells, mark: Mark | undefined): (cell: string) => Value {
  if (mark) return (cell) => toNumber(cell, mark) ?? cell;
  for (const cell of cells.keys()) if (!/^(?:true|false)$/i.test(cell)) return (cell) => cell;
  return (cell) => cell.toLowerCase() === "true";
}

/** Refuses a first row of units, such as ",kg,EUR", which would pass for a product. */
function checkNoUnits(sheet: Sheet, numeric: readonly (Cells | undefined)[]): void {
  const [first] = sheet.rows;
  const isUnit = (cell: string, c: number) => (numeric[c]?.size ?? 0) > 1 && !isNumber(cell);
  if (sheet.rows.length < 3 || first.every(Boolean) || !first.every((cell, c) => !cell || isUnit(cell, c))) {
    return;
  }
  const c = first.findIndex(Boolean);
  throw new ModelError(
    sheet.place(0, c),
    `${show(first[c])} looks like a unit, not a value; move this row into the header`,
  );
}

/** The sheet without a last row that is labelled as a total and does add up some column. */
function withoutTotal(sheet: Sheet): Sheet {
  const last = sheet.rows[sheet.rows.length - 1];
  if (sheet.rows.length < 3 || !/^(?:grand )?(?:total|sum)s?:?$/i.test(last.find(Boolean)!)) return sheet;
  const rows = sheet.rows.slice(0, -1);
  const addsUp = (c: number, mark: Mark) => {
    const total = toNumber(last[c], mark);
    const sum = rows.reduce((sum, row) => sum + (toNumber(row[c], mark) ?? 0), 0);
    // A spreadsheet adds up exact values, and saves them rounded.
    return total !== undefined && Math.abs(total - sum) < Math.abs(total) / 1000;
  };
  return last.some((_, c) => addsUp(c, ".") || addsUp(c, ",")) ? { ...sheet, rows } : sheet;
}

function columnNames(sheet: Sheet): string[] {
  const names = new Set<string>();
  sheet.header.forEach((written, c) => {
    // Data frames are saved with their index in a column that has no name.
    const name = written || `column${c + 1}`;
    if (names.has(name)) throw new ModelError(sheet.place(-1, c), `Two columns are called ${show(name)}`);
    names.add(name);
  });
  return [...names];
}

/** A sheet with each cell typed as its column is. */
function interpret(
  sheet: Sheet,
  decimal?: Mark,
  needed?: (name: string) => boolean,
): { rows: Value[][]; domains: Set<Value>[] } {
  const { columns, firstRows } = distinctCells(sheet);
  const numeric = columns.map((cells) => isNumeric(cells) ? cells : undefined);
  checkNoUnits(sheet, numeric);
  const hasLists = findLists(sheet, columns, numeric, decimal);
  const marks = decimalMarks(
    sheet,
    numeric.map((cells, c) => hasLists[c] ? undefined : cells),
    decimal,
    needed,
  );
  const readers = columns.map((cells, c) =>
    numeric[c] && hasLists[c] ? readAmongLists : readerOf(cells, numeric[c] && marks[c])
  );
  const domains = columns.map(() => new Set<Value>());
  const rows = interpretRows(sheet, firstRows, (r, c) => {
    const cell = sheet.rows[r][c];
    const value = cell ? readers[c](cell) : null;
    domains[c].add(value);
    return value;
  });
  return { rows, domains };
}

function readProducts(text: string): Sheet {
  // An accent may be saved as a character of its own, which nobody types in a query.
  return withoutTotal(readSheet(/[\u0300-\u036f]/.test(text) ? text.normalize() : text));
}

/**
 * The columns' names and the rows of values, in the file's order. An empty cell is `null`. A column whose numbers
 * are unclear stays text, unless it is `needed`.
 */
export function readRecords(
  text: string,
  decimal?: Mark,
  needed?: (name: string) => boolean,
): { names: string[]; rows: Value[][] } {
  const sheet = readProducts(text);
  return { names: columnNames(sheet), rows: interpret(sheet, decimal, needed).rows };
}

/** A model with one `allow` table. Values keep the file's order, and `null`, an empty cell, comes last. */
export function readCatalogue(text: string, decimal?: Mark): Model {
  const sheet = readProducts(text);
  if (sheet.rows.length === 0) {
    const reason =
      "The file is in no other known format, and as a CSV catalogue it has no rows below its header";
    throw new ModelError("", reason);
  }
  const scope = columnNames(sheet);
  const { rows: allow, domains } = interpret(sheet, decimal);
  domains.forEach((domain, c) => {
    if (domain.delete(null)) domain.add(null);
    if (!domain.has("*")) return;
    const reason =
      '"*" cannot be a value, since in a table it means any value; leave the cell empty or reword it';
    throw new ModelError(sheet.place(allow.findIndex((row) => row[c] === "*"), c), reason);
  });
  const constraints = [{ name: "catalogue", scope, allow }];
  return modelOf(scope.map((name, c) => [name, [...domains[c]]]), { constraints });
}
