// Reasons and other solutions, as rows of tags.
import type { Sentence } from "../../../advisor/words/reasons.ts";
import type { Shop } from "../advice/shop.ts";
import type { Configurator } from "../configurator.ts";
import { button, element, few } from "../dom.ts";
import { isBoolean } from "../phrases.ts";
import type { Candidate, Rival } from "../state.ts";

const MORE_TIME = 5;

export function reasonTags(causes: readonly Sentence[]): Node[] {
  return few(
    causes,
    5,
    ({ kind, text, detail = "" }) => Object.assign(element("span", `tag ${kind}`, text), { title: detail }),
  );
}

export function rivalLines({ facets, tree }: Shop, { title, changes, scores }: Rival): HTMLElement {
  const change = ([name, value]: Candidate) => {
    const facet = facets.get(name)!;
    return tree && isBoolean(facet)
      ? element("span", "tag", element("small", "", value ? "with " : "without "), name)
      : element("span", "tag", element("small", "", `${name} `), facet.text(value));
  };
  const score = ({ text, isBetter }: Rival["scores"][number]) =>
    element("span", `outcome ${isBetter ? "better" : "compromised"}`, text);
  return element(
    "div",
    "rival",
    title !== "" && element("b", "", title),
    scores.length > 0 && element("p", "scores", ...few(scores, 4, score)),
    element("p", "", ...few(changes, 5, change)),
  );
}

/** Says what ran out of time, and offers more. */
export function timeOffer(app: Configurator, what: string): HTMLElement {
  const timeLimit = MORE_TIME * app.question.timeLimit;
  const allow = button("link", `Allow ${timeLimit / 1000} seconds`, () => app.change({ timeLimit }));
  return element("p", "late", `Time ran out for ${what}. `, allow);
}
