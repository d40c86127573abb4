// A feature model as its tree: folded where it is large, and filtered by name or by what is known of a feature.
import type { OutlineRow } from "../../../formats/features/outline.ts";
import type { Configurator, Standing } from "../configurator.ts";
import { arrange, button, cached, element, Pager } from "../dom.ts";
import { countText, isBoolean } from "../phrases.ts";
import { mark, statesOf } from "./chips.ts";
import { FacetRow, type Row } from "./row.ts";
import { Verdicts } from "./verdicts.ts";

const PAGE = 100;
/** At first the tree is unfolded as deep as this many rows allow. */
const UNFOLDED = 60;
const COUNT_DIGITS = 6;
const GROUPS = new Map([["alternative", "exactly one of"], ["or", "at least one of"]]);
const FILTERS = ["all", "core", "dead"] as const;

const MEANINGS = {
  "": "",
  core: "In every product",
  dead: "In no product",
  needed: "Your choices need it",
  excluded: "Your choices rule it out",
};

type Status = keyof typeof MEANINGS;

function statusOf(fixed: unknown, { possible }: Standing): Status {
  if (typeof fixed === "boolean") return fixed ? "core" : "dead";
  if (!Array.isArray(possible) || possible.length !== 1) return "";
  return possible[0] ? "needed" : "excluded";
}

/** The greatest depth down to which all rows fit. */
function depthThatFits(rows: readonly OutlineRow[]): number {
  const depths = rows.map(({ depth }) => depth).sort((a, b) => a - b);
  return Math.max(1, (depths[UNFOLDED] ?? Infinity) - 1);
}

export class Tree implements Row {
  readonly node: HTMLElement;
  readonly #app: Configurator;
  readonly #rows: readonly OutlineRow[];
  readonly #byName: ReadonlyMap<string, OutlineRow>;
  /** The features that have children, and whether those are drawn. */
  readonly #isUnfolded = new Map<string, boolean>();
  readonly #list = element("ul", "tree");
  readonly #search = element("input");
  readonly #buttons = FILTERS.map((filter) => button("small", "", () => this.#show(filter)));
  readonly #pager: Pager;
  readonly #line = cached((row: OutlineRow) => this.#makeLine(row));
  readonly #caption = cached((row: OutlineRow) => this.#makeCaption(row));
  #filter: typeof FILTERS[number] = "all";

  constructor(app: Configurator, rows: readonly OutlineRow[]) {
    this.#app = app;
    this.#rows = rows;
    this.#byName = new Map(rows.map((row) => [row.name, row]));
    const deepest = depthThatFits(rows);
    for (const { parent, depth } of rows) {
      if (parent !== undefined) this.#isUnfolded.set(parent, depth <= deepest);
    }
    const more = element("button", "link");
    this.#pager = new Pager(PAGE, more, () => this.draw());
    const label = "Find a feature";
    Object.assign(this.#search, {
      type: "search",
      placeholder: label,
      ariaLabel: label,
      oninput: () => this.draw(),
    });
    const key = element(
      "p",
      "hint",
      "● mandatory, ○ optional, ◇ in a group. A core feature is in every product, a dead one in none.",
    );
    this.node = element(
      "div",
      "variable",
      element("div", "title", this.#search, ...this.#buttons),
      key,
      this.#list,
      more,
    );
  }

  draw(): void {
    const { fixed } = this.#app.shown;
    const values = [...fixed?.values() ?? []];
    const totals = [
      this.#rows.length,
      ...[true, false].map((sign) => values.filter((value) => value === sign).length),
    ];
    this.#buttons.forEach((node, i) => {
      node.textContent = `${i === 0 || fixed ? totals[i].toLocaleString("en") : "?"} ${
        i === 0 ? "features" : FILTERS[i]
      }`;
      node.ariaPressed = String(FILTERS[i] === this.#filter);
    });
    const captioned = new Set<number | undefined>();
    const items = this.#pager.page(this.#visible()).flatMap((row) => {
      const line = this.#line(row);
      line.draw();
      const isPlain = row.kind === undefined || row.kind === "mandatory" || row.kind === "optional";
      if (isPlain || captioned.has(row.group)) return [line.node];
      captioned.add(row.group);
      return [this.#caption(row), line.node];
    });
    arrange(this.#list, items);
  }

  #show(filter: typeof FILTERS[number]): void {
    this.#filter = filter;
    this.draw();
  }

  #isFiltered(): boolean {
    return this.#filter !== "all" || this.#search.value !== "";
  }

  /** What a filter finds, with its ancestors; without a filter, what is unfolded. */
  #visible(): OutlineRow[] {
    const names = new Set<string>();
    const sought = this.#search.value.toLowerCase();
    const isFiltered = this.#isFiltered();
    const matches = (name: string) =>
      name.toLowerCase().includes(sought) &&
      (this.#filter === "all" || this.#app.shown.fixed?.get(name) === (this.#filter === "core"));
    for (const { name, parent } of this.#rows) {
      if (!isFiltered) {
        if (parent === undefined || (names.has(parent) && this.#isUnfolded.get(parent))) names.add(name);
      } else if (matches(name)) {
        for (
          let at: string | undefined = name;
          at !== undefined && !names.has(at);
          at = this.#byName.get(at)!.parent
        ) {
          names.add(at);
        }
      }
    }
    return this.#rows.filter(({ name }) => names.has(name));
  }

  #item({ depth }: OutlineRow, className: string): HTMLElement {
    const node = element("li", className);
    node.style.setProperty("--depth", String(depth));
    node.ariaLevel = String(depth + 1);
    return node;
  }

  #makeCaption(row: OutlineRow): HTMLElement {
    const textContent = GROUPS.get(row.kind!) ?? `${row.kind} of`;
    return Object.assign(this.#item(row, "caption"), { textContent });
  }

  #makeLine(row: OutlineRow): Row {
    const app = this.#app;
    const { name, kind } = row;
    const facet = app.outline.facets.get(name)!;
    const node = this.#item(row, "");
    if (!isBoolean(facet)) {
      const inner = new FacetRow(app, facet);
      node.append(inner.node);
      return { node, draw: () => inner.draw() };
    }
    const verdicts = new Verdicts(app, facet);
    const ask = (value: boolean) => {
      verdicts.ask(value);
      verdicts.draw();
    };
    const press = (value: boolean) => {
      const standing = app.standing(name);
      if (Array.isArray(standing.chosen) && standing.chosen.includes(value)) app.choose(name, undefined);
      else if (statesOf(standing)(value) === "impossible") ask(value);
      else app.choose(name, [value]);
    };
    const fold = button("fold", "", () => {
      this.#isUnfolded.set(name, !this.#isUnfolded.get(name));
      this.draw();
    });
    fold.ariaLabel = `Features below ${name}`;
    const chips = [true, false].map((value) => button("chip", value ? "Yes" : "No", () => press(value)));
    const why = button("small why", "Why?", () => ask(!app.standing(name).best));
    const [badge, count] = [element("span"), element("span", "count")];
    const label = element(
      "span",
      `name ${kind === "mandatory" || kind === "optional" ? kind : kind ? "grouped" : ""}`,
      name,
    );
    const line = element("div", "feature", fold, element("div", "", label, badge), count, ...chips, why);
    Object.assign(line, { role: "group", ariaLabel: name });
    node.append(line, verdicts.node);

    const draw = () => {
      const standing = app.standing(name);
      const stateOf = statesOf(standing);
      const status = app.shown.fixed ? statusOf(app.shown.fixed.get(name), standing) : "";
      const products = standing.counts?.find(({ value }) => value === true)?.count;
      [true, false].forEach((value, i) => {
        const isChosen = Array.isArray(standing.chosen) && standing.chosen.includes(value);
        mark(chips[i], stateOf(value), isChosen, standing.best === value);
      });
      fold.disabled = !this.#isUnfolded.has(name) || this.#isFiltered();
      fold.ariaExpanded = String(this.#isUnfolded.get(name) ?? false);
      line.className = `feature ${status} ${standing.isStale ? "stale" : ""}`;
      Object.assign(badge, { className: status && "status", textContent: status, title: MEANINGS[status] });
      count.textContent = products ? countText(products, COUNT_DIGITS) : "";
      count.title = "Products with this feature";
      verdicts.draw();
    };
    return { node, draw };
  }
}
