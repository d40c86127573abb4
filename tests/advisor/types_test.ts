// The suite runs with --no-check, so the last test hands this file to the type checker.
import { assert, assertEquals } from "@std/assert";
import { assertType, type IsExact } from "@std/testing/types";
import { fileURLToPath } from "node:url";
import { advisor, type Choices, connect, type Field } from "../../advisor.ts";
import type { Model, Problem } from "../../mod.ts";

interface Cpu {
  name: string;
  socket: "AM4" | "AM5";
  price: number;
  maker: { site: string };
}
const cpus: Cpu[] = [{ name: "Swift", socket: "AM5", price: 300, maker: { site: "" } }];

const MODEL = {
  data: {
    cpus: { rows: cpus, key: "name" },
    spares: cpus,
    people: ["Ana", "Ben"],
    days: { min: 1, max: 7 },
    km: [[0, 7], [7, 0]],
  },
  variables: {
    cpu: { from: "cpus" },
    spare: { from: "spares", none: { price: 0 } },
    zoom: ["digital", "optical"],
    grams: { min: 200, max: 700 },
    shift: { for: ["people", "days"], values: ["off", "on"] },
    pick: { for: [[1, 2]], values: { from: "cpus" } },
  },
  define: {
    total: "cpu.price + spare.price",
    load: "count(shift[p][d] == 'on' for d in days) for p in people",
  },
  constraints: [
    "total < 900",
    { name: "n", message: "m", for: "d in days", rule: "shift['Ana'][d] == 'on'" },
    { scope: ["zoom"], allow: [["*"], [["digital"]]] },
  ],
  prefer: ["zoom", { for: "k in 1..2", minimize: "largest(k, load)" }, {
    var: "zoom",
    cases: [{ when: "true", order: ["optical"] }],
  }],
} as const;
const shop = advisor(MODEL);

Deno.test("a status narrows the solution, and records are the user's rows", () => {
  const { result, fields } = shop.view({
    given: { zoom: "optical", "cpu.socket": ["AM5"], total: { max: 500 }, "load[Ana]": 7 },
  });
  if (result.status !== "optimal") throw new Error("no solution");
  assertType<IsExact<typeof result.solution.zoom, "digital" | "optical">>(true);
  const records = shop.records(result.solution);
  assertType<IsExact<typeof records.cpu, Cpu>>(true);
  assertType<IsExact<typeof records.spare, Cpu | null>>(true);
  assertType<IsExact<typeof records.shift.Ana[6], "off" | "on">>(true);
  assertType<IsExact<typeof records.pick[1], Cpu>>(true);
  assertType<IsExact<typeof fields.zoom.values[0]["value"], "digital" | "optical">>(true);
  assertType<IsExact<typeof fields.grams, Field<number>>>(true);
  const some =
    shop.view({ of: ["zoom", "shift", "cpu.socket", "load", "total"], from: result.solution }).fields;
  assertEquals([records.shift.Ana[6], some.zoom.values.length, some["shift[Ana][1]"].values.length], [
    "on",
    2,
    2,
  ]);
  assertEquals(some.total, { min: 300, max: 600 });
  assert("values" in some["load[Ana]"] || some["load[Ana]"].min === 7);
});

Deno.test("models that are known less well are accepted", () => {
  const loose: Model = JSON.parse('{ "variables": { "size": ["large"] } }');
  const widened = { data: { sizes: ["large"] }, variables: { size: { from: "sizes" } }, prefer: ["size"] };
  const problem: Problem = advisor(loose);
  const wrap = <M extends Model>(model: M) => advisor<Model>(model);
  const given: Choices<typeof MODEL> = { grams: 300 };
  assertEquals([
    problem.count(),
    wrap(loose).count({ given: { size: "large" } }),
    advisor(widened).count({ given: { size: "large" } }),
  ], [1n, 1n, 1n]);
  assertEquals(Object.keys(advisor(loose).view({ of: ["size"] }).fields), ["size"]);
  assertEquals(shop.solve({ given }).solution?.grams, 300);
});

const _slips = async () => [
  // @ts-expect-error: a misspelt key
  advisor({ variables: { a: [1] }, constrains: ["a > 0"] }),
  // @ts-expect-error: a misspelt key of a rule
  advisor({ variables: { a: [1] }, constraints: ["a > 0", { rule: "a > 0", mesage: "" }] }),
  // @ts-expect-error: a misspelt key of a range
  advisor({ variables: { a: { min: 1, max: 2, stepp: 1 } } }),
  // @ts-expect-error: no such list
  advisor({ data: { xs: [1] }, variables: { a: { from: "xz" } } }),
  // @ts-expect-error: no list at all
  advisor({ variables: { a: { from: "xs" } } }),
  // @ts-expect-error: no such list to index by
  advisor({ data: { xs: [1] }, variables: { a: { for: ["xs", "xz"], values: [1] } } }),
  // @ts-expect-error: no such list for a family's values
  connect({ data: { xs: [1] }, variables: { a: { for: "xs", values: { from: "xz" } } } }),
  // @ts-expect-error: no such name
  shop.view({ of: ["zom"] }),
  // @ts-expect-error: no such attribute
  shop.options({ of: ["cpu.sockt"] }),
  // @ts-expect-error: it was not asked for
  shop.view({ of: ["zoom"] }).fields.grams,
  // @ts-expect-error: no such name
  shop.solve({ given: { zom: "optical" } }),
  // @ts-expect-error: no such value
  shop.view({ given: { zoom: "optic" } }),
  // @ts-expect-error: a value of the wrong type
  shop.count({ given: { grams: "300" } }),
  // @ts-expect-error: a value of the wrong type, for a member of a family
  shop.count({ given: { "shift[Ana][1]": true } }),
  // @ts-expect-error: a value of the wrong type, for an attribute
  shop.whyNot({ "cpu.price": "low" }),
  // @ts-expect-error: a misspelt key of a query
  shop.view({ givn: {} }),
  // @ts-expect-error: there may be no solution
  shop.solve().solution.zoom,
  // @ts-expect-error: a worker answers with a promise
  (await connect(MODEL)).solve().status,
];

Deno.test("the types above hold, also for a model of 200 variables", async () => {
  const names = Array.from({ length: 200 }, (_, i) => `v${i}`);
  const domains = [["a", "b", "c"], { min: 0, max: 9 }, { from: "rows" }];
  const large = {
    data: { rows: { key: "id", rows: [{ id: "a", price: 1 }, { id: "b", price: 2 }] } },
    variables: Object.fromEntries(names.map((name, i) => [name, domains[i % 3]])),
    constraints: names.map((name) => ({ name, rule: `${name} != null` })),
  };
  const file = await Deno.makeTempFile({ suffix: ".ts" });
  try {
    await Deno.writeTextFile(
      file,
      `import { advisor } from "${import.meta.resolve("../../advisor.ts")}";
      const shop = advisor(${JSON.stringify(large)});
      const { result } = shop.view({ given: { v198: "a", "v2.price": 1 }, of: ["v199"] });
      export const price: number = result.solution ? shop.records(result.solution).v2.price : 0;
      // @ts-expect-error: no such value
      shop.solve({ given: { v198: "d" } });`,
    );
    const { success, stderr } = await new Deno.Command(Deno.execPath(), {
      args: [
        "run",
        "-A",
        import.meta.resolve("../stand_ins/run.ts"),
        "check",
        fileURLToPath(import.meta.url),
        file,
      ],
    }).output();
    assert(success, new TextDecoder().decode(stderr));
  } finally {
    await Deno.remove(file);
  }
});
