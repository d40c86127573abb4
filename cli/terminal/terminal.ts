// Output. Writes are synchronous, so none is lost at exit, and all text has its control characters escaped.
import { ModelError } from "../../mod.ts";
import { host } from "../hosts/host.ts";
import type { Stream } from "../hosts/types.ts";
import { cut, flow } from "./width.ts";

/** The exit statuses. */
export const EXIT = { answered: 0, infeasible: 1, badInput: 2, stopped: 3, bug: 70 } as const;

// deno-lint-ignore no-control-regex
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33 };
/** The width that lists and grids keep to where no terminal sets one. */
const PIPE_WIDTH = 120;
/** Room for the "^C" that a terminal echoes after the status line. */
const ECHO = 2;

type Style = keyof typeof STYLES;

const encoder = new TextEncoder();
const closed = new Set<Stream>();
let statusLength = 0;

function send(stream: Stream, text: string): void {
  for (let bytes = encoder.encode(text); bytes.length > 0 && !closed.has(stream);) {
    try {
      bytes = bytes.subarray(host.write(stream, bytes));
    } catch (error) {
      const { code, name, message } = Object(error);
      if (code === "EAGAIN" || name === "WouldBlock") {
        // Another process made the pipe non-blocking, and it is full: sleep for a millisecond.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        continue;
      }
      closed.add(stream);
      const readerLeft = code === "EPIPE" || code === "ECONNRESET";
      if (stream === "stdout" && !readerLeft) throw new ModelError("standard output", message);
    }
  }
}

/** Whether whoever read standard output has gone, as `head` does. */
export function readerGone(): boolean {
  return closed.has("stdout");
}

/** Text that a terminal will show and not obey. The escapes are JSON's, so JSON stays JSON. */
export function escape(text: string): string {
  return text.replace(CONTROLS, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The width that the answer must fit: the terminal's, or in a pipe that of `COLUMNS`, if it is set. */
export function strictWidth(): number | undefined {
  const columns = host.isTerminal("stdout") ? host.size()?.columns : Number(host.variable("COLUMNS"));
  return columns ? Math.max(20, columns) : undefined;
}

/** The width at which to break what can be broken without loss. */
export function lineWidth(): number {
  return strictWidth() ?? PIPE_WIDTH;
}

/** Shows a line on standard error until the next output. It needs no escape codes. */
export function status(text: string): void {
  const line = cut(escape(text), (host.size()?.columns || 80) - ECHO - 1);
  send("stderr", `\r${line.padEnd(statusLength)}`);
  statusLength = line.length;
}

export function clearStatus(): void {
  if (statusLength > 0) send("stderr", `\r${" ".repeat(statusLength + ECHO)}\r`);
  statusLength = 0;
}

/** Writes text as it is. */
export function write(text: string, stream: Stream = "stdout"): void {
  clearStatus();
  send(stream, text);
}

export function paint(text: string, style: Style | undefined, stream: Stream): string {
  return style && !host.noColor && host.isTerminal(stream) ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Writes a line of the answer. */
export function say(line: string, style?: Style, stream: Stream = "stdout"): void {
  write(`${paint(escape(line), style, stream)}\n`, stream);
}

/** Writes a sentence, broken between words to fit the terminal. */
export function tell(sentence: string, style?: Style, stream: Stream = "stdout"): void {
  const room = strictWidth();
  const [indent] = /^ *(?:- )?/.exec(sentence)!;
  const lines = room
    ? flow(escape(sentence).slice(indent.length).split(" "), room - indent.length)
    : [sentence.slice(indent.length)];
  lines.forEach((line, i) => say((i === 0 ? indent : " ".repeat(indent.length)) + line, style, stream));
}

/** Writes a line that is no part of the answer. */
export function note(line: string, style?: Style): void {
  say(line, style, "stderr");
}

export function json(value: unknown): string {
  return escape(JSON.stringify(value));
}
