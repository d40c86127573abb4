import { Budget } from "../../core/budget.ts";
import { type Measure, readCriteria } from "../spec/criteria.ts";
import { ModelError } from "../errors.ts";
import { against } from "../expression/changes.ts";
import type { Node } from "../expression/node.ts";
import { type Condition, type Demand, readExpressions, readGiven, readWhere } from "./given.ts";
import { parentsFirst } from "../input/graph.ts";
import { didYouMean, member, show } from "../input/messages.ts";
import type { CompileOptions, Query } from "../query_types.ts";
import { asList, asObject, expected, type Fields, onlyKeys } from "../input/shape.ts";
import type { Spec } from "../spec/spec.ts";
import { readSubjects, type Subject } from "./subjects.ts";

/** A validated query. */
export interface Question {
  /** The caller's own fields, copied. */
  readonly query: Query;
  readonly measures: readonly Measure[];
  /** In order of priority. */
  readonly given: readonly Demand[];
  readonly where: readonly Condition[];
  /** These three are null where the query lists nothing for them. */
  readonly show: readonly Node[] | null;
  readonly of: readonly Subject[] | null;
  readonly distinct: readonly Subject[] | null;
  /** By criterion: those that `before` makes more important. Empty without `before`. */
  readonly predecessors: readonly (readonly number[])[];
  /** By variable: the code of its value in `from`, or NaN if that has none or it is ignored. Null without `from`. */
  readonly from: Float64Array | null;
}

const ENUMERATIONS = {
  algorithm: ["auto", "lexical", "bnb", "staged", "exhaustive"],
  propagation: ["mac", "fc"],
  variableOrder: ["min-domain", "ff2", "dom-wdeg"],
  valueOrder: ["preference", "min-conflicts"],
};

const isAmount = (input: unknown): boolean => typeof input === "number" && input >= 0;
const isFunction = (input: unknown): boolean => typeof input === "function";

const SETTINGS: readonly [key: string, what: string, test: (input: unknown) => boolean][] = [
  ["timeLimit", "milliseconds, 0 or more", isAmount],
  ["nodeLimit", "a number, 0 or more", isAmount],
  ["onSolution", "a function", isFunction],
  ["onProgress", "a function", isFunction],
  [
    "distinct",
    "true, false or a list of names",
    (input) => typeof input === "boolean" || Array.isArray(input),
  ],
  ["signal", "an AbortSignal", (input) => typeof (input as AbortSignal | null)?.aborted === "boolean"],
];

const KEYS = [
  "prefer",
  "given",
  "where",
  "show",
  "of",
  "before",
  "priority",
  "from",
  ...Object.keys(ENUMERATIONS),
  ...SETTINGS.map(([key]) => key),
];

/** Milliseconds that reading may take under any limit, so that an ordinary query or model is always checked whole. */
export const GRACE = 50;

/** Throws `LimitError` if the time limit ends while a `for` is written out. */
export function readQuery(spec: Spec, input: unknown = {}): Question {
  const query = { ...asObject(input, "query") };
  onlyKeys(query, KEYS, "");
  for (const [key, known] of Object.entries(ENUMERATIONS)) {
    if (query[key] === undefined || known.includes(query[key] as string)) continue;
    const hint = didYouMean(query[key], known) || `; expected one of ${known.join(", ")}`;
    throw new ModelError(key, `${show(query[key])} is not known${hint}`);
  }
  checkSettings(query);
  const { timeLimit } = query as Query;
  if (timeLimit === undefined) return readFields(spec, query);
  spec.vocabulary.budget = new Budget({ timeLimit: Math.max(timeLimit, GRACE) });
  try {
    return readFields(spec, query);
  } finally {
    spec.vocabulary.budget = undefined;
  }
}

function readFields(spec: Spec, query: Fields): Question {
  const { vocabulary } = spec;
  const measures = query.prefer === undefined ? spec.criteria : readCriteria(query.prefer, vocabulary);
  const question = {
    query,
    from: query.from === undefined || query.from === null ? null : readFrom(query.from, spec),
    measures,
    predecessors: query.before === undefined ? [] : readBefore(query.before, measures.length),
    given: readChoices(spec, query),
    where: query.where === undefined ? [] : readWhere(query.where, vocabulary),
    show: query.show === undefined ? null : readExpressions(query.show, "show", vocabulary),
    of: query.of === undefined ? null : readSubjects(query.of, "of", vocabulary),
    distinct: Array.isArray(query.distinct) ? readSubjects(query.distinct, "distinct", vocabulary) : null,
  };
  return question.from ? withChanges(question, spec) : question;
}

function readFrom(input: unknown, { variables: { names, numbers, domains } }: Spec): Float64Array {
  const codes = new Float64Array(names.length).fill(NaN);
  for (const [name, value] of Object.entries(asObject(input, "from", "a solution"))) {
    // No model ever had such a value. It is most likely a whole result, of which all would be ignored.
    if (typeof value === "object" && value !== null) {
      throw expected(member("from", name), "a variable's value", value);
    }
    const variable = numbers.get(name);
    if (variable !== undefined) codes[variable] = domains[variable].codeOf(value) ?? NaN;
  }
  return codes;
}

/** The question with each `changes` counting from its `from`. */
function withChanges(question: Question, { variables: { domains } }: Spec): Question {
  const { from, measures, where, show } = question;
  const counted = against((variable) =>
    Number.isNaN(from![variable]) ? undefined : domains[variable].valueAt(from![variable])
  );
  return {
    ...question,
    measures: measures.map((measure) => measure.node ? { ...measure, node: counted(measure.node) } : measure),
    where: where.map((condition) => ({ ...condition, node: counted(condition.node) })),
    show: show && show.map(counted),
  };
}

/** Validates the second argument of `compile`. */
export function readCompileOptions(input: unknown = {}): CompileOptions {
  const options = asObject(input, "options");
  onlyKeys(options, ["timeLimit", "signal"], "");
  checkSettings(options);
  return options;
}

function checkSettings(fields: Fields): void {
  for (const [key, what, test] of SETTINGS) {
    if (fields[key] !== undefined && !test(fields[key])) throw expected(key, what, fields[key]);
  }
}

function readChoices({ vocabulary }: Spec, { given = {}, priority = [] }: Fields): Demand[] {
  const demands = readGiven(given, "given", vocabulary);
  const byName = new Map(demands.map((demand) => [demand.name, demand]));
  const first = Array.from(asList(priority, "priority", "a list of names"), (name, i) => {
    vocabulary.named(name as string, `priority[${i}]`);
    return byName.get(name as string) ?? [];
  });
  return [...new Set([...first.flat(), ...demands])];
}

function readBefore(input: unknown, criteria: number): number[][] {
  const predecessors = Array.from({ length: criteria }, (): number[] => []);
  for (const [i, pair] of asList(input, "before", "a list of pairs").entries()) {
    if (!Array.isArray(pair) || pair.length !== 2) {
      throw expected(`before[${i}]`, "a pair of criterion numbers", pair);
    }
    for (const [side, criterion] of pair.entries()) {
      if (Number.isInteger(criterion) && criterion >= 0 && criterion < criteria) continue;
      throw expected(`before[${i}][${side}]`, `a criterion's number, from 0 to ${criteria - 1}`, criterion);
    }
    predecessors[pair[1]].push(pair[0]);
  }
  parentsFirst(predecessors, "before", String);
  return predecessors;
}
