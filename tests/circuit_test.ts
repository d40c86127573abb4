import { assertEquals, assertThrows } from "@std/assert";
import { compile, type Model, ModelError } from "../mod.ts";
import { Budget } from "../core/budget.ts";
import { Network } from "../model/lowering/network.ts";
import { Spec } from "../model/spec/spec.ts";
import { impliedTours } from "../model/structure/tours.ts";
import { forAll } from "./support/dice.ts";
import { leavingOnly, withTuning } from "./support/tuning.ts";

const stops = ["Ana", "Ben", "Cy", "Di", "Ed"];
const next = { for: ["stops"], values: stops };
const count = (rule: string, variables: object = { next }) =>
  compile({ data: { stops }, variables: variables as never, constraints: [rule] }).count();

Deno.test("a circuit is counted once for each tour, required, negated or nested", () => {
  assertEquals(count("circuit(next)"), 24n);
  assertEquals(count("not circuit(next)"), 5n ** 5n - 24n);
  assertEquals(count("circuit(next) <-> allDifferent(next)"), 5n ** 5n - 120n + 24n);
  assertEquals(
    count("circuit(next)", { next: { for: ["stops"], values: { from: "stops", none: {} } } }),
    24n,
  );
  assertEquals(count("circuit(next[1])", { next: { for: [[1], "stops"], values: stops } }), 24n);
  assertEquals(count("circuit(next)", { next: { for: [[7, 9, 8]], values: { min: 0, max: 5000 } } }), 2n);
});

Deno.test("a subcircuit leaves out the items that follow themselves", () => {
  assertEquals(count("subcircuit(next)"), 1n + 10n + 10n * 2n + 5n * 6n + 24n);
});

Deno.test("circuit is still a name", () => {
  assertEquals(count("circuit > subcircuit", { circuit: [1, 2], subcircuit: [1, 2] }), 1n);
});

Deno.test("a circuit of anything but a family over its own items is an error with a place", () => {
  const faults: [string, object, string][] = [
    ["circuit(next[Ana])", { next }, "takes a family over one list"],
    ["circuit(next[s] for s in stops)", { next }, "takes a family over one list"],
    ["circuit(next, next)", { next }, "this is a family"],
    ["circuit(next)", { next: { for: ["stops", "stops"], values: stops } }, "has a further index"],
    ["circuit(next)", { next: { for: ["stops"], values: [0, 1] } }, `no value of "next" is one`],
  ];
  for (const [rule, variables, message] of faults) {
    assertEquals(assertThrows(() => count(rule, variables), ModelError, message).path, "constraints[0]");
  }
});

const places = [0, 1, 2, 3];
const counted = (constraints: Model["constraints"], ...more: string[]) => ({
  data: { places },
  variables: { next: { for: "places", values: places }, turn: { for: "places", values: places } },
  constraints: [...constraints!, ...more],
});
const arcs = (filter: string, rule: string) => ({ for: `s in places, t in places if ${filter}`, rule });
const each = (rule: string) => ({ for: "s in places", rule });

Deno.test("a counter that rises along the arcs implies a circuit, however it is spelt", () => {
  const spellings = [
    [each("turn[next[s]] == mod(turn[s] + 1, 4)")],
    [each("next[s] == 0 || turn[next[s]] > turn[s]")],
    [each("next[s] != 2 -> turn[s] + 1 == turn[next[s]]")],
    [arcs("t > 0", "next[s] == t -> turn[t] == turn[s] + 1")],
    [arcs("s > 0 && t > 0 && s != t", "turn[s] - turn[t] + 4 * (next[s] == t) <= 3"), each("next[s] != s")],
  ];
  for (const rules of spellings) {
    const tours = impliedTours(new Spec(counted(rules, "allDifferent(next)")), new Budget());
    assertEquals(tours.length, 1, rules[0].rule);
    assertEquals(tours[0].counters.slice(1), [5, 6, 7]);
    // Under an `or`, allDifferent is not seen.
    const [found, unseen] = ["allDifferent(next)", "allDifferent(next) || turn[0] > 9"];
    assertEquals(compile(counted(rules, found)).count(), compile(counted(rules, unseen)).count());
  }
});

Deno.test("rules that leave room for a second loop imply no circuit", () => {
  const spellings = [
    [each("turn[next[s]] == mod(turn[s] + 1, 2)")],
    [each("turn[next[s]] == mod(turn[s] + 2, 4)")],
    [each("next[s] == 0 || turn[next[s]] >= turn[s]")],
    [arcs("t > 1", "next[s] == t -> turn[t] > turn[s]")],
    [arcs("t > 0 && s != t", "next[s] == t -> turn[t] > turn[s]")],
    [arcs("t > 0 && !(s == 2 && t == 1)", "next[s] == t -> turn[t] > turn[s]")],
    [arcs("t > 0", "next[s] == t -> turn[t] > turn[s] || turn[0] == 3")],
  ];
  for (const rules of spellings) {
    assertEquals(
      impliedTours(new Spec(counted(rules, "allDifferent(next)")), new Budget()),
      [],
      rules[0].rule,
    );
  }
});

Deno.test("the shortest loop is the one that trying every order finds, with stops left out or not", () =>
  forAll(40, (dice, note) => {
    const stops = dice.many(4, 7, (i) => i);
    const maySkip = dice.chance(50);
    // Stops lie in pairs, so that short loops are tempting. The diagonal is the price of leaving one out.
    const km = stops.map((a) =>
      stops.map((b) => dice.int(0, a === b ? 60 : 9) + (a >> 1 === b >> 1 ? 0 : 20))
    );
    const needed = maySkip ? dice.some(stops, 1, 3) : stops;
    note({ km, needed });
    const shortest = (path: number[], rest: number[]): number =>
      Math.min(
        path.length < 2 || rest.some((s) => needed.includes(s))
          ? Infinity
          : [...path.map((s, i) => km[path.at(i - 1)!][s]), ...rest.map((s) => km[s][s])].reduce((a, b) =>
            a + b
          ),
        ...rest.map((s) => shortest([...path, s], rest.filter((other) => other !== s))),
      );
    const problem = compile({
      data: { stops, km, needed },
      variables: { next: { for: "stops", values: stops } },
      constraints: [`${maySkip ? "sub" : ""}circuit(next)`, { for: "s in needed", rule: "next[s] != s" }],
      prefer: [{ minimize: "sum(km[s][next[s]] for s in stops)" }],
    });
    const expected = shortest([needed[0]], stops.filter((s) => s !== needed[0]));
    assertEquals(withTuning({ without: leavingOnly(["tree"]) }, () => problem.solve()).scores, [
      expected,
    ]);
  }));

Deno.test("a nested circuit neither adds solutions to a count nor takes any", () => {
  for (const a of [{ min: -130, max: 256 }, [-1, 0, 1]]) {
    for (const b of [[-3, 4, 1, 0], [0, 1]]) {
      const constraints = ["a >= -1 && a <= 1", "circuit(a, b) || !circuit(a, b)"];
      assertEquals(compile({ variables: { a, b }, constraints }).count(), BigInt(3 * b.length));
    }
  }
});

Deno.test("an element over listed values is one variable of the engine", () => {
  const stops = [...Array(30).keys()];
  const family = { for: "stops", values: stops };
  const spec = new Spec({
    data: { stops },
    variables: { x: family, y: family, z: family },
    constraints: [{ for: "s in stops", rule: "x[y[s]] == z[s]" }],
  });
  assertEquals(Network.whole(spec).engine.store.variables, 1 + 4 * stops.length);
});
