import type { Engine } from "../../core/engine.ts";
import { type Literal, TRUE, where } from "../../core/domains/literal.ts";
import { postTable } from "../../core/propagation/tables.ts";
import { ANY, Tuples } from "../../core/propagation/tuples.ts";
import { comparable } from "../expression/evaluate.ts";
import { isNumeric, type Outcome } from "../expression/node.ts";
import { compareExact, type Exact, identityOf } from "../expression/ratio.ts";
import { either, equate, flag } from "./gates.ts";

/** A value that depends on one bitset variable: `values[i]` when that is `i`. A constant depends on variable 0. */
export interface View {
  readonly variable: number;
  readonly values: readonly Outcome[];
}

/** A number wherever `defined` holds. Elsewhere it is null or undefined. */
export interface Presence {
  readonly defined: Literal;
  readonly isNull: Literal;
}

export function isTrue(value: Outcome): boolean {
  return value === true;
}

export function isPresent(value: Outcome): boolean {
  return value !== null && value !== undefined;
}

export function test(engine: Engine, view: View, passes: (value: Outcome) => boolean): Literal {
  return where(engine.store, view.variable, (i) => passes(view.values[i]));
}

/** Where a view is a number, and where it is null. */
export function presenceOf(engine: Engine, view: View): Presence {
  return { defined: test(engine, view, isNumeric), isNull: test(engine, view, (value) => value === null) };
}

/** The same for `condition ? yes : no`. */
export function chosenPresence(engine: Engine, condition: Literal, yes: Presence, no: Presence): Presence {
  return {
    defined: either(engine, condition, yes.defined, no.defined),
    isNull: either(engine, condition, yes.isNull, no.isNull),
  };
}

/** The values of a flag, and of its opposite. Views that share a list can share their tables. */
const FLAG_VALUES = [[false, true], [true, false]];

export function viewOfLiteral(engine: Engine, literal: Literal): View {
  if (!literal.mask) {
    const output = flag(engine);
    equate(engine, output, literal, []);
    return viewOfLiteral(engine, output);
  }
  const { variable, mask } = literal;
  const values = Array.from(
    { length: engine.store.width[variable] },
    (_, i) => (mask[i >> 5] >>> i & 1) !== 0,
  );
  return {
    variable,
    values: values.length === 2 && values[0] !== values[1] ? FLAG_VALUES[+values[0]] : values,
  };
}

/** The distinct outcomes, in order if all are numbers, and a function from each to its position among them. */
export function numbered(
  outcomes: readonly Outcome[],
): { values: Outcome[]; position: (outcome: Outcome) => number } {
  const distinct = new Map<unknown, Outcome>();
  for (const outcome of outcomes) distinct.set(identityOf(outcome), outcome);
  let values = [...distinct.values()];
  if (values.every((value) => isNumeric(value) && typeof value !== "boolean")) {
    // Rounding keeps order, so only numbers that round alike need an exact comparison.
    const rounded = (values as Exact[]).map((exact) => ({ exact, nearest: +exact }));
    values = rounded.sort((a, b) => a.nearest - b.nearest || compareExact(a.exact, b.exact)).map((
      { exact },
    ) => exact);
  }
  const positions = new Map<unknown, number>(values.map((value, i) => [identityOf(value), i]));
  return { values, position: (outcome) => positions.get(identityOf(outcome))! };
}

/** Two views with ranks in place of their values, which may be of any kind and precision. */
export function ranked(sides: readonly View[]): { ranks: View[]; count: number } {
  const { values, position } = numbered(
    sides.flatMap(({ values }) => values.map(comparable).filter(isPresent)),
  );
  const ranks = sides.map(({ variable, values }) => ({
    variable,
    values: values.map((value) => position(comparable(value))),
  }));
  return { ranks, count: values.length };
}

/** For each of `count` labels, the values of a view that have it. */
export function valuesByLabel(labels: readonly (number | undefined)[], count: number): number[][] {
  const groups = Array.from({ length: count }, (): number[] => []);
  labels.forEach((label, value) => label !== undefined && groups[label].push(value));
  return groups;
}

/** `condition ? yes : no`, as one table for each branch. */
export function chooseView(engine: Engine, condition: Literal, yes: View, no: View): View {
  if (condition.variable === 0) return condition === TRUE ? yes : no;
  const { store } = engine;
  const selector = viewOfLiteral(engine, condition);
  const { values, position } = numbered([...yes.values, ...no.values]);
  const result = store.addBitset(values.length);
  const lists = [true, false].map((side) => selector.values.flatMap((holds, i) => holds === side ? i : []));
  [yes, no].forEach((branch, side) => {
    const rows = branch.values.flatMap((value, i) => [ANY - 1 - side, i, position(value)]);
    const scope = [selector.variable, branch.variable, result];
    const cells = Int32Array.from([...rows, ANY - 2 + side, ANY, ANY]);
    postTable(engine, scope, new Tuples(scope.map((variable) => store.width[variable]), cells, lists), true);
  });
  return { variable: result, values };
}
