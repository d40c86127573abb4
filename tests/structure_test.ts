// What is found in a model's rules: cliques of inequalities, and items that are interchangeable.
import { assert, assertEquals } from "@std/assert";
import { Budget } from "../core/budget.ts";
import { compile, type Model } from "../mod.ts";
import { Judge } from "../model/answers/judge.ts";
import { requireLeast } from "../model/lowering/symmetry.ts";
import { Network } from "../model/lowering/network.ts";
import { Spec } from "../model/spec/spec.ts";
import { relabelled, symmetriesOf } from "../model/structure/symmetry.ts";
import { type Dice, forAll } from "./support/dice.ts";
import { EAGER_TOTALS, withTuning } from "./support/tuning.ts";

const range = (count: number) => [...Array(count).keys()];

Deno.test("pigeons that are kept apart pair by pair are refuted without search", () => {
  for (
    const rule of ["hole[a] != hole[b]", "not hole[a] == hole[b]", "hole[a] == 99 || hole[b] != hole[a]"]
  ) {
    const problem = compile({
      data: { pigeons: range(21) },
      variables: { hole: { for: "pigeons", values: [...range(20), 99] } },
      constraints: [{ for: "a in pigeons, b in pigeons if a < b", rule }, "all(h < 99 for h in hole)"],
    });
    const { status, stats } = problem.solve({ nodeLimit: 1 });
    assertEquals([status, stats.nodes], ["infeasible", 0]);
  }
});

Deno.test("cliques lose no solution, whatever values their pairs spare", () =>
  forAll(60, (dice, note) => {
    const domains = dice.many(4, 6, () => dice.chance(80) ? [0, 1, 2, 3] : dice.some([0, 1, 2, 3, 4], 2, 4));
    const usual = dice.int(-1, 2);
    const pairs = range(domains.length).flatMap((a) =>
      range(a).map((b) => [a, b, dice.chance(90) ? usual : 3])
    )
      .filter(() => dice.chance(90));
    note({ domains, pairs });
    const points = domains.reduce<number[][]>(
      (all, values) => all.flatMap((point) => values.map((value) => [...point, value])),
      [[]],
    );
    const kept = points.filter((x) => pairs.every(([a, b, spared]) => x[a] === spared || x[a] !== x[b]));
    const problem = compile({
      variables: Object.fromEntries(domains.map((values, i) => [`x${i}`, values])),
      constraints: pairs.map(([a, b, spared]) => `x${a} == ${spared} || x${a} != x${b}`),
    });
    assertEquals(problem.count(), BigInt(kept.length));
  }));

/** Rules that treat the boxes alike, and some that do not. */
const ALIKE = [
  { for: "b in boxes", rule: "sum((i + 1) * (box[i] == b) for i in items) <= 2 + 3 * size[b]" },
  { for: "b in boxes", rule: "count(box[i] == b for i in items) <= 2" },
  "box[0] != box[1] || box[2] == box[3]",
  "allDifferent(box[1], box[2], box[3])",
  "sum(size) <= 3",
];
const UNALIKE = ["box[0] != 'a'", "box[1] == 'c' -> size['b'] > 0", "size['a'] > size['c']", {
  scope: ["box[2]"],
  allow: [["c"]],
}];
const CRITERIA = [
  { minimize: "count(any(box[i] == b for i in items) for b in boxes)" },
  { minimize: "sum(size)", within: 1 },
  { maximize: "max(size[b] * count(box[i] == b for i in items) for b in boxes)" },
  { maximize: "3 * (box[0] == box[3]) + (box[1] != box[2])" },
  { maximize: "size['a'] + 2 * (box[0] == 'b')" },
  { var: "box[3]", order: ["c"] },
];

function boxes(constraints: Model["constraints"], prefer: Model["prefer"]): Model {
  const box = { for: "items", values: ["a", "b", "c"] };
  const size = { for: "boxes", values: [0, 1, 2] };
  return { data: { items: range(4), boxes: box.values }, variables: { size, box }, constraints, prefer };
}

function randomBoxes(dice: Dice): Model {
  const model = boxes(
    [...dice.some(ALIKE, 1, 3), ...dice.some(UNALIKE, 0, dice.int(0, 1))],
    dice.some(CRITERIA, 1, 2),
  );
  const { size, box } = model.variables;
  return dice.chance(50) ? model : { ...model, variables: { box, size } };
}

function swapsOf(spec: Spec) {
  return symmetriesOf(spec, [], spec.criteria, new Budget());
}

Deno.test("boxes are interchangeable as far as every rule and criterion treats them alike", () => {
  assertEquals(swapsOf(new Spec(boxes(ALIKE, CRITERIA.slice(0, 4)))).length, 2);
  assertEquals(swapsOf(new Spec(boxes([...ALIKE, UNALIKE[0]], CRITERIA.slice(0, 4)))).length, 1);
  assertEquals(swapsOf(new Spec(boxes(ALIKE, CRITERIA.slice(0, 5)))).length, 0);
});

Deno.test("a relabelled plan is as good, and is one that the engine still has", () =>
  forAll(100, (dice, note) => {
    const model = randomBoxes(dice);
    note(model);
    const spec = new Spec(model);
    const judge = new Judge(spec);
    const swaps = swapsOf(spec);
    const { engine, engine: { store } } = Network.whole(spec).open();
    for (const swap of swaps) requireLeast(engine, spec.variables, swap);
    engine.propagate();
    for (let i = 0; i < 30; i++) {
      const codes = range(7).map(() => dice.int(0, 2));
      const least = relabelled(codes, swaps, new Budget());
      const isSolution = judge.broken(codes).length === 0;
      assertEquals(judge.broken(least).length === 0, isSolution);
      assertEquals(judge.scores(spec.criteria, least), judge.scores(spec.criteria, codes));
      if (!isSolution) continue;
      store.push();
      assert(
        least.every((code, variable) => store.narrow(variable + 1, code, code, 0)) && engine.propagate(),
      );
      engine.backtrack(0);
    }
  }));

Deno.test("symmetry changes no score, and nothing after the solve", () =>
  forAll(100, (dice, note) => {
    const model = randomBoxes(dice);
    const query = dice.pick([{}, {}, { given: { "box[1]": "c" } }, { where: ["size['a'] == 2"] }, {
      from: { "box[0]": "c" },
    }]);
    note({ model, query });
    const problem = compile(model);
    const count = problem.count();
    const { scores } = withTuning({ ...EAGER_TOTALS, shortTotal: -1 }, () => problem.solve(query));
    assertEquals(scores, compile(model).solve({ ...query, algorithm: "bnb" }).scores);
    assertEquals(problem.count(), count);
  }));
