// An odd cell is read as missing, which is sound only if nothing that may be a solution rests on it. A question is
// refused unless that is proved: a wrong "optimal" might be hiding behind "Ask For Price".
import { Budget, finish } from "../core/budget.ts";
import { TRUE } from "../core/domains/literal.ts";
import type { Codes } from "../model/answers/judge.ts";
import { ModelError } from "../model/errors.ts";
import { logical } from "../model/expression/build.ts";
import { Doubts, oddCellsOf } from "../model/expression/doubts.ts";
import type { Node } from "../model/expression/node.ts";
import { Network } from "../model/lowering/network.ts";
import { Footprint } from "../model/query/footprint.ts";
import type { Demand } from "../model/query/given.ts";
import type { Question } from "../model/query/query.ts";
import { criterionPath } from "../model/spec/criteria.ts";
import { isTable, type Spec } from "../model/spec/spec.ts";
import { optimum } from "../solvers/successive.ts";
import { codesOf, restrict } from "./compiled.ts";
import { Lender } from "./lender.ts";

/** What a query reads. Solutions honour `given` and `where`, and need not honour `wished`. */
export interface Uses extends Partial<Question> {
  readonly wished?: readonly Demand[];
}

/** A part of a model or a query, and the condition that its value is unknown. */
interface Doubt {
  readonly path: string;
  readonly source: Node;
  readonly node: Node;
}

const REMEDY = "correct or empty that cell, or rule out its row with where or given";

export class OddCells {
  readonly #spec: Spec;
  readonly #doubts: Doubts;
  /** The model, where a rule whose truth is unknown holds. */
  readonly #networks = new Lender((budget) => ({ network: this.#lenient(budget) }));

  constructor(spec: Spec) {
    const { definitions, variables } = spec.vocabulary;
    this.#spec = spec;
    this.#doubts = new Doubts((slot) => definitions[slot - variables.names.length]?.node);
  }

  /** Throws a `ModelError` that names an odd cell, if the answer may depend on one. */
  check(uses: Uses, budget: Budget = new Budget()): void {
    const doubts = this.#doubtsIn(uses);
    if (doubts.length === 0) return;
    const demands = [...uses.given ?? [], ...uses.where ?? []]
      .map((demand) => demand.node ? { ...demand, node: this.#doubts.mayHold(demand.node) } : demand);
    const witness = finish(
      this.#networks.with(budget, (layer) => {
        restrict(layer, demands);
        layer.require(logical("or", doubts.map(({ node }) => node)));
        return optimum(layer.engine, []);
      }),
      budget,
    );
    if (witness) this.checkSolution(codesOf(witness), uses);
  }

  /** As `check`, for one assignment. */
  checkSolution(codes: Codes, uses: Uses = {}): void {
    for (const { path, node, source } of this.#doubtsIn(uses)) {
      const nodes: Node[] = [];
      const footprint = new Footprint(this.#spec.vocabulary, [node, source], (inner) => nodes.push(inner));
      if (!footprint.load(codes).value(node)) continue;
      const reason = nodes.map((inner) => oddCellsOf(inner)?.get(footprint.value(inner.args[0]))).find(
        Boolean,
      );
      throw new ModelError(path, `${reason}; ${REMEDY}`);
    }
  }

  #doubtsIn({ measures, given = [], where = [], wished = [], show, of, distinct }: Uses): Doubt[] {
    const doubts: Doubt[] = [];
    if (!this.#spec.vocabulary.readsOddCells) return doubts;
    const add = (path: string, source?: Node | null): void => {
      const node = source && this.#doubts.of(source);
      if (node) doubts.push({ path, node, source });
    };
    this.#spec.rules.forEach((rule, i) => isTable(rule) || add(`constraints[${i}]`, rule));
    for (const demand of [...given, ...where, ...wished]) if (demand.node) add(demand.path, demand.node);
    measures?.forEach(({ node }, i) => add(criterionPath(measures, i), node));
    show?.forEach((node, i) => add(`show[${i}]`, node));
    of?.forEach(({ node }) => add("of", node));
    distinct?.forEach(({ node }) => add("distinct", node));
    return doubts;
  }

  #lenient(budget: Budget): Network {
    const network = Network.declared(this.#spec, budget);
    this.#spec.rules.forEach((rule, index) => {
      if (isTable(rule)) network.post(index, TRUE);
      else network.require(this.#doubts.mayHold(rule));
    });
    network.engine.seal();
    return network;
  }
}
