import { assertEquals, assertThrows } from "@std/assert";
import { compile, ModelError } from "../mod.ts";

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
