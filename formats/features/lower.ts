// A feature model as a model. Each constraint is named by a sentence, for explanations to quote.
import { ModelError } from "../../model/errors.ts";
import { show } from "../../model/input/messages.ts";
import type { Constraint, Domain, Model, Range, Row } from "../../model/types.ts";
import { quoteName } from "../expressions.ts";
import { checkVariableCount, modelOf } from "../variables.ts";
import { type Clause, clausesOf } from "./cnf.ts";
import type { Branch } from "./outline.ts";
import { Printer, selectionOf } from "./printer.ts";
import {
  type Cardinality,
  type Feature,
  featuresOf,
  type Group,
  type GroupKind,
  type Rule,
} from "./types.ts";

const BOOLEANS = [false, true];

/** Clauses share a table while it has at most this many cells for each of their literals. */
const CELLS_PER_LITERAL = 32;

/** The longest text of a constraint that is quoted whole as its name. */
const LONGEST_NAME = 240;

/** The name of a constraint across the tree: its text, or the start of it and its place. */
export function ruleName(text: string, place: string): string {
  return text.length <= LONGEST_NAME ? text : `${text.slice(0, LONGEST_NAME - 40)}... (${place})`;
}

/** The model of a tree and the constraints across it. */
export function lowerFeatures(root: Feature, rules: readonly Rule[]): Model {
  const features = featuresOf(root);
  const variables = variablesOf(features);
  const printer = new Printer(features, new Set(variables.keys()));
  const constraints = new Constraints();
  const tree: Branch[] = [];
  constraints.clause(`${root.name} is the root, which is always selected`, [], [root]);
  for (const feature of features) {
    constraints.pinUnselected(feature);
    for (const group of feature.groups) {
      constraints.group(feature, group);
      const children = group.children.map(({ name }) => name);
      tree.push({ parent: feature.name, kind: spellKind(group.kind), children });
    }
  }
  for (const { name, formula } of rules) {
    const clauses = clausesOf(formula);
    if (!clauses || !constraints.table(name, clauses)) constraints.rule(name, printer.print(formula));
  }
  const definitions = printer.definitions();
  checkVariableCount(variables.size + definitions.length, "");
  const define = definitions.length > 0 ? { define: Object.fromEntries(definitions) } : {};
  return modelOf([...variables], { ...define, constraints: constraints.list, tree });
}

function variablesOf(features: readonly Feature[]): Map<string, Domain> {
  const variables = new Map<string, Domain>();
  const declare = (name: string, domain: Domain, place: string) => {
    if (variables.has(name)) {
      const first = features.find((feature) => feature.name === name || feature.typed?.flag === name)!;
      throw new ModelError(place, `The feature ${show(name)} is already declared, on ${first.place}`);
    }
    variables.set(name, domain);
  };
  for (const { name, typed, place } of features) {
    if (typed?.flag) declare(typed.flag, BOOLEANS, place);
    declare(name, typed?.domain ?? BOOLEANS, place);
  }
  return variables;
}

function spellKind(kind: GroupKind): string {
  return typeof kind === "string" ? kind : `${kind.min}..${kind.max === Infinity ? "*" : kind.max}`;
}

/** "A, B and C", with the tail of a long list summed up. */
function enumerate(features: readonly Feature[]): string {
  const MOST = 5;
  const names = features.slice(0, MOST).map(({ name }) => name);
  if (features.length > MOST) names[MOST - 1] = `${features.length - MOST + 1} more`;
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

class Constraints {
  readonly list: Constraint[] = [];
  /** Tables with equal rows share them, so that `compile` encodes them once. */
  readonly #rows = new Map<string, readonly Row[]>();

  rule(name: string, rule: string): void {
    this.list.push({ name, rule });
  }

  /** Requires one of `then` wherever all of `given` are selected. */
  clause(name: string, given: readonly Feature[], then: readonly Feature[]): void {
    const features = given.concat(then);
    if (features.some(({ typed }) => typed)) {
      const literals = features.map((feature, i) => `${i < given.length ? "!" : ""}${selectionOf(feature)}`);
      return this.rule(name, literals.join(" || "));
    }
    const key = `${given.length} to ${then.length}`;
    if (!this.#rows.has(key)) this.#rows.set(key, [features.map((_, i) => i < given.length)]);
    this.list.push({ name, scope: features.map(({ name }) => name), forbid: this.#rows.get(key)! });
  }

  /** Adds the table that forbids, for each clause, the one way to break it. False if it would be too sparse. */
  table(name: string, clauses: readonly Clause[]): boolean {
    const columns = new Set<Feature>();
    let literals = 0;
    for (const clause of clauses) {
      for (const feature of clause.keys()) columns.add(feature);
      literals += clause.size;
    }
    if (columns.size * clauses.length > CELLS_PER_LITERAL * literals) return false;
    if (columns.size === 0) {
      this.rule(name, String(clauses.length === 0));
      return true;
    }
    const scope = [...columns];
    const rows = clauses.map((clause) =>
      scope.map((feature) => clause.has(feature) ? !clause.get(feature) : "*")
    );
    const key = rows.join(";");
    if (!this.#rows.has(key)) this.#rows.set(key, rows);
    this.list.push({ name, scope: scope.map(({ name }) => name), forbid: this.#rows.get(key)! });
    return true;
  }

  group(parent: Feature, { kind, children }: Group): void {
    for (const child of children) {
      this.clause(`${child.name} needs its parent ${parent.name}`, [child], [parent]);
      if (kind === "mandatory") {
        this.clause(`${child.name} is mandatory in ${parent.name}`, [parent], [child]);
      }
    }
    if (kind === "or") this.#between(parent, children, { min: 1, max: Infinity });
    else if (kind === "alternative") this.#between(parent, children, { min: 1, max: 1 });
    else if (typeof kind === "object") this.#between(parent, children, kind);
  }

  #between(parent: Feature, children: readonly Feature[], { min, max }: Cardinality): void {
    const among = enumerate(children);
    const count = () => `count(${children.map(selectionOf).join(", ")})`;
    if (min === 1) {
      this.clause(`${parent.name} needs ${max > 1 ? "at least one" : "one"} of ${among}`, [parent], children);
    } else if (min > 1) {
      const rule = `${count()} >= ${Math.min(min, children.length + 1)} * ${selectionOf(parent)}`;
      this.rule(`${parent.name} needs at least ${min} of ${among}`, rule);
    }
    // No child is selected without the parent, so an upper bound holds everywhere.
    if (max >= children.length) return;
    const name = `${parent.name} allows ${max === 1 ? "only one" : `at most ${max}`} of ${among}`;
    if (max === children.length - 1) this.clause(name, children, []);
    else this.rule(name, `${count()} <= ${max}`);
  }

  /** A range has no `null`, so it stays at its least value, lest an unselected feature multiply the count. */
  pinUnselected({ name, typed }: Feature): void {
    if (!typed?.flag) return;
    const { min } = typed.domain as Range;
    this.rule(
      `${name} is ${min} unless selected`,
      `${quoteName(typed.flag)} || ${quoteName(name)} == ${min}`,
    );
  }
}
