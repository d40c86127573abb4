// What a gate makes of its sum.
/** Nothing: its value is set from outside. */
export const INPUT = 0;
export const SUM = 1;
/** The sum if that is above 0, and else 0. */
export const EXCESS = 2;
export const ABS = 3;
// These four give 1 or 0.
export const POSITIVE = 4;
export const NOT_POSITIVE = 5;
export const ZERO = 6;
export const NOT_ZERO = 7;
export const CUSTOM = 8;

/** Sums of decimals drift a little as they are updated. */
export const TOLERANCE = 1e-7;

/** `values` are by gate. */
export type Compute = (sum: number, values: Float64Array) => number;

/** A function of a weighted sum: of other gates' values, and of *cells*, each of which says that a variable has one value. */
export class Gate {
  readonly kind: number;
  constant = 0;
  /** By term: a gate, or the complement of a cell; and its weight. */
  readonly sources: number[] = [];
  readonly weights: number[] = [];
  /** For a custom gate, and the work of one call. */
  readonly compute: Compute | null;
  readonly work: number;

  constructor(kind: number, compute: Compute | null = null, work = 1) {
    this.kind = kind;
    this.compute = compute;
    this.work = work;
  }

  /** A gate that is computed again whenever one of `inputs` changes. */
  static custom(inputs: readonly number[], compute: Compute, work = inputs.length): Gate {
    const gate = new Gate(CUSTOM, compute, 2 + work);
    for (const input of inputs) gate.addInput(input, 0);
    return gate;
  }

  addInput(gate: number, weight: number): this {
    this.sources.push(gate);
    this.weights.push(weight);
    return this;
  }

  addCell(cell: number, weight: number): void {
    this.addInput(~cell, weight);
  }

  /** About how much one change moves its value: a power of two, so that dividing by it is exact. */
  get unit(): number {
    if (this.kind > ABS) return 1;
    let total = 0;
    for (const weight of this.weights) total += Math.abs(weight);
    return total === 0 ? 1 : 2 ** Math.round(Math.log2(total / this.weights.length));
  }
}

/** The value of a gate that is not custom. */
export function outputOf(kind: number, sum: number): number {
  switch (kind) {
    case EXCESS:
      return sum > TOLERANCE ? sum : 0;
    case ZERO:
      return Math.abs(sum) > TOLERANCE ? 0 : 1;
    case NOT_ZERO:
      return Math.abs(sum) > TOLERANCE ? 1 : 0;
    case POSITIVE:
      return sum > TOLERANCE ? 1 : 0;
    case NOT_POSITIVE:
      return sum > TOLERANCE ? 0 : 1;
    case ABS:
      return Math.abs(sum) > TOLERANCE ? Math.abs(sum) : 0;
    default:
      return sum;
  }
}
