// The rows of XCSP tables. They are most of a large file, so they are scanned by character code, and a
// table that several constraints use stays one array, which compile then encodes once.
import { ModelError } from "../../model/errors.ts";
import { LIMITS } from "../../model/input/limits.ts";
import { show } from "../../model/input/messages.ts";
import type { Row, Value } from "../../model/types.ts";
import {
  type Atom,
  integersOf,
  parseInteger,
  parseInterval,
  refuse,
  SYMBOL,
  type Values,
  widthOf,
} from "./domains.ts";
import type { Element } from "../xml.ts";

type Cell = Row[number];

/** How rows are set apart: `1 2|3 4` in XCSP 2, `(1,2)(3,4)` in XCSP3. */
export type Notation = "bars" | "parentheses";

const SPACE = 32, OPEN = 40, CLOSE = 41, COMMA = 44, MINUS = 45, ZERO = 48, BAR = 124, END = -1;

/** The widest interval that may stand in a cell, where it becomes a list. */
const WIDEST_CELL = 100_000;

/** Whatever is not a plain integer: a set in braces, or all up to the next separator. */
const OTHER_CELL = /\{[^{}()]*\}|[^\s,()|]+|[^]/y;

class Scanner {
  at = 0;
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** Skips space and returns the next character's code. */
  peek(): number {
    const { text } = this;
    while (this.at < text.length && text.charCodeAt(this.at) <= SPACE) this.at++;
    return this.at < text.length ? text.charCodeAt(this.at) : END;
  }

  /** Takes the next cell if it is a plain integer of at most 15 digits. */
  integer(): number | undefined {
    const { text } = this;
    const negative = text.charCodeAt(this.at) === MINUS;
    const start = this.at + Number(negative);
    let end = start, value = 0, code = 0;
    while (end < text.length && (code = text.charCodeAt(end)) >= ZERO && code <= ZERO + 9) {
      value = value * 10 + code - ZERO;
      end++;
    }
    const isWhole = end === text.length || code <= SPACE || code === COMMA || code === CLOSE || code === BAR;
    if (end === start || end - start > 15 || !isWhole) return undefined;
    this.at = end;
    return negative ? 0 - value : value;
  }

  word(): string {
    OTHER_CELL.lastIndex = this.at;
    const word = OTHER_CELL.exec(this.text)?.[0] ?? "";
    this.at += word.length;
    return word;
  }
}

/** Parses tables and fits them to domains, each once. */
export class Tables {
  #cells = 0;
  readonly #parsed = new Map<string, readonly Row[]>();
  readonly #fitted = new Map<readonly Row[], Map<string, readonly Row[]>>();
  readonly #domainIds = new Map<Values, number>();

  #reserve(cells: number): void {
    this.#cells += cells;
    if (this.#cells > LIMITS.cells) refuse(`The tables have more than the limit of ${LIMITS.cells} cells`);
  }

  /** The rows in an element's text, each of `arity` cells. */
  parse(element: Element, arity: number, notation: Notation): readonly Row[] {
    const text = element.text();
    let rows = this.#parsed.get(text);
    if (rows && (rows.length === 0 || rows[0].length === arity)) return rows;
    const scanner = new Scanner(text);
    try {
      rows = notation === "bars" ? this.#betweenBars(scanner, arity) : this.#inParentheses(scanner, arity);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      element.fail(error.reason, scanner.at);
    }
    this.#parsed.set(text, rows);
    return rows;
  }

  #row(cells: readonly Cell[], length: number, arity: number): Row {
    if (length !== arity) refuse(`Expected ${arity} values in each tuple, but this one has ${length}`);
    this.#reserve(arity);
    return cells.slice();
  }

  #betweenBars(scanner: Scanner, arity: number): Row[] {
    const rows: Row[] = [];
    const cells: number[] = [];
    while (scanner.peek() !== END) {
      let length = 0;
      for (let code; (code = scanner.peek()) !== BAR && code !== END;) {
        cells[length++] = scanner.integer() ?? parseInteger(scanner.word());
      }
      rows.push(this.#row(cells, length, arity));
      scanner.at++;
    }
    return rows;
  }

  #inParentheses(scanner: Scanner, arity: number): Row[] {
    const rows: Row[] = [];
    const cells: Cell[] = [];
    while (scanner.peek() !== END) {
      if (scanner.peek() !== OPEN) refuse(`Expected "(" to open a tuple, found ${show(scanner.word())}`);
      let length = 0;
      do {
        scanner.at++;
        scanner.peek();
        cells[length++] = scanner.integer() ?? this.#cell(scanner.word());
      } while (scanner.peek() === COMMA);
      if (scanner.peek() !== CLOSE) refuse(`Expected "," or ")" in a tuple, found ${show(scanner.word())}`);
      rows.push(this.#row(cells, length, arity));
      scanner.at++;
    }
    return rows;
  }

  #cell(word: string): Cell {
    if (word === "*" || SYMBOL.test(word)) return word;
    const isSet = word.startsWith("{") && word.endsWith("}");
    if (!isSet && !word.includes("..")) return parseInteger(word);
    return (isSet ? word.slice(1, -1).match(/[^\s,]+/g) ?? [] : [word]).flatMap((item): Atom[] => {
      if (SYMBOL.test(item)) return [item];
      const range = parseInterval(item);
      if (widthOf(range) > WIDEST_CELL) {
        refuse(`An interval in a tuple may span at most ${WIDEST_CELL} values`);
      }
      this.#reserve(widthOf(range));
      return integersOf(range);
    });
  }

  /** The rows without values outside the domains, which XCSP allows and a model does not. */
  fit(rows: readonly Row[], domains: readonly Values[]): readonly Row[] {
    const key = domains.map((values) => {
      if (!this.#domainIds.has(values)) this.#domainIds.set(values, this.#domainIds.size);
      return this.#domainIds.get(values);
    }).join();
    if (!this.#fitted.has(rows)) this.#fitted.set(rows, new Map());
    const known = this.#fitted.get(rows)!;
    if (!known.has(key)) {
      if (known.size > 0) this.#reserve(rows.length * domains.length);
      const kept = keepFitting(rows, domains);
      known.set(key, kept.length === rows.length && kept.every((row, r) => row === rows[r]) ? rows : kept);
    }
    return known.get(key)!;
  }
}

function fits(value: Value, values: Values): boolean {
  if (values.has(value as Atom)) return true;
  if ((typeof value === "string") === values.symbolic) return false;
  return refuse(`A tuple has ${show(value)} for ${values.symbolic ? "a symbolic" : "an integer"} variable`);
}

function keepFitting(rows: readonly Row[], domains: readonly Values[]): Row[] {
  const kept: Row[] = [];
  for (const row of rows) {
    let c = 0;
    while (c < row.length && (row[c] === "*" || domains[c].has(row[c] as Atom))) c++;
    if (c === row.length) {
      kept.push(row);
      continue;
    }
    const narrowed = row.map((cell, c) => {
      if (Array.isArray(cell)) return cell.filter((value) => fits(value, domains[c]));
      return cell === "*" || fits(cell as Value, domains[c]) ? cell : [];
    });
    if (narrowed.every((cell) => !Array.isArray(cell) || cell.length > 0)) kept.push(narrowed);
  }
  return kept;
}
