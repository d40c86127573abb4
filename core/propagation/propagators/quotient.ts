import type { Store } from "../../domains/store.ts";
import { CELL, REASON, secondReason } from "../../domains/trail.ts";
import { floorDivide, inputCell, magnitude, slackAt } from "../../learning/inequality.ts";
import { type Inequality, Propagator } from "../propagator.ts";
import { firstStepBetween } from "./wedge.ts";

/** Integer ranks of quotients. The plain scale rounds them down. */
export class Scale {
  /** The quotient at which a rank begins. */
  start(rank: number): [top: bigint, bottom: bigint] {
    return [BigInt(rank), 1n];
  }

  /** The last rank that begins at or below a quotient. */
  rank(top: number, bottom: number): number {
    return Math.floor(top / bottom) + 0;
  }

  /** The least and the greatest rank of the quotients of two ranges. */
  ranks(minTop: number, maxTop: number, minBottom: number, maxBottom: number): [min: number, max: number] {
    return [
      this.rank(minTop, minTop < 0 ? minBottom : maxBottom),
      this.rank(maxTop, maxTop < 0 ? maxBottom : minBottom),
    ];
  }
}

/**
 * A scale that tells apart all the quotients `top / bottom` with a top of magnitude up to T and a bottom from 1 to B.
 *
 * Two such quotients differ by at least 1 / B², and their inverses by at least 1 / T². So ranks begin at each
 * multiple of 1 / B² up to T / B, and from there wherever the inverse is a multiple of 1 / T². Each stretch has
 * T * B ranks, and negative quotients mirror them.
 */
export class FineScale extends Scale {
  readonly #topSquared: bigint;
  readonly #bottomSquared: bigint;
  readonly #stretch: bigint;

  constructor(mostTop: number, mostBottom: number) {
    super();
    this.#topSquared = BigInt(mostTop) ** 2n;
    this.#bottomSquared = BigInt(mostBottom) ** 2n;
    this.#stretch = BigInt(mostTop) * BigInt(mostBottom);
  }

  /** One past the last rank, the bottom may be zero. */
  override start(rank: number): [top: bigint, bottom: bigint] {
    const size = BigInt(Math.abs(rank));
    if (size <= this.#stretch) return [BigInt(rank), this.#bottomSquared];
    return [rank < 0 ? -this.#topSquared : this.#topSquared, 2n * this.#stretch - size];
  }

  override rank(top: number, bottom: number): number {
    const [t, b] = [BigInt(top), BigInt(bottom)];
    const scaled = t * this.#bottomSquared;
    if (magnitude(scaled) <= this.#stretch * b) return Number(floorDivide(scaled, b));
    const end = t < 0n ? -2n * this.#stretch : 2n * this.#stretch;
    return Number(end + floorDivide((t < 0n ? b : -b) * this.#topSquared, magnitude(t)));
  }
}

/**
 * `rank` is the rank of `top / bottom`, over intervals, where `bottom` is positive. Each bound of the rank is a
 * linear inequality between the other two, which is propagated in exact integers. The two make a wedge, which may
 * be so thin that they would creep along it, so the bottom skips to where it has an integer point.
 */
export class Quotient extends Propagator {
  readonly #scale: Scale;

  constructor(store: Store, top: number, bottom: number, rank: number, scale: Scale) {
    super(store, [top, bottom, rank], 2000, false);
    this.#scale = scale;
  }

  propagate(): boolean {
    const { store, scope: [top, bottom, rank] } = this;
    const ends = this.#scale.ranks(store.min(top), store.max(top), store.min(bottom), store.max(bottom));
    return store.narrow(rank, ...ends, this.reason) && this.#enforce(this.reason) &&
      this.#enforce(secondReason(this.reason)) && this.#skip(1) && this.#skip(-1);
  }

  /** Takes the bottom's least or greatest value, if it keeps moving, to one for which some top has a rank left. */
  #skip(direction: 1 | -1): boolean {
    const { store, scope: [, bottom, rank] } = this;
    const cell = store.first[bottom] + (direction === 1 ? 0 : 1);
    if (store.moves(cell) < 2) return true;
    const [lowTop, lowBottom] = this.#scale.start(store.min(rank));
    const [highTop, highBottom] = this.#scale.start(store.max(rank) + 1);
    const mayBeZero = lowTop <= 0n && highTop > 0n;
    if (mayBeZero || lowBottom === 0n || highBottom === 0n) return true;
    // No quotient lies strictly between the end of the last rank and this, which is just below it.
    const most = BigInt(store.max(bottom));
    const [lastTop, lastBottom] = [highTop * most - 1n, highBottom * most];
    if (lastTop * lowBottom < lowTop * lastBottom) return store.wipe(rank, this.reason);
    const sign = BigInt(direction);
    const from = sign * BigInt(store.bounds[cell]);
    const steps = firstStepBetween(
      { slope: sign * lowTop, offset: from * lowTop, divisor: lowBottom },
      { slope: sign * lastTop, offset: from * lastTop, divisor: lastBottom },
    );
    // Of the two inequalities, the one that bounds the bottom on this side.
    const reason = (lowTop > 0n) === (direction === 1) ? secondReason(this.reason) : this.reason;
    return store.raise(cell, store.bounds[cell] + Number(steps), reason);
  }

  /** For its first reason, that the quotient is at least the start of the least rank; else below the end of the last. */
  #side(reason: number, time: number): Inequality {
    const { store, scope: [top, bottom, rank] } = this;
    const isLower = reason === this.reason;
    const cell = store.first[rank];
    const [t, b] = this.#scale.start(isLower ? store.boundAt(cell, time) : 1 - store.boundAt(cell + 1, time));
    const sign = isLower ? 1n : -1n;
    const terms = new Map<number, bigint>();
    if (b !== 0n) terms.set(top, -sign * b);
    if (t !== 0n) terms.set(bottom, sign * t);
    return { terms, bound: isLower ? 0n : -1n, given: [rank] };
  }

  #enforce(reason: number): boolean {
    const { store } = this;
    const side = this.#side(reason, store.top);
    const slack = slackAt(store, side, store.top);
    for (const [variable, coefficient] of side.terms) {
      const cell = inputCell(store, variable, coefficient);
      const farthest = BigInt(store.bounds[cell]) + floorDivide(slack, magnitude(coefficient));
      if (!store.raise(cell ^ 1, Number(-farthest), reason)) return false;
    }
    return true;
  }

  override inequality(entry: number): Inequality | null {
    const { trail, owner } = this.store;
    return owner[trail[entry + CELL]] === this.scope[2] ? null : this.#side(trail[entry + REASON], entry);
  }
}
