import type { Literal } from "../domains/literal.ts";
import type { Engine } from "../engine.ts";
import { AllDifferent } from "../propagation/propagators/all_different.ts";
import { Linear } from "../propagation/propagators/linear.ts";
import type { Columns } from "./columns.ts";

/** A total is inlined unless it rests on a longer chain of totals, or that would add more terms, than these. */
const DEEPEST = 3;
const MOST_ADDED = 20_000;

/** How the engine's variables enter rows. */
export interface Layout {
  /** By variable: whether it is split into a column for each value. */
  readonly split: Uint8Array;
  /** The totals that rows do not name: they use the terms of these definitions instead. */
  readonly inlined: ReadonlyMap<number, Linear>;
}

export function layoutOf(
  { store, propagators }: Engine,
  columns: Columns,
  disjunctions: readonly Literal[][],
): Layout {
  const { width } = store;
  const split = new Uint8Array(store.variables);
  const uses = new Int32Array(store.variables);
  const splitIfLong = (variable: number): void => void (split[variable] = +(width[variable] > 2));
  const sums = propagators.filter((propagator) => propagator instanceof Linear);
  for (const { scope, weights } of sums) {
    scope.forEach((variable, term) => {
      const own = weights[term];
      uses[variable]++;
      if (typeof own !== "number" && split[variable] === 0 && !hasEqualSteps(own)) splitIfLong(variable);
    });
  }
  for (const propagator of propagators) {
    if (propagator instanceof AllDifferent) propagator.scope.forEach(splitIfLong);
    if (propagator.guard.mask) splitIfLong(propagator.guard.variable);
  }
  for (const literals of disjunctions) {
    for (const literal of literals) {
      const { variable } = literal;
      if (!literal.mask) uses[variable]++;
      else if (width[variable] <= 2 || split[variable] !== 0) continue;
      else if (!columns.asBound(literal)) splitIfLong(variable);
    }
  }
  return { split, inlined: inlinedTotals(sums, uses) };
}

export function hasEqualSteps(weights: ArrayLike<number>): boolean {
  const step = weights[1] - weights[0];
  for (let i = 2; i < weights.length; i++) if (weights[i] - weights[i - 1] !== step) return false;
  return true;
}

/** A definition is posted after those that it uses. `uses` counts the sums and clauses that name each variable. */
function inlinedTotals(sums: readonly Linear[], uses: Int32Array): Map<number, Linear> {
  const inlined = new Map<number, Linear>();
  const sizes = new Map<number, { terms: number; depth: number }>();
  for (const sum of sums) {
    const { defines, scope } = sum;
    if (!isDefinition(sum)) continue;
    let terms = scope.length - 1;
    let depth = 1;
    for (const variable of scope) {
      const size = sizes.get(variable);
      terms += size?.terms ?? 0;
      depth = Math.max(depth, 1 + (size?.depth ?? 0));
    }
    if (depth > DEEPEST || (uses[defines] - 1) * terms > MOST_ADDED) continue;
    inlined.set(defines, sum);
    sizes.set(defines, { terms, depth });
  }
  return inlined;
}

/** Whether a sum says `terms - total = low` of the total that it defines. */
export function isDefinition({ defines, scope, weights, low, high }: Linear): boolean {
  return defines !== 0 && low === high && weights[scope.lastIndexOf(defines)] === -1;
}
