// Answers that come from rows rather than search: catalogues, and small models on which search drags.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { listingTuning } from "../api/shortlist.ts";
import { range } from "../bench/generators.ts";
import { compile, type Model, ModelError, type Query, type Scored, solve } from "../mod.ts";
import { forAll } from "./support/dice.ts";

function withListing<T>(changes: Partial<typeof listingTuning>, run: () => T): T {
  const saved = { ...listingTuning };
  Object.assign(listingTuning, changes);
  try {
    return run();
  } finally {
    Object.assign(listingTuning, saved);
  }
}

/** Every answer about all the solutions, without what may differ among ties. */
function answers(model: Model, query: Query, names: string[]) {
  const problem = compile(model);
  const scores = (list: IterableIterator<Scored>) => [...list].map(({ scores }) => scores);
  const all = [...problem.ranked(query)];
  // Scores are reported as doubles, so only `compare` shows their exact order.
  assert(
    all.every(({ solution }, i) => i === 0 || problem.compare(all[i - 1].solution, solution, query) <= 0),
  );
  const { kept, scores: repaired } = problem.repair({ ...query, given: { e: 1, n: 2 } });
  return {
    best: [problem.solve(query).scores, kept, repaired],
    ranked: all.map(({ scores }) => scores),
    solutions: all.map(({ solution }) => JSON.stringify(solution)).sort(),
    distinct: [true, names].map((distinct) => scores(problem.ranked({ ...query, distinct }))),
    pareto: scores(problem.pareto(query)),
    count: problem.count(query),
    counts: problem.counts({ ...query, of: names }),
    options: problem.options({ ...query, of: names }),
  };
}

const NEVER = { leastWork: Infinity };

Deno.test("a catalogue's rows answer as search does, also where exact scores round to one double", () =>
  forAll(8, (dice, note) => {
    const near = [0.3, 0.30000000000000004, 0.29999999999999993, 1 / 3, 5, null];
    const rows = range(dice.int(100, 110)).map(() => ({ a: dice.pick(near), k: dice.int(0, 3) }));
    const define = { score: dice.pick(["p.a + 1000", "p.a / 7 + 50", "p.a * n + 1e6"]), e: "p.k" };
    const prefer = dice.shuffled([
      { [dice.pick(["minimize", "maximize"])]: "score" },
      { maximize: "p.k", within: dice.pick([undefined, 1]) },
    ]);
    const query = { prefer, where: dice.some(["p.k != n", "score > 0"], 0, 2) };
    const variables = { p: { from: "rows" }, n: dice.pick([[2], [1, 2]]) };
    const model = { data: { rows }, variables, define } as Model;
    note([model, query]);
    // A wide range beside the part makes it no catalogue.
    const searched = {
      ...model,
      variables: { ...variables, pad: { min: 0, max: 1000 } },
      constraints: ["pad == 0"],
    };
    const [ours, theirs] = [model, searched].map((each) => ({
      ...withListing(NEVER, () => answers(each, query, ["score", "p.k"])),
      solutions: null,
    }));
    assertEquals(ours, theirs);
  }, () => ({})));

Deno.test("two scores that round to one double keep their order, with 99 rows and with 100", () => {
  for (const length of [99, 100]) {
    const rows = [
      { a: 0.3, k: 1 },
      { a: 0.30000000000000004, k: 0 },
      ...Array(length - 2).fill({ a: 5, k: 1 }),
    ];
    const problem = compile({
      data: { rows },
      variables: { p: { from: "rows" } },
      prefer: [{ minimize: "p.a + 1000" }, { minimize: "p.k" }],
    });
    assertEquals(problem.ranked().next().value.solution, { p: 0 });
    assertEquals([...problem.pareto()].map(({ solution }) => solution.p), [0, 1]);
  }
});

Deno.test("a search that gives way to listing, at any point, gives the same answers", () =>
  forAll(8, (dice, note) => {
    const sum = () =>
      `(${["x", "y", "n", "x * n"].map((term) => `${dice.int(1, 5)} * ${term}`).join(" + ")} + 1)`;
    const number = () =>
      dice.pick([
        `round(${sum()} * 1.5)`,
        `${sum()} / (x + n)`,
        `mod(floor(${sum()}), 7)`,
        `x / (n - 2)`,
      ]);
    const model = {
      variables: { x: { min: -500, max: 500 }, y: [0.5, 2, 3], n: { min: 1, max: 3 }, e: [0, 1] },
      define: { a: number(), b: number() },
      constraints: ["x >= 1 && x <= 4", `mod(x + n + e, ${dice.int(2, 4)}) != 0`],
    } as Model;
    const query = {
      prefer: [{ minimize: "a", within: dice.pick([undefined, "30%"]) }, { maximize: "b" }],
      where: dice.some(["a > 3", "e == 0 || n != 2", "x * n > 20"], 0, 2),
    };
    const leastWork = dice.pick([1, 1e5, 4e5]);
    note([model, query, leastWork]);
    assertEquals(
      withListing({ leastWork, workPerStep: 0 }, () => answers(model, query, ["x", "a"])),
      withListing(NEVER, () => answers(model, query, ["x", "a"])),
    );
  }, () => ({})));

Deno.test("counting under a rounded price takes few nodes", () => {
  const prices = [89.9, 149.5, 179, 219.99, 249];
  const amount = { min: 1, max: 8 };
  const problem = compile({
    variables: { n: amount, m: amount, p: prices, q: prices, r: prices, s: prices },
    define: { price: "round((n * p + m * q + r + s) * 1.19, 2)" },
    constraints: ["price <= 4000"],
  });
  assertEquals(withListing(NEVER, () => problem.count({ nodeLimit: 1000 })), 38694n);
});

Deno.test("a small model on which search creeps is solved and counted by listing it", () => {
  const problem = compile({
    variables: { x: { min: 0, max: 400 }, y: [127.58, 63.93, 23.32], z: [0, 1] },
    constraints: ["mod(floor(1655 * x + 82445 * y + z), 1009) >= 444"],
    prefer: [{ maximize: "mod(floor(66684 * y + 46387 * x + z * x), 100003)" }],
  });
  const scores = range(401).flatMap((x) =>
    [12758, 6393, 2332].flatMap((cents) =>
      [0, 1].filter((z) => (1655 * x + Math.floor(82445 * cents / 100) + z) % 1009 >= 444)
        .map((z) => (Math.floor(66684 * cents / 100) + 46387 * x + z * x) % 100003)
    )
  );
  withListing({ leastWork: 1e5 }, () => {
    assertEquals(problem.count({ nodeLimit: 2000 }), BigInt(scores.length));
    assertEquals(problem.solve({ nodeLimit: 2000 }).scores, [Math.max(...scores)]);
  });
});

Deno.test("counts refuses a definition over wide ranges as it does a range, until it is narrowed", () => {
  const problem = compile({
    variables: { x: { min: 0, max: 2_000_000_000 }, y: { min: 1, max: 5000 } },
    define: { d: "x + 1", area: "x * y", share: "x / y", big: "x > 9" },
  });
  for (const name of ["x", "d", "area", "share"]) {
    assertThrows(() => problem.counts({ of: [name] }), ModelError, `"${name}" may have more than the limit`);
  }
  assertEquals(problem.counts({ of: ["big"] }).big[0], { value: false, count: 50_000n });
  assertEquals(problem.counts({ of: ["d"], given: { x: { max: 1 }, y: 1 } }).d.map(({ value }) => value), [
    1,
    2,
  ]);
});

Deno.test("the limits of solve cover compiling, and a stop there is a status", () => {
  const model = {
    data: { stops: { min: 1, max: 200 } },
    variables: { at: { for: "stops", values: { min: 1, max: 200 } } },
    constraints: [{ for: "i in stops, j in stops", rule: "i < j -> abs(at[i] - at[j]) != j - i" }],
  };
  let looks = 0;
  const signal = {
    get aborted() {
      return ++looks > 5;
    },
  } as AbortSignal;
  for (const query of [{ timeLimit: 1 }, { signal }]) {
    const { status, solution, stats } = solve(model, query);
    // Compiling to the end would be followed by some propagation.
    assertEquals([status, solution, stats.revisions], ["unknown", null, 0]);
  }
  assertEquals(looks, 6);
  assertThrows(() => solve({ variables: { x: [] } }, { timeLimit: 0 }), ModelError, "at least one value");
  assertThrows(() => solve({ variables: { x: [1] } }, { timeLimit: -1 }), ModelError, "timeLimit");
});
