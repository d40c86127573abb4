// A filter such as `l in lessons if l.course == c` finds its items through an index, as a hash join does.
import { ModelError } from "../errors.ts";
import type { Value } from "../types.ts";
import type { Test } from "./memory.ts";
import { ISO_DATE } from "./quantities.ts";
import { bind, bindingsOf, type Scope } from "./scope.ts";
import { mentions, type Syntax } from "./syntax.ts";
import { type Collection, MISSING, type Scalar, valueOf } from "./terms.ts";

/** The lengths of the lists that are worth an index. */
const FEWEST = 8;
const MOST = 1 << 22;

/** A value that is equal only to itself, which a date is not. */
function plain(scalar: Scalar): Value | undefined {
  const value = valueOf(scalar);
  return value === null || (typeof value === "string" && ISO_DATE.test(value)) ? undefined : value;
}

/** The test that a part of a filter is, if it is one. */
function testOf(part: Syntax, name: string, items: Collection, scope: Scope): Test<Syntax> | undefined {
  const { kind, text, args, repeats } = part;
  if (kind !== "comparison" || repeats) return;
  const [own, probe] = mentions(args[0], name) ? args : args.toReversed();
  if (mentions(probe, name) || bindingsOf(scope).some(({ name }) => mentions(own, name))) return;
  const outer = scope.bound;
  const positions = text === "==" ? new Map<Value, number[]>() : null;
  let type: string | undefined;
  for (let position = 0; position < items.size; position++) {
    scope.bound = bind(name, items, position, outer);
    const side = scope.scalar(own);
    scope.bound = outer;
    if (side === MISSING) continue;
    const key = plain(side);
    type ??= typeof key;
    if (key === undefined || typeof key !== type) return;
    if (!positions?.get(key)?.push(position)) positions?.set(key, [position]);
  }
  return type === "number" || text === "==" || text === "!=" ? { probe, type, positions } : undefined;
}

function testsOf({ text, args: [, filter] }: Syntax, items: Collection, scope: Scope): Test<Syntax>[] {
  const parts = filter.kind === "and" ? filter.args : [filter];
  const count = parts.findIndex((part) => part.text === "==") + 1;
  const tests = parts.slice(0, count).map((part) => testOf(part, text, items, scope));
  return tests.every((test) => test !== undefined) ? tests : [];
}

/**
 * The positions of the items that a clause's filter may pass, in order; null for all. On every other item the
 * filter would be false, and would raise no error.
 */
export function candidates(clause: Syntax, items: Collection, scope: Scope): readonly number[] | null {
  if (!clause.args[1] || items.size < FEWEST || items.size > MOST) return null;
  const { index } = clause;
  const { bound: outer, run } = scope;
  if (index?.items !== items || index.run !== run) {
    clause.index = { items, run };
    return null;
  }
  try {
    index.tests ??= testsOf(clause, items, scope);
    scope.bound = bind(clause.text, items, 0, outer);
    for (const { probe, type, positions } of index.tests) {
      const key = plain(scope.scalar(probe));
      if (key === undefined || typeof key !== type) break;
      if (positions) return positions.get(key) ?? [];
    }
  } catch (error) {
    // The filter itself meets the fault in its place, unless an earlier part of it keeps that away.
    if (!(error instanceof ModelError) || scope.allowance.isSpent) throw error;
    index.tests ??= [];
  } finally {
    scope.bound = outer;
    scope.blame(clause);
  }
  return null;
}
