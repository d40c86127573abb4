// XCSP 2.0 and 2.1 in the abridged notation (Roussel and Lecoutre, "XML Representation of Constraint
// Networks: Format XCSP 2.1"): relations, predicates and allDifferent.
import { didYouMean, show } from "../../model/input/messages.ts";
import type { Model } from "../../model/types.ts";
import { Builder } from "./builder.ts";
import { refuse, type Values, words } from "./domains.ts";
import { parseFunctional, parseLeaf } from "./functional.ts";
import { distinct, type Term } from "./terms.ts";
import type { Element } from "../xml.ts";

/** Posts one use of a relation, predicate or global constraint. */
type Template = (constraint: Element, scope: Term[], name: string | undefined) => void;

/** Calls `read` for each item of a section such as `<domains>`. Stated counts are redundant, and often wrong. */
function eachItem(root: Element, section: string, counter: string, read: (item: Element) => void): void {
  const parent = root.child(section);
  parent?.attribute(counter);
  for (const item of parent?.children(section.slice(0, -1)) ?? []) item.locate(() => read(item));
}

/** The text of an element, which the tagged notation would have filled with elements instead. */
function abridged(element: Element): string {
  const [tagged] = element.children();
  tagged?.fail(`<${tagged.tag}> in <${element.tag}> is not supported: only the abridged notation is`);
  return element.text();
}

function register<T>(registry: Map<string, T>, item: Element, value: T): void {
  const name = item.requiredAttribute("name");
  if (registry.has(name)) refuse(`The name ${show(name)} is declared twice`);
  registry.set(name, value);
}

function find<T>(registry: Map<string, T>, kind: string, name: string): T {
  return registry.get(name) ?? refuse(`Unknown ${kind} ${show(name)}${didYouMean(name, registry.keys())}`);
}

function relation(element: Element, builder: Builder): Template {
  const allowed = element.requiredAttribute("semantics") === "supports";
  element.choice("semantics", ["supports", "conflicts"]);
  element.attribute("nbTuples");
  element.requiredAttribute("arity");
  const arity = element.integerAttribute("arity", 0);
  abridged(element);
  const rows = builder.tables.parse(element, arity, "bars");
  return (_, scope, name) => {
    if (scope.length !== arity) {
      refuse(`The scope has ${scope.length} variables, but its relation has arity ${arity}`);
    }
    builder.table(scope, rows, allowed, name);
  };
}

function predicate(element: Element, builder: Builder): Template {
  const declared = words(abridged(element.requiredChild("parameters")));
  const formals = declared.filter((_, i) => i % 2 === 1);
  if (declared.length % 2 === 1 || declared.some((type, i) => i % 2 === 0 && type !== "int")) {
    refuse(`Expected parameters such as "int X int Y", found ${show(declared.join(" "))}`);
  }
  if (new Set(formals).size < formals.length) refuse("Two parameters of the predicate have the same name");
  const expression = element.requiredChild("expression");
  const functional = expression.requiredChild("functional");
  // These restate the same expression in other notations.
  for (const tag of ["math", "postfix", "infix"]) expression.child(tag)?.ignore();
  const text = abridged(functional);
  return (constraint, _, name) => {
    const actuals = words(abridged(constraint.requiredChild("parameters")));
    if (actuals.length !== formals.length) {
      refuse(`The predicate takes ${formals.length} parameters, but the constraint gives ${actuals.length}`);
    }
    const bound = new Map(formals.map((formal, i) => [formal, parseLeaf(actuals[i], builder)]));
    const resolve = (word: string) =>
      bound.get(word) ??
        (/^(?:[-+\d]|true$|false$)/.test(word) ? parseLeaf(word, builder) : find(bound, "parameter", word));
    builder.require(functional.locate(() => parseFunctional(text, builder, resolve)), name);
  };
}

function allDifferent(builder: Builder): Template {
  return (constraint, scope, name) => {
    // XCSP 2.0 gives only the scope; 2.1 adds a list, which may hold constants.
    const parameters = constraint.child("parameters");
    const listed = parameters ? words(abridged(parameters).replace(/^\s*\[|\]\s*$/g, " ")) : [];
    builder.require(
      distinct(listed.length > 0 ? listed.map((word) => parseLeaf(word, builder)) : scope),
      name,
    );
  };
}

/** The model of an XCSP 2 `<instance>`. */
export function readXcsp2(root: Element): Model {
  const presentation = root.child("presentation");
  if (presentation?.attribute("type") !== "?") presentation?.choice("type", ["CSP"]);
  presentation?.ignore();
  root.requiredChild("variables");

  const builder = new Builder();
  const domains = new Map<string, Values>();
  eachItem(root, "domains", "nbDomains", (item) => {
    item.attribute("nbValues");
    // Renault's models say which of the listed values stands for "does not apply".
    item.attribute("optional");
    register(domains, item, builder.domain(abridged(item)));
  });
  eachItem(root, "variables", "nbVariables", (item) => {
    builder.declare(
      item.requiredAttribute("name"),
      find(domains, "domain", item.requiredAttribute("domain")),
    );
  });

  const templates = new Map<string, Template>();
  eachItem(root, "relations", "nbRelations", (item) => register(templates, item, relation(item, builder)));
  eachItem(root, "predicates", "nbPredicates", (item) => register(templates, item, predicate(item, builder)));
  eachItem(root, "constraints", "nbConstraints", (item) => {
    const reference = item.requiredAttribute("reference");
    const isGlobal = reference.startsWith("global:");
    if (isGlobal && reference.toLowerCase() !== "global:alldifferent") {
      refuse(
        `The constraint ${show(reference)} is not supported; of the global constraints only allDifferent is`,
      );
    }
    const scope = words(item.requiredAttribute("scope")).map((name) =>
      builder.find(name) ?? refuse(`Unknown variable ${show(name)}${didYouMean(name, builder.names())}`)
    );
    item.attribute("arity");
    const post = isGlobal ? allDifferent(builder) : find(templates, "relation or predicate", reference);
    post(item, scope, item.attribute("name"));
  });
  return builder.finish();
}
