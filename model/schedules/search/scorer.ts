import { NONE } from "../../../core/domains/trail.ts";

import type { Node } from "../../expression/node.ts";
import { constantOf } from "../../expression/terms.ts";
import type { Commission } from "../../local/proposer.ts";
import type { Table } from "../../spec/table.ts";
import { lagBetween, unfolded } from "../lags.ts";
import { Decoder, FORWARD, type Placement } from "./decoder.ts";
import type { Figure } from "./figures.ts";
import type { Plan, Task } from "./plan.ts";
import type { Draft } from "./tabu.ts";

/** A draft with its tasks placed.  */
export interface Schedule extends Draft {
  /** By task: the time before which it was not to start. */
  readonly floors: readonly number[];
  readonly placement: Placement;
  /** How far the rules are broken, then the score on each criterion. Low is good. */
  readonly costs: readonly number[];
}

/** `NONE` if they are equal. */
export function firstDifference(a: readonly number[], b: readonly number[]): number {
  return a.findIndex((cost, i) => cost !== b[i]);
}

/** The same schedule, with its list in the order of time. */
export function inTime(schedule: Schedule): Schedule {
  const { list, placement: { starts } } = schedule;
  return { ...schedule, list: inConvoys(list.toSorted((a, b) => starts[a.id] - starts[b.id])) };
}

/** The list with each convoy where its first task is. */
function inConvoys(list: readonly Task[]): readonly Task[] {
  return list.some(({ convoy }) => convoy.length > 1)
    ? [...new Set(list.map(({ convoy }) => convoy))].flat()
    : list;
}

/** Turns drafts into schedules, and proposes each that is a better solution than all before it. */
export class Scorer {
  best!: Schedule;
  readonly decoder: Decoder;
  /** If the first criterion is the latest of some times: by task, how long after its start that time is. */
  readonly finishes: Map<Task, Figure> | null;
  /** Whether no rule and no criterion can gain by a task that waits. */
  readonly isRegular: boolean;
  /** The tasks whose times the criteria read. */
  readonly scored: readonly Task[];
  readonly #commission: Commission;
  readonly #plan: Plan;
  readonly #tables: readonly Table[];

  readonly #criteria: (() => number)[];

  constructor(commission: Commission, plan: Plan, tables: readonly Table[]) {
    const { spec, budget, measures } = commission;
    const { figures } = plan;
    this.#commission = commission;
    this.#plan = plan;
    this.#tables = tables;

    this.decoder = new Decoder(plan, budget);
    this.#criteria = measures.map((measure) => {
      if (!measure.node) {
        return () => measure.ranks?.[figures.codes[measure.variable]] ?? figures.codes[measure.variable];
      }
      const figure = figures.add(measure.node, measure.sign * Infinity);
      return () => measure.sign * figure.value;
    });
    const read = measures.flatMap((one) => one.node ? figures.variablesOf(one.node) : one.variable);
    this.scored = read.flatMap((variable) => plan.byVariable.get(variable) ?? []);
    const [first] = measures;
    const isLow = first && (first.node ? first.sign === 1 : !first.ranks);
    this.finishes = isLow ? this.#finishesOf(first.node ?? spec.vocabulary.variable(first.variable)) : null;
    this.isRegular = !plan.hasTimedFaults &&
      measures.every((one) =>
        !one.node || (one.sign === 1 ? this.#rises(one.node) : !figures.isTimed(one.node))
      );
  }

  #finishesOf(criterion: Node): Map<Task, Figure> | null {
    const { spec, figures, byVariable, forever } = this.#plan;
    const body = unfolded(spec, criterion);
    const finishes = new Map<Task, Figure>();
    for (const time of body.op === "max" ? body.args : [body]) {
      const lag = lagBetween(spec, time, constantOf(0));
      const task = lag?.to === NONE && byVariable.get(lag.from);
      if (!task || figures.isTimed(lag.gap)) return null;
      if (lag.from !== NONE) finishes.set(task, figures.add(lag.gap, forever));
    }
    return finishes.size > 0 ? finishes : null;
  }

  /** Whether a number never falls as times grow. It does not look into the definitions that definitions use. */
  #rises(node: Node, mayUnfold = true): boolean {
    const { spec, figures } = this.#plan;
    const { op, args } = node;
    const body = unfolded(spec, node);
    if (!figures.isTimed(node)) return true;
    if (op === "slot") return body === node || (mayUnfold && this.#rises(body, false));
    if (op === "<" || op === "<=") return !figures.isTimed(args[0]) && this.#rises(args[1], mayUnfold);
    const keepsOrder = op === "times"
      ? args.every(({ facts }) => facts.min >= 0)
      : ["sum", "max", "min"].includes(op);
    return keepsOrder && args.every((arg) => this.#rises(arg, mayUnfold));
  }

  beats(a: Schedule, b: Schedule): boolean {
    const at = firstDifference(a.costs, b.costs);
    return at !== NONE && a.costs[at] < b.costs[at];
  }

  /** If the schedule breaks a rule though `broken` is 0, its criteria are left out. */
  score({ list, codes }: Draft, floors: readonly number[], broken = Infinity): Schedule {
    const plan = this.#plan;
    const { figures } = plan;
    plan.chooseAll(codes);
    const placement = this.decoder.place(inConvoys(list), floors, FORWARD);
    const { starts, excess } = placement;
    if (excess > 0 && broken === 0) return { list, codes, floors, placement, costs: [excess] };
    const watched = plan.hasTimedFaults || this.#tables.length > 0 ? list : this.scored;
    this.#setStarts(watched, starts);
    figures.refresh();
    const faults = plan.faults.reduce((sum, { value }) => sum + value, excess) +
      this.#tables.filter((table) => !this.#commission.judge.keeps(table, figures.codes)).length;
    const schedule = {
      list,
      codes,
      floors,
      placement,
      costs: [faults, ...this.#criteria.map((cost) => cost())],
    };
    this.#commission.budget.spend(
      200 + 4 * (list.length + watched.length) + codes.length + plan.faults.length + 10 * this.#tables.length,
    );
    if (this.best && !this.beats(schedule, this.best)) return schedule;
    this.best = schedule;
    if (faults > 0) return schedule;
    this.#setStarts(list, starts);
    this.#commission.propose(figures.codes);
    return schedule;
  }

  #setStarts(tasks: readonly Task[], starts: readonly number[]): void {
    const plan = this.#plan;
    for (const task of tasks) {
      plan.figures.set(task.variable, plan.codeOf(task, starts[task.id]) ?? plan.codeOf(task, task.latest)!);
    }
  }
}
