import type { Steps } from "../../core/budget.ts";
import { CHOSEN } from "../../core/domains/trail.ts";
import { Random } from "../../core/random.ts";
import { Relaxation } from "../../core/relaxation/relaxation.ts";
import { Search } from "../../core/search/search.ts";
import { tuning } from "../../core/tuning.ts";
import type { Order } from "../../core/propagation/propagators/spans/order.ts";
import { ordersIn, ordersToKeep } from "./sequences.ts";
import { Scopes } from "./scopes.ts";
import { DOMINANT, HELPING, type Method, TRAILING } from "../scheduler.ts";
import type { Stage } from "../stage.ts";

/** One neighbourhood in so many is for a later goal. */
const LATER_EVERY = 4;
/** The goals after the next one that are improved before it is proved. */
const LATER_GOALS = 8;
/** In a schedule, a variable with more values than this is taken for a time. */
const FEW_VALUES = 32;

/** A way to choose the variables to set free, and how it has fared. */
interface Kind {
  /** Puts the variables in order, those to set free first. At least `count` of them are in place. Null to keep orders of tasks. */
  readonly arrange: ((variables: number[], count: number) => void) | null;
  /** Whether the relaxation guides the search. */
  readonly isGuided: boolean;
  /** The share of the open variables to set free. */
  share: number;
  successes: number;
  work: number;
}

export function neighbourhoods(stage: Stage): Method[] {
  return [new Neighbourhoods(stage)];
}

/**
 * Large neighbourhood search (Shaw 1998): keeps most of the best solution and solves the rest again, in a scope
 * of its own. A neighbourhood grows when it is searched to the end and shrinks when it is not. It improves the
 * later goals too, so that a stopped search has a good answer on all of them.
 */
class Neighbourhoods implements Method {
  /** Turns in a row that have not improved the stage's own goal. */
  #failures = 0;
  readonly #stage: Stage;
  readonly #random = new Random();
  readonly #kinds: Kind[];
  readonly #orders: readonly Order[];
  #scopes: Scopes | null = null;
  #rounds = 0;
  readonly price: number = 5 * tuning.firstTurn;

  constructor(stage: Stage) {
    this.#stage = stage;
    const kind = (arrange: Kind["arrange"], isGuided: boolean): Kind => (
      { arrange: arrange && arrange.bind(this), isGuided, share: 0.25, successes: 0, work: 0 }
    );
    this.#kinds = [
      kind(this.#byRelaxation, true),
      kind(this.#byConstraints, true),
      kind(this.#byChance, true),
      kind(this.#byConstraints, false),
    ];
    this.#orders = ordersIn(stage.engine);
    if (this.#orders.length > 0) this.#kinds.unshift(kind(null, false));
  }

  promise(age: number): number {
    const { task, root } = this.#stage;
    if (task.best === null) return 0;
    // A strong relaxation knows where to look.
    const later = root.isStrong && root.solution ? 1.5 * DOMINANT : 2 * HELPING;
    return 2 * TRAILING + (0.3 * HELPING + age * later) / (1 + this.#failures);
  }

  *advance(until: number): Steps<void> {
    const stage = this.#stage;
    const { task, engine: { budget }, ceiling } = stage;
    while (stage.continues(until) && (yield* stage.confine())) {
      const promise = ({ successes, work }: Kind): number => (successes + 1) / (work + 1);
      const kind = this.#kinds.reduce((a, b) => promise(b) > promise(a) ? b : a);
      const { best } = task;
      const start = budget.work;
      const isExhausted = yield* this.#explore(kind, this.#nextGoal());
      kind.work += budget.work - start;
      if (task.best !== best) kind.successes++;
      kind.share = Math.min(0.9, kind.share * (isExhausted ? 1.2 : 0.75));
    }
    this.#failures = stage.ceiling < ceiling ? 0 : this.#failures + 1;
  }

  #nextGoal(): number {
    const { goals, proven } = this.#stage.task;
    const later = Math.min(LATER_GOALS, goals.length - proven - 1);
    this.#rounds++;
    return later > 0 && this.#rounds % LATER_EVERY === 0 ? proven + 1 + this.#random.below(later) : proven;
  }

  /** Improves one goal, and worsens none before it. True if the neighbourhood holds nothing better. */
  *#explore(kind: Kind, index: number): Steps<boolean> {
    const { task, engine, engine: { store, budget } } = this.#stage;
    const goal = index === task.proven ? this.#stage.goal : task.goals[index];
    const kept = this.#toKeep(kind);
    const best = task.best!;
    const beat = (): Steps<boolean> => {
      for (let i = task.proven; i <= index && !store.failed; i++) {
        const cost = task.goals[i].costIn(task.best!);
        task.goals[i].keep(store, -Infinity, i === index ? cost - 1 : cost, CHOSEN);
      }
      return engine.settle();
    };
    engine.open();
    try {
      if (!(yield* beat())) return true;
      for (const variable of kept) {
        if (store.has(variable, best[variable])) {
          store.narrow(variable, best[variable], best[variable], CHOSEN);
        }
      }
      if (!(yield* engine.settle())) return true;
      const search = new Search(engine);
      // Times that follow from orders are best found from their earliest.
      const isTime = (variable: number): boolean =>
        !kind.arrange && (store.width[variable] === 0 || store.width[variable] > FEW_VALUES);
      best.forEach((value, variable) => isTime(variable) || search.suggest(variable, value));
      const relaxation = kind.isGuided
        ? new Relaxation(engine, store.width[goal.variable] === 0 ? goal : null)
        : null;
      const until = budget.work + tuning.neighbourhoodWork + 100 * store.variables;
      do {
        const found = yield* relaxation ? search.guided(relaxation, { until }) : search.find({ until });
        if (!found) return found === null;
        task.offer(found);
      } while (yield* beat());
      return true;
    } finally {
      engine.close();
    }
  }

  #toKeep({ arrange, share }: Kind): number[] {
    const { store, declared, budget } = this.#stage.engine;
    if (!arrange) {
      budget.spend(30 * this.#orders.length);
      return ordersToKeep(this.#orders, this.#stage.task.best!, share, this.#random);
    }
    const open: number[] = [];
    const end = Math.min(declared + 1, store.variables, this.#stage.task.best!.length);
    for (let variable = 1; variable < end; variable++) if (store.size[variable] > 1) open.push(variable);
    const count = Math.min(open.length, Math.ceil(share * open.length) + 1);
    budget.spend(1000 + 30 * store.variables);
    arrange(open, count);
    return open.slice(count);
  }

  #byChance(variables: number[], count: number): void {
    for (let i = 0; i < count; i++) {
      const other = i + this.#random.below(variables.length - i);
      [variables[i], variables[other]] = [variables[other], variables[i]];
    }
  }

  /** Grows a region from one variable, constraint by constraint. */
  #byConstraints(variables: number[], count: number): void {
    const random = this.#random;
    const candidates = new Set(variables);
    const reached = new Set<number>();
    const region: number[] = [];
    const free: number[] = [];
    const reach = (variable: number): void => {
      if (reached.has(variable) || free.length === count) return;
      reached.add(variable);
      region.push(variable);
      if (candidates.delete(variable)) free.push(variable);
    };
    this.#scopes ??= new Scopes(this.#stage.engine);
    for (let step = 0; free.length < count && step < 20 * count; step++) {
      if (step % count === 0) reach(variables[random.below(variables.length)]);
      const scope = this.#scopes.around(region[random.below(region.length)], random);
      if (2 * scope.length <= count) scope.forEach(reach);
      else reach(scope[random.below(scope.length)]);
    }
    [...free, ...candidates].forEach((variable, i) => variables[i] = variable);
  }

  /** Prefers the variables whose best value the relaxation doubts (after Danna, Rothberg and Le Pape 2005). */
  #byRelaxation(variables: number[], count: number): void {
    const root = this.#stage.root.solution;
    if (root === null) return this.#byChance(variables, count);
    const best = this.#stage.task.best!;
    const keys = new Map(
      variables.map((variable) => [variable, root.trust(variable, best[variable]) * this.#random.next()]),
    );
    variables.sort((a, b) => keys.get(a)! - keys.get(b)!);
  }
}
