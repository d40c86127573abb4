import { assertEquals } from "@std/assert";
import { compile, solve } from "../../mod.ts";
import { readModel } from "../../formats/mod.ts";
import { assertRefused } from "./support.ts";

const count = async (text: string) => compile(await readModel(text)).count();

Deno.test("DIMACS variables take their names from comments, wherever those stand", async () => {
  const model = await readModel(
    "c a remark\nc 1 Intel i5, boxed \np cnf 4 1\nc 3$ __proto__\n1 -2 0\nc 9 none\n",
  );
  assertEquals(
    Object.keys(model.variables),
    ["Intel i5, boxed", "x2", "__proto__", "x4"],
  );
  assertEquals(model.variables.x2, [false, true]);
  assertEquals(model.constraints, [{ scope: ["Intel i5, boxed", "x2"], forbid: [[false, true]] }]);
});

Deno.test("DIMACS variables that share a name stay apart", async () => {
  const model = await readModel("c 1 a\nc 2 a\nc 4 x3\np cnf 4 0\n");
  assertEquals(Object.keys(model.variables), ["a", "a#2", "x3#3", "x3"]);
});

Deno.test("DIMACS names that look like integers keep their importance", async () => {
  const model = await readModel("c 1 b\nc 2 12\np cnf 2 1\n1 2 0\n");
  assertEquals(solve(model).solution, { b: false, 12: true });
});

Deno.test("clauses may span lines, share them, repeat literals, be tautologies or be empty", async () => {
  assertEquals(await count("p cnf 3 3\n1\n2 0 -1 -1 3 0\n2 -2 0\n"), 4n);
  assertEquals(await count("p cnf 2 2\n1 2 0\n0\n"), 0n);
  assertEquals(await count("p  cnf\t2 1 \n 1 2 0\n%\n0\n"), 3n);
});

Deno.test("a DIMACS file cut anywhere is refused", async () => {
  const text = "c 1 root\nc 2 leaf\np cnf 12 2\n1 -2 0\n-1 12 0";
  for (let length = 1; length < text.length; length++) await assertRefused(text.slice(0, length), "line ");
  await assertRefused("p cnf 2 3\n1 0\n2 0\n", "declares 3 clauses and has 2", "line 3");
});

Deno.test("DIMACS that is not what it declares is refused at its line", async () => {
  await assertRefused("p cnf 2 1\n1 3 0\n", "past the 2 variables", "line 2");
  await assertRefused("p cnf 2 1\n1 0\n2 0\n", "more than the 1 clauses", "line 3");
  await assertRefused("p cnf 2 1\nx1 2 0\n", 'found "x1"', "line 2");
  await assertRefused("c weighted\np wcnf 2 1 9\n9 1 0\n", '"wcnf" is not supported', "line 2");
  await assertRefused("1 2 0\n-1 0\n", "p cnf", "line 1");
  await assertRefused("p cnf 99999999999 0\n", "limit of 2000000", "line 1");
});

const namesOf = async (...comments: string[]) =>
  Object.keys((await readModel(`${comments.map((text) => `c ${text}\n`).join("")}p cnf 3 0\n`)).variables);

Deno.test("a Kconfig comment names its variable without the type", async () => {
  assertEquals(await namesOf("1 CONFIG_A bool", "2 B string", "3 CONFIG_C nonbool 32"), [
    "CONFIG_A",
    "B",
    "CONFIG_C",
  ]);
  assertEquals(await namesOf("1 Guitar string", "2 Pick"), ["Guitar string", "Pick", "x3"]);
});

Deno.test("a Kconfig name is still accepted with its type", async () => {
  const problem = compile(await readModel("c 1 CONFIG_A bool\nc 2 CONFIG_B bool\np cnf 2 1\n-1 -2 0\n"));
  const queries = [
    { given: { "CONFIG_A bool": true } },
    { where: ["`CONFIG_A bool`"] },
    { prefer: [{ var: "CONFIG_A bool", order: [true] }, "CONFIG_B bool"] },
  ];
  for (const query of queries) {
    assertEquals(problem.solve(query).solution, { CONFIG_A: true, CONFIG_B: false });
  }
});

Deno.test("prose that starts with a number does not displace a name", async () => {
  assertEquals(await namesOf("3 variables, 2 clauses", "1 A", "2 B", "3 C"), ["A", "B", "C"]);
  assertEquals(await namesOf("3 variables", "1 A"), ["A", "x2", "x3"]);
  assertEquals(await namesOf("2 authors", "1 A", "2 Big box", "3 features", "1 more"), [
    "A",
    "Big box",
    "features",
  ]);
  assertEquals(await namesOf("1 is the root", "2 is a leaf", "1 A", "2 B"), ["A", "B", "x3"]);
});
