// Solutions as the panels show them.
import { describeBound, spellOutcome } from "../../../advisor/words/scores.ts";
import { type Scoring, titleOf } from "../../../advisor/words/wording.ts";
import type { Criterion, Result, Scored, Solution, Value } from "../../../mod.ts";
import { charter } from "../../../model/charts/charts.ts";
import type { Best, Question, Rival } from "../state.ts";
import type { Shop } from "./shop.ts";

/** The columns that a product is known by. */
const TITLE = /^(?:make|brand|manufacturer|company|name|title|model|product)(?:[ _]?name)?$/i;

/** What is known of a search, finished or not. */
export type Outcome = Omit<Result, "stats">;

/** Whether score `a` beats score `b`. */
export function beats(criterion: Criterion, a: number | null, b: number | null): boolean {
  if (a === null || b === null) return a !== null;
  return "maximize" in Object(criterion) ? a > b : a < b;
}

export class Words {
  /** One for each score. */
  readonly criteria: readonly Scoring[];
  readonly #shop: Shop;
  readonly #question: Question;
  readonly #chartsOf: ReturnType<typeof charter>;
  readonly #titleColumns: readonly string[];

  constructor(shop: Shop, question: Question) {
    this.#shop = shop;
    this.#question = question;
    this.criteria = shop.view.criteria(question.prefer);
    this.#chartsOf = charter({ ...shop.view.model, prefer: question.prefer }, shop.view);
    const columns = shop.isCatalogue ? [...shop.view.domains.keys()] : [];
    const named = columns.filter((name) => TITLE.test(name));
    this.#titleColumns = named.length > 0
      ? named
      : columns.filter((name) => !shop.view.isNumeric(name)).slice(0, 1);
  }

  /** What a catalogue's row is called; empty for any other solution. */
  title(solution: Solution): string {
    return this.#titleColumns.map((name) => solution[name] ?? "").join(" ").trim();
  }

  outcomes(scored: Scored, prefer: readonly Criterion[] = this.criteria): string[] {
    return prefer.map((criterion, i) =>
      scored.scores[i] === null ? "no value" : spellOutcome(this.#shop.view, criterion, i, scored)
    );
  }

  best({ status, solution, scores, shown, proven, bound }: Outcome, isRunning: boolean): Best {
    if (!solution || !scores) return { status, isRunning, values: new Map(), title: "", outcomes: [] };
    const { view, facets, definitions } = this.#shop;
    const values = new Map<string, Value>(
      [...facets.keys()].map((name) => [name, view.valueOf(name, solution)!]),
    );
    definitions.forEach((name, i) => values.set(name, shown![i]));
    const open = status === "optimal" ? undefined : this.criteria[proven];
    const outcomes = this.outcomes({ solution, scores });
    return {
      status,
      isRunning,
      values,
      title: this.title(solution),
      outcomes: this.#question.prefer.map((_, entry) =>
        outcomes.filter((_, i) => this.criteria[i].entry === entry).join(", ")
      ),
      charts: this.#chartsOf(solution),
      bound: open && describeBound(view, open, proven, { solution, scores }, bound),
    };
  }

  rival(rival: Scored, best: Scored): Rival {
    const outcomes = this.outcomes(rival);
    const changes = Object.entries(rival.solution)
      .filter(([name, value]) => value !== best.solution[name] && !this.#titleColumns.includes(name));
    const scores = this.criteria.flatMap((criterion, i) =>
      rival.scores[i] === best.scores[i] ? [] : {
        text: `${titleOf(criterion)}: ${outcomes[i]}`,
        isBetter: beats(criterion, rival.scores[i], best.scores[i]),
      }
    );
    return { title: this.title(rival.solution), changes, scores };
  }
}
