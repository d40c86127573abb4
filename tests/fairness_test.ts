// Leximin over shared items, against brute force: the dealer alone, its method, and the default solver.
import { assert, assertEquals } from "@std/assert";
import { Budget } from "../core/budget.ts";
import { Dealer } from "../core/search/dealer.ts";
import { compile } from "../mod.ts";
import { forAll } from "./support/dice.ts";
import { leavingOnly, withTuning } from "./support/tuning.ts";

const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

/** Every list with one of each of these choices. */
const combinations = (choices) =>
  choices.reduce((lists, options) => lists.flatMap((list) => options.map((one) => [...list, one])), [[]]);

const loadsOf = (bases, sizes, owners) =>
  bases.map((base, taker) => sizes.reduce((load, size, i) => load + (owners[i] === taker ? size : 0), base));

Deno.test("the dealer finds a deal exactly where there is one, and only deals that fit", () =>
  forAll(1500, (dice, note) => {
    const open = dice.many(1, 4, (i) => i);
    const sizes = ascending(dice.many(0, 6, () => dice.int(1, 9))).reverse();
    const [isPlain, isFree] = [dice.chance(60), dice.chance(50)];
    const able = sizes.map(() => isFree ? open : dice.some(open, 1, 4));
    const bases = open.map(() => isPlain ? 0 : dice.int(-3, 3));
    const takers = bases.map((base) => ({
      base,
      load: isPlain ? [0, 99] : [dice.int(-9, 3), dice.int(8, 30)],
    }));
    const near = loadsOf(bases, sizes, sizes.map(() => dice.pick(open)));
    const [lows, highs] = [-1, 1].map((side) => ascending(near.map((load) => load + side * dice.int(0, 3))));
    note({ sizes, able, takers, lows, highs });
    const fits = (owners) => {
      const loads = loadsOf(bases, sizes, owners);
      return owners.every((owner, i) => able[i].includes(owner)) &&
        loads.every((load, i) => load >= takers[i].load[0] && load <= takers[i].load[1]) &&
        ascending(loads).every((load, i) => load >= lows[i] && load <= highs[i]);
    };
    const items = sizes.map((size, i) => ({
      size,
      may: open.map((taker) => able[i].includes(taker)),
    }));
    const skipsTwins = dice.chance(70);
    const dealer = new Dealer(takers, skipsTwins, new Budget());
    const ownerOf = (item) => dealer.hands.find(({ items }) => items.includes(item)).taker;
    let deals = 0;
    for (const deal of dealer.deal(items, open, lows, highs)) {
      assert(!deal || fits(items.map(ownerOf)));
      if (deal) deals++;
    }
    const { length } = combinations(able).filter(fits);
    assertEquals(skipsTwins ? deals > 0 : deals, skipsTwins ? length > 0 : length);
  }));

function holdsLeximin(dice, note) {
  const people = dice.many(2, 4, (i) => ({ base: dice.chance(20) ? dice.int(-5, 9) : 0, at: i }));
  const unit = dice.pick([1, 1, 15, 0.5]);
  const mayDrop = dice.chance(15);
  const everyone = [...people.keys()];
  const tasks = dice.many(3, 6, () => ({
    hours: unit * dice.int(1, dice.pick([4, 60])),
    able: [...dice.chance(70) ? everyone : dice.some(everyone, 1, 3), ...mayDrop ? [null] : []],
  }));
  const [a, b] = dice.some([...tasks.keys()], 2, 2);
  const cap = unit * dice.int(10, 60);
  const rules = dice.some(
    [
      [`!(who[${a}] == who[${b}])`, (who) => who[a] === null || who[a] !== who[b]],
      [`who[${a}] == 1 -> who[${b}] == 1`, (who) => who[a] !== 1 || who[b] === 1],
      ["count(who[t] == 0 for t in tasks) == 2", (who) => who.filter((one) => one === 0).length === 2],
      [`load[1] <= ${cap}`, (_, loads) => loads[1] <= cap],
    ],
    0,
    2,
  );
  const criteria = dice.chance(70)
    ? everyone.map(((side) => (k) => [side, k + 1, side])(dice.pick([1, -1])))
    : dice.many(1, 3, () => [dice.pick([1, -1]), dice.int(1, people.length), dice.pick([1, -1])]);
  const isPlain = dice.chance(30);
  const model = {
    data: { people, tasks },
    variables: { who: { for: "tasks", values: mayDrop ? [...everyone, null] : everyone } },
    define: { load: "p.base + sum(t.hours * (who[t] == p.at) for t in tasks) for p in people" },
    constraints: [
      ...tasks.map(({ able }, t) => `who[${t}] in ${JSON.stringify(able)}`),
      ...rules.map(([rule]) => rule),
    ],
    prefer: criteria.map(([side, k, sign]) => ({
      [sign === 1 ? "minimize" : "maximize"]: k === 1 && isPlain
        ? `${side === 1 ? "max" : "min"}(load)`
        : `${side === 1 ? "largest" : "smallest"}(${k}, load)`,
    })),
  };
  note(model);
  let best = null;
  for (const who of combinations(tasks.map(({ able }) => able))) {
    const loads = loadsOf(people.map(({ base }) => base), tasks.map(({ hours }) => hours), who);
    if (!rules.every(([, holds]) => holds(who, loads))) continue;
    const scores = criteria.map(([side, k]) => ascending(loads).at(side === 1 ? -k : k - 1));
    const i = scores.findIndex((score, i) => score !== best?.[i]);
    if (!best || (i >= 0 && criteria[i][2] * (scores[i] - best[i]) < 0)) best = scores;
  }
  const { status, scores } = compile(model).solve();
  assertEquals([status, scores], [best ? "optimal" : "infeasible", best]);
}

Deno.test("leximin is exact, with any rules beside it", () => forAll(100, holdsLeximin));

Deno.test("leximin is exact where dealing has most of the work", () => {
  const without = leavingOnly(["dealing", "descent"]);
  const eager = { without, shortTotal: 0, firstTurn: 1, firstTurnPerUnit: 0 };
  return forAll(150, (dice, note) => withTuning(eager, () => holdsLeximin(dice, note)));
});
