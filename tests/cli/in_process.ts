// Runs the command in the test's own process, on a host that has pipes for streams. A process takes far longer
// to start than most commands take to answer. Runs must not overlap.
import { fileURLToPath } from "node:url";
import { host } from "../../cli/hosts/host.ts";
import { main } from "../../cli/main.ts";

export const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** `input` is standard input, an object being sent as JSON, and `columns` the width that the output must fit. */
export async function run(args, { input = "", columns } = {}) {
  const written = { stdout: "", stderr: "" };
  const original = { ...host };
  Object.assign(host, {
    isTerminal: () => false,
    variable: (name) => name === "COLUMNS" ? columns : undefined,
    chunks: () => new Blob([typeof input === "string" ? input : JSON.stringify(input)]).stream(),
    listen: () => ({
      signal: new AbortController().signal,
      guard: (work) => Promise.resolve().then(work),
      release() {},
    }),
    write(stream, bytes) {
      written[stream] += new TextDecoder().decode(bytes);
      return bytes.length;
    },
  });
  try {
    return { code: await main(args), out: written.stdout, err: written.stderr };
  } finally {
    Object.assign(host, original);
  }
}

/** What `--json` prints. */
export async function json(args, input) {
  const { out, err } = await run([...args, "--json"], { input });
  if (err) throw new Error(err);
  return JSON.parse(out);
}
