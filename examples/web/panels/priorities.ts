// The list of priorities: reordered by dragging or with the arrow keys, added to and removed from.
import { parseCriterion } from "../../../cli/input/values.ts";
import { labelOf, subjectOf } from "../../../advisor/words/wording.ts";
import type { Criterion } from "../../../mod.ts";
import type { Configurator, Panel } from "../configurator.ts";
import { arrange, button, byId, cached, element, Pager } from "../dom.ts";

const PAGE = 12;
const MOST_NAMES = 1000;

export class Priorities implements Panel {
  readonly #app: Configurator;
  readonly #list = byId("priorities");
  readonly #pager = new Pager(PAGE, byId("more-priorities"), () => this.draw());
  /** Rows go by identity, and a model may name the same criterion twice, so each is boxed. */
  #entries: readonly Entry[] = [];
  readonly #row = cached((entry: Entry) => this.#makeRow(entry));

  constructor(app: Configurator) {
    this.#app = app;
    const { facets, view } = app.outline;
    const text = byId<HTMLInputElement>("add-text");
    text.value = "";
    byId("names").replaceChildren(...[...facets.keys()].slice(0, MOST_NAMES).map((name) => new Option(name)));
    byId("add").onsubmit = (event) => {
      event.preventDefault();
      const prefix = byId<HTMLSelectElement>("add-kind").value;
      const criterion = prefix ? parseCriterion(prefix + text.value, view) : text.value;
      const isOther = (other: Criterion) => JSON.stringify(other) !== JSON.stringify(criterion);
      app.change({ prefer: [criterion, ...app.question.prefer.filter(isOther)] });
      text.select();
    };
  }

  draw(): void {
    const { question: { prefer }, answer: { best, compromises, unfinished } } = this.#app;
    if (prefer.length !== this.#entries.length || prefer.some((c, i) => c !== this.#entries[i].criterion)) {
      this.#entries = prefer.map((criterion) => ({ criterion }));
    }
    const compromised = new Set(compromises?.map(({ entry }) => entry));
    const isExplained = compromises && !unfinished?.includes("compromises");
    const rows = this.#pager.page(this.#entries).map((entry, i) => {
      const { row, outcome } = this.#row(entry);
      outcome.textContent = best?.outcomes[i] ?? "";
      outcome.className = `outcome ${compromised.has(i) ? "compromised" : isExplained ? "ideal" : ""}`;
      return row;
    });
    arrange(this.#list, rows);
    byId("priorities-hint").textContent = prefer.length > 0
      ? "Most important first. Drag, or use ↑ ↓ on a handle."
      : "Nothing yet. Press Lowest or Highest beside a number, or add a priority here.";
  }

  #set(entries: readonly Entry[]): void {
    this.#entries = entries;
    this.#app.change({ prefer: entries.map(({ criterion }) => criterion) });
  }

  #move(entry: Entry, place: number): void {
    const to = Math.max(0, Math.min(place, this.#entries.length - 1));
    if (this.#entries[to] === entry) return;
    this.#pager.reach(to);
    this.#set(this.#entries.filter((other) => other !== entry).toSpliced(to, 0, entry));
    byId("announcer").textContent = `${labelOf(entry.criterion)} is now priority ${to + 1}`;
  }

  #makeRow(entry: Entry): { row: HTMLElement; outcome: HTMLElement } {
    const label = labelOf(entry.criterion);
    const grip = element("button", "grip");
    grip.ariaLabel = `Move ${label}`;
    grip.setAttribute("aria-describedby", "priorities-hint");
    const remove = button("remove", "×", () => {
      this.#set(this.#entries.filter((other) => other !== entry));
      byId("announcer").textContent = `${label} is removed`;
    });
    remove.ariaLabel = `Remove ${label}`;
    const outcome = element("span", "outcome");
    const { within } = Object(entry.criterion);
    const tolerance = within !== undefined && element("span", "hint", ` within ${within}`);
    const title = Object.assign(element("span", "label", label), { title: subjectOf(entry.criterion) });
    const row = element("li", "", grip, element("div", "", title, tolerance, outcome), remove);
    grip.onkeydown = (event) => {
      const at = this.#entries.indexOf(entry);
      const places: Record<string, number> = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0 };
      if (!(event.key in places)) return;
      event.preventDefault();
      this.#move(entry, places[event.key]);
    };
    row.onpointerdown = (event) => {
      // A finger elsewhere on the row scrolls the page.
      const grabs = event.pointerType === "mouse" ? event.target !== remove : event.target === grip;
      if (grabs && event.button === 0) this.#drag(entry, row);
    };
    return { row, outcome };
  }

  /** With pointer events, since the browser's own drag and drop ignores most touch screens. */
  #drag(entry: Entry, row: HTMLElement): void {
    const drag = new AbortController();
    const { signal } = drag;
    row.classList.add("dragged");
    addEventListener("pointermove", ({ clientY }) => {
      const above = [...this.#list.children].filter((other) => {
        const { top, height } = other.getBoundingClientRect();
        return other !== row && top + height / 2 < clientY;
      });
      this.#move(entry, above.length);
    }, { signal });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => drag.abort(), { signal });
    signal.onabort = () => row.classList.remove("dragged");
  }
}

interface Entry {
  readonly criterion: Criterion;
}
