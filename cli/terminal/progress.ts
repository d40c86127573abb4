// Follows a search: for the line that a terminal shows meanwhile, and for a result if it is broken off.
import type { Progress, Query, Result, Scored } from "../../mod.ts";
import { host } from "../hosts/host.ts";
import { describeBound } from "../../advisor/words/scores.ts";
import { status } from "./terminal.ts";
import type { Job } from "../input/job.ts";

/** Milliseconds of search before progress is shown. */
const QUIET_TIME = 500;

/** The end of a line is what a narrow terminal cuts. */
function show(ms: number, news: string): void {
  if (ms >= QUIET_TIME && host.isTerminal("stderr")) {
    status(`${(ms / 1000).toFixed(1)} s, ${news} (Ctrl-C stops)`);
  }
}

/** For a query that has no best solution to tell of. */
export function showEffort({ ms, nodes }: Progress): void {
  show(ms, `${nodes.toLocaleString("en")} nodes`);
}

export class Watch {
  readonly #job: Job;
  #best: Scored | undefined;
  #solutions = 0;
  #progress: Progress = { nodes: 0, proven: 0, bound: null, ms: 0 };

  /** To be spread into the query. */
  readonly listeners: Query = {
    onSolution: (best) => {
      this.#best = best;
      this.#solutions++;
    },
    onProgress: (progress) => {
      this.#progress = progress;
      const { ms, proven, bound } = progress;
      const criterion = this.#job.criteria[proven];
      if (!this.#best || criterion === undefined) return showEffort(progress);
      const proof = proven > 0 ? `; ${proven} of ${this.#job.criteria.length} criteria proved` : "";
      show(ms, describeBound(this.#job.view, criterion, proven, this.#best, bound) + proof);
    },
  };

  constructor(job: Job) {
    this.#job = job;
  }

  /** What has been reported so far. */
  result(): Result {
    const { nodes, proven, bound, ms } = this.#progress;
    return {
      status: this.#best ? "feasible" : "unknown",
      ...this.#best ?? { solution: null, scores: null },
      proven,
      bound,
      stats: { nodes, solutions: this.#solutions, revisions: 0, bestNode: 0, ms },
    };
  }
}
