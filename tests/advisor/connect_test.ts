import { assert, assertEquals, assertRejects } from "@std/assert";
import { advisor, connect, LimitError, ModelError } from "../../advisor.ts";
import { Queries } from "../../api/queries.ts";
import { Budget } from "../../core/budget.ts";
import { compile } from "../../mod.ts";
import { forAll } from "../support/dice.ts";
import { Inquiry } from "../support/inquiry.ts";
import { randomWorld } from "../support/worlds.ts";

const CAMERA = {
  data: { lenses: [{ name: "Wide", grams: 200 }, { name: "Long", grams: 450 }] },
  variables: { pixels: [3, 2, 1], lens: { from: "lenses" } },
  constraints: [{ rule: "pixels == 3 -> lens.grams > 300", message: "Three need the long lens" }],
  prefer: ["pixels", { minimize: "lens.grams" }],
};

/** A Golomb ruler of 14 marks: one is soon found, but no question about all short ones is ever answered. */
const RULER = {
  variables: { at: { for: [{ min: 1, max: 14 }], values: { min: 0, max: 250 } } },
  constraints: [
    { for: "i in 1..13", rule: "at[i] < at[i + 1]" },
    "allDifferent(at[j] - at[i] for i in 1..14, j in 1..14 if i < j)",
  ],
  prefer: [{ minimize: "at[14]" }, { minimize: "at[7]" }],
};

async function withWorker(model, use) {
  const shop = await connect(model);
  try {
    await use(shop);
  } finally {
    shop.close();
  }
}

const withoutStats = (answer) =>
  JSON.stringify(
    answer,
    (key, value) => key === "stats" ? 0 : typeof value === "bigint" ? `${value}n` : value,
  );

Deno.test("a worker gives the answers that an advisor gives", () =>
  withWorker(CAMERA, async (remote) => {
    const local = advisor(CAMERA);
    const query = { given: { pixels: 3, lens: 0 }, signal: new AbortController().signal, onProgress() {} };
    const [a, b] = [{ pixels: 3, lens: 1 }, { pixels: 3, lens: 0 }];
    const questions = [
      ...["solve", "solveAsync", "explain", "repair", "count", "counts", "options", "view"].flatMap((
        member,
      ) => [(shop) => shop[member](), (shop) => shop[member](query)]),
      ...["ranked", "pareto", "alternatives"].map((member) => (shop) => Array.fromAsync(shop[member]())),
      async (shop) => shop.describe(await shop.whyNot({ lens: 0 })),
      async (shop) => shop.describe(await shop.explain(query), query),
      (shop) => shop.compare(a, b),
      (shop) => shop.check(b),
      (shop) => shop.records(a),
      (shop) => shop.warnings,
    ];
    for (const ask of questions) {
      assertEquals(withoutStats(await ask(remote)), withoutStats(await ask(local)));
    }
    assertEquals(Object.keys(remote).sort(), [...Object.keys(local), "close"].sort());
  }));

Deno.test("errors keep their classes, and a closed worker refuses", async () => {
  const bad = await assertRejects(() => connect({ variables: { size: [] } }), ModelError);
  assertEquals(bad.path, "variables.size");
  await assertRejects(() => connect({ ...CAMERA, data: { lenses: [{ f() {} }] } }), ModelError, "plain data");
  await assertRejects(() => connect(CAMERA, { signal: AbortSignal.abort() }), LimitError);
  await withWorker(CAMERA, async (shop) => {
    await assertRejects(() => shop.view({ given: { pixel: 1 } }), ModelError, "pixels");
    await assertRejects(() => shop.solve(7), ModelError, "query");
    await assertRejects(() => shop.solve({ onSolution: 7 }), ModelError, "a function");
    await assertRejects(() => shop.ranked({ where: ["x"] }).next(), ModelError);
    await assertRejects(() => shop.options({ signal: AbortSignal.abort() }), LimitError, "abort signal");
    await assertRejects(() => shop.solve({ onSolution: () => JSON.parse("") }), SyntaxError);
    const pending = shop.count();
    shop.close();
    await assertRejects(() => pending, LimitError);
    await assertRejects(() => shop.count(), LimitError);
  });
});

Deno.test("a signal stops every kind of query, and the worker goes on answering", () =>
  withWorker(RULER, async (shop) => {
    const stopped = (where = []) => {
      const controller = new AbortController();
      return { where, signal: controller.signal, onProgress: () => controller.abort() };
    };
    for (const member of ["solve", "explain", "repair"]) {
      assert(["feasible", "unknown"].includes((await shop[member](stopped())).status));
    }
    const short = ["at[14] < 127"];
    for (const member of ["count", "counts", "options", "view"]) {
      await assertRejects(() => shop[member](stopped(short)), LimitError);
    }
    for (const member of ["ranked", "pareto", "alternatives"]) {
      await assertRejects(() => shop[member](stopped()).next(), LimitError);
    }
    await assertRejects(() => shop.whyNot({ "at[1]": 1 }, stopped()), LimitError);
    assertEquals(await shop.count({ given: { "at[14]": 5 } }), 0n);
  }));

Deno.test("a view stops the one before it, and no other query", () =>
  withWorker(RULER, async (shop) => {
    const controller = new AbortController();
    const found = Promise.withResolvers();
    const search = shop.solve({ signal: controller.signal, onSolution: found.resolve });
    const stale = assertRejects(() => shop.view(), LimitError);
    await found.promise;
    assertEquals((await shop.view({ given: { "at[14]": 5 }, of: ["at[1]"] })).result.status, "infeasible");
    await stale;
    controller.abort();
    assertEquals((await search).status, "feasible");
  }));

Deno.test("a list can be left early, or stopped between two solutions", () =>
  withWorker(CAMERA, async (shop) => {
    for await (const { solution } of shop.ranked()) if (solution.pixels === 2) break;
    const controller = new AbortController();
    const list = shop.ranked({ signal: controller.signal });
    assertEquals((await list.next()).value.scores, [0, 450]);
    controller.abort();
    await assertRejects(() => list.next(), LimitError);
  }));

Deno.test("queries that pause wherever they can give the same answers", () =>
  forAll(30, (dice, note) => {
    const world = randomWorld(dice, { assignments: 200 });
    const { query } = new Inquiry(dice, world);
    note([world.model, query]);
    let budget;
    // A pause falls due at every third node, and lasts until the caller has had its turn.
    const queries = new Queries(world.model, new Budget(), (call) => {
      budget = call.budget;
      budget.node = () => budget.pause = ++budget.nodes % 3 === 0;
    });
    const problem = compile(world.model);
    const gist = (answer) => withoutStats(answer?.stats || answer?.solution ? answer.scores : answer);
    for (
      const member of ["explain", "repair", "count", "counts", "options", "ranked", "pareto", "alternatives"]
    ) {
      const steps = queries[member](query);
      const items = [];
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        if (step.value) items.push(step.value);
        budget.pause = false;
      }
      const expected = problem[member](query);
      if (expected.next) assertEquals(items.map(gist).sort(), [...expected].map(gist).sort(), member);
      else assertEquals(gist(step.value), gist(expected), member);
    }
  }));
