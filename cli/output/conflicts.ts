// Conflicts in words.
import type { Conflict } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import { describeAttributes, describeRule } from "./rules.ts";
import { tell } from "../terminal/terminal.ts";
import { listChoices } from "./way_out.ts";

/** Lists a conflict's members. `describeChoices` words those that are names in `given`. */
export function sayMembers(
  job: Job,
  conflict: Conflict,
  describeChoices = (name: string) => `your choice ${listChoices(job, [name])}`,
): void {
  for (const name of conflict.given) tell(`  - ${describeChoices(name)}`);
  for (const i of conflict.constraints) tell(`  - ${describeRule(job, i, true, conflict.instances)}`);
  const attributes = describeAttributes(job, conflict);
  if (attributes) tell(`Here ${attributes}.`);
}

/** The end of "No solution, because". */
export function verdictOn({ given, constraints }: Conflict): string {
  return given.length + constraints.length === 1 ? "this can never hold" : "these cannot hold together";
}
