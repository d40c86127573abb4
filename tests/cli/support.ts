// Runs the command as a user would: in a process of its own, with only read permission.
import { fileURLToPath } from "node:url";
import { marketSplit } from "../support/hard.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const CAMERA = "examples/camera.json";

export interface Options {
  /** Standard input; an object is sent as JSON. */
  input?: string | object;
  permissions?: string[];
}

export function start(args: string[], permissions = ["-R"]): Deno.ChildProcess {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", ...permissions, "cli.ts", ...args],
    cwd: ROOT,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Sends all of standard input. A command that has no use for it may be gone already. */
export async function feed(child: Deno.ChildProcess, input: Options["input"] = ""): Promise<void> {
  const text = typeof input === "string" ? input : JSON.stringify(input);
  await new Blob([text]).stream().pipeTo(child.stdin).catch(() => {});
}

export async function run(args: string[], { input, permissions }: Options = {}) {
  const child = start(args, permissions);
  const [{ code, stdout, stderr }] = await Promise.all([child.output(), feed(child, input)]);
  const decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), err: decoder.decode(stderr) };
}

/** What `--json` prints. */
export async function json(args: string[], input?: Options["input"]) {
  const { out, err } = await run([...args, "--json"], { input });
  if (err) throw new Error(err);
  return JSON.parse(out);
}

/** Too hard unless `spare` is set: a solution is at hand, but no proof that it is best. */
export function market() {
  const { variables, constraints } = marketSplit("!spare");
  return { variables: { spare: [false, true], ...variables }, constraints, prefer: ["spare"] };
}
