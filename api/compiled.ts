import type { Budget } from "../core/budget.ts";
import type { Literal } from "../core/domains/literal.ts";
import { Catalogue } from "../model/answers/catalogue.ts";
import type { Demand } from "../model/query/given.ts";
import { type Codes, Judge } from "../model/answers/judge.ts";
import { canDefer, canDeferRules } from "../model/lowering/deferral.ts";
import { Network } from "../model/lowering/network.ts";
import { Neighbours } from "../model/answers/neighbours.ts";
import type { Question } from "../model/query/query.ts";
import type { Scored } from "../model/query_types.ts";
import { within } from "../model/input/shape.ts";
import { Spec } from "../model/spec/spec.ts";
import { Lender } from "./lender.ts";
import { Witnesses } from "./witnesses.ts";

/** What all queries on one model share. What only some need is built by the first, under its limits. */
export class Compiled {
  readonly spec: Spec;
  readonly judge: Judge;
  readonly networks: Lender<{ network: Network }>;
  readonly witnesses: Witnesses = new Witnesses();
  /** The model's variables are the engine's 1 to this. */
  readonly declared: number;
  /** Whether it is a plan so large that the first query lowers it, and local search goes ahead of that. */
  readonly isBulky: boolean;
  #catalogue: Catalogue | null | undefined;
  #neighbours: Neighbours | undefined;

  constructor(model: unknown, budget: Budget) {
    const spec = new Spec(model, budget);
    this.spec = spec;
    this.declared = spec.variables.names.length;
    this.judge = new Judge(spec);
    this.networks = new Lender((budget) => ({ network: Network.whole(spec, budget) }));
    this.isBulky = canDeferRules(spec);
    if (this.isBulky) return;
    // Lowering finds the last errors, such as a sum too large to be exact, and those belong to `compile`.
    const { layer, end } = this.networks.lend(budget);
    if (!canDefer(spec)) layer.goals(spec.criteria);
    end();
  }

  catalogue(budget: Budget): Catalogue | null {
    if (this.#catalogue === undefined) this.#catalogue = Catalogue.of(this.spec, this.judge, budget);
    return this.#catalogue;
  }

  neighbours(budget: Budget): Neighbours {
    this.#neighbours ??= new Neighbours(this.spec, this.judge, budget);
    return this.#neighbours;
  }

  /** Every solution passes the independent check on its way out. */
  name(codes: Codes, { measures, show }: Question, demands: readonly Demand[]): Scored {
    const { judge } = this;
    const broken = judge.broken(codes);
    if (broken.length > 0 || !judge.honours(demands, codes)) {
      throw new Error(
        `Cannot return a solution that fails its check (constraints [${broken}]): this is a bug in lexcsp`,
      );
    }
    const scores = judge.scores(measures, codes).map((score) => score === null ? null : +score);
    const scored: Scored = { solution: judge.solution(codes), scores };
    if (show) scored.shown = judge.values(show, codes);
    return scored;
  }
}

/** The codes of the model's variables among an engine's values. */
export function codesOf(solution: Float64Array): Codes {
  return solution.subarray(1);
}

/** Gives an error in lowering some part of a query the place of that part. */
export function lowering<T>(path: string, lower: () => T): T {
  try {
    return lower();
  } catch (error) {
    throw within(path, error);
  }
}

/** The literal that holds where a demand is met. */
export function literalOf(layer: Network, demand: Demand): Literal {
  return demand.node ? lowering(demand.path, () => layer.literal(demand.node)) : layer.choice(demand);
}

/** Requires some demands to be met. */
export function restrict(layer: Network, demands: readonly Demand[]): void {
  for (const demand of demands) {
    if (demand.node) lowering(demand.path, () => layer.require(demand.node));
    else layer.engine.clause([layer.choice(demand)]);
  }
}
