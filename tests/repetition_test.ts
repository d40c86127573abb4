// The short cuts of writing out a `for` change nothing: an indexed filter, and parts that are kept or shared.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { Budget } from "../core/budget.ts";
import { compile, ModelError } from "../mod.ts";
import { canDefer } from "../model/lowering/deferral.ts";
import { Spec } from "../model/spec/spec.ts";
import { forAll } from "./support/dice.ts";

const CELLS = [
  [0, 1, 2, 3],
  [0, 1, 2.5, null],
  ["a", "b", "c", null],
  [true, false],
  [0, 1, true, false, "1"],
  ["8GB", "16GB", "8 GB"],
  [8, 16],
  ["2026-01-05", "2026-01-05T00:00", "2026-01-06"],
  ["5 Jan 2026", "6 Jan 2026"],
  [0, 1, 2, 3, 1, 2, {}],
  [0, 1, [1]],
];
const OWN = ["b.u", "b.v", "b", "b.u + 1", "small[b.u]", "b.u + a.u", "x"];
const PROBES = ["a.u", "a.v", "a", "a - 1", "1", "'a'", "null", "true", "'2026-01-05'", "small[a]", "x"];

/** The repetitions that a filter keeps and the warnings, or its error without the place in the text. */
function outcomeOf(data, filter) {
  try {
    const spec = new Spec({
      data,
      variables: { x: [0, 1] },
      constraints: [{ for: `a in rows, b in rows if ${filter}`, rule: "x == 0" }],
    });
    const { nodes, bindings } = spec.repeated.get(0);
    return [nodes.map((_, i) => bindings(i)), spec.vocabulary.warnings.list];
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return error.message.replace(/at column \d+ of ".*?": /, "");
  }
}

Deno.test("an indexed filter keeps the same repetitions in the same order, and raises the same errors", () =>
  forAll(600, (dice, note) => {
    const [u, v] = dice.many(2, 2, () => dice.pick(dice.chance(50) ? CELLS.slice(0, 3) : CELLS));
    const data = { rows: dice.many(8, 10, () => ({ u: dice.pick(u), v: dice.pick(v) })), small: [2, 0, 1] };
    const part = () => {
      const sides = [OWN, PROBES].map((all) => dice.pick(dice.chance(60) ? all.slice(0, 3) : all));
      return dice.shuffled(sides).join(dice.pick([" == ", " == ", " == ", " != ", " < "]));
    };
    const filter = dice.many(1, 3, part).join(" && ");
    note({ data, filter });
    assertEquals(outcomeOf(data, filter), outcomeOf(data, `true && ${filter}`));
  }));

Deno.test("the work of a filter on equality follows the repetitions that it keeps", () => {
  const workOf = (size) => {
    const budget = new Budget();
    const rows = Array.from({ length: size }, (_, id) => ({ team: `t${id >> 2}` }));
    const constraints = [{ for: "a in rows, b in rows if a < b && b.team == a.team", rule: "x[a] != x[b]" }];
    new Spec({ data: { rows }, variables: { x: { for: ["rows"], values: [1, 2] } }, constraints }, budget);
    return budget.work;
  };
  assert(workOf(10_000) < 11 * workOf(1000));
});

Deno.test("a loop in a where is written out anew for each record", () => {
  const data = {
    steps: { min: 0, max: 9 },
    rows: {
      rows: [{ n: 2 }, { n: 12 }, { n: 3 }, { n: 0 }, { n: 30 }],
      where: "any(n + 1 > 2 for s in steps if s + n == 10)",
    },
  };
  const { variables } = new Spec({ data, variables: { x: { for: ["rows"], values: [0] } } });
  assertEquals(variables.names, ["x[0]", "x[2]"]);
});

Deno.test("a name that an inner loop takes over is not mistaken for the outer one", () => {
  const { rules: [rule] } = new Spec({
    variables: { x: { min: 0, max: 99 } },
    constraints: [{ for: "i in 1..2, j in 1..2", rule: "x != 10 * i + sum(i * j for i in i..3)" }],
  });
  assertEquals(rule.args.map(({ args }) => args[1].datum), [16, 22, 25, 30]);
});

Deno.test("repeated comparisons of a variable with one of its values are one node", () => {
  const { rules: [rule], criteria } = new Spec({
    variables: { x: ["a", "b"], y: [0, 1] },
    constraints: [{ for: "v in ['a', 'b']", rule: "x == v || y != 0" }],
    prefer: [{ minimize: "count(x == v for v in ['b', 'a'])" }],
  });
  assert(rule.args[0].args[0] === criteria[0].node.args[1]);
  assert(rule.args[0].args[1] === rule.args[1].args[1]);
});

Deno.test("compile leaves a long criterion to the query, unless lowering it could be refused", () => {
  const model = (max, extra = "0") => ({
    data: { items: { min: 1, max: 1000 } },
    variables: { x: { for: ["items"], values: [0, 1, 2] }, y: { min: 0, max }, z: { min: 0, max } },
    prefer: [{ minimize: `count(x[i] == x[i + 1] for i in 1..999) + max(y, z) + ${extra}` }],
  });
  assert(canDefer(new Spec(model(1000))));
  assertThrows(() => compile(model(2 ** 51, "(y - z)")), ModelError, "safe limit");
  assertThrows(() => compile(model(1e6, "((x[1] == 0 ? 'a' : y) == z)")), ModelError, "one branch");
});
