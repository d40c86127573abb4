// FeatureIDE's XML: a <featureModel>, or an <extendedFeatureModel>, whose features have attributes.
import { didYouMean, IDENTIFIER, show } from "../../model/input/messages.ts";
import type { Model } from "../../model/types.ts";
import type { Element } from "../xml.ts";
import { lowerFeatures, ruleName } from "./lower.ts";
import { type Connective, type Feature, featuresOf, type Formula, type Rule, selected } from "./types.ts";

/** Elements for people and editors, which do not bear on the products. */
const REMARKS = new Set([
  "description",
  "graphics",
  "property",
  "properties",
  "tags",
  "comments",
  "calculations",
  "featureOrder",
  "colorSchemes",
]);

const FEATURE_TAGS = ["feature", "and", "or", "alt"];

/** By tag: the connective, and its number of operands where that is fixed. */
const CONNECTIVES = new Map<string, readonly [Connective, number?]>([
  ["not", ["not", 1]],
  ["conj", ["and"]],
  ["disj", ["or"]],
  ["imp", ["implies", 2]],
  ["eq", ["iff", 2]],
  ["atmost1", ["atMostOne"]],
]);

const SIGNS = new Map([["iff", "<=>"], ["implies", "=>"], ["or", "|"], ["and", "&"]]);

/** The children that are not remarks. */
function contentOf(element: Element): Element[] {
  const children = element.children();
  for (const child of children) if (REMARKS.has(child.tag)) child.ignore();
  return children.filter(({ tag }) => !REMARKS.has(tag));
}

function only(element: Element, what: string): Element {
  const [first, second] = contentOf(element);
  second?.fail(`<${element.tag}> must hold one ${what}, but this is a second`);
  return first ?? element.fail(`<${element.tag}> needs a ${what}`);
}

/**
 * Adds an `<attribute>` to `numbers` if it is numeric and has a value. A recursive one is declared once for a whole
 * subtree, whose features give only its value; `types` has those that are in force.
 */
function readAttribute(element: Element, numbers: Map<string, number>, types: Map<string, string>): void {
  const name = element.requiredAttribute("name");
  const type = (element.attribute("type") ?? types.get(name) ?? element.requiredAttribute("type"))
    .toLowerCase();
  if (element.attribute("recursive") === "true") types.set(name, type);
  const value = element.attribute("value");
  element.ignore();
  if (type === "string" || type === "boolean") return;
  if (type !== "double" && type !== "long") {
    element.fail(`The attribute type ${show(type)} is not supported, only double, long, string and boolean`);
  }
  if (!value) return;
  if (!/^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i.test(value) || !Number.isFinite(Number(value))) {
    element.fail(`The value ${show(value)} of the attribute ${show(name)} is not a number such as 7 or 0.5`);
  }
  if (numbers.has(name)) element.fail(`The attribute ${show(name)} is given twice`);
  numbers.set(name, Number(value));
}

function readFeature(element: Element, inherited?: ReadonlyMap<string, string>): Feature {
  const { tag } = element;
  if (!FEATURE_TAGS.includes(tag)) element.fail(`<${tag}> in the feature tree is not supported`);
  const name = element.requiredAttribute("name");
  for (const label of ["mandatory", "abstract", "hidden", "implicit", "coordinates"]) {
    element.attribute(label);
  }
  const numbers = new Map<string, number>();
  const groups: { kind: "mandatory" | "optional" | "or" | "alternative"; children: Feature[] }[] = [];
  const types = new Map(inherited);
  const content = contentOf(element);
  for (const child of content) if (child.tag === "attribute") readAttribute(child, numbers, types);
  for (const child of content.filter(({ tag }) => tag !== "attribute")) {
    // Inside <or> and <alt>, FeatureIDE writes mandatory="true" and means nothing by it.
    const isMandatory = child.choice("mandatory", ["false", "true"]) === "true";
    const kind = tag === "or" ? "or" : tag === "alt" ? "alternative" : isMandatory ? "mandatory" : "optional";
    if (groups.at(-1)?.kind !== kind) groups.push({ kind, children: [] });
    groups.at(-1)!.children.push(readFeature(child, types));
  }
  return { name, place: `line ${element.line}`, groups, numbers };
}

function readFormula(element: Element, features: ReadonlyMap<string, Feature>): Formula {
  if (element.tag === "var") {
    const name = element.text().trim();
    return selected(
      features.get(name) ?? element.fail(`Unknown feature ${show(name)}${didYouMean(name, features.keys())}`),
    );
  }
  const [op, arity] = CONNECTIVES.get(element.tag) ??
    element.fail(`<${element.tag}> in a rule is not supported`);
  const args = element.children().map((child) => readFormula(child, features));
  if (arity ? args.length !== arity : args.length === 0) {
    element.fail(
      `<${element.tag}> takes ${arity ?? "one or more"} of <var> and the like, not ${args.length}`,
    );
  }
  // FeatureIDE nests a long conjunction or disjunction in pairs.
  const isChain = op === "and" || op === "or";
  return { op, args: isChain ? args.flatMap((arg) => arg.op === op ? arg.args : arg) : args };
}

/** A formula as UVL would write it. */
function spell(formula: Formula): string {
  if ("feature" in formula) {
    const { name } = formula.feature;
    return IDENTIFIER.test(name) ? name : `"${name}"`;
  }
  if (!("args" in formula)) return "";
  const { op, args } = formula;
  if (op === "atMostOne") return `at most one of (${args.map(spell).join(", ")})`;
  const isBare = (arg: Formula) =>
    !SIGNS.has(arg.op) || ((op === "implies" || op === "iff") && (arg.op === "and" || arg.op === "or"));
  const operands = args.map((arg) => isBare(arg) ? spell(arg) : `(${spell(arg)})`);
  return op === "not" ? `!${operands[0]}` : operands.join(` ${SIGNS.get(op)} `);
}

/** The model of a FeatureIDE document. */
export function readFeatureIde(document: Element): Model {
  // The root's attributes are the settings of the diagram.
  document.ignoreAttributes();
  for (const tag of REMARKS) for (const remark of document.children(tag)) remark.ignore();
  const root = readFeature(only(document.requiredChild("struct"), "root feature"));
  const features = new Map(featuresOf(root).map((feature) => [feature.name, feature]));
  const rules = document.children("constraints").flatMap(contentOf).map((rule): Rule => {
    if (rule.tag !== "rule") rule.fail(`<${rule.tag}> in <constraints> is not supported`);
    rule.attribute("coordinates");
    const formula = readFormula(only(rule, "formula"), features);
    return { name: ruleName(spell(formula), `line ${rule.line}`), formula };
  });
  document.refuseUnread();
  return lowerFeatures(root, rules);
}
