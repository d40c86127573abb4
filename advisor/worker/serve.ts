// The worker. It runs each call in slices of time, between which it hears of new calls and of stops.
import type { Call } from "../../api/call.ts";
import type { Stream } from "../../core/budget.ts";
import type { CompileOptions } from "../../model/query_types.ts";
import type { Model } from "../../model/types.ts";
import { Advice } from "../advice.ts";
import { packError, type Port, QUERY_AT, type Reply, type Request } from "./protocol.ts";
import { joinParent } from "./threads.ts";

/** Milliseconds for which a job goes on, however short its steps are. */
const LEAST_TURN = 10;

interface Job {
  readonly id: number;
  readonly steps: Stream<unknown, unknown>;
  readonly signal: { aborted: boolean };
  /** Whether the other end is waiting for an answer. */
  isDue: boolean;
  /** The query that it has got to: a view makes several. */
  call?: Call;
}

const jobs = new Map<number, Job>();
let parent: Port<Reply>;
let advice: Advice;
let running: Job;

/** Queries begin only while their own job runs. */
function follow(call: Call): void {
  running.call = call;
  call.slice();
}

function* perform(member: string, args: unknown[]): Stream<unknown, unknown> {
  if (member === "open") {
    advice = new Advice(args[0] as Model, args[1] as CompileOptions, follow);
    return advice.warnings;
  }
  const answer = Object(advice)[member](...args);
  return typeof answer.next === "function" ? yield* answer : answer;
}

function begin({ id, member, args, listeners, isAborted }: Extract<Request, { kind: "call" }>): Job {
  const signal = { aborted: isAborted };
  const query = Object(args[QUERY_AT.get(member) ?? 0] ?? {});
  query.signal ??= signal;
  for (const kind of listeners) {
    query[kind] = (value: unknown) => parent.postMessage({ kind, id, value } as Reply);
  }
  return { id, steps: perform(member, args), signal, isDue: false };
}

/** Runs a job for one slice of time, and sends its answer if that is ready. */
function step(job: Job): void {
  const { id } = job;
  running = job;
  job.call?.slice();
  try {
    const { done, value } = job.steps.next();
    if (!done && value === undefined) return;
    parent.postMessage({ kind: done ? "done" : "item", id, value });
    if (done) jobs.delete(id);
  } catch (error) {
    parent.postMessage({ kind: "error", id, value: packError(error) });
    jobs.delete(id);
  }
  job.isDue = false;
}

async function receive(request: Request): Promise<void> {
  if (request.kind === "call") jobs.set(request.id, begin(request));
  const job = jobs.get(request.id);
  if (!job) return;
  if (request.kind === "end") {
    job.steps.return(undefined);
    jobs.delete(job.id);
  } else if (request.kind === "stop") {
    job.signal.aborted = true;
    // Ending it at once frees the compiled network for the next call, which would otherwise build another.
    while (job.isDue) step(job);
  } else {
    job.isDue = true;
    while (job.isDue) {
      const end = performance.now() + LEAST_TURN;
      while (job.isDue && performance.now() < end) step(job);
      if (job.isDue) await new Promise((resolve) => setTimeout(resolve));
    }
  }
}

joinParent((port) => parent = port, receive);
