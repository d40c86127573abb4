// How the scheduler shares work, seen through methods that do nothing but spend it.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { Budget, finish } from "../core/budget.ts";
import { DOMINANT, HELPING, LEADING, Scheduler } from "../solvers/scheduler.ts";
import { withTuning } from "./support/tuning.ts";

/** Some minutes' work, long past any youth. */
const OLD = 1e11;

function assertNear(actual, expected, margin) {
  assert(Math.abs(actual - expected) <= margin, `${actual} is not within ${margin} of ${expected}`);
}

/**
 * Runs stubs until `total` work is spent. A stub has a `promise` (a number or a function), and may have a `price`, a
 * `gain` for each turn, and an `onTurn`. It spends in small slices, so that shares do not hang on the last long turn.
 */
function race(stubs, total = OLD, log = []) {
  const budget = new Budget();
  const turns = [];
  let gained = 0;
  const methods = stubs.map(({ promise, price, gain = 0, onTurn }, who) => ({
    price,
    promise: (age) => typeof promise === "number" ? promise : promise(age, budget.work),
    *advance(until) {
      log.push(`turn ${who}`);
      onTurn?.(budget.work);
      const work = Math.ceil(Math.min(until - budget.work, total / 5000));
      turns.push({ who, start: budget.work, work });
      budget.spend(work);
      gained += gain;
      yield;
    },
    leave: () => void log.push(`leave ${who}`),
  }));
  const job = {
    get isOver() {
      return budget.work >= total;
    },
    takeGain() {
      const gain = gained;
      gained = 0;
      return gain;
    },
  };
  finish(new Scheduler(budget, 0, methods).run(job));
  const spent = stubs.map(() => 0);
  for (const { who, work } of turns) spent[who] += work;
  return { turns, shares: spent.map((work) => work / budget.work) };
}

Deno.test("work follows promise", () => {
  const even = race([{ promise: LEADING }, { promise: LEADING }]).shares;
  assertNear(even[0], even[1], 0.02);
  const [first, second, third] = race([DOMINANT, LEADING, HELPING].map((promise) => ({ promise }))).shares;
  assert(first > second && second >= third, `${[first, second, third]}`);
});

Deno.test("every method with a promise has a guaranteed share, however small the promise", () => {
  const leader = { promise: DOMINANT, gain: 1 };
  const [, least] = race([leader, { promise: 1e-9 }]).shares;
  assert(least > 0.001, `${least}`);
  const [, ...others] = race([leader, ...[1e-6, 1e-12, 1e-30].map((promise) => ({ promise }))]).shares;
  for (const share of others) assertNear(share / least, 1, 0.25);
});

Deno.test("a method has no turn while it promises nothing, whatever it has gained or is owed", () => {
  const { turns, shares } = race([
    { promise: 0, price: -OLD },
    { promise: 1e-9 },
    { promise: (_, work) => work < OLD / 2 ? LEADING : 0, gain: 1 },
  ]);
  assertEquals(shares[0], 0);
  assert(shares[2] > 0);
  assertEquals(turns.filter(({ who, start }) => who === 2 && start >= OLD / 2), []);
});

Deno.test("a price delays the first turn in proportion, and a head start brings it forward", () => {
  const firstTurnAt = (price) =>
    race([{ promise: LEADING }, { promise: LEADING, price }]).turns.find(({ who }) => who === 1).start;
  const [early, free, dear, dearer] = [-OLD / 100, 0, OLD / 100, OLD / 10].map(firstTurnAt);
  assertEquals(early, 0);
  assert(100 * free < dear, `${[free, dear]}`);
  assertNear(dearer / dear, 10, 3);
});

Deno.test("gains shift the shares once a job is old, and not before", () => {
  const stubs = [{ promise: LEADING }, { promise: LEADING, gain: 0.1 }];
  const young = withTuning({ firstTurn: 1 }, () => race(stubs, 1e4).shares);
  assertNear(young[0], young[1], 0.02);
  const old = race(stubs).shares;
  assert(old[1] > 1.2 * old[0], `${old}`);
});

Deno.test("a job's age rises from 0 to 1", () => {
  const ages = [];
  withTuning({ firstTurn: 1 }, () => race([{ promise: (age) => ages.push(age) }]));
  assertEquals(ages, ages.toSorted((a, b) => a - b));
  assertNear(ages[0], 0, 0.01);
  assertNear(ages.at(-1), 1, 0.01);
});

Deno.test("a method leaves before another's turn and at the end, but not between its own turns", () => {
  const log = [];
  const { turns } = race([{ promise: DOMINANT }, { promise: LEADING }, { promise: HELPING }], OLD, log);
  const expected = turns.flatMap(({ who }, i) =>
    turns[i + 1]?.who === who ? [`turn ${who}`] : [`turn ${who}`, `leave ${who}`]
  );
  assertEquals(log, expected);
  assert(log.length > turns.length + 2 && log.length < 2 * turns.length);
});

Deno.test("a method that throws still leaves", () => {
  const log = [];
  const onTurn = () => {
    throw new RangeError("stopped");
  };
  assertThrows(() => race([{ promise: LEADING }, { promise: HELPING, onTurn }], OLD, log), RangeError);
  assertEquals(log.slice(-3), ["leave 0", "turn 1", "leave 1"]);
});

Deno.test("runs repeat", () => {
  const stubs = [{ promise: LEADING }, { promise: (age) => age, gain: 0.01 }, {
    promise: HELPING,
    price: 1e7,
  }];
  assertEquals(race(stubs).turns, race(stubs).turns);
});
