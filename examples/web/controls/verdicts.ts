// The lines under a facet that say why the best solution lacks some of its values.
import type { Value } from "../../../mod.ts";
import type { Configurator } from "../configurator.ts";
import { button, element, fill, onChange } from "../dom.ts";
import { isBoolean } from "../phrases.ts";
import type { Facet, Verdict } from "../state.ts";
import { reasonTags, rivalLines } from "./tags.ts";

const THINKING: Verdict = { text: "…" };

export class Verdicts {
  readonly node = Object.assign(element("div", "reasons"), { ariaLive: "off" });
  readonly #app: Configurator;
  readonly #facet: Facet;
  readonly #ifChanged = onChange();
  /** The value that the user asked about, and when. */
  #asked?: { readonly value: Value; readonly question: unknown };

  constructor(app: Configurator, facet: Facet) {
    this.#app = app;
    this.#facet = facet;
  }

  ask(value: Value): void {
    this.#asked = { value, question: this.#app.question };
    this.node.ariaLive = "polite";
  }

  /** `unasked` are impossible values to explain in any case. Those with the same reason share a line. */
  draw(unasked: readonly Value[] = []): void {
    const asked = this.#asked?.question === this.#app.question ? this.#asked.value : undefined;
    if (asked === undefined) this.node.ariaLive = "off";
    const lines = new Map<string, { values: Value[]; verdict: Verdict }>();
    for (const value of new Set(asked === undefined ? unasked : [asked, ...unasked])) {
      const found = this.#app.verdict([this.#facet.name, value], value === asked);
      if (value !== asked && !found?.because) continue;
      const verdict = found ?? THINKING;
      const key = JSON.stringify(verdict);
      lines.set(key, { verdict, values: [...lines.get(key)?.values ?? [], value] });
    }
    this.#ifChanged([JSON.stringify([...lines]), asked], () => {
      fill(
        this.node,
        ...[...lines.values()].map(({ values, verdict }) => this.#line(values, verdict, asked)),
      );
    });
  }

  #label(value: Value): string {
    const facet = this.#facet;
    if (this.#app.outline.tree && isBoolean(facet)) return `${value ? "With" : "Without"} ${facet.name}`;
    return facet.text(value);
  }

  #line(values: readonly Value[], { text, because, rival }: Verdict, asked: Value | undefined): HTMLElement {
    const isOpen = rival !== undefined || because?.some(({ kind }) => kind === "choice");
    const offer = asked !== undefined && values.includes(asked) && isOpen &&
      button(
        "link",
        rival ? "Choose it" : "Choose it anyway",
        () => this.#app.choose(this.#facet.name, [asked]),
      );
    const subject = element("b", "", values.map((value) => this.#label(value)).join(", "));
    const lead = element("span", "", subject, because || rival ? " " : ": ", text);
    return element(
      "div",
      rival ? "verdict" : "",
      element("p", "", lead, ...reasonTags(because ?? []), offer),
      rival && rivalLines(this.#app.outline, rival),
    );
  }
}
