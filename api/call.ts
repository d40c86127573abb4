import { Budget } from "../core/budget.ts";
import type { Demand } from "../model/query/given.ts";
import { type Question, readQuery } from "../model/query/query.ts";
import type { Spec } from "../model/spec/spec.ts";

/** Milliseconds between reports of progress. */
const REPORT_EVERY = 100;
/** Milliseconds for which `solveAsync` holds the event loop. */
const SLICE = 15;

/** What is known of the optimum. */
export interface Standing {
  readonly proven: number;
  readonly bound: number | null;
}

/** Ends a search that has taken too much work, by throwing. */
export interface Deadline {
  check(work: number): void;
}

/**
 * One call on a problem: its validated query, its limits, and its reports of progress.
 *
 * No function literal is assigned to a property during a query. V8 allocates those as long-lived, and each
 * would keep its whole query alive until the next full collection.
 */
export class Call {
  readonly question: Question;
  /** Everything in `given` and `where`. */
  readonly demands: readonly Demand[];
  readonly budget: Budget;
  /** The optimisation under way. */
  standing: Standing = { proven: 0, bound: null };
  deadline: Deadline | null = null;
  #nextReport = REPORT_EVERY;
  #nextPause = Infinity;

  constructor(spec: Spec, query: unknown) {
    const start = performance.now();
    this.question = readQuery(spec, query);
    this.demands = [...this.question.given, ...this.question.where];
    this.budget = new Budget(this.question.query, (ms) => this.#tick(ms));
    this.budget.ms = performance.now() - start;
  }

  #tick(ms: number): void {
    this.deadline?.check(this.budget.work);
    this.budget.pause = ms >= this.#nextPause;
    if (ms < this.#nextReport) return;
    this.#nextReport = ms + REPORT_EVERY;
    const { proven, bound } = this.standing;
    this.question.query.onProgress?.({ nodes: this.budget.nodes, proven, bound, ms });
  }

  /** Begins a slice of time, after which the search pauses. */
  slice(): void {
    this.#nextPause = this.budget.ms + SLICE;
    this.budget.pause = false;
    this.budget.recheck();
  }
}
