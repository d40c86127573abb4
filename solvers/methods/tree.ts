import type { Steps } from "../../core/budget.ts";
import { CHOSEN } from "../../core/domains/trail.ts";
import { Linear } from "../../core/propagation/propagators/linear.ts";
import { Pseudocosts } from "../../core/relaxation/branching.ts";
import { Relaxation } from "../../core/relaxation/relaxation.ts";
import { tuning } from "../../core/tuning.ts";
import { relaxationPrice } from "../finder.ts";
import { DOMINANT, HELPING, LEADING } from "../scheduler.ts";
import type { Stage } from "../stage.ts";
import type { StageMethod } from "./mod.ts";

/** Conflicts that the first dive for a solution may have. */
const DIVE_CONFLICTS = 30;
/** Rounds of cuts go on while each two close this share of the gap; less will do once search has taken longer than they. */
const LEAST_GAIN = 0.02;
/** Cuts take at most this many times the rest of the work, however well they close the gap. */
const CUT_SHARE = 2;
/** Each probe should take about this many times the work of the one before. */
const GROWTH = 3;
const LEAST_STEP = 0.15;

export function tree(stage: Stage): StageMethod[] {
  return stage.isTotal ? [new Tree(stage)] : [];
}

/** Branch and bound on the linear relaxation. */
class Tree implements StageMethod {
  /** Whether the first rounds of cuts, which gain most, are over. */
  #hasCut = false;
  readonly price: number;
  readonly #firstFloor: number;
  /** Whether the model is nearly all sums and clauses on the user's own variables, so that little is lost by relaxing it. */
  readonly #isProgramme: boolean;
  readonly #stage: Stage;
  readonly #pseudocosts = new Pseudocosts();
  #relaxation: Relaxation | null = null;
  /** The relaxation's bound before each round of cuts. */
  #estimates: number[] = [];
  /** The work of the first solve on level 0, of cuts and the solves after them, and of the search below. */
  #rootWork = 0;
  #cutWork = 1;
  #searchWork = 0;
  #hasRounded = false;
  #hasDived = false;
  /** How far above the floor the next probe aims. */
  #step = 0;
  /** The work of the probe under way, and of the hardest that was refuted. */
  #effort = 0;
  #greatestEffort = tuning.firstTurn;

  constructor(stage: Stage) {
    this.#stage = stage;
    this.#firstFloor = stage.floor;
    const { propagators, store, declared } = stage.engine;
    const others = propagators.filter((each) => each.scope.length > 0 && !(each instanceof Linear));
    this.#isProgramme = 10 * others.length < propagators.length && store.variables < 1.1 * declared;
    this.price = relaxationPrice(stage.engine);
  }

  promise(age: number): number {
    const { root, ceiling } = this.#stage;
    const gapLeft = (ceiling - root.floor) / (ceiling - this.#firstFloor);
    root.isWeak = this.#hasCut && !(gapLeft <= 0.5);
    root.isStrong = root.solution === null ? this.#isProgramme : gapLeft < 0.1;
    if (ceiling === Infinity) return LEADING * (1 - age ** 4 / 2);
    return root.isWeak ? HELPING : root.isStrong ? LEADING + age * DOMINANT / 2 : LEADING;
  }

  /** The work that search may take before cuts are worth theirs. */
  get #patience(): number {
    return tuning.cutsAfter + 2 * this.#rootWork - this.#searchWork;
  }

  *advance(until: number): Steps<void> {
    const stage = this.#stage;
    const { budget } = stage.engine;
    while (stage.continues(until) && (yield* stage.confine()) && (yield* this.#solveRoot(until))) {
      const relaxation = this.#relaxation!;
      const start = budget.work;
      if (this.#wantsCuts(relaxation)) {
        relaxation.cut(until);
        this.#cutWork += budget.work - start;
        continue;
      }
      if (!this.#hasRounded) {
        yield* this.#round();
        continue;
      }
      const limit = this.#patience > 0 ? Math.min(until, start + this.#patience) : until;
      relaxation.dives = !this.#hasDived;
      yield* this.#hasDived ? this.#climb(relaxation, limit) : this.#dive(relaxation, limit);
      this.#searchWork += budget.work - start;
    }
  }

  /** Rounding gives a good solution for the price of one descent, where a dive needs a solve at each step. */
  *#round(): Steps<void> {
    const stage = this.#stage;
    const { store, budget } = stage.engine;
    const wishes = stage.root.solution!.rounding(store);
    const until = budget.work + tuning.firstTurn + 200 * store.variables + this.#rootWork / 20;
    this.#hasRounded = true;
    yield* stage.probe(Infinity, () => stage.search.find({ until }, wishes));
  }

  *#dive(relaxation: Relaxation, until: number): Steps<void> {
    const stage = this.#stage;
    const found = yield* stage.probe(
      stage.ceiling - 1,
      () => stage.search.guided(relaxation, { conflicts: DIVE_CONFLICTS, until }),
    );
    this.#hasDived = found !== undefined || stage.continues(until);
  }

  /**
   * Seeks a solution a little above the floor. A low target prunes as much as a good solution would, and a tree grows
   * so fast with its target that the refuted ones cost little beside the last.
   */
  *#climb(relaxation: Relaxation, until: number): Steps<void> {
    const stage = this.#stage;
    const { floor, ceiling, search, engine: { budget } } = stage;
    const start = budget.work;
    // A tree's size depends on how far its target is above the relaxation, so small steps from a high floor gain nothing.
    this.#step = Math.max(this.#step, LEAST_STEP * (floor - stage.root.floor));
    const target = 2 * this.#step >= ceiling - floor ? ceiling - 1 : floor + Math.floor(this.#step);
    const found = yield* stage.probe(target, () => search.guided(relaxation, { until }));
    this.#effort += budget.work - start;
    if (found === undefined) return;
    if (stage.ceiling === ceiling) {
      const growth = this.#effort / this.#greatestEffort;
      if (growth < GROWTH) this.#step = 2 * this.#step + 1;
      else if (growth > GROWTH ** 2) this.#step /= 2;
      this.#greatestEffort = Math.max(this.#effort, this.#greatestEffort);
    }
    this.#effort = 0;
  }

  #wantsCuts({ estimate }: Relaxation): boolean {
    const estimates = this.#estimates;
    if (
      this.#patience > 0 || this.#cutWork > CUT_SHARE * (this.#searchWork + this.#rootWork + tuning.firstTurn)
    ) return false;
    const gain = estimate - (estimates.at(-2) ?? -Infinity);
    const { ceiling } = this.#stage;
    const gap = 1 + (ceiling === Infinity ? Math.abs(estimate) : ceiling - estimate);
    const isWorth = gain * Math.max(1, this.#searchWork / this.#cutWork) > LEAST_GAIN * gap;
    this.#hasCut ||= estimates.length > 1;
    if (isWorth) estimates.push(estimate);
    return isWorth;
  }

  /** Draws the facts that the relaxation gives on level 0. False if the turn or the stage is over first. */
  *#solveRoot(until: number): Steps<boolean> {
    const stage = this.#stage;
    const { engine, engine: { store, budget } } = stage;
    if (!this.#relaxation || this.#relaxation.isOversized) {
      this.#relaxation = new Relaxation(engine, stage.goal, this.#pseudocosts);
      this.#estimates = [];
    }
    const relaxation = this.#relaxation;
    relaxation.reset();
    for (;;) {
      const { top } = store;
      const start = budget.work;
      const alive = relaxation.prune(true, until);
      if (stage.root.solution === null) this.#rootWork += budget.work - start;
      else this.#cutWork += budget.work - start;
      const estimate = Math.ceil(relaxation.estimate - 0.1);
      if (estimate > stage.root.floor) stage.root.floor = estimate;
      if (alive === undefined) {
        if (!budget.pause) return false;
        yield;
      } else if (!(yield* stage.settle())) return false;
      else if (store.top === top) break;
    }
    stage.root.solution = relaxation.snapshot();
    return true;
  }

  /** Removes the values that the relaxation rules out at the proved cost. */
  *bequeath(): Steps<void> {
    const stage = this.#stage;
    const relaxation = this.#relaxation;
    if (relaxation === null || stage.root.solution === null) return;
    stage.goal.keep(stage.engine.store, stage.ceiling, stage.ceiling, CHOSEN);
    yield* stage.engine.settle();
    relaxation.reset();
    while (relaxation.prune(true, Infinity) === undefined) yield;
    yield* stage.engine.settle();
  }
}
