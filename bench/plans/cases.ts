// Small plans of many kinds whose right scores are known, each run as it is written.
import type { Model } from "../../mod.ts";
import { type Attempt, attempt } from "../attempt.ts";
import { contradiction } from "../corpus/index.ts";
import { dataPath } from "../data.ts";
import { type Finding, verdict } from "../peers/findings.ts";
import { Mismatch } from "../peers/race.ts";
import { type Row, scaleOf, type Settings } from "../peers/row.ts";
import { figure, milliseconds } from "../peers/statistics.ts";
import { GROUP } from "./standing.ts";

/** After a header, a line for each model: its file, and its right scores as JSON, null if it has no solution. */
const EXPECTED = dataPath("cases/plans/expected.tsv");
const REACH_MS = 2000, PROOF_MS = 5000;
const LEAST_PROVED = 13;

interface Trial {
  readonly file: string;
  readonly answer: Attempt;
  /** When the right scores, or the proof that there are none, came. Infinity if they did not. */
  readonly reachedMs: number;
  readonly isProved: boolean;
}

async function tried(file: string, right: readonly number[] | null, ms: number): Promise<Trial> {
  const model: Model = JSON.parse(Deno.readTextFileSync(dataPath(`cases/plans/${file}`)));
  const answer = await attempt({ model, ms });
  const isProved = answer.status === "optimal" || answer.status === "infeasible";
  const isRight = right ? right.every((score, i) => score === answer.scores?.[i]) : isProved;
  const sign = "maximize" in Object(model.prefer?.[0]) ? -1 : 1;
  const fault = contradiction({ sign, best: right ? right[0] ?? "sat" : "unsat", isProved: true }, answer);
  if (fault) throw new Mismatch(`${file}: ${fault}`);
  if (isProved && !isRight) throw new Mismatch(`${file}: ${answer.scores} is called optimal, not ${right}`);
  const answeredMs = right ? answer.lastMs : answer.ms;
  return { file, answer, reachedMs: isRight ? answeredMs ?? Infinity : Infinity, isProved };
}

function findingOf({ file, answer, reachedMs, isProved }: Trial): Finding {
  return {
    measure: file,
    ours: answer.scores?.join(", ") || answer.status,
    result: reachedMs === Infinity ? "not reached" : `reached in ${milliseconds(reachedMs)}`,
    cold: isProved ? `proved in ${milliseconds(answer.ms)}` : "not proved",
  };
}

async function run(settings: Settings): Promise<Finding[]> {
  const [reachMs, proofMs] = [REACH_MS, PROOF_MS].map((ms) => ms * scaleOf(settings));
  const trials: Trial[] = [];
  for (const line of Deno.readTextFileSync(EXPECTED).trim().split("\n").slice(1)) {
    const [file, right] = line.split("\t");
    trials.push(await tried(file, JSON.parse(right), proofMs));
  }
  const reached = trials.filter(({ reachedMs }) => reachedMs <= reachMs).length;
  const proved = trials.filter(({ isProved }) => isProved).length;
  const [soon, later] = [reachMs, proofMs].map((ms) => `within ${figure(ms / 1000)} s`);
  const tally = (measure: string, count: number, least: number): Finding => (
    {
      measure,
      result: `${count} of ${trials.length}`,
      target: `≥ ${least}`,
      verdict: verdict(count >= least),
    }
  );
  const sentence =
    `Of ${trials.length} small plans of other kinds, ${reached} have their right scores ${soon}, ` +
    `and ${proved} are proved ${later}.`;
  return [
    ...trials.map(findingOf),
    tally(`right scores ${soon}`, reached, trials.length),
    { ...tally(`proved ${later}`, proved, LEAST_PROVED), sentence },
  ];
}

export const CASES_ROW: Row = { name: "small plans", group: GROUP, files: [EXPECTED], run };
