// Recognises a model's spans, tours and fair criteria, and charts its solutions. The command and the page draw these.
import { type Node, walk } from "../expression/node.ts";
import { type Span, spansOf } from "../expression/peak.ts";
import { dates, isoDate } from "../readings/dates.ts";
import { minutesOf, times } from "../readings/times.ts";
import type { Spec } from "../spec/spec.ts";
import type { Model, Solution } from "../types.ts";
import type { Chart, Item, Lane } from "./chart.ts";
import { Finder } from "./finder.ts";

/** One chart of a model: the nodes that it reads, and how it follows from their values. */
interface Drawing {
  readonly nodes: readonly Node[];
  draw(valueOf: (node: Node) => number): Chart;
}

interface Scale {
  spell(time: number): string;
  readonly steps: readonly number[];
}

const MOST_TICKS = 8;
const CLOCK_STEPS = [5, 10, 15, 30, 60, 120, 180, 360, 720];
/** A date is its days since 1970, so a smaller number than this counts something else. */
const FIRST_DATE = 3650;

/** Reading a large model again is slow, and one that has none of these words is no plan. */
const PLAN_WORDS = /\b(?:during|(?:sub)?circuit|largest|smallest|for)\b/;

/** Makes the function from a solution to its charts. `source` reads the model when its `spec` is first asked for. */
export function charter(model: Model, source: { readonly spec: Spec }): (solution: Solution) => Chart[] {
  const { constraints = [], define = {}, prefer = [] } = model;
  const rules = constraints.map((rule) => Object(rule).rule ?? rule);
  const texts = [...rules, ...Object.values(define), ...prefer.flatMap((each) => Object.values(each))];
  if (!texts.some((text) => typeof text === "string" && PLAN_WORDS.test(text))) return () => [];
  const finder = new Finder(source.spec, model);
  const drawings = [...schedules(finder), ...tours(finder), ...shares(finder)];
  if (drawings.length === 0) return () => [];
  const read = finder.reader(drawings.flatMap(({ nodes }) => nodes));
  return (solution) => {
    const valueOf = read(solution);
    return drawings.map(({ draw }) => draw(valueOf)).filter(({ lanes }) =>
      lanes.some(({ items }) => items.length > 0)
    );
  };
}

/** Doubles add decimals with an error far below what anyone writes. */
function tidy(number: number): number {
  return Number.isInteger(number) ? number : Number(number.toPrecision(12));
}

function chartOf(kind: Chart["kind"], title: string, lanes: readonly Lane[]): Chart {
  const items = lanes.flatMap(({ items }) => items);
  const start = items.reduce((least, { start }) => Math.min(least, start), Infinity);
  return {
    kind,
    title,
    lanes,
    start,
    end: items.reduce((most, { end }) => Math.max(most, end), start),
    ticks: [],
  };
}

/** How to write the times of a span, which is as the data wrote its start, and the distances that suit ticks. */
function scaleOf(finder: Finder, { start, amount }: Span): Scale {
  // A start that is data has become a number, but its record still has the text.
  const texts = start.op === "constant" ? finder.textsOf(finder.variablesOf(amount)[0]) : [];
  const isStart = (time: number | undefined): boolean => start.op !== "constant" || time === start.datum;
  walk(finder.bodyOf(start), ({ facts: { text } }) => text !== null && texts.push(text));
  const two = (number: number): string => String(Math.floor(number)).padStart(2, "0");
  if (texts.some((text) => times.matches(text) && isStart(minutesOf(text)))) {
    return { spell: (time) => `${two(time / 60)}:${two(time % 60)}`, steps: CLOCK_STEPS };
  }
  const isDated = texts.some(dates.matches) && start.facts.max >= FIRST_DATE;
  return { spell: isDated ? isoDate : String, steps: [] };
}

function ticksOf({ start, end }: Chart, { spell, steps }: Scale): Chart["ticks"] {
  const least = (end - start) / MOST_TICKS;
  const power = Math.max(1, 10 ** Math.floor(Math.log10(least)));
  const step = [...steps, power, 2 * power, 5 * power, 10 * power].find((step) => step >= least)!;
  const ticks: [number, string][] = [];
  for (let time = Math.ceil(start / step) * step; time < end; time += step) ticks.push([time, spell(time)]);
  return ticks;
}

/**
 * A span is often in several rules, as a talk is in its room's and its speaker's. The rules that place the most
 * come first, among them those that choose a lane, and one that adds no item has no chart.
 */
function schedules(finder: Finder): Drawing[] {
  const variablesOf = ({ start, length, amount }: Span): number[] =>
    [start, length, amount].flatMap((node) => finder.variablesOf(node));
  const candidates = finder.find(({ op }) => op === "peak").map((group) => {
    const spans = group.calls.flatMap(({ node }) => spansOf(node));
    return { group, spans, variables: new Set(spans.flatMap(variablesOf)) };
  }).sort((a, b) => b.variables.size - a.variables.size || a.group.calls.length - b.group.calls.length);
  const charted = new Set<number>();
  return candidates.flatMap(({ group: { title = "schedule", calls }, spans, variables }) => {
    if ([...variables].every((variable) => charted.has(variable))) return [];
    variables.forEach((variable) => charted.add(variable));
    const scale = scaleOf(finder, spans.find((span) => variablesOf(span).length > 0)!);
    const draw: Drawing["draw"] = (valueOf) => {
      const itemOf = (span: Span): Item[] => {
        const [start, length] = [valueOf(span.start), valueOf(span.length)];
        if (Number.isNaN(start) || !(length > 0 && valueOf(span.amount) > 0)) return [];
        const [own, end] = [variablesOf(span), tidy(start + length)];
        const text = `${scale.spell(start)}–${scale.spell(end)}`;
        return [{ label: finder.labelOf(own[0]), start, end, text, variables: finder.namesOf(own) }];
      };
      const lanes = calls.map(({ label, node }) => ({ label, items: spansOf(node).flatMap(itemOf) }));
      const chart = chartOf("spans", title, withoutRepeats(lanes));
      return { ...chart, ticks: chart.start < chart.end ? ticksOf(chart, scale) : [] };
    };
    return { nodes: calls.map(({ node }) => node), draw };
  });
}

/** Lanes with their items in order of time; just one, if items are in several, as tasks are that need many crews. */
function withoutRepeats(lanes: readonly Lane[]): Lane[] {
  const items = lanes.flatMap(({ items }) => items);
  const distinct = new Map(
    items.map((item, i) => [item.label ? `${item.variables[0]} ${item.text}` : i, item]),
  );
  return (distinct.size < items.length ? [{ label: "", items: [...distinct.values()] }] : lanes)
    .map(({ label, items }) => ({
      label,
      items: items.toSorted((a, b) => a.start - b.start || a.end - b.end),
    }));
}

function tours(finder: Finder): Drawing[] {
  return finder.find(({ op }) => op === "circuit" || op === "subcircuit").map((
    { title = "tour", calls },
  ) => ({
    nodes: calls.map(({ node }) => node),
    draw(valueOf) {
      const lanes = calls.map(({ label, node }) => {
        const items: Item[] = [];
        // A circuit inside another condition need not hold.
        const first = valueOf(node) ? node.args.findIndex((next, i) => valueOf(next) !== i) : -1;
        for (let at = first; at >= 0 && (at !== first || items.length === 0); at = valueOf(node.args[at])) {
          const own = finder.variablesOf(node.args[at]);
          const [start, end] = [items.length, items.length + 1];
          const label = finder.labelOf(own[0], true) || String(at);
          items.push({ label, start, end, text: String(end), variables: finder.namesOf(own) });
        }
        return { label, items };
      });
      return chartOf("tour", title, lanes);
    },
  }));
}

/** A criterion is fair if it ranks some numbers, or takes the greatest or the least of a family of definitions. */
function shares(finder: Finder): Drawing[] {
  const isFair = ({ op, args }: Node): boolean =>
    op === "largest" || ((op === "max" || op === "min") && args.every((arg) => finder.memberOf(arg)));
  const byTitle = new Map<string, Drawing>();
  for (
    const { title: name, calls: [{ node }] } of finder.find(isFair).filter(({ isCriterion }) => isCriterion)
  ) {
    const title = finder.memberOf(node.args[0])?.family ?? name ?? "shares";
    const draw: Drawing["draw"] = (valueOf) =>
      chartOf("shares", title, node.args.map((load, i) => shareOf(finder, load, i, valueOf)));
    byTitle.set(title, { nodes: [node], draw });
  }
  return [...byTitle.values()];
}

/** A load as its terms, end to end, if none is negative and each is decided by one variable; else as a whole. */
function shareOf(finder: Finder, load: Node, position: number, valueOf: (node: Node) => number): Lane {
  const [body, total] = [finder.bodyOf(load), valueOf(load)];
  const label = finder.memberOf(load)?.label ??
    (body.op === "slot" ? finder.labelOf(body.datum as number) : `${position + 1}`);
  const isDivided = body.op === "sum" &&
    body.args.every((term) => valueOf(term) >= 0 && finder.variablesOf(term).length <= 1);
  let end = Math.min(0, total);
  const items = (isDivided ? body.args : [load]).filter((term) => valueOf(term)).map((term): Item => {
    const [start, own] = [end, isDivided ? finder.variablesOf(term) : []];
    end = tidy(start + Math.abs(valueOf(term)));
    return {
      label: finder.labelOf(own[0]),
      start,
      end,
      text: String(valueOf(term)),
      variables: finder.namesOf(own),
    };
  });
  return {
    label,
    items,
    total: Number.isNaN(total) ? "undefined" : String(Number(total.toPrecision(6 + total.toFixed().length))),
  };
}
