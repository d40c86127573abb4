import type { Budget, Steps } from "../core/budget.ts";
import { type Literal, not, TRUE } from "../core/domains/literal.ts";
import { clashingAttributes } from "../model/answers/clashes.ts";
import type { Node } from "../model/expression/node.ts";
import type { Demand } from "../model/query/given.ts";
import { flag } from "../model/lowering/gates.ts";
import { Network } from "../model/lowering/network.ts";
import type { Conflict, Explanation } from "../model/query_types.ts";
import { limitedPeak } from "../model/schedules/lags.ts";
import { isTable, type Spec } from "../model/spec/spec.ts";
import { Assumptions } from "../solvers/conflict.ts";
import type { Call } from "./call.ts";
import { lowering } from "./compiled.ts";
import { crowded } from "./crowding.ts";

/** A network on which each constraint holds only while its switch does. */
export interface Switchboard {
  readonly network: Network;
  readonly switches: readonly Literal[];
}

/** What is asked of one criterion: that it beats the best score in the running, and that it stays in the running. */
export interface Tests {
  readonly better: Node;
  readonly held: Node;
  /** Where the criterion is written. */
  readonly path: string;
}

/** Something that a conflict may blame. */
interface Suspect {
  readonly kind: "constraints" | "given" | "where" | "criteria";
  /** What the conflict calls it. */
  readonly key: number | string;
  /** What it asks for. Empty for a whole constraint. */
  readonly demands: readonly Demand[];
  /** Set for one repetition of a constraint. */
  readonly repetition?: number;
}

/** A literal under which what a suspect asks for holds. */
function switchOf(network: Network, { key, demands }: Suspect): Literal {
  if (demands.length === 1 && !demands[0].node) return network.choice(demands[0]);
  const { engine } = network;
  const on = flag(engine);
  if (demands.length === 0) network.post(key as number, on);
  for (const demand of demands) {
    if (demand.node) lowering(demand.path, () => network.require(demand.node, on));
    else engine.clause([not(engine.store, on), network.choice(demand)]);
  }
  return on;
}

function constraint(index: number): Suspect {
  return { kind: "constraints", key: index, demands: [] };
}

export function switchboard(spec: Spec, budget: Budget): Switchboard {
  const network = Network.declared(spec, budget);
  const switches = spec.rules.map((_, index) => switchOf(network, constraint(index)));
  network.seal();
  return { network, switches };
}

/**
 * The reasons for one query's answer. Suspects are numbered: the constraints, the query's demands, then the
 * criteria. The switchboard names some that suffice; a small network of only those then shrinks them to a minimal
 * set, at a cost that does not depend on the size of the model.
 */
export class Reasons {
  readonly #spec: Spec;
  readonly #budget: Budget;
  readonly #hasWhere: boolean;
  /** The suspects after the constraints. */
  readonly #asked: Suspect[];

  /** An entry of `choice` and one of `given` with the same name are one suspect. */
  constructor(spec: Spec, { question, budget }: Call, choice: readonly Demand[] = []) {
    this.#spec = spec;
    this.#budget = budget;
    this.#hasWhere = question.query.where !== undefined;
    const named = new Map<string, Demand[]>();
    for (const demand of [...question.given, ...choice]) {
      named.set(demand.name, [...named.get(demand.name) ?? [], demand]);
    }
    this.#asked = [
      ...Array.from(named, ([key, demands]): Suspect => ({ kind: "given", key, demands })),
      ...question.where.map((demand, key): Suspect => ({ kind: "where", key, demands: [demand] })),
    ];
  }

  /** Why there is no solution. `layer` is an open scope of the switchboard. */
  *conflict(layer: Network, switches: readonly Literal[]): Steps<Conflict> {
    return yield* this.#shrink((yield* this.#assumeAll(layer, switches).against(TRUE))!, null);
  }

  /** Adds to `found`, in order, why each criterion does not score better. */
  *compromises(
    layer: Network,
    switches: readonly Literal[],
    tests: readonly Tests[],
    found: Explanation["compromises"],
  ): Steps<void> {
    const literals = tests.map(({ better, held }) => [layer.literal(better), layer.literal(held)]);
    const assumptions = this.#assumeAll(layer, switches);
    for (const [criterion, [better, held]] of literals.entries()) {
      const suspects = (yield* assumptions.against(better))!;
      const because = suspects.length > 0 ? yield* this.#shrink(suspects, tests[criterion].better) : null;
      if (because && Object.values(because).some((list) => list.length > 0)) {
        found.push({ criterion, because });
      }
      assumptions.assume(held, switches.length + this.#asked.length);
      const demand = { name: "", path: tests[criterion].path, node: tests[criterion].held };
      this.#asked.push({ kind: "criteria", key: criterion, demands: [demand] });
    }
  }

  #assumeAll(layer: Network, switches: readonly Literal[]): Assumptions {
    const literals = [...switches, ...this.#asked.map((suspect) => switchOf(layer, suspect))];
    layer.engine.propagate();
    const assumptions = new Assumptions(layer.engine);
    literals.forEach((literal, number) => assumptions.assume(literal, number));
    return assumptions;
  }

  /** Whole constraints are shrunk first, so that none of those is spare; then their repetitions. */
  *#shrink(numbers: readonly number[], target: Node | null): Steps<Conflict> {
    const { rules, repeated } = this.#spec;
    const suspects = numbers.map((number) => this.#asked[number - rules.length] ?? constraint(number));
    const whole = yield* this.#minimal(suspects, target);
    const parts = whole.flatMap((suspect) => {
      const nodes = suspect.kind === "constraints" ? repeated.get(suspect.key as number)?.nodes : undefined;
      const path = `constraints[${suspect.key}]`;
      return nodes?.map((node, repetition): Suspect => ({
        ...suspect,
        repetition,
        demands: [{ name: "", path, node }],
      })) ??
        suspect;
    });
    const needed = parts.length > whole.length ? yield* this.#minimal(parts, target) : parts;
    const tasks = target ? [] : this.#crowded(needed);
    return { ...this.#describe(needed), ...tasks.length > 0 && { tasks } };
  }

  /** Only propagation shortens the list, since a search for each task could take far longer than the conflict did. */
  #crowded(suspects: readonly Suspect[]): string[] {
    const spec = this.#spec;
    const limitOf = ({ key, demands }: Suspect): Node[] => {
      const rule = demands.length === 0 ? spec.rules[key as number] : demands.length === 1 && demands[0].node;
      return rule && !isTable(rule) && limitedPeak(spec, rule) ? [rule] : [];
    };
    const limits = suspects.flatMap(limitOf);
    return limits.length === 0 ? [] : crowded(spec, limits, (fewer) => {
      const network = Network.empty(spec, this.#budget);
      const { engine } = network;
      for (const suspect of suspects) {
        if (limitOf(suspect).length === 0) engine.clause([switchOf(network, suspect)]);
      }
      for (const limit of fewer) network.require(limit);
      network.seal();
      return engine.store.failed;
    });
  }

  *#minimal(suspects: readonly Suspect[], target: Node | null): Steps<Suspect[]> {
    const network = Network.empty(this.#spec, this.#budget);
    const literals = suspects.map((suspect) => switchOf(network, suspect));
    const wanted = target ? network.literal(target) : TRUE;
    const { engine } = network;
    network.seal();
    engine.open();
    engine.propagate();
    const positions = yield* new Assumptions(engine).minimal(literals, wanted);
    return positions.map((position) => suspects[position]);
  }

  #describe(suspects: readonly Suspect[]): Conflict {
    const { rules, repeated, vocabulary } = this.#spec;
    const ofKind = (wanted: Suspect["kind"]): Suspect[] => suspects.filter(({ kind }) => kind === wanted);
    const keys = <Key>(
      kind: Suspect["kind"],
    ): Key[] => [...new Set(ofKind(kind).map(({ key }) => key as Key))];
    const conflict: Conflict = {
      constraints: keys("constraints"),
      given: keys("given"),
      criteria: keys("criteria"),
    };
    if (this.#hasWhere) conflict.where = keys("where");
    const instances = suspects.filter(({ repetition }) => repetition !== undefined).map((
      { key, repetition },
    ) => ({
      constraint: key as number,
      bindings: repeated.get(key as number)!.bindings(repetition!),
    }));
    if (instances.length > 0) conflict.instances = instances;
    const nodes = ofKind("constraints").flatMap(({ key, demands }) => {
      const rule = demands[0]?.node ?? rules[key as number];
      return isTable(rule) ? [] : rule;
    });
    const demands = [...ofKind("given"), ...ofKind("where")].flatMap(({ demands }) => demands);
    const attributes = clashingAttributes(nodes, demands, vocabulary, this.#budget);
    if (attributes.size > 0) conflict.attributes = Object.fromEntries(attributes);
    return conflict;
  }
}
