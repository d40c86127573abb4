import { NONE } from "../../core/domains/trail.ts";
import type { Engine } from "../../core/engine.ts";
import { cellOf } from "../../core/propagation/atoms.ts";
import { ATOMS, GLUE } from "../../core/propagation/clauses.ts";
import type { Random } from "../../core/random.ts";
import { Sparse } from "../../core/relaxation/sparse.ts";

/** Which of the variables that were open when it was made share a constraint. */
export class Scopes {
  /** By constraint: its variables. By variable: its constraints. */
  readonly #scopes = new Sparse();
  readonly #constraints = new Sparse();

  constructor({ store, propagators, matrix, clauses: { arena, top }, budget }: Engine) {
    const scopes = this.#scopes;
    const add = (variable: number): void => {
      if (store.size[variable] > 1) scopes.push(variable, 1);
    };
    for (const { scope } of propagators) {
      scope.forEach(add);
      scopes.close();
    }
    for (let clause = 0; clause < top; clause = arena[clause]) {
      if (arena[clause + GLUE] !== 0) continue;
      for (let at = clause + ATOMS; at < arena[clause]; at += 2) add(store.owner[cellOf(arena[at])]);
      scopes.close();
    }
    for (let x = 1; x < matrix.variables; x++) {
      add(x);
      matrix.target.subarray(matrix.firstArc[x], matrix.firstArc[x + 1]).forEach(add);
      scopes.close();
    }
    this.#constraints.transpose(scopes, store.variables);
    budget.spend(8 * scopes.entries);
  }

  /** The variables of one of a variable's constraints, a short one more likely than a long. */
  around(variable: number, random: Random): Int32Array {
    const { start, index } = this.#constraints;
    const scopes = this.#scopes;
    const count = this.#constraints.length(variable);
    let shortest = NONE;
    for (let draw = 0; draw < 2 && count > 0; draw++) {
      const constraint = index[start[variable] + random.below(count)];
      if (shortest === NONE || scopes.length(constraint) < scopes.length(shortest)) shortest = constraint;
    }
    return shortest === NONE
      ? scopes.index.subarray(0, 0)
      : scopes.index.subarray(scopes.start[shortest], scopes.start[shortest + 1]);
  }
}
