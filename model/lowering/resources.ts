// Posts the propagators for spans of time that are given as sums.
import { FALSE, type Literal, not, TRUE } from "../../core/domains/literal.ts";
import { Energy } from "../../core/propagation/propagators/spans/energy.ts";
import { Operand } from "../../core/propagation/propagators/spans/operand.ts";
import { Order, type Precedence } from "../../core/propagation/propagators/spans/order.ts";
import { mirrored, type Span } from "../../core/propagation/propagators/spans/resource.ts";
import { Ceiling, Timetable } from "../../core/propagation/propagators/spans/timetable.ts";
import { ROOMY } from "./exact.ts";
import type { Layer } from "./layer.ts";
import { minus, plus, type Sum, times } from "./sum.ts";

/** A span in integers. Its amount is never negative. */
export interface Load {
  readonly start: Sum;
  readonly length: Sum;
  readonly amount: Sum;
}

/** While `guard` holds, some loads never exceed a capacity. */
export interface Limit {
  readonly loads: readonly Load[];
  readonly capacity: Sum;
  readonly guard: Literal;
}

/** What is written for pairs of spans, or for instants, may be this many times the spans: compile stays linear. */
const MOST_FOR_EACH = 20;

export function operandOf({ engine: { store }, sums }: Layer, { terms, constant }: Sum): Operand {
  const variable = sums.variable({ terms, constant: 0 });
  return new Operand(store, store.first[variable], constant);
}

function spanOf(layer: Layer, { start, length, amount }: Load): Span {
  return {
    start: operandOf(layer, start),
    end: operandOf(layer, plus([start, length])),
    length: operandOf(layer, length),
    amount: operandOf(layer, amount),
  };
}

/** If no span can move: the total amount at each instant that may be the peak. Else, or if those are long, null. */
function totalsOf(loads: readonly Load[]): Sum[] | null {
  if (loads.some(({ start, length }) => start.terms.size + length.terms.size > 0)) return null;
  const sorted = loads.toSorted((a, b) => a.start.constant - b.start.constant);
  const totals: Sum[] = [];
  let running: Load[] = [];
  let firstEnd = Infinity;
  let room = 5 * MOST_FOR_EACH * loads.length;
  const endOf = ({ start, length }: Load): number => start.constant + length.constant;
  for (const [i, load] of sorted.entries()) {
    const next = sorted[i + 1]?.start.constant ?? Infinity;
    running.push(load);
    firstEnd = Math.min(firstEnd, endOf(load));
    if (next < firstEnd) continue;
    room -= running.length;
    if (room < 0) return null;
    totals.push(plus(running.filter((one) => endOf(one) > load.start.constant).map(({ amount }) => amount)));
    running = running.filter((one) => endOf(one) > next);
    firstEnd = running.reduce((first, one) => Math.min(first, endOf(one)), Infinity);
  }
  return totals;
}

/** The peak of some loads, which is at most `most`. */
export function peakOf(layer: Layer, loads: readonly Load[], most: number): Sum {
  const { engine, sums, arithmetic } = layer;
  const totals = totalsOf(loads);
  if (totals) return arithmetic.maximum(totals);
  const peak = sums.fresh(0, most);
  postRules(layer, { loads, capacity: peak, guard: TRUE }, true);
  engine.post(new Ceiling(engine.store, loads.map((load) => spanOf(layer, load)), operandOf(layer, peak)));
  return peak;
}

export function requireLimit(layer: Layer, limit: Limit): void {
  const { loads, capacity, guard } = limit;
  const totals = totalsOf(loads);
  if (!totals) return postRules(layer, limit, !orderPairs(layer, limit));
  const unless = [not(layer.engine.store, guard)];
  for (const total of totals) layer.sums.require(minus(total, capacity), -Infinity, 0, unless);
}

/** Posts the rules on energy, and time-tabling if it is wanted. Only that enforces the limit in full. */
export function postRules(layer: Layer, { loads, capacity, guard }: Limit, withTimetable: boolean): void {
  const { engine, engine: { store }, sums } = layer;
  const spans = loads.map((load) => spanOf(layer, load));
  const room = operandOf(layer, capacity);
  const first = spans.reduce((first, { start }) => Math.min(first, start.min), Infinity);
  const last = spans.reduce((last, { end }) => Math.max(last, end.max), first);
  const reach = (sum: Sum): number => Math.max(1, ...sums.range(sum).map(Math.abs));
  const energy = loads.reduce((sum, { length, amount }) => sum + reach(length) * reach(amount), 0);
  const hasEnergy = spans.length > 2 && energy + (last - first) * reach(capacity) < ROOMY;
  for (const side of [spans, spans.map(mirrored)]) {
    if (withTimetable) engine.post(new Timetable(store, side, room, guard));
    if (hasEnergy) engine.post(new Energy(store, side, room, guard));
  }
  if (!hasEnergy || spans.every(({ amount }) => amount.min === amount.max)) return;
  // The relaxation reads this sum, and so knows how many optional spans can fit. A sum blames its last terms
  // where it has a choice, and in a clique the first spans rest on the fewest rules.
  const energies = loads.map(({ amount }, i) => times(amount, Math.max(0, spans[i].length.min))).reverse();
  sums.require(minus(plus(energies), times(capacity, last - first)), -Infinity, 0, [not(store, guard)]);
}

/** Gives an order to each two spans that cannot run together, if those are few. True if that is all of the limit. */
function orderPairs(layer: Layer, { loads, capacity, guard }: Limit): boolean {
  const { engine, sums } = layer;
  if (loads.length > 8 * MOST_FOR_EACH) return false;
  const spans = loads.map((load) => spanOf(layer, load));
  const [least, most] = sums.range(capacity);
  const pairs: [number, number][] = [];
  let isWhole = least >= 0 && spans.every(({ amount }) => amount.max <= least);
  spans.forEach((a, i) => {
    engine.budget.spend(20 * i);
    spans.slice(0, i).forEach((b, j) => {
      if (a.end.max <= b.start.min || b.end.max <= a.start.min) return;
      const clash = Math.max(1, a.amount.min) + Math.max(1, b.amount.min) > most;
      if (clash && areDistinct(waysOf(b, a))) pairs.push([j, i]);
      else isWhole = false;
    });
  });
  if (pairs.length > MOST_FOR_EACH * loads.length) return false;
  const idle = loads.map(({ length, amount }) => [sums.atMost(length), sums.atMost(amount)]);
  for (const [i, j] of pairs) {
    postOrder(layer, waysOf(spans[i], spans[j]), [not(engine.store, guard), ...idle[i], ...idle[j]]);
  }
  return isWhole;
}

function waysOf(a: Span, b: Span): Precedence[] {
  return [{ end: a.end, start: b.start }, { end: b.end, start: a.start }];
}

export function areDistinct(ways: readonly Precedence[]): boolean {
  return ways.every(({ end, start }) => end.variable !== start.variable);
}

/**
 * Requires one of two precedences, unless one of `unless` holds. They must then exclude each other, so that their
 * order is a function of the other variables. Its third value says that it is not needed.
 */
export function postOrder({ engine }: Layer, ways: readonly Precedence[], unless: readonly Literal[]): void {
  const { store } = engine;
  const open = unless.filter((literal) => literal !== FALSE);
  if (open.includes(TRUE)) return;
  const variable = store.addBitset(open.length === 0 ? 2 : 3);
  const needless: Literal = { variable, mask: [0b100] };
  engine.budget.spend(300);
  engine.post(new Order(store, variable, ways));
  for (const literal of open) engine.clause([not(store, literal), needless]);
  if (open.length > 0) engine.clause([not(store, needless), ...open]);
}
