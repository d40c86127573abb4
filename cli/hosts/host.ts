// Deno could run the Node host too, but loading `node:fs` there takes 40 ms, which is longer than loading the
// solver and solving a small model.
import { denoHost } from "./deno.ts";
import type { Host } from "./types.ts";

export const host: Host = "Deno" in globalThis ? denoHost() : (await import("./node.ts")).nodeHost;
