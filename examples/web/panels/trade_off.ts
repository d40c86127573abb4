// The solutions that no other beats on both of two criteria, as a plot. Pressing a point picks that trade.
import { isMinimized, plural, titleOf } from "../../../advisor/words/wording.ts";
import type { Configurator, Panel } from "../configurator.ts";
import { timeOffer } from "../controls/tags.ts";
import { button, byId, element, fill, onChange, rove } from "../dom.ts";
import { quantities } from "../phrases.ts";
import type { Curve, Point } from "../state.ts";

/** Where each point lies along an axis, in percent. */
function placesOn(points: readonly Point[], axis: number): number[] {
  const scores = points.map(({ scores }) => scores[axis]);
  const [least, most] = [Math.min(...scores), Math.max(...scores)];
  return scores.map((score) => most === least ? 50 : 100 * (score - least) / (most - least));
}

export class TradeOff implements Panel {
  readonly #app: Configurator;
  readonly #axes = [byId<HTMLSelectElement>("across"), byId<HTMLSelectElement>("up")];
  readonly #ifTraced = onChange();
  readonly #ifRanked = onChange();
  /** From left to right. */
  #dots: readonly { readonly point: Point; readonly node: HTMLElement }[] = [];
  #curve?: Curve;

  constructor(app: Configurator) {
    this.#app = app;
    this.#axes.forEach((select, i) => {
      select.onchange = () => {
        const [across, up] = this.#axes.map(({ value }) => Number(value));
        // Picking what the other axis has swaps the two.
        const other = this.#curve?.axes[i] ?? quantities(app.question.prefer).find((axis) => axis !== up)!;
        app.change({ axes: across !== up ? [across, up] : i === 0 ? [across, other] : [other, up] });
      };
    });
  }

  draw(): void {
    const { question: { prefer, pin }, answer, shown: { curve, best } } = this.#app;
    const positions = quantities(prefer);
    byId("trade-off").hidden = positions.length < 2 || best?.values.size === 0;
    this.#ifRanked([prefer], () => {
      for (const select of this.#axes) {
        fill(
          select,
          ...positions.map((i) => new Option(titleOf(prefer[i]), `${i}`)),
        );
      }
    });
    byId("plot").classList.toggle("stale", !answer.curve);
    const state = [prefer, JSON.stringify(curve), this.#app.question.timeLimit];
    this.#ifTraced(state, () => this.#drawCurve(curve ?? undefined));
    for (const { point, node } of this.#dots) {
      const isBest = point.outcomes.every((outcome, i) => outcome === best?.outcomes[curve!.axes[i]]);
      node.ariaPressed = String(point.pin.rule === pin?.rule);
      node.classList.toggle("best", isBest);
    }
  }

  #drawCurve(curve: Curve | undefined): void {
    this.#curve = curve;
    byId("plot").hidden = curve?.isWhole === true && curve.points.length < 2;
    curve?.axes.forEach((axis, i) => {
      this.#axes[i].value = String(axis);
    });
    const points = curve?.points.toSorted((a, b) => a.scores[0] - b.scores[0]) ?? [];
    const [xs, ys] = [placesOn(points, 0), placesOn(points, 1)];
    this.#dots = points.map((point, i) => ({ point, node: this.#makeDot(point, xs[i], ys[i]) }));
    const nodes = this.#dots.map(({ node }) => node);
    fill(byId("points"), ...nodes);
    rove(nodes, 1);
    byId("line").setAttribute("points", curve ? this.#staircase(curve, xs, ys) : "");
    for (const [axis, id] of ["ticks-across", "ticks-up"].entries()) {
      const rising = points.toSorted((a, b) => a.scores[axis] - b.scores[axis]);
      const ends = rising.filter((_, i) => i === 0 || i === rising.length - 1);
      fill(byId(id), ...ends.map(({ outcomes }) => element("span", "", outcomes[axis])));
    }
    this.#drawCaption();
  }

  /** A score holds from its point on, towards the worse end of the horizontal axis. */
  #staircase({ axes }: Curve, xs: readonly number[], ys: readonly number[]): string {
    const holdsRightwards = isMinimized(this.#app.question.prefer[axes[0]]);
    const corner = (i: number) => holdsRightwards ? [xs[i], ys[i - 1]] : [xs[i - 1], ys[i]];
    const path = xs.flatMap((x, i) => i === 0 ? [[x, ys[i]]] : [corner(i), [x, ys[i]]]);
    return path.map(([x, y]) => `${x},${100 - y}`).join(" ");
  }

  #drawCaption(): void {
    const curve = this.#curve;
    const points = plural(curve?.points.length ?? 0, "point");
    const isLate = this.#app.answer.unfinished?.includes("curve");
    const whole = curve?.points.length === 1
      ? "One solution is best on both."
      : `${points}${
        this.#app.question.prefer.length > 2 ? ", ignoring the other priorities" : ""
      }. Press one to pick it.`;
    const text = !curve ? "Tracing…" : curve.isWhole ? whole : `The first ${points} of more.`;
    fill(byId("plot-caption"), isLate ? timeOffer(this.#app, "the rest of the curve") : text);
  }

  #makeDot({ pin, title }: Point, x: number, y: number): HTMLElement {
    const app = this.#app;
    const label = title ? `${pin.text} (${title})` : pin.text;
    const node = button(
      "point",
      "",
      () => app.change({ pin: app.question.pin?.rule === pin.rule ? undefined : pin }),
    );
    node.ariaLabel = label;
    node.style.left = `${x}%`;
    node.style.bottom = `${y}%`;
    for (const type of ["pointerenter", "focus"]) {
      node.addEventListener(type, () => fill(byId("plot-reading"), label));
    }
    for (const type of ["pointerleave", "blur"]) {
      node.addEventListener(type, () => fill(byId("plot-reading")));
    }
    return node;
  }
}
