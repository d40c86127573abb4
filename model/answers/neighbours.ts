import type { Budget } from "../../core/budget.ts";
import { mainTable } from "./catalogue.ts";
import { evaluate } from "../expression/evaluate.ts";
import { type Node, walk } from "../expression/node.ts";
import type { Demand, Selection } from "../query/given.ts";
import type { Codes, Judge } from "./judge.ts";
import { isTable, type Rule, type Spec } from "../spec/spec.ts";
import type { Table } from "../spec/table.ts";

/** A row of a table with more columns seldom has another that differs from it in just one. */
const WIDEST = 3;

/** By slot: the things that read it directly. */
type Readers<T> = Map<number, T[]>;

/**
 * Tells which values one variable of a solution can change to, by checking only the rules that it reaches. A
 * column of a catalogue cannot change alone, so there a whole row changes.
 */
export class Neighbours {
  readonly #spec: Spec;
  readonly #judge: Judge;
  readonly #rules: Readers<Rule> = new Map();
  /** The definitions, by their slots. */
  readonly #definitions: Readers<number> = new Map();
  /** The longest table, if it shares no variable with another. */
  readonly #catalogue: Table | null;
  /** By column of the catalogue, then by code: the rows that have it. */
  readonly #rows: Readers<number>[] = [];

  constructor(spec: Spec, judge: Judge, budget: Budget) {
    this.#spec = spec;
    this.#judge = judge;
    const first = spec.variables.names.length;
    spec.vocabulary.definitions.forEach(({ node }, i) => enter(this.#definitions, node, first + i, budget));
    for (const rule of spec.rules) {
      budget.spend(10);
      if (isTable(rule)) rule.scope.forEach((variable) => note(this.#rules, variable, rule));
      else for (const part of rule.op === "and" ? rule.args : [rule]) enter(this.#rules, part, part, budget);
    }
    const table = mainTable(spec);
    const isAlone = table?.scope.every((variable) => this.#rules.get(variable)!.filter(isTable).length === 1);
    this.#catalogue = isAlone ? table : null;
  }

  /**
   * A test of whether a solution stays one, and meets some demands, if a variable takes another code. Null
   * where that is too seldom so to be worth testing.
   */
  test(
    solution: Codes,
    variable: number,
    demands: readonly Demand[],
    budget: Budget,
  ): ((code: number) => boolean) | null {
    const isRigid = (rule: Rule): boolean =>
      isTable(rule) && rule.allow && rule.scope.length > WIDEST && rule !== this.#catalogue;
    if (this.#rules.get(variable)?.some(isRigid)) return null;
    const codes = Float64Array.from(solution);
    const column = this.#catalogue?.scope.indexOf(variable) ?? -1;
    const holds = this.#checker(codes, column < 0 ? [variable] : this.#catalogue!.scope, demands, budget);
    if (column < 0) {
      return (code) => {
        codes[variable] = code;
        return holds();
      };
    }
    const { scope, tuples: { cells, arity } } = this.#catalogue!;
    const fits = (row: number): boolean => {
      for (let i = 0; i < arity; i++) codes[scope[i]] = cells[row * arity + i];
      return holds();
    };
    const rows = this.#rowsBy(column, budget);
    return (code) => rows.get(code)?.some(fits) ?? false;
  }

  #rowsBy(column: number, budget: Budget): Readers<number> {
    if (!this.#rows[column]) {
      const { cells, arity, count } = this.#catalogue!.tuples;
      budget.spend(10 * count);
      this.#rows[column] = new Map();
      for (let row = 0; row < count; row++) note(this.#rows[column], cells[row * arity + column], row);
    }
    return this.#rows[column];
  }

  /** Checks `codes`, a solution until the caller changed some of `variables` in it. */
  #checker(
    codes: Codes,
    variables: readonly number[],
    demands: readonly Demand[],
    budget: Budget,
  ): () => boolean {
    const { variables: { domains }, vocabulary: { definitions } } = this.#spec;
    const reached = new Set(variables);
    for (const slot of reached) this.#definitions.get(slot)?.forEach((reader) => reached.add(reader));
    const defined = [...reached].slice(variables.length).sort((a, b) => a - b);
    const bodies = defined.map((slot) => definitions[slot - domains.length].node);
    const readers = (slots: readonly number[]): Rule[] =>
      slots.flatMap((slot) => this.#rules.get(slot) ?? []);
    const direct = [...new Set(readers(variables))].filter((rule) => rule !== this.#catalogue);
    const choices = demands.filter((demand): demand is Selection =>
      !demand.node && reached.has(demand.variable)
    );
    const tables = direct.filter(isTable);
    // Rules that read no changed definition come first, since a value that they refuse then costs less.
    const late = new Set([...readers(defined) as Node[], ...demands.flatMap(({ node }) => node ?? [])]);
    const early = direct.filter((rule): rule is Node => !isTable(rule) && !late.has(rule));
    const work = [...early, ...bodies, ...late].reduce((sum, { size }) => sum + 2 * size, 10 * tables.length);
    const slots = this.#judge.slots(codes);
    budget.spend(4 * slots.length);
    return () => {
      budget.spend(work + variables.length);
      for (const choice of choices) if (!choice.codes.has(codes[choice.variable])) return false;
      for (const table of tables) if (!this.#judge.keeps(table, codes)) return false;
      for (const variable of variables) slots[variable] = domains[variable].valueAt(codes[variable]);
      for (const node of early) if (!evaluate(node, slots)) return false;
      for (let i = 0; i < bodies.length; i++) slots[defined[i]] = evaluate(bodies[i], slots);
      for (const node of late) if (!evaluate(node, slots)) return false;
      return true;
    };
  }
}

function enter<T>(readers: Readers<T>, root: Node, reader: T, budget: Budget): void {
  walk(root, ({ op, datum }) => {
    budget.spend(4);
    if (op === "slot") note(readers, datum as number, reader);
  });
}

function note<T>(readers: Readers<T>, slot: number, reader: T): void {
  const list = readers.get(slot);
  if (!list) readers.set(slot, [reader]);
  else if (list.at(-1) !== reader) list.push(reader);
}
