import { assert, assertEquals, assertThrows } from "@std/assert";
import { compile, type Model, ModelError, type Solution } from "../mod.ts";
import { type Embedding, toHierarchy, toLexVcsp, toWeightedCsp } from "../formats/mod.ts";
import { PAINT_SHOP } from "./formats/support.ts";
import { forAll } from "./support/dice.ts";
import { assignmentsOf, RandomModel } from "./support/models.ts";

const sign = (a: bigint, b: bigint) => a < b ? -1 : a > b ? 1 : 0;
const firstDifference = (a: bigint[], b: bigint[]) => a.map((cost, i) => sign(cost, b[i])).find(Boolean) ?? 0;

/** Each soft constraint is shown only its own scope. */
function costs({ soft }: Embedding, solution: Solution) {
  return soft.map(({ scope, cost }) => cost(Object.fromEntries(scope.map((name) => [name, solution[name]]))));
}

/** Compares in each formalism's own way. */
function assertSameOrder(model: Model, assignments: Solution[]) {
  const problem = compile(model);
  const [weighted, valued, hierarchy] = [toWeightedCsp(model), toLexVcsp(model), toHierarchy(model)];
  const rows = assignments.map((solution) => ({
    solution,
    sum: costs(weighted, solution).reduce((a, b) => a + b, 0n),
    multiset: costs(valued, solution).sort((a, b) => sign(b, a)),
    errors: costs(hierarchy, solution),
  })).sort((a, b) => problem.compare(a.solution, b.solution));
  // All four orders are transitive, so agreeing on neighbours is agreeing on every pair.
  rows.forEach((b, i) => {
    const a = rows[Math.max(0, i - 1)];
    const expected = Math.sign(problem.compare(a.solution, b.solution));
    assertEquals(
      [sign(a.sum, b.sum), firstDifference(a.multiset, b.multiset), firstDifference(a.errors, b.errors)],
      [expected, expected, expected],
    );
    assert(b.sum < weighted.top);
    assert(b.multiset.every((cost) => cost > 0n && cost <= valued.denominator));
    assert(b.errors.every((error) => error >= 0n));
  });
  for (const { hard } of [weighted, valued, hierarchy]) assertEquals(hard, model.constraints ?? []);
}

Deno.test("each embedding orders assignments as compare does, for every kind of criterion", async () => {
  let runs = 0;
  let refusals = 0;
  await forAll(400, (dice, note) => {
    const { model, assignments } = new RandomModel(dice, { assignments: 150 });
    note(model);
    runs++;
    try {
      assertSameOrder(model, assignments);
    } catch (error) {
      // A random quotient over several large domains can pass the limit on listing.
      if (!error.reason?.startsWith("a quotient is ranked by listing")) throw error;
      refusals++;
    }
  });
  assertEquals(refusals <= runs / 100, true, `${refusals} of ${runs} were refused`);
});

Deno.test("the embeddings stay exact at the ends of wide ranges and with extreme decimals", () => {
  const most = Number.MAX_SAFE_INTEGER;
  const odd = [1e300, -1e-30, 0.1, null];
  const variables = { far: { min: most - 5e9, max: most }, cents: { min: -2e9, max: 2e9 }, odd };
  const assignments = assignmentsOf({ far: [most - 5e9, most - 1, most], cents: [-2e9, 0, 1, 2e9], odd });
  const criteria = [
    "far",
    { maximize: "far" },
    { var: "cents", order: [1, [], [0, 2e9]] },
    { maximize: "0.07 * cents + 0.1" },
    { minimize: "div(7, cents)" },
    { maximize: "odd" },
    { minimize: "cents > 0 ? -0.001 : cents" },
  ];
  for (const first of criteria) {
    for (const second of criteria) assertSameOrder({ variables, prefer: [first, second] }, assignments);
  }
});

const THREE = { variables: { x: [1, 2, 3], y: [1, 2, 3], z: [1, 2, 3] } };
const table = ({ soft }: Embedding) =>
  soft.map(({ scope, cost }) => [1, 2, 3].map((k) => cost({ [scope[0]]: k })));

Deno.test("the lex-VCSP of three variables is section 3.1's table of ninths", () => {
  const embedding = toLexVcsp(THREE);
  assertEquals([table(embedding), embedding.denominator], [[[7n, 8n, 9n], [4n, 5n, 6n], [1n, 2n, 3n]], 9n]);
});

Deno.test("the weights are section 3.1's, also beyond 64 bits", () => {
  const embedding = toWeightedCsp(THREE);
  assertEquals([table(embedding), embedding.top], [[[9n, 18n, 27n], [3n, 6n, 9n], [1n, 2n, 3n]], 40n]);
  const variables = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`x${i}`, [1, 2, 3]]));
  assertEquals(toWeightedCsp({ variables }).soft[0].cost({ x0: 2 }), 2n * 3n ** 99n);
});

Deno.test("a cost refuses an assignment that lacks a value or has a wrong one", () => {
  const [{ cost }] = toHierarchy(THREE).soft;
  for (const assignment of [{ y: 1 }, { x: 4 }] as Solution[]) {
    assertEquals(assertThrows(() => cost(assignment), ModelError, "is not a value").path, "assignment.x");
  }
});

Deno.test("the embeddings order parts, families, steps and quotients, and refuse a tolerance", () => {
  const assignments = assignmentsOf({
    tin: ["O'Neil", "B", null],
    "coats[0]": [1],
    "coats[1]": [1, 2],
    litres: [0.5, 0.75, 1, 1.5, 69.75, 70],
  });
  for (const criterion of PAINT_SHOP.prefer) {
    assertSameOrder({ ...PAINT_SHOP, prefer: [criterion, "litres"] }, assignments);
  }
  const wide = { variables: { a: { min: 1, max: 1e6 } } };
  assertThrows(() => toHierarchy({ ...wide, prefer: [{ minimize: "7 / a" }] }), ModelError, "round it");
  assertThrows(
    () => toHierarchy({ ...wide, prefer: [{ minimize: "a", within: 1 }] }),
    ModelError,
    "tolerance",
  );
});
