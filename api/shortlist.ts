// Search is nearly always quicker than trying every combination. Where it is not, it is called off.
import type { Steps, Stream } from "../core/budget.ts";
import type { Engine } from "../core/engine.ts";
import { Catalogue } from "../model/answers/catalogue.ts";
import { listSolutions, MOST_CELLS } from "../model/answers/listing.ts";
import type { Network } from "../model/lowering/network.ts";
import { Footprint } from "../model/query/footprint.ts";
import type { Demand } from "../model/query/given.ts";
import { isTable } from "../model/spec/spec.ts";
import type { Call, Deadline } from "./call.ts";
import { type Compiled, restrict } from "./compiled.ts";

/** No answer depends on these, so tests set them to meet one method alone. */
export const listingTuning = {
  /** The work that any search may take, and for each step of listing: a tenth or so of what that step takes. */
  leastWork: 2e6,
  workPerStep: 2,
};

/** An answer takes as much room for each solution as this many cells do, and a cell holds a code up to this. */
const LEAST_WIDTH = 4;
const LARGEST_CODE = 2 ** 31 - 1;

/** Breaks off a search that has taken a fair part of the time that listing would. */
class Overdue extends Error {}

/** The combinations that propagation leaves to one search, if they are few enough to list. */
export class Shortlist implements Deadline {
  readonly #compiled: Compiled;
  readonly #call: Call;
  readonly #demands: readonly Demand[];
  #combinations = 1;
  /** The budget's count of work when the search began. */
  #start = 0;
  /** The steps of trying one combination. Most searches end before it is worth finding out. */
  #steps: number | undefined;

  constructor(compiled: Compiled, call: Call, demands: readonly Demand[] = call.demands) {
    this.#compiled = compiled;
    this.#call = call;
    this.#demands = demands;
  }

  /** For the search to call when it has lowered all else: requires the demands. False if nothing is left. */
  narrow(layer: Network): boolean {
    restrict(layer, this.#demands);
    const isAlive = layer.engine.propagate();
    if (isAlive) this.watch(layer.engine);
    return isAlive;
  }

  /** Starts the count of work, on an engine where the demands have been propagated. */
  watch({ store, budget }: Engine): void {
    const { declared } = this.#compiled;
    for (let variable = 1; variable <= declared; variable++) {
      this.#combinations *= store.span(variable);
      if (this.#combinations * Math.max(declared, LEAST_WIDTH) > MOST_CELLS) return;
      if (store.width[variable] === 0 && Math.max(-store.min(variable), store.max(variable)) > LARGEST_CODE) {
        return;
      }
    }
    this.#start = budget.work;
    if (declared > 0) this.#call.deadline = this;
  }

  check(work: number): void {
    const spent = work - this.#start;
    if (spent < listingTuning.leastWork) return;
    this.#steps ??= this.#stepsForOne();
    if (spent >= listingTuning.workPerStep * this.#steps * this.#combinations) throw new Overdue();
  }

  /** The result of a search; or if it is called off, all solutions that meet the demands. */
  *orListed<Item, T>(search: Stream<Item, T>): Stream<Item, T | Catalogue> {
    try {
      return yield* search;
    } catch (error) {
      if (!(error instanceof Overdue)) throw error;
    } finally {
      this.#call.deadline = null;
    }
    return yield* this.#list();
  }

  *#list(): Steps<Catalogue> {
    const { spec, judge, networks, declared } = this.#compiled;
    const { budget } = this.#call;
    const demands = this.#demands;
    const codes = yield* networks.with(budget, function* (layer) {
      const { engine } = layer;
      restrict(layer, demands);
      const isAlive = yield* engine.settle();
      return Array.from(
        { length: declared },
        (_, variable) => isAlive ? engine.store.valuesOf(variable + 1) : [],
      );
    });
    // Those codes have already met the other demands.
    const conditions = demands.flatMap(({ node }) => node ?? []);
    return new Catalogue(spec, yield* listSolutions(spec, judge, { table: null, codes }, conditions, budget));
  }

  #stepsForOne(): number {
    const { spec: { rules, vocabulary }, declared } = this.#compiled;
    const { measures, of } = this.#call.question;
    const asked = [...this.#demands, ...measures, ...of ?? []].flatMap(({ node }) => node ?? []);
    const nodes = rules.flatMap((rule) => isTable(rule) ? [] : rule);
    return declared + rules.length + new Footprint(vocabulary, [...nodes, ...asked]).size;
  }
}
