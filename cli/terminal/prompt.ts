// Asks for one variable's value: in a menu in a terminal, else by typing. Typed prompts go to standard error, so
// that standard output holds only the result.
import { type Domain, LimitError, type Range, type Value } from "../../mod.ts";
import { didYouMean } from "../../model/input/messages.ts";
import { host } from "../hosts/host.ts";
import { unlessAborted } from "../input/input.ts";
import { CTRL, type Entry, keysOf, Menu, search } from "./menu.ts";
import { escape, note, paint, write } from "./terminal.ts";
import { matchValue } from "../input/values.ts";
import { isList } from "../../advisor/words/wording.ts";
import { isAscii, measureWith } from "./width.ts";

/** The most values that a typed prompt lists at once. */
export const PAGE = 20;

type Action = "undo" | "skip" | "finish";

export type Answer = { value: Value } | Action;

export interface Question {
  readonly name: string;
  /** The values still possible, in the order to list them, or their bounds. */
  readonly possible: Domain;
  /** The value in the best solution, which Enter picks. */
  readonly best: Value;
  /** Whether that solution is proved to be the best. */
  readonly isProved: boolean;
  readonly canUndo: boolean;
  label(value: Value): string;
  /** What to say of a value besides. */
  remark(value: Value): string;
}

export interface Prompt {
  ask(question: Question): Promise<Answer>;
}

async function* texts(): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of host.chunks()) yield decoder.decode(chunk, { stream: true });
}

async function* lines(): AsyncGenerator<string, undefined> {
  let partial = "";
  for await (const text of texts()) {
    const whole = (partial + text).split("\n");
    partial = whole.pop()!;
    yield* whole;
  }
  if (partial) yield partial;
}

function describeRange({ min, max, step }: Range): string {
  return step ? `A number from ${min} to ${max} in steps of ${step}` : `A whole number from ${min} to ${max}`;
}

export class MenuPrompt implements Prompt {
  readonly #keys = keysOf(texts());
  readonly #signal: AbortSignal;
  #measuring: Promise<void> | undefined;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  async ask({ name, possible, best, isProved, canUndo, label, remark }: Question): Promise<Answer> {
    const entryOf = (value: Value): Entry<Answer> => ({
      label: escape(label(value)),
      remark: escape(
        [remark(value), value !== best ? "" : isProved ? "(best)" : "(best so far)"].join(" ").trim(),
      ),
      answer: { value },
    });
    const listed = isList(possible) ? possible : [best];
    const values = listed.map(entryOf);
    // The menu wraps around, so the actions are a step up from the first value however long the list is.
    const actions: Entry<Answer>[] = [{ label: "(skip)", answer: "skip" }, {
      label: "(finish for me)",
      answer: "finish",
    }];
    if (canUndo) actions.push({ label: "(undo)", answer: "undo" });
    const list = (typed: string): Entry<Answer>[] => {
      if (!typed) return [...values, ...actions];
      const named = actions.filter(({ label, answer }) =>
        answer === typed.toLowerCase() || label.startsWith(typed)
      );
      if (isList(possible)) return [...search(values, typed), ...named];
      const value = matchValue(typed, possible);
      return value === undefined ? named : [entryOf(value)];
    };
    const title = escape(isList(possible) ? `${name}?` : `${name}? ${describeRange(possible)}:`);
    if (!isAscii(title) || values.some(({ label }) => !isAscii(label))) {
      this.#measuring ??= host.exactWidth().then((exact) => exact && measureWith(exact));
      await this.#measuring;
    }
    return await this.#run(new Menu(title, list, listed.indexOf(best)));
  }

  async #run(menu: Menu<Answer>): Promise<Answer> {
    let drawn = 0;
    const draw = (lines: readonly string[]): void => {
      write((drawn > 0 ? `\x1b[${drawn}A\r\x1b[J` : "") + lines.map((line) => `${line}\r\n`).join(""));
      drawn = lines.length;
    };
    host.setRaw(true);
    try {
      while (true) {
        const size = host.size();
        const [title, ...rest] = menu.lines({ columns: size?.columns || 80, rows: size?.rows || 24 });
        draw([paint(title, "bold", "stdout"), ...rest]);
        const { value: key } = await unlessAborted(this.#keys.next(), this.#signal);
        if (key === CTRL.c) throw new LimitError("abort signal");
        if (key === undefined || key === CTRL.d) return "finish";
        const picked = menu.press(key);
        if (picked) return picked.answer;
      }
    } finally {
      draw([]);
      host.setRaw(false);
    }
  }
}

export class TypedPrompt implements Prompt {
  readonly #lines = lines();
  readonly #signal: AbortSignal;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  ask(question: Question): Promise<Answer> {
    const { possible } = question;
    return isList(possible) ? this.#typeValue(question, possible) : this.#typeNumber(question, possible);
  }

  /** The next line, or the answer that it is by itself. The end of input finishes. */
  async #read({ canUndo, best, label }: Question, hint: string): Promise<{ text: string } | Answer> {
    const actions = `- to skip, ${canUndo ? "u to undo, " : ""}f to finish for me`;
    write(escape(`${hint}; Enter for ${label(best)}, ${actions}: `), "stderr");
    const { value: line } = await unlessAborted(this.#lines.next(), this.#signal).catch((error) => {
      note("");
      throw error;
    });
    const text = line?.trim();
    // A terminal echoes what is typed; a pipe does not.
    if (text === undefined || !host.isTerminal("stdin")) note(text ?? "");
    if (text === undefined || /^f(inish( for me)?)?$/i.test(text)) return "finish";
    if (text === "") return { value: best };
    return /^u(ndo)?$/i.test(text) ? "undo" : { text };
  }

  async #typeNumber(question: Question, range: Range): Promise<Answer> {
    note(`${question.name}?`, "bold");
    while (true) {
      const answer = await this.#read(question, describeRange(range));
      if (typeof answer === "string" || "value" in answer) return answer;
      const value = matchValue(answer.text.replace(/^=/, ""), range);
      if (value !== undefined) return { value };
      if (answer.text === "-") return "skip";
      note(`${answer.text} is not possible.`, "yellow");
    }
  }

  async #typeValue(question: Question, possible: readonly Value[]): Promise<Answer> {
    const { label, remark } = question;
    let matching = possible;
    while (true) {
      const shown = matching.slice(0, PAGE);
      note(`${question.name}?`, "bold");
      shown.forEach((value, i) =>
        note(`${String(i + 1).padStart(3)}) ${label(value)}  ${remark(value)}`.trimEnd())
      );
      if (matching.length > PAGE) {
        note(`     and ${matching.length - PAGE} more: type part of a value to search`);
      }
      const answer = await this.#read(question, `Pick 1-${shown.length} or =VALUE`);
      if (typeof answer === "string" || "value" in answer) return answer;
      // A number in the list comes before a value that is a number, which "=" asks for.
      const listed = /^[1-9]\d*$/.test(answer.text) ? shown[Number(answer.text) - 1] : undefined;
      const text = answer.text.replace(/^=/, "");
      const value = listed !== undefined ? listed : matchValue(text, possible);
      if (value !== undefined) return { value };
      if (answer.text === "-") return "skip";
      matching = possible.filter((value) => label(value).toLowerCase().includes(text.toLowerCase()));
      if (matching.length > 0) continue;
      note(`${text} is not possible${didYouMean(text, possible) || "."}`, "yellow");
      matching = possible;
    }
  }
}
