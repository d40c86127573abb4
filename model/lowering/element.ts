// `x[i]` over variables with listed values: one new variable and one propagator, however many items there are.
import { Element, type Labelling } from "../../core/propagation/propagators/element.ts";
import type { Cases } from "../expression/element.ts";
import type { Layer } from "./layer.ts";
import { isView } from "./lowered.ts";
import { numbered, valuesByLabel, type View } from "./views.ts";

const NO_ITEM: View = { variable: 0, values: [undefined] };

/** The value of an element, or null if an item is no view. */
export function elementView({ engine, values }: Layer, { position, cases }: Cases): View | null {
  const views = cases.map(({ item }) => values.of(item));
  if (!views.every(isView)) return null;
  const key = values.of(position) as View;
  const picked = key.values.map((at, pick): View => {
    const item = views[at as number] ?? NO_ITEM;
    // An item that reads the index itself has one value wherever it is picked.
    return item.variable === key.variable ? { variable: 0, values: [item.values[pick]] } : item;
  });
  const lists = [...new Set(picked.map((view) => view.values))];
  const results = numbered(lists.flat());
  engine.budget.spend(20 * (picked.length + lists.length * results.values.length));
  const labellings = new Map(lists.map((list): [unknown, Labelling] => {
    const labels = list.map(results.position);
    return [list, { labels, values: valuesByLabel(labels, results.values.length) }];
  }));
  const items = picked.map(({ variable, values }) => ({ variable, ...labellings.get(values)! }));
  const variable = engine.store.addBitset(results.values.length);
  engine.post(new Element(engine.store, key.variable, items, variable));
  // Views that share a list can share their tables.
  const same = lists.find((list) =>
    list.length === results.values.length && list.every((value, i) => value === results.values[i])
  );
  return { variable, values: same ?? results.values };
}
