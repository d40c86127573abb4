// Turns the state of the page into queries, each with a time limit. This is the file to read for how a
// configurator uses the library.
import { titleOf } from "../../../cli/output/wording.ts";
import { ModelError } from "../../../mod.ts";
import type { Count, Domain, Query, Result, Scored, Value } from "../../../mod.ts";
import type {
  Answer,
  Candidate,
  Choice,
  Finding,
  Inquiry,
  Question,
  Rival,
  Topic,
  Verdict,
} from "../protocol.ts";
import { isLate, trace } from "./curve.ts";
import { countdown, inTime, signalOf } from "./limits.ts";
import type { Shop } from "./shop.ts";
import { beats, type Outcome, Words } from "./words.ts";

/** Milliseconds for a first try at something slow, before the parts that would have to wait for it. */
const GLANCE = 300;
/** Counts are a nicety and often the hardest part, so they get this share of the time limit. */
const COUNTING_SHARE = 0.2;

const TOO_LONG: Verdict = { text: "time ran out before the reason was found." };

/** Some names, and the choices under which to ask about them. */
type Batch = readonly [of: readonly string[], choices: readonly Choice[]];

/** The page, as far as it can be reached from within a search. */
export interface Client {
  /** Whether it has a newer question. */
  isOutdated(): boolean;
  /** Whether it has sent an inquiry that the user is waiting for. */
  isWaiting(): boolean;
  report(part: Answer): void;
}

/** Answers one question on a model. */
export class Advisor {
  readonly #shop: Shop;
  readonly #question: Question;
  readonly #client: Client;
  readonly #words: Words;
  /** The choices that can hold together. */
  #kept: readonly Choice[];
  #best?: Outcome & Scored;
  readonly #options = new Map<string, Domain>();
  #unfinished: readonly Topic[] = [];
  /** Whether the running query is one that makes way for an inquiry. */
  #isPatient = false;
  readonly #signal = signalOf(() =>
    this.#client.isOutdated() || (this.#isPatient && this.#client.isWaiting())
  );

  constructor(shop: Shop, question: Question, client: Client) {
    this.#shop = shop;
    this.#question = question;
    this.#client = client;
    this.#words = new Words(shop, question);
    this.#kept = question.choices;
  }

  /** The answer in parts, the most wanted first. */
  *parts(): Generator<Answer> {
    for (const part of this.#steps()) yield { ...part, unfinished: this.#unfinished };
    yield { isChecked: true, isDone: true };
  }

  inquire(inquiry: Inquiry): Finding {
    if (inquiry.kind === "options") {
      const [batch] = this.#batches([inquiry.name]);
      return { possible: this.#possible(batch, this.#question.timeLimit)?.get(inquiry.name) };
    }
    try {
      return { verdict: this.#whyNot(inquiry.candidate) };
    } catch (error) {
      if (error instanceof ModelError) return { verdict: { text: error.reason } };
      throw error;
    }
  }

  /** What is allowed, whatever matters. */
  #query(choices = this.#kept): Query {
    const { where, timeLimit } = this.#question;
    return { prefer: [], given: Object.fromEntries(choices), where, timeLimit, signal: this.#signal };
  }

  /** What is best. */
  #search(): Query {
    const { prefer, where, pin } = this.#question;
    const { definitions, view } = this.#shop;
    const show = definitions.map((name) => view.expressionOf(name));
    return { ...this.#query(), prefer, where: pin ? [...where, pin.rule] : where, show };
  }

  *#steps(): Generator<Answer> {
    const glance = () => this.#shop.problem.solve({ ...this.#search(), timeLimit: GLANCE });
    let first = glance();
    // Nothing else can be said before a first solution, so the search gets all its time at once.
    let isSearched = first.status === "unknown";
    if (isSearched) {
      yield { best: this.#words.best(first, true), clash: null };
      first = this.#solve();
    }
    const clash = first.status === "infeasible" ? this.#wayOut() : null;
    if (clash?.dropped.length) {
      first = glance();
      isSearched = false;
    }
    const isOpen = !isSearched && (first.status === "feasible" || first.status === "unknown");
    yield { ...this.#settle(first, isOpen), clash };
    if (!first.solution && !isOpen) return;
    yield* this.#possibilities(this.#shop.listed);
    yield { fixed: this.#fixed() };
    yield* this.#possibilities(this.#shop.definitions);
    yield { isChecked: true };
    if (isOpen) yield this.#settle(this.#solve(), false);
    const { count, counts } = yield* this.#patiently(() => this.#counts(GLANCE));

    yield* this.#patiently(() => this.#curve());
    const best = this.#best;
    if (best?.status === "optimal") {
      yield* this.#patiently(() => ({ runnersUp: this.#runnersUp(best) }));
      yield* this.#patiently(() => ({ compromises: this.#compromises(best) }));
    }
    if (count !== null && counts!.size === this.#countable().length) return;
    yield* this.#patiently(() => this.#counts(COUNTING_SHARE * this.#question.timeLimit));
  }

  /** Works out a part that can wait. An inquiry stops it, and it starts again afterwards. */
  *#patiently(work: () => Answer): Generator<Answer, Answer> {
    for (;;) {
      const before = this.#unfinished;
      this.#isPatient = true;
      const part = work();
      const isStopped = this.#signal.aborted;
      this.#isPatient = false;
      if (isStopped) this.#unfinished = before;
      yield isStopped ? {} : part;
      if (!isStopped) return part;
    }
  }

  #ranOutOfTime(topic: Topic): void {
    this.#unfinished = [...this.#unfinished, topic];
  }

  /** Takes the outcome of a search as the best solution, unless an earlier search had a better one. */
  #settle(found: Outcome, isRunning: boolean): Answer {
    const { prefer } = this.#question;
    const old = this.#best;
    if (found.scores) {
      const i = prefer.findIndex((_, i) => found.scores![i] !== old?.scores[i]);
      // The proof and the bound hold for the older solution too, since it has the proved scores.
      const isWorse = old && i >= found.proven && beats(prefer[i], old.scores[i], found.scores[i]);
      this.#best = isWorse ? { ...old, proven: found.proven, bound: found.bound } : found as Outcome & Scored;
    }
    const best = this.#best ?? found;
    if (!isRunning && (best.status === "feasible" || best.status === "unknown")) this.#ranOutOfTime("best");
    return { best: this.#words.best(best, isRunning) };
  }

  /** A search with all the time allowed, which tells how it is getting on. */
  #solve(): Result {
    let latest: Scored | undefined;
    return this.#shop.problem.solve({
      ...this.#search(),
      onSolution: (found) => {
        latest = found;
      },
      onProgress: ({ proven, bound }) => {
        if (latest) this.#client.report(this.#settle({ ...latest, status: "feasible", proven, bound }, true));
      },
    });
  }

  #wayOut(): Answer["clash"] {
    const { problem } = this.#shop;
    const query = { ...this.#search(), prefer: [] };
    const { conflict } = problem.explain(query);
    if (!conflict) this.#ranOutOfTime("clash");
    const { solution, dropped } = problem.repair({ ...query, priority: this.#kept.map(([name]) => name) });
    if (solution) this.#kept = this.#kept.filter(([name]) => !dropped.includes(name));
    return { because: conflict ? this.#words.reason(conflict) : [], dropped: solution ? dropped : [] };
  }

  #without(name: string): Choice[] {
    return this.#kept.filter(([other]) => other !== name);
  }

  /** Under its own choice a facet has little left, but the user wants to see what it could change to. */
  #batches(names: readonly string[]): Batch[] {
    const chosen = new Set(this.#kept.map(([name]) => name));
    const own = names.filter((name) => chosen.has(name)).map((name): Batch => [[name], this.#without(name)]);
    const free = names.filter((name) => !chosen.has(name));
    return free.length > 0 ? [[free, this.#kept], ...own] : own;
  }

  #possible([of, choices]: Batch, timeLimit: number): Map<string, Domain> | undefined {
    const found = inTime(() => this.#shop.problem.options({ ...this.#query(choices), of, timeLimit }));
    const options = found && new Map<string, Domain>(Object.entries(found));
    for (const [name, left] of options ?? []) this.#options.set(name, left);
    return options;
  }

  *#possibilities(names: readonly string[]): Generator<Answer> {
    const timeLeft = countdown(this.#question.timeLimit);
    for (const batch of this.#unfinished.includes("options") ? [] : this.#batches(names)) {
      const options = this.#possible(batch, timeLeft());
      if (!options) return this.#ranOutOfTime("options");
      yield { options };
    }
  }

  /** The variables and attributes that list their values. */
  #countable(): string[] {
    return [...this.#shop.outline.facets.values()]
      .filter(({ kind, domain }) => kind !== "definition" && Array.isArray(domain))
      .map(({ name }) => name);
  }

  #counts(time: number): Answer {
    const { problem } = this.#shop;
    const timeLeft = countdown(time);
    const count = inTime(() => problem.count({ ...this.#query(), timeLimit: timeLeft() })) ?? null;
    const counts = new Map<string, readonly Count[]>();
    for (const [of, choices] of count === null ? [] : this.#batches(this.#countable())) {
      const found = inTime(() => problem.counts({ ...this.#query(choices), of, timeLimit: timeLeft() }));
      for (const [name, tally] of Object.entries(found ?? {})) counts.set(name, tally);
    }
    return { count, counts };
  }

  /** The core and dead features are those of the model, whatever has been chosen. */
  #fixed(): Answer["fixed"] {
    const shop = this.#shop;
    if (!shop.outline.tree || shop.fixed) return shop.fixed;
    const isUntouched = this.#kept.length === 0 && this.#question.where.length === 0;
    if (isUntouched && !shop.listed.every((name) => this.#options.has(name))) return undefined;
    const options = isUntouched
      ? shop.listed.map((name) => [name, this.#options.get(name)] as const)
      : inTime(() => Object.entries(shop.problem.options({ ...this.#query([]), where: [] })));
    const single = options?.filter(([, left]) => Array.isArray(left) && left.length === 1);
    shop.fixed = single && new Map(single.map(([name, left]) => [name, (left as Value[])[0]]));
    return shop.fixed;
  }

  #curve(): Answer {
    const curve = trace(this.#shop, this.#words, this.#question, this.#query());
    if (isLate(curve)) this.#ranOutOfTime("curve");
    return { curve };
  }

  #runnersUp(best: Scored): Rival[] {
    const { prefer, runnersUp: wanted } = this.#question;
    // A catalogue's ties are other products. Elsewhere they are endless variations on one solution.
    const distinct = prefer.length > 0 && !this.#shop.outline.isCatalogue;
    const found: Rival[] = [];
    const isFinished = wanted === 0 || inTime(() => {
      for (const scored of this.#shop.problem.ranked({ ...this.#search(), distinct })) {
        const rival = this.#words.rival(scored, best);
        const isSame = Object.entries(scored.solution).every(([name, value]) =>
          value === best.solution[name]
        );
        if (distinct ? rival.scores.length > 0 : !isSame) found.push(rival);
        if (found.length === wanted) break;
      }
      return true;
    });
    if (!isFinished) this.#ranOutOfTime("runnersUp");
    return found;
  }

  #compromises(best: Scored): Answer["compromises"] {
    if (this.#question.prefer.length === 0) return [];
    const { status, compromises } = this.#shop.problem.explain(this.#search());
    if (status !== "optimal") this.#ranOutOfTime("compromises");
    return compromises.map(({ criterion, because }) => ({
      criterion,
      because: this.#words.reason(because, best),
    }));
  }

  /** Why the best solution lacks a value. */
  #whyNot([name, value]: Candidate): Verdict {
    const { problem } = this.#shop;
    const { prefer, pin } = this.#question;
    const others = this.#without(name);
    const possible = this.#options.get(name);
    // A value that is known to be impossible has no rival to search for.
    const found = Array.isArray(possible) && !possible.includes(value)
      ? { ...problem.explain(this.#query([...others, [name, [value]]])), rival: null, criterion: null }
      : inTime(() => problem.whyNot(Object.fromEntries([[name, value]]), { ...this.#query(others), prefer }));
    if (found?.conflict) {
      // The value is in question, not one of the reasons.
      const given = found.conflict.given.filter((other) => other !== name);
      return { text: "ruled out by", because: this.#words.reason({ ...found.conflict, given }) };
    }
    if (!found?.rival || !this.#best) return TOO_LONG;
    const rival = this.#words.rival(found.rival, this.#best);
    if (found.criterion !== null) {
      return { text: `is possible, but loses on ${titleOf(prefer[found.criterion])}.`, rival };
    }
    const isOverruled = rival.scores.length > 0 && (others.length < this.#kept.length || pin !== undefined);
    return {
      text: isOverruled ? "would be best, but for your choice." : "is possible, and just as good.",
      rival,
    };
  }
}
