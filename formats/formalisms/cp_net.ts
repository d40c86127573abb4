// Section 3.2 of the paper: an acyclic CP-net is dominated by any conditional lexicographic order that has its
// tables and puts parents before children. So nothing feasible dominates the optimum of that order.
import { dependencies } from "../dependencies.ts";
import { ModelError } from "../../model/errors.ts";
import { condition } from "../../model/expression/build.ts";
import { parse } from "../../model/expression/parser.ts";
import { parentsFirst } from "../../model/input/graph.ts";
import { member, show } from "../../model/input/messages.ts";
import { asList, asObject, onlyKeys, within } from "../../model/input/shape.ts";
import { Spec } from "../../model/spec/spec.ts";
import type { Criterion, Model, Value } from "../../model/types.ts";
import type { Variables } from "../../model/spec/variables.ts";
import type { Vocabulary } from "../../model/spec/vocabulary.ts";

/**
 * Preferences that hold all else being equal: for each variable, its conditional preference table. The first
 * row whose `when` holds gives the order of all its values, best first; if none does, the domain's order
 * applies. A variable's parents are those that its conditions read.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { type CpNet, fromCpNet } from "@lexcsp/core/formats";
 *
 * const net: CpNet = { main: [{ order: ["meat", "fish"] }] };
 * const prefer = fromCpNet({ variables: { main: ["fish", "meat"] } }, net);
 * assertEquals(prefer, [{ var: "main", cases: [{ order: ["meat", "fish"] }] }]);
 * ```
 */
export interface CpNet {
  /** A variable's table. */
  readonly [variable: string]: readonly { readonly when?: string; readonly order: readonly Value[] }[];
}

type Row = CpNet[string][number];

/**
 * Turns an acyclic CP-net into criteria for `prefer`, under which `solve` returns a solution that no other
 * solution dominates. Parents come before their children, and otherwise the net's order is kept. A parent with
 * no table prefers its domain's order; other variables that the net leaves out only have to be feasible.
 * Throws `ModelError` for bad input, and names the cycle if there is one.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { solve } from "@lexcsp/core";
 * import { fromCpNet } from "@lexcsp/core/formats";
 *
 * const dinner = {
 *   variables: { wine: ["red", "white"], main: ["meat", "fish"] },
 *   constraints: ["main != 'meat'"],
 * };
 * const prefer = fromCpNet(dinner, {
 *   wine: [{ when: "main == 'fish'", order: ["white", "red"] }, { order: ["red", "white"] }],
 *   main: [{ order: ["meat", "fish"] }],
 * });
 * assertEquals(solve(dinner, { prefer }).solution, { wine: "white", main: "fish" });
 * ```
 */
export function fromCpNet(model: Model, net: CpNet): Criterion[] {
  // Only the names matter here; the constraints are checked when the model is compiled.
  const fields = asObject(model, "", "a model: an object with variables");
  const { variables, vocabulary } = new Spec({ ...fields, constraints: [], prefer: [] });
  const tables = new Map<number, { rows: Row[]; parents: Set<number> }>();
  for (const [name, input] of Object.entries(asObject(net, "net", "an object of names and their tables"))) {
    try {
      const variable = variables.find(name, "");
      tables.set(variable, readTable(variable, input, vocabulary));
    } catch (error) {
      throw within(member("net", name), error);
    }
  }
  const nodes = [
    ...new Set([...tables.keys(), ...[...tables.values()].flatMap(({ parents }) => [...parents])]),
  ];
  const numbers = new Map(nodes.map((variable, node) => [variable, node]));
  const parents = nodes.map((variable) =>
    Array.from(tables.get(variable)?.parents ?? [], (parent) => numbers.get(parent)!).sort((a, b) => a - b)
  );
  const nameOf = (node: number): string => variables.names[nodes[node]];
  return parentsFirst(parents, "net", nameOf).map((node) => {
    const cases = tables.get(nodes[node])?.rows ?? [];
    return cases.length > 0 ? { var: nameOf(node), cases } : nameOf(node);
  });
}

function readTable(
  variable: number,
  input: unknown,
  vocabulary: Vocabulary,
): { rows: Row[]; parents: Set<number> } {
  const { variables } = vocabulary;
  const parents = new Set<number>();
  const rows = Array.from(asList(input, "", "a list of rows"), (item, i): Row => {
    let path = `[${i}]`;
    try {
      const row = asObject(item, "", `a row such as { "when": …, "order": […] }`);
      onlyKeys(row, ["when", "order"], "");
      const order = readTotalOrder(variable, row.order, variables);
      if (row.when === undefined) return { order };
      path += ".when";
      for (const slot of dependencies(parse(row.when, vocabulary, condition), vocabulary)) {
        if (slot < variables.names.length) parents.add(slot);
      }
      return { when: row.when as string, order };
    } catch (error) {
      throw within(path, error);
    }
  });
  return { rows, parents };
}

/** Ties are refused: a parent could flip between tied values for free, and the answer be dominated that way. */
function readTotalOrder(variable: number, input: unknown, variables: Variables): Value[] {
  const domain = variables.domains[variable];
  const codes = new Set<number>();
  for (const [i, value] of asList(input, "order", "a list of values, best first").entries()) {
    const path = `order[${i}]`;
    if (Array.isArray(value)) throw new ModelError(path, "a CP-net's orders take no ties");
    const code = variables.code(variable, value, path);
    if (codes.has(code)) throw new ModelError(path, `${show(value)} is listed twice`);
    codes.add(code);
  }
  let missing = domain.values ? 0 : domain.min;
  while (codes.has(missing)) missing++;
  if (missing <= (domain.values ? domain.values.length - 1 : domain.max)) {
    throw new ModelError(
      "order",
      `a CP-net's orders list every value, but ${show(domain.valueAt(missing))} is missing`,
    );
  }
  return Array.from(codes, (code) => domain.valueAt(code));
}
