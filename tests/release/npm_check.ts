import { assertEquals } from "@std/assert";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { checkCommand } from "./command.ts";
import { BEST, inFolder, MODEL, npmInstall, OTHER_FORMATS, ROOT, run, write } from "./support.ts";

/** The oldest Node that the package supports, whichever one this machine has, and its users' compiler and bundler. */
const TOOLS = ["node@20.20.2", "typescript@5.9.3", "vite@6.4.6"];

Deno.test("the tarball works under Node 20", async (t) => {
  await inFolder(async (folder) => {
    const tarball = await run([Deno.execPath(), "task", "--quiet", "pack", folder], ROOT);
    const hasNode20 = (await run(["node", "--version"], folder)).startsWith("v20.");
    await npmInstall(folder, [tarball, ...TOOLS.slice(hasNode20 ? 1 : 0)]);
    // `--no` keeps npx to what is installed here.
    const npx = ["npx", "--no", "--"];
    const node = hasNode20 ? ["node"] : [...npx, "node"];

    await t.step("it depends on the two parsers alone, and on nothing from JSR", async () => {
      const manifest = await Deno.readTextFile(join(folder, "node_modules/@lexcsp/core/package.json"));
      assertEquals(Object.keys(JSON.parse(manifest).dependencies), ["@rgrove/parse-xml", "papaparse"]);
    });

    await t.step("a strict TypeScript program compiles against both exports, and runs", async () => {
      await write(folder, {
        "use.ts": `import { LimitError, ModelError, solve } from "@lexcsp/core";
          import { readModel } from "@lexcsp/core/formats";
          const solution = solve(${JSON.stringify(MODEL)}).solution!;
          const zoom: "digital" | "optical" = solution.zoom;
          // @ts-expect-error: the solution is typed from the model
          solution.zom;
          const errors: Function[] = [LimitError, ModelError];
          console.log(JSON.stringify([solution, solve(await readModel("size\\n2\\n3\\n")).solution]));`,
      });
      await run([...npx, "tsc", "--strict", "--module", "nodenext", "--target", "es2022", "use.ts"], folder);
      assertEquals(JSON.parse(await run([...node, "use.js"], folder)), [BEST, { size: 2 }]);
    });

    await t.step("`npx lexcsp` runs", () => checkCommand([...npx, "lexcsp"], folder));

    await t.step("Vite, with no configuration, bundles the readers into a worker that runs", async () => {
      await write(folder, {
        "index.html": '<script type="module" src="./page.js"></script>',
        "page.js": 'new Worker(new URL("./worker.js", import.meta.url), { type: "module" });',
        "worker.js": `import { solve } from "@lexcsp/core";
          import { readModel } from "@lexcsp/core/formats";
          Promise.all(${JSON.stringify(Object.values(OTHER_FORMATS))}.map((text) => readModel(text)))
            .then((models) => console.log(JSON.stringify(models.map((model) => solve(model).solution))));`,
      });
      await run([...npx, "vite", "build"], folder);
      const worker = readdirSync(join(folder, "dist/assets")).find((name) => name.startsWith("worker"))!;
      const solutions = JSON.parse(await run([...node, join("dist/assets", worker)], folder));
      assertEquals(solutions, Object.values(OTHER_FORMATS).map(() => ({ size: 2 })));
    });
  });
});
