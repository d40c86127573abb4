import { assert } from "@std/assert";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkCommand } from "./command.ts";
import { startRegistry } from "./registry.ts";
import { inFolder, ROOT, run } from "./support.ts";

Deno.test("the README's install line, run in a clone, gives a working `lexcsp` without JSR", async () => {
  await using emptyRegistry = startRegistry();
  await inFolder(async (folder) => {
    const clone = join(folder, "clone");
    await run(["git", "clone", "--quiet", pathToFileURL(ROOT).href, clone], folder);
    // The README may also show the line for the published package, which needs no clone.
    const line = (await Deno.readTextFile(join(clone, "README.md"))).match(/deno install -g [^`#\n]*/g)
      ?.find((line) => !line.includes("jsr:"));
    assert(line, "The committed README.md has no `deno install -g` line for a clone");
    const env = {
      JSR_URL: emptyRegistry.url,
      DENO_DIR: join(folder, "cache"),
      DENO_INSTALL_ROOT: folder,
      PATH: [join(folder, "bin"), dirname(Deno.execPath()), Deno.env.get("PATH")].join(delimiter),
    };
    await run(["sh", "-c", line], clone, env);
    await checkCommand([join(folder, "bin", "lexcsp")], folder, env);
  });
});
