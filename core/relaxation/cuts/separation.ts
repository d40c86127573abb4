import { NONE } from "../../domains/trail.ts";
import type { Engine } from "../../engine.ts";
import type { Columns } from "../columns.ts";
import type { Programme } from "../programme.ts";
import type { Rows } from "../rows.ts";
import { type Cut, depth, LEAST_DEPTH } from "./cut.ts";
import { halves } from "./halves.ts";
import { Probing } from "./probing.ts";
import { Rounding } from "./rounding.ts";

/** The columns that one round probes, and those whose row of the tableau it rounds. */
const ROUND = 40;
/** A cut from the tableau has at most so many terms, and a tenth of the columns more. */
const SHORT = 50;

/** Finds rows that every solution keeps and the relaxation's point does not. */
export class Separation {
  readonly #engine: Engine;
  readonly #columns: Columns;
  readonly #rows: Rows;
  readonly #programme: Programme;
  readonly #probing: Probing;
  readonly #probed = new Set<number>();
  readonly #rounding: Rounding;

  constructor(engine: Engine, columns: Columns, rows: Rows, programme: Programme) {
    this.#engine = engine;
    this.#columns = columns;
    this.#rows = rows;
    this.#programme = programme;
    this.#probing = new Probing(engine, columns, rows, programme);
    this.#rounding = new Rounding(columns, rows, programme.values, engine.budget);
  }

  /** After a solve on level 0: adds a round of cuts, and may leave new facts to propagate. Probing stops at `until`. */
  separate(fractional: readonly number[], until: number): void {
    const { values } = this.#programme;
    const doubt = (column: number): number => Math.abs(values[column] - Math.round(values[column]));
    const doubtful = fractional.toSorted((a, b) => doubt(b) - doubt(a));
    const halved = this.#best(
      halves(this.#rows, this.#columns, values, this.#engine.budget).map((sum) => this.#rounding.cut(sum)),
      5 * ROUND,
    );
    const gomory = this.#best(this.#roundTableau(doubtful.slice(0, ROUND)), ROUND / 2);
    const probed = this.#probe(doubtful, until);
    const rows = this.#rows;
    for (const { columns, coefficients, limit } of [...halved, ...gomory, ...probed]) {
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
    for (const column of [...new Set([...doubtful, ...value.keys()])].filter(isNew).slice(0, ROUND)) {
      this.#probed.add(column);
      if (!this.#probing.probe(column, cuts) || budget.work > until) break;
    }
    return cuts;
  }

  #roundTableau(columns: readonly number[]): (Cut | null)[] {
    const programme = this.#programme;
    const longest = SHORT + this.#columns.count / 10;
    return columns.filter((column) => programme.simplex.isBasic(column))
      .map((column) => this.#rounding.cut(programme.tableauRow(column)))
      .filter((cut) => cut !== null && cut.columns.length <= longest);
  }
}
