// One cold attempt at a model, with compile on the clock. It is run by `attempt`, in a process of its own.
import { pathToFileURL } from "node:url";
import type { Model, Result } from "../mod.ts";
import { coldInput, runCold } from "./cold.ts";

export interface Order {
  /** A model, or the path of its file. Reading that is off the clock. */
  readonly model: Model | string;
  readonly ms: number;
  /** Whether any solution will do. */
  readonly anySolution?: boolean;
  /** Methods of search to leave out. */
  readonly without?: readonly string[];
  /** The folder of another commit's source, to run in place of this one. */
  readonly source?: string;
}

export interface Attempt {
  readonly status: Result["status"] | "refused";
  /** The first criterion's. */
  readonly score: number | null;
  readonly bound: number | null;
  /** Every criterion's. */
  readonly scores: Result["scores"];
  /** When compile ended, the first and the last solution came, and the search ended. */
  readonly compileMs: number | null;
  readonly firstMs: number | null;
  readonly lastMs: number | null;
  readonly ms: number;
}

export function attempt(order: Order): Promise<Attempt> {
  return runCold(new URL(import.meta.url), order, 60_000 + order.ms);
}

async function run({ model, ms, anySolution, without = [], source }: Order): Promise<Attempt> {
  const root = source ? pathToFileURL(`${source}/`) : new URL("..", import.meta.url);
  const library: typeof import("../mod.ts") = await import(`${root}mod.ts`);
  const { exports } = JSON.parse(Deno.readTextFileSync(new URL("deno.json", root)));
  const formats: typeof import("../formats/mod.ts") = await import(`${root}${exports["./formats"]}`);
  if (without.length > 0) {
    const { tuning }: typeof import("../core/tuning.ts") = await import(`${root}core/tuning.ts`);
    tuning.without = [...without];
  }
  const enough = new AbortController();
  let start = performance.now();
  let compileMs: number | null = null;
  let firstMs: number | null = null;
  let lastMs: number | null = null;
  const elapsed = (): number => performance.now() - start;
  const onSolution = (): void => {
    lastMs = elapsed();
    firstMs ??= lastMs;
    if (anySolution) enough.abort();
  };
  try {
    const read = typeof model === "string" ? await formats.readModel(Deno.readFileSync(model)) : model;
    start = performance.now();
    const problem = library.compile(read, { timeLimit: ms });
    compileMs = elapsed();
    const timeLimit = Math.max(0, ms - compileMs);
    const { status, scores, proven, bound } = problem.solve({ timeLimit, onSolution, signal: enough.signal });
    const score = scores?.[0] ?? null;
    return {
      status,
      score,
      bound: proven > 0 ? score : bound,
      scores,
      compileMs,
      firstMs,
      lastMs,
      ms: elapsed(),
    };
  } catch (error) {
    if (!(error instanceof library.LimitError || error instanceof library.ModelError)) throw error;
    const status = error instanceof library.LimitError ? "unknown" : "refused";
    return { status, score: null, bound: null, scores: null, compileMs, firstMs, lastMs, ms: elapsed() };
  }
}

if (import.meta.main) console.log(JSON.stringify(await run(await coldInput())));
