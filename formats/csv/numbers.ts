// Numbers as spreadsheets write them, with either decimal mark and perhaps with grouped digits.
import { ModelError } from "../../model/errors.ts";
import { show } from "../../model/input/messages.ts";
import { evidence, type Mark, toNumber } from "../../model/readings/numerals.ts";
import type { Cells } from "./cells.ts";
import type { Sheet } from "./sheet.ts";

export { type Mark, toNumber };

/**
 * The decimal mark of each column of numbers (the others are `undefined` in `columns`). It comes from the
 * column's own cells, else from the other columns; where `1,234` could still be either, this throws, or
 * gives no mark if the column is not `needed`.
 */
export function decimalMarks(
  sheet: Sheet,
  columns: readonly (Cells | undefined)[],
  decimal?: Mark,
  needed: (name: string) => boolean = () => true,
): (Mark | undefined)[] {
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw new ModelError("decimal", `Expected "." or ",", not ${show(decimal)}`);
  }
  const found = columns.map((cells) => evidence(cells?.keys() ?? []));
  const seen = ([".", ","] as const).filter((mark) => found.some((column) => column[mark]));
  // Programs delimit with semicolons where the comma is the decimal mark.
  const customary = sheet.delimiter === ";" ? "," : ".";
  return found.map((column, c) => {
    const fail = (cell: string, reason: string): undefined => {
      if (!needed(sheet.header[c])) return;
      const place = sheet.place(columns[c]!.get(cell)!, c);
      throw new ModelError(place, `${show(cell)} in ${show(sheet.header[c])} ${reason}`);
    };
    if (decimal) {
      const contrary = column[decimal === "." ? "," : "."];
      if (!contrary) return decimal;
      // Beside prices of 1299,99 there may be a column of versions such as 5.1, which only one mark explains.
      if (seen.length === 2 && !column[decimal] && !column.open) return decimal === "." ? "," : ".";
      return fail(contrary, `does not have the decimal mark "${decimal}"`);
    }
    if (column["."] && column[","]) {
      return fail(
        column[","],
        `has a decimal comma, but ${show(column["."])} has a decimal point; use one of them`,
      );
    }
    if (column[","]) return ",";
    if (column["."] || !column.open) return ".";
    const written = column.open.includes(".") ? "." : ",";
    if (seen.length === 1 && (seen[0] === written || seen[0] === customary)) return seen[0];
    if (seen.length !== 1 && written === "." && customary === ".") return ".";
    const readings = `${toNumber(column.open, ".")} or ${toNumber(column.open, ",")}`;
    return fail(
      column.open,
      `is ambiguous: it may be ${readings}; name the decimal mark, or save the file without thousands separators`,
    );
  });
}
