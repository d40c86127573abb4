// Answers in words. The phrases are the command line's, so that the two explain alike.
import { describeRule } from "../../../cli/output/rules.ts";
import { describeBound, spellOutcome } from "../../../cli/output/scores.ts";
import { titleOf } from "../../../cli/output/wording.ts";
import type { Conflict, Criterion, Result, Scored, Solution, Value } from "../../../mod.ts";
import { choiceText } from "../phrases.ts";
import type { Best, Question, Reason, Rival } from "../protocol.ts";
import type { Shop } from "./shop.ts";

/** The columns that a product is known by. */
const TITLE = /^(?:make|brand|manufacturer|company|name|title|model|product)(?:[ _]?name)?$/i;
const MOST_VALUES = 4;

/** What is known of a search, finished or not. */
export type Outcome = Omit<Result, "stats">;

/** Whether score `a` beats score `b`. */
export function beats(criterion: Criterion, a: number | null, b: number | null): boolean {
  if (a === null || b === null) return a !== null;
  return "maximize" in Object(criterion) ? a > b : a < b;
}

export class Words {
  readonly #shop: Shop;
  readonly #question: Question;
  readonly #titleColumns: readonly string[];

  constructor(shop: Shop, question: Question) {
    this.#shop = shop;
    this.#question = question;
    const columns = shop.outline.isCatalogue ? [...shop.view.domains.keys()] : [];
    const named = columns.filter((name) => TITLE.test(name));
    this.#titleColumns = named.length > 0
      ? named
      : columns.filter((name) => !shop.view.isNumeric(name)).slice(0, 1);
  }

  /** What a catalogue's row is called; empty for any other solution. */
  title(solution: Solution): string {
    return this.#titleColumns.map((name) => solution[name] ?? "").join(" ").trim();
  }

  outcomes(scored: Scored, prefer = this.#question.prefer): string[] {
    return prefer.map((criterion, i) =>
      scored.scores[i] === null ? "no value" : spellOutcome(this.#shop.view, criterion, i, scored)
    );
  }

  best({ status, solution, scores, shown, proven, bound }: Outcome, isRunning: boolean): Best {
    if (!solution || !scores) return { status, isRunning, values: new Map(), title: "", outcomes: [] };
    const { view, outline, definitions } = this.#shop;
    const values = new Map<string, Value>(
      [...outline.facets.keys()].map((name) => [name, view.valueOf(name, solution)!]),
    );
    definitions.forEach((name, i) => values.set(name, shown![i]));
    const open = status === "optimal" ? undefined : this.#question.prefer[proven];
    return {
      status,
      isRunning,
      values,
      title: this.title(solution),
      outcomes: this.outcomes({ solution, scores }),
      bound: open && describeBound(view, open, proven, { solution, scores }, bound),
    };
  }

  rival(rival: Scored, best: Scored): Rival {
    const outcomes = this.outcomes(rival);
    const changes = Object.entries(rival.solution)
      .filter(([name, value]) => value !== best.solution[name] && !this.#titleColumns.includes(name));
    const scores = this.#question.prefer.flatMap((criterion, i) =>
      rival.scores[i] === best.scores[i] ? [] : {
        text: `${titleOf(criterion)}: ${outcomes[i]}`,
        isBetter: beats(criterion, rival.scores[i], best.scores[i]),
      }
    );
    return { title: this.title(rival.solution), changes, scores };
  }

  /** `best` is needed for a conflict that holds criteria at their scores. */
  reason(conflict: Conflict, best?: Scored): Reason {
    const { model, view, outline } = this.#shop;
    const { choices, prefer, where, pin } = this.#question;
    const job = { model, view, origins: new Map<string, string>() };
    const outcomes = best ? this.outcomes(best) : [];
    const tagged = (kind: Reason[number]["kind"]) => (text: string) => ({ kind, text });
    const rule = (i: number) => ({
      kind: "rule" as const,
      text: outline.isCatalogue ? "the catalogue" : describeRule(job, i, false, conflict.instances),
      detail: describeRule(job, i, true, conflict.instances),
    });
    const facts = Object.entries(conflict.attributes ?? {}).filter(([name]) =>
      !conflict.given.includes(name)
    );
    return [
      // The user's own doing comes first, since that is what can be changed.
      ...choices.filter(([name]) => conflict.given.includes(name))
        .map((choice) => choiceText(outline, choice)).map(tagged("choice")),
      ...(conflict.where ?? []).map((i) => where[i] ?? pin!.text).map(tagged("choice")),
      ...conflict.criteria.map((i) => `${titleOf(prefer[i])}: ${outcomes[i]}`).map(tagged("priority")),
      ...conflict.constraints.map(rule),
      ...facts.map(([name, values]) => view.equation(name, values, MOST_VALUES)).map(tagged("fact")),
    ];
  }
}
