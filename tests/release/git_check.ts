// Installs of the committed sources, which have no build.
import { assertEquals } from "@std/assert";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { checkCommand } from "./command.ts";
import { ADVISED, inFolder, npmInstall, ROOT, run, USE_ADVISOR, write } from "./support.ts";

const SOLVE_CSV = `import { readFileSync } from "node:fs";
  import { solve } from "@lexcsp/core";
  import { readModel } from "@lexcsp/core/formats";
  for (const file of ["sizes.csv", "sizes.xml"]) {
    console.log(JSON.stringify(solve(await readModel(readFileSync(file))).solution));
  }`;
const SOLVED = '{"size":2}\n{"size":2}';

/** A PATH with every program of this one's but Deno. */
function pathWithoutDeno(folder: string): string {
  const bin = join(folder, "bin");
  Deno.mkdirSync(bin);
  const linked = new Set(["deno"]);
  for (const place of Deno.env.get("PATH")!.split(delimiter).filter((place) => existsSync(place))) {
    for (const name of readdirSync(place).filter((name) => !linked.has(name))) {
      Deno.symlinkSync(resolve(place, name), join(bin, name));
      linked.add(name);
    }
  }
  return bin;
}

Deno.test("`npm install` from a git URL gives the library and the command, with no Deno", () =>
  inFolder(async (folder) => {
    const env = { PATH: pathWithoutDeno(folder) };
    const commit = await run(["git", "rev-parse", "HEAD"], ROOT);
    await npmInstall(folder, [`git+${pathToFileURL(ROOT).href}#${commit}`], env);
    await write(folder, { "use.js": SOLVE_CSV });
    assertEquals(await run(["node", "use.js"], folder, env), SOLVED);
    await checkCommand(["npx", "--no", "--", "lexcsp"], folder, env);
  }));

Deno.test("another Deno project that links a clone can read CSV and XML, and start an advisor", () =>
  inFolder(async (folder) => {
    await run(["git", "clone", "--quiet", pathToFileURL(ROOT).href, "lexcsp"], folder);
    await write(folder, { "deno.json": '{ "links": ["./lexcsp"] }', "use.js": SOLVE_CSV });
    assertEquals(await run([Deno.execPath(), "run", "-R", "use.js"], folder), SOLVED);
    await write(folder, { "advise.js": USE_ADVISOR });
    assertEquals(await run([Deno.execPath(), "run", "-R", "advise.js"], folder), ADVISED);
  }));
