// Expressions of the model language under construction. A term knows its bounds, so that a lowering can
// leave out what cannot happen, and how tightly it binds, so that long chains stay flat.
import { show } from "../../model/input/messages.ts";
import type { Range } from "../../model/types.ts";
import { quoteName } from "../expressions.ts";
import { type Atom, hull, integersOf, refuse, type Values, widthOf } from "./domains.ts";

const CHOICE = 0, OR = 1, AND = 2, COMPARISON = 3, SUM = 4, PRODUCT = 5, UNARY = 6, ATOM = 7;

/** An expression. `min` and `max` enclose its value wherever it is defined. */
export interface Term extends Range {
  readonly text: string;
  readonly binding: number;
  readonly type: "integer" | "boolean" | "symbol";
  /** Set for a constant. */
  readonly value?: Atom;
  /** Set for a variable. */
  readonly variable?: { readonly name: string; readonly values: Values };
}

/** A comparison, by its XCSP name. */
export type Relation = keyof typeof RELATIONS;

const RELATIONS = { lt: "<", le: "<=", ge: ">=", gt: ">", eq: "==", ne: "!=" } as const;

/** Whether a word names a comparison. */
export function isRelation(word: string): word is Relation {
  return Object.hasOwn(RELATIONS, word);
}

function integer(text: string, binding: number, min: number, max: number): Term {
  return { text, binding, type: "integer", min, max };
}

function boolean(text: string, binding: number): Term {
  return { text, binding, type: "boolean", min: 0, max: 1 };
}

/** The condition that always holds. */
export const TRUE: Term = { text: "true", binding: ATOM, type: "boolean", min: 1, max: 1, value: 1 };
/** The condition that never holds. */
export const FALSE: Term = { text: "false", binding: ATOM, type: "boolean", min: 0, max: 0, value: 0 };

/** An integer or a symbol. */
export function constant(value: Atom): Term {
  if (typeof value === "string") {
    return { text: JSON.stringify(value), binding: ATOM, type: "symbol", min: 0, max: 0, value };
  }
  return { ...integer(String(value), value < 0 ? UNARY : ATOM, value, value), value };
}

/** A declared variable. */
export function variable(name: string, values: Values): Term {
  const text = quoteName(name);
  const type = values.symbolic ? "symbol" : "integer";
  return { text, binding: ATOM, type, min: values.min, max: values.max, variable: { name, values } };
}

/** The definition `name`, which stands for `term`. */
export function reference(name: string, { type, min, max }: Term): Term {
  return { text: name, binding: ATOM, type, min, max };
}

/** An entry of the list lookup `name`, whose entries lie in `range`. */
export function entry(name: string, index: Term, { min, max }: Range): Term {
  return integer(`${name}[${index.text}]`, ATOM, min, max);
}

/** The values that a term may take, or `undefined` if there are more than `most`. */
export function valuesOf(term: Term, most: number): readonly Atom[] | undefined {
  if (term.value !== undefined) return [term.value];
  const values = term.variable?.values;
  if (values && Array.isArray(values.domain)) return values.size <= most ? values.domain : undefined;
  return term.type !== "symbol" && widthOf(term) <= most ? integersOf(term) : undefined;
}

/** The text of an operand that must bind at least as tightly as `binding`. */
function operand(term: Term, binding: number): string {
  return term.binding < binding ? `(${term.text})` : term.text;
}

function numeric(term: Term): Term {
  return term.type === "symbol" ? refuse(`Expected an integer, but ${show(term.text)} is symbolic`) : term;
}

function call(name: string, terms: readonly Term[]): string {
  return `${name}(${terms.map((term) => term.text).join(", ")})`;
}

/** Whether a term may equal a constant. The model language refuses a comparison with a foreign symbol. */
function mayEqual(term: Term, value: Atom): boolean {
  if (term.variable) return term.variable.values.has(value);
  if (term.value !== undefined) return term.value === value;
  return typeof value === "string" || (value >= term.min && value <= term.max);
}

function checkComparable(a: Term, b: Term): void {
  if ((a.type === "symbol") === (b.type === "symbol")) return;
  refuse(`Cannot compare ${show(a.text)} with ${show(b.text)}: only one of them is symbolic`);
}

/** `a` compared with `b`. */
export function compare(a: Term, relation: Relation, b: Term): Term {
  if (relation === "eq" || relation === "ne") {
    checkComparable(a, b);
    // Only variables and constants are sure to be defined, and an undefined term fails "ne" too.
    const isSure = (term: Term) =>
      relation === "eq" || term.variable !== undefined || term.value !== undefined;
    const apart = (x: Term, y: Term) => y.value !== undefined && isSure(x) && !mayEqual(x, y.value);
    if (apart(a, b) || apart(b, a)) return relation === "eq" ? FALSE : TRUE;
    if (a.value !== undefined && a.value === b.value) return relation === "eq" ? TRUE : FALSE;
  } else [a, b].forEach(numeric);
  const side = (term: Term) => operand(term.type === "boolean" ? asInteger(term) : term, SUM);
  return boolean(`${side(a)} ${RELATIONS[relation]} ${side(b)}`, COMPARISON);
}

/** `a == b`. */
export function equal(a: Term, b: Term | Atom): Term {
  return compare(a, "eq", typeof b === "object" ? b : constant(b));
}

/** Whether a term equals one of some others. */
export function among(term: Term, options: readonly Term[]): Term {
  for (const option of options) checkComparable(term, option);
  const possible = options.filter((option) => option.value === undefined || mayEqual(term, option.value));
  if (possible.length < 2 || term.value !== undefined) {
    return any(possible.map((option) => equal(term, option)));
  }
  const list = possible.map((option) => asInteger(option).text).join(", ");
  return boolean(`${operand(asInteger(term), SUM)} in [${list}]`, COMPARISON);
}

/** Whether a term lies in one of some intervals. */
export function within(term: Term, ranges: readonly Range[]): Term {
  const interval = ({ min, max }: Range) =>
    all([
      term.variable && numeric(term).min >= min ? TRUE : compare(term, "ge", constant(min)),
      term.variable && term.max <= max ? TRUE : compare(term, "le", constant(max)),
    ]);
  const points = ranges.filter(({ min, max }) => min === max).map(({ min }) => constant(min));
  return any([among(term, points), ...ranges.filter(({ min, max }) => min < max).map(interval)]);
}

/** A term as a condition. XCSP writes truth as 1 and falsehood as 0. */
export function truth(term: Term): Term {
  if (term.type === "boolean") return term;
  return numeric(term).min >= 0 && term.max <= 1 ? equal(term, 1) : compare(term, "ne", constant(0));
}

/** A condition as 0 or 1; any other term as it is. */
function asInteger(term: Term): Term {
  if (term.type !== "boolean") return term;
  return term.value === undefined ? count([term]) : constant(term.value);
}

/** The opposite of a condition. */
export function not(term: Term): Term {
  const condition = truth(term);
  if (condition.value !== undefined) return condition.value ? FALSE : TRUE;
  return boolean(`!${operand(condition, ATOM)}`, UNARY);
}

function junction(
  terms: readonly Term[],
  sign: string,
  binding: number,
  neutral: Term,
  decisive: Term,
): Term {
  const open = terms.map(truth).filter((term) => term !== neutral);
  if (open.includes(decisive)) return decisive;
  if (open.length < 2) return open[0] ?? neutral;
  return boolean(open.map((term) => operand(term, binding)).join(sign), binding);
}

/** Whether every condition holds. */
export function all(terms: readonly Term[]): Term {
  return junction(terms, " && ", AND, TRUE, FALSE);
}

/** Whether some condition holds. */
export function any(terms: readonly Term[]): Term {
  return junction(terms, " || ", OR, FALSE, TRUE);
}

/** Whether `then` holds wherever `given` does. */
export function implies(given: Term, then: Term): Term {
  return any([not(given), then]);
}

/** Whether two conditions agree. */
export function iff(left: Term, right: Term): Term {
  const [a, b] = [truth(left), truth(right)];
  if (a.value !== undefined) return a.value ? b : not(b);
  if (b.value !== undefined) return b.value ? a : not(a);
  return boolean(`${operand(a, OR)} <-> ${operand(b, OR)}`, CHOICE);
}

/** `condition ? a : b`. */
export function choose(condition: Term, a: Term, b: Term): Term {
  checkComparable(a, b);
  if (a.type !== b.type) [a, b] = [asInteger(a), asInteger(b)];
  const text = `${operand(truth(condition), OR)} ? ${operand(a, OR)} : ${operand(b, OR)}`;
  return { text, binding: CHOICE, type: a.type, ...hull([a, b]) };
}

/** The number of conditions that hold. */
export function count(terms: readonly Term[]): Term {
  const open = terms.map(truth).filter((term) => term !== FALSE);
  return open.length > 0 ? integer(call("count", open), ATOM, 0, open.length) : constant(0);
}

/** Whether no two terms are equal. */
export function distinct(terms: readonly Term[]): Term {
  if (terms.length < 3) return terms.length < 2 ? TRUE : compare(terms[0], "ne", terms[1]);
  for (const term of terms) checkComparable(terms[0], term);
  return boolean(call("allDifferent", terms.map(asInteger)), ATOM);
}

/** Whether two or more successors, which are positions from 0, form one loop; with `maySkip`, of any of them. */
export function loop(successors: readonly Term[], maySkip: boolean): Term {
  return boolean(call(maySkip ? "subcircuit" : "circuit", successors), ATOM);
}

/** The sum of some terms. */
export function sum(terms: readonly Term[]): Term {
  const parts = terms.map(numeric).filter((term) => term.value !== 0);
  if (parts.length < 2) return asInteger(parts[0] ?? constant(0));
  const total = (bound: "min" | "max") => parts.reduce((sum, term) => sum + term[bound], 0);
  return integer(parts.map((term) => operand(term, SUM)).join(" + "), SUM, total("min"), total("max"));
}

/** `a - b`. */
export function subtract(a: Term, b: Term): Term {
  if (b.value === 0) return asInteger(numeric(a));
  const text = `${operand(numeric(a), SUM)} - ${operand(numeric(b), PRODUCT)}`;
  return integer(text, SUM, a.min - b.max, a.max - b.min);
}

/** `-a`. */
export function negate(a: Term): Term {
  return integer(`-${operand(numeric(a), ATOM)}`, UNARY, -a.max, -a.min);
}

/** The product of some terms. */
export function product(terms: readonly Term[]): Term {
  const factors = terms.map(numeric).filter((term) => term.value !== 1);
  if (factors.length < 2) return asInteger(factors[0] ?? constant(1));
  let [min, max] = [1, 1];
  for (const factor of factors) {
    // Bounds may overflow to infinity, and infinity times zero is zero here.
    const corners = [min * factor.min, min * factor.max, max * factor.min, max * factor.max].map((x) =>
      x || 0
    );
    [min, max] = [Math.min(...corners), Math.max(...corners)];
  }
  return integer(factors.map((term) => operand(term, PRODUCT)).join(" * "), PRODUCT, min, max);
}

/** `abs(a)`. */
export function absolute(a: Term): Term {
  return integer(call("abs", [numeric(a)]), ATOM, Math.max(0, a.min, -a.max), Math.max(-a.min, a.max));
}

/** The quotient or remainder of a division that truncates toward zero. */
export function divide(name: "div" | "mod", a: Term, b: Term): Term {
  const most = Math.min(absolute(a).max, name === "mod" ? Math.max(0, absolute(b).max - 1) : Infinity);
  const isNatural = a.min >= 0 && (name === "mod" || b.min >= 0);
  return integer(call(name, [a, numeric(b)]), ATOM, isNatural ? 0 : -most, most);
}

/** The least or the greatest of some terms. */
export function extreme(name: "min" | "max", terms: readonly Term[]): Term {
  if (terms.length < 2) {
    return asInteger(numeric(terms[0] ?? refuse(`The ${name}imum of an empty list is undefined`)));
  }
  const bound = (side: "min" | "max") =>
    terms.reduce((best, term) => Math[name](best, term[side]), terms[0][side]);
  return integer(call(name, terms.map(numeric)), ATOM, bound("min"), bound("max"));
}

/** The greatest total height of some tasks at any instant. Each is its origin, its length and, if not 1, its height. */
export function peak(tasks: readonly (readonly Term[])[]): Term {
  const spans = tasks.map((task) => call("during", task.map(numeric)));
  const most = tasks.reduce((total, [, , height]) => total + (height?.max ?? 1), 0);
  return integer(`peak(${spans.join(", ")})`, ATOM, 0, most);
}
