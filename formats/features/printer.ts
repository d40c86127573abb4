// Formulas in the model language.
import { ModelError } from "../../model/errors.ts";
import { show } from "../../model/input/messages.ts";
import type { Value } from "../../model/types.ts";
import { quoteName, quoteText } from "../expressions.ts";
import type { Feature, Formula, Operator } from "./types.ts";

const INFIX: Partial<Record<Operator, string>> = { and: "&&", or: "||", implies: "->", iff: "<->" };

/** The model language adds up terms whose magnitudes total at most this. */
const LARGEST_TOTAL = Number.MAX_SAFE_INTEGER / 2;

/** The sum of an attribute over the selected features. */
interface Total {
  readonly terms: string[];
  magnitude: number;
  /** Of the first feature that has the attribute. */
  readonly place: string;
  /** Set if it is a definition. */
  name?: string;
}

function listOf({ typed }: Feature): readonly Value[] {
  return Array.isArray(typed?.domain) ? typed.domain : [];
}

/** The condition that a feature is selected, fit to be an operand. */
export function selectionOf(feature: Feature): string {
  if (!feature.typed) return quoteName(feature.name);
  if (feature.typed.flag) return quoteName(feature.typed.flag);
  return listOf(feature)[0] === null ? `(${quoteName(feature.name)} != null)` : "true";
}

export class Printer {
  /** By attribute. */
  readonly #totals = new Map<string, Total>();

  /** `taken` has the names of the variables. */
  constructor(features: readonly Feature[], taken: ReadonlySet<string>) {
    for (const feature of features) {
      for (const [attribute, value] of feature.numbers ?? []) this.#addTerm(attribute, value, feature);
    }
    const named = new Set<string>();
    for (const [attribute, total] of this.#totals) {
      // An attribute that cannot be added up, such as a serial number, must not spoil the model.
      if (total.magnitude > LARGEST_TOTAL) continue;
      let name = attribute;
      while (taken.has(name) || named.has(name) || (name !== attribute && this.#totals.has(name))) {
        name = `total ${name}`;
      }
      total.name = name;
      named.add(name);
    }
  }

  #addTerm(attribute: string, value: number, feature: Feature): void {
    const total = this.#totals.get(attribute) ?? { terms: [], magnitude: 0, place: feature.place };
    this.#totals.set(attribute, total);
    if (value !== 0) total.terms.push(`${value} * ${selectionOf(feature)}`);
    total.magnitude += Math.abs(value);
  }

  /** A name and an expression for each numeric attribute. */
  definitions(): [string, string][] {
    return [...this.#totals.values()].flatMap(({ name, terms }) => name ? [[name, sumOf(terms)]] : []);
  }

  print(formula: Formula): string {
    switch (formula.op) {
      case "selected":
        return selectionOf(formula.feature);
      case "value":
        return quoteName(formula.feature.name);
      case "constant":
        return typeof formula.value === "string" ? quoteText(formula.value) : String(formula.value);
      case "total":
        return this.#totalOf(formula.attribute);
      default:
        return this.#operation(formula.op, formula.args);
    }
  }

  #totalOf(attribute: string): string {
    const total = this.#totals.get(attribute);
    if (!total) return "0";
    if (total.name) return quoteName(total.name);
    throw new ModelError(total.place, `The attribute ${show(attribute)} is too large to add up exactly`);
  }

  #operation(op: Operator, args: readonly Formula[]): string {
    // The model language takes a comparison with a string outside the domain for a typo.
    if ((op === "==" || op === "!=") && (isForeign(args[0], args[1]) || isForeign(args[1], args[0]))) {
      return String(op === "!=");
    }
    if (op === "len") return lengthOf(args[0]);
    if (op === "floor" || op === "ceil") return `${op}(${this.print(args[0])})`;
    if (op === "atMostOne") return `count(${args.map((arg) => this.print(arg)).join(", ")}) <= 1`;
    const operands = args.map((arg) => needsBrackets(arg, op) ? `(${this.print(arg)})` : this.print(arg));
    if (op === "not" || op === "negate") return `${op === "not" ? "!" : "-"}${operands[0]}`;
    return operands.join(` ${INFIX[op] ?? op} `);
  }
}

function sumOf(terms: readonly string[]): string {
  return terms.join(" + ") || "0";
}

function needsBrackets(arg: Formula, parent: Operator): boolean {
  if (!("args" in arg)) return false;
  return !(arg.op === "not" && parent in INFIX) && !(arg.op === "*" && parent === "+");
}

function isForeign(text: Formula, variable: Formula): boolean {
  return text.op === "constant" && typeof text.value === "string" && variable.op === "value" &&
    !listOf(variable.feature).includes(text.value);
}

function lengthOf(text: Formula): string {
  if (text.op === "constant") return String([...String(text.value)].length);
  if (text.op !== "value") return "0";
  const strings = listOf(text.feature).filter((value) => typeof value === "string");
  const name = quoteName(text.feature.name);
  return sumOf(strings.map((value) => `${[...value].length} * (${name} == ${quoteText(value)})`));
}
