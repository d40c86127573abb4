import type { Steps } from "../../core/budget.ts";
import type { Codes } from "../answers/judge.ts";
import { TOLERANCE } from "./gate.ts";
import { type Capped, type Cost, Landscape, NO_CAP } from "./landscape.ts";
import type { Commission, Proposer } from "./proposer.ts";
import { Walker } from "./walker.ts";

/** The work of the first run on a criterion, for each variable, and how runs grow. */
const FIRST_RUN = 1500;
const RUN_GROWTH = 2.5;
/** A run cools from this share of a large change in cost to this share of a small one. */
const HOT = 0.15;
const COLD = 0.1;
/** Most runs start only this far up that range, and so keep much of the best solution. */
const REHEAT = 0.6;
/** Steps between two changes of the rules' weights, while a cost is lowered and while rules are mended. */
const COOLING_EPOCH = 100;
const MENDING_EPOCH = 30;
/** What a broken rule's weight gains in an epoch, and what part of all gains fades in 64 epochs. */
const WEIGHT_GROWTH = 0.06;
const WEIGHT_DECAY = 0.02;

/** Work that yields after each epoch. */
type Run<T = void> = Generator<void, T, void>;

/** The temperatures for a cost, and the runs that it has had. */
interface Schedule {
  readonly hot: number;
  readonly cold: number;
  readonly runs: number;
}

export function annealing(commission: Commission): Proposer | null {
  const landscape = new Landscape(commission);
  const walker = new Walker(landscape, [...commission.spec.variables.families.values()]);
  return walker.size > 0 && walker.start(commission.from)
    ? new Annealing(commission, landscape, walker)
    : null;
}

/**
 * Local search for any model. A broken rule costs its distance from holding, times a weight that grows while it stays
 * broken (Morris 1993). Ever longer runs start from the best solution, each on one criterion, with those before it held.
 */
class Annealing implements Proposer {
  readonly #commission: Commission;
  readonly #landscape: Landscape;
  readonly #walker: Walker;
  readonly #plan = this.#runs();
  /** The best solution, and its costs; null until there is one. */
  readonly #best: Float64Array;
  #bestCosts: number[] | null = null;
  #isNews = false;
  /** The commission's best solution when it was last looked at. */
  #seen: Codes | null = null;
  #epochs = 0;

  constructor(commission: Commission, landscape: Landscape, walker: Walker) {
    this.#commission = commission;
    this.#landscape = landscape;
    this.#walker = walker;
    this.#best = landscape.space.codes.slice();
  }

  *advance(until: number): Steps<void> {
    const { budget } = this.#commission;
    const { graph } = this.#landscape;
    while (budget.work <= until && !this.#plan.next().done) {
      const isFirst = this.#isNews && this.#commission.best === null;
      const work = graph.work + 100;
      if (this.#isNews) this.#commission.propose(this.#best);
      this.#isNews = false;
      graph.work = 0;
      budget.spend(work);
      if (isFirst) return;
      if (budget.pause) yield;
    }
  }

  *#runs(): Run {
    const { costs } = this.#landscape;
    const walker = this.#walker;
    this.#noteSolution();
    for (let length = FIRST_RUN * walker.size; this.#bestCosts === null; length *= RUN_GROWTH) {
      if (this.#commission.best !== this.#seen) this.#restart(0);
      yield* this.#mend(null, 1, length);
    }
    yield;
    const schedules = new Map<Cost, Schedule>();
    for (let round = 0; this.#commission.proven < costs.length; round++) {
      const { proven } = this.#commission;
      const later = costs.length - proven - 1;
      const focus = round % 2 === 0 || later === 0 ? proven : proven + 1 + (round >> 1) % later;
      const cost = costs[focus];
      this.#restart(focus);
      const schedule = schedules.get(cost) ?? this.#scheduleFor(cost);
      const length = FIRST_RUN * walker.size * RUN_GROWTH ** schedule.runs;
      if (cost.plateaus.length > 0) {
        yield* this.#squeeze(focus, schedule.cold, (cost.isFlat ? 10 : 0.5) * length);
      }
      yield* this.#cool(cost, schedule, length);
      schedules.set(cost, { ...schedule, runs: schedule.runs + 1 });
    }
  }

  /** Goes back to the best solution that any method has, with the criteria before `focus` held at their costs. */
  #restart(focus: number): void {
    const landscape = this.#landscape;
    const { costs } = landscape;
    const { best } = this.#commission;
    for (const cost of costs) for (const capped of [cost, ...cost.plateaus]) this.#setCap(capped, NO_CAP);
    if (best !== this.#seen && landscape.load(best!)) this.#noteSolution();
    this.#seen = best;
    landscape.load(this.#best);
    for (let i = 0; i < focus; i++) this.#setCap(costs[i], this.#bestCosts![i]);
  }

  #setCap({ cap }: Capped, value: number): void {
    const { graph } = this.#landscape;
    graph.setInput(cap, value);
    graph.settle();
    graph.commit();
  }

  /** From a sample of the changes that moves make to a cost. */
  #scheduleFor(cost: Cost): Schedule {
    const walker = this.#walker;
    const changes: number[] = [];
    walker.aim(cost, TOLERANCE, NO_CAP);
    for (let i = 0; i < 2000 && changes.length < 300; i++) {
      if (walker.step()) this.#noteSolution();
      if (Math.abs(walker.costChange) > TOLERANCE) changes.push(Math.abs(walker.costChange));
    }
    changes.sort((a, b) => a - b);
    const quantile = (share: number): number => changes[Math.floor(share * changes.length)] ?? 1;
    return { hot: HOT * quantile(0.75), cold: COLD * quantile(0.03), runs: 0 };
  }

  /** Rules are made as strict as keeps them from staying broken, and no stricter. */
  *#cool(cost: Cost, { hot, cold, runs }: Schedule, length: number): Run {
    const { graph, graph: { broken } } = this.#landscape;
    const first = runs % 3 === 0 ? hot : cold * (hot / cold) ** REHEAT;
    let strictness = hot / HOT;
    for (let done = 0; done < 1 || (broken.length > 0 && done < 1.3);) {
      const progress = Math.min(1, done);
      const temperature = ((1 - progress) * first ** 0.25 + progress * cold ** 0.25) ** 4;
      this.#walker.aim(cost, temperature, strictness);
      this.#epoch(COOLING_EPOCH);
      strictness = broken.length === 0
        ? Math.max(0.97 * strictness, TOLERANCE)
        : Math.min(1.01 * strictness, NO_CAP);
      done += graph.work / length;
      yield;
    }
  }

  /** Mends broken rules, for up to a length of work, which it returns. The longer that fails, the more it stirs. */
  *#mend(cost: Cost | null, temperature: number, length: number): Run<number> {
    const { graph } = this.#landscape;
    let work = 0;
    for (let epoch = 0; graph.broken.length > 0 && work < length; epoch++) {
      const stirring = 0.03 + 0.15 * (epoch % 2000) / 2000;
      this.#walker.aim(cost, temperature, temperature / stirring);
      this.#epoch(MENDING_EPOCH);
      work += graph.work;
      yield;
    }
    return work;
  }

  /** Lowers one plateau after another, with none of the others rising, until that has failed for a length of work. */
  *#squeeze(focus: number, temperature: number, length: number): Run {
    const { graph: { values, weights }, costs, plainWeights } = this.#landscape;
    const { random } = this.#walker;
    const cost = costs[focus];
    for (let wasted = 0; wasted < length;) {
      yield;
      const open = cost.plateaus.filter(({ gate, step }) => step > 0 || values[gate] > 0);
      if (open.length === 0) break;
      const [a, b] = [open[random.below(open.length)], open[random.below(open.length)]];
      const lowered = a.step === 0 && values[b.gate] < values[a.gate] ? b : a;
      for (const plateau of cost.plateaus) {
        const { gate, step } = plateau;
        if (plateau === lowered) this.#setCap(plateau, step && values[gate] - step);
        else this.#setCap(plateau, step === 0 && values[gate] > 0 ? NO_CAP : values[gate]);
      }
      const before = this.#bestCosts;
      // Where there are many plateaus, some cannot be lowered, so most attempts are short.
      const patience = length / 2 * (open.length > 1 ? random.next() ** 4 : 1);
      const work = yield* this.#mend(cost.isFlat ? null : cost, temperature, patience);
      if (this.#bestCosts !== before) continue;
      wasted += work + 1000;
      weights.set(plainWeights);
      this.#restart(focus);
    }
    weights.set(plainWeights);
    this.#restart(focus);
  }

  #epoch(steps: number): void {
    const { graph, graph: { weights, broken }, rules, plainWeights } = this.#landscape;
    const walker = this.#walker;
    for (let i = 0; i < steps; i++) if (walker.step()) this.#noteSolution();
    const growth = WEIGHT_GROWTH / Math.sqrt(broken.length);
    for (const rule of broken) weights[rule] += growth * Math.sqrt(weights[rule] * plainWeights[rule]);
    graph.work += broken.length;
    this.#epochs++;
    if (this.#epochs % 64 > 0) return;
    for (const rule of rules) weights[rule] += WEIGHT_DECAY * (plainWeights[rule] - weights[rule]);
    graph.work += rules.length / 2;
  }

  /** Keeps the present assignment, if it is a solution and the best. */
  #noteSolution(): void {
    const { graph: { values, broken }, costs } = this.#landscape;
    const best = this.#bestCosts;
    if (broken.length > 0) return;
    if (best) {
      let i = 0;
      while (i < costs.length && Math.abs(values[costs[i].gate] - best[i]) <= TOLERANCE) i++;
      if (i === costs.length || values[costs[i].gate] > best[i]) return;
    }
    this.#bestCosts = costs.map(({ gate }) => values[gate]);
    this.#landscape.save(this.#best);
    this.#isNews = true;
  }
}
