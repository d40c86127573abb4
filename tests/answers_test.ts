// The shapes of answers, and the cases that random models do not reach.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { range } from "../bench/generators.ts";
import { STUCK } from "../bench/stuck.ts";
import { tuning } from "../core/tuning.ts";
import { readModel } from "../formats/mod.ts";
import { compile, LimitError, type Model, ModelError, type Progress, type Query } from "../mod.ts";
import { forAll } from "./support/dice.ts";
import { marketSplit } from "./support/hard.ts";
import { assignmentsOf } from "./support/models.ts";

const pc = compile({
  data: {
    cpus: {
      key: "name",
      rows: [
        { name: "Nova", socket: "AM5", price: 300 },
        { name: "Ember", socket: "AM4", price: 120 },
        { name: "Flare", socket: "AM5", price: 200 },
      ],
    },
    boards: [{ socket: "AM4", price: 80 }, { socket: "AM5", price: 150.5 }],
  },
  variables: { cpu: { from: "cpus" }, board: { from: "boards" } },
  define: { total: "cpu.price + board.price", isCheap: "total < 300" },
  constraints: ["cpu.socket == board.socket"],
});

const rota = compile({
  data: { days: { min: 1, max: 8 }, people: ["Ana", "Ben"] },
  variables: { shift: { for: ["people", "days"], values: ["off", "on"] } },
  constraints: [{ for: "d in days", rule: "any(shift[p][d] == 'on' for p in people)" }],
});

const laptops = await readModel([
  "name,price,kg,sold",
  'Slate,"$1,299.50",1.9,14 Mar 2021',
  "Quill,$799,1.3,2 Jan 2023",
  "Wisp,$830,2.2,30 Jun 2019",
].join("\n"));

Deno.test("attributes come in the order of their data, and computed numbers as bounds", () => {
  const of = ["cpu.price", "cpu.socket", "total", "isCheap"];
  assertEquals(pc.options({ of }), {
    "cpu.price": [300, 120, 200],
    "cpu.socket": ["AM5", "AM4"],
    total: { min: 200, max: 450.5 },
    isCheap: [false, true],
  });
  assertEquals(pc.counts({ of })["cpu.socket"], [{ value: "AM5", count: 2n }, { value: "AM4", count: 1n }]);
  assertEquals(pc.counts({ of }).total.map(({ value }) => value), [200, 350.5, 450.5]);
  assertEquals(pc.solve({ prefer: ["board.socket"], show: ["cpu.socket", "total / 3"] }).shown, [
    "AM4",
    200 / 3,
  ]);
});

Deno.test("a family's name stands for its variables", () => {
  assertEquals(rota.options({ of: ["shift"] }), rota.options());
});

Deno.test("a range in given reads prices and dates, and takes any number as an end", () => {
  const names = (given: Query["given"]) => compile(laptops).options({ given }).name;
  assertEquals(names({ price: { max: 1000 } }), ["Quill", "Wisp"]);
  assertEquals(names({ sold: { min: "2020-01-01", max: "2021-03-14" } }), ["Slate"]);
  assertEquals(names({ kg: { min: 1.3000000000000003, max: Infinity } }), ["Slate", "Wisp"]);
  assertEquals(pc.options({ given: { total: { min: 0.1 + 0.2, max: 1e300 } } }), pc.options());
});

Deno.test("a conflict names repetitions, expressions and attributes, each only where there are some", () => {
  assertEquals(pc.explain({ given: { cpu: "Nova", board: 0 } }).conflict, {
    constraints: [0],
    given: ["cpu", "board"],
    criteria: [],
    attributes: { "cpu.socket": ["AM5"], "board.socket": ["AM4"] },
  });
  const where = ["shift['Ana'][1] == 'off'", "shift['Ben'][6] == 'off'"];
  assertEquals(rota.whyNot({ "shift[Ana][6]": "off" }, { where }).conflict, {
    constraints: [0],
    given: ["shift[Ana][6]"],
    criteria: [],
    where: [1],
    instances: [{ constraint: 0, bindings: { d: 6 } }],
  });
  const plain = compile({ variables: { a: [0, 1] }, constraints: ["a == 1"] }).explain({ given: { a: 0 } });
  assertEquals(plain.conflict, { constraints: [0], given: ["a"], criteria: [] });
  assert(!("shown" in plain));
});

Deno.test("within is exact at its edge", () => {
  const best = (minimize: string, within: number | string, values: number[]) =>
    compile({ variables: { x: values }, prefer: [{ minimize, within }, { maximize: "x" }] }).solve().solution!
      .x;
  assertEquals(best("x", 0.7, [0.1, 0.8, 0.81]), 0.8);
  assertEquals(best("x / 3", "50%", [1, 1.5, 1.6]), 1.5);
  assertEquals(best("x", "10%", [-100, -90, -89]), -90);
});

Deno.test("a bad question is refused with its place", () => {
  const cases: [query: unknown, path: string, reason: string][] = [
    [{ where: "total < 5" }, "where", "a list"],
    [{ where: ["total"] }, "where[0]", "condition"],
    [{ show: ["1", "cpu.prize"] }, "show[1]", 'did you mean "price"'],
    [{ of: ["totl"] }, "of[0]", 'did you mean "total"'],
    [{ distinct: "cpu" }, "distinct", "a list of names"],
    [{ given: { "cpu.socket": "AM6" } }, 'given["cpu.socket"]', "not a value"],
    [{ given: { total: { most: 5 } } }, "given.total.most", "unknown key"],
    [{ given: { total: { max: NaN } } }, "given.total.max", "a number"],
    [{ given: { cpu: { min: 1 } } }, "given.cpu.min", "text"],
    [{ prefer: ["total"] }, "prefer[0]", "minimize"],
    [{ prefer: [{ minimize: "total", within: -1 }] }, "prefer[0].within", "0 or more"],
    [{ prefer: [{ minimize: "total", within: "5" }] }, "prefer[0].within", "percentage"],
    [{ prefer: [{ satisfy: "isCheap", within: 1 }] }, "prefer[0].within", "only"],
    [{ prefer: [{ var: "cpu.socket", order: ["AM"] }] }, "prefer[0].order[0]", "not a value"],
    [{ prefer: [{ var: "cpu", name: 3 }] }, "prefer[0].name", "a string"],
  ];
  for (const [query, path, reason] of cases) {
    assertEquals(assertThrows(() => pc.solve(query as Query), ModelError, reason).path, path);
  }
  assertEquals(assertThrows(() => pc.whyNot({ cpu: "Novo" }), ModelError).path, "choice.cpu");
  assertThrows(() => compile({ variables: { x: { min: 0, max: 1e9 } } }).counts(), ModelError, "narrow it");
  assertThrows(() => compile(laptops, { timeLimit: -1 }), ModelError, "timeLimit");
});

Deno.test("what is surely a mistake draws a warning, and what is ordinary does not", () => {
  const variables = {
    size: ["S", "L"],
    year: { min: 2000, max: 2020 },
    a: [0.1, 0],
    b: [0.7, 0],
    on: [true, false],
  };
  const paths = (rest: Partial<Model>) => compile({ variables, ...rest }).warnings.map(({ path }) => path);
  const odd = [
    "size == false",
    "size != 3",
    "year > 2020",
    "1999 >= year",
    "a == 0.2",
    "on == 2",
    "min(year) > 2001",
  ];
  assertEquals(paths({ constraints: odd }), odd.map((_, i) => `constraints[${i}]`));
  assertEquals(paths({ define: { late: "year == 2021" }, prefer: ["on", { minimize: "max(a)" }] }), [
    "define.late",
    "prefer[1]",
  ]);
  const usual = [
    "year >= 2020",
    "year <= 3000",
    "a + b >= 0.8",
    "on == 1",
    "size != null",
    "min(a, b) >= 0",
    "a != 5",
  ];
  assertEquals(paths({ constraints: usual, prefer: ["a", "year"] }), []);
});

Deno.test("preferring numbers as a file happens to list them draws a warning", () => {
  const paths = (model: Model) => compile(model).warnings.map(({ path }) => path);
  assertEquals(paths({ ...laptops, prefer: ["name", "kg", { var: "kg" }, { minimize: "kg" }] }), [
    "prefer[1]",
    "prefer[2]",
  ]);
  assertEquals(paths({ ...laptops, prefer: ["price"] }), ["prefer[0]"]);
  assertEquals(paths(laptops), []);
  assertEquals(paths({ variables: { gb: [16, 32, 8] }, prefer: ["gb"] }), []);
  const data = { kits: [{ gb: 16 }, { gb: 32 }, { gb: 8 }] };
  assertEquals(paths({ data, variables: { kit: { from: "kits" } }, prefer: ["kit", "kit.gb"] }), [
    "prefer[1]",
  ]);
});

Deno.test("a catalogue answers with no search, whatever its rules", () => {
  const rows = range(500).map((i) => ({ price: i * 37 % 101, stars: i % 7 }));
  const problem = compile({
    data: { items: rows },
    variables: { item: { from: "items" }, quantity: [1, 2] },
    constraints: ["quantity * item.price <= 100"],
    prefer: [{ minimize: "item.price" }, { maximize: "item.stars" }],
  });
  const query = { nodeLimit: 0, where: ["item.price + item.stars > 50"] };
  const fitting = [...rows.keys()].filter((i) => rows[i].price + rows[i].stars > 50);
  assertEquals(problem.options(query).item, fitting);
  assertEquals(problem.counts(query).quantity[0], { value: 1, count: BigInt(fitting.length) });
  assert([...problem.pareto(query)].length > 0);
});

Deno.test("ranked lists every solution once where stepping through a total gives up", async () => {
  const { firstRestart } = tuning;
  tuning.firstRestart = 0.5;
  try {
    await forAll(10, (dice) => {
      const variables = Object.fromEntries(range(8).map((i) => [`x${i}`, [0, 1]]));
      const [a, b, c] = [9, 3, 20].map((most) => range(8).map(() => dice.int(1, most)));
      const text = (weights: number[]) => weights.map((weight, i) => `${weight} * x${i}`).join(" + ");
      const sum = (weights: number[], s: object) =>
        Object.values(s).reduce((t, x, i) => t + x * weights[i], 0);
      const prefer = [{ maximize: text(a) }, { minimize: text(b) }].slice(0, dice.int(1, 2));
      const problem = compile({ variables, constraints: [`${text(c)} <= 35`], prefer });
      const expected = assignmentsOf(variables).filter((s) => sum(c, s) <= 35).map((
        s,
      ) => [sum(a, s), sum(b, s)])
        .sort((x, y) => y[0] - x[0] || x[1] - y[1]).map((scores) => scores.slice(0, prefer.length).join());
      const ranked = [...problem.ranked()];
      assertEquals(ranked.map(({ scores }) => scores.join()), expected);
      assertEquals(new Set(ranked.map(({ solution }) => JSON.stringify(solution))).size, expected.length);
      assertEquals([...problem.ranked({ distinct: true })].map(({ scores }) => scores.join()), [
        ...new Set(expected),
      ]);
    });
  } finally {
    tuning.firstRestart = firstRestart;
  }
});

Deno.test("alternatives search only for the criteria that conflict, among 100,000", () => {
  const problem = compile({ ...STUCK["free booleans"](10), constraints: ["x7 || x99999"] });
  const found = [...problem.alternatives({ nodeLimit: 2_000_000 })];
  assertEquals(found.map(({ solution }) => [solution.x7, solution.x99999]), [[false, true], [true, false]]);
});

Deno.test("explain takes a lone range near the safe limit", () => {
  const { scores, compromises } = compile(STUCK["lone range"](1)).explain({ given: { x0: 5.5e15 } });
  assertEquals(scores, [0.5e15]);
  assertEquals(compromises, [{ criterion: 0, because: { constraints: [], given: ["x0"], criteria: [] } }]);
});

Deno.test("limits cover compiling, also the compile inside explain, and leave the problem sound", () => {
  const model = STUCK["guarded cycle"](1);
  assertThrows(() => compile(model, { timeLimit: 0 }), LimitError, "time limit");
  assertThrows(() => compile(model, { signal: AbortSignal.abort() }), LimitError, "abort");
  const problem = compile({ ...model, constraints: model.constraints!.slice(1) });
  const controller = new AbortController();
  const query = { given: { b: false } };
  const stopped = problem.explain({
    ...query,
    signal: controller.signal,
    onSolution: () => controller.abort(),
  });
  assertEquals([stopped.status, stopped.compromises], ["feasible", []]);
  assertEquals(problem.explain(query).compromises.map(({ because }) => because.given), [["b"]]);
  assertEquals([laptops, laptops].map(compile).length, 2);
});

Deno.test("solveAsync hears an abort while it lowers many criteria", async () => {
  const { variables, prefer } = STUCK["many criteria"](10);
  const controller = new AbortController();
  const running = compile({ variables }).solveAsync({ prefer, signal: controller.signal });
  controller.abort();
  const { status, stats } = await running;
  assertEquals([status, stats.revisions], ["unknown", 0]);
});

Deno.test("progress has a bound as soon as it has a solution", () => {
  const { variables, constraints } = marketSplit("spare == 0");
  const problem = compile({
    variables: { spare: [0, 1], ...variables },
    constraints,
    prefer: [{ minimize: "10 + 2.5 * spare" }],
  });
  const controller = new AbortController();
  const reports: Progress[] = [];
  const onProgress = (progress: Progress) =>
    reports.push(progress) && progress.bound !== null && controller.abort();
  const { scores, bound } = problem.solve({ onProgress, signal: controller.signal, timeLimit: 20_000 });
  assertEquals([scores, bound, reports.at(-1)!.bound], [[12.5], 10, 10]);
});
