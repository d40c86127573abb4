// The command on plans: `--from`, repeated criteria and definitions, and charts.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { json, pathOf, run } from "./in_process.ts";

const CAMERA = pathOf("examples/camera.json");

Deno.test("--from reads a solution, or the first in what --json printed", async () => {
  const flags = [CAMERA, "--given", "pixels=2", "--prefer", "max:grams"];
  const result = await json(flags);
  const printed = [
    result.solution,
    result,
    await json([...flags, "--top", "2"]),
    await json(["why-not", ...flags, "zoom=digital"]),
  ];
  for (const input of printed) {
    const again = await json([CAMERA, "--from", "-", "--prefer", "min:changes(pixels, zoom, grams)"], input);
    assertEquals([again.solution, again.scores], [result.solution, [0]]);
  }
});

Deno.test("--from says why a file will not do", async () => {
  const none = await json([CAMERA, "--where", "pixels > grams"]);
  const cases = [[none, "no solution in it"], ["[]", "no solution in it"], ["{", "JSON"], [
    { zoom: [1] },
    "a variable's value",
  ]];
  for (const [input, reason] of cases) {
    const { code, err } = await run([CAMERA, "--from", "-"], { input });
    assertEquals(code, 2);
    assertStringIncludes(err, "--from");
    assertStringIncludes(err, reason);
  }
  assertStringIncludes(
    (await run([CAMERA, "--from", "missing.json"])).err,
    "--from missing.json: no such file",
  );
  assertStringIncludes((await run(["-", "--from", "-"])).err, "standard input is taken");
});
