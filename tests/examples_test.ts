import { assert, assertEquals } from "@std/assert";
import { compile, type Model } from "../mod.ts";
import { readModel } from "../formats/mod.ts";

const ALGORITHMS = ["auto", "lexical", "bnb", "staged", "exhaustive"] as const;

async function read(path: string) {
  const url = new URL(path, import.meta.url);
  return await readModel(await Deno.readFile(url), { open: (file) => Deno.readFile(new URL(file, url)) });
}

const released = async (name: string) => compile(await read(`fixtures/release-1/${name}.json`));
const example = (name: string) => read(`../examples/${name}.json`);

// deno-lint-ignore no-explicit-any
const rowsOf = (model: Model, list: string): any[] => Object(model.data![list]).rows;

Deno.test("the released PC builder's budget rules out the best card", async () => {
  const problem = await released("pc");
  const best = {
    gpu: "Blaze 70",
    cpu: "Osprey 12",
    memory: 32,
    board: "Oak Mini",
    supply: 650,
    case: "Cube",
  };
  for (const algorithm of ALGORITHMS) {
    const { solution, scores } = problem.solve({ algorithm });
    assertEquals([solution, scores], [best, [1, 0, 1, 1270]]);
  }
  assertEquals(problem.explain({ given: { gpu: "Blaze 90" } }).conflict?.constraints.includes(0), true);
});

Deno.test("the camera buyer's choice of zoom follows the pixels", async () => {
  const problem = await released("camera_conditional");
  for (const algorithm of ALGORITHMS) {
    assertEquals(problem.solve({ algorithm }).solution, { pixels: 3, zoom: "digital", grams: 350 });
    const { solution } = problem.solve({ algorithm, given: { pixels: 1 } });
    assertEquals(solution, { pixels: 1, zoom: "optical", grams: 450 });
  }
});

Deno.test("the released rota grants the first wish at the cost of the second", async () => {
  const problem = await released("rota");
  const best = {
    friEarly: "Ben",
    friLate: "Ana",
    satEarly: "Ben",
    satLate: "Cleo",
    sunEarly: "Ana",
    sunLate: "Cleo",
  };
  for (const algorithm of ALGORITHMS) {
    const { solution, scores } = problem.solve({ algorithm });
    assertEquals([solution, scores], [best, [0, 1, 0, 0]]);
  }
});

Deno.test("no example draws a warning", async () => {
  for (const name of ["camera", "camera_conditional", "conference", "deliveries", "pc", "projects", "rota"]) {
    assertEquals(compile(await example(name)).warnings, [], name);
  }
});

Deno.test("the PC spends its budget on the card, and says which sockets clash", async () => {
  const problem = compile(await example("pc"));
  for (const algorithm of ALGORITHMS) {
    const { solution, scores } = problem.solve({ algorithm });
    assertEquals([solution!.gpu, solution!.cpu, scores], ["Blaze 70", "Osprey 12", [0, 135, 12, 1233]]);
  }
  const { conflict } = problem.explain({ given: { cpu: "Kestrel 8", board: "Oak Pro" } });
  assertEquals(conflict!.constraints, [1]);
  assert(["K5", "P4"].every((socket) => JSON.stringify(conflict).includes(socket)));
});

Deno.test("each student gets a project of their choice, within its places", async () => {
  const model = await example("projects");
  const { status, solution, scores } = compile(model).solve();
  const choices = rowsOf(model, "students").map(({ name, first, second, third }) =>
    [first, second, third].indexOf(solution![`project[${name}]`])
  );
  const times = (items: unknown[], wanted: unknown) => items.filter((item) => item === wanted).length;
  assertEquals([status, scores], ["optimal", [1, 18]]);
  assertEquals([times(choices, -1), times(choices, 2), times(choices, 0)], [0, 1, 18]);
  for (const { title, places } of rowsOf(model, "projects")) {
    assert(times(Object.values(solution!), title) <= places);
  }
});

Deno.test("the rota covers every shift with rest between them, and grants the most wishes", async () => {
  const model = await example("rota");
  const { status, scores, solution: found } = compile(model).solve();
  const solution = found!;
  const granted = rowsOf(model, "wishes").filter(({ who, day, shift }) =>
    solution[`shift[${who}][${day}]`] === shift
  );
  assertEquals([status, scores], ["optimal", [33, 73]]);
  assertEquals([granted.filter(({ shift }) => shift === "off").length, granted.length], scores);
  const days = Array.from({ length: 28 }, (_, i) => i + 1);
  const lines = rowsOf(model, "people").map(({ name, least, most, nights }) => {
    const line = days.map((day) => String(solution[`shift[${name}][${day}]`])[0]).join("");
    const worked = line.replaceAll("o", "").length;
    assert(worked >= least && worked <= most && (nights || !line.includes("n")), line);
    assert(!/le|ne|nl|[^o]{6}/.test(line), line);
    return line;
  });
  for (const day of days) assertEquals(lines.map((line) => line[day - 1]).sort().join(""), "eeeelllnnooooo");
});

Deno.test("the conference seats everyone, keeps rooms and speakers free, and is planned again by few moves", async () => {
  const model = await example("conference");
  const problem = compile(model);
  const { solution, scores } = problem.solve();
  const minutes = (time) => 60 * Number(time.slice(0, 2)) + Number(time.slice(3));
  const talks = rowsOf(model, "talks").map((talk) => {
    const start = minutes(solution![`start[${talk.title}]`]);
    return { ...talk, start, end: start + talk.minutes, room: solution![`room[${talk.title}]`] };
  });
  for (const a of talks) {
    const rivals = talks.filter((b) => b !== a && (a.room === b.room || a.speaker === b.speaker));
    assert(rivals.every((b) => a.end <= b.start || b.end <= a.start), a.title);
    assert(a.audience <= rowsOf(model, "rooms").find(({ name }) => name === a.room).seats, a.title);
  }
  assertEquals(scores, [0, 0, 150, 105, 105]);
  assertEquals(
    problem.solve({ from: solution, given: { "room[Opening keynote]": "Library" } }).scores![0]! <= 2,
    true,
  );
});

Deno.test("the delivery round visits each stop once, the clinic first, and takes no closed road", async () => {
  const model = await example("deliveries");
  const { solution, scores } = compile(model).solve();
  const rows = new Map(rowsOf(model, "stops").map((row) => [row.stop, row]));
  const round = ["Depot"];
  while (round.length <= rows.size) round.push(solution![`next[${round.at(-1)}]`] as string);
  const km = round.slice(1).reduce((sum, stop, i) => sum + rows.get(round[i])[stop], 0);
  assertEquals([new Set(round).size, round[1], round.at(-1), scores, km], [
    20,
    "Clinic",
    "Depot",
    [0, 99],
    99,
  ]);
  assert(rowsOf(model, "closed").every(({ from, to }) => solution![`next[${from}]`] !== to));
});
