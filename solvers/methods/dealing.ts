// Fair shares by number partitioning. With large sizes few deals are even, and neither bounds nor learning find them.
import type { Steps } from "../../core/budget.ts";
import { CHOSEN } from "../../core/domains/trail.ts";
import { Dealer } from "../../core/search/dealer.ts";
import { middle } from "../../core/search/goal.ts";
import type { Found } from "../../core/search/search.ts";
import { ShareGoal, type Sharing } from "../../core/search/share_goal.ts";
import { tuning } from "../../core/tuning.ts";
import { DOMINANT, type Method, TRAILING } from "../scheduler.ts";
import type { Stage } from "../stage.ts";

export function dealing(stage: Stage): Method[] {
  const { goal, engine: { store } } = stage;
  if (!stage.isTotal || !(goal instanceof ShareGoal)) return [];
  const isDealt = [...goal.sharing.items].every(([variable, { takers }]) =>
    store.valuesOf(variable).every((value) => value in takers)
  );
  return isDealt ? [new Dealing(stage, goal.sharing)] : [];
}

/**
 * Bisects the goal. The dealer knows only who may take what, so the engine tries each deal against the other rules.
 * Where there is no deal there is no solution; where all were refused there may be, since equal deals are skipped.
 */
class Dealing implements Method {
  readonly #stage: Stage;
  readonly #sharing: Sharing;
  #target = Infinity;
  /** The search for that target: the value of each variable in each deal, and null where it can pause. */
  #deals: Iterator<number[][] | null> | null = null;
  /** Deals that the engine has refused: for this target, and in all. */
  #isRefused = false;
  #refusals = 0;
  /** Every deal that costs less has been tried. */
  #floor = -Infinity;

  constructor(stage: Stage, sharing: Sharing) {
    this.#stage = stage;
    this.#sharing = sharing;
  }

  promise(): number {
    return this.#floor >= this.#stage.ceiling ? 0 : TRAILING + DOMINANT / (4 + this.#refusals / 100);
  }

  *advance(until: number): Steps<void> {
    const stage = this.#stage;
    while (stage.continues(until) && (yield* stage.confine())) {
      const floor = Math.max(this.#floor, stage.floor);
      const ceiling = Math.min(stage.ceiling, stage.goal.worst(stage.engine.store) + 1);
      if (floor >= ceiling) return void (this.#floor = Infinity);
      if (!this.#deals || this.#target < floor || this.#target >= ceiling) {
        this.#target = middle(floor, ceiling - 1);
        this.#deals = null;
        this.#isRefused = false;
      }
      yield* stage.probe(this.#target, () => this.#seek(until));
    }
  }

  *#seek(until: number): Steps<Found> {
    const { engine, engine: { store, budget }, search } = this.#stage;
    if (!(yield* engine.settle())) return null;
    const { level } = store;
    this.#deals ??= this.#dealsNow();
    while (budget.work <= until) {
      if (budget.pause) yield;
      const { done, value: deal } = this.#deals.next();
      if (done) {
        this.#floor = this.#target + 1;
        return this.#isRefused ? undefined : null;
      }
      if (!deal) continue;
      store.push();
      const found = deal.every(([variable, value]) => store.narrow(variable, value, value, CHOSEN)) &&
        (yield* engine.settle()) && (yield* search.find({ conflicts: tuning.patience }));
      engine.backtrack(level);
      if (found) return found;
      this.#isRefused = true;
      this.#refusals++;
    }
  }

  /** It reads the domains at its first step, and never again. */
  *#dealsNow(): Generator<number[][] | null> {
    const { store, budget } = this.#stage.engine;
    const { loads, sorted } = this.#sharing.bounds();
    const items = [...this.#sharing.items].map(([variable, { size, takers }]) => {
      const values = store.valuesOf(variable);
      return {
        size,
        takers: values.reduce((bits, value) => bits | 1 << takers[value], 0),
        choose: (taker: number) => [variable, values.find((value) => takers[value] === taker)!],
      };
    }).sort((a, b) => b.size - a.size);
    const dealer = new Dealer(this.#sharing.bases.map((base, i) => ({ base, load: loads[i] })), budget);
    const [lows, highs] = [0, 1].map((side) => sorted.map((bounds) => bounds[side]).sort((a, b) => a - b));
    for (const isDealt of dealer.deal(items, [...loads.keys()], lows, highs)) {
      yield isDealt && items.map((item) => item.choose(dealer.owners.get(item)!));
    }
  }
}
