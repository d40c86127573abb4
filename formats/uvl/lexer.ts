// UVL's tokens, one at a time. Comments and blank lines are skipped, and so are line ends inside brackets.
import { ModelError } from "../../model/errors.ts";
import { LIMITS } from "../../model/input/limits.ts";
import { show } from "../../model/input/messages.ts";
import { countLines } from "../text.ts";

/** A word may be a keyword; a name came in double quotes, and a string in single ones. */
type TokenKind = "word" | "name" | "string" | "number" | "symbol" | "line end" | "end";

/** As in Python, and in UVL's own lexer. */
const TAB_STOP = 8;

const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_#§%?\\';]*/uy;
const NUMBER = /(?:\d*\.\d+|\d+)(?:[eE][-+]?\d+)?/y;
const SYMBOL = /<=>|=>|[=!<>]=|\.\.|[-+*/!&|<>()[\]{},.]/y;

const HINTS = new Map([
  ["=", "; compare with =="],
  ["#", "; a comment starts with //"],
  ...[..."“”„‘’"].map((quote) => [quote, "; quotes must be straight"] as const),
]);

/** The path of an error. The main file has no name. */
export function placeOf(file: string, line: number): string {
  return file ? `${file}, line ${line}` : `line ${line}`;
}

export class Lexer {
  kind: TokenKind = "line end";
  /** Without its quotes. */
  text = "";
  line = 1;
  /** The column at which the token's line starts; -1 at the end of the file. */
  indent = 0;
  /** The offsets at which this token starts, and at which the one before it ends. */
  start = 0;
  previousEnd = 0;
  readonly source: string;
  readonly file: string;
  #at = 0;
  /** The line of `#at`. */
  #line = 1;
  /** The offsets of the open brackets. */
  readonly #open: number[] = [];

  constructor(source: string, file: string) {
    this.source = source;
    this.file = file;
    this.advance();
  }

  fail(reason: string, line = this.line): never {
    throw new ModelError(placeOf(this.file, line), reason);
  }

  expected(what: string, hint = ""): never {
    const isOver = this.kind === "line end" || this.kind === "end";
    const found = isOver ? `the end of the ${this.kind === "end" ? "file" : "line"}` : show(this.text);
    const openedOn = this.#open.length > 0 ? this.#lineOf(this.#open[0]) : this.line;
    this.fail(
      `Expected ${what}, found ${found}${
        openedOn < this.line ? `; the bracket on line ${openedOn} is still open` : hint
      }`,
    );
  }

  /** Whether the token is this symbol or keyword. */
  is(text: string): boolean {
    return this.text === text && (this.kind === "symbol" || this.kind === "word");
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(show(text));
  }

  /** Passes the token, and returns its text. */
  take(): string {
    const { text } = this;
    this.advance();
    return text;
  }

  endLine(hint = ""): void {
    if (this.kind !== "line end") this.expected("the end of the line", hint);
    this.advance();
  }

  advance(): void {
    const startsLine = this.kind === "line end";
    this.previousEnd = this.#at;
    if (startsLine) this.#skipBlankLines();
    else this.#skipSpace();
    this.start = this.#at;
    const isOver = this.#at === this.source.length;
    if (!isOver) this.line = this.#line;
    if (!isOver && this.source[this.#at] !== "\n") return this.#scan();
    if (this.#open.length > 0) {
      this.fail(`This ${show(this.source[this.#open[0]])} is never closed`, this.#lineOf(this.#open[0]));
    }
    this.kind = startsLine || this.kind === "end" ? "end" : "line end";
    this.text = "";
    if (this.kind === "end") this.indent = -1;
  }

  #lineOf(offset: number): number {
    return 1 + countLines(this.source, 0, offset);
  }

  /** Moves to the first token of the next line that has one, and measures that line's indentation. */
  #skipBlankLines(): void {
    const { source } = this;
    do {
      if (source[this.#at] === "\n") this.#passLineEnd();
      this.indent = 0;
      for (; isSpace(source[this.#at]); this.#at++) {
        this.indent += source[this.#at] === "\t" ? TAB_STOP - this.indent % TAB_STOP : 1;
      }
      this.#skipSpace();
    } while (source[this.#at] === "\n");
  }

  #passLineEnd(): void {
    this.#at++;
    this.#line++;
  }

  #skipSpace(): void {
    const { source } = this;
    while (this.#at < source.length) {
      const char = source[this.#at];
      if (isSpace(char)) this.#at++;
      else if (char === "\n" && this.#open.length > 0) this.#passLineEnd();
      else if (char !== "/") return;
      else if (source[this.#at + 1] === "/") {
        const end = source.indexOf("\n", this.#at);
        this.#at = end < 0 ? source.length : end;
      } else if (source[this.#at + 1] === "*") {
        const end = source.indexOf("*/", this.#at + 2);
        if (end < 0) this.fail("This comment is never closed", this.#line);
        this.#line += countLines(source, this.#at, end);
        this.#at = end + 2;
      } else return;
    }
  }

  #scan(): void {
    const char = this.source[this.#at];
    if (char === '"' || char === "'") return this.#scanQuoted(char);
    if (this.#match(WORD, "word")) return;
    if (this.#match(NUMBER, "number")) return;
    if (!this.#match(SYMBOL, "symbol")) {
      const whole = String.fromCodePoint(this.source.codePointAt(this.#at)!);
      this.fail(
        `Unexpected ${show(whole)}${HINTS.get(char) ?? "; a name with such characters takes double quotes"}`,
      );
    }
    if (char === ")" || char === "]" || char === "}") this.#open.pop();
    if (char === "(" || char === "[" || char === "{") this.#open.push(this.start);
    if (this.#open.length > LIMITS.nesting) {
      this.fail(`Brackets are nested deeper than the limit of ${LIMITS.nesting}`);
    }
  }

  #match(pattern: RegExp, kind: TokenKind): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.source)) return false;
    this.kind = kind;
    this.text = this.source.slice(this.#at, pattern.lastIndex);
    this.#at = pattern.lastIndex;
    return true;
  }

  #scanQuoted(quote: string): void {
    const end = this.source.indexOf(quote, this.#at + 1);
    const text = this.source.slice(this.#at + 1, end);
    if (end < 0 || text.includes("\n")) this.fail(`This ${quote} is not closed on its line`);
    this.kind = quote === '"' ? "name" : "string";
    this.text = text;
    this.#at = end + 1;
  }
}

/** Text pasted from a web page is often indented with no-break spaces. */
function isSpace(char: string): boolean {
  return char === " " || char === "\t" || char === "\xa0";
}
