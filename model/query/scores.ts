// Exact scores: their order, the conditions that speak of them, and the ties that `within` makes.
import { type Measure, type Objective, scoreNode } from "../spec/criteria.ts";
import type { ValueSet } from "../data/domains.ts";
import * as build from "../expression/build.ts";
import { isNumeric, type Node, type Outcome } from "../expression/node.ts";
import { compareExact, type Exact, threshold } from "../expression/ratio.ts";
import type { Vocabulary } from "../spec/vocabulary.ts";

/** Null, for an undefined expression, is the worst score. */
export type Score = Exact | null;

/** By criterion with `within`: its best score among the solutions still in the running. */
export type Anchors = ReadonlyMap<number, Score>;

/** Criteria without `within`, which order solutions as some with it do. */
export interface Order {
  readonly measures: readonly Measure[];
  /** By measure: the criterion that it stands for. */
  readonly origins: readonly number[];
}

/** The score of a criterion whose expression has some value. */
export function scoreOf(value: Outcome): Score {
  return !isNumeric(value) ? null : typeof value === "boolean" ? +value : value;
}

/** The score of a criterion that ranks a variable's values. */
export function rankOf(
  { ranks }: Exclude<Measure, Objective>,
  { values, min }: ValueSet,
  code: number,
): number {
  return ranks ? ranks[code] : values ? code | 0 : code - min;
}

/** Negative if a criterion's score `x` is better than `y`, positive if worse. */
export function compareScore(measure: Measure, x: Score, y: Score): number {
  if (x === null || y === null) return x === y ? 0 : x === null ? 1 : -1;
  return measure.node && measure.sign === -1 ? compareExact(y, x) : compareExact(x, y);
}

/** The first position at which two lists of scores differ, or -1. */
export function firstDifference(a: readonly Score[], b: readonly Score[]): number {
  return a.findIndex((x, i) => x === null || b[i] === null ? x !== b[i] : compareExact(x, b[i]) !== 0);
}

/** Negative if the scores `a` are better than `b`, positive if worse. */
export function compareScores(
  measures: readonly Measure[],
  a: readonly Score[],
  b: readonly Score[],
): number {
  const i = firstDifference(a, b);
  return i < 0 ? 0 : compareScore(measures[i], a[i], b[i]);
}

/** The condition that a criterion's score beats `score`, or equals it. */
export function scoreTest(measure: Measure, op: "<" | "==", score: Score, vocabulary: Vocabulary): Node {
  if (measure.node) return relate(measure, op, score);
  const domain = vocabulary.variables.domains[measure.variable];
  if (domain.values) return relate({ node: scoreNode(measure, vocabulary), sign: 1 }, op, score);
  // A wide range is its own order, and its score could be too large for checked arithmetic.
  const value = domain.valueAt(domain.min + (score as number)) as number;
  return relate({ node: vocabulary.variable(measure.variable), sign: 1 }, op, value);
}

function relate({ node, sign }: Objective, op: "<" | "<=" | "==", score: Score): Node {
  if (score === null) return op === "<" ? build.present(node) : build.logical("not", [build.present(node)]);
  const limit = build.constant(score);
  return sign === 1 ? build.comparison(op, node, limit) : build.comparison(op, limit, node);
}

/** The condition that a criterion with `within` stays in the running, given the best score there. */
export function inTheRunning(measure: Objective, best: Score): Node {
  if (best === null) return build.constant(true);
  const { amount, isPercentage } = measure.within!;
  return relate(measure, "<=", threshold(best, measure.sign, amount, isPercentage));
}

/** Each criterion in turn, the scores up to its threshold tying; then the exact scores of those that tied. */
export function orderOf(criteria: readonly Measure[], anchors: Anchors): Order {
  const measures: Measure[] = [];
  const origins: number[] = [];
  const add = (origin: number, measure: Measure): void => {
    measures.push(measure);
    origins.push(origin);
  };
  criteria.forEach((measure, i) => {
    const best = anchors.get(i);
    if (!measure.node || best === undefined) return add(i, measure);
    if (best === null) return;
    const inside = inTheRunning(measure, best);
    add(i, { node: build.logical("not", [inside]), sign: 1 });
    // Once that is settled, any constant will do for the tie.
    add(i, {
      node: build.choice(inside, build.constant(Math.round(+best)), measure.node),
      sign: measure.sign,
    });
  });
  for (const i of anchors.keys()) add(i, criteria[i]);
  return { measures, origins };
}
