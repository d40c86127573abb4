// Fair shares by number partitioning. With large sizes few deals are even, and neither bounds nor learning find them.
import type { Steps } from "../../core/budget.ts";
import { CHOSEN } from "../../core/domains/trail.ts";
import { Dealer, type Item } from "../../core/search/dealer.ts";
import { middle } from "../../core/search/goal.ts";
import type { Found } from "../../core/search/search.ts";
import { ShareGoal, type Sharing } from "../../core/search/share_goal.ts";
import { tuning } from "../../core/tuning.ts";
import { DOMINANT, type Method } from "../scheduler.ts";
import type { Stage } from "../stage.ts";

export function dealing(stage: Stage): Method[] {
  const { goal, engine: { store } } = stage;
  if (!stage.isTotal || !(goal instanceof ShareGoal)) return [];
  const isDealt = [...goal.sharing.items].every(([variable, { values }]) =>
    store.valuesOf(variable).every((value) => values.includes(value))
  );
  return isDealt ? [new Dealing(stage, goal.sharing)] : [];
}

/** An item with the value of its variable that gives it to each taker. */
interface Lot extends Item {
  readonly variable: number;
  readonly values: readonly number[];
}

/**
 * Tries the least cost, which even shares would have, and then bisects. The dealer knows only who may take what, so the engine tries each deal against the other rules.
 * Once it has refused one, takers or items that look equal may not be, and the dealer stops skipping them.
 */
class Dealing implements Method {
  readonly #stage: Stage;
  readonly #sharing: Sharing;
  #target = Infinity;
  /** The search for that target. */
  #search: { dealer: Dealer<Lot>; deals: Iterator<true | null> } | null = null;
  #refusals = 0;
  /** Whether the engine has neither completed a deal nor refuted it, so that no proof can follow. */
  #isStuck = false;

  constructor(stage: Stage, sharing: Sharing) {
    this.#stage = stage;
    this.#sharing = sharing;
  }

  promise(): number {
    return this.#isStuck ? 0 : DOMINANT / (4 + this.#refusals / 100);
  }

  *advance(until: number): Steps<void> {
    const stage = this.#stage;
    while (stage.continues(until) && !this.#isStuck && (yield* stage.confine())) {
      const { floor, goal, ceiling, engine } = stage;
      const highest = Math.min(ceiling - 1, goal.worst(engine.store));
      if (this.#target < floor || this.#target > highest) {
        this.#target = this.#target === Infinity ? floor : middle(floor, highest);
        this.#search = null;
      }
      yield* stage.probe(this.#target, () => this.#seek(until));
    }
  }

  *#seek(until: number): Steps<Found> {
    const { engine, engine: { budget } } = this.#stage;
    if (!(yield* engine.settle())) return null;
    while (budget.work <= until) {
      if (budget.pause) yield;
      const { dealer, deals } = this.#search ??= this.#begin();
      const { done, value: isDeal } = deals.next();
      if (done) return null;
      if (!isDeal) continue;
      const { level } = engine.store;
      const found = yield* this.#complete(dealer);
      engine.backtrack(level);
      this.#isStuck = found === undefined;
      if (found !== null) return found;
      if (this.#refusals++ === 0) this.#search = null;
    }
  }

  /** Plays a deal on the engine, and tells the dealer the first hand that fails. */
  *#complete({ hands }: Dealer<Lot>): Steps<Found> {
    const { engine, engine: { store }, search } = this.#stage;
    store.push();
    for (const [i, { taker, items }] of hands.entries()) {
      const isAlive = items.every(({ variable, values }) =>
        store.narrow(variable, values[taker], values[taker], CHOSEN)
      );
      if (isAlive && (yield* engine.settle())) continue;
      hands.length = i + 1;
      return null;
    }
    return yield* search.find({ conflicts: tuning.patience });
  }

  #begin(): { dealer: Dealer<Lot>; deals: Iterator<true | null> } {
    const { store, budget } = this.#stage.engine;
    const { items, bases, bounds } = this.#sharing;
    const { loads, sorted } = bounds();
    const lots = [...items].map(([variable, { size, values }]): Lot => {
      return { variable, size, values, may: values.map((value) => store.has(variable, value)) };
    }).sort((a, b) => b.size - a.size);
    const dealer = new Dealer<Lot>(
      bases.map((base, i) => ({ base, load: loads[i] })),
      this.#refusals === 0,
      budget,
    );
    const [lows, highs] = [0, 1].map((side) => sorted.map((ends) => ends[side]).sort((a, b) => a - b));
    return { dealer, deals: dealer.deal(lots, [...bases.keys()], lows, highs) };
  }
}
