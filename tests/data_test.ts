import { assert, assertEquals, assertThrows } from "@std/assert";
import { pathToFileURL } from "node:url";
import { compile, type Model, ModelError, type Solution, solve } from "../mod.ts";
import { readModel, writeModel } from "../formats/mod.ts";
import { describe } from "../model/spec/describe.ts";
import { Spec } from "../model/spec/spec.ts";
import { noShared, shared } from "./shared.ts";
import { DataModel } from "./support/data_models.ts";
import { forAll } from "./support/dice.ts";

const ALGORITHMS = ["auto", "lexical", "bnb", "staged", "exhaustive"] as const;

function byScores(a: (number | null)[], b: (number | null)[]) {
  const i = a.findIndex((score, i) => score !== b[i]);
  return i < 0 ? 0 : (a[i] ?? Infinity) - (b[i] ?? Infinity);
}

Deno.test("data, parts, families and for agree with brute force, and with the model written out", () =>
  forAll(150, (dice, note) => {
    const random = new DataModel(dice);
    note(random.model);
    const [problem, plain] = [compile(random.model), compile(random.plain)];
    const assignments = random.assignments();
    const solutions = assignments.filter((each) => random.broken(each).length === 0);
    const best = solutions.map((each) => random.scores(each)).sort(byScores)[0] ?? null;
    for (const each of dice.some(assignments, 10, 10)) assertEquals(problem.check(each), random.broken(each));
    assertEquals([problem.count(), plain.count()], [BigInt(solutions.length), BigInt(solutions.length)]);
    assertEquals(plain.solve().scores, best);
    for (const algorithm of ["auto", dice.pick(ALGORITHMS)] as const) {
      const { solution, scores } = problem.solve({ algorithm });
      assertEquals(scores, best);
      if (solution) assertEquals([random.broken(solution), random.scores(solution)], [[], best]);
      if (solution) assertEquals(Object.keys(solution), Object.keys(random.domains));
    }
    assertEquals(problem.options().item, plain.options().item);
  }));

const shop = {
  data: {
    cards: {
      key: "name",
      where: "price != null",
      rows: [
        { name: "Blaze", price: 550, slots: ["x8", "x16"], "in stock": true },
        { name: "Ghost", slots: [] },
        { name: "Ember", price: 200, slots: "x8", "in stock": false },
      ],
    },
    boards: { where: "slot != 'x4'", rows: [{ slot: "x4" }, { slot: "x16" }, { slot: "x8" }] },
    sizes: [3, 3, 5],
  },
  variables: { card: { from: "cards", none: { price: 0, slots: [] } }, board: { from: "boards" } },
} satisfies Model;

/** The solutions, best first, each as its values. */
function all(model: Model, ...constraints: NonNullable<Model["constraints"]>) {
  return [...compile({ ...model, constraints }).ranked()].map(({ solution }) =>
    Object.values(solution).join()
  );
}

Deno.test("a record stands for its key, or for its index before where, and none comes last", () => {
  assertEquals(compile(shop).options(), { card: ["Blaze", "Ember", null], board: [1, 2] });
});

Deno.test("a list attribute is for in and for, and a single value there is a list of one", () => {
  assertEquals(all(shop, "board.slot in card.slots"), ["Blaze,1", "Blaze,2", "Ember,2"]);
  assertEquals(all(shop, { for: "s in card.slots", rule: "s == board.slot" }), ["Ember,2", ",1", ",2"]);
  assertEquals(
    all(shop, "board == 1", "count(c.slots != null for c in cards) == 2 && card.slots == null"),
    [],
  );
});

Deno.test("a list in the data takes an index: a key for records, else a position", () => {
  assertEquals(all(shop, "card.price == cards['Ember'].price", "sizes[board] == 5"), ["Ember,2"]);
  assertEquals(all(shop, "cards[card].price > 300", "boards[3 - board].slot == 'x8'"), ["Blaze,1"]);
});

Deno.test("a list attribute takes a position, which a part's record may lack", () => {
  const model = {
    data: { towns: [{ to: [0, 4, 7] }, { to: [4, 0] }, {}] },
    variables: { a: { from: "towns" }, b: { min: -1, max: 3 } },
  };
  assertEquals(all(model, "a.to[b] > 0"), ["0,1", "0,2", "1,0"]);
  assertEquals(all(model, "towns[a].to[2] != 1 && towns[1].to[b] == towns[0].to[1]"), ["0,0"]);
  assertThrows(
    () => all(model, { for: "t in towns", rule: "t.to[2] > b" }),
    ModelError,
    "2 items, counted from 0 (for t = 1)",
  );
  assertThrows(() => all(model, "a.to[3] > b"), ModelError, "3 is not a position");
});

Deno.test("a function that takes many arguments takes a list or a family whole", () => {
  const model = { data: { n: [3, 3, 5] }, variables: { x: { for: [["a", "b"], [1, 2]], values: [1, 2] } } };
  assertEquals(all(model, "allDifferent(x['a'])", "sum(x) == sum(n) - 6"), ["1,2,1,1", "2,1,1,1"]);
  assertEquals(all(model, { for: "v in x[b]", rule: "v == 2" }, "max(x[a]) == 1"), ["1,1,2,2"]);
});

Deno.test("an index outside its list is undefined for a variable, and unseen behind data that rules it out", () => {
  const model = { variables: { i: { min: 0, max: 3 }, x: { for: [{ min: 1, max: 2 }], values: [7] } } };
  assertEquals(all(model, "x[i] == 7"), ["1,7,7", "2,7,7"]);
  assertEquals(all(model, "not x[i] == 7", { for: "k in 1..2", rule: "k > 1 -> x[k - 1] == x[k]" }), [
    "0,7,7",
    "3,7,7",
  ]);
});

Deno.test("a variable index picks a condition, a text or a part", () => {
  const variables = { i: [0, 1, 2], on: { for: [[1, 2]], values: [true, false] } };
  assertEquals(all({ variables }, "on[i]", "!on[3 - i]"), ["1,true,false", "2,false,true"]);
  assertEquals(all({ variables }, "!on[i] && on[1] && on[2]"), ["0,true,true"]);
  const parts = { ...shop, variables: { i: [0, 1, 2], c: { for: [[1, 2]], values: { from: "cards" } } } };
  assertEquals(all(parts, "c[i] in ['Blaze']", "c[3 - i].price < 300"), ["1,Blaze,Ember", "2,Ember,Blaze"]);
  assertEquals(all(parts, "'x16' in c[i].slots", "c[1] == c[2]"), ["1,Blaze,Blaze", "2,Blaze,Blaze"]);
});

Deno.test("a definition that depends on no variable serves as data", () => {
  const { scores } = solve({
    variables: { x: { for: [{ min: 1, max: 4 }], values: [0, 1] } },
    define: { total: "sum(x[i] for i in 1..last if i != last / 3)", last: "half + 1", half: "2" },
    prefer: [{ maximize: "total" }],
  });
  assertEquals(scores, [2]);
});

Deno.test("a definition may share its name with a list, or with a name that for binds", () => {
  const define = { sizes: "sum(total for total in sizes if total in sizes)", total: "sizes + 1" };
  assertEquals(solve({ ...shop, define, prefer: [{ minimize: "total" }] }).scores, [12]);
});

Deno.test("a missing attribute is null in the same way for a part, a repetition and where", () => {
  const rows = [{ n: 1 }, {}, { n: 2 }];
  const model = { data: { l: rows }, variables: { p: { from: "l" } }, lookups: { cost: { 1: 5, 2: 6 } } };
  for (
    const [rule, kept] of [
      ["#n != 1", "2"],
      ["not #n == 1", "1,2"],
      ["#n == #n", "0,2"],
      ["#n == null", "1"],
      ["#n in [null, 2]", "1,2"],
      ["#n + 1 > 0", "0,2"],
    ]
  ) {
    const where = rule.replaceAll("#", "");
    assertEquals(all(model, rule.replaceAll("#", "p.")).join(), kept, rule);
    assertEquals(all(model, `any(p == r for r in l if ${rule.replaceAll("#", "r.")})`).join(), kept, rule);
    assertEquals(all({ ...model, data: { l: { rows, where } } }).join(), kept, rule);
  }
  assertEquals(all(model, "any(p == r && cost[r.n] > 0 for r in l)"), ["0", "2"]);
});

Deno.test("the words of the language stay usable as names", () => {
  for (
    const word of ["for", "if", "sum", "all", "any", "round", "floor", "contains", "none", "from", "values"]
  ) {
    const model = { variables: { [word]: [1, 2, 3] }, lookups: { [word]: [0, 5, 6, 7] } };
    assertEquals(all(model, `max(${word}, 0) > 1`, `${word}[${word}] < 7`), ["2"]);
    assertEquals(all(model, `sum(${word} for i in 1..2 if i > 0) == 6`), ["3"]);
  }
});

Deno.test("a declared name wins over any other reading, but a lookup keeps its meaning", () => {
  const variables = { ...shop.variables, "card.price": [1], "x[0]": [2], "x[1]": [3], "x[1].y": [4] };
  const model = { ...shop, variables, define: { "board.slot": "5", six: "board.slot + 1" } };
  const score = (minimize: string, more = {}) => solve({ ...model, ...more, prefer: [{ minimize }] }).scores;
  assertEquals(score("card.price + `card.price` + six"), [8]);
  assertEquals(score("x[0] + x[1].y + sum(x[i] for i in 0..1)"), [11]);
  assertEquals(score("10 * x[0] + `x[0]`", { lookups: { x: [9] } }), [92]);
});

Deno.test("a family's variable can be written as it is named, and a name that for binds stays bound", () => {
  const model = { variables: { x: { for: [["p", "q"]], values: [0, 1] }, q: ["p"] } };
  assertEquals(all(model, "x[q] == 1", "`x[p]` == 0"), ["0,1,p"]);
  assertEquals(all(model, { for: "p in ['p', 'q']", rule: "x[p] == 1" }), ["1,1,p"]);
});

Deno.test("an attribute's name may be a keyword, or anything in backticks", () => {
  const model = {
    data: { l: [{ in: 1, "a.b c": 5 }, { in: 2, "a.b c": 4 }] },
    variables: { p: { from: "l" } },
  };
  for (const rule of ["p.in == 2", "p.`a.b c` == 4", "`p.a.b c` == 4"]) assertEquals(all(model, rule), ["1"]);
});

Deno.test("a range in steps has exactly its values, short or wide", () =>
  forAll(60, (dice, note) => {
    const scale = dice.pick([1, 100]);
    const [first, step, count] = [dice.int(-300, 300), dice.int(1, 30), dice.pick([1, 7, 300])];
    const values = Array.from({ length: count }, (_, i) => (first + i * step) / scale);
    const max = (first + (count - 1) * step + dice.int(0, step - 1)) / scale;
    const [floor, banned] = [dice.pick(values), dice.pick(values)];
    const model = {
      variables: { x: { min: values[0], max, step: step / scale } },
      constraints: [`2 * x >= ${floor} + ${floor}`, { scope: ["x"], forbid: [[banned]] }],
    };
    note(model);
    const left = values.filter((value) => value >= floor && value !== banned);
    const problem = compile(model);
    assertEquals(problem.count(), BigInt(left.length));
    if (left.length === 0) return;
    assertEquals(problem.options().x, { min: left[0], max: left.at(-1) });
    assertEquals(problem.solve().scores, [values.indexOf(left[0])]);
    assertEquals(problem.solve({ prefer: [{ maximize: "x" }] }).solution, { x: left.at(-1) });
    const chosen = dice.pick(left);
    assertEquals(problem.solve({ given: { x: chosen } }).solution, { x: chosen });
    assertEquals(problem.solve({ prefer: [{ var: "x", order: [chosen] }] }).solution, { x: chosen });
    assertEquals(problem.explain({ prefer: ["x"] }).compromises.length, left[0] === values[0] ? 0 : 1);
  }));

Deno.test("a change to the data after compile changes nothing", () => {
  const model = structuredClone(shop);
  const problem = compile(model);
  model.data.cards.rows[2].price = 999;
  (model.data.cards.rows[0].slots as string[]).length = 0;
  model.variables.card.none.price = 9999;
  assertEquals(problem.solve({ prefer: [{ maximize: "card.price + ('x16' in card.slots)" }] }).scores, [551]);
});

Deno.test("a repeated rule has one index, and knows its repetitions", () => {
  const model = {
    ...shop,
    constraints: ["true", {
      for: "c in cards, v in [board, 2] if c.price > 300",
      rule: "card == c -> v < 2",
    }],
  };
  assertEquals(compile(model).check({ card: "Blaze", board: 2 }), [1]);
  const { nodes, bindings } = new Spec(model).repeated.get(1)!;
  assertEquals(nodes.map((_, i) => bindings(i)), [{ c: "Blaze", v: "board" }, { c: "Blaze", v: 2 }]);
});

Deno.test("a description has the families, and the attributes that the model uses", () => {
  const { domains, families, parts } = structuredClone(describe({
    ...shop,
    variables: { ...shop.variables, x: { for: ["boards", ["a"]], values: { min: 0, max: 1.2, step: 0.5 } } },
    constraints: ["card.price > 0"],
  }));
  assertEquals(domains.get("x[2][a]"), { min: 0, max: 1, step: 0.5 });
  assertEquals(families, [
    { name: "x", lists: ["boards", null], indexes: [[1, 2], ["a"]], members: ["x[1][a]", "x[2][a]"] },
  ]);
  const { key, used, records } = parts.get("card")!;
  assertEquals([key, used, records.get("Ember")!.price, records.get(null)!.price], [
    "name",
    ["price"],
    200,
    0,
  ]);
});

const FILES: Record<string, string> = {
  "disks.csv": "name;size;price;since\nO'Neil;512GB;49,90 €;3 Jan 2021\nBig;2TB;1.049,00 €;7 May 2024\n" +
    "Old;256GB;N/A;9 Feb 2015\nMid;750GB;80,00 €;1 Mar 2022\n",
  "pairs.csv": "disk,bay[1]\nBig,0.5\nO'Neil,*\n",
};
const open = (path: string) => Promise.resolve(FILES[path]);
const disks = (more: object, where?: string) =>
  readModel(
    JSON.stringify({
      data: { disks: { csv: "disks.csv", key: "name", where } },
      variables: { disk: { from: "disks" } },
      ...more,
    }),
    { open },
  );

Deno.test("records come from a CSV file, and keep their meaning when the model is written as JSON", async () => {
  const model = await disks({
    variables: { disk: { from: "disks" }, bay: { for: [[1]], values: { min: 0, max: 1, step: 0.5 } } },
    constraints: [{ csv: "pairs.csv" }],
    prefer: [{ maximize: "disk.price" }],
  }, "price != null");
  const again = await readModel(writeModel(model));
  assertEquals(again, model);
  const { solution, scores } = solve(again);
  assertEquals([solution, scores], [{ disk: "Big", "bay[1]": 0.5 } as Solution, [1049]]);
});

Deno.test("an attribute's text is read as a number or a date wherever one is needed", async () => {
  const model = await disks({});
  for (
    const [rule, names] of [
      ["price < 100", ["O'Neil", "Mid"]],
      ["price == 49.9", ["O'Neil"]],
      ["price == null", ["Old"]],
      ["price in [80, 1049]", ["Big", "Mid"]],
      ["size + 0 == 2000", ["Big"]],
      ["size >= '0.6TB'", ["Big", "Mid"]],
      ["size == '2TB'", ["Big"]],
      ["since < '2022-01-01'", ["O'Neil", "Old"]],
      ["since > disks['Mid'].since + 7", ["Big"]],
      ["since == '2022-03-01'", ["Mid"]],
    ] as const
  ) {
    assertEquals(all(model, `disk.${rule}`), [...names], rule);
    assertEquals(all(model, `any(disk == d for d in disks if d.${rule})`), [...names], rule);
    if (!rule.includes("disks")) assertEquals(all(await disks({}, rule)), [...names], rule);
  }
});

Deno.test("a variable's text is read in arithmetic and orderings, and to meet a number", () => {
  const model = {
    variables: { size: ["1TB", "2TB", "N/A"], free: ["500GB", "1500GB"], day: ["3 Jan 2021"] },
  };
  assertEquals(all(model, "size > free", "size < 2", "day == '2021-01-03'"), ["1TB,500GB,3 Jan 2021"]);
  assertEquals(solve({ ...model, prefer: [{ maximize: "size + free" }] }).scores, [3.5]);
  assertEquals(all(model, "size == 1 || size == null", "free == 500"), ["1TB,500GB,3 Jan 2021"]);
});

Deno.test("a catalogue's commonest unit is that of most rows", () => {
  const variables = { id: [1, 2, 3, 4, 5], size: ["1TB", "2TB", "512GB"] };
  const allow = [[1, "1TB"], [2, "2TB"], [3, "512GB"], [4, "512GB"], [5, "512GB"]];
  assertEquals(all({ variables }, "size > 1000", { scope: ["id", "size"], allow }), ["2,2TB"]);
});

Deno.test("text in the data that no variable can be is warned of, once", () => {
  const { warnings } = compile({
    data: { wishes: [{ shift: "Off" }] },
    variables: { x: { for: [[1, 2]], values: ["off", "on"] } },
    constraints: [{ for: "w in wishes, i in 1..2", rule: "x[i] != w.shift" }],
  });
  assertEquals(warnings.map(({ path }) => path), ["constraints[0].rule"]);
  assert(warnings[0].reason.includes('did you mean "off"?'));
});

Deno.test(
  "a PC from real catalogues scores the same with parts as with lookups",
  { ignore: noShared },
  async () => {
    const { pc, pcByLookups } = await import(pathToFileURL(shared("generators/pc.ts")).href);
    for (const budget of [800, 1500]) {
      assertEquals(
        solve(pc(budget)).scores,
        solve(pcByLookups(budget)).scores,
      );
    }
  },
);

Deno.test("rules between two long lists count as their pairs do", () => {
  const size = 1100;
  const rows = Array.from({ length: size }, (_, i) => ({
    id: i === 0 ? true : i + 1,
    serial: i % 100 === 0 ? null : i >> 1,
    fits: [i % 7, (i * i) % size],
    tags: [`t${i % 40}`, `t${(i * 7) % 90}`],
  }));
  const problem = compile({
    data: { rows: { key: "id", rows } },
    variables: { a: { from: "rows" }, b: { from: "rows" } },
    constraints: ["a in [1, 2, 7, 64, 65, 101, 1100]"],
  });
  const firsts = rows.filter(({ id }) => [1, 2, 7, 64, 65, 101, 1100].includes(+id));
  const rules = {
    "a != b": (a, b) => a !== b,
    "a.serial + 0 != b + 0": (a, b) => a.serial !== null && a.serial !== +b.id,
    "b in a.fits": (a, b) => a.fits.includes(+b.id),
    "any(t in b.tags for t in a.tags)": (a, b) => a.tags.some((tag) => b.tags.includes(tag)),
    "'t3' in b.tags || 't99' in a.tags || 1 == b": (_, b) => b.tags.includes("t3") || b.id === true,
  };
  for (const [rule, holds] of Object.entries(rules)) {
    const pairs = firsts.flatMap((a) => rows.filter((b) => holds(a, b)));
    assertEquals(problem.count({ where: [rule] }), BigInt(pairs.length), rule);
  }
});
