import { withRoom } from "../../core/bits.ts";
import { NONE } from "../../core/domains/trail.ts";
import { type Compute, CUSTOM, type Gate, INPUT, outputOf, TOLERANCE } from "./gate.ts";
import type { Space } from "./space.ts";

const IDLE = -2;

/**
 * Gates whose values follow the variables by differences, lowest first, with a log for undo (Michel and Van
 * Hentenryck 2000). Gate `i` is variable `i` while there is one, and every gate comes after its inputs.
 *
 * A *rule* is a gate that should be 0. Changes are tried by `assign` and `settle`, and end in `commit` or `undo`.
 */
export class Graph {
  readonly gates: readonly Gate[];
  /** By gate. Only a rule has a weight. */
  readonly sums: Float64Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
  /** The rules that are above 0, as of the last commit. */
  readonly broken: number[] = [];
  /** How much the rules' weighted values have risen since then, and the last rule that broke, or `NONE`. */
  penaltyChange = 0;
  lastBroken = NONE;
  /** Units of work since the caller last took the count. */
  work = 0;
  readonly #space: Space;
  readonly #kinds: Uint8Array;
  readonly #computes: (Compute | null)[];
  /** At `cells + source`, for a source as a gate names it: where its edges begin. Then, by edge. */
  readonly #cells: number;
  readonly #firstEdge: Int32Array;
  readonly #targets: Int32Array;
  readonly #edgeWeights: Float64Array;
  /** The gates to compute again: a chain for each height. A gate that is in none is followed by `IDLE`. */
  readonly #heights: Int32Array;
  readonly #heads: Int32Array;
  readonly #following: Int32Array;
  #highest = 0;
  /** By gate: its place in `broken`, or `NONE`. */
  readonly #places: Int32Array;
  /** The log: pairs of a variable and its old code; and gates, with at twice their place their old sum and value. */
  readonly #oldCodes: number[] = [];
  #codeTop = 0;
  #logged: Int32Array = new Int32Array(256);
  #oldStates: Float64Array = new Float64Array(512);
  #gateTop = 0;

  constructor(space: Space, gates: readonly Gate[]) {
    const { length } = gates;
    this.gates = gates;
    this.#space = space;
    this.sums = new Float64Array(length);
    this.values = new Float64Array(length);
    this.weights = new Float64Array(length);
    this.#kinds = Uint8Array.from(gates, ({ kind }) => kind);
    this.#computes = gates.map(({ compute }) => compute);
    this.#places = new Int32Array(length);
    this.#following = new Int32Array(length).fill(IDLE);
    const heights = new Int32Array(length);
    const cells = space.owner.length;
    const firstEdge = new Int32Array(cells + length + 1);
    this.#cells = cells;
    gates.forEach(({ sources }, gate) => {
      let height = 0;
      for (const source of sources) {
        firstEdge[cells + source]++;
        if (source >= 0) height = Math.max(height, heights[source]);
      }
      heights[gate] = height + 1;
    });
    // Each source's edges are filled in from its end, which leaves `firstEdge` at their beginning.
    for (let source = 1; source < firstEdge.length; source++) firstEdge[source] += firstEdge[source - 1];
    this.#heights = heights;
    this.#heads = new Int32Array(1 + heights.reduce((most, height) => Math.max(most, height), 0)).fill(NONE);
    this.#firstEdge = firstEdge;
    this.#targets = new Int32Array(firstEdge.at(-1)!);
    this.#edgeWeights = new Float64Array(firstEdge.at(-1)!);
    gates.forEach(({ sources, weights }, gate) => {
      for (let i = 0; i < sources.length; i++) this.#connect(cells + sources[i], gate, weights[i]);
    });
  }

  #connect(at: number, target: number, weight: number): void {
    this.#firstEdge[at]--;
    this.#targets[this.#firstEdge[at]] = target;
    this.#edgeWeights[this.#firstEdge[at]] = weight;
  }

  /** The weighted values of the broken rules. */
  get penalty(): number {
    let penalty = 0;
    for (const rule of this.broken) penalty += this.weights[rule] * this.values[rule];
    return penalty;
  }

  /** One of the gates that a gate feeds, by a draw from 0 to 1; `NONE` if it feeds none. */
  targetOf(gate: number, draw: number): number {
    const first = this.#firstEdge[this.#cells + gate];
    const count = this.#firstEdge[this.#cells + gate + 1] - first;
    return count === 0 ? NONE : this.#targets[first + Math.floor(draw * count)];
  }

  /** Computes everything afresh from the space's codes. */
  reset(): void {
    const { gates, sums, values } = this;
    const space = this.#space;
    const addUp = (source: number, amount: number): void => {
      const at = this.#cells + source;
      for (let edge = this.#firstEdge[at]; edge < this.#firstEdge[at + 1]; edge++) {
        sums[this.#targets[edge]] += amount * this.#edgeWeights[edge];
      }
    };
    gates.forEach(({ constant }, gate) => sums[gate] = constant);
    space.codes.forEach((code, variable) => {
      values[variable] = space.numberAt(variable, code);
      if (space.firstCell[variable] !== NONE) addUp(~(space.firstCell[variable] + code), 1);
    });
    this.broken.length = 0;
    this.#places.fill(NONE);
    for (let gate = 0; gate < gates.length; gate++) {
      if (this.#kinds[gate] !== INPUT) values[gate] = this.#output(gate);
      addUp(gate, values[gate]);
      this.#file(gate);
    }
    this.work += 5 * gates.length;
    this.#forget();
  }

  assign(variable: number, code: number): void {
    const space = this.#space;
    const old = space.codes[variable];
    if (code === old) return;
    this.#oldCodes[this.#codeTop++] = variable;
    this.#oldCodes[this.#codeTop++] = old;
    space.codes[variable] = code;
    const first = space.firstCell[variable];
    if (first !== NONE) {
      this.#spread(~(first + old), -1);
      this.#spread(~(first + code), 1);
    }
    this.setInput(variable, space.numberAt(variable, code));
  }

  setInput(gate: number, value: number): void {
    this.#log(gate);
    this.#update(gate, value);
  }

  /** Brings every gate up to date with the inputs. */
  settle(): void {
    const heads = this.#heads;
    const following = this.#following;
    for (let height = 1; height <= this.#highest; height++) {
      for (let gate = heads[height]; gate !== NONE;) {
        const next = following[gate];
        const value = this.#output(gate);
        following[gate] = IDLE;
        if (value !== this.values[gate]) this.#update(gate, value);
        gate = next;
      }
      heads[height] = NONE;
    }
    this.#highest = 0;
  }

  commit(): void {
    for (let at = 0; at < this.#gateTop; at++) this.#file(this.#logged[at]);
    this.#forget();
  }

  /** After `settle`: goes back to the last commit. */
  undo(): void {
    const { sums, values } = this;
    const logged = this.#logged;
    const oldStates = this.#oldStates;
    const oldCodes = this.#oldCodes;
    for (let at = this.#gateTop - 1; at >= 0; at--) {
      sums[logged[at]] = oldStates[2 * at];
      values[logged[at]] = oldStates[2 * at + 1];
    }
    for (let at = this.#codeTop - 2; at >= 0; at -= 2) this.#space.codes[oldCodes[at] | 0] = oldCodes[at + 1];
    this.#forget();
  }

  #forget(): void {
    this.work += 3 * this.#gateTop;
    this.#gateTop = 0;
    this.#codeTop = 0;
    this.penaltyChange = 0;
    this.lastBroken = NONE;
  }

  #log(gate: number): void {
    const at = this.#gateTop;
    if (at === this.#logged.length) {
      this.#logged = withRoom(this.#logged, 2 * at);
      this.#oldStates = withRoom(this.#oldStates, 2 * this.#logged.length);
    }
    this.#logged[at] = gate;
    this.#oldStates[2 * at] = this.sums[gate];
    this.#oldStates[2 * at + 1] = this.values[gate];
    this.#gateTop = at + 1;
  }

  #output(gate: number): number {
    const kind = this.#kinds[gate];
    if (kind !== CUSTOM) return outputOf(kind, this.sums[gate]);
    this.work += this.gates[gate].work;
    return this.#computes[gate]!(this.sums[gate], this.values);
  }

  #update(gate: number, value: number): void {
    const change = value - this.values[gate];
    const weight = this.weights[gate];
    this.values[gate] = value;
    this.penaltyChange += weight * change;
    if (weight * change > 0) this.lastBroken = gate;
    this.#spread(gate, change);
  }

  /** Passes a change on to the sums that it is in. */
  #spread(source: number, change: number): void {
    const following = this.#following;
    const at = this.#cells + source;
    for (let edge = this.#firstEdge[at], end = this.#firstEdge[at + 1]; edge < end; edge++) {
      const gate = this.#targets[edge];
      if (following[gate] === IDLE) {
        const height = this.#heights[gate];
        this.#log(gate);
        following[gate] = this.#heads[height];
        this.#heads[height] = gate;
        if (height > this.#highest) this.#highest = height;
      }
      this.sums[gate] += change * this.#edgeWeights[edge];
    }
  }

  /** Keeps `broken` true of a gate. */
  #file(gate: number): void {
    const { broken } = this;
    const places = this.#places;
    const isBroken = this.weights[gate] > 0 && this.values[gate] > TOLERANCE;
    if (isBroken === (places[gate] !== NONE)) return;
    if (isBroken) {
      places[gate] = broken.length;
      broken.push(gate);
      return;
    }
    const last = broken.pop()!;
    if (last !== gate) broken[places[gate]] = last;
    places[last] = places[gate];
    places[gate] = NONE;
  }
}
