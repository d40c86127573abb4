import { Budget } from "../../core/budget.ts";
import { Clausal, ClauseTable } from "./clause_tables.ts";
import { type Measure, readCriteria } from "./criteria.ts";
import { Data, NO_FILES } from "../data/data.ts";
import { readDefinitions } from "./definitions.ts";
import { ModelError } from "../errors.ts";
import { condition, logical } from "../expression/build.ts";
import { Expander, type Repeated } from "../expression/expander.ts";
import type { Node } from "../expression/node.ts";
import { parse } from "../expression/parser.ts";
import type { Binding } from "../expression/scope.ts";
import { readExpression, readRepetition } from "../expression/syntax.ts";
import { Allowance } from "../expression/terms.ts";
import { member, show } from "../input/messages.ts";
import { asList, asObject, expected, type Fields, inKey, onlyKeys, within } from "../input/shape.ts";
import type { Value } from "../types.ts";
import { readMessage } from "./message.ts";
import { type Table, TableReader } from "./table.ts";
import { Variables } from "./variables.ts";
import { Vocabulary } from "./vocabulary.ts";

/** A validated constraint. */
export type Rule = Table | Node;

export type { Repeated };

export function isTable(rule: Rule): rule is Table {
  return "tuples" in rule;
}

const MODEL_KEYS = ["variables", "constraints", "prefer", "data", "lookups", "define", "tree", "$schema"];
const CONSTRAINT_KEYS = ["scope", "allow", "forbid", "name", "rule", "for", "csv", "message"];

/** Checks a constraint's keys, and reads it if it is a table. */
function readTable(input: unknown, tables: TableReader, clausal: Clausal): Table | null {
  if (typeof input === "string") return clausal.rule(input);
  const fields = asObject(input, "", "an expression or a table");
  onlyKeys(fields, CONSTRAINT_KEYS, "");
  const { name, rule, allow, forbid, scope, csv } = fields;
  if (name !== undefined && typeof name !== "string") throw expected("name", "a string", name);
  if (csv !== undefined) throw new ModelError("csv", NO_FILES);
  if (+(rule !== undefined) + +(allow !== undefined) + +(forbid !== undefined) !== 1) {
    throw new ModelError("", `a constraint needs exactly one of "rule", "allow" and "forbid"`);
  }
  if (rule !== undefined) {
    if (scope !== undefined) throw new ModelError("scope", "a rule takes no scope");
    return fields.for === undefined ? clausal.rule(rule) : null;
  }
  if (fields.for !== undefined) throw new ModelError("for", `"for" repeats a "rule", not a table`);
  if (allow !== undefined) return tables.read(scope, "allow", allow);
  return clausal.table(scope, forbid) ?? tables.read(scope, "forbid", forbid);
}

/** By constraint: its table, or null for a rule that is no clause. `general` gets those that are no bare clause. */
function readTables(
  constraints: readonly unknown[],
  clausal: Clausal,
  general: number[],
  budget: Budget,
): (Table | null)[] {
  const reader = new TableReader(clausal.variables, budget);
  const tables = new Array<Table | null>(constraints.length);
  let index = 0;
  try {
    for (; index < tables.length; index++) {
      const input = constraints[index];
      tables[index] = readTable(input, reader, clausal);
      if (!(tables[index] instanceof ClauseTable) || hasMessage(input)) general.push(index);
    }
  } catch (error) {
    throw within(`constraints[${index}]`, error);
  }
  return tables;
}

function hasMessage(constraint: unknown): boolean {
  return typeof constraint !== "string" && (constraint as Fields).message !== undefined;
}

function longestAllowed(tables: readonly (Table | null)[]): Table | undefined {
  let longest: Table | undefined;
  for (let index = 0; index < tables.length; index++) {
    const table = tables[index];
    if (table?.allow && table.tuples.count > (longest?.tuples.count ?? 0)) longest = table;
  }
  return longest;
}

/** A model that has been validated and numbered. It keeps no reference to the caller's objects. */
export class Spec {
  readonly variables: Variables;
  readonly vocabulary: Vocabulary;
  /** A rule with `for` is the `and` of its repetitions. */
  readonly rules: readonly Rule[];
  /** The rules that are clauses, of which there may be millions; and by index, the others. */
  readonly clausal: Clausal;
  readonly general: Map<number, Rule> = new Map();
  /** By the index of a rule with `for`. */
  readonly repeated: Map<number, Repeated> = new Map();
  /** By the index of a rule with a `message`: its pieces, for each repetition. */
  readonly messages: Map<number, Value[][]> = new Map();
  readonly criteria: readonly Measure[];

  constructor(input: unknown, budget: Budget = new Budget()) {
    const model = asObject(input, "", "a model: an object with variables");
    onlyKeys(model, MODEL_KEYS, "");
    const allowance = new Allowance(budget);
    const data = new Data(model.data, allowance);
    this.variables = new Variables(model.variables, model.constraints, data, budget);
    const constraints = model.constraints === undefined ? [] : asList(model.constraints, "constraints");
    this.clausal = new Clausal(this.variables, constraints.length, budget);
    const general: number[] = [];
    const tables = readTables(constraints, this.clausal, general, budget);
    const longest = longestAllowed(general.map((index) => tables[index]));
    this.vocabulary = new Vocabulary(this.variables, data, model.lookups, allowance, longest);
    readDefinitions(model.define, this.vocabulary, allowance);
    // Only the general rules have no table yet, and this fills them in.
    const rules = tables as Rule[];
    for (const index of general) {
      const [input, table] = [constraints[index], tables[index]];
      const rule = table && !hasMessage(input) ? table : this.#readRule(input, index, allowance, table);
      rules[index] = rule;
      if (!(rule instanceof ClauseTable)) this.general.set(index, rule);
    }
    this.rules = rules;
    this.vocabulary.isAsking = true;
    this.criteria = model.prefer === undefined
      ? this.#everyVariable()
      : readCriteria(model.prefer, this.vocabulary);
    this.vocabulary.allowance = null;
    allowance.equalities.length = 0;
  }

  #readRule(input: unknown, index: number, allowance: Allowance, table: Table | null): Rule {
    const { vocabulary, vocabulary: { warnings } } = this;
    const isBare = typeof input === "string";
    const path = `constraints[${index}]`;
    const node = inKey(
      path,
      () =>
        isBare
          ? parse(input, vocabulary, condition)
          : this.#readFields(input as Fields, index, allowance, table),
    );
    if (warnings.pending) warnings.file(isBare ? path : `${path}.rule`);
    return node;
  }

  #readFields(fields: Fields, index: number, allowance: Allowance, table: Table | null): Rule {
    const word = fields.message === undefined
      ? undefined
      : readMessage(fields.message, this.vocabulary, allowance);
    const messages: Value[][] = [];
    if (word) this.messages.set(index, messages);
    const addMessage = (bound: Binding | null): unknown => word && messages.push(word(bound));
    if (fields.for === undefined) {
      addMessage(null);
      return table ?? inKey("rule", () => parse(fields.rule, this.vocabulary, condition));
    }
    const rule = inKey("rule", () => readExpression(fields.rule, allowance.budget));
    const loop = inKey("for", () => readRepetition(fields.for, rule, allowance.budget));
    const repeated = new Expander(loop, this.vocabulary, allowance).repetitions(addMessage);
    this.repeated.set(index, repeated);
    return logical("and", repeated.nodes);
  }

  #everyVariable(): Measure[] {
    const { names } = this.variables;
    // JavaScript lists integer keys first, so only the first name can show that the order was lost.
    if (/^(0|[1-9]\d*)$/.test(names[0] ?? "")) {
      const reason = `the name ${show(names[0])} looks like an integer, and JavaScript reorders such keys`;
      throw new ModelError(
        member("variables", names[0]),
        `${reason}; give the order of importance in "prefer"`,
      );
    }
    return names.map((_, variable) => ({ variable, ranks: null }));
  }
}
