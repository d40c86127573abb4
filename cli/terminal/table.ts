// Aligned columns that never wrap. In a terminal, cells are cut and columns left out to fit; in a pipe, none is.
import { escape, lineWidth, paint, say, strictWidth, write } from "./terminal.ts";
import { cut, flow, pad, width } from "./width.ts";

const GAP = "  ";
/** In a pipe a longer cell sticks out of its column, rather than pushing all other rows apart. */
const WIDEST_COLUMN = 60;
/** Rather than cut a column to less than this, the table leaves one out. */
const NARROWEST_CUT = 16;

type Cells = readonly string[];

export interface Layout {
  /** The columns to leave out last. Otherwise those on the right go first. */
  readonly keep?: readonly number[];
  /** Whether the last column holds lists, which continue on further lines after a comma. */
  readonly flows?: boolean;
}

function total(widths: readonly number[], cap: number): number {
  return widths.reduce((sum, cells) => sum + Math.min(cells, cap) + GAP.length, -GAP.length);
}

/** The width of each column, with its cells uncut. */
function widthsOf(rows: readonly Cells[]): number[] {
  return rows[0].map((_, c) => rows.reduce((most, row) => Math.max(most, width(row[c])), 0));
}

/** Whether rows fit a line without any cut. */
export function fitsWhole(rows: readonly Cells[]): boolean {
  return total(widthsOf(rows), Infinity) <= lineWidth();
}

/** Rows may come in batches, and a later batch may widen a column. */
export class Table {
  readonly #header: Cells;
  readonly #layout: Layout;
  #widths: number[] = [];
  /** The columns that are printed, which the first batch decides. */
  #visible: number[] | undefined;

  constructor(header: Cells, layout: Layout = {}) {
    this.#header = header;
    this.#layout = layout;
  }

  /** Whether there is a column with this heading, and room for it. */
  shows(heading: string): boolean {
    return this.#visible?.some((c) => this.#header[c] === heading) ?? false;
  }

  print(rows: readonly Cells[]): void {
    const isFirst = !this.#visible;
    const cells = (isFirst ? [this.#header, ...rows] : rows).map((row) => row.map(escape));
    if (cells.length === 0) return;
    this.#widths = widthsOf(cells).map((cells, c) => Math.max(cells, this.#widths[c] ?? 0));
    const room = strictWidth();
    const visible = this.#visible ??= this.#choose(room ?? Infinity);
    const widths = this.#share(visible, room);
    const last = this.#header.length - 1;
    const lines = cells.flatMap((row) => {
      const texts = visible.map((c) =>
        this.#layout.flows && c === last ? flow(row[c].split(/(?<=,) /), widths.at(-1)!) : [row[c]]
      );
      return texts.at(-1)!.map((_, line) =>
        texts.map(({ [line]: text = "" }, i) => pad(room ? cut(text, widths[i]) : text, widths[i])).join(GAP)
          .trimEnd()
      );
    });
    if (isFirst) lines[0] = paint(lines[0], "bold", "stdout");
    write(lines.map((line) => `${line}\n`).join(""));
  }

  #choose(room: number): number[] {
    const chosen: number[] = [];
    for (const c of new Set([...this.#layout.keep ?? [], ...this.#header.keys()])) {
      const fits = total([...chosen, c].map((other) => this.#widths[other]), NARROWEST_CUT) <= room;
      if (this.#widths[c] > 0 && (fits || chosen.length < 2)) chosen.push(c);
    }
    return chosen.sort((a, b) => a - b);
  }

  /** The width of each visible column: the widest give way first, and before them one that flows. */
  #share(visible: readonly number[], room: number | undefined): number[] {
    const widths = visible.map((c) => this.#widths[c]);
    const line = room ?? lineWidth();
    const flows = this.#layout.flows && visible.at(-1) === this.#header.length - 1;
    if (flows) widths.push(Math.min(widths.pop()!, Math.floor(line / 3)));
    let cap = room ?? WIDEST_COLUMN;
    while (room && cap > 4 && total(widths, cap) > room) cap--;
    const shares = widths.map((cells) => Math.min(cells, cap));
    if (flows) shares[shares.length - 1] += Math.max(0, line - total(shares, Infinity));
    return shares;
  }
}

/** Rows whose first cells are their headings. What is too wide continues in a block below. */
export function printGrid(rows: readonly Cells[]): void {
  const [first, ...widths] = widthsOf(rows.map((row) => row.map(escape)));
  const room = lineWidth();
  const blocksOf = (most: number): number[][] => {
    const blocks: number[][] = [];
    let used = Infinity;
    widths.forEach((cells, c) => {
      used += GAP.length + cells;
      if (used > room || blocks.at(-1)!.length > most) {
        blocks.push([0]);
        used = first + GAP.length + cells;
      }
      blocks.at(-1)!.push(c + 1);
    });
    return blocks;
  };
  // Blocks of equal length show four weeks as weeks or fortnights.
  const greedy = blocksOf(Infinity);
  const even = [0, 1].map((more) => greedy.length + more).find((count) => widths.length % count === 0);
  blocksOf(Math.ceil(widths.length / (even ?? greedy.length))).forEach((columns, i) => {
    if (i > 0) say("");
    const [header, ...body] = rows.map((row) => columns.map((c) => row[c]));
    new Table(header).print(body);
  });
}
