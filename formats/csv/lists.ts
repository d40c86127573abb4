// A comma between digits may be a decimal mark, or may part two numbers: a resolution of "1920,1080".
import { show } from "../../model/input/messages.ts";
import { evidence, isNumber, toNumber } from "../../model/readings/numerals.ts";
import type { Warning } from "../../model/query_types.ts";
import type { Value } from "../../model/types.ts";
import type { ReadOptions } from "../options.ts";
import type { Cells } from "./cells.ts";
import type { Sheet } from "./sheet.ts";

/** What a column's own cells say of their commas. The first two are sure. */
type Commas = "lists" | "decimals" | "like lists" | "like decimals" | "either";

/** Whether two numbers may be the width and the height of a screen. */
function isScreen(cell: string): boolean {
  const [width, height] = cell.split(",").map(Number);
  return height >= 200 && width >= height && width <= 4 * height;
}

/** `amidPoints` says that other columns have decimal points, and `isCommaUsual` that the delimiter suggests commas. */
function commasOf(column: Cells, amidPoints: boolean, isCommaUsual: boolean): Commas {
  const cells = [...column.keys()].filter((cell) => cell.includes(","));
  const decimals = cells.filter((cell) => toNumber(cell, ",") !== undefined);
  // No number of a list has a leading zero, or groups of thousands.
  if (decimals.some((cell) => /,0\d|^,|\d\D\d{3},\d\d?$/.test(cell) && toNumber(cell, ".") === undefined)) {
    return "decimals";
  }
  if (cells.some((cell) => !isNumber(cell) && /^\d[\d.]*(?:,\d[\d.]*)+$/.test(cell))) return "lists";
  if (!decimals.some((cell) => /,\d{3,}0$/.test(cell))) {
    const isPrices = decimals.every((cell) => /,\d\d?$/.test(cell)) &&
      decimals.some((cell) => /\d{3},/.test(cell));
    return isPrices ? "decimals" : "either";
  }
  // Decimals seldom end in zeros, unless all are written to the same length.
  const isRagged = new Set(decimals.map((cell) => cell.length - cell.indexOf(","))).size > 1;
  const isMostly = (test: (cell: string) => boolean): boolean =>
    decimals.filter(test).length * 2 > decimals.length;
  const isRound = isRagged && isMostly((cell) => /,[1-9]\d+00$|,[1-9]00$/.test(cell));
  return isRound || isMostly(isScreen) || (amidPoints && !isCommaUsual) ? "like lists" : "like decimals";
}

/** Whether a column of text starts with amounts such as $9.99. */
function hasPrices(column: Cells): boolean {
  const [first = ""] = column.keys();
  return /^(?:[$€£] ?[\d,]+\.\d\d|[\d,]+\.\d\d ?[$€£])$/.test(first);
}

/**
 * Which of the `numeric` columns have lists of numbers where they seem to have decimal commas. Where a column that
 * is `needed` could be either, this warns.
 */
export function findLists(
  sheet: Sheet,
  columns: readonly Cells[],
  numeric: readonly (Cells | undefined)[],
  { decimal, onWarning }: ReadOptions,
  needed: (name: string) => boolean = () => true,
): boolean[] {
  const found = numeric.map((cells) => evidence(cells?.keys() ?? []));
  const amidPoints = found.some((column, c) =>
    numeric[c] ? column["."] && !column[","] : hasPrices(columns[c])
  );
  // A file with semicolons may well have decimal commas, and points in a column of version numbers.
  const isCommaUsual = sheet.delimiter === ";";
  const commas = numeric.map((cells, c) =>
    found[c][","] ? commasOf(cells!, amidPoints, isCommaUsual) : undefined
  );
  const hasLists = commas.includes("lists") || commas.includes("like lists");
  const usesPoints = amidPoints && !commas.includes("decimals") && (!isCommaUsual || hasLists);
  return commas.map((kind, c) => {
    if (kind === "lists" || !kind) return kind === "lists";
    // Both marks in one column are a slip, which is reported later.
    if (found[c]["."] && kind !== "like lists") return false;
    if (decimal) return decimal === "." && (amidPoints || kind === "like lists");
    const isList = kind === "like lists" || (kind === "either" && usesPoints);
    const isSure = kind === "decimals" || (kind === "either" && !amidPoints);
    if (!isSure && needed(sheet.header[c])) {
      onWarning?.(guessed(sheet, c, found[c][","]!, columns[c], isList));
    }
    return isList;
  });
}

function guessed(sheet: Sheet, column: number, cell: string, cells: Cells, isList: boolean): Warning {
  const guess = `is read as ${isList ? "a list of numbers" : toNumber(cell, ",")}`;
  return {
    path: sheet.place(cells.get(cell)!, column),
    reason: `${show(cell)} in ${
      show(sheet.header[column])
    } ${guess}; to settle it, name the decimal mark or keep the column as text`,
  };
}

/** A cell of such a column. A list stays as it is written. */
export function readAmongLists(cell: string): Value {
  return cell.includes(",") ? cell : toNumber(cell, ".") ?? cell;
}
