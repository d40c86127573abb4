// A number as two handles and two boxes, which make a range in `given`, over a histogram of the solutions.
import { matchValue } from "../../../cli/input/values.ts";
import { isList } from "../../../advisor/words/wording.ts";
import type { Between, Count, Domain, Value } from "../../../mod.ts";
import type { Configurator, Standing } from "../configurator.ts";
import { element, fill, onChange } from "../dom.ts";
import { countText } from "../phrases.ts";
import type { Facet } from "../state.ts";
import { readingOf } from "../readings.ts";
import { type End, roundScale, type Scale } from "./scales.ts";
import type { Verdicts } from "./verdicts.ts";

const SIDES = ["min", "max"] as const;
const MOST_BARS = 48;

type Side = typeof SIDES[number];

function typedEnd(text: string): End | undefined {
  if (text.trim() === "") return undefined;
  return Number.isFinite(Number(text)) ? Number(text) : text.trim();
}

/** A choice of one value is a range too. */
function rangeOf({ chosen }: Standing): Between {
  if (!Array.isArray(chosen)) return chosen ?? {};
  return chosen.length === 1 && chosen[0] !== null ? { min: chosen[0] as End, max: chosen[0] as End } : {};
}

export class Slider {
  readonly node: HTMLElement;
  readonly #app: Configurator;
  readonly #facet: Facet;
  readonly #verdicts: Verdicts;
  readonly #handles = { min: this.#makeHandle("min"), max: this.#makeHandle("max") };
  readonly #boxes = { min: this.#makeBox("min"), max: this.#makeBox("max") };
  readonly #bars = element("div", "bars");
  readonly #track = element("div", "track", element("i", "open"), element("i", "dot"));
  readonly #note = element("span", "hint");
  readonly #question = element("input");
  readonly #ifChosen = onChange();
  readonly #ifAnswered = onChange();
  #scale?: Scale;
  /** For a definition, which declares no bounds: the widest that it has had. */
  #extent?: readonly [number, number];

  /** A definition has no `scale` until its bounds are found. */
  constructor(app: Configurator, facet: Facet, verdicts: Verdicts, scale?: Scale) {
    this.#app = app;
    this.#facet = facet;
    this.#verdicts = verdicts;
    this.#scale = scale;
    for (const side of SIDES) {
      const limit = `${facet.name} ${side === "min" ? "at least" : "at most"}`;
      this.#handles[side].ariaLabel = limit;
      this.#boxes[side].ariaLabel = limit;
    }
    Object.assign(this.#question, {
      hidden: true,
      placeholder: "Why not which value?",
      ariaLabel: `A value of ${facet.name} to ask about`,
      onchange: () => this.#askWhy(),
    });
    this.#track.append(this.#handles.min, this.#handles.max);
    const boxes = element("div", "range", this.#boxes.min, "to", this.#boxes.max, this.#note);
    this.node = element(
      "div",
      "controls",
      element("div", "slider", this.#bars, this.#track),
      boxes,
      this.#question,
    );
  }

  set isAsking(isAsking: boolean) {
    this.#question.hidden = !isAsking;
    this.#question.focus();
  }

  draw(): void {
    const standing = this.#app.inspect(this.#facet.name);
    const { chosen, best, possible, counts } = standing;
    if (this.#facet.kind === "definition" && possible) this.#widen(possible);
    this.#track.parentElement!.hidden = !this.#scale;
    // Only a change of the choice may overwrite what is being typed or dragged.
    this.#ifChosen([chosen, this.#scale], () => this.#drawChoice(rangeOf(standing)));
    this.#ifAnswered([chosen, best, possible, counts], () => this.#drawAnswer(standing));
    this.#verdicts.draw();
  }

  #widen(possible: Domain): void {
    const ends = isList(possible) ? possible : [possible.min, possible.max];
    const numbers = [...ends, ...this.#extent ?? []].filter((end) => typeof end === "number");
    if (numbers.length === 0) return;
    const [min, max] = [numbers.reduce((a, b) => Math.min(a, b)), numbers.reduce((a, b) => Math.max(a, b))];
    if (min === this.#extent?.[0] && max === this.#extent[1]) return;
    this.#extent = [min, max];
    this.#scale = roundScale(min, max);
  }

  #drawChoice(range: Between): void {
    const scale = this.#scale;
    for (const side of SIDES) {
      const [end, box, handle] = [range[side], this.#boxes[side], this.#handles[side]];
      box.value = String(end ?? "");
      box.classList.toggle("chosen", end !== undefined);
      if (!scale) continue;
      const outermost = side === "min" ? 0 : scale.last;
      box.placeholder = String(scale.endAt(outermost, side));
      handle.max = String(scale.last);
      handle.valueAsNumber = end === undefined ? outermost : scale.stopOf(end) ?? outermost;
      handle.ariaValueText = box.value || box.placeholder;
    }
    this.#raiseHandle();
  }

  /** Where the handles meet at the top, the lower one is the one that can move. */
  #raiseHandle(): void {
    this.#handles.min.classList.toggle(
      "raised",
      2 * this.#handles.min.valueAsNumber > (this.#scale?.last ?? 0),
    );
  }

  #drawAnswer({ best, possible, counts }: Standing): void {
    const ends = possible && this.#endsOf(possible);
    const [low, high] = ends?.map((end) => this.#facet.text(end)) ?? [];
    const left = low === undefined
      ? "none possible"
      : low === high
      ? `only ${low}`
      : `${low} to ${high} possible`;
    this.#note.textContent = ends ? left : "not checked";
    const scale = this.#scale;
    if (!scale) return;
    const place = (property: string, value: Value | undefined) => {
      const stop = value === undefined ? undefined : scale.stopOf(value);
      this.#track.style.setProperty(property, String((stop ?? 0) / Math.max(1, scale.last)));
      return stop !== undefined;
    };
    place("--to", ends?.[1]);
    for (const side of SIDES) {
      this.#track.style.setProperty(
        `--${side}`,
        String(this.#handles[side].valueAsNumber / Math.max(1, scale.last)),
      );
    }
    this.#track.classList.toggle("has-open", place("--from", ends?.[0]));
    this.#track.classList.toggle("has-best", place("--best", best));
    this.#drawBars(scale, counts ?? []);
  }

  /** The least and the greatest possible value, or nothing. */
  #endsOf(possible: Domain): Value[] {
    if (!isList(possible)) return [possible.min, possible.max];
    const rankOf = (value: Value) =>
      typeof value === "number" && !this.#isText() ? value : this.#scale?.stopOf(value);
    const ranked = possible.map((value) => ({ value, rank: rankOf(value)! })).filter(({ rank }) =>
      rank !== undefined
    );
    if (ranked.length === 0) return [];
    const least = ranked.reduce((a, b) => b.rank < a.rank ? b : a);
    const greatest = ranked.reduce((a, b) => b.rank > a.rank ? b : a);
    return [least.value, greatest.value];
  }

  #isText(): boolean {
    return readingOf(this.#facet.domain) !== undefined;
  }

  #drawBars({ last, stopOf }: Scale, counts: readonly Count[]): void {
    const totals = new Array<bigint>(Math.min(MOST_BARS, last + 1)).fill(0n);
    const barOf = (stop: number) => Math.floor(stop * totals.length / (last + 1));
    for (const { value, count } of counts) {
      const stop = stopOf(value);
      if (stop !== undefined) totals[barOf(stop)] += count;
    }
    const tallest = totals.reduce((a, b) => b > a ? b : a, 1n);
    const [from, to] = SIDES.map((side) => barOf(this.#handles[side].valueAsNumber));
    const bars = totals.map((total, i) => {
      const bar = element("i", i >= from && i <= to ? "inside" : "");
      bar.style.height = total === 0n ? "0" : `max(2px, ${100n * total / tallest}%)`;
      if (total > 0n) bar.title = countText(total, 12);
      return bar;
    });
    fill(this.#bars, ...counts.length > 0 ? bars : []);
  }

  #choose(side: Side, end: End | undefined): void {
    const { min, max }: Between = { ...rangeOf(this.#app.standing(this.#facet.name)), [side]: end };
    this.#app.choose(this.#facet.name, min === undefined && max === undefined ? undefined : { min, max });
  }

  #askWhy(): void {
    const { domain } = this.#facet;
    const value = matchValue(this.#question.value, domain) ?? typedEnd(this.#question.value);
    if (value !== undefined) this.#verdicts.ask(value);
    this.draw();
  }

  #makeHandle(side: Side): HTMLInputElement {
    const handle = Object.assign(element("input"), { type: "range", min: "0", step: "1" });
    // A handle at its own end of the track sets no limit.
    const end = () => {
      const [scale, stop] = [this.#scale!, handle.valueAsNumber];
      return stop === (side === "min" ? 0 : scale.last) ? undefined : scale.endAt(stop, side);
    };
    handle.oninput = () => {
      const [low, high] = SIDES.map((other) => this.#handles[other].valueAsNumber);
      if (low > high) handle.valueAsNumber = side === "min" ? high : low;
      this.#boxes[side].value = String(end() ?? "");
    };
    handle.onchange = () => this.#choose(side, end());
    return handle;
  }

  #makeBox(side: Side): HTMLInputElement {
    const box = element("input");
    box.onchange = () => this.#choose(side, typedEnd(box.value));
    return box;
  }
}
