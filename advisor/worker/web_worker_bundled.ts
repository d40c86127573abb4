/** The form that bundlers know. It goes by the package's name, since Vite's server moves this code elsewhere. */
export function webWorker(): Worker {
  return new Worker(new URL("@lexcsp/core/advisor/worker", import.meta.url), { type: "module" });
}
