import type { Steps } from "../../core/budget.ts";
import { impose, isTrue, type Literal, not, type SetLiteral } from "../../core/domains/literal.ts";
import { byAssumption, CHOSEN } from "../../core/domains/trail.ts";
import { Analysis } from "../../core/learning/analysis.ts";
import { Linear } from "../../core/propagation/propagators/linear.ts";
import type { Engine } from "../../core/engine.ts";
import { Search } from "../../core/search/search.ts";
import { type Change, repeat } from "../../core/domains/changes.ts";
import { ATOMS, GLUE } from "../../core/propagation/clauses.ts";
import { tuning } from "../../core/tuning.ts";
import { HELPING, LEADING, type Method, TRAILING } from "../scheduler.ts";
import { Soft } from "./softs.ts";
import type { Stage } from "../stage.ts";
import { type Cost, costOf } from "../totals.ts";

/** Wishes that cannot all be kept, and the weight that the bound has taken from each. */
interface Core {
  readonly literals: readonly Literal[];
  readonly weight: number;
}

/** A stratum reaches down to its heaviest weight over this. */
const STRATUM = 2;
/** However large the model, the other methods wait no longer than this for cores. */
const LONGEST_HEAD_START = 1.2e7;

export function cores(stage: Stage): Method[] {
  const cost = stage.isTotal && costOf(stage.engine, stage.goal);
  return cost ? [new Cores(stage, cost)] : [];
}

/**
 * Optimisation by unsatisfiable cores (OLL: Andres et al. 2012; Morgado et al. 2014).
 *
 * Invariant: a solution costs `floor`, plus what each soft term is above its rung, plus a core's weight for each
 * wish after the first that it breaks in a core that is not yet counted. So a solution that keeps all wishes,
 * when all cores are counted, is optimal.
 *
 * A *pass* assumes the wishes one by one and collects all the cores that propagation meets (Berg and Järvisalo
 * 2017). Heavy wishes come first, stratum by stratum, and one that outweighs the gap becomes a fact.
 *
 * The cores would slow other methods down, so they are in a scope that closes while those work.
 */
class Cores implements Method {
  readonly price: number;
  #floor = -Infinity;
  #isOpen = false;
  /** The cores that are counted, and while their scope is closed, the facts about their totals. */
  readonly #counted: (readonly Literal[])[] = [];
  #facts: readonly Change[] = [];
  /** The engine's variables when the scope first opened. Facts and wishes name the scope's own by number. */
  #variables: number | undefined;
  #search!: Search;
  readonly #cost: Cost;
  readonly #stage: Stage;
  readonly #analysis: Analysis;
  #softs: Soft[] = [];
  #uncounted: Core[] = [];
  /** Lighter wishes are not assumed yet. */
  #stratum = Infinity;

  constructor(stage: Stage, cost: Cost) {
    this.#stage = stage;
    this.#cost = cost;
    this.#analysis = new Analysis(stage.engine);
    this.price = -Math.min(LONGEST_HEAD_START, headStart(stage));
  }

  promise(): number {
    const { floor, solution, isWeak } = this.#stage.root;
    if (solution === null || !this.#stage.task.best) return this.price < 0 ? LEADING : TRAILING;
    return this.#floor <= floor ? TRAILING : isWeak ? LEADING : HELPING;
  }

  /** Cores that prove a total stay, to keep the next goal's search from proving it again. */
  leave(): void {
    if (this.#isOpen) this.#facts = this.#stage.engine.close(this.#stage.isOver ? "everything" : "facts");
    this.#isOpen = false;
  }

  #open(): void {
    const { engine, engine: { store } } = this.#stage;
    this.#variables ??= store.variables;
    if (store.variables !== this.#variables) {
      throw new Error(
        "Cannot resume cores after another method has added a variable: this is a bug in lexcsp",
      );
    }
    engine.open();
    this.#isOpen = true;
    for (const literals of this.#counted) postCore(engine, literals);
    for (const fact of this.#facts) repeat(store, fact, CHOSEN);
    this.#search = new Search(engine);
    this.#search.blames = true;
    if (this.#floor > -Infinity) return;
    const { constant, terms } = this.#cost;
    this.#softs = terms.map(({ variable, weights, factor }) => new Soft(store, variable, weights, factor));
    this.#floor = this.#softs.reduce((sum, { rung }) => sum + rung, constant);
    this.#lowerStratum();
  }

  *advance(until: number): Steps<void> {
    const stage = this.#stage;
    const { budget } = stage.engine;
    if (!this.#isOpen) {
      if (!(yield* stage.settle())) return;
      this.#open();
    }
    while ((yield* this.#tidy()) && stage.continues(until)) {
      const wished = this.#softs.filter(({ weight }) => weight >= this.#stratum);
      wished.sort((a, b) => b.weight - a.weight);
      budget.spend(20 * this.#softs.length);
      const start = budget.work;
      const isClean = yield* this.#pass(wished);
      // However short the turn, a search has a few times the work of its pass, or the pass would be wasted.
      const limit = Math.max(until, budget.work + 4 * (budget.work - start));
      const solved = isClean && (yield* this.#solve(wished, limit));
      stage.engine.backtrack(0);
      for (const soft of wished) if (soft.weight === 0) soft.climb();
      if (solved) this.#lowerStratum();
      this.#countCores();
    }
  }

  /** On level 0: brings the wishes up to date with the facts, and makes facts of those that outweigh the gap. */
  *#tidy(): Steps<boolean> {
    const stage = this.#stage;
    const { store } = stage.engine;
    if (!(yield* stage.engine.settle())) return yield* stage.settle();
    for (const soft of this.#softs) if (soft.weight > 0) this.#floor += soft.catchUp();
    stage.raise(this.#floor);
    const gap = stage.ceiling - this.#floor;
    for (const { weight, literal } of this.#softs) {
      if (weight > gap && !store.failed) impose(store, literal, CHOSEN);
    }
    if (!(yield* stage.settle())) return false;
    this.#softs = this.#softs.filter(({ weight, literal }) => weight > 0 && !isTrue(store, literal));
    return true;
  }

  #lowerStratum(): void {
    const lighter = this.#softs.filter(({ weight }) => weight < this.#stratum);
    this.#stratum = Math.max(1, lighter.reduce((most, { weight }) => Math.max(most, weight), 0) / STRATUM);
  }

  /** Assumes each wish on a level of its own, or finds its core. True if all were assumed. */
  *#pass(wished: readonly Soft[]): Steps<boolean> {
    const { engine, engine: { store, budget } } = this.#stage;
    let isClean = true;
    for (let i = 0; i < wished.length; i++) {
      const { literal } = wished[i];
      if (isTrue(store, literal)) continue;
      budget.spend(20);
      store.push();
      impose(store, literal, byAssumption(i + 1));
      if (engine.advance() ?? (yield* engine.settle())) continue;
      const tags = this.#analysis.analyse(store.level, true)!;
      budget.spend(10 * this.#analysis.touched.length);
      engine.backtrack(store.level - 1);
      this.#take(tags.map((tag) => wished[tag - 1]));
      isClean = false;
    }
    return isClean;
  }

  /** Searches under the assumed wishes. True if it finds a solution; otherwise it may have found a core. */
  *#solve(wished: readonly Soft[], until: number): Steps<boolean> {
    const search = this.#search;
    const found = yield* search.find({ until });
    if (found) this.#stage.task.offer(found);
    if (found === null) this.#take(search.blamed.map((tag) => wished[tag - 1]));
    return !!found;
  }

  /** Moves the weight that a core's wishes have in common to the bound. An earlier core of the pass may have left none. */
  #take(core: readonly Soft[]): void {
    const weight = core.reduce((least, soft) => Math.min(least, soft.weight), Infinity);
    if (weight === 0) return;
    if (core.length === 0) return this.#stage.raise(Infinity);
    this.#floor += weight;
    for (const soft of core) soft.weight -= weight;
    this.#uncounted.push({ literals: core.map(({ literal }) => literal), weight });
  }

  /** Gives each core a total of its broken wishes, which is at least 1 and is wished to be no more. */
  #countCores(): void {
    const { engine, engine: { store } } = this.#stage;
    for (const { literals, weight } of this.#uncounted) {
      if (store.failed) break;
      this.#counted.push(literals);
      postCore(engine, literals);
      if (literals.length > 1 && !store.failed) {
        this.#softs.push(new Soft(store, store.variables - 1, 1, weight));
      }
    }
    this.#uncounted = [];
  }
}

/** Short clauses make small cores. Long ones, as in a cover, make the relaxation the better bound, and so do sums. */
function headStart({ engine, task: { goals } }: Stage): number {
  const { clauses: { arena, top }, propagators, matrix } = engine;
  const totals = new Set(goals.map(({ variable }) => variable));
  let terms = matrix.target.length;
  for (const { scope, defines } of propagators) if (!totals.has(defines)) terms += scope.length;
  let literals = 0;
  let clauses = 0;
  let implications = 0;
  for (let clause = 0; clause < top; clause = arena[clause]) {
    if (arena[clause + GLUE] !== 0) continue;
    const length = (arena[clause] - clause - ATOMS) / 2;
    literals += length;
    clauses++;
    if (length === 2) implications++;
  }
  const aptness = literals < terms ? 0 : Math.min(1, 4 * implications / clauses || 0);
  return aptness * tuning.coreHeadStart * engine.size;
}

/** Requires some wish to be broken. If there are several, the last new variable is how many are. */
function postCore(engine: Engine, wishes: readonly Literal[]): void {
  const { store } = engine;
  const broken = wishes.map((wish) => not(store, wish));
  engine.budget.spend(200 * wishes.length);
  engine.clause(broken);
  if (wishes.length === 1) return;
  const terms = new Map<number, number[] | number>();
  for (const literal of broken) {
    const { variable, mask } = literal.mask ? literal : flagOf(engine, literal);
    const weights = terms.get(variable) as number[] ?? new Array<number>(store.width[variable]).fill(0);
    for (let value = 0; value < weights.length; value++) weights[value] += mask[value >> 5] >>> value & 1;
    terms.set(variable, weights);
  }
  const total = store.addInterval(1, wishes.length);
  const sum = new Linear(store, terms.set(total, -1), 0, 0);
  sum.defines = total;
  engine.post(sum);
}

function flagOf(engine: Engine, literal: Literal): SetLiteral {
  const flag = { variable: engine.store.addBitset(2), mask: [2] };
  engine.clause([not(engine.store, literal), flag]);
  engine.clause([literal, not(engine.store, flag)]);
  return flag;
}
