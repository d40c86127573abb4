// The best solution and how sure it is, or a clash and its way out. On a phone this stays at the screen's foot.
import { enumerate, titleOf } from "../../../advisor/words/wording.ts";
import type { Configurator, Panel } from "../configurator.ts";
import { reasonTags, timeOffer } from "../controls/tags.ts";
import { button, byId, element, few, fill, onChange } from "../dom.ts";
import { countText, isBoolean } from "../phrases.ts";
import type { Best, Choice, Facet, Topic } from "../state.ts";

const MOST_VALUES = 14;
const MOST_FEATURES = 24;
const COUNT_DIGITS = 12;

const STATUS: Record<Best["status"], string> = {
  optimal: "Proved best",
  feasible: "Best so far",
  infeasible: "No solution",
  unknown: "None found yet",
};

/** The other topics say it in their own panels. */
const TOPICS = new Map<Topic, string>([
  ["best", "the best solution"],
  ["clash", "the reason for the clash"],
  ["options", "the possible values, so those marked ? are not checked"],
]);

export class BestPanel implements Panel {
  readonly #app: Configurator;
  /** The facets to list. A family has its grid. */
  readonly #facets: readonly Facet[];
  readonly #ifSolved = onChange();
  readonly #ifClashing = onChange();
  readonly #ifLate = onChange();

  constructor(app: Configurator) {
    this.#app = app;
    this.#facets = [...app.outline.facets.values()]
      .filter(({ name, kind }) => kind !== "attribute" && !app.outline.view.members.has(name));
    byId("solution").classList.toggle("parts", this.#facets.some(({ isPart }) => isPart));
    byId("skip").onclick = () => byId("best").focus();
    const unfold = byId("unfold");
    unfold.ariaExpanded = "false";
    unfold.onclick = () => {
      unfold.ariaExpanded = String(unfold.ariaExpanded !== "true");
    };
  }

  draw(): void {
    const { answer, shown: { best, count, clash } } = this.#app;
    byId("best").classList.toggle("stale", !answer.best);
    if (answer.best || !best) this.#ifSolved([best], () => this.#drawBest(best));
    const others = count === 1n ? "the only one" : count ? `of ${countText(count, COUNT_DIGITS)}` : "";
    byId("count").textContent = others;
    byId("count").classList.toggle("stale", answer.count === undefined);
    if (answer.best || !best) this.#ifClashing([clash], () => this.#drawClash());
    const late = (answer.unfinished ?? []).flatMap((topic) => TOPICS.get(topic) ?? []);
    const what = enumerate(late, "and");
    byId("unfinished").hidden = what === "";
    this.#ifLate([what], () => fill(byId("unfinished"), timeOffer(this.#app, what)));
  }

  #drawBest(best: Best | undefined): void {
    const { prefer } = this.#app.question;
    const isUnranked = prefer.length === 0;
    const status = !best || best.isRunning
      ? "Searching…"
      : isUnranked && best.values.size > 0
      ? "No priorities"
      : STATUS[best.status];
    const isProved = best?.status === "optimal";
    byId("best-heading").textContent = isUnranked ? "A solution" : "Best solution";
    // It is read aloud, so it is written only when it changes.
    if (byId("status").textContent !== status) byId("status").textContent = status;
    byId("status").className = `badge ${!isProved ? "" : isUnranked ? "plain" : "optimal"}`;
    byId("bound").textContent = best?.bound ?? "";
    byId("best-title").textContent = best?.title ?? "";
    const scores = (best?.outcomes ?? []).map((outcome, i) =>
      element("span", "tag priority", element("small", "", `${titleOf(prefer[i])} `), outcome)
    );
    fill(byId("scores"), ...few(scores, 6, (tag) => tag));
    this.#drawValues(best?.values.size ? best.values : undefined);
  }

  #drawValues(values: Best["values"] | undefined): void {
    const { tree, isCatalogue } = this.#app.outline;
    const isFeature = (facet: Facet) => tree !== undefined && isBoolean(facet);
    const facets = values ? this.#facets : [];
    const entry = (facet: Facet) => {
      const value = values!.get(facet.name)!;
      const details = facet.details(value);
      const text = element("dd", "", facet.text(value));
      return element(
        "div",
        "",
        element("dt", "", facet.name),
        text,
        !!details && element("dd", "hint", details),
      );
    };
    const listed = facets.filter((facet) => !isFeature(facet));
    const features = facets.filter((facet) => isFeature(facet) && values!.get(facet.name));
    fill(byId("solution"), ...few(listed, MOST_VALUES, entry));
    fill(byId("features"), ...few(features, MOST_FEATURES, ({ name }) => element("span", "tag", name)));
    const names = listed.filter(({ kind }) => kind === "variable").map((facet) => {
      const text = facet.text(values!.get(facet.name)!);
      return facet.isPart && text !== "none" ? text : `${facet.name} ${text}`;
    });
    const glimpse = isCatalogue ? [] : [...names, ...features.map(({ name }) => name)];
    byId("glimpse").textContent = glimpse.slice(0, MOST_FEATURES).join(" · ");
  }

  #drawClash(): void {
    const app = this.#app;
    const { clash } = app.shown;
    byId("clash").hidden = !clash;
    if (!clash) return;
    byId("right").scrollTop = 0;
    const isDropped = ([name]: Choice) => clash.dropped.includes(name);
    const dropped = app.question.choices.filter(isDropped).map((choice) =>
      app.outline.view.choice(...choice)
    );
    const choices = app.question.choices.filter((choice) => !isDropped(choice));
    const isOwn = dropped.length > 0 || clash.because.some(({ kind }) => kind === "choice");
    fill(
      byId("clash"),
      element("h2", "", isOwn ? "Your choices clash" : "The rules allow no solution"),
      clash.because.length > 0 &&
        element("p", "", "These cannot hold together:", ...reasonTags(clash.because)),
      dropped.length > 0 && button("", `Give up ${enumerate(dropped, "and")}`, () => app.change({ choices })),
      dropped.length > 0 && element("p", "", "The solution shown is what you would get."),
    );
  }
}
