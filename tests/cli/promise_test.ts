// What each release printed for each line of its commands.jsonl. Never record these again: scripts rely on them.
import { assert, assertEquals } from "@std/assert";
import { readModel } from "../../formats/mod.ts";
import { compile } from "../../mod.ts";
import { pathOf, run } from "./in_process.ts";

/** `actual` without the fields that the release lacked, and with timings and effort counts as zeros. */
function asReleased(actual, released, key = "") {
  if (typeof actual !== "object" || !actual || typeof released !== "object" || !released) return actual;
  if (Array.isArray(actual)) return actual.map((item, i) => asReleased(item, released[i]));
  if (key === "solution") return actual;
  return Object.fromEntries(
    Object.keys(released).map((field) => [
      field,
      key === "stats" && typeof actual[field] === "number"
        ? 0
        : asReleased(actual[field], released[field], field),
    ]),
  );
}

/** Among solutions with equal scores any may come first, so another valid one stands for the recorded one. */
async function settleTies(folder, file, actual, released) {
  const open = (name) => Deno.readFile(folder + name);
  const problem = compile(await readModel(await open(file), { open }));
  [actual].flat().forEach((scored, i) => {
    const recorded = [released].flat()[i]?.solution;
    if (!scored.solution || !recorded || problem.compare(scored.solution, recorded) !== 0) return;
    assertEquals(Object.keys(scored.solution), Object.keys(recorded));
    assert(problem.count({ given: scored.solution }) === 1n);
    scored.solution = recorded;
  });
}

async function replay(folder, { args: [command, file, ...flags], input, status, output }) {
  const { code, out } = await run([command, folder + file, ...flags], { input });
  const actual = typeof output === "string" && !out.startsWith('"') ? out : JSON.parse(out);
  if (typeof output === "object") await settleTies(folder, file, actual, output);
  const isClosed = command === "options" || command === "convert";
  assertEquals(
    {
      command: [command, file, ...flags].join(" "),
      code,
      output: isClosed ? actual : asReleased(actual, output),
    },
    { command: [command, file, ...flags].join(" "), code: status, output },
  );
}

for (const release of ["release-1", "release-2"]) {
  const folder = pathOf(`tests/fixtures/${release}/`);
  const lines = Deno.readTextFileSync(`${folder}commands.jsonl`).trim().split("\n");
  for (
    const [command, records] of Map.groupBy(lines.map((line) => JSON.parse(line)), ({ args }) => args[0])
  ) {
    Deno.test(`${command} keeps the JSON and the exit statuses of ${release}`, async () => {
      for (const record of records) await replay(folder, record);
    });
  }
}
