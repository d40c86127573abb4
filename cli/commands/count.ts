import type { Job } from "../input/job.ts";
import { EXIT, say } from "../terminal/terminal.ts";

export async function count(job: Job): Promise<number> {
  const total = await job.ask((problem, query) => problem.count(query));
  // As a JSON number, a large count would be rounded by its reader.
  say(job.args.has("json") ? `"${total}"` : `${total}`);
  return EXIT.answered;
}
