import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import { isRepresentable, LIMIT_TEXT } from "./decimal.ts";

export interface Token {
  /** A word is an identifier, which may be a keyword or a function; a name came in backticks. */
  readonly kind: "number" | "string" | "word" | "name" | "symbol" | "end";
  /** For a string or a name, without its quotes and escapes. */
  readonly text: string;
  /** Its offset in the expression. */
  readonly at: number;
  /** The offset after it. */
  readonly end: number;
}

const SPACE = /\s*/y;
/** The point of `1..5` belongs to the range. */
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/uy;
const SYMBOL = /<->|->|\|\||&&|\.\.|[=!<>]=|[-+*/!<>?:,.()[\]]/y;

const HINTS: Readonly<Record<string, string>> = {
  "=": "compare with ==",
  "&": "write &&",
  "|": "write ||",
  "%": "write mod(a, b)",
};

/** An error that points at a place in an expression. */
export function errorAt(source: string, at: number, reason: string): ModelError {
  const from = Math.max(0, at - 30);
  const excerpt = `${from > 0 ? "..." : ""}${source.slice(from, at + 30)}${
    at + 30 < source.length ? "..." : ""
  }`;
  return new ModelError("", `at column ${at + 1} of ${JSON.stringify(excerpt)}: ${reason}`);
}

/** Where a match that starts at `at` ends, which is `at` itself if there is none. */
function endOf(pattern: RegExp, source: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(source) ? pattern.lastIndex : at;
}

/** The first token at or after an offset. */
export function tokenAt(source: string, offset: number): Token {
  let at = source[offset] === " " ? offset + 1 : offset;
  // Printable ASCII is no space, which spares most tokens a search.
  if (!(source[at] > " " && source[at] <= "~")) at = endOf(SPACE, source, at);
  if (at === source.length) return { kind: "end", text: "", at, end: at };
  const first = source[at];
  if (first === "'" || first === '"' || first === "`") return quoted(source, at);
  const isNumeral = first === "." || (first >= "0" && first <= "9");
  const end = endOf(isNumeral ? NUMBER : WORD, source, at);
  if (end === at) return symbol(source, at);
  const text = source.slice(at, end);
  if (isNumeral && !/^\d{1,15}$/.test(text) && !isRepresentable(text)) {
    throw errorAt(source, at, `this number is beyond ${LIMIT_TEXT}`);
  }
  return { kind: isNumeral ? "number" : "word", text, at, end };
}

function symbol(source: string, at: number): Token {
  const end = endOf(SYMBOL, source, at);
  if (end > at) return { kind: "symbol", text: source.slice(at, end), at, end };
  const hint = HINTS[source[at]];
  throw errorAt(source, at, `unexpected ${show(source[at])}${hint ? `; ${hint}` : ""}`);
}

function quoted(source: string, at: number): Token {
  const quote = source[at];
  let end = at + 1;
  while (end < source.length && source[end] !== quote) end += source[end] === "\\" ? 2 : 1;
  if (end >= source.length) throw errorAt(source, at, `this ${quote} is never closed`);
  const inner = source.slice(at + 1, end);
  const text = inner.includes("\\") ? inner.replace(/\\(.)/gs, "$1") : inner;
  return { kind: quote === "`" ? "name" : "string", text, at, end: end + 1 };
}
