// Serves the configurator on loopback: `deno task web [--port N]`. Everything is built at the start and served
// from memory, so no address can reach any other file.
import { parseArgs } from "node:util";
import { readModel, writeModel } from "../../formats/mod.ts";
import { bundle } from "../../scripts/bundle.ts";

const HOSTNAME = "127.0.0.1";
const EXAMPLES = new URL("../", import.meta.url);
const JSON_TYPE = "application/json";

/** By path. */
const files = new Map<string, { type: string; body: BodyInit }>();

async function addPage(): Promise<void> {
  const here = (name: string) => new URL(name, import.meta.url);
  files.set("/", { type: "text/html", body: await Deno.readFile(here("index.html")) });
  for (const name of ["style.css", "panels.css", "controls.css", "structures.css", "narrow.css"]) {
    files.set(`/${name}`, { type: "text/css", body: await Deno.readFile(here(name)) });
  }
  for (const [name, entry] of [["page", "page.ts"], ["serve", "../../advisor/worker/serve.ts"]]) {
    files.set(`/${name}.js`, { type: "text/javascript", body: await bundle(here(entry)) });
  }
}

/** Each model in examples/, as JSON that holds the files it names. */
async function addExamples(): Promise<void> {
  const open = (path: string) => Deno.readFile(new URL(encodeURI(path), EXAMPLES));
  const names = [...Deno.readDirSync(EXAMPLES)].map(({ name }) => name).filter((name) =>
    /\.(?:json|uvl|csv)$/.test(name)
  );
  for (const name of names) {
    const body = writeModel(await readModel(await open(name), { open }));
    files.set(`/examples/${encodeURIComponent(name)}`, { type: JSON_TYPE, body });
  }
  files.set("/examples/", { type: JSON_TYPE, body: JSON.stringify(names.sort()) });
}

function answer(request: Request): Response {
  const file = files.get(new URL(request.url).pathname);
  if (!file) return new Response("Not found", { status: 404 });
  return new Response(file.body, {
    headers: {
      "content-type": `${file.type}; charset=utf-8`,
      // The page needs no inline script and no other host, so a model has no way to run or to leave it.
      "content-security-policy": "default-src 'self'; img-src data:",
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
    },
  });
}

function listen(port: number): void {
  const onListen = ({ port }: Deno.NetAddr) =>
    console.log(`The configurator is at http://${HOSTNAME}:${port}/`);
  Deno.serve({ hostname: HOSTNAME, port, onListen }, answer);
}

const { port } = parseArgs({ args: Deno.args, options: { port: { type: "string" } } }).values;
await Promise.all([addPage(), addExamples()]);
try {
  listen(Number(port ?? 8000));
} catch (error) {
  if (port !== undefined || !(error instanceof Deno.errors.AddrInUse)) throw error;
  listen(0);
}
