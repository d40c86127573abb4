// `deno task bench:corpus`: public instances of many kinds, each in a fresh process with compile on the clock.
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { type Attempt, attempt } from "../attempt.ts";
import { dataPath } from "../data.ts";
import { figure, mean, median } from "../peers/statistics.ts";
import { checkWithout } from "../without.ts";
import { contradiction, gapOf, INDEX, type Instance, isSolved, isUnanswered, readIndex } from "./index.ts";

const USAGE = `Usage: deno task bench:corpus [NAME...] [flags]

  NAME             part of an instance's name; every instance if none is given
  --save FILE      keep the run, to compare a later one with
  --against RUN    compare with a saved run, or with a commit, which is run first
  --without A,B    leave out these methods of search
  --seconds N      the time for each instance; 3 by default
  --jobs N         instances at a time; 1 by default
  --data DIR       the folder of public files; by default LEXCSP_DATA, or "shared" beside the checkout`;

/** By instance's name. */
type Run = Record<string, Attempt>;

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  Deno.exit(2);
}

function readFlags() {
  const text = { type: "string" } as const;
  const options = { save: text, against: text, without: text, seconds: text, jobs: text, data: text };
  try {
    return parseArgs({ options: { ...options, help: { type: "boolean" } }, allowPositionals: true });
  } catch (error) {
    refuse((error as Error).message);
  }
}

function outcome(instance: Instance, result: Attempt): string {
  const { status, score, ms } = result;
  const gap = gapOf(instance, result);
  if (isSolved(instance, result)) return `solved in ${Math.round(ms)} ms`;
  return score === null ? status : `${score}${gap === null ? "" : ` (${figure(gap)}% off)`}`;
}

async function runAll(without: readonly string[], source?: string): Promise<Run> {
  const run: Run = {};
  const waiting = [...instances];
  const worker = async (): Promise<void> => {
    for (let instance = waiting.shift(); instance; instance = waiting.shift()) {
      const { name, path, sign } = instance;
      run[name] = await attempt({
        model: path,
        ms: 1000 * seconds,
        anySolution: sign === 0,
        without,
        source,
      });
      console.error(`${name}: ${outcome(instance, run[name])}`);
    }
  };
  await Promise.all(Array.from({ length: jobs }, worker));
  return run;
}

async function earlierRun(name: string): Promise<Run> {
  if (existsSync(name)) return JSON.parse(Deno.readTextFileSync(name));
  const source = Deno.makeTempDirSync();
  const succeeds = (command: string, ...args: string[]): boolean =>
    new Deno.Command(command, { args }).outputSync().success;
  try {
    const archive = `${source}/source.tar`;
    const isThere = succeeds("git", "archive", "-o", archive, name) &&
      succeeds("tar", "-xf", archive, "-C", source);
    if (isThere) return await runAll([], source);
  } finally {
    Deno.removeSync(source, { recursive: true });
  }
  refuse(`${name} is neither a file nor a commit`);
}

function summary(run: Run): string {
  const tried = instances.filter(({ name }) => run[name]);
  const open = tried.filter((instance) => !isSolved(instance, run[instance.name]));
  const unanswered = open.filter(({ name }) => isUnanswered(run[name]));
  const gaps = open.flatMap((instance) => gapOf(instance, run[instance.name]) ?? []);
  const rest = gaps.length === 0
    ? ""
    : `; the rest are a median ${figure(median(gaps))}% and a mean ${
      figure(mean(gaps))
    }% from the best known`;
  return `${tried.length - open.length} of ${tried.length} solved, no answer on ${unanswered.length}${rest}.`;
}

/** The instances that are solved or answered in just one of two runs, or whose gaps differ by over a point. */
function changes(before: Run, now: Run): string[] {
  return instances.filter(({ name }) => before[name]).flatMap((instance) => {
    const both = [before, now].map((run) => run[instance.name]);
    const [old, present] = both.map((each) =>
      isSolved(instance, each) ? -100 : isUnanswered(each) ? 200 : gapOf(instance, each) ?? 0
    );
    if (Math.abs(old - present) <= 1) return [];
    const outcomes = both.map((each) => outcome(instance, each)).join(", now ");
    return `${present < old ? "better" : "worse"}  ${instance.name}: ${outcomes}`;
  }).sort();
}

const { values: flags, positionals: names } = readFlags();
if (flags.help) {
  console.log(USAGE);
  Deno.exit();
}
if (!existsSync(dataPath(INDEX))) refuse(`There is no ${dataPath(INDEX)}`);
const seconds = Number(flags.seconds ?? 3);
const jobs = Number(flags.jobs ?? 1);
if (!(seconds > 0)) refuse("--seconds takes a number above 0");
if (!Number.isInteger(jobs) || jobs < 1) refuse("--jobs takes an integer above 0");
const without = checkWithout(flags.without, refuse);
const instances = readIndex().filter(({ name }) =>
  names.length === 0 || names.some((part) => name.includes(part))
);
if (instances.length === 0) refuse(`No instance matches ${names.join(" or ")}`);

const earlier = flags.against === undefined ? null : await earlierRun(flags.against);
const run = await runAll(without);
if (flags.save !== undefined) Deno.writeTextFileSync(flags.save, JSON.stringify(run));
if (earlier) console.log([...changes(earlier, run), `${flags.against}: ${summary(earlier)}`].join("\n"));
console.log(summary(run));
for (const instance of instances) {
  const fault = contradiction(instance, run[instance.name]);
  if (fault === null) continue;
  console.log(`Wrong answer on ${instance.name}: ${fault}`);
  Deno.exitCode = 1;
}
