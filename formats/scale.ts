// Numbers a criterion's scores from 0, best first: the "kth best value" of the paper, for every kind of criterion.
import { type Measure, type Objective, scoreNode } from "../model/spec/criteria.ts";
import { ModelError } from "../model/errors.ts";
import { comparable } from "../model/expression/evaluate.ts";
import { isNumeric, type Node, type Outcome } from "../model/expression/node.ts";
import { compareExact, type Exact, identityOf } from "../model/expression/ratio.ts";
import type { Vocabulary } from "../model/spec/vocabulary.ts";
import { dependencies, evaluateOn } from "./dependencies.ts";

const MOST_COMBINATIONS = 200_000;

/** Ranks below `size` that order the values of an objective as `compare` does. */
export interface Scale {
  readonly size: bigint;
  readonly rank: (outcome: Outcome) => bigint;
}

/** Any criterion as an expression that orders assignments as it does. */
export function objectiveOf(measure: Measure, vocabulary: Vocabulary): Objective {
  if (measure.within) {
    const reason = "a tolerance is measured from the optimum, so no fixed costs can stand for it";
    throw new ModelError("within", `${reason}; solve for the threshold, and write it as a constraint`);
  }
  if (measure.node) return measure;
  // A wide range is its own order, and its score could be too large for checked arithmetic.
  const isWide = vocabulary.variables.domains[measure.variable].values === null;
  return { node: isWide ? vocabulary.variable(measure.variable) : scoreNode(measure, vocabulary), sign: 1 };
}

/** The scale without gaps, where all outcomes are known. */
export function listedScale(outcomes: readonly Outcome[], sign: 1 | -1): Scale {
  const keyOf = (outcome: Outcome): unknown => isNumeric(outcome) ? identityOf(comparable(outcome)) : null;
  const distinct = new Map(outcomes.map((outcome) => [keyOf(outcome), outcome]));
  const numbers = [...distinct.values()].filter(isNumeric).map((outcome) => comparable(outcome) as Exact);
  const keys = numbers.sort((a, b) => sign * compareExact(a, b)).map(keyOf);
  if (distinct.has(null)) keys.push(null);
  const ranks = new Map(keys.map((key, rank) => [key, BigInt(rank)]));
  return { size: BigInt(keys.length), rank: (outcome) => ranks.get(keyOf(outcome))! };
}

/** Every outcome of a node, from every combination of the values that it reads. */
function outcomesOf(node: Node, vocabulary: Vocabulary): Outcome[] {
  const { domains } = vocabulary.variables;
  const reads = dependencies(node, vocabulary);
  const combinations = reads.reduce((count, slot) => count * (domains[slot]?.size ?? 1), 1);
  if (combinations > MOST_COMBINATIONS) {
    const reason = `a quotient is ranked by listing its values, and this one has over ${MOST_COMBINATIONS}`;
    throw new ModelError("", `${reason} combinations; round it, as in round(a / b, 2)`);
  }
  return Array.from({ length: combinations }, (_, combination) => {
    let rest = combination;
    return evaluateOn(node, reads, vocabulary, (variable) => {
      const { size } = domains[variable];
      const position = rest % size;
      rest = (rest - position) / size;
      return domains[variable].at(position);
    });
  });
}

/** The scale of an objective. Where only bounds are known, each step of its last decimal place is a rank. */
export function scaleOf({ node, sign }: Objective, vocabulary: Vocabulary): Scale {
  const { values, isCondition, isFraction, min, max, places } = node.facts;
  if (values || isCondition || min > max) return listedScale(values ?? (isCondition ? [0, 1] : [null]), sign);
  if (isFraction || !Number.isFinite(max - min)) return listedScale(outcomesOf(node, vocabulary), sign);
  const [low, high] = [steps(min, places), steps(max, places)];
  const isRange = node.op === "slot" && (node.datum as number) < vocabulary.variables.names.length;
  const undefinedRank = high - low + 1n;
  return {
    size: isRange ? undefinedRank : undefinedRank + 1n,
    rank(outcome) {
      if (!isNumeric(outcome)) return undefinedRank;
      return sign === 1 ? steps(+outcome, places) - low : high - steps(+outcome, places);
    },
  };
}

/** `value * 10 ** places` to the nearest integer, from the digits, since doubles would round or overflow. */
function steps(value: number, places: number): bigint {
  if (value < 0) return -steps(-value, places);
  const [mantissa, exponent] = value.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const shift = Number(exponent) - (digits.length - 1) + places;
  const power = 10n ** BigInt(Math.abs(shift));
  return shift >= 0 ? BigInt(digits) * power : (BigInt(digits) + power / 2n) / power;
}
