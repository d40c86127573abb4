// A family as a table of the best solution's values. Pressing a cell opens that variable below the table.
import { isList } from "../../../advisor/words/wording.ts";
import type { Value } from "../../../mod.ts";
import type { FamilyDescription } from "../../../model/spec/describe.ts";
import type { Configurator } from "../configurator.ts";
import { button, element, fill, onChange, Pager, rove } from "../dom.ts";
import { isBoolean } from "../phrases.ts";
import type { Facet } from "../state.ts";
import { FacetRow, type Row } from "./row.ts";

const PAGE_OF_ROWS = 30;
const PAGE_OF_COLUMNS = 62;
/** The style sheet has this many tints, and a grey. */
const TINTS = 8;
/** With more columns than this, words are cut to their first letters. */
const MOST_SPELT = 7;

/** The fewest first letters that tell some labels apart. */
function initials(labels: readonly string[]): string[] {
  for (let length = 1;; length++) {
    const cut = labels.map((label) => [...label].slice(0, length).join(""));
    if (new Set(cut).size === new Set(labels).size) return cut;
  }
}

export class Grid implements Row {
  readonly node: HTMLElement;
  readonly #app: Configurator;
  readonly #family: FamilyDescription;
  /** Its first member, which has the domain of all. */
  readonly #facet: Facet;
  /** The values of the last index. A family with one index has one column, without a heading. */
  readonly #columns: readonly Value[];
  /** By value, for a short domain: what a cell says. */
  readonly #marks = new Map<Value, { text: string; tint: string }>();
  readonly #table = element("table");
  readonly #editor = element("div", "editor");
  readonly #pagers: readonly [rows: Pager, columns: Pager];
  readonly #ifPaged = onChange();
  #cells = new Map<string, HTMLElement>();
  #open?: { readonly name: string; readonly row: FacetRow };

  constructor(app: Configurator, family: FamilyDescription) {
    this.#app = app;
    this.#family = family;
    this.#facet = app.outline.facets.get(family.members[0])!;
    const isTable = family.indexes.length > 1;
    this.#columns = isTable ? family.indexes.at(-1)! : [""];
    const more = [element("button", "link"), element("button", "link")];
    this.#pagers = [
      new Pager(PAGE_OF_ROWS, more[0], () => this.draw()),
      new Pager(PAGE_OF_COLUMNS, more[1], () => this.draw()),
    ];
    more[1].ariaLabel = "Show more columns";
    const heading = element("div", "title", element("h3", "", family.name), ...this.#makeLegend());
    const sheet = element("div", `sheet ${isTable ? "" : "column"}`, this.#table);
    const hint = element("p", "hint", "The best solution. Press a cell to choose its value, or to ask why.");
    this.node = element("div", "variable family", heading, hint, sheet, ...more, this.#editor);
    Object.assign(this.node, { role: "group", ariaLabel: family.name });
  }

  draw(): void {
    this.#ifPaged(this.#pagers.map(({ size }) => size), () => this.#build());
    for (const [name, cell] of this.#cells) {
      const { best, chosen } = this.#app.standing(name);
      const label = best === undefined ? "" : this.#facet.text(best);
      const mark = best === undefined ? undefined : this.#marks.get(best);
      cell.textContent = mark?.text ?? label;
      cell.className = `cell ${mark?.tint ?? ""} ${chosen ? "chosen" : ""}`;
      cell.title = `${name}: ${label}${chosen ? ", your choice" : ""}`;
      cell.ariaLabel = cell.title;
      cell.ariaExpanded = String(name === this.#open?.name);
    }
    this.#table.classList.toggle("stale", !this.#app.answer.best);
    this.#open?.row.draw();
  }

  /** Fills `#marks`, and returns their key where the cells need one. */
  #makeLegend(): HTMLElement[] {
    const facet = this.#facet;
    if (!isList(facet.domain) || facet.domain.length > TINTS) return [];
    const labels = facet.domain.map((value) => facet.text(value));
    const isCut = this.#columns.length > MOST_SPELT &&
      facet.domain.some((value) => typeof value === "string");
    const texts = isBoolean(facet)
      ? facet.domain.map((value) => value ? "✓" : "·")
      : isCut
      ? initials(labels)
      : labels;
    // Tint 0 is grey, which suits false, none, and the first of some words, such as "off".
    const tintOf = (value: Value, i: number) => {
      if (value === null || typeof value === "boolean") return `tint-${Number(value)}`;
      return `tint-${facet.isPart ? i + 1 : i}`;
    };
    facet.domain.forEach((value, i) => this.#marks.set(value, { text: texts[i], tint: tintOf(value, i) }));
    if (!isCut) return [];
    return [...this.#marks.values()].map(({ text, tint }, i) =>
      element("span", "legend", element("span", `cell ${tint}`, text), labels[i])
    );
  }

  /** The values of all indexes but that of the columns, the later ones changing faster. */
  #rowTitle(row: number): string {
    const { indexes } = this.#family;
    const values: Value[] = [];
    let rest = row;
    for (const index of (indexes.length > 1 ? indexes.slice(0, -1) : indexes).toReversed()) {
      values.unshift(index[rest % index.length]);
      rest = Math.floor(rest / index.length);
    }
    return values.join(", ");
  }

  #build(): void {
    const { members, indexes } = this.#family;
    const width = this.#columns.length;
    const rows = this.#pagers[0].page(Array.from({ length: members.length / width }, (_, row) => row));
    const columns = this.#pagers[1].page(this.#columns);
    const header = (scope: string, text: string) => Object.assign(element("th", "", text), { scope });
    const cell = (name: string) => {
      const node = button("cell", "", () => this.#toggle(name));
      this.#cells.set(name, node);
      return element("td", "", node);
    };
    this.#cells = new Map();
    const body = rows.map((row) => {
      const names = members.slice(row * width, row * width + columns.length);
      return element("tr", "", header("row", this.#rowTitle(row)), ...names.map(cell));
    });
    const head = element("tr", "", element("td"), ...columns.map((value) => header("col", String(value))));
    fill(this.#table, indexes.length > 1 && element("thead", "", head), element("tbody", "", ...body));
    rove([...this.#cells.values()], columns.length);
  }

  #toggle(name: string): void {
    const isOpen = name === this.#open?.name;
    this.#open = isOpen
      ? undefined
      : { name, row: new FacetRow(this.#app, this.#app.outline.facets.get(name)!) };
    fill(this.#editor, this.#open?.row.node);
    this.draw();
    this.#open?.row.node.scrollIntoView({ block: "nearest" });
  }
}
