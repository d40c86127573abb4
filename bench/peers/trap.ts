// How soon a small network with no solution is found out inside a large, easy one.
import { solve } from "../../mod.ts";
import { range, trapModel } from "../generators.ts";
import { drawsFrom } from "../totals/draws.ts";
import { atMost, type Finding } from "./findings.ts";
import { timed } from "./ours.ts";
import { type Row, scaleOf, type Settings } from "./row.ts";
import { median, milliseconds } from "./statistics.ts";

const SIZES = [25, 40];
const SEEDS = 20, WARM_UP_SEEDS = 5;
const TARGET_MS = 100, CAP_MS = 2000;

/** Compile is on the clock. About one trap in a hundred has a way out, and is passed over. */
function refutations(size: number, firstSeed: number, count: number): number[] {
  const times: number[] = [];
  for (let seed = firstSeed; times.length < count; seed++) {
    const model = trapModel(drawsFrom(seed), size);
    const [{ solution }, ms] = timed(() => solve(model, { timeLimit: CAP_MS }));
    if (!solution) times.push(ms);
  }
  return times;
}

function measure(size: number, settings: Settings): Finding {
  for (const seed of range(WARM_UP_SEEDS, -WARM_UP_SEEDS)) {
    solve(trapModel(drawsFrom(seed), size), { timeLimit: CAP_MS });
  }
  const times = refutations(size, settings.seed, scaleOf(settings) * SEEDS);
  const slowest = Math.max(...times);
  const outcome = slowest < CAP_MS ? "is refuted" : "is not always refuted";
  return {
    measure: `among ${size} easy variables, the slowest of ${times.length}`,
    ours: `median ${milliseconds(median(times))}`,
    ...atMost(slowest, TARGET_MS, " ms"),
    sentence:
      `A network of 8 variables with no solution, hidden among ${size} easy ones, ${outcome} within ` +
      `${milliseconds(slowest)} on ${times.length} seeds.`,
  };
}

export const TRAP_ROW: Row = {
  name: "trap",
  group: "trap",
  run: (settings) => SIZES.map((size) => measure(size, settings)),
};
