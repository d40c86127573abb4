import { assertEquals, assertThrows } from "@std/assert";
import { range } from "../bench/generators.ts";
import { readModel } from "../formats/mod.ts";
import { compile, LimitError } from "../mod.ts";
import { countTuning } from "../solvers/counting/tuning.ts";
import { forAll } from "./support/dice.ts";
import { RandomModel } from "./support/models.ts";

const USUAL = { ...countTuning };

/** Runs a check with the usual constants, then with some of them tiny. */
function withTunings(dice, note, check) {
  const tiny = {
    cacheBytes: dice.pick([0, 1000, 5000, 1e8]),
    circuitBytes: dice.pick([0, 3000, 1e8]),
    fewValues: dice.pick([1, 2, 16]),
    probingPatience: dice.pick([-1, 1e4]),
    decomposingWork: dice.pick([0, 300, 1e8]),
    densePairs: dice.pick([0, 4]),
    manyTerms: dice.pick([3, 32]),
    spineShare: dice.pick([0, 1, 1]),
    fewTerms: dice.pick([1, 2, 4]),
    mostChoices: dice.pick([2, 8, 1e5, 1e5]),
    largestBlock: dice.pick([2, 200, 200]),
    fewAlike: dice.pick([1, 2, 8]),
    layerBytes: dice.pick([100, 400, 2000, 1e8]),
  };
  check();
  note(tiny);
  Object.assign(countTuning, tiny);
  try {
    check();
  } finally {
    Object.assign(countTuning, USUAL);
  }
}

/** Checks `count` and `counts` against the model's solutions, which `visit` lists. */
function assertCounts(dice, note, model, visit) {
  const tallies = Object.fromEntries(Object.keys(model.variables).map((name) => [name, new Map()]));
  let total = 0n;
  visit((solution) => {
    total++;
    for (const name in tallies) {
      tallies[name].set(solution[name], (tallies[name].get(solution[name]) ?? 0) + 1);
    }
  });
  const expected = Object.fromEntries(
    Object.entries(model.variables).map(([name, domain]) => {
      const position = (value) => Array.isArray(domain) ? domain.indexOf(value) : value;
      const values = [...tallies[name].keys()].sort((a, b) => position(a) - position(b));
      return [name, values.map((value) => ({ value, count: BigInt(tallies[name].get(value)) }))];
    }),
  );
  note(model);
  const problem = compile(model);
  withTunings(dice, note, () => {
    assertEquals(problem.count(), total);
    assertEquals(problem.counts(), expected);
  });
}

/** Lists solutions by backtracking, checking each rule at the last of its variables. */
function backtrack(values, rules, found) {
  const names = Object.keys(values);
  const last = ({ scope }) => Math.max(...scope.map((name) => names.indexOf(name)));
  const due = names.map((_, i) => rules.filter((rule) => last(rule) === i));
  const solution = {};
  const extend = (i) => {
    if (i === names.length) return found(solution);
    for (const value of values[names[i]]) {
      solution[names[i]] = value;
      if (due[i].every(({ holds }) => holds(solution))) extend(i + 1);
    }
  };
  extend(0);
}

function clause(scope, row) {
  return { scope, json: { scope, forbid: [row] }, holds: (s) => scope.some((name, i) => s[name] !== row[i]) };
}

Deno.test("count and counts agree with brute force on every kind of expression and table", () =>
  forAll(100, (dice, note) => {
    const { model, assignments, rules } = new RandomModel(dice);
    const solutions = assignments.filter((solution) => rules.every((rule) => rule.holds(solution)));
    assertCounts(dice, note, model, (found) => solutions.forEach(found));
  }));

Deno.test("clusters of clauses around a few hubs are counted exactly", () =>
  forAll(80, (dice, note) => {
    const hubs = dice.many(2, 4, (i) => `hub${i}`);
    const clusters = dice.many(2, 3, (c) => dice.many(4, 6, (i) => `x${c}_${i}`));
    const rules = clusters.flatMap((cluster) =>
      dice.many(3 * cluster.length, 7 * cluster.length, () => {
        const scope = [...dice.some(cluster, 2, 3), ...dice.some(hubs, 1, 2)];
        return clause(scope, scope.map(() => dice.int(0, 1)));
      })
    );
    const variables = Object.fromEntries([...hubs, ...clusters.flat()].map((name) => [name, [0, 1]]));
    const model = { variables, constraints: rules.map(({ json }) => json) };
    assertCounts(dice, note, model, (found) => backtrack(variables, rules, found));
  }));

Deno.test("chains of sums, products, tables and allDifferent over lists and wide ranges are counted exactly", () =>
  forAll(60, (dice, note) => {
    const names = dice.many(7, 10, (i) => `x${i}`);
    const domain = () => dice.pick([range(3), range(3), range(70, -31), { min: -999, max: 9999 }]);
    const variables = Object.fromEntries(names.map((name) => [name, domain()]));
    const rules = dice.many(4, 12, () => {
      const start = dice.int(0, names.length - 4);
      const scope = dice.some(names.slice(start, start + 5), 4, 4);
      const [a, b, c, d] = scope;
      const k = dice.int(1, 4);
      const rows = dice.many(8, 25, () => range(3).map(() => dice.int(0, 2)));
      const listed = (s) => rows.some(([x, y, z]) => s[a] === x && s[b] === y && s[c] === z);
      const differ = (s) => new Set([s[a], s[b], s[c]]).size === 3;
      const [json, holds] = dice.pick([
        [{ scope: [a, b, c], allow: rows }, listed],
        [{ scope: [a, b, c], forbid: rows }, (s) => !listed(s)],
        [`${a} + 2 * ${b} - ${c} + ${d} <= ${k}`, (s) => s[a] + 2 * s[b] - s[c] + s[d] <= k],
        [`${a} + ${b} + ${c} + ${d} != ${k}`, (s) => s[a] + s[b] + s[c] + s[d] !== k],
        [`${a} == 0 || ${b} + ${c} + ${d} == ${k}`, (s) => s[a] === 0 || s[b] + s[c] + s[d] === k],
        [`${a} * ${b} <= ${c} + ${d}`, (s) => s[a] * s[b] <= s[c] + s[d]],
        [`${a} > 0 || ${b} < 2 || ${c} == 1`, (s) => s[a] > 0 || s[b] < 2 || s[c] === 1],
        [`${a} != ${b}`, (s) => s[a] !== s[b]],
        [`allDifferent(${a}, ${b}, ${c})`, differ],
        [`${d} == 1 || allDifferent(${a}, ${b}, ${c})`, (s) => s[d] === 1 || differ(s)],
      ]);
      return { scope, json, holds };
    });
    const windows = names.map((name) => `${name} >= 0 && ${name} <= 2`);
    const model = { variables, constraints: [...windows, ...rules.map(({ json }) => json)] };
    const values = Object.fromEntries(names.map((name) => [name, range(3)]));
    assertCounts(dice, note, model, (found) => backtrack(values, rules, found));
  }));

Deno.test("counts of sums and of conditions agree with brute force", () =>
  forAll(40, (dice, note) => {
    const names = dice.many(6, 8, (i) => `x${i}`);
    const variables = Object.fromEntries(names.map((name) => [name, range(3)]));
    const rules = dice.many(0, 8, () => clause(dice.some(names, 3, 3), range(3).map(() => dice.int(0, 2))));
    const terms = dice.some(names, 2, 8);
    const define = { total: terms.map((name, i) => `${7 * i + 1} * ${name}`).join(" + "), low: "total < 20" };
    const model = { variables, define, constraints: rules.map(({ json }) => json) };
    note(model);
    const expected = { total: new Map(), low: new Map() };
    backtrack(variables, rules, (solution) => {
      const total = terms.reduce((sum, name, i) => sum + (7 * i + 1) * solution[name], 0);
      for (const [name, value] of [["total", total], ["low", total < 20]]) {
        expected[name].set(value, (expected[name].get(value) ?? 0n) + 1n);
      }
    });
    withTunings(dice, note, () => {
      const of = dice.some(["total", "low"], 1, 2);
      const counts = compile(model).counts({ of });
      for (const name of of) {
        assertEquals(new Map(counts[name].map(({ value, count }) => [value, count])), expected[name]);
      }
    });
  }));

/** A rule that bounds a weighted sum of some variables, in one of several ways. */
function boundedSum(dice, names, greatest) {
  const weights = names.map(dice.pick([() => 1, () => dice.int(1, 2), () => dice.int(-9, 9) || 1]));
  const text = names.map((name, i) => `${weights[i]} * ${name}`).join(" + ");
  const sum = (s) => names.reduce((total, name, i) => total + weights[i] * s[name], 0);
  const k = weights.reduce((total, weight) => total + weight * dice.int(0, dice.int(0, greatest)), 0);
  const [json, holds] = dice.pick([
    [`${text} <= ${k}`, (s) => sum(s) <= k],
    [`${text} >= ${k}`, (s) => sum(s) >= k],
    [`${text} == ${k}`, (s) => sum(s) === k],
    [`${text} != ${k}`, (s) => sum(s) !== k],
    [`${text} >= ${k - 1} && ${text} <= ${k + 2}`, (s) => sum(s) >= k - 1 && sum(s) <= k + 2],
    [`${text} >= ${k} * hub`, (s) => sum(s) >= k * s.hub],
    [`hub == 0 || ${text} <= ${k}`, (s) => s.hub === 0 || sum(s) <= k],
  ]);
  return { scope: [...names, "hub"], json, holds };
}

Deno.test("sums and long clauses over variables with subtrees and cross rules are counted exactly", () =>
  forAll(300, (dice, note) => {
    const greatest = dice.pick([1, 1, 2]);
    const terms = dice.many(4, greatest === 1 ? 9 : 6, (i) => `x${i}`);
    const variables = { hub: [0, 1] };
    for (const name of terms) variables[name] = range(greatest + 1);
    const most = () => dice.some(terms, terms.length - 2, terms.length);
    const rules = dice.many(1, 2, () => boundedSum(dice, most(), greatest));
    const addClause = (scope, value) => rules.push(clause(scope, scope.map(value)));
    const any = () => dice.int(0, 1);
    if (any()) addClause([...most(), "hub"], (name) => name === "hub" ? 1 : 0);
    if (any()) terms.forEach((name) => addClause([name, "hub"], (_, i) => 1 - i));
    for (const parent of dice.some(terms, 0, 2)) {
      const children = dice.many(1, 3, (i) => `${parent}_${i}`);
      for (const child of children) variables[child] = [0, 1];
      if (children.length === 3 && any()) rules.push(boundedSum(dice, children, 1));
      dice.many(1, 6, () => addClause([parent, ...dice.some(children, 1, children.length)], any));
    }
    dice.many(0, 2, () => addClause(dice.some(Object.keys(variables), 2, 3), any));
    const model = { variables, constraints: rules.map(({ json }) => json) };
    assertCounts(dice, note, model, (found) => backtrack(variables, rules, found));
  }));

Deno.test("a budget over catalogues and amounts is counted exactly, and so are its totals", () =>
  forAll(20, (dice, note) => {
    const parts = ["a", "b", "c"];
    const sizes = dice.shuffled([dice.pick([5, 9, 9, 9, 260]), dice.int(2, 3), dice.int(2, 3)]);
    const prices = sizes.map((size) => range(size).map(() => dice.int(0, 400)));
    const values = { ...Object.fromEntries(parts.map((part, i) => [part, range(sizes[i])])), n: [1, 2, 3] };
    const total = (s) => prices[0][s.a] + prices[1][s.b] + s.n * prices[2][s.c];
    const budget = dice.int(200, 1200);
    const rules = [{ scope: [...parts, "n"], json: `total <= ${budget}`, holds: (s) => total(s) <= budget }];
    dice.many(0, 2, () => rules.push(clause(dice.some(parts, 2, 2), [dice.int(0, 1), dice.int(0, 1)])));
    const model = {
      variables: values,
      lookups: Object.fromEntries(parts.map((part, i) => [`${part}Price`, { ...prices[i] }])),
      define: { total: "aPrice[a] + bPrice[b] + n * cPrice[c]" },
      constraints: rules.map(({ json }) => json),
    };
    assertCounts(dice, note, model, (found) => backtrack(values, rules, found));
    const expected = new Map();
    backtrack(values, rules, (s) => expected.set(total(s), (expected.get(total(s)) ?? 0n) + 1n));
    withTunings(dice, note, () => {
      const counts = compile(model).counts({ of: ["total"] }).total;
      assertEquals(new Map(counts.map(({ value, count }) => [value, count])), expected);
    });
  }));

function booleans(count) {
  const names = range(count).map((i) => `x${i}`);
  return { names, variables: Object.fromEntries(names.map((name) => [name, [false, true]])) };
}

Deno.test("a clause of 30,000 literals is counted, alone and beside others", () => {
  const { names, variables } = booleans(30_000);
  const long = { scope: names, forbid: [names.map(() => false)] };
  assertEquals(compile({ variables, constraints: [long] }).count(), 2n ** 30_000n - 1n);
  const constraints = [long, "x1 -> x2", "!x5 || !x29999"];
  assertEquals(compile({ variables, constraints }).count(), 9n * 2n ** 29_996n - 1n);
});

Deno.test("a long chain is counted by halves", () => {
  const { names, variables } = booleans(10_000);
  const constraints = names.slice(1).map((name, i) => ({ scope: [names[i], name], forbid: [[true, true]] }));
  let [before, fibonacci] = [1n, 1n];
  for (const _ of names) [before, fibonacci] = [fibonacci, before + fibonacci];
  assertEquals(compile({ variables, constraints }).count({ nodeLimit: 200_000 }), fibonacci);
});

function binomial(n, k) {
  return range(k).reduce((product, i) => product * BigInt(n - i) / BigInt(i + 1), 1n);
}

Deno.test("a cardinality over thousands of variables is counted without search", () => {
  const { names, variables } = booleans(3000);
  for (
    const [bound, sizes] of [["<= 1", [0, 1]], ["== 1", [1]], ["<= 3", [0, 1, 2, 3]], ["== 1500", [1500]]]
  ) {
    const problem = compile({ variables, constraints: [`count(${names}) ${bound}`] });
    const ways = (n, taken) => sizes.reduce((sum, k) => k < taken ? sum : sum + binomial(n, k - taken), 0n);
    assertEquals(problem.count({ nodeLimit: 4000 }), ways(3000, 0));
    assertEquals(problem.counts({ nodeLimit: 4000 }).x7, [
      { value: false, count: ways(2999, 0) },
      { value: true, count: ways(2999, 1) },
    ]);
  }
});

Deno.test("an alternative group of thousands, some with subtrees, is counted with little search", async () => {
  const child = (i) => [`    c${i}`, ...i % 10 === 0 ? ["     or", `      a${i}`, `      b${i}`] : []];
  const lines = ["features", " Root", "  optional", "   Group", "    alternative"];
  const text = [...lines, ...range(3000).flatMap(child).map((line) => ` ${line}`)].join("\n");
  const problem = compile(await readModel(new TextEncoder().encode(text)));
  assertEquals(problem.count({ nodeLimit: 10_000 }), 1n + 2700n + 300n * 3n);
  assertEquals(problem.counts({ nodeLimit: 10_000 }).a10.at(-1), { value: true, count: 2n });
});

Deno.test("a count that is stopped among the blocks of a sum leaves the sum in force", () => {
  const { names, variables } = booleans(120);
  const terms = names.slice(0, 60);
  const constraints = [`count(${terms}) <= 2`, ...terms.map((name, i) => `${names[60 + i]} -> ${name}`)];
  const problem = compile({ variables, constraints });
  for (let nodeLimit = 0; nodeLimit < 120; nodeLimit += 7) {
    assertThrows(() => problem.count({ nodeLimit }), LimitError);
    assertEquals(problem.count({ given: { x0: true, x1: true, x2: true } }), 0n);
  }
  assertEquals(problem.count(), 1n + 2n * 60n + 4n * binomial(60, 2));
});

Deno.test("an index that is one of its own items is counted exactly", () => {
  const places = [0, 1, 2, 3, 4, 5, 6];
  const problem = compile({
    data: { places },
    variables: { x: { for: "places", values: places } },
    constraints: ["x[x[4]] == x[6]"],
  });
  // Seven solutions have x[4] == 6, and each other value of it leaves x[6] one.
  const given = { "x[0]": 1, "x[1]": 6, "x[2]": 3, "x[3]": 0, "x[5]": 2 };
  assertEquals(problem.count({ given }), 13n);
  assertEquals(problem.count(), 13n * 7n ** 5n);
});
