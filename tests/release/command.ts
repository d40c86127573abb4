import { assertEquals, assertStringIncludes } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { attempt, BEST, OTHER_FORMATS, run } from "./support.ts";

/** Tries an installed `lexcsp` on the files of `inFolder`, however it was installed. */
export async function checkCommand(lexcsp: string[], folder: string, env: Record<string, string> = {}) {
  const best = async (file: string) =>
    JSON.parse(await run([...lexcsp, file, "--json"], folder, env)).solution;
  assertStringIncludes(await run([...lexcsp, "model.json"], folder, env), "optical");
  assertEquals(await best("model.json"), BEST);
  for (const file of Object.keys(OTHER_FORMATS)) assertEquals(await best(file), { size: 2 });
  assertStringIncludes(await run([...lexcsp, "--version"], folder, env), config.version);
  assertEquals(await run([...lexcsp, "count", "sizes.csv", "--json"], folder, env), '"2"');
  const clash = await attempt([...lexcsp, "model.json", "--where", "grams < 100"], folder, env);
  assertEquals(clash.code, 1, clash.stderr);
  const missing = await attempt([...lexcsp, "missing.json"], folder, env);
  assertEquals(missing.code, 2, missing.stderr);
}
