// What the best solution gives up, and what comes after it.
import { labelOf } from "../../../advisor/words/wording.ts";
import type { Configurator, Panel } from "../configurator.ts";
import { reasonTags, rivalLines, timeOffer } from "../controls/tags.ts";
import { byId, element, few, fill, onChange } from "../dom.ts";
import type { Answer } from "../state.ts";

const MORE_RUNNERS_UP = 5;

export class Reasons implements Panel {
  readonly #app: Configurator;
  readonly #ifExplained = onChange();
  readonly #ifRanked = onChange();

  constructor(app: Configurator) {
    this.#app = app;
    fill(byId("compromises"));
    fill(byId("runners-up"));
    byId("more-runners-up").onclick = () =>
      app.change({ runnersUp: app.question.runnersUp + MORE_RUNNERS_UP });
  }

  draw(): void {
    const { question, answer: { compromises, runnersUp }, shown } = this.#app;
    const isProved = shown.best?.status === "optimal";
    const isRanked = question.prefer.length > 0;
    byId("compromises").parentElement!.hidden = !isProved || !isRanked;
    byId("compromises").classList.toggle("stale", !compromises);
    if (compromises) this.#ifExplained([compromises], () => this.#drawCompromises(compromises));
    byId("runners-up").parentElement!.hidden = !isProved;
    byId("runners-up").classList.toggle("stale", !runnersUp);
    byId("runners-up-heading").textContent = isRanked ? "Runners-up" : "Other solutions";
    if (runnersUp) this.#ifRanked([runnersUp], () => this.#drawRunnersUp(runnersUp));
  }

  #drawCompromises(compromises: NonNullable<Answer["compromises"]>): void {
    const { question: { prefer }, answer: { best, unfinished } } = this.#app;
    const items = few(compromises, 4, ({ entry, because }) =>
      element(
        "li",
        "",
        element("b", "", labelOf(prefer[entry])),
        element("span", "outcome compromised", best!.outcomes[entry]),
        ...because.map((sentence) =>
          element("p", "", ...sentence.kind === "claim" ? [sentence.text] : reasonTags([sentence]))
        ),
      ));
    const note = unfinished?.includes("compromises")
      ? timeOffer(this.#app, "the reasons")
      : items.length === 0 && "None: every priority gets its best.";
    fill(byId("compromises"), ...items, note && element("li", "hint", note));
  }

  #drawRunnersUp(rivals: NonNullable<Answer["runnersUp"]>): void {
    const { question, outline, answer: { unfinished } } = this.#app;
    const isAll = rivals.length < question.runnersUp;
    const note = unfinished?.includes("runnersUp")
      ? timeOffer(this.#app, "the runners-up")
      : isAll && rivals.length === 0 && "There is none that differs in what matters.";
    const items = rivals.map((rival) => element("li", "", rivalLines(outline, rival)));
    fill(byId("runners-up"), ...items, note && element("li", "hint", note));
    byId("more-runners-up").hidden = isAll;
    byId("more-runners-up").textContent = rivals.length > 0 ? "Show more" : "Find them";
  }
}
