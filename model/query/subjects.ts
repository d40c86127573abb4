// The things that `of` and `distinct` name.
import type { Budget } from "../../core/budget.ts";
import { reported } from "../expression/evaluate.ts";
import type { Node } from "../expression/node.ts";
import { Footprint } from "./footprint.ts";
import { asList } from "../input/shape.ts";
import type { Value } from "../types.ts";
import type { Vocabulary } from "../spec/vocabulary.ts";

/** A variable, an attribute or a definition. */
export interface Subject {
  readonly name: string;
  /** Null for a variable. */
  readonly node: Node | null;
  /** The variable itself, or the one variable with listed values that decides it; else -1. */
  readonly variable: number;
}

export function everyVariable({ variables }: Vocabulary): Subject[] {
  return variables.names.map((name, variable) => ({ name, node: null, variable }));
}

/** A family's name stands for its members. */
export function readSubjects(input: unknown, path: string, vocabulary: Vocabulary): Subject[] {
  const { numbers, domains } = vocabulary.variables;
  const subjectOf = (name: string, place: number): Subject => {
    if (numbers.has(name)) return { name, node: null, variable: numbers.get(name)! };
    const node = vocabulary.named(name, `${path}[${place}]`);
    const { variables } = new Footprint(vocabulary, [node]);
    const isDecided = variables.length === 1 && domains[variables[0]].values !== null;
    return { name, node, variable: isDecided ? variables[0] : -1 };
  };
  return Array.from(
    asList(input, path, "a list of names") as string[],
    (name, i) => (!numbers.has(name) && vocabulary.members(name) || [name]).map((each) => subjectOf(each, i)),
  ).flat();
}

/** Whether `options` gives bounds rather than a list: for a range, and for a number that is computed. */
export function isBounded({ node, variable }: Subject, { variables }: Vocabulary): boolean {
  if (!node) return variables.domains[variable].isRange;
  return !node.facts.values && !node.facts.isCondition && node.facts.text === null;
}

/** The value of a subject for each code of the variable that decides it. */
export function decoder(
  { node, variable }: Subject,
  vocabulary: Vocabulary,
  budget: Budget,
): (code: number) => Value {
  if (!node) return (code) => vocabulary.variables.domains[variable].valueAt(code);
  const footprint = new Footprint(vocabulary, [node]);
  return (code) => {
    budget.spend(2 * footprint.size);
    return footprint.load([code], -variable).value(node);
  };
}

/** Some values of an attribute or a definition, in the order of its data; else ascending, with `null` last. */
export function inOrder({ facts }: Node, values: Iterable<Value>): Value[] {
  const positions = new Map(facts.values?.map((value, position) => [reported(value), position]));
  const rank = (value: Value): number =>
    positions.get(value) ?? positions.size + (value === null ? 2 : typeof value === "string" ? 1 : 0);
  return [...values].sort((a, b) => rank(a) - rank(b) || (a! < b! ? -1 : 1));
}
