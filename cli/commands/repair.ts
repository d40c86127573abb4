import type { Repair, Result, Solution } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import { report } from "../output/report.ts";
import { say, tell } from "../terminal/terminal.ts";
import { conditionOf, type Wanted } from "../input/values.ts";
import { listChoices } from "../output/way_out.ts";

/** Whether a solution honours a choice. With every variable fixed, counting only evaluates it. */
function honours({ problem, view }: Job, solution: Solution, name: string, wanted: Wanted): boolean {
  return problem.count({ given: solution, where: [conditionOf(view, name, wanted)] }) > 0n;
}

/** Sorts the choices by whether a solution honours them, for a search that was broken off. */
function withChoices(job: Job, result: Result): Repair {
  const { solution } = result;
  const choices = solution ? [...job.given] : [];
  const kept = choices.filter(([name, wanted]) => honours(job, solution!, name, wanted)).map(([name]) =>
    name
  );
  return { ...result, kept, dropped: choices.map(([name]) => name).filter((name) => !kept.includes(name)) };
}

export async function repair(job: Job): Promise<number> {
  const result = await job.search(
    (problem, query) => problem.repair(query),
    (best) => withChoices(job, best),
  );
  const { status, solution, kept, dropped } = result;
  return await report(job, result, () => {
    if (status === "infeasible") {
      say("No solution, whatever is given up. The explain command says why.", "bold");
    }
    if (!solution) return;
    say("");
    tell(
      dropped.length > 0 ? `Give up ${listChoices(job, dropped)}.` : "Nothing has to be given up.",
      "bold",
    );
    if (kept.length > 0) tell(`Keep ${listChoices(job, kept)}.`);
  });
}
