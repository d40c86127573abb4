// `circuit` and `subcircuit`: the successors all differ, and a propagator keeps them to one loop.
import { type Literal, not } from "../../core/domains/literal.ts";
import { NONE } from "../../core/domains/trail.ts";
import { Circuit } from "../../core/propagation/propagators/circuit.ts";
import { Verdict } from "../../core/propagation/propagators/verdict.ts";
import { isOneLoop } from "../expression/evaluate.ts";
import type { Node } from "../expression/node.ts";
import { postDistinct } from "./all_different.ts";
import { flag } from "./gates.ts";
import type { Layer } from "./layer.ts";
import { test, type View } from "./views.ts";

export function isCircuit({ op }: Node): boolean {
  return op === "circuit" || op === "subcircuit";
}

/** Requires a circuit whenever `guard` holds, and returns the views of its successors. */
export function requireCircuit(layer: Layer, { op, args }: Node, guard: Literal): View[] {
  const { engine, engine: { store } } = layer;
  const views = postDistinct(layer, args.map((arg) => layer.values.of(arg) as View), guard);
  if (op === "circuit" && args.length > 1) {
    views.forEach((view, i) => engine.clause([not(store, guard), test(engine, view, (to) => to !== i)]));
  }
  const heads = views.map(({ values }) => values.map((to) => to as number | undefined ?? NONE));
  engine.post(new Circuit(store, views.map(({ variable }) => variable), heads, guard));
  return views;
}

/** The literal that holds where a circuit does. */
export function circuitLiteral(layer: Layer, node: Node): Literal {
  const { engine } = layer;
  const holds = flag(engine);
  const views = requireCircuit(layer, node, holds);
  const passes = (values: number[]): boolean =>
    isOneLoop(views.map((view, i) => view.values[values[i]]), node.op === "subcircuit");
  engine.post(new Verdict(engine.store, views.map(({ variable }) => variable), holds, passes));
  return holds;
}
