// A list to pick from with the keyboard. Enter alone picks, and only the entry that is shown as the current one.
// `promptSelect` of @std/cli cannot be held to that: it picks at a space, and with nothing listed.
import { cut } from "./width.ts";

/** A control sequence, Alt with a key, or one character. */
// deno-lint-ignore no-control-regex
const KEY = /\x1b(?:\[[0-?]*[ -/]*[@-~]|O.)|\r\n|./gsu;
// deno-lint-ignore no-control-regex
const UNFINISHED = /\x1b(?:\[[0-?]*[ -/]*|O)?$/;

export const CTRL = { c: "\x03", d: "\x04", h: "\b", n: "\x0e", p: "\x10", u: "\x15" } as const;

/** The most entries in view. */
const TALLEST = 15;
/** The lines of a menu that are not entries, and the one that the cursor rests on. */
const FRAME = 3;

export interface Entry<T> {
  readonly label: string;
  /** Shown after the label, and not searched. */
  readonly remark?: string;
  readonly answer: T;
}

/** The keys in text as it arrives. A paste brings many at once, and a slow line may split one. */
export async function* keysOf(texts: AsyncIterable<string>): AsyncGenerator<string, undefined> {
  let held = "";
  for await (const text of texts) {
    const whole = held + text;
    held = UNFINISHED.exec(whole)?.[0] ?? "";
    yield* whole.slice(0, whole.length - held.length).match(KEY) ?? [];
  }
}

/** The entries that have all of the typed words: first one that is the text itself, then those that start so. */
export function search<T>(entries: readonly Entry<T>[], typed: string): Entry<T>[] {
  const text = typed.trim().toLowerCase();
  const words = text.split(/ +/);
  const tiers: Entry<T>[][] = [[], [], [], [], []];
  for (const entry of entries) {
    const label = entry.label.toLowerCase();
    if (!words.every((word) => label.includes(word))) continue;
    const tests = [
      entry.label === typed.trim(),
      label === text,
      label.startsWith(text),
      label.includes(text),
      true,
    ];
    tiers[tests.indexOf(true)].push(entry);
  }
  return tiers.flat();
}

/** What a menu shows and what keys do to it. It does no input or output. */
export class Menu<T> {
  readonly #title: string;
  readonly #list: (typed: string) => readonly Entry<T>[];
  readonly #start: number;
  #typed = "";
  #entries: readonly Entry<T>[];
  #current: number;
  /** The first entry in view. */
  #top = 0;
  #height = TALLEST;

  /** `list` gives the entries for what has been typed. With nothing typed, entry `start` is the current one. */
  constructor(title: string, list: (typed: string) => readonly Entry<T>[], start: number) {
    this.#title = title;
    this.#list = list;
    this.#start = start;
    this.#entries = list("");
    this.#current = start;
  }

  /** Returns the entry that the key picks, if it does. */
  press(key: string): Entry<T> | undefined {
    const { length } = this.#entries;
    const moveTo = (index: number) => void (this.#current = Math.max(0, Math.min(index, length - 1)));
    // Terminals send the arrows in either of two forms.
    switch (key.replace("\x1bO", "\x1b[")) {
      case "\r":
      case "\n":
      case "\r\n":
        return this.#entries[this.#current];
      case "\x1b[A":
      case CTRL.p:
        return moveTo(this.#current === 0 ? length - 1 : this.#current - 1);
      case "\x1b[B":
      case CTRL.n:
        return moveTo(this.#current === length - 1 ? 0 : this.#current + 1);
      case "\x1b[5~":
        return moveTo(this.#current - this.#height);
      case "\x1b[6~":
        return moveTo(this.#current + this.#height);
      case "\x1b[H":
      case "\x1b[1~":
        return moveTo(0);
      case "\x1b[F":
      case "\x1b[4~":
        return moveTo(length - 1);
      case "\x7f":
      case CTRL.h:
        return this.#type([...this.#typed].slice(0, -1).join(""));
      case CTRL.u:
        return this.#type("");
      default:
        return /^\P{Cc}$/u.test(key) ? this.#type(this.#typed + key) : undefined;
    }
  }

  /** The lines to show. None is as wide as the terminal, since a wrapped one could not be erased by count. */
  lines({ columns, rows }: { columns: number; rows: number }): string[] {
    const { length } = this.#entries;
    const height = this.#height = Math.max(1, Math.min(TALLEST, rows - FRAME));
    this.#top = Math.max(Math.min(this.#top, this.#current), this.#current - height + 1);
    const entries = this.#entries.slice(this.#top, this.#top + height).map(({ label, remark }, i) =>
      `${this.#top + i === this.#current ? ">" : " "} ${label}${remark ? `  ${remark}` : ""}`
    );
    const place = length > height ? `${this.#current + 1} of ${length}; ` : "";
    const hint = length === 0
      ? "Nothing matches; Backspace goes back"
      : `${place}type to search, Enter picks, Ctrl-D finishes`;
    return [`${this.#title} ${this.#typed}`, ...entries, `(${hint})`].map((line) => cut(line, columns - 1));
  }

  #type(typed: string): undefined {
    this.#typed = typed;
    this.#entries = this.#list(typed.trim());
    this.#current = typed.trim() ? 0 : this.#start;
    this.#top = 0;
  }
}
