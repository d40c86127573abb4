import type { Steps } from "../core/budget.ts";
import type { Engine } from "../core/engine.ts";
import { Counter } from "./counting/counter.ts";
import { optimum } from "./successive.ts";

/** The number of solutions. Variables after `declared` are functions of those before, so they add nothing. */
export function* count(engine: Engine, declared: number): Steps<bigint> {
  return (yield* withCounter(engine, declared, [], (counter) => counter.run()))?.count ?? 0n;
}

/** For each wanted variable: the number of solutions with each value that some solution has, in order. */
export function* counts(
  engine: Engine,
  declared: number,
  wanted: readonly number[],
): Steps<Map<number, bigint>[]> {
  const tallies = yield* withCounter(engine, declared, wanted, (counter) => counter.tally());
  return wanted.map((variable) => {
    const byValue = tallies?.get(variable) ?? new Map<number, bigint>();
    const sorted = new Map<number, bigint>();
    engine.budget.spend(200 + 50 * byValue.size);
    for (const value of new Float64Array(byValue.keys()).sort()) sorted.set(value, byValue.get(value)!);
    return sorted;
  });
}

function setOf({ budget }: Engine, variables: readonly number[]): Set<number> {
  const set = new Set<number>();
  for (const variable of variables) {
    budget.spend(20);
    set.add(variable);
  }
  return set;
}

/** Runs a job in a scope of its own, unless there is no solution: search refutes far faster than counting does. */
function* withCounter<T>(
  engine: Engine,
  declared: number,
  wanted: readonly number[],
  job: (counter: Counter) => Steps<T>,
): Steps<T | null> {
  engine.open();
  try {
    if (!engine.propagate() || (yield* optimum(engine, [])) === null) return null;
    return yield* job(new Counter(engine, declared, setOf(engine, wanted)));
  } finally {
    engine.close();
  }
}
