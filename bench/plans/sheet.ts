// A model in CP-SAT's own terms (cp_model.proto), with one total to minimise. A variable is its index.

export type Term = readonly [weight: number, variable: number];

/** Stands for no bound: CP-SAT has no infinity. */
const UNBOUNDED = 2 ** 48;

/** The literal that holds where a boolean does not. */
export function not(literal: number): number {
  return ~literal;
}

export function ones(variables: readonly number[]): Term[] {
  return variables.map((variable) => [1, variable]);
}

function weighted(terms: readonly Term[]): { vars: number[]; coeffs: number[] } {
  return { vars: terms.map(([, variable]) => variable), coeffs: terms.map(([weight]) => weight) };
}

export class Sheet {
  readonly variables: object[] = [];
  readonly constraints: object[] = [];
  objective: object | undefined;

  /** From 0 to `max`. */
  integer(max: number): number {
    this.variables.push({ domain: [0, max] });
    return this.variables.length - 1;
  }

  boolean(): number {
    return this.integer(1);
  }

  /** `count` booleans, of which exactly one holds. */
  oneOf(count: number): number[] {
    const literals = Array.from({ length: count }, () => this.boolean());
    this.constraints.push({ exactlyOne: { literals } });
    return literals;
  }

  clause(literals: readonly number[]): void {
    this.constraints.push({ boolOr: { literals } });
  }

  within(terms: readonly Term[], min: number, max: number): void {
    this.constraints.push({ linear: { ...weighted(terms), domain: [min, max] } });
  }

  atMost(terms: readonly Term[], max: number): void {
    this.within(terms, -UNBOUNDED, max);
  }

  /** A span of fixed length, which exists only if `literal`, where given, holds. It is known by its constraint's index. */
  span(start: number, length: number, literal?: number): number {
    const from = weighted([[1, start]]);
    this.constraints.push({
      enforcementLiteral: literal === undefined ? [] : [literal],
      interval: { start: from, size: { offset: length }, end: { ...from, offset: length } },
    });
    return this.constraints.length - 1;
  }

  noOverlap(intervals: readonly number[]): void {
    this.constraints.push({ noOverlap: { intervals } });
  }

  cumulative(intervals: readonly number[], amounts: readonly number[], capacity: number): void {
    const demands = amounts.map((offset) => ({ offset }));
    this.constraints.push({ cumulative: { intervals, demands, capacity: { offset: capacity } } });
  }

  /** Makes one round trip of arcs, and returns for each arc the boolean that says whether it is taken. */
  circuit(tails: readonly number[], heads: readonly number[]): number[] {
    const literals = tails.map(() => this.boolean());
    this.constraints.push({ circuit: { tails, heads, literals } });
    return literals;
  }

  minimize(terms: readonly Term[], offset = 0): void {
    this.objective = { ...weighted(terms), offset };
  }
}
