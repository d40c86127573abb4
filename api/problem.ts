import { finish, type Stream } from "../core/budget.ts";
import type { Problem } from "../model/problem_type.ts";
import type { Query, Scored } from "../model/query_types.ts";
import type { Queries } from "./queries.ts";

function* withoutPauses(stream: Stream<Scored>): Generator<Scored> {
  for (const scored of stream) if (scored) yield scored;
}

/** The queries, each run to its end. */
export function blocking(queries: Queries): Problem {
  return {
    warnings: queries.warnings,
    solve: (query) => finish(queries.solve(query)),
    solveAsync: (query) => queries.solveAsync(query),
    repair: (query) => finish(queries.repair(query)),
    explain: (query) => finish(queries.explain(query)),
    whyNot: (choice, query) => finish(queries.whyNot(choice, query)),
    ranked: (query) => withoutPauses(queries.ranked(query)),
    pareto: (query) => withoutPauses(queries.pareto(query)),
    alternatives: (query) => withoutPauses(queries.alternatives(query)),
    count: (query) => finish(queries.count(query)),
    counts: (query?: Query) => finish(queries.counts(query)),
    options: (query?: Query) => finish(queries.options(query)),
    compare: (a, b, query) => finish(queries.compare(a, b, query)),
    check: (solution) => queries.check(solution),
  };
}
