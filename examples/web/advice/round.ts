// Turns the state of the page into queries, each with a time limit.
import type { Field } from "../../../advisor.ts";
import { Reasons } from "../../../advisor/words/reasons.ts";
import { titleOf } from "../../../advisor/words/wording.ts";
import { type Count, type Domain, ModelError, type Query, type Scored } from "../../../mod.ts";
import type { Answer, Candidate, Choice, Question, Rival, Topic, Verdict } from "../state.ts";
import { isLate, trace } from "./curve.ts";
import { inTime, takeInTime } from "./limits.ts";
import type { Shop } from "./shop.ts";
import { beats, type Outcome, Words } from "./words.ts";

/** Milliseconds for a first try at counting, before the parts that would have to wait for it. */
const GLANCE = 300;
/** Counts are a nicety and often the hardest part, so they get this share of the time limit. */
const COUNTING_SHARE = 0.2;

const TOO_LONG: Verdict = { text: "time ran out before the reason was found." };

function possibleIn(field: Field): Domain {
  return "values" in field
    ? field.values.filter(({ possible }) => possible).map(({ value }) => value)
    : field;
}

/** The work on one question, until a newer one stops it. */
export class Round {
  readonly #shop: Shop;
  readonly #question: Question;
  readonly #listener: (part: Answer) => void;
  readonly #controller = new AbortController();
  #words!: Words;
  #clash: Answer["clash"] = null;
  /** The choices that can hold together. */
  #kept: readonly Choice[];
  #best?: Outcome & Scored;
  readonly #options = new Map<string, Domain>();
  #unfinished: readonly Topic[] = [];

  constructor(shop: Shop, question: Question, listener: (part: Answer) => void) {
    this.#shop = shop;
    this.#question = question;
    this.#listener = listener;
    this.#kept = question.choices;
  }

  stop(): void {
    this.#controller.abort();
  }

  /** Reports the answer in parts, the most wanted first. */
  async run(): Promise<void> {
    const { listed, definitions } = this.#shop;
    this.#words = new Words(this.#shop, this.#question);
    let first = await this.#solve(true);
    if (first.status === "infeasible") this.#clash = await this.#wayOut();
    if (this.#clash?.dropped.length) first = await this.#solve(true);
    const { isOpen } = first;
    this.#report(this.#settle(first, isOpen));
    if (!first.solution) return;
    for (const names of [listed, definitions]) {
      if (names.length === 0 || this.#unfinished.includes("options")) continue;
      const options = await this.possible(names);
      if (!options) this.#ranOutOfTime("options");
      this.#report({ options });
    }
    this.#report({ isChecked: true, fixed: await this.#fixed() });
    if (isOpen) this.#report(this.#settle(await this.#solve(false), false));
    const isCounted = await this.#count(GLANCE);
    const curve = await trace(this.#shop, this.#words, this.#question, this.#query());
    if (isLate(curve)) this.#ranOutOfTime("curve");
    this.#report({ curve });
    if (this.#best?.status === "optimal") {
      this.#report({ runnersUp: await this.#runnersUp(this.#best) });
      this.#report({ compromises: await this.#compromises() });
    }
    if (!isCounted) await this.#count(COUNTING_SHARE * this.#question.timeLimit);
  }

  async verdict(candidate: Candidate): Promise<Verdict> {
    try {
      return await this.#whyNot(candidate);
    } catch (error) {
      if (error instanceof ModelError) return { text: error.reason };
      throw error;
    }
  }

  #report(part: Answer): void {
    if (!this.#controller.signal.aborted) this.#listener({ ...part, unfinished: this.#unfinished });
  }

  /** What is allowed, whatever matters. It throws once the round is stopped, so that no more is asked. */
  #query(choices = this.#kept): Query {
    const { where, from, timeLimit } = this.#question;
    const { signal } = this.#controller;
    signal.throwIfAborted();
    return { prefer: [], given: Object.fromEntries(choices), where, from, timeLimit, signal };
  }

  /** What is best. */
  #search(): Query {
    const { prefer, where, pin } = this.#question;
    const { definitions, view } = this.#shop;
    const show = definitions.map((name) => view.expressionOf(name));
    return { ...this.#query(), prefer, where: pin ? [...where, pin.rule] : where, show };
  }

  #reasons(): Reasons {
    const { where, pin } = this.#question;
    return new Reasons(this.#shop.view, { ...this.#search(), where: pin ? [...where, pin.text] : where });
  }

  #ranOutOfTime(topic: Topic): void {
    this.#unfinished = [...this.#unfinished, topic];
  }

  /** Takes the outcome of a search as the best solution, unless an earlier search had a better one. */
  #settle(found: Outcome, isRunning: boolean): Answer {
    const { criteria } = this.#words;
    const old = this.#best;
    if (found.scores) {
      const i = criteria.findIndex((_, i) => found.scores![i] !== old?.scores[i]);
      // The proof and the bound hold for the older solution too, since it has the proved scores.
      const isWorse = old && i >= found.proven && beats(criteria[i], old.scores[i], found.scores[i]);
      this.#best = isWorse ? { ...old, proven: found.proven, bound: found.bound } : found as Outcome & Scored;
    }
    const best = this.#best ?? found;
    if (!isRunning && (best.status === "feasible" || best.status === "unknown")) this.#ranOutOfTime("best");
    return { best: this.#words.best(best, isRunning), clash: this.#clash };
  }

  /**
   * A search that tells how it is getting on. A glance ends at its first report if it has a solution by then, and is
   * left open. Nothing else can be said before a first solution, so without one it takes all the time allowed.
   */
  async #solve(isGlance: boolean): Promise<Outcome & { isOpen: boolean }> {
    const query = this.#search();
    const enough = new AbortController();
    let latest: Outcome = { status: "unknown", solution: null, scores: null, proven: 0, bound: null };
    let reports = 0;
    const result = await this.#shop.advisor.solve({
      ...query,
      signal: AbortSignal.any([query.signal!, enough.signal]),
      onSolution: (found) => {
        const isAwaited = reports > 0 && !latest.solution;
        latest = { ...latest, ...found, status: "feasible" };
        if (isAwaited) this.#report(this.#settle(latest, true));
      },
      onProgress: ({ proven, bound }) => {
        if (isGlance && reports === 0 && latest.solution) enough.abort();
        reports++;
        this.#report(this.#settle({ ...latest, proven, bound }, true));
      },
    });
    return { ...result, isOpen: enough.signal.aborted && result.status === "feasible" };
  }

  async #wayOut(): Promise<Answer["clash"]> {
    const { advisor } = this.#shop;
    const query = { ...this.#search(), prefer: [] };
    const { conflict } = await advisor.explain(query);
    if (!conflict) this.#ranOutOfTime("clash");
    const because = conflict ? this.#reasons().causes(conflict) : [];
    const { solution, dropped } = await advisor.repair({
      ...query,
      priority: this.#kept.map(([name]) => name),
    });
    if (solution) this.#kept = this.#kept.filter(([name]) => !dropped.includes(name));
    return { because, dropped: solution ? dropped : [] };
  }

  #without(name: string): Choice[] {
    return this.#kept.filter(([other]) => other !== name);
  }

  /** What some facets may be; undefined if time runs out. */
  async possible(of: readonly string[]): Promise<Map<string, Domain> | undefined> {
    const view = await inTime(this.#shop.advisor.view({ ...this.#query(), of }));
    const options = view && new Map(of.map((name) => [name, possibleIn(view.fields[name])]));
    for (const [name, left] of options ?? []) this.#options.set(name, left);
    return options;
  }

  /** Counts the values of each facet, as `view` checks them: without its own choice. Tells whether all were counted. */
  async #count(time: number): Promise<boolean> {
    const { advisor, facets } = this.#shop;
    const deadline = performance.now() + time;
    const query = (choices: readonly Choice[]) => ({
      ...this.#query(choices),
      timeLimit: Math.max(0, deadline - performance.now()),
    });
    const names = [...facets.values()].filter(({ kind, domain }) =>
      kind !== "definition" && Array.isArray(domain)
    ).map(({ name }) => name);
    const chosen = new Set(this.#kept.map(([name]) => name));
    const batches = [
      names.filter((name) => !chosen.has(name)),
      ...names.filter((name) => chosen.has(name)).map((name) => [name]),
    ];
    const count = await inTime(advisor.count(query(this.#kept))) ?? null;
    const counts = new Map<string, readonly Count[]>();
    for (const of of count === null ? [] : batches.filter(({ length }) => length > 0)) {
      const found = await inTime(advisor.counts({ ...query(this.#without(of[0])), of }));
      for (const [name, tally] of Object.entries(found ?? {})) counts.set(name, tally);
    }
    this.#report({ count, counts });
    return count !== null && counts.size === names.length;
  }

  /** The core and dead features are those of the model, whatever has been chosen. */
  async #fixed(): Promise<Answer["fixed"]> {
    const shop = this.#shop;
    if (!shop.tree || shop.fixed || this.#unfinished.includes("options")) return shop.fixed;
    const isUntouched = this.#kept.length === 0 && this.#question.where.length === 0;
    const options = isUntouched
      ? Object.fromEntries(this.#options)
      : await inTime(shop.advisor.options({ ...this.#query([]), where: [] }));
    shop.fixed = options &&
      new Map(
        Object.entries(options).flatMap(([name, left]) =>
          Array.isArray(left) && left.length === 1 ? [[name, left[0]]] : []
        ),
      );
    return shop.fixed;
  }

  async #runnersUp(best: Scored): Promise<Rival[]> {
    const { prefer, runnersUp: wanted } = this.#question;
    if (wanted === 0) return [];
    // A catalogue's ties are other products. Elsewhere they are endless variations on one solution.
    const distinct = prefer.length > 0 && !this.#shop.isCatalogue;
    const found: Rival[] = [];
    const isWhole = await takeInTime(this.#shop.advisor.ranked({ ...this.#search(), distinct }), (scored) => {
      const rival = this.#words.rival(scored, best);
      const isSame = Object.entries(scored.solution).every(([name, value]) => value === best.solution[name]);
      if (distinct ? rival.scores.length > 0 : !isSame) found.push(rival);
      return found.length < wanted;
    });
    if (isWhole === undefined) this.#ranOutOfTime("runnersUp");
    return found;
  }

  async #compromises(): Promise<Answer["compromises"]> {
    if (this.#question.prefer.length === 0) return [];
    const explanation = await this.#shop.advisor.explain(this.#search());
    if (explanation.status !== "optimal") this.#ranOutOfTime("compromises");
    const reasons = this.#reasons();
    return this.#words.criteria.map(({ entry }, i) => ({
      entry,
      because: reasons.compromise(explanation, i),
    }))
      .filter(({ because }) => because.length > 0);
  }

  /** Why the best solution lacks a value. */
  async #whyNot([name, value]: Candidate): Promise<Verdict> {
    const { advisor } = this.#shop;
    const { prefer, pin } = this.#question;
    const others = this.#without(name);
    const possible = this.#options.get(name);
    // A value that is known to be impossible has no rival to search for.
    const found = Array.isArray(possible) && !possible.includes(value)
      ? { ...await advisor.explain(this.#query([...others, [name, [value]]])), rival: null, criterion: null }
      : await inTime(advisor.whyNot(Object.fromEntries([[name, value]]), { ...this.#query(others), prefer }));
    if (found?.conflict) {
      // The value is in question, not one of the reasons.
      const given = found.conflict.given.filter((other) => other !== name);
      return { text: "ruled out by", because: this.#reasons().causes({ ...found.conflict, given }) };
    }
    if (!found?.rival || !this.#best) return TOO_LONG;
    const rival = this.#words.rival(found.rival, this.#best);
    if (found.criterion !== null) {
      return { text: `is possible, but loses on ${titleOf(this.#words.criteria[found.criterion])}.`, rival };
    }
    const isOverruled = rival.scores.length > 0 && (others.length < this.#kept.length || pin !== undefined);
    return {
      text: isOverruled ? "would be best, but for your choice." : "is possible, and just as good.",
      rival,
    };
  }
}
