// A compiled model, and the outline of it that the page draws.
import { isList } from "../../../cli/input/values.ts";
import { View } from "../../../cli/output/view.ts";
import { plural } from "../../../cli/output/wording.ts";
import { outline as treeOf } from "../../../formats/features/outline.ts";
import { compile, type Model, type Problem, type Value } from "../../../mod.ts";
import type { PartDescription } from "../../../model/spec/describe.ts";
import type { Curve, Facet, Outline } from "../protocol.ts";

/** The bounds of each definition cost two searches a click. */
const MOST_DEFINITIONS = 8;
const MOST_ATTRIBUTES = 12;

/** What lasts from one question to the next. */
export interface Shop {
  readonly model: Model;
  readonly view: View;
  readonly problem: Problem;
  readonly outline: Outline;
  /** The names of the definitions among the facets. */
  readonly definitions: readonly string[];
  /** The names of the other facets, but for the members of families. */
  readonly listed: readonly string[];
  /** The core and dead features, once they are known. */
  fixed?: ReadonlyMap<string, Value>;
  /** The last whole curve, with its query as JSON. */
  traced?: { readonly query: string; readonly curve: Curve };
}

/** The attributes that hold one value in every record, those that the model uses first. */
function filtersOf({ key, attributes, used, records }: PartDescription): string[] {
  const all = [...records.values()];
  const isPlain = (attribute: string) =>
    all.every((record) => Object.hasOwn(record, attribute) && !Array.isArray(record[attribute]));
  const others = attributes.filter((attribute) => attribute !== key && attribute !== "name");
  return [...new Set([...used, ...others])].filter(isPlain).slice(0, MOST_ATTRIBUTES);
}

/** Items that have no key go by their name, and by their number too where that is needed to tell them apart. */
function itemsOf(view: View, name: string, part: PartDescription): Facet["items"] {
  const values = [...part.records.keys()];
  const labels = values.map((value) => view.spell(name, value));
  const names = labels.map((label) => part.key === null ? label.replace(/ \(#\d+\)$/, "") : label);
  const bearers = new Map<string, number>();
  for (const text of names) bearers.set(text, (bearers.get(text) ?? 0) + 1);
  return new Map(values.map((value, i) => {
    const label = bearers.get(names[i]) === 1 ? names[i] : labels[i];
    // A line may break between attributes, but not after the name of one.
    return [value, [label, view.details(name, value).replace(/((?:^|, )\S+) /g, "$1\u00a0")]];
  }));
}

function facetsOf(view: View, definitions: readonly string[]): Map<string, Facet> {
  const facets = new Map<string, Facet>();
  const add = (name: string, kind: Facet["kind"], more?: Partial<Facet>) =>
    facets.set(name, {
      name,
      kind,
      expression: view.expressionOf(name),
      domain: view.domainOf(name)!,
      ...more,
    });
  const members = new Set(view.families.flatMap(({ members }) => members));
  // The members of a family share their part.
  const items = new Map<PartDescription, Facet["items"]>();
  for (const name of definitions) add(name, "definition");
  for (const name of view.domains.keys()) {
    const part = view.parts.get(name);
    if (!part) {
      add(name, view.isCatalogue ? "column" : "variable");
      continue;
    }
    if (!items.has(part)) items.set(part, itemsOf(view, name, part));
    const attributes = (members.has(name) ? [] : filtersOf(part)).map((attribute) => `${name}.${attribute}`)
      .filter((dotted) => !view.domains.has(dotted) && !facets.has(dotted));
    add(name, "variable", { items: items.get(part), attributes });
    for (const attribute of attributes) add(attribute, "attribute");
  }
  return facets;
}

function summaryOf({ constraints = [], tree }: Model, view: View): string {
  const [table] = constraints;
  if (view.isCatalogue) {
    return `${plural(Object(table).allow.length, "row")} · ${plural(view.domains.size, "column")}`;
  }
  return `${plural(view.domains.size, tree ? "feature" : "variable")} · ${
    plural(constraints.length, "rule")
  }`;
}

export async function openShop(title: string, model: Model): Promise<Shop> {
  const problem = compile(model);
  const view = await View.of(model);
  const definitions = Object.keys(model.define ?? {}).slice(0, MOST_DEFINITIONS);
  const outline: Outline = {
    title,
    summary: summaryOf(model, view),
    isCatalogue: view.isCatalogue && [...view.domains.values()].every(isList),
    facets: facetsOf(view, definitions),
    families: view.families,
    tree: treeOf(model),
    // Without `prefer` the library ranks every variable, which is nothing that the user asked for.
    prefer: model.prefer ?? [],
    warnings: problem.warnings,
  };
  const apart = new Set([...definitions, ...view.families.flatMap(({ members }) => members)]);
  const listed = [...outline.facets.keys()].filter((name) => !apart.has(name));
  return { model, view, problem, outline, definitions, listed };
}
