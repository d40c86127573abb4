// Searches without learning. They win where the rules are hard, bounds are weak, and failures teach little.
import type { Steps } from "../../core/budget.ts";
import { DenseSearch } from "../../core/search/dense.ts";
import { densePart } from "../../core/search/dense_part.ts";
import { PackedMatrix } from "../../core/search/packed_matrix.ts";
import { type Goal, middle } from "../../core/search/goal.ts";
import { PlainSearch, type Runner } from "../../core/search/plain.ts";
import type { Found } from "../../core/search/search.ts";
import { DOMINANT, HELPING, LEADING, type Method, TRAILING } from "../scheduler.ts";
import type { Stage } from "../stage.ts";

/** An order with more values than this is bisected. One with fewer is refuted rank by rank. */
const FEW_RANKS = 32;
/** The work after which plain search in the goals' order no longer leads: it may be lost under an early choice. */
const PLAIN_PATIENCE = 5e7;

/** The kernel for a small dense part of the matrix. It is so fast that it leads while the failures lie there. */
export function packed(stage: Stage): Method[] {
  const matrix = PackedMatrix.of(stage.engine);
  if (matrix === null) return [];
  const runner = new DenseSearch(stage.engine, matrix, stage.search);
  const promise = (): number => {
    if (!runner.isApt) return TRAILING;
    return stage.isTotal && !stage.root.isWeak ? LEADING : 4 * DOMINANT;
  };
  return [new Exhaustion(stage, runner, promise)];
}

/** Branching by failures, and for orders, in the goals' order too. */
export function plain(stage: Stage): Method[] {
  const { engine, search, root } = stage;
  const byFailures = new PlainSearch(engine, []);
  if (stage.isTotal) return [new Exhaustion(stage, byFailures, () => root.isWeak ? HELPING / 2 : TRAILING)];
  const inOrder = new PlainSearch(engine, stage.goals);
  const promise = (runner: PlainSearch, most: number) => (): number =>
    search.isJumping ? TRAILING : TRAILING + most / (1 + (runner.work / PLAIN_PATIENCE) ** 6);
  return [
    new Exhaustion(
      stage,
      inOrder,
      promise(inOrder, densePart(engine).length > 0 ? LEADING : 4 * DOMINANT),
      true,
    ),
    new Exhaustion(stage, byFailures, promise(byFailures, LEADING)),
  ];
}

function targetOf({ goal, floor, ceiling, isTotal, engine: { store } }: Stage): number {
  if (isTotal || ceiling === Infinity && store.width[goal.variable] === 0) return ceiling - 1;
  return store.span(goal.variable) <= FEW_RANKS
    ? floor
    : middle(floor, Math.min(ceiling - 1, goal.worst(store)));
}

/** One tree serves turn after turn, for as long as its target only falls. */
class Exhaustion implements Method {
  readonly promise: () => number;
  readonly #stage: Stage;
  readonly #runner: Runner;
  readonly #isInOrder: boolean;
  /** What the tree is for. */
  #goal: Goal | null = null;
  #target = Infinity;

  constructor(stage: Stage, runner: Runner, promise: () => number, isInOrder = false) {
    this.#stage = stage;
    this.#runner = runner;
    this.promise = promise;
    this.#isInOrder = isInOrder;
  }

  *advance(until: number): Steps<void> {
    const stage = this.#stage;
    while (stage.continues(until) && (yield* stage.confine())) {
      const { goal } = stage;
      const target = targetOf(stage);
      const isNew = goal !== this.#goal || target > this.#target;
      this.#goal = goal;
      this.#target = target;
      const found = yield* stage.probe(target, () => this.#seek(isNew, until));
      if (found && this.#isInOrder) stage.conclude(found);
    }
  }

  *#seek(isNew: boolean, until: number): Steps<Found> {
    if (!(yield* this.#stage.engine.settle())) return null;
    if (isNew) this.#runner.begin();
    return yield* this.#runner.resume(until);
  }
}
