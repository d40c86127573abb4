// Finds the machines of a plan: sets of tasks that run one at a time.
import type { Budget } from "../../../core/budget.ts";

import { cliquesOf } from "../cliques.ts";
import type { Plan, Task } from "./plan.ts";

/** That a task holds a machine for so long, and for longer before some other tasks. */
export interface Booking {
  /** Any number that is the same for the same machine. */
  readonly machine: number;
  readonly length: number;
  readonly setups: Map<Task, number> | null;
}

/** Returns what gives the bookings of a task, under the plan's choices at the time. */
export function bookingsIn(plan: Plan, budget: Budget): (task: Task) => Booking[] {
  const { tasks, figures } = plan;
  const machines = new Map<unknown, number>();
  const numberOf = (key: unknown): number => machines.get(key) ?? machines.set(key, machines.size).size - 1;
  /** By task: the sets of tasks that it keeps apart from in pairs, wherever it is or only in its own room. */
  const cliques = tasks.map((): Set<Task>[] => []);
  const wards: Set<Task>[] = [];
  const edges = tasks.flatMap(({ id, pairs }) =>
    pairs.filter(({ other, isPlain }) => isPlain && other.id > id).map(({ other }) => ({
      ends: [id, other.id],
    }))
  );
  for (const clique of cliquesOf(edges, budget)) {
    const members = new Set(clique.flatMap(({ ends }) => ends.map((id) => tasks[id])));
    for (const { id } of members) cliques[id].push(members);
  }
  for (const task of tasks) {
    const ward = new Set(task.room && !wards[task.id] ? [task] : []);
    for (const { id, pairs } of ward) {
      wards[id] = ward;
      for (const { other, isPlain } of pairs) if (!isPlain && other.room) ward.add(other);
    }
  }
  const amongPairs = (task: Task, members: Set<Task>, key: unknown): Booking => {
    const pairs = task.pairs.filter(({ other }) => members.has(other));
    const length = pairs.reduce((least, { gaps }) => Math.min(least, gaps[0].value), plan.forever);
    const longer = pairs.filter(({ gaps }) => gaps[0].value > length);
    const setups = new Map(longer.map(({ other, gaps }) => [other, gaps[0].value - length]));
    return { machine: numberOf(key), length, setups: setups.size > 0 ? setups : null };
  };
  return (task) => {
    const { id, uses, room } = task;
    const bookings = [
      ...uses.filter(({ timeline, amount }) => amount.value > 0 && timeline.isMachine)
        .map(({ timeline, length }) => ({ machine: numberOf(timeline), length: length.value, setups: null })),
      ...cliques[id].map((clique) => amongPairs(task, clique, clique)),
      ...room ? [amongPairs(task, wards[id], `${numberOf(wards[id])} ${figures.evaluate(room)}`)] : [],
    ];
    budget.spend(50 + 5 * task.pairs.length);
    return bookings.filter(({ length }) => length > 0);
  };
}
