// Each way of proving a total, forced on, against brute force.
import { assert, assertEquals } from "@std/assert";
import { Simplex } from "../../core/relaxation/simplex/simplex.ts";
import { tuning } from "../../core/tuning.ts";
import { METHODS } from "../../solvers/methods/mod.ts";
import { compile, type Problem } from "../../mod.ts";
import { type Dice, forAll } from "../support/dice.ts";
import { EAGER_TOTALS, leavingOnly } from "../support/tuning.ts";
import { randomTotals, type Totals } from "./models.ts";

async function tuned(settings: Partial<typeof tuning>, job: () => Promise<void>) {
  const old = { ...tuning };
  Object.assign(tuning, settings);
  try {
    await job();
  } finally {
    Object.assign(tuning, old);
  }
}

function checkOptimum(problem: Problem, { ranking }: Totals) {
  const { status, scores, bound } = problem.solve();
  assertEquals([status, scores, bound], [
    ranking.length > 0 ? "optimal" : "infeasible",
    ranking[0] ?? null,
    null,
  ]);
}

function checkStopped(problem: Problem, { ranking: [best], signs }: Totals, dice: Dice) {
  const { status, scores, proven, bound } = problem.solve({ nodeLimit: dice.int(1, 40) });
  if (status !== "feasible") return;
  assertEquals(scores!.slice(0, proven), best.slice(0, proven));
  if (proven < best.length) {
    assert(bound !== null && signs[proven] * (best[proven] - bound) >= 0, `bound ${bound}`);
  }
}

function agrees(runs: number, scale = 1) {
  return forAll(runs, (dice, note) => {
    const totals = randomTotals(dice, scale);
    note(totals.model);
    const problem = compile(totals.model);
    checkStopped(problem, totals, dice);
    checkOptimum(problem, totals);
  });
}

/** Just below the weights at which ten terms of a few steps each would be refused as inexact. */
const HUGE = 2 ** 41;

/** A total may be followed by orders, which "ordered" alone proves. */
const LINE_UPS = [
  ["tree"],
  ["cores"],
  ["descent"],
  ["plain"],
  ["neighbourhoods", "descent"],
  Object.keys(METHODS),
];

for (const methods of LINE_UPS) {
  Deno.test(`totals are optimal and bounds true by ${methods.join(", ")}`, async () => {
    await tuned({ ...EAGER_TOTALS, without: leavingOnly([...methods, "ordered"]) }, async () => {
      // Cores alone would climb a wide maximum one step at a time, and only the scale 1 has wide ranges.
      const isCores = methods.join() === "cores";
      await agrees(120, isCores ? 2 : 1);
      if (isCores) tuning.without = leavingOnly(["cores", "descent"]);
      await agrees(40, HUGE);
    });
  });
}

Deno.test("totals are optimal and bounds true with the usual constants", async () => {
  await agrees(100);
});

Deno.test("totals are optimal and bounds true whatever the simplex says", async () => {
  const { solve } = Simplex.prototype;
  let state = 1;
  const random = () => (state = state * 48271 % 2147483647) / 2147483647;
  const spoil = (x: number) =>
    [
      x,
      x * (1 + 1e-3 * random()),
      x + random() - 0.5,
      -x,
      0,
      1e300,
      NaN,
      -Infinity,
    ][Math.floor(8 * random() ** 3)];
  // Each solve starts from the truth, and ends with lies about its values, multipliers, objective or status.
  const truths = new WeakMap<Simplex, () => void>();
  Simplex.prototype.solve = function (...args) {
    truths.get(this)?.();
    const status = solve.apply(this, args);
    const { objective } = this;
    const arrays = [this.value, this.reduced, this.ray].filter(() => random() < 0.3);
    const copies = arrays.map((array) => array.slice());
    truths.set(this, () => {
      arrays.forEach((array, i) => array.set(copies[i]));
      this.objective = objective;
    });
    for (const array of arrays) array.set(array.map(spoil));
    this.objective = spoil(objective);
    if (status === "unfinished" || random() < 0.7) return status;
    return (["optimal", "infeasible", "cut off"] as const)[Math.floor(3 * random())];
  };
  try {
    await tuned({ ...EAGER_TOTALS, without: leavingOnly(["tree", "ordered"]) }, async () => {
      await agrees(150);
      await agrees(50, HUGE);
    });
  } finally {
    Simplex.prototype.solve = solve;
  }
});

Deno.test("ranked, options and explain are right with the relaxation and cores at work", async () => {
  await tuned(EAGER_TOTALS, () =>
    forAll(80, (dice, note) => {
      const { model, ranking, solutions } = randomTotals(dice, 1, 600);
      note(model);
      const problem = compile(model);
      const first = [];
      for (const { scores } of problem.ranked()) if (first.push(scores) === 12) break;
      assertEquals(first, ranking.slice(0, 12));
      for (const [name, left] of Object.entries(problem.options())) {
        const values = [...new Set(solutions.map((solution) => solution[name]))].sort((a, b) => a - b);
        if (Array.isArray(left)) assertEquals((left as number[]).toSorted((a, b) => a - b), values);
        else assertEquals(left, { min: values[0], max: values.at(-1) });
      }
      const { scores, conflict } = problem.explain();
      assertEquals(scores, ranking[0] ?? null);
      if (conflict === null) return;
      const constraints = conflict.constraints.map((index) => model.constraints![index]);
      assertEquals(
        compile({ ...model, constraints }).solve({ algorithm: "lexical", prefer: [] }).status,
        "infeasible",
      );
    }));
});
