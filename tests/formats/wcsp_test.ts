import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { range } from "../../bench/generators.ts";
import { compile, type Model, ModelError, type Solution } from "../../mod.ts";
import { writeWcsp } from "../../formats/mod.ts";
import { Spec } from "../../model/spec/spec.ts";
import { forAll } from "../support/dice.ts";
import { RandomModel } from "../support/models.ts";
import { PAINT_SHOP } from "./support.ts";

function toulbar2(...args: string[]) {
  const { stdout, stderr } = new Deno.Command("toulbar2", { args }).outputSync();
  return new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
}

function isInstalled() {
  try {
    return toulbar2().includes("toulbar2");
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

const ignore = !isInstalled();
const needs = ignore ? " (skipped: toulbar2 is not installed)" : "";

/** toulbar2's optimum of the exported file, in the model's names. */
function optimumOf(model: Model): Solution | null {
  const file = Deno.makeTempFileSync({ suffix: ".wcsp" });
  try {
    Deno.writeTextFileSync(file, writeWcsp(model));
    const output = toulbar2(file, "-s", "-timer=60");
    if (output.includes("No solution")) return null;
    assertStringIncludes(output, "Optimum");
    const indexes = [...output.matchAll(/^New solution.*\n(.*)/gm)].at(-1)![1].trim().split(" ").map(Number);
    const { names, domains } = new Spec(model).variables;
    return Object.fromEntries(names.map((name, i) => [name, domains[i].at(indexes[i])]));
  } finally {
    Deno.removeSync(file);
  }
}

function assertSameOptimum(model: Model) {
  const problem = compile(model);
  const [ours, theirs] = [problem.solve().solution, optimumOf(model)];
  if (!ours || !theirs) return assertEquals(theirs, ours);
  assertEquals([problem.check(theirs), problem.compare(ours, theirs)], [[], 0]);
}

const many = (count: number, values: number) =>
  Object.fromEntries(range(count).map((i) => [`x${i}`, range(values)]));

Deno.test("a WCSP file lists the hard constraints, then the weights", () => {
  const text = writeWcsp({
    variables: { pixels: [3, 2, 1], zoom: ["digital", "optical"] },
    constraints: [{ scope: ["pixels", "zoom"], forbid: [[3, "digital"]] }],
  });
  const lines = [
    "lexcsp 2 3 3 6",
    "3 2",
    "2 0 1 0 1",
    "0 0 6",
    "1 0 0 2",
    "1 2",
    "2 4",
    "1 1 0 1",
    "1 1",
    "",
  ];
  assertEquals(text.split("\n"), lines);
});

Deno.test(`toulbar2 finds the optimum when all operators and criteria mix${needs}`, { ignore }, async () => {
  let compared = 0;
  await forAll(100, (dice, note) => {
    const { model } = new RandomModel(dice, { windows: false });
    note(model);
    try {
      assertSameOptimum(model);
      compared++;
    } catch (error) {
      // A sum with the square of a wide range can pass the format's stated limit.
      if (!(error instanceof ModelError && error.reason.startsWith("too large for a WCSP file"))) throw error;
    }
  });
  assert(compared >= 95);
});

Deno.test(`toulbar2 finds the optimum when expressions are split${needs}`, { ignore }, async () => {
  await forAll(40, (dice, note) => {
    const { model } = new RandomModel(dice, { sizes: [11], assignments: 15_000 });
    note(model);
    assertSameOptimum(model);
  });
  const variables = many(7, 7);
  const names = Object.keys(variables);
  const large = [
    `${names.map((name, i) => `0.${i + 1} * ${name}`).join(" + ")} == 9.1`,
    `allDifferent(${names}) && x0 > x6`,
    `x0 > 0 && not allDifferent(${names})`,
    names.map((name) => `${name} == 5`).join(" || "),
    `(x0 > x1 ? min(${names}) : div(max(${names}), x2)) * (x3 + x4) == 6`,
    `count(${names.map((name) => `${name} > 3`)}) == 4 <-> x0 == 0`,
  ];
  for (const rule of large) {
    const model = { variables, constraints: [rule] };
    assert(Number(writeWcsp(model).split(" ")[1]) > names.length || rule.startsWith("allDifferent"), rule);
    assertSameOptimum(model);
    assertSameOptimum({ ...model, prefer: [{ maximize: `div(${names.join(" + ")}, x1)` }, ...names] });
  }
});

Deno.test(`toulbar2 finds the optimum of the examples${needs}`, { ignore }, () => {
  for (const name of ["camera", "camera_conditional", "pc", "rota"]) {
    assertSameOptimum(
      JSON.parse(Deno.readTextFileSync(new URL(`../fixtures/release-1/${name}.json`, import.meta.url))),
    );
  }
});

Deno.test(`toulbar2 keeps the least criterion when weights pass 2 ** 53${needs}`, { ignore }, () => {
  // 3 ** 37 is just below the limit. Forcing the worst values makes the largest costs count.
  const constraints = range(18).map((i) => `x${2 * i} == 2 && x${2 * i + 1} + x${2 * i + 2} >= 3`);
  const model = { variables: many(37, 3), constraints };
  assertSameOptimum(model);
  assertSameOptimum({ ...model, constraints: range(37).map((i) => `x${i} == 2`) });
  assert(writeWcsp(model).split(/\s/).slice(1, -1).every((word) => BigInt(Number(word)) === BigInt(word)));
});

Deno.test("weights that outgrow 64 bits and expansions that are too large are refused, with the place", () => {
  const refusal = (model: Model, words: string) =>
    assertThrows(() => writeWcsp(model), ModelError, words).path;
  assertEquals(refusal({ variables: many(38, 3) }, "64-bit"), "prefer");
  assertEquals(refusal({ variables: { cents: { min: 0, max: 2e9 } } }, "too large"), "variables.cents");
  const variables = { a: { min: 0, max: 9999 }, b: { min: 0, max: 9999 } };
  assertEquals(refusal({ variables, constraints: ["a > 1", "a < b"] }, "too large"), "constraints[1]");
  assertEquals(refusal({ variables, prefer: ["a", { minimize: "a * b" }] }, "too large"), "prefer[1]");
  for (const row of [["*", "*"], [1, 2]]) {
    const constraints = [{ scope: ["a", "b"], allow: [row] }];
    assertEquals(refusal({ variables, constraints }, "too large"), "constraints[0]");
  }
  assertEquals(refusal({ variables, constraints: ["c > 1"] }, "unknown variable"), "constraints[0]");
});

Deno.test(`toulbar2 finds the optimum of parts, families, steps and quotients${needs}`, { ignore }, () => {
  for (const criterion of PAINT_SHOP.prefer) {
    assertSameOptimum({ ...PAINT_SHOP, prefer: [criterion, "litres"] });
  }
});

Deno.test("a criterion with a tolerance is refused as a WCSP", () => {
  const model = { variables: { a: [1, 2] }, prefer: ["a", { minimize: "a", within: 1 }] };
  assertEquals(assertThrows(() => writeWcsp(model), ModelError, "tolerance").path, "prefer[1].within");
});
