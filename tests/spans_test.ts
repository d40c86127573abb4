import { assert, assertEquals, assertThrows } from "@std/assert";
import { compile, ModelError } from "../mod.ts";
import { forAll } from "./support/dice.ts";
import { byScores, schedule } from "./support/schedules.ts";

Deno.test("a schedule in any spelling has the count, the optimum and the options of brute force", () =>
  forAll(100, (dice, note) => {
    const count = dice.int(2, 4);
    const { model, holds, scores, assignments } = schedule(dice, count, dice.int(3, 8 - count + 1));
    note(model);
    const solutions = assignments().filter(holds);
    const problem = compile(model);
    assertEquals(problem.count(), BigInt(solutions.length));
    assertEquals(problem.solve().scores, solutions.map(scores).sort(byScores)[0] ?? null);
    assertEquals(
      problem.options()["room[0]"],
      [0, 1].filter((r) => solutions.some((s) => s["room[0]"] === r)),
    );
    assertEquals(problem.explain().conflict !== null, solutions.length === 0);
  }));

const talks = (count: number, rooms: number, constraint: unknown) => ({
  data: { talks: { min: 1, max: count }, rooms: { min: 1, max: rooms } },
  variables: {
    start: { for: ["talks"], values: { min: 0, max: 19 } },
    room: { for: ["talks"], values: { from: "rooms" } },
  },
  constraints: [constraint],
} as never);
const pairs = "a in talks, b in talks if a < b";
const apart = "start[a] + 2 <= start[b] || start[b] + 2 <= start[a]";

Deno.test("an overbooked day is refuted with no search, however it is spelt", () => {
  const days = [
    talks(11, 1, "noOverlap(during(start[t], 2) for t in talks)"),
    talks(11, 1, { for: pairs, rule: apart }),
    talks(32, 3, "peak(during(start[t], 2) for t in talks) <= 3"),
    talks(32, 3, { for: "r in rooms", rule: "noOverlap(during(start[t], 2, room[t] == r) for t in talks)" }),
    talks(32, 3, { for: pairs, rule: `room[a] == room[b] -> ${apart}` }),
  ];
  for (const day of days) assertEquals(compile(day).solve({ nodeLimit: 0 }).status, "infeasible");
});

Deno.test("the pairs that explain an overbooked day are those of just too many talks", () => {
  const { instances } = compile(talks(14, 1, { for: pairs, rule: apart })).explain({ nodeLimit: 200_000 })
    .conflict!;
  assertEquals(instances!.length, 55);
  assertEquals(new Set(instances!.flatMap(({ bindings }) => Object.values(bindings))).size, 11);
});

Deno.test("a conflict names the tasks that do not fit, and no others", () => {
  const tasksOf = (model: never) => compile(model).explain().conflict!.tasks;
  const starts = (count: number) => Array.from({ length: count }, (_, i) => `start[${i + 1}]`);
  assertEquals(tasksOf(talks(14, 1, "noOverlap(during(start[t], 2) for t in talks)")), starts(11));
  const rule = "noOverlap(during(start[t], 2, room[t] == r) for t in talks)";
  assertEquals(tasksOf(talks(25, 2, { for: "r in rooms", rule })), starts(21));
  const day = compile(talks(5, 1, "noOverlap(during(start[t], 2) for t in talks)"));
  assertEquals(day.explain({ where: ["start[2] < 2", "start[4] < 2"] }).conflict!.tasks, [
    "start[2]",
    "start[4]",
  ]);
});

Deno.test("a span takes nothing if it is empty, or lacks an argument", () => {
  const peak = (spans: string) =>
    compile({ variables: { none: [null, 1] }, prefer: ["none", { minimize: `peak(${spans})` }] }).solve()
      .scores![1];
  assertEquals(peak(""), 0);
  assertEquals(peak("during(0, 2, 3), during(2, 1, 2), during(1.5, 0.6, 0.25)"), 3.25);
  assertEquals(peak("during(0, 0), during(3, -2), during(none, 1), during(0, none), during(0, 1, none)"), 0);
  assertEquals(peak("during(0, 1 / 3), during(1 / 3, 1), during(0.3, 0.01)"), 2);
});

Deno.test("the words for spans are still names", () => {
  const variables = { peak: [1, 2], during: [1, 2], noOverlap: [1, 2] };
  assertEquals(compile({ variables, constraints: ["peak < during && noOverlap == 1"] }).count(), 1n);
});

Deno.test("a bad span is an error with a place", () => {
  const faults = [
    ["during(x, 1)", "column 1", "goes inside noOverlap or peak"],
    ["noOverlap(x, 1)", "column 11", "takes spans"],
    ["noOverlap(during(x))", "column 11", "takes 2 or 3 arguments"],
    ["noOverlap(during(x, 'long'))", "column 21", "expected a number"],
    ["peak(during(x, 1, x - 2)) < 2", "column 19", "cannot be negative"],
  ];
  for (const [rule, place, reason] of faults) {
    const model = { variables: { x: [1, 2] }, constraints: [rule] };
    const error = assertThrows(() => compile(model), ModelError, reason);
    assert(error.message.startsWith(`constraints[0]: at ${place} `), error.message);
  }
});
