import type { Budget } from "../../core/budget.ts";
import type { Data } from "../data/data.ts";
import { readList, readRange, type ValueSet } from "../data/domains.ts";
import { ModelError } from "../errors.ts";
import { type Family, forEachMember, readIndexes } from "./families.ts";
import { LIMITS } from "../input/limits.ts";
import { didYouMean, member, show } from "../input/messages.ts";
import { Part } from "./parts.ts";
import { asObject, expected, type Fields, isObject, onlyKeys, within } from "../input/shape.ts";

export type { ValueSet };

/** The budget's units for declaring a variable. */
const VARIABLE_COST = 50;
const DOMAIN_KEYS = ["min", "max", "step", "from", "none", "for", "values"];

/** By name: the rows of the longest table over it. The constraints have not been validated yet. */
function longestTables(constraints: unknown): Map<unknown, number> {
  const longest = new Map<unknown, number>();
  for (const table of Array.isArray(constraints) ? constraints : []) {
    const rows = (table?.allow ?? table?.forbid)?.length;
    for (const name of Array.isArray(table?.scope) ? table.scope : []) {
      if (rows > (longest.get(name) ?? 0)) longest.set(name, rows);
    }
  }
  return longest;
}

function tooMany(): ModelError {
  return new ModelError("", `more than the limit of ${LIMITS.variables} variables`);
}

/** A model's variables, numbered in the order written. Those of a family are numbered one after another. */
export class Variables {
  readonly names: string[] = [];
  /** Variables with equal domains often share one object, which lets their tables be shared too. */
  readonly domains: ValueSet[] = [];
  readonly numbers: Map<string, number> = new Map();
  readonly families: Map<string, Family> = new Map();
  /** By variable. */
  readonly parts: Map<number, Part> = new Map();
  readonly #data: Data;
  readonly #budget: Budget;
  #listed = 0;

  constructor(input: unknown, constraints: unknown, data: Data, budget: Budget) {
    this.#data = data;
    this.#budget = budget;
    const fields = asObject(input, "variables", "an object of names and their values");
    const declared = Object.keys(fields);
    if (declared.length > LIMITS.variables) throw within("variables", tooMany());
    const known = new Map<unknown, ValueSet>();
    let tables: Map<unknown, number> | undefined;
    let name = "";
    const rows = (): number => (tables ??= longestTables(constraints)).get(name) ?? 0;
    try {
      for (name of declared) {
        const entry = fields[name];
        if (isObject(entry) && ("for" in entry || "values" in entry)) this.#addFamily(name, entry, known);
        else this.#add(name, this.#read(entry, known, rows));
      }
    } catch (error) {
      throw within(member("variables", name), error);
    }
  }

  #read(input: unknown, known: Map<unknown, ValueSet>, rows: () => number): ValueSet | Part {
    if (!Array.isArray(input)) {
      const isPart = isObject(input) && ("from" in input || "none" in input);
      if (isObject(input) && !isPart && !("min" in input || "max" in input)) onlyKeys(input, DOMAIN_KEYS, "");
      return isPart ? Part.read(input, this.#data) : readRange(input, known, rows);
    }
    this.#count(input.length);
    return this.#list(input, known);
  }

  #count(values: number): void {
    this.#listed += values;
    if (this.#listed <= LIMITS.values) return;
    throw new ModelError("", `the domains list more than the limit of ${LIMITS.values} values`);
  }

  #add(name: string, domain: ValueSet | Part): void {
    const variable = this.names.length;
    this.#budget.spend(VARIABLE_COST);
    this.numbers.set(name, variable);
    if (this.numbers.size === variable) throw new ModelError("", `two variables are called ${show(name)}`);
    if (variable === LIMITS.variables) throw tooMany();
    this.names.push(name);
    this.domains.push(domain instanceof Part ? domain.domain : domain);
    if (domain instanceof Part) this.parts.set(variable, domain);
  }

  #addFamily(name: string, fields: Fields, known: Map<unknown, ValueSet>): void {
    onlyKeys(fields, ["for", "values"], "");
    const indexes = readIndexes(fields.for, this.#data);
    const size = indexes.reduce((size, index) => size * index.size, 1);
    if (this.names.length + size > LIMITS.variables) throw tooMany();
    let domain: ValueSet | Part;
    try {
      if (typeof fields.values === "string") {
        throw expected("", `a domain, such as { "from": ${show(fields.values)} }`, fields.values);
      }
      domain = this.#read(fields.values, known, () => 0);
    } catch (error) {
      throw within("values", error);
    }
    const { values, isRange } = domain instanceof Part ? domain.domain : domain;
    if (!isRange) this.#count((size - 1) * values!.length);
    this.families.set(name, { name, indexes, first: this.names.length, size });
    if (size > 0) forEachMember(name, indexes, (each) => this.#add(each, domain));
  }

  #list(list: readonly unknown[], known: Map<unknown, ValueSet>): ValueSet {
    const previous = this.domains.at(-1);
    const same = previous?.values?.length === list.length && !previous.isRange &&
      previous.values.every((value, i) => value === list[i]);
    if (same) return previous;
    if (!known.has(list)) known.set(list, readList(list));
    return known.get(list)!;
  }

  /** The number of the variable that a user named at `path`. */
  find(name: unknown, path: string): number {
    const variable = this.numbers.get(name as string);
    if (variable !== undefined) return variable;
    if (typeof name !== "string") throw expected(path, "a variable's name", name);
    const family = this.families.get(name);
    if (family) {
      const example = family.size > 0 ? `, such as ${show(this.names[family.first])}` : "";
      throw new ModelError(path, `${show(name)} is a family; name one of its variables${example}`);
    }
    if (this.parts.has(this.numbers.get(name.slice(0, name.lastIndexOf("."))) ?? -1)) {
      throw new ModelError(
        path,
        `expected a variable, but ${show(name)} is an attribute; write a rule instead`,
      );
    }
    throw new ModelError(path, `unknown variable ${show(name)}${didYouMean(name, this.names)}`);
  }

  /** The code of the value that a user gave at `path`. */
  code(variable: number, value: unknown, path: string): number {
    const code = this.domains[variable].codeOf(value);
    if (code === undefined) throw new ModelError(path, this.outside(variable, value));
    return code;
  }

  /** Says that a value is not in a variable's domain, and what is. */
  outside(variable: number, value: unknown): string {
    const given = value === undefined ? "nothing" : show(value);
    return `${given} is not a value of ${show(this.names[variable])}${this.domains[variable].hint(value)}`;
  }
}
