/**
 * A time limit, node limit or abort stopped a call that has no `status` to report it in.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { compile, LimitError } from "@lexcsp/core";
 *
 * const problem = compile({ variables: { a: [1, 2], b: [1, 2] }, constraints: ["a != b"] });
 * assertThrows(() => problem.count({ nodeLimit: 0 }), LimitError);
 * ```
 */
export class LimitError extends Error {
  /** Names the limit that was reached. */
  constructor(limit: string) {
    super(`Stopped early by the ${limit}`);
    this.name = "LimitError";
  }
}

/** A search that can be suspended: it yields whenever its budget's `pause` is set. */
export type Steps<T> = Generator<void, T, unknown>;

/** A search that lists what it finds, and yields nothing at a pause. */
export type Stream<Item, T = void> = Generator<Item | void, T, unknown>;

/** Runs a search to its end. Within a query it needs the `budget`, to call off the pauses that it cannot take. */
export function finish<T>(steps: Steps<T>, budget?: Budget): T {
  for (;;) {
    if (budget) budget.pause = false;
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** When to give up. */
export interface Limits {
  readonly timeLimit?: number;
  readonly nodeLimit?: number;
  readonly signal?: { readonly aborted: boolean };
}

/** Units of work between looks at the clock. A unit is some nanoseconds: a word, a term, a watcher. */
const STRIDE = 50_000;
const NODE_COST = 50;

/** Counts a query's effort and enforces all of its limits, by throwing `stop`. */
export class Budget {
  nodes = 0;
  revisions = 0;
  /** Asks the search to yield at its next node, or within a long propagation. */
  pause = false;
  /** The error this budget threw, to tell it from one thrown by a callback. */
  stop: LimitError | null = null;
  #fuel = 0;
  #burnt = 0;
  #origin = performance.now();
  readonly #nodeLimit: number;
  readonly #limits: Limits;
  readonly #onTick: ((ms: number) => void) | undefined;

  /** `onTick` is called at each look at the clock. */
  constructor(limits: Limits = {}, onTick?: (ms: number) => void) {
    this.#onTick = onTick;
    this.#limits = limits;
    this.#nodeLimit = limits.nodeLimit ?? Infinity;
  }

  /** Milliseconds on this query's clock. Setting it leaves out time that was spent elsewhere. */
  get ms(): number {
    return performance.now() - this.#origin;
  }

  set ms(ms: number) {
    this.#origin = performance.now() - ms;
  }

  /** Units spent so far: a measure of time that is the same on every run. */
  get work(): number {
    return this.#burnt - this.#fuel;
  }

  node(): void {
    if (this.nodes + 1 > this.#nodeLimit) this.halt("node limit");
    this.spend(NODE_COST);
    this.nodes++;
  }

  spend(units: number): void {
    this.#fuel -= units;
    if (this.#fuel < 0) this.#tick();
  }

  /** Makes the next unit of work look at the clock and the signal. */
  recheck(): void {
    this.#burnt -= this.#fuel;
    this.#fuel = 0;
  }

  halt(limit: string): never {
    this.stop = new LimitError(limit);
    throw this.stop;
  }

  #tick(): void {
    this.#burnt += STRIDE - this.#fuel;
    this.#fuel = STRIDE;
    this.check();
  }

  /** Looks at the clock and the signal. */
  check(): void {
    const ms = this.ms;
    if (this.#limits.signal?.aborted) this.halt("abort signal");
    if (ms >= (this.#limits.timeLimit ?? Infinity)) this.halt("time limit");
    this.#onTick?.(ms);
  }
}
