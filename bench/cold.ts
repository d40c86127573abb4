// Runs a script in a fresh process, as most users meet the library, and reads the JSON on its last line.
import { fileURLToPath } from "node:url";
import { leftOutFlags } from "./left_out.ts";

/** `input` is the script's standard input. A script that fails, or outlasts `limitMs`, throws. */
export async function runCold<T>(script: URL, input: unknown, limitMs: number): Promise<T> {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", ...leftOutFlags(), fileURLToPath(script)],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    signal: AbortSignal.timeout(limitMs),
  }).spawn();
  await new Response(JSON.stringify(input)).body!.pipeTo(child.stdin);
  const { success, stdout, stderr } = await child.output();
  const [output, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes).trim());
  if (!success) throw new Error(errors || `No answer in ${limitMs} ms`);
  return JSON.parse(output.split("\n").at(-1)!);
}

/** In such a script: its input. */
export function coldInput<T>(): Promise<T> {
  return new Response(Deno.stdin.readable).json();
}
