// A catalogue: a CSV file, or a file of JSON records, whose columns are the variables and whose rows are the solutions.
import { ModelError } from "../../model/errors.ts";
import { didYouMean, show } from "../../model/input/messages.ts";
import { isNumber, type Mark, toNumber, withoutLakhs } from "../../model/readings/numerals.ts";
import type { Model, Value } from "../../model/types.ts";
import type { ReadOptions } from "../options.ts";
import { modelOf } from "../variables.ts";
import { type Cells, distinctCells, interpretRows } from "./cells.ts";
import { readJsonRows } from "./json_rows.ts";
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
  if (mark) return (cell) => toNumber(withoutLakhs(cell), mark) ?? cell;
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
function withoutTotal(sheet: Sheet, { onWarning }: ReadOptions): Sheet {
  const last = sheet.rows[sheet.rows.length - 1];
  if (sheet.rows.length < 3 || !/^(?:grand )?(?:total|sum)s?:?$/i.test(last.find(Boolean)!)) return sheet;
  const rows = sheet.rows.slice(0, -1);
  const addsUp = (c: number, mark: Mark) => {
    const total = toNumber(last[c], mark);
    const sum = rows.reduce((sum, row) => sum + (toNumber(row[c], mark) ?? 0), 0);
    // A spreadsheet adds up exact values, and saves them rounded.
    return total !== undefined && Math.abs(total - sum) < Math.abs(total) / 1000;
  };
  if (!last.some((_, c) => addsUp(c, ".") || addsUp(c, ","))) return sheet;
  const c = last.findIndex(Boolean);
  const reason = `${show(last[c])} is left out, as the sum of the rows above; to keep its row, reword it`;
  onWarning?.({ path: sheet.place(rows.length, c), reason });
  return { ...sheet, rows };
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
function interpret(sheet: Sheet, options: ReadOptions, needed?: (name: string) => boolean): Value[][] {
  const { columns, firstRows } = distinctCells(sheet);
  const isText = sheet.header.map((name) => options.text?.includes(name));
  const numeric = columns.map((cells, c) => !isText[c] && isNumeric(cells) ? cells : undefined);
  checkNoUnits(sheet, numeric);
  const hasLists = findLists(sheet, columns, numeric, options, needed);
  const marks = decimalMarks(
    sheet,
    numeric.map((cells, c) => hasLists[c] ? undefined : cells),
    options.decimal,
    needed,
  );
  const readers = columns.map((cells, c) =>
    numeric[c] && hasLists[c] ? readAmongLists : readerOf(cells, numeric[c] && marks[c])
  );
  return interpretRows(sheet, firstRows, (r, c) => {
    const cell = sheet.rows[r][c];
    return cell ? isText[c] ? cell : readers[c](cell) : null;
  });
}

function readProducts(text: string, options: ReadOptions): Sheet {
  // An accent may be saved as a character of its own, which nobody types in a query.
  return withoutTotal(readSheet(/[\u0300-\u036f]/.test(text) ? text.normalize() : text, options), options);
}

/**
 * The columns' names and the rows of values, in the file's order. An empty cell is `null`. A column whose numbers
 * are unclear stays text, unless it is `needed`.
 */
export function readRecords(
  text: string,
  options: ReadOptions,
  needed?: (name: string) => boolean,
): { names: string[]; rows: Value[][] } {
  const sheet = readProducts(text, options);
  return { names: columnNames(sheet), rows: interpret(sheet, options, needed) };
}

/** A model with one `allow` table. Values keep the file's order, and `null`, an empty cell, comes last. */
function catalogueOf(scope: string[], allow: Value[][], place: Sheet["place"]): Model {
  const domains = scope.map(() => new Set<Value>());
  for (let r = 0; r < allow.length; r++) {
    for (let c = 0; c < scope.length; c++) {
      // Catalogues are mostly sorted, so a cell often repeats the one above.
      if (r === 0 || allow[r][c] !== allow[r - 1][c]) domains[c].add(allow[r][c]);
    }
  }
  domains.forEach((domain, c) => {
    if (domain.delete(null)) domain.add(null);
    if (!domain.has("*")) return;
    const reason =
      '"*" cannot be a value, since in a table it means any value; leave the cell empty or reword it';
    throw new ModelError(place(allow.findIndex((row) => row[c] === "*"), c), reason);
  });
  const constraints = [{ name: "catalogue", scope, allow }];
  return modelOf(scope.map((name, c) => [name, [...domains[c]]]), { constraints });
}

export function readCatalogue(text: string, options: ReadOptions): Model {
  const sheet = readProducts(text, options);
  if (sheet.rows.length === 0) {
    const reason =
      "The file is in no other known format, and as a CSV catalogue it has no rows below its header";
    throw new ModelError("", reason);
  }
  const names = columnNames(sheet);
  const unknown = options.text?.find((name) => !sheet.header.includes(name));
  if (unknown !== undefined) {
    throw new ModelError("text", `There is no column ${show(unknown)}${didYouMean(unknown, names)}`);
  }
  return catalogueOf(names, interpret(sheet, options), sheet.place);
}

export function readJsonCatalogue(text: string): Model {
  const { names, rows, place } = readJsonRows(text);
  return catalogueOf(names, rows, place);
}
