// A model as its user sees it: what can be named, the values that each name takes, and how they are written.
import type { Domain, Model, Solution, Value } from "../../mod.ts";
import type { Description } from "../../model/spec/describe.ts";
import { IDENTIFIER } from "../../model/input/messages.ts";
import { isList, type Names } from "../input/values.ts";
import { enumerate, spell } from "./wording.ts";

/** The attributes that a record is known by, where its key is only a position. */
const TITLE = /^(?:name|title|label|model|product)$/i;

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

export class View implements Names {
  /** Every variable, in the order of a solution. */
  readonly domains: Description["domains"];
  readonly families: Description["families"];
  readonly parts: Description["parts"];
  /** Whether the model is a list of rows, one of which is to be picked. */
  readonly isCatalogue: boolean;
  readonly #definitions: object;
  readonly #attributeDomains = new Map<string, Domain>();

  static async of(model: Model): Promise<View> {
    const isComposite = (declaration: unknown) =>
      "from" in Object(declaration) || "for" in Object(declaration);
    if (!Object.values(Object(model.variables)).some(isComposite)) {
      return new View(model, describePlain(model));
    }
    return new View(model, (await import("../../model/spec/describe.ts")).describe(model));
  }

  private constructor(model: Model, { domains, families, parts }: Description) {
    this.domains = domains;
    this.families = families;
    this.parts = parts;
    this.#definitions = Object(model.define);
    const { scope, allow } = Object(model.constraints?.[0]);
    this.isCatalogue = Array.isArray(allow) && domains.size > 1 && scope?.length === domains.size &&
      model.constraints!.length === 1;
  }

  /** The values of a variable or an attribute. A definition's are not known, so it has none listed. */
  domainOf(name: string): Domain | undefined {
    if (this.domains.has(name)) return this.domains.get(name);
    if (Object.hasOwn(this.#definitions, name)) return [];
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

  /** The variables of a family, or else the name itself. */
  expand(name: string): readonly string[] {
    return !this.domains.has(name) && this.families.find((family) => family.name === name)?.members || [name];
  }

  /** The value of a variable or an attribute; undefined for anything else. */
  valueOf(name: string, solution: Solution): Value | undefined {
    if (this.domains.has(name)) return solution[name];
    const [part, attribute] = this.#splitAttribute(name) ?? [];
    return part === undefined
      ? undefined
      : attributeOf(this.parts.get(part)!.records.get(solution[part]), attribute!);
  }

  /** A value as people know it. A part without a key goes by its name, with the number that stands for it. */
  spell(name: string, value: Value): string {
    const part = this.parts.get(name);
    if (part && value === null) return "none";
    const title = this.#titleOf(name);
    if (title === undefined) return spell(value, this.domainOf(name) ?? []);
    return `${attributeOf(part!.records.get(value), title) ?? ""} (#${value})`.trim();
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

  #titleOf(name: string): string | undefined {
    const part = this.parts.get(name);
    if (!part || part.key !== null) return undefined;
    const [first] = part.records.values();
    return part.attributes.find((attribute) => TITLE.test(attribute)) ??
      part.attributes.find((attribute) => typeof attributeOf(first, attribute) === "string");
  }

  /** Both halves may hold points of their own, and a declared name wins. */
  #splitAttribute(name: string): [part: string, attribute: string] | undefined {
    if (this.domains.has(name) || Object.hasOwn(this.#definitions, name)) return undefined;
    for (const { index } of name.matchAll(/\./g)) {
      const [part, attribute] = [name.slice(0, index), name.slice(index + 1)];
      if (this.parts.get(part)?.attributes.includes(attribute)) return [part, attribute];
    }
  }
}
