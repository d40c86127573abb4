import { assertEquals, assertThrows } from "@std/assert";
import { compile, ModelError, solve } from "../mod.ts";
import { run } from "./cli/in_process.ts";

const data = { items: [{ tags: ["x"], added: new Date(0) }] };
const variables = { item: { from: "items" }, a: [0, 1], b: [0, 1] };
const refused = (fields, advice) =>
  assertThrows(() => compile({ data, variables, ...fields }), ModelError, advice);

Deno.test("a habit from another language is answered with our spelling", () => {
  const habits = {
    "item.tags.includes('x')": "'x' in tags",
    "Math.max(a, b) > 0": "write max(…)",
    "1 + Math.abs(a) > 0": "write abs(…)",
    "if a == 1 then b == 1": "a -> b",
    "if (a == 1) then b == 1": "a -> b",
    "(if a then 1 else 2) > b": "c ? a : b",
    "sum(a if b else 0) > 0": "c ? a : b",
    "IF(a, b, 0) > 0": "c ? a : b",
  };
  for (const [rule, advice] of Object.entries(habits)) refused({ constraints: [rule] }, advice);
  assertEquals(solve({ variables: { if: [1], then: [2] }, constraints: ["if < then"] }).status, "optimal");
});

Deno.test("a Date and a nested lookup are answered with our spelling", () => {
  refused({ constraints: ["item.added > '2020-01-01'"] }, "toISOString");
  refused({ data: { ...data, days: [new Date(0)] }, variables: { day: { from: "days" } } }, "toISOString");
  refused({ variables: { day: [new Date(0)] } }, "toISOString");
  refused({ lookups: { due: { a: new Date(0) } } }, "toISOString");
  assertThrows(
    () => solve({ variables: { day: ["2024-01-01"] } }, { given: { day: new Date(0) } }),
    ModelError,
    "toISOString",
  );
  for (const km of [{ a: { b: 1 } }, [[0, 1]]]) refused({ lookups: { km } }, "km[a][b]");
  refused({ data: { ...data, km: { a: { b: 1 } } } }, "km[a][b]");
});

Deno.test("a choice of 8 for 8GB is converted to a rule that holds", async () => {
  const { out } = await run(["convert", "-", "--given", "ram=8", "--to", "json"], {
    input: "id,ram\n1,16GB\n2,8GB\n",
  });
  assertEquals(solve(JSON.parse(out)).solution, { id: 2, ram: "8GB" });
});
