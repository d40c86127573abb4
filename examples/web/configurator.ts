// One open model: the user's question, and the worker's answer so far. The panels draw both.
import type { Wanted } from "../../advisor/words/wording.ts";
import type { Count, Domain, Value } from "../../mod.ts";
import { link, linkedChanges, linkedModel } from "./address.ts";
import { Round } from "./advice/round.ts";
import type { Shop } from "./advice/shop.ts";
import { byId, complain } from "./dom.ts";
import type { Answer, Candidate, Question, Verdict } from "./state.ts";

/** Milliseconds for each part of an answer, until the user allows more. */
const TIME_LIMIT = 5000;
const RUNNERS_UP = 3;

/** How a facet stands. Each is undefined while there is none, or it is not known. */
export interface Standing {
  readonly chosen?: Wanted;
  readonly best?: Value;
  readonly possible?: Domain;
  readonly counts?: readonly Count[];
  /** Whether `possible` is that of an earlier question. */
  readonly isStale: boolean;
}

/** What is asked on demand: why the best solution lacks a value, or what a member of a family may be. */
interface Finding {
  readonly verdict?: Verdict;
  readonly possible?: Domain;
}

export interface Panel {
  draw(): void;
}

export class Configurator {
  readonly outline: Shop;
  question: Question;
  /** The parts that have come for this question. */
  answer: Answer = {};
  /** Those, and earlier ones for the parts that are still due, so that the page does not flicker. */
  shown: Answer = {};
  readonly #panels: readonly Panel[];
  readonly #first: Question;
  /** The last question that the worker accepted, to go back to when it refuses one. */
  #accepted: Question;
  /** By the candidate or name in question, as JSON. Undefined while it is due. */
  #findings = new Map<string, Finding | undefined>();
  #round?: Round;
  /** Inquiries go one at a time. Those that the user is not waiting for come after the rest of the answer. */
  #queues = { urgent: Promise.resolve(), idle: Promise.resolve() };

  constructor(outline: Shop, panels: (configurator: Configurator) => Panel[]) {
    this.outline = outline;
    // The runners-up of a timetable differ from it all over, and are seldom worth their search.
    const runnersUp = outline.view.families.length > 0 ? 0 : RUNNERS_UP;
    this.#first = { prefer: outline.prefer, choices: [], where: [], runnersUp, timeLimit: TIME_LIMIT };
    this.question = this.#first;
    this.#accepted = this.#first;
    this.#panels = panels(this);
    if (linkedModel() === outline.title) this.follow();
    else this.#ask(this.#first, linkedModel() === null ? "replace" : "push");
  }

  /** Asks what the page's address says. */
  follow(): void {
    const changes = linkedChanges();
    if (!changes) complain("This link is damaged, so its choices were left out.");
    this.#ask({ ...this.#first, ...changes }, "replace");
  }

  close(): void {
    this.#round?.stop();
    this.#round = undefined;
  }

  change(changes: Partial<Question>): void {
    byId("error").hidden = true;
    // A point belongs to the curve that it was picked on.
    const movesCurve = changes.choices ?? changes.where ?? changes.prefer ?? changes.axes;
    const reset = { ...movesCurve && { pin: undefined }, ...changes.prefer && { axes: undefined } };
    const again = (changes.choices ?? changes.where) && this.#planAgain();
    this.#ask({ ...this.question, ...reset, ...again, ...changes }, "push");
  }

  /** A plan starts from the one on show. The first time, moving little becomes a priority, unless it is one. */
  #planAgain(): Partial<Question> {
    const { shown: { best }, question: { prefer, from }, outline: { view } } = this;
    if (!best?.charts?.length) return {};
    const others = [...view.domains.keys()].filter((name) => !view.members.has(name));
    const names = [...view.families.map(({ name }) => name), ...others].map((name) =>
      view.expressionOf(name)
    );
    const isSteady = from || /\bchanges\(/.test(JSON.stringify(prefer));
    const steady = isSteady
      ? prefer
      : [{ name: "moves", minimize: `changes(${names.join(", ")})` }, ...prefer];
    return { from: Object.fromEntries(best.values), prefer: steady };
  }

  /** Undefined withdraws the choice. */
  choose(name: string, wanted: Wanted | undefined): void {
    const others = this.question.choices.filter(([other]) => other !== name);
    this.change({ choices: wanted ? [[name, wanted], ...others] : others });
  }

  standing(name: string): Standing {
    const { best, options, counts } = this.shown;
    return {
      chosen: this.question.choices.find(([other]) => other === name)?.[1],
      best: best?.values.get(name),
      possible: options?.get(name),
      counts: counts?.get(name),
      isStale: !this.answer.isChecked && !this.answer.options?.has(name),
    };
  }

  /** Why the best solution lacks a value; undefined until the worker has said. */
  verdict(candidate: Candidate, urgent: boolean): Verdict | undefined {
    return this.#inquire(candidate, urgent, async (round) => ({ verdict: await round.verdict(candidate) }))
      ?.verdict;
  }

  /** Like `standing`, for a facet whose values are drawn. Those of a family's member are checked only then. */
  inspect(name: string): Standing {
    if (!this.outline.view.members.has(name)) return this.standing(name);
    const finding = this.#inquire(
      name,
      true,
      async (round) => ({ possible: (await round.possible([name]))?.get(name) }),
    );
    return { ...this.standing(name), possible: finding?.possible, isStale: !finding };
  }

  #inquire(
    subject: Candidate | string,
    urgent: boolean,
    find: (round: Round) => Promise<Finding>,
  ): Finding | undefined {
    const key = JSON.stringify(subject);
    const [round, findings, queue] = [this.#round!, this.#findings, urgent ? "urgent" : "idle"] as const;
    // Until then, the values that look impossible are those of an earlier question.
    if (this.answer.isChecked && !findings.has(key)) {
      findings.set(key, undefined);
      this.#queues[queue] = this.#queues[queue].then(async () => {
        findings.set(key, await find(round).catch(() => ({})));
        if (round === this.#round) this.#draw();
      });
      byId("app").ariaBusy = "true";
    }
    return findings.get(key);
  }

  async #run(round: Round): Promise<void> {
    try {
      await round.run();
    } catch (error) {
      if (round !== this.#round) return;
      complain(Object(error).message);
      if (this.#accepted !== this.question) return this.#ask(this.#accepted, "replace");
    }
    if (round === this.#round) this.#take({ isChecked: true, isDone: true });
  }

  #take(part: Answer): void {
    const merged = (old: Answer) =>
      part.options ? new Map([...old.options ?? [], ...part.options]) : old.options;
    this.answer = { ...this.answer, ...part, options: merged(this.answer) };
    // Once no more is due, what has not come is not known, whatever an earlier answer said.
    const options = this.answer.isChecked ? this.answer.options : merged(this.shown);
    const earlier = this.answer.isDone ? { fixed: this.shown.fixed } : this.shown;
    this.shown = { ...earlier, ...this.answer, options };
    this.#accepted = this.question;
    this.#draw();
  }

  #ask(question: Question, how: "push" | "replace"): void {
    // These name criteria by their positions.
    if (question.prefer !== this.question.prefer) {
      this.shown = { ...this.shown, compromises: undefined, curve: undefined };
    }
    this.close();
    this.#findings = new Map();
    this.question = question;
    this.answer = {};
    this.#round = new Round(this.outline, question, (part) => this.#take(part));
    this.#queues = { urgent: Promise.resolve(), idle: this.#run(this.#round) };
    link(this.outline.title, question, this.#first, how);
    this.#draw();
  }

  #draw(): void {
    for (const panel of this.#panels) panel.draw();
    const isDue = !this.answer.isDone || [...this.#findings.values()].includes(undefined);
    byId("app").ariaBusy = String(isDue);
  }
}
