import { assert, assertEquals } from "@std/assert";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle } from "../../scripts/bundle.ts";
import { BEST, inFolder, MODEL, run, write } from "./support.ts";

/** What a page that only solves has to download, gzipped. This guards against growth; the aim is 135 kB. */
const MOST_BYTES = 175_000;

const script = await bundle(new URL("../../mod.ts", import.meta.url));

Deno.test("mod.ts, bundled and minified, solves a model on its own", () =>
  inFolder(async (folder) => {
    await Deno.writeFile(join(folder, "lexcsp.js"), script);
    await write(folder, {
      "use.js": `import { solve } from "./lexcsp.js";
        console.log(JSON.stringify(solve(${JSON.stringify(MODEL)}).solution));`,
    });
    assertEquals(JSON.parse(await run([Deno.execPath(), "run", "--no-prompt", "use.js"], folder)), BEST);
  }));

Deno.test("mod.ts, bundled and minified, has not grown", () => {
  const { length } = gzipSync(script, { level: 9 });
  console.log(`mod.ts: ${script.length} bytes minified, ${length} gzipped`);
  assert(length <= MOST_BYTES, `${length} bytes is ${length - MOST_BYTES} too many`);
});
