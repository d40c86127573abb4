import type { Budget, Steps } from "../core/budget.ts";
import { tuning } from "../core/tuning.ts";

// What a method may promise.
export const TRAILING = 0.03;
export const HELPING = 0.3;
export const LEADING = 1;
export const DOMINANT = 20;

/** The least part of the work that a method gets while it applies. It bounds the loss on a model that nobody foresaw. */
const GUARANTEED = 0.015;
/** What the best recent rate of gain adds to a method's promise. */
const REWARD = 2 * LEADING;
/** A gain this small, for all the work so far, earns half of the reward. */
const SLIGHT_GAIN = 0.1;
/** The work, about a fifth of a second's, in which most jobs are over. Until then every method gains, which says little. */
const YOUTH = 2.8e7;

/** One way to get on with a job. */
export interface Method {
  /** How likely it is to be the one that matters; 0 while it does not apply. `age` rises from 0 to 1 as the job drags on. */
  promise(age: number): number;
  /** Work that it owes before its first turn, as for what it has to build, which puts that turn off. A head start is negative. */
  readonly price?: number;
  /** Works until the job is over, or the budget has seen about `until` units of work. */
  advance(until: number): Steps<void>;
  /** Called before another method's turn, and at the end. */
  leave?(): void;
}

export interface Job {
  readonly isOver: boolean;
  /** What was gained since the last call, from 0 to about 1. */
  takeGain(): number;
}

interface Account {
  readonly method: Method;
  /** Its part of the work, as of the last turn. */
  share: number;
  /** Work that it has earned and not used. */
  credit: number;
  work: number;
  /** Its gain and its work, both fading with age. */
  recentGain: number;
  recentWork: number;
}

/**
 * Shares work among methods: a guaranteed part to each, and the rest by promise and by recent gain for work, as a
 * bandit does. Turns are counts of work that grow as they go, so runs repeat and little is lost by switching.
 */
export class Scheduler {
  readonly #budget: Budget;
  readonly #firstTurn: number;
  readonly #accounts: Account[];
  #work = 0;

  /** `size` is the model's, which every turn takes some work in proportion to. */
  constructor(budget: Budget, size: number, methods: readonly Method[]) {
    this.#budget = budget;
    this.#firstTurn = tuning.firstTurn + tuning.firstTurnPerUnit * size;
    this.#accounts = methods.map((method) => (
      { method, share: 0, credit: -(method.price ?? 0), work: 0, recentGain: 0, recentWork: 0 }
    ));
  }

  /** It may run again on another job, and then goes on from what it has seen. */
  *run(job: Job): Steps<void> {
    const budget = this.#budget;
    let last: Method | undefined;
    try {
      while (!job.isOver) {
        const account = this.#next();
        const start = budget.work;
        if (account.method !== last) last?.leave?.();
        last = account.method;
        yield* last.advance(start + this.#turnOf(account));
        this.#charge(account, budget.work - start + 1, job.takeGain());
      }
    } finally {
      last?.leave?.();
    }
  }

  #turnOf({ work }: Account): number {
    return Math.max(this.#firstTurn, work / 2);
  }

  /** The method that will be the first to have earned its next turn. */
  #next(): Account {
    this.#divide();
    const wait = (account: Account): number =>
      account.share === 0 ? Infinity : (this.#turnOf(account) - account.credit) / account.share;
    return this.#accounts.reduce((a, b) => wait(b) < wait(a) ? b : a);
  }

  #divide(): void {
    const accounts = this.#accounts;
    const all = this.#work + this.#firstTurn;
    const rates = accounts.map(({ recentGain, recentWork }) => recentGain / (recentWork + GUARANTEED * all));
    const topRate = Math.max(...rates) + SLIGHT_GAIN / all;
    const age = 1 / (1 + (YOUTH / all) ** 4);
    const claims = accounts.map(({ method }, i) => {
      const promise = method.promise(age);
      return promise && promise + age * REWARD * rates[i] / topRate;
    });
    const total = claims.reduce((sum, claim) => sum + claim);
    claims.forEach((claim, i) => accounts[i].share = claim && Math.max(GUARANTEED, claim / total));
  }

  #charge(runner: Account, work: number, gain: number): void {
    const total = this.#accounts.reduce((sum, { share }) => sum + share, 0);
    // What happened at half the age of the job counts for an eighth.
    const fading = (this.#work / (this.#work + work)) ** 3;
    this.#work += work;
    for (const account of this.#accounts) {
      account.credit += work * account.share / total;
      account.recentGain *= fading;
      account.recentWork *= fading;
    }
    runner.credit -= work;
    runner.work += work;
    runner.recentGain += gain;
    runner.recentWork += work;
  }
}
