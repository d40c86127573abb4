// Writes the measured parts of docs/performance.md, and its plot, from the record of what each row last found.
import { existsSync } from "node:fs";
import { GROUP as PLANS, plansTable } from "../plans/standing.ts";
import { type Line, markdownTable, sideBySide } from "./findings.ts";
import { local } from "./peers.ts";
import { plot } from "./plot.ts";
import type { Row } from "./row.ts";
import { bestPeers, means } from "./summary.ts";

const PAGE = local("../../docs/performance.md");
const PLOT = local("../../docs/plots/performance.svg");
const RECORD = local("../.build/record.json");
const HEADER = ["work", "ours", "best peer", "its time", "its time over ours", "our first, cold call"];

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

/** The text before, within and after the block from `<!-- name -->` to `<!-- /name -->`. */
function splitAt(page: string, name: string): string[] {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [from, to] = [page.indexOf(open), page.indexOf(close)];
  if (from < 0 || to < from) throw new Error(`${PAGE} lacks ${open} and ${close}`);
  return [page.slice(0, from + open.length), page.slice(from + open.length, to), page.slice(to)];
}

function withBlock(page: string, name: string, paragraphs: readonly string[]): string {
  const [before, , after] = splitAt(page, name);
  return [before, ...paragraphs, after].join("\n\n");
}

/** The cells of the page's table of peers, without its header. */
function tableOn(page: string): string[][] {
  const rows = splitAt(page, "table")[1].split("\n").filter((line) => line.startsWith("|"));
  return rows.slice(2).map((row) => row.split("|").slice(1, -1).map((cell) => cell.trim()));
}

function headingsOf(entries: readonly Entry[]): string[] {
  return [...new Set(entries.map(({ heading }) => heading))];
}

/** Kinds of work that the entries lack stay in the table, and then so do its seeds. */
function withTable(page: string, entries: readonly Entry[]): string {
  const racers = entries.filter(({ lines }) => lines.some(({ duel }) => duel));
  const duels = bestPeers(racers.flatMap(({ lines }) => lines));
  if (duels.length === 0) return page;
  const byWork = new Map(tableOn(page).map((cells) => [cells[0], HEADER.map((_, i) => cells[i] ?? "")]));
  for (const duel of duels) {
    const { ours, other, result, cold = "" } = sideBySide(duel);
    byWork.set(duel.work, [duel.work, ours!, duel.peer, other!, result, cold]);
  }
  const caption = splitAt(page, "table")[1].replace(/^\|.*/gm, "").trim().replace(/\s+/g, " ");
  const kept = byWork.size > duels.length ? caption.split(/ (?=Seed )/) : [];
  const headings = new Set([...kept, ...headingsOf(racers)]);
  return withBlock(page, "table", [markdownTable(HEADER, [...byWork.values()]), [...headings].join(" ")]);
}

/** A group that has sentences has a block of its own name. */
function withSentences(page: string, group: string, entries: readonly Entry[]): string {
  const lines = entries.flatMap(({ lines }) => lines);
  const list = [...means(lines), ...lines].flatMap(({ sentence }) => sentence ? `- ${sentence}` : []).join(
    "\n",
  );
  if (list === "") return page;
  const table = group === PLANS ? [plansTable(lines), headingsOf(entries).join(" ")] : [];
  return withBlock(page, group, [...table, list]);
}

/** The page with the findings of these groups, and the rest as it was. */
export function rewritten(page: string, byGroup: ReadonlyMap<string, readonly Entry[]>): string {
  for (const [group, entries] of byGroup) page = withSentences(page, group, entries);
  return withTable(page, [...byGroup.values()].flat());
}

/** Work on which a side was cut off has no ratio, and is left out. */
function plotOf(page: string): string {
  const bars = tableOn(page).map(([work, , peer, , ratio]) => (
    { work, peer, ratio: parseFloat(ratio.replaceAll(",", "")) }
  ));
  return plot(bars.filter(({ ratio }) => ratio > 0));
}

/** Writes each group whose rows all have a record, and returns the rows that have none. */
export function writePage(rows: readonly Row[]): string[] {
  const entries = recorded();
  const byGroup = new Map<string, Entry[]>();
  for (const [group, own] of Map.groupBy(rows, ({ group }) => group)) {
    if (own.every(({ name }) => entries[name])) byGroup.set(group, own.map(({ name }) => entries[name]));
  }
  const page = rewritten(Deno.readTextFileSync(PAGE), byGroup);
  Deno.writeTextFileSync(PAGE, page);
  Deno.writeTextFileSync(PLOT, plotOf(page));
  new Deno.Command(Deno.execPath(), { args: ["fmt", "--quiet", PAGE], cwd: local("../..") }).outputSync();
  return rows.flatMap(({ name }) => entries[name] ? [] : name);
}
