import { type Budget, LimitError, type Steps, type Stream } from "../core/budget.ts";
import { evaluate } from "../model/expression/evaluate.ts";
import { warnOfFileOrder } from "../model/answers/file_order.ts";
import { readGiven } from "../model/query/given.ts";
import type {
  Counts,
  Explanation,
  Given,
  Options,
  Query,
  Repair,
  Result,
  Scored,
  Warning,
  WhyNot,
} from "../model/query_types.ts";
import {
  compareScores,
  firstDifference,
  inTheRunning,
  type Order,
  orderOf,
  scoreTest,
} from "../model/query/scores.ts";
import type { Model, Solution } from "../model/types.ts";
import { Call } from "./call.ts";
import { codesOf, Compiled } from "./compiled.ts";
import { Lender } from "./lender.ts";
import { alternatives, orderIn, pareto, ranked } from "./lists.ts";
import { OddCells, type Uses } from "./odd_cells.ts";
import { type Brief, finishAsync, Optimum } from "./optimum.ts";
import { criterionPath } from "../model/spec/criteria.ts";
import { Reasons, type Switchboard, switchboard, type Tests } from "./reasons.ts";
import { trades } from "./trades.ts";
import { count, counts, options } from "./values.ts";

/** The result of a search that never began. */
export function unknown(ms: number): Result {
  const stats = { nodes: 0, solutions: 0, revisions: 0, bestNode: 0, ms };
  return { status: "unknown", solution: null, scores: null, proven: 0, bound: null, stats };
}

/** For a query whose answer the criteria have no part in. */
export function unranked(): Uses {
  return { measures: [] };
}

/**
 * Joins a model to the solvers: each query is validated, lowered, searched, checked and named. These are the members
 * of a `Problem`, as searches that can be suspended. One pauses only if `onCall` gives it a slice of time.
 */
export class Queries {
  readonly warnings: readonly Warning[];
  readonly compiled: Compiled;
  readonly #onCall: ((call: Call) => void) | undefined;
  readonly #oddCells: OddCells;
  readonly #switchboards: Lender<Switchboard>;
  /** The order of the last query with `within` that `compare` was given. A sort gives it the same one many times. */
  #lastOrder: { key: string; order: Order } | null = null;

  constructor(model: unknown, budget: Budget, onCall?: (call: Call) => void) {
    this.compiled = new Compiled(model, budget);
    this.#onCall = onCall;
    const { spec } = this.compiled;
    this.#oddCells = new OddCells(spec);
    this.#switchboards = new Lender((budget) => switchboard(spec, budget));
    if ((model as Model).prefer !== undefined) warnOfFileOrder(spec);
    // A copy, since reading a query's criteria may add to the list.
    this.warnings = [...spec.vocabulary.warnings.list];
  }

  *solve(query?: Query): Steps<Result> {
    const call = this.#callInTime(query);
    return call instanceof Call ? yield* this.#optimum(call).result() : call;
  }

  async solveAsync(query?: Query): Promise<Result> {
    const call = this.#callInTime(query);
    if (!(call instanceof Call)) return call;
    call.slice();
    return await finishAsync(this.#optimum(call).result(), () => call.slice());
  }

  *repair(query?: Query): Steps<Repair> {
    const call = this.#callInTime(query, ({ given }) => ({ given: [], wished: given }));
    if (!(call instanceof Call)) return { ...call, kept: [], dropped: [] };
    const { given, where } = call.question;
    const optimum = this.#optimum(call, { required: where, wished: given });
    const repair: Repair = { ...yield* optimum.result(), kept: [], dropped: [] };
    const { best } = optimum;
    if (!best) return repair;
    const codes = codesOf(best);
    const slots = this.compiled.judge.slots(codes);
    for (const demand of given) {
      const isMet = demand.node ? evaluate(demand.node, slots) : demand.codes.has(codes[demand.variable]);
      (isMet ? repair.kept : repair.dropped).push(demand.name);
    }
    return repair;
  }

  *explain(query?: Query): Steps<Explanation> {
    const call = this.#callInTime(query);
    if (!(call instanceof Call)) return { ...call, conflict: null, compromises: [] };
    const { budget } = call;
    const optimum = this.#optimum(call);
    const result = yield* optimum.result();
    const explanation: Explanation = { ...result, conflict: null, compromises: [] };
    if (budget.stop) return explanation;
    const reasons = new Reasons(this.compiled.spec, call);
    try {
      const tests = result.solution && this.#tests(call, optimum);
      const traded = tests ? yield* trades(this.compiled, call, optimum, tests) : [];
      if (traded.length > 0) explanation.trades = traded;
      yield* this.#switchboards.with(budget, function* (layer, { switches }) {
        if (tests) yield* reasons.compromises(layer, switches, tests, explanation.compromises);
        else explanation.conflict = yield* reasons.conflict(layer, switches);
      });
    } catch (error) {
      if (error !== budget.stop) throw error;
      explanation.status = result.solution ? "feasible" : "unknown";
    }
    explanation.stats = { ...result.stats, nodes: budget.nodes, revisions: budget.revisions, ms: budget.ms };
    return explanation;
  }

  *whyNot(choice: Given, query?: Query): Steps<WhyNot> {
    const compiled = this.compiled;
    const { spec, judge } = compiled;
    const call = this.call(query);
    const { question, budget } = call;
    const chosen = readGiven(choice, "choice", spec.vocabulary);
    this.#oddCells.check({ ...question, wished: chosen }, budget);
    const required = [...call.demands, ...chosen];
    const { best, anchors } = yield* this.#optimum(call, { onSolution: undefined }).run();
    const { measures, origins } = orderOf(question.measures, anchors);
    const rival = !best || judge.honours(chosen, codesOf(best))
      ? best
      : (yield* this.#optimum(call, { measures, required, onSolution: undefined }).run()).best;
    const answer: WhyNot = {
      best: best && compiled.name(codesOf(best), question, call.demands),
      rival: rival && compiled.name(codesOf(rival), question, required),
      criterion: null,
      conflict: null,
    };
    if (best && rival) {
      const [ours, theirs] = [best, rival].map((solution) => judge.scores(measures, codesOf(solution)));
      answer.criterion = origins[firstDifference(ours, theirs)] ?? null;
    } else {
      const reasons = new Reasons(spec, call, chosen);
      answer.conflict = yield* this.#switchboards.with(
        budget,
        (layer, { switches }) => reasons.conflict(layer, switches),
      );
    }
    return answer;
  }

  ranked(query?: Query): Stream<Scored> {
    return ranked(this.compiled, this.call(query));
  }

  pareto(query?: Query): Stream<Scored> {
    return pareto(this.compiled, this.call(query));
  }

  alternatives(query?: Query): Stream<Scored> {
    return alternatives(this.compiled, this.call(query));
  }

  count(query?: Query): Steps<bigint> {
    return count(this.compiled, this.call(query, unranked));
  }

  counts(query?: Query): Steps<Counts> {
    return counts(this.compiled, this.call(query, unranked));
  }

  options(query?: Query): Steps<Options> {
    return options(this.compiled, this.call(query, unranked));
  }

  *compare(a: Solution, b: Solution, query?: Query): Steps<number> {
    const { judge } = this.compiled;
    const call = this.call(query);
    const both = [judge.codes(a, "a"), judge.codes(b, "b")];
    let { measures } = call.question;
    if (measures.some(({ within }) => within)) {
      const key = JSON.stringify([query?.prefer, query?.given, query?.where, call.question.from?.join()]);
      if (this.#lastOrder?.key !== key) this.#lastOrder = { key, order: yield* orderIn(this.compiled, call) };
      measures = this.#lastOrder.order.measures;
    }
    const [x, y] = both.map((codes) => judge.scores(measures, codes));
    return compareScores(measures, x, y);
  }

  check(solution: Solution): number[] {
    const { judge } = this.compiled;
    const codes = judge.codes(solution, "solution");
    this.#oddCells.checkSolution(codes);
    return judge.broken(codes);
  }

  /** `changes` says where the query reads less of its question than `solve` does. */
  call(query: unknown, changes?: (question: Uses) => Uses): Call {
    const call = new Call(this.compiled.spec, query);
    this.#oddCells.check({ ...call.question, ...changes?.(call.question) }, call.budget);
    this.#onCall?.(call);
    return call;
  }

  /** The call, or the result of a search that never began, if reading the query used up its time. */
  #callInTime(query: unknown, changes?: (question: Uses) => Uses): Call | Result {
    const start = performance.now();
    try {
      return this.call(query, changes);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      return unknown(performance.now() - start);
    }
  }

  /** The search that a query asks for, but for some changes. */
  #optimum(call: Call, changes?: Partial<Brief>): Optimum {
    const { measures, query: { algorithm, onSolution } } = call.question;
    return new Optimum(this.compiled, call, {
      measures,
      required: call.demands,
      algorithm,
      onSolution,
      ...changes,
    });
  }

  #tests({ question: { measures }, budget }: Call, { best, anchors }: Optimum): Tests[] {
    const { judge, spec: { vocabulary } } = this.compiled;
    return judge.scores(measures, codesOf(best!)).map((reached, i) => {
      const measure = measures[i];
      const score = measure.within ? anchors.get(i)! : reached;
      budget.spend(500);
      return {
        better: scoreTest(measure, "<", score, vocabulary),
        held: measure.within ? inTheRunning(measure, score) : scoreTest(measure, "==", score, vocabulary),
        path: criterionPath(measures, i),
      };
    });
  }
}
