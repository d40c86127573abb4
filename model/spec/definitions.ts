// Reads a model's `define`, each definition after those that it uses.
import { ModelError } from "../errors.ts";
import { Expander } from "../expression/expander.ts";
import { readExpression, type Syntax } from "../expression/syntax.ts";
import type { Allowance } from "../expression/terms.ts";
import { parentsFirst } from "../input/graph.ts";
import { LIMITS } from "../input/limits.ts";
import { member, show } from "../input/messages.ts";
import { asObject, within } from "../input/shape.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The definitions that an expression names, given the number of each. */
function mentioned(body: Syntax, numbers: ReadonlyMap<string, number>, vocabulary: Vocabulary): number[] {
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

export function readDefinitions(input: unknown = {}, vocabulary: Vocabulary, allowance: Allowance): void {
  const { variables, warnings } = vocabulary;
  const sources = Object.entries(asObject(input, "define"));
  if (variables.names.length + sources.length > LIMITS.variables) {
    throw new ModelError("define", `more than the limit of ${LIMITS.variables} variables and definitions`);
  }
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
      return readExpression(source, allowance.budget);
    })
  );
  const parents = bodies.map((body) => mentioned(body, numbers, vocabulary));
  for (const i of parentsFirst(parents, "define", (i) => sources[i][0])) {
    forEach(i, (name) => {
      vocabulary.define(name, () => new Expander(bodies[i], vocabulary, allowance).node());
      if (warnings.pending) warnings.file(member("define", name));
    });
  }
}
