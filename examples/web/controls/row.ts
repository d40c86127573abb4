// One facet of the model: its name, the control that suits its values, and why the best solution lacks some.
import { isList, isMinimized, subjectOf } from "../../../advisor/words/wording.ts";
import type { Criterion } from "../../../mod.ts";
import type { Configurator, Panel } from "../configurator.ts";
import { button, element } from "../dom.ts";
import { quantities } from "../phrases.ts";
import type { Facet } from "../state.ts";
import { Chips } from "./chips.ts";
import { listScale, rangeScale, type Scale } from "./scales.ts";
import { Slider } from "./slider.ts";
import { Verdicts } from "./verdicts.ts";

/** More numbers than this get a slider. */
const MOST_NUMBERS = 7;

/** Something that the list of choices holds. */
export interface Row extends Panel {
  readonly node: HTMLElement;
}

/** Whether a column numbers the rows of a catalogue, and so measures nothing. */
export function isIdentifier({ kind, name }: Facet): boolean {
  return kind === "column" && /^(?:column1|index|sku|ean|isbn|upc)$|(?:^|[ _-])(?:id|code)$/i.test(name);
}

function scaleOf(facet: Facet): Scale | undefined {
  if (facet.isPart || isIdentifier(facet)) return undefined;
  return isList(facet.domain) ? listScale(facet.domain) : rangeScale(facet.domain);
}

export class FacetRow implements Row {
  readonly node: HTMLElement;
  readonly #app: Configurator;
  readonly #facet: Facet;
  readonly #control: Chips | Slider;
  /** The buttons for the lowest and the highest, if it is a number. */
  readonly #aims: readonly HTMLElement[];
  /** Those of a part's attributes, once they are unfolded. */
  #filters: readonly FacetRow[] = [];

  constructor(app: Configurator, facet: Facet, title = facet.name) {
    this.#app = app;
    this.#facet = facet;
    const scale = scaleOf(facet);
    const isNumber = scale !== undefined || facet.kind === "definition";
    const isFew = facet.kind !== "definition" && isList(facet.domain) && (scale?.last ?? 0) < MOST_NUMBERS;
    const verdicts = new Verdicts(app, facet);
    this.#control = isFew ? new Chips(app, facet, verdicts) : new Slider(app, facet, verdicts, scale);
    this.#aims = isNumber ? [this.#makeAim(true), this.#makeAim(false)] : [];
    const heading = element("div", "title", element("h3", "", title), ...this.#aims, this.#makeWhyNot());
    this.node = element("div", "variable", heading, this.#control.node, verdicts.node, this.#makeFilters());
    Object.assign(this.node, { role: "group", ariaLabel: facet.name });
  }

  draw(): void {
    const { kind, name } = this.#facet;
    const { best, chosen, isStale } = this.#app.inspect(name);
    // Only a solution tells whether a definition is a number.
    if (kind === "definition") this.node.hidden = typeof best !== "number" && chosen === undefined;
    this.#control.node.classList.toggle("stale", isStale);
    const aim = this.#aim();
    this.#aims.forEach((node, i) => {
      node.ariaPressed = String(aim !== undefined && isMinimized(aim) === (i === 0));
    });
    this.#control.draw();
    for (const filter of this.#filters) filter.draw();
  }

  /** The priority that is this facet's lowest or highest. */
  #aim(): Criterion | undefined {
    const { prefer } = this.#app.question;
    return quantities(prefer).map((i) => prefer[i])
      .find((criterion) => subjectOf(criterion) === this.#facet.expression);
  }

  #makeAim(isLowest: boolean): HTMLElement {
    const { expression, name } = this.#facet;
    const word = isLowest ? "Lowest" : "Highest";
    const node = button("small", word, () => {
      const { prefer } = this.#app.question;
      const aim = this.#aim();
      const wanted = isLowest ? { minimize: expression } : { maximize: expression };
      if (aim === undefined) return this.#app.change({ prefer: [...prefer, wanted] });
      const replacement = isMinimized(aim) === isLowest ? [] : [wanted];
      this.#app.change({ prefer: prefer.toSpliced(prefer.indexOf(aim), 1, ...replacement) });
    });
    return Object.assign(node, { ariaLabel: `${word} ${name}` });
  }

  #makeWhyNot(): HTMLElement {
    const node = button("small why", "Why not…", () => {
      const isAsking = node.ariaPressed !== "true";
      node.ariaPressed = String(isAsking);
      this.#control.node.classList.toggle("asking", isAsking);
      this.#control.isAsking = isAsking;
    });
    return Object.assign(node, { ariaPressed: "false", ariaLabel: `Why not another ${this.#facet.name}` });
  }

  #makeFilters(): HTMLElement | undefined {
    const { name, attributes = [] } = this.#facet;
    if (attributes.length === 0) return undefined;
    const titles = attributes.map((attribute) => attribute.slice(name.length + 1));
    const node = element("details", "filters", element("summary", "", `Filter by ${titles.join(", ")}`));
    node.ontoggle = () => {
      if (this.#filters.length > 0) return;
      const { facets } = this.#app.outline;
      this.#filters = attributes.map((attribute, i) =>
        new FacetRow(this.#app, facets.get(attribute)!, titles[i])
      );
      node.append(...this.#filters.map((filter) => filter.node));
      this.draw();
    };
    return node;
  }
}
