// The command line, checked as far as it can be without the model. `parseArgs` of node:util would add
// 10 ms to each start in Deno, and refuses a value that begins with a minus, as in `--where -x<3`.
import { ModelError } from "../../mod.ts";
import { didYouMean, show } from "../../model/input/messages.ts";
import { host } from "../hosts/host.ts";
import { enumerate } from "../../advisor/words/wording.ts";

export const COMMANDS = [
  "solve",
  "explain",
  "options",
  "count",
  "counts",
  "pareto",
  "why-not",
  "repair",
  "alternatives",
  "configure",
  "convert",
] as const;

export type Command = typeof COMMANDS[number];

interface Syntax {
  /** What its value is. A switch has none. */
  readonly takes?: string;
  /** The commands that it applies to, if not all. */
  readonly only?: readonly Command[];
}

const FLAGS = {
  prefer: { takes: "a criterion, such as zoom, zoom=optical,digital or min:grams" },
  given: { takes: "name=value or name=min..max" },
  where: { takes: "an expression" },
  from: { takes: "a file with a solution, or what --json printed" },
  top: { takes: "a whole number, 1 or more", only: ["solve", "alternatives", "pareto"] },
  distinct: { only: ["solve"] },
  "distinct-by": { takes: "a name", only: ["solve"] },
  show: {
    takes: "a name or an expression",
    only: ["solve", "explain", "repair", "alternatives", "pareto", "why-not", "configure"],
  },
  of: { takes: "a name", only: ["options", "counts", "configure"] },
  before: { takes: "two criteria, such as 0,1 or pixels,zoom", only: ["alternatives"] },
  to: { takes: "json or wcsp", only: ["convert"] },
  algorithm: { takes: "auto, lexical, bnb, staged or exhaustive" },
  propagation: { takes: "mac or fc" },
  "variable-order": { takes: "min-domain, ff2 or dom-wdeg" },
  "value-order": { takes: "preference or min-conflicts" },
  "node-limit": { takes: "a whole number, 0 or more" },
  "time-limit": { takes: "a number of seconds, such as 10 or 0.5" },
  decimal: { takes: '"." or ","' },
  header: { takes: "the number of a line, 1 or more" },
  text: { takes: "the name of a column" },
  encoding: { takes: "a code page, such as windows-1250" },
  json: {},
  help: {},
  version: {},
} satisfies Record<string, Syntax>;

type Flag = keyof typeof FLAGS;

const SHORT_FORMS = new Map([["-h", "--help"], ["-V", "--version"], ["-v", "--version"]]);

function exists(path: string): boolean {
  try {
    return host.sizeOf(path) !== undefined;
  } catch {
    return false;
  }
}

/** A mistake in the command line itself. */
function usageError(reason: string): ModelError {
  return new ModelError("", reason.endsWith("?") ? reason : `${reason} (see --help)`);
}

export class Arguments {
  readonly #words: string[] = [];
  readonly #flags = new Map<Flag, string[]>();

  constructor(args: readonly string[]) {
    const rest = [...args];
    for (let arg; (arg = rest.shift()) !== undefined;) {
      if (arg === "--") this.#words.push(...rest.splice(0));
      else if (arg === "-" || !arg.startsWith("-")) this.#words.push(arg);
      else this.#readFlag(SHORT_FORMS.get(arg) ?? arg, rest);
    }
    if (this.#words[0] === "help") this.#flags.set("help", []);
  }

  #readFlag(arg: string, rest: string[]): void {
    const [written] = arg.split("=", 1);
    const flag = written.slice(2) as Flag;
    if (!written.startsWith("--") || !Object.hasOwn(FLAGS, flag)) {
      const known = Object.keys(FLAGS).map((name) => `--${name}`);
      const completed = known.find((name) => written.length > 3 && name.startsWith(written));
      throw usageError(`unknown flag ${show(written)}${didYouMean(completed ?? written, known)}`);
    }
    const { takes }: Syntax = FLAGS[flag];
    const attached = written === arg ? undefined : arg.slice(written.length + 1);
    if (!takes && attached !== undefined) throw usageError(`${written} takes no value`);
    const value = takes ? attached ?? (/^--[a-z]/.test(rest[0] ?? "") ? undefined : rest.shift()) : "";
    if (value === undefined) throw usageError(`${written} needs ${takes}`);
    if (!this.has(flag)) this.#flags.set(flag, []);
    this.all(flag).push(value);
  }

  /** The command, the file that it is to work on, and the choices that `why-not` asks about. */
  target(): { command: Command; file: string; choices: string[] } {
    const [first] = this.#words;
    // A lone word can only be the file, and a script may have one that is called as a command is.
    const isFile = this.#words.length === 1 && COMMANDS.includes(first as Command) && exists(first);
    const named = isFile ? undefined : COMMANDS.find((command) => command === first);
    const [file, ...rest] = this.#words.slice(named ? 1 : 0);
    const command = named ?? "solve";
    const choices = command === "why-not" ? rest.splice(0) : [];
    const [extra] = rest;
    if (file === undefined) throw usageError(`${command} needs a FILE, or - for standard input`);
    if (extra !== undefined && !named && /^[a-z]+(?:[-_][a-z]+)?$/i.test(first)) {
      const hint = didYouMean(first, COMMANDS) || `; expected one of ${COMMANDS.join(", ")}`;
      throw usageError(`unknown command ${show(first)}${hint}`);
    }
    if (extra !== undefined) {
      const hint = COMMANDS.includes(extra as Command) ? "the command comes first" : "quote text with spaces";
      throw usageError(`unexpected ${show(extra)} after the file ${show(file)}; ${hint}`);
    }
    for (const flag of this.#flags.keys()) {
      const { only }: Syntax = FLAGS[flag];
      if (only && !only.includes(command)) {
        throw usageError(`--${flag} applies to ${enumerate(only, "and")}, not to ${command}`);
      }
    }
    if (this.has("distinct") && !this.has("top")) throw usageError("--distinct needs --top K");
    if (this.has("distinct") && this.has("distinct-by")) {
      throw usageError("--distinct and --distinct-by cannot go together");
    }
    if (command === "why-not" && choices.length === 0) {
      throw usageError("why-not needs a choice after the file, as in: why-not FILE NAME=VALUE");
    }
    if (command === "convert" && !this.has("to")) throw usageError("convert needs --to json or --to wcsp");
    if (this.last("from") === "-" && (file === "-" || command === "configure")) {
      throw usageError("standard input is taken, so --from must name a file");
    }
    if (command === "configure" && file === "-") {
      throw usageError("configure reads answers from standard input, so the model must be a file");
    }
    return { command, file, choices };
  }

  has(flag: Flag): boolean {
    return this.#flags.has(flag);
  }

  /** Whether `solve` is to list solutions. */
  get wantsList(): boolean {
    return this.has("top") || this.has("distinct-by");
  }

  /** The values of a repeatable flag. */
  all(flag: Flag): string[] {
    return this.#flags.get(flag) ?? [];
  }

  /** A flag's last value, which overrides earlier ones. */
  last(flag: Flag): string | undefined {
    return this.all(flag).at(-1);
  }

  oneOf<const T extends string>(flag: Flag, known: readonly T[]): T | undefined {
    const text = this.last(flag);
    if (text === undefined || known.includes(text as T)) return text as T | undefined;
    throw this.#unexpected(flag, didYouMean(text, known));
  }

  number(flag: "top" | "header" | "node-limit" | "time-limit"): number | undefined {
    const text = this.last(flag);
    if (text === undefined) return undefined;
    const value = /^[\d.]/.test(text) ? Number(text) : NaN;
    const isWhole = flag === "time-limit" || Number.isInteger(value);
    if (isWhole && value >= (flag === "top" || flag === "header" ? 1 : 0)) return value;
    throw this.#unexpected(flag, "");
  }

  #unexpected(flag: Flag, hint: string): ModelError {
    const { takes }: Syntax = FLAGS[flag];
    return new ModelError(`--${flag}`, `expected ${takes}, got ${show(this.last(flag))}${hint}`);
  }
}
