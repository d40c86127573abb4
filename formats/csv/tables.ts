// `{ "csv": "lenses.csv" }` in a JSON model: an `allow` table, or a list of records, kept in a file of its own.
import { Data } from "../../model/data/data.ts";
import { ModelError } from "../../model/errors.ts";
import { Allowance } from "../../model/expression/terms.ts";
import { didYouMean, member, show } from "../../model/input/messages.ts";
import { type Mark, toNumber } from "../../model/readings/numerals.ts";
import { type Fields, isObject, onlyKeys, record } from "../../model/input/shape.ts";
import type { Warning } from "../../model/query_types.ts";
import type { Constraint, Domain, List, Model, Value } from "../../model/types.ts";
import { Variables } from "../../model/spec/variables.ts";
import { namesCsv, parseRecords } from "../json.ts";
import type { ReadOptions } from "../options.ts";
import { isRecords } from "../recognise.ts";
import { decode } from "../text.ts";
import { readRecords } from "./catalogue.ts";
import { type Cells, distinctCells, interpretRows } from "./cells.ts";
import { decimalMarks } from "./numbers.ts";
import { readSheet, type Sheet } from "./sheet.ts";

/** A domain as far as it can be told before `compile` has checked it. */
interface Column {
  readonly listed: ReadonlySet<Value>;
  has(value: Value): boolean;
}

function columnOf(domain: Domain): Column {
  const listed = new Set<Value>(Array.isArray(domain) ? domain : []);
  if (Array.isArray(domain)) return { listed, has: (value) => listed.has(value) };
  const { min, max } = Object(domain);
  return {
    listed,
    has: (value) => typeof value === "number" && Number.isInteger(value) && value >= min && value <= max,
  };
}

/** By name. Only a model with parts, families or steps needs its variables read in earnest. */
function columnsOf(model: Model): Map<string, () => Column> {
  const entries = Object.entries(model.variables);
  const isPlain = (entry: unknown): boolean =>
    !isObject(entry) || !["for", "from", "step"].some((key) => key in entry);
  if (entries.every(([, entry]) => isPlain(entry))) {
    return new Map(entries.map(([name, domain]) => [name, () => columnOf(domain as Domain)]));
  }
  const allowance = new Allowance();
  const { names, domains } = new Variables(
    model.variables,
    [],
    new Data(model.data, allowance),
    allowance.budget,
  );
  return new Map(names.map((name, i) => [name, () => ({
    listed: new Set(domains[i].values),
    has: (value) => domains[i].codeOf(value) !== undefined,
  })]));
}

/** The value that a cell spells: text as written first, so that 007 and "3" stay text where the domain has them. */
function match(cell: string, column: Column, mark: Mark): Value | undefined {
  if (cell === "*") return cell;
  const word = cell.toLowerCase();
  const readings = [cell, toNumber(cell, mark)];
  if (word === "true" || word === "false") return [cell, word === "true"].find(column.has);
  if (word === "" || word === "null") return [cell, null].find(column.has);
  return readings.find((value) => value !== undefined && column.has(value));
}

function toTable(sheet: Sheet, variables: ReadonlyMap<string, () => Column>, decimal?: Mark): Constraint {
  const columns = sheet.header.map((name, c) => {
    if (variables.has(name)) return variables.get(name)!();
    const reason = `Unknown variable ${show(name)}${didYouMean(name, variables.keys())}`;
    throw new ModelError(sheet.place(-1, c), name ? reason : "This column has no name");
  });
  const { columns: distinct, firstRows } = distinctCells(sheet);
  // Where the domain admits just one reading of 1,234, the file need not settle it.
  const open = distinct.map((cells, c): Cells =>
    new Map([...cells].filter(([cell]) => {
      const [point, comma] = [match(cell, columns[c], "."), match(cell, columns[c], ",")];
      return point !== comma;
    }))
  );
  const fits = (c: number, mark: Mark) =>
    [...open[c].keys()].every((cell) => match(cell, columns[c], mark) !== undefined);
  const settled = open.map((_, c) =>
    decimal || fits(c, ".") === fits(c, ",") ? undefined : fits(c, ".") ? "." : ","
  );
  const marks = decimalMarks(sheet, open.map((cells, c) => settled[c] ? undefined : cells), decimal);

  const allow = interpretRows(sheet, firstRows, (r, c) => {
    const cell = sheet.rows[r][c];
    const value = match(cell, columns[c], settled[c] ?? marks[c]!);
    if (value !== undefined) return value;
    const name = show(sheet.header[c]);
    const reason = cell
      ? `${show(cell)} is not a value of ${name}${didYouMean(cell, columns[c].listed)}`
      : `The cell is empty, and ${name} cannot be null; write * for any value`;
    throw new ModelError(sheet.place(r, c), reason);
  });
  return { scope: sheet.header, allow };
}

/** Reads the file that the entry at `path` names. Errors in it are placed by the file's name. */
async function load<T>(
  csv: unknown,
  path: string,
  options: ReadOptions,
  read: (text: string, options: ReadOptions) => T,
): Promise<T> {
  if (typeof csv !== "string" || !csv) {
    throw new ModelError(`${path}.csv`, `Expected a file name, not ${show(csv)}`);
  }
  if (!options.open) {
    throw new ModelError(`${path}.csv`, `Cannot read ${show(csv)} without the "open" option`);
  }
  let content: Uint8Array | string;
  try {
    content = await options.open(csv);
  } catch (cause) {
    if (cause instanceof ModelError) throw cause;
    const reason = `Cannot read ${show(csv)}: ${cause instanceof Error ? cause.message : show(cause)}`;
    throw Object.assign(new ModelError(`${path}.csv`, reason), { cause });
  }
  const placed = (path: string): string => path ? `${csv}, ${path}` : csv;
  const onWarning = ({ path, reason }: Warning): void => options.onWarning?.({ path: placed(path), reason });
  try {
    return read(await decode(content, options.encoding), { ...options, onWarning });
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(placed(error.path), error.reason);
  }
}

async function loadTable(
  entry: Fields,
  path: string,
  variables: ReadonlyMap<string, () => Column>,
  options: ReadOptions,
): Promise<Constraint> {
  const { csv, name, message, ...others } = entry;
  const [stray] = Object.keys(others);
  if (stray !== undefined) {
    const reason = `Unknown key ${show(stray)} beside "csv"${didYouMean(stray, ["name", "message"])}`;
    throw new ModelError(member(path, stray), reason);
  }
  const table = await load(
    csv,
    path,
    options,
    (text, options) => toTable(readSheet(text, options), variables, options.decimal),
  );
  return Object.assign(
    { name: name === undefined ? csv : name },
    message === undefined ? {} : { message },
    table,
  );
}

/** A test of whether a model may name an attribute. It goes by words, since expressions are not read yet. */
function mentionsIn(model: Model): (name: string) => boolean {
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}_]+/gu) ?? [];
  let words: Set<string> | undefined;
  return (name) => {
    words ??= new Set(wordsOf(JSON.stringify(model)));
    return wordsOf(name).every((word) => words!.has(word));
  };
}

async function loadList(entry: Fields, path: string, model: Model, options: ReadOptions): Promise<List> {
  const { csv, ...selection } = entry;
  if (selection.rows !== undefined) throw new ModelError(path, `A list takes "rows" or "csv", not both`);
  onlyKeys(selection, ["key", "where"], path);
  const rows = await load(csv, path, options, (text, options) => {
    if (isRecords(text)) return Array.from(parseRecords(text), ([record]) => record);
    const { names, rows } = readRecords(text, options, mentionsIn(model));
    return rows.map((row) => record(names, (column) => row[column]));
  });
  return { ...selection, rows };
}

/**
 * The model with each `csv` in its data replaced by the file's rows, and each `csv` constraint by its table,
 * which is named after the file by default.
 */
export async function inlineTables(input: Model, options: ReadOptions): Promise<Model> {
  if (typeof input.variables !== "object" || input.variables === null) {
    throw new ModelError("variables", `Expected an object of domains, not ${show(input.variables)}`);
  }
  const lists = isObject(input.data) ? Object.entries(input.data) : [];
  for (const entry of lists) {
    const [name, list] = entry;
    if (namesCsv(list)) entry[1] = await loadList(list, member("data", name), input, options);
  }
  const model = lists.length > 0 ? { ...input, data: Object.fromEntries(lists) } : input;
  if (!Array.isArray(model.constraints) || !model.constraints.some(namesCsv)) return model;
  const variables = columnsOf(model);
  const constraints: Constraint[] = [];
  for (const [i, entry] of model.constraints.entries()) {
    constraints.push(
      namesCsv(entry) ? await loadTable(entry, `constraints[${i}]`, variables, options) : entry,
    );
  }
  return { ...model, constraints };
}
