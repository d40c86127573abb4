// `for`: what it ranges over, its repetitions, and their size, which is found before any is written out.
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import * as build from "./build.ts";
import { candidates } from "./filters.ts";
import type { Node, Outcome } from "./node.ts";
import { bind, boundTo, type Scope } from "./scope.ts";
import type { Syntax } from "./syntax.ts";
import { Collection, Datum, Items, NO, type Scalar, type Term, toNode } from "./terms.ts";

/** The budget's units for trying one combination. */
const COMBINATION_COST = 20;

/** Takes a repetition or an item. `guard` is the condition that it is there, or null if it always is. */
export type Visitor = (guard: Node | null) => void;

/** The value of something that must be known before any search. */
function known(scalar: Scalar, what: string, scope: Scope): Outcome {
  if (scalar instanceof Datum) return scalar.value;
  const fixed = scope.names.fixed(scalar);
  if (fixed) return fixed[0];
  const name = firstName(scalar, scope);
  throw new ModelError("", what.replace("…", () => name ? `the variable ${show(name)}` : "a variable"));
}

function firstName(node: Node, scope: Scope): string | undefined {
  const varying = node.args.find((arg) => !scope.names.fixed(arg));
  return scope.names.nameOf(node) ?? (varying && firstName(varying, scope));
}

/** An integer that is data. An error says that `what` must be `kind`. */
export function integer(
  syntax: Syntax,
  scope: Scope,
  what = "the ends of a range",
  kind = "integers",
): number {
  const scalar = scope.scalar(syntax);
  scope.blameValue(syntax);
  const value = known(scalar, `${what} must be data, but this depends on …`, scope);
  if (Number.isSafeInteger(value)) return value as number;
  const found = value === undefined ? "undefined" : show(typeof value === "object" && value ? +value : value);
  throw new ModelError("", `${what} must be ${kind}, but this is ${found}`);
}

/** The items of `a..b`. */
export function rangeOf({ args }: Syntax, scope: Scope): Collection {
  const first = integer(args[0], scope);
  return new Items(Math.max(0, integer(args[1], scope) - first + 1), (i) => new Datum(first + i));
}

/** The items of `[…]`. */
export function listOf({ args }: Syntax, scope: Scope): Collection {
  const terms: Term[] = [];
  const guards: (Node | null)[] = [];
  for (const arg of args) {
    const add = (guard: Node | null): void => {
      const item = arg.kind === "for" ? arg.args.at(-1)! : arg;
      terms.push(item.kind === "literal" ? new Datum(item.value) : scope.term(item));
      guards.push(guard);
    };
    if (arg.kind === "for") repeat(arg, scope, add);
    else add(null);
  }
  const present = guards.some(Boolean) ? guards.map((guard) => guard ?? build.constant(true)) : undefined;
  return new Items(terms.length, (i) => terms[i], undefined, present);
}

/** What follows an `in`. */
export function collectionOf(syntax: Syntax, scope: Scope): Collection {
  const isFree = syntax.kind === "name" && !boundTo(syntax.text, scope);
  const named = isFree ? scope.names.list(syntax.text) ?? scope.names.find(syntax.text) : undefined;
  scope.blameValue(syntax);
  if (isFree && !named) throw scope.names.unknown(syntax.text, "list", []);
  const term = named ?? scope.term(syntax);
  if (term instanceof Collection) return term;
  // An attribute that no record fills may as well be a list.
  const values = term instanceof Datum ? [term.value] : term.facts.values;
  if (syntax.kind !== "literal" && values?.every((value) => value === null)) return new Items(0, () => NO);
  scope.blameValue(syntax);
  throw new ModelError("", "expected a list, such as [1, 2], 1..5 or the name of one in the data");
}

function passes(filter: Syntax | undefined, scope: Scope): boolean {
  if (!filter) return true;
  const condition = scope.condition(filter);
  if (condition instanceof Datum) return condition.value === true;
  scope.blameValue(filter);
  const reason =
    `"if" filters on data, but this depends on …; move it into the rule, as in a -> b or a ? x : 0`;
  return known(condition, reason, scope) === true;
}

function both(a: Node | null, b: Node | undefined): Node | null {
  return a && b ? build.logical("and", [a, b]) : a ?? b ?? null;
}

/** Binds a clause's name to each item in turn, or to those at some `positions`. */
function each(
  { text: name }: Syntax,
  items: Collection,
  positions: readonly number[] | null,
  scope: Scope,
  visit: (position: number) => void,
): void {
  const outer = scope.bound;
  const count = positions?.length ?? items.size;
  for (let i = 0; i < count; i++) {
    const position = positions ? positions[i] : i;
    scope.allowance.budget.spend(COMBINATION_COST);
    scope.bound = bind(name, items, position, outer);
    visit(position);
  }
  scope.bound = outer;
}

/** Calls `visit` for each repetition of a `for`, with its names bound. */
export function repeat(
  loop: Syntax,
  scope: Scope,
  visit: Visitor,
  depth = 0,
  guard: Node | null = null,
): void {
  const clause = loop.args[depth];
  if (clause.kind !== "each") return visit(guard);
  const items = itemsOf(clause, scope);
  each(clause, items, candidates(clause, items, scope), scope, (position) => {
    if (!passes(clause.args[1], scope)) return;
    repeat(loop, scope, visit, depth + 1, both(guard, items.guards?.[position]));
  });
}

/** Takes from the allowance all that the loops in an expression will write out, building next to nothing. */
export function measure(syntax: Syntax, scope: Scope): void {
  if (!syntax.repeats) return;
  if (syntax.kind !== "for") return syntax.args.forEach((arg) => measure(arg, scope));
  const { bound } = scope;
  try {
    attemptUnfiltered(syntax, 0, scope);
    measureLoop(syntax, 0, false, scope);
  } catch (error) {
    // Any other fault may lie in a branch that the data rules out. If not, it is met again.
    if (!(error instanceof ModelError) || scope.allowance.isSpent) throw error;
    scope.bound = bound;
  }
}

/** The items of a clause, with its name blamed for what follows. */
function itemsOf(clause: Syntax, scope: Scope): Collection {
  const items = collectionOf(clause.args[0], scope);
  scope.blame(clause);
  return items;
}

/** Counts the combinations up to the first `if`, which is quick, so that too many are refused untried. */
function attemptUnfiltered(loop: Syntax, depth: number, scope: Scope): void {
  const clause = loop.args[depth];
  measure(clause.args[0], scope);
  const items = itemsOf(clause, scope);
  if (clause.args[1]) return scope.allowance.attempt(candidates(clause, items, scope)?.length ?? items.size);
  if (loop.args[depth + 1].kind !== "each") return;
  scope.allowance.attempt(items.size);
  each(clause, items, null, scope, () => attemptUnfiltered(loop, depth + 1, scope));
}

function measureLoop(loop: Syntax, depth: number, isPastFilter: boolean, scope: Scope): void {
  const { allowance } = scope;
  const clause = loop.args[depth];
  const next = loop.args[depth + 1];
  const [source, filter] = clause.args;
  const isLast = next.kind !== "each";
  if (isPastFilter) measure(source, scope);
  const items = itemsOf(clause, scope);
  const positions = candidates(clause, items, scope);
  if (isLast && !filter) allowance.write(items.size * next.size);
  else if (isPastFilter) allowance.attempt(positions?.length ?? items.size);
  if (isLast && !filter && !next.repeats) return;
  each(clause, items, positions, scope, () => {
    if (filter) measure(filter, scope);
    if (!passes(filter, scope)) return;
    if (!isLast) return measureLoop(loop, depth + 1, isPastFilter || filter !== undefined, scope);
    scope.blame(clause);
    if (filter) allowance.write(next.size);
    measure(next, scope);
  });
}

/** A condition that need hold only where its guard does. */
export function whenPresent(guard: Node | null, condition: Scalar): Scalar {
  return guard ? build.logical("or", [build.logical("not", [guard]), toNode(condition)]) : condition;
}
