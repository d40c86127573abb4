import { withRoom } from "../bits.ts";
import type { Store } from "../domains/store.ts";
import { NONE } from "../domains/trail.ts";
import { tuning } from "../tuning.ts";

/** The most that an interval's size counts as. */
const INTERVAL_SIZE = 64;

/**
 * Conflict-driven variable ordering: recent part in conflicts (Moskewicz et al. 2001) over domain size.
 * Only variables that have been in a conflict are looked at, so an easy query on a large model pays nothing.
 */
export class Activity {
  /** The active variables; the first `settled` of them are fixed. */
  readonly #hot: number[] = [];
  settled = 0;
  /** By variable; zero unless it is in `hot`. */
  #scores: Float64Array | null = null;
  /** By variable: the increment that it last had, which is another for each conflict. */
  #lastBumps: Float64Array = new Float64Array(0);
  #increment = 1;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** A variable counts once in a conflict, however many of its changes take part. */
  bump(variable: number): void {
    this.#scores ??= new Float64Array(this.#store.variables);
    const scores = this.#scores;
    this.#lastBumps = withRoom(this.#lastBumps, scores.length);
    if (this.#lastBumps[variable] === this.#increment) return;
    this.#lastBumps[variable] = this.#increment;
    if (scores[variable] === 0) this.#hot.push(variable);
    scores[variable] += this.#increment;
  }

  /** Makes all earlier conflicts count for a little less. */
  decay(): void {
    this.#increment /= tuning.activityDecay;
    if (this.#increment < 1e50) return;
    for (const variable of this.#hot) {
      this.#scores![variable] = this.#scores![variable] / this.#increment + 1e-200;
    }
    this.#increment = 1;
  }

  /** Starts again with no variable known to be fixed. */
  reset(): void {
    const hot = this.#hot;
    const scores = this.#scores;
    this.settled = 0;
    if (scores !== null) this.#scores = withRoom(scores, this.#store.variables);
    if (scores === null || hot.length < 2 * tuning.hottest) return;
    for (const variable of hot.sort((a, b) => scores[b] - scores[a]).splice(tuning.hottest)) {
      scores[variable] = 0;
    }
  }

  /** The open active variable to branch on, or `NONE`. */
  pick(): number {
    const hot = this.#hot;
    const scores = this.#scores;
    const { size, width } = this.#store;
    let best = NONE;
    let highest = 0;
    for (let i = this.settled; i < hot.length; i++) {
      const variable = hot[i];
      if (size[variable] === 1) {
        hot[i] = hot[this.settled];
        hot[this.settled] = variable;
        this.settled++;
        continue;
      }
      const values = width[variable] === 0
        ? Math.min(this.#store.span(variable), INTERVAL_SIZE)
        : size[variable];
      const score = scores![variable] / values;
      if (score <= highest) continue;
      highest = score;
      best = variable;
    }
    return best;
  }
}
