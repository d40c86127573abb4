// Scores and bounds in words.
import type { Scored } from "../../model/query_types.ts";
import { dates, isoDate } from "../../model/readings/dates.ts";
import type { Criterion } from "../../model/types.ts";
import type { ModelView } from "./model_view.ts";
import {
  asRanking,
  enumerate,
  isList,
  isMinimized,
  isWish,
  ordinal,
  spellNumber,
  subjectOf,
  titleOf,
} from "./wording.ts";

const MOST_VALUES = 5;

/** Whether a criterion is about a column of dates. Its scores are then counts of days. */
export function isDated(view: ModelView, criterion: Criterion): boolean {
  const domain = view.domainOf(view.nameIn(subjectOf(criterion)) ?? "") ?? [];
  return isList(domain) && domain.some((value) => typeof value === "string" && dates.matches(value));
}

/** A score of a quantity, where no solution is at hand to show its text. */
export function spellScore(view: ModelView, criterion: Criterion, score: number): string {
  return isDated(view, criterion) ? isoDate(score) : spellNumber(score);
}

/** The text that a criterion is about, where it is a lone name whose value is text, such as a date. */
function textOf(view: ModelView, criterion: Criterion, { solution }: Scored): string | undefined {
  const name = view.nameIn(subjectOf(criterion));
  const value = name === undefined ? undefined : view.valueOf(name, solution);
  return typeof value === "string" ? value : undefined;
}

/** What a solution has on criterion `index`: a value, a quantity, or whether a wish is met. */
export function spellOutcome(view: ModelView, criterion: Criterion, index: number, scored: Scored): string {
  const score = scored.scores[index];
  const ranking = asRanking(criterion);
  if (ranking) {
    const value = view.valueOf(ranking.var, scored.solution);
    return value === undefined ? `its ${ordinal(score! + 1)} choice` : view.spell(ranking.var, value);
  }
  if (isWish(criterion)) return score === 0 ? "met" : "not met";
  return textOf(view, criterion, scored) ?? (score === null ? "undefined" : spellNumber(score));
}

/** "value: 7657 so far; at most 8011 is possible", for the criterion that is being proved. */
export function describeBound(
  view: ModelView,
  criterion: Criterion,
  index: number,
  best: Scored,
  bound: number | null,
): string {
  const sofar = `${titleOf(criterion)}: ${spellOutcome(view, criterion, index, best)} so far`;
  const isDate = !asRanking(criterion) && isDated(view, criterion);
  if (bound === null || !Number.isFinite(bound) || isDate) return sofar;
  if (isWish(criterion)) return best.scores[index] === 0 ? sofar : `${sofar}; it may still be possible`;
  if (asRanking(criterion)) return `${sofar}; at best its ${ordinal(bound + 1)} choice is possible`;
  if (isMinimized(criterion)) return `${sofar}; at least ${spellNumber(bound)} is needed`;
  return `${sofar}; at most ${spellNumber(bound)} is possible`;
}

/** "zoom is optical, not digital": what a criterion got, and what would have been better. */
export function describeShortfall(
  view: ModelView,
  criterion: Criterion,
  index: number,
  best: Scored,
): string {
  const [title, score, ranking] = [titleOf(criterion), best.scores[index], asRanking(criterion)];
  if (score === null) return `${title} is undefined`;
  if (isWish(criterion)) return `the wish "${title}" is not met`;
  const got = `${title} is ${spellOutcome(view, criterion, index, best)}`;
  if (!ranking) return `${got}, not ${isMinimized(criterion) ? "less" : "more"}`;
  // The conditions of a repetition need the names of its `for`.
  if ("cases" in ranking && ranking.for !== undefined) return `${got}, and ranks no higher`;
  const domain = view.domainOf(ranking.var) ?? [];
  const stated = "cases" in ranking
    ? ranking.cases.find(({ when = "true" }) => view.holds(when, best.solution))
    : ranking;
  const ranks = stated?.order ?? (isList(domain) ? domain : undefined);
  if (!ranks) return `${got}, not less`;
  const better = ranks.slice(0, score).flat().map((value) => view.spell(ranking.var, value));
  return `${got}, ${
    better.length > 0 ? `not ${enumerate(better, "or", MOST_VALUES)}` : "and ranks no higher"
  }`;
}
