import { assertEquals, assertThrows } from "@std/assert";
import { compile, type Model, ModelError } from "../mod.ts";
import { Spec } from "../model/spec/spec.ts";
import { forAll } from "./support/dice.ts";

Deno.test("a list of lists reads the same whichever of its indexes are variables", () =>
  forAll(60, (dice, note) => {
    const cube = dice.many(1, 3, () => dice.many(1, 3, () => dice.many(1, 3, () => dice.int(0, 3))));
    const indexes = ["x", "y", "z"].map((name) => dice.chance(30) ? "0" : name);
    const domain = () => dice.chance(20) ? { min: -300, max: 3 } : { min: -1, max: 3 };
    const rule = `cube${indexes.map((index) => `[${index}]`).join("")} <= 1`;
    const variables = { x: domain(), y: [3, 2, 1, 0], z: [0, 1, 2] };
    note({ cube, rule });
    let expected = 0n;
    for (let x = variables.x.min; x <= 3; x++) {
      for (const y of variables.y) {
        for (const z of variables.z) {
          const [a, b, c] = [x, y, z].map((value, i) => indexes[i] === "0" ? 0 : value);
          if (cube[a]?.[b]?.[c] <= 1) expected++;
        }
      }
    }
    assertEquals(compile({ data: { cube }, variables, constraints: [rule] }).count(), expected);
  }));

Deno.test("the row that a variable picks is a list, however short", () => {
  const problem = compile({ data: { km: [[1, 2, 3], [9], []] }, variables: { x: [0, 1, 2] } });
  assertEquals(
    ["sum(km[x]) == 9", "2 in km[x]", "sum(km[x]) == 0"].map((where) =>
      problem.solve({ where: [where] }).solution
    ),
    [
      { x: 1 },
      { x: 0 },
      { x: 2 },
    ],
  );
});

const rows = [
  { city: "Bath", land: "GB", Bath: null, York: "7 km", Hull: "4 km" },
  { city: "York", land: "GB", Bath: "1 km", York: null, Hull: "5 km" },
  { city: "Hull", land: "GB", Bath: "3 km", York: "2 km", Hull: null },
];
const city = { from: "cities" };
const data = { cities: { rows, key: "city" } };

Deno.test("an index on a record names an attribute", () => {
  const best = (minimize: string) =>
    compile({
      data,
      variables: { next: { for: "cities", values: city }, a: city, b: city },
      constraints: ["circuit(next)"],
      prefer: [{ minimize }],
    }).solve().scores;
  assertEquals(best("sum(cities[c][next[c]] for c in cities)"), [7]);
  assertEquals(best("sum(c[next[c]] for c in cities)"), [7]);
  assertEquals(best("sum(next[c][c] for c in cities)"), [7]);
  assertEquals(best("cities[a]['Hull']"), [4]);
  assertEquals(best("cities[a][b]"), [1]);
  assertEquals(best("-a[b]"), [-7]);
  assertEquals(best("cities['Bath']['York']"), [7]);
});

Deno.test("each use of a table is a few nodes", () => {
  const stops = [...Array(40).keys()];
  const { rules } = new Spec({
    data: { km: stops.map(() => stops) },
    variables: { a: stops, b: stops },
    constraints: ["km[a][b] < 9", "km[3][b] < 9", "km[a][3] < 9"],
  });
  assertEquals(rules.map((rule) => "size" in rule && rule.size), [8, 4, 4]);
});

Deno.test("a fault in a table or its index has a place", () => {
  const faults: [Model["data"], string, string][] = [
    [{ km: [[1], 2] as never }, "true", "data.km[1]: expected a list"],
    [{ km: [[1], [[2]]] }, "true", "data.km[1][0]: expected"],
    [{ km: [[1], [2]] }, "km[1][1] == 1", `1 is not a position in "km[1]"`],
    [{ km: [[1], [2]] }, "km[x][1] == 1", "1 is not a position in any"],
    [{ km: [[1], [2]] }, "km[x] == 1", "expected one value"],
    [data, "cities['Bath'][x] == 1", `unknown attribute "0"`],
  ];
  for (const [data, rule, message] of faults) {
    assertThrows(() => compile({ data, variables: { x: [0, 1] }, constraints: [rule] }), ModelError, message);
  }
});
