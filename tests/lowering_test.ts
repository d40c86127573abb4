// The forms in which models reach the core, and its cost on long and deeply nested ones.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { Budget } from "../core/budget.ts";
import { Allowed } from "../core/propagation/propagators/allowed.ts";
import { Linear } from "../core/propagation/propagators/linear.ts";
import { compile, type Domain, LimitError, type Model, solve } from "../mod.ts";
import { Network } from "../model/lowering/network.ts";
import { Spec } from "../model/spec/spec.ts";
import { forAll } from "./support/dice.ts";
import { condition, type Palette } from "./support/expressions.ts";
import { assignmentsOf } from "./support/models.ts";

const range = (length: number) => Array.from({ length }, (_, i) => i);
const BYTE = { min: 0, max: 255 };
const BILLION = { min: 0, max: 1_000_000_000 };

/** The engine with a model's criteria on it, and the work of lowering its constraints. */
function lowered(model: Model) {
  const spec = new Spec(model);
  const budget = new Budget();
  const network = Network.whole(spec, budget);
  const goals = network.open().goals(spec.criteria);
  return { engine: network.engine, goals, work: budget.work };
}

Deno.test("conditions nested in allDifferent and in lists are lowered and checked once each", () => {
  for (
    const wrap of [
      (inner: string) => `allDifferent(${inner}, b, c)`,
      (inner: string) => `(${inner} in [b, c])`,
    ]
  ) {
    const rule = range(120).reduce(wrap, "a");
    const problem = compile({ variables: { a: BILLION, b: BILLION, c: BILLION }, constraints: [rule] });
    const { status, solution } = problem.solve();
    assertEquals([status, problem.check(solution!)], ["optimal", []]);
  }
});

function chain(length: number, link: (last: string, x: string) => string, domain: Domain = [0, 1]) {
  return {
    variables: Object.fromEntries(range(length).map((i) => [`x${i}`, domain])),
    define: Object.fromEntries(
      range(length).map((i) => [`d${i}`, i === 0 ? "x0" : link(`d${i - 1}`, `x${i}`)]),
    ),
    constraints: [`d${length - 1} >= 3`],
  };
}

Deno.test("a chain of 100,000 running totals is solved", () => {
  const { scores } = solve(chain(100_000, (last, x) => `${last} + ${x}`));
  assertEquals(scores!.flatMap((score, i) => score === 1 ? i : []), [99_997, 99_998, 99_999]);
});

Deno.test("the work on a chain of definitions follows its length, however it is spelt", () => {
  for (
    const link of [
      (last: string, x: string) => `${last} + ${x}`,
      (last: string, x: string) => `${last} + ${x} / 2`,
      (last: string, x: string) => `${x} == 1 ? ${last} + 1 : ${last}`,
      (last: string, x: string) => `max(0, ${last} + 2 * ${x} - 1)`,
    ]
  ) {
    const [short, long] = [300, 3000].map((length) => lowered(chain(length, link)).work);
    assert(long < 20 * short, `${link}: ${short}, ${long}`);
  }
});

Deno.test("a bound on each running total leaves the right number of walks", () => {
  const model = chain(80, (last, x) => `${last} + ${x}`, [1, -1]);
  const problem = compile({ ...model, constraints: [...range(80).map((i) => `d${i} >= 0`), "d79 == 0"] });
  const given = Object.fromEntries(range(70).map((i) => [`x${i}`, i % 2 === 0 ? 1 : -1]));
  assertEquals(problem.count({ given }), 42n);
});

Deno.test("a rule of 10,000 terms over two variables is solved, whatever its terms", () => {
  const kinds: [text: (i: number) => string, value: (i: number, x: number, y: number) => number][] = [
    [(i) => `${i % 7} * ${i % 2 ? "x" : "y"}`, (i, x, y) => i % 7 * (i % 2 ? x : y)],
    [(i) => `${i} * x * y`, (i, x, y) => i * x * y],
    [() => "abs(x - y)", (_, x, y) => Math.abs(x - y)],
    [(i) => `mod(${i} * x + 3 * y, 97)`, (i, x, y) => (i * x + 3 * y) % 97],
  ];
  for (const [text, value] of kinds) {
    const terms = range(10_000);
    const total = (x: number, y: number) => terms.reduce((sum, i) => sum + value(i, x, y), 0);
    const target = total(1, 77);
    const rule = `${terms.map(text).join(" + ")} == ${target}`;
    const first = range(512).find((pair) => total(pair >> 8, pair & 255) === target)!;
    assertEquals(solve({ variables: { x: BYTE, y: BYTE }, constraints: [rule] }).scores, [
      first >> 8,
      first & 255,
    ]);
  }
});

Deno.test("a long rule that is tried during search is counted and explained rightly", () =>
  forAll(6, (dice, note) => {
    const terms = range(400).map(() => [dice.int(1, 50), dice.int(2, 9)]);
    const total = (x: number, y: number) => terms.reduce((sum, [a, b]) => sum + (a * x + y) % b, 0);
    const limit = total(dice.int(0, 11), dice.int(0, 39));
    const rule = `${terms.map(([a, b]) => `mod(${a} * x + y, ${b})`).join(" + ")} >= ${limit}`;
    note(rule);
    const problem = compile({ variables: { x: range(12), y: range(40) }, constraints: [rule] });
    const pairs = range(480).filter((pair) => total(Math.floor(pair / 40), pair % 40) >= limit);
    assertEquals(problem.count(), BigInt(pairs.length));
    assertEquals(problem.explain().compromises[0].because.constraints, [0]);
  }));

Deno.test("rules on the attributes of long lists agree with brute force", () =>
  forAll(40, (dice, note) => {
    const palette: Palette = { values: {}, wide: [], lookups: {}, defined: [] };
    const rows = { p: range(dice.pick([70, 300])), q: range(dice.pick([90, 260])) };
    const columns = ["p", "p", "q", "q"].map((part, i) => {
      const values = dice.some(i % 2 ? ["a", "b", "c", 1, null] : [0, 1, 2, 5, 0.5, null], 2, 5);
      palette.values[`a${i}`] = values;
      return { name: `a${i}`, part, cells: rows[part as "p"].map((row) => values[row] ?? dice.pick(values)) };
    });
    const rule = condition(dice, palette, dice.int(0, 1));
    const model = {
      variables: rows,
      lookups: {
        ...palette.lookups,
        ...Object.fromEntries(columns.map(({ name, cells }) => [`${name}s`, cells])),
      },
      define: Object.fromEntries(columns.map(({ name, part }) => [name, `${name}s[${part}]`])),
      constraints: [rule.text],
    };
    note(model);
    const tried = { p: dice.some(rows.p, 12, 12), q: dice.some(rows.q, 12, 12) };
    const valid = assignmentsOf(tried).filter((chosen) =>
      rule.at(
        Object.fromEntries(columns.map(({ name, part, cells }) => [name, cells[chosen[part] as number]])),
      )
    );
    assertEquals(compile(model).count({ given: tried }), BigInt(valid.length));
  }));

Deno.test("a rule on two lists of 2,000 rows is a relation between their few sockets", () => {
  const rows = range(2000);
  const { engine } = lowered({
    variables: { cpu: rows, board: rows },
    lookups: { socket: rows.map((row) => `s${row % 6}`) },
    constraints: ["socket[cpu] == socket[board]"],
  });
  assertEquals([...engine.store.width.slice(1, engine.store.variables)], [2000, 2000, 6, 6]);
});

const SMALL = { on: [true, false], up: [true, false], a: range(4), b: range(4), c: range(4) };

Deno.test("totals reach the core as sums, and never as tables", () => {
  for (
    const term of [
      "(on ? 40 : 0)",
      "on * (a == 3)",
      "(on && up ? a + b : c)",
      "on * (a + b)",
      "c * (a + b)",
      "min(a, b) + max(b, c) + abs(a - c)",
      "count(on == up, a < b, a + b == c)",
    ]
  ) {
    const { engine } = lowered({
      variables: SMALL,
      define: { term },
      constraints: ["term + up + c <= 9"],
      prefer: [{ maximize: `${term} + a` }],
    });
    assert(!engine.propagators.some((propagator) => propagator instanceof Allowed), term);
  }
});

Deno.test("a small equality is a sum, whether or not it is a table too", () => {
  for (const rule of ["a + b + c == 4", "count(on, up, a == 1) == 2", "on -> a + b == c"]) {
    const { engine } = lowered({ variables: SMALL, constraints: [rule], prefer: [] });
    assert(engine.propagators.some((propagator) => propagator instanceof Linear), rule);
  }
});

Deno.test("criteria that rise and fall with one sum share its total", () => {
  const { goals } = lowered({
    variables: SMALL,
    define: { total: "a + 2 * b + c" },
    prefer: ["total", "-(a + 2 * b + c)", "100 - total", "total / 12"].map((minimize) => ({ minimize })),
  });
  assertEquals(goals.map(({ variable, sign }) => [variable - goals[0].variable, sign]), [[0, 1], [0, -1], [
    0,
    -1,
  ], [0, 1]]);
});

Deno.test("the model's own criteria are evaluated only once", () => {
  const spec = new Spec({
    variables: { x: range(60), y: range(60) },
    prefer: range(10).map((i) => ({ minimize: `mod(x * y + ${i}, 17)` })),
  });
  const network = Network.whole(spec);
  const [first, second] = range(2).map(() => {
    network.engine.budget = new Budget();
    network.open().goals(spec.criteria);
    network.engine.close();
    return network.engine.budget.work;
  });
  assert(10 * second < first, `${first}, ${second}`);
});

Deno.test("lowering stops when its budget does", () => {
  const spec = new Spec({ variables: { x: BYTE, y: BYTE }, constraints: ["mod(x * y, 7) != 3"] });
  const budget: Budget = new Budget({}, () => budget.work > 100_000 && budget.halt("work limit"));
  assertThrows(() => Network.whole(spec, budget), LimitError);
  assert(budget.work < 200_000);
});
