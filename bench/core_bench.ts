// The core's operations, each on its own. Every iteration ends in the state in which it began.
import { Engine } from "../core/engine.ts";
import { postTable } from "../core/propagation/tables.ts";
import { CHOSEN } from "../core/domains/trail.ts";
import { Tuples } from "../core/propagation/tuples.ts";
import { Network } from "../model/lowering/network.ts";
import { Spec } from "../model/spec/spec.ts";
import { randomModel, range, seeded } from "./generators.ts";

const random = seeded(1);

/** Fixes some variables, each to its least value, runs `then` after each, and undoes it all. */
function descend(engine: Engine, variables: number, then: (variable: number) => boolean): void {
  const { store } = engine;
  for (let variable = 1; variable <= variables; variable++) {
    store.push();
    store.narrow(variable, 0, store.min(variable), CHOSEN);
    if (!then(variable)) break;
  }
  engine.backtrack(0);
}

for (const [values, tightness] of [[10, 0.35], [30, 0.5], [100, 0.6]]) {
  const { engine } = Network.whole(new Spec(randomModel(random, 20, values, tightness)));
  Deno.bench(`revise one variable's arcs, ${values} values`, { group: "revision" }, () => {
    descend(engine, 1, (variable) => engine.revise(variable));
  });
  Deno.bench(`arc consistency after 3 choices, ${values} values`, { group: "propagation" }, () => {
    descend(engine, 3, () => engine.propagate());
  });
}

const free = new Engine();
range(1000).forEach(() => free.store.addBitset(10));
Deno.bench("make and undo 1,000 levels", { group: "undo" }, () => descend(free, 1000, () => true));

for (const [allow, rows, values] of [[true, 1000, 6], [true, 50_000, 12], [false, 1000, 4]] as const) {
  const engine = new Engine();
  const scope = range(6).map(() => engine.store.addBitset(values));
  const cells = Int32Array.from(range(rows * scope.length), () => random(values));
  postTable(engine, scope, new Tuples(scope.map(() => values), cells), allow);
  engine.seal();
  Deno.bench(`fix 6 columns of ${rows} ${allow ? "allowed" : "forbidden"} rows`, { group: "tables" }, () => {
    descend(engine, scope.length, () => engine.propagate());
  });
}
