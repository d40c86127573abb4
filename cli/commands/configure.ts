// Walks through the open choices. Only possible values are accepted, so there is no dead end.
import { type Count, type Domain, LimitError, type Range, type Result, type Value } from "../../mod.ts";
import { nextColumn, sortValues } from "../output/facets.ts";
import { host } from "../hosts/host.ts";
import type { Job } from "../input/job.ts";
import { MenuPrompt, PAGE, type Prompt, type Question, TypedPrompt } from "../terminal/prompt.ts";
import { note, tell } from "../terminal/terminal.ts";
import { conditionOf } from "../input/values.ts";
import {
  asRanking,
  enumerate,
  isList,
  plural,
  ranksOf,
  sizeOf,
  stepOf,
  subjectOf,
  type Wanted,
} from "../../advisor/words/wording.ts";
import { solve } from "./solve.ts";

const MOST_CONSEQUENCES = 6;
/** Milliseconds that a question waits for the best solution, before the best found will do. */
const PATIENCE = 10_000;

/** What the choices so far leave. */
interface Position {
  readonly possible: Readonly<Record<string, Domain>>;
  /** For a catalogue, the rows that have each value. */
  readonly counts?: Readonly<Record<string, readonly Count[]>>;
}

/** A question that was answered or skipped, with the choice that its answer narrowed, if any. */
interface Step {
  readonly name: string;
  readonly isSkipped: boolean;
  readonly replaced?: Wanted;
}

function isOpen(left: Domain): boolean {
  return isList(left) ? left.length > 1 : left.min < left.max;
}

class Interview {
  readonly #job: Job;
  /** What may be asked about, most important first. */
  readonly #names: readonly string[];
  readonly #history: Step[] = [];
  /** The best solution under the choices so far, once it is known. */
  #best: Result | undefined;

  constructor(job: Job) {
    this.#job = job;
    const ranked = job.criteria.flatMap((criterion) => asRanking(criterion)?.var ?? []);
    this.#names = [...new Set(job.names("of") ?? [...ranked, ...job.view.domains.keys()])];
  }

  /** Adds the user's answers to `job.given`, until nothing is open or they ask to finish. */
  async run(prompt: Prompt): Promise<void> {
    let position = await this.#survey();
    for (let name = this.#next(position); name !== undefined; name = this.#next(position)) {
      const question = await this.#question(name, position);
      const answer = await prompt.ask(question);
      if (answer === "finish") return;
      if (answer === "skip") this.#history.push({ name, isSkipped: true });
      else if (answer === "undo") {
        this.#undo();
        position = await this.#survey();
      } else if (isList(question.possible) || await this.#isPossible(name, answer.value)) {
        this.#history.push({ name, isSkipped: false, replaced: this.#job.given.get(name) });
        this.#job.given.set(name, [answer.value]);
        if (answer.value !== question.best) this.#best = undefined;
        const before = position;
        position = await this.#survey();
        this.#noteConsequences(name, before, position);
      } else note(`${answer.value} is not possible, although values on both sides of it are.`, "yellow");
    }
  }

  async #survey(): Promise<Position> {
    const job = this.#job;
    const query = { of: this.#names };
    const possible = await job.ask((problem, query) => problem.options(query), query);
    const isCounted = job.view.isCatalogue && this.#names.every((name) => isList(possible[name]));
    return {
      possible,
      counts: isCounted ? await job.ask((problem, query) => problem.counts(query), query) : undefined,
    };
  }

  #next({ possible, counts }: Position): string | undefined {
    const { model, view, args } = this.#job;
    const skipped = new Set(this.#history.filter(({ isSkipped }) => isSkipped).map(({ name }) => name));
    const open = this.#names.filter((name) => isOpen(possible[name]) && !skipped.has(name));
    if (!counts || args.has("of")) return open[0];
    const stated = model.prefer ?? [];
    return nextColumn(open.map((name) => ({
      name,
      counts: counts[name],
      isNumeric: view.isNumeric(name),
      isRanked: stated.some((criterion) => asRanking(criterion)?.var === name),
      isOptimized: stated.some((criterion) =>
        !asRanking(criterion) && view.nameIn(subjectOf(criterion)) === name
      ),
    })));
  }

  async #question(name: string, { possible, counts }: Position): Promise<Question> {
    const job = this.#job;
    const { view } = job;
    const rows = new Map(counts?.[name].map(({ value, count }) => [value, count]));
    const offered = await this.#offer(name, possible[name]);
    const best = await this.#bestValue(name);
    return {
      name,
      possible: offered,
      best: best !== undefined ? best : isList(offered) ? offered[0] : offered.min,
      isProved: this.#best?.status === "optimal",
      canUndo: this.#history.length > 0,
      label: (value) => view.spell(name, value),
      remark: (value) => counts ? `(${plural(rows.get(value)!, "row")})` : view.details(name, value),
    };
  }

  /** A name's value in the best solution. That one stays the best for as long as the user follows it. */
  async #bestValue(name: string): Promise<Value | undefined> {
    const job = this.#job;
    const known = this.#best?.solution ? job.view.valueOf(name, this.#best.solution) : undefined;
    if (known !== undefined) return known;
    const show = [job.view.expressionOf(name)];
    const timeLimit = Math.min(PATIENCE, job.query().timeLimit ?? Infinity);
    this.#best = await job.ask((problem, query) => problem.solve(query), { show, timeLimit });
    if (job.interrupts.signal.aborted) throw new LimitError("abort signal");
    return this.#best.shown?.[0];
  }

  /** The values to offer: a catalogue's sorted, others best first. A range stays one unless it is short. */
  async #offer(name: string, left: Domain): Promise<Domain> {
    const { view, criteria } = this.#job;
    let values: readonly Value[];
    if (isList(left)) values = view.isCatalogue && left.length > PAGE ? sortValues(left) : left;
    else {
      const domain = view.domainOf(name)!;
      const range = { ...left, step: isList(domain) ? undefined : domain.step };
      if (sizeOf(range) > PAGE) return range;
      values = await this.#listRange(name, range);
    }
    const ranking = criteria.map(asRanking).find((ranking) => ranking?.var === name);
    const preferred = ranking && "order" in ranking ? ranksOf(ranking.order ?? []).flat() : [];
    return [...new Set([...preferred.filter((value) => values.includes(value)), ...values])];
  }

  async #listRange(name: string, range: Range): Promise<Value[]> {
    const values: Value[] = [];
    for (let i = 0; i < sizeOf(range); i++) {
      const value = stepOf(range, i);
      if (await this.#isPossible(name, value)) values.push(value);
    }
    return values;
  }

  /** A range's bounds say nothing of the values between them. */
  async #isPossible(name: string, value: Value): Promise<boolean> {
    const where = [conditionOf(this.#job.view, name, [value])];
    // Unlike solve, this throws when it is stopped, so a stop cannot pass for an answer.
    const query = { where, prefer: [], distinct: true };
    return await this.#job.ask((problem, query) => [...problem.ranked(query)].length > 0, query);
  }

  #undo(): void {
    const { given } = this.#job;
    const last = this.#history.pop();
    if (!last) return note("There is nothing to undo.");
    if (last.isSkipped) return;
    note(`Undid ${this.#job.reasons.choices([last.name])}`);
    if (last.replaced) given.set(last.name, last.replaced);
    else given.delete(last.name);
    this.#best = undefined;
  }

  #noteConsequences(chosen: string, before: Position, { possible, counts }: Position): void {
    const settled = this.#names
      .filter((name) => name !== chosen && !isOpen(possible[name]) && isOpen(before.possible[name]))
      .map((name) => [name, possible[name]] as const)
      .map(([name, left]) => this.#job.view.equation(name, isList(left) ? left : [left.min]));
    const so = settled.length > 0 ? `, so ${enumerate(settled, "and", MOST_CONSEQUENCES)}` : "";
    const rows = counts ? ` (${plural(counts[chosen][0].count, "row")} left)` : "";
    tell(`${this.#job.reasons.choices([chosen])}${so}${rows}`, undefined, "stderr");
  }
}

export async function configure(job: Job): Promise<number> {
  // The menu draws on standard output.
  const hasMenu = host.isTerminal("stdin") && host.isTerminal("stdout") && !job.args.has("json") &&
    host.variable("TERM") !== "dumb";
  const { signal } = job.interrupts;
  await new Interview(job).run(hasMenu ? new MenuPrompt(signal) : new TypedPrompt(signal));
  note("");
  return await solve(job);
}
