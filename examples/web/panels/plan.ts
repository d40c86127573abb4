// The charts of a plan. Pressing an item opens its variables below, to move it or to pin it where it is.
import { enumerate } from "../../../advisor/words/wording.ts";
import type { Chart, Item, Lane } from "../../../model/charts/chart.ts";
import type { Configurator, Panel } from "../configurator.ts";
import { FacetRow } from "../controls/row.ts";
import { arrange, button, byId, cached, element, fill, onChange } from "../dom.ts";
import type { Choice } from "../state.ts";

const TINTS = 8;
const MOST_NAMED = 8;

/** Puts a node at a place on a chart's scale, in one of the rows of its strip. */
function place(node: HTMLElement, chart: Chart, start: number, end: number, row = 0): HTMLElement {
  const share = (length: number) => `${100 * length / (chart.end - chart.start)}%`;
  const [marginLeft, width] = [share(start - chart.start), share(end - start)];
  Object.assign(node.style, { marginLeft, width, gridRow: row + 1 });
  return node;
}

export class PlanPanel implements Panel {
  readonly #app: Configurator;
  /** Nodes last from one plan to the next, so that a better plan costs no focus and no click. */
  readonly #box = cached((key: string) => element("div", key.split(":")[0]));
  readonly #bar = cached((_key: string) => element("button"));
  readonly #editor = element("div", "editor");
  readonly #ifChanged = onChange();
  readonly #pin = button("small", "Pin here", () => this.#togglePin());
  #open?: { readonly item: Item; readonly rows: readonly FacetRow[] };

  constructor(app: Configurator) {
    this.#app = app;
  }

  draw(): void {
    const { shown: { best }, question, answer } = this.#app;
    const charts = best?.charts ?? [];
    byId("plan").hidden = charts.length === 0;
    if (charts.length > 0) byId("app").classList.add("wide");
    byId("charts").classList.toggle("stale", !answer.best);
    this.#ifChanged([best, question, this.#open], () => {
      const nodes = charts.map((chart, i) => this.#drawChart(chart, i));
      const holder = nodes.findIndex((node) => node.querySelector('[aria-expanded="true"]'));
      arrange(byId("charts"), nodes.toSpliced(holder + 1, 0, this.#editor));
      const items = charts.flatMap(({ lanes }) => lanes.flatMap(({ items }) => items));
      const moved = [...new Set(items.filter((item) => this.#hasMoved(item)).map(({ label }) => label))];
      byId("moved").textContent = moved.length > 0 ? `Moved: ${enumerate(moved, "and", MOST_NAMED)}.` : "";
    });
    this.#pin.ariaPressed = String(this.#open !== undefined && this.#isPinned(this.#open.item));
    for (const row of this.#open?.rows ?? []) row.draw();
  }

  #filled(key: string, ...children: Element[]): HTMLElement {
    arrange(this.#box(key), children);
    return this.#box(key);
  }

  #drawChart(chart: Chart, c: number): HTMLElement {
    const ticks = chart.ticks.map(([time, text]) =>
      place(element("span", "tick", text), chart, time, chart.end)
    );
    const rows = chart.lanes.flatMap((lane, l) => [
      element("span", "lane", lane.label, "total" in lane && element("b", "", lane.total!)),
      this.#filled(`strip:${c} ${l}`, ...this.#drawItems(chart, lane, `${c} ${l}`, l)),
    ]);
    const heading = [element("h3", "lane", chart.title), element("div", "axis", ...ticks)];
    return this.#filled(`chart ${chart.kind}:${c}`, ...heading, ...rows);
  }

  #drawItems(chart: Chart, lane: Lane, key: string, tint: number): HTMLElement[] {
    /** By row: where its last item ends. Spans that overlap are stacked. */
    const ends: number[] = [];
    return lane.items.map((item, i) => {
      const { label, text, start, end, variables } = item;
      const isRepeat = lane.items.findIndex((other) => other.variables[0] === variables[0]) < i;
      const node = this.#bar(`${key} ${isRepeat ? i : variables[0]}`);
      const isChosen = variables.some((name) => this.#app.standing(name).chosen);
      const marks = [this.#hasMoved(item) && "moved", isChosen && "chosen"].filter(Boolean);
      const name = [label, lane.label, text, ...marks].filter(Boolean).join(", ");
      Object.assign(node, {
        className: `cell tint-${1 + tint % TINTS} ${marks.join(" ")}`,
        textContent: chart.kind === "tour" ? `${text}. ${label}` : label,
        title: name,
        ariaLabel: name,
        ariaExpanded: String(variables.length > 0 && variables[0] === this.#open?.item.variables[0]),
        disabled: variables.length === 0,
        onclick: () => this.#toggle(item),
      });
      const row = [...ends, -Infinity].findIndex((last) => last <= start);
      ends[row] = end;
      return chart.kind === "tour" ? node : place(node, chart, start, end, row);
    });
  }

  #hasMoved({ variables }: Item): boolean {
    const { question: { from }, answer } = this.#app;
    return !!from && !!answer.best && variables.some((name) => from[name] !== answer.best!.values.get(name));
  }

  #isPinned({ variables }: Item): boolean {
    return variables.every((name) => this.#app.standing(name).chosen);
  }

  #toggle(item: Item): void {
    const app = this.#app;
    const rows = item.variables.map((name) => new FacetRow(app, app.outline.facets.get(name)!));
    this.#open = item.variables[0] === this.#open?.item.variables[0] ? undefined : { item, rows };
    const heading = element("div", "title", element("h3", "", item.label), this.#pin);
    fill(this.#editor, ...this.#open ? [heading, ...rows.map(({ node }) => node)] : []);
    this.draw();
    this.#editor.scrollIntoView({ block: "nearest" });
  }

  #togglePin(): void {
    const [app, { item }] = [this.#app, this.#open!];
    const others = app.question.choices.filter(([name]) => !item.variables.includes(name));
    const own = item.variables.map((name): Choice => [name, [app.standing(name).best!]]);
    app.change({ choices: this.#isPinned(item) ? others : [...own, ...others] });
  }
}
