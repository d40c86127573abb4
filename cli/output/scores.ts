// Scores and bounds in words.
import type { Criterion, Scored } from "../../mod.ts";
import { dates } from "../../model/readings/dates.ts";
import type { View } from "./view.ts";
import { asRanking, isMinimized, isWish, ordinal, spellNumber, subjectOf, titleOf } from "./wording.ts";

/** The text that a criterion is about, where it is a lone name whose value is text, such as a date. */
function textOf(view: View, criterion: Criterion, { solution }: Scored): string | undefined {
  const name = view.nameIn(subjectOf(criterion));
  const value = name === undefined ? undefined : view.valueOf(name, solution);
  return typeof value === "string" ? value : undefined;
}

/** What a solution has on criterion `index`: a value, a quantity, or whether a wish is met. */
export function spellOutcome(view: View, criterion: Criterion, index: number, scored: Scored): string {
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
  view: View,
  criterion: Criterion,
  index: number,
  best: Scored,
  bound: number | null,
): string {
  const sofar = `${titleOf(criterion)}: ${spellOutcome(view, criterion, index, best)} so far`;
  // A date's score is a count of days, which would tell nobody anything.
  const isDate = !asRanking(criterion) && dates.matches(textOf(view, criterion, best) ?? "");
  if (bound === null || !Number.isFinite(bound) || isDate) return sofar;
  if (isWish(criterion)) return best.scores[index] === 0 ? sofar : `${sofar}; it may still be possible`;
  if (asRanking(criterion)) return `${sofar}; at best its ${ordinal(bound + 1)} choice is possible`;
  if (isMinimized(criterion)) return `${sofar}; at least ${spellNumber(bound)} is needed`;
  return `${sofar}; at most ${spellNumber(bound)} is possible`;
}
