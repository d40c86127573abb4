import type { Job } from "../input/job.ts";
import { report } from "../output/report.ts";

export async function solve(job: Job): Promise<number> {
  const result = await job.search((problem, query) => problem.solveAsync(query), (result) => result);
  return await report(job, result, async () => {
    if (result.status === "infeasible") (await import("../output/way_out.ts")).sayNoSolution(job);
  });
}
