// Ratios as criteria, with coefficients so large that nearly all of their ranks stand for no value.
import { assertEquals } from "@std/assert";
import { range } from "../bench/generators.ts";
import { firstStepBetween } from "../core/propagation/propagators/wedge.ts";
import { compile, solve } from "../mod.ts";
import { type Dice, forAll } from "./support/dice.ts";
import { assignmentsOf } from "./support/models.ts";

/** A weighted sum of some variables and a constant, as text and as a function. */
function weighted(dice: Dice, names: string[], least: number, most: number) {
  const weights = names.map(() => Math.ceil(dice.int(least, most) / dice.pick([1, 30, 1000])));
  const constant = dice.pick([0, dice.int(least, most)]);
  return {
    text: `(${names.map((name, i) => `${weights[i]} * ${name}`).join(" + ")} + ${constant})`,
    at: (s) => BigInt(names.reduce((sum, name, i) => sum + weights[i] * s[name], constant)),
  };
}

Deno.test("the best ratio of large sums is the one that brute force finds, and so are the next best", () =>
  forAll(40, (dice, note) => {
    const names = dice.many(4, 10, (i) => `x${i}`);
    const variables = Object.fromEntries(names.map((name) => [name, dice.chance(85) ? [0, 1] : [1, 0, 3]]));
    const top = weighted(dice, names, dice.pick([1, -1_000_000]), 1_000_000);
    const bottom = weighted(dice, names, 1, 1_000_000);
    const load = weighted(dice, names, 1, 90);
    const least = load.at(Object.fromEntries(names.map((name) => [name, dice.int(0, 1)])));
    const sign = dice.pick([1, -1]);
    const model = {
      variables,
      constraints: [`${load.text} >= ${least}`],
      prefer: [{ [sign === 1 ? "minimize" : "maximize"]: `${top.text} / ${bottom.text}` }],
    };
    note(model);
    const solutions = assignmentsOf(variables).filter((s) => load.at(s) >= least);
    const scores = solutions.filter((s) => bottom.at(s) > 0n)
      .sort((a, b) => sign * Number(top.at(a) * bottom.at(b) - top.at(b) * bottom.at(a)))
      .map((s) => Number(top.at(s)) / Number(bottom.at(s)));
    const problem = compile(model);
    const { status, scores: best } = problem.solve();
    assertEquals([status, best], ["optimal", [scores[0]]]);
    assertEquals(problem.ranked().take(3).toArray().map(({ scores }) => scores[0]), scores.slice(0, 3));
  }));

Deno.test("a margin over eight assignments is proved and ranked with little propagation", () => {
  const problem = compile({
    variables: { a: [0, 1], b: [0, 1], c: [0, 1] },
    define: { S: "620801 * a + 516136 * b + 1000002 * c + 490441" },
    prefer: [{ maximize: "(0.8 * S - 1200) / S" }],
  });
  const { status, solution, stats } = problem.solve();
  assertEquals([status, solution, stats.revisions < 1000], ["optimal", { a: 1, b: 1, c: 1 }, true]);
  const totals = [...problem.ranked({ show: ["S"] })].map(({ shown }) => shown![0] as number);
  assertEquals(totals, [2627380, 2111244, 2006579, 1627378, 1490443, 1111242, 1006577, 490441]);
});

Deno.test("an average of equal prices is proved", () => {
  for (const [price, sense] of [[5, "minimize"], [1299.99, "maximize"]] as const) {
    const { status, scores } = solve({
      data: { items: { min: 1, max: 30 } },
      variables: { x: { for: "items", values: [0, 1] } },
      prefer: [{ [sense]: `sum(${price} * x[i] for i in items) / sum(x)` }],
    }, { nodeLimit: 5000 });
    assertEquals([status, scores], ["optimal", [price]]);
  }
});

Deno.test("the first integer in a wedge is found, away from its tip and towards it", () =>
  forAll(500, (dice, note) => {
    const edges = range(2).map(() => [dice.int(-300, 300), dice.int(1, 300)]);
    if (dice.chance(60)) edges[1] = [edges[0][0] * 40 + dice.int(0, 3), edges[0][1] * 40];
    const [[a, b], [c, d]] = edges.sort(([a, b], [c, d]) => a * d - c * b);
    const [from, direction] = [dice.int(1, 400), dice.pick([1, -1])];
    note([edges, from, direction]);
    let y = from;
    while (Math.ceil(a * y / b) > Math.floor(c * y / d)) y += direction;
    const [lower, upper] = edges.map(([top, bottom]) => ({
      slope: BigInt(direction * top),
      offset: BigInt(from * top),
      divisor: BigInt(bottom),
    }));
    assertEquals(firstStepBetween(lower, upper), BigInt(Math.abs(y - from)));
  }));
