// What the release checks share. They are named *_check.ts so that `deno task test` does not find them.
import { assert } from "@std/assert";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const MODEL = {
  variables: { pixels: [3, 2, 1], zoom: ["digital", "optical"], grams: { min: 200, max: 700 } },
  constraints: ["pixels == 3 -> zoom == 'optical'", "zoom == 'optical' -> grams >= 450"],
  prefer: ["pixels", "zoom", { minimize: "grams" }],
};
export const BEST = { pixels: 3, zoom: "optical", grams: 450 };

/** A program that asks an advisor in a worker, and what it prints. */
export const USE_ADVISOR = `import { ModelError } from "@lexcsp/core";
  import { connect } from "@lexcsp/core/advisor";
  const shop = await connect(${JSON.stringify(MODEL)});
  const { fields } = await shop.view({ given: { zoom: "digital" } });
  const error = await shop.view({ of: ["zom"] }).catch((error) => error);
  const ruler = await connect({
    variables: { at: { for: [{ min: 1, max: 14 }], values: { min: 0, max: 250 } } },
    constraints: ["allDifferent(at[j] - at[i] for i in 1..14, j in 1..14 if i != j)"],
    prefer: [{ minimize: "max(at)" }],
  });
  const stop = await ruler.ranked({ signal: AbortSignal.timeout(100) }).next().catch((error) => error.name);
  const { status } = await ruler.solve({ given: { "at[1]": 0, "at[2]": 0 } });
  console.log(fields.pixels.values.map(({ possible }) => possible).join(), error instanceof ModelError, stop, status);
  shop.close();
  ruler.close();`;
export const ADVISED = "false,true,true true LimitError infeasible";

/** Each needs one of the parsers that the package depends on, and has the best solution `{ size: 2 }`. */
export const OTHER_FORMATS = {
  "sizes.csv": "size\n2\n3\n",
  "sizes.xml": `<instance format="XCSP3" type="CSP"><variables><var id="size">1 2 3</var></variables>
    <constraints><intension>gt(size,1)</intension></constraints></instance>`,
};

/** Runs a job in a new folder outside the checkout, which holds model.json and the other formats. */
export async function inFolder(job: (folder: string) => Promise<void>) {
  const folder = await Deno.makeTempDir({ prefix: "lexcsp-release-" });
  try {
    await write(folder, { "model.json": JSON.stringify(MODEL), ...OTHER_FORMATS });
    await job(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Installs packages into a folder, which becomes a project of ES modules. */
export async function npmInstall(folder: string, packages: string[], env: Record<string, string> = {}) {
  await write(folder, { "package.json": '{ "private": true, "type": "module" }' });
  await run(["npm", "install", "--no-audit", "--no-fund", ...packages], folder, env);
}

export async function write(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) await Deno.writeTextFile(join(folder, name), text);
}

export async function attempt([command, ...args]: string[], cwd: string, env: Record<string, string> = {}) {
  const { code, stdout, stderr } = await new Deno.Command(command, {
    args,
    cwd,
    env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", ...env },
    stdin: "null",
    signal: AbortSignal.timeout(300_000),
  }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** The output of a command that must succeed. */
export async function run(line: string[], cwd: string, env: Record<string, string> = {}) {
  const { code, stdout, stderr } = await attempt(line, cwd, env);
  assert(code === 0, `${line.join(" ")} exited with ${code}:\n${stdout}${stderr}`);
  return stdout.trim();
}
