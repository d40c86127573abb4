// What the two ends of a connection say to each other. Each call has a number of its own.
import { LimitError } from "../../core/budget.ts";
import { ModelError } from "../../model/errors.ts";

/** By member, and `open` for compiling: the place among its arguments of the one that may have a signal. */
export const QUERY_AT = new Map([["open", 1], ["whyNot", 1], ["describe", 1], ["compare", 2], ["check", 1], [
  "records",
  1,
]]);

export const LISTENERS = ["onSolution", "onProgress"] as const;

/** `call` begins a call, and `next` resumes one that lists; each has one answer. `end` abandons a list. */
export type Request =
  | { kind: "call"; id: number; member: string; args: unknown[]; listeners: string[]; isAborted: boolean }
  | { kind: "next" | "stop" | "end"; id: number };

export type Reply =
  | { kind: "item" | "done" | typeof LISTENERS[number]; id: number; value: unknown }
  | { kind: "error"; id: number; value: Failure };

/** One end of the channel. */
export interface Port<Out> {
  postMessage(message: Out): void;
}

/** A message keeps the class of no errors but the language's own. */
type Failure = { path: string; reason: string } | { limit: string } | { other: unknown };

export function packError(error: unknown): Failure {
  if (error instanceof ModelError) return { path: error.path, reason: error.reason };
  return error instanceof LimitError ? { limit: error.message } : { other: error };
}

export function unpackError(failure: Failure): unknown {
  if ("path" in failure) return new ModelError(failure.path, failure.reason);
  return "limit" in failure ? Object.assign(new LimitError(""), { message: failure.limit }) : failure.other;
}
