// What each field of a form may still be.
import { reported } from "../model/expression/evaluate.ts";
import type { Queries } from "../api/queries.ts";
import { options } from "../api/values.ts";
import { LimitError, type Steps } from "../core/budget.ts";
import { everyVariable, inOrder, type Subject } from "../model/query/subjects.ts";
import type { Query } from "../model/query_types.ts";
import type { Vocabulary } from "../model/spec/vocabulary.ts";
import type { Domain, Value } from "../model/types.ts";
import type { Field, View } from "./types.ts";

/** A range with more values than this is given by its bounds. */
const MOST_LISTED = 256;

/** `options` gives only the bounds of a range. It lists the values of a short one that is read as an expression. */
function withHoles(subject: Subject, vocabulary: Vocabulary): Subject {
  if (subject.node) return subject;
  const { isRange, size } = vocabulary.variables.domains[subject.variable];
  return isRange && size <= MOST_LISTED
    ? { ...subject, node: vocabulary.variable(subject.variable) }
    : subject;
}

/** Every value of a subject. A definition may list none, and then has those that are possible. */
function valuesOf(
  { node, variable }: Subject,
  possible: readonly Value[],
  vocabulary: Vocabulary,
): readonly Value[] {
  if (!node) {
    const { isRange, values } = vocabulary.variables.domains[variable];
    return isRange ? [] : values!;
  }
  const listed = node.facts.values?.map(reported) ?? (node.facts.isCondition ? [false, true] : []);
  return inOrder(node, new Set([...listed, ...possible]));
}

function fieldOf(subject: Subject, left: Domain, vocabulary: Vocabulary): Field {
  if ("min" in left) return left;
  const possible = new Set(left);
  return {
    values: valuesOf(subject, left, vocabulary).map((value) => ({ value, possible: possible.has(value) })),
  };
}

/**
 * The fields come before the search for the best, so that under a time limit that search can have the rest, and
 * report a stop in its status.
 */
export function* view(queries: Queries, input?: Query): Steps<View> {
  const { vocabulary } = queries.compiled.spec;
  const { question: { query, of, given: choices }, budget: clock } = queries.call(input);
  const { given, where, priority, from, signal, nodeLimit, timeLimit = Infinity, onProgress } = query;
  const timeLeft = (): Query => ({ timeLimit: Math.max(0, timeLimit - clock.ms) });
  const rules: Query = { prefer: [], given, where, priority, from, signal, nodeLimit, onProgress };
  const subjects = (of ?? everyVariable(vocabulary)).map((subject) => withHoles(subject, vocabulary));
  const chosen = new Set(choices.map(({ name }) => name));
  const fields = new Map<string, Field>();
  const fill = function* (batch: Subject[], given: Query["given"]): Steps<void> {
    const left = yield* options(queries.compiled, queries.call({ ...rules, ...timeLeft(), given }), batch);
    for (const subject of batch) fields.set(subject.name, fieldOf(subject, left[subject.name], vocabulary));
    yield;
  };

  const open = subjects.filter(({ name }) => !chosen.has(name));
  if (open.length > 0) yield* fill(open, given);
  for (const subject of subjects.filter(({ name }) => chosen.has(name))) {
    yield* fill([subject], { ...given, [subject.name]: undefined });
  }
  const result = yield* queries.solve(query.timeLimit === undefined ? query : { ...query, ...timeLeft() });
  const isClash = result.status === "infeasible";
  const conflict = isClash ? (yield* queries.explain({ ...rules, ...timeLeft() })).conflict : null;
  if (signal?.aborted) throw new LimitError("abort signal");
  if (isClash && !conflict) throw new LimitError(clock.ms >= timeLimit ? "time limit" : "node limit");
  return {
    result,
    fields: Object.fromEntries(subjects.map(({ name }) => [name, fields.get(name)])),
    conflict,
  } as View;
}
