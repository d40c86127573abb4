// What a run finds, how it is judged against a target, and the detailed table of it.
import type { Standing } from "../plans/standing.ts";
import { figure, milliseconds } from "./statistics.ts";

/** One line of the detailed table. */
export interface Finding {
  readonly measure: string;
  readonly ours?: string;
  /** Ours in a fresh process. */
  readonly cold?: string;
  readonly other?: string;
  readonly result: string;
  readonly target?: string;
  /** `"open"`: the peer did not finish, so there is no ratio to judge. */
  readonly verdict?: "met" | "missed" | "open";
  /** Set where the line counts towards a geometric mean, or a row of the manual's table. */
  readonly duel?: Duel;
  /** Set where the line counts towards the targets and the table of plans. */
  readonly standing?: Standing;
  /** The finding as the manual lists it under its table. */
  readonly sentence?: string;
}

/** A finding, and the row that made it. */
export interface Line extends Finding {
  readonly row: string;
  readonly group: string;
}

/** Our time and another's for the same work. */
export interface Duel {
  /** The kind of work, as the manual words it. Rows of one kind are averaged. */
  readonly work: string;
  readonly peer: string;
  readonly oursMs: number;
  /** Ours as the first call of a fresh process. */
  readonly coldMs?: number;
  readonly peerMs: number;
  /** A side that was cut off, whose time is only a lower bound. */
  readonly oursCut?: boolean;
  readonly peerCut?: boolean;
}

type Judgement = Pick<Finding, "result" | "target" | "verdict">;

export function verdict(met: boolean): Finding["verdict"] {
  return met ? "met" : "missed";
}

export function atMost(value: number, target: number, unit = "×"): Judgement {
  return {
    result: figure(value) + unit,
    target: `≤ ${figure(target)}${unit}`,
    verdict: verdict(value <= target),
  };
}

/** Both times and, unless a side was cut off, the peer's over ours, which should be at least `target`. */
export function sideBySide(duel: Duel, target?: number): Omit<Finding, "measure"> {
  const { oursMs, coldMs, peerMs, oursCut, peerCut } = duel;
  const time = (ms: number, cut?: boolean): string => (cut ? "over " : "") + milliseconds(ms);
  const coldRatio = coldMs && !oursCut && !peerCut ? ` (${figure(peerMs / coldMs)}×)` : "";
  const cold = coldMs === undefined ? undefined : time(coldMs, oursCut) + coldRatio;
  const sides = { ours: time(oursMs, oursCut), cold, other: time(peerMs, peerCut) };
  const result = oursCut || peerCut ? "cut off" : `${figure(peerMs / oursMs)}×`;
  if (target === undefined) return { ...sides, result };
  const met = !oursCut && peerMs / oursMs >= target;
  const isOpen = !met && peerCut && !oursCut;
  return { ...sides, result, target: `≥ ${figure(target)}×`, verdict: isOpen ? "open" : verdict(met) };
}

/** Markdown would take a bare <20,20,.45> for a tag. */
export function markdownTable(header: readonly string[], body: readonly string[][]): string {
  const lines = [header, header.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`);
  return lines.join("\n").replace(/<\d.*?>/g, "`$&`");
}

export function details(lines: readonly Line[]): string {
  const header = ["row", "measure", "ours", "other", "result", "cold", "target", "verdict"] as const;
  return markdownTable(header, lines.map((line) => header.map((column) => line[column] ?? "")));
}
