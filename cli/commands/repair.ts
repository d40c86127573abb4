import type { Repair, Result } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import { report } from "../output/report.ts";
import { say } from "../terminal/terminal.ts";
import { conditionOf } from "../input/values.ts";
import { saySentences } from "../output/way_out.ts";

/** Sorts the choices by whether a solution honours them, for a search that was broken off. */
function withChoices(job: Job, result: Result): Repair {
  const { solution } = result;
  const choices = solution ? [...job.given] : [];
  const kept = choices.filter(([name, wanted]) =>
    job.view.holds(conditionOf(job.view, name, wanted), solution!)
  ).map(([name]) => name);
  return { ...result, kept, dropped: choices.map(([name]) => name).filter((name) => !kept.includes(name)) };
}

export async function repair(job: Job): Promise<number> {
  const result = await job.search(
    (problem, query) => problem.repair(query),
    (best) => withChoices(job, best),
  );
  return await report(job, result, () => {
    if (result.solution) say("");
    if (result.status !== "unknown") saySentences(job.reasons.describe(result), "bold");
    if (result.status === "infeasible") say("The explain command says why.");
  });
}
