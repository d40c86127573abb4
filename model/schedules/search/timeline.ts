import { NONE } from "../../../core/domains/trail.ts";
import type { Figure } from "./figures.ts";

/** What is left of a resource as spans are placed on it, in steps. The first and the last step are endless. */
export class Timeline {
  readonly capacity: Figure;
  /** Whether it takes one span at a time. */
  readonly isMachine: boolean;
  /** The task that ends where `fit` last moved to. */
  blocker: number = NONE;
  /** What the load must stay below the capacity by. */
  readonly #margin: number;
  /** By step: where it begins, the room in it, and a task that ends where it begins. */
  readonly #times: number[] = [-Infinity];
  readonly #rooms: number[] = [0];
  readonly #enders: number[] = [NONE];
  #steps = 1;

  constructor(capacity: Figure, margin: number, isMachine: boolean) {
    this.isMachine = isMachine;
    this.capacity = capacity;
    this.#margin = margin;
  }

  /** Takes all spans off it. */
  clear(): void {
    this.#steps = 1;
    this.#rooms[0] = this.capacity.value - this.#margin;
  }

  /** Most spans are placed late, so it looks from the end. */
  #stepAt(time: number): number {
    let step = this.#steps - 1;
    while (this.#times[step] > time) step--;
    return step;
  }

  /** The first time from `start` on at which a span fits, if it ever does. */
  fit(start: number, length: number, amount: number): number {
    const times = this.#times;
    const last = this.#steps - 1;
    for (let step = this.#stepAt(start); step < last && times[step] < start + length; step++) {
      if (this.#rooms[step] >= amount) continue;
      start = times[step + 1];
      this.blocker = this.#enders[step + 1];
    }
    return start;
  }

  /** Places a span of a task, and returns by how much it overfills the resource. */
  take(start: number, length: number, amount: number, task: number): number {
    const first = this.#split(start);
    const after = this.#split(start + length);
    let excess = 0;
    this.#enders[after] = task;
    for (let step = first; step < after; step++) {
      this.#rooms[step] -= amount;
      excess = Math.max(excess, -this.#rooms[step]);
    }
    return excess;
  }

  /** The step that begins at a time, which is made if need be. */
  #split(time: number): number {
    const times = this.#times;
    const rooms = this.#rooms;
    const enders = this.#enders;
    const step = this.#stepAt(time);
    if (times[step] === time) return step;
    for (let later = this.#steps; later > step; later--) {
      times[later] = times[later - 1];
      rooms[later] = rooms[later - 1];
      enders[later] = enders[later - 1];
    }
    this.#steps++;
    times[step + 1] = time;
    enders[step + 1] = NONE;
    return step + 1;
  }
}
