/** Sizes past which input is refused before memory is spent on it. */
export const LIMITS = {
  /** Variables and definitions in a model. */
  variables: 2_000_000,
  /** Listed values, summed over the domains. */
  values: 100_000_000,
  /** Table cells, summed over the model. */
  cells: 100_000_000,
  /** Names, constants and operators that `for` writes out, summed over the model. */
  terms: 10_000_000,
  /** Combinations that `for` tries, those that an `if` drops too, summed over the model. */
  combinations: 50_000_000,
  /** Depth of an expression, or of a file's nesting. */
  nesting: 500,
} as const;
