// The advisor as it is installed: in Node, in Deno, and in the React example under Vite.
import { assertEquals } from "@std/assert";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { serving, startBrowser } from "./browser.ts";
import { ADVISED, inFolder, ROOT, run, USE_ADVISOR, write } from "./support.ts";

const SOURCES = {
  "the tarball": (folder: string) => run([Deno.execPath(), "task", "--quiet", "pack", folder], ROOT),
  "a git URL": async () => `git+${pathToFileURL(ROOT).href}#${await run(["git", "rev-parse", "HEAD"], ROOT)}`,
};

async function clickThrough(vite: string, folder: string) {
  const address = ["--host", "127.0.0.1", "--port", "0"];
  await using server = await serving(["node", "node_modules/vite/bin/vite.js", vite, ...address], folder);
  await using browser = await startBrowser();
  const page = await browser.newPage();
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  const click = (field: string, name: string) =>
    page.locator("p", { hasText: field }).getByRole("radio", { name }).click();
  await page.goto(server.url);
  await page.getByText("Surge 2000: $1120").waitFor();
  assertEquals(await page.evaluate("crossOriginIsolated"), false);
  await click("inverter", "Spark 300");
  await page.getByText("Spark 300: $790").waitFor();
  assertEquals(await page.locator(".impossible").allInnerTexts(), ["true"]);
  await click("has[kettle]", "true");
  await page.getByText("The kettle needs 1800 W").waitFor();
  assertEquals(errors, []);
}

for (const [source, locate] of Object.entries(SOURCES)) {
  // Playwright keeps timers and pipes of its own.
  Deno.test(
    `the advisor works from ${source}`,
    { sanitizeOps: false, sanitizeResources: false },
    (t) =>
      inFolder(async (folder) => {
        cpSync(join(ROOT, "examples/react"), folder, { recursive: true });
        await run(["npm", "install", "--no-audit", "--no-fund", await locate(folder)], folder);
        await write(folder, { "use.js": USE_ADVISOR });

        await t.step("in Node", async () => assertEquals(await run(["node", "use.js"], folder), ADVISED));

        await t.step(
          "in Deno",
          async () => assertEquals(await run([Deno.execPath(), "run", "-R", "use.js"], folder), ADVISED),
        );

        await t.step("the React example type-checks, builds, and answers clicks", async () => {
          await run(["npm", "run", "build"], folder);
          await clickThrough("preview", folder);
        });

        await t.step("so it does on Vite's development server", () => clickThrough("dev", folder));
      }),
  );
}
