// How we stand on one plan, and on all of them against the targets.
import { atMost, type Finding, type Line, markdownTable, verdict } from "../peers/findings.ts";
import { figure, mean, median, milliseconds } from "../peers/statistics.ts";

export const GROUP = "plans";

/** A score or a time is null where there was no plan, and missing where that side was not run. */
export interface Standing {
  readonly firstMs: number | null;
  readonly score: number | null;
  readonly isProved: boolean;
  /** Ours on the plain spelling. */
  readonly plain?: number | null;
  /** In the same time as ours. */
  readonly cpSat?: number | null;
  readonly reference?: { readonly score: number; readonly source: string };
}

/** How far a score is above the reference, as a percentage of it. To be ahead counts as 0, and to have no plan as 100. */
export function gapOf(score: number | null, { reference }: Standing): number | undefined {
  if (score === null) return 100;
  return reference && 100 * Math.max(0, score - reference.score) / Math.max(1, reference.score);
}

export function isBehind({ score, cpSat }: Standing): boolean {
  return (score ?? Infinity) > (cpSat ?? Infinity);
}

export function scoreText(score: number | null | undefined): string {
  return score === null ? "none" : String(score ?? "");
}

/** The cells of a plan's line. */
export function described(standing: Standing) {
  const { firstMs, score, isProved, plain, cpSat, reference } = standing;
  const gap = gapOf(score, standing);
  return {
    first: firstMs === null ? "none" : milliseconds(firstMs),
    ours: scoreText(score) + (isProved ? " (proved)" : ""),
    plain: scoreText(plain),
    cpSat: scoreText(cpSat),
    reference: reference ? `${reference.score} (${reference.source})` : "none",
    gap: gap === undefined ? "" : `${figure(gap)}%`,
  };
}

export function plansTable(lines: readonly Line[]): string {
  return markdownTable(
    ["plan", "our first plan", "ours", "ours, plain", "CP-SAT", "reference", "gap"],
    lines.flatMap(({ row, standing }) => standing ? [[row, ...Object.values(described(standing))]] : []),
  );
}

function noneOf(count: number, all: number): Omit<Finding, "measure"> {
  return { result: `${count} of ${all}`, target: "0", verdict: verdict(count === 0) };
}

function firstPlans(standings: readonly Standing[]): Finding {
  const times = standings.flatMap(({ firstMs }) => firstMs ?? []);
  const [measure, slowest] = ["the slowest first plan", Math.max(...times)];
  const missing = standings.length - times.length;
  if (missing > 0) {
    const sentence = `We find no plan for ${missing} of the ${standings.length}.`;
    return { measure: "without a plan", ...noneOf(missing, standings.length), sentence };
  }
  const sentence = `All ${standings.length} have a plan within ${milliseconds(slowest)}.`;
  return { measure, ...atMost(slowest, 1000, " ms"), sentence };
}

function gaps(standings: readonly Standing[]): Finding[] {
  const all = standings.flatMap((standing) => gapOf(standing.score, standing) ?? []);
  if (all.length === 0) return [];
  const sentence = `Over the ${all.length} that have a gap, its median is ${figure(median(all))}% ` +
    `and its mean ${figure(mean(all))}%.`;
  return [
    { measure: `median gap of ${all.length}`, ...atMost(median(all), 2, "%"), sentence },
    { measure: `mean gap of ${all.length}`, ...atMost(mean(all), 6, "%") },
  ];
}

function besideCpSat(standings: readonly Standing[]): Finding[] {
  const raced = standings.filter(({ cpSat }) => cpSat !== undefined);
  if (raced.length === 0) return [];
  const behind = raced.filter(isBehind).length;
  const sentence = `In the same time, CP-SAT has the better plan on ${behind} of ${raced.length}.`;
  return [{ measure: "behind CP-SAT in the same time", ...noneOf(behind, raced.length), sentence }];
}

function plainSpellings(standings: readonly Standing[]): Finding[] {
  const tried = standings.filter(({ plain }) => plain !== undefined);
  const all = tried.flatMap((standing) => gapOf(standing.plain!, standing) ?? []);
  if (all.length === 0) return [];
  const missing = tried.filter(({ plain }) => plain === null).length;
  const sentence = `Spelt plainly, ${tried.length - missing} of ${tried.length} have a plan, ` +
    `and the median gap is ${figure(median(all))}%.`;
  return [
    { measure: "plain spellings without a plan", ...noneOf(missing, tried.length) },
    { measure: `plain spellings, median gap of ${all.length}`, ...atMost(median(all), 8, "%"), sentence },
  ];
}

/** A line for each target, over the plans that were run. */
export function plansSummary(lines: readonly Line[]): Line[] {
  const standings = lines.flatMap(({ standing }) => standing ?? []);
  if (standings.length === 0) return [];
  return [firstPlans, gaps, besideCpSat, plainSpellings]
    .flatMap((judge) => judge(standings))
    .map((finding) => ({ row: GROUP, group: GROUP, ...finding }));
}
