// The XCSP3 constraints that compare: allDifferent, allEqual, ordered, lex, instantiation and clause.
import { show } from "../../model/input/messages.ts";
import type { Builder } from "./builder.ts";
import { occurrences } from "./counting.ts";
import { refuse } from "./domains.ts";
import { checkLength, type Parts, transpose } from "./parts.ts";
import {
  all,
  among,
  any,
  compare,
  constant,
  count,
  distinct,
  equal,
  not,
  sum,
  type Term,
  TRUE,
} from "./terms.ts";

type Order = "lt" | "le" | "ge" | "gt";

const CASES = new Map<string, Order>([
  ["increasing", "le"],
  ["strictlyIncreasing", "lt"],
  ["decreasing", "ge"],
  ["strictlyDecreasing", "gt"],
]);

/** `link` for each two items. */
export function eachPair<T>(
  items: readonly T[],
  builder: Builder,
  cost: number,
  link: (a: T, b: T) => Term,
): Term {
  builder.reserve(cost * items.length * (items.length - 1) / 2);
  return all(items.flatMap((a, i) => items.slice(i + 1).map((b) => link(a, b))));
}

function eachNeighbour<T>(items: readonly T[], link: (a: T, b: T, index: number) => Term): Term {
  return all(items.slice(1).map((b, i) => link(items[i], b, i)));
}

function differentExcept(list: readonly Term[], except: readonly Term[], builder: Builder): Term {
  if (except.length === 0) return distinct(list);
  const terms = list.map((term) => builder.share(term));
  const byValue = except.every((term) => term.value !== undefined)
    ? occurrences(terms, except, builder)
    : undefined;
  if (byValue) {
    return all(byValue.map((takers) => takers.length > 1 ? compare(count(takers), "le", constant(1)) : TRUE));
  }
  return eachPair(terms, builder, 1 + except.length, (a, b) => any([compare(a, "ne", b), among(a, except)]));
}

/** Several lists, with a test of whether one of them is an `<except>` tuple. */
function vectors(parts: Parts): { list: Term[]; exempt: Term }[] {
  const lists = parts.lists().map((list) => list.map((term) => parts.builder.share(term)));
  const element = parts.element.child("except");
  const except = element ? parts.matrix(element) : [];
  if (element) checkLength(except[0], lists[0].length, "values in each tuple of <except>");
  parts.builder.reserve(lists.length * lists[0].length * except.length);
  return lists.map((list) => ({
    list,
    exempt: parts.builder.share(
      any(except.map((tuple) => all(list.map((term, i) => equal(term, tuple[i]))))),
    ),
  }));
}

/** No two terms are equal; or no two in a row or column of a matrix; or no two of several lists. */
export function allDifferent(parts: Parts): Term {
  const { element, builder } = parts;
  if (element.children("list").length > 1) {
    const lists = vectors(parts);
    return eachPair(
      lists,
      builder,
      lists[0].list.length + 1,
      (a, b) => any([...a.list.map((term, i) => compare(term, "ne", b.list[i])), a.exempt]),
    );
  }
  const matrix = element.child("matrix");
  const rows = matrix ? parts.matrix(matrix) : [parts.list()];
  const except = parts.values("except");
  return all(
    (matrix ? [...rows, ...transpose(rows)] : rows).map((line) => differentExcept(line, except, builder)),
  );
}

/** All terms, or all of several lists, are equal, but for those in `<except>`. */
export function allEqual(parts: Parts): Term {
  const { element, builder } = parts;
  const singles = () => {
    const except = parts.values("except");
    const list = parts.list().map((term) => builder.share(term));
    builder.reserve(list.length * except.length);
    return list.map((term) => ({ list: [term], exempt: builder.share(among(term, except)) }));
  };
  const items = element.children("list").length > 1 ? vectors(parts) : singles();
  const same = (a: typeof items[0], b: typeof items[0]) =>
    any([all(a.list.map((term, i) => equal(term, b.list[i]))), a.exempt, b.exempt]);
  if (!element.child("except")) return eachNeighbour(items, same);
  return eachPair(items, builder, (items[0]?.list.length ?? 0) + 2, same);
}

function orderOf(parts: Parts): Order {
  const named = parts.element.attribute("case");
  if (named !== undefined) return CASES.get(named) ?? refuse(`case=${show(named)} is not supported`);
  const operator = parts.text(parts.element.requiredChild("operator")).trim();
  return [...CASES.values()].find((order) => order === operator) ??
    refuse(`Expected the operator lt, le, ge or gt, found ${show(operator)}`);
}

function lexOrdered(a: readonly Term[], order: Order, b: readonly Term[], builder: Builder): Term {
  if (a.length === 0) return order.endsWith("e") ? TRUE : not(TRUE);
  const [strict, weak] = order.startsWith("l") ? ["lt", "le"] as const : ["gt", "ge"] as const;
  builder.reserve(3 * a.length);
  // From the last position back, each suffix is a definition, so that nesting does not grow with the length.
  let suffix = compare(a[a.length - 1], order, b[a.length - 1]);
  for (let i = a.length - 2; i >= 0; i--) {
    suffix = all([compare(a[i], weak, b[i]), any([compare(a[i], strict, b[i]), builder.share(suffix)])]);
  }
  return suffix;
}

/** Lists, or both the rows and the columns of a matrix, are in lexicographic order. */
export function lex(parts: Parts): Term {
  const order = orderOf(parts);
  const matrix = parts.element.child("matrix");
  const rows = matrix ? parts.matrix(matrix) : parts.lists();
  if (!matrix && rows.length === 0) refuse("<lex> needs a <matrix> or a <list>");
  const chain = (lists: Term[][]) => eachNeighbour(lists, (a, b) => lexOrdered(a, order, b, parts.builder));
  return all([chain(rows), matrix ? chain(transpose(rows)) : TRUE]);
}

/** Each term, plus its length, is in order with the next. */
export function ordered(parts: Parts): Term {
  if (parts.element.children("list").length > 1 || parts.element.child("matrix")) return lex(parts);
  const order = orderOf(parts);
  const list = parts.list();
  const element = parts.element.child("lengths");
  const lengths = element &&
    checkLength(parts.terms(element), list.length - 1, "lengths, one less than the list has");
  return eachNeighbour(list, (a, b, i) => compare(lengths ? sum([a, lengths[i]]) : a, order, b));
}

/** Each variable has the value at its position; `*` leaves it free. */
export function instantiation(parts: Parts): Term {
  // A solver's output may be pasted in as a constraint, with the labels that the solver gave it.
  if (parts.element.attribute("type") !== undefined) {
    parts.element.choice("type", ["solution", "optimum"]);
    parts.element.attribute("cost");
  }
  const list = parts.required("list");
  const values = checkLength(
    parts.items(parts.element.requiredChild("values")),
    list.length,
    "values, one a variable",
  );
  return all(list.map((term, i) => values[i] === "*" ? TRUE : equal(term, parts.parse(values[i]))));
}

/** Some literal holds. */
export function clause(parts: Parts): Term {
  return any(parts.list());
}
