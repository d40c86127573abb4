// From a path on the command line to a model, with messages that name the file.
import { LimitError, type Model, ModelError, type Solution } from "../../mod.ts";
import { readAs, type ReadOptions } from "../../formats/read.ts";
import { type Format, recognise } from "../../formats/recognise.ts";
import { decode, MAX_BYTES } from "../../formats/text.ts";
import { didYouMean } from "../../model/input/messages.ts";
import { isObject } from "../../model/input/shape.ts";
import { type Arguments, COMMANDS } from "./arguments.ts";
import { host } from "../hosts/host.ts";
import { note } from "../terminal/terminal.ts";

const FAILURES = new Map([
  ["ENOENT", "no such file"],
  ["ENOTDIR", "no such file"],
  ["EISDIR", "this is a folder, not a file"],
  ["EACCES", "permission denied"],
]);

/** The readers' advice, and the flags that follow it. */
const ADVICE = [
  ["name the decimal mark", "name the decimal mark (--decimal . or --decimal ,)"],
  ["keep the column as text", "keep the column as text (--text COLUMN)"],
  ["name the header's line", "name the header's line (--header LINE)"],
  ["name its encoding", "name its encoding (such as --encoding windows-1251)"],
];

function withFlags(message: string): string {
  return ADVICE.reduce((text, [advice, flag]) => text.replace(advice, flag), message);
}

/** More warnings than this would bury the answer. */
export const MOST_WARNINGS = 10;

export const PERMISSION_ADVICE = "Deno needs permission to read; add -R, as in: deno run -R cli.ts FILE";

export function lacksPermission(error: unknown): boolean {
  return error instanceof Error && error.message.includes("Requires read access");
}

/** Waits for input, unless Ctrl-C comes first. */
export function unlessAborted<T>(pending: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = () => reject(new LimitError("abort signal"));
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    pending.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

function checkSize(bytes: number): void {
  // More than `readModel` takes is not worth holding, and a device may never end.
  if (bytes > MAX_BYTES) throw new Error(`larger than the limit of ${MAX_BYTES / 2 ** 20} MiB`);
}

async function drain(path?: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of host.chunks(path)) {
    checkSize(size += chunk.length);
    chunks.push(chunk);
  }
  const whole = new Uint8Array(size);
  for (const chunk of chunks.reverse()) whole.set(chunk, size -= chunk.length);
  return whole;
}

/** With its last separator, so that a name can be appended. */
function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

function nearbyFile(path: string): string {
  const folder = folderOf(path);
  const name = path.slice(folder.length);
  try {
    const names = host.list(folder || ".").filter((other) => other !== name);
    return didYouMean(names.find((other) => other.startsWith(`${name}.`)) ?? name, names);
  } catch {
    return "";
  }
}

/** A file's bytes; without a path, those of standard input. Its errors leave naming the file to the caller. */
async function read(path?: string): Promise<Uint8Array> {
  try {
    const size = path === undefined ? undefined : host.sizeOf(path);
    if (path === undefined || size === undefined) return await drain(path);
    checkSize(size);
    return host.readFile(path);
  } catch (error) {
    const { code, message } = Object(error);
    if (lacksPermission(error)) throw new Error(PERMISSION_ADVICE);
    const hint = code === "ENOENT" && path ? nearbyFile(path) || didYouMean(path, COMMANDS) : "";
    throw new Error((FAILURES.get(code) ?? message) + hint);
  }
}

/** The text of a file that the command line names. */
async function readText(file: string, signal: AbortSignal, encoding?: string): Promise<string> {
  // Deno opens /dev/stdin only with every permission.
  const path = file === "-" || file === "/dev/stdin" ? undefined : file;
  const content = read(path).catch(({ message }) => Promise.reject(new ModelError("", message)));
  return await decode(await unlessAborted(content, signal), encoding);
}

/** What messages call the file. */
export function fileLabel(file: string): string {
  return file === "-" ? "standard input" : file;
}

/** Reads a model, and the CSV tables that it names from its own folder. */
export async function loadModel(
  file: string,
  args: Arguments,
  signal: AbortSignal,
): Promise<{ model: Model; format: Format }> {
  let warnings = 0;
  const options: ReadOptions = {
    decimal: args.oneOf("decimal", [".", ","]),
    header: args.number("header"),
    text: args.all("text"),
    onWarning({ path, reason }) {
      if (warnings++ < MOST_WARNINGS) {
        note(`warning: ${fileLabel(file)}: ${path}: ${withFlags(reason)}`, "yellow");
      }
    },
    encoding: args.last("encoding"),
    open: (path: string) => read(/^([a-z]:)?[\\/]/i.test(path) ? path : folderOf(file) + path),
  };
  try {
    const text = await readText(file, signal, options.encoding);
    const format = recognise(text);
    return { model: await readAs(format, text, options), format };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(fileLabel(file), withFlags(error.message));
  }
}

/** Reads a solution, or the first in what `--json` printed. */
export async function loadSolution(file: string, signal: AbortSignal): Promise<Solution> {
  try {
    const [first] = [JSON.parse(await readText(file, signal))].flat();
    const answer = isObject(first?.best) ? first.best : first;
    // The value of a variable is never an object, whatever it is called.
    const isAnswer = [answer?.solution, answer?.stats, answer?.conflict].some(isObject);
    const solution = isAnswer ? answer.solution : answer;
    if (isObject(solution) && !Object.values(solution).some(isObject)) return solution as Solution;
    throw new Error("there is no solution in it");
  } catch (error) {
    if (error instanceof LimitError) throw error;
    throw new ModelError(`--from ${file}`, (error as Error).message);
  }
}
