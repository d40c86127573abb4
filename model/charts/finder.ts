// Finds the calls that make a model a plan, and says what their parts are called and what they come to.
import { isNumeric, type Node, walk } from "../expression/node.ts";
import { Footprint } from "../query/footprint.ts";
import { readCriteria } from "../spec/criteria.ts";
import { TITLE } from "../spec/describe.ts";
import { isTable, type Spec } from "../spec/spec.ts";
import type { Model, Solution, Value } from "../types.ts";

/** The calls in one rule, definition or criterion, each with the name of its repetition. */
export interface Group {
  readonly title: string | undefined;
  readonly isCriterion: boolean;
  readonly calls: { readonly label: string; readonly node: Node }[];
}

/** "Hall" or "machine 3": a number alone would say little. */
function spellBindings(bindings: readonly (readonly [string, Value])[]): string {
  return bindings.map(([name, value]) => typeof value === "string" ? value : `${name} ${value}`).join(", ");
}

export class Finder {
  readonly #spec: Spec;
  /** Every expression of the model, by the place where it is written. */
  readonly #written: readonly Group[];
  readonly #variables = new Map<Node, readonly number[]>();
  /** By a member of a family of definitions: the name of that. */
  readonly #families = new Map<string, string>();

  constructor(spec: Spec, { constraints = [], prefer = [] }: Model) {
    this.#spec = spec;
    const groups = new Map<unknown, Group>();
    const add = (place: unknown, title: string | undefined, label: string, node: Node): void => {
      if (!groups.has(place)) groups.set(place, { title, isCriterion: typeof place === "number", calls: [] });
      groups.get(place)!.calls.push({ label, node });
    };
    spec.rules.forEach((rule, i) => {
      if (isTable(rule)) return;
      const repeated = spec.repeated.get(i);
      (repeated?.nodes ?? [rule]).forEach((node, repetition) => {
        const label = spellBindings(Object.entries(repeated?.bindings(repetition) ?? {}));
        add(rule, Object(constraints[i]).name, label, node);
      });
    });
    spec.vocabulary.repeated.forEach((members, family) =>
      members.forEach((name) => this.#families.set(name, family))
    );
    for (const { name, node } of spec.vocabulary.definitions) {
      const family = this.#families.get(name);
      add(family ?? name, family ?? name, family ? this.#indexesOf(name, family) : "", node);
    }
    readCriteria(prefer, spec.vocabulary).forEach(({ node, origin }, i) => {
      const index = origin?.index ?? i;
      if (node) add(index, Object(prefer[index]).name, spellBindings(origin?.bindings ?? []), node);
    });
    this.#written = [...groups.values()];
  }

  /** The nodes that pass a test, by the place where they are written. */
  find(test: (node: Node) => boolean): Group[] {
    return this.#written.map((group) => {
      const calls: Group["calls"] = [];
      for (const { label, node } of group.calls) {
        walk(node, (node) => test(node) && calls.push({ label, node }));
      }
      return { ...group, calls };
    }).filter(({ calls }) => calls.length > 0);
  }

  #indexesOf(member: string, family: string): string {
    return member.slice(family.length + 1, -1).replaceAll("][", " ");
  }

  /** The family of definitions that a node names a member of, and that member's indexes. */
  memberOf(node: Node): { family: string; label: string } | undefined {
    const name = this.#spec.vocabulary.nameOf(node)!;
    const family = this.#families.get(name);
    return family === undefined ? undefined : { family, label: this.#indexesOf(name, family) };
  }

  /** The body of a definition; any other node itself. */
  bodyOf(node: Node): Node {
    const { definitions, variables: { names } } = this.#spec.vocabulary;
    const definition = node.op === "slot" && definitions[node.datum as number - names.length];
    return definition ? this.bodyOf(definition.node) : node;
  }

  /** The variables that a node reads, through definitions too. */
  variablesOf(node: Node): readonly number[] {
    if (!this.#variables.has(node)) {
      this.#variables.set(node, new Footprint(this.#spec.vocabulary, [node]).variables);
    }
    return this.#variables.get(node)!;
  }

  namesOf(variables: readonly number[]): string[] {
    return [...new Set(variables)].map((variable) => this.#spec.variables.names[variable]);
  }

  /** The indexes of a member of a family: each one's key, and its attributes if it is a record. */
  #indexesIn(variable: number): { key: Value; hasKey: boolean; cells: [name: string, cell: unknown][] }[] {
    const families = [...this.#spec.variables.families.values()];
    const family = families.find(({ first, size }) => variable >= first && variable < first + size);
    if (!family) return [];
    let stride = family.size;
    return family.indexes.map(({ size, keys, key, records, rows }) => {
      stride /= size;
      const position = Math.floor((variable - family.first) / stride) % size;
      const attributes = [...records?.attributes ?? []];
      return {
        key: keys.at(position),
        hasKey: key !== null,
        cells: attributes.map(([name, { cells }]) => [name, cells[rows[position]]]),
      };
    });
  }

  /** What a variable is about: for `start[t]`, the talk. Each index is given, or with `isLast` only the last. */
  labelOf(variable: number, isLast = false): string {
    const labels = this.#indexesIn(variable).map(({ key, hasKey, cells }) =>
      String(hasKey ? key : cells.find(([name]) => TITLE.test(name))?.[1] ?? key)
    );
    return labels.slice(isLast ? -1 : 0).join(" ") || (this.#spec.variables.names[variable] ?? "");
  }

  /** The text in the records that a variable is about. */
  textsOf(variable: number): string[] {
    return this.#indexesIn(variable).flatMap(({ cells }) => cells.map(([, cell]) => cell)).filter((cell) =>
      typeof cell === "string"
    );
  }

  /** Makes the function that gives, for a solution, what these nodes and their parts come to; NaN if no number. */
  reader(nodes: readonly Node[]): (solution: Solution) => (node: Node) => number {
    const { vocabulary, variables: { names, domains } } = this.#spec;
    const footprint = new Footprint(vocabulary, nodes);
    return (solution) => {
      footprint.load(names.map((name, variable) => domains[variable].codeOf(solution[name])!));
      return (node) => {
        const value = footprint.value(node);
        return isNumeric(value) ? +value : NaN;
      };
    };
  }
}
