// Times a first call, as most users make it: in a fresh process, where V8 has compiled none of the code.
import type { Model } from "../../mod.ts";
import { coldInput, runCold } from "../cold.ts";
import type { Job } from "./instance.ts";
import type { Timing } from "./ours.ts";

/** Only against a process that hangs. */
const SLACK_MS = 60_000;

export interface FirstCall extends Timing {
  /** Of the library's modules, which is no part of the call. */
  readonly importMs: number;
}

interface Request {
  /** A model, or the path of its file. Reading it is not timed. */
  readonly model: Model | string;
  readonly prefer: Job["prefer"];
  readonly timeLimit: number;
}

/** Each job in a process of its own, one after another. `file` holds their model, if they share one. */
export async function firstCalls(
  jobs: readonly Job[],
  timeLimit: number,
  file?: string,
): Promise<FirstCall[]> {
  const calls: FirstCall[] = [];
  for (const { model, prefer } of jobs) {
    const request: Request = { model: file ?? model, prefer, timeLimit };
    calls.push(await runCold(new URL(import.meta.url), request, timeLimit + SLACK_MS));
  }
  return calls;
}

async function call({ model, prefer, timeLimit }: Request): Promise<FirstCall> {
  const beforeImport = performance.now();
  const { compile } = await import("../../mod.ts");
  const importMs = performance.now() - beforeImport;
  const read = typeof model === "string" ? await (await import("./networks.ts")).load(model) : model;
  const start = performance.now();
  const problem = compile(read);
  const compiled = performance.now();
  const { scores } = problem.solve({ prefer, timeLimit });
  return { importMs, compileMs: compiled - start, queryMs: performance.now() - compiled, scores };
}

if (import.meta.main) console.log(JSON.stringify(await call(await coldInput())));
