import { type Literal, TRUE } from "../../core/domains/literal.ts";
import { FineScale } from "../../core/propagation/propagators/quotient.ts";
import { Goal } from "../../core/search/goal.ts";
import { QuotientGoal } from "../../core/search/quotient_goal.ts";
import { ShareGoal } from "../../core/search/share_goal.ts";
import type { Measure, Objective } from "../spec/criteria.ts";
import { ModelError } from "../errors.ts";
import { comparable } from "../expression/evaluate.ts";
import { isNumeric, type Node } from "../expression/node.ts";
import { Ratio } from "../expression/ratio.ts";
import { boundsOf } from "./exact.ts";
import { Fractions } from "./fractions.ts";
import type { Layer } from "./layer.ts";
import { constantOf, isConstant, multiple, reduced, withConstant } from "./long_sums.ts";
import { type Amount, type Fraction, isFraction, isView, type Lowered } from "./lowered.ts";
import { factorize, fixed, single, type Sum, times } from "./sum.ts";
import { numbered, type View } from "./views.ts";

/** A criterion as the solvers see it, and the way back from a cost to a score. */
interface Scoring {
  readonly goal: Goal;
  bound(cost: number): number | null;
}

/** A number that is to be low, as an integer that is equal for its equal values and greater for greater ones. */
interface Ordinal {
  readonly sum: Sum;
  readonly defined: Literal;
  /** Something that the number is not below, wherever the sum is at least this. */
  least(integer: number): Ratio;
}

/** The most that the magnitudes of a quotient's top and bottom may multiply to, for its ranks to be safe. */
const LARGEST_TERMS = 1e15;
/** The budget's units for one goal, apart from its expression. */
const GOAL_WORK = 20;

/**
 * Lowers criteria to goals: a view to ranks of its variable, and any other number to a total that orders it.
 *
 * The model's own criteria are not on its engine, where every query would propagate them. But all the work on them
 * that is independent of a scope is kept, so a query only has to post their totals and tables.
 */
export class Criteria {
  readonly #layer: Layer;
  /** The model's own criteria that have not been lowered yet. */
  readonly #pending: Set<Node>;
  /** The values of those that need no hidden variable of a query's. */
  readonly #kept: Map<Node, Lowered>;
  /** The engine's variables from this one on are the query's. */
  readonly #firstVariable: number;
  readonly #bounds = new Map<Goal, Scoring["bound"]>();

  constructor(layer: Layer, parent?: Criteria) {
    this.#layer = layer;
    this.#pending = parent
      ? parent.#pending
      : new Set(layer.spec.criteria.filter(({ node }) => node).map(({ node }) => node!));
    this.#kept = parent ? parent.#kept : new Map();
    this.#firstVariable = layer.engine.store.variables;
  }

  goal(measure: Measure): Goal {
    const { engine, slots } = this.#layer;
    engine.budget.spend(GOAL_WORK);
    if (!measure.node) return new Goal(slots.variable(measure.variable), measure.ranks);
    const { goal, bound } = scoringOf(this.#layer, measure, this.#value(measure.node));
    this.#bounds.set(goal, bound);
    return goal;
  }

  bound(goal: Goal, cost: number): number | null {
    const bound = this.#bounds.get(goal);
    if (bound) return bound(cost);
    // The cost of a ranking is its score, but for a wide range, whose scores count from its start.
    const { store } = this.#layer.engine;
    const start = store.width[goal.variable] === 0 ? boundsOf(store, goal.variable)[0] : 0;
    return Math.max(0, Math.ceil(cost - start));
  }

  #value(node: Node): Lowered {
    const { values, tabulator } = this.#layer;
    if (!this.#pending.has(node)) return this.#kept.get(node) ?? values.of(node);
    const value = tabulator.keeping(() => values.of(node));
    if (variablesOf(value).every((variable) => variable < this.#firstVariable)) this.#kept.set(node, value);
    this.#pending.delete(node);
    return value;
  }
}

function variablesOf(value: Lowered): number[] {
  if (isView(value)) return [value.variable];
  const terms = isFraction(value) ? [...value.top.keys(), ...value.bottom.keys()] : value.sum.terms.keys();
  return [value.defined.variable, ...terms];
}

function scoringOf(layer: Layer, objective: Objective, value: Lowered): Scoring {
  const { sign } = objective;
  if (isView(value)) return byRanks(value, sign);
  if (!isFraction(value)) return byTotal(layer, amountOrdinal(value, sign), sign);
  return byFraction(layer, value, sign) ?? longScoring(layer, objective);
}

/** For a fraction whose plain form is too long. */
function longScoring(layer: Layer, { node, sign }: Objective): Scoring {
  const view = layer.values.listed(layer.slots.shallowBody(node) ?? node);
  if (view) return byRanks(view, sign);
  const scoring = byFraction(layer, new Fractions(layer, undefined, false).of(node), sign);
  if (scoring) return scoring;
  throw new ModelError(
    "",
    `ranking all the values of this exactly needs integers beyond the safe limit of ±${Number.MAX_SAFE_INTEGER}; ` +
      "round it, as in round(…, 4), or narrow its ranges",
  );
}

function byRanks({ variable, values: outcomes }: View, sign: 1 | -1): Scoring {
  const { values, position } = numbered(outcomes.filter(isNumeric).map(comparable));
  const rankAt = (position: number): number => sign === 1 ? position : values.length - 1 - position;
  const ranks = outcomes.map((outcome) =>
    isNumeric(outcome) ? rankAt(position(comparable(outcome))) : values.length
  );
  const bound = (cost: number): number | null => {
    const rank = Math.max(0, Math.ceil(cost));
    return rank < values.length ? +values[rankAt(rank)]! : null;
  };
  return { goal: new Goal(variable, ranks), bound };
}

/** Wherever the number is undefined, the total is one more than it can otherwise be. */
function byTotal({ sums, arithmetic }: Layer, { sum, defined, least }: Ordinal, sign: 1 | -1): Scoring {
  const most = defined === TRUE ? Infinity : sums.range(sum)[1];
  const total = defined === TRUE ? sum : arithmetic.choose(defined, sum, fixed(most + 1));
  const { unit, factor, constant } = factorize(total);
  const plain = new Goal(sums.variable(unit), null, factor > 0 ? 1 : -1);
  const sharing = arithmetic.sharings.peek(plain.variable);
  const goal = sharing ? new ShareGoal(plain, sharing) : plain;
  const [low, high] = sums.range(times(single(goal.variable), goal.sign));
  const bound = (cost: number): number | null => {
    const reached = BigInt(Math.min(Math.max(low, Math.ceil(cost)), high));
    const integer = Number(BigInt(Math.abs(factor)) * reached + BigInt(constant));
    return integer > most ? null : sign * +least(integer) + 0;
  };
  return { goal, bound };
}

function amountOrdinal({ sum, places, defined }: Amount, sign: 1 | -1): Ordinal {
  return {
    sum: times(sum, sign),
    defined,
    least: (integer) => new Ratio(BigInt(integer), 10n ** BigInt(places)),
  };
}

/** Null if no safe integer can tell all of its values apart. */
function byFraction(layer: Layer, { top, bottom, defined }: Fraction, sign: 1 | -1): Scoring | null {
  const { longSums } = layer;
  const signed = multiple(top, BigInt(sign));
  const offset = isConstant(bottom) ? constantOf(signed) : 0n;
  const above = reduced(withConstant(signed, constantOf(signed) - offset));
  const below = reduced(bottom);
  if (!longSums.hasTotal(above.unit) || !longSums.hasTotal(below.unit)) return null;
  const sum = longSums.sumOf(above.unit);
  const valueOf = (t: bigint, b: bigint): Ratio => new Ratio(t * above.content + offset, b * below.content);
  if (!isConstant(bottom)) return byQuotient(layer, sum, longSums.sumOf(below.unit), defined, valueOf, sign);
  return byTotal(layer, { sum, defined, least: (integer) => valueOf(BigInt(integer), 1n) }, sign);
}

function byQuotient(
  layer: Layer,
  top: Sum,
  bottom: Sum,
  defined: Literal,
  valueOf: (top: bigint, bottom: bigint) => Ratio,
  sign: 1 | -1,
): Scoring | null {
  const { engine: { store }, sums, arithmetic } = layer;
  if (store.failed) return byRanks({ variable: 0, values: [null] }, sign);
  // A goal lasts no longer than the bounds that hold when it is made, so those will do, and they may be far tighter.
  const [minTop, maxTop] = sums.range(top, store.top);
  const mostTop = Math.max(-minTop, maxTop, 1);
  const mostBottom = Math.max(sums.range(bottom, store.top)[1], 1);
  if (mostTop * mostBottom > LARGEST_TERMS) return null;
  const scale = new FineScale(mostTop, mostBottom);
  const variables = arithmetic.rank(top, bottom, scale, store.top);
  const least = (integer: number): Ratio => valueOf(...scale.start(integer));
  const { goal, bound } = byTotal(layer, { sum: single(variables.rank), defined, least }, sign);
  return { goal: new QuotientGoal(goal, variables.top, variables.bottom, defined), bound };
}
