import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { advisor, ModelError } from "../../advisor.ts";
import { readModel } from "../../formats/mod.ts";
import { compile } from "../../mod.ts";
import { pathOf, run } from "../cli/in_process.ts";
import { forAll } from "../support/dice.ts";
import { Inquiry } from "../support/inquiry.ts";
import { assignmentsOf } from "../support/models.ts";
import { randomWorld } from "../support/worlds.ts";

const van = (message) => ({
  data: {
    devices: {
      key: "id",
      rows: [{ id: "k", label: "<b>Kettle {x}", watts: 2000 }, { id: "l", label: "Lamp", watts: 5 }],
    },
  },
  variables: { has: { for: "devices", values: [true, false] }, inverter: [300, 3000] },
  constraints: [{ name: "power", for: "d in devices", rule: "has[d] -> inverter >= d.watts", message }],
  prefer: [{ name: "cost", minimize: "inverter" }, "has[k]"],
});
const CLASH = { given: { "has[k]": true, inverter: 300 } };

Deno.test("a message stands for its rule, with the data of the repetition at fault", async () => {
  const model = van("{d.label} ({d}) needs {d.watts / 1000} kW {{{'}'}");
  const message = "<b>Kettle {x} (k) needs 2 kW {}";
  const shop = advisor(model);
  assertEquals(shop.describe(shop.view(CLASH).conflict, CLASH), [
    "No solution, because these cannot hold together:",
    "your choice has[k] = true",
    "your choice inverter = 300",
    message,
  ]);
  assertEquals(shop.describe(shop.explain()), [
    `has[k] is false, not true, because cost = 300 matters more and "${message}" rules that pair out.`,
  ]);
  const { out } = await run(["explain", "-", "--given", "has[k]=true", "--given", "inverter=300"], {
    input: model,
  });
  assertStringIncludes(out, `  - ${message}\n`);
});

Deno.test("a table and a plain rule take a message too", async () => {
  const model = await readModel(
    JSON.stringify({
      data: { limits: [1] },
      variables: { a: [true, false], b: [1, 2] },
      constraints: [{ csv: "t.csv", message: "Not sold" }, {
        rule: "b <= limits[0]",
        message: "At most {limits[0]}",
      }],
    }),
    { open: () => "a,b\ntrue,2\n" },
  );
  const shop = advisor(model);
  assertEquals(shop.describe(shop.explain()).slice(1), ["Not sold", "At most 1"]);
});

Deno.test("compile refuses a message that cannot be filled in", () => {
  const faults = [
    ["{d.lable}", '"label"'],
    ["{inverter}", "depends on a variable"],
    ["a { b", "not closed"],
    [5, "a string"],
  ];
  for (const [message, reason] of faults) {
    assertEquals(
      assertThrows(() => compile(van(message)), ModelError, reason).path,
      "constraints[0].message",
    );
  }
});

Deno.test("describe words a whyNot and a repair, and says when it is given the wrong thing", () => {
  const shop = advisor(van());
  const kettle = { "has[k]": true };
  const small = { given: { inverter: { max: 500 } } };
  assertEquals(shop.describe(shop.whyNot(kettle)), [
    "The best solution with has[k] = true loses on cost: 3000 against 300.",
  ]);
  assertEquals(shop.describe(shop.whyNot(kettle, small), small), [
    "No solution has has[k] = true, because it is ruled out by:",
    "your choice inverter ≤ 500",
    '"power" for d = k',
  ]);
  assertEquals(shop.describe(shop.repair(CLASH), CLASH), ["Give up inverter = 300.", "Keep has[k] = true."]);
  assertEquals(shop.describe(shop.explain(CLASH).conflict)[1], "your choice for has[k]");
  assertEquals(shop.describe(null), []);
  assertThrows(() => shop.describe(shop.solve()), ModelError, "a conflict");
  assertThrows(() => shop.describe(shop.explain(), { prefer: [] }), ModelError, "pass the query");
});

Deno.test("each repetition of a criterion has its own sentence", () => {
  const shop = advisor({
    variables: { load: { for: [["a", "b"]], values: [0, 1, 2, 3] } },
    constraints: [{ name: "work", rule: "sum(load) == 3" }],
    prefer: [{ for: "k in 1..2", name: "load", minimize: "largest(k, load)" }],
  });
  assertEquals(shop.describe(shop.explain()), [
    'load for k = 1 is 2, not less, because "work" rules that out.',
    'load for k = 2 is 1, not less, because load for k = 1 staying at 2 matters more and "work" rules that pair out.',
  ]);
});

Deno.test("trades agree with brute force", () =>
  forAll(60, (dice, note) => {
    const world = randomWorld(dice, { windows: false, assignments: 300 });
    const inquiries = dice.many(2, 3, () => new Inquiry(dice, world));
    note(world.model);
    const shop = advisor(world.model);
    for (const inquiry of inquiries) {
      const { query, solutions, bands, preferences } = inquiry;
      note(query);
      const explanation = shop.explain(query);
      assert(shop.describe(explanation, query).length > 0);
      const isTolerant = (i) => Boolean(preferences[i].within);
      const indexes = [...bands.keys()];
      const holds = [
        ...indexes.map((i) => [i, (s) => inquiry.cost(s, i) <= bands[i][1]]),
        ...indexes.filter(isTolerant).map((i) => [i, (s) =>
          inquiry.cost(s, i) === inquiry.cost(solutions[0], i)]
        ),
      ];
      const expected = indexes.filter((i) => inquiry.cost(solutions[0], i) !== bands[i][0]).map(
        (criterion) => {
          const top = (turns) =>
            Math.min(
              ...solutions.filter((s) => holds.slice(0, turns).every(([, test]) => test(s))).map((s) =>
                inquiry.cost(s, criterion)
              ),
            );
          const gains = holds.filter((_, turn) => turn > criterion && top(turn + 1) > top(turn)).map(([i]) =>
            i
          );
          return {
            criterion,
            best: preferences[criterion].sign * bands[criterion][0],
            for: [...new Set(gains)],
          };
        },
      );
      assertEquals(explanation.trades ?? [], expected);
    }
  }));

Deno.test("every sentence that explain prints of the PC is true", async () => {
  const open = (name) => Deno.readFile(pathOf(`examples/${name}`));
  const model = await readModel(await open("pc.json"), { open });
  const problem = compile(model);
  const quantities = { "frame rate": "gpu.fps", cores: "cpu.cores", price: "total" };
  const show = ["sticks * ram.size", ...Object.values(quantities)];
  // Every assignment, whether or not it keeps the rules.
  const free = compile({ ...model, constraints: [] });
  const all = assignmentsOf(free.options()).map((solution) => {
    const [cpu, gpu, board, ram, box] = ["cpu", "gpu", "board", "ram", "case"].map((part) => {
      const { from, none } = model.variables[part];
      return model.data[from].rows.find(({ name }) => name === solution[part]) ?? none;
    });
    const cents = ({ price }) => Math.round(100 * `${price}`.replace(/[$,]/g, ""));
    const price = (cents(gpu) + cents(cpu) + cents(board) + solution.sticks * cents(ram) + cents(box)) / 100;
    const broken = problem.check(solution).map((i) => model.constraints[i].name);
    return {
      "frame rate": gpu.fps,
      cores: cpu.cores,
      price,
      memory: solution.sticks * parseFloat(ram.size),
      broken,
    };
  });
  const printed = [];
  for (const most of [null, 700, 900, 1100]) {
    const flags = most ? ["--given", `total=..${most}`] : [];
    const { out } = await run(["explain", pathOf("examples/pc.json"), ...flags]);
    const [memory, ...scores] = problem.solve({ show, given: most ? { total: { max: most } } : {} }).shown;
    const best = Object.fromEntries(Object.keys(quantities).map((title, i) => [title, scores[i]]));
    const valid = all.filter((pc) => pc.broken.length === 0 && pc.price <= (most ?? Infinity));
    const running = valid.filter((pc) => pc.memory >= 32 === memory >= 32);
    for (const sentence of out.split("\n\n").at(-1).trim().split("\n")) {
      printed.push(sentence);
      const [, got, top, gain] =
        /^frame rate is (\d+), within 25% of (\d+): the rest was traded for (\w+)/.exec(sentence) ?? [];
      if (got) {
        assertEquals([+got, +top], [best["frame rate"], Math.max(...running.map((pc) => pc["frame rate"]))]);
        const loses = (pc) => gain === "price" ? pc.price > best.price : pc.cores < best.cores;
        assert(
          +got >= 0.75 * top && running.filter((pc) => pc["frame rate"] === +top).every(loses),
          sentence,
        );
        continue;
      }
      const [, isTop, title, score, side, reason] =
        /^(The best )?(frame rate|cores|price)(?: in the running)? is ([\d.]+), not (more|less), because (.*)\.$/
          .exec(sentence) ?? [];
      assert(title, `no check for: ${sentence}`);
      assert(isTop ? running.some((pc) => pc[title] === +score) : best[title] === +score, sentence);
      const near = /frame rate within 25% of (\d+)/.exec(reason)?.[1];
      const cores = /cores = (\d+)/.exec(reason)?.[1];
      const isLeft = (pc) =>
        pc.broken.every((name) => !reason.includes(`"${name}"`)) &&
        (!reason.includes("32 GB") || pc.memory >= 32) &&
        (!reason.includes("you chose") || pc.price <= most) && pc["frame rate"] >= 0.75 * (near ?? 0) &&
        pc.cores === +(cores ?? pc.cores);
      assert(
        !all.some((pc) => isLeft(pc) && (side === "more" ? pc[title] > score : pc[title] < score)),
        sentence,
      );
    }
  }
  assertEquals(printed.slice(0, 2), [
    'The best frame rate in the running is 170, not more, because "budget" rules that out.',
    "frame rate is 135, within 25% of 170: the rest was traded for cores.",
  ]);
});
