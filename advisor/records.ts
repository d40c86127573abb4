// A solution as the user's own objects.
import type { Compiled } from "../api/compiled.ts";
import type { DataList } from "../model/data/lists.ts";
import type { Model } from "../model/types.ts";

/** Reads solutions. It keeps each list's order as it is now, which is the one that the compiled model knows. */
export function recordReader(
  model: Model,
  { spec, judge }: Compiled,
): (solution: unknown) => Record<string, unknown> {
  const { numbers, domains, families, parts } = spec.variables;
  const declared = Object.keys(model.variables);
  const rows = new Map<DataList, unknown[]>();
  for (const { list } of parts.values()) {
    const written = Object(model.data![list.label]);
    if (list.records && !rows.has(list)) {
      rows.set(
        list,
        list.rows.map((row) => (written.rows ?? written)[row]),
      );
    }
  }
  return (solution) => {
    const codes = judge.codes(solution, "solution");
    const valueOf = (variable: number): unknown => {
      const items = rows.get(parts.get(variable)?.list!);
      // The code of `none` is the one after the last item's.
      return items ? items[codes[variable]] ?? null : domains[variable].valueAt(codes[variable]);
    };
    return Object.fromEntries(declared.map((name) => {
      const family = families.get(name);
      let next = family?.first ?? numbers.get(name)!;
      const nested = ([index, ...inner]: readonly DataList[]): unknown =>
        index
          ? Object.fromEntries(
            Array.from({ length: index.size }, (_, i) => [index.keys.at(i), nested(inner)]),
          )
          : valueOf(next++);
      return [name, nested(family?.indexes ?? [])];
    }));
  };
}
