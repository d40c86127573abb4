// JSON with comments and trailing commas. JSON.parse would not do: it drops a duplicate key and rounds a
// long integer without a word, and its errors name no line in most engines.
import { LIMITS } from "../model/input/limits.ts";
import { show } from "../model/input/messages.ts";
import { type Fields, isObject } from "../model/input/shape.ts";
import type { Model } from "../model/types.ts";
import { countLines, errorAt } from "./text.ts";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const WORD = /[\p{L}\p{N}_$.+-]+|[^]/uy;
const LITERALS = new Map([["true", true], ["false", false], ["null", null]]);

class JsonParser {
  #at = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  document(): unknown {
    if (this.#peek() !== "{") this.#expected('"{" to open the model');
    const value = this.#value(0);
    if (this.#peek() !== "") this.#expected("the end of the file");
    return value;
  }

  /** The objects of an array, or those that follow one another. Each comes with its offset. */
  *records(): Generator<[record: Fields, offset: number]> {
    const close = this.#peek() === "[" ? "]" : "";
    const start = this.#at;
    if (close) this.#at++;
    while (this.#peek() !== close) {
      if (this.#peek() !== "{") this.#expected('"{" to open a record');
      const offset = this.#at;
      yield [this.#value(0) as Fields, offset];
      if (close) this.#separator(close, start);
    }
    if (close) this.#at++;
    if (this.#peek() !== "") this.#expected("the end of the file");
  }

  #fail(reason: string, offset = this.#at): never {
    throw errorAt(this.#text, offset, reason);
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text)?.[0] ?? "";
  }

  #expected(what: string): never {
    const word = this.#match(WORD);
    const hint = /^['‘’“”„]$/.test(word) ? '; strings take straight double quotes (")' : "";
    const found = word === '"' ? "a string" : word ? show(word) : "the end of the file";
    const offset = word ? this.#at : this.#text.trimEnd().length;
    this.#fail(`Invalid JSON: expected ${what}, found ${found}${hint}`, offset);
  }

  /** Skips space and comments, and returns the next character, or "" at the end. */
  #peek(): string {
    const text = this.#text;
    for (;;) {
      const char = text.charAt(this.#at);
      // Text pasted from a web page is often indented with no-break spaces.
      if (char === " " || char === "\n" || char === "\t" || char === "\xa0") this.#at++;
      else if (char !== "/") return char;
      else if (text[this.#at + 1] === "/") this.#at = text.indexOf("\n", this.#at) + 1 || text.length;
      else if (text[this.#at + 1] === "*") {
        const end = text.indexOf("*/", this.#at + 2);
        if (end < 0) this.#fail("Invalid JSON: this comment is never closed");
        this.#at = end + 2;
      } else return char;
    }
  }

  #value(depth: number): unknown {
    const char = this.#peek();
    if (char === '"') return this.#string();
    if (char === "-" || (char >= "0" && char <= "9")) return this.#number();
    if (char === "[" || char === "{") {
      if (depth >= LIMITS.nesting) {
        this.#fail(`The JSON is nested deeper than the limit of ${LIMITS.nesting}`);
      }
      return char === "[" ? this.#list(depth + 1) : this.#object(depth + 1);
    }
    const word = this.#match(WORD);
    if (!LITERALS.has(word)) this.#expected("a value");
    this.#at += word.length;
    return LITERALS.get(word);
  }

  /** Passes the comma after an item of the list or object that opens at `start`. */
  #separator(close: string, start: number): void {
    const char = this.#peek();
    if (char === ",") this.#at++;
    else if (char !== close) {
      const line = 1 + countLines(this.#text, 0, start);
      this.#expected(
        `"," or "${close}" in the ${close === "]" ? "list" : "object"} that opens on line ${line}`,
      );
    }
  }

  #list(depth: number): unknown[] {
    const start = this.#at++;
    const list: unknown[] = [];
    while (this.#peek() !== "]") {
      if (list.length >= LIMITS.cells) this.#fail(`The list is longer than the limit of ${LIMITS.cells}`);
      list.push(this.#value(depth));
      this.#separator("]", start);
    }
    this.#at++;
    // A copy has no spare capacity, which would be most of the memory of a table's short rows.
    return list.slice();
  }

  #object(depth: number): object {
    const start = this.#at++;
    const entries = new Map<string, unknown>();
    while (this.#peek() !== "}") {
      if (this.#peek() !== '"') this.#expected('a key in double quotes or "}"');
      const key = this.#string();
      if (entries.has(key)) this.#fail(`Duplicate key ${show(key)} in a JSON object`);
      if (entries.size >= LIMITS.variables) this.#fail(`More keys than the limit of ${LIMITS.variables}`);
      if (this.#peek() !== ":") this.#expected(`":" after ${show(key)}`);
      this.#at++;
      entries.set(key, this.#value(depth));
      this.#separator("}", start);
    }
    this.#at++;
    // Unlike assignment, this makes "__proto__" an ordinary key.
    return Object.fromEntries(entries);
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at;
    let plain = true;
    let end = start + 1;
    for (; text[end] !== '"'; end++) {
      if (end >= text.length || text[end] === "\n") {
        this.#fail("Invalid JSON: this string is not closed on its line");
      }
      if (text[end] < " " || text[end] === "\\") plain = false;
      if (text[end] === "\\") end++;
    }
    this.#at = end + 1;
    if (plain) return text.slice(start + 1, end);
    try {
      return JSON.parse(text.slice(start, end + 1));
    } catch {
      const reason =
        "has a control character or an unknown escape; write a backslash as \\\\ and a tab as \\t";
      this.#fail(`Invalid JSON: the string ${show(text.slice(start + 1, end))} ${reason}`, start);
    }
  }

  #number(): number {
    const digits = this.#match(NUMBER);
    if (!digits) this.#expected("a number such as 7 or -0.5 (a code such as 007 takes quotes)");
    const value = Number(digits);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER && !/e/i.test(digits)) {
      this.#fail(
        `The number ${
          show(digits)
        } is too long to hold exactly (the limit is 2^53 - 1); quote it if it is a code`,
      );
    }
    if (!Number.isFinite(value) || (value === 0 && /^[^e]*[1-9]/i.test(digits))) {
      this.#fail(`The number ${show(digits)} is outside the range of a double`);
    }
    this.#at += digits.length;
    return value;
  }
}

/** The object in a JSON text. Whether it is a sound model is for `compile` to say. */
export function parseJsonModel(text: string): Model {
  return new JsonParser(text).document() as Model;
}

/** The records of a JSON array or of NDJSON, each with its offset in the text. */
export function parseRecords(text: string): Iterable<[record: Fields, offset: number]> {
  return new JsonParser(text).records();
}

export function namesCsv(entry: unknown): entry is Fields {
  return isObject(entry) && Object.hasOwn(entry, "csv");
}

/** Whether a model, which has not been checked, keeps a table or a list in a file of its own. */
export function needsFiles({ constraints, data }: Model): boolean {
  return (Array.isArray(constraints) && constraints.some(namesCsv)) ||
    Object.values(data ?? {}).some(namesCsv);
}
