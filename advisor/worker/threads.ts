// Workers as browsers and Deno have them, or else as Node does.
import type { Port, Reply, Request } from "./protocol.ts";
import { webWorker } from "./web_worker.ts";

const isNode = typeof Worker === "undefined" && "process" in globalThis;
// Not a literal in the import, so that bundlers for browsers leave it alone.
const NODE_THREADS = "node:worker_threads";
const nodeThreads = () => import(/* @vite-ignore */ /* webpackIgnore: true */ NODE_THREADS);

export async function startWorker(
  receive: (reply: Reply) => void,
  fail: (error: Error) => void,
): Promise<Port<Request> & { terminate(): void }> {
  if (!isNode) {
    const worker = webWorker();
    worker.onmessage = ({ data }) => receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      fail(new Error(`The solver's worker failed: ${event.message ?? "it could not be loaded"}`));
    };
    return worker;
  }
  const { Worker } = await nodeThreads();
  // Some of the program's own flags, such as --input-type, are refused in a worker.
  const worker = new Worker(new URL(import.meta.url.replace(/threads(?=\.[jt]s$)/, "serve")), {
    execArgv: [],
  });
  return worker.on("message", receive).on("error", fail);
}

/** The worker's end. `join` is called before any request is received. */
export async function joinParent(
  join: (port: Port<Reply>) => void,
  receive: (request: Request) => void,
): Promise<void> {
  const port = isNode ? (await nodeThreads()).parentPort : globalThis;
  join(port);
  port.addEventListener("message", ({ data }: MessageEvent<Request>) => receive(data));
}
