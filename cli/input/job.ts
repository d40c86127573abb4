import {
  compile,
  LimitError,
  type Model,
  ModelError,
  type Problem,
  type Query,
  type Result,
  type Solution,
  type Value,
} from "../../mod.ts";
import { Budget } from "../../core/budget.ts";
import { GRACE } from "../../model/query/query.ts";
import { Spec } from "../../model/spec/spec.ts";
import type { Arguments } from "./arguments.ts";
import type { Interrupts } from "../hosts/types.ts";
import { fileLabel, loadModel, loadSolution, MOST_WARNINGS } from "./input.ts";
import { showEffort, Watch } from "../terminal/progress.ts";
import { clearStatus, note } from "../terminal/terminal.ts";
import { parseChoice, parseCriterion, parseExpression, parseNames } from "./values.ts";
import { Reasons } from "../../advisor/words/reasons.ts";
import type { Scoring, Wanted } from "../../advisor/words/wording.ts";
import { ModelView } from "../../advisor/words/model_view.ts";

/** A `--where` that calls `changes`, outside any quotes, belongs to the query. The others join the model. */
const CHANGES = /^(?:[^'"`]|(['"`])(?:\\.|(?!\1)[^\\])*\1)*?\bchanges\s*\(/s;

function searchSettings(args: Arguments): Query {
  const seconds = args.number("time-limit");
  return {
    algorithm: args.oneOf("algorithm", ["auto", "lexical", "bnb", "staged", "exhaustive"]),
    propagation: args.oneOf("propagation", ["mac", "fc"]),
    variableOrder: args.oneOf("variable-order", ["min-domain", "ff2", "dom-wdeg"]),
    valueOrder: args.oneOf("value-order", ["preference", "min-conflicts"]),
    nodeLimit: args.number("node-limit"),
    timeLimit: seconds === undefined ? undefined : seconds * 1000,
  };
}

/** Reading the rules is on the clock. If it takes all the time, the view is of the names alone, which a stop needs. */
function viewOf(model: Model, added: readonly string[], timeLimit = Infinity): ModelView {
  try {
    return new ModelView(model, { added, budget: new Budget({ timeLimit: Math.max(timeLimit, GRACE) }) });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return new ModelView(model, { added, spec: new Spec({ ...model, constraints: [], prefer: [] }) });
  }
}

/** The flags that parts of the model and query came from, by the paths that the library knows them by. */
class Origins extends Map<string, string> {
  readonly #file: string;
  /** Whether the file's expressions are the user's own, and not a reader's. */
  readonly #isWritten: boolean;

  constructor(file: string, isWritten: boolean) {
    super(["given", "where", "from", "show", "of"].map((field) => [field, `--${field}`]));
    this.set("distinct", "--distinct-by");
    this.#file = fileLabel(file);
    this.#isWritten = isWritten;
  }

  #flagOf(path: string): string | undefined {
    const isWithin = (part: string) => path.startsWith(part) && /^$|^[.[]/.test(path.slice(part.length));
    return [...this].findLast(([part]) => isWithin(part))?.[1];
  }

  /** Whether the user wrote what is at a path. */
  isOwn(path: string): boolean {
    return this.#isWritten || this.#flagOf(path) !== undefined;
  }

  /** The flag that a path lies in, or else the file and the path. */
  locate(path: string): string {
    return this.#flagOf(path) ?? (path ? `${this.#file}: ${path}` : this.#file);
  }
}

/** A model with the flags applied to it: what every command starts from. */
export class Job {
  readonly args: Arguments;
  readonly interrupts: Interrupts;
  /** The file's model, with `--where` added and `--prefer` in place of its own. */
  readonly model: Model;
  readonly view: ModelView;

  /** What is acceptable for each name chosen so far. */
  readonly given = new Map<string, Wanted>();
  /** The names and expressions of `--show`. */
  readonly shown: readonly string[];
  readonly origins: Origins;
  readonly #settings: Query;
  #problem: Problem | undefined;
  #criteria: readonly Scoring[] | undefined;
  /** The milliseconds that compiling took out of the time limit. */
  #spent = 0;

  /** Hands the job to a command. Its errors name the flag or the file at fault. */
  static async run<T>(
    args: Arguments,
    file: string,
    interrupts: Interrupts,
    command: (job: Job) => Promise<T>,
  ): Promise<T> {
    const from = args.has("from") ? await loadSolution(args.last("from")!, interrupts.signal) : undefined;
    const conditions = args.all("where").filter((rule) => CHANGES.test(rule) && !args.has("to"));
    const added = args.all("where").filter((rule) => !conditions.includes(rule));
    const settings = { ...searchSettings(args), from, where: conditions.length > 0 ? conditions : undefined };
    const { model, format } = await loadModel(file, args, interrupts.signal);
    const origins = new Origins(file, format === "JSON");
    try {
      const start = performance.now();
      const view = viewOf(model, added, args.has("to") ? undefined : settings.timeLimit);
      settings.timeLimit &&= Math.max(0, settings.timeLimit - (performance.now() - start));
      return await command(new Job(args, interrupts, settings, model, view, origins));
    } catch (error) {
      if (!(error instanceof ModelError) || /^(--|why-not|standard output)/.test(error.path)) throw error;
      throw new ModelError(origins.locate(error.path), error.reason);
    } finally {
      clearStatus();
    }
  }

  private constructor(
    args: Arguments,
    interrupts: Interrupts,
    settings: Query,
    model: Model,
    view: ModelView,
    origins: Origins,
  ) {
    this.args = args;
    this.interrupts = interrupts;
    this.view = view;
    this.origins = origins;
    this.#settings = settings;
    const { constraints = [] } = model;
    if (view.added.length > 0 && Array.isArray(constraints)) {
      view.added.forEach((_, i) => origins.set(`constraints[${constraints.length + i}]`, "--where"));
      model = { ...model, constraints: [...constraints, ...view.added] };
    }
    if (args.has("prefer")) {
      args.all("prefer").forEach((text, i) => origins.set(`prefer[${i}]`, `--prefer ${text}`));
      model = { ...model, prefer: args.all("prefer").map((text) => parseCriterion(text, view)) };
    }
    this.model = model;
    this.shown = this.names("show") ?? [];
    for (const text of args.all("given")) this.addChoice(this.given, text, `--given ${text}`);
  }

  /** The compiled model. The first use compiles it, within the time limit, and prints its warnings. */
  get problem(): Problem {
    if (this.#problem) return this.#problem;
    const start = performance.now();
    const timeLimit = this.args.has("to") ? undefined : this.#settings.timeLimit;
    const problem = compile(this.model, { timeLimit, signal: this.interrupts.signal });
    this.#problem = problem;
    this.#spent = performance.now() - start;
    const warnings = problem.warnings.filter(({ path }) => this.origins.isOwn(path));
    for (const { path, reason } of warnings.slice(0, MOST_WARNINGS)) {
      note(`warning: ${this.origins.locate(path)}: ${reason}`, "yellow");
    }
    if (warnings.length > MOST_WARNINGS) note("warning: more warnings are left out", "yellow");
    return problem;
  }

  get from(): Solution | undefined {
    return this.#settings.from as Solution | undefined;
  }

  /** One for each score. */
  get criteria(): readonly Scoring[] {
    return this.#criteria ??= this.view.criteria(this.model.prefer);
  }

  /** The words for the answers to the query as it now stands. */
  get reasons(): Reasons {
    return new Reasons(this.view, {
      given: Object.fromEntries(this.given),
      prefer: this.model.prefer,
      where: this.#settings.where,
    });
  }

  /** Adds `name=…` to some choices. A name that is there already accepts the new values too. */
  addChoice(choices: Map<string, Wanted>, text: string, origin: string): void {
    const { name, wanted } = parseChoice(text, this.view, origin);
    const earlier = choices.get(name);
    if (earlier && !(Array.isArray(earlier) && Array.isArray(wanted))) {
      throw new ModelError(origin, "a name that has a range takes no other choice; --where can say more");
    }
    choices.set(name, earlier ? [...new Set([...earlier as Value[], ...wanted as Value[]])] : wanted);
  }

  /** The names that a flag lists, or undefined without the flag. */
  names(flag: "show" | "of" | "distinct-by"): string[] | undefined {
    if (!this.args.has(flag)) return undefined;
    return this.args.all(flag).flatMap((text) => parseNames(text, this.view));
  }

  /** The query that the flags and the choices so far make. */
  query(extra: Query = {}): Query {
    const { timeLimit } = this.#settings;
    return {
      ...this.#settings,
      timeLimit: timeLimit && Math.max(0, timeLimit - this.#spent),
      given: Object.fromEntries(this.given),
      // An object alone would move names that look like integers to the front.
      priority: [...this.given.keys()],
      show: this.shown.length > 0 ? this.shown.map((text) => parseExpression(text, this.view)) : undefined,
      signal: this.interrupts.signal,
      onProgress: showEffort,
      ...extra,
    };
  }

  /** Makes a synchronous call on the problem, such that Ctrl-C stops it. */
  ask<T>(call: (problem: Problem, query: Query) => T, extra?: Query): Promise<T> {
    return this.interrupts.guard(() => call(this.problem, this.query(extra)));
  }

  /**
   * As `ask`, for a call that returns a result. Where a stop can only break the call off, or comes while
   * compiling, the result is made from what had been reported, and `complete` adds the call's own fields.
   */
  async search<T extends Result>(
    call: (problem: Problem, query: Query) => T | Promise<T>,
    complete: (result: Result) => T,
  ): Promise<T> {
    const watch = new Watch(this);
    try {
      return await this.ask(call, watch.listeners);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      return complete(watch.result());
    }
  }
}
