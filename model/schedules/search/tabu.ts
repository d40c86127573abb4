import type { Budget } from "../../../core/budget.ts";
import type { Random } from "../../../core/random.ts";
import type { Figure } from "./figures.ts";
import { type Booking, bookingsIn } from "./machines.ts";
import type { Plan, Task } from "./plan.ts";
import { gapAfter, type Link, mayReach, type Operation, reachWithout, type Seat, Shop } from "./shop.ts";

/** An order of the tasks, and the codes of the choices. */
export interface Draft {
  readonly list: readonly Task[];
  readonly codes: Float64Array;
}

/** A value of a task's own choice, and the one machine that it then holds. */
interface Mode {
  readonly variable: number;
  readonly code: number;
  readonly booking: Booking;
}

/** The steps for which undoing a move is forbidden: at least this many, and up to twice. */
const TENURE = 6;
/** Steps without a better schedule, after which it goes back to the best. */
const PATIENCE = 6000;
/** Bans are kept by a hash of this many bits. */
const BAN_BITS = 16;

/**
 * Tabu search on the critical path (Nowicki and Smutnicki 1996). An operation moves to either end of its block, or
 * from there into it (Zhang, Li, Guan and Rao 2007), or to another machine (Mastrolilli and Gambardella 2000). Moves
 * are ranked by the longest path through what they change (Balas and Vazacopoulos 1998).
 */
export class Tabu {
  /** The best schedule since it was last started; and its length, which is infinite if it misses a deadline. */
  best!: Draft;
  length = Infinity;
  readonly #plan: Plan;
  readonly #budget: Budget;
  readonly #random: Random;
  readonly #finishes: ReadonlyMap<Task, Figure>;
  readonly #bookingsOf: (task: Task) => Booking[];
  /** By task. */
  readonly #modes: Mode[][];
  /** By hash of two tasks, or of a task and a machine: the step until which the first may not go before, or onto, the second. */
  readonly #bans = new Int32Array(1 << BAN_BITS);
  #shop!: Shop;
  #codes!: Float64Array;
  #step = 0;
  /** The longest path of the best schedule, and the step at which it was last met. */
  #record = Infinity;
  #recordStep = 0;
  // The best move of this step so far.
  #estimate = 0;
  #seat: Seat | null = null;
  #mode: Mode | null = null;
  #index = 0;

  constructor(plan: Plan, finishes: ReadonlyMap<Task, Figure>, budget: Budget, random: Random) {
    this.#plan = plan;
    this.#budget = budget;
    this.#random = random;
    this.#finishes = finishes;
    this.#bookingsOf = bookingsIn(plan, budget);
    const owners = new Map<number, number>();
    for (const { choices } of plan.tasks) {
      choices.forEach((one) => owners.set(one, (owners.get(one) ?? 0) + 1));
    }
    this.#modes = plan.tasks.map((task) => {
      const variable = [...task.choices].find((one) => owners.get(one) === 1 && plan.choices.has(one))!;
      return (plan.choices.get(variable) ?? []).flatMap((code) => {
        plan.figures.choose(variable, code);
        const bookings = this.#bookingsOf(task);
        return bookings.length === 1 ? { variable, code, booking: bookings[0] } : [];
      });
    });
  }

  get hasMachines(): boolean {
    return this.#plan.tasks.some((task) => this.#bookingsOf(task).length > 0);
  }

  /** Starts from a schedule. */
  start(draft: Draft): void {
    this.length = this.#record = Infinity;
    this.#load(draft, this.#plan.forever);
    this.#noteRecord(this.#longest());
  }

  #load({ list, codes }: Draft, target: number): void {
    this.#plan.chooseAll(codes);
    this.#codes = this.#plan.figures.codes.slice();
    this.#shop = new Shop(this.#plan, list, this.#finishes, this.#bookingsOf);
    this.#shop.deadline.reach = target;
    this.#shop.measure();
    this.#recordStep = this.#step;
    this.#budget.spend(200 * list.length);
  }

  advance(until: number): void {
    const budget = this.#budget;
    this.#plan.chooseAll(this.#codes);
    while (budget.work < until && !budget.pause) {
      this.#step++;
      if (this.#step > this.#recordStep + PATIENCE) this.#load(this.best, this.#shop.deadline.reach);
      const longest = this.#longest();
      if (longest < this.#record) this.#noteRecord(longest);
      else {
        this.#chooseMove(longest);
        this.#makeMove();
      }
      budget.spend(100 + 5 * this.#shop.order.length);
    }
    this.#codes = this.#plan.figures.codes.slice();
  }

  #longest(): number {
    let longest = -Infinity;
    for (const { ends } of this.#shop.order) longest = Math.max(longest, ends[0].reach + ends[1].reach);
    return longest;
  }

  #snapshot(): void {
    this.best = { list: this.#shop.order.map(({ task }) => task), codes: this.#plan.figures.codes.slice() };
  }

  /** Once all deadlines are met, the next schedule must meet them and be shorter. */
  #noteRecord(longest: number): void {
    const shop = this.#shop;
    const meetsTarget = longest <= shop.deadline.reach;
    if (meetsTarget) {
      this.length = shop.order.reduce(
        (end, { task, ends }) =>
          Math.max(end, ends[0].reach + (this.#finishes.get(task)?.value ?? -Infinity)),
        -Infinity,
      );
      shop.deadline.reach = this.length - 1;
      shop.measure();
    }
    if (meetsTarget || this.length === Infinity) this.#snapshot();
    this.#record = this.#longest();
    this.#recordStep = this.#step;
  }

  /** Any link that gives an operation its reach on one side. It keeps to the order, so that every walk ends. */
  #criticalLink({ ends, place }: Operation, side: number): Link | null {
    const { links, reach } = ends[side];
    let found: Link | null = null;
    for (const link of links) {
      const { end, gap } = link;
      if (end.reach + gap.value !== reach) continue;
      if (end.operation && end.operation.place > place !== (side === 1)) continue;
      if (!found || this.#random.next() < 0.5) found = link;
    }
    return found;
  }

  /** Weighs the moves along one longest path. A *block* is a run of it along one machine. */
  #chooseMove(longest: number): void {
    const { order } = this.#shop;
    let place = this.#random.below(order.length);
    while (order[place].ends[0].reach + order[place].ends[1].reach < longest) {
      place = (place + 1) % order.length;
    }
    let operation: Operation | null = order[place];
    for (
      let earlier: Operation | null = operation;
      earlier;
      earlier = this.#criticalLink(earlier, 0)?.end.operation ?? null
    ) {
      operation = earlier;
    }
    this.#seat = null;
    this.#estimate = Infinity;
    let first: Seat | null = null;
    let size = 0;
    while (operation) {
      const link = this.#criticalLink(operation, 1);
      const seat = link?.seat ?? null;
      if (operation.seats.length === 1) this.#weighModes(operation.seats[0]);
      if (first && first.queue !== seat?.queue) {
        this.#weighBlock(first.queue, first.index, first.index + size);
        first = null;
      }
      size = first ? size + 1 : 1;
      first ??= seat;
      operation = link?.end.operation ?? null;
    }
  }

  #weighBlock(queue: readonly Seat[], first: number, last: number): void {
    for (let i = first; i <= last; i++) setOuter(queue[i]);
    this.#budget.spend(4 * (last - first + 1) ** 2);
    const opens = queue[first].operation.ends[0].reach === 0;
    const closes = queue[last].operation.ends[1].reach === queue[last].booking.length;
    for (let i = first; i < last; i++) {
      if (!closes || i === first) this.#weighShift(queue, i, last);
      if (last - first === 1) return;
      if (!opens || i + 1 === last) this.#weighShift(queue, i + 1, first);
      if (!opens && i > first + 1) this.#weighShift(queue, first, i);
      if (!closes && i > first && i < last - 1) this.#weighShift(queue, last, i);
    }
  }

  /** Weighs the move of one seat past its neighbours, up to and including the one at `to`. */
  #weighShift(queue: readonly Seat[], from: number, to: number): void {
    const side = to > from ? 1 : 0;
    const stride = 2 * side - 1;
    const moved = queue[from];
    let previous = from - stride >= 0 && from - stride < queue.length ? queue[from - stride] : null;
    let reach = moved.links[1 - side].end.reach;
    let estimate = -Infinity;
    let isBanned = false;
    for (let i = from + stride; previous !== moved; i += stride) {
      const seat = i === to + stride ? moved : queue[i];
      reach = Math.max(seat.outer[1 - side], previous ? reach + gapTowards(previous, seat, side) : reach);
      estimate = Math.max(estimate, reach + seat.outer[side]);
      isBanned ||= seat !== moved && this.#bans[banOf(seat, moved, side)] > this.#step;
      previous = seat;
    }
    const beyond = queue[to].links[side].end;
    if (beyond.operation) {
      estimate = Math.max(estimate, reach + gapTowards(moved, queue[to + stride], side) + beyond.reach);
    }
    estimate = this.#rank(estimate, isBanned);
    if (estimate < this.#estimate && mayPass(moved, queue[to], side)) this.#prefer(estimate, moved, null, to);
  }

  #weighModes(seat: Seat): void {
    const { task } = seat.operation;
    const modes = this.#modes[task.id];
    if (modes.length > 0) setOuter(seat);
    for (const mode of modes) {
      const { booking } = mode;
      if (booking.machine === seat.booking.machine) continue;
      const queue = this.#shop.queueOf(booking);
      const growth = booking.length - seat.booking.length;
      const isBanned = this.#bans[hash(task.id, ~booking.machine)] > this.#step;
      this.#budget.spend(5 + queue.length);
      for (let index = 0; index <= queue.length; index++) {
        const before = index > 0 ? queue[index - 1] : null;
        const after = index < queue.length ? queue[index] : null;
        const head = before ? before.operation.ends[0].reach + gapAfter(before.booking, seat) : -Infinity;
        const tail = after ? after.operation.ends[1].reach + gapAfter(booking, after) : -Infinity;
        const length = Math.max(head, seat.outer[0]) + Math.max(tail, seat.outer[1] + growth);
        if (length > this.#estimate) continue;
        const estimate = this.#rank(length, isBanned);
        if (estimate >= this.#estimate || (before && !mayPass(seat, before, 1))) continue;
        if (!after || mayPass(seat, after, 0)) this.#prefer(estimate, seat, mode, index);
      }
    }
  }

  /** Ties fall by chance. A banned move is a last resort, unless it promises a record. */
  #rank(estimate: number, isBanned: boolean): number {
    const chance = this.#random.next();
    return isBanned && estimate >= this.#record ? (2 + chance) * this.#plan.forever : estimate + chance;
  }

  #prefer(estimate: number, seat: Seat, mode: Mode | null, index: number): void {
    this.#estimate = estimate;
    this.#seat = seat;
    this.#mode = mode;
    this.#index = index;
  }

  #makeMove(): void {
    const seat = this.#seat;
    const mode = this.#mode;
    const to = this.#index;
    if (!seat) return this.#shop.measure();
    const expiry = this.#step + 1 + TENURE + this.#random.below(TENURE + 1);
    if (mode) {
      this.#bans[hash(seat.operation.task.id, ~seat.booking.machine)] = expiry;
      this.#plan.figures.choose(mode.variable, mode.code);
    } else {
      const side = to > seat.index ? 1 : 0;
      for (let i = to; i !== seat.index; i += 1 - 2 * side) {
        this.#bans[banOf(seat, seat.queue[i], side)] = expiry;
      }
    }
    this.#shop.move(seat, mode?.booking ?? seat.booking, to);
  }
}

function hash(a: number, b: number): number {
  return Math.imul((a << 15) + b, 0x9e3779b1) >>> 32 - BAN_BITS;
}

/** The ban on `next` being on a side of `seat`. */
function banOf(
  { operation: { task: seat } }: Seat,
  { operation: { task: next } }: Seat,
  side: number,
): number {
  return side === 1 ? hash(seat.id, next.id) : hash(next.id, seat.id);
}

function gapTowards(seat: Seat, next: Seat, side: number): number {
  return side === 1 ? gapAfter(seat.booking, next) : gapAfter(next.booking, seat);
}

function setOuter({ operation: { ends }, links, outer }: Seat): void {
  outer[0] = reachWithout(ends[0], links[0]);
  outer[1] = reachWithout(ends[1], links[1]);
}

/** Whether a seat can go on a side of another without closing a cycle. */
function mayPass(seat: Seat, { operation }: Seat, side: number): boolean {
  for (const { end, seat: along } of seat.operation.ends[side].links) {
    if (along !== seat && end.operation && mayReach(end.operation, operation, side)) return false;
  }
  return true;
}
