// Gives a plan to CP-SAT, on one worker. It runs in this process, so that it is loaded and warmed only once.
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { Mismatch } from "../peers/race.ts";
import { type CpSat, loadCpSat } from "../peers/wasm/or_tools.ts";
import { school, seating } from "./drawn.ts";
import type { Plan } from "./plan.ts";
import { Sheet } from "./sheet.ts";

/** CP-SAT's default, and its full linear relaxation, which suits tours and rotas. */
const LEVELS = [1, 2];
const WARM_UP_MS = 500;
const GLANCE_MS = 100, LONGEST_WAIT_MS = 30_000;

export interface Outcome {
  /** Infinity without a solution. */
  readonly score: number;
  readonly isProved: boolean;
}

async function atBestLevel(solver: CpSat, plan: Plan, ms: number): Promise<Outcome> {
  const sheet = new Sheet();
  plan.state(sheet);
  const model = await solver.createModel({ ...sheet });
  let score = Infinity;
  for (const linearizationLevel of LEVELS) {
    const parameters = { numWorkers: 1, linearizationLevel, maxTimeInSeconds: ms / 1000 };
    const { status, objectiveValue = 0 } = (await solver.solve(model, parameters)).response;
    if (status === "OPTIMAL") return { score: Math.round(objectiveValue), isProved: true };
    if (status === "FEASIBLE") score = Math.min(score, Math.round(objectiveValue));
    else if (status !== "UNKNOWN") throw new Mismatch(`CP-SAT ended with ${status}`);
  }
  return { score, isProved: false };
}

/** V8 optimises the WebAssembly on other threads, for seconds after a solve, which would slow whoever runs next. */
async function untilIdle(): Promise<void> {
  for (let waited = 0; waited < LONGEST_WAIT_MS; waited += GLANCE_MS) {
    const before = process.cpuUsage();
    await sleep(GLANCE_MS);
    const busyMs = process.cpuUsage(before).user / 1000;
    if (busyMs < GLANCE_MS / 10) return;
  }
}

async function warmedUp(): Promise<CpSat> {
  const solver = await loadCpSat();
  for (const plan of [seating(0, 32), school(0, 4)]) await atBestLevel(solver, plan, WARM_UP_MS);
  await untilIdle();
  return solver;
}

let ready: Promise<CpSat> | undefined;

/** The better outcome of the two levels, with `ms` for each. Writing the model is off the clock. */
export async function cpSatOn(plan: Plan, ms: number): Promise<Outcome> {
  ready ??= warmedUp();
  const outcome = await atBestLevel(await ready, plan, ms);
  await untilIdle();
  return outcome;
}
