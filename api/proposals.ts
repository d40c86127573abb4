import type { Budget, Steps } from "../core/budget.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import { type Assignment, Search } from "../core/search/search.ts";
import { tuning } from "../core/tuning.ts";
import type { Codes, Judge } from "../model/answers/judge.ts";
import type { Node } from "../model/expression/node.ts";
import { annealing } from "../model/local/annealing.ts";
import type { Commission, MakeProposer, Proposer } from "../model/local/proposer.ts";
import { sequencer } from "../model/schedules/search/sequencer.ts";
import { bulkOf } from "../model/lowering/deferral.ts";
import type { Measure } from "../model/spec/criteria.ts";
import type { Spec } from "../model/spec/spec.ts";
import { relaxationPrice } from "../solvers/finder.ts";
import { METHODS, type Roster } from "../solvers/methods/mod.ts";
import { DOMINANT, LEADING, type Method, TRAILING } from "../solvers/scheduler.ts";
import type { Stage } from "../solvers/stage.ts";
import type { Task } from "../solvers/task.ts";
import { Symmetry } from "./symmetry.ts";
import type { Compiled } from "./compiled.ts";

/** The searches on the user's own variables. To add one, write its file, and a line here. */
export const PROPOSERS: Readonly<Record<string, MakeProposer>> = { sequencer, annealing };

/** Longer turns would keep a proposer's solutions from the user, and from the other methods. */
const LONGEST_TURN = 1.5e7;
/** About the work of lowering one node and propagating it, and a few times that of checking it. */
const NODE_PRICE = 60;

/** What a task's goals and the facts of its scope are, in the model's terms. */
export interface Terms {
  readonly measures: readonly Measure[];
  readonly conditions: readonly Node[];
}

/** Enters the proposers as methods on one task, and brings their solutions into the engine. */
export class Proposals implements Commission {
  readonly spec: Spec;
  readonly judge: Judge;
  readonly budget: Budget;
  readonly from: Codes | null;
  /** The last proposal, until the engine has had it. */
  pending: Codes | null = null;
  /** Null until the model is lowered. */
  task: Task | null = null;
  readonly #readTerms: () => Terms;
  readonly #symmetry: Symmetry;
  #terms: Terms | null = null;
  /** The one that found solutions before lowering. */
  #opener: string | null = null;
  /** The longest turn on this model. */
  #turn: number | undefined;
  /** By name: those that have had a turn; null for one that does not apply. */
  readonly #proposers = new Map<string, Proposer | null>();
  /** The task's best solution when it was last asked for, and its codes. */
  #known: Assignment | null = null;
  #codes: Codes | null = null;

  constructor({ spec, judge }: Compiled, budget: Budget, from: Codes | null, terms: () => Terms) {
    this.spec = spec;
    this.judge = judge;
    this.budget = budget;
    this.from = from;
    this.#readTerms = terms;
    this.#symmetry = new Symmetry(this);
  }

  get measures(): readonly Measure[] {
    return (this.#terms ??= this.#readTerms()).measures;
  }

  get conditions(): readonly Node[] {
    return (this.#terms ??= this.#readTerms()).conditions;
  }

  get proven(): number {
    return this.task?.proven ?? 0;
  }

  get best(): Codes | null {
    if (!this.task) return this.pending;
    const { best } = this.task;
    if (best !== this.#known) this.#codes = best!.subarray(1, 1 + this.spec.variables.names.length);
    this.#known = best;
    return this.#codes;
  }

  propose(codes: Codes): void {
    this.pending = Float64Array.from(codes);
  }

  /** Before lowering: gives the proposers a few times the work that it will take, if they find a solution in the first. */
  *open(afterTurn: () => void): Steps<void> {
    const { budget } = this;
    const price = NODE_PRICE * bulkOf(this.spec);
    const start = budget.work;
    const names = Object.keys(PROPOSERS).filter((name) => !tuning.without.includes(name));
    for (let turn = 0; budget.work - start < (this.pending ? 4 : 1.5) * price; turn++) {
      const entrants = names.filter((name) => this.#proposers.get(name) !== null);
      const { pending } = this;
      // The first that applies is the most special. The others join in only if it finds nothing.
      const isShared = budget.work - start > price / 2;
      const name = this.#opener ?? entrants[isShared ? turn % entrants.length : 0];
      if (!entrants.includes(name)) return;
      yield* this.#advance(name, Infinity);
      if (this.pending === pending) continue;
      this.#opener = name;
      afterTurn();
    }
  }

  *#advance(name: string, until: number): Steps<void> {
    const { budget } = this;
    const proposers = this.#proposers;
    const start = budget.work;
    if (!proposers.has(name)) proposers.set(name, PROPOSERS[name](this));
    this.#turn ??= Math.max(LONGEST_TURN, NODE_PRICE * bulkOf(this.spec) / 2);
    yield* proposers.get(name)?.advance(budget.work + Math.min(until - start, this.#turn)) ?? [];
    if (budget.work === start) proposers.set(name, null);
  }

  /** Every method, the proposers among them. */
  get roster(): Roster {
    const own = Object.keys(PROPOSERS).map((name) => [name, (stage: Stage) => [this.#method(name, stage)]]);
    return { ...METHODS, ...Object.fromEntries(own), symmetry: (stage) => [this.#symmetry.method(stage)] };
  }

  /** Offers a task the solution that has these codes, if there is one. NaN leaves a variable open. */
  *adopt(task: Task, written: Codes): Steps<void> {
    const codes = this.#symmetry.relabelled(written);
    const { engine, engine: { store } } = task;
    const { level } = store;
    store.push();
    for (let i = 0; i < codes.length && !store.failed; i++) {
      if (!Number.isNaN(codes[i])) store.narrow(i + 1, codes[i], codes[i], CHOSEN);
    }
    const found = (yield* engine.settle()) &&
      (yield* new Search(engine).find({ conflicts: tuning.patience }));
    engine.backtrack(level);
    if (found) task.offer(found);
  }

  /**
   * Most models are proved before a proposer has earned its first turn. The longer one is not, the less likely a
   * proof is, so a proposer promises most for as long as its solutions keep coming.
   */
  #method(name: string, stage: Stage): Method {
    const { budget } = this;
    const proposers = this.#proposers;
    /** Its work in all, and when it last improved on the best. */
    let work = 0;
    let usefulWork = +(name === this.#opener);
    const isLarge = relaxationPrice(stage.engine) > tuning.proposersAfter;
    const advance = function* (this: Proposals, until: number): Steps<void> {
      const start = budget.work;
      const { ceiling } = stage;
      yield* this.#advance(name, until);
      if (this.pending && (yield* stage.settle())) yield* this.adopt(stage.task, this.pending);
      this.pending = null;
      work += budget.work - start;
      if (stage.ceiling < ceiling) usefulWork = work;
      yield* stage.settle();
    };
    return {
      price: proposers.has(name) ? 0 : tuning.proposersAfter * (isLarge ? 1 : 0.1),
      promise(age: number): number {
        if (proposers.get(name) === null) return 0;
        const freshness = (usefulWork + LONGEST_TURN) / (work + LONGEST_TURN);
        const need = stage.root.isStrong ? age / 6 : isLarge ? 1 : age ** 2;
        if (usefulWork > 0) return TRAILING + need * DOMINANT * freshness ** 2;
        return TRAILING + need * 3 * LEADING * freshness ** (stage.task.best ? 1 : 0.5);
      },
      advance: advance.bind(this),
    };
  }
}
