import { NONE } from "../../core/domains/trail.ts";
import { Random } from "../../core/random.ts";
import type { Codes } from "../answers/judge.ts";
import type { Family } from "../spec/families.ts";
import { Blame } from "./blame.ts";
import type { Cost, Landscape } from "./landscape.ts";
import { Move, type MoveMaker } from "./move.ts";
import { Moves } from "./moves.ts";
import { RouteMoves } from "./route_moves.ts";
import type { Route } from "./routes.ts";
import { Wheel } from "./wheel.ts";

/** The work of making a move, apart from its changes. */
const MOVE_COST = 20;
/** The most changes that are added to a move to mend what it breaks. */
const MOST_MENDS = 3;

// Where a code comes from.
const ANY = 0;
const NEAR = 1;
const ALIKE = 2;

/** The moves for some variables. */
interface Repertoire {
  readonly makers: readonly MoveMaker[];
  readonly wheel: Wheel;
  readonly route: Route | null;
}

/** Takes one step of annealing at a time (Kirkpatrick et al. 1983): draws a move, and keeps it or takes it back. */
export class Walker {
  /** How much the last move that was tried would change the cost. */
  costChange = 0;
  readonly random: Random = new Random();
  /** What is lowered: this cost, plus `strictness` times the graph's penalty. */
  #cost: Cost | null = null;
  #strictness = 1;
  #penalty = 0;
  #temperature = 1;
  readonly #landscape: Landscape;
  readonly #blame: Blame;
  readonly #move = new Move();
  readonly #moves: Moves;
  readonly #routeMoves: RouteMoves[];
  /** By variable that moves can begin with, and the list of those. */
  readonly #repertoires: (Repertoire | null)[];
  readonly #pivots: number[];
  /** Whether the move under way is to be mended. */
  #mends = false;
  /** Further moves to try on the last pivot. */
  #retries = 0;
  readonly #sources = new Wheel(3);

  constructor(landscape: Landscape, families: readonly Family[]) {
    const { space, routes, costs } = landscape;
    const { random } = this;
    this.#landscape = landscape;
    this.#blame = new Blame(landscape, random);
    this.#moves = new Moves(landscape, families, this.#move, random);
    const mended = (maker: MoveMaker): MoveMaker => (variable, code) => {
      maker(variable, code);
      this.#mends = true;
    };
    const makers = [...this.#moves.makers, ...this.#moves.makers.slice(0, 2).map(mended)];
    const plain = { makers, wheel: new Wheel(makers.length), route: null };
    this.#repertoires = Array.from(
      space.isTied,
      (isTied, variable) => isTied || space.low[variable] === space.high[variable] ? null : plain,
    );
    const byCell = costs[0]?.byCell;
    this.#routeMoves = routes.map((route) => {
      const moves = new RouteMoves(
        route,
        this.#move,
        random,
        (variable, code) => byCell?.[space.firstCell[variable] + code] ?? 0,
      );
      const own = { makers: moves.makers, wheel: new Wheel(moves.makers.length), route };
      for (const variable of route.variables) this.#repertoires[variable] = own;
      for (const { variable } of route.followers.flat()) this.#repertoires[variable] = own;
      return moves;
    });
    this.#pivots = [...this.#repertoires.keys()].filter((variable) => this.#repertoires[variable]);
  }

  /** The number of variables that it moves. */
  get size(): number {
    return this.#pivots.length;
  }

  /** Goes to an assignment that has as many of some codes as it can. False if a variable has no value, or a route no loop. */
  start(from: Codes | null): boolean {
    const { space, cliques } = this.#landscape;
    const codes = space.codes.map((_, variable) => space.draw(variable, this.random));
    if (codes.some((code, variable) => !space.allows(variable, code))) return false;
    for (const clique of cliques) {
      const taken = new Set<number>();
      for (const variable of clique) {
        for (let tries = 4 * clique.length; tries > 0 && taken.has(codes[variable]); tries--) {
          codes[variable] = space.draw(variable, this.random);
        }
        taken.add(codes[variable]);
      }
    }
    for (const { sources } of this.#landscape.routes) {
      for (const variable of sources.keys()) codes[variable] = space.low[variable];
    }
    for (const variable of codes.keys()) {
      if (from && space.allows(variable, from[variable])) codes[variable] = from[variable];
    }
    if (from && this.#landscape.load(codes)) return true;
    for (const moves of this.#routeMoves) moves.start(codes);
    return this.#landscape.load(codes);
  }

  /** Sets what the next steps lower. It is due again after any change to the graph's weights or caps. */
  aim(cost: Cost | null, temperature: number, strictness: number): void {
    this.#cost = cost;
    this.#temperature = temperature;
    this.#strictness = strictness;
    this.#penalty = this.#landscape.graph.penalty;
  }

  /** True if it has moved. */
  step(): boolean {
    const { graph } = this.#landscape;
    const blame = this.#blame;
    this.#choosePivot();
    const start = graph.work;
    this.#moves.isAimed = true;
    const repertoire = this.#repertoires[blame.variable]!;
    const { makers, wheel, route } = repertoire;
    const kind = wheel.spin(this.random);
    const source = this.#sources.spin(this.random);
    this.#move.size = 0;
    this.#mends = false;
    this.costChange = 0;
    makers[kind](blame.variable, route ? NaN : this.#codeFor(blame.variable, source));
    graph.work += MOVE_COST + this.#move.size + this.#moves.work;
    this.#moves.work = 0;
    const change = route || this.#keepAllowed() ? this.#attempt(route) : NaN;
    // A move counts for more, the more it changes. One that changes nothing still crosses a plateau.
    const size = Math.abs(this.#cost ? this.costChange : change) / (3 * this.#temperature);
    const success = Number.isNaN(change) ? 0 : 0.1 + Math.min(1, size);
    wheel.note(kind, graph.work - start, success);
    this.#sources.note(source, graph.work - start, success);
    return !Number.isNaN(change);
  }

  /** Leaves a variable in `blame`: often one that breaks a rule, or that adds to the cost. */
  #choosePivot(): void {
    const { broken } = this.#landscape.graph;
    const { random } = this;
    const blame = this.#blame;
    this.#retries--;
    if (this.#retries > 0) return;
    const draw = random.next();
    const start = this.#landscape.graph.work;
    blame.variable = NONE;
    if (broken.length > 0 && draw < (this.#cost ? 0.4 : 0.9)) {
      blame.lower(broken[random.below(broken.length)]);
    } else if (this.#cost && draw > 0.8 && !this.#cost.isByCell) blame.lower(this.#cost.gate);
    // A pivot that took long to find serves for several moves.
    this.#retries = (this.#landscape.graph.work - start) / 10;
    if (blame.variable !== NONE && this.#repertoires[blame.variable]) return;
    blame.variable = this.#pivots[random.below(this.#pivots.length)];
    blame.code = NaN;
  }

  /** Another code for a variable: the one that blame suggests, a near one, that of a variable it is compared with, or any. */
  #codeFor(variable: number, source: number): number {
    const { space, graph } = this.#landscape;
    const { random } = this;
    const old = space.codes[variable];
    const count = space.high[variable] - space.low[variable] + 1;
    if (count === 2) return space.low[variable] + space.high[variable] - old;
    if (!Number.isNaN(this.#blame.code) && (source !== ANY || !this.#blame.isGuess)) return this.#blame.code;
    if (source === NEAR) {
      return old + (random.next() < 0.5 ? 1 : -1) * Math.floor(count ** (random.next() ** 2));
    }
    const target = source === ALIKE ? graph.targetOf(variable, random.next()) : NONE;
    const inputs = target === NONE ? null : graph.gates[target].sources;
    const other = inputs?.length === 2 ? inputs[0] + inputs[1] - variable : variable;
    if (other >= 0 && other < space.codes.length && space.codes[other] !== old) return space.codes[other];
    this.#moves.isAimed = false;
    return space.draw(variable, random);
  }

  /** Drops the changes that change nothing. False if none is left, or one is not allowed. */
  #keepAllowed(): boolean {
    const { space } = this.#landscape;
    const move = this.#move;
    const { variables, codes, size } = move;
    move.size = 0;
    for (let i = 0; i < size; i++) {
      if (codes[i] === space.codes[variables[i]]) continue;
      if (space.isTied[variables[i]] || !space.allows(variables[i], codes[i])) return false;
      move.add(variables[i], codes[i]);
    }
    return move.size > 0;
  }

  /** Tries the move, and returns how much it has changed what is lowered; NaN if it is taken back. */
  #attempt(route: Route | null): number {
    const { graph } = this.#landscape;
    const { variables, codes, size } = this.#move;
    const threshold = -this.#temperature * Math.log(this.random.next());
    if (size === 0 || this.#costsTooMuch(threshold)) return NaN;
    const before = this.#cost ? graph.values[this.#cost.gate] : 0;
    for (let i = 0; i < size; i++) graph.assign(variables[i], codes[i]);
    for (let i = 0; i < size; i++) this.#follow(variables[i]);
    let change = this.#settle(before);
    for (let left = this.#mends ? MOST_MENDS : 0; left > 0 && change > threshold && this.#mend(); left--) {
      change = this.#settle(before);
    }
    if (!(change <= threshold)) {
      graph.undo();
      return NaN;
    }
    this.#penalty += graph.penaltyChange;
    this.#retries = 0;
    graph.commit();
    route?.trace();
    graph.work += route?.order.length ?? 0;
    return change;
  }

  /** Where each variable adds to the cost by itself, most moves can be refused without the graph. */
  #costsTooMuch(threshold: number): boolean {
    if (!this.#cost?.isByCell || this.#mends) return false;
    const { byCell } = this.#cost;
    const { firstCell, codes: old } = this.#landscape.space;
    const { variables, codes, size } = this.#move;
    let change = 0;
    for (let i = 0; i < size; i++) {
      const first = firstCell[variables[i]];
      if (first !== NONE) change += byCell[first + codes[i]] - byCell[first + old[variables[i]]];
    }
    this.costChange = change;
    return change - this.#strictness * this.#penalty > threshold;
  }

  #settle(costBefore: number): number {
    const { graph } = this.#landscape;
    graph.settle();
    this.costChange = this.#cost ? graph.values[this.#cost.gate] - costBefore : 0;
    return this.costChange + this.#strictness * graph.penaltyChange;
  }

  /** Adds a change that eases the last rule that the move has broken. False if it finds none. */
  #mend(): boolean {
    const { graph, space } = this.#landscape;
    const blame = this.#blame;
    const move = this.#move;
    if (graph.lastBroken === NONE || graph.values[graph.lastBroken] === 0) return false;
    this.#retries = 0;
    blame.lower(graph.lastBroken);
    const { variable } = blame;
    if (
      variable === NONE || space.isTied[variable] || move.variables.lastIndexOf(variable, move.size - 1) >= 0
    ) return true;
    const code = this.#codeFor(variable, this.#sources.spin(this.random));
    if (!space.allows(variable, code)) return true;
    move.add(variable, code);
    graph.assign(variable, code);
    this.#follow(variable);
    return true;
  }

  #follow(variable: number): void {
    const { routes, graph } = this.#landscape;
    for (let i = 0; i < routes.length; i++) if (routes[i].hasLinks) routes[i].follow(variable, graph);
  }
}
