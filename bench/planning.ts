// How soon fairness is proved, and a timetable is planned again. Compile is on the clock.
// Usage: deno run bench/planning.ts [SEEDS] [FIRST SEED] [PART OF A ROW'S NAME]. It fails if a run misses its aim.
import { type Model, solve } from "../mod.ts";
import { type Random, range, sample, seeded } from "./generators.ts";
import { school } from "./plans/drawn.ts";

const [seeds = "10", firstSeed = "1", part = ""] = Deno.args;

/** What one run took, and what else there is to say of it. */
interface Run {
  readonly ms: number;
  readonly isMet: boolean;
  readonly moved?: number;
}

/** 30 tasks among 6 people, `able` of whom can do each, by leximin on all 6 levels. It is to be proved in a second. */
function fairness(random: Random, [least, most]: readonly number[], able: number, side: string): Run {
  const people = range(6);
  const tasks = range(30).map(() => ({
    hours: least + random(most - least + 1),
    able: sample(random, people, able),
  }));
  const model: Model = {
    data: { people, tasks },
    variables: { who: { for: "tasks", values: { from: "people" } } },
    define: { load: "sum(t.hours * (who[t] == p) for t in tasks) for p in people" },
    constraints: able < people.length ? [{ for: "t in tasks", rule: "who[t] in t.able" }] : [],
    prefer: [
      side === "largest"
        ? { for: "k in 1..6", minimize: "largest(k, load)" }
        : { for: "k in 1..6", maximize: "smallest(k, load)" },
    ],
  };
  const start = performance.now();
  const { status } = solve(model, { timeLimit: 1000 });
  const ms = performance.now() - start;
  return { ms, isMet: status === "optimal" && ms <= 1000 };
}

/** A school of 12 classes, three of whose lessons lose their periods. In 500 ms at most 12 lessons are to move. */
function replanning(seed: number): Run {
  const { model } = school(seed, 12);
  const from = solve(model, { timeLimit: 1000 }).solution!;
  const barred = sample(seeded(seed), Object.entries(from), 3).map(([name, period]) =>
    `${name} != ${period}`
  );
  const start = performance.now();
  const { scores } = solve({
    ...model,
    constraints: [...model.constraints!, ...barred],
    prefer: [{ minimize: "changes(period)" }, ...model.prefer!],
  }, { from, timeLimit: 450 });
  const [ms, moved] = [performance.now() - start, scores?.[0] ?? Infinity];
  return { ms, moved, isMet: moved <= 12 && ms <= 500 };
}

const rows = new Map([["school, planned again", replanning]]);
for (const hours of [[1, 8], [1, 40], [20, 40], [1, 200], [100, 200], [1, 1000]]) {
  for (const able of [6, 4, 2]) {
    for (const side of ["largest", "smallest"]) {
      rows.set(
        `${side}, ${hours.join(" to ")} hours, ${able} able`,
        (seed) => fairness(seeded(seed), hours, able, side),
      );
    }
  }
}

for (const [name, run] of [...rows].filter(([name]) => name.includes(part))) {
  const runs = range(Number(seeds), Number(firstSeed)).map(run).sort((a, b) => a.ms - b.ms);
  const met = runs.filter(({ isMet }) => isMet).length;
  const [median, slowest] = [runs[runs.length >> 1], runs.at(-1)!].map(({ ms }) => ms.toFixed(0));
  const moved = runs[0].moved === undefined ? "" : `, moved ${runs.map(({ moved }) => moved).join(" ")}`;
  console.log(
    `${name.padEnd(38)} ${met} of ${runs.length} met, median ${median} ms, slowest ${slowest} ms${moved}`,
  );
  if (met < runs.length) Deno.exitCode = 1;
}
