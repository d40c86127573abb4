// The lines that programs write above a table: comments, and Excel's way to name the delimiter.
import { ModelError } from "../../model/errors.ts";
import { show } from "../../model/input/messages.ts";
import { countLines } from "../text.ts";

const DECLARATION = /^"?sep=(\\t|[^"\n])"?[\t;, ]*$/i;
const COMMENT = /^\s*"?#/;

export interface Body {
  /** The text with those lines emptied, so that the others keep their numbers. */
  readonly text: string;
  readonly declared?: string;
  readonly hasComments: boolean;
}

/** The text from line `header` on. */
export function fromLine(text: string, header: number): Body {
  const lines = text.split("\n", header);
  if (!Number.isInteger(header) || header < 1 || !lines[header - 1]?.trim()) {
    throw new ModelError(
      "header",
      `Expected the number of a line that names the columns, not ${show(header)}`,
    );
  }
  const above = lines.slice(0, -1);
  const start = above.reduce((length, line) => length + line.length + 1, 0);
  return {
    text: "\n".repeat(above.length) + text.slice(start),
    declared: above.map(declaredIn).find(Boolean),
    hasComments: above.some((line) => COMMENT.test(line)),
  };
}

function declaredIn(line: string): string | undefined {
  return DECLARATION.exec(line)?.[1].replace("\\t", "\t");
}

/** `isHeader` decides about the last line that starts with `#`, given its number and the text below it. */
export function withoutPreamble(
  text: string,
  isHeader: (line: string, number: number, rest: string, declared?: string) => boolean,
): Body {
  let declared: string | undefined;
  /** Where each comment starts and ends. */
  const comments: [number, number][] = [];
  /** Where the text starts that is no part of the preamble. */
  let start = 0;
  let end = text.indexOf("\n");
  for (; end >= 0; end = text.indexOf("\n", start)) {
    const line = text.slice(start, end);
    const declaration = declaredIn(line);
    if (declaration) declared = declaration;
    else if (COMMENT.test(line)) comments.push([start, end]);
    else if (line.trim()) break;
    start = end + 1;
  }
  if (comments.length > 0) {
    const rest = text.slice(start);
    const [first, last] = [comments[0], comments[comments.length - 1]];
    // Where the rows start with # too, as numbers and colours do, the header is the first such line.
    const rowsHaveMark = !rest.trim() || COMMENT.test(rest) || /^\s*#[\t;,|]/.test(text.slice(...first));
    const number = 1 + countLines(text, 0, last[0]);
    const header = rowsHaveMark
      ? first
      : isHeader(text.slice(...last), number, rest, declared)
      ? last
      : undefined;
    if (header) start = header[0];
  }
  const lineEnds = text.slice(0, start).replace(/[^\n]+/g, "");
  return { text: lineEnds + text.slice(start), declared, hasComments: comments[0]?.[0] < start };
}
