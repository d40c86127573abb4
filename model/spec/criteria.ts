import { mapped } from "../../core/bits.ts";
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import { Expander, type Instance } from "../expression/expander.ts";
import type { Node } from "../expression/node.ts";
import { parse } from "../expression/parser.ts";
import { readExpression, readRepetition } from "../expression/syntax.ts";
import { Allowance } from "../expression/terms.ts";
import { didYouMean, show } from "../input/messages.ts";
import {
  asList,
  asObject,
  expected,
  type Fields,
  inKey,
  isObject,
  onlyKeys,
  within,
} from "../input/shape.ts";
import type { Value } from "../types.ts";
import { warnOfDataOrder } from "./data_order.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** A criterion that ranks one variable's values: by code, or without `ranks`, in the domain's order. */
export interface Ranking {
  readonly variable: number;
  readonly ranks: readonly number[] | null;
  readonly node?: undefined;
  readonly within?: undefined;
}

/** How far from the best a score may be, and still tie with it. */
export interface Tolerance {
  readonly amount: number;
  readonly isPercentage: boolean;
}

/** Any other criterion: its score is an expression, and `sign * score` is to be low. */
export interface Objective {
  readonly node: Node;
  readonly sign: 1 | -1;
  readonly within?: Tolerance;
}

/** Where a criterion was written, once a `for` makes that differ from its index. */
export interface Origin {
  /** Its index in `prefer`. */
  readonly index: number;
  /** Empty unless it is a repetition. */
  readonly bindings: Instance["bindings"];
}

export type Measure = (Ranking | Objective) & { readonly origin?: Origin };

/** Writes out one of a criterion's expressions, in one repetition if it has a `for`. */
type Write = (source: unknown, as?: (node: Node) => Node) => Node;

const KINDS = ["var", "minimize", "maximize", "satisfy"];
const KEYS = [...KINDS, "order", "cases", "name", "within", "for"];
const VARIABLE_KEYS = ["var", "order", "cases", "name", "for"];

/** Validates a `prefer` list. */
export function readCriteria(input: unknown, vocabulary: Vocabulary): Measure[] {
  const list = asList(input, "prefer", "a list of criteria");
  const measures: Measure[] = [];
  const write: Write = (source, as) => parse(source, vocabulary, as);
  let index = 0;
  try {
    for (; index < list.length; index++) {
      const item = list[index];
      if (isObject(item) && item.for !== undefined) addRepetitions(item, index, vocabulary, measures);
      else {
        const measure = readCriterion(item, vocabulary, write);
        measures.push(index === measures.length ? measure : { ...measure, origin: { index, bindings: [] } });
      }
      if (vocabulary.warnings.pending) vocabulary.warnings.file(`prefer[${index}]`);
    }
  } catch (error) {
    throw within(`prefer[${index}]`, error);
  }
  return measures;
}

/** The path of the criterion with this index among the scores. */
export function criterionPath(measures: readonly Measure[], index: number): string {
  return `prefer[${measures[index].origin?.index ?? index}]`;
}

function addRepetitions(fields: Fields, index: number, vocabulary: Vocabulary, measures: Measure[]): void {
  const allowance = vocabulary.allowance ?? new Allowance(vocabulary.budget);
  const { budget } = allowance;
  const kind = kindOf(fields);
  const body = inKey(kind, () => readExpression(fields[kind], budget));
  const loop = inKey("for", () => readRepetition(fields.for, body, budget));
  for (const { bindings, node } of new Expander(loop, vocabulary, allowance).instances(kind)) {
    const write: Write = (source, as) =>
      node(as, source === body.source ? body : readExpression(source, budget));
    measures.push({ ...readCriterion(fields, vocabulary, write), origin: { index, bindings } });
  }
}

function kindOf(fields: Fields): string {
  onlyKeys(fields, KEYS, "");
  const kind = KINDS.find((key) => fields[key] !== undefined);
  if (!kind) throw new ModelError("", `a criterion needs one of ${KINDS.join(", ")}`);
  return kind;
}

function readCriterion(input: unknown, vocabulary: Vocabulary, write: Write): Measure {
  if (typeof input === "string") return inOwnOrder(readRanked(input, "", vocabulary), vocabulary);
  const fields = asObject(input, "", "a variable's name or a criterion");
  const { name } = fields;
  if (name !== undefined && typeof name !== "string") throw expected("name", "a string", name);
  const isQuantity = fields.minimize !== undefined || fields.maximize !== undefined;
  if (fields.within !== undefined && !isQuantity) {
    throw new ModelError("within", `only "minimize" and "maximize" take "within"`);
  }
  if (fields.var !== undefined) return readVariable(fields, vocabulary, write);
  const kind = kindOf(fields);
  onlyKeys(fields, [kind, "name", "within", "for"], "");
  const tolerance = fields.within === undefined ? undefined : readTolerance(fields.within);
  try {
    const node = write(fields[kind], kind === "satisfy" ? build.condition : build.numeric);
    return {
      node: kind === "satisfy" ? build.logical("not", [node]) : node,
      sign: kind === "maximize" ? -1 : 1,
      within: tolerance,
    };
  } catch (error) {
    throw within(kind, error);
  }
}

function readTolerance(input: unknown): Tolerance {
  const isPercentage = typeof input === "string" && /^\s*(\d+\.?\d*|\.\d+)\s*%\s*$/.test(input);
  const amount = isPercentage ? parseFloat(input) : input;
  if (typeof amount === "number" && amount >= 0 && amount < Infinity) return { amount, isPercentage };
  throw expected("within", `a number, 0 or more, or a percentage such as "5%"`, input);
}

/** What a criterion ranks the values of: a variable, by its number, or an attribute. */
type Ranked = number | Attribute;

interface Attribute {
  readonly name: string;
  readonly node: Node;
  /** In the order of its part. */
  readonly values: readonly Value[];
}

function readRanked(input: unknown, path: string, vocabulary: Vocabulary): Ranked {
  const name = input as string;
  const variable = vocabulary.variables.numbers.get(name);
  if (variable !== undefined) return variable;
  const node = vocabulary.named(name, path);
  const renamed = vocabulary.variableOf(node);
  if (renamed !== undefined) return renamed;
  if (vocabulary.attributeOf(node)) return { name, node, values: node.facts.values as readonly Value[] };
  throw new ModelError(path, `${show(name)} is a definition; use it with minimize, maximize or satisfy`);
}

/** The criterion that names something and no order. */
function inOwnOrder(ranked: Ranked, vocabulary: Vocabulary): Measure {
  if (typeof ranked === "number") return { variable: ranked, ranks: null };
  warnOfDataOrder(vocabulary, ranked.node);
  return withRanks(ranked, [...ranked.values.keys()]);
}

function withRanks({ node, values }: Attribute, ranks: readonly number[]): Objective {
  const entries = new Map(values.map((value, position) => [value, ranks[position]]));
  return { node: build.lookup(node, { entries, otherwise: undefined }), sign: 1 };
}

function readVariable(fields: Fields, vocabulary: Vocabulary, write: Write): Measure {
  onlyKeys(fields, VARIABLE_KEYS, "");
  // Under a `for` it is written as in an expression, since its indexes change.
  const name = fields.for === undefined
    ? fields.var
    : vocabulary.nameOf(inKey("var", () => write(fields.var))) ?? fields.var;
  const ranked = readRanked(name, "var", vocabulary);
  if (fields.cases === undefined) {
    return fields.order === undefined
      ? inOwnOrder(ranked, vocabulary)
      : readOrder(ranked, fields.order, vocabulary);
  }
  if (fields.order !== undefined) throw new ModelError("", `a criterion takes "order" or "cases", not both`);
  const cases = Array.from(asList(fields.cases, "cases"), (item, i): Case => {
    let key = "";
    try {
      const entry = asObject(item, "");
      onlyKeys(entry, ["when", "order"], "");
      const score = scoreNode(readOrder(ranked, entry.order, vocabulary), vocabulary);
      key = ".when";
      return {
        score,
        when: entry.when === undefined ? build.constant(true) : write(entry.when, build.condition),
      };
    } catch (error) {
      throw within(`cases[${i}]${key}`, error);
    }
  });
  const otherwise = typeof ranked === "number"
    ? { variable: ranked, ranks: null }
    : withRanks(ranked, [...ranked.values.keys()]);
  cases.push({ when: build.constant(true), score: scoreNode(otherwise, vocabulary) });
  return { node: firstThatHolds(cases), sign: 1 };
}

interface Case {
  readonly when: Node;
  readonly score: Node;
}

/** Splits in halves, so that thousands of cases make a shallow tree. The last case is the default. */
function firstThatHolds(cases: readonly Case[]): Node {
  if (cases.length === 1) return cases[0].score;
  const early = cases.slice(0, cases.length >> 1);
  const test = build.logical("or", early.map(({ when }) => when));
  return build.choice(test, firstThatHolds(early), firstThatHolds(cases.slice(early.length)));
}

function readOrder(ranked: Ranked, input: unknown, vocabulary: Vocabulary): Measure {
  const { variables } = vocabulary;
  const order = asList(input, "order", "a list of values, best first");
  const isVariable = typeof ranked === "number";
  const domain = isVariable ? variables.domains[ranked] : null;
  const values = isVariable ? domain!.values : ranked.values;
  const ranks = values && mapped(values, () => order.length);
  const entries = ranks ? null : new Map<Value, Value>();
  for (let rank = 0; rank < order.length; rank++) {
    const item = order[rank];
    const tie = Array.isArray(item);
    for (let i = 0; i < (tie ? item.length : 1); i++) {
      const value = tie ? item[i] : item;
      const code = domain ? domain.codeOf(value) ?? NaN : values!.indexOf(value);
      const isKnown = values ? code >= 0 : !Number.isNaN(code);
      if (!isKnown || (ranks ? ranks[code] < order.length : entries!.has(value))) {
        const reason = isKnown
          ? `${show(value)} is listed twice`
          : isVariable
          ? variables.outside(ranked, value)
          : `${show(value)} is not a value of ${show(ranked.name)}${didYouMean(value, values!)}`;
        throw new ModelError(`order[${rank}]${tie ? `[${i}]` : ""}`, reason);
      }
      if (ranks) ranks[code] = rank;
      else entries!.set(value, rank);
    }
  }
  if (!isVariable) return withRanks(ranked, ranks!);
  if (ranks) return { variable: ranked, ranks };
  return {
    node: build.lookup(vocabulary.variable(ranked), { entries: entries!, otherwise: order.length }),
    sign: 1,
  };
}

/** A criterion's score as an expression. */
export function scoreNode(measure: Measure, vocabulary: Vocabulary): Node {
  if (measure.node) return measure.node;
  const { variable, ranks } = measure;
  const { values } = vocabulary.variables.domains[variable];
  if (!values) return vocabulary.position(variable);
  const entries = new Map(values.map((value, code) => [value, ranks ? ranks[code] : code]));
  return build.lookup(vocabulary.variable(variable), { entries, otherwise: undefined });
}
