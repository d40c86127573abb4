import { integers } from "../bits.ts";
import type { Steps } from "../budget.ts";
import type { Engine } from "../engine.ts";
import { CHOSEN, NONE } from "../domains/trail.ts";
import { tuning } from "../tuning.ts";
import type { PackedMatrix } from "./packed_matrix.ts";
import { PackedStates } from "./packed_states.ts";
import type { Runner } from "./plain.ts";
import type { Found, Search } from "./search.ts";

/** The most nodes between two consultations. */
const LONGEST_INTERVAL = 64;

/**
 * Search on the dense part of a network, where learning does not pay: two-way branching on packed states.
 *
 * The part's own constraints are a relaxation of the model, so what they refute is refuted. The rest of the model
 * is *consulted*: the engine takes a state's domains and propagates them. That happens at every node while it finds
 * failures, and ever more rarely while it does not. Once the part is solved, another search completes the solution.
 */
export class DenseSearch implements Runner {
  /** Failures so far: in all, and those that the rest of the model found. */
  #failures = 0;
  #outerFailures = 0;
  /** Whether the dense part is the whole network. */
  readonly #isWhole: boolean;
  readonly #engine: Engine;
  readonly #matrix: PackedMatrix;
  readonly #states: PackedStates;
  readonly #completer: Search;
  /** By depth: the member branched on, and the bit of the value tried. */
  readonly #branched: Int32Array;
  readonly #tried: Int32Array;
  /** `NONE` once the whole tree is refuted. */
  #depth = 0;
  /** For each engine level that this search holds: the depth whose state it was given. */
  readonly #held: number[] = [];
  /** Nodes between consultations, and until the next. */
  #interval = 0;
  #wait = 0;

  constructor(engine: Engine, matrix: PackedMatrix, completer: Search) {
    const members = matrix.variables.length;
    this.#engine = engine;
    this.#matrix = matrix;
    this.#completer = completer;
    this.#states = new PackedStates(matrix);
    this.#branched = integers(members);
    this.#tried = integers(members);
    this.#isWhole = engine.isBinary && members === engine.store.variables - 1;
    if (this.#isWhole) this.#wait = Infinity;
  }

  /** Whether the failures so far lie mostly in the dense part. */
  get isApt(): boolean {
    return 2 * this.#outerFailures <= this.#failures;
  }

  begin(): void {
    const { words, first } = this.#engine.store;
    this.#matrix.variables.forEach((variable, x) => this.#states.reset(x, words[first[variable]]));
    this.#depth = 0;
  }

  *resume(until: number): Steps<Found> {
    const engine = this.#engine;
    const base = engine.store.level;
    let found: Found;
    while (!found && this.#depth !== NONE && engine.budget.work <= until) {
      if (this.#dive(until)) {
        const alive = yield* this.#consult();
        found = alive ? yield* this.#complete(until) : null;
        if (found === null) this.#fail();
      } else if (engine.budget.pause) {
        yield;
      } else if (this.#wait <= 0 && this.#depth !== NONE) {
        const alive = (yield* this.#consult()) && this.#adopt();
        this.#interval = alive ? Math.min(this.#interval + tuning.consultStep, LONGEST_INTERVAL) : 0;
        this.#wait = 1 + this.#interval;
        if (!alive) this.#fail();
      }
    }
    engine.backtrack(base);
    this.#held.length = 0;
    return found ?? (this.#depth === NONE ? null : undefined);
  }

  /** Searches the part alone. True if it is solved; false if it is refuted, or something else is due. */
  #dive(until: number): boolean {
    const states = this.#states;
    const { budget } = this.#engine;
    while (this.#depth !== NONE && budget.work <= until && this.#wait > 0 && !budget.pause) {
      const depth = this.#depth;
      const x = states.pick(depth);
      if (x === NONE) return true;
      budget.node();
      const domain = states.domain(depth, x);
      this.#branched[depth] = x;
      this.#tried[depth] = domain & -domain;
      this.#depth = depth + 1;
      this.#wait--;
      if (!states.narrow(depth, depth + 1, x, domain & -domain)) this.#retreat();
      budget.revisions += states.revisions;
      budget.spend(states.revisions);
      states.revisions = 0;
    }
    return false;
  }

  /** After a failure, the state above loses the value that was tried there, and so on until one survives that. */
  #retreat(): void {
    const states = this.#states;
    const held = this.#held;
    let depth = this.#depth - 1;
    for (this.#failures++; depth !== NONE; this.#failures++, depth--) {
      const x = this.#branched[depth];
      const rest = states.domain(depth, x) & ~this.#tried[depth];
      if (states.narrow(depth, depth, x, rest)) break;
    }
    this.#depth = depth;
    while (held.length > 0 && held[held.length - 1] > depth) {
      held.pop();
      this.#engine.backtrack(this.#engine.store.level - 1);
    }
  }

  /** The rest of the model has refuted the present state, and may well refute the next. */
  #fail(): void {
    this.#outerFailures++;
    this.#interval = 0;
    this.#wait = 0;
    if (this.#depth > 0) this.#states.blame(this.#branched[this.#depth - 1]);
    this.#retreat();
  }

  /** Gives the engine the present state, and tells whether that survives propagation. */
  *#consult(): Steps<boolean> {
    const engine = this.#engine;
    const { store } = engine;
    const { variables, arcs } = this.#matrix;
    const depth = this.#depth;
    if (this.#held.at(-1) !== depth) {
      this.#held.push(depth);
      store.push();
    }
    for (let x = 0; x < variables.length; x++) {
      if (!store.remove(store.first[variables[x]], ~this.#states.domain(depth, x), CHOSEN)) return false;
    }
    engine.maintainArcs = arcs < engine.matrix.target.length;
    const alive = engine.advance() ?? (yield* engine.settle());
    engine.maintainArcs = true;
    return alive;
  }

  /** Takes over what the engine has removed, and tells whether the state survives that. */
  #adopt(): boolean {
    const states = this.#states;
    const { words, first } = this.#engine.store;
    const { variables } = this.#matrix;
    const depth = this.#depth;
    for (let x = 0; x < variables.length; x++) {
      const domain = states.domain(depth, x);
      const kept = domain & words[first[variables[x]]];
      if (kept !== domain && (kept === 0 || !states.narrow(depth, depth, x, kept))) return false;
    }
    return true;
  }

  /** A solution that has the part's values, which the engine holds. */
  *#complete(until: number): Steps<Found> {
    if (this.#isWhole) return this.#engine.store.values();
    const completer = this.#completer;
    const before = completer.conflicts;
    const found = yield* completer.find({ until });
    this.#failures += completer.conflicts - before;
    this.#outerFailures += completer.conflicts - before;
    return found;
  }
}
