// A CSV text as a header and rows of trimmed cells, whatever the delimiter and whatever stands around them.
import papaparse from "papaparse";
import { ModelError } from "../../model/errors.ts";
import { LIMITS } from "../../model/input/limits.ts";
import { show } from "../../model/input/messages.ts";
import type { ReadOptions } from "../options.ts";
import { countLines } from "../text.ts";
import { checkVariableCount } from "../variables.ts";
import { filled, findHeader, roleOfComment, SAMPLE, usualRows } from "./header.ts";
import { type Body, fromLine, withoutPreamble } from "./preamble.ts";

/** The part of Papa Parse that is used here; the package ships no types. */
const Papa: {
  parse(text: string, config: { delimiter: string; newline: "\n"; preview?: number; fastMode: false }): {
    data: string[][];
    errors: { code: string; row: number }[];
  };
} = papaparse;

/** On a tie the earlier wins, since commas also occur inside numbers and names. */
const DELIMITERS = ["\t", ";", ",", "|"];

/** A row costs far more memory than a cell, so rows have a limit of their own. */
const MAX_LINES = 5_000_000;

/** A table of text. Each row has a cell for each name in the header. */
export interface Sheet {
  readonly delimiter: string;
  /** The columns' names; empty for a column that has cells but no name. */
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Where a cell is in the file, for messages. Row -1 is the header. */
  place(row: number, column: number): string;
}

function split(text: string, delimiter: string, preview?: number): ReturnType<typeof Papa.parse> {
  // The parser takes a quote after a space for text, but people do type: a, "b, c"
  const edge = `^|\\n|\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  if (new RegExp(`(?:${edge}) +"`).test(text)) {
    text = text.replace(new RegExp(`(${edge}) *("[^"]*(?:""[^"]*)*")`, "g"), "$1$2");
  }
  return Papa.parse(text, { delimiter, newline: "\n", preview, fastMode: false });
}

/** The delimiter that cuts the most rows into the same number of cells, two or more. */
function findDelimiter(text: string): string {
  const head = text.slice(0, 2 ** 20);
  let best = { delimiter: ",", rows: 0 };
  for (const delimiter of DELIMITERS) {
    const { data, errors } = split(head, delimiter, SAMPLE);
    const rows = data.filter((row) => filled(row) > 0);
    const usual = usualRows(rows.filter((row) => row.length > 1));
    // A few stray semicolons in a file of one column do not make a table.
    const score = usual.length * 3 < rows.length ? 0 : usual.length - Math.min(errors.length, 1) / 2;
    if (score > best.rows) best = { delimiter, rows: score };
  }
  return best.delimiter;
}

export function checkCellCount(cells: number): void {
  if (cells > LIMITS.cells) {
    throw new ModelError("", `The file has more than the limit of ${LIMITS.cells} cells`);
  }
}

function checkSize(text: string, delimiter: string): void {
  if (text.length <= MAX_LINES) return;
  let cells = countLines(text);
  if (cells > MAX_LINES) {
    throw new ModelError("", `The CSV file has more than the limit of ${MAX_LINES} lines`);
  }
  if (text.length <= LIMITS.cells) return;
  for (let i = 0; i < text.length; i++) if (text[i] === delimiter) cells++;
  checkCellCount(cells);
}

const NAME_THE_HEADER = "to settle it, name the header's line";

function bodyOf(whole: string, { header, onWarning }: ReadOptions): Body {
  if (header !== undefined) return fromLine(whole, header);
  return withoutPreamble(whole, (line, number, rest, declared) => {
    const delimiter = declared ?? findDelimiter(rest);
    const [[cells], rows] = [line, rest].map((part) =>
      split(part.replace(/^\n+/, ""), delimiter, SAMPLE).data
    );
    const role = roleOfComment(cells, rows);
    const isHeader = role.endsWith("header");
    if (role.startsWith("like")) {
      const guess = isHeader ? "is taken for the header, not a comment" : "is left out as a comment";
      onWarning?.({ path: `line ${number}`, reason: `${show(line)} ${guess}; ${NAME_THE_HEADER}` });
    }
    return isHeader;
  });
}

/** Parses CSV. Comments, titles above the header, empty rows and empty unnamed columns are left out. */
export function readSheet(whole: string, options: ReadOptions): Sheet {
  const { text, declared, hasComments } = bodyOf(whole, options);
  const leaveOut = (row: readonly string[], line: number, what: string): void => {
    const reason = `${show(row.find(Boolean))} is left out as ${what}; ${NAME_THE_HEADER}`;
    options.onWarning?.({ path: `line ${line}`, reason });
  };
  const delimiter = declared ?? findDelimiter(text);
  checkSize(text, delimiter);
  const { data, errors } = split(text, delimiter);

  const all: string[][] = [];
  const lines: number[] = [];
  let line = 1;
  data.forEach((row, index) => {
    if (index === errors[0]?.row) {
      const reason = errors[0].code === "MissingQuotes"
        ? "A quoted cell is never closed"
        : 'A quoted cell has text after its closing quote; write a quote inside a cell as ""';
      throw new ModelError(`line ${line}`, reason);
    }
    const start = line++;
    for (let c = 0; c < row.length; c++) {
      if (row[c].includes("\n")) line += countLines(row[c]);
      row[c] = row[c].trim();
    }
    const mayBeRow = row.length === all.at(-1)?.length;
    const isComment = hasComments && /^#\s/.test(row[0]) && all.length > 0 && !(mayBeRow && options.header);
    if (isComment && mayBeRow) leaveOut(row, start, "a comment");
    const isMarkdownRule = delimiter === "|" && all.length === 1 &&
      row.every((cell) => /^(?::?-{2,}:?)?$/.test(cell));
    if (isComment || isMarkdownRule || !row.some(Boolean)) return;
    all.push(row);
    lines.push(start);
  });
  if (all.length === 0) throw new ModelError("", "The file has only empty cells");

  const top = options.header ? 0 : findHeader(all);
  if (top > 0) leaveOut(all[top - 1], lines[top - 1], "a title");
  const names = all[top];
  checkVariableCount(names.length, `line ${lines[top]}`);
  let rows = all.slice(top + 1);
  const needed = names.findLastIndex(Boolean) + 1;
  rows.forEach((row, r) => {
    if (row.length >= needed && (row.length <= names.length || !row.slice(names.length).some(Boolean))) {
      return;
    }
    const hint = row.length > needed ? `; a cell that holds ${JSON.stringify(delimiter)} takes quotes` : "";
    const cells = `${row.length} ${row.length === 1 ? "cell" : "cells"}`;
    const reason = `This CSV row has ${cells}, but the header on line ${lines[top]} has ${needed}${hint}`;
    throw new ModelError(`line ${lines[top + 1 + r]}`, reason);
  });
  const isUsed = names.map(Boolean);
  if (isUsed.includes(false)) {
    for (const row of rows) {
      row.forEach((cell, c) => cell && (isUsed[c] = true));
    }
  }
  const columns = names.map((_, c) => c).filter((c) => isUsed[c]);
  checkCellCount(columns.length * rows.length);
  if (columns.length < names.length || rows.some((row) => row.length !== names.length)) {
    rows = rows.map((row) => columns.map((c) => row[c] ?? ""));
  }
  return {
    delimiter,
    header: columns.map((c) => names[c]),
    rows,
    place: (row, column) => `line ${lines[top + 1 + row]}, column ${columns[column] + 1}`,
  };
}
