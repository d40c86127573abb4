// The command on plans: `--from`, repeated criteria and definitions, and charts.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { json, pathOf, run } from "./in_process.ts";

const CAMERA = pathOf("examples/camera.json");

Deno.test("--from reads a solution, or the first in what --json printed", async () => {
  const flags = [CAMERA, "--given", "pixels=2", "--prefer", "max:grams"];
  const result = await json(flags);
  const printed = [
    result.solution,
    result,
    await json([...flags, "--top", "2"]),
    await json(["why-not", ...flags, "zoom=digital"]),
  ];
  for (const input of printed) {
    const again = await json([CAMERA, "--from", "-", "--prefer", "min:changes(pixels, zoom, grams)"], input);
    assertEquals([again.solution, again.scores], [result.solution, [0]]);
  }
});

Deno.test("--from says why a file will not do", async () => {
  const none = await json([CAMERA, "--where", "pixels > grams"]);
  const cases = [
    [none, "no solution in it"],
    ["[]", "no solution in it"],
    ['{"variables":{"a":[1]}}', "no solution in it"],
    ["{", "JSON"],
    [
      { zoom: [1] },
      "a variable's value",
    ],
  ];
  for (const [input, reason] of cases) {
    const { code, err } = await run([CAMERA, "--from", "-"], { input });
    assertEquals(code, 2);
    assertStringIncludes(err, "--from");
    assertStringIncludes(err, reason);
  }
  assertStringIncludes(
    (await run([CAMERA, "--from", "missing.json"])).err,
    "--from missing.json: no such file",
  );
  assertStringIncludes((await run(["-", "--from", "-"])).err, "standard input is taken");
});

const MORNING = {
  data: {
    talks: { key: "title", rows: [{ title: "Types", minutes: 90 }, { title: "Tests", minutes: 30 }] },
    rooms: ["Hall", "Den"],
  },
  variables: {
    start: { for: "talks", values: ["09:00", "10:30"] },
    room: { for: "talks", values: { from: "rooms" } },
    coffee: [true, false],
  },
  define: { use: "sum(t.minutes * (room[t] == r) for t in talks) for r in rooms" },
  constraints: [{
    name: "rooms",
    for: "r in rooms",
    rule: "noOverlap(during(start[t], t.minutes, room[t] == r) for t in talks)",
  }],
  prefer: [
    { name: "busiest", for: "k in 1..2", minimize: "largest(k, use)" },
    { minimize: "use[Den]" },
    "coffee",
  ],
};

Deno.test("a schedule is a timeline, and a fair criterion a bar for each share", async () => {
  const given = ["--given", "start[Types]=09:00", "--given", "start[Tests]=10:30"];
  const { out } = await run(["-", ...given], { input: MORNING, columns: "60" });
  assertEquals(out.split("\n"), [
    "rooms  time",
    "Hall   09:00–10:30  Types  ██████████████████······",
    "Den    10:30–11:00  Tests  ··················██████",
    "",
    "use",
    "Hall  90  ████████████████████████",
    "Den   30  ████████",
    "",
    "variable  value  choice",
    "coffee    true   1st of 2",
    "",
    "criterion          score",
    "busiest for k = 1  90",
    "busiest for k = 2  30",
    "minimize use[Den]  30",
    "",
  ]);
});

Deno.test("a span's row names what its lane and its time do not tell", async () => {
  const input = {
    variables: { at: [4], mode: ["slow", "fast"] },
    constraints: ["noOverlap(during(at, mode == 'slow' ? 3 : 2), during(0, 1))"],
  };
  assertStringIncludes((await run(["-"], { input })).out, "mode = slow");
});

Deno.test("a tour is printed in its order", async () => {
  const { out } = await run([pathOf("examples/deliveries.json")]);
  const stops = out.split("\n\n")[0].split(/\s*→\s*/);
  assertEquals([stops.length, ...stops.slice(0, 2), stops.at(-1)], [21, "round: Depot", "Clinic", "Depot"]);
});

Deno.test("flags name the members of a definition, and the repetitions of a criterion", async () => {
  assertEquals((await json(["-", "--given", "use[Den]=120", "--show", "use"], MORNING)).shown, [0, 120]);
  const [only, ...others] = await json([
    "alternatives",
    "-",
    "--before",
    "2,0",
    "--before",
    "2,busiest for k = 2",
  ], MORNING);
  assertEquals([only.scores, others], [[120, 0, 0, 0], []]);
});

Deno.test("with --from, --where may count changes, and what moved is listed", async () => {
  const input = { pixels: 1, zoom: "optical", grams: 450 };
  const flags = [CAMERA, "--from", "-", "--where", "changes(pixels, zoom, grams) <= 1"];
  assertStringIncludes((await run(flags, { input })).out, "moved   from  to\npixels  1     3\n");
  const { code, out } = await run(["explain", ...flags, "--given", "pixels=2", "--given", "zoom=digital"], {
    input,
  });
  assertEquals(code, 1);
  assertStringIncludes(out, "changes(pixels, zoom, grams) <= 1");
  assertStringIncludes(
    (await run([...flags, "--prefer", "min:changes(pixels, zoom, grams)"], { input })).out,
    "Nothing has moved.",
  );
  assertStringIncludes((await run(flags, { input: { other: 1 } })).out, "none of this model's variables");
});

Deno.test("a misspelt family gets a hint", async () => {
  const { err } = await run([pathOf("examples/conference.json"), "--where", "changes(strat) < 1"]);
  assertStringIncludes(err, 'did you mean "start"?');
});
