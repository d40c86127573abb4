// Conditions such as `x == constant` are lowered without trying each value, and share their weights in sums.
import { assert, assertEquals } from "@std/assert";
import { Linear } from "../core/propagation/propagators/linear.ts";
import { summaryOf } from "../core/propagation/propagators/weights.ts";
import { compile } from "../mod.ts";
import { Network } from "../model/lowering/network.ts";
import { Spec } from "../model/spec/spec.ts";
import { forAll } from "./support/dice.ts";

const range = (size) => Array.from({ length: size }, (_, i) => i);
const compared = (value) => typeof value === "boolean" ? +value : value;

Deno.test("a summary of weights says what reading them all would", () =>
  forAll(300, (dice) => {
    const weights = dice.many(1, 20, () => dice.chance(75) ? 0 : dice.int(-3, 3));
    const { least, most, first, last, isMonotone } = summaryOf(weights);
    const only = (sign) => weights.every((weight, i) => i === 0 || sign * weight >= sign * weights[i - 1]);
    assertEquals([least, most, isMonotone], [
      Math.min(...weights),
      Math.max(...weights),
      only(1) || only(-1),
    ]);
    if (!weights.some(Boolean)) return;
    assertEquals([first, last], [weights.findIndex(Boolean), weights.findLastIndex(Boolean)]);
  }));

Deno.test("sums and clauses of comparisons with constants, over long lists, agree with trying everything", () =>
  forAll(80, (dice, note) => {
    const values = dice.shuffled([
      ...range(dice.pick([3, 34, 70])),
      ...dice.some([null, true, false, "a"], 0, 4),
    ]);
    const constants = [...dice.some(values, 3, 3).filter((value) => value !== null), 0, 1, true, 99];
    const term = () => ({
      at: dice.int(0, 1),
      is: dice.chance(70),
      to: dice.pick(constants),
      kg: dice.int(-3, 6),
    });
    const [rule, clause, cost] = [dice.many(2, 6, term), dice.many(2, 3, term), dice.many(2, 6, term)];
    const limit = dice.int(0, 6);
    const sumOf = (list) => `sum(t.kg * (t.is ? x[t.at] == t.to : x[t.at] != t.to) for t in ${list})`;
    const model = {
      data: { both: [0, 1], rule, clause, cost },
      variables: { x: { for: ["both"], values } },
      constraints: [
        `${sumOf("rule")} <= ${limit}`,
        "any((t.is ? x[t.at] == t.to : x[t.at] != t.to) for t in clause)",
      ],
      prefer: [{ minimize: sumOf("cost") }],
    };
    note(model);
    const holds = (x, { at, is, to }) => x[at] !== null && (compared(x[at]) === compared(to)) === is;
    const total = (x, terms) => terms.reduce((sum, term) => sum + term.kg * holds(x, term), 0);
    const costs = values.flatMap((a) => values.map((b) => [a, b]))
      .filter((x) => total(x, rule) <= limit && clause.some((term) => holds(x, term)))
      .map((x) => total(x, cost));
    const problem = compile(model);
    assertEquals(problem.count(), BigInt(costs.length));
    assertEquals(problem.solve().scores?.[0], costs.length > 0 ? Math.min(...costs) : undefined);
  }));

Deno.test("a count for each of hundreds of values is one sum, whose terms share their weights", () => {
  const { engine } = Network.whole(
    new Spec({
      data: { guests: range(20), tables: range(300) },
      variables: { table: { for: ["guests"], values: range(300) } },
      constraints: [{ for: "t in 1..299", rule: "count(table[g] == t for g in guests) <= 8" }],
    }),
  );
  const sums = engine.propagators.filter((propagator) => propagator instanceof Linear);
  assert(sums.length >= 299 && sums.length < 350);
  assert(new Set(sums.flatMap(({ weights }) => weights)).size < 350);
});
