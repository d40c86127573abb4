// The model that an XCSP file is lowered to, and the account of its size.
import { LIMITS } from "../../model/input/limits.ts";
import { show } from "../../model/input/messages.ts";
import type { Constraint, Criterion, Model, Row } from "../../model/types.ts";
import { checkVariableCount, modelOf } from "../variables.ts";
import { hull, parseDomain, refuse, type Values } from "./domains.ts";
import { constant, entry, reference, type Term, TRUE, truth, variable, within } from "./terms.ts";
import { Tables } from "./tuples.ts";

/** A few bytes of XCSP can stand for a great many terms: `x[]` in a group, say, or pairs of tasks. */
const MAX_TERMS = 20_000_000;

/** Collects variables, definitions and constraints. */
export class Builder {
  readonly #variables = new Map<string, Term>();
  readonly #symbols = new Set<string>();
  readonly #domains = new Map<string, Values>();
  readonly #constraints: Constraint[] = [];
  /** By the expression, and by the entries joined with commas, so that equal ones are made once. */
  readonly #definitions = new Map<string, string>();
  readonly #lookups = new Map<string, [string, readonly (number | null)[]]>();
  #terms = 0;
  #values = 0;
  readonly tables: Tables = new Tables();

  /** Announces that about this many terms are about to be made, and refuses if that is too many. */
  reserve(terms: number): void {
    this.#terms += terms;
    if (!(this.#terms <= MAX_TERMS)) {
      refuse(`The constraints expand to more than the limit of ${MAX_TERMS} terms`);
    }
  }

  /** Announces a text that is about to be read or kept. Long names and padding cost too, not just terms. */
  reserveText(length: number): void {
    this.reserve(length / 32);
  }

  /** Announces that this many variables are about to be declared. */
  reserveVariables(count: number): void {
    checkVariableCount(this.#variables.size + this.#definitions.size + count, "");
  }

  /** The values that a text lists; the same object for the same text. */
  domain(text: string, symbolic = false): Values {
    const key = `${symbolic} ${text.trim()}`;
    let values = this.#domains.get(key);
    if (values) return values;
    this.#domains.set(key, values = parseDomain(text, symbolic));
    if (!Array.isArray(values.domain)) return values;
    this.reserve(values.size);
    if (symbolic) values.domain.forEach((symbol) => this.#symbols.add(symbol));
    return values;
  }

  declare(name: string, values: Values): void {
    if (this.#variables.has(name)) refuse(`The variable ${show(name)} is declared twice`);
    this.reserveVariables(1);
    if (Array.isArray(values.domain)) this.#values += values.size;
    if (this.#values > LIMITS.values) {
      refuse(`The domains list more than the limit of ${LIMITS.values} values`);
    }
    this.#variables.set(name, variable(name, values));
    this.reserve(values.pieces?.length ?? 0);
  }

  /** Takes back the declaration of a variable that nothing refers to. */
  withdraw(name: string): void {
    this.#variables.delete(name);
  }

  /** The variable of this name, or else the symbolic value. */
  find(name: string): Term | undefined {
    return this.#variables.get(name) ?? (this.#symbols.has(name) ? constant(name) : undefined);
  }

  names(): Iterable<string> {
    return this.#variables.keys();
  }

  #freshName(stem: string, number: number): string {
    let name = `_${stem}${number}`;
    while (this.#variables.has(name)) name = `_${name}`;
    return name;
  }

  /** A short term with the value of `term`, for one that is used more than once. */
  share(term: Term): Term {
    if (term.variable || term.value !== undefined || /^\w+$/.test(term.text)) return term;
    let name = this.#definitions.get(term.text);
    if (!name) {
      this.reserveVariables(1);
      this.reserveText(term.text.length);
      this.#definitions.set(term.text, name = this.#freshName("d", this.#definitions.size));
    }
    return reference(name, term);
  }

  /** `entries[index]`, which is undefined for a null entry and outside the list. */
  lookup(entries: readonly (number | null)[], index: Term): Term {
    const key = entries.join();
    if (!this.#lookups.has(key)) this.#lookups.set(key, [this.#freshName("t", this.#lookups.size), entries]);
    const range = hull(
      entries.filter((value) => value !== null).map((value) => ({ min: value, max: value })),
    );
    return entry(this.#lookups.get(key)![0], index, range);
  }

  /** Adds a constraint. */
  require(condition: Term, name?: string): void {
    const rule = truth(condition);
    this.reserveText(rule.text.length);
    if (rule !== TRUE) this.#constraints.push(name === undefined ? rule.text : { name, rule: rule.text });
  }

  /** Adds a table, less the rows that its variables cannot take. */
  table(terms: readonly Term[], rows: readonly Row[], allowed: boolean, name?: string): void {
    const variables = terms.map((term) =>
      term.variable ?? refuse(`A table is over variables, which ${show(term.text)} is not`)
    );
    const head = { ...(name === undefined ? {} : { name }), scope: variables.map(({ name }) => name) };
    const fitted = this.tables.fit(rows, variables.map(({ values }) => values));
    this.#constraints.push(allowed ? { ...head, allow: fitted } : { ...head, forbid: fitted });
  }

  finish(prefer: readonly Criterion[] = []): Model {
    for (const [name, term] of this.#variables) {
      const { pieces } = term.variable!.values;
      if (pieces) this.require(within(term, pieces), `domain of ${name}`);
    }
    const definitions = [...this.#definitions].map(([text, name]) => [name, text]);
    return modelOf([...this.#variables].map(([name, term]) => [name, term.variable!.values.domain]), {
      ...(this.#lookups.size > 0 ? { lookups: Object.fromEntries(this.#lookups.values()) } : {}),
      ...(definitions.length > 0 ? { define: Object.fromEntries(definitions) } : {}),
      constraints: this.#constraints,
      ...(prefer.length > 0 ? { prefer } : {}),
    });
  }
}
