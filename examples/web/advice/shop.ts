// A model in its worker, and the outline of it that the page draws.
import { connect, type Connection } from "../../../advisor.ts";
import { ModelView } from "../../../advisor/words/model_view.ts";
import { isList, sizeOf, stepOf } from "../../../advisor/words/wording.ts";
import { outline as treeOf, type OutlineRow } from "../../../formats/features/outline.ts";
import type { Criterion, Model, Value } from "../../../mod.ts";
import type { PartDescription } from "../../../model/spec/describe.ts";
import type { Curve, Facet } from "../state.ts";

/** The bounds of each definition cost two searches a click. */
const MOST_DEFINITIONS = 8;
const MOST_ATTRIBUTES = 12;
/** A range up to this long is drawn as a list. */
const MOST_LISTED = 16;

/** What lasts from one question to the next. */
export interface Shop {
  readonly title: string;
  readonly advisor: Connection;
  readonly view: ModelView;
  readonly isCatalogue: boolean;
  readonly tree?: readonly OutlineRow[];
  readonly prefer: readonly Criterion[];
  readonly facets: ReadonlyMap<string, Facet>;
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

function facetsOf(view: ModelView, definitions: readonly string[]): Map<string, Facet> {
  const facets = new Map<string, Facet>();
  const add = (name: string, kind: Facet["kind"], attributes?: string[]) => {
    const domain = view.domainOf(name)!;
    const isShort = !isList(domain) && sizeOf(domain) <= MOST_LISTED;
    facets.set(name, {
      name,
      kind,
      attributes,
      expression: view.expressionOf(name),
      domain: isShort ? Array.from({ length: sizeOf(domain) }, (_, i) => stepOf(domain, i)) : domain,
      isPart: view.parts.has(name),
      text: (value) => view.spell(name, value),
      // A line may break between attributes, but not after the name of one.
      details: (value) => view.details(name, value).replace(/((?:^|, )\S+) /g, "$1\u00a0"),
    });
  };
  for (const name of definitions) add(name, "definition");
  for (const name of view.domains.keys()) {
    const part = view.members.has(name) ? undefined : view.parts.get(name);
    const attributes = (part ? filtersOf(part) : []).map((attribute) => `${name}.${attribute}`)
      .filter((dotted) => !view.domains.has(dotted) && !facets.has(dotted));
    add(name, view.isCatalogue && !part ? "column" : "variable", attributes);
    for (const attribute of attributes) add(attribute, "attribute");
  }
  return facets;
}

export async function openShop(title: string, model: Model, signal: AbortSignal): Promise<Shop> {
  const advisor = await connect(model, { signal });
  signal.addEventListener("abort", advisor.close);
  const view = new ModelView(model, { isForScreen: true });
  const definitions = Object.keys(model.define ?? {}).filter((name) => view.domainOf(name)).slice(
    0,
    MOST_DEFINITIONS,
  );
  const facets = facetsOf(view, definitions);
  const apart = new Set([...definitions, ...view.members]);
  return {
    title,
    view,
    advisor,
    facets,
    definitions,
    listed: [...facets.keys()].filter((name) => !apart.has(name)),
    isCatalogue: view.isCatalogue && [...facets.values()].every(({ domain }) => isList(domain)),
    tree: treeOf(model),
    // Without `prefer` the library ranks every variable, which is nothing that the user asked for.
    prefer: model.prefer ?? [],
  };
}
