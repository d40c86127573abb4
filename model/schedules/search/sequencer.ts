import type { Steps } from "../../../core/budget.ts";
import { NONE } from "../../../core/domains/trail.ts";
import { Random } from "../../../core/random.ts";
import type { Codes } from "../../answers/judge.ts";
import { toInteger } from "../../expression/decimal.ts";
import type { Commission, Proposer } from "../../local/proposer.ts";
import { Lists } from "./lists.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { Plan, type Task } from "./plan.ts";
import { inTime, Scorer } from "./scorer.ts";
import { Tabu } from "./tabu.ts";

/** The work of one round, in which tabu search and annealing each have a part. */
const ROUND = 1e6;

/** A search on the order of tasks, for a model in which spans compete for something. */
export function sequencer(commission: Commission): Proposer | null {
  const outline = outlineOf(commission);
  const { variables, vocabulary } = commission.spec;
  const areNumbers = [...outline.times].every((time) =>
    time < variables.names.length && vocabulary.variable(time).facts.text === null
  );
  const plan = outline.times.size > 1 && areNumbers ? new Plan(commission, outline) : null;
  return plan?.tasks.some(({ uses, pairs }) => uses.length + pairs.length > 0)
    ? new Sequencer(commission, plan, outline)
    : null;
}

/**
 * Annealing on lists takes any plan. Where machines decide its length, tabu search is far quicker, but sees only
 * some of the rules: it has most of the work for as long as its schedules turn out as it expects.
 */
class Sequencer implements Proposer {
  readonly #commission: Commission;
  readonly #plan: Plan;
  readonly #scorer: Scorer;
  readonly #lists: Lists;
  readonly #tabu: Tabu | null;
  /** The tasks, the most urgent first; and by task, its earliest time. */
  readonly #urgent: readonly Task[];
  readonly #earliest: readonly number[];
  #tabuShare = 0.9;
  #adopted: Codes | null = null;

  constructor(commission: Commission, plan: Plan, { tables }: Outline) {
    const { budget, from } = commission;
    const random = new Random();
    const scorer = new Scorer(commission, plan, tables);
    const tabu = scorer.finishes && new Tabu(plan, scorer.finishes, budget, random);
    this.#commission = commission;
    this.#plan = plan;
    this.#scorer = scorer;
    this.#lists = new Lists(plan, scorer, budget, random);

    this.#urgent = byUrgency(plan);
    formConvoys(this.#urgent);
    this.#earliest = plan.tasks.map(({ earliest }) => earliest);
    this.#tabu = tabu?.hasMachines && plan.tasks.every(({ convoy }) => convoy.length === 1) ? tabu : null;
    const codes = plan.figures.codes.slice();
    plan.choices.forEach((own, variable) => codes[variable] = own[random.below(own.length)]);
    scorer.score({ list: this.#urgent, codes }, this.#earliest);
    if (from) {
      this.#adopt(codes.map((code, variable) => Number.isNaN(from[variable]) ? code : from[variable]));
    }
    this.#lists.start(scorer.best);
    this.#tabu?.start(inTime(scorer.best));
  }

  /** Scores an assignment's order of tasks, both as early as can be and at its own times. */
  #adopt(assignment: Codes): void {
    const { tasks, spec, places, choices } = this.#plan;
    const starts = tasks.map(({ variable, earliest }) =>
      variable === NONE ? 0 : Math.max(
        earliest,
        toInteger(Number(spec.variables.domains[variable].valueAt(assignment[variable])), places),
      )
    );
    const list = this.#urgent.toSorted((a, b) => starts[a.id] - starts[b.id]);
    const codes = this.#scorer.best.codes.map((code, variable) =>
      choices.get(variable)?.includes(assignment[variable]) ? assignment[variable] : code
    );
    for (const floors of [this.#earliest, starts]) this.#scorer.score({ list, codes }, floors);
  }

  *advance(until: number): Steps<void> {
    const { budget, best, proven, measures } = this.#commission;
    const scorer = this.#scorer;
    const tabu = proven === 0 ? this.#tabu : null;
    const own = scorer.best;
    if (best && best !== this.#adopted) this.#adopt(this.#adopted = best);
    if (scorer.best !== own) this.#lists.start(scorer.best);
    while (budget.work < until) {
      const round = Math.min(ROUND, until - budget.work);
      const end = budget.work + round;
      if (tabu) this.#runTabu(tabu, budget.work + round * this.#tabuShare * (measures.length > 1 ? 0.7 : 1));
      this.#lists.advance(end);
      if (budget.pause) yield;
    }
  }

  #runTabu(tabu: Tabu, until: number): void {
    const scorer = this.#scorer;
    const own = scorer.best;
    if (own.costs[0] === 0 && own.costs[1] < tabu.length) tabu.start(inTime(own));
    const { length } = tabu;
    tabu.advance(until);
    const { costs } = scorer.score(tabu.best, this.#earliest);
    if (tabu.length < length) this.#tabuShare = costs[0] === 0 && costs[1] <= tabu.length ? 0.95 : 0.05;
    if (scorer.best !== own) this.#lists.start(scorer.best);
  }
}

/** Joins the tasks between which a lag sets a greatest distance, so that few are placed again when one comes late. */
function formConvoys(list: readonly Task[]): void {
  for (const task of list) {
    for (const { other, gap, leads } of task.arcs[1]) {
      const isTied = !leads && gap.value <= 0 && task.arcs[0].some((arc) => arc.leads && arc.other === other);
      if (!isTied || other.variable === NONE || task.convoy.length > 1) continue;
      task.convoy = other.convoy;
      task.convoy.push(task);
    }
  }
}

/** The tasks by their latest starts. An arc on a cycle no longer leads, so that the list agrees with all that do. */
function byUrgency({ tasks }: Plan): Task[] {
  const latest = tasks.map((task) => task.latest);
  const waiting = tasks.map(({ arcs }) =>
    arcs[1].filter(({ other, leads }) => leads && other.variable !== NONE).length
  );
  const all = tasks.slice(0, -1);
  const backwards = new Set(all.filter(({ id }) => waiting[id] === 0));
  for (const task of backwards) {
    for (const { other, gap, leads } of task.arcs[1]) {
      if (leads || other.variable === NONE) {
        latest[task.id] = Math.min(latest[task.id], latest[other.id] - gap.value);
      }
    }
    for (const { other, leads } of task.arcs[0]) {
      if (leads && other.variable !== NONE && --waiting[other.id] === 0) backwards.add(other);
    }
  }
  const cyclic = all.filter((task) => !backwards.has(task));
  for (const { arcs } of cyclic) for (const arc of arcs.flat()) arc.leads &&= backwards.has(arc.other);
  return [...cyclic, ...[...backwards].reverse().sort((a, b) => latest[a.id] - latest[b.id])];
}
