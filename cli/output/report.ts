// One solution, and how sure it is, for people.
import type { Domain, Result, Scored } from "../../mod.ts";
import { charter } from "../../model/charts/charts.ts";
import { printChart } from "./charts.ts";
import { valueColumns } from "./columns.ts";
import type { Job } from "../input/job.ts";
import { describeBound, spellOutcome } from "../../advisor/words/scores.ts";
import { printGrid, Table } from "../terminal/table.ts";
import { EXIT, json, note, say, write } from "../terminal/terminal.ts";
import type { ModelView } from "../../advisor/words/model_view.ts";
import { asRanking, labelOf, ordinal, type Ranking, ranksOf, sizeOf } from "../../advisor/words/wording.ts";

type Family = ModelView["families"][number];

/** "2nd of 3": the place of the value with this score among all of its variable's. */
function placeOf(ranking: Ranking, score: number, domain: Domain): string {
  const size = sizeOf(domain);
  if ("cases" in ranking || !ranking.order) return `${ordinal(score + 1)} of ${Math.max(size, score + 1)}`;
  const ranks = ranksOf(ranking.order);
  const better = ranks.slice(0, score).flat().length;
  const tied = ranks[score]?.length ?? size - better;
  return `${tied > 1 ? "joint " : ""}${ordinal(better + 1)} of ${size}`;
}

/** The last index runs across, and the others down. */
function printFamily({ name, indexes, members }: Family, cells: ReadonlyMap<string, string>): void {
  const across = indexes.at(-1)!;
  let headings = [""];
  for (const index of indexes.slice(0, -1)) {
    headings = headings.flatMap((start) => index.map((item) => `${start} ${item}`.trimStart()));
  }
  const rows = headings.map((heading, r) => [
    heading,
    ...members.slice(r * across.length, (r + 1) * across.length).map((member) => cells.get(member)!),
  ]);
  printGrid([[name, ...across.map(String)], ...rows]);
}

/** The criteria that cannot be read off the variables, with their scores. */
function outcomesOf({ view, criteria }: Job, scored: Scored): string[][] {
  return criteria.flatMap((criterion, i) => {
    const ranking = asRanking(criterion);
    const isEvident = ranking && ranking.name === undefined && view.domains.has(ranking.var);
    return isEvident ? [] : [[labelOf(criterion), spellOutcome(view, criterion, i, scored)]];
  });
}

/** A row for each of the `cells`, with its place in its criterion's order and a part's attributes. */
function printValues({ view, criteria, shown }: Job, scored: Scored, cells: [string, string][]): void {
  const places = new Map<string, string>();
  criteria.forEach((criterion, i) => {
    const ranking = asRanking(criterion);
    if (!ranking || places.has(ranking.var)) return;
    places.set(ranking.var, placeOf(ranking, scored.scores[i]!, view.domainOf(ranking.var) ?? []));
  });
  const rows = cells.map(([name, cell]) => [
    name,
    cell,
    places.get(name) ?? "",
    shown.length > 0 ? "" : view.details(name, scored.solution[name]),
  ]);
  const heading = (c: number, text: string) => rows.some((row) => row[c]) ? text : "";
  const header = ["variable", "value", heading(2, "choice"), heading(3, "attributes")];
  new Table(header, { keep: [0, 1, 3], flows: true }).print(rows);
}

function printOutcomes(job: Job, scored: Scored): void {
  const outcomes = outcomesOf(job, scored);
  if (outcomes.length === 0) return;
  say("");
  new Table(["criterion", "score"]).print(outcomes);
}

/** The variables whose values differ from those of `--from`. */
function printMoves({ view, from }: Job, { solution }: Scored): void {
  if (!from) return;
  const known = Object.entries(from).filter(([name]) => view.domains.has(name));
  const rows = known.filter(([name, value]) => value !== solution[name])
    .map(([name, value]) => [name, view.spell(name, value), view.spell(name, solution[name])]);
  say("");
  if (rows.length > 0) new Table(["moved", "from", "to"]).print(rows);
  else say(known.length > 0 ? "Nothing has moved." : "--from has none of this model's variables.");
}

/** The charts of a plan, a table of the other variables, a grid for each family of two or more indexes, and the scores. */
export function printSolution(job: Job, scored: Scored): void {
  const cells = new Map(valueColumns(job).map(({ heading, cell }) => [heading, cell(scored)]));
  const charts = job.shown.length > 0 ? [] : charter(job.model, job.view)(scored.solution);
  const items = charts.flatMap(({ kind, lanes }) =>
    kind === "shares" ? [] : lanes.flatMap(({ items }) => items)
  );
  for (const { variables } of items) variables.forEach((name) => cells.delete(name));
  const grids = job.view.families.filter(({ indexes, members }) =>
    indexes.length > 1 && members.length > 0 && members.every((member) => cells.has(member))
  );
  const inGrids = new Set(grids.flatMap(({ members }) => members));
  const others = [...cells].filter(([name]) => !inGrids.has(name));
  const blocks = [
    ...charts.map((chart) => () => printChart(chart, scored.solution)),
    ...others.length > 0 || grids.length + charts.length === 0
      ? [() => printValues(job, scored, others)]
      : [],
    ...grids.map((family) => () => printFamily(family, cells)),
  ];
  blocks.forEach((print, i) => {
    if (i > 0) say("");
    print();
  });
  printMoves(job, scored);
  printOutcomes(job, scored);
}

/** A product of a feature model: the features that it has, as a tree. */
async function printProduct(job: Job, scored: Scored): Promise<void> {
  const features = (await import("../../formats/features/outline.ts")).outline(job.model);
  if (!features) return printSolution(job, scored);
  const rows = features.filter(({ name }) => scored.solution[name] !== false).map(({ name, depth }) => {
    const value = scored.solution[name];
    return ["  ".repeat(depth) + name, value === true ? "" : job.view.spell(name, value)];
  });
  new Table([`${rows.length} of ${features.length} features`, rows.some(([, value]) => value) ? "value" : ""])
    .print(rows);
  printOutcomes(job, scored);
}

function exitStatus({ status }: Result): number {
  return status === "optimal" ? EXIT.answered : status === "infeasible" ? EXIT.infeasible : EXIT.stopped;
}

/** Says what a search that was stopped has to show. */
function noteStop({ interrupts, criteria, view }: Job, { solution, scores, proven, bound }: Result): void {
  const cause = interrupts.signal.aborted ? "by Ctrl-C" : "at the limit";
  const outcome = !solution
    ? "No solution was found yet; there may still be one."
    : `This is the best solution so far, with ${proven} of ${criteria.length} criteria proved optimal.`;
  note(`Stopped early ${cause}. ${outcome}`, "yellow");
  if (!solution || !scores || proven >= criteria.length) return;
  note(`${describeBound(view, criteria[proven], proven, { solution, scores }, bound)}.`, "yellow");
}

/** Prints a result as JSON, or else its solution and what `comment` adds. Returns the exit status. */
export async function report(
  job: Job,
  result: Result,
  comment?: () => void | Promise<void>,
): Promise<number> {
  const { solution, scores, shown } = result;
  if (job.args.has("json")) write(`${json(result)}\n`);
  else {
    const print = job.model.tree && job.shown.length === 0 ? printProduct : printSolution;
    if (solution && scores) await print(job, { solution, scores, shown });
    await comment?.();
  }
  if (exitStatus(result) === EXIT.stopped) noteStop(job, result);
  return exitStatus(result);
}
