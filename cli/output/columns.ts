// What is printed of each solution, where several are set side by side or one below the other.
import type { Scored } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import { spellOutcome } from "../../advisor/words/scores.ts";
import { asRanking, isWish, labelOf, spellNumber, subjectOf } from "../../advisor/words/wording.ts";

export interface Column {
  readonly heading: string;
  /** The index of the first criterion that it tells of, if the user stated any. */
  readonly criterion?: number;
  /** Whether it is a criterion's score, rather than a value. */
  readonly isScore: boolean;
  cell(scored: Scored): string;
}

/** What `--show` picks, or else every variable. */
export function valueColumns({ view, shown }: Job): Column[] {
  const names = shown.length > 0 ? shown : [...view.domains.keys()];
  return names.map((heading, i) => ({
    heading,
    isScore: false,
    cell(scored) {
      const value = shown.length > 0 ? scored.shown![i] : scored.solution[heading];
      return typeof value === "number" && !view.domains.has(heading)
        ? spellNumber(value)
        : view.spell(heading, value);
    },
  }));
}

/** The values, and after them the criteria that cannot be read off those. */
export function columnsOf(job: Job): Column[] {
  const { view, model } = job;
  const columns = valueColumns(job);
  const positions = new Map(columns.map(({ heading }, c) => [heading, c]));
  (model.prefer ? job.criteria : []).forEach((criterion, index) => {
    const isNamed = criterion.name !== undefined;
    const subject = asRanking(criterion)?.var ??
      (isWish(criterion) ? undefined : view.nameIn(subjectOf(criterion)));
    const c = subject === undefined || isNamed ? undefined : positions.get(subject);
    if (c !== undefined) columns[c] = { criterion: index, ...columns[c] };
    // A model may rank every variable, and `--show` is there to leave some out.
    else if (isNamed || !asRanking(criterion) || !view.domains.has(subject!) || job.args.has("prefer")) {
      const cell = (scored: Scored) => spellOutcome(view, criterion, index, scored);
      columns.push({ heading: labelOf(criterion), criterion: index, isScore: true, cell });
    }
  });
  return columns;
}
