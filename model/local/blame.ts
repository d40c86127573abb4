import { NONE } from "../../core/domains/trail.ts";
import type { Random } from "../../core/random.ts";
import { ABS, CUSTOM, EXCESS, INPUT, NOT_POSITIVE, NOT_ZERO, ZERO } from "./gate.ts";
import type { Landscape } from "./landscape.ts";

/** Finds, by one random descent through the graph, a change that would lower a gate. */
export class Blame {
  /** The variable found, or `NONE`; and a code for it, or NaN if any other may do. */
  variable = NONE;
  code = NaN;
  /** Whether the code is only a step in the right direction. */
  isGuess = false;
  readonly #landscape: Landscape;
  readonly #random: Random;

  constructor(landscape: Landscape, random: Random) {
    this.#landscape = landscape;
    this.#random = random;
  }

  lower(gate: number): void {
    this.variable = NONE;
    this.code = NaN;
    this.isGuess = false;
    this.#descend(gate, -1);
  }

  /** `change` is how much the gate should rise, as far as that is known; its sign always is. */
  #descend(gate: number, change: number): void {
    const { graph, space } = this.#landscape;
    const random = this.#random;
    const { kind, sources, weights } = graph.gates[gate];
    if (kind === INPUT) return this.#reach(gate, change);
    const wanted = this.#sumChange(kind, graph.sums[gate], change);
    const count = sources.length;
    // Steps of a prime length meet every term once, and spread the draws where only a few terms can help.
    const stride = count > 8 ? 7919 % count || 1 : 1;
    for (let left = count, term = random.below(count); left > 0; left--, term += stride) {
      if (term >= count) term -= count;
      graph.work++;
      const input = sources[term];
      if (input >= 0) {
        const own = wanted / (weights[term] || 1);
        if (left === 1 || this.#mayHelp(gate, input, own)) return this.#descend(input, own);
        continue;
      }
      const cell = ~input;
      const variable = space.owner[cell];
      const code = cell - space.firstCell[variable];
      const isOn = space.codes[variable] === code;
      if (isOn === weights[term] * wanted > 0 || space.isBarred[cell]) continue;
      this.variable = variable;
      if (!isOn) this.code = code;
      return;
    }
  }

  #sumChange(kind: number, sum: number, change: number): number {
    if (kind === NOT_POSITIVE) return change < 0 ? 1 - sum : -sum || -1;
    if (kind === EXCESS) return change < 0 && sum > 0 ? -sum : change;
    if (kind !== ABS && kind !== ZERO && kind !== NOT_ZERO) return change;
    const towardZero = change < 0 !== (kind === ZERO);
    return sum === 0 ? this.#random.next() - 0.5 : towardZero ? -sum : sum;
  }

  #mayHelp(gate: number, input: number, change: number): boolean {
    const { gates, values } = this.#landscape.graph;
    const { kind } = gates[input];
    if (gates[gate].kind === CUSTOM) return values[input] === values[gate] || this.#random.next() < 0.3;
    if (kind === INPUT) return input < this.#landscape.space.codes.length;
    return kind < EXCESS || change > 0 || values[input] !== 0;
  }

  #reach(input: number, change: number): void {
    const { space, culprits } = this.#landscape;
    if (input >= space.codes.length) return void (this.variable = culprits.get(input) ?? NONE);
    this.variable = input;
    const domain = space.domains[input];
    if (Number.isNaN(domain.min)) return;
    this.isGuess = true;
    const code = space.codes[input] + Math.sign(change) * Math.ceil(Math.abs(change));
    this.code = Math.min(Math.max(code, space.low[input]), space.high[input]);
  }
}
