import { FALSE, type Literal, not, TRUE } from "../../core/domains/literal.ts";
import type { Store } from "../../core/domains/store.ts";
import { NONE } from "../../core/domains/trail.ts";
import { present } from "../expression/build.ts";
import type { Operand } from "../../core/propagation/propagators/spans/operand.ts";
import { toInteger } from "../expression/decimal.ts";
import type { Node } from "../expression/node.ts";
import { isModest, peakByPairs, spansOf, timePlacesOf } from "../expression/peak.ts";
import { cliquesOf } from "../schedules/cliques.ts";
import { type Apart, limitedPeak, roomsOf } from "../schedules/lags.ts";
import { allOf } from "./gates.ts";
import type { Layer } from "./layer.ts";
import type { Amount } from "./lowered.ts";
import {
  areDistinct,
  type Limit,
  type Load,
  operandOf,
  peakOf,
  postOrder,
  postRules,
  requireLimit,
} from "./resources.ts";
import { fixed, minus, plus, shifted, type Sum } from "./sum.ts";
import { isPresent } from "./views.ts";

/** Two spans that keep apart while `guard` holds, or if they have `rooms`, where those are the same. */
interface Pair {
  /** By span: the model's variable that it starts at, and its least length. */
  readonly ends: readonly number[];
  readonly lengths: readonly number[];
  readonly rooms: readonly Node[] | null;
  readonly guard: Literal;
}

/** One span of a pair, lowered. It has operands for its start and its end once an order needs them. */
interface Extent {
  readonly gap: Node;
  readonly places: number;
  readonly least: number;
  readonly start: Sum;
  readonly end: Sum;
  operands?: readonly Operand[];
}

/** Two variables with no more values than this are kept apart by a table, which prunes more than an order. */
const FEW_TIMES = 32;
/** A peak of no more spans is also bounded pair by pair, from which search learns why it cannot be high. */
const FEW_SPANS = 8;

/** The least that a sum can still be. */
function leastOf(store: Store, { terms, constant }: Sum): number {
  for (const [variable, weights] of terms) {
    constant += typeof weights === "number"
      ? weights * (weights > 0 ? store.min(variable) : store.max(variable))
      : weights.reduce(
        (least, weight, value) => store.has(variable, value) ? Math.min(least, weight) : least,
        Infinity,
      );
  }
  return constant;
}

/** Lowers peaks, and spans that are kept apart pair by pair. */
export class Spans {
  readonly #layer: Layer;
  /** What `addImplied` draws on. */
  #limits: Limit[] = [];
  #pairs: Pair[] = [];
  /** By the node of a start: its latest. */
  readonly #extents = new Map<Node, Extent>();

  constructor(layer: Layer) {
    this.#layer = layer;
  }

  #amount(node: Node, places: number): Amount {
    const { amounts } = this.#layer;
    return amounts.from(amounts.of(node), places);
  }

  #loads(peak: Node, places: number): Load[] {
    const { engine, arithmetic } = this.#layer;
    return spansOf(peak).map((span) => {
      const [start, length] = [span.start, span.length].map((time) => this.#amount(time, timePlacesOf(peak)));
      const amount = this.#amount(span.amount, places);
      const defined = allOf(engine, [start.defined, length.defined, amount.defined]);
      return {
        start: start.sum,
        length: length.sum,
        amount: arithmetic.choose(defined, amount.sum, fixed(0)),
      };
    });
  }

  peak(node: Node): Amount {
    const { max, places } = node.facts;
    const sum = peakOf(this.#layer, this.#loads(node, places), toInteger(max, places));
    const spans = spansOf(node);
    if (spans.length <= FEW_SPANS) {
      this.#layer.sums.require(minus(sum, this.#amount(peakByPairs(spans), places).sum), -Infinity, 0);
    }
    return { sum, places, defined: TRUE, isNull: FALSE };
  }

  /** Requires a condition whenever `guard` holds, if it is a limit on a peak. Tells whether it is. */
  requireLimit(node: Node, guard: Literal): boolean {
    const { engine, spec } = this.#layer;
    const { op, args } = node;
    const peak = limitedPeak(spec, node);
    if (!peak) return false;
    const places = Math.max(peak.facts.places, args[1].facts.places);
    if (!args.every((arg) => isModest(arg, places))) return false;
    const { sum, defined } = this.#amount(args[1], places);
    const limit = { loads: this.#loads(peak, places), capacity: shifted(sum, op === "<" ? -1 : 0), guard };
    engine.clause([not(engine.store, guard), defined]);
    requireLimit(this.#layer, limit);
    this.#limits.push(limit);
    return true;
  }

  /** Notes two spans that keep apart whenever `guard` holds. True if it has required that too, by an order. */
  requireApart(apart: Apart, guard: Literal): boolean {
    const { engine, spec, conditions } = this.#layer;
    const { lags, unless } = apart;
    const ends = lags.map(({ from }) => from);
    if (ends.includes(NONE) || engine.store.failed) return false;
    const times = ends.map((variable) => spec.vocabulary.variable(variable));
    const nodes = [...times, lags[0].gap, lags[1].gap];
    const places = Math.max(...nodes.map(({ facts }) => facts.places));
    if (!nodes.every((node) => isModest(node, places))) return false;
    const [a, b] = lags.map(({ gap }, side) => this.#extent(times[side], gap, places));
    if (!a || !b) return false;
    const rooms = roomsOf(apart);
    const lengths = [a.least, b.least];
    if (places === 0 && (rooms || unless.length === 0)) this.#pairs.push({ ends, lengths, rooms, guard });
    if (a.least + b.least <= 0 || ends.every((end) => spec.variables.domains[end].size <= FEW_TIMES)) {
      return false;
    }
    for (const one of [a, b]) one.operands ??= [one.start, one.end].map((sum) => operandOf(this.#layer, sum));
    const ways = [[a, b], [b, a]].map(([first, next]) => ({
      end: first.operands![1],
      start: next.operands![0],
    }));
    if (!areDistinct(ways)) return false;
    postOrder(this.#layer, ways, [
      not(engine.store, guard),
      ...unless.map((part) => conditions.literalOf(part)),
    ]);
    return true;
  }

  /** Null unless the start and the length are always numbers. */
  #extent(time: Node, gap: Node, places: number): Extent | null {
    const last = this.#extents.get(time);
    if (last?.gap === gap && last.places === places) return last;
    const [start, length] = [time, gap].map((node) => this.#amount(node, places));
    if (start.defined !== TRUE || length.defined !== TRUE) return null;
    const least = leastOf(this.#layer.engine.store, length.sum);
    const extent = { gap, places, least, start: start.sum, end: plus([start.sum, length.sum]) };
    this.#extents.set(time, extent);
    return extent;
  }

  /** Adds the limits that follow from several rules together, and that would take search long to find. */
  addImplied(): void {
    if (this.#layer.engine.store.failed) return;
    for (const shareRooms of [false, true]) {
      const pairs = this.#pairs.filter(({ rooms }) => (rooms !== null) === shareRooms);
      const fewest = 1 + 2 * (pairs[0]?.rooms?.[0].facts.values?.length ?? 1);
      for (const clique of cliquesOf(pairs, this.#layer.engine.budget, fewest)) this.#addClique(clique);
    }
    this.#addPools();
    this.#pairs = [];
    this.#limits = [];
  }

  /** Spans that all keep apart are a peak of at most one, or one for each room. A span counts while its rules do. */
  #addClique(clique: readonly Pair[]): void {
    const { engine, spec, arithmetic, conditions } = this.#layer;
    const members = new Map<number, { length: number; guards: Set<Literal>; room?: Node }>();
    for (const { ends, lengths, rooms, guard } of clique) {
      ends.forEach((end, side) => {
        const member = members.get(end) ?? { length: Infinity, guards: new Set(), room: rooms?.[side] };
        members.set(end, member);
        member.length = Math.min(member.length, lengths[side]);
        if (end > ends[1 - side]) member.guards.add(guard);
      });
    }
    const isRegular = clique.every(({ ends, rooms }) =>
      ends.every((end, side) => members.get(end)!.room === rooms?.[side])
    );
    const values = [...members.values()].flatMap(({ room }) => room?.facts.values ?? 0);
    const capacity = new Set(values.filter(isPresent)).size;
    if (!isRegular || members.size <= 2 * capacity) return;
    const loads = Array.from(members, ([end, { length, guards, room }]) => ({
      start: this.#amount(spec.vocabulary.variable(end), 0).sum,
      length: fixed(length),
      amount: arithmetic.indicator(
        allOf(engine, [...guards, room ? conditions.literal(present(room)) : TRUE]),
      ),
    }));
    postRules(this.#layer, { loads, capacity: fixed(capacity), guard: TRUE }, capacity > 1);
  }

  /** Limits whose amounts share variables, as those of rooms do, add up to one in which no span is optional. */
  #addPools(): void {
    const layer = this.#layer;
    const pools = new Map<number, Limit[]>();
    for (const limit of this.#limits) {
      const variables = limit.loads.flatMap(({ amount }) => [...amount.terms.keys()]);
      const pool = variables.map((variable) => pools.get(variable)).find(Boolean) ?? [];
      pool.push(limit);
      for (const variable of variables) pools.set(variable, pool);
    }
    for (const pool of new Set(pools.values())) {
      const all = pool.flatMap(({ loads }) => loads);
      const byStart = new Map<string, Load>();
      for (const load of all) {
        const { cell, offset } = operandOf(layer, load.start);
        const known = byStart.get(`${cell} ${offset}`);
        const length = Math.min(leastOf(layer.engine.store, load.length), known?.length.constant ?? Infinity);
        const amount = known ? plus([known.amount, load.amount]) : load.amount;
        byStart.set(`${cell} ${offset}`, { start: load.start, length: fixed(length), amount });
      }
      const loads = [...byStart.values()];
      if (pool.length === 1 || loads.every(({ start }) => start.terms.size === 0)) continue;
      const capacity = plus(pool.map(({ capacity }) => capacity));
      postRules(layer, { loads, capacity, guard: allOf(layer.engine, pool.map(({ guard }) => guard)) }, true);
    }
  }
}
