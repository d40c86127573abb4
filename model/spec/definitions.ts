// Reads a model's `define`, each definition after those that it uses.
import { DataList } from "../data/lists.ts";
import { ModelError } from "../errors.ts";
import { Expander, type Instance } from "../expression/expander.ts";
import { readDefinition, type Syntax } from "../expression/syntax.ts";
import type { Allowance } from "../expression/terms.ts";
import { parentsFirst } from "../input/graph.ts";
import { LIMITS } from "../input/limits.ts";
import { member, show } from "../input/messages.ts";
import { asObject, within } from "../input/shape.ts";
import type { Branches } from "./families.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The definitions that an expression names, given the number of each, and which have a `for`. */
function mentioned(
  body: Syntax,
  numbers: ReadonlyMap<string, number>,
  repeated: ReadonlySet<string>,
  vocabulary: Vocabulary,
): number[] {
  const found: number[] = [];
  const visitList = (syntax: Syntax, bound: readonly string[]): void => {
    if (syntax.kind !== "name" || !vocabulary.list(syntax.text)) visit(syntax, bound);
  };
  const visit = ({ kind, text, spelling, args }: Syntax, bound: readonly string[]): void => {
    const isIndexedName = kind === "index" && args[0].kind === "name";
    const isName = kind === "name" ? !bound.includes(text) : spelling !== "";
    const isLookup = isIndexedName && vocabulary.lookup(args[0].text);
    const number = isName && !isLookup ? numbers.get(spelling || text) : undefined;
    if (number !== undefined) return void found.push(number);
    // A member of a repeated definition, with indexes or in backticks.
    const stem = isIndexedName ? args[0].text : isName && kind === "name" ? text.split("[")[0] : undefined;
    if (repeated.has(stem!) && !bound.includes(stem!)) found.push(numbers.get(stem!)!);
    if (isIndexedName) return visit(args[1], bound);
    let inner = bound;
    for (const arg of args) {
      if (arg.kind === "each") {
        visitList(arg.args[0], inner);
        inner = [...inner, arg.text];
        if (arg.args[1]) visit(arg.args[1], inner);
      } else if (kind === "in" && arg === args[1]) visitList(arg, inner);
      else visit(arg, inner);
    }
  };
  visit(body, []);
  return found;
}

/** Defines a family, with a member for each repetition. `taken` has the names of the other definitions. */
function defineEach(
  name: string,
  instances: readonly Instance[],
  taken: ReadonlyMap<string, number>,
  vocabulary: Vocabulary,
): void {
  const { variables, definitions } = vocabulary;
  if (vocabulary.lookup(name)) throw new ModelError("", `${show(name)} is already a lookup`);
  if (variables.names.length + definitions.length + instances.length > LIMITS.variables) throw tooMany("");
  const rows = instances.map(({ bindings }) => bindings.map(([, label]) => label));
  const indexes = (rows[0] ?? [null]).map((_, i) =>
    new DataList("", [...new Set(rows.map((row) => row[i]))])
  );
  const branches = new Map<string, Branches>();
  /** By the number of its combination, as in a family of variables. */
  const members = new Map<number, string>();
  const names = new Set<string>();
  for (const row of rows) {
    const each = name + row.map((label) => `[${label}]`).join("");
    if (names.has(each) || taken.has(each) || variables.numbers.has(each)) {
      throw new ModelError("", `two things are called ${show(each)}`);
    }
    const positions = row.map((label, i) => indexes[i].positionOf(label)!);
    positions.forEach((position, i) => {
      const path = positions.slice(0, i).join();
      if (!branches.has(path)) branches.set(path, { list: [], set: new Set() });
      const { list, set } = branches.get(path)!;
      if (!set.has(position)) list.push(position);
      set.add(position);
    });
    names.add(each);
    members.set(positions.reduce((number, position, i) => number * indexes[i].size + position, 0), each);
  }
  vocabulary.declare({ name, indexes, first: 0, size: rows.length, branches }, members);
  [...names].forEach((each, i) => vocabulary.define(each, instances[i].node()));
}

function tooMany(path: string): ModelError {
  return new ModelError(path, `more than the limit of ${LIMITS.variables} variables and definitions`);
}

export function readDefinitions(input: unknown = {}, vocabulary: Vocabulary, allowance: Allowance): void {
  const { variables, warnings } = vocabulary;
  const sources = Object.entries(asObject(input, "define"));
  if (variables.names.length + sources.length > LIMITS.variables) throw tooMany("define");
  const numbers = new Map(sources.map(([name], i) => [name, i]));
  const forEach = <T>(i: number, read: (name: string, source: unknown) => T): T => {
    try {
      return read(...sources[i]);
    } catch (error) {
      throw within(member("define", sources[i][0]), error);
    }
  };
  const bodies = sources.map((_, i) =>
    forEach(i, (name, source) => {
      if (variables.numbers.has(name)) throw new ModelError("", `${show(name)} is already a variable`);
      if (variables.families.has(name)) throw new ModelError("", `${show(name)} is already a family`);
      return readDefinition(source, allowance.budget);
    })
  );
  const repeated = new Set(sources.flatMap(([name], i) => bodies[i].kind === "for" ? name : []));
  // A repetition may use the earlier ones of its own definition.
  const parents = bodies.map((body, i) =>
    mentioned(body, numbers, repeated, vocabulary).filter((parent) => parent !== i || body.kind !== "for")
  );
  for (const i of parentsFirst(parents, "define", (i) => sources[i][0])) {
    forEach(i, (name) => {
      const expander = new Expander(bodies[i], vocabulary, allowance);
      if (repeated.has(name)) defineEach(name, expander.instances("", [name]), numbers, vocabulary);
      else vocabulary.define(name, expander.node());
      if (warnings.pending) warnings.file(member("define", name));
    });
  }
}
