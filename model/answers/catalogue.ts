import type { Budget } from "../../core/budget.ts";
import { ANY } from "../../core/propagation/tuples.ts";
import type { Measure } from "../spec/criteria.ts";
import type { Node } from "../expression/node.ts";
import { Footprint } from "../query/footprint.ts";
import type { Demand } from "../query/given.ts";
import type { Judge } from "./judge.ts";
import { isTable, type Spec } from "../spec/spec.ts";
import type { Table } from "../spec/table.ts";
import type { Value } from "../types.ts";

/** Search is as quick on fewer items than this. */
const FEWEST_ITEMS = 100;
/** The most combinations of the variables outside the items, and the most cells that those may lead to. */
const MOST_EXTRAS = 64;
const MOST_CELLS = 1 << 22;

/** The rows of one table, or the values of one variable. */
interface Items {
  readonly scope: readonly number[];
  readonly count: number;
  /** Null where an item is its own code. */
  readonly rule: Table | null;
}

/** The longest table with one code in each cell, and no variable twice. */
export function mainTable({ rules }: Spec): Table | null {
  let longest: Table | null = null;
  for (const rule of rules) {
    if (!isTable(rule) || !rule.allow || rule.segments) continue;
    if (rule.tuples.count > (longest?.tuples.count ?? 0)) longest = rule;
  }
  if (!longest) return null;
  const { scope, tuples: { lists, cells } } = longest;
  const isPlain = lists.length === 0 && !cells.includes(ANY);
  return isPlain && new Set(scope).size === scope.length ? longest : null;
}

/**
 * All the solutions of a model that is a list to choose from: one table or one part, with any rules, and a few
 * small variables beside it. Questions about all of them are answered by reading its rows, with no search.
 */
export class Catalogue {
  readonly #spec: Spec;
  readonly #width: number;
  /** At `row * width + variable`: a code. */
  readonly #cells: Int32Array;

  private constructor(spec: Spec, cells: Int32Array) {
    this.#spec = spec;
    this.#width = spec.variables.names.length;
    this.#cells = cells;
  }

  /** Null for any other model. */
  static of(spec: Spec, judge: Judge, budget: Budget): Catalogue | null {
    const { domains } = spec.variables;
    if (domains.length === 0 || domains.some(({ values }) => values === null)) return null;
    const sizes = domains.map(({ values }) => values!.length);
    const extrasOf = ({ scope }: Items): number[] => {
      const inside = new Set(scope);
      return [...sizes.keys()].filter((variable) => !inside.has(variable));
    };
    const combinations = (items: Items): number =>
      extrasOf(items).reduce((product, i) => product * sizes[i], 1);
    const items = candidates(spec, sizes).find((items) => {
      const factor = combinations(items);
      const fits = factor === 1 ||
        (factor <= MOST_EXTRAS && factor * items.count * sizes.length <= MOST_CELLS);
      return fits && items.count >= FEWEST_ITEMS;
    });
    if (!items) return null;

    const { scope } = items;
    const rows = items.rule?.tuples.distinct;
    const { count } = rows ?? items;
    const width = sizes.length;
    const extras = extrasOf(items);
    const factor = combinations(items);
    const cells = new Int32Array(count * factor * width);
    const rules = spec.rules.filter((rule) => rule !== items.rule);
    const tables = rules.filter(isTable);
    const nodes = rules.filter((rule): rule is Node => !isTable(rule));
    const footprint = new Footprint(spec.vocabulary, nodes);
    const codes = new Int32Array(width);
    let end = 0;
    for (let item = 0; item < count; item++) {
      for (let column = 0; column < scope.length; column++) {
        codes[scope[column]] = rows ? rows.cells[item * scope.length + column] : item;
      }
      for (let combination = 0; combination < factor; combination++) {
        let rest = combination;
        for (const variable of extras) {
          codes[variable] = rest % sizes[variable];
          rest = Math.floor(rest / sizes[variable]);
        }
        budget.spend(width + 10 * tables.length + 2 * footprint.size);
        footprint.load(codes);
        if (!nodes.every((node) => footprint.value(node))) continue;
        if (!tables.every((table) => judge.keeps(table, codes))) continue;
        cells.set(codes, end);
        end += width;
      }
    }
    return new Catalogue(spec, cells.subarray(0, end));
  }

  codes(row: number): Int32Array {
    return this.#cells.subarray(row * this.#width, (row + 1) * this.#width);
  }

  /** The rows that meet some demands. */
  select(demands: readonly Demand[], budget: Budget): number[] {
    const cells = this.#cells;
    const width = this.#width;
    let rows: number[] = [];
    for (let row = 0; row * width < cells.length; row++) rows.push(row);
    budget.spend(rows.length);
    for (const demand of demands) {
      if (!demand.node) rows = rows.filter((row) => demand.codes.has(cells[row * width + demand.variable]));
      budget.spend(rows.length);
    }
    for (const { node } of demands) if (node) rows = rows.filter(this.reader(node, budget));
    return rows;
  }

  /** By code: how many of the rows give it to a variable. */
  tally(rows: readonly number[], variable: number, budget: Budget): Int32Array {
    const counts = new Int32Array(this.#spec.variables.domains[variable].values!.length);
    budget.spend(rows.length);
    for (const row of rows) counts[this.#cells[row * this.#width + variable]]++;
    return counts;
  }

  /** The value of an expression in any row. One that reads a single variable is evaluated once for each code. */
  reader(node: Node, budget: Budget): (row: number) => Value {
    const cells = this.#cells;
    const width = this.#width;
    const footprint = new Footprint(this.#spec.vocabulary, [node]);
    const read = (row: number): Value => {
      budget.spend(2 * footprint.size);
      return footprint.load(cells, row * width).value(node);
    };
    if (footprint.variables.length !== 1) return read;
    const [variable] = footprint.variables;
    const known = new Array<Value | undefined>(this.#spec.variables.domains[variable].values!.length);
    return (row) => {
      const code = cells[row * width + variable];
      if (known[code] === undefined) known[code] = read(row);
      return known[code];
    };
  }

  /** The rows, best first, from a heap; those that tie, in the order of their codes. */
  *ranked(rows: readonly number[], measures: readonly Measure[], budget: Budget): Generator<number> {
    const cells = this.#cells;
    const width = this.#width;
    const costs = measures.map((measure) => this.#costs(rows, measure, budget));
    const precedes = (a: number, b: number): boolean => {
      let difference = compare(costs, a, b);
      for (let i = 0; difference === 0 && i < width; i++) {
        difference = cells[rows[a] * width + i] - cells[rows[b] * width + i];
      }
      return difference < 0;
    };
    const heap = [...rows.keys()];
    const sink = (from: number): void => {
      const item = heap[from];
      let at = from;
      for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
        budget.spend(10);
        if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
        if (!precedes(heap[child], item)) break;
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = item;
    };
    for (let at = (heap.length >> 1) - 1; at >= 0; at--) sink(at);
    while (heap.length > 0) {
      yield rows[heap[0]];
      heap[0] = heap[heap.length - 1];
      heap.pop();
      if (heap.length > 0) sink(0);
    }
  }

  /** One of the rows for each undominated scores, best first. */
  *pareto(rows: readonly number[], measures: readonly Measure[], budget: Budget): Generator<number> {
    const costs = measures.map((measure) => this.#costs(rows, measure, budget));
    const escapes = (a: number, b: number): boolean => {
      for (const cost of costs) if (cost[a] < cost[b]) return true;
      return false;
    };
    for (let alive = [...rows.keys()]; alive.length > 0;) {
      budget.spend(alive.length * (1 + costs.length));
      const best = alive.reduce((best, other) => compare(costs, other, best) < 0 ? other : best);
      yield rows[best];
      alive = alive.filter((other) => escapes(other, best));
    }
  }

  /** By position in `rows`: a number that is lower for a better score. */
  #costs(rows: readonly number[], measure: Measure, budget: Budget): Float64Array {
    const costs = new Float64Array(rows.length);
    budget.spend(rows.length);
    if (measure.node) {
      const read = this.reader(measure.node, budget);
      rows.forEach((row, i) => costs[i] = measure.sign * +(read(row) ?? measure.sign * Infinity));
    } else {
      const codeIn = (row: number): number => this.#cells[row * this.#width + measure.variable];
      rows.forEach((row, i) => costs[i] = measure.ranks?.[codeIn(row)] ?? codeIn(row));
    }
    return costs;
  }
}

/** Negative if the position `a` has the better costs, positive if `b` has. */
function compare(costs: readonly Float64Array[], a: number, b: number): number {
  for (const cost of costs) if (cost[a] !== cost[b]) return cost[a] < cost[b] ? -1 : 1;
  return 0;
}

function candidates(spec: Spec, sizes: readonly number[]): Items[] {
  const largest = sizes.reduce((best, size, variable) => size > sizes[best] ? variable : best, 0);
  const values = { scope: [largest], count: sizes[largest], rule: null };
  const rule = mainTable(spec);
  if (!rule) return [values];
  return [{ scope: rule.scope, count: rule.tuples.count, rule }, values];
}
