import { NONE } from "../../../core/domains/trail.ts";
import type { Figure } from "./figures.ts";
import type { Booking } from "./machines.ts";
import type { Plan, Task } from "./plan.ts";

/** One side of an operation. Side 0 faces the past, and side 1 the future. */
export class End {
  /** The longest path from the operation's start to that edge of the schedule: its *head* or its *tail*. */
  reach = 0;
  readonly links: Link[] = [];

  constructor(readonly operation: Operation | null) {}
}

/** An arc to the same side of a neighbour. One along a machine has a `seat`. */
export interface Link {
  end: End;
  readonly gap: Figure;
  readonly seat: Seat | null;
}

/** An operation's place in the queue of a machine. */
export class Seat {
  queue: Seat[] = [];
  index = 0;
  /** By side. */
  readonly links: readonly Link[] = [0, 1].map(() => ({ end: NOWHERE, gap: { value: 0 }, seat: this }));
  /** By side, for the search: the operation's reach without this machine. */
  readonly outer: number[] = [0, 0];

  constructor(readonly operation: Operation, public booking: Booking) {}
}

export class Operation {
  /** Its place in the shop's order. */
  place = 0;
  /** No arc from it to a later operation is shorter. */
  leastGap = 0;
  isMarked = false;
  readonly ends: readonly End[] = [new End(this), new End(this)];
  readonly seats: Seat[] = [];

  constructor(readonly task: Task) {}
}

/** The neighbour of an operation that is first or last on its machine. */
const NOWHERE = new End(null);
NOWHERE.reach = -Infinity;

/** The least distance between the starts of two bookings, of which the first is the earlier. */
export function gapAfter({ length, setups }: Booking, next: Seat): number {
  return setups === null ? length : length + (setups.get(next.operation.task) ?? 0);
}

/**
 * The disjunctive graph of a plan (Roy and Sussmann 1964), in which each machine has its tasks in some order. It has
 * only the lags that lead, and the deadlines.
 */
export class Shop {
  /** Every arc goes from an earlier operation to a later one. */
  readonly order: Operation[];
  /** By machine. */
  readonly queues: Seat[][] = [];
  /** Its reach is the length to beat, so that a path to a missed deadline is longer than that. */
  readonly deadline: End = new End(null);

  /** `finishes` has, by task, how long after its start the schedule may end. */
  constructor(
    plan: Plan,
    list: readonly Task[],
    finishes: ReadonlyMap<Task, Figure>,
    bookingsOf: (task: Task) => Booking[],
  ) {
    const operations = plan.tasks.map((task) => new Operation(task));
    const edge = new End(null);
    this.order = list.map(({ id }) => operations[id]);
    this.order.forEach((operation, place) => {
      const { task, ends, seats } = operation;
      const join = (side: number, end: End, gap: Figure): number =>
        ends[side].links.push({ end, gap, seat: null });
      operation.place = place;
      task.arcs.forEach((arcs, side) => {
        for (const { other, gap, leads } of arcs) {
          if (other.variable === NONE) join(side, side === 0 ? edge : this.deadline, gap);
          else if (leads) join(side, operations[other.id].ends[side], gap);
        }
      });
      // A bound that a neighbour's bound implies needs no link.
      const isImplied = (side: number, bound: (task: Task) => number): boolean =>
        task.arcs[side].some(({ other, leads }) =>
          leads && other.variable !== NONE && bound(other) >= bound(task)
        );
      if (!isImplied(0, ({ earliest }) => earliest)) join(0, edge, { value: task.earliest });
      if (!isImplied(1, ({ latest }) => -latest)) join(1, this.deadline, { value: 0 - task.latest });
      if (finishes.has(task)) join(1, edge, finishes.get(task)!);
      for (const booking of bookingsOf(task)) {
        const seat = new Seat(operation, booking);
        seats.push(seat);
        seat.links.forEach((link, side) => ends[side].links.push(link));
        this.#insert(seat, this.queueOf(booking).length);
      }
    });
  }

  queueOf({ machine }: Booking): Seat[] {
    return this.queues[machine] ??= [];
  }

  /** Moves a seat to an index in the queue of a booking. The caller ensures that this closes no cycle. */
  move(seat: Seat, booking: Booking, index: number): void {
    const { operation, queue } = seat;
    const [oldBefore, oldAfter] = seat.links.map(({ end }) => end.operation ?? operation);
    queue.splice(seat.index, 1);
    this.#link(queue, seat.index);
    seat.booking = booking;
    this.#insert(seat, index);
    const [before, after] = seat.links.map(({ end }) => end.operation ?? operation);
    const touched = [oldBefore, oldAfter, before, after, operation];
    const placesNow = (): number[] => touched.map(({ place }) => place);
    const places = placesNow();
    this.#putBefore(before, operation);
    this.#putBefore(operation, after);
    places.push(...placesNow());
    this.measure(Math.min(...places), Math.max(...places));
  }

  #insert(seat: Seat, index: number): void {
    const { operation, operation: { task, seats } } = seat;
    seat.queue = this.queueOf(seat.booking);
    seat.queue.splice(index, 0, seat);
    this.#link(seat.queue, index);
    this.#link(seat.queue, index + 1);
    operation.leastGap = Infinity;
    for (const { booking } of seats) operation.leastGap = Math.min(operation.leastGap, booking.length);
    for (const { gap, leads } of task.arcs[1]) {
      if (leads) operation.leastGap = Math.min(operation.leastGap, gap.value);
    }
  }

  /** Joins the seat at an index to the one before it, and numbers the seats from there on. */
  #link(queue: readonly Seat[], index: number): void {
    const before = index > 0 ? queue[index - 1] : null;
    const after = index < queue.length ? queue[index] : null;
    if (before) before.links[1].end = after?.operation.ends[1] ?? NOWHERE;
    if (after) after.links[0].end = before?.operation.ends[0] ?? NOWHERE;
    if (before && after) {
      before.links[1].gap.value = after.links[0].gap.value = gapAfter(before.booking, after);
    }
    for (let i = index; i < queue.length; i++) queue[i].index = i;
  }

  /** Mends the order for one new arc: what follows from its end goes behind its start. */
  #putBefore(first: Operation, second: Operation): void {
    const { order } = this;
    const late: Operation[] = [];
    let place = second.place;
    for (let from = place, last = first.place; first !== second && from <= last; from++) {
      const operation = order[from];
      operation.isMarked = operation === second ||
        operation.ends[0].links.some(({ end }) => end.operation?.isMarked);
      if (operation.isMarked) late.push(operation);
      else this.#setPlace(operation, place++);
    }
    for (const operation of late) {
      operation.isMarked = false;
      this.#setPlace(operation, place++);
    }
  }

  #setPlace(operation: Operation, place: number): void {
    this.order[place] = operation;
    operation.place = place;
  }

  /** Computes the heads from one place on, and the tails from another back. */
  measure(first = 0, last: number = this.order.length - 1): void {
    const { order } = this;
    for (let place = first; place < order.length; place++) extend(order[place].ends[0]);
    for (let place = last; place >= 0; place--) extend(order[place].ends[1]);
  }
}

function extend(end: End): void {
  end.reach = reachWithout(end, null);
}

/** The reach of an end, were it not for one of its links. */
export function reachWithout({ links }: End, left: Link | null): number {
  let reach = -Infinity;
  for (let i = 0; i < links.length; i++) {
    const link = links[i];
    const through = link.end.reach + link.gap.value;
    if (through > reach && link !== left) reach = through;
  }
  return reach;
}

/** False only if no path leads from one operation, towards a side, to another. */
export function mayReach(from: Operation, to: Operation, side: number): boolean {
  const early = side === 1 ? from : to;
  const late = side === 1 ? to : from;
  return from === to ||
    (early.place < late.place && early.ends[0].reach + early.leastGap <= late.ends[0].reach &&
      early.ends[1].reach >= early.leastGap + late.ends[1].reach);
}
