// Numbers as spreadsheets write them, with either decimal mark and perhaps with grouped digits.

/** A decimal mark. */
export type Mark = "." | ",";

function pattern(mark: Mark, group: Mark): RegExp {
  const whole = `0|[1-9]\\d*|[1-9]\\d{0,2}(?:[${group} '’\\xa0\\u202f]\\d{3})+`;
  // A capital E needs a sign or a fraction, or part numbers such as 12E3 would become 12000.
  const tail = `(?:[${mark}]\\d+(?:[eE][-+]?\\d+)?|e[-+]?\\d+|E[-+]\\d+)?`;
  return new RegExp(`^[-+−]?(?:${whole}|(?=[${mark}]\\d))${tail}$`);
}

const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };

/** The cell as a number, if it is one under this decimal mark and a double holds it. */
export function toNumber(cell: string, mark: Mark): number | undefined {
  if (/^[1-9]\d{0,14}$/.test(cell)) return Number(cell);
  if (!PATTERNS[mark].test(cell)) return undefined;
  const plain = cell.replace(mark === "." ? /[^-−+\deE.]/g : /[^-−+\deE,]/g, "").replace(",", ".").replace(
    "−",
    "-",
  );
  const value = Number(plain);
  if (!Number.isFinite(value) || (Math.abs(value) > Number.MAX_SAFE_INTEGER && !/e/i.test(cell))) {
    return undefined;
  }
  return value === 0 ? 0 : value;
}

/** India groups digits in twos above the thousands, as in 1,29,999. Such a cell without its commas; else the cell. */
export function withoutLakhs(cell: string): string {
  return /^-?(?:\d\d?,)+\d\d,\d{3}(?:\.\d+)?$/.test(cell) ? cell.replaceAll(",", "") : cell;
}

/** Whether the cell is a number under either mark. */
export function isNumber(cell: string): boolean {
  return toNumber(cell, ".") !== undefined || toNumber(cell, ",") !== undefined;
}

/** A column's first cell that only a point explains, that only a comma explains, and that both explain. */
export function evidence(cells: Iterable<string>): { "."?: string; ","?: string; open?: string } {
  const found: ReturnType<typeof evidence> = {};
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const [point, comma] = [toNumber(cell, ".") !== undefined, toNumber(cell, ",") !== undefined];
    if (withoutLakhs(cell) !== cell) found["."] ??= cell;
    else if (point || comma) found[point && comma ? "open" : point ? "." : ","] ??= cell;
  }
  return found;
}
