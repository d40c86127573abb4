import type { Job } from "../input/job.ts";
import { report } from "../output/report.ts";
import { saySentences, sayWayOut } from "../output/way_out.ts";
import { say } from "../terminal/terminal.ts";

export async function explain(job: Job): Promise<number> {
  const result = await job.search(
    (problem, query) => problem.explain(query),
    (best) => ({ ...best, conflict: null, compromises: [] }),
  );
  const { solution, conflict } = result;
  return await report(job, result, () => {
    if (solution) say("");
    if (solution || conflict) saySentences(job.reasons.describe(result), conflict ? "bold" : undefined);
    if (conflict?.given.length) sayWayOut(job);
  });
}
