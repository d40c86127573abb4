import { impose, not } from "../../domains/literal.ts";
import { CHOSEN, NONE } from "../../domains/trail.ts";
import type { Engine } from "../../engine.ts";
import type { Columns } from "../columns.ts";
import type { Programme } from "../programme.ts";
import type { Rows } from "../rows.ts";
import type { Cut } from "./cut.ts";

/** The narrowed columns that are looked at after one probe. */
const MOST_CHANGES = 200;
const LARGEST = 2 ** 50;

/** One value of a column that has two: where it holds `slope * (column - origin)` is 1, and elsewhere 0. */
interface Probe {
  readonly column: number;
  readonly slope: number;
  readonly origin: number;
}

/**
 * Cuts from what propagation makes of each value of a 0-1 column (Savelsbergh 1994). Where that narrows a column,
 * or leaves a row's terms short of their limit, the limit can shrink by as much times the column: a closed site
 * serves nobody, and has no capacity.
 */
export class Probing {
  readonly #engine: Engine;
  readonly #columns: Columns;
  readonly #rows: Rows;
  readonly #programme: Programme;

  constructor(engine: Engine, columns: Columns, rows: Rows, programme: Programme) {
    this.#engine = engine;
    this.#columns = columns;
    this.#rows = rows;
    this.#programme = programme;
  }

  /** At a fixpoint on level 0: adds to `cuts`. False if a value is impossible, which it then makes a fact. */
  probe(column: number, cuts: Cut[]): boolean {
    const { rootLower, rootUpper } = this.#columns;
    return this.#try({ column, slope: -1, origin: rootUpper[column] }, cuts) &&
      this.#try({ column, slope: 1, origin: rootLower[column] }, cuts);
  }

  #try(probe: Probe, cuts: Cut[]): boolean {
    const engine = this.#engine;
    const { store } = engine;
    const columns = this.#columns;
    const up = columns.above(probe.column, columns.rootLower[probe.column]);
    const literal = probe.slope === 1 ? up : not(store, up);
    store.push();
    const alive = impose(store, literal, CHOSEN) && engine.propagate();
    if (alive) {
      columns.update();
      cuts.push(...this.#consequences(probe).slice(0, 2 * MOST_CHANGES));
    }
    engine.backtrack(0);
    columns.update();
    engine.budget.spend(6 * columns.count);
    if (!alive) impose(store, not(store, literal), CHOSEN);
    return alive;
  }

  #consequences(probe: Probe): Cut[] {
    const { changed, lower, upper, rootLower, rootUpper } = this.#columns;
    const programme = this.#programme;
    const cuts: (Cut | null)[] = [];
    const rows = new Set<number>();
    for (const column of changed.slice(0, MOST_CHANGES)) {
      if (programme.isTotal(column) || column === probe.column) continue;
      for (const row of programme.rowsWith(column)) rows.add(row);
      cuts.push(
        lifted(
          { columns: [column], coefficients: [1], limit: rootUpper[column] },
          upper[column],
          probe,
        ),
        lifted(
          { columns: [column], coefficients: [-1], limit: -rootLower[column] },
          -lower[column],
          probe,
        ),
      );
    }
    for (const row of rows) cuts.push(this.#liftedRow(row, 1, probe), this.#liftedRow(row, -1, probe));
    return cuts.filter((cut) => cut !== null);
  }

  /** Lifts one side of a row. */
  #liftedRow(row: number, sign: number, probe: Probe): Cut | null {
    const { lower, upper, rootLower, rootUpper } = this.#columns;
    const { terms: { start, index, value }, total, low, high, magnitude } = this.#rows;
    if (start[row + 1] - start[row] < 3 || magnitude[row] > LARGEST) return null;
    let limit = sign === 1 ? high[row] : -low[row];
    let reached = 0;
    for (let at = start[row]; at < start[row + 1]; at++) {
      const coefficient = sign * value[at];
      reached += coefficient * (coefficient > 0 ? upper : lower)[index[at]];
    }
    this.#engine.budget.spend(start[row + 1] - start[row]);
    if (total[row] !== NONE) {
      reached = Math.min(reached, limit + sign * (sign === 1 ? upper : lower)[total[row]]);
      limit += sign * (sign === 1 ? rootUpper : rootLower)[total[row]];
    }
    if (reached >= limit) return null;
    const columns = [...index.subarray(start[row], start[row + 1])];
    const coefficients = Array.from(value.subarray(start[row], start[row + 1]), (own) => sign * own);
    return lifted({ columns, coefficients, limit }, reached, probe);
  }
}

/** An inequality, with the limit `reached` where the probe holds. */
function lifted(
  { columns, coefficients, limit }: Cut,
  reached: number,
  probe: Probe,
): Cut | null {
  const isExact = (Math.abs(limit) + Math.abs(reached)) * (1 + Math.abs(probe.origin)) <= LARGEST;
  if (!isExact || reached >= limit) return null;
  const drop = probe.slope * (limit - reached);
  const at = columns.indexOf(probe.column);
  return {
    columns: at < 0 ? [...columns, probe.column] : columns,
    coefficients: at < 0 ? [...coefficients, drop] : coefficients.with(at, coefficients[at] + drop),
    limit: limit + drop * probe.origin,
  };
}
