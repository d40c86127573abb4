// Which row of a CSV file names its columns.

/** The rows that are looked at to find the delimiter and the header. */
export const SAMPLE = 200;

export function filled(row: readonly string[]): number {
  return row.reduce((count, cell) => count + Number(cell.trim() !== ""), 0);
}

/** The most common number of cells in a row, the larger on a tie, and the rows that have it. */
export function usualRows(rows: readonly string[][]): string[][] {
  const byWidth = new Map<number, string[][]>();
  for (const row of rows) {
    if (!byWidth.has(row.length)) byWidth.set(row.length, []);
    byWidth.get(row.length)!.push(row);
  }
  return [...byWidth.values()].sort((a, b) => b.length - a.length || b[0].length - a[0].length)[0] ?? [];
}

function isNumeric(cell: string): boolean {
  return /^[-+]?[\d.,]+$/.test(cell);
}

/** The index of the header: the first row that is not a title, that is, a few cells at the left. */
export function findHeader(rows: readonly string[][]): number {
  const sample = rows.slice(0, SAMPLE);
  const usual = usualRows(sample);
  const used = usual[0].map((_, column) => column).filter((column) => usual.some((row) => row[column]));
  const isTitle = (row: string[]) => {
    const count = filled(row);
    const atLeft = filled(row.slice(0, used[0] + count)) === count;
    return atLeft && (count * 2 <= used.length || row.length < usual[0].length) && count < used.length;
  };
  // Headings over groups of columns leave gaps, and the names below them are words above numbers.
  const isGrouping = (row: string[], [names, data]: string[][]) =>
    used.slice(1).some((column) => !row[column]) && data?.some(isNumeric) &&
    filled(names) === used.length && !names.some(isNumeric);
  const index = sample.findIndex((row, i) => !isTitle(row) && !isGrouping(row, sample.slice(i + 1, i + 3)));
  if (index <= 0) return 0;
  // If what follows looks like data, the "title" is a header that lacks names, and must not be dropped.
  const cells = rows[index].filter(Boolean);
  const isData = filled(rows[index - 1]) > 1 ? cells.some(isNumeric) : cells.every(isNumeric);
  return isData ? index - 1 : index;
}

/** Whether a cell starts as a number or a price does, and so is hardly a name. */
function isAmount(cell: string): boolean {
  return /^\s*[-+\p{Sc}]?\s?\d/u.test(cell);
}

/** What a line that starts with `#` is, given the rows below it. The last two are guesses. */
export function roleOfComment(
  cells: readonly string[],
  [next, ...below]: readonly string[][],
): "header" | "comment" | "like a header" | "like a comment" {
  if (cells.length !== next.length || filled(cells) < filled(next)) return "comment";
  const hasSpaces = (row: readonly string[]) => row.slice(1).some((cell) => cell.startsWith(" "));
  const isProse = /^#+\s/.test(cells[0]) && (hasSpaces(cells) && !hasSpaces(next) || cells[0].includes(":"));
  const isNumber = (cell: string) => isNumeric(cell.trim());
  if (next.some(isNumber)) return !isProse || next.every(isNumber) ? "header" : "like a comment";
  if (!isProse && !/^#+\s(?!of )|^##/.test(cells[0])) return "header";
  // A name stands out from its column, as a word above amounts; a value may come again.
  const isName = (cell: string, c: number) => cell && !isAmount(cell) && isAmount(below[0]?.[c] ?? "");
  const isValue = (cell: string, c: number) =>
    isAmount(cell) || (cell && below.some((row) => row[c] === cell));
  if (next.some(isValue)) return isProse ? "like a comment" : "like a header";
  if (next.some(isName)) return "comment";
  const isBrief = cells.every((cell) => /^(?:# )?[^\s\d#]+(?: [^\s\d]+)?$/.test(cell.trim()));
  return isBrief && !isProse ? "like a header" : "like a comment";
}
