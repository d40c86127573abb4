import type { Scored } from "../../mod.ts";
import { member } from "../../model/input/messages.ts";
import { columnsOf } from "../output/columns.ts";
import type { Job } from "../input/job.ts";
import { Table } from "../terminal/table.ts";
import { EXIT, json, say, write } from "../terminal/terminal.ts";
import type { Wanted } from "../../advisor/words/wording.ts";
import { sayNoSolution, saySentences } from "../output/way_out.ts";

/** With more rows than this, the values that both solutions have are left out. */
const MOST_ROWS = 20;

function printComparison(job: Job, best: Scored, rival: Scored): void {
  const columns = columnsOf(job);
  const rows = columns.map(({ heading, cell }) => [heading, cell(best), cell(rival)]);
  const telling = rows.filter(([, a, b], c) => rows.length <= MOST_ROWS || a !== b || columns[c].isScore);
  say("");
  new Table(["", "best", "with your choice"]).print(telling);
  if (telling.length < rows.length) {
    say(`(${rows.length - telling.length} other values are the same in both.)`, "dim");
  }
}

export async function whyNot(job: Job): Promise<number> {
  const choices = new Map<string, Wanted>();
  for (const text of job.args.target().choices) job.addChoice(choices, text, `why-not ${text}`);
  for (const name of choices.keys()) job.origins.set(member("choice", name), "why-not");
  const choice = Object.fromEntries(choices);
  const answer = await job.ask((problem, query) => problem.whyNot(choice, query));
  const { best, rival } = answer;
  if (job.args.has("json")) write(`${json(answer)}\n`);
  else if (!best) sayNoSolution(job);
  else {
    saySentences(job.reasons.describe(answer, choice), "bold");
    if (rival) printComparison(job, best, rival);
  }
  return best ? EXIT.answered : EXIT.infeasible;
}
