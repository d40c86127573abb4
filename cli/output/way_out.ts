// What to tell someone whose question has no solution.
import type { Job } from "../input/job.ts";
import { say, tell } from "../terminal/terminal.ts";
import type { Wanted } from "../input/values.ts";
import type { View } from "./view.ts";
import { enumerate } from "./wording.ts";

/** Milliseconds that a hint is worth: the answer itself is already out. */
const HINT_TIME = 1000;

/** "zoom = optical", "year from 2010 to 2015" or "price <= 900". */
export function describeChoice(view: View, name: string, wanted: Wanted): string {
  if (Array.isArray(wanted)) return view.equation(name, wanted);
  const { min, max } = wanted;
  if (min === undefined) return `${name} <= ${max}`;
  return max === undefined ? `${name} >= ${min}` : `${name} from ${min} to ${max}`;
}

/** "zoom = optical and grams = 250", for some of the choices. */
export function listChoices({ given, view }: Job, names: readonly string[]): string {
  return enumerate(names.map((name) => describeChoice(view, name, given.get(name)!)), "and");
}

/** Says which choices to give up, if that is quickly found. */
export function sayWayOut(job: Job): void {
  if (job.given.size === 0) return;
  const timeLimit = Math.min(HINT_TIME, job.query().timeLimit ?? Infinity);
  const { status, dropped } = job.problem.repair(
    job.query({ prefer: [], show: undefined, algorithm: "auto", timeLimit }),
  );
  if (status === "infeasible") {
    tell("Giving up choices would not help: the rules cannot hold even without them.");
  } else if (status !== "optimal") say("The repair command finds which choices to give up.");
  else tell(`Way out: give up ${listChoices(job, dropped)}. The repair command shows the solution then.`);
}

export function sayNoSolution(job: Job): void {
  say("No solution. The explain command says why.", "bold");
  sayWayOut(job);
}
