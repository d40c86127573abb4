import type { Steps } from "../core/budget.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import { Goal } from "../core/search/goal.ts";
import { QuotientGoal } from "../core/search/quotient_goal.ts";
import type { Assignment } from "../core/search/search.ts";
import { Catalogue } from "../model/answers/catalogue.ts";
import type { Codes } from "../model/answers/judge.ts";
import { criterionPath, type Measure, type Objective } from "../model/spec/criteria.ts";
import { logical } from "../model/expression/build.ts";
import type { Node } from "../model/expression/node.ts";
import { conditionOf, type Demand } from "../model/query/given.ts";
import type { Network } from "../model/lowering/network.ts";
import { viewOfLiteral } from "../model/lowering/views.ts";
import type { Query, Result } from "../model/query_types.ts";
import { compareScores, inTheRunning, orderOf, type Score, scoreTest } from "../model/query/scores.ts";
import { auto } from "../solvers/auto.ts";
import { Backtracker } from "../solvers/backtracker.ts";
import { bnb } from "../solvers/bnb.ts";
import { exhaustive } from "../solvers/exhaustive.ts";
import { lexical } from "../solvers/lexical.ts";
import { staged } from "../solvers/staged.ts";
import { Task } from "../solvers/task.ts";
import type { Call, Standing } from "./call.ts";
import { codesOf, type Compiled, literalOf, lowering, restrict } from "./compiled.ts";
import { Proposals, type Terms } from "./proposals.ts";
import { Shortlist } from "./shortlist.ts";

const PUBLISHED = { lexical, bnb, staged, exhaustive };

/** What to optimise, and how. */
export interface Brief {
  readonly measures: readonly Measure[];
  readonly required: readonly Demand[];
  /** Demands to meet if possible: criteria before all others. */
  readonly wished?: readonly Demand[];
  readonly algorithm?: Query["algorithm"];
  readonly onSolution?: Query["onSolution"];
  /** Whether to stop once every `within` has its threshold. */
  readonly anchorsOnly?: boolean;
}

/**
 * The search for one optimum. It stays true if it is stopped at any point.
 *
 * Without `within` it is one task. Each criterion with `within` ends a *stage*: the task finds its best score,
 * and the stages after it keep within the distance of that. The last stage breaks the ties that are left.
 */
export class Optimum implements Standing {
  readonly anchors: Map<number, Score> = new Map();
  readonly #compiled: Compiled;
  readonly #call: Call;
  readonly #brief: Brief;
  #layer: Network | null = null;
  /** By criterion. */
  #goals: readonly Goal[] = [];
  /** By criterion: its least cost before any search. Empty if nothing can ask for a bound. */
  #floors: readonly number[] = [];
  /** The stage under way. It starts with the best solution and the counts of the one before. */
  #task: Task | null = null;
  /**
   * Once the first stage is over, and until the last is: its last criterion, and that one's least cost. Exact
   * scores are open from there on.
   */
  #open: { criterion: number; cost: number } | null = null;
  #isOver = false;
  /** The best solution, if it came from outside the engine. It has the model's variables alone. */
  #outsider: Assignment | null = null;
  #proposals: Proposals | null = null;
  /** By wish. */
  #wishes: readonly Goal[] = [];
  /** What the stages before this one have settled. */
  readonly #held: Node[] = [];
  /** The engine's variables that mean the same in every stage. */
  #lasting = 0;

  constructor(compiled: Compiled, call: Call, brief: Brief) {
    this.#compiled = compiled;
    this.#call = call;
    this.#brief = brief;
    // Progress speaks of the query's own criteria.
    if (brief.measures === call.question.measures && !brief.anchorsOnly) call.standing = this;
  }

  get best(): Assignment | null {
    return this.#outsider ?? this.#task?.best ?? null;
  }

  get proven(): number {
    if (this.#isOver && this.best) return this.#brief.measures.length;
    if (this.#open) return this.#open.criterion;
    const proven = Math.max(0, (this.#task?.proven ?? 0) - this.#wishes.length);
    return proven > 0 && this.#brief.measures[proven - 1].within ? proven - 1 : proven;
  }

  get bound(): number | null {
    const { best, proven } = this;
    if (!best || proven === this.#brief.measures.length) return null;
    if (proven >= this.#goals.length) return plainBound(this.#brief.measures[proven]);
    const goal = this.#goals[proven];
    const task = this.#task;
    const ahead = (task?.proven ?? -1) - this.#wishes.length - proven;
    const known = this.#open?.cost ??
      (ahead > 0 ? goal.costIn(task!.best!) : ahead === 0 ? task!.bound : -Infinity);
    return this.#layer!.scoreBound(goal, Math.max(known, this.#floors[proven] ?? -Infinity));
  }

  /** Throws the budget's `stop` at a limit. */
  *run(): Steps<this> {
    const shortlist = new Shortlist(this.#compiled, this.#call, this.#brief.required);
    const found = yield* shortlist.orListed(this.#search(shortlist));
    if (found instanceof Catalogue) this.#read(found);
    this.#isOver = true;
    return this;
  }

  /** Takes the optimum from a list of all the solutions. */
  #read(catalogue: Catalogue): void {
    const { budget } = this.#call;
    const { measures, wished = [] } = this.#brief;
    const { judge } = this.#compiled;
    let rows = catalogue.select([], budget);
    if (rows.length === 0) return;
    for (const wish of wished) {
      const honouring = catalogue.select([wish], budget, rows);
      if (honouring.length > 0) rows = honouring;
    }
    const bestOn = (count: number): Int32Array => {
      const [row] = catalogue.ranked(rows, orderOf(measures.slice(0, count), this.anchors).measures, budget);
      return catalogue.codes(row);
    };
    this.anchors.clear();
    for (const criterion of tolerant(measures)) {
      this.anchors.set(criterion, judge.scores([measures[criterion]], bestOn(criterion + 1))[0]);
    }
    this.#consider(bestOn(measures.length));
  }

  /** Takes a solution from outside the engine, if it beats the best. */
  #consider(codes: Codes): void {
    const { measures, required, onSolution } = this.#brief;
    const { judge } = this.#compiled;
    const order = [...this.#wishMeasures(), ...orderOf(measures, this.anchors).measures];
    const { best } = this;
    if (best && compareScores(order, judge.scores(order, codes), judge.scores(order, codesOf(best))) >= 0) {
      return;
    }
    this.#outsider = new Float64Array([0, ...Array.from(codes)]);
    onSolution?.(this.#compiled.name(codes, this.#call.question, required));
  }

  #wishMeasures(): Measure[] {
    const { vocabulary } = this.#compiled.spec;
    return this.#brief.wished?.map((wish) => ({
      node: logical("not", [conditionOf(wish, vocabulary)]),
      sign: 1,
    })) ?? [];
  }

  /** Looks at what the engine has had no time for. */
  #rescue(): void {
    const { judge } = this.#compiled;
    for (const codes of [this.#proposals?.pending, this.#call.question.from]) {
      if (!codes || Array.from(codes).includes(NaN)) continue;
      if (judge.honours(this.#brief.required, codes) && judge.broken(codes).length === 0) {
        this.#consider(codes);
      }
    }
  }

  /** Lets the proposers begin on the first stage, since they need no lowering. */
  *#propose(): Steps<void> {
    const { budget, question: { from } } = this.#call;
    const { measures, onSolution } = this.#brief;
    const first = measures.slice(0, (tolerant(measures)[0] ?? Infinity) + 1);
    this.#proposals = new Proposals(
      this.#compiled,
      budget,
      from,
      () => this.#terms([...this.#wishMeasures(), ...first]),
    );
    yield* this.#proposals.open(() => onSolution && this.#rescue());
    if (!onSolution) this.#rescue();
  }

  *#search(shortlist: Shortlist): Steps<void> {
    const { budget, question: { query } } = this.#call;
    const { measures, required, wished = [], algorithm = "auto" } = this.#brief;
    if (algorithm === "auto" && this.#compiled.isBulky) yield* this.#propose();
    const { layer, end } = this.#compiled.networks.lend(budget, algorithm !== "auto");
    try {
      const { engine } = layer;
      this.#wishes = wished.map((demand) => {
        const { variable, values } = viewOfLiteral(engine, literalOf(layer, demand));
        return new Goal(variable, values.map((honoured) => honoured ? 0 : 1));
      });
      this.#layer = layer;
      this.#goals = yield* goalsOf(layer, measures);
      for (const demand of required) {
        if (budget.pause) yield;
        restrict(layer, [demand]);
      }
      this.#lasting = engine.store.variables;
      if (yield* engine.settle()) {
        const mayAsk = query.timeLimit ?? query.nodeLimit ?? query.signal ?? query.onProgress;
        if (mayAsk !== undefined) this.#floors = this.#goals.map((goal) => goal.best(engine.store));
        if (algorithm === "auto") shortlist.watch(engine);
        yield* this.#stages(layer);
      }
    } finally {
      end();
    }
  }

  /** Runs the search, and reports a stop in the status. */
  *result(): Steps<Result> {
    const { budget, question } = this.#call;
    try {
      yield* this.run();
    } catch (error) {
      if (error !== budget.stop) throw error;
      this.#rescue();
    }
    const { best, proven, bound } = this;
    const { solutions = 0, bestNode = 0 } = this.#task ?? {};
    return {
      status: budget.stop ? (best ? "feasible" : "unknown") : best ? "optimal" : "infeasible",
      ...best
        ? this.#compiled.name(codesOf(best), question, this.#brief.required)
        : { solution: null, scores: null },
      proven,
      bound,
      stats: { nodes: budget.nodes, solutions, revisions: budget.revisions, bestNode, ms: budget.ms },
    };
  }

  *#stages(layer: Network): Steps<void> {
    const wishes = this.#wishes;
    const { engine, engine: { store } } = layer;
    const { measures, anchorsOnly } = this.#brief;
    const { vocabulary } = this.#compiled.spec;
    const tied: Goal[] = [];
    let start = 0;
    for (const criterion of tolerant(measures)) {
      const goal = this.#goals[criterion];
      const stage = (start === 0 ? wishes : []).concat(this.#goals.slice(start, criterion + 1));
      engine.open();
      try {
        yield* this.#optimize(layer, stage);
      } finally {
        engine.close();
      }
      const { best } = this;
      if (!best) return;
      this.#open ??= { criterion, cost: goal.costIn(best) };
      for (const other of stage) {
        other.keep(store, other.costIn(best), other === goal ? Infinity : other.costIn(best), CHOSEN);
      }
      const measure = measures[criterion] as Objective;
      const settled = this.#measuresOf(stage);
      const scores = this.#compiled.judge.scores(settled, codesOf(best));
      const score = scores.pop() as Score;
      const running = lowering(
        `${criterionPath(measures, criterion)}.within`,
        () => inTheRunning(measure, score),
      );
      this.anchors.set(criterion, score);
      lowering(`${criterionPath(measures, criterion)}.within`, () => layer.require(running));
      this.#held.push(running, ...scores.map((each, i) => scoreTest(settled[i], "==", each, vocabulary)));
      yield* engine.settle();
      tied.push(goal);
      start = criterion + 1;
    }
    if (anchorsOnly) return;
    yield* this.#optimize(layer, (start === 0 ? wishes : []).concat(this.#goals.slice(start), tied));
  }

  #measuresOf(goals: readonly Goal[]): Measure[] {
    const all = [...this.#wishMeasures(), ...this.#brief.measures];
    const byGoal = new Map([...this.#wishes, ...this.#goals].map((goal, i) => [goal, all[i]]));
    return goals.map((goal) => byGoal.get(goal)!);
  }

  #terms(measures: readonly Measure[]): Terms {
    const demanded = this.#brief.required.map((demand) =>
      conditionOf(demand, this.#compiled.spec.vocabulary)
    );
    return { measures, conditions: [...demanded, ...this.#held] };
  }

  /** Runs the algorithm on one stage, to the end. */
  *#optimize({ engine }: Network, goals: readonly Goal[]): Steps<void> {
    const { question } = this.#call;
    const { algorithm = "auto", onSolution, required } = this.#brief;
    const report = onSolution && ((found: Assignment): void => {
      if (!this.#outsider) onSolution(this.#compiled.name(codesOf(found), question, required));
    });
    const task = new Task(engine, goals, report);
    if (this.#task) {
      task.best = this.#task.best!.slice(0, this.#lasting);
      task.solutions = this.#task.solutions;
      task.bestNode = this.#task.bestNode;
    }
    this.#task = task;
    if (!(yield* engine.settle())) return;
    if (algorithm !== "auto") {
      const backtracker = new Backtracker(task, this.#compiled.declared, question.query);
      return yield* published(algorithm, goals)(task, backtracker);
    }
    const { from } = question;
    const terms = (): Terms => this.#terms(this.#measuresOf(goals));
    if (this.#proposals?.task !== null) {
      this.#proposals = new Proposals(this.#compiled, engine.budget, from, terms);
    }
    const proposals = this.#proposals;
    const start = this.#outsider ? codesOf(this.#outsider) : from;
    proposals.task = task;
    proposals.pending = null;
    task.hints = from ?? [];
    if (start) yield* proposals.adopt(task, start);
    this.#outsider = null;
    yield* auto(task, undefined, proposals.roster);
  }
}

/** `lexical` and `staged` try a goal's costs in order, and nearly all of a quotient's stand for no value. */
function published(algorithm: keyof typeof PUBLISHED, goals: readonly Goal[]): typeof bnb {
  const triesCosts = algorithm === "lexical" || algorithm === "staged";
  return triesCosts && goals.some((goal) => goal instanceof QuotientGoal) ? bnb : PUBLISHED[algorithm];
}

/** What is known of a criterion's best score before it is lowered. */
function plainBound(measure: Measure): number {
  if (!measure.node) return 0;
  return measure.sign === 1 ? measure.node.facts.min : measure.node.facts.max;
}

/** The indexes of the criteria that have `within`. */
function tolerant(measures: readonly Measure[]): number[] {
  const indexes: number[] = [];
  for (let i = 0; i < measures.length; i++) if (measures[i].within) indexes.push(i);
  return indexes;
}

/** Lowers criteria, so that the event loop can have a turn between them. */
function* goalsOf(layer: Network, measures: readonly Measure[]): Steps<Goal[]> {
  const goals: Goal[] = [];
  while (goals.length < measures.length) {
    if (layer.engine.budget.pause) yield;
    layer.addGoals(measures, goals);
  }
  return goals;
}

/** Runs a search to its end, with a turn of the event loop at each of its pauses. */
export async function finishAsync<T>(steps: Steps<T>, resume: () => void): Promise<T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await new Promise((resolve) => setTimeout(resolve));
    resume();
  }
}
