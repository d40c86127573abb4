import type { Budget } from "../../../core/budget.ts";
import { NONE } from "../../../core/domains/trail.ts";
import type { Random } from "../../../core/random.ts";
import { BACKWARD } from "./decoder.ts";
import type { Plan, Task } from "./plan.ts";
import { firstDifference, inTime, type Schedule, type Scorer } from "./scorer.ts";

/** The first cooling tries so many moves for each task, and each later one more by half. */
const FIRST_COOLING = 20;
/** The first temperature, as a part of the mean cost of a worsening move. It falls evenly to 0. */
const HEAT = 0.2;
/** The chance that a move makes one more change. */
const AGAIN = 0.15;
/** A schedule that is longer than the current one by more than this part is not worth justifying. */
const PROMISING = 0.04;

/** Annealing on a list of the tasks and on the choices, for any rules and criteria. */
export class Lists {
  readonly #plan: Plan;
  readonly #scorer: Scorer;
  readonly #budget: Budget;
  readonly #random: Random;
  readonly #choices: number[];
  /** The part of the moves that change a choice. */
  readonly #choiceShare: number;
  /** Justifying pays where the length is to be short, and tasks share a resource. */
  readonly #justifies: boolean;
  #current!: Schedule;
  /** By cost: the mean by which recent moves worsened it. */
  readonly #rises: number[] = [];
  #moves = 0;
  #cooling: number;

  constructor(plan: Plan, scorer: Scorer, budget: Budget, random: Random) {
    this.#plan = plan;
    this.#scorer = scorer;
    this.#budget = budget;
    this.#random = random;
    this.#choices = [...plan.choices.keys()];
    this.#choiceShare = Math.min(0.5, 2 * plan.choices.size / plan.tasks.length);
    this.#justifies = scorer.finishes !== null && !plan.timelines.every(({ isMachine }) => isMachine);
    this.#cooling = FIRST_COOLING * (plan.tasks.length + plan.choices.size);
  }

  /** A floor that holds no task back is dropped, or it would hinder later moves. */
  start(schedule: Schedule): void {
    const { floors, placement: { starts } } = schedule;
    const binding = this.#plan.tasks.map(({ id, earliest }) =>
      floors[id] < starts[id] ? earliest : floors[id]
    );
    this.#current = { ...inTime(schedule), floors: binding };
  }

  advance(until: number): void {
    const budget = this.#budget;
    while (budget.work < until && !budget.pause) {
      this.#moves++;
      if (this.#moves > this.#cooling) {
        this.#moves = 0;
        this.#cooling *= 1.5;
        this.start(this.#scorer.best);
      }
      const next = this.#neighbour();
      if (this.#accepts(next)) this.start(next);
    }
  }

  /** The first cost that differs decides. Once no rule is broken, none ever is. */
  #accepts({ costs }: Schedule): boolean {
    const old = this.#current.costs;
    const at = firstDifference(costs, old);
    const rise = costs[at] - old[at];
    if (at === NONE || rise < 0) return true;
    if (rise === Infinity || (at === 0 && old[0] === 0)) return false;
    this.#rises[at] = 0.98 * (this.#rises[at] ?? rise) + 0.02 * rise;
    const temperature = HEAT * this.#rises[at] * (1 - this.#moves / this.#cooling);
    return rise < -temperature * Math.log(this.#random.next());
  }

  #pick<T>(items: readonly T[]): T {
    return items[this.#random.below(items.length)];
  }

  #neighbour(): Schedule {
    const random = this.#random;
    const scorer = this.#scorer;
    const current = this.#current;
    const list = current.list.slice();
    let { codes, floors } = current;
    do {
      if (random.next() < this.#choiceShare) {
        codes = this.#changeChoice(codes.slice(), this.#pick(random.next() < 0.5 ? this.#chain() : list));
      } else if (!scorer.isRegular && random.next() < 0.5) floors = this.#changeFloors(list, floors);
      else if (random.next() < 0.5 || !this.#overtake(list, this.#chain())) {
        const from = random.below(list.length);
        const distance = Math.ceil(list.length * random.next() ** 3);
        shift(
          list,
          from,
          Math.max(0, Math.min(list.length - 1, from + (random.next() < 0.5 ? distance : -distance))),
        );
      }
    } while (random.next() < AGAIN);
    const next = scorer.score({ list, codes }, floors, current.costs[0]);
    const isPromising = next.costs[0] === 0 && next.costs[1] <= current.costs[1] * (1 + PROMISING);
    return this.#justifies && isPromising ? this.#justified(next) : next;
  }

  /** A task that may cost something. */
  #costly(): Task {
    const { list, placement: { starts, culprit } } = this.#current;
    if (culprit !== NONE) return this.#plan.tasks[culprit];
    const finishes = this.#scorer.finishes;
    const endOf = (task: Task): number => starts[task.id] + (finishes!.get(task)?.value ?? -Infinity);
    return finishes
      ? list.reduce((a, b) => endOf(b) > endOf(a) ? b : a)
      : this.#pick(this.#scorer.scored) ?? this.#pick(list);
  }

  /** A task, and the tasks that each kept the one before from starting sooner. */
  #chain(last = this.#costly()): Task[] {
    const { list, placement: { blockers } } = this.#current;
    const { tasks } = this.#plan;
    const chain = [last];
    for (const { id } of chain) {
      if (blockers[id] !== NONE && blockers[id] < list.length && chain.length < list.length) {
        chain.push(tasks[blockers[id]]);
      }
    }
    return chain;
  }

  /** Puts a task of a chain before the one that holds the resource that it waits for. False if there is none. */
  #overtake(list: Task[], chain: readonly Task[]): boolean {
    const waits = chain.slice(1).map((blocker, i) => [chain[i], blocker]).filter(([task, blocker]) =>
      !task.arcs[0].some(({ other }) => other === blocker)
    );
    if (waits.length === 0) return false;
    const [late, early] = this.#pick(waits).map((task) => list.indexOf(task));
    if (this.#random.next() < 0.5) shift(list, late, early);
    else shift(list, early, late);
    return true;
  }

  /** Changes one of a task's choices, or any other; and at times gives its old value to a third, as in a swap. */
  #changeChoice(codes: Float64Array, task: Task): Float64Array {
    const { choices } = this.#plan;
    const own = this.#pick([...task.choices]);
    const variable = choices.has(own) && this.#random.next() < 0.8 ? own : this.#pick(this.#choices);
    const old = codes[variable];
    codes[variable] = this.#pick(choices.get(variable)!.filter((code) => code !== old));
    if (this.#random.next() < 0.7) return codes;
    const other = this.#pick(this.#choices.filter((one) => codes[one] === codes[variable]));
    if (other !== variable && choices.get(other)!.includes(old)) codes[other] = old;
    return codes;
  }

  /** Aims a task, or with it those that it waits for, at a time near its start. The list follows the new times. */
  #changeFloors(list: Task[], old: readonly number[]): number[] {
    const random = this.#random;
    const chain = this.#chain(this.#pick(list));
    const [{ earliest, latest }] = chain;
    const floors = old.slice();
    const aims = this.#current.placement.starts.slice();
    const distance = Math.floor((latest - earliest + 1) ** random.next()) * (random.next() < 0.5 ? 1 : -1);
    for (const task of random.next() < 0.7 ? chain.slice(0, 1) : chain) {
      aims[task.id] = floors[task.id] = Math.max(
        task.earliest,
        Math.min(task.latest, aims[task.id] + distance),
      );
    }
    list.sort((a, b) => aims[a.id] - aims[b.id]);
    return floors;
  }

  /** Pushes every task to the end, and then back to the start (Valls, Ballestín and Quintanilla 2005). */
  #justified(schedule: Schedule): Schedule {
    const scorer = this.#scorer;
    const { tasks } = this.#plan;
    const { starts } = schedule.placement;
    const lengths = tasks.map(({ uses }) =>
      uses.reduce((most, { length }) => Math.max(most, length.value), 0)
    );
    const end = schedule.list.reduce((most, { id }) => Math.max(most, starts[id] + lengths[id]), -Infinity);
    const byEnd = schedule.list.toReversed().sort((a, b) =>
      starts[b.id] + lengths[b.id] - starts[a.id] - lengths[a.id]
    );
    const floors = tasks.map(({ id, latest }) => 0 - Math.min(latest, end - lengths[id]));
    const late = scorer.decoder.place(byEnd, floors, BACKWARD).starts;
    const list = byEnd.reverse().sort((a, b) => late[b.id] - late[a.id]);
    const next = scorer.score({ list, codes: schedule.codes }, schedule.floors, 0);
    return scorer.beats(schedule, next) ? schedule : next;
  }
}

/** Moves a task just past another in a list, and with it the tasks between that must stay on that side of it. */
function shift(list: Task[], from: number, to: number): void {
  const side = to > from ? 1 : 0;
  const stride = 2 * side - 1;
  const moved: Task[] = [];
  const tied = new Set([list[from]]);
  let place = from;
  for (let i = from; i !== to + stride; i += stride) {
    const task = list[i];
    if (tied.has(task)) {
      moved.push(task);
      for (const { other, leads } of task.arcs[side]) if (leads) tied.add(other);
    } else {
      list[place] = task;
      place += stride;
    }
  }
  moved.forEach((task, i) => list[place + i * stride] = task);
}
