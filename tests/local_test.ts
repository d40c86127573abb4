// Local search: its graph against the judge, its moves against what they must keep, and what it finds by itself.
import { assert, assertEquals } from "@std/assert";
import { range, seeded } from "../bench/generators.ts";
import { Budget, finish } from "../core/budget.ts";
import { compile } from "../mod.ts";
import { Judge } from "../model/answers/judge.ts";
import { annealing } from "../model/local/annealing.ts";
import { Landscape } from "../model/local/landscape.ts";
import { Walker } from "../model/local/walker.ts";
import { Spec } from "../model/spec/spec.ts";
import { forAll } from "./support/dice.ts";
import { RandomModel } from "./support/models.ts";
import { withTuning } from "./support/tuning.ts";

function commissionFor(model) {
  const spec = new Spec(model);
  const commission = {
    spec,
    judge: new Judge(spec),
    measures: spec.criteria,
    conditions: [],
    budget: new Budget(),
    best: null,
    proven: 0,
    from: null,
    propose: (codes) => commission.best = Float64Array.from(codes),
  };
  return commission;
}

/** Walks at random. Wherever the graph sees a solution, the judge must too, with the same scores. */
function walk(model, steps, isExact = false) {
  const commission = commissionFor(model);
  const { spec, judge, measures } = commission;
  const landscape = new Landscape(commission);
  const { graph, costs, space } = landscape;
  const walker = new Walker(landscape, [...spec.variables.families.values()]);
  if (walker.size === 0 || !walker.start(null)) return 0;
  const codes = space.codes.slice();
  let solutions = 0;
  for (let step = 0; step < steps; step++) {
    walker.aim(costs[0] ?? null, 10, step < steps / 3 ? 1 : 1e6);
    walker.step();
    landscape.save(codes);
    const scores = judge.scores(measures, codes);
    const isSolution = judge.broken(codes).length === 0 && !scores.includes(null);
    if (isExact) assertEquals(graph.broken.length === 0, isSolution, `at ${codes}`);
    if (graph.broken.length > 0) continue;
    solutions++;
    assert(isSolution, `at ${codes}`);
    costs.forEach(({ gate }, i) => {
      const cost = (measures[i].sign ?? 1) * scores[i];
      assert(Math.abs(graph.values[gate] - cost) <= 1e-6 * (1 + Math.abs(cost)), `cost ${i} at ${codes}`);
    });
  }
  return solutions;
}

function scoresFound(model, work = 3e6) {
  const commission = commissionFor(model);
  const { budget, judge, measures } = commission;
  const proposer = annealing(commission);
  for (let turn = 0; turn < 2; turn++) finish(proposer.advance(budget.work + work));
  assertEquals(judge.broken(commission.best), []);
  return judge.scores(measures, commission.best);
}

const random = seeded(5);
const km = range(8).map(() => range(8).map(() => 1 + random(50)));
const stops = range(8).map((id) => ({ id, kg: id < 2 ? 0 : 1 + random(9) }));

function round(constraints, variables = {}) {
  return {
    data: { km, stops: { rows: stops, key: "id" } },
    variables: { next: { for: ["stops"], values: range(8) }, ...variables },
    constraints,
    prefer: [{ minimize: "sum(km[s.id][next[s]] for s in stops)" }],
  };
}

const amounts = (max) => ({ for: ["stops"], values: { min: 0, max } });
const PLANS = {
  "a tour": round(["circuit(next)", "next[0] != 1"]),
  "a tour that may skip stops": round(["subcircuit(next)", "count(next[s] == s for s in stops) <= 3"]),
  "a tour that counts its turns": round(
    ["allDifferent(next)", "turn[0] == 0", {
      for: "s in stops",
      rule: "turn[next[s]] == mod(turn[s] + 1, 8)",
    }],
    { turn: amounts(7) },
  ),
  "two vans with loads": round(
    ["circuit(next)", {
      for: "s in stops",
      rule: "next[s] >= 2 -> load[next[s]] >= load[s] + stops[next[s]].kg",
    }],
    { load: amounts(22) },
  ),
  "boxes": {
    data: { kg: [5, 7, 3, 6, 4, 8, 2, 5], boxes: range(6) },
    variables: { box: { for: [range(8)], values: range(6) } },
    constraints: [{ for: "b in boxes", rule: "sum(kg[p] * (box[p] == b) for p in 0..7) <= 10" }],
    prefer: [{ minimize: "count(any(box[p] == b for p in 0..7) for b in boxes)" }, { maximize: "box[0]" }],
  },
  "loads that rules define": {
    data: { km, takers: range(3) },
    variables: {
      who: { for: [range(8)], values: range(3) },
      load: { for: ["takers"], values: { min: 0, max: 999 } },
      most: { min: 0, max: 999 },
    },
    constraints: [
      { for: "t in takers", rule: "load[t] == sum(km[t][j] * (who[j] == t) for j in 0..7)" },
      { for: "t in takers", rule: "load[t] + 1 <= most" },
    ],
    prefer: [{ minimize: "most" }],
  },
  "a line whose ends push each other": {
    data: { km, places: range(5), machines: range(3) },
    variables: {
      job: { for: ["places"], values: range(5) },
      end: { for: ["places", "machines"], values: { min: 0, max: 999 } },
    },
    constraints: ["allDifferent(job)", {
      for: "k in places, m in machines",
      rule: "end[k][m] >= max(k > 0 ? end[k - 1][m] : 0, m > 0 ? end[k][m - 1] : 0) + km[job[k]][m]",
    }],
    prefer: [{ minimize: "end[4][2]" }],
  },
  "a grid with counts": {
    data: { km, rows: range(4) },
    variables: { cell: { for: ["rows", "rows"], values: range(4) } },
    constraints: [
      { for: "r in rows", rule: "allDifferent(cell[r])" },
      { for: "c in rows", rule: "allDifferent(cell[r][c] for r in rows)" },
    ],
    prefer: [{ maximize: "sum(km[r][c] * cell[r][c] for r in rows, c in rows)" }],
  },
};

Deno.test("what the graph takes for a solution is one, with the same scores, on random models", async () => {
  let solutions = 0;
  await forAll(400, (dice, note) => {
    const { model } = new RandomModel(dice, { assignments: 300 });
    note(model);
    solutions += walk(model, 80);
  });
  assert(solutions > 2000, `${solutions} solutions`);
});

for (const [name, model] of Object.entries(PLANS)) {
  Deno.test(`the graph agrees with the judge on ${name}`, () => {
    assert(walk(model, 3000, !model.variables.turn && !model.variables.load) > 0);
  });

  Deno.test(`local search alone finds the optimum of ${name}`, () => {
    const { status, scores } = withTuning({ without: ["annealing"] }, () => compile(model).solve());
    assertEquals([status, scoresFound(model)], ["optimal", scores]);
  });
}

Deno.test("a stopped search is never worse than from, whatever the limit", () => {
  const problem = compile(PLANS.boxes);
  const { solution: from, scores } = problem.solve();
  for (const limit of [{ nodeLimit: 0 }, { timeLimit: 0 }, { nodeLimit: 3, algorithm: "bnb" }]) {
    assertEquals(problem.solve({ from, ...limit }).scores, scores);
  }
  const broken = Object.fromEntries(Object.keys(from).map((name) => [name, 0]));
  assertEquals(problem.solve({ from: broken, timeLimit: 0 }).status, "unknown");
  assertEquals(problem.solve({ from: broken }).scores, scores);
});

Deno.test("a very large plan has solutions before it is lowered, and is still proved", () => {
  const parcels = range(200).map((id) => ({ id, kg: 1 + id % 3 }));
  const problem = compile({
    data: { parcels, boxes: range(100) },
    variables: { box: { for: ["parcels"], values: range(100) } },
    constraints: [{ for: "b in boxes", rule: "sum(p.kg * (box[p] == b) for p in parcels) <= 999" }],
    prefer: [{ minimize: "count(any(box[p] == b for p in parcels) for b in boxes if b > 0)" }],
  });
  const stop = new AbortController();
  const early = problem.solve({
    signal: stop.signal,
    onSolution: () => stop.abort(),
    given: { "box[0]": 0 },
  });
  assertEquals([early.status, early.stats.nodes, early.bound, early.solution["box[0]"]], [
    "feasible",
    0,
    0,
    0,
  ]);
  const seen = [];
  const { status, scores } = problem.solve({ onSolution: ({ scores }) => seen.push(scores[0]) });
  assertEquals([status, scores], ["optimal", [0]]);
  assertEquals(seen, [...new Set(seen)].sort((a, b) => b - a));
});
