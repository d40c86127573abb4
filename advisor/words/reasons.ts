// Answers in sentences. The advisor, the command and the page all take their reasons from here.
import { ModelError } from "../../model/errors.ts";
import { expected, isObject } from "../../model/input/shape.ts";
import type { Conflict, Explanation, Given, Query, Repair, Scored, WhyNot } from "../../model/query_types.ts";
import type { Value } from "../../model/types.ts";
import type { Answer } from "../types.ts";
import type { ModelView } from "./model_view.ts";
import { describeRule, quoteRule } from "./rules.ts";
import { describeShortfall, spellOutcome, spellScore } from "./scores.ts";
import { enumerate, isMinimized, isWish, type Scoring, titleOf, type Wanted } from "./wording.ts";

/** More rules than this are listed below their sentence. */
const MOST_INLINE = 3;
const MOST_VALUES = 5;

/**
 * A `claim` stands alone, or leads up to a list of the things that cannot hold together. A `fact` follows that list,
 * and says what the choices leave of the attributes that the rules read. All are plain text.
 */
export interface Sentence {
  readonly kind: "claim" | "choice" | "priority" | "rule" | "fact";
  readonly text: string;
  /** For a rule, unless `text` is its message: what it says, as well as what it is called. */
  readonly detail?: string;
}

const claim = (text: string): Sentence => ({ kind: "claim", text });

/** The reasons for the answers to one query, which has been validated. */
export class Reasons {
  readonly #view: ModelView;
  readonly #query: Query;
  readonly #criteria: readonly Scoring[];

  constructor(view: ModelView, query: Query) {
    this.#view = view;
    this.#query = query;
    this.#criteria = view.criteria(query.prefer);
  }

  /** `choice` is what a `WhyNot` was asked about, if that is known. */
  describe(answer: Answer, choice?: Given): Sentence[] {
    if (answer === null) return [];
    if (isObject(answer as unknown)) {
      if ("compromises" in answer) return this.#explanation(answer);
      if ("dropped" in answer) return this.#repair(answer);
      if ("rival" in answer) return this.#whyNot(answer, choice);
      if ("constraints" in answer) {
        const lead = answer.criteria.length > 0 ? "These rule out a better score:" : undefined;
        return this.#conflict(answer, lead);
      }
    }
    throw expected("answer", "a conflict, or what explain, whyNot or repair returned", answer);
  }

  /** "zoom = optical and grams = 250", for some of the choices. */
  choices(names: readonly string[], given: Given = this.#query.given ?? {}): string {
    const wanted = (name: string) =>
      Object.hasOwn(given, name) ? Object(given)[name] as Wanted | Value : undefined;
    return enumerate(names.map((name) => this.#view.choice(name, wanted(name))), "and");
  }

  /** The members of a conflict. The user's own doing comes first, since that is what can be changed. */
  causes(conflict: Conflict): Sentence[] {
    const facts = this.#facts(conflict);
    return [
      ...conflict.given.map((name): Sentence => ({
        kind: "choice",
        text: `your choice ${this.choices([name])}`,
      })),
      ...this.#conditions(conflict).map((text): Sentence => ({ kind: "choice", text: `your rule ${text}` })),
      ...conflict.criteria.map((i): Sentence => ({
        kind: "priority",
        text: `your priority ${titleOf(this.#criterion(i))}`,
      })),
      ...this.#rules(conflict),
      ...conflict.tasks
        ? [
          { kind: "fact", text: `There is no room for all of ${enumerate(conflict.tasks, "and")}.` } as const,
        ]
        : [],
      ...facts ? [{ kind: "fact", text: `Here ${facts}.` } as const] : [],
    ];
  }

  /** Why the best solution scores no better on one criterion; nothing if it has the best score there is. */
  compromise(explanation: Explanation, index: number): Sentence[] {
    const because = explanation.compromises.find(({ criterion }) => criterion === index)?.because;
    const trade = explanation.trades?.find(({ criterion }) => criterion === index);
    const criterion = this.#criterion(index);
    const best = explanation as Scored;
    if (!trade) {
      return because
        ? this.#because(describeShortfall(this.#view, criterion, index, best), because, explanation)
        : [];
    }
    const title = titleOf(criterion);
    const [top, got] = [trade.best, best.scores[index]!].map((score) =>
      spellScore(this.#view, criterion, score)
    );
    const lead = `The best ${title} in the running is ${top}`;
    const gains = enumerate(trade.for.map((i) => titleOf(this.#criterion(i))), "and");
    return [
      ...because
        ? this.#because(`${lead}, not ${isMinimized(criterion) ? "less" : "more"}`, because, explanation)
        : [claim(`${lead}, which is its limit.`)],
      claim(
        `${title} is ${got}, within ${Object(criterion).within} of ${top}: the rest was traded for ${gains}.`,
      ),
    ];
  }

  #criterion(index: number): Scoring {
    if (index in this.#criteria) return this.#criteria[index];
    throw new ModelError("query", `it has no criterion ${index}; pass the query that this answer is for`);
  }

  #conditions({ where = [] }: Conflict): string[] {
    return where.map((i) =>
      this.#query.where?.[i] === undefined ? `where[${i}]` : quoteRule(this.#query.where[i])
    );
  }

  #rules({ constraints, instances = [] }: Conflict): Sentence[] {
    return constraints.flatMap((index) =>
      describeRule(this.#view, index, instances.filter(({ constraint }) => constraint === index))
    );
  }

  /** "cpu.socket = AM5 and board.socket = AM4". */
  #facts({ attributes = {}, given }: Conflict): string {
    const implied = Object.entries(attributes).filter(([name]) => !given.includes(name));
    return enumerate(implied.map(([name, values]) => this.#view.equation(name, values, MOST_VALUES)), "and");
  }

  #conflict(conflict: Conflict, lead?: string): Sentence[] {
    const causes = this.causes(conflict);
    const isAlone = causes.filter(({ kind }) => kind !== "fact").length === 1;
    return [
      claim(
        lead ?? `No solution, because ${isAlone ? "this can never hold" : "these cannot hold together"}:`,
      ),
      ...causes,
    ];
  }

  #explanation(explanation: Explanation): Sentence[] {
    const { status, conflict, compromises, trades = [] } = explanation;
    if (conflict) return this.#conflict(conflict);
    const indexes = new Set(
      [...compromises, ...trades].map(({ criterion }) => criterion).sort((a, b) => a - b),
    );
    const sentences = [...indexes].flatMap((index) => this.compromise(explanation, index));
    if (status === "optimal") {
      return indexes.size > 0 ? sentences : [claim("No compromises: every criterion is at its best.")];
    }
    return [...sentences, claim("The search stopped before all reasons were found.")];
  }

  /** "pixels = 3": what a more important criterion holds on to. */
  #attainment(index: number, explanation: Explanation): string {
    const criterion = this.#criterion(index);
    const [title, score, { within }] = [titleOf(criterion), explanation.scores![index], Object(criterion)];
    if (isWish(criterion)) return `the wish "${title}"${score === 0 ? "" : " being unmet"}`;
    if (!within || score === null) {
      // A repetition's title ends in an equation of its own.
      const verb = criterion.for === undefined ? "=" : "staying at";
      return `${title} ${verb} ${spellOutcome(this.#view, criterion, index, explanation as Scored)}`;
    }
    const top = explanation.trades?.find(({ criterion }) => criterion === index)?.best ?? score;
    return `${title} within ${within} of ${spellScore(this.#view, criterion, top)}`;
  }

  #because(shortfall: string, conflict: Conflict, explanation: Explanation): Sentence[] {
    const { criteria, given } = conflict;
    const [rules, conditions, facts] = [
      this.#rules(conflict),
      this.#conditions(conflict),
      this.#facts(conflict),
    ];
    const clauses: string[] = [];
    if (given.length > 0) clauses.push(`you chose ${this.choices(given)}`);
    if (conditions.length > 0) clauses.push(`you asked for ${enumerate(conditions, "and")}`);
    if (criteria.length > 0) {
      const held = enumerate(criteria.map((i) => this.#attainment(i, explanation)), "and");
      clauses.push(`${held} ${criteria.length > 1 ? "matter" : "matters"} more`);
    }
    const others = given.length + conditions.length + criteria.length;
    const that = others === 0 ? "that" : others === 1 ? "that pair" : "that combination";
    const isListed = rules.length > MOST_INLINE;
    if (rules.length > 0) {
      const subject = isListed
        ? `these ${rules.length} rules`
        : enumerate(rules.map(({ text, detail }) => detail ? text : `"${text}"`), "and");
      clauses.push(`${subject} ${rules.length > 1 ? "together rule" : "rules"} ${that} out`);
    }
    // Commas keep the clauses apart where they have an "and" of their own.
    const joint = clauses.some((clause) => clause.includes(" and ")) ? ", and " : " and ";
    const text = `${shortfall}, because ${clauses.join(joint)}${facts && ` (${facts})`}`;
    return isListed ? [claim(`${text}:`), ...rules] : [claim(`${text}.`)];
  }

  #whyNot({ best, rival, criterion: index, conflict }: WhyNot, asked?: Given): Sentence[] {
    const names = Object.keys(asked ?? {}).filter((name) => Object(asked)[name] !== undefined);
    const choice = this.choices(names, asked) || "that choice";
    if (!best) return [claim("There is no solution, with that choice or without it.")];
    if (!rival) {
      // A conflict names the choice in question among the others.
      const given = conflict!.given.filter((name) => Object(this.#query.given)[name] !== undefined);
      const causes = this.causes({ ...conflict!, given });
      return [
        claim(`No solution has ${choice}${causes.length > 0 ? ", because it is ruled out by:" : "."}`),
        ...causes,
      ];
    }
    if (index === null) {
      return [claim(`Nothing speaks against ${choice}: a solution that has it is as good as any.`)];
    }
    const criterion = this.#criterion(index);
    const [got, could] = [rival, best].map((scored) => spellOutcome(this.#view, criterion, index, scored));
    return [
      claim(`The best solution with ${choice} loses on ${titleOf(criterion)}: ${got} against ${could}.`),
    ];
  }

  #repair({ status, kept, dropped }: Repair): Sentence[] {
    if (status === "infeasible") return [claim("No solution, whatever is given up.")];
    if (status === "unknown") return [claim("The search stopped before it found a solution.")];
    const loss = dropped.length > 0 ? `Give up ${this.choices(dropped)}.` : "Nothing has to be given up.";
    return [loss, ...kept.length > 0 ? [`Keep ${this.choices(kept)}.`] : []].map(claim);
  }
}
