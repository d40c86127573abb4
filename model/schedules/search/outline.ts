// Sorts a model's rules by what they say about time.
import { NONE } from "../../../core/domains/trail.ts";
import type { Node } from "../../expression/node.ts";
import { spansOf } from "../../expression/peak.ts";
import { constantOf } from "../../expression/terms.ts";
import type { Commission } from "../../local/proposer.ts";
import { isTable } from "../../spec/spec.ts";
import type { Table } from "../../spec/table.ts";
import {
  type Apart,
  apartOf,
  disjuncts,
  type Lag,
  lagBetween,
  lagOf,
  limitedPeak,
  type Part,
} from "../lags.ts";
import { gathered } from "../loads.ts";

/** A rule, and the shapes that it has. */
export interface Shape {
  readonly node: Node;
  /** For a limit on a peak: the start of each span. */
  readonly starts?: readonly Lag[];
  readonly apart?: Apart;
  /** Lags that all hold, `unless` some other part does. */
  readonly lags?: readonly Lag[];
  readonly unless?: readonly Part[];
}

export interface Outline {
  readonly shapes: readonly Shape[];
  readonly tables: readonly Table[];
  /** The variables at which spans start, and those that lags tie to them. */
  readonly times: ReadonlySet<number>;
}

export function outlineOf({ spec, conditions, budget }: Commission): Outline {
  const shapes: Shape[] = [];
  const times = new Set<number>();
  const shapeOf = (node: Node): Shape => {
    const peak = limitedPeak(spec, node);
    if (peak) {
      const starts = spansOf(peak).map(({ start }) => lagBetween(spec, start, constantOf(0)));
      return starts.every((lag) => lag?.to === NONE) ? { node, starts: starts as Lag[] } : { node };
    }
    const parts = disjuncts([node, true]);
    const apart = apartOf(spec, parts);
    if (apart && apart.lags.every(({ from }) => from !== NONE)) return { node, apart };
    const [last, wanted] = parts.at(-1) ?? [node];
    const isEquation = last.op === "==" && wanted && last.args.every(({ facts }) => facts.text === null);
    const lags = isEquation
      ? last.args.map((side, i) => lagBetween(spec, side, last.args[1 - i]))
      : [lagOf(spec, [last, wanted!])];
    return lags.includes(null) ? { node } : { node, lags: lags as Lag[], unless: parts.slice(0, -1) };
  };
  const add = (node: Node): void => {
    budget.spend(200);
    if (node.op === "and") gathered(spec, node).forEach(add);
    else shapes.push(shapeOf(node));
  };
  for (const rule of [...spec.rules, ...conditions]) if (!isTable(rule)) add(rule);
  const tied = new Map<number, number[]>();
  for (const { starts, apart, lags, unless } of shapes) {
    for (const { from } of starts ?? apart?.lags ?? []) times.add(from);
    const ends = lags && unless!.length === 0 ? [lags[0].from, lags[0].to] : [NONE];
    if (ends.includes(NONE)) continue;
    for (const end of ends) {
      if (!tied.has(end)) tied.set(end, []);
      tied.get(end)!.push(...ends);
    }
  }
  for (const time of times) tied.get(time)?.forEach((other) => times.add(other));
  times.delete(NONE);
  return { shapes, tables: spec.rules.filter(isTable), times };
}
