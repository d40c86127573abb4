// A part of a repeated expression is written out once for each combination of the names that it uses itself, as far
// as the order of the loops allows. Its nodes are then shared too.
import type { Recollection } from "./memory.ts";
import { type Binding, bindingsOf, type Scope } from "./scope.ts";
import { mentions, type Syntax } from "./syntax.ts";
import type { Term } from "./terms.ts";

/** Nothing is kept for the items of a list from this position on. */
const MOST_KEPT = 1 << 16;

function recollectionOf(syntax: Syntax, scope: Scope): Recollection {
  const uses = bindingsOf(scope).reverse().map(({ name }) => mentions(syntax, name));
  const inner = uses.indexOf(true);
  // Where no loop outside the innermost goes unused, each repetition is new.
  const next = uses.length === 1 && inner === 0 ? 1 : uses.indexOf(true, inner + 1);
  return { inner, next, key: null, items: undefined, terms: [] };
}

function outward(binding: Binding | null, steps: number): Binding | null {
  for (let i = 0; i < steps; i++) binding = binding!.outer;
  return steps < 0 ? null : binding;
}

/** `expand(syntax, scope)`, unless that is known from an earlier repetition. */
export function hoisted<T extends Term | string, S extends Scope>(
  syntax: Syntax,
  scope: S,
  expand: (syntax: Syntax, scope: S) => T,
): T {
  const { bound, allowance } = scope;
  if (!bound) return expand(syntax, scope);
  const known = syntax.known ??= recollectionOf(syntax, scope);
  if (known.next === 1) return expand(syntax, scope);
  const inner = outward(bound, known.inner);
  const key = outward(bound, known.next) ?? scope.run;
  if (known.key !== key || known.items !== inner?.items) {
    known.key = key;
    known.items = inner?.items;
    known.terms = [];
  }
  const position = inner?.position ?? 0;
  let term = known.terms[position] as T | undefined;
  if (term !== undefined) return term;
  const { terms } = allowance;
  term = expand(syntax, scope);
  // What counts towards the size of the model must count each time.
  if (allowance.terms === terms && position < MOST_KEPT) known.terms[position] = term;
  return term;
}
