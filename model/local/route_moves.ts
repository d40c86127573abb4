import { NONE } from "../../core/domains/trail.ts";
import type { Random } from "../../core/random.ts";
import type { Move, MoveMaker } from "./move.ts";
import type { Route } from "./routes.ts";

/** Most moves bring an item next to one of about so many that are nearest to it. */
const NEAREST = 4;

/** Moves that keep a route one loop (Lin 1965; Or 1976). Each gives a *tail* a new successor, its *head*. */
export class RouteMoves {
  readonly makers: readonly MoveMaker[];
  readonly #route: Route;
  readonly #move: Move;
  readonly #random: Random;
  /** By item: the others, the cheapest to go to first. */
  readonly #nearest: readonly (readonly number[])[];
  /** The tail's place in the loop. Other places are counted from it. */
  #origin = 0;
  #isPossible = true;

  /** `costOf` gives what a variable's code costs by itself. */
  constructor(route: Route, move: Move, random: Random, costOf: (variable: number, code: number) => number) {
    this.#route = route;
    this.#move = move;
    this.#random = random;
    this.#nearest = route.variables.map((variable, tail) => {
      const costs = route.codes[tail].map((code) => costOf(variable, code) + random.next() * 1e-3);
      return [...costs.keys()].filter((head) => head !== tail && !Number.isNaN(route.codes[tail][head])).sort(
        (a, b) => costs[a] - costs[b],
      );
    });
    const shapes = [this.#reverse, this.#shift, this.#shiftFar, this.#exchange, this.#carry];
    this.makers = shapes.map((shape) => (variable) => this.#make(variable, shape));
  }

  /** Makes a first loop, by going on to the nearest item that is left. */
  start(codes: Float64Array): void {
    const { variables, codes: arcs } = this.#route;
    const isVisited = new Uint8Array(variables.length);
    for (let tail = 0; !isVisited[tail];) {
      isVisited[tail] = 1;
      const head = this.#nearest[tail].find((item) => !isVisited[item]) ?? 0;
      codes[variables[tail]] = arcs[tail][head] || 0;
      tail = head;
    }
  }

  #make(variable: number, shape: (reach: number) => void): void {
    const route = this.#route;
    const tail = route.itemOf(variable);
    const head = this.#near(tail);
    const isSkipping = route.maySkip && (route.places[tail] === NONE || this.#random.next() < 0.2);
    this.#isPossible = true;
    this.#origin = route.places[tail];
    if (head === undefined) return;
    if (isSkipping || route.places[head] === NONE) this.#toggle(tail, head);
    else if (this.#placeOf(head) > 1) shape.call(this, this.#placeOf(head));
    if (!this.#isPossible) this.#move.size = 0;
  }

  #near(item: number): number {
    const others = this.#nearest[item];
    const random = this.#random;
    const rank = random.next() < 0.1
      ? random.below(others.length)
      : Math.floor(-NEAREST * Math.log(random.next()));
    return others[rank % others.length];
  }

  #placeOf(item: number): number {
    const place = this.#route.places[item] - this.#origin;
    return place < 0 ? place + this.#route.order.length : place;
  }

  #at(place: number): number {
    const { order } = this.#route;
    const index = this.#origin + place;
    return order[index < order.length ? index : index % order.length];
  }

  #join(tail: number, head: number): void {
    const code = this.#route.codes[tail][head];
    this.#isPossible &&= !Number.isNaN(code);
    this.#move.add(this.#route.variables[tail], code);
  }

  #link(from: number, to: number): void {
    this.#join(this.#at(from), this.#at(to));
  }

  #turn(first: number, last: number): void {
    for (let place = first; place < last; place++) this.#link(place + 1, place);
  }

  /** The last place of a short run from `first`, at most `limit`. */
  #runEnd(first: number, limit: number): number {
    return Math.min(limit, first + Math.floor(-1.5 * Math.log(this.#random.next())));
  }

  /** Reverses what lies between the two, or all the rest if that is less. */
  #reverse(reach: number): void {
    const { length } = this.#route.order;
    const [before, last] = 2 * reach <= length ? [0, reach] : [reach, length];
    this.#link(before, last);
    this.#turn(before + 1, last);
    this.#link(before + 1, last + 1);
  }

  /** Moves a run that begins with the head to just after the tail. */
  #shift(reach: number, last = this.#runEnd(reach, this.#route.order.length - 1)): void {
    this.#link(0, reach);
    this.#link(last, 1);
    this.#link(reach - 1, last + 1);
  }

  /** The same for a run of any length, which ends near what it comes before. */
  #shiftFar(reach: number): void {
    const end = this.#near(this.#at(1));
    if (this.#route.places[end] !== NONE && this.#placeOf(end) >= reach) {
      this.#shift(reach, this.#placeOf(end));
    }
  }

  /** Moves a run that begins with the tail, turned round, to just before the head. */
  #carry(reach: number): void {
    const { length } = this.#route.order;
    const last = this.#runEnd(0, reach - 2);
    if (reach === length - 1 && last === 0) return;
    this.#link(length - 1, last + 1);
    this.#link(reach - 1, last);
    this.#turn(0, last);
    this.#link(0, reach);
  }

  /** Exchanges a run after the tail with one that begins with the head. */
  #exchange(reach: number): void {
    if (reach < 3) return;
    const own = this.#runEnd(1, reach - 2);
    const other = this.#runEnd(reach, this.#route.order.length - 1);
    this.#link(0, reach);
    this.#link(other, own + 1);
    this.#link(reach - 1, 1);
    this.#link(own, other + 1);
  }

  /** Takes an item that is left out into the loop, after the other; or else leaves the tail out. */
  #toggle(tail: number, head: number): void {
    const route = this.#route;
    const [inside, outside] = route.places[tail] === NONE ? [head, tail] : [tail, head];
    if (route.places[inside] === NONE) return;
    if (route.places[outside] === NONE) {
      this.#join(outside, route.next(inside));
      this.#join(inside, outside);
    } else if (route.order.length > 2) {
      this.#link(route.order.length - 1, 1);
      this.#join(tail, tail);
    }
  }
}
