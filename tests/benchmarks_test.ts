// The benchmarks' own parts: their models, how they judge an answer, and what they write.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { contradiction } from "../bench/corpus/index.ts";
import { range, trapModel } from "../bench/generators.ts";
import { leftOutFlags } from "../bench/left_out.ts";
import { rewritten } from "../bench/peers/page.ts";
import { anneal } from "../bench/plans/annealer.ts";
import { PLANS } from "../bench/plans/catalogue.ts";
import { packing, school, seating } from "../bench/plans/drawn.ts";
import { flexibleShop, jobShop, project } from "../bench/plans/schedules.ts";
import { plansSummary } from "../bench/plans/standing.ts";
import { tour } from "../bench/plans/tour.ts";
import { ward } from "../bench/plans/ward.ts";
import { drawsFrom } from "../bench/totals/draws.ts";
import { solve } from "../mod.ts";
import { shared } from "./shared.ts";
import { withTuning } from "./support/tuning.ts";

function optimum(model, algorithm = "auto") {
  const { status, scores } = solve(model, { algorithm });
  assertEquals(status, "optimal");
  return scores[0];
}

Deno.test("a small network with no solution is found out inside a large, easy one", () => {
  for (const size of [25, 40]) {
    for (const seed of range(5, 1)) {
      const { status } = solve(trapModel(drawsFrom(seed), size), { nodeLimit: 5000 });
      assertEquals(status, "infeasible", `size ${size}, seed ${seed}`);
    }
  }
});

Deno.test("an attempt contradicts what is known only where both cannot be right", () => {
  const fault = (sign, best, isProved, status, score = null, bound = null) =>
    contradiction({ sign, best, isProved }, { status, score, bound });
  assertMatch(fault(1, 10, false, "infeasible"), /infeasible/);
  assertMatch(fault(0, "sat", true, "infeasible"), /infeasible/);
  assertMatch(fault(0, "unsat", true, "feasible"), /unsat/);
  for (const sign of [1, -1]) {
    const [better, worse] = [10 - sign, 10 + sign];
    assertMatch(fault(sign, 10, true, "feasible", better), /beats/);
    assertMatch(fault(sign, 10, false, "optimal", worse, worse), /rules out/);
    assertEquals(fault(sign, 10, false, "optimal", better, better), null);
    assertEquals(fault(sign, 10, true, "feasible", worse, 10), null);
    assertEquals(fault(sign, 10, true, "unknown"), null);
  }
  assertEquals(fault(0, "?", false, "infeasible"), null);
  assertEquals(fault(0, "unsat", true, "infeasible"), null);
});

Deno.test("small files of each format have their optimum in both spellings", () => {
  const square = "NAME: square\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n4 0 4\nEOF\n";
  const cases = [
    [jobShop("2 2\n0 3 1 2\n0 1 1 4\n"), 7],
    [flexibleShop("2 2\n2 2 1 2 2 5 1 2 3\n1 2 1 4 2 3\n"), 6],
    [project("5 1\n3\n0 0 3 2 3 4\n2 2 1 5\n3 2 1 5\n4 1 1 5\n0 0 0\n"), 5],
    [tour(square), 14],
  ];
  for (const [{ model, plain }, right] of cases) {
    assertEquals([optimum(model), optimum(plain), optimum(plain, "exhaustive")], [right, right, right]);
  }
});

Deno.test("a small ward pays for missing cover and for wishes", () => {
  const sections = {
    HORIZON: "7",
    SHIFTS: "# a remark\r\nD,480,",
    STAFF: "A,D=7,2400,0,3,2,2,0",
    DAYS_OFF: "A,0",
    SHIFT_ON_REQUESTS: "A,6,D,2",
    SHIFT_OFF_REQUESTS: "A,2,D,1",
    COVER: range(7).map((day) => `${day},D,1,100,1`).join("\r\n"),
  };
  const text = Object.entries(sections).map(([name, lines]) => `SECTION_${name}\r\n${lines}\r\n`).join(
    "\r\n",
  );
  // Three days in a row at most, and none at the weekend: four days are uncovered, and both wishes unmet.
  assertEquals(optimum(ward(text).model), 403);
});

Deno.test("drawn plans have the optimum that the annealer or brute force finds", () => {
  for (const seed of range(3)) {
    const { model, party } = seating(seed, 16);
    let rounds = 0;
    assertEquals(optimum(model), anneal(party, () => rounds++ / 50));
    const boxes = packing(seed, 6);
    assertEquals(optimum(boxes.model), optimum(boxes.model, "exhaustive"));
    assert(optimum(boxes.model) >= boxes.floor);
  }
});

Deno.test("a school gives every class 29 lessons, and no teacher more than 24", () => {
  const { lessons } = school(1, 12).model.data;
  const counts = (key) => Array.from(Map.groupBy(lessons, (row) => row[key]).values(), (own) => own.length);
  assertEquals(counts("group"), Array(12).fill(29));
  assertEquals(Math.max(...counts("teacher")), 24);
});

Deno.test(
  "a public plan has its published optimum",
  { ignore: !existsSync(shared("workloads/plans")) },
  () => {
    const { make, published } = PLANS.find(({ name }) => name === "flexible/mk01");
    assertEquals(optimum(make(0).model), published);
  },
);

const standing = (score, more) => ({
  row: "a plan",
  group: "plans",
  standing: { firstMs: score && 50, score, reference: { score: 200, source: "published" }, ...more },
});

Deno.test("a missing plan counts against every target, and a lead makes up for nothing", () => {
  const lines = [
    standing(100, { cpSat: null }),
    standing(202, { cpSat: 202 }),
    standing(null, { cpSat: 300 }),
  ];
  assertEquals(plansSummary(lines).map(({ result, verdict }) => `${result} ${verdict}`), [
    "1 of 3 missed",
    "1% met",
    "33.7% missed",
    "1 of 3 missed",
  ]);
});

Deno.test("writing some groups leaves the page's other figures alone", () => {
  const page = Deno.readTextFileSync(new URL("../docs/performance.md", import.meta.url));
  const write = (group, line) => rewritten(page, new Map([[group, [{ heading: "Seed 1.", lines: [line] }]]]));
  const outside = (name, text) => text.replace(new RegExp(`<!-- ${name} -->[^]*<!-- /${name} -->`), "");
  const withPlans = write("plans", standing(202));
  assertStringIncludes(withPlans, "| a plan | 50 ms | 202 |  |  | 200 (published) | 1% |");
  assertEquals(outside("plans", withPlans), outside("plans", page));

  const duel = { work: "Easy random networks", peer: "Gecode", oursMs: 1, peerMs: 7 };
  const withEasy = write("easy", { row: "one", group: "easy", duel });
  const firstCells = (text) => text.match(/^\| \w[^|]*/gm).map((cell) => cell.trim());
  assertStringIncludes(withEasy, "| Easy random networks | 1 ms | Gecode | 7 ms | 7× |");
  assertEquals(firstCells(withEasy), firstCells(page));
  assertEquals(outside("table", withEasy), outside("table", page));
});

Deno.test("another process leaves out the same methods", () => {
  const without = ["cores", "symmetry"];
  const module = new URL("../core/tuning.ts", import.meta.url);
  const script =
    `data:text/javascript,import { tuning } from "${module}"; console.log(tuning.without.join());`;
  const args = ["run", "-R", ...withTuning({ without }, leftOutFlags), script];
  const { stdout } = new Deno.Command(Deno.execPath(), { args }).outputSync();
  assertEquals(new TextDecoder().decode(stdout).trim(), without.join());
});
