// A model's `lookups`.
import type { ValueSet } from "./domains.ts";
import { ModelError } from "../errors.ts";
import * as build from "../expression/build.ts";
import { type Facts, factsOf, type Mapping, type Node, node } from "../expression/node.ts";
import { member, show } from "../input/messages.ts";
import { asObject, asValue, isObject, isValue } from "../input/shape.ts";
import type { Value } from "../types.ts";

export interface LookupTable {
  readonly mapping: Mapping;
  readonly results: Facts;
  readonly isList: boolean;
  /** By the domain of a variable that it has been checked against: the facts of the result. */
  readonly checked: Map<ValueSet, Facts>;
}

export const NESTED = `for two keys, put a list of lists or of records in "data", and write km[a][b]`;

export function readLookup(input: unknown, path: string): LookupTable {
  const isList = Array.isArray(input);
  const pairs = isList ? [...input.entries()] : Object.entries(asObject(input, path, "an object or a list"));
  const entries = new Map<Value, Value>();
  for (const [key, item] of pairs) {
    const at = isValue(item) ? "" : isList ? `${path}[${key}]` : member(path, key as string);
    if (Array.isArray(item) || isObject(item)) {
      throw new ModelError(at, `expected a value, got ${show(item)}; ${NESTED}`);
    }
    const value = asValue(item, at);
    // JSON has only strings for keys, so a key also stands for the number, boolean or null that prints as it.
    entries.set(key, value);
    if (String(Number(key)) === key) entries.set(Number(key), value);
    for (const other of [true, false, null]) if (String(other) === key) entries.set(other, value);
  }
  for (const flag of [true, false]) {
    if (!entries.has(flag) && entries.has(+flag)) entries.set(flag, entries.get(+flag)!);
  }
  const results = factsOf([...new Set(entries.values()), undefined]);
  return { mapping: { entries, otherwise: undefined }, results, isList, checked: new Map() };
}

/** The node of `name[key]`. `domain` is the key's, if that is a variable. */
export function lookUp(name: string, table: LookupTable, key: Node, domain: ValueSet | undefined): Node {
  const facts = domain && table.checked.get(domain);
  if (facts) return node("lookup", [key], facts, table.mapping);
  const result = checkedLookup(name, table, key, domain);
  if (domain) table.checked.set(domain, result.facts);
  return result;
}

function checkedLookup(name: string, table: LookupTable, key: Node, domain: ValueSet | undefined): Node {
  const { mapping, results, isList } = table;
  if (isList) return build.lookup(build.numeric(key), mapping, results);
  const lacking = (value: unknown): ModelError =>
    new ModelError("", `the lookup ${show(name)} has no entry for ${show(value)}`);
  if (key.op === "constant" && !mapping.entries.has(key.datum as Value)) throw lacking(key.datum);
  for (let i = 0; domain && i < domain.size; i++) {
    const value = domain.at(i);
    if (value !== null && !mapping.entries.has(value)) throw lacking(value);
  }
  return build.lookup(key, mapping, results);
}
