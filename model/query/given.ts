// What a query demands of its solutions: the entries of `given` and of `where`.
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import type { Node } from "../expression/node.ts";
import { parse } from "../expression/parser.ts";
import { spellings } from "../expression/quantities.ts";
import { type Exact, fractionBehind } from "../expression/ratio.ts";
import { didYouMean, member, show } from "../input/messages.ts";
import {
  asList,
  asObject,
  asValue,
  expected,
  type Fields,
  isObject,
  onlyKeys,
  within,
} from "../input/shape.ts";
import type { Value } from "../types.ts";
import type { Vocabulary } from "../spec/vocabulary.ts";

/** An entry of `given` that lists some values of a variable that lists its own. */
export interface Selection {
  readonly name: string;
  readonly variable: number;
  /** The codes of the acceptable values. */
  readonly codes: ReadonlySet<number>;
  readonly node?: undefined;
}

/** Any other entry of `given`, or one of `where`. */
export interface Condition {
  /** The name in `given`; empty for `where`. */
  readonly name: string;
  readonly path: string;
  readonly node: Node;
}

export type Demand = Selection | Condition;

export function conditionOf(demand: Demand, vocabulary: Vocabulary): Node {
  if (demand.node) return demand.node;
  const domain = vocabulary.variables.domains[demand.variable];
  return build.among(
    vocabulary.variable(demand.variable),
    [...demand.codes].map((code) => domain.valueAt(code)),
  );
}

/** Validates an object in the form of `given`, which stands at `root`. */
export function readGiven(input: unknown, root: string, vocabulary: Vocabulary): Demand[] {
  const { variables } = vocabulary;
  const demands: Demand[] = [];
  for (const [name, wanted] of Object.entries(asObject(input, root, "an object of names and values"))) {
    const path = member(root, name);
    const variable = variables.numbers.get(name) ?? -1;
    const subject = (): Node => vocabulary.named(name, path);
    const each = <T>(read: (value: unknown, path: string) => T): T[] => {
      const node = subject();
      const readAll = (value: unknown, at: string): T[] =>
        spellings(node, value as Value, vocabulary).map((spelling) => read(spelling, at));
      return Array.isArray(wanted)
        ? Array.from(wanted, (value, i) => readAll(value, `${path}[${i}]`)).flat()
        : readAll(wanted, path);
    };
    if (wanted === undefined) {
      subject();
    } else if (isObject(wanted)) {
      demands.push({ name, path, node: between(subject(), wanted, path, vocabulary) });
    } else if (variable < 0) {
      const node = subject();
      const isAttribute = vocabulary.attributeOf(node) !== undefined;
      const values = each((value, at) => checked(node, name, asValue(value, at), at, isAttribute));
      demands.push({ name, path, node: oneOf(node, values) });
    } else {
      const codes = each((value, at) => variables.code(variable, value, at));
      const domain = variables.domains[variable];
      if (domain.values) demands.push({ name, variable, codes: new Set(codes) });
      else demands.push({ name, path, node: oneOf(subject(), codes.map((code) => domain.valueAt(code))) });
    }
  }
  return demands;
}

export function readWhere(input: unknown, vocabulary: Vocabulary): Condition[] {
  return readExpressions(input, "where", vocabulary, build.condition)
    .map((node, i) => ({ name: "", path: `where[${i}]`, node }));
}

export function readExpressions(
  input: unknown,
  path: string,
  vocabulary: Vocabulary,
  as?: (node: Node) => Node,
): Node[] {
  return Array.from(asList(input, path, "a list of expressions"), (source, i) => {
    try {
      return parse(source, vocabulary, as);
    } catch (error) {
      throw within(`${path}[${i}]`, error);
    }
  });
}

/** Refuses a value that an attribute never has, and text that a definition never is: those are typos. */
function checked({ facts }: Node, name: string, value: Value, path: string, isAttribute: boolean): Value {
  const isKnown = facts.values ? facts.values.includes(value) : facts.text !== null;
  if (isKnown || value === null || (!isAttribute && typeof value !== "string")) return value;
  const hint = didYouMean(value, facts.values ?? []);
  throw new ModelError(path, `${show(value)} is not a value of ${show(name)}${hint}`);
}

/** Answers report a quotient as the nearest number, so that number asks for the quotient. */
function meant(node: Node, value: Value): Value | Exact {
  return node.facts.isFraction && typeof value === "number" ? fractionBehind(value) : value;
}

/** Answers report an undefined value as `null`, so `null` asks for either. */
function oneOf(node: Node, values: readonly Value[]): Node {
  const equals = (value: Value): Node => build.comparison("==", node, build.constant(meant(node, value)));
  const listed = node.facts.isFraction ? build.logical("or", values.map(equals)) : build.among(node, values);
  return values.includes(null)
    ? build.logical("or", [listed, build.logical("not", [build.present(node)])])
    : listed;
}

function between(node: Node, ends: Fields, path: string, vocabulary: Vocabulary): Node {
  onlyKeys(ends, ["min", "max"], path);
  const tests: Node[] = [];
  for (const [key, sign] of [["min", -1], ["max", 1]] as const) {
    const end = ends[key];
    if (end === undefined || end === sign * Infinity) continue;
    if (typeof end !== "string" && !Number.isFinite(end)) throw expected(`${path}.${key}`, "a number", end);
    try {
      const limit = build.constant(meant(node, end as Value));
      tests.push(sign === 1 ? vocabulary.compare("<=", node, limit) : vocabulary.compare("<=", limit, node));
    } catch (error) {
      throw within(`${path}.${key}`, error);
    }
  }
  return build.logical("and", tests);
}
