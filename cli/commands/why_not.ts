import type { Scored } from "../../mod.ts";
import { member } from "../../model/input/messages.ts";
import { columnsOf } from "../output/columns.ts";
import { sayMembers, verdictOn } from "../output/conflicts.ts";
import type { Job } from "../input/job.ts";
import { spellOutcome } from "../output/scores.ts";
import { Table } from "../terminal/table.ts";
import { EXIT, json, say, tell, write } from "../terminal/terminal.ts";
import type { Wanted } from "../input/values.ts";
import { describeChoice, listChoices, sayNoSolution } from "../output/way_out.ts";
import { enumerate, titleOf } from "../output/wording.ts";

/** With more rows than this, the values that both solutions have are left out. */
const MOST_ROWS = 20;

function printComparison(job: Job, best: Scored, rival: Scored): void {
  const columns = columnsOf(job);
  const rows = columns.map(({ heading, cell }) => [heading, cell(best), cell(rival)]);
  const telling = rows.filter(([, a, b], c) => rows.length <= MOST_ROWS || a !== b || columns[c].isScore);
  new Table(["", "best", "with your choice"]).print(telling);
  if (telling.length < rows.length) {
    say(`(${rows.length - telling.length} other values are the same in both.)`, "dim");
  }
}

export async function whyNot(job: Job): Promise<number> {
  const { view, criteria } = job;
  const choices = new Map<string, Wanted>();
  for (const text of job.args.target().choices) job.addChoice(choices, text, `why-not ${text}`);
  for (const name of choices.keys()) job.origins.set(member("choice", name), "why-not");
  const answer = await job.ask((problem, query) => problem.whyNot(Object.fromEntries(choices), query));
  const { best, rival, criterion, conflict } = answer;
  const wording = (name: string) => describeChoice(view, name, choices.get(name)!);
  const choice = enumerate([...choices.keys()].map(wording), "and");
  if (job.args.has("json")) write(`${json(answer)}\n`);
  else if (!best) sayNoSolution(job);
  else if (!rival) {
    tell(`No solution has ${choice}, because ${verdictOn(conflict!)}:`, "bold");
    sayMembers(job, conflict!, (name) => {
      const given = job.given.has(name) ? [`your choice ${listChoices(job, [name])}`] : [];
      return enumerate([...choices.has(name) ? [wording(name)] : [], ...given], "and");
    });
  } else {
    if (criterion === null) {
      tell(`Nothing speaks against ${choice}: a solution that has it is as good as any.`, "bold");
    } else {
      const [got, could] = [rival, best].map((scored) =>
        spellOutcome(view, criteria[criterion], criterion, scored)
      );
      tell(
        `The best solution with ${choice} loses on ${titleOf(criteria[criterion])}: ${got} against ${could}.`,
        "bold",
      );
    }
    say("");
    printComparison(job, best, rival);
  }
  return best ? EXIT.answered : EXIT.infeasible;
}
