// Times models of totals beside HiGHS and clasp, to the proof or to a time limit.
import { type Model, type Result, solve } from "../../mod.ts";
import type { Pair } from "../totals/programme.ts";
import { contradiction } from "./agreement.ts";
import { atMost, type Duel, type Finding, sideBySide } from "./findings.ts";
import { firstCalls } from "./first_call.ts";
import { copy, timed } from "./ours.ts";
import { type Attempt, highs, type ProgrammePeer } from "./programmes.ts";
import { Mismatch } from "./race.ts";
import { scaleOf, type Settings } from "./row.ts";
import { figure, geometricMean, milliseconds, sum } from "./statistics.ts";

const WARM_UP_MS = 1000, CAP_MS = 20_000;
const OUR_STOP_MS = 2000, HIGHS_STOP_MS = 10_000, MOST_PERCENT_BEHIND = 3;

export interface Run extends Result {
  readonly ms: number;
}

export interface Contest {
  /** The kind of work, as the manual words it. */
  readonly work: string;
  readonly pairs: readonly Pair[];
  /** Another instance, to warm up on. */
  readonly other: Pair;
  /** The first is the one that the target names. */
  readonly peers: readonly ProgrammePeer[];
  /** The least that the first peer's time over ours may be. */
  readonly target?: number;
}

/** Compiles and solves. */
export function ourRun(model: Model, timeLimit: number = CAP_MS): Run {
  const fresh = copy(model);
  const [result, ms] = timed(() => solve(fresh, { timeLimit }));
  return { ...result, ms };
}

export function warmUpOn(model: Model, settings: Settings): void {
  const timeLimit = scaleOf(settings) * WARM_UP_MS;
  const end = performance.now() + timeLimit;
  do solve(model, { timeLimit }); while (performance.now() < end);
}

/** V8 optimises WebAssembly as it runs, too. */
function warmUpHighs({ programme }: Pair, settings: Settings): void {
  highs.solve({ ...programme, goals: programme.goals.slice(0, 1) }, scaleOf(settings) * WARM_UP_MS / 1000);
}

function check(peer: ProgrammePeer, ours: Run, theirs: Attempt, { programme }: Pair): void {
  const fault = contradiction(ours, theirs, programme.signs);
  if (fault) throw new Mismatch(`${peer.name} differs: ${fault}`);
}

/** The peer's time on each pair, and whether it was cut off. With `giveUp`, that ends its turn. */
function turn(
  peer: ProgrammePeer,
  pairs: readonly Pair[],
  runs: readonly Run[],
  capMs: number,
  giveUp: boolean,
) {
  const times: number[] = [];
  let cut = false;
  for (const [i, pair] of pairs.entries()) {
    const attempt = peer.solve(pair.programme, capMs / 1000);
    check(peer, runs[i], attempt, pair);
    times.push(attempt.ms);
    cut ||= attempt.proven < pair.programme.goals.length;
    if (cut && giveUp) break;
  }
  console.error(`  ${peer.name}: ${times.map(milliseconds).join("; ")}${cut ? ", cut off" : ""}`);
  return { times, cut };
}

/** A later peer matters only if it beats the first, so it has a second for each pair and is dropped if that is too little. */
export async function toProof(
  { work, pairs, other, peers, target }: Contest,
  settings: Settings,
): Promise<Finding[]> {
  const capMs = scaleOf(settings) * CAP_MS;
  warmUpOn(other.model, settings);
  const runs = pairs.map(({ model }) => ourRun(model, capMs));
  console.error(`  ours: ${runs.map(({ ms, status }) => `${milliseconds(ms)} ${status}`).join("; ")}`);
  const oursMs = geometricMean(runs.map(({ ms }) => ms));
  const oursCut = runs.some(({ status }) => status !== "optimal");

  const entrants = peers.filter((peer) => settings.peers.includes(peer) && peer.accepts(other.programme));
  if (entrants.length === 0) {
    return [{ measure: "no peer", result: oursCut ? "cut off" : milliseconds(oursMs) }];
  }
  const colds = await firstCalls(pairs.map(({ model }) => ({ model })), capMs);
  const coldMs = geometricMean(colds.map(({ compileMs, queryMs }) => compileMs + queryMs));
  return entrants.flatMap((peer, place) => {
    if (peer === highs) warmUpHighs(other, settings);
    const isLater = place > 0;
    const { times, cut } = turn(peer, pairs, runs, isLater ? 1000 : capMs, isLater);
    if (cut && isLater) return [];
    const duel: Duel = {
      work,
      peer: peer.name,
      oursMs,
      coldMs,
      peerMs: geometricMean(times),
      oursCut,
      peerCut: cut,
    };
    const worst = Math.min(...times.map((ms, i) => ms / runs[i].ms));
    const total = sum(times) / sum(runs.map(({ ms }) => ms));
    const spread = oursCut || cut ? "" : ` (worst ${figure(worst)}×, in total ${figure(total)}×)`;
    const measure = `${peer.name}, geometric mean of ${pairs.length}${spread}`;
    return [{ measure, ...sideBySide(duel, peer === peers[0] ? target : undefined), duel }];
  });
}

/** Our first score after 2 s beside HiGHS's after 10 s. HiGHS's solution also tests our bound. */
export function whenStopped(work: string, pair: Pair, other: Pair, settings: Settings): Finding[] {
  const [ourMs, theirMs] = [OUR_STOP_MS, HIGHS_STOP_MS].map((ms) => scaleOf(settings) * ms);
  warmUpOn(other.model, settings);
  const run = ourRun(pair.model, ourMs);
  const measure = `first score at ${ourMs / 1000} s behind HiGHS's at ${theirMs / 1000} s`;
  if (!run.scores) return [{ measure, result: "no solution", verdict: "missed" }];
  const score = run.scores[0]!;
  const ours = `${score} (${run.proven > 0 ? "proved" : `bound ${run.bound}`})`;
  if (!settings.peers.includes(highs)) return [{ measure, ours, result: "no peer" }];

  warmUpHighs(other, settings);
  const { programme } = pair;
  const attempt = highs.solve({ ...programme, goals: programme.goals.slice(0, 1) }, theirMs / 1000);
  check(highs, run, attempt, pair);
  if (attempt.scores.length === 0) {
    return [{ measure, ours, result: "HiGHS has no solution", verdict: "open" }];
  }
  const [their] = attempt.scores;
  const theirs = `${their}${attempt.proven > 0 ? ` (proved in ${figure(attempt.ms / 1000)} s)` : ""}`;
  const percentBehind = 100 * (score - their) * programme.signs[0] / their;
  return [{
    measure,
    ours,
    other: theirs,
    ...atMost(percentBehind, MOST_PERCENT_BEHIND, "%"),
    sentence: `${work} scores ${ours} within ${ourMs / 1000} s, and ${theirs} in HiGHS within ${
      theirMs / 1000
    } s.`,
  }];
}
