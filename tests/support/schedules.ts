// Random schedules, in each of the spellings that users write, with a meaning that looks at every instant.
import type { Solution } from "../../mod.ts";
import type { Dice } from "./dice.ts";

export const byScores = (a: number[], b: number[]) => a.map((x, i) => x - b[i]).find(Boolean) ?? 0;

interface Rule {
  readonly constraint: unknown;
  holds(solution: Solution): boolean;
}

/** A model of `count` tasks. Each starts at one of `slots` times. */
export function schedule(dice: Dice, count: number, slots: number) {
  const tasks = Array.from({ length: count }, (_, id) => ({
    id,
    hours: dice.int(dice.chance(10) ? 0 : 1, 3),
    byRoom: [dice.int(1, 3), dice.int(1, 3)],
    needs: dice.int(0, 3),
    due: dice.int(2, slots + 2),
  }));
  const rooms = dice.chance(50) ? [0, 1] : [0];
  const size = dice.int(2, 4);
  const isWide = dice.chance(50);
  const startOf = (s: Solution, t: number) => s[`start[${t}]`] as number;
  const roomOf = (s: Solution, t: number) => s[`room[${t}]`] as number;
  const varies = rooms.length > 1 && dice.chance(50);
  const hours = (t: string) => varies ? `${t}.byRoom[room[${t}]]` : `${t}.hours`;
  const end = (t: string) => `start[${t}] + ${hours(t)}`;
  const endOf = (s: Solution, t: number) =>
    startOf(s, t) + (varies ? tasks[t].byRoom[roomOf(s, t)] : tasks[t].hours);
  const peakOf = (s: Solution, amount: (t: number) => number) =>
    Math.max(
      ...Array.from({ length: slots + 3 }, (_, now) =>
        tasks.reduce((load, { id }) =>
          load + (startOf(s, id) <= now && now < endOf(s, id) ? amount(id) : 0), 0)),
    );
  const peak = `peak(during(start[t], ${hours("t")}, t.needs) for t in tasks)`;
  const fitsCrew = (s: Solution) => peakOf(s, (t) => tasks[t].needs) <= size;
  const load = (now: string, filter = "") =>
    `sum(u.needs * (start[u] <= ${now} && ${now} < ${end("u")}) for u in tasks ${filter})`;
  const pairs = "a in tasks, b in tasks if a.id < b.id";
  const everyPair = (test: (a: number, b: number) => boolean) =>
    tasks.every((a) => tasks.slice(a.id + 1).every((b) => test(a.id, b.id)));
  const setup = dice.pick([0, 0, 1]);
  const areApart = (s: Solution, a: number, b: number) =>
    endOf(s, a) + setup <= startOf(s, b) || endOf(s, b) <= startOf(s, a);
  const apart = dice.pick([
    `${end("a")} + ${setup} <= start[b] || ${end("b")} <= start[a]`,
    `!(start[b] < ${end("a")} + ${setup} && ${end("b")} > start[a])`,
  ]);
  const [first, second] = dice.some(tasks.map(({ id }) => id), 2, 2);
  const lag = dice.int(0, 4);
  const resources: Rule[] = [
    { constraint: `${peak} <= ${size}`, holds: fitsCrew },
    { constraint: { for: "t in tasks", rule: `${load("start[t]")} <= ${size}` }, holds: fitsCrew },
    { constraint: { for: `now in 0..${slots}`, rule: `${load("now")} <= ${size}` }, holds: fitsCrew },
    {
      constraint: { for: "t in tasks", rule: `t.needs + ${load("start[t]", "if u.id != t.id")} <= ${size}` },
      holds: (s) =>
        tasks.every((t) =>
          tasks.filter((u) =>
            u === t || startOf(s, u.id) <= startOf(s, t.id) && startOf(s, t.id) < endOf(s, u.id)
          )
            .reduce((load, u) => load + u.needs, 0) <= size
        ),
    },
    {
      constraint: {
        for: "r in rooms",
        rule: `noOverlap(during(start[t], ${hours("t")}, room[t] == r) for t in tasks)`,
      },
      holds: (s) => rooms.every((r) => peakOf(s, (t) => +(roomOf(s, t) === r)) <= 1),
    },
    { constraint: { for: pairs, rule: apart }, holds: (s) => everyPair((a, b) => areApart(s, a, b)) },
    {
      constraint: {
        for: pairs,
        rule: dice.pick([`room[a] == room[b] -> ${apart}`, `room[b] != room[a] || ${apart}`]),
      },
      holds: (s) => everyPair((a, b) => roomOf(s, a) !== roomOf(s, b) || areApart(s, a, b)),
    },
  ];
  const sides: Rule[] = [
    {
      constraint: `${end(`tasks[${first}]`)} <= start[${second}]`,
      holds: (s) => endOf(s, first) <= startOf(s, second),
    },
    {
      constraint: `start[${second}] - start[${first}] <= ${lag}`,
      holds: (s) => startOf(s, second) - startOf(s, first) <= lag,
    },
    {
      constraint: `start[${second}] == start[${first}] + ${lag}`,
      holds: (s) => startOf(s, second) === startOf(s, first) + lag,
    },
    { constraint: `start[${first}] >= ${lag}`, holds: (s) => startOf(s, first) >= lag },
    { constraint: `mod(start[${second}], 2) == 1`, holds: (s) => startOf(s, second) % 2 === 1 },
    {
      constraint: `start[${first}] + start[${second}] != ${lag}`,
      holds: (s) => startOf(s, first) + startOf(s, second) !== lag,
    },
    { constraint: `room[${first}] == room[${second}]`, holds: (s) => roomOf(s, first) === roomOf(s, second) },
    { constraint: `!(${peak} <= 2)`, holds: (s) => peakOf(s, (t) => tasks[t].needs) > 2 },
  ];
  const total = (term: (s: Solution, t: number) => number) => (s: Solution) =>
    tasks.reduce((sum, { id }) => sum + term(s, id), 0);
  const criteria = dice.some<[string, (s: Solution) => number]>(
    [
      [`max(${end("t")} for t in tasks)`, (s) => Math.max(...tasks.map(({ id }) => endOf(s, id)))],
      [
        `sum(max(0, ${end("t")} - t.due) for t in tasks)`,
        total((s, t) => Math.max(0, endOf(s, t) - tasks[t].due)),
      ],
      [`sum(abs(start[t] - t.due) for t in tasks)`, total((s, t) => Math.abs(startOf(s, t) - tasks[t].due))],
      ["sum(room[t] for t in tasks)", total(roomOf)],
      [peak, (s) => peakOf(s, (t) => tasks[t].needs)],
    ],
    1,
    2,
  );
  const rules = [...dice.some(resources, 1, 2), ...dice.some(sides, 0, 2)];
  const model = {
    data: { tasks: { rows: tasks, key: "id" }, rooms },
    variables: {
      start: { for: ["tasks"], values: { min: 0, max: isWide ? 300 : slots - 1 } },
      room: { for: ["tasks"], values: rooms },
    },
    constraints: [...rules.map(({ constraint }) => constraint), {
      for: "t in tasks",
      rule: `start[t] < ${slots}`,
    }],
    prefer: criteria.map(([minimize]) => ({ minimize })),
  };
  return {
    model: model as never,
    holds: (s: Solution) =>
      tasks.every(({ id }) => startOf(s, id) < slots) && rules.every(({ holds }) => holds(s)),
    scores: (s: Solution) => criteria.map(([, score]) => score(s)),
    /** Every assignment whose starts are in time. */
    assignments: () =>
      tasks.reduce<Solution[]>(
        (partial, { id }) =>
          partial.flatMap((s) =>
            rooms.flatMap((room) =>
              Array.from(
                { length: slots },
                (_, start) => ({ ...s, [`start[${id}]`]: start, [`room[${id}]`]: room }),
              )
            )
          ),
        [{}],
      ),
  };
}
