// The commands that list solutions. They print as they go, so memory does not grow with the list, and
// whatever was found before a stop is out.
import { LimitError, ModelError, type Problem, type Query, type Scored } from "../../mod.ts";
import { didYouMean, show } from "../../model/input/messages.ts";
import { type Column, columnsOf } from "../output/columns.ts";
import type { Job } from "../input/job.ts";
import { printSolution } from "../output/report.ts";
import { fitsWhole, Table } from "../terminal/table.ts";
import { EXIT, json, note, readerGone, say, tell, write } from "../terminal/terminal.ts";
import { sayNoSolution } from "../output/way_out.ts";
import { enumerate, labelOf, subjectOf } from "../../advisor/words/wording.ts";

/** With more variables than this, a solution does not fit a row. */
const MOST_COLUMNS = 16;
const MOST_HIDDEN_NAMES = 6;
/** A batch is aligned as one. It ends at this many values, or after this many milliseconds. */
const BATCH = { values: 50_000, ms: 500 };

/** Prints some solutions, `before` being the number already printed. */
type Printer = (batch: readonly Scored[], before: number) => void;

const printJson: Printer = (batch, before) => write((before > 0 ? ",\n" : "[") + batch.map(json).join(",\n"));

/** The first solution in full, and the others by how they differ from it. */
function differencePrinter(job: Job, columns: readonly Column[]): Printer {
  const isComposite = job.view.parts.size > 0 || job.view.families.length > 0;
  let first: string[] | undefined;
  return (batch, before) =>
    batch.forEach((scored, row) => {
      if (first) say("");
      say(first ? `#${before + row + 1}, as #1 except:` : "#1", "bold");
      const cells = columns.map(({ cell }) => cell(scored));
      const lines = columns.map(({ heading, isScore }, c) =>
        `  ${heading}${isScore ? ":" : " ="} ${cells[c]}`
      );
      if (!first && isComposite) printSolution(job, scored);
      else lines.filter((_, c) => cells[c] !== first?.[c]).forEach((line) => tell(line));
      first ??= cells;
    });
}

/** Prints solutions for people: a row for each, unless the first ones show that rows would say too little. */
class Listing {
  readonly #job: Job;
  readonly #columns: readonly Column[];
  readonly #needsRows: boolean;
  #table: Table | undefined;
  #printer: Printer | undefined;

  constructor(job: Job, needsRows: boolean) {
    this.#job = job;
    this.#columns = columnsOf(job);
    this.#needsRows = needsRows || job.view.isCatalogue || job.shown.length > 0;
  }

  readonly print: Printer = (batch, before) => {
    this.#printer ??= this.#choosePrinter(batch);
    this.#printer(batch, before);
  };

  noteHidden(): void {
    const values = this.#columns.map(({ heading }) => heading);
    const hidden = this.#table ? values.filter((heading) => !this.#table!.shows(heading)) : [];
    if (hidden.length === 0) return;
    note(`No room for ${enumerate(hidden, "and", MOST_HIDDEN_NAMES)}; --show picks columns.`, "dim");
  }

  #choosePrinter(batch: readonly Scored[]): Printer {
    const { view, shown } = this.#job;
    const isMany = !view.isCatalogue && shown.length === 0 && view.domains.size > MOST_COLUMNS;
    const columns = isMany ? this.#columns.filter(({ criterion }) => criterion !== undefined) : this.#columns;
    const header = ["#", ...columns.map(({ heading }) => heading)];
    const rowsOf = (batch: readonly Scored[], before: number) =>
      batch.map((scored, row) => [`${before + row + 1}`, ...columns.map(({ cell }) => cell(scored))]);
    const hasRows = this.#needsRows
      ? columns.length > 0
      : !isMany && fitsWhole([header, ...rowsOf(batch, 0)]);
    if (!hasRows) return differencePrinter(this.#job, this.#columns);
    // What the user ranks by comes before the rest, which goes from the right.
    const ranked = [...columns.keys()].filter((c) => columns[c].criterion !== undefined)
      .sort((a, b) => columns[a].criterion! - columns[b].criterion!);
    const table = new Table(header, { keep: [0, ...ranked.map((c) => c + 1)] });
    this.#table = table;
    return (batch, before) => table.print(rowsOf(batch, before));
  }
}

/** `needsRows` is for a list whose point is to compare scores at a glance. */
async function list(
  job: Job,
  start: (problem: Problem, query: Query) => Iterator<Scored>,
  needsRows = false,
): Promise<number> {
  const most = job.args.number("top") ?? Infinity;
  const isJson = job.args.has("json");
  const columns = job.view.domains.size;
  let solutions: Iterator<Scored>;
  let listing: Listing | undefined;
  let printed = 0;
  const batch: Scored[] = [];
  /** Returns whether there may be more. */
  const fill = (): boolean => {
    const end = performance.now() + BATCH.ms;
    do {
      const next = solutions.next();
      if (next.done || printed + batch.push(next.value) === most) return false;
    } while (batch.length * (columns + 1) < BATCH.values && performance.now() < end);
    return true;
  };
  const flush = (): void => {
    if (batch.length > 0) (listing?.print ?? printJson)(batch, printed);
    printed += batch.splice(0).length;
  };
  let stop: LimitError | undefined;
  try {
    solutions = await job.ask(start);
    if (!isJson) listing = new Listing(job, needsRows);
    while (!readerGone() && await job.interrupts.guard(fill)) flush();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    stop = error;
  }
  flush();
  if (isJson) write(printed > 0 ? "]\n" : "[]\n");
  listing?.noteHidden();
  if (stop) throw stop;
  if (printed === 0 && !isJson) sayNoSolution(job);
  return printed > 0 ? EXIT.answered : EXIT.infeasible;
}

export function top(job: Job): Promise<number> {
  const distinct = job.names("distinct-by") ?? job.args.has("distinct");
  return list(job, (problem, query) => problem.ranked({ ...query, distinct }));
}

export function pareto(job: Job): Promise<number> {
  if (!job.model.prefer && job.view.isCatalogue) {
    throw new ModelError(
      "--prefer",
      "pareto needs the criteria to trade off, such as --prefer min:A --prefer max:B",
    );
  }
  return list(job, (problem, query) => problem.pareto(query), true);
}

/** The two criteria of a `--before`, each by its number, its name, its variable or its expression. */
function parsePair(text: string, { criteria, args }: Job): number[] {
  const spellings = [criteria.map(subjectOf), criteria.map(labelOf), args.all("prefer")];
  const find = (word: string): number =>
    /^\d+$/.test(word) && Number(word) < criteria.length
      ? Number(word)
      : spellings.map((names) => names.indexOf(word)).find((i) => i >= 0) ?? -1;
  // An expression may hold commas of its own.
  const cuts = Array.from(
    text.matchAll(/,/g),
    ({ index }) => [text.slice(0, index).trim(), text.slice(index + 1).trim()],
  );
  const pair = cuts.map((words) => words.map(find)).find((found) => !found.includes(-1));
  if (pair) return pair;
  const flag = `--before ${text}`;
  if (cuts.length !== 1) throw new ModelError(flag, "expected two criteria with a comma between them");
  const word = cuts[0].find((word) => find(word) < 0)!;
  const hint = didYouMean(word, spellings.flat()) ||
    `; give a name, or a number from 0 to ${criteria.length - 1}`;
  throw new ModelError(flag, `${show(word)} is not a criterion${hint}`);
}

export function alternatives(job: Job): Promise<number> {
  return list(job, (problem, query) => {
    const before = job.args.all("before").map((text) => parsePair(text, job));
    try {
      return problem.alternatives({ ...query, before });
    } catch (error) {
      if (!(error instanceof ModelError) || error.path !== "before") throw error;
      // The library names the criteria of a cycle by number.
      throw new ModelError("--before", error.reason.replace(/\d+/g, (i) => labelOf(job.criteria[Number(i)])));
    }
  });
}
