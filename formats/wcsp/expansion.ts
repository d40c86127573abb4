// Turns tables and expressions into plain lists of tuples, which is all that every toulbar2 reads.
import { ANY } from "../../core/propagation/tuples.ts";
import { dependencies, slotsOf } from "../dependencies.ts";
import { ModelError } from "../../model/errors.ts";
import { evaluate } from "../../model/expression/evaluate.ts";
import { type Node, node as makeNode, type Op, type Outcome } from "../../model/expression/node.ts";
import { peakByPairs, spansOf } from "../../model/expression/peak.ts";
import { identityOf } from "../../model/expression/ratio.ts";
import { member } from "../../model/input/messages.ts";
import type { Spec } from "../../model/spec/spec.ts";
import type { Table } from "../../model/spec/table.ts";

/** An expression over three variables or more is split once it has more combinations than this. */
const WORTH_SPLITTING = 10_000;
/** The most values of a variable, and tuples of a cost function. */
const MOST_TUPLES = 2_000_000;
const MOST_TUPLES_IN_ALL = 10_000_000;
/** toulbar2 keeps a cost for every combination of two or three variables, however few the file lists. */
const LARGEST_MATRIX = 50_000_000;

const ASSOCIATIVE: readonly Op[] = ["sum", "min", "max", "and", "or"];

/** A hard constraint. A tuple is value indexes, each followed by a space. */
export interface Relation {
  readonly scope: readonly number[];
  readonly allow: boolean;
  readonly tuples: readonly string[];
}

/** An expression's value on each tuple of its scope, the last variable changing fastest. */
export interface Grid {
  readonly scope: readonly number[];
  readonly outcomes: readonly Outcome[];
}

function tooLarge(what: string, limit: number, path = ""): ModelError {
  return new ModelError(
    path,
    `too large for a WCSP file, which lists values one by one: over ${limit} ${what}`,
  );
}

/**
 * A model's variables and hard constraints, in extension. A large expression, such as a budget, is split into
 * steps with a helper variable for each. Those follow the model's variables and are determined by them.
 */
export class Expansion {
  /** By variable, helpers too: its number of values. */
  readonly sizes: number[];
  readonly relations: Relation[] = [];
  private readonly spec: Spec;
  /** By slot: its value, over one variable at most. Parts of split expressions get slots after the model's. */
  private readonly views = new Map<number, Grid>();
  /** By slot: the value being tried. */
  private readonly slots: Outcome[];
  private spent = 0;

  constructor(spec: Spec) {
    const { names, domains } = spec.variables;
    this.spec = spec;
    this.slots = new Array(names.length + spec.vocabulary.definitions.length).fill(undefined);
    this.sizes = domains.map(({ size }, variable) => {
      if (size > MOST_TUPLES) throw tooLarge("values", MOST_TUPLES, member("variables", names[variable]));
      return size;
    });
  }

  /** The text of a grid's tuple. */
  tuple(scope: readonly number[], index: number): string {
    return scope.reduceRight((text, variable) => {
      const value = index % this.sizes[variable];
      index = (index - value) / this.sizes[variable];
      return `${value} ${text}`;
    }, "");
  }

  addTable({ scope: columns, allow, tuples, segments }: Table): void {
    const scope = [...new Set(columns)];
    const rows = new Set<string>();
    const indexesOf = (cell: number, column: number): readonly number[] => {
      const size = this.sizes[columns[column]];
      if (cell === ANY) return Array.from({ length: size }, (_, index) => index);
      const codes = cell >= 0 ? [cell] : tuples.list(cell);
      // A value that a table names is a segment by itself, and the first segment starts the range.
      const starts = segments?.[column];
      return starts ? codes.map((code) => starts[code] - starts[0]) : codes;
    };
    for (let row = 0; row < tuples.count; row++) {
      // toulbar2 refuses a variable twice in a scope, so its cells are intersected.
      const choices = new Map<number, readonly number[]>();
      columns.forEach((variable, column) => {
        const indexes = indexesOf(tuples.cells[row * tuples.arity + column], column);
        const earlier = choices.has(variable) && new Set(choices.get(variable));
        choices.set(variable, earlier ? indexes.filter((index) => earlier.has(index)) : indexes);
      });
      const lists = [...choices.values()];
      if (lists.some(({ length }) => length === 0)) continue;
      this.spend(lists.reduce((count, { length }) => count * length, 1));
      let texts = [""];
      for (const list of lists) texts = texts.flatMap((text) => list.map((index) => `${text}${index} `));
      for (const text of texts) rows.add(text);
    }
    this.relate(scope, allow, [...rows]);
  }

  addCondition(condition: Node): void {
    this.resolve(condition);
    this.require(condition);
  }

  grid(expression: Node): Grid {
    this.resolve(expression);
    return this.tabulate(this.split(expression));
  }

  /** Gives a view to each slot that a node reads; in order, so that a long chain of definitions needs no stack. */
  private resolve(node: Node): void {
    const { variables: { domains }, vocabulary } = this.spec;
    for (const slot of dependencies(node, vocabulary, (slot) => this.views.has(slot))) {
      if (slot >= domains.length) {
        this.views.set(slot, this.view(vocabulary.definitions[slot - domains.length].node));
        continue;
      }
      const domain = domains[slot];
      const outcomes = domain.values ?? Array.from({ length: domain.size }, (_, index) => domain.at(index));
      this.views.set(slot, { scope: [slot], outcomes });
    }
  }

  private require(condition: Node): void {
    if (condition.op === "and") return condition.args.forEach((part) => this.require(part));
    if (condition.op === "allDifferent" && condition.args.length > 2) {
      return this.require(this.pairwise(condition));
    }
    const { scope, outcomes } = this.tabulate(this.split(condition));
    const allow = 2 * outcomes.filter(Boolean).length < outcomes.length;
    const tuples: string[] = [];
    outcomes.forEach((holds, index) => holds === allow && tuples.push(this.tuple(scope, index)));
    this.relate(scope, allow, tuples);
  }

  private pairwise({ args, facts }: Node): Node {
    if (args.length ** 2 / 2 > MOST_TUPLES) throw tooLarge("pairs", MOST_TUPLES);
    const named = args.map((arg) => this.name(arg));
    const pairs = named.flatMap((b, i) => named.slice(0, i).map((a) => makeNode("!=", [a, b], facts)));
    return makeNode("and", pairs, facts);
  }

  /** A node of the same meaning with few combinations, or else with nothing left to split off. */
  private split(node: Node): Node {
    const scope = this.scopeOf(node);
    if (scope.length <= 2 || this.combinations(scope) <= WORTH_SPLITTING) return node;
    const { op, facts, datum } = node;
    if (op === "allDifferent" && node.args.length > 2) return this.split(this.pairwise(node));
    if (op === "peak") {
      if (node.args.length ** 2 > MOST_TUPLES) throw tooLarge("pairs", MOST_TUPLES);
      return this.split(peakByPairs(spansOf(node)));
    }
    const args = node.args.map((arg) => this.name(arg));
    if (!ASSOCIATIVE.includes(op) || args.length <= 2) return makeNode(op, args, facts, datum);
    const last = args.pop()!;
    return makeNode(op, [args.reduce((a, b) => this.name(makeNode(op, [a, b], facts))), last], facts);
  }

  /** A slot that stands for a node. */
  private name(node: Node): Node {
    if (node.op === "slot" || node.op === "constant") return node;
    const slot = this.slots.push(undefined) - 1;
    this.views.set(slot, this.view(node));
    return makeNode("slot", [], node.facts, slot);
  }

  /** A node's value over one variable at most: a new helper, if it reads several. */
  private view(node: Node): Grid {
    const grid = this.tabulate(this.split(node));
    const { scope, outcomes } = grid;
    if (scope.length <= 1) return grid;
    const distinct = new Map(outcomes.map((outcome) => [identityOf(outcome), outcome]));
    const indexes = new Map([...distinct.keys()].map((identity, index) => [identity, index]));
    const helper = this.sizes.push(indexes.size) - 1;
    const tuples = outcomes.map((outcome, index) =>
      `${this.tuple(scope, index)}${indexes.get(identityOf(outcome))} `
    );
    this.relate([...scope, helper], true, tuples);
    return { scope: [helper], outcomes: [...distinct.values()] };
  }

  private tabulate(node: Node): Grid {
    const scope = this.scopeOf(node);
    const length = this.combinations(scope);
    this.spend(length);
    const readers = slotsOf(node).map((slot) => {
      const { scope: [variable], outcomes } = this.views.get(slot)!;
      return { slot, outcomes, stride: this.combinations(scope.slice(scope.indexOf(variable) + 1)) };
    });
    const outcomes = Array.from({ length }, (_, index) => {
      for (const { slot, outcomes, stride } of readers) {
        this.slots[slot] = outcomes[Math.floor(index / stride) % outcomes.length];
      }
      return evaluate(node, this.slots);
    });
    return { scope, outcomes };
  }

  private relate(scope: readonly number[], allow: boolean, tuples: readonly string[]): void {
    if (!allow && tuples.length === 0) return;
    if (scope.length <= 3 && this.combinations(scope) > LARGEST_MATRIX) {
      throw tooLarge("combinations for toulbar2 to hold in one cost function", LARGEST_MATRIX);
    }
    this.relations.push({ scope, allow, tuples });
  }

  private scopeOf(node: Node): number[] {
    return [...new Set(slotsOf(node).flatMap((slot) => this.views.get(slot)!.scope))];
  }

  private combinations(scope: readonly number[]): number {
    return scope.reduce((count, variable) => count * this.sizes[variable], 1);
  }

  /** Accounts for tuples before they are made. */
  private spend(tuples: number): void {
    if (tuples > MOST_TUPLES) throw tooLarge("tuples in one cost function", MOST_TUPLES);
    if ((this.spent += tuples) > MOST_TUPLES_IN_ALL) throw tooLarge("tuples in all", MOST_TUPLES_IN_ALL);
  }
}
