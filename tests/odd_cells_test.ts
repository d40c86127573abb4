import { assert, assertEquals, assertThrows } from "@std/assert";
import { Random } from "../core/random.ts";
import { readModel, toWeightedCsp, writeWcsp } from "../formats/mod.ts";
import { compile, ModelError, solve } from "../mod.ts";
import { json, run } from "./cli/in_process.ts";

const CSV = 'car,fuel,price\nA,petrol,"80,000"\nB,diesel,Ask For Price\nC,petrol,"4,25,000"\n';
const cars = await readModel(CSV);
const prefer = [{ maximize: "price" }];
const refused = (ask, cell = "Ask For Price") => assertThrows(ask, ModelError, `"${cell}"`);

Deno.test("an odd cell does no harm where its row is ruled out", () => {
  const ways = [
    { given: { fuel: "petrol" } },
    { where: ["car != 'B'"] },
    { where: ["price > 0 && price != 'Ask For Price'"] },
    { where: ["price > 0"], given: { car: ["A", "C"] } },
  ];
  for (const way of ways) {
    assertEquals(solve(cars, { prefer, ...way }).scores, [425_000]);
    assertEquals(solve({ ...cars, prefer }, way).scores, [425_000]);
  }
  assertEquals(solve(cars, { prefer: [{ minimize: "car == 'B' ? 7 : price" }] }).scores, [7]);
  assertEquals(compile(cars).count({ where: ["fuel == 'diesel' || price < 100000"] }), 2n);
  assertEquals(compile({ ...cars, prefer }).count(), 3n);
});

Deno.test("every query refuses an odd cell that its answer may rest on", () => {
  const problem = compile({ ...cars, define: { cost: "2 * price" } });
  for (const name of ["solve", "explain", "repair", "ranked", "pareto", "alternatives"]) {
    refused(() => problem[name]({ prefer, where: ["car != 'A'"] }));
  }
  for (const name of ["solve", "count", "counts", "options"]) {
    refused(() => problem[name]({ where: ["cost < 1000000"] }));
    refused(() => problem[name]({ given: { price: { max: 90_000 } } }));
  }
  refused(() => problem.options({ of: ["cost"] }));
  refused(() => problem.solve({ show: ["cost"] }));
  refused(() => problem.whyNot({ price: { max: 5 } }));
  refused(() => problem.repair({ prefer, given: { fuel: "petrol" } }));
  const capped = compile({ ...cars, constraints: [...cars.constraints, "!(price > 5)"] });
  refused(() => capped.check({ car: "B", fuel: "diesel", price: "Ask For Price" }));
  for (const convert of [writeWcsp, toWeightedCsp]) refused(() => convert({ ...cars, prefer }));
});

Deno.test("a record's odd cell matters only if the record is read", () => {
  const items = [{ id: "a", price: "$5" }, { id: "b", price: "6 €" }, { id: "c", price: "$7" }];
  const model = { data: { items: { key: "id", rows: items } }, variables: { item: { from: "items" } } };
  const total = (filter) => solve(model, { prefer: [{ minimize: `sum(i.price for i in items ${filter})` }] });
  assertEquals(total("if i.id != 'b'").scores, [12]);
  refused(() => total(""), "6 €");
  const shop = compile({ ...model, prefer: [{ maximize: "item.price" }] });
  assertEquals(shop.solve({ where: ["item != 'b'"] }).scores, [7]);
  refused(() => shop.solve(), "6 €");
});

Deno.test("an odd cell is noticed under every form that reads a number", () => {
  const rows = [{ id: "a", n: 1, a: 0, b: 2 }, { id: "b", n: "ask", a: "ask", b: 0 }, {
    id: "c",
    n: 2,
    a: 3,
    b: 1,
  }];
  const problem = compile({
    data: { rows: { key: "id", rows }, km: [[1, 2], ["ask", 3]] },
    variables: { x: { for: [[0, 1]], values: { from: "rows" } }, i: [0, 1], to: ["a", "b"] },
  });
  const sources = [
    "x[i].n",
    "sum(x[k].n for k in 0..1)",
    "largest(1, x[0].n, x[1].n)",
    "peak(during(i, x[0].n), during(0, 2))",
    "noOverlap(during(x[0].n, 1), during(i, 1))",
    "x[0].n in 1..2",
    "round(x[0].n / 2)",
    "rows[x[0]][to]",
    "km[i][0]",
  ];
  for (const minimize of sources) refused(() => problem.solve({ prefer: [{ minimize }] }), "ask");
});

Deno.test("the command rules rows out, and else blames the odd cell and says what to do", async () => {
  for (const flags of [["--where", "car != 'B' && price > 9"], ["--given", "fuel=petrol"]]) {
    assertEquals((await json(["-", "--prefer", "max:price", ...flags], CSV)).scores, [425_000]);
  }
  const input = "car,year\nA,2007\nB,2015\nE,sale\nF,tion\nG,Zest\n";
  const { code, err } = await run(["-", "--prefer", "max:year"], { input });
  assertEquals(code, 2);
  assertEquals(await json(["count", "-", "--where", "year == 2015"], `${input}C,2015\nD,2015\n`), "3");
  assert(/--prefer max:year.*"(sale|tion|Zest)".*rule out its row/s.test(err), err);
});

Deno.test("an answer that is given holds whatever numbers the odd cells stand for", () => {
  const random = new Random();
  const pick = (items) => items[random.below(items.length)];
  const condition = (depth) =>
    depth === 0
      ? pick([
        `x.p < ${pick([2, 3, 4])}`,
        "y.q >= 3",
        "x.p + y.q <= 5",
        `x != ${pick([0, 1, 2])}`,
        "x == y",
        "y > 0",
      ])
      : pick([
        () => `(${condition(depth - 1)} ${pick(["&&", "||", "->", "<->"])} ${condition(depth - 1)})`,
        () => `!(${condition(depth - 1)})`,
        () => `(${condition(0)} ? x.p : 3) > 2`,
      ])();
  let answered = 0;
  for (let round = 0; round < 200; round++) {
    const cells = [0, 1, 2].map(() => ({ p: pick([1, 3, 4, "ask"]), q: pick([1, 2, 4, "ask"]) }));
    const constraints = [condition(pick([0, 1, 2]))];
    const query = {
      where: [condition(pick([0, 1]))],
      prefer: [{ minimize: pick(["x.p", "y.q", "x"]) }, "x", "y"],
    };
    const listed = (fill) => {
      const rows = [...cells, { p: 2, q: 3 }].map(({ p, q }) => ({ p: fill(p), q: fill(q) }));
      const variables = { x: { from: "rows" }, y: { from: "rows" } };
      return [...compile({ data: { rows }, variables, constraints }).ranked(query)];
    };
    let answer;
    try {
      answer = listed((cell) => cell);
    } catch (error) {
      assert(error instanceof ModelError && error.message.includes('"ask"'), error);
      continue;
    }
    answered++;
    for (const number of [0, 3, 9]) assertEquals(listed((cell) => cell === "ask" ? number : cell), answer);
  }
  assert(answered > 40 && answered < 180, `${answered}`);
});
