// A random query that uses every field, with its answers by brute force.
import type { Given, Query, Solution, Value } from "../../mod.ts";
import type { Dice } from "./dice.ts";
import type { Preference, Scores } from "./models.ts";
import type { Phrase, Test, World } from "./worlds.ts";

/** Far below any difference between scores here, and far above their rounding. */
const EPSILON = 1e-10;
const UNDEFINED = 1e300;

export interface Choices {
  json: Given;
  tests: Map<string, Test>;
}

export function randomChoices(dice: Dice, world: World, most: number): Choices {
  const choices: Choices = { json: {}, tests: new Map() };
  for (const { text, at } of dice.some(world.names, 0, most)) {
    const sample = () => at(dice.pick(world.assignments));
    const isNumeric = world.assignments.every((s) => at(s) === null || typeof at(s) === "number") &&
      !JSON.stringify(world.model.variables[text] ?? []).includes('"a"');
    if (isNumeric && dice.chance(60)) {
      const [min, max] = [-1, 1].map((side) =>
        dice.chance(30) ? undefined : Math.round(+sample()!) + side * dice.pick([0, 0.5, 3])
      );
      const isOpen = min === undefined && max === undefined;
      choices.json[text] = { min, max };
      choices.tests.set(text, (s) => isOpen || (at(s) !== null && !(+at(s)! < min!) && !(+at(s)! > max!)));
    } else if (text !== "perStar") {
      const values = dice.many(1, 4, sample);
      choices.json[text] = values.length === 1 ? values[0] : values;
      choices.tests.set(text, (s) => values.includes(at(s)));
    }
  }
  return choices;
}

/** Perhaps a `from`, with gaps and values that are gone, and counts of the changes from it. */
function randomStart(dice: Dice, { assignments }: World) {
  const names = Object.keys(assignments[0]);
  const earlier = dice.pick(assignments);
  const kept = dice.chance(30) ? [] : dice.chance(60) ? names : dice.some(names, 1, names.length);
  const entries = names.map((
    name,
  ) => [name, kept.includes(name) ? earlier[name] : dice.pick([undefined, "gone"])]);
  const changes = (): Phrase<number> => {
    const counted = dice.some(names, 1, names.length);
    return {
      text: `changes(${counted})`,
      at: (s) => counted.filter((name) => kept.includes(name) && s[name] !== earlier[name]).length,
    };
  };
  return { from: kept.length > 0 ? Object.fromEntries([...entries, ["gone", 1]]) : undefined, changes };
}

export class Inquiry {
  readonly query: Query;
  readonly given: Choices;
  readonly where: Phrase<boolean>[];
  readonly show: Phrase<Value>[];
  readonly preferences: (Preference & { within?: number | string })[];
  /** The assignments that keep the constraints and `where`. */
  readonly valid: Solution[];
  /** Those that also honour `given`, best first. */
  readonly solutions: Solution[];
  /** By criterion: the best and the worst cost that stay in the running. */
  readonly bands: [number, number][];
  readonly #scores = new WeakMap<Solution, Scores>();

  constructor(dice: Dice, readonly world: World) {
    const { from, changes } = randomStart(dice, world);
    const quantities = dice.many(0, 3, () => {
      const { text, at } = dice.chance(15) ? changes() : world.number();
      const sign = dice.pick([1, -1]);
      const within = dice.pick([undefined, undefined, 0, 0.5, 2, "10%", "50%", "150%"]);
      return { json: { [sign === 1 ? "minimize" : "maximize"]: text, within }, sign, score: at, within };
    });
    this.preferences = dice.shuffled([...quantities, ...world.preferences().slice(0, 4 - quantities.length)]);
    this.given = randomChoices(dice, world, dice.pick([0, 1, 2]));
    this.where = dice.many(0, dice.pick([0, 1, 2]), () => world.condition());
    if (dice.chance(10)) {
      const [{ text, at }, most] = [changes(), dice.int(0, 2)];
      this.where.push({ text: `${text} <= ${most}`, at: (s) => at(s) <= most });
    }
    this.show = dice.many(0, 2, () => dice.chance(50) ? world.number() : dice.pick(world.names));
    if (dice.chance(10)) this.show.push(changes());
    this.query = {
      from,
      prefer: this.preferences.map(({ json }) => json),
      given: this.given.json,
      where: this.where.map(({ text }) => text),
      show: this.show.map(({ text }) => text),
    };
    this.valid = world.assignments.filter((s) =>
      world.rules.every(({ holds }) => holds(s)) && this.where.every(({ at }) => at(s))
    );
    this.solutions = this.valid.filter((s) => [...this.given.tests.values()].every((test) => test(s)));
    this.bands = this.bandsAmong(this.solutions);
    this.solutions.sort((a, b) => this.compare(a, b));
  }

  scores(solution: Solution): Scores {
    if (!this.#scores.has(solution)) {
      this.#scores.set(
        solution,
        this.preferences.map(({ score }) => score(solution)),
      );
    }
    return this.#scores.get(solution)!;
  }

  /** Lower is better. */
  cost(solution: Solution, i: number) {
    const score = this.scores(solution)[i];
    return score === null ? UNDEFINED : this.preferences[i].sign * score;
  }

  bandsAmong(solutions: Solution[], order = [...this.preferences.keys()]) {
    const bands: [number, number][] = [];
    for (const i of solutions.length > 0 ? order : []) {
      const best = solutions.reduce((least, s) => Math.min(least, this.cost(s, i)), Infinity);
      const { within = 0 } = this.preferences[i];
      const distance = typeof within === "number" ? within : Math.abs(best) * parseFloat(within) / 100;
      bands[i] = [best, best + distance + EPSILON];
      solutions = solutions.filter((s) => this.cost(s, i) <= bands[i][1]);
    }
    return bands;
  }

  /** The first criterion that tells two solutions apart, and the sign of the difference. */
  difference(a: Solution, b: Solution, bands = this.bands, order = [...this.preferences.keys()]) {
    for (const isExact of [false, true]) {
      for (const i of order) {
        const floor = isExact || this.preferences[i].within === undefined
          ? -Infinity
          : bands[i]?.[1] ?? -Infinity;
        const sign = Math.sign(Math.max(floor, this.cost(a, i)) - Math.max(floor, this.cost(b, i)));
        if (sign !== 0) return { criterion: i, sign };
      }
    }
    return { criterion: null, sign: 0 };
  }

  compare(a: Solution, b: Solution) {
    return this.difference(a, b).sign;
  }

  /** The scores of the optimum of some solutions, under an order of importance. */
  optimum(solutions: Solution[], order = [...this.preferences.keys()]) {
    const bands = this.bandsAmong(solutions, order);
    const better = (a: Solution, b: Solution) => this.difference(a, b, bands, order).sign <= 0 ? a : b;
    return solutions.length > 0 ? this.scores(solutions.reduce(better)) : null;
  }
}
