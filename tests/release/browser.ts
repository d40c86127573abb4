// Starts `deno task web` and a headless Chromium, found on PATH or named by the CHROMIUM variable.
import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
// Not in deno.json, since every `deno task` first downloads all the npm packages named there.
// deno-lint-ignore no-import-prefix
import { chromium, type Page } from "npm:playwright-core@1.64.1";
import { inFolder, ROOT } from "./support.ts";

function findChromium() {
  const onPath = Deno.env.get("PATH")!.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const path = Deno.env.get("CHROMIUM") ?? onPath.find((path) => existsSync(path));
  assert(path, "Cannot find Chromium: install it, or set CHROMIUM to its path");
  return path;
}

/** Starts a server that prints its address. */
export async function serving([command, ...args]: string[], cwd: string) {
  const server = new Deno.Command(command, { args, cwd, env: { NO_COLOR: "1" }, stdout: "piped" }).spawn();
  const output = server.stdout.pipeThrough(new TextDecoderStream());
  for await (const text of output.values({ preventCancel: true })) {
    const url = text.match(/http:\S+/)?.[0];
    if (url) return { url, [Symbol.asyncDispose]: () => server[Symbol.asyncDispose]() };
  }
  throw new Error(`The server exited with ${(await server.status).code}`);
}

export function startServer(cwd: string) {
  const task = ["task", "--quiet", "--config", join(ROOT, "deno.json"), "web", "--port", "0"];
  return serving([Deno.execPath(), ...task], cwd);
}

export function startBrowser() {
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

/** What a user does with the page, and reads off it. */
function userOf(page: Page) {
  const settled = () => page.locator('#app[aria-busy="false"]').waitFor({ timeout: 120_000 });
  const text = (selector: string) => page.locator(selector).innerText();
  const texts = (selector: string) => page.locator(selector).allInnerTexts();
  const variable = (name: string) => page.getByRole("group", { name, exact: true });
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const chip = (name: string, value: string) =>
    variable(name).getByRole("button", { name: value, exact: true });
  const best = () => settled().then(() => texts("#solution dd:not(.hint)"));
  const opened = (name: string) => page.locator("#summary", { hasText: `${name} ·` }).waitFor().then(settled);
  const pick = (files: Record<string, string>) =>
    page.locator("#file").setInputFiles(
      Object.entries(files).map(([name, text]) => ({
        name,
        mimeType: "text/plain",
        buffer: Buffer.from(text),
      })),
    );
  // Each model has a name of its own, since the address keeps the choices made for a name.
  let models = 0;
  const open = (model: object) => {
    const name = `own${++models}.json`;
    return pick({ [name]: JSON.stringify(model) }).then(() => opened(name));
  };
  const example = (name: string) => page.locator("#examples").selectOption(name).then(() => opened(name));
  const type = async (name: string, text: string) => {
    await page.getByRole("textbox", { name, exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  return { page, settled, text, texts, variable, button, chip, best, opened, pick, open, example, type };
}

/** A test on the page, which fails if the page logs an error or asks another host. */
export function pageTest(
  name: string,
  steps: (t: Deno.TestContext, user: ReturnType<typeof userOf>, url: string) => Promise<void>,
) {
  // Playwright keeps timers and pipes of its own.
  Deno.test(name, { sanitizeOps: false, sanitizeResources: false }, (t) =>
    inFolder(async (folder) => {
      await using server = await startServer(folder);
      await using browser = await startBrowser();
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      const errors: string[] = [];
      const requests: string[] = [];
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      page.on("request", (request) => requests.push(request.url()));
      const user = userOf(page);
      await page.goto(server.url);
      await user.settled();
      await steps(t, user, server.url);
      assertEquals(errors, []);
      assertEquals(requests.filter((url) => !url.startsWith(server.url)), []);
    }));
}
