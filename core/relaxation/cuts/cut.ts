/** A cut that a point breaks by less is not worth its row. */
export const LEAST_DEPTH = 1e-3;

/** `coefficients · columns <= limit`, in exact integers. No column is a row's total. */
export interface Cut {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly limit: number;
}

/** How far beyond a cut a point lies. */
export function depth({ columns, coefficients, limit }: Cut, point: Float64Array): number {
  let activity = 0;
  let squares = 0;
  for (let i = 0; i < columns.length; i++) {
    activity += coefficients[i] * point[columns[i]];
    squares += coefficients[i] ** 2;
  }
  return (activity - limit) / Math.sqrt(squares);
}
