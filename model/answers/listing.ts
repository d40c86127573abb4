// Finds solutions by trying every combination of values, straight from the model.
import type { Budget, Steps } from "../../core/budget.ts";
import type { Node } from "../expression/node.ts";
import { Footprint } from "../query/footprint.ts";
import { isTable, type Spec } from "../spec/spec.ts";
import type { Table } from "../spec/table.ts";
import type { Judge } from "./judge.ts";

/** The most cells, one for each variable of each combination, that a listing may have to hold. */
export const MOST_CELLS = 1 << 22;

/** Each row of a plain table, if there is one, with each choice of codes for the other variables. */
export interface Combinations {
  readonly table: Table | null;
  /** By variable: its codes, in order. Null for the table's variables. */
  readonly codes: readonly (readonly number[] | null)[];
}

/** The combinations that keep every rule and some more conditions. At `solution * variables + variable`: a code. */
export function* listSolutions(
  spec: Spec,
  judge: Judge,
  { table, codes: choices }: Combinations,
  conditions: readonly Node[],
  budget: Budget,
): Steps<Int32Array> {
  const width = choices.length;
  const scope = table?.scope ?? [];
  const rows = table?.tuples.distinct ?? { count: 1, cells: [] };
  const others = [...choices.keys()].filter((variable) => choices[variable]).reverse();
  const factor = others.reduce((product, variable) => product * choices[variable]!.length, 1);
  const rules = spec.rules.filter((rule) => rule !== table);
  const tables = rules.filter(isTable);
  const nodes = [...conditions, ...rules.filter((rule): rule is Node => !isTable(rule))];
  const footprint = new Footprint(spec.vocabulary, nodes);
  const cells = new Int32Array(rows.count * factor * width);
  const codes = new Int32Array(width);
  let end = 0;
  for (let row = 0; row < rows.count; row++) {
    for (let column = 0; column < scope.length; column++) {
      codes[scope[column]] = rows.cells[row * scope.length + column];
    }
    for (let combination = 0; combination < factor; combination++) {
      let rest = combination;
      for (const variable of others) {
        const own = choices[variable]!;
        codes[variable] = own[rest % own.length];
        rest = Math.floor(rest / own.length);
      }
      if (budget.pause) yield;
      budget.spend(width + 10 * tables.length + 2 * footprint.size);
      if (!tables.every((other) => judge.keeps(other, codes))) continue;
      footprint.load(codes);
      if (!nodes.every((node) => footprint.value(node))) continue;
      cells.set(codes, end);
      end += width;
    }
  }
  return cells.subarray(0, end);
}
