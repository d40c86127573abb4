// A model as its user sees it: what can be named, the values that each name takes, and how they are written.
import type { Budget } from "../../core/budget.ts";
import * as build from "../../model/expression/build.ts";
import { parse } from "../../model/expression/parser.ts";
import { IDENTIFIER } from "../../model/input/messages.ts";
import { Footprint } from "../../model/query/footprint.ts";
import { readCriteria } from "../../model/spec/criteria.ts";
import { describe, type Description, type PartDescription, TITLE } from "../../model/spec/describe.ts";
import { Spec } from "../../model/spec/spec.ts";
import type { Criterion, Domain, Model, Solution, Value } from "../../model/types.ts";
import { enumerate, isList, type Scoring, spell, spellNumber, titleOf, type Wanted } from "./wording.ts";

/** A choice on a screen names at most this many values. */
const MOST_CHOSEN = 4;

function quoteName(name: string): string {
  return IDENTIFIER.test(name) ? name : `\`${name.replace(/[`\\]/g, "\\$&")}\``;
}

/** An attribute that a record lacks is `null`. */
function attributeOf(record: unknown, attribute: string): Value {
  return Object.hasOwn(Object(record), attribute) ? Object(record)[attribute] ?? null : null;
}

/** The model is not validated yet, so this trusts nothing. */
function describePlain({ variables }: Model): Description {
  const domains = Object.entries(Object(variables)).map(([name, domain]) => [name, Object(domain)] as const);
  return { domains: new Map(domains), families: [], repeated: new Map(), parts: new Map() };
}

/** Whether only the model's reader can tell its names. */
function isComposite({ variables, define }: Model): boolean {
  return Object.values(Object(variables)).some((entry) =>
    "from" in Object(entry) || "for" in Object(entry)
  ) ||
    Object.values(Object(define)).some((source) => /\bfor\b/.test(`${source}`));
}

interface Settings {
  /** Limits the reading of the model, which may then throw `LimitError`. */
  readonly budget?: Budget;
  /** The model as it has been read, if it has. */
  readonly spec?: Spec;
  /** Without it, values are written so that they can be typed back into a command. */
  readonly isForScreen?: boolean;
  /** The expressions of `--where`, which come after the model's own rules. */
  readonly added?: readonly string[];
}

export class ModelView {
  readonly model: Model;
  readonly added: readonly string[];
  /** Every variable, in the order of a solution. */
  readonly domains: Description["domains"];
  readonly families: Description["families"];
  /** The variables of all families. */
  readonly members: ReadonlySet<string>;
  readonly parts: Description["parts"];
  /** Whether the model is a list of rows, one of which is to be picked. */
  readonly isCatalogue: boolean;
  readonly #repeated: Description["repeated"];
  readonly #definitions: ReadonlySet<string>;
  readonly #isForScreen: boolean;
  readonly #attributeDomains = new Map<string, Domain>();
  /** By part: how many items bear each name. */
  readonly #namesakes = new Map<PartDescription, Map<Value, number>>();
  #spec: Spec | undefined;

  constructor(model: Model, { spec, budget, isForScreen = false, added = [] }: Settings = {}) {
    this.model = model;
    this.added = added;
    this.#isForScreen = isForScreen;
    this.#spec = spec ?? (isComposite(model) ? new Spec(model, budget) : undefined);
    const { domains, families, repeated, parts } = this.#spec ? describe(this.#spec) : describePlain(model);
    this.domains = domains;
    this.families = families;
    this.members = new Set(families.flatMap(({ members }) => members));
    this.parts = parts;
    this.#repeated = repeated;
    this.#definitions = new Set(
      Object.keys(Object(model.define)).flatMap((name) => repeated.get(name) ?? name),
    );
    const { scope, allow } = Object(model.constraints?.[0]);
    this.isCatalogue = Array.isArray(allow) && domains.size > 1 && scope?.length === domains.size &&
      model.constraints!.length === 1;
  }

  /** A plain model is read only once something needs that. */
  get spec(): Spec {
    return this.#spec ??= new Spec({ ...this.model, prefer: [] });
  }

  /** A criterion for each score. A repetition is named like "largest(k, load) for k = 2". */
  criteria(prefer: readonly Criterion[] = this.model.prefer ?? [...this.domains.keys()]): Scoring[] {
    const entries = prefer.map((criterion, entry) => ({
      ...typeof criterion === "string" ? { var: criterion } : criterion,
      entry,
    }));
    if (entries.every((criterion) => criterion.for === undefined)) return entries;
    return readCriteria(prefer, this.spec.vocabulary).map(({ origin, ...measure }, i) => {
      const criterion = entries[origin?.index ?? i];
      if (!origin?.bindings.length) return criterion;
      const bindings = origin.bindings.map(([name, value]) => `${name} = ${value}`).join(", ");
      const ranked = "variable" in measure && { var: this.spec.variables.names[measure.variable] };
      return { ...criterion, ...ranked, name: `${titleOf(criterion)} for ${bindings}` };
    });
  }

  /** Whether a condition holds in a solution. */
  holds(condition: string, solution: Solution): boolean {
    const { vocabulary, variables: { names, domains } } = this.spec;
    const node = parse(condition, vocabulary, build.condition);
    const codes = names.map((name, variable) => domains[variable].codeOf(solution[name])!);
    return Boolean(new Footprint(vocabulary, [node]).load(codes).value(node));
  }

  /** The values of a variable or an attribute. A definition's are not known, so it has none listed. */
  domainOf(name: string): Domain | undefined {
    if (this.domains.has(name)) return this.domains.get(name);
    if (this.#definitions.has(name)) return [];
    const [part, attribute] = this.#splitAttribute(name) ?? [];
    if (part === undefined) return undefined;
    if (!this.#attributeDomains.has(name)) {
      const values = Array.from(
        this.parts.get(part)!.records.values(),
        (record) => attributeOf(record, attribute!),
      );
      this.#attributeDomains.set(name, [...new Set(values)]);
    }
    return this.#attributeDomains.get(name);
  }

  /** A name as an expression must write it. */
  expressionOf(name: string): string {
    return (this.#splitAttribute(name) ?? [name]).map(quoteName).join(".");
  }

  /** The name that an expression consists of, if it is no more than that. */
  nameIn(expression: string): string | undefined {
    const bare = expression.trim().replace(/`((?:[^`\\]|\\.)*)`/g, (_, name) => name.replace(/\\(.)/g, "$1"));
    return this.domainOf(bare) ? bare : undefined;
  }

  /** The variables or definitions of a family, or else the name itself. */
  expand(name: string): readonly string[] {
    const members = this.families.find((family) => family.name === name)?.members ?? this.#repeated.get(name);
    return !this.domains.has(name) && members || [name];
  }

  /** The value of a variable or an attribute; undefined for anything else. */
  valueOf(name: string, solution: Solution): Value | undefined {
    if (this.domains.has(name)) return solution[name];
    const [part, attribute] = this.#splitAttribute(name) ?? [];
    return part === undefined
      ? undefined
      : attributeOf(this.parts.get(part)!.records.get(solution[part]), attribute!);
  }

  /**
   * A value as people know it. A part without a key goes by its name, with the number that stands for it; on a
   * screen, only where that tells two items apart.
   */
  spell(name: string, value: Value): string {
    const part = this.parts.get(name);
    if (part && value === null) return "none";
    const isCell = this.isCatalogue || !this.domains.has(name);
    if (value === null && isCell && this.#isForScreen) return "(blank)";
    if (typeof value === "number" && this.#definitions.has(name)) return spellNumber(value);
    const title = this.#titleOf(name);
    if (title === undefined) return spell(value, this.domainOf(name) ?? []);
    const label = attributeOf(part!.records.get(value), title);
    const isEnough = this.#isForScreen && label !== null && this.#bearers(part!, title).get(label) === 1;
    return isEnough ? `${label}` : `${label ?? ""} (#${value})`.trim();
  }

  /** "zoom = optical", "year from 2010 to 2015" or "price <= 900". */
  choice(name: string, wanted: Wanted | Value | undefined): string {
    if (wanted === undefined) return `for ${name}`;
    if (typeof wanted !== "object" || wanted === null || Array.isArray(wanted)) {
      const values = [wanted].flat();
      if (values.length === 0) return `no value for ${name}`;
      return this.equation(name, values, this.#isForScreen ? MOST_CHOSEN : undefined);
    }
    const { min, max } = wanted;
    const [atMost, atLeast] = this.#isForScreen ? ["≤", "≥"] : ["<=", ">="];
    if (min === undefined) return max === undefined ? `any ${name}` : `${name} ${atMost} ${max}`;
    if (max === undefined) return `${name} ${atLeast} ${min}`;
    return min === max ? `${name} = ${min}` : `${name} from ${min} to ${max}`;
  }

  /** "zoom = optical", or "pixels = 2 or 3". */
  equation(name: string, values: readonly Value[], most?: number): string {
    return `${name} = ${enumerate(values.map((value) => this.spell(name, value)), "or", most)}`;
  }

  /** "price 120, socket AM5": the attributes of a part that the model uses. */
  details(name: string, value: Value): string {
    const part = this.parts.get(name);
    if (!part) return "";
    const record = part.records.get(value);
    return part.used
      .filter((attribute) =>
        attribute !== (part.key ?? this.#titleOf(name)) && attributeOf(record, attribute) !== null
      )
      .map((attribute) => `${attribute} ${[attributeOf(record, attribute)].flat().join("/")}`)
      .join(", ");
  }

  /** Whether the name's values are numbers, apart from `null`. */
  isNumeric(name: string): boolean {
    const domain = this.domainOf(name) ?? [];
    return !isList(domain) || domain.every((value) => value === null || typeof value === "number");
  }

  #bearers(part: PartDescription, title: string): Map<Value, number> {
    if (this.#namesakes.has(part)) return this.#namesakes.get(part)!;
    const counts = new Map<Value, number>();
    for (const record of part.records.values()) {
      counts.set(attributeOf(record, title), 1 + (counts.get(attributeOf(record, title)) ?? 0));
    }
    this.#namesakes.set(part, counts);
    return counts;
  }

  #titleOf(name: string): string | undefined {
    const part = this.parts.get(name);
    if (!part || part.key !== null) return undefined;
    const [first] = part.records.values();
    return part.attributes.find((attribute) => TITLE.test(attribute)) ??
      part.attributes.find((attribute) => typeof attributeOf(first, attribute) === "string");
  }

  /** Both halves may hold points of their own, and a declared name wins. */
  #splitAttribute(name: string): [part: string, attribute: string] | undefined {
    if (this.domains.has(name) || this.#definitions.has(name)) return undefined;
    for (const { index } of name.matchAll(/\./g)) {
      const [part, attribute] = [name.slice(0, index), name.slice(index + 1)];
      if (this.parts.get(part)?.attributes.includes(attribute)) return [part, attribute];
    }
  }
}
