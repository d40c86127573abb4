import type { Engine } from "../../core/engine.ts";
import { Least, type Place } from "../../core/propagation/propagators/least.ts";
import type { Variables } from "../spec/variables.ts";
import type { Swap } from "../structure/shapes.ts";
import { isMoved } from "../structure/symmetry.ts";

/**
 * Requires that a swap would not make a solution less, as far as the first wide range that it moves. It adds no
 * variable, which the methods of a search that is under way do not allow.
 */
export function requireLeast(engine: Engine, variables: Variables, swap: Swap): void {
  const places: Place[] = [];
  for (const [variable, { values }] of variables.domains.entries()) {
    const partner = swap.partner(variable);
    if (partner < variable || !isMoved(variables, variable, swap)) continue;
    if (!values) break;
    engine.budget.spend(10 * values.length);
    places.push({
      variable: variable + 1,
      source: partner + 1,
      images: values.map((_, code) => swap.recode(variable, code)),
    });
  }
  if (places.length > 0) engine.post(new Least(engine.store, places));
}
