import { assert, assertEquals } from "@std/assert";
import { join } from "node:path";
import { checkCommand } from "./command.ts";
import { startRegistry } from "./registry.ts";
import { ADVISED, BEST, inFolder, MODEL, OTHER_FORMATS, ROOT, run, USE_ADVISOR, write } from "./support.ts";

const deno = Deno.execPath();

Deno.test("the package that `deno publish` uploads works from a registry", async (t) => {
  await using registry = startRegistry();
  await inFolder(async (folder) => {
    // A cache of its own, so that a version from an earlier run cannot answer for this one.
    const env = { JSR_URL: registry.url, DENO_DIR: join(folder, "cache") };
    await run([deno, "publish", "--token=stand-in", "--allow-dirty", "--no-provenance"], ROOT, env);

    await t.step("it holds the licence, the README and the schema, and nothing for developers", () => {
      for (const path of ["/LICENSE", "/README.md", "/model.schema.json"]) {
        assert(registry.files.has(path), path);
      }
      const forDevelopers = /^\/(tests|bench|docs|examples|scripts|\.)|_test\.ts$/;
      assertEquals([...registry.files.keys()].filter((path) => forDevelopers.test(path)), []);
    });

    await t.step("after `deno add`, a script with no permissions solves a model", async () => {
      await write(folder, {
        "deno.json": "{}",
        "solve.ts": `import { solve } from "@lexcsp/core";
          const { solution } = solve(${JSON.stringify(MODEL)});
          const zoom: "digital" | "optical" = solution!.zoom;
          console.log(JSON.stringify({ ...solution, zoom }));`,
      });
      await run([deno, "add", "jsr:@lexcsp/core"], folder, env);
      assertEquals(
        JSON.parse(await run([deno, "run", "--check", "--no-prompt", "solve.ts"], folder, env)),
        BEST,
      );
    });

    await t.step("the readers find their parsers, also with no permissions", async () => {
      await write(folder, {
        "read.ts": `import { solve } from "@lexcsp/core";
          import { readModel } from "@lexcsp/core/formats";
          console.log(JSON.stringify(solve(await readModel(Deno.args[0])).solution));`,
      });
      for (const text of Object.values(OTHER_FORMATS)) {
        assertEquals(await run([deno, "run", "--no-prompt", "read.ts", text], folder, env), '{"size":2}');
      }
    });

    await t.step("the advisor starts its worker, also with no permissions", async () => {
      await write(folder, { "advise.js": USE_ADVISOR });
      assertEquals(await run([deno, "run", "--no-prompt", "advise.js"], folder, env), ADVISED);
    });

    await t.step(
      "the command runs",
      () => checkCommand([deno, "run", "-R", "jsr:@lexcsp/core/cli"], folder, env),
    );
  });
});
