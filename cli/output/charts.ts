// A plan for people: spans as a timeline, a tour in its order, and a fair criterion as a bar for each person.
import type { Solution } from "../../mod.ts";
import type { Chart, Item, Lane } from "../../model/charts/chart.ts";
import { Table } from "../terminal/table.ts";
import { lineWidth, tell } from "../terminal/terminal.ts";

/** The share of a line that bars may take. */
const BARS = 0.4;

/** A bar from `start` to `end`, at least one cell long. */
function barOf(chart: Chart, start: number, end: number, blank: string): string {
  const cells = Math.floor(BARS * Math.min(lineWidth(), 120));
  const cellOf = (place: number): number =>
    Math.round(cells * (place - chart.start) / (chart.end - chart.start));
  const first = Math.min(cellOf(start), cells - 1);
  return (blank.repeat(first) + "█".repeat(Math.max(1, cellOf(end) - first))).padEnd(cells, blank);
}

/** The variables of a span that its row does not already tell. */
function notesOn({ variables, start, text }: Item, { label }: Lane, solution: Solution): string {
  const isStart = (name: string): boolean =>
    solution[name] === start || text.startsWith(`${solution[name]}–`);
  return variables
    .filter((name, i) => !(i === 0 && isStart(name)) && !` ${label}`.endsWith(` ${solution[name]}`))
    .map((name) => `${name} = ${solution[name]}`).join(", ");
}

export function printChart(chart: Chart, solution: Solution): void {
  const { kind, title, lanes } = chart;
  if (kind === "tour") {
    for (const { label, items } of lanes.filter(({ items }) => items.length > 0)) {
      tell(`${`${title} ${label}`.trim()}: ${[...items, items[0]].map(({ label }) => label).join(" → ")}`);
    }
  } else if (kind === "shares") {
    new Table([title, "", ""]).print(lanes.map(({ label, total, items }) => [
      label,
      total!,
      items.length > 0 ? barOf(chart, items[0].start, items.at(-1)!.end, " ") : "",
    ]));
  } else {
    new Table([title, "time", "", "", ""], { keep: [0, 1, 2, 4] }).print(
      lanes.flatMap((lane) =>
        lane.items.map((item, i) => [
          i === 0 ? lane.label : "",
          item.text,
          item.label,
          barOf(chart, item.start, item.end, "·"),
          notesOn(item, lane, solution),
        ])
      ),
    );
  }
}
