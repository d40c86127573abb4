// From bytes, however they were saved, to text with "\n" line ends.
import { ModelError } from "../model/errors.ts";
import { show } from "../model/input/messages.ts";
import { CODE_PAGES, firstForeignWord, isWord } from "./code_pages.ts";

/** The largest file, also once unzipped. JavaScript engines cap a string at about twice this. */
export const MAX_BYTES = 256 * 2 ** 20;

/** The first bytes of files that are often passed by mistake, and what to do about each. */
const UNREADABLE: readonly (readonly [string, string])[] = [
  ["PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"],
  ["\xfd7zXZ", "compressed with xz; unpack it first"],
  ["]\0\0", "compressed with LZMA; unpack it first"],
  ["BZh91AY", "compressed with bzip2; unpack it first"],
  ["(\xb5/\xfd", "compressed with Zstandard; unpack it first"],
  ["\xff\xfe\0\0", "in UTF-32; save it as UTF-8"],
  ["\0\0\xfe\xff", "in UTF-32; save it as UTF-8"],
  ["%PDF-", "a PDF document"],
];

/** The number of line ends in `text` from `start` up to `end`. */
export function countLines(text: string, start = 0, end: number = text.length): number {
  let count = 0;
  for (let i = start; i < end; i++) if (text.charCodeAt(i) === 10) count++;
  return count;
}

/** An error on the line that holds `offset`. */
export function errorAt(text: string, offset: number, reason: string): ModelError {
  return new ModelError(`line ${1 + countLines(text, 0, offset)}`, reason);
}

function checkSize(size: number, state = ""): void {
  if (size <= MAX_BYTES) return;
  throw new ModelError("", `The file is larger${state} than the limit of ${MAX_BYTES / 2 ** 20} MiB`);
}

async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  // Fed in small pieces, since a decompressor may expand a whole piece, up to a thousandfold, in one go.
  const PIECE = 16_384;
  let fed = 0;
  const reader = new ReadableStream<BufferSource>({
    pull(controller) {
      if (fed >= bytes.length) controller.close();
      else controller.enqueue(new Uint8Array(bytes.subarray(fed, fed += PIECE)));
    },
  }).pipeThrough(new DecompressionStream("gzip")).getReader();
  const damaged = () => {
    throw new ModelError("", "The gzip data is damaged or cut short");
  };
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next; !(next = await reader.read().catch(damaged)).done;) {
    size += next.value.length;
    if (size > MAX_BYTES) await reader.cancel().catch(damaged);
    checkSize(size, ", once unzipped,");
    chunks.push(next.value);
  }
  const whole = new Uint8Array(size);
  let filled = 0;
  for (const chunk of chunks) {
    whole.set(chunk, filled);
    filled += chunk.length;
  }
  return whole;
}

/** The byte order of UTF-16, from its mark or from the zero halves of ASCII characters. */
function utf16Label(head: string): string | undefined {
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === "\0") zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 4 <= head.length) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(label: string, bytes: Uint8Array): string | undefined {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(label, { fatal: true });
  } catch {
    throw new ModelError("", `Unknown encoding ${show(label)}`);
  }
  try {
    // Unless it streams, Node takes Windows-1252 for Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Node can be built without the tables of most code pages. */
function canDecode(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** The code page of bytes that are not UTF-8, where it can be told. `lossy` is their reading as UTF-8. */
function guessCodePage(bytes: Uint8Array, lossy: string): string {
  const fail = (reason: string) => errorAt(lossy, lossy.indexOf("\ufffd"), reason);
  let balance = bytes[0] === 0xef && bytes[1] === 0xbb ? Infinity : 0;
  for (const [char] of lossy.matchAll(/[\x80-\uffff]/g)) balance += char === "\ufffd" ? -1 : 1;
  // A code page seldom forms valid UTF-8 by chance, and reading damaged UTF-8 as one garbles every accent.
  if (balance >= 0) {
    throw fail(
      "The file looks like UTF-8, but this line is not; save all of it in one encoding, or name its encoding",
    );
  }
  const western = decodeAs("windows-1252", bytes)!;
  const foreign = firstForeignWord(western);
  if (!foreign) return "windows-1252";
  // Windows-1252 has a byte for each character, so its offsets are those of the bytes.
  const word = bytes.subarray(foreign.start, foreign.end);
  const readings = CODE_PAGES.flatMap((label) => {
    const text = canDecode(label) ? decodeAs(label, word) : undefined;
    return text && isWord(text) && decodeAs(label, bytes) ? `${show(text)} in ${label}` : [];
  });
  const hint = readings.length > 0 ? `. A word on this line reads ${readings.slice(0, 4).join(", ")}` : "";
  throw errorAt(
    western,
    foreign.start,
    `The text is neither Unicode nor Western European; save it as UTF-8, or name its encoding${hint}`,
  );
}

function decodeBytes(bytes: Uint8Array, encoding: string | undefined): string {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const unreadable = UNREADABLE.find(([magic]) => head.startsWith(magic));
  if (unreadable) throw new ModelError("", `The file is ${unreadable[1]}`);

  let label = utf16Label(head);
  if (!label) {
    const lossy = new TextDecoder().decode(bytes);
    // This Japanese encoding has only ASCII bytes, and marks itself with escapes.
    if (lossy.includes("\x1b$B")) return decodeAs("iso-2022-jp", bytes) ?? lossy;
    // Binary data is refused later, for its zero bytes.
    if (!lossy.includes("\ufffd") || lossy.includes("\0") || decodeAs("utf-8", bytes)) return lossy;
    const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.:-]+)/i.exec(head)?.[1];
    label = encoding ?? declared ?? guessCodePage(bytes, lossy);
  }
  const text = decodeAs(label, bytes);
  if (text === undefined) throw new ModelError("", `The file is not valid ${label}; it may be cut short`);
  return text;
}

/** The text of a file, without byte-order mark. `encoding` names the code page of bytes that are not Unicode. */
export async function decode(input: Uint8Array | string, encoding?: string): Promise<string> {
  if (typeof input !== "string" && !(input instanceof Uint8Array)) {
    throw new ModelError("", `Expected a file's content as a Uint8Array or a string, not ${show(input)}`);
  }
  checkSize(input.length);
  let text = typeof input === "string"
    ? input
    : decodeBytes(input[0] === 0x1f && input[1] === 0x8b ? await gunzip(input) : input, encoding);
  text = text.replace(/^\ufeff+/, "");
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.includes("\r")) text = text.replace(/\r\r\n|\r\n?/g, "\n");
  if (text.includes("\0")) {
    throw errorAt(text, text.indexOf("\0"), "The file is not text: it holds a zero byte");
  }
  if (!/\S/.test(text)) throw new ModelError("", "The file is empty");
  return text;
}
