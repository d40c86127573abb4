// Random expressions, each with a meaning written from the specification alone: numbers are exact fractions.
import type { Solution, Value } from "../../mod.ts";
import type { Dice } from "./dice.ts";

const abs = (n: bigint) => n < 0n ? -n : n;
const gcd = (a: bigint, b: bigint): bigint => b === 0n ? abs(a) : gcd(b, a % b);

/** `n / d` in its lowest terms. */
export class Fraction {
  readonly n: bigint;
  readonly d: bigint;

  constructor(n: bigint, d = 1n) {
    const divisor = d === 1n ? 1n : gcd(n, d) * (d < 0n ? -1n : 1n);
    this.n = n / divisor;
    this.d = d / divisor;
  }
}

export type Meaning = Fraction | string | null | undefined;

const add = (a: Fraction, b: Fraction) => new Fraction(a.n * b.d + b.n * a.d, a.d * b.d);
const negate = (a: Fraction) => new Fraction(-a.n, a.d);
const multiply = (a: Fraction, b: Fraction) => new Fraction(a.n * b.n, a.d * b.d);
const divide = (a: Fraction, b: Fraction) => b.n === 0n ? undefined : new Fraction(a.n * b.d, a.d * b.n);
const floor = ({ n, d }: Fraction) => new Fraction((n - ((n % d) + d) % d) / d);
export const isLess = (a: Fraction, b: Fraction) => a.n * b.d < b.n * a.d;
const keyOf = (a: Meaning) => a instanceof Fraction ? `#${a.n}/${a.d}` : a;
const same = (a: Meaning, b: Meaning) => keyOf(a) === keyOf(b);

function round(a: Fraction, places: number): Fraction {
  if (a.n < 0n) return negate(round(negate(a), places));
  const step = exact(Number(`1e${-places}`)) as Fraction;
  return multiply(floor(add(divide(a, step)!, new Fraction(1n, 2n))), step);
}

export interface Expression<T = Meaning> {
  text: string;
  at(solution: Solution): T;
}

/** What an expression may mention. */
export interface Palette {
  /** Names with the values that tests will try. */
  values: Record<string, readonly Value[]>;
  /** Ranges too wide to be the key of an object. */
  wide: string[];
  lookups: Record<string, Record<string, Value> | Value[]>;
  defined: (Expression & { whole: boolean })[];
  /** Whether anything may be a divisor, and decimals may be long. A criterion may then be refused as too long to rank. */
  daring?: boolean;
}

export function exact(value: Value | undefined): Meaning {
  if (typeof value === "boolean" || Number.isInteger(value)) return new Fraction(BigInt(value as number));
  if (typeof value !== "number") return value;
  const [mantissa, exponent] = value.toExponential().split("e");
  const places = (mantissa.split(".")[1] ?? "").length - Number(exponent);
  return new Fraction(BigInt(mantissa.replace(".", "")), 10n ** BigInt(places));
}

export function toScore(meaning: Meaning) {
  if (!(meaning instanceof Fraction)) return null;
  return meaning.d === 1n ? Number(meaning.n) : Number(`${meaning.n * 10n ** 80n / meaning.d}e-80`);
}

const literal = (value: Value): Expression => ({ text: JSON.stringify(value), at: () => exact(value) });
const variable = (name: string): Expression => ({ text: name, at: (solution) => exact(solution[name]) });

function operation(
  text: string,
  args: Expression[],
  apply: (...n: Fraction[]) => Fraction | undefined,
): Expression {
  return {
    text,
    at(solution) {
      const operands = args.map((arg) => arg.at(solution));
      return operands.every((operand) => operand instanceof Fraction) ? apply(...operands) : undefined;
    },
  };
}

function choice(dice: Dice, palette: Palette, depth: number, yes: Expression, no: Expression): Expression {
  const test = condition(dice, palette, depth);
  return { text: `(${test.text} ? ${yes.text} : ${no.text})`, at: (s) => test.at(s) ? yes.at(s) : no.at(s) };
}

function lookup(dice: Dice, palette: Palette, depth: number, entry: () => Value): Expression {
  const name = `t${Object.keys(palette.lookups).length}`;
  const keys = Object.keys(palette.values).filter((key) => !palette.wide.includes(key));
  if (keys.length > 0 && dice.chance(60)) {
    const key = dice.pick(keys);
    const table = palette.lookups[name] = Object.fromEntries(
      palette.values[key].map((value) => [value, entry()]),
    );
    return { text: `${name}[${key}]`, at: (s) => exact(table[String(s[key])]) };
  }
  const list = palette.lookups[name] = dice.many(0, 5, entry);
  const index = number(dice, palette, depth, dice.chance(80));
  return {
    text: `${name}[${index.text}]`,
    at(solution) {
      const i = index.at(solution);
      return i instanceof Fraction && i.d === 1n ? exact(list[Number(i.n)]) : undefined;
    },
  };
}

function quotient(dice: Dice, palette: Palette, depth: number): Expression {
  const { values, wide, daring } = palette;
  const few = Object.keys(values).filter((name) =>
    values[name].length < 6 && values[name].every((value) => typeof value !== "string")
  );
  const a = number(dice, palette, depth);
  const b = daring
    ? number(dice, palette, depth)
    : wide.length === 0 && few.length > 0 && dice.chance(70)
    ? variable(dice.pick(few))
    : literal(dice.pick([0, 2, 3, -4, 0.5, 1.2]));
  return operation(`(${a.text} / ${b.text})`, [a, b], divide);
}

function rounding(dice: Dice, palette: Palette, depth: number, whole: boolean): Expression {
  const a = dice.chance(50)
    ? quotient(dice, { ...palette, daring: false }, depth)
    : number(dice, palette, depth);
  const kind = dice.pick(["floor", "ceil", "round", "places"]);
  if (kind === "floor") return operation(`floor(${a.text})`, [a], floor);
  if (kind === "ceil") return operation(`ceil(${a.text})`, [a], (x) => negate(floor(negate(x))));
  const places = kind === "round" ? 0 : dice.int(-1, whole ? 0 : 2);
  return operation(`round(${a.text}${kind === "round" ? "" : `, ${places}`})`, [a], (x) => round(x, places));
}

/** The peak of some spans. For `noOverlap`, each that takes something counts as 1. */
function peak(dice: Dice, palette: Palette, depth: number, whole: boolean, name: string): Expression {
  const zero = new Fraction(0n);
  const amount = (): Expression => {
    if (dice.chance(50)) return literal(whole || dice.chance(80) ? dice.int(0, 3) : 0.5);
    if (dice.chance(50)) {
      const test = condition(dice, palette, 0);
      return { text: test.text, at: (s) => exact(test.at(s)) };
    }
    const signed = number(dice, { ...palette, daring: false }, 0, true);
    return operation(`abs(${signed.text})`, [signed], ({ n }) => new Fraction(abs(n)));
  };
  const length = () => dice.chance(60) ? literal(dice.int(0, 3)) : number(dice, palette, depth);
  const spans = dice.many(0, 4, () => [number(dice, palette, dice.int(0, 1) * depth), length(), amount()]);
  return {
    text: `${name}(${spans.map((span) => `during(${span.map(({ text }) => text)})`)})`,
    at(solution) {
      const taking = spans.map((span) => span.map((arg) => arg.at(solution) as Fraction))
        .filter((span) => span.every(isPresent) && isLess(zero, span[2]));
      const loadAt = (instant: Fraction) =>
        taking.filter(([start, length]) => !isLess(instant, start) && isLess(instant, add(start, length)))
          .reduce((load, span) => add(load, name === "peak" ? span[2] : new Fraction(1n)), zero);
      return taking.map(([start]) => loadAt(start)).reduce((a, b) => isLess(a, b) ? b : a, zero);
    },
  };
}

/** A number; with `whole`, an integer. */
export function number(dice: Dice, palette: Palette, depth: number, whole = false): Expression {
  const decimal = () =>
    palette.daring && dice.chance(50) ? dice.pick([1.0000001, 0.925, -1 / 3, 1.081]) : dice.int(-30, 30) / 10;
  const constant = () => whole || dice.chance(70) ? dice.int(-4, 6) : decimal();
  const sub = (integer = whole) => number(dice, palette, depth - 1, integer);
  const fits = (value: Value) => typeof value !== "string" && (!whole || Number.isInteger(Number(value)));
  const leaves = [
    ...Object.keys(palette.values).filter((name) => palette.values[name].every(fits)).map(variable),
    ...palette.defined.filter((definition) => definition.whole || !whole),
  ];
  if (depth <= 0 || dice.chance(15)) {
    return leaves.length > 0 && dice.chance(80) ? dice.pick(leaves) : literal(constant());
  }
  const kind = dice.pick([
    "+",
    "+",
    "-",
    "*",
    "scale",
    "neg",
    "abs",
    "min",
    "max",
    "div",
    "mod",
    "count",
    "kth",
    "countDistinct",
    "peak",
    "if",
    "lookup",
    "round",
    ...whole ? [] : palette.daring ? ["/", "/", "/", "scale"] : ["/"],
  ]);
  if (kind === "peak") return peak(dice, palette, depth - 1, whole, "peak");
  if (kind === "/") return quotient(dice, palette, depth - 1);
  if (kind === "round") return rounding(dice, palette, depth - 1, whole);
  if (kind === "if") return choice(dice, palette, depth - 1, sub(), dice.chance(15) ? literal(null) : sub());
  if (kind === "lookup") return lookup(dice, palette, depth - 1, () => dice.chance(10) ? null : constant());
  if (kind === "count") {
    const tests = dice.many(0, 4, () => condition(dice, palette, depth - 1));
    return {
      text: `count(${tests.map(({ text }) => text)})`,
      at: (s) => exact(tests.filter((test) => test.at(s)).length),
    };
  }
  if (kind === "countDistinct") {
    const args = dice.many(0, 4, () => anything(dice, palette, depth - 1));
    return {
      text: `countDistinct(${args.map(({ text }) => text)})`,
      at: (s) => exact(new Set(args.map((arg) => arg.at(s)).filter(isPresent).map(keyOf)).size),
    };
  }
  if (kind === "kth") {
    const args = dice.many(1, 5, () => sub());
    const [name, k] = [dice.pick(["largest", "smallest"]), dice.int(1, args.length + +dice.chance(20))];
    const ascending = (a: Fraction, b: Fraction) => +isLess(b, a) - +isLess(a, b);
    return operation(
      `${name}(${k}, ${args.map(({ text }) => text)})`,
      args,
      (...n) => n.sort(ascending).at(name === "largest" ? -k : k - 1),
    );
  }
  if (kind === "+" || kind === "min" || kind === "max") {
    const args = dice.many(kind === "+" ? 2 : 1, 4, () => sub());
    const texts = args.map(({ text }) => text);
    const fold = (a: Fraction, b: Fraction) =>
      kind === "+" ? add(a, b) : isLess(a, b) === (kind === "min") ? a : b;
    return operation(
      kind === "+" ? `(${texts.join(" + ")})` : `${kind}(${texts})`,
      args,
      (...n) => n.reduce(fold),
    );
  }
  if (kind === "div" || kind === "mod") {
    const args = [sub(true), sub(true)];
    const apply = (a: Fraction, b: Fraction) =>
      b.n === 0n ? undefined : new Fraction(kind === "div" ? a.n / b.n : a.n % b.n);
    return operation(`${kind}(${args[0].text}, ${args[1].text})`, args, apply);
  }
  const a = sub();
  if (kind === "neg") return operation(`(-${a.text})`, [a], negate);
  if (kind === "abs") return operation(`abs(${a.text})`, [a], ({ n, d }) => new Fraction(abs(n), d));
  const b = kind === "scale" ? literal(constant()) : kind === "*" ? number(dice, palette, 0, whole) : sub();
  return operation(
    `(${a.text} ${kind === "-" ? "-" : "*"} ${b.text})`,
    [a, b],
    (x, y) => kind === "-" ? add(x, negate(y)) : multiply(x, y),
  );
}

/** Anything that `==` takes. */
function anything(dice: Dice, palette: Palette, depth: number): Expression {
  const kind = dice.int(0, 9);
  if (kind < 4) return variable(dice.pick(Object.keys(palette.values)));
  if (kind > 5 || depth <= 0) return number(dice, palette, depth);
  if (kind === 4) return lookup(dice, palette, depth - 1, () => dice.pick(["a", "b", 1, null]));
  return choice(
    dice,
    palette,
    depth - 1,
    variable(dice.pick(Object.keys(palette.values))),
    number(dice, palette, 0),
  );
}

const isPresent = (meaning: Meaning) => meaning !== null && meaning !== undefined;

/** Whether successors are a permutation with one cycle; with `maySkip`, with at most one that is longer than 1. */
export function isTour(next: number[], maySkip: boolean) {
  if (!next.every((_, i) => next.includes(i))) return false;
  const cycleOf = (i: number) => Math.min(...next.map(() => i = next[i]));
  return new Set(next.filter((to, i) => !maySkip || to !== i).map(cycleOf)).size <= 1;
}

function circuit(dice: Dice, palette: Palette, depth: number): Expression<boolean> {
  const maySkip = dice.chance(50);
  const args = dice.many(
    2,
    3,
    () => dice.chance(30) ? literal(dice.int(0, 2)) : anything(dice, palette, depth - 1),
  );
  return {
    text: `${maySkip ? "subcircuit" : "circuit"}(${args.map(({ text }) => text)})`,
    at: (s) => isTour(args.map((arg) => toScore(arg.at(s)) ?? -1), maySkip),
  };
}

export function condition(dice: Dice, palette: Palette, depth: number): Expression<boolean> {
  const kind = dice.pick([
    ...["order", "order", "equal", "equal", "is", "in", "null", "allDifferent", "contains", "circuit"],
    ...depth > 0 ? ["noOverlap", "&&", "||", "||", "->", "<->", "not", "if"] : [],
  ]);
  if (kind === "noOverlap") {
    const most = peak(dice, palette, depth - 1, false, kind);
    return { text: most.text, at: (s) => toScore(most.at(s))! <= 1 };
  }
  if (kind === "circuit") return circuit(dice, palette, depth);
  if (kind === "order" || kind === "equal") {
    const op = dice.pick(kind === "order" ? ["<", "<=", ">", ">="] : ["==", "!=", "!="]);
    const [a, b] = [0, 1].map(() => (kind === "order" ? number : anything)(dice, palette, depth));
    return {
      text: `(${a.text} ${op} ${b.text})`,
      at(solution) {
        const [x, y] = [a.at(solution), b.at(solution)];
        if (!isPresent(x) || !isPresent(y)) return false;
        if (same(x, y)) return ["==", "<=", ">="].includes(op);
        return kind === "equal" ? op === "!=" : op[0] === (isLess(x as Fraction, y as Fraction) ? "<" : ">");
      },
    };
  }
  const texts = Object.keys(palette.values).filter((name) =>
    palette.values[name].some((value) => typeof value === "string")
  );
  if (kind === "contains" && texts.length > 0) {
    const name = dice.pick(texts);
    const part = dice.chance(50) ? variable(dice.pick(texts)) : literal(dice.pick(["A", "b", "", "1"]));
    const written = (value: Meaning) =>
      value instanceof Fraction ? `${toScore(value)}` : value?.toLowerCase();
    return {
      text: `contains(${name}, ${part.text})`,
      at(solution) {
        const [whole, sought] = [written(exact(solution[name])), written(part.at(solution))];
        return whole !== undefined && sought !== undefined && whole.includes(sought);
      },
    };
  }
  if (kind === "is" || kind === "contains") {
    const name = dice.pick(Object.keys(palette.values));
    const values = palette.values[name];
    if (values.every((value) => value === null || typeof value === "boolean")) {
      return {
        text: name,
        at: (s) => s[name] === true,
      };
    }
    const value = dice.pick(values);
    return { text: `(${name} == ${JSON.stringify(value)})`, at: (s) => same(exact(s[name]), exact(value)) };
  }
  if (kind === "null") {
    const [arg, wanted] = [anything(dice, palette, depth), dice.chance(40)];
    return {
      text: `(${arg.text} ${wanted ? "==" : "!="} null)`,
      at: (s) => wanted ? arg.at(s) === null : isPresent(arg.at(s)),
    };
  }
  if (kind === "in") {
    const arg = number(dice, palette, depth);
    const items = dice.many(0, 5, () => dice.chance(10) ? literal(null) : number(dice, palette, 0));
    return {
      text: `(${arg.text} in [${items.map(({ text }) => text)}])`,
      at: (s) =>
        items.some((item) => same(item.at(s), arg.at(s)) && (item.text === "null" || isPresent(arg.at(s)))),
    };
  }
  if (kind === "allDifferent") {
    const args = dice.many(1, 4, () => anything(dice, palette, depth - 1));
    return {
      text: `allDifferent(${args.map(({ text }) => text)})`,
      at: (s) => new Set(args.map((arg) => arg.at(s)).filter(isPresent).map(keyOf)).size === args.length,
    };
  }
  const sub = () => condition(dice, palette, depth - 1);
  const a = sub();
  if (kind === "not") return { text: `(${dice.pick(["!", "not "])}${a.text})`, at: (s) => !a.at(s) };
  const b = sub();
  if (kind === "if") {
    const c = sub();
    return { text: `(${a.text} ? ${b.text} : ${c.text})`, at: (s) => a.at(s) ? b.at(s) : c.at(s) };
  }
  const truth = { "&&": [0, 0, 0, 1], "||": [0, 1, 1, 1], "->": [1, 1, 0, 1], "<->": [1, 0, 0, 1] }[kind]!;
  const spelling = dice.chance(30) && { "&&": "and", "||": "or" }[kind] || kind;
  return { text: `(${a.text} ${spelling} ${b.text})`, at: (s) => truth[2 * +a.at(s) + +b.at(s)] === 1 };
}
