/** Starts serve.ts, or what that was built as. A bundler takes web_worker_bundled.ts in this file's place. */
export function webWorker(): Worker {
  const file = import.meta.url.endsWith(".ts") ? "serve.ts" : "serve.js";
  return new Worker(new URL(file, import.meta.url), { type: "module" });
}
