// A model's families and parts as plain data, for those who display its solutions.
import type { ValueSet } from "../data/domains.ts";
import { fromInteger } from "../expression/decimal.ts";
import type { Part } from "./parts.ts";
import { isValue } from "../input/shape.ts";
import { Spec } from "./spec.ts";
import type { Domain, Model, Value } from "../types.ts";

/** The attributes that a record is known by, where its key is only a position. */
export const TITLE = /^(?:name|title|label|model|product)$/i;

export interface FamilyDescription {
  readonly name: string;
  /** The name of each index's list; null for one that is written out. */
  readonly lists: readonly (string | null)[];
  readonly indexes: readonly (readonly Value[])[];
  /** The names of its variables, the last index changing fastest. */
  readonly members: readonly string[];
}

export interface PartDescription {
  readonly list: string;
  /** The attribute that a record stands for; null if it stands for its index. */
  readonly key: string | null;
  readonly attributes: readonly string[];
  /** The attributes that the model's definitions, rules and criteria name, in that order. */
  readonly used: readonly string[];
  /** By the part's value, `null` for none. Attributes that are no value or list of values are left out. */
  readonly records: ReadonlyMap<Value, Readonly<Record<string, Value | readonly Value[]>>>;
}

export interface Description {
  /** Every variable in order, those of families too. */
  readonly domains: ReadonlyMap<string, Domain>;
  readonly families: readonly FamilyDescription[];
  /** By a definition with `for`: the names of its members. */
  readonly repeated: ReadonlyMap<string, readonly string[]>;
  /** By variable, for the parts that are records. */
  readonly parts: ReadonlyMap<string, PartDescription>;
}

function describeDomain(domain: ValueSet): Domain {
  if (!domain.isRange) return domain.values!;
  const [min, max] = [domain.at(0), domain.at(domain.size - 1)] as number[];
  const { steps } = domain;
  return steps ? { min, max, step: fromInteger(steps.step, steps.places) } : { min, max };
}

function recordOf(entries: readonly [string, unknown][]): Record<string, Value | readonly Value[]> {
  const isShown = (cell: unknown): boolean => isValue(cell) || (Array.isArray(cell) && cell.every(isValue));
  return Object.fromEntries(entries.filter(([, cell]) => isShown(cell))) as Record<string, Value>;
}

function describePart({ list, none, attributes, used }: Part): PartDescription {
  const columns = [...list.records!.attributes];
  const records = new Map(list.rows.map((row, position) => [
    list.keys.at(position),
    recordOf(columns.map(([name, { cells }]) => [name, cells[row] ?? null])),
  ]));
  if (none) records.set(null, recordOf([...none]));
  return { list: list.label, key: list.key, attributes, used: [...used], records };
}

function memoized<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key)!;
  };
}

/** Describes a model, which is read for the purpose unless it is a `Spec`. Throws `ModelError` for a bad one. */
export function describe(model: Model | Spec): Description {
  const { variables: { names, domains, families, parts }, vocabulary: { repeated } } = model instanceof Spec
    ? model
    : new Spec(model);
  const [domainOf, partOf] = [memoized(describeDomain), memoized(describePart)];
  return {
    domains: new Map(names.map((name, variable) => [name, domainOf(domains[variable])])),
    families: [...families.values()].map(({ name, indexes, first, size }) => ({
      name,
      lists: indexes.map(({ label }) => label || null),
      indexes: indexes.map(({ keys }) => Array.from({ length: size && keys.size }, (_, i) => keys.at(i))),
      members: names.slice(first, first + size),
    })),
    repeated,
    parts: new Map(
      [...parts].filter(([, part]) => part.list.records).map((
        [variable, part],
      ) => [names[variable], partOf(part)]),
    ),
  };
}
