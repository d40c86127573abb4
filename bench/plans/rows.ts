// A row for each plan: ours, cold, and then the peers, one after another.
import { attempt } from "../attempt.ts";
import { contradiction } from "../corpus/index.ts";
import { type Finding, verdict } from "../peers/findings.ts";
import { cpSat } from "../peers/peers.ts";
import { Mismatch } from "../peers/race.ts";
import { type Row, scaleOf, type Settings } from "../peers/row.ts";
import { anneal } from "./annealer.ts";
import { CASES_ROW } from "./cases.ts";
import { type Entry, PLANS } from "./catalogue.ts";
import { cpSatOn, type Outcome } from "./cp_sat.ts";
import type { Plan } from "./plan.ts";
import { described, GROUP, isBehind, type Standing } from "./standing.ts";

const RACE_MS = 2000, REFERENCE_MS = 10_000;

/** A score that another has reached. */
interface Witness extends Outcome {
  readonly source: string;
}

/** What the peers reach with more time. `rival` is CP-SAT's outcome in the race, if it ran. */
async function longRuns(plan: Plan, rival: Outcome | undefined, ms: number): Promise<Witness[]> {
  if (rival?.isProved) return [];
  const witnesses: Witness[] = rival ? [{ ...await cpSatOn(plan, ms), source: cpSat.name }] : [];
  if (plan.party) {
    const start = performance.now();
    const score = anneal(plan.party, () => (performance.now() - start) / ms);
    witnesses.push({ score, isProved: false, source: "annealer" });
  }
  return witnesses;
}

function findingOf(standing: Standing, { floor }: Plan): Finding {
  const cells = described(standing);
  const remark = floor === undefined ? "" : `; at least ${floor} by volume`;
  return {
    measure: `reference ${cells.reference}${remark}`,
    ours: cells.ours + (cells.plain && `; plain ${cells.plain}`),
    other: cells.cpSat && `CP-SAT ${cells.cpSat}`,
    result: cells.gap,
    cold: `first plan: ${cells.first}`,
    ...standing.cpSat === undefined ? {} : { target: "≤ CP-SAT", verdict: verdict(!isBehind(standing)) },
    standing,
  };
}

async function run(
  { make, published, isOptimum = false, withPlain }: Entry,
  settings: Settings,
): Promise<Finding[]> {
  const plan = make(settings.seed);
  const ms = scaleOf(settings) * RACE_MS;
  const ours = await attempt({ model: plan.model, ms });
  const plain = withPlain ? await attempt({ model: plan.plain!, ms }) : undefined;
  const rival = settings.peers.includes(cpSat) ? await cpSatOn(plan, ms) : undefined;

  const witnesses: Witness[] = published === undefined
    ? await longRuns(plan, rival, settings.quick ? ms : REFERENCE_MS)
    : [{ score: published, isProved: isOptimum, source: "published" }];
  if (rival) witnesses.push({ ...rival, source: cpSat.name });
  const reached = witnesses.filter(({ score }) => score < Infinity).sort((a, b) => a.score - b.score);
  for (const answer of plain ? [ours, plain] : [ours]) {
    if (answer.status === "refused") throw new Mismatch("The model is refused");
    for (const { score, isProved, source } of reached) {
      const fault = contradiction({ sign: 1, best: score, isProved }, answer);
      if (fault) throw new Mismatch(`${answer === plain ? "spelt plainly, " : ""}${fault} (${source})`);
    }
  }
  return [findingOf({
    firstMs: ours.firstMs,
    score: ours.score,
    isProved: ours.status === "optimal",
    plain: plain?.score,
    cpSat: rival?.score === Infinity ? null : rival?.score,
    reference: reached[0],
  }, plan)];
}

export const PLAN_ROWS: readonly Row[] = [
  ...PLANS.map((entry): Row => ({
    name: entry.name,
    group: GROUP,
    files: entry.file ? [entry.file] : [],
    peers: [cpSat],
    run: (settings) => run(entry, settings),
  })),
  CASES_ROW,
];
