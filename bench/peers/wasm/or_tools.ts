// Loads CP-SAT from the package or-tools-wasm.
import { pathToFileURL } from "node:url";
import { requirePeer } from "./serve.ts";

/** The part of the package's proto-first interface that is used here. */
export interface CpSat {
  createModel(model: object): Promise<Uint8Array>;
  solve(
    model: Uint8Array,
    parameters: object,
  ): Promise<{ response: { status: string; solution: unknown[]; objectiveValue?: number } }>;
}

export async function loadCpSat(): Promise<CpSat> {
  return (await import(pathToFileURL(requirePeer.resolve("or-tools-wasm/cp-sat")).href)).CpSat;
}
