// A facet's values as buttons. Of a long list a page is drawn, and any value can be searched for.
import { sortValues } from "../../../cli/output/facets.ts";
import { plural } from "../../../advisor/words/wording.ts";
import type { Value } from "../../../mod.ts";
import type { Configurator, Standing } from "../configurator.ts";
import { arrange, button, cached, element, onChange, Pager } from "../dom.ts";
import { countText } from "../phrases.ts";
import type { Facet } from "../state.ts";
import { readingOf } from "../readings.ts";
import type { Verdicts } from "./verdicts.ts";

/** A list up to this long is drawn whole. */
const SHORT = 16;
const PAGE = 8;
const PAGE_OF_ITEMS = 4;
/** How many impossible values of a short list have their reason shown unasked. */
const MOST_REASONS = 2;
const COUNT_DIGITS = 6;

/** What is known of a value. */
type State = "possible" | "impossible" | "unchecked";

const DESCRIPTIONS: Record<State, string> = {
  possible: "",
  impossible: "Impossible: press for the reason",
  unchecked: "Not checked",
};

/** Sets how a value's button looks. An impossible one is not disabled, since a click asks for the reason. */
export function mark(chip: HTMLElement, state: State, isChosen: boolean, isBest: boolean): void {
  chip.ariaPressed = String(isChosen);
  chip.classList.toggle("best", isBest);
  chip.classList.toggle("impossible", state === "impossible");
  chip.classList.toggle("unchecked", state === "unchecked");
  chip.title = DESCRIPTIONS[state];
}

/** Until the values are checked, only that of the best solution is known to be possible. */
export function statesOf({ possible, best }: Standing): (value: Value) => State {
  if (!possible) return (value) => value === best ? "possible" : "unchecked";
  const left = new Set(possible as Value[]);
  return (value) => left.has(value) ? "possible" : "impossible";
}

/** By size or by name. A few words or items keep the order that the model's author gave them. */
export function sorted(facet: Facet): readonly Value[] {
  const values = facet.domain as readonly Value[];
  const isAuthored = facet.kind === "variable" && values.length <= SHORT;
  if (isAuthored && (facet.isPart || values.some((value) => typeof value === "string"))) return values;
  if (facet.isPart) {
    const { compare } = new Intl.Collator("en", { numeric: true });
    return values.toSorted((a, b) =>
      Number(b === null) - Number(a === null) || compare(facet.text(a), facet.text(b))
    );
  }
  const numbers = readingOf(values)?.numbers;
  if (!numbers) return sortValues(values);
  const sizeOf = (value: Value) => numbers.get(value) ?? Number.MAX_VALUE;
  return values.toSorted((a, b) => sizeOf(a) - sizeOf(b));
}

export class Chips {
  readonly node: HTMLElement;
  /** Whether a click asks why not, rather than chooses. */
  isAsking = false;
  readonly #app: Configurator;
  readonly #facet: Facet;
  readonly #verdicts: Verdicts;
  readonly #values: readonly Value[];
  readonly #list = element("div", "chips");
  readonly #search = element("input");
  readonly #pager: Pager;
  readonly #chip = cached((value: Value) => this.#makeChip(value));
  readonly #ifChanged = onChange();
  #shown: readonly Value[] = [];
  #stateOf: (value: Value) => State = () => "unchecked";

  constructor(app: Configurator, facet: Facet, verdicts: Verdicts) {
    this.#app = app;
    this.#facet = facet;
    this.#verdicts = verdicts;
    this.#values = sorted(facet);
    const isShort = this.#values.length <= SHORT;
    const more = element("button", "link");
    this.#pager = new Pager(isShort ? SHORT : facet.isPart ? PAGE_OF_ITEMS : PAGE, more, () => this.draw());
    this.#list.classList.toggle("items", facet.isPart);
    this.#list.classList.toggle("long", !isShort);
    Object.assign(this.#search, {
      type: "search",
      hidden: isShort,
      placeholder: `Search ${plural(this.#values.length, facet.isPart ? "item" : "value")}`,
      ariaLabel: `Search the values of ${facet.name}`,
      oninput: () => this.draw(),
    });
    this.node = element("div", "controls", this.#search, this.#list, more);
  }

  draw(): void {
    const standing = this.#app.inspect(this.#facet.name);
    const { chosen, best, possible, counts } = standing;
    this.#ifChanged([chosen, best, possible, counts, this.#search.value, this.#pager.size], () => {
      this.#drawChips(standing);
    });
    // In a catalogue the reason is always the same: no row has it.
    const isExplained = this.#facet.kind === "variable" && this.#search.hidden;
    const greyed = isExplained ? this.#shown.filter((value) => this.#stateOf(value) === "impossible") : [];
    this.#verdicts.draw(greyed.slice(0, MOST_REASONS));
  }

  #drawChips(standing: Standing): void {
    const chosen = this.#chosen();
    const counts = standing.counts && new Map(standing.counts.map(({ value, count }) => [value, count]));
    this.#stateOf = statesOf(standing);
    const page = new Set(this.#pager.page(this.#byRelevance([...chosen, standing.best], counts)));
    this.#shown = this.#values.filter((value) => page.has(value));
    for (const value of this.#shown) {
      const { chip, count } = this.#chip(value);
      const state = this.#stateOf(value);
      const solutions = state === "possible" ? counts?.get(value) : undefined;
      mark(chip, state, chosen.includes(value), value === standing.best);
      count.textContent = solutions ? countText(solutions, COUNT_DIGITS) : "";
      if (solutions) chip.title = `${count.textContent} with this`;
    }
    arrange(this.#list, this.#shown.map((value) => this.#chip(value).chip));
  }

  /** The values that match the search: the pinned ones, the possible ones, in a catalogue commonest first, the rest. */
  #byRelevance(pinned: readonly (Value | undefined)[], counts?: ReadonlyMap<Value, bigint>): Value[] {
    const facet = this.#facet;
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (value: Value) => {
      const text = `${facet.text(value)} ${facet.details(value)}`.toLowerCase();
      return words.every((word) => text.includes(word));
    };
    const [first, open, closed]: Value[][] = [[], [], []];
    for (const value of words.length > 0 ? this.#values.filter(matches) : this.#values) {
      if (pinned.includes(value)) first.push(value);
      else if (this.#stateOf(value) === "impossible") closed.push(value);
      else open.push(value);
    }
    const frequency = (value: Value) => Number(counts?.get(value) ?? 0);
    if (counts && facet.kind === "column") open.sort((a, b) => frequency(b) - frequency(a));
    return first.concat(open, closed);
  }

  #chosen(): readonly Value[] {
    const { chosen } = this.#app.standing(this.#facet.name);
    return Array.isArray(chosen) ? chosen : [];
  }

  #makeChip(value: Value): { chip: HTMLElement; count: HTMLElement } {
    const label = this.#facet.text(value);
    const details = this.#facet.details(value);
    const count = element("span", "count");
    const chip = button("chip", "", () => this.#press(value));
    chip.ariaLabel = label;
    chip.append(element("span", "value", label), count);
    if (details) chip.append(element("small", "", details));
    if (details) chip.setAttribute("aria-description", details);
    return { chip, count };
  }

  /** A variable takes one value. A column or an attribute is a filter, which lets any of several through. */
  #press(value: Value): void {
    const { name, kind } = this.#facet;
    const chosen = this.#chosen();
    if (chosen.includes(value)) {
      const others = chosen.filter((other) => other !== value);
      this.#app.choose(name, others.length > 0 ? others : undefined);
    } else if (this.isAsking || this.#stateOf(value) === "impossible") {
      this.#verdicts.ask(value);
      this.draw();
    } else {
      this.#app.choose(name, kind === "variable" ? [value] : [...chosen, value]);
    }
  }
}
