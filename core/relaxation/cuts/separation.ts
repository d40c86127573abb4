import { NONE } from "../../domains/trail.ts";
import type { Engine } from "../../engine.ts";
import type { Columns } from "../columns.ts";
import type { Programme } from "../programme.ts";
import type { Rows } from "../rows.ts";
import { type Cut, depth, LEAST_DEPTH } from "./cut.ts";
import { Probing } from "./probing.ts";
import { Rounding } from "./rounding.ts";

/** In one round: the columns that are probed, those whose row of the tableau is rounded, and the cuts kept of these. */
const PROBED = 60;
const ROUNDED = 40;
const KEPT = 20;
/** Divisors tried on one row. */
const DIVISORS = 4;
/** Rows rounded in one round. */
const MOST_ROWS = 100;
/** A cut from the tableau has at most so many terms, and this share of the columns more. */
const SHORT = 50;
const DENSEST = 0.1;

/** Finds rows that every solution keeps and the relaxation's point does not. */
export class Separation {
  readonly #engine: Engine;
  readonly #columns: Columns;
  readonly #rows: Rows;
  readonly #programme: Programme;
  readonly #probing: Probing;
  readonly #probed = new Set<number>();
  readonly #rounding: Rounding;
  /** Rows from this one on are cuts. */
  readonly #firstCut: number;

  constructor(engine: Engine, columns: Columns, rows: Rows, programme: Programme) {
    this.#engine = engine;
    this.#columns = columns;
    this.#rows = rows;
    this.#programme = programme;
    this.#probing = new Probing(engine, columns, rows, programme);
    this.#rounding = new Rounding(columns, rows, programme.values, engine.budget);
    this.#firstCut = rows.count;
  }

  /** After a solve on level 0: adds a round of cuts, and may leave new facts to propagate. Probing stops at `until`. */
  separate(fractional: readonly number[], until: number): void {
    const { values } = this.#programme;
    const doubt = (column: number): number => Math.abs(values[column] - Math.round(values[column]));
    const doubtful = fractional.toSorted((a, b) => doubt(b) - doubt(a));
    const rounded = this.#best(this.#roundRows(new Set(fractional)), KEPT);
    const gomory = this.#best(this.#roundTableau(doubtful.slice(0, ROUNDED)), KEPT);
    const probed = this.#probe(doubtful, until);
    const rows = this.#rows;
    for (const { columns, coefficients, limit } of [...rounded, ...gomory, ...probed]) {
      for (const [i, column] of columns.entries()) {
        if (coefficients[i] !== 0) rows.terms.push(column, coefficients[i]);
      }
      if (rows.terms.entries > rows.terms.start[rows.count]) rows.close(-Infinity, limit);
    }
    rows.measure(this.#columns);
    this.#programme.adoptRows();
    this.#engine.budget.spend(4 * rows.terms.entries);
  }

  /** The deepest cuts, each depth once: cuts that are equally deep are mostly the same. */
  #best(cuts: readonly (Cut | null)[], most: number): Cut[] {
    const byDepth = new Map<number, Cut>();
    for (const cut of cuts) {
      const own = cut === null ? 0 : depth(cut, this.#programme.values);
      if (own > LEAST_DEPTH) byDepth.set(own + 1e-9 * cut!.columns.reduce((a, b) => a + Math.sqrt(b)), cut!);
    }
    return [...byDepth].sort(([a], [b]) => b - a).slice(0, most).map(([, cut]) => cut);
  }

  /** Probes the variables of two values, each once. Their cuts are all kept, since any may be violated later. */
  #probe(doubtful: readonly number[], until: number): Cut[] {
    const { rootLower, rootUpper, value } = this.#columns;
    const { budget } = this.#engine;
    const cuts: Cut[] = [];
    const isNew = (column: number): boolean =>
      value[column] === NONE && rootUpper[column] - rootLower[column] === 1 &&
      !this.#programme.isTotal(column) && !this.#probed.has(column);
    for (const column of [...new Set([...doubtful, ...value.keys()])].filter(isNew).slice(0, PROBED)) {
      this.#probed.add(column);
      if (!this.#probing.probe(column, cuts) || budget.work > until) break;
    }
    return cuts;
  }

  #roundTableau(columns: readonly number[]): (Cut | null)[] {
    const programme = this.#programme;
    const longest = SHORT + DENSEST * this.#columns.count;
    return columns.filter((column) => programme.simplex.isBasic(column))
      .map((column) => this.#rounding.cut(programme.tableauRow(column)))
      .filter((cut) => cut !== null && cut.columns.length <= longest);
  }

  /** The best rounding of each of some tight rows. */
  #roundRows(fractional: ReadonlySet<number>): Cut[] {
    const { active, simplex } = this.#programme;
    const cuts: Cut[] = [];
    let tried = 0;
    for (let place = 0; place < active.length && tried < MOST_ROWS; place++) {
      const row = active[place];
      if (row >= this.#firstCut || simplex.isBasic(simplex.columns + place)) continue;
      const multipliers = this.#divisors(row, fractional).flatMap((by) => [1 / by, -1 / by, 2 / by, -2 / by]);
      const tries = multipliers.map((multiplier) =>
        this.#rounding.cut({ rows: [row], multipliers: [multiplier] })
      );
      cuts.push(...this.#best(tries, 1));
      if (tries.length > 0) tried++;
    }
    return cuts;
  }

  /** The coefficients of a row's fractional columns, and its largest. None if rounding it can give nothing. */
  #divisors(row: number, fractional: ReadonlySet<number>): number[] {
    const { start, index, value } = this.#rows.terms;
    const divisors = new Set<number>();
    let largest = 0;
    for (let at = start[row]; at < start[row + 1]; at++) {
      largest = Math.max(largest, Math.abs(value[at]));
      if (fractional.has(index[at]) && divisors.size < DIVISORS) divisors.add(Math.abs(value[at]));
    }
    return largest === 1 || divisors.size === 0 ? [] : [...divisors.add(largest)];
  }
}
