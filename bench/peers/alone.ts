// The rows without a peer. All but the crossword are measured in processes of their own.
import { solve } from "../../mod.ts";
import { dataPath } from "../data.ts";
import { range } from "../generators.ts";
import { leftOutFlags } from "../left_out.ts";
import { atMost, type Finding } from "./findings.ts";
import type { ChainFootprint, QueriesFootprint } from "./footprint.ts";
import { load } from "./networks.ts";
import { timed } from "./ours.ts";
import { local } from "./peers.ts";
import { Mismatch } from "./race.ts";
import type { Row } from "./row.ts";
import { figure, median, milliseconds } from "./statistics.ts";

const GROUP = "alone";
const RENAULT = dataPath("data/renault/big.xml");
const CROSSWORD = dataPath("data/xcsp3/Crossword-lex-vg-5-6.xml");

function deno([command, ...rest]: string[], cwd: string = local("../..")): Deno.CommandOutput {
  const args = [command, ...leftOutFlags(), ...rest];
  const env = { LEXCSP_DATA: dataPath(""), NO_COLOR: "1" };
  return new Deno.Command(Deno.execPath(), { args, cwd, env, stderr: "inherit" }).outputSync();
}

function outputOf(args: string[], cwd?: string): string {
  const { success, stdout } = deno(args, cwd);
  if (!success) throw new Error(`Failed: deno ${args.join(" ")}`);
  return new TextDecoder().decode(stdout);
}

function footprint<T>(...args: (string | number)[]): T {
  return JSON.parse(
    outputOf(["run", "-A", "--v8-flags=--expose-gc", local("footprint.ts"), ...args.map(String)]),
  );
}

function sides(ours: number, other: number, unit: string): Pick<Finding, "ours" | "other"> {
  return { ours: `${figure(ours)} ${unit}`, other: `${figure(other)} ${unit}` };
}

const crossword: Row = {
  name: "crossword",
  group: GROUP,
  files: [CROSSWORD],
  async run({ quick }) {
    const model = await load(CROSSWORD);
    const rounds = range(quick ? 2 : 4).map(() =>
      (["auto", "lexical"] as const).map((algorithm) => timed(() => solve(model, { algorithm })))
    );
    const answers = new Set(rounds.flat().map(([{ scores }]) => String(scores)));
    if (answers.size > 1) throw new Mismatch("auto and lexical differ");
    // The first round warms up.
    const [auto, lexical] = [0, 1].map((side) => median(rounds.slice(1).map((round) => round[side][1])));
    return [{
      measure: `auto over lexical, medians of ${rounds.length - 1}`,
      ...sides(auto, lexical, "ms"),
      ...atMost(auto / lexical, 2),
      sentence: `A 5 by 6 crossword takes ${milliseconds(auto)}, and ${
        milliseconds(lexical)
      } with \`lexical\`.`,
    }];
  },
};

const chains: Row = {
  name: "chain",
  group: GROUP,
  run() {
    const [short, long] = [10_000, 100_000].map((length) => footprint<ChainFootprint>("chain", length));
    const sentence =
      `A chain of 100,000 variables takes ${milliseconds(long.ms)} and ${figure(long.liveMb)} MB; ` +
      `one of 10,000 takes ${milliseconds(short.ms)} and ${figure(short.liveMb)} MB.`;
    return ([["time", "ms", "ms"], ["memory", "liveMb", "MB"]] as const).map(([what, key, unit]) => ({
      measure: `${what}, 100,000 variables over 10,000`,
      ...sides(long[key], short[key], unit),
      ...atMost(long[key] / short[key], 15),
      sentence: what === "time" ? sentence : undefined,
    }));
  },
};

const manyQueries: Row = {
  name: "many queries",
  group: GROUP,
  files: [RENAULT],
  run({ seed, quick }) {
    const count = quick ? 1000 : 10_000;
    const { earlyMb, lateMb, peakMb } = footprint<QueriesFootprint>("queries", count, seed, RENAULT);
    return [{
      measure: `live memory, ${figure(count)} queries on renault/big over ${figure(count / 10)}`,
      ...sides(lateMb, earlyMb, "MB"),
      ...atMost(lateMb / earlyMb, 1.1),
      sentence: `On renault/big, ${figure(earlyMb)} MB are live after ${figure(count / 10)} queries and ` +
        `${figure(lateMb)} MB after ${figure(count)}. The process peaks at ${figure(peakMb)} MB.`,
    }, { measure: "peak resident memory", ...atMost(peakMb, 300, " MB") }];
  },
};

const commandLine: Row = {
  name: "cli",
  group: GROUP,
  run({ quick }) {
    // The empty script lies outside the package, so that reading deno.json counts against the command line.
    const folder = Deno.makeTempDirSync();
    const time = (args: string[], cwd?: string): number => timed(() => outputOf(["run", ...args], cwd))[1];
    try {
      Deno.writeTextFileSync(`${folder}/empty.ts`, "");
      const pair =
        (): number[] => [time(["-R", "cli.ts", "examples/camera.json"]), time(["empty.ts"], folder)];
      // The first runs fill Deno's caches of transpiled and compiled code.
      const pairs = Array.from({ length: quick ? 8 : 24 }, pair).slice(3);
      const [cli, empty] = [0, 1].map((side) => median(pairs.map((times) => times[side])));
      return [{
        measure: `examples/camera.json less an empty \`deno run\`, medians of ${pairs.length}`,
        ...sides(cli, empty, "ms"),
        ...atMost(cli - empty, 30, " ms"),
        sentence: `The command line answers \`examples/camera.json\` in ${milliseconds(cli)}, of which ` +
          `${milliseconds(empty)} is Deno's own start.`,
      }];
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  },
};

const limits: Row = {
  name: "limits",
  group: GROUP,
  run() {
    // The script fails where it is too slow, which here is only a figure.
    const report = new TextDecoder().decode(deno(["run", "bench/limits.ts"]).stdout);
    const slowest = /The slowest took (\d+) ms/.exec(report);
    if (!slowest) throw new Error("bench/limits.ts did not finish");
    return [{
      measure: "the slowest return from a 100 ms limit",
      ...atMost(Number(slowest[1]), 300, " ms"),
      sentence:
        `With a limit of 100 ms, compile and every query return within ${slowest[1]} ms on the awkward ` +
        "models of `bench/limits.ts`.",
    }];
  },
};

/** What `deno bench --json` prints. Times are in nanoseconds. */
interface BenchReport {
  readonly benches: readonly { name: string; results: readonly { ok: { avg: number } }[] }[];
}

/** The means of `deno bench` on one file. Each is named "model: question", and makes a sentence with its model's others. */
function denoBench(name: string, file: string, filter: string): Row {
  const run = (): Finding[] => {
    const args = ["bench", "-R", "--allow-env=LEXCSP_DATA", "--no-check", "--json", "--filter", filter, file];
    const { benches }: BenchReport = JSON.parse(outputOf(args));
    const means = benches.map(({ name, results: [{ ok }] }) => {
      const [model, question] = name.split(": ");
      return { model, question, result: milliseconds(ok.avg / 1e6) };
    });
    return [...Map.groupBy(means, ({ model }) => model)].flatMap(([model, own]) => {
      const sentence = `${model}: ${own.map(({ question, result }) => `${question}, ${result}`).join("; ")}.`;
      return own.map(({ question, result }, i) => ({
        measure: `${model}: ${question}`,
        result,
        sentence: i === 0 ? sentence : undefined,
      }));
    });
  };
  return { name, group: GROUP, files: [dataPath("data")], run };
}

export const LONE_ROWS: readonly Row[] = [
  crossword,
  chains,
  manyQueries,
  commandLine,
  limits,
  denoBench("questions", "bench/queries_bench.ts", ":"),
  denoBench("counting", "bench/count_bench.ts", "/^[^ ]+: count/"),
  denoBench("small models", "bench/solvers_bench.ts", ":"),
];
