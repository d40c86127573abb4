// Data with several indexes, such as `km[a][b]`, once an index that is not the last depends on a variable.
// Such indexes are joined into one number, so that each use is one lookup, and all uses share its entries.
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import { positionsOf } from "../expression/element.ts";
import { type Facts, factsOf, type Mapping, type Node, node } from "../expression/node.ts";
import { Collection, Datum, type Scalar, type Term } from "../expression/terms.ts";
import { show } from "../input/messages.ts";
import type { Value } from "../types.ts";

/** By key: values, or else rows for the next index. */
export type Row = ReadonlyMap<Value, Value | Row>;

/** Two indexes as one: the sum of a row's offset and a column's position is a key of `grid`. */
interface Joined {
  readonly offsets: Mapping;
  readonly positions: Mapping;
  readonly grid: Grid;
}

export class Grid {
  /** The keys of the second index; none if there is only one index. */
  readonly columns: readonly Value[];
  readonly isRagged: boolean;
  readonly #rows: Row;
  /** Made as they are needed, and kept for every use. */
  readonly #byColumn = new Map<Value, Grid>();
  #joined: Joined | undefined;
  #lookup: [Facts, Mapping] | undefined;

  constructor(rows: Row) {
    const nested = [...rows.values()].filter((row) => row instanceof Map) as Row[];
    this.#rows = rows;
    this.columns = [...new Set(nested.flatMap((row) => [...row.keys()]))];
    this.isRagged = nested.some(({ size }) => size < this.columns.length);
  }

  get #nested(): [Value, Row][] {
    return [...this.#rows] as [Value, Row][];
  }

  /** What the first index gives. */
  pick(key: Node, label: string): Term {
    if (this.columns.length > 0) return new Picked(this, key, label);
    const entries = this.#rows as ReadonlyMap<Value, Value>;
    this.#lookup ??= [factsOf([...new Set(entries.values()), undefined]), { entries, otherwise: undefined }];
    return key.facts.values ? build.lookup(key, this.#lookup[1]) : node("lookup", [key], ...this.#lookup);
  }

  /** The rows that have a column. */
  holders(column: Value): Value[] {
    return this.#nested.filter(([, row]) => row.has(column)).map(([key]) => key);
  }

  /** The grid without its second index, which is given. */
  column(column: Value): Grid {
    if (!this.#byColumn.has(column)) {
      const cells = this.#nested.filter(([, row]) => row.has(column));
      this.#byColumn.set(column, new Grid(new Map(cells.map(([key, row]) => [key, row.get(column)!]))));
    }
    return this.#byColumn.get(column)!;
  }

  /** What the first two indexes give. */
  pair(first: Node, second: Node, label: string): Term {
    this.#joined ??= this.#join();
    const { offsets, positions, grid } = this.#joined;
    return grid.pick(
      build.arithmetic("sum", [build.lookup(first, offsets), build.lookup(second, positions)]),
      label,
    );
  }

  #join(): Joined {
    const positions = positionsOf(this.columns);
    const offsets = new Map<Value, Value>();
    const cells = new Map<Value, Value | Row>();
    for (const [key, row] of this.#nested) {
      const offset = offsets.size * this.columns.length;
      offsets.set(key, offset);
      for (const [column, cell] of row) cells.set(offset + (positions.entries.get(column) as number), cell);
    }
    return { offsets: { entries: offsets, otherwise: undefined }, positions, grid: new Grid(cells) };
  }
}

/** The row that a variable picks. */
class Picked extends Collection {
  readonly label: string;
  readonly size: number;
  declare readonly guards?: readonly Node[];
  readonly #grid: Grid;
  readonly #key: Node;

  constructor(grid: Grid, key: Node, label: string) {
    super();
    this.label = `${label}[…]`;
    this.size = grid.columns.length;
    if (grid.isRagged) this.guards = grid.columns.map((column) => build.among(key, grid.holders(column)));
    this.#grid = grid;
    this.#key = key;
  }

  at(position: number): Term {
    return this.#grid.column(this.#grid.columns[position]).pick(this.#key, this.label);
  }

  override index(key: Scalar): Term {
    if (!(key instanceof Datum)) return this.#grid.pair(this.#key, build.numeric(key), this.label);
    const position = this.#grid.columns.indexOf(key.value);
    if (position >= 0) return this.at(position);
    throw new ModelError("", `${show(key.value)} is not a position in any of ${show(this.label)}`);
  }
}
