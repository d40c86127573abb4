import type { Random } from "../../core/random.ts";

/** Draws between two looks at how each choice has fared. */
const ROUND = 2000;
/** The part of the work that is spread evenly. */
const EVEN = 0.15;

/** Draws among some choices, so that each gets work in proportion to its recent successes for work. */
export class Wheel {
  /** By choice. */
  readonly #successes: Float64Array;
  readonly #work: Float64Array;
  readonly #draws: Float64Array;
  /** Each choice is in it as often as it should be drawn. */
  readonly #slots = new Uint8Array(512);
  #left = ROUND;

  constructor(choices: number) {
    this.#successes = new Float64Array(choices);
    this.#work = new Float64Array(choices).fill(1);
    this.#draws = new Float64Array(choices).fill(1);
    this.#share();
  }

  spin(random: Random): number {
    return this.#slots[random.below(this.#slots.length)];
  }

  note(choice: number, work: number, success: number): void {
    this.#successes[choice] += success;
    this.#work[choice] += work;
    this.#draws[choice]++;
    this.#left--;
    if (this.#left === 0) this.#share();
  }

  #share(): void {
    const add = (sum: number, each: number): number => sum + each;
    const rates = this.#successes.map((successes, choice) => successes / this.#work[choice]);
    const allRates = rates.reduce(add) || 1;
    const odds = rates.map((rate, choice) =>
      (rate / allRates + EVEN / rates.length) * this.#draws[choice] / this.#work[choice]
    );
    const scale = this.#slots.length / odds.reduce(add);
    let from = 0;
    odds.forEach((odd, choice) => {
      this.#slots.fill(choice, Math.round(from));
      from += odd * scale;
      for (const record of [this.#successes, this.#work, this.#draws]) record[choice] *= 0.9;
    });
    this.#left = ROUND;
  }
}
