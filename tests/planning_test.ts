// `largest`, `smallest`, `countDistinct`, `from`, `changes`, and definitions and criteria with `for`.
import { assertEquals, assertThrows } from "@std/assert";
import { compile, ModelError, solve } from "../mod.ts";

const TASKS = [{ hours: 5 }, { hours: 3 }, { hours: 2 }, { hours: 2 }];

const chores = {
  data: { people: ["Ana", "Ben", "Cy"], tasks: TASKS },
  variables: { who: { for: "tasks", values: { from: "people" } } },
  define: { load: "sum(t.hours * (who[t] == p) for t in tasks) for p in people" },
  prefer: [{ for: "k in 1..3", minimize: "largest(k, load)" }],
};

const PLAN = { "who[0]": "Ana", "who[1]": "Ben", "who[2]": "Cy", "who[3]": "Cy" };

const shown = (model, ...show) => solve(model, { given: PLAN, show }).shown;

function refuses(model, path, part, query = {}) {
  const error = assertThrows(() => solve(model, query), ModelError, part);
  assertEquals(error.path, path);
}

Deno.test("a criterion with for has a score for each repetition", () => {
  assertEquals(solve(chores).scores, [5, 4, 3]);
  const prefer = [{ for: "k in 1..2", maximize: "smallest(k, load)" }, { minimize: "load[Cy]" }];
  assertEquals(solve(chores, { prefer }).scores, [3, 4, 3]);
  assertEquals(solve(chores, { prefer: [{ for: "k in 1..0", minimize: "k" }] }).scores, []);
  const wishes = [{ for: "p in people if p != 'Ben'", satisfy: "load[p] >= 7" }];
  assertEquals(solve(chores, { prefer: wishes }).scores, [0, 1]);
});

Deno.test("a ranking with for names its variable as an expression does", () => {
  const prefer = [{ for: "t in tasks", var: "who[t]", cases: [{ when: "t.hours < 3", order: ["Cy"] }] }];
  assertEquals(Object.values(solve(chores, { prefer }).solution), ["Ana", "Ana", "Cy", "Cy"]);
});

Deno.test("before and explain count repetitions, and errors count what was written", () => {
  const prefer = [{ for: "p in people", maximize: "load[p]" }];
  const problem = compile(chores);
  const firsts = [...problem.alternatives({ prefer, before: [[2, 0], [2, 1]] })];
  assertEquals(firsts.map(({ scores }) => scores), [[0, 0, 12]]);
  const { compromises } = problem.explain({ prefer });
  assertEquals(compromises.map(({ criterion, because }) => [criterion, because.criteria]), [[1, [0]], [2, [
    0,
  ]]]);
  refuses(chores, "prefer[1].minimize", "unknown variable", { prefer: [...prefer, { minimize: "lode" }] });
  refuses(chores, "prefer[0].for", "unknown list", { prefer: [{ for: "p in folk", minimize: "load[p]" }] });
  refuses(chores, "prefer[0].minimize", "unknown", { prefer: [{ for: "k in 1..0", minimize: "lode" }] });
  refuses(chores, "prefer[0].minimize", "(for k = 0)", {
    prefer: [{ for: "k in 0..1", minimize: "largest(k, load)" }],
  });
});

Deno.test("a definition with for is named and used as a family is", () => {
  assertEquals(shown(chores, "load[Ana]", "load['Ben']", "`load[Cy]`", "max(load)", "load[who[2]]"), [
    5,
    3,
    4,
    5,
    4,
  ]);
  const problem = compile(chores);
  assertEquals(Object.keys(problem.options({ of: ["load"] })), ["load[Ana]", "load[Ben]", "load[Cy]"]);
  assertEquals(problem.count({ given: { "load[Ana]": 12 } }), 1n);
  assertEquals(problem.counts({ of: ["load[Ben]"] })["load[Ben]"][0], { value: 0, count: 16n });
  refuses(chores, "given.load", `such as "load[Ana]"`, { given: { load: 3 } });
});

Deno.test("definitions with for come in any order, and may leave combinations out", () => {
  const define = {
    widest: "max(gap)",
    first: "`gap[Ana][Ben]`",
    gap: "abs(load[a] - load[b]) for a in people, b in people if a != b && a != 'Cy'",
    none: "1 for k in 1..0",
    ...chores.define,
  };
  const model = { ...chores, define };
  const expressions = [
    "widest",
    "first",
    "sum(gap)",
    "sum(gap[Ben])",
    "gap[who[0]][who[2]]",
    "gap[who[0]][Ana]",
    "sum(none)",
  ];
  assertEquals(shown(model, ...expressions), [2, 2, 6, 3, 1, null, 0]);
  refuses(model, "show[0]", `leaves out "Ana"`, { show: ["gap[Ana][Ana]"] });
});

Deno.test("a repetition of a definition may use the earlier ones", () => {
  const stock = (rule) => ({
    data: { days: { min: 1, max: 400 } },
    variables: { made: { for: "days", values: [0, 1] } },
    define: { stock: `${rule} for d in days` },
    constraints: ["stock[400] == 399"],
    prefer: [],
  });
  assertEquals(compile(stock("made[d] + (d > 1 ? stock[d - 1] : 0)")).solve({ show: ["stock[400]"] }).shown, [
    399,
  ]);
  refuses(stock("made[d] + (d < 400 ? stock[d + 1] : 0)"), "define.stock", "only earlier ones");
  refuses(stock("sum(stock)"), "define.stock", "only earlier ones");
});

Deno.test("a definition with for takes no name that is taken", () => {
  const withDefinitions = (define, more = {}) => ({ ...chores, define, prefer: [], ...more });
  refuses(withDefinitions({ a: "k for k in [1, 1]" }), "define.a", `two things are called "a[1]"`);
  refuses(withDefinitions({ a: "k for k in 1..2", "a[2]": "3" }), "define.a", "two things");
  refuses(withDefinitions({ a: "k for k in 1..2" }, { lookups: { a: [1] } }), "define.a", "already a lookup");
  refuses(withDefinitions({ a: "b[k] for k in 1..2", b: "a[k] for k in 1..2" }), "define", "a cycle");
});

Deno.test("k is data, from 1, and past the numbers there is no value", () => {
  assertEquals(shown(chores, "largest(4, load)", "smallest(1 + 1, load, 3)", "largest(1, load, null)"), [
    null,
    3,
    null,
  ]);
  refuses(chores, "show[0]", "counts from 1", { show: ["smallest(0, load)"] });
  refuses(chores, "show[0]", "must be an integer", { show: ["largest(1.5, load)"] });
  refuses(chores, "show[0]", "must be data", { show: ["largest(load[Ana], load)"] });
  refuses(chores, "show[0]", "expected one value", { show: ["largest(load, 1)"] });
});

Deno.test("the new functions leave out what a part's list does not have", () => {
  const lists = [[4, 9, 4], [-1], [], [2, 7]];
  const problem = compile({
    data: { kits: lists.map((sizes) => ({ sizes })) },
    variables: { kit: { from: "kits" } },
  });
  const show = ["largest(2, kit.sizes)", "smallest(1, kit.sizes)", "countDistinct(kit.sizes)"];
  assertEquals([...problem.ranked({ show })].map(({ shown }) => shown), [[4, 4, 2], [null, -1, 1], [
    null,
    null,
    0,
  ], [2, 2, 2]]);
});

Deno.test("changes counts from each query's own from, in the model's criteria too", () => {
  const problem = compile({ ...chores, prefer: [{ minimize: "changes(who)" }, ...chores.prefer] });
  const where = ["who[0] != 'Ana'"];
  assertEquals(problem.solve({ from: PLAN, where }).scores, [1, 8, 4, 0]);
  assertEquals(problem.solve({ where }).scores, [0, 5, 4, 3]);
  assertEquals(problem.solve({ from: null, where }).scores, [0, 5, 4, 3]);
  assertEquals(problem.solve({ from: PLAN }).solution, PLAN);
  assertEquals(problem.count({ from: PLAN, where: ["changes(who) == 1"] }), 8n);
  assertEquals(problem.warnings, []);
});

Deno.test("changes counts a variable once, null as a value, and nothing that from lacks", () => {
  const problem = compile({ variables: { a: [null, 1], b: [1, null], c: [1, 2], d: { min: 0, max: 1e9 } } });
  const count = (from) => problem.solve({ from, show: ["changes(a, b, c, d, a)"] }).shown[0];
  assertEquals(count({ a: 1, b: null, c: 2, d: 7 }), 4);
  assertEquals(count({ a: null, b: 1, c: 1, d: 0 }), 0);
  assertEquals(count({ a: undefined, c: 3, d: -1, gone: 1 }), 0);
});

Deno.test("compare tells apart queries that differ only in from", () => {
  const problem = compile({
    variables: { x: [1, 2], y: [1, 2] },
    constraints: ["x == 1"],
    prefer: [{ minimize: "changes(x, y)", within: 0 }, { minimize: "y", within: 0 }],
  });
  const [a, b] = [{ x: 1, y: 1 }, { x: 1, y: 2 }];
  assertEquals([{ x: 2, y: 1 }, b].map((from) => Math.sign(problem.compare(a, b, { from }))), [-1, 1]);
});

Deno.test("from and changes refuse what they cannot mean", () => {
  refuses(chores, "from", "a solution", { from: [1] });
  refuses(chores, "from.solution", "a variable's value", { from: solve(chores) });
  refuses(chores, "show[0]", "takes variables", { show: ["changes(load)"] });
  refuses(chores, "show[0]", "takes variables", { show: ["changes(3)"] });
  refuses({ ...chores, constraints: ["changes(who) < 2"] }, "constraints[0]", "goes in criteria");
  refuses({ ...chores, define: { moved: "changes(who)" } }, "define.moved", "goes in criteria");
});

Deno.test("every new word is still a name", () => {
  const words = ["largest", "smallest", "countDistinct", "changes", "from", "for"];
  const { scores } = solve({
    variables: Object.fromEntries(words.map((word) => [word, [1, 2]])),
    define: { total: words.join(" + "), twice: "for * k for k in 1..2" },
    prefer: [{ minimize: "changes(changes, from)" }, { maximize: "total + largest(1, largest, twice)" }],
  }, { from: { changes: 1 } });
  assertEquals(scores, [0, 15]);
});
