// Reasons, and what to tell someone whose question has no solution.
import type { Sentence } from "../../advisor/words/reasons.ts";
import type { Job } from "../input/job.ts";
import { say, tell } from "../terminal/terminal.ts";

/** Milliseconds that a hint is worth: the answer itself is already out. */
const HINT_TIME = 1000;

/** `style` is that of the first. */
export function saySentences(sentences: readonly Sentence[], style?: "bold"): void {
  sentences.forEach(({ kind, text, detail = text }, i) =>
    tell(kind === "claim" || kind === "fact" ? text : `  - ${detail}`, i === 0 ? style : undefined)
  );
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
  else tell(`Way out: give up ${job.reasons.choices(dropped)}. The repair command shows the solution then.`);
}

export function sayNoSolution(job: Job): void {
  say("No solution. The explain command says why.", "bold");
  sayWayOut(job);
}
