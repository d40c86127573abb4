// Tells a file's format from its content. CSV has no mark of its own, and any text would pass for a catalogue of
// one column, so the formats that we do not read are recognised too, and refused as what they are.
import { ModelError } from "../model/errors.ts";

export type Format = "JSON" | "records" | "XML" | "UVL" | "DIMACS" | "CSV";

/** An opening bracket, a comment, or a first key whose brace was lost. */
const JSON_START = /^\s*(?:[{[]|\/[/*]|"[^"\n]*"\s*:)/;

/** Tells UVL whose first section is misspelt or lost. */
const GROUP_OF_FEATURES = /^([ \t]+)(?:mandatory|optional|alternative|or)[ \t]*\n\1[ \t]+\S/m;

const READABLE = "JSON, CSV, UVL, FeatureIDE XML, DIMACS CNF and XCSP are read";

/** How much of a file is looked at to tell a foreign format. */
const SAMPLE_LENGTH = 20_000;

/** Each is tried, in this order, on the lines of the sample that are not blank. */
const FOREIGN: readonly (readonly [name: string, test: (lines: readonly string[]) => boolean])[] = [
  ["WCNF (weighted clauses for MaxSAT)", isWcnf],
  ["WCSP (toulbar2's weighted constraints)", isWcsp],
  ["OPB (pseudo-Boolean constraints)", isOpb],
  ["FlatZinc", isFlatZinc],
  ["MiniZinc", isMiniZinc],
  ["SMT-LIB", (lines) => /^\((?:set-|declare-|assert\b)/.test(firstBeyond(lines, /^;/))],
  ["in the LP format", isLp],
  ["in the MPS format", (lines) => /^NAME\b/.test(firstBeyond(lines, /^\*/)) && lines.includes("ROWS")],
  ["YAML", isYaml],
  ["a list of settings (NAME = VALUE)", isSettings],
];

/** Throws a `ModelError` for a file in a format that no reader takes. */
export function recognise(text: string): Format {
  if (/^\s*```/.test(text)) {
    throw new ModelError("", "The file is wrapped in a Markdown fence (```); remove it");
  }
  if (isUvl(text)) return "UVL";
  if (isRecords(text)) return "records";
  if (JSON_START.test(text)) return "JSON";
  if (/^\s*</.test(text)) return "XML";
  const dimacs = dimacsSigns(text);
  if (dimacs === "header") return "DIMACS";
  const sample = text.slice(0, SAMPLE_LENGTH);
  if (GROUP_OF_FEATURES.test(sample)) return "UVL";
  const lines = sample.split("\n").map((line) => line.trimEnd()).filter(Boolean);
  if (sample.length < text.length && lines.length > 1) lines.pop();
  const foreign = FOREIGN.find(([, test]) => lines.length > 0 && test(lines));
  if (foreign) throw new ModelError("", `The file is ${foreign[0]}, which is not supported; ${READABLE}`);
  if (dimacs === "no header") return "DIMACS";
  if (!isProse(lines, sample)) return "CSV";
  const advice = "If it is a CSV file, put its header in double quotes";
  throw new ModelError("", `The file is prose, not a model; ${READABLE}. ${advice}`);
}

/** The offset of the first character that is neither space nor in a `//` or block comment. */
function skipComments(text: string, from: number): number {
  const filler = /\s+|\/\/.*|\/\*[^]*?\*\//y;
  let at = from;
  for (filler.lastIndex = at; filler.test(text);) at = filler.lastIndex;
  return at;
}

/** A JSON array of objects, or one object to a line (NDJSON) where the first is no model. */
export function isRecords(text: string): boolean {
  const start = skipComments(text, 0);
  if (text[start] === "[") return text[skipComments(text, start + 1)] === "{";
  const end = text.indexOf("\n", start);
  if (text[start] !== "{" || end < 0 || text[skipComments(text, end)] !== "{") return false;
  const line = text.slice(start, end).trimEnd();
  return /^\{\s*".*\}$/.test(line) && !/"variables"\s*:\s*\{/.test(line);
}

function indentAt(text: string, offset: number): number {
  return offset - text.lastIndexOf("\n", offset - 1) - 1;
}

/** A section's keyword comes first. A column called "features" differs in that no line below is indented. */
function isUvl(text: string): boolean {
  const start = skipComments(text, 0);
  const section =
    /(?:features|imports|include|constraints)[ \t\xa0]*(?=\/[/*]|\n|$)|(namespace)[ \t]+[^\s,;|]/y;
  section.lastIndex = start;
  const match = section.exec(text);
  if (!match) return false;
  if (match[1]) {
    return /^[ \t]*(?:features|imports|include)\b/m.test(text) || !text.slice(start).trim().includes("\n");
  }
  const next = skipComments(text, section.lastIndex);
  const isIndented = next < text.length && indentAt(text, next) > indentAt(text, start);
  return isIndented || /\S/.test(text.slice(0, start));
}

/** A file that lost its `p cnf` line still goes to the DIMACS reader, which says so. */
function dimacsSigns(text: string): "header" | "no header" | undefined {
  const lines = /\S.*/g;
  let onlyComments = true;
  let comments = 0;
  for (const [line] of text.matchAll(lines)) {
    if (/^p\s+(?:cnf\b|[a-z]+\s+\d)/i.test(line)) return "header";
    if (line[0] !== "c") {
      const goesOn = /^-?\d+ [-\d ]*$/.test(line) || (comments > 0 && /^(?:p(?:\s|$)|h [-\d ]*$)/.test(line));
      return onlyComments && goesOn ? "no header" : undefined;
    }
    onlyComments &&= /^c(?: |$)/.test(line);
    comments++;
  }
  return onlyComments && comments > 0 ? "no header" : undefined;
}

/** The first line that is not a comment. */
function firstBeyond(lines: readonly string[], comment: RegExp): string {
  return lines.find((line) => !comment.test(line))?.trim() ?? "";
}

function share(lines: readonly string[], test: (line: string) => boolean): number {
  return lines.filter(test).length / lines.length;
}

/** Since 2022 the format has no header, and a clause starts with its weight, or with h if it is hard. */
function isWcnf(lines: readonly string[]): boolean {
  const clauses = lines.filter((line) => !/^c(?:\s|$)/.test(line));
  return clauses.some((line) => line.startsWith("h")) &&
    clauses.every((line) => /^[h\d][-\d\s]*$/.test(line) && /\s0$/.test(line));
}

/** A name and four numbers, the first of which counts the domain sizes that follow. */
function isWcsp([header, sizes]: readonly string[]): boolean {
  return /^\s*[^\s,;]+(?: +\d+){4}$/.test(header) && /^[-\d ]*$/.test(sizes ?? "");
}

function isOpb(lines: readonly string[]): boolean {
  const statement = /^(?:(?:min|max|soft):|(?:\[\d+\]\s*)?[-+]?\d+\s*\*?\s*~?x\d+\s).*;$/;
  return /^\*\s*#variable=/.test(lines[0]) || statement.test(firstBeyond(lines, /^\*/));
}

/** MiniZinc whose items are only declarations and calls of the solver's own predicates. */
function isFlatZinc(lines: readonly string[]): boolean {
  const item =
    /^(?:%|(?:var|array|predicate|solve)\b.*;$|constraint\s+(?:int|bool|float|set|array|fzn)\w*\(.*;$)/;
  return isMiniZinc(lines) && lines.every((line) => item.test(line));
}

function isMiniZinc(lines: readonly string[]): boolean {
  const item =
    /^(?:include\s+"|(?:var|par)\s[^,]*:|var\s*\{|array\s*\[|(?:int|bool|float|set of \w+)\s*:|enum\s+\w+\s*[=;]|predicate\s+\w+\(|constraint\s.*[(<>=]|solve\s+(?:satisfy|m..imize))/;
  return item.test(firstBeyond(lines, /^\s*%/)) && lines.some((line) => /;\s*(?:%.*)?$/.test(line));
}

function isLp(lines: readonly string[]): boolean {
  return /^(?:minimi[sz]e|maximi[sz]e|min|max)\b/i.test(firstBeyond(lines, /^\\/)) &&
    lines.some((line) => /^\s*(?:subject to|s\.t\.|st)$/i.test(line));
}

function isYaml(all: readonly string[]): boolean {
  const lines = all.filter((line) => !/^\s*#/.test(line));
  if (lines.length === 0) return false;
  const isEntry = (line: string) => /^(?:- |'?[\p{L}_$][^,;\t:]*:(?: |$))/u.test(line);
  if (/^%YAML/.test(lines[0]) || (lines[0] === "---" && isEntry(lines[1] ?? ""))) return true;
  const isNested = (line: string) => /^ {2}/.test(line) || line === "---";
  return isEntry(lines[0]) && lines.every((line) => isEntry(line) || isNested(line));
}

/** Such as TOML, a kernel's .config, or MiniZinc's data. */
function isSettings(all: readonly string[]): boolean {
  const lines = all.filter((line) => !/^\s*[#%[]/.test(line));
  const isSetting = (line: string) => /^[\w.-]+\s*=[^=]/.test(line) && !/^sep=/i.test(line);
  return lines.length > 0 && isSetting(lines[0]) && share(lines, isSetting) > 0.5;
}

function countWords(line: string): number {
  return line.split(" ").filter((word) => /\p{L}/u.test(word)).length;
}

/** Sentences from the first line on, where a catalogue would have its header. */
function isProse(all: readonly string[], sample: string): boolean {
  const lines = all.filter((line) => !/^(?:#|[-=]{3})/.test(line));
  if (lines.length === 0 || /^(?:"|sep=)/i.test(lines[0])) return false;
  // A spreadsheet writes no space after a separator; "1,000" aside, prose always does.
  const hasCells = (line: string) => /\t|\||;\S|,[^\s\d]|\D,\d/.test(line);
  const endsSentence = (line: string) => /[\p{L}\d)][.!?]["')]?$/u.test(line);
  const isWordy = (line: string) => countWords(line) >= (endsSentence(line) ? 3 : 5);
  if (lines.slice(0, 3).some(hasCells) || share(lines, hasCells) >= 0.5 || share(lines, isWordy) < 0.5) {
    return false;
  }
  const separators = lines.map((line) => line.replace(/"[^"]*"|[^,;]/g, "").length);
  const width = separators.at(-1)!;
  const isGrid = width > 0 &&
    separators.filter((count) => count === width).length > Math.max(1, lines.length / 2);
  if (isGrid && !lines[0].endsWith(",")) return lines.every(endsSentence);
  const hasHeading = /^[-=]{3}/.test(all[1] ?? "") ||
    sample.trimStart().startsWith(`${lines[0].trimStart()}\n\n`);
  const hasSentences = lines.some(endsSentence);
  return countWords(lines[0]) >= 7 ||
    (hasSentences && (hasHeading || isWordy(lines[0]) || /[,.!]$/.test(lines[0])));
}
