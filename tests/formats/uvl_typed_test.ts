// The domains that typed features get from their constraints must lose no product.
import { assertEquals } from "@std/assert";
import { compile } from "../../mod.ts";
import { readModel } from "../../formats/mod.ts";
import { type Dice, forAll } from "../support/dice.ts";

/** N is null where it is not selected. */
interface Product {
  N: number | null;
  B: boolean;
}

interface Condition {
  text: string;
  readsValue: boolean;
  holds(product: Product): boolean;
}

const SIGNS = Object.entries({ "<": [-1], "<=": [-1, 0], "==": [0], "!=": [-1, 1], ">=": [0, 1], ">": [1] });

function randomComparison(dice: Dice): Condition {
  const number = dice.int(-8, 8) / 2;
  const [other, value] = dice.pick<[string, (product: Product) => number]>([
    [String(number), () => number],
    [`1 - ${Math.abs(number)} * 2`, () => 1 - Math.abs(number) * 2],
    ["R.most", () => 2],
    ["B.most", ({ B }) => B ? 3 : 0],
  ]);
  const [sign, signs] = dice.pick(SIGNS);
  const side = dice.pick([1, -1]);
  return {
    text: side > 0 ? `N ${sign} ${other}` : `${other} ${sign} N`,
    readsValue: true,
    holds: (product) => signs.includes(Math.sign(side * (product.N! - value(product)))),
  };
}

function randomCondition(dice: Dice, depth: number): Condition {
  if (depth === 0) {
    if (dice.chance(75)) return randomComparison(dice);
    const name = dice.pick(["N", "B"] as const);
    return {
      text: name,
      readsValue: false,
      holds: (product) => product[name] !== null && product[name] !== false,
    };
  }
  const [a, b] = [randomCondition(dice, depth - 1), randomCondition(dice, dice.int(0, depth - 1))];
  const [text, holds] = dice.pick<[string, Condition["holds"]]>([
    [`(${a.text} | ${b.text})`, (p) => a.holds(p) || b.holds(p)],
    [`!(${a.text} | ${b.text})`, (p) => !a.holds(p) && !b.holds(p)],
    [`!(${a.text} & ${b.text})`, (p) => !a.holds(p) || !b.holds(p)],
    [`(${a.text} => ${b.text})`, (p) => !a.holds(p) || b.holds(p)],
    [`!(${a.text} => ${b.text})`, (p) => a.holds(p) && !b.holds(p)],
    [`(${a.text} <=> ${b.text})`, (p) => a.holds(p) === b.holds(p)],
  ]);
  return { text, holds, readsValue: a.readsValue || b.readsValue };
}

Deno.test("a typed feature has the products of brute force", async () => {
  const cases: { kind: string; conditions: Condition[] }[] = [];
  await forAll(300, (dice) => {
    const conditions = dice.many(1, 2, () => randomCondition(dice, dice.int(0, 2)));
    cases.push({ kind: dice.pick(["mandatory", "optional"]), conditions });
  });
  for (const { kind, conditions } of cases) {
    const text = `features\n R {most 2}\n  ${kind}\n   Integer N\n  optional\n   B {most 3}\nconstraints
      N > -4 & N < 4\n ${conditions.map(({ text }) => text).join("\n ")}`;
    const products = [...kind === "optional" ? [null] : [], -3, -2, -1, 0, 1, 2, 3]
      .flatMap((N) => [{ N, B: false }, { N, B: true }])
      .filter((product) =>
        conditions.every(({ readsValue, holds }) => (readsValue && product.N === null) || holds(product))
      );
    const found = Array.from(compile(await readModel(text)).ranked(), ({ solution: { N, B } }) => ({ N, B }));
    assertEquals(found, products, text);
  }
});

Deno.test("a typed feature whose value no constraint reads is only selected or not", async () => {
  const tree =
    "features\n  Pizza\n    optional\n      Cheese\n      String Note\n      Real Tip\n      Integer Size\n";
  assertEquals(compile(await readModel(tree)).count(), 16n);
  assertEquals(compile(await readModel(`${tree}constraints\n  Cheese => Note\n`)).count(), 12n);
});
