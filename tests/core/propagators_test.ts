// One harness for every kind of constraint: a case gives its meaning and posts it, and the harness checks
// soundness, strength, undo and every explanation against brute force.
import { assert, assertEquals } from "@std/assert";
import { Engine } from "../../core/engine.ts";
import { holds, type Literal, TRUE, where } from "../../core/domains/literal.ts";
import { AllDifferent } from "../../core/propagation/propagators/all_different.ts";
import { Circuit } from "../../core/propagation/propagators/circuit.ts";
import { Element } from "../../core/propagation/propagators/element.ts";
import { Least } from "../../core/propagation/propagators/least.ts";
import { Linear, type Weights } from "../../core/propagation/propagators/linear.ts";
import { Sorted } from "../../core/propagation/propagators/sorted.ts";
import { Product } from "../../core/propagation/propagators/product.ts";
import { FineScale, Quotient, Scale } from "../../core/propagation/propagators/quotient.ts";
import { Energy } from "../../core/propagation/propagators/spans/energy.ts";
import { Operand } from "../../core/propagation/propagators/spans/operand.ts";
import { Order } from "../../core/propagation/propagators/spans/order.ts";
import { mirrored } from "../../core/propagation/propagators/spans/resource.ts";
import { Ceiling, Timetable } from "../../core/propagation/propagators/spans/timetable.ts";
import { postTable } from "../../core/propagation/tables.ts";
import { CELL, CHOSEN, ENTRY, kindOf, REASON, REMOVED } from "../../core/domains/trail.ts";
import { ANY, Tuples } from "../../core/propagation/tuples.ts";
import { type Dice, forAll } from "../support/dice.ts";
import { isTour } from "../support/expressions.ts";

/** Points are indexed by variable, so they begin with the constant's 0. */
type Point = number[];

interface Case {
  meaning(point: Point): boolean;
  /** Whether every value left must be in a solution. Otherwise only complete assignments must be judged. */
  complete?: boolean;
}

function domainOf({ store }: Engine, variable: number) {
  const min = store.min(variable);
  return Array.from({ length: store.max(variable) - min + 1 }, (_, i) => min + i).filter((value) =>
    store.has(variable, value)
  );
}

function domainsOf(engine: Engine) {
  return Array.from({ length: engine.store.variables }, (_, variable) => domainOf(engine, variable));
}

function pointsOf(domains: number[][]) {
  return domains.reduce<Point[]>(
    (points, values) => points.flatMap((point) => values.map((value) => [...point, value])),
    [[]],
  );
}

/** No solution that escapes all the named causes may have a value that the entry removed. */
function assertExplained(engine: Engine, entry: number, solutions: Point[]) {
  const { store } = engine;
  const inWord = (point: Point, cell: number, mask: number) => {
    const value = point[store.owner[cell]];
    return value >> 5 === cell - store.first[store.owner[cell]] && (mask >>> value & 1) === 1;
  };
  const below = (point: Point, cell: number, bound: number) =>
    (cell & 1 ? -1 : 1) * point[store.owner[cell]] < bound;
  const gone: ((point: Point) => boolean)[] = [];
  const causes = {
    values: (cell: number, mask: number) =>
      gone.push((point) => inWord(point, cell, mask & ~store.wordAt(cell, entry))),
    bound(cell: number, bound: number) {
      assert(store.boundAt(cell, entry) >= bound, "a cause comes before its effect");
      gone.push((point) => below(point, cell, bound));
    },
    domain(variable: number) {
      for (let cell = store.first[variable]; cell < store.end(variable); cell++) {
        if (store.isBound(cell)) causes.bound(cell, store.boundAt(cell, entry));
        else causes.values(cell, -1);
      }
    },
  };
  const cell = store.trail[entry + CELL];
  const needed = store.isBound(cell) ? store.boundAt(cell, entry + ENTRY) : store.trail[entry + REMOVED];
  engine.explain(causes, entry, needed);
  const removed = solutions.filter((point) =>
    store.isBound(cell) ? below(point, cell, needed) : inWord(point, cell, needed)
  );
  assert(removed.every((point) => gone.some((isGone) => isGone(point))), "the causes imply the change");
}

function verify(runs: number, post: (dice: Dice, engine: Engine) => Case) {
  return forAll(runs, (dice) => {
    const engine = new Engine();
    const { store } = engine;
    const { meaning, complete } = post(dice, engine);
    const declared = Array.from({ length: store.variables }, (_, variable) => {
      const cell = store.first[variable];
      const [min, count] = store.width[variable]
        ? [0, store.width[variable]]
        : [store.boundAt(cell, 0), 1 - store.boundAt(cell + 1, 0) - store.boundAt(cell, 0)];
      return Array.from({ length: count }, (_, i) => min + i + 0);
    });
    const solutions = pointsOf(declared).filter(meaning);
    engine.seal();
    engine.open();
    const saved: number[][][] = [];
    for (let step = 0, domains = declared; step < 14; step++) {
      const fitting = solutions.filter((point) =>
        point.every((value, variable) => domains[variable].includes(value))
      );
      const alive = engine.propagate();
      for (let entry = store.start(Math.max(1, store.level)); entry < store.top; entry += ENTRY) {
        if (kindOf(store.trail[entry + REASON]) !== CHOSEN) assertExplained(engine, entry, solutions);
      }
      assert(
        fitting.every((point) => alive && point.every((value, variable) => store.has(variable, value))),
        "it is sound",
      );
      const open = alive ? [...domains.keys()].filter((variable) => store.size[variable] > 1) : [];
      if (alive && (complete || open.length === 0)) {
        assertEquals(
          domainsOf(engine),
          domains.map((values, x) => values.filter((value) => fitting.some((point) => point[x] === value))),
        );
      }
      if (open.length === 0 || dice.chance(15)) {
        if (store.level === 0) return;
        engine.backtrack(dice.int(0, store.level - 1));
        assertEquals(domains = domainsOf(engine), saved.splice(store.level)[0]);
        continue;
      }
      saved.push(domainsOf(engine));
      store.push();
      for (const variable of dice.some(open, 1, 2)) {
        const values = domainOf(engine, variable);
        const [a, b] = dice.some(values, 2, 2);
        if (store.width[variable] !== 0 && dice.chance(50)) {
          store.remove(store.first[variable] + (a >> 5), 1 << a, CHOSEN);
        } else store.narrow(variable, Math.min(a, b), dice.pick([Math.min(a, b), Math.max(a, b)]), CHOSEN);
      }
      domains = domainsOf(engine);
    }
  });
}

function table(
  dice: Dice,
  engine: Engine,
  widths: number[],
  allow: boolean,
  short: number,
  most = 100,
): Case {
  const scope = widths.map((width) => engine.store.addBitset(width));
  const guard: Literal = dice.chance(20) ? { variable: engine.store.addBitset(2), mask: [2] } : TRUE;
  const lists: number[][] = [];
  const cell = (width: number) =>
    !dice.chance(short)
      ? dice.int(0, width - 1)
      : dice.chance(50)
      ? ANY
      : ANY - lists.push(dice.many(1, 4, () => dice.int(0, width - 1)));
  const rows = dice.many(0, dice.pick([3, most]), () => widths.map(cell));
  postTable(engine, scope, new Tuples(widths, Int32Array.from(rows.flat()), lists), allow, guard);
  const byFirst = Array.from(
    { length: widths[0] },
    (_, a) => rows.filter((row) => row[0] < 0 || row[0] === a),
  );
  const listed = (point: Point) =>
    byFirst[point[1]].some((row) =>
      row.every((cell, i) => cell === ANY || (lists[ANY - 1 - cell] ?? [cell]).includes(point[i + 1]))
    );
  return {
    meaning: (point) => !holds(guard, point) || listed(point) === allow,
    complete: guard === TRUE && (allow || short === 0 || widths.length === 2),
  };
}

Deno.test("the matrix keeps binary tables arc consistent, at any width", () =>
  verify(
    120,
    (dice, engine) =>
      table(dice, engine, [0, 1].map(() => dice.pick([1, 2, 5, 31, 32, 33, 64, 65])), dice.chance(50), 30),
  ));

Deno.test("Compact-Table keeps allowed rows arc consistent, short ones too", () =>
  verify(
    200,
    (dice, engine) =>
      table(
        dice,
        engine,
        [dice.pick([2, 5, 33, 65]), ...dice.many(2, 3, () => dice.int(1, 4))],
        true,
        dice.pick([0, 25]),
      ),
  ));

Deno.test("a column too wide for supports is scanned with the same result", () =>
  verify(6, (dice, engine) => table(dice, engine, [3000, 2, 2], true, dice.pick([0, 1]), 3000)));

Deno.test("forbidden rows prune fully when plain, and soundly when they overlap", () =>
  verify(
    200,
    (dice, engine) =>
      table(
        dice,
        engine,
        [dice.pick([2, 3, 33]), ...dice.many(2, 3, () => dice.int(1, 3))],
        false,
        dice.pick([0, 15]),
      ),
  ));

Deno.test("a clause over sets and bounds asserts its last open variable", () =>
  verify(300, (dice, engine) => {
    const { store } = engine;
    const variables = [
      store.addBitset(dice.pick([2, 40, 70])),
      store.addInterval(-2, 3),
      store.addBitset(dice.pick([2, 5])),
      store.addBitset(2),
    ];
    const clauses = dice.many(1, 4, () =>
      dice.many(1, 5, (): Literal => {
        const variable = dice.pick(variables);
        if (store.width[variable] === 0) {
          return { variable, sign: dice.pick([1, -1] as const), limit: dice.int(-3, 2) };
        }
        return where(store, variable, () => dice.chance(35));
      }));
    for (const clause of clauses) engine.clause(clause);
    return {
      meaning: (point) => clauses.every((clause) => clause.some((literal) => holds(literal, point))),
      complete: clauses.length === 1 && clauses[0].every(({ mask }) => mask),
    };
  }));

Deno.test("a linear inequality prunes fully, and an equation soundly", () =>
  verify(300, (dice, engine) => {
    const terms = new Map<number, Weights>(dice.many(1, 4, (i): [number, Weights] => {
      if (dice.chance(40)) {
        return [engine.store.addInterval(dice.int(-3, 0), dice.int(0, 3)), dice.pick([-3, -1, 1, 2])];
      }
      const weights = dice.many(1, i === 0 ? 40 : 4, () => dice.int(-6, 6));
      return [
        engine.store.addBitset(weights.length),
        dice.chance(30) ? weights.sort((a, b) => b - a) : weights,
      ];
    }));
    const bound = dice.int(-6, 6);
    const [low, high] = dice.pick([[-Infinity, bound], [bound, Infinity], [bound, bound + dice.int(0, 1)]]);
    engine.post(new Linear(engine.store, terms, low, high));
    const sum = (point: Point) =>
      [...terms].reduce((sum, [x, w]) => sum + (typeof w === "number" ? w * point[x] : w[point[x]]), 0);
    return { meaning: (point) => low <= sum(point) && sum(point) <= high, complete: high - low === Infinity };
  }));

Deno.test("a product is sound for all signs, and for a square", () =>
  verify(200, (dice, engine) => {
    const factor = () => engine.store.addInterval(dice.int(-5, 1), dice.int(1, 5));
    const x = factor();
    const y = dice.chance(30) ? x : factor();
    const z = engine.store.addInterval(dice.int(-15, 4), dice.int(4, 20));
    engine.post(new Product(engine.store, x, y, z));
    return { meaning: (point) => point[x] * point[y] === point[z] };
  }));

Deno.test("sorted results are their inputs in order, also where an input repeats", () =>
  verify(400, (dice, engine) => {
    const interval = () => engine.store.addInterval(dice.int(-2, 0), dice.int(0, 2));
    const distinct = dice.many(1, 3, interval);
    const inputs = dice.chance(25) ? [...distinct.slice(0, 2), distinct[0]] : distinct;
    const results = inputs.map(interval);
    engine.post(new Sorted(engine.store, inputs, results));
    const valuesOf = (variables, point) => variables.map((variable) => point[variable]);
    return {
      meaning: (point) =>
        `${valuesOf(inputs, point).sort((a, b) => b - a)}` === `${valuesOf(results, point)}`,
    };
  }));

Deno.test("a circuit keeps the nodes that do not follow themselves to one loop", () =>
  verify(200, (dice, engine) => {
    const nodes = dice.many(3, 6, (i) => i);
    const maySkip = dice.chance(50);
    const heads = nodes.map((from) => dice.some(nodes.filter((to) => maySkip || to !== from), 2, 4));
    const scope = heads.map(({ length }) => engine.store.addBitset(length));
    engine.post(new AllDifferent(engine.store, scope, heads, TRUE));
    engine.post(new Circuit(engine.store, scope, heads, TRUE));
    return { meaning: (point) => isTour(scope.map((x, i) => heads[i][point[x]]), true) };
  }));

Deno.test("an element keeps exactly the supported values, and is sound where its variables repeat", () =>
  verify(200, (dice, engine) => {
    const { store } = engine;
    const index = store.addBitset(dice.int(1, 3));
    const results = dice.many(1, dice.chance(10) ? 35 : 4, (label) => label);
    const complete = dice.chance(60);
    const items = domainOf(engine, index).map(() => {
      const variable = complete || dice.chance(50)
        ? store.addBitset(dice.int(1, 3))
        : dice.int(0, store.variables - 1);
      const labels = domainOf(engine, variable).map(() => dice.pick(results));
      const values = results.map((label) => [...labels.keys()].filter((value) => labels[value] === label));
      return { variable, labels, values };
    });
    const result = store.addBitset(results.length);
    engine.post(new Element(store, index, items, result));
    const meaning = (point: Point) => {
      const { variable, labels } = items[point[index]];
      return labels[point[variable]] === point[result];
    };
    return { meaning, complete };
  }));

Deno.test("a quotient is sound on both scales, also where it skips along a thin wedge", () =>
  verify(60, (dice, engine) => {
    const { store } = engine;
    const scale = dice.chance(25) ? new Scale() : new FineScale(30, 30);
    const top = store.addInterval(dice.pick([-30, 0]), 30);
    const bottom = store.addInterval(1, 30);
    const near = scale.rank(dice.int(-30, 30), dice.int(1, 30));
    const rank = store.addInterval(near - dice.int(0, 4), near + dice.int(0, 4));
    engine.post(new Quotient(store, top, bottom, rank, scale));
    return { meaning: (point) => scale.rank(point[top], point[bottom]) === point[rank] };
  }));

Deno.test("values are kept no greater than their images under a swap", () =>
  verify(200, (dice, engine) => {
    const images = dice.pick([[0, 1, 2], [2, 1, 0], [0, 2, 1]]);
    const places = dice.many(1, 3, () => {
      const variable = engine.store.addBitset(3);
      return { variable, source: dice.chance(50) ? variable : engine.store.addBitset(3), images };
    });
    engine.post(new Least(engine.store, places));
    const rises = (point: Point) =>
      places.map(({ variable, source }) => images[point[source]] - point[variable]);
    return { meaning: (point) => (rises(point).find(Boolean) ?? 0) >= 0 };
  }));

Deno.test("allDifferent is sound for any labels", () =>
  verify(200, (dice, engine) => {
    const labels = dice.many(2, 5, (i) =>
      i === 0 && dice.chance(15) ? dice.shuffled([...Array(35).keys()]) : dice.some([0, 1, 2, 3, 4], 1, 4));
    const scope = labels.map(({ length }) =>
      engine.store.addBitset(length)
    );
    engine.post(new AllDifferent(engine.store, scope, labels, TRUE));
    return {
      meaning: (point) =>
        new Set(scope.map((x, i) => labels[i][point[x]])).size === scope.length,
    };
  }));

/** An operand on a new interval, and its value at a point. */
function operand(dice: Dice, { store }: Engine, min: number, width: number) {
  const variable = store.addInterval(0, width);
  const offset = min + dice.int(0, 1);
  return {
    operand: new Operand(store, store.first[variable], offset),
    at: (p: Point) => p[variable] + offset,
  };
}

Deno.test("the rules of a resource are sound in both directions of time, and its peak is exact", () =>
  verify(250, (dice, engine) => {
    const { store } = engine;
    const varying = dice.int(0, 5);
    const tasks = dice.many(2, 4, (i) => {
      const start = operand(dice, engine, 0, dice.int(1, 3));
      const length = operand(dice, engine, i === varying ? -1 : 1, i === varying ? 2 : 0);
      const amount = operand(dice, engine, i === 1 ? 0 : 1, i === 1 ? 1 : 0);
      const [s, l] = [start.operand, length.operand];
      const sum = i === varying ? store.addInterval(0, 5) : s.variable;
      if (i === varying) {
        engine.post(new Linear(store, new Map([[s.variable, 1], [l.variable, 1], [sum, -1]]), 0, 0));
      }
      const end = new Operand(store, store.first[sum], s.offset + l.offset);
      const isWhole = (p: Point) => p[sum] === p[s.variable] + p[l.variable];
      return { start, length, amount, isWhole, span: { start: s, length: l, amount: amount.operand, end } };
    });
    const capacity = operand(dice, engine, dice.int(0, 2), dice.int(0, 2));
    const spans = tasks.map(({ span }) => span);
    const isExact = dice.chance(25);
    const rules = dice.shuffled([Timetable, Energy]);
    for (const side of [spans, spans.map(mirrored)]) {
      for (const Rule of rules) engine.post(new Rule(store, side, capacity.operand, TRUE));
    }
    if (isExact) engine.post(new Ceiling(store, spans, capacity.operand));
    const loadAt = (p: Point, now: number) =>
      tasks.filter(({ start, length }) => start.at(p) <= now && now < start.at(p) + length.at(p))
        .reduce((load, { amount }) => load + amount.at(p), 0);
    return {
      meaning(p) {
        if (!tasks.every(({ isWhole }) => isWhole(p))) return false;
        const peak = Math.max(...tasks.map(({ start }) => loadAt(p, start.at(p))));
        return isExact ? peak === capacity.at(p) : peak <= capacity.at(p);
      },
    };
  }));

Deno.test("an order requires the precedence that it names", () =>
  verify(150, (dice, engine) => {
    const { store } = engine;
    const order = store.addBitset(dice.int(2, 3));
    const starts = [0, 1].map(() => operand(dice, engine, 0, dice.int(1, 5)));
    const lengths = starts.map(() => dice.int(1, 3));
    const ways = starts.map(({ operand: { cell, offset } }, i) => (
      { end: new Operand(store, cell, offset + lengths[i]), start: starts[1 - i].operand }
    ));
    engine.post(new Order(store, order, ways));
    return {
      meaning: (p) =>
        p[order] === 2 || starts[p[order]].at(p) + lengths[p[order]] <= starts[1 - p[order]].at(p),
    };
  }));
