// Writes the measured parts of docs/performance.md, and its plot, from the record of what each row last found.
import { existsSync } from "node:fs";
import { type Line, markdownTable, sideBySide } from "./findings.ts";
import { local } from "./peers.ts";
import { plot } from "./plot.ts";
import { bestPeers, means } from "./summary.ts";

const PAGE = local("../../docs/performance.md");
const PLOT = local("../../docs/plots/performance.svg");
const RECORD = local("../.build/record.json");

export interface Entry {
  /** The seed and the machine. */
  readonly heading: string;
  readonly lines: readonly Line[];
}

/** By a row's name. */
type Entries = Record<string, Entry>;

function recorded(): Entries {
  return existsSync(RECORD) ? JSON.parse(Deno.readTextFileSync(RECORD)) : {};
}

/** Keeps a row's findings, so that it can be measured again without the others. With none, forgets the row. */
export function record(row: string, entry?: Entry): void {
  Deno.mkdirSync(local("../.build"), { recursive: true });
  Deno.writeTextFileSync(RECORD, JSON.stringify({ ...recorded(), [row]: entry }));
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`. */
function withBlock(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [from, to] = [page.indexOf(open), page.indexOf(close)];
  if (from < 0 || to < from) throw new Error(`${PAGE} lacks ${open} and ${close}`);
  return `${page.slice(0, from)}${open}\n\n${content}\n\n${page.slice(to)}`;
}

/** Returns the rows that have no record. Unless there are none, nothing is written. */
export function writePage(rows: readonly string[]): string[] {
  const entries = recorded();
  const missing = rows.filter((row) => !entries[row]);
  if (missing.length > 0) return missing;

  const lines = rows.flatMap((row) => entries[row].lines);
  const headings = new Set(rows.map((row) => entries[row].heading));
  const duels = bestPeers(lines);
  const table = markdownTable(
    ["work", "ours", "best peer", "its time", "its time over ours", "our first, cold call"],
    duels.map((duel) => {
      const { ours, other, result, cold = "" } = sideBySide(duel);
      return [duel.work, ours!, duel.peer, other!, result, cold];
    }),
  );
  const figures = [...means(lines), ...lines].flatMap(({ sentence }) => sentence ? `- ${sentence}` : []);

  const withTable = withBlock(Deno.readTextFileSync(PAGE), "table", `${table}\n\n${[...headings].join(" ")}`);
  Deno.writeTextFileSync(PAGE, withBlock(withTable, "figures", figures.join("\n")));
  Deno.writeTextFileSync(PLOT, plot(duels));
  new Deno.Command(Deno.execPath(), { args: ["fmt", "--quiet", PAGE], cwd: local("../..") }).outputSync();
  return [];
}
