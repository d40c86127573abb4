// `deno task bench:peers`: this library beside other solvers, judged against its targets.
// Progress goes to standard error and the detailed Markdown table to standard output.
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { tuning } from "../../core/tuning.ts";
import { PLAN_ROWS } from "../plans/rows.ts";
import { checkWithout } from "../without.ts";
import { LONE_ROWS } from "./alone.ts";
import { details, type Line } from "./findings.ts";
import { NETWORK_ROWS } from "./network_rows.ts";
import { record, writePage } from "./page.ts";
import { available, clingo, cpSat, type Installable } from "./peers.ts";
import { Mismatch } from "./race.ts";
import type { Row } from "./row.ts";
import { means } from "./summary.ts";
import { TOTALS_ROWS } from "./totals_rows.ts";
import { TRAP_ROW } from "./trap.ts";

const ROWS: readonly Row[] = [...NETWORK_ROWS, TRAP_ROW, ...TOTALS_ROWS, ...LONE_ROWS, ...PLAN_ROWS];
const GROUPS = Map.groupBy(ROWS, ({ group }) => group);

const USAGE = `Usage: deno task bench:peers [ROW...] [flags]

  ROW            a group, a row, or else part of a row's name; every row if none is given
  --seed N       repeat the instances of an earlier run; a fresh seed by default
  --quick        a fifth of the work, to see that everything runs
  --native-only  leave out CP-SAT and clingo
  --without A,B  leave out these methods of search
  --data DIR     the folder of public files; by default LEXCSP_DATA, or "shared" beside the checkout
  --write        put the figures in docs/performance.md and draw its plot; rows that are not run
                 keep what the last --write found, and a group that lacks such a row stays as it is

Groups and their rows:
${
  Array.from(GROUPS, ([group, rows]) => `  ${group}: ${rows.map(({ name }) => name).join("; ")}`).join("\n")
}`;

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  Deno.exit(2);
}

function readFlags() {
  const flag = { type: "boolean", default: false } as const;
  const text = { type: "string" } as const;
  const options = {
    seed: text,
    data: text,
    without: text,
    quick: flag,
    "native-only": flag,
    write: flag,
    help: flag,
  };
  try {
    return parseArgs({ args: Deno.args, options, allowPositionals: true });
  } catch (error) {
    refuse((error as Error).message);
  }
}

function named(filter: string): Row[] {
  const exact = ROWS.filter(({ name, group }) => name === filter || group === filter);
  const rows = exact.length > 0 ? exact : ROWS.filter(({ name }) => name.includes(filter));
  return rows.length > 0 ? rows : refuse(`No row matches "${filter}"`);
}

function hasFiles({ name, files = [] }: Row): boolean {
  const missing = files.find((file) => !existsSync(file));
  if (missing) console.error(`Skipping ${name}: there is no ${missing}`);
  return !missing;
}

function announce(name: string): void {
  console.error(`[${Math.round(performance.now() / 1000)} s] ${name}`);
}

const { values: flags, positionals: filters } = readFlags();
if (flags.help) {
  console.log(USAGE);
  Deno.exit();
}
if (flags.seed !== undefined && !/^\d{1,9}$/.test(flags.seed)) refuse("--seed takes up to nine digits");
if (flags.data !== undefined && !existsSync(flags.data)) refuse(`There is no folder ${flags.data}`);
if (flags.write && flags.without !== undefined) refuse("--write is for figures with every method");
tuning.without = checkWithout(flags.without, refuse);
const chosen = new Set(filters.length > 0 ? filters.flatMap(named) : ROWS);

const seed = Number(flags.seed ?? Math.floor(Math.random() * 1e6));
const machine = `Deno ${Deno.version.deno} on ${cpus()[0]?.model}`;
const remarks = [flags.quick && "quick run", flags.without && `without ${flags.without}`].filter(Boolean);
const heading = `Seed ${[seed, ...remarks].join(", ")}. ${machine}.`;
console.error(heading);

const rows = ROWS.filter((row) => chosen.has(row) && hasFiles(row));
const unwanted: Installable[] = flags["native-only"] ? [cpSat, clingo] : [];
const peers: Installable[] = [];
for (const peer of new Set(rows.flatMap((row) => row.peers ?? []))) {
  if (!unwanted.includes(peer) && await available(peer)) peers.push(peer);
}

const lines: Line[] = [];
for (const { name, group, run } of rows) {
  announce(name);
  try {
    const findings = await run({ seed, quick: flags.quick, peers });
    const own = findings.map((finding) => ({ row: name, group, ...finding }));
    lines.push(...own);
    if (flags.write) record(name, { heading, lines: own });
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    console.error(`Wrong answer on ${name} with seed ${seed}: ${error.message}`);
    lines.push({ row: name, group, measure: error.message, result: "wrong answer", verdict: "missed" });
    if (flags.write) record(name);
    Deno.exitCode = 1;
  }
}
announce("done");
console.log(`\n${heading}\n\n${details([...lines, ...means(lines)])}`);

if (flags.write && Deno.exitCode !== 0) {
  console.error("Wrote nothing, since an answer was wrong.");
} else if (flags.write) {
  const groups = new Set(rows.map(({ group }) => group));
  const missing = writePage(ROWS.filter(({ group }) => groups.has(group)));
  if (missing.length > 0) {
    console.error(
      `These rows need a run with --write before their groups are written: ${missing.join("; ")}`,
    );
  } else console.error(`Wrote these groups to docs/performance.md: ${[...groups].join(", ")}`);
  Deno.exitCode = missing.length > 0 ? 1 : 0;
}
// CP-SAT's idle worker threads would keep the process alive.
Deno.exit();
