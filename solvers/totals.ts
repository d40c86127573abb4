import type { Store } from "../core/domains/store.ts";
import { NONE } from "../core/domains/trail.ts";
import type { Engine } from "../core/engine.ts";
import { Linear, type Weights } from "../core/propagation/propagators/linear.ts";
import { hasEqualSteps, isDefinition } from "../core/relaxation/layout.ts";
import { Goal } from "../core/search/goal.ts";
import { QuotientGoal } from "../core/search/quotient_goal.ts";

/** Definitions that one goal is unfolded through. */
const MOST_UNFOLDED = 10_000;
/** A bitset with fewer values is probed value by value. */
const LEAST_QUANTITY = 12;

/** `factor` times one variable's part in a sum. */
export interface Term {
  readonly variable: number;
  readonly weights: Weights;
  readonly factor: number;
}

/** A goal's cost: a constant plus some terms. One variable may have several. */
export interface Cost {
  constant: number;
  readonly terms: Term[];
}

/** The value left to a term's variable at which the term is least. */
export function cheapest(store: Store, { variable, weights, factor }: Term): number {
  if (typeof weights === "number") return factor * weights > 0 ? store.min(variable) : store.max(variable);
  let best = store.min(variable);
  for (let value = best; value !== NONE; value = store.next(variable, value)) {
    if (factor * weights[value] < factor * weights[best]) best = value;
  }
  return best;
}

function sumsOn({ subscribers }: Engine, variable: number): Linear[] {
  return subscribers[variable]?.filter((propagator) => propagator instanceof Linear) ?? [];
}

/** Roughly how many terms a goal depends on: 0 unless it is a total. */
export function termCount(engine: Engine, goal: Goal): number {
  // However short, a quotient is left to rounds of totals: nearly all of its ranks stand for no value.
  if (goal instanceof QuotientGoal) return Infinity;
  return engine.store.width[goal.variable] === 0
    ? termsUnder(engine, goal.variable)
    : +isQuantity(engine, goal);
}

/** Whether a goal on a bitset is an amount, such as a deadline, that sums use just as they would an interval. */
function isQuantity(engine: Engine, { variable, ranks }: Goal): boolean {
  // Binary tables on it show that its values are labels, however a sum weighs them.
  if (engine.matrix.degree(variable) > 0) return false;
  if (engine.store.width[variable] < LEAST_QUANTITY || (ranks !== null && !hasEqualSteps(ranks))) {
    return false;
  }
  return sumsOn(engine, variable).some((sum) =>
    sum.scope.length > 3 && hasEqualSteps(sum.weightsOf(variable) as number[])
  );
}

/** A goal that costs the same on an interval: itself, or a new total. */
export function onInterval(engine: Engine, goal: Goal): Goal {
  const { store } = engine;
  if (store.width[goal.variable] === 0) return goal;
  const total = store.addInterval(goal.best(store), goal.worst(store));
  const sum = new Linear(
    store,
    new Map<number, Weights>([[goal.variable, weightsOf(store, goal)], [total, -1]]),
    0,
    0,
  );
  sum.defines = total;
  engine.post(sum);
  return new Goal(total);
}

function termsUnder(engine: Engine, variable: number): number {
  if (engine.store.width[variable] !== 0) return 0;
  let count = 0;
  for (const { scope } of sumsOn(engine, variable)) {
    for (const other of scope) {
      const definition = engine.store.width[other] === 0 && other !== variable && definitionOf(engine, other);
      count += definition ? definition.scope.length : 1;
    }
  }
  return count;
}

/** The sum that a total's first subscriber is, since nothing can use a total before it is defined. */
function definitionOf({ subscribers }: Engine, variable: number): Linear | null {
  const first = subscribers[variable]?.[0];
  return first instanceof Linear && first.defines === variable && isDefinition(first) ? first : null;
}

function weightsOf({ width }: Store, goal: Goal): Weights {
  const { variable, sign } = goal;
  return width[variable] === 0
    ? sign
    : Array.from({ length: width[variable] }, (_, value) => goal.cost(value));
}

/** A goal's cost over the variables that its definitions rest on, or null if adding that up may be inexact. */
export function costOf(engine: Engine, goal: Goal): Cost | null {
  const { store } = engine;
  const cost: Cost = { constant: 0, terms: [] };
  const pending: Term[] = [{ variable: goal.variable, weights: weightsOf(store, goal), factor: 1 }];
  let reach = 0;
  let unfolded = 0;
  for (const term of pending) {
    const { variable, weights, factor } = term;
    const definition = typeof weights === "number" && unfolded < MOST_UNFOLDED &&
      definitionOf(engine, variable);
    if (!definition) {
      const ends = typeof weights === "number"
        ? [weights, weights * store.min(variable), weights * store.max(variable)]
        : weights;
      reach += Math.abs(factor) * ends.reduce((most, end) => Math.max(most, Math.abs(end)), 1);
      cost.terms.push(term);
      continue;
    }
    const times = factor * (weights as number);
    unfolded++;
    reach += Math.abs(times * definition.low);
    cost.constant -= times * definition.low;
    definition.scope.forEach((other, i) => {
      if (other !== variable) {
        pending.push({ variable: other, weights: definition.weights[i], factor: times });
      }
    });
  }
  return 4 * reach <= Number.MAX_SAFE_INTEGER ? cost : null;
}
