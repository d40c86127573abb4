// The parts of the linear relaxation, each against what it claims.
import { assert, assertEquals } from "@std/assert";
import { Budget, finish } from "../../core/budget.ts";
import { NONE } from "../../core/domains/trail.ts";
import { halves } from "../../core/relaxation/cuts/halves.ts";
import { Rounding } from "../../core/relaxation/cuts/rounding.ts";
import { Separation } from "../../core/relaxation/cuts/separation.ts";
import { Linearization } from "../../core/relaxation/linearize.ts";
import { Programme } from "../../core/relaxation/programme.ts";
import { Simplex } from "../../core/relaxation/simplex/simplex.ts";
import { Goal } from "../../core/search/goal.ts";
import { Search } from "../../core/search/search.ts";
import { Network } from "../../model/lowering/network.ts";
import { Spec } from "../../model/spec/spec.ts";
import { type Dice, forAll } from "../support/dice.ts";
import { randomTotals } from "./models.ts";

const range = (count: number) => [...Array(count).keys()];
const dot = (a: number[], b: ArrayLike<number>) => a.reduce((sum, x, i) => sum + x * b[i], 0);

Deno.test("the simplex ends with a certificate after any change of bounds and rows", () =>
  forAll(150, (dice) => {
    const columns = dice.int(2, 25);
    const simplex = new Simplex(columns);
    const costs = range(columns).map(() => dice.int(-9, 9));
    let rows: number[][] = [];
    const rebound = (variable: number, reach: number) => {
      const lower = dice.int(-reach, 0);
      simplex.setBounds(variable, lower, lower + dice.int(0, 2 * reach));
    };
    costs.forEach((cost, column) => simplex.setCost(column, cost));
    range(columns).forEach((column) => rebound(column, 3));
    for (let round = 0; round < 6; round++) {
      for (let added = dice.int(0, 5); added > 0; added--) {
        rows.push(range(columns).map(() => dice.chance(35) ? dice.int(-4, 4) : 0));
        rows.at(-1)!.forEach((entry, column) => entry !== 0 && simplex.rows.push(column, entry));
        rebound(simplex.closeRow(), 12);
      }
      for (const variable of dice.some(range(columns + rows.length), 0, 4)) rebound(variable, 5);
      const status = simplex.solve(Infinity, new Budget(), Infinity);
      const { lower, upper, value, reduced, ray } = simplex;
      // The least that the costs plus a combination of the rows, which is zero on any solution, can be.
      const least = (own: number[], multipliers: number[]) =>
        [...own.map((cost, j) => cost + dot(multipliers, rows.map((row) => row[j]))), ...multipliers]
          .reduce((sum, slope, j) => sum + Math.min(slope * lower[j], slope * upper[j]), 0);
      if (status === "infeasible") assert(least(costs.map(() => 0), [...ray.subarray(0, rows.length)]) > 0);
      else {
        assertEquals(status, "optimal");
        rows.forEach((row, i) => assert(Math.abs(dot(row, value) + value[columns + i]) < 1e-6));
        range(columns + rows.length).forEach((j) =>
          assert(lower[j] - 1e-6 < value[j] && value[j] < upper[j] + 1e-6)
        );
        assert(Math.abs(least(costs, rows.map((_, i) => reduced[columns + i])) - dot(costs, value)) < 1e-5);
      }
      const kept = range(rows.length).filter((i) => !simplex.isBasic(columns + i) || dice.chance(70));
      simplex.keepRows(kept);
      rows = kept.map((i) => rows[i]);
    }
  }));

/** Returns how many cuts were made. */
function checkRows(dice: Dice, note: (what: unknown) => void, scale: number): number {
  const { model, solutions } = randomTotals(dice, scale, 1000);
  note(model);
  const spec = new Spec(model);
  const layer = Network.whole(spec).open();
  const { engine, engine: { store } } = layer;
  layer.goals(spec.criteria);
  if (!engine.propagate()) return 0;
  const points = dice.some(solutions, 25, 25).map((solution) => {
    store.push();
    spec.variables.names.forEach((name, i) => {
      const code = spec.variables.domains[i].codeOf(solution[name])!;
      new Goal(i + 1).keep(store, code, code, 0);
    });
    const point = finish(new Search(engine).find())!;
    engine.backtrack(0);
    return point;
  });
  engine.propagate();
  const { columns, rows } = new Linearization(engine);
  if (columns.count === 0) return 0;
  const stated = rows.count;
  const programme = new Programme(columns, rows, {
    column: dice.int(0, columns.count - 1),
    sign: dice.pick([1, -1] as const),
  });
  const separation = new Separation(engine, columns, rows, programme);
  for (let round = 0; round < 3 && engine.propagate(); round++) {
    columns.update();
    programme.followBounds();
    if (programme.solve(Infinity, engine.budget, Infinity) !== "optimal") break;
    separation.separate(
      range(columns.count).filter((column) => Math.abs(programme.values[column] % 1) > 1e-6),
      Infinity,
    );
  }
  const { start, index, value } = rows.terms;
  for (const point of points) {
    const at = (column: number) => {
      const own = point[columns.variable[column]];
      return BigInt(columns.value[column] === NONE ? own : +(own === columns.value[column]));
    };
    for (const row of range(rows.count)) {
      let sum = rows.total[row] === NONE ? 0n : -at(rows.total[row]);
      for (let i = start[row]; i < start[row + 1]; i++) sum += BigInt(value[i]) * at(index[i]);
      assert(rows.low[row] <= sum && sum <= rows.high[row], `row ${row} of ${stated} stated`);
    }
  }
  return rows.count - stated;
}

Deno.test("every solution keeps every row and every cut", async () => {
  let cuts = 0;
  for (const scale of [1, 1000, 2 ** 30]) {
    await forAll(70, (dice, note) => cuts += checkRows(dice, note, scale));
  }
  assert(cuts > 1000, `only ${cuts} cuts were checked`);
});

Deno.test("half of the rows of an odd cycle cuts off the point that is half everywhere", () => {
  const names = range(5).map((i) => `x${i}`);
  const spec = new Spec({
    variables: Object.fromEntries(names.map((name) => [name, [false, true]])),
    constraints: names.map((name, i) => `${name} || ${names.at(i - 1)}`),
  });
  const { columns, rows } = new Linearization(Network.whole(spec).engine);
  const point = new Float64Array(5).fill(0.5);
  const [sum] = halves(rows, columns, point, new Budget());
  const { coefficients, limit } = new Rounding(columns, rows, point, new Budget()).cut(sum)!;
  assertEquals([coefficients, limit], [[-1, -1, -1, -1, -1], -3]);
});
