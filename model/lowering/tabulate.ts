import { mapped } from "../../core/bits.ts";
import { type Literal, not } from "../../core/domains/literal.ts";
import { LazyRelation } from "../../core/propagation/propagators/lazy_relation.ts";
import { postTable } from "../../core/propagation/tables.ts";
import type { Tuples } from "../../core/propagation/tuples.ts";
import { evaluate } from "../expression/evaluate.ts";
import type { Node, Op, Outcome } from "../expression/node.ts";
import { identityOf, Ratio } from "../expression/ratio.ts";
import { isLinear } from "./amounts.ts";
import { byCases, CASES } from "./cases.ts";
import { type Classes, classesOf, classVariable } from "./classes.ts";
import type { Layer } from "./layer.ts";
import { isView } from "./lowered.ts";
import { Memo } from "./memo.ts";
import { matches, rowsOf } from "./rows.ts";
import { isComparison } from "./structure.ts";
import { isPresent, isTrue, numbered, test, type View, viewOfLiteral } from "./views.ts";

/** Combinations up to which an expression over two variables, and over more, becomes a table. */
export const PAIRS = 1 << 16;
export const COMBINATIONS = 1 << 12;
/** The size of the largest expression that is tabulated, and the most nodes evaluated for one table. */
export const LARGEST = 2000;
const MOST_WORK = 1 << 22;
/** Work after which a layer tabulates only tiny expressions, to keep compiling quick. A row counts as some nodes. */
const ALLOWANCE = 3e8;
const ROW_WORK = 4;
const TINY = 256;
/** A condition on two variables with more different parts than this is not lowered part by part. */
const MANY_PARTS = 32;
/** A variable with more values than this is worth sorting into classes, and its views are worth keeping. */
const FEW = 16;

/** An expression all of whose slots are views, so that it can be evaluated on every combination. */
export interface Grid {
  readonly node: Node;
  /** One for each of the node's slots. */
  readonly views: readonly View[];
  /** The distinct variables behind the views. */
  readonly scope: readonly number[];
  /** Equal for grids that differ only in their variables. */
  readonly shape: string;
  /** By column: the classes that stand in for the variable's values, or null if it has a row for each. */
  readonly classes: readonly (Classes | null)[];
}

/** The results of evaluation, by shape. They hold no engine variable, so they can outlive a query's scope. */
class Evaluations {
  readonly identities: Memo<unknown, number>;
  readonly lists: Memo<string, Outcome[]>;
  readonly classes: Memo<string, (Classes | null)[]>;
  readonly isAffordable: Memo<string, boolean>;
  readonly relations: Memo<string, { tuples: Tuples; allow: boolean }>;
  readonly functions: Memo<string, { tuples: Tuples; values: Outcome[] }>;

  constructor(parent?: Evaluations) {
    this.identities = new Memo(parent?.identities);
    this.lists = new Memo(parent?.lists);
    this.classes = new Memo(parent?.classes);
    this.isAffordable = new Memo(parent?.isAffordable);
    this.relations = new Memo(parent?.relations);
    this.functions = new Memo(parent?.functions);
  }
}

/** Turns small expressions into tables. One that differs from an earlier one only in its variables shares its rows. */
export class Tabulator {
  readonly #layer: Layer;
  /** The model's tabulator: this one, or the parent of a query's. */
  readonly #root: Tabulator;
  #evaluations: Evaluations;
  /** By scope and shape. */
  readonly #results: Memo<string, View>;
  /** By a variable and its classes: the variable that says which class it is in. */
  readonly #classVariables: Memo<string, number>;
  /** By slot: the values being tried. */
  readonly #slots: Outcome[];
  /** By a comparison, the values of a variable and a constant: the results. These nodes are most of a large model. */
  readonly #compared: Partial<Record<Op, Map<readonly Outcome[], Map<unknown, readonly Outcome[]>>>> = {};
  #identified = 0;
  #spent = 0;

  constructor(layer: Layer, parent?: Tabulator) {
    const { variables, vocabulary } = layer.spec;
    this.#layer = layer;
    this.#root = parent ?? this;
    this.#evaluations = new Evaluations(parent && parent.#evaluations);
    this.#results = new Memo(parent && parent.#results);
    this.#classVariables = new Memo(parent && parent.#classVariables);
    this.#slots = parent
      ? parent.#slots
      : new Array(variables.names.length + vocabulary.definitions.length).fill(undefined);
  }

  /** Runs a job whose evaluations stay with the model, for later queries. */
  keeping<T>(job: () => T): T {
    const own = this.#evaluations;
    this.#evaluations = this.#root.#evaluations;
    try {
      return job();
    } finally {
      this.#evaluations = own;
    }
  }

  /** The value of a node whose slots are all views of one variable, or constant. */
  unary(node: Node): View {
    const { op, args } = node;
    if (!isComparison(node) || args[0].op !== "slot" || args[1].op !== "constant") return this.#unary(node);
    const { variable, values } = this.#layer.slots.value(args[0].datum as number) as View;
    const byValues = this.#compared[op] ??= new Map();
    let byConstant = byValues.get(values);
    if (!byConstant) byValues.set(values, byConstant = new Map());
    let results = byConstant.get(args[1].datum);
    if (!results) byConstant.set(args[1].datum, results = this.#unary(node).values);
    return { variable, values: results };
  }

  #unary(node: Node): View {
    const views = mapped(node.slots!, (slot) => this.#layer.slots.value(slot) as View);
    let variable = 0;
    for (const view of views) variable ||= view.variable;
    if (this.#layer.engine.store.width[variable] <= FEW || node.size > LARGEST) {
      return { variable, values: this.#list(node, views, variable) };
    }
    const shape = this.#shape(node, views, [variable]);
    return { variable, values: this.#evaluations.lists.get(shape, () => this.#list(node, views, variable)) };
  }

  /** The value of such a node on each value of the variable. */
  #list(node: Node, views: readonly View[], variable: number): Outcome[] {
    const { store, budget } = this.#layer.engine;
    const slots = this.#slots;
    const work = workOf(node);
    const outcomes = new Array<Outcome>(store.width[variable]);
    for (let value = 0; value < outcomes.length; value++) {
      for (let i = 0; i < views.length; i++) {
        slots[node.slots![i]] = views[i].values[views[i].variable === 0 ? 0 : value];
      }
      budget.spend(work);
      outcomes[value] = evaluate(node, slots);
    }
    return outcomes;
  }

  /** The node as a grid, if all that it reads are views, and few enough combinations for two variables or for more. */
  grid(node: Node, forTwo: number, forMore: number): Grid | null {
    const views = node.slots?.map((slot) => this.#layer.slots.value(slot));
    return views?.every(isView) ? this.gridOver(node, views, forTwo, forMore) : null;
  }

  /** The same, given a view for each of the node's slots. */
  gridOver(node: Node, views: readonly View[], forTwo: number, forMore: number): Grid | null {
    const scope = scopeOf(views);
    const plain = scope.map(() => null);
    if (scope.length < 2) return { node, views, scope, shape: "", classes: plain };
    const most = scope.length === 2 ? forTwo : forMore;
    if (most === 0 || node.size > LARGEST) return null;
    const shape = `${most} ${this.#shape(node, views, scope)}`;
    const classes = this.#size({ scope, classes: plain }) <= Math.min(most, COMBINATIONS)
      ? plain
      : this.#evaluations.classes.get(shape, () => this.#classify(node, views, scope));
    const grid = { node, views, scope, shape, classes };
    const size = this.#size(grid);
    if (size > most) return null;
    const decide = (): boolean => size <= TINY || (size * node.size <= MOST_WORK && this.#spent <= ALLOWANCE);
    return this.#evaluations.isAffordable.get(shape, decide) ? grid : null;
  }

  #widths({ scope, classes }: Pick<Grid, "scope" | "classes">): number[] {
    const { width } = this.#layer.engine.store;
    return scope.map((variable, column) => classes[column]?.members.length ?? width[variable]);
  }

  #size(grid: Pick<Grid, "scope" | "classes">): number {
    return this.#widths(grid).reduce((size, width) => size * width, 1);
  }

  /** Two values of a variable are in one class if each part of the node that reads only it is the same on both. */
  #classify(root: Node, views: readonly View[], scope: readonly number[]): (Classes | null)[] {
    const { width } = this.#layer.engine.store;
    const seen = scope.map((): (readonly Outcome[])[] => []);
    const visit = (node: Node): void => {
      const own = node.slots!.map((slot) => views[root.slots!.indexOf(slot)]);
      const read = scope.filter((variable) => own.some((view) => view.variable === variable));
      if (read.length > 1) return node.args.forEach(visit);
      if (read.length === 0 || width[read[0]] <= FEW) return;
      seen[scope.indexOf(read[0])].push(this.#list(node, own, read[0]));
    };
    visit(root);
    return seen.map(classesOf);
  }

  /** The variables of a grid's table: its own, or those of their classes. */
  #columns({ scope, classes }: Grid): number[] {
    return scope.map((variable, column) => {
      const own = classes[column];
      if (!own) return variable;
      return this.#classVariables.get(
        `${variable} ${own.key}`,
        () => classVariable(this.#layer.engine, variable, own),
      );
    });
  }

  /** The expression's value: a view of its only variable, or of a new one tied to its variables by a table. */
  view(grid: Grid): View {
    const { engine } = this.#layer;
    const { node, views, scope, shape } = grid;
    if (scope.length < 2) return { variable: scope[0] ?? 0, values: this.#list(node, views, scope[0] ?? 0) };
    return this.#results.get(`${scope} ${shape}`, () => {
      const { tuples, values } = this.#evaluations.functions.get(shape, () => {
        const outcomes = this.#outcomes(grid);
        const { values, position } = numbered(outcomes);
        // Each row also takes a bit for each value of each column.
        const bits = this.#widths(grid).reduce((a, b) => a + b, values.length);
        this.#spent += outcomes.length * (node.size + ROW_WORK + bits);
        const results = { width: values.length, at: (i: number) => position(outcomes[i]) };
        return { values, tuples: rowsOf(this.#widths(grid), [...outcomes.keys()], results) };
      });
      if (values.length === 1) return { variable: 0, values };
      const columns = this.#columns(grid);
      const variable = engine.store.addBitset(values.length);
      engine.budget.spend(tuples.count);
      postTable(engine, [...columns, variable], tuples, true);
      return { variable, values };
    });
  }

  /** The literal that holds where a condition does. Over two variables, one of few values, it takes only clauses. */
  literal(grid: Grid): Literal {
    const { engine } = this.#layer;
    const { scope, shape, classes } = grid;
    const widths = this.#widths(grid);
    if (scope.length !== 2 || Math.min(...widths) > CASES) return test(engine, this.view(grid), isTrue);
    const view = this.#results.get(`${scope} ${shape}`, () => {
      const outcomes = this.#evaluations.lists.get(shape, () => this.#outcomes(grid));
      if (!outcomes.includes(!outcomes[0])) return { variable: 0, values: [outcomes[0]] };
      const [a, b] = scope.map((variable, i) => ({ variable, width: widths[i], labels: classes[i]?.labels }));
      return viewOfLiteral(engine, byCases(engine, a, b, (i, j) => isTrue(outcomes[i * widths[1] + j])));
    });
    return test(engine, view, isTrue);
  }

  /** Requires a condition over two or more variables to be `wanted` whenever `guard` holds. */
  require(grid: Grid, wanted: boolean, guard: Literal): void {
    const { engine } = this.#layer;
    const { tuples, allow } = this.#evaluations.relations.get(`${wanted} ${grid.shape}`, () => {
      const good: number[] = [];
      const bad: number[] = [];
      this.#outcomes(grid).forEach((outcome, i) => (outcome === wanted ? good : bad).push(i));
      this.#spent += (good.length + bad.length) * (grid.node.size + ROW_WORK);
      // Allowed rows explain their removals better, so a wider table is forbidden only if that makes it a clause.
      const allow = bad.length > (grid.scope.length === 2 ? good.length : 1);
      return { allow, tuples: rowsOf(this.#widths(grid), allow ? good : bad) };
    });
    engine.budget.spend(tuples.count);
    postTable(engine, this.#columns(grid), tuples, allow, guard);
  }

  /**
   * Requires a long condition on two variables by evaluating it during search, if so many different parts of it read
   * both that propagating those would be slower. Tells whether it did.
   */
  requireLazily(node: Node, wanted: boolean, guard: Literal): boolean {
    const { engine, slots } = this.#layer;
    const views = node.slots!.map((slot) => slots.value(slot));
    if (!views.every(isView)) return false;
    const scope = scopeOf(views);
    if (scope.length !== 2 || this.#size({ scope, classes: [] }) > PAIRS) return false;
    const shapes = new Set<string>();
    const seen = new Set<Node>();
    const visit = (part: Node): void => {
      if (shapes.size > MANY_PARTS || seen.has(part) || part.op === "slot" || slots.isUnary(part)) return;
      seen.add(part);
      if (part.size > LARGEST || isLinear(part) || part.op === "times") return part.args.forEach(visit);
      shapes.add(this.#shape(part, part.slots!.map((slot) => slots.value(slot) as View), scope));
    };
    visit(node);
    if (shapes.size <= MANY_PARTS) return false;
    const allows = (a: number, b: number): boolean => {
      views.forEach(({ variable, values }, i) => {
        this.#slots[node.slots![i]] = values[variable === scope[0] ? a : variable === 0 ? 0 : b];
      });
      engine.budget.spend(workOf(node));
      return evaluate(node, this.#slots) === wanted;
    };
    engine.post(new LazyRelation(engine.store, scope[0], scope[1], allows, guard));
    return true;
  }

  /** Requires two views to be equal, or to differ, whenever `guard` holds: by a row for each value that they share. */
  join(sides: readonly View[], areEqual: boolean, guard: Literal): void {
    const { engine } = this.#layer;
    const shape = `join ${sides.map(({ values }) => this.#identify(values))}`;
    const { tuples } = this.#evaluations.relations.get(
      shape,
      () => ({ tuples: matches(sides), allow: true }),
    );
    engine.budget.spend(10 * (tuples.widths[0] + tuples.widths[1]));
    for (const side of sides) engine.clause([not(engine.store, guard), test(engine, side, isPresent)]);
    postTable(engine, sides.map(({ variable }) => variable), tuples, areEqual, guard);
  }

  /** The value on each combination, the last variable changing fastest. A class is tried by its first member. */
  #outcomes(grid: Grid): Outcome[] {
    const { node, views, scope, classes } = grid;
    const { budget } = this.#layer.engine;
    const slots = this.#slots;
    const widths = this.#widths(grid);
    const work = workOf(node);
    const outcomes: Outcome[] = [];
    const assign = (variable: number, value: number): void => {
      for (let i = 0; i < views.length; i++) {
        if (views[i].variable === variable) slots[node.slots![i]] = views[i].values[value];
      }
    };
    const visit = (column: number): void => {
      if (column === scope.length) {
        budget.spend(work);
        return void outcomes.push(evaluate(node, slots));
      }
      for (let row = 0; row < widths[column]; row++) {
        assign(scope[column], classes[column]?.members[row][0] ?? row);
        visit(column + 1);
      }
    };
    assign(0, 0);
    visit(0);
    return outcomes;
  }

  #identify(object: unknown): number {
    return this.#evaluations.identities.get(object, () => this.#root.#identified++);
  }

  #shape(root: Node, views: readonly View[], scope: readonly number[]): string {
    const write = ({ op, args, datum }: Node): string => {
      if (op === "constant") return datum instanceof Ratio ? `${identityOf(datum)}n` : JSON.stringify(datum);
      if (op !== "slot") {
        return `${op}${op === "lookup" ? this.#identify(datum) : datum ?? ""}(${args.map(write)})`;
      }
      const { variable, values } = views[root.slots!.indexOf(datum as number)];
      return `$${scope.indexOf(variable)}:${this.#identify(values)}`;
    };
    return write(root);
  }
}

function scopeOf(views: readonly View[]): number[] {
  return [...new Set(views.map(({ variable }) => variable))].filter((variable) => variable !== 0);
}

/** The budget's units for evaluating a node once. Shared parts can make its size far more than that work. */
function workOf({ size }: Node): number {
  return 4 * Math.min(size, MOST_WORK);
}
