// The domains of typed features. UVL declares none, so they are taken from the constraints: a domain holds
// every value that these allow, and perhaps more, since the constraints stay in the model.
import { ModelError } from "../../model/errors.ts";
import { LIMITS } from "../../model/input/limits.ts";
import { show } from "../../model/input/messages.ts";
import type { Feature, Formula, Relation, Rule, Typed } from "../features/types.ts";
import type { FeatureType } from "./parser.ts";

/** The most integers that are listed, so as to have `null` beside them. */
const LONGEST_LIST = 4096;

/** The values that a condition leaves: those in `list`, if there is one, whose integers lie between two bounds. */
interface Possible {
  readonly min: number;
  readonly max: number;
  readonly list?: readonly (number | string)[];
}

const ANY: Possible = { min: -Infinity, max: Infinity };
const NONE: Possible = { min: Infinity, max: -Infinity, list: [] };

const OPPOSITE = { "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<" } as const;
const MIRRORED = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** Gives each typed feature its domain, and refuses one that the rules leave infinite. One whose value no rule reads stays Boolean: all that matters is whether it is selected. */
export function assignDomains(
  root: Feature,
  types: ReadonlyMap<Feature, FeatureType>,
  rules: readonly Rule[],
): void {
  if (types.size === 0) return;
  const parents = new Map<Feature, Feature>();
  const core = new Set([root]);
  const visit = (feature: Feature) => {
    for (const { kind, children } of feature.groups) {
      for (const child of children) {
        parents.set(child, feature);
        if (kind === "mandatory" && core.has(feature)) core.add(child);
        visit(child);
      }
    }
  };
  visit(root);

  const readers = new Map([...types.keys()].map((feature) => [feature, new Set<Formula>()]));
  for (const { formula } of rules) noteReaders(formula, formula, readers);
  let listed = 0;
  for (const [feature, type] of types) {
    if (readers.get(feature)!.size === 0) continue;
    const lineage = new Set<Feature>();
    for (let next: Feature | undefined = feature; next; next = parents.get(next)) lineage.add(next);
    const bounds = new Bounds(feature, (other) => core.has(other) || lineage.has(other));
    const possible = intersection([...readers.get(feature)!].map((formula) => bounds.where(formula, true)));
    feature.typed = typedAs(feature, type, possible, core.has(feature));
    if (Array.isArray(feature.typed.domain)) listed += feature.typed.domain.length;
    if (listed > LIMITS.values) {
      throw new ModelError(feature.place, `The features have more than the limit of ${LIMITS.values} values`);
    }
  }
}

/** Notes, for each feature, the conjuncts that read its value. */
function noteReaders(formula: Formula, conjunct: Formula, readers: ReadonlyMap<Feature, Set<Formula>>): void {
  if (formula.op === "value") readers.get(formula.feature)!.add(conjunct);
  if (!("args" in formula)) return;
  const splits = formula === conjunct && formula.op === "and";
  for (const arg of formula.args) noteReaders(arg, splits ? arg : conjunct, readers);
}

function typedAs({ name, place }: Feature, type: FeatureType, possible: Possible, isCore: boolean): Typed {
  const { min, max } = possible;
  let values = possible.list;
  if (type === "Integer") values = values?.filter((x) => Number.isInteger(x) && +x >= min && +x <= max);
  if (!values) {
    if (type !== "Integer" || !(min > max || (Number.isSafeInteger(min) && Number.isSafeInteger(max)))) {
      const [a, b] = type === "String" ? ["'a'", "'b'"] : ["0.5", "2"];
      const example = type === "Integer" ? "X >= 0 & X <= 9" : `X == ${a} | X == ${b}`;
      const reason = `The unbounded ${type} feature ${show(name)} is not supported`;
      throw new ModelError(place, `${reason}; limit its values with a constraint such as ${example}`);
    }
    if (isCore && min <= max) return { domain: { min, max } };
    if (max - min >= LONGEST_LIST) return { domain: { min, max }, flag: `${name} selected` };
    values = Array.from({ length: Math.max(0, max - min + 1) }, (_, i) => min + i);
  }
  // A domain cannot be empty. The constraints rule this value out like every other.
  if (values.length === 0) values = [type === "String" ? "" : 0];
  if (type !== "String") values = values.toSorted((a, b) => +a - +b);
  return { domain: isCore ? values : [null, ...values] };
}

function intersection(parts: readonly Possible[]): Possible {
  return parts.reduce((a, b) => {
    const other = new Set(b.list);
    const list = a.list && b.list ? a.list.filter((value) => other.has(value)) : a.list ?? b.list;
    return { min: Math.max(a.min, b.min), max: Math.min(a.max, b.max), list };
  }, ANY);
}

function union(parts: readonly Possible[]): Possible {
  return {
    min: parts.reduce((least, { min }) => Math.min(least, min), Infinity),
    max: parts.reduce((most, { max }) => Math.max(most, max), -Infinity),
    list: parts.every(({ list }) => list) ? [...new Set(parts.flatMap(({ list }) => list!))] : undefined,
  };
}

/** What conditions say about the value of one feature, given that it is selected. */
class Bounds {
  readonly #feature: Feature;
  readonly #isSelected: (feature: Feature) => boolean;

  constructor(feature: Feature, isSelected: (feature: Feature) => boolean) {
    this.#feature = feature;
    this.#isSelected = isSelected;
  }

  /** The values with which a formula may be `wanted`. */
  where(formula: Formula, wanted: boolean): Possible {
    if (formula.op === "selected") return !wanted && this.#isSelected(formula.feature) ? NONE : ANY;
    if (!("args" in formula)) return ANY;
    const { op, args } = formula;
    if (op === "not") return this.where(args[0], !wanted);
    if (op === "and" || op === "or" || op === "implies") {
      const parts = args.map((arg, i) => this.where(arg, op === "implies" && i === 0 ? !wanted : wanted));
      return (op === "and") === wanted ? intersection(parts) : union(parts);
    }
    if (!(op in OPPOSITE)) return ANY;
    const relation = wanted ? op as Relation : OPPOSITE[op as Relation];
    return intersection([
      this.#compared(args[0], relation, args[1]),
      this.#compared(args[1], MIRRORED[relation], args[0]),
    ]);
  }

  #compared(left: Formula, relation: Relation, right: Formula): Possible {
    const value = left.op === "value" && left.feature === this.#feature ? this.#fixed(right) : undefined;
    if (value === undefined || relation === "!=") return ANY;
    if (typeof value === "string") return { ...ANY, list: [value] };
    if (relation === "==") return { min: Math.ceil(value), max: Math.floor(value), list: [value] };
    if (relation === "<") return { ...ANY, max: Math.ceil(value) - 1 };
    if (relation === ">") return { ...ANY, min: Math.floor(value) + 1 };
    return relation === "<=" ? { ...ANY, max: Math.floor(value) } : { ...ANY, min: Math.ceil(value) };
  }

  /** The value of a formula that has but one, where doubles give it exactly. */
  #fixed(formula: Formula): number | string | undefined {
    if (formula.op === "constant") return typeof formula.value === "boolean" ? undefined : formula.value;
    if (formula.op === "selected") return this.#isSelected(formula.feature) ? 1 : undefined;
    if (formula.op !== "negate" && formula.op !== "+" && formula.op !== "*") return undefined;
    const values = formula.args.map((arg) => this.#fixed(arg));
    if (!values.every((value) => typeof value === "number")) return undefined;
    if (formula.op === "negate") return 0 - values[0];
    if (formula.op === "*" && values[1] === 1) return values[0];
    const result = values.reduce((a, b) => formula.op === "+" ? a + b : a * b);
    return [...values, result].every(Number.isSafeInteger) ? result + 0 : undefined;
  }
}
