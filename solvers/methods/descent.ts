import type { Steps } from "../../core/budget.ts";
import { middle } from "../../core/search/goal.ts";
import { tuning } from "../../core/tuning.ts";
import { Guided, hasSums, Learning, type Seeker } from "../finder.ts";
import { LEADING, type Method, TRAILING } from "../scheduler.ts";
import type { Stage } from "../stage.ts";
import { cheapest, costOf } from "../totals.ts";

/** The work of a conflict on a model that learning suits. */
const CONFLICT_WORK = 50_000;
const FEW_CONFLICTS = 5;

/** Search with learning. It proves a total where the difficulty lies in rules that no bound can see into. */
export function descent(stage: Stage): Method[] {
  const { engine, search, task, root } = stage;
  const terms = stage.isTotal && !task.best ? costOf(engine, stage.goal)?.terms : null;
  for (const term of terms ?? []) search.suggest(term.variable, cheapest(engine.store, term));
  for (let i = 0; i < task.hints.length; i++) {
    if (!Number.isNaN(task.hints[i])) search.suggest(i + 1, task.hints[i]);
  }
  const promise = (age: number): number => {
    const atFirst = (stage.isTotal ? root.isWeak : search.isJumping) ? LEADING : TRAILING;
    // Where conflicts are few and far between, so is what it learns.
    const pace = Math.min(1, CONFLICT_WORK * (search.conflicts + 10) / (search.work + 1));
    return atFirst + LEADING * (task.best ? age * Math.max(0.8, 3 * pace) : 0.1 + 7 * age ** 4);
  };
  return [new Descent(stage, new Learning(search), promise)];
}

/** The same with the relaxation as a guide, for orders on a model with sums. */
export function guided(stage: Stage): Method[] {
  if (stage.isTotal || !hasSums(stage.engine)) return [];
  const seeker = new Guided(stage.engine, stage.search);
  return [new Descent(stage, seeker, () => seeker.promise())];
}

/** Probes for ever better solutions, near the best one. */
class Descent implements Method {
  readonly price: number;
  readonly promise: Method["promise"];
  readonly #stage: Stage;
  readonly #seeker: Seeker;
  /** By how much the next solution should be better, up to half of the gap: twice as much after each success. */
  #stride = Infinity;
  #leastWork = 0;

  constructor(stage: Stage, seeker: Seeker, promise: Method["promise"]) {
    this.#stage = stage;
    this.#seeker = seeker;
    this.promise = promise;
    this.price = seeker.price -
      (stage.isTotal && !stage.task.best
        ? tuning.firstTurn + tuning.firstTurnPerUnit * stage.engine.size
        : 0);
  }

  *advance(until: number): Steps<void> {
    const stage = this.#stage;
    const { search, task, engine: { budget } } = stage;
    while (stage.continues(until) && (yield* stage.confine())) {
      const { floor, ceiling } = stage;
      const target = task.best ? Math.max(ceiling - this.#stride, middle(floor, ceiling - 1)) : Infinity;
      // An ambitious probe has only a part of the turn.
      const part = (until - budget.work) / (target < ceiling - 1 ? 2 : 1);
      const limit = budget.work + Math.max(part, this.#leastWork);
      const { conflicts, work } = search;
      task.best?.forEach((value, variable) => search.suggest(variable, value));
      budget.spend(stage.engine.store.variables);
      const found = yield* stage.probe(target, () => this.#seeker.seek(limit));
      // A probe that met few conflicts was not too hard, but too short to reach the bottom.
      const wasShort = found === undefined && search.conflicts - conflicts < FEW_CONFLICTS;
      if (wasShort) this.#leastWork = 2 * (search.work - work);
      if (ceiling === Infinity || wasShort) return;
      this.#stride = found === undefined ? Math.ceil((ceiling - target) / 8) : 2 * (ceiling - target);
    }
  }
}
