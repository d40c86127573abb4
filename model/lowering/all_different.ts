// allDifferent: a propagator over the arguments that have few values, and a `!=` for each other pair.
import { FALSE, type Literal, not } from "../../core/domains/literal.ts";
import { AllDifferent } from "../../core/propagation/propagators/all_different.ts";
import * as build from "../expression/build.ts";
import { comparable } from "../expression/evaluate.ts";
import { CONDITION, type Node, node } from "../expression/node.ts";
import type { Clique } from "../structure/cliques.ts";
import { classVariable } from "./classes.ts";
import { allOf } from "./gates.ts";
import type { Layer } from "./layer.ts";
import { isPresent, numbered, test, valuesByLabel, type View } from "./views.ts";

/** The literal that holds where the arguments all differ. */
export function allDifferentLiteral(layer: Layer, args: readonly Node[]): Literal {
  const holds = allOf(layer.engine, Array.from(pairwise(args), (pair) => layer.conditions.literal(pair)));
  if (args.length > 2) post(layer, args, holds);
  return holds;
}

/** Requires the arguments all to differ whenever `guard` holds. */
export function requireAllDifferent(layer: Layer, args: readonly Node[], guard: Literal): void {
  const covered = post(layer, args, guard);
  for (const pair of pairwise(args, covered)) layer.conditions.require(pair, true, guard);
}

/** Posts the propagator over the arguments that can be views, and tells which those are. */
function post(layer: Layer, args: readonly Node[], guard: Literal): boolean[] {
  const views = args.map((arg) => layer.values.listed(arg)).map((view) => view?.variable ? view : null);
  postDistinct(layer, views.filter((view) => view !== null), guard);
  return views.map((view) => view !== null);
}

/** Requires views to be present and distinct whenever `guard` holds. Returns them, each on a variable of its own. */
export function postDistinct(layer: Layer, views: readonly View[], guard: Literal): View[] {
  const { engine } = layer;
  const taken = new Set([0]);
  const own = views.map((view) => {
    engine.budget.spend(20 * view.values.length);
    engine.clause([not(engine.store, guard), test(engine, view, isPresent)]);
    const result = oneToOne(layer, view, taken);
    taken.add(result.variable);
    return result;
  });
  if (own.length > 1 && guard !== FALSE) {
    const { position } = numbered(own.flatMap(({ values }) => values));
    const labels = own.map(({ values }) => values.map(position));
    engine.post(new AllDifferent(engine.store, own.map(({ variable }) => variable), labels, guard));
  }
  return own;
}

/** Requires a clique's variables to differ on its values whenever `guard` holds. */
export function requireClique(
  { engine, spec, slots }: Layer,
  { members, values }: Clique,
  guard: Literal,
): void {
  const shared = new Map([...values].map((value, label) => [value, label]));
  let unshared = shared.size;
  const labels = members.map((member) =>
    spec.variables.domains[member].values!.map((value) => shared.get(value) ?? unshared++)
  );
  engine.budget.spend(20 * members.length * shared.size);
  engine.post(new AllDifferent(engine.store, members.map((member) => slots.variable(member)), labels, guard));
}

/** The view as comparisons see it, on a variable of its own if its values repeat or its variable is taken. */
function oneToOne({ engine }: Layer, view: View, taken: ReadonlySet<number>): View {
  const seen = view.values.map(comparable);
  const { values, position } = numbered(seen);
  if (values.length === seen.length && !taken.has(view.variable)) {
    return { variable: view.variable, values: seen };
  }
  const members = valuesByLabel(seen.map(position), values.length);
  return { variable: classVariable(engine, view.variable, { members }), values };
}

/** What `allDifferent` means, leaving out the pairs of `covered` arguments. */
function* pairwise(args: readonly Node[], covered: readonly boolean[] = []): Generator<Node> {
  if (args.length === 1) yield build.present(args[0]);
  for (let i = 0; i < args.length; i++) {
    if (covered[i]) continue;
    for (let j = 0; j < args.length; j++) {
      if (j > i || covered[j]) yield node("!=", [args[i], args[j]], CONDITION);
    }
  }
}
