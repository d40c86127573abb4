import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { assertSpyCalls, spy } from "@std/testing/mock";
import { randomModel, seeded } from "../bench/generators.ts";
import { compile, LimitError, type Model, type Progress, type Scored } from "../mod.ts";
import { ITEMS, marketSplit } from "./support/hard.ts";

/** Easy unless `crowded`; proving that impossible is far too hard. */
function market(): Model {
  const { variables, constraints } = marketSplit("crowded");
  return { variables: { free: [0, 1], crowded: [true, false], ...variables }, constraints };
}

const EASY = { given: { crowded: false } };
const EASY_SCORES = [0, 1, ...ITEMS.map(() => 0)];

Deno.test("a time limit stops every algorithm, and the next query is right", () => {
  const problem = compile(market());
  for (const algorithm of ["auto", "lexical", "bnb", "staged", "exhaustive"] as const) {
    const { status, solution } = problem.solve({ algorithm, timeLimit: 20 });
    assertEquals(status, solution ? "feasible" : "unknown");
    assertEquals(problem.solve(EASY).scores, EASY_SCORES);
  }
});

Deno.test("a stopped search returns its best solution, and what is proved of it", () => {
  const { status, scores, proven } = compile(market()).solve({ nodeLimit: 20_000 });
  assertEquals([status, scores?.slice(0, 2), proven], ["feasible", [0, 1], 1]);
});

Deno.test("calls without a status throw LimitError, and explain reports one", () => {
  const problem = compile(market());
  const query = { nodeLimit: 500 };
  assertThrows(() => problem.count(query), LimitError, "node limit");
  assertThrows(() => problem.options({ timeLimit: 10 }), LimitError, "time limit");
  assertThrows(() => problem.ranked(query).next(), LimitError);
  assertThrows(() => problem.alternatives(query).next(), LimitError);
  assertEquals(problem.explain({ ...query, given: { crowded: true } }).status, "unknown");
  assertEquals(problem.solve(EASY).scores, EASY_SCORES);
});

Deno.test("solveAsync lets timers and other queries run, and stops on abort", async () => {
  for (const model of [market(), randomModel(seeded(1), 80, 20, 0.14)]) {
    const problem = compile(model);
    const controller = new AbortController();
    const running = problem.solveAsync({ signal: controller.signal });
    await new Promise((resolve) => setTimeout(resolve, 20));
    if ("crowded" in model.variables) assertEquals((await problem.solveAsync(EASY)).scores, EASY_SCORES);
    controller.abort();
    const { status, solution } = await running;
    assertEquals(status, solution ? "feasible" : "unknown");
  }
});

Deno.test("solveAsync rejects a bad query, and does not start once aborted", async () => {
  const problem = compile(market());
  await assertRejects(() => problem.solveAsync({ given: { crowded: 1 } }), Error, "given.crowded");
  assertEquals((await problem.solveAsync({ ...EASY, signal: AbortSignal.abort() })).status, "unknown");
});

Deno.test("onSolution sees each improvement, the optimum last", () => {
  const problem = compile(randomModel(seeded(3), 8, 5, 0.3));
  const onSolution = spy((_found: Scored) => {});
  const { solution, stats } = problem.solve({ algorithm: "bnb", valueOrder: "min-conflicts", onSolution });
  assertSpyCalls(onSolution, stats.solutions);
  const seen = onSolution.calls.map(({ args }) => args[0].solution);
  assert(seen.length > 1 && seen.slice(1).every((later, i) => problem.compare(later, seen[i]) < 0));
  assertEquals(seen.at(-1), solution!);
});

Deno.test("an error from a callback passes through, even a LimitError, and harms nothing", () => {
  const problem = compile(market());
  assertThrows(
    () => problem.solve({ ...EASY, onSolution: () => problem.count({ nodeLimit: 1 }) }),
    LimitError,
  );
  const onProgress = ({ nodes }: Progress) => {
    throw new RangeError(`after ${nodes} nodes`);
  };
  assertThrows(() => problem.solve({ onProgress }), RangeError);
  assertEquals(problem.solve(EASY).scores, EASY_SCORES);
});
