import { fullWord, integers, popcount } from "../bits.ts";
import type { Engine } from "../engine.ts";
import { NONE } from "../domains/trail.ts";
import { tuning } from "../tuning.ts";
import { densePart, MOST_PACKED } from "./dense_part.ts";

/** Words in a set of members. */
export const SET_WORDS = MOST_PACKED >> 5;

const packings = new WeakMap<Engine, PackedMatrix | null>();

/**
 * The dense part of the matrix, laid out for speed. Its variables are *members*, numbered from 0. Their domains
 * make a *state* of a few words, several to a word, so one AND revises them all.
 */
export class PackedMatrix {
  /** By member: its variable in the engine. */
  readonly variables: readonly number[];
  /** How many of the matrix's arcs join two members. */
  arcs = 0;
  /** Words in a state; an even number. */
  readonly words: number;
  /** By member: its word, its lowest bit there, and its bits there. */
  readonly word: Int32Array;
  readonly shift: Int32Array;
  readonly field: Int32Array;
  /** At `SET_WORDS * member`: the set of members that it shares a constraint with. */
  readonly adjacent: Int32Array;
  /** By member: the number of the row of its value 0. Row 0 is room for a union of rows. */
  readonly firstRow: Int32Array;
  /** At `(firstRow[member] + value) * words + word`: what the value leaves of each word of a state. */
  readonly rows: Int32Array;
  /** By member: with more values than this, it is too unlikely to prune anything to be worth revising from. */
  readonly reach: Int32Array;
  /** By member: about the share of pairs that its constraints forbid; never 0. */
  readonly tightness: Float64Array;

  /** The packing of a sealed engine's dense part, or null if it has none. */
  static of(engine: Engine): PackedMatrix | null {
    if (!packings.has(engine)) {
      const part = densePart(engine);
      packings.set(engine, part.length > 0 ? new PackedMatrix(engine, part) : null);
    }
    return packings.get(engine)!;
  }

  private constructor(engine: Engine, variables: readonly number[]) {
    const { store: { width }, matrix } = engine;
    const count = variables.length;
    this.variables = variables;
    this.word = integers(count);
    this.shift = integers(count);
    this.field = integers(count);
    this.adjacent = integers(SET_WORDS * count);
    this.firstRow = integers(count);
    this.reach = integers(count);
    this.tightness = new Float64Array(count);
    const memberOf = integers(matrix.variables).fill(NONE);
    let bit = 0;
    let rows = 1;
    variables.forEach((variable, x) => {
      if ((bit & 31) + width[variable] > 32) bit = (bit | 31) + 1;
      memberOf[variable] = x;
      this.word[x] = bit >> 5;
      this.shift[x] = bit & 31;
      this.field[x] = fullWord(width[variable], 0) << bit;
      bit += width[variable];
      this.firstRow[x] = rows;
      rows += width[variable];
    });
    this.words = 2 * Math.ceil(bit / 64);
    this.rows = new Int32Array(rows * this.words).fill(-1);
    for (let x = 0; x < count; x++) this.#tabulate(engine, memberOf, x);
  }

  /** Writes all that follows from a member's arcs. */
  #tabulate({ store: { width }, matrix }: Engine, memberOf: Int32Array, x: number): void {
    const { rows, words, word, field, shift } = this;
    const variable = this.variables[x];
    const values = width[variable];
    /** By a number of this member's values: how many of its neighbours' values go with just so many. */
    const supported = integers(values + 1);
    for (let arc = matrix.firstArc[variable]; arc < matrix.firstArc[variable + 1]; arc++) {
      const y = memberOf[matrix.target[arc]];
      if (y === NONE) continue;
      this.arcs++;
      this.adjacent[SET_WORDS * x + (y >> 5)] |= 1 << y;
      const column = this.firstRow[x] * words + word[y];
      const forth = matrix.offset[arc];
      const back = matrix.offset[matrix.reverse[arc]];
      for (let value = 0; value < values; value++) {
        rows[column + value * words] &= ~field[y] | matrix.rows[forth + value] << shift[y];
      }
      for (let value = width[matrix.target[arc]] - 1; value >= 0; value--) {
        supported[popcount(matrix.rows[back + value])]++;
      }
    }
    this.reach[x] = reachOf(supported);
    const pairs = values * supported.reduce((sum, count) => sum + count);
    const allowed = supported.reduce((sum, count, supports) => sum + count * supports, 0);
    this.tightness[x] = 1 - allowed / (pairs + 1);
  }
}

/** The most values that, drawn at random, leave enough of the neighbours' values without support. At least 1. */
function reachOf(supported: Int32Array): number {
  const values = supported.length - 1;
  const unsupported = Array.from(supported);
  const enough = tuning.leastPruning * unsupported.reduce((sum, count) => sum + count);
  for (let drawn = 0; drawn < values; drawn++) {
    let expected = 0;
    for (let supports = 0; supports <= values; supports++) {
      unsupported[supports] *= Math.max(0, 1 - supports / (values - drawn));
      expected += unsupported[supports];
    }
    if (expected < enough) return Math.max(1, drawn);
  }
  return values;
}
