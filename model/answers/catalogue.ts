import { type Budget, finish } from "../../core/budget.ts";
import { ANY } from "../../core/propagation/tuples.ts";
import type { Measure } from "../spec/criteria.ts";
import type { Node, Outcome } from "../expression/node.ts";
import { Footprint } from "../query/footprint.ts";
import type { Demand } from "../query/given.ts";
import { compareScore, rankOf, type Score, scoreOf } from "../query/scores.ts";
import type { Judge } from "./judge.ts";
import { listSolutions, MOST_CELLS } from "./listing.ts";
import { isTable, type Spec } from "../spec/spec.ts";
import type { Table } from "../spec/table.ts";

/** Search is as quick on fewer items than this. */
const FEWEST_ITEMS = 100;
/** The most combinations of the variables outside the items. */
const MOST_EXTRAS = 64;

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
 * Solutions, as rows. Questions about all of them are answered by reading the rows, with no search, by the same
 * scores and the same order that the judge uses.
 */
export class Catalogue {
  readonly #spec: Spec;
  readonly #width: number;
  /** At `row * width + variable`: a code. */
  readonly #cells: Int32Array;

  constructor(spec: Spec, cells: Int32Array) {
    this.#spec = spec;
    this.#width = spec.variables.names.length;
    this.#cells = cells;
  }

  /** For a list to choose from: one table or one part, with any rules, and a few small variables beside it. Else null. */
  static of(spec: Spec, judge: Judge, budget: Budget): Catalogue | null {
    const { domains } = spec.variables;
    if (domains.length === 0 || domains.some(({ values }) => values === null)) return null;
    const table = mainTable(spec);
    const longest = domains.reduce((most, { size }) => Math.max(most, size), 0);
    for (const main of table ? [table, null] : [null]) {
      const inside = new Set(main?.scope);
      const items = main?.tuples.count ?? longest;
      const combinations = domains.reduce(
        (product, { size }, variable) => inside.has(variable) ? product : product * size,
        main?.tuples.count ?? 1,
      );
      const fits = combinations === items ||
        (combinations <= MOST_EXTRAS * items && combinations * domains.length <= MOST_CELLS);
      if (!fits || items < FEWEST_ITEMS) continue;
      const codes = domains.map(({ values }, variable) => inside.has(variable) ? null : [...values!.keys()]);
      return new Catalogue(spec, finish(listSolutions(spec, judge, { table: main, codes }, [], budget)));
    }
    return null;
  }

  codes(row: number): Int32Array {
    return this.#cells.subarray(row * this.#width, (row + 1) * this.#width);
  }

  /** The rows that meet some demands, of all or of some. */
  select(demands: readonly Demand[], budget: Budget, among?: number[]): number[] {
    const cells = this.#cells;
    const width = this.#width;
    let rows = among ?? [];
    for (let row = 0; !among && row * width < cells.length; row++) rows.push(row);
    budget.spend(rows.length);
    for (const demand of demands) {
      if (!demand.node) rows = rows.filter((row) => demand.codes.has(cells[row * width + demand.variable]));
      budget.spend(rows.length);
    }
    for (const { node } of demands) if (node) rows = rows.filter(this.reader(node, budget));
    return rows;
  }

  /** Tells of each code that some of the rows give a variable, in order, and how many do. */
  tally(
    rows: readonly number[],
    variable: number,
    budget: Budget,
    found: (code: number, rows: number) => void,
  ): void {
    const cells = this.#cells;
    const width = this.#width;
    const { values } = this.#spec.variables.domains[variable];
    const end = (pick: (a: number, b: number) => number): number =>
      rows.reduce((code, row) => pick(code, cells[row * width + variable]), cells[variable] ?? 0);
    const least = values ? 0 : end(Math.min);
    const counts = new Int32Array(values?.length ?? end(Math.max) - least + 1);
    budget.spend(rows.length);
    for (const row of rows) counts[cells[row * width + variable] - least]++;
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) found(least + i, counts[i]);
  }

  /** The exact value of an expression in any row. One that reads a single listed variable is evaluated once for each code. */
  reader(node: Node, budget: Budget): (row: number) => Outcome {
    const cells = this.#cells;
    const width = this.#width;
    const footprint = new Footprint(this.#spec.vocabulary, [node]);
    const read = (row: number): Outcome => {
      budget.spend(2 * footprint.size);
      return footprint.load(cells, row * width).outcome(node);
    };
    const [variable] = footprint.variables;
    const values = footprint.variables.length === 1 && this.#spec.variables.domains[variable].values;
    if (!values) return read;
    const known = new Array<Outcome>(values.length);
    return (row) => {
      const code = cells[row * width + variable];
      if (known[code] === undefined) known[code] = read(row) ?? null;
      return known[code];
    };
  }

  /** The rows, best first, from a heap; those that tie, in the order of their codes. */
  *ranked(rows: readonly number[], measures: readonly Measure[], budget: Budget): Generator<number> {
    const cells = this.#cells;
    const width = this.#width;
    const columns = measures.map((measure) => this.#column(rows, measure, budget));
    const precedes = (a: number, b: number): boolean => {
      let difference = compare(columns, a, b);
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
    const columns = measures.map((measure) => this.#column(rows, measure, budget));
    const escapes = (a: number, b: number): boolean => {
      for (const { measure, scores } of columns) {
        if (compareScore(measure, scores[a], scores[b]) < 0) return true;
      }
      return false;
    };
    for (let alive = [...rows.keys()]; alive.length > 0;) {
      budget.spend(alive.length * (1 + columns.length));
      const best = alive.reduce((best, other) => compare(columns, other, best) < 0 ? other : best);
      yield rows[best];
      alive = alive.filter((other) => escapes(other, best));
    }
  }

  #column(rows: readonly number[], measure: Measure, budget: Budget): Column {
    budget.spend(rows.length);
    if (measure.node) {
      const read = this.reader(measure.node, budget);
      return { measure, scores: rows.map((row) => scoreOf(read(row))) };
    }
    const domain = this.#spec.variables.domains[measure.variable];
    const codeIn = (row: number): number => this.#cells[row * this.#width + measure.variable];
    return { measure, scores: rows.map((row) => rankOf(measure, domain, codeIn(row))) };
  }
}

/** A criterion's scores, by position among some rows. */
interface Column {
  readonly measure: Measure;
  readonly scores: readonly Score[];
}

/** Negative if the position `a` has the better scores, positive if `b` has. */
function compare(columns: readonly Column[], a: number, b: number): number {
  for (const { measure, scores } of columns) {
    const difference = compareScore(measure, scores[a], scores[b]);
    if (difference !== 0) return difference;
  }
  return 0;
}
