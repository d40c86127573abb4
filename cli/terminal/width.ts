// Text measured in the cells of a terminal.

const ELLIPSIS = "...";

let shapes: { invisible: RegExp; wide: RegExp } | undefined;

/** Right for accents, East Asian scripts and single emoji. */
function estimate(text: string): number {
  // Built on demand: as literals, these classes would be compiled at each start.
  shapes ??= {
    invisible: new RegExp("[\\p{Mn}\\p{Me}\\p{Cf}]", "gu"),
    wide: new RegExp(
      "[\\p{Emoji_Presentation}\\p{Script=Han}\\u2e80-\\u33ff\\uac00-\\ud7a3\\uff01-\\uff60\\uffe0-\\uffe6]",
      "gu",
    ),
  };
  return [...text.replace(shapes.invisible, "").replace(shapes.wide, "  ")].length;
}

let measure = estimate;

/** Replaces the estimate of text that is not ASCII. */
export function measureWith(exact: (text: string) => number): void {
  measure = exact;
}

export function isAscii(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

export function width(text: string): number {
  return isAscii(text) ? text.length : measure(text);
}

export function pad(text: string, room: number): string {
  return text + " ".repeat(Math.max(0, room - width(text)));
}

/** The text, or as much of its start as fits with an ellipsis. */
export function cut(text: string, room: number): string {
  if (width(text) <= room) return text;
  const kept = [...text.slice(0, 2 * room)].slice(0, room);
  while (kept.length > 0 && width(kept.join("")) > room - ELLIPSIS.length) kept.pop();
  return kept.join("").trimEnd() + ELLIPSIS;
}

/** Pieces joined by spaces into lines of at most `room` cells. A longer piece has a line to itself. */
export function flow(pieces: readonly string[], room: number): string[] {
  const lines: string[] = [];
  let used = Infinity;
  for (const piece of pieces) {
    used += 1 + width(piece);
    if (used <= room) lines[lines.length - 1] += ` ${piece}`;
    else {
      lines.push(piece);
      used = width(piece);
    }
  }
  return lines;
}
