// Limits, signals and pipes.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { CAMERA, feed, json, market, run, start } from "./support.ts";

const ENDLESS = "p cnf 60 0\n";
const noSignals = Deno.build.os === "windows";

Deno.test("a limit exits with 3, and JSON stays JSON", async () => {
  const input = market();
  for (const command of ["solve", "explain", "repair"]) {
    const { code, out, err } = await run([command, "-", "--node-limit", "500", "--json"], { input });
    assertEquals([code, JSON.parse(out).proven], [3, 0]);
    assertMatch(err, /^Stopped early/);
  }
  for (const command of ["count", "options"]) {
    const { code, out, err } = await run([command, "-", "--time-limit", "0.05", "--json"], { input });
    assertEquals([code, out, err], [3, "", "Stopped early by the time limit.\n"]);
  }
  const { code, out } = await run(["-", "--top", "1e9", "--node-limit", "500", "--json"], { input: ENDLESS });
  assert(code === 3 && JSON.parse(out).length > 0);
});

Deno.test("Ctrl-C ends a list with what was found", { ignore: noSignals }, async () => {
  const child = start(["-", "--top", "1e9", "--json"]);
  await feed(child, ENDLESS);
  let out = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    // A few megabytes in, the listener is surely up.
    if (out.length < 4e6 && out.length + text.length >= 4e6) child.kill("SIGINT");
    out += text;
  }
  assertStringIncludes(await new Response(child.stderr).text(), "Ctrl-C");
  assertEquals((await child.status).code, 3);
  assert(JSON.parse(out).length > 0);
});

Deno.test("Ctrl-C ends a search with a result", { ignore: noSignals }, async () => {
  const child = start(["-", "--json"]);
  // More than a pipe holds, so once it is sent the command is reading, and so listening.
  await feed(child, JSON.stringify(market()) + " ".repeat(2 ** 21));
  await new Promise((resolve) => setTimeout(resolve, 300));
  child.kill("SIGINT");
  const { code, stderr } = await child.output();
  assertEquals(code, 3);
  assertStringIncludes(new TextDecoder().decode(stderr), "Stopped early by Ctrl-C");
});

Deno.test("a closed pipe ends an endless list quietly", async () => {
  const child = start(["-", "--top", "1e12"]);
  await feed(child, ENDLESS);
  await child.stdout.cancel();
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
});

Deno.test("large output arrives whole", async () => {
  assertEquals((await json(["-", "--top", "9999"], "p cnf 13 0\n")).length, 2 ** 13);
});

Deno.test("control characters are escaped, and pipes get no colour", async () => {
  const value = "\x1b[31m\x9b\u202e\n";
  const input = {
    variables: { "a\x07": ["b", value] },
    constraints: [{ name: "\x1b", rule: "`a\x07` != 'b'" }],
  };
  for (const args of [["explain"], ["options"], ["--top", "1"], ["--json"], ["--given", "\x1b=\x9b"]]) {
    const { out, err } = await run([...args, "-"], { input });
    assertMatch(out + err, /^[ -~\n]+$/);
  }
  assertEquals((await json(["-"], input)).solution["a\x07"], value);
  assertEquals((await run([CAMERA, "--given", "x"])).err, "error: --given x: expected name=value\n");
});

Deno.test("wide characters keep the columns aligned", async () => {
  const { out } = await run(["-"], { input: { variables: { 色: ["赤い"], "e\u0301": ["ab"] } } });
  assertEquals(out, "variable  value  choice\n色        赤い   1st of 1\ne\u0301         ab     1st of 1\n");
});
