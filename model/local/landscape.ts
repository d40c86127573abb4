// A commission as a graph: its rules, its costs, and the structure that moves should keep.
import { NONE } from "../../core/domains/trail.ts";
import { ANY } from "../../core/propagation/tuples.ts";
import type { Codes } from "../answers/judge.ts";
import type { Node } from "../expression/node.ts";
import { ClauseTable } from "../spec/clause_tables.ts";
import { type Measure, scoreNode } from "../spec/criteria.ts";
import { isTable } from "../spec/spec.ts";
import type { Table } from "../spec/table.ts";
import { conjunctsOf } from "../structure/conjuncts.ts";
import { type Derivation, derivations } from "./derived.ts";
import { distances } from "./distances.ts";
import { CUSTOM, EXCESS, Gate, INPUT, NOT_POSITIVE, SUM } from "./gate.ts";
import { Graph } from "./graph.ts";
import { extreme, isConstant, Numbers } from "./numbers.ts";
import type { Commission } from "./proposer.ts";
import { Route } from "./routes.ts";
import { Space } from "./space.ts";

/** Criteria after so many are left to the other methods. */
const MOST_COSTS = 16;
/** A cap that nothing reaches. */
export const NO_CAP = 2 ** 40;

/** A gate, and an input above which it breaks rules. */
export interface Capped {
  readonly gate: number;
  readonly cap: number;
}

/**
 * A part of a cost that most moves leave as it is: a maximum, or whether any of many things is in use. Search makes
 * headway on it by a cap on each operand, or on the count, and by mending what that breaks.
 */
export interface Plateau extends Capped {
  /** How much lower than now a maximum's next cap is; 0 for a count, whose next cap is 0. */
  readonly step: number;
}

export interface Cost extends Capped {
  readonly plateaus: readonly Plateau[];
  /** Whether the plateaus are all there is to it. */
  readonly isFlat: boolean;
  /** By cell: what it adds by itself; and whether that is all there is to it. */
  readonly byCell: Float64Array;
  readonly isByCell: boolean;
}

export class Landscape {
  readonly space: Space;
  readonly graph: Graph;
  readonly costs: readonly Cost[];
  readonly routes: Route[] = [];
  /** Sets of variables that must all differ. */
  readonly cliques: number[][] = [];
  /** The gates that should be 0, and by gate, the weight that makes one change count about 1. */
  readonly rules: number[] = [];
  readonly plainWeights: Float64Array;
  /** By input that is no variable: the variable to blame for it. */
  readonly culprits = new Map<number, number>();
  readonly #numbers: Numbers;
  /** By derived variable that is a maximum: its operands. */
  readonly #maxima = new Map<number, number[]>();

  constructor(commission: Commission) {
    const { spec, budget } = commission;
    this.space = new Space(spec);
    this.#numbers = new Numbers(this.space, spec.vocabulary, budget);
    const conjuncts = conjunctsOf([...spec.rules, ...commission.conditions]);
    const rules = this.#derive(this.#restrict(this.#findRoutes(conjuncts, commission)), commission);
    for (const rule of rules) {
      this.#findClique(rule);
      distances(this.#numbers, rule, true, (gate) => this.#require(gate));
    }
    for (const rule of spec.rules) if (isTable(rule)) this.#requireTable(rule, commission);
    this.costs = commission.measures.slice(0, MOST_COSTS).map((measure) => this.#costOf(measure, commission));
    const { gates } = this.#numbers;
    this.graph = new Graph(this.space, gates);
    this.plainWeights = new Float64Array(gates.length);
    for (const rule of this.rules) this.plainWeights[rule] = 1 / gates[rule].unit;
    this.graph.weights.set(this.plainWeights);
    for (const { cap } of this.costs.flatMap((cost) => [cost, ...cost.plateaus])) {
      this.graph.values[cap] = NO_CAP;
    }
  }

  /** Goes to an assignment. False if that has no loop where a route needs one. */
  load(codes: Codes): boolean {
    const { graph, routes } = this;
    this.space.codes.set(codes);
    if (!routes.every((route) => route.trace())) return false;
    graph.reset();
    for (const route of routes) for (const variable of route.variables) route.follow(variable, graph);
    graph.settle();
    graph.commit();
    return true;
  }

  /** Copies the present assignment. */
  save(codes: Float64Array): void {
    for (const variable of this.#numbers.derived.keys()) this.#numbers.encode(variable, this.graph.values);
    codes.set(this.space.codes);
  }

  #require(gate: Gate): number {
    this.rules.push(this.#numbers.place(gate));
    return this.rules.at(-1)!;
  }

  /** Returns the rules that routes do not keep by themselves. */
  #findRoutes(all: Node[], { spec }: Commission): Node[] {
    const families = [...spec.variables.families.values()];
    const placeOf = (variable: number): number =>
      variable - (families.findLast(({ first }) => first <= variable)?.first ?? 0);
    let rules = all;
    const circuits = all.filter(({ op }) => op.endsWith("circuit"));
    for (const rule of [...circuits, ...all.filter(({ op }) => op === "allDifferent")]) {
      const route = Route.of(rule, this.space, spec);
      const rest = route && rules.filter((other) => other !== rule && !route.link(other, placeOf));
      if (!route || (rule.op === "allDifferent" && !route.hasLinks)) continue;
      rules = rest!;
      this.routes.push(route);
      for (const variable of route.variables) this.space.isTied[variable] = 1;
      for (const follower of route.followers.flat()) {
        this.space.isTied[follower.variable] = 1;
        follower.shortfall = this.#require(new Gate(INPUT));
        this.culprits.set(follower.shortfall, follower.variable);
      }
    }
    return rules;
  }

  /** Returns the rules that are more than limits on one variable's values. A successor's limits stay rules. */
  #restrict(rules: readonly Node[]): Node[] {
    const successors = new Set(this.routes.flatMap(({ variables }) => variables));
    const isSimple = ({ slots }: Node): boolean => slots?.length === 1 && !successors.has(slots[0]);
    return rules.filter((rule) => !(isSimple(rule) && this.space.restrict(rule)));
  }

  /** Returns the rules that define no variable. */
  #derive(rules: readonly Node[], { spec }: Commission): Node[] {
    const kept = new Set<Node>();
    const isSource = (variable: number): boolean => this.routes.some(({ sources }) => sources.has(variable));
    const mayDerive = (variable: number): boolean => this.space.isTied[variable] === 0 && !isSource(variable);
    for (const derivation of derivations(rules, mayDerive, spec.vocabulary)) {
      this.#define(derivation);
      for (const rule of derivation.rules) kept.add(rule);
    }
    return rules.filter((rule) => !kept.has(rule));
  }

  #define({ variable, sign, sources }: Derivation): void {
    const { space } = this;
    const numbers = this.#numbers;
    const inputs = sources.map((source) => numbers.gateOf(source));
    const demand = inputs.length === 1 ? inputs[0] : numbers.place(extreme(inputs, sign));
    const [low, high] = [space.low[variable], space.high[variable]];
    const listed = space.domains[variable].values?.filter((_, code) => space.allows(variable, code)) as
      | number[]
      | undefined;
    const ascending = listed && Float64Array.from(listed).sort();
    const round = (amount: number): number => {
      if (!ascending) return Math.min(Math.max(sign < 0 ? Math.floor(amount) : Math.ceil(amount), low), high);
      if (sign < 0) return ascending.findLast((value) => value <= amount) ?? ascending[0];
      return ascending.find((value) => value >= amount) ?? ascending.at(-1)!;
    };
    const value = numbers.place(new Gate(CUSTOM, round, 2 + (listed?.length ?? 0) / 4).addInput(demand, 1));
    for (const side of sign === 0 ? [1, -1] : [sign]) {
      this.#require(new Gate(EXCESS).addInput(demand, side).addInput(value, -side));
    }
    for (const source of sources) {
      if (numbers.mayFail(source)) this.#require(numbers.addFailures(source, 1, new Gate(SUM)));
    }
    numbers.derived.set(variable, value);
    space.isTied[variable] = 1;
    if (sign > 0) this.#maxima.set(variable, inputs);
  }

  #findClique({ op, args }: Node): void {
    if (op !== "allDifferent" && op !== "!=") return;
    const isFree = (arg: Node): boolean => arg.op === "slot" && this.space.isTied[arg.datum as number] === 0;
    if (args.every(isFree)) this.cliques.push(args.map(({ datum }) => datum as number));
  }

  #requireTable(table: Table, { judge }: Commission): void {
    const { space, space: { codes } } = this;
    const { scope } = table;
    if (!(table instanceof ClauseTable) || scope.some((variable) => this.#numbers.derived.has(variable))) {
      return void this.#require(
        this.#numbers.onCodes(scope, () => +!judge.keeps(table, codes), 8 * scope.length),
      );
    }
    const { cells, count } = table.tuples;
    for (let row = 0; row < count; row++) {
      const isMatched = new Gate(NOT_POSITIVE);
      scope.forEach((variable, column) => {
        const code = cells[row * scope.length + column];
        if (code === ANY) return;
        isMatched.constant++;
        isMatched.addCell(space.firstCell[variable] + code, -1);
      });
      this.#require(isMatched);
    }
  }

  #costOf(measure: Measure, { spec: { vocabulary } }: Commission): Cost {
    const numbers = this.#numbers;
    const node = scoreNode(measure, vocabulary);
    const sign = measure.node ? measure.sign : 1;
    const sum = numbers.add(node, sign, new Gate(SUM));
    const gate = numbers.place(sum);
    if (numbers.mayFail(node)) this.#require(numbers.addFailures(node, 1, new Gate(SUM)));
    const byCell = new Float64Array(this.space.owner.length);
    const { sources, weights } = sum;
    for (const [i, source] of sources.entries()) if (source < 0) byCell[~source] += weights[i];
    const plateaus = this.#plateausOf(node, sign);
    const isFlat = sources.length <= plateaus.length;
    return {
      gate,
      cap: this.#cap([gate], 1),
      plateaus,
      isFlat,
      byCell,
      isByCell: sources.every((source) => source < 0),
    };
  }

  /** Returns a new input that is to be at least `sign` times each of some gates. */
  #cap(gates: readonly number[], sign: number): number {
    const cap = this.#numbers.place(new Gate(INPUT));
    for (const gate of gates) {
      const { unit } = this.#numbers.gates[gate];
      this.#require(new Gate(EXCESS).addInput(gate, sign / unit).addInput(cap, -1 / unit));
    }
    return cap;
  }

  #plateausOf(named: Node, sign: number): Plateau[] {
    const numbers = this.#numbers;
    const node = numbers.body(named);
    const { op, args, facts } = node;
    if (numbers.isUnary(node)) return [];
    if (op === "sum" || op === "negate") {
      return args.flatMap((arg) => this.#plateausOf(arg, op === "sum" ? sign : -sign));
    }
    const factor = op === "times" ? args.findIndex(isConstant) : NONE;
    if (factor !== NONE) return this.#plateausOf(args[1 - factor], sign * Math.sign(args[factor].facts.min));
    const isExtreme = op === (sign > 0 ? "max" : "min") ||
      (op === "largest" && node.datum === (sign > 0 ? 1 : args.length));
    const operands = isExtreme && args.length > 2
      ? args.map((arg) => numbers.gateOf(arg))
      : op === "slot" && sign > 0 && this.#maxima.get(node.datum as number);
    if (operands) {
      const gate = numbers.place(new Gate(SUM).addInput(numbers.place(extreme(operands, sign)), sign));
      return [{ gate, cap: this.#cap(operands, sign), step: 10 ** -Math.min(facts.places, 6) }];
    }
    if (op !== "or" || sign <= 0 || args.length <= 2) return [];
    const count = new Gate(SUM);
    for (const arg of args) numbers.add(arg, 1, count);
    const gate = numbers.place(count);
    return [{ gate, cap: this.#cap([gate], 1), step: 0 }];
  }
}
