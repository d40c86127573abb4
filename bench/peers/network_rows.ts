// A row for each network: ours first, then each peer on the same jobs, one after another.
import type { Random } from "../generators.ts";
import { withLastCriteria, withLooseRules } from "../variants.ts";
import { atMost, type Duel, type Finding, sideBySide } from "./findings.ts";
import { type FirstCall, firstCalls } from "./first_call.ts";
import type { Job, Scores } from "./instance.ts";
import { ASKED_ONCE, KINDS, load, type Network, NETWORKS, PLAIN, smallJobs } from "./networks.ts";
import { timeEach, timeQueries, type Timing, warmUp } from "./ours.ts";
import { cadical, clingo, cpSat, gecode, type Peer } from "./peers.ts";
import { type Course, Mismatch, type Outcome, race } from "./race.ts";
import { type Row, scaleOf, type Settings, streamFor } from "./row.ts";
import { figure, mean, median, milliseconds } from "./statistics.ts";

const OUR_WARM_UP_MS = 1000, NATIVE_WARM_UP_MS = 50, WASM_WARM_UP_MS = 1500;
const NATIVE_CAP_MS = 40_000, WASM_CAP_MS = 5000;
/** How many of a row's jobs are also timed cold: all of the hard ones, and a sample of those that are much alike. */
const COLD_JOBS = 20, COLD_QUERIES = 5;

/** What a row's races share. */
interface Field {
  readonly network: Network;
  readonly scale: number;
  readonly jobs: readonly Job[];
  readonly others: readonly Job[];
  readonly small: readonly Job[];
  readonly timings: readonly Timing[];
  readonly colds: readonly FirstCall[];
}

function nativePeer({ group }: Network): Peer {
  return group === "features" ? cadical : gecode;
}

function whole({ compileMs, queryMs }: Timing): number {
  return compileMs + queryMs;
}

async function best(peer: Peer, course: Course): Promise<Outcome> {
  const outcomes = await race(peer, course);
  const times = outcomes.map(({ strategy, finished, totalMs }) =>
    `${strategy} ${finished ? "" : "over "}${milliseconds(totalMs / course.jobs.length)}`
  );
  console.error(`  ${peer.name}: ${times.join("; ")}`);
  return outcomes[0];
}

/** The peer's mean time beside ours, for the same jobs. */
function versus(
  work: string,
  peer: Peer,
  ours: number[],
  outcome: Outcome,
  target?: number,
  coldMs?: number,
): Finding {
  const peerMs = outcome.totalMs / ours.length;
  const duel: Duel = {
    work,
    peer: peer.name,
    oursMs: mean(ours),
    coldMs,
    peerMs,
    peerCut: !outcome.finished,
  };
  const measure = `${peer.name} (${outcome.strategy}), mean of ${ours.length}`;
  return { measure, ...sideBySide(duel, target), duel };
}

async function againstNative(field: Field): Promise<Finding[]> {
  const { network, scale, jobs, others, small, timings, colds } = field;
  const peer = nativePeer(network);
  const outcome = await best(peer, {
    jobs,
    expected: timings.map(({ scores }) => scores),
    file: network.file,
    // CaDiCaL's driver holds one file, so it can be warmed only on other orders.
    warmUp: peer === cadical ? others : small,
    warmUpMs: NATIVE_WARM_UP_MS,
    withPosting: !network.file,
    capMs: scale * NATIVE_CAP_MS,
  });
  if (network.file) return compiledOnce(field, peer, outcome);
  const target = network.group === "hard" ? undefined : 1;
  return [versus(KINDS[network.group], peer, timings.map(whole), outcome, target, mean(colds.map(whole)))];
}

function compiledOnce(
  { network: { group }, timings, colds }: Field,
  peer: Peer,
  outcome: Outcome,
): Finding[] {
  const line = (what: string, part: (timing: Timing) => number, target?: number): Finding => {
    const finding = versus(
      `${KINDS[group]}: ${what}`,
      peer,
      timings.map(part),
      outcome,
      target,
      mean(colds.map(part)),
    );
    return { ...finding, measure: `${what} against the search of ${finding.measure}` };
  };
  const query = ({ queryMs }: Timing): number => queryMs;
  if (group === "features") return [line("a query", query), line(ASKED_ONCE, whole)];

  const findings = [line("a query", query, 3)];
  if (outcome.answers.length === 0) return findings;
  const duel: Duel = {
    work: `${KINDS[group]}: compile`,
    peer: peer.name,
    oursMs: timings[0].compileMs,
    coldMs: median(colds.map(({ compileMs }) => compileMs)),
    peerMs: median(outcome.answers.map(({ postMs }) => postMs)),
  };
  const measure = `compile against the posting of ${peer.name}, medians`;
  return [...findings, { measure, ...sideBySide(duel, 1 / 1.5), duel }];
}

/**
 * Neither WebAssembly peer can keep a model between queries, so here ours pays a compile for each one too.
 * They do only the first few jobs, so their times join no mean.
 */
async function againstWasm(peer: Peer, { network, scale, jobs, small, timings }: Field): Promise<Finding> {
  const count = Math.ceil(scale * network.wasmCount);
  const outcome = await best(peer, {
    jobs: jobs.slice(0, count),
    expected: timings.map(({ scores }) => scores),
    warmUp: small,
    warmUpMs: scale * WASM_WARM_UP_MS,
    withPosting: true,
    capMs: scale * WASM_CAP_MS,
  });
  const ours = timings.slice(0, count).map(whole);
  return { ...versus(network.name, peer, ours, outcome, network.file ? 1 : 20), duel: undefined };
}

/** Each instance counts with its best of three, so that a pause for garbage collection is not its fault. */
function spread({ jobs, timings }: Field): Finding {
  const passes = [timings, timeEach(jobs), timeEach(jobs)];
  const times = jobs.map((_, i) => Math.min(...passes.map((pass) => whole(pass[i]))));
  const [slowest, middle] = [Math.max(...times), median(times)];
  const measure = `our slowest of ${jobs.length} over our median`;
  return {
    measure,
    ours: milliseconds(slowest),
    other: milliseconds(middle),
    ...atMost(slowest / middle, 20),
  };
}

/** Negative if `scores` is better than `plain` on the criteria of `plain`, zero if it is the same. */
function lead(scores: Scores, plain: Scores): number {
  if (!scores) return 1;
  return plain!.map((score, i) => scores[i]! - score!).find((difference) => difference !== 0) ?? 0;
}

/** More rules cannot improve the optimum, and later criteria cannot change it. */
const VARIANTS = [
  { work: "with a loose ternary table and a loose sum", vary: withLooseRules, mayWorsen: true },
  { work: "with a wish and a wide range as last criteria", vary: withLastCriteria, mayWorsen: false },
];

function variants(random: Random, { scale, jobs, others, timings }: Field): Finding[] {
  return VARIANTS.map(({ work, vary, mayWorsen }) => {
    const varied = (some: readonly Job[]): Job[] => some.map(({ model }) => ({ model: vary(random, model) }));
    warmUp(varied(others), scale * OUR_WARM_UP_MS);
    const times = timeEach(varied(jobs));
    const leads = times.map(({ scores }, i) => lead(scores, timings[i].scores));
    if (leads.some((by) => by < 0 || (by > 0 && !mayWorsen))) throw new Mismatch(`The optimum moved ${work}`);
    const duel: Duel = {
      work,
      peer: PLAIN,
      oursMs: mean(times.map(whole)),
      peerMs: mean(timings.map(whole)),
    };
    const result = `${figure(duel.oursMs / duel.peerMs)}×`;
    return { measure: `${work}, over plain`, ...sideBySide(duel), result, duel };
  });
}

async function run(network: Network, settings: Settings): Promise<Finding[]> {
  const scale = scaleOf(settings);
  const random = streamFor(network.name, settings);
  const jobs = await network.jobs(random, Math.ceil(scale * network.count));
  const others = await network.jobs(random, Math.ceil(scale * network.count / 2));
  const small = await smallJobs(random, network);

  warmUp(others, scale * OUR_WARM_UP_MS);
  const { file, group, wasmCount } = network;
  const timings = file ? await timeQueries(() => load(file), jobs) : timeEach(jobs);
  const [compile, query] = [timings.map((t) => t.compileMs), timings.map((t) => t.queryMs)].map(mean);
  console.error(`  ours: compile ${milliseconds(compile)}, query ${milliseconds(query)}`);

  const coldJobs = jobs.slice(0, Math.ceil(scale * (file ? COLD_QUERIES : COLD_JOBS)));
  const colds = await firstCalls(coldJobs, NATIVE_CAP_MS, file);
  if (colds.some(({ scores }, i) => String(scores) !== String(timings[i].scores))) {
    throw new Mismatch("A fresh process has another answer");
  }
  console.error(
    `  ours, cold: import ${milliseconds(median(colds.map(({ importMs }) => importMs)))}, call ${
      milliseconds(mean(colds.map(whole)))
    }`,
  );

  const field = { network, scale, jobs, others, small, timings, colds };
  const findings = group === "hard" ? variants(random, field) : group === "composed" ? [spread(field)] : [];
  if (settings.peers.includes(nativePeer(network))) findings.unshift(...await againstNative(field));
  for (const peer of wasmCount > 0 ? [cpSat, clingo] : []) {
    if (settings.peers.includes(peer)) findings.push(await againstWasm(peer, field));
  }
  return findings;
}

export const NETWORK_ROWS: readonly Row[] = NETWORKS.map((network) => ({
  name: network.name,
  group: network.group,
  files: network.file ? [network.file, network.smallFile!] : [],
  peers: [nativePeer(network), ...network.wasmCount > 0 ? [cpSat, clingo] : []],
  run: (settings) => run(network, settings),
}));
