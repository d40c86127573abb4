// Job shops and projects, read from their public formats. Each is to end as early as it can.
import type { Constraint, Model } from "../../mod.ts";
import { range } from "../generators.ts";
import { sum } from "../peers/statistics.ts";
import { numbersOf, type Plan } from "./plan.ts";
import type { Sheet, Term } from "./sheet.ts";

/** A step of a job, and the ways to do it. A job's steps are listed together, in their order. */
interface Step {
  readonly job: number;
  readonly ways: readonly { readonly machine: number; readonly hours: number }[];
}

const NEXT_STEP = "a in ops, b in ops if b.id == a.id + 1 && a.job == b.job";

/** A model with a last rule in each of its two spellings. */
function spellings(base: Model, brief: Constraint, plain: Constraint): Pick<Plan, "model" | "plain"> {
  const ending = (rule: Constraint): Model => ({ ...base, constraints: [...base.constraints!, rule] });
  return { model: ending(brief), plain: ending(plain) };
}

function horizonOf(steps: readonly Step[]): number {
  return sum(steps.map(({ ways }) => Math.max(...ways.map(({ hours }) => hours))));
}

function stateShop(sheet: Sheet, steps: readonly Step[], machineCount: number): void {
  const horizon = horizonOf(steps);
  const makespan = sheet.integer(horizon);
  const starts = steps.map(() => sheet.integer(horizon));
  const spansOn = range(machineCount).map((): number[] => []);
  for (const [i, { job, ways }] of steps.entries()) {
    const taken = ways.length === 1 ? [] : sheet.oneOf(ways.length);
    for (const [way, { machine, hours }] of ways.entries()) {
      spansOn[machine].push(sheet.span(starts[i], hours, taken[way]));
    }
    const deadline = steps[i + 1]?.job === job ? starts[i + 1] : makespan;
    const chosenHours = taken.map((literal, way): Term => [ways[way].hours, literal]);
    const fixedHours = ways.length === 1 ? ways[0].hours : 0;
    sheet.atMost([[1, starts[i]], ...chosenHours, [-1, deadline]], -fixedHours);
  }
  for (const spans of spansOn) sheet.noOverlap(spans);
  sheet.minimize([[1, makespan]]);
}

/** The OR-Library's format: the counts of jobs and machines, then a machine and a time for each step. */
export function jobShop(text: string): Plan {
  const [jobCount, machineCount, ...pairs] = numbersOf(text);
  const ops = range(jobCount * machineCount).map((id) => {
    const [machine, hours] = pairs.slice(2 * id, 2 * id + 2);
    return { id, job: Math.floor(id / machineCount), machine, hours };
  });
  const steps = ops.map((op) => ({ job: op.job, ways: [op] }));
  const base: Model = {
    data: { ops: { rows: ops, key: "id" }, machines: range(machineCount) },
    variables: { start: { for: ["ops"], values: { min: 0, max: horizonOf(steps) } } },
    constraints: [{ for: NEXT_STEP, rule: "start[a] + a.hours <= start[b]" }],
    prefer: [{ minimize: "max(start[o] + o.hours for o in ops)" }],
  };
  const byMachine = {
    for: "m in machines",
    rule: "noOverlap(during(start[o], o.hours) for o in ops if o.machine == m)",
  };
  const byPair = {
    for: "a in ops, b in ops if a.id < b.id && a.machine == b.machine",
    rule: "start[a] + a.hours <= start[b] || start[b] + b.hours <= start[a]",
  };
  return { ...spellings(base, byMachine, byPair), state: (sheet) => stateShop(sheet, steps, machineCount) };
}

/** A job's line: its count of steps, and for each a count of ways, each a machine (from 1) and a time. */
function readJob(line: string, job: number): Step[] {
  const numbers = numbersOf(line).values();
  const next = (): number => numbers.next().value!;
  return range(next()).map(() => ({
    job,
    ways: range(next()).map(() => ({ machine: next() - 1, hours: next() })),
  }));
}

/** Brandimarte's format, where a step has a choice of machines: the counts of jobs and machines, then a line a job. */
export function flexibleShop(text: string): Plan {
  const [counts, ...jobs] = text.trim().split("\n");
  const machines = range(numbersOf(counts)[1]);
  const steps = jobs.flatMap(readJob);
  const rows = steps.map(({ job, ways }, id) => ({
    id,
    job,
    machines: ways.map(({ machine }) => machine),
    hours: machines.map((machine) => ways.find((way) => way.machine === machine)?.hours ?? 0),
  }));
  const [endA, endB, endO] = ["a", "b", "o"].map((op) => `start[${op}] + ${op}.hours[machine[${op}]]`);
  const base: Model = {
    data: { ops: { rows, key: "id" }, machines },
    variables: {
      start: { for: ["ops"], values: { min: 0, max: horizonOf(steps) } },
      machine: { for: ["ops"], values: machines },
    },
    constraints: [
      { for: "o in ops", rule: "machine[o] in o.machines" },
      { for: NEXT_STEP, rule: `${endA} <= start[b]` },
    ],
    prefer: [{ minimize: `max(${endO} for o in ops)` }],
  };
  const byMachine = {
    for: "m in machines",
    rule: "noOverlap(during(start[o], o.hours[m], machine[o] == m) for o in ops if m in o.machines)",
  };
  const byPair = {
    for: "a in ops, b in ops if a.job < b.job && any(m in b.machines for m in a.machines)",
    rule: `machine[a] == machine[b] -> ${endA} <= start[b] || ${endB} <= start[a]`,
  };
  return {
    ...spellings(base, byMachine, byPair),
    state: (sheet) => stateShop(sheet, steps, machines.length),
  };
}

/**
 * Patterson's format: the counts of tasks and crews, each crew's size, then for each task its days, what it needs of
 * each crew, and a counted list of the tasks (from 1) that wait for it. The last task waits for all, and takes no time.
 */
export function project(text: string): Plan {
  const numbers = numbersOf(text).values();
  const next = (): number => numbers.next().value!;
  const [taskCount, crewCount] = [next(), next()];
  const crews = range(crewCount).map((id) => ({ id, size: next() }));
  const tasks = range(taskCount).map((id) => (
    { id, days: next(), needs: crews.map(next), before: range(next()).map(() => next() - 1) }
  ));
  const horizon = sum(tasks.map(({ days }) => days));
  const base: Model = {
    data: { tasks: { rows: tasks, key: "id" }, crews: { rows: crews, key: "id" } },
    variables: { start: { for: ["tasks"], values: { min: 0, max: horizon } } },
    constraints: [{ for: "t in tasks, u in t.before", rule: "start[t] + t.days <= start[u]" }],
    prefer: [{ minimize: "max(start[t] + t.days for t in tasks)" }],
  };
  const byCrew = {
    for: "c in crews",
    rule: "peak(during(start[t], t.days, t.needs[c.id]) for t in tasks) <= c.size",
  };
  const isRunning = "start[u] <= start[t] && start[t] < start[u] + u.days";
  const atEachStart = {
    for: "c in crews, t in tasks if t.needs[c.id] > 0",
    rule: `sum(u.needs[c.id] * (${isRunning}) for u in tasks if u.needs[c.id] > 0) <= c.size`,
  };
  const state = (sheet: Sheet): void => {
    const starts = tasks.map(() => sheet.integer(horizon));
    const spans = tasks.map(({ id, days }) => sheet.span(starts[id], days));
    for (const { id, days, before } of tasks) {
      for (const later of before) sheet.atMost([[1, starts[id]], [-1, starts[later]]], -days);
    }
    for (const { id, size } of crews) sheet.cumulative(spans, tasks.map(({ needs }) => needs[id]), size);
    sheet.minimize([[1, starts[taskCount - 1]]]);
  };
  return { ...spellings(base, byCrew, atEachStart), state };
}
