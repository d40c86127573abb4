import { assert, assertEquals, assertThrows } from "@std/assert";
import { advisor, LimitError, ModelError } from "../../advisor.ts";
import { market } from "../cli/support.ts";
import { forAll } from "../support/dice.ts";
import { Inquiry } from "../support/inquiry.ts";
import { randomWorld, shopWorld } from "../support/worlds.ts";

function viewsAgree(runs, makeWorld) {
  return forAll(runs, (dice, note) => {
    const world = makeWorld(dice);
    const inquiries = dice.many(2, 3, () => new Inquiry(dice, world));
    note(world.model);
    const shop = advisor(world.model);
    for (const { query, given, valid, solutions } of inquiries) {
      const variables = Object.keys(world.assignments[0]);
      const names = dice.chance(50) ? null : dice.some(world.names, 1, 4);
      const of = names?.map(({ text }) => text);
      note({ ...query, of });
      const { result, fields, conflict } = shop.view({ ...query, of });
      assertEquals(result.scores, shop.solve(query).scores);
      assertEquals(conflict !== null, solutions.length === 0);
      if (conflict) assert(shop.describe(conflict, query).length > 1);
      assertEquals(Object.keys(fields), of ?? variables);
      for (const { text, at } of names ?? variables.map((text) => ({ text, at: (s) => s[text] }))) {
        const others = [...given.tests].filter(([name]) => name !== text);
        const left = new Set(valid.filter((s) => others.every(([, test]) => test(s))).map(at));
        const [field, domain] = [fields[text], world.model.variables[text]];
        if ("min" in field) {
          const numbers = [...left].filter((value) => value !== null).map(Number);
          assertEquals(field, { min: Math.min(...numbers), max: Math.max(...numbers) });
          assert(!domain || (domain.max - domain.min) / (domain.step ?? 1) >= 256);
          continue;
        }
        // A computed number that is never defined has no bounds.
        if (!domain && field.values.length === 0) left.delete(null);
        assertEquals(
          new Set(field.values.filter(({ possible }) => possible).map(({ value }) => value)),
          left,
        );
        if (Array.isArray(domain)) assertEquals(field.values.map(({ value }) => value), domain);
      }
    }
  });
}

Deno.test("view agrees with brute force", () =>
  viewsAgree(40, (dice) => randomWorld(dice, { assignments: 300 })));

Deno.test("view agrees with brute force on parts and catalogues", () => viewsAgree(25, shopWorld));

Deno.test("a range of up to 256 values shows its holes, and a longer one its bounds", () => {
  const shop = advisor({
    variables: {
      short: { min: 1, max: 256 },
      long: { min: 1, max: 257 },
      half: { min: 0.5, max: 1.5, step: 0.5 },
    },
    constraints: ["short != 7", "long > 2", "half != 1"],
  });
  const { short, long, half } = shop.view({ given: { short: 9, long: 9 } }).fields;
  assertEquals(short.values, Array.from({ length: 256 }, (_, i) => ({ value: i + 1, possible: i !== 6 })));
  assertEquals(long, { min: 3, max: 257 });
  assertEquals(half.values.map(({ value, possible }) => [value, possible]), [[0.5, true], [1, false], [
    1.5,
    true,
  ]]);
  const clash = shop.view({ given: { short: 7 } });
  assertEquals([clash.fields.long, clash.fields.short], [{ values: [] }, short]);
  assertEquals(clash.conflict, shop.explain({ given: { short: 7 } }).conflict);
});

Deno.test("a limit leaves view the best so far, unless it comes before the fields are known", () => {
  const shop = advisor(market());
  assertEquals(shop.view({ of: [], algorithm: "bnb", nodeLimit: 500 }).result.status !== "optimal", true);
  assertThrows(() => shop.view({ nodeLimit: 0 }), LimitError);
  assertThrows(() => shop.view({ of: [], signal: AbortSignal.abort() }), LimitError);
  assertThrows(() => shop.view({ of: ["spar"] }), ModelError, "spare");
});

Deno.test("records gives the user's own objects, and nests families", () => {
  const cpus = [{ name: "Old", price: null }, { name: "Swift", price: 300, notes: { fan: true } }];
  const people = [{ id: "Ana" }, { id: "__proto__" }];
  const [, swift] = cpus;
  const shop = advisor({
    data: {
      cpus: { rows: cpus, where: "price != null" },
      people: { rows: people, key: "id" },
      sizes: ["S", "L"],
    },
    variables: {
      cpu: { from: "cpus" },
      spare: { from: "cpus", none: {} },
      size: { from: "sizes" },
      lead: { for: [{ min: 6, max: 7 }], values: { from: "people" } },
      hours: { for: ["people", [6]], values: { min: 500, max: 9000 } },
    },
    constraints: ["spare == null", "lead[6] != lead[7]"],
  });
  cpus.reverse();
  const records = shop.records(shop.solve().solution);
  assert(records.cpu === swift && records.lead[7] === people[1]);
  assertEquals([records.spare, records.size], [null, "S"]);
  assertEquals(JSON.stringify(records.hours), '{"Ana":{"6":500},"__proto__":{"6":500}}');
  assertThrows(() => shop.records({ cpu: 1 }), ModelError);
  assertThrows(() => shop.records(null), ModelError);
});
