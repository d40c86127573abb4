// What is recognised as a plan, and how its solutions are charted.
import { assertEquals } from "@std/assert";
import { solve } from "../mod.ts";
import { charter } from "../model/charts/charts.ts";
import { Spec } from "../model/spec/spec.ts";

const chartsOf = (model, given = {}) =>
  charter(model, { spec: new Spec(model) })(solve(model, { given }).solution);

/** A chart as its title, and for each lane its label and its items. */
const sketch = ({ title, lanes }) => [
  title,
  ...lanes.map(({ label, items }) =>
    `${label}: ${items.map(({ label, text }) => `${label} ${text}`).join(", ")}`
  ),
];

const talks = [{ title: "Types", by: "Ana", minutes: 45 }, { title: "Tests", by: "Ana", minutes: 30 }];

Deno.test("spans are charted by the rule that chooses their lanes, at the times that the data wrote", () => {
  const [chart, ...others] = chartsOf({
    data: { talks, rooms: ["Hall", "Den"] },
    variables: {
      start: { for: "talks", values: ["09:00", "10:00"] },
      room: { for: "talks", values: { from: "rooms" } },
    },
    constraints: [
      { name: "speaker", rule: "noOverlap(during(start[t], t.minutes) for t in talks)" },
      {
        name: "rooms",
        for: "r in rooms",
        rule: "noOverlap(during(start[t], t.minutes, room[t] == r) for t in talks)",
      },
    ],
  }, { "start[1]": "09:00" });
  assertEquals([sketch(chart), others], [
    ["rooms", "Hall: Tests 09:00–09:30, Types 10:00–10:45", "Den: "],
    [],
  ]);
  assertEquals(chart.lanes[0].items[0].variables, ["start[1]", "room[1]"]);
  assertEquals([chart.start, chart.end, chart.ticks.slice(0, 2)], [540, 645, [[540, "09:00"], [
    555,
    "09:15",
  ]]]);
});

Deno.test("spans that are in several lanes are charted once, and those that take nothing not at all", () => {
  const charts = chartsOf({
    variables: { a: [0.1], b: [2], c: [null] },
    define: { use: "peak(during(a, 0.2, k), during(b, 1, k), during(c, 1), during(b, 0)) for k in 1..2" },
    prefer: [],
  });
  assertEquals(charts.map(sketch), [["use", ": a 0.1–0.3, b 2–3"]]);
});

Deno.test("spans at fixed dates go by the variable that gives them a lane", () => {
  const charts = chartsOf({
    data: { stays: [{ name: "Lee", from: "2026-02-27", nights: 3 }] },
    variables: { room: { for: "stays", values: [7, 8] } },
    constraints: [{
      for: "r in 7..8",
      rule: "noOverlap(during(s.from, s.nights, room[s] == r) for s in stays)",
    }],
  });
  assertEquals(charts.map(sketch), [["schedule", "r 7: Lee 2026-02-27–2026-03-02", "r 8: "]]);
});

Deno.test("a tour is charted in its order, without the stops that it leaves out", () => {
  const model = (rule) => ({
    data: { stops: ["A", "B", "C"] },
    variables: { next: { for: "stops", values: { from: "stops" } } },
    constraints: [rule],
  });
  assertEquals(chartsOf(model("circuit(next)"), { "next[A]": "C" }).map(sketch), [[
    "tour",
    ": A 1, C 2, B 3",
  ]]);
  assertEquals(chartsOf(model("subcircuit(next)"), { "next[B]": "C" }).map(sketch), [["tour", ": B 1, C 2"]]);
  assertEquals(chartsOf(model("!circuit(next)"), { "next[A]": "B", "next[B]": "B" }), []);
});

Deno.test("a fair criterion has one chart, with a bar for each person", () => {
  const model = (...prefer) => ({
    data: { talks, people: ["Ana", "Ben"] },
    variables: { who: { for: "talks", values: { from: "people" } } },
    define: {
      load: "sum(t.minutes * (who[t] == p) for t in talks) for p in people",
      gain: "30 - load[p] for p in people",
    },
    prefer,
  });
  const given = { "who[0]": "Ben" };
  const loads = [["load", "Ana: Tests 30", "Ben: Types 45"]];
  assertEquals(chartsOf(model({ for: "k in 1..2", minimize: "largest(k, load)" }), given).map(sketch), loads);
  assertEquals(
    chartsOf(model({ minimize: "max(load) - min(load)" }, { maximize: "min(load)" }), given).map(sketch),
    loads,
  );
  const [gains] = chartsOf(model({ maximize: "smallest(1, gain)" }), given);
  assertEquals([gains.lanes.map(({ total }) => total), gains.start, gains.end], [["0", "-15"], -15, 0]);
  assertEquals(chartsOf(model({ minimize: "max(load[Ana], 3)" }, { minimize: "sum(load)" })), []);
});
