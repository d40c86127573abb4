// The trade-off between two criteria.
import { isDated } from "../../../advisor/words/scores.ts";
import { isMinimized, subjectOf, titleOf } from "../../../advisor/words/wording.ts";
import type { Criterion, Query, Scored } from "../../../mod.ts";
import { isoDate } from "../../../model/readings/dates.ts";
import { quantities } from "../phrases.ts";
import type { Curve, Point, Question } from "../state.ts";
import { takeInTime } from "./limits.ts";
import type { Shop } from "./shop.ts";
import type { Words } from "./words.ts";

const MOST_POINTS = 200;
/** The score of a quotient is rounded. A limit this much looser, relatively, lets its exact value through. */
const SLACK = 1e-9;

/** The user's axes, or else the last quantity, which is often a price, against the first. */
function axesOf({ prefer, axes }: Question): readonly [number, number] | undefined {
  const positions = quantities(prefer);
  if (axes && axes[0] !== axes[1] && axes.every((axis) => positions.includes(axis))) return axes;
  return positions.length < 2 ? undefined : [positions.at(-1)!, positions[0]];
}

/** A score as an expression writes it, loosened where it cannot be exact. */
function literalOf({ view }: Shop, criterion: Criterion, score: number): string {
  if (isDated(view, criterion)) {
    return `'${isoDate(isMinimized(criterion) ? Math.ceil(score) : Math.floor(score))}'`;
  }
  if (Number.isInteger(score) || Number(score.toPrecision(12)) === score) return String(score);
  const slack = Math.abs(score) * (isMinimized(criterion) ? SLACK : -SLACK);
  return String(Number((score + slack).toPrecision(10)));
}

function pointOf(shop: Shop, words: Words, pair: readonly Criterion[], scored: Scored): Point {
  const scores = scored.scores as number[];
  const outcomes = words.outcomes(scored, pair);
  const limits = pair.map((criterion, i) =>
    `(${subjectOf(criterion)}) ${isMinimized(criterion) ? "<=" : ">="} ${
      literalOf(shop, criterion, scores[i])
    }`
  );
  const text = pair.map((criterion, i) => `${titleOf(criterion)}: ${outcomes[i]}`).join(", ");
  return { scores, outcomes, title: words.title(scored.solution), pin: { text, rule: limits.join(" && ") } };
}

/** Null if the question has no two quantities. `query` holds its choices and limits. */
export async function trace(
  shop: Shop,
  words: Words,
  question: Question,
  query: Query,
): Promise<Curve | null> {
  const axes = axesOf(question);
  if (!axes) return null;
  const pair = axes.map((axis) => question.prefer[axis]);
  // A click on a point leaves the curve as it is.
  const key = JSON.stringify([axes, pair, query.given, query.where]);
  if (shop.traced?.query === key) return shop.traced.curve;
  const points: Point[] = [];
  const isWhole = await takeInTime(shop.advisor.pareto({ ...query, prefer: pair }), (scored) => {
    if (points.length === MOST_POINTS) return false;
    if (!scored.scores.includes(null)) points.push(pointOf(shop, words, pair, scored));
    return true;
  });
  const curve = { axes, points, isWhole: isWhole === true };
  if (isWhole !== undefined) shop.traced = { query: key, curve };
  return curve;
}

/** Whether the curve ends early for want of time, rather than of room. */
export function isLate(curve: Curve | null): boolean {
  return curve !== null && !curve.isWhole && curve.points.length < MOST_POINTS;
}
