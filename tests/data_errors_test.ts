import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, LimitError, type Model, ModelError } from "../mod.ts";
import { Budget } from "../core/budget.ts";
import { readModel } from "../formats/mod.ts";
import { Spec } from "../model/spec/spec.ts";
import { assertRefusedOrSolved } from "./support/damage.ts";
import { DataModel } from "./support/data_models.ts";
import { forAll } from "./support/dice.ts";

const data = {
  people: ["Ana", "O'Neil"],
  days: { min: 1, max: 7 },
  cpus: {
    key: "name",
    rows: [{ name: "A", price: "$1", socket: "AM4", tags: ["a"], junk: {} }, { name: "B", price: "2 €" }],
  },
  wishes: [{ who: "Ana", day: 9 }],
};
const variables = {
  cpu: { from: "cpus" },
  spare: { from: "cpus", none: { price: 0 } },
  shift: { for: ["people", "days"], values: ["off", "on"] },
  n: { min: 0, max: 5 },
};

const list = (l: unknown) => ({ data: { l }, variables: { v: { from: "l" } } });
const variable = (v: unknown) => ({ variables: { v } });
const rule = (rule: string, each?: unknown) => ({ constraints: [each ? { for: each, rule } : rule] });
const [BARE, RULE, FOR] = ["constraints[0]", "constraints[0].rule", "constraints[0].for"];

const MODELS: [fields: object, path: string, ...texts: string[]][] = [
  [list({ rows: [{ a: 1 }, { a: 2 }, { a: 1 }], key: "a" }), "data.l.key", "record 0 and record 2"],
  [list({ rows: [{ name: 1 }], key: "nme" }), "data.l.key", 'did you mean "name"?'],
  [list({ rows: [{ a: 1 }, {}], key: "a" }), "data.l.key", 'record 1 has no "a"'],
  [list({ rows: [{ price: 1 }], where: "prise > 0" }), "data.l.where", 'did you mean "price"?'],
  [list({ rows: [{ p: 1 }, { p: "x" }, { p: "y" }], where: "p > 0" }), "data.l.where", '"x"', "record 1"],
  [list({ rows: [{ price: 1 }], where: "price > 5" }), "variables.v.from", "keeps no record"],
  [list([{}, 1]), "data.l[1]", "expected a record"],
  [list([1, 1]), "variables.v.from", "twice"],
  [list({ csv: "a.csv" }), "data.l.csv", "readModel"],
  [list({ row: [] }), "data.l.row", 'did you mean "rows"?'],
  [variable({ from: "cpu" }), "variables.v.from", 'did you mean "cpus"?'],
  [variable({ form: "cpus" }), "variables.v.form", 'did you mean "from"?'],
  [variable({ from: "cpus", none: true }), "variables.v.none", "attributes"],
  [variable({ for: ["days", "peple"], values: [1] }), "variables.v.for[1]", 'did you mean "people"?'],
  [variable({ for: [[1, 1]], values: [1] }), "variables.v.for[0]", "twice"],
  [variable({ for: [[1, "1"]], values: [1] }), "variables.v", 'two variables are called "v[1]"'],
  [variable({ for: "people", values: "days" }), "variables.v.values", '{ "from": "days" }'],
  [variable({ for: [{ min: 1, max: 1e5 }, { min: 1, max: 1e5 }], values: [1] }), "variables.v", "2000000"],
  [variable({ min: 0, max: 1, step: 0 }), "variables.v.step", "above 0"],
  [variable({ min: 0, max: 1e14, step: 0.01 }), "variables.v", "safe limit"],
  [rule("cpu.sockt == 'AM4'"), BARE, "column 5", 'did you mean "socket"?'],
  [rule("socket == 'AM4'"), BARE, 'did you mean "cpu.socket"?'],
  [rule("spare.socket == 'AM4'"), BARE, '"none" has no "socket"'],
  [rule("cpu.junk == 1"), BARE, "data.cpus.rows[0].junk"],
  [rule("cpu.price > 1"), BARE, '"$1"', '"2 €"'],
  [rule("cpu.tags == 'a'"), BARE, "this is a list"],
  [rule("n.price > 1"), BARE, "no record or part"],
  [rule("shift['Ana'] == 'on'"), BARE, "each of its indexes"],
  [rule("shift['Ana'][1][2] == 'on'"), BARE, "no further index"],
  [rule("shft['Ana'][1] == 'on'"), BARE, 'did you mean "shift"?'],
  [rule("shift[Anna][1] == 'on'"), BARE, "column 7", 'did you mean "Ana"?'],
  [rule("shift['Ana'][4 + 4] == 'on'"), BARE, '8 is not in "days"'],
  [rule("n > d for d in days"), BARE, "inside a function"],
  [rule("sum(n for d in days) > d"), BARE, 'unknown variable "d"'],
  [rule("shift[p][d + 1] == 'on'", "p in people, d in days"), RULE, "column 10", '(for p = "Ana", d = 7)'],
  [rule("shift[p][1] == 'onn'", "p in people"), RULE, 'did you mean "on"?'],
  [rule("shift[w.who][w.day] == 'on'", "w in wishes"), RULE, '9 is not in "days"', "(for w = 0)"],
  [rule("w.woh == 'Ana'", "w in wishes"), RULE, 'did you mean "who"?'],
  [rule("true", "d in dys"), FOR, 'unknown list "dys"; did you mean "days"?'],
  [rule("true", "d in days if n > d"), FOR, 'depends on the variable "n"', "(for d = 1)"],
  [rule("any(true for d in days if cpu.socket == 'AM4')"), BARE, 'the variable "cpu.socket"'],
  [rule("true", "d in 1..n"), FOR, 'depends on the variable "n"'],
  [rule("true", "d in 1..2.5"), FOR, "must be integers"],
  [rule("true", "d in days, d in days"), FOR, "twice"],
  [rule("true", ["d in days"]), FOR, "expected a string"],
  [rule("n > d", "d in 1..1e12"), FOR, "10000000 terms"],
  [rule("n > i + j", "i in 1..1e5, j in i..1e5"), FOR, "10000000 terms", "(for i = "],
  [rule("n > i + j", "i in 1..1e5, j in 1..1e5 if i > j + 1e5"), FOR, "50000000 combinations"],
  [rule("sum(n * j for j in 1..1e5) > i", "i in 1..1e5"), RULE, "10000000 terms"],
  [{ constraints: [{ for: "d in days", scope: ["n"], allow: [] }] }, FOR, "not a table"],
  [{ constraints: [{ scope: ["cpu.socket"], allow: [] }] }, "constraints[0].scope[0]", "is an attribute"],
  [{ prefer: ["shift"] }, "prefer[0]", 'such as "shift[Ana][1]"'],
  [{ define: { shift: "1" } }, "define.shift", "already a family"],
  [{ lookups: { shift: [1] } }, "lookups.shift", "already a family"],
];

Deno.test("bad data is refused with its place, its repetition and its cause", () => {
  for (const [fields, path, ...texts] of MODELS) {
    const error = assertThrows(() => compile({ data, variables, ...fields } as Model), ModelError);
    assertEquals(error.path, path, error.message);
    for (const text of texts) assertStringIncludes(error.message, text);
  }
});

Deno.test("a fault in a list's file is placed in that file", async () => {
  const refusal = (l: object, content = "") =>
    readModel(JSON.stringify(list(l)), { open: () => Promise.resolve(content) }).catch((error) =>
      error.message
    );
  assertStringIncludes(await refusal({ csv: "a.csv" }, "a,a\n1,2\n"), "a.csv, line 1");
  assertStringIncludes(await refusal({ csv: "a.csv", kye: "a" }), 'data.l.kye: unknown key "kye"');
  assertStringIncludes(await refusal({ csv: "a.csv", rows: [] }), "not both");
});

Deno.test("every long part of reading a model spends from its budget", () => {
  const many = Array.from({ length: 50_000 }, (_, i) => i);
  for (
    const fields of [
      list(many.map((i) => ({ i }))),
      variable({ for: [{ min: 1, max: 50_000 }], values: [1] }),
      rule("n < i", "i in 1..50000"),
      rule("true", "i in 1..50000 if i < 0"),
      rule(`${many.join(" + ")} > n`),
      { constraints: [{ scope: ["n"], allow: many.map((i) => [i % 6]) }] },
    ]
  ) {
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > 2;
      },
    };
    assertThrows(() => new Spec({ data, variables, ...fields }, new Budget({ signal })), LimitError);
  }
});

Deno.test("a damaged model with data gives a result or a ModelError, never a crash", () =>
  forAll(400, (dice, note) => {
    const model = JSON.parse(JSON.stringify(new DataModel(dice).model));
    const places: [Record<string, unknown>, string][] = [];
    JSON.stringify(model, function (key, value) {
      const isExpression = typeof value === "string" && value.length > 12;
      if (key !== "") places.push(...Array(isExpression ? 10 : 1).fill([this, key]));
      return value;
    });
    const [parent, key] = dice.pick(places);
    const old = parent[key];
    if (typeof old === "string" && dice.chance(85)) {
      const words = old.split(/\b/);
      const strays = [
        "",
        "x",
        "items",
        "item",
        "days",
        "null",
        ".",
        "..",
        "[",
        "[at]",
        ".sizes",
        " for ",
        " in ",
      ];
      words[dice.int(0, words.length - 1)] = dice.pick(dice.chance(50) ? words : strays);
      parent[key] = words.join("");
    } else {
      parent[key] = dice.pick([undefined, null, [], {}, [[]], [{}], "", "*", 1e300, -1, true, "__proto__"]);
    }
    note(model);
    assertRefusedOrSolved(model);
  }));

Deno.test("a typo is found where no repetition reads it", () => {
  const typos = [
    [rule("shfit[p][1] == 'on'", "p in people if false"), 'did you mean "shift"?'],
    [rule("cont(n > d) > 0", "d in []"), 'did you mean "count"?'],
    [rule("all(d < 9 || m > d for d in days)"), 'unknown variable "m"'],
    [rule("all(n > d for p in [], d in dayz)"), 'did you mean "days"?'],
    [rule("shift[p][dd + 1] == 'on'", "p in [], d in days"), 'unknown variable "dd"'],
  ];
  for (const [fields, text] of typos) {
    assertThrows(() => compile({ data, variables, ...fields } as Model), ModelError, text);
  }
  compile({ data, variables, ...rule("shift[Ana][w.any] == 'on' && cpu.socket == w", "w in []") });
});

Deno.test("a query's time limit covers writing out its repetitions", async () => {
  const problem = compile({ variables: { n: { min: 0, max: 5 } } });
  const query = { where: ["all(n < 9 for a in 1..7000, b in 1..7000 if a * b == 7)"], timeLimit: 0 };
  const results = [problem.solve(query), problem.explain(query), problem.repair(query)];
  for (const { status, solution, stats } of [...results, await problem.solveAsync(query)]) {
    assertEquals([status, solution, stats.nodes], ["unknown", null, 0]);
  }
  // Were it written out to the end, this would be an error in the query.
  assertThrows(() => problem.count({ ...query, show: ["typo"] }), LimitError);
  assertThrows(() => problem.count({ timeLimit: 0, where: ["n > 1", "typo"] }), ModelError);
  assertEquals(problem.count(), 6n);
});
