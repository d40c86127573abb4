import type { Conflict, Order, Scored } from "../../mod.ts";
import { sayMembers, verdictOn } from "../output/conflicts.ts";
import type { Job } from "../input/job.ts";
import { report } from "../output/report.ts";
import { describeAttributes, describeRule } from "../output/rules.ts";
import { spellOutcome } from "../output/scores.ts";
import { say, tell } from "../terminal/terminal.ts";
import { isList } from "../input/values.ts";
import { listChoices, sayWayOut } from "../output/way_out.ts";
import { asRanking, enumerate, isMinimized, isWish, type Ranking, titleOf } from "../output/wording.ts";

/** More rules than this are listed below their sentence. */
const MOST_INLINE = 3;
const MOST_VALUES = 5;

/** The order that a ranking has in a solution; undefined for the domain's own. */
function orderIn({ problem }: Job, ranking: Ranking, { solution }: Scored): Order | undefined {
  if (!("cases" in ranking)) return ranking.order;
  // With every variable given, solving only evaluates the conditions.
  const prefer = ranking.cases.map(({ when }) => ({ satisfy: when ?? "true" }));
  return ranking.cases[problem.solve({ given: solution, prefer }).scores!.indexOf(0)]?.order;
}

/** "zoom is optical, not digital": what a criterion got, and what would have been better. */
function shortfall(job: Job, index: number, best: Scored): string {
  const criterion = job.criteria[index];
  const [title, score, ranking] = [titleOf(criterion), best.scores[index], asRanking(criterion)];
  if (score === null) return `${title} is undefined`;
  if (isWish(criterion)) return `the wish "${title}" is not met`;
  const got = `${title} is ${spellOutcome(job.view, criterion, index, best)}`;
  if (!ranking) return `${got}, not ${isMinimized(criterion) ? "less" : "more"}`;
  const domain = job.view.domainOf(ranking.var) ?? [];
  const ranks = orderIn(job, ranking, best) ?? (isList(domain) ? domain : undefined);
  if (!ranks) return `${got}, not less`;
  const better = ranks.slice(0, score).flat().map((value) => job.view.spell(ranking.var, value));
  return better.length > 0
    ? `${got}, not ${enumerate(better, "or", MOST_VALUES)}`
    : `${got}, and ranks no higher`;
}

/** "pixels = 3": what a more important criterion holds on to. */
function attainment({ criteria, view }: Job, index: number, best: Scored): string {
  const criterion = criteria[index];
  const title = titleOf(criterion);
  if (isWish(criterion)) return `the wish "${title}"`;
  const { within } = Object(criterion);
  if (within) return `${title} within ${within} of its best`;
  return `${title} = ${spellOutcome(view, criterion, index, best)}`;
}

function sayCompromise(job: Job, index: number, conflict: Conflict, best: Scored): void {
  const { criteria, given, constraints, instances } = conflict;
  const clauses: string[] = [];
  if (given.length > 0) clauses.push(`you chose ${listChoices(job, given)}`);
  if (criteria.length > 0) {
    const held = enumerate(criteria.map((i) => attainment(job, i, best)), "and");
    clauses.push(`${held} ${criteria.length > 1 ? "matter" : "matters"} more`);
  }
  const others = given.length + criteria.length;
  const that = others === 0 ? "that" : others === 1 ? "that pair" : "that combination";
  const isListed = constraints.length > MOST_INLINE;
  if (constraints.length > 0) {
    const rules = isListed
      ? `these ${constraints.length} rules`
      : enumerate(constraints.map((i) => describeRule(job, i, false, instances)), "and");
    clauses.push(`${rules} ${constraints.length > 1 ? "together rule" : "rules"} ${that} out`);
  }
  // Commas keep the clauses apart where they have an "and" of their own.
  const joint = clauses.some((clause) => clause.includes(" and ")) ? ", and " : " and ";
  const attributes = describeAttributes(job, conflict);
  const reason = clauses.join(joint) + (attributes ? ` (${attributes})` : "");
  tell(`${shortfall(job, index, best)}, because ${reason}${isListed ? ":" : "."}`);
  if (!isListed) return;
  for (const i of constraints) tell(`  - ${describeRule(job, i, true, instances)}`);
}

function sayConflict(job: Job, conflict: Conflict): void {
  say(`No solution, because ${verdictOn(conflict)}:`, "bold");
  sayMembers(job, conflict);
  if (conflict.given.length > 0) sayWayOut(job);
}

export async function explain(job: Job): Promise<number> {
  const result = await job.search(
    (problem, query) => problem.explain(query),
    (best) => ({ ...best, conflict: null, compromises: [] }),
  );
  const { status, solution, scores, conflict, compromises } = result;
  return await report(job, result, () => {
    if (conflict) sayConflict(job, conflict);
    if (!solution || !scores) return;
    say("");
    for (const { criterion, because } of compromises) {
      sayCompromise(job, criterion, because, { solution, scores });
    }
    if (status !== "optimal") say("The search stopped before all reasons were found.");
    else if (compromises.length === 0) say("No compromises: every criterion is at its best.");
  });
}
