// Bounds that push each other in tiny steps over huge ranges. Counts of revisions stand in for a clock.
import { assert, assertEquals } from "@std/assert";
import { range } from "../../bench/generators.ts";
import { Engine } from "../../core/engine.ts";
import { Lattice } from "../../core/learning/lattice.ts";
import { Linear } from "../../core/propagation/propagators/linear.ts";
import { Product } from "../../core/propagation/propagators/product.ts";
import { compile, type Model, solve } from "../../mod.ts";
import { forAll } from "../support/dice.ts";
import { tinyTuning, withTuning } from "../support/tuning.ts";

function assertSolved(model: Model, scores: number[] | null, revisions = 1e6) {
  const result = solve(model, { nodeLimit: 50_000 });
  assertEquals([result.status, result.scores], [scores ? "optimal" : "infeasible", scores]);
  assert(result.stats.revisions < revisions, `${result.stats.revisions} revisions`);
}

Deno.test("a product that creeps against its own factor is refuted", () => {
  for (const [max, factor] of [[1e12, 1000], [1e13, 100], [1e11, 10_000]]) {
    for (const sign of [1, -1]) {
      const wide = sign === 1 ? { min: 0, max } : { min: -max, max: 0 };
      const variables = { on: [true, false], x: wide, y: wide, k: { min: 1, max: factor } };
      const rules = sign === 1 ? ["x * k < y", "y < x"] : ["k * x > y", "y > x"];
      assertSolved({ variables, constraints: rules, prefer: ["on"] }, null);
      assertSolved({ variables, constraints: rules.map((rule) => `on -> ${rule}`), prefer: ["on"] }, [1]);
    }
  }
});

for (const [links, guarded] of [[1100, 1], [11_000, 1], [1100, 1100]]) {
  Deno.test(`a cycle of ${links} links, ${guarded} of them on a condition, refutes the condition`, () => {
    const names = range(links).map((i) => `x${i}`);
    const wide = { min: 0, max: 1e9 };
    assertSolved(
      {
        variables: { b: [true, false], ...Object.fromEntries(names.map((name) => [name, wide])) },
        constraints: names.map((name, i) =>
          `${i < guarded ? "b -> " : ""}${name} < ${names[(i + 1) % links]}`
        ),
        prefer: ["b"],
      },
      [1],
      200 * links,
    );
  });
}

const CONGRUENCES: [constraints: string[], least: number | null][] = [
  [["mod(x, 2) == 0", "mod(x, 4) == 1"], null],
  [["mod(x, 6) == 1", "mod(x, 7) == 3", "mod(x, 4) == 2"], null],
  [["mod(x, 6) <= 1", "mod(x, 3) == 2"], null],
  [["mod(x, 10) <= 2", "mod(x, 20) >= 5", "mod(x, 20) <= 7"], null],
  [["mod(x, 2) == 0", "mod(x, 4) in [1, 3]"], null],
  [["mod(x, 2) != mod(x, 4)", "mod(x, 4) < 2"], null],
  [["mod(x, 2) == 0", "mod(x + 1, 2) == 0"], null],
  [["mod(x, 2) == 0", "mod(y, 2) == 0", "x == y + 1"], null],
  [["mod(x, 3000) == 7", "mod(x, 7000) == 8"], null],
  [["x == 6 * y + 1", "mod(x, 9) == 3"], null],
  [["mod(x, 1009) == 5", "mod(x, 1013) == 9"], 1_021_113],
  [["mod(x, 10000019) == 17", "mod(x, 97) == 5"], 60000131],
  [["mod(x, 997) == 1", "mod(x, 991) == 2", "mod(x, 983) == 3"], 783340907],
  [["mod(x + y, 2) == 0", "mod(x - y, 2) == 1"], null],
  [["mod(3 * x + 5 * y, 7) == 1", "mod(6 * x + 10 * y, 7) == 3"], null],
];

for (const [constraints, least] of CONGRUENCES) {
  Deno.test(`remainders over a wide range take few steps: ${constraints.join(", ")}`, () => {
    for (const max of [1e9, 1e13]) {
      const variables = { x: { min: 0, max }, y: { min: 0, max } };
      assertSolved({ variables, constraints, prefer: [{ minimize: "x" }] }, least === null ? null : [least]);
    }
  });
}

Deno.test("large moduli meet at once, from below and from above", () => {
  const moduli = [10_007, 10_009, 10_037];
  const [x, period] = [123_456_789_012, 10_007 * 10_009 * 10_037];
  const model = {
    variables: { x: { min: 0, max: x + 7.5 * period - 0.5 } },
    constraints: moduli.map((modulus) => `mod(x, ${modulus}) == ${x % modulus}`),
  };
  assertSolved({ ...model, prefer: [{ minimize: "x" }] }, [x], 20_000);
  assertSolved({ ...model, prefer: [{ maximize: "x" }] }, [x + 7 * period], 20_000);
});

Deno.test("a lattice names the constants that it took as factors and as terms", () => {
  const lattice = (times: number) => {
    const engine = new Engine();
    const { store } = engine;
    const [factor, rest] = [times, 1].map((value) => store.addInterval(value, value));
    const [x, product, y] = range(3).map(() => store.addInterval(0, 1e6));
    engine.post(new Product(store, factor, x, product));
    engine.post(new Linear(store, new Map([[product, 1], [y, -6], [rest, -1]]), 0, 0));
    const made = new Lattice(engine, product);
    assertEquals(made.given, new Set([factor, rest]));
    return made;
  };
  // 4x = 6y + 1 has no solution, but 5x = 6y + 1 has.
  assertEquals([lattice(4).next(1, 0), lattice(5).next(1, 0)], [Infinity, 25]);
});

Deno.test("cuts and lattices lose no solution of remainders, products and equations", () =>
  forAll(150, (dice, note) => {
    const low = dice.pick([0, -130]);
    const values = range(261, low);
    const rules = dice.many(2, 4, (): [string, (x: number, y: number, k: number) => boolean] => {
      const [a, b, c] = [dice.int(-6, 6), dice.int(-6, 6), dice.int(-20, 200)];
      const modulus = dice.int(2, 14);
      const rest = dice.int(0, modulus - 1);
      const [text, holds] = dice.pick<[string, (x: number, y: number, k: number) => boolean]>([
        [`mod(x, ${modulus}) == ${rest}`, (x) => x % modulus === rest],
        [`mod(${a} * x + ${b} * y, ${modulus}) == ${rest}`, (x, y) => (a * x + b * y) % modulus === rest],
        [`mod(y, k + ${modulus}) <= 1`, (_, y, k) => y % (k + modulus) <= 1],
        [`${a} * x + ${b} * y + k == ${c}`, (x, y, k) => a * x + b * y + k === c],
        [`x * k < y + ${a}`, (x, y, k) => x * k < y + a],
        [`x * y >= ${c} * x + ${b}`, (x, y) => x * y >= c * x + b],
        [`y < x + ${b}`, (x, y) => y < x + b],
      ]);
      return dice.chance(30) ? [`k != 1 || ${text}`, (x, y, k) => k !== 1 || holds(x, y, k)] : [text, holds];
    });
    const constraints = rules.map(([text]) => text);
    const changes = tinyTuning(dice);
    note([low, constraints, changes]);
    const best = () => {
      for (const k of [1, 2, 3]) {
        for (const x of values) {
          const y = values.findLast((y) => rules.every(([, holds]) => holds(x, y, k)));
          if (y !== undefined) return [k, x, y];
        }
      }
      return null;
    };
    const wide = { min: low, max: low + 260 };
    const prefer = [{ minimize: "k" }, { minimize: "x" }, { maximize: "y" }];
    const model = { variables: { k: [1, 2, 3], x: wide, y: wide }, constraints, prefer };
    assertEquals(withTuning(changes, () => compile(model).solve().scores), best());
  }));
