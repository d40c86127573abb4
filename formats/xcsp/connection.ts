// The XCSP3 constraints that tie values to positions: minimum, maximum, their Arg forms, element and channel.
import type { Builder } from "./builder.ts";
import { refuse } from "./domains.ts";
import { checkLength, type Condition, type Parts } from "./parts.ts";
import { anyBefore } from "./sequences.ts";
import * as t from "./terms.ts";
import type { Term } from "./terms.ts";
import type { Element } from "../xml.ts";

/** A list whose positions are numbered from `start`. */
interface Indexed {
  readonly terms: readonly Term[];
  readonly start: number;
}

/** The terms of a list, which must have some, and its `startIndex`. */
export function indexed(parts: Parts, list: Element): Indexed {
  const terms = parts.terms(list, true).map((term) => parts.builder.share(term));
  if (terms.length === 0) list.fail(`The list of <${parts.element.tag}> is empty`);
  return { terms, start: list.integerAttribute("startIndex", 0) };
}

/** Whether a term is one of `length` positions, numbered from `start`. */
function isPosition(index: Term, start: number, length: number): Term {
  return t.within(index, [{ min: start, max: start + length - 1 }]);
}

/** `<index>` points at a term that passes `test`: any of them, the first or the last, as its rank says. */
function pointsAt(parts: Parts, element: Element, { terms, start }: Indexed, test: Condition["test"]): Term {
  const { builder } = parts;
  const index = builder.share(parts.single(element));
  const rank = element.choice("rank", ["any", "first", "last"]);
  const rules = [isPosition(index, start, terms.length)];
  const constants = integers(terms);
  if (constants) rules.push(test(builder.lookup(constants, t.subtract(index, t.constant(start)))));
  terms.forEach((term, i) => {
    if (!constants) rules.push(t.any([t.compare(index, "ne", t.constant(start + i)), test(term)]));
    if (rank === "any") return;
    rules.push(
      t.implies(test(term), t.compare(index, rank === "first" ? "le" : "ge", t.constant(start + i))),
    );
  });
  return t.all(rules);
}

function integers(terms: readonly Term[]): number[] | undefined {
  const values = terms.map((term) => term.value);
  return values.every((value) => typeof value === "number") ? values : undefined;
}

function extremum(name: "min" | "max", parts: Parts): Term {
  const { element, builder } = parts;
  const index = element.child("index");
  if (!index) {
    element.requiredChild("list").integerAttribute("startIndex", 0);
    return parts.condition().test(t.extreme(name, parts.list()));
  }
  const list = indexed(parts, element.requiredChild("list"));
  const best = builder.share(t.extreme(name, list.terms));
  const reached = pointsAt(parts, index, list, (term) => t.equal(term, best));
  return element.child("condition") ? t.all([reached, parts.condition().test(best)]) : reached;
}

/** The least term meets the condition, and `<index>` points at it. */
export function minimum(parts: Parts): Term {
  return extremum("min", parts);
}

/** The greatest term meets the condition, and `<index>` points at it. */
export function maximum(parts: Parts): Term {
  return extremum("max", parts);
}

function extremumPosition(name: "min" | "max", parts: Parts): Term {
  const { element, builder } = parts;
  const rank = element.choice("rank", ["any", "first", "last"]);
  const { terms, start } = indexed(parts, element.requiredChild("list"));
  const { test } = parts.condition();
  const best = builder.share(t.extreme(name, terms));
  const places = terms.map((term, i) => ({
    isBest: t.equal(term, best),
    passes: test(t.constant(start + i)),
  }));
  const some = t.any(places.map(({ isBest, passes }) => t.all([isBest, passes])));
  if (rank === "any") return some;
  if (rank === "last") places.reverse();
  const seen = anyBefore(places.slice(0, -1).map(({ isBest }) => isBest), builder);
  return t.all([some, ...places.map(({ isBest, passes }, i) => t.any([t.not(isBest), seen[i], passes]))]);
}

/** A position of the least term meets the condition: any, the first or the last, as the rank says. */
export function minimumArg(parts: Parts): Term {
  return extremumPosition("min", parts);
}

/** A position of the greatest term meets the condition: any, the first or the last, as the rank says. */
export function maximumArg(parts: Parts): Term {
  return extremumPosition("max", parts);
}

function matrixElement(parts: Parts, matrix: Element, test: Condition["test"]): Term {
  const { builder } = parts;
  const rows = parts.matrix(matrix);
  const index = parts.element.requiredChild("index");
  index.choice("rank", ["any"]);
  const [row, column] = checkLength(parts.terms(index), 2, "indexes, the row and the column")
    .map((term) => builder.share(term));
  const [top, left] = [
    matrix.integerAttribute("startRowIndex", 0),
    matrix.integerAttribute("startColIndex", 0),
  ];
  const inside = [isPosition(row, top, rows.length), isPosition(column, left, rows[0].length)];
  const constants = integers(rows.flat());
  if (constants) {
    const above = t.product([t.subtract(row, t.constant(top)), t.constant(rows[0].length)]);
    return t.all([
      ...inside,
      test(builder.lookup(constants, t.sum([above, t.subtract(column, t.constant(left))]))),
    ]);
  }
  const differs = (term: Term, value: number) => t.compare(term, "ne", t.constant(value));
  const cells = rows.flatMap((terms, i) =>
    terms.map((term, j) => t.any([differs(row, top + i), differs(column, left + j), test(term)]))
  );
  return t.all([...inside, ...cells]);
}

/** The term at `<index>`, or some term if there is no index, equals `<value>` or meets the condition. */
export function element(parts: Parts): Term {
  const value = parts.element.child("value");
  const wanted = value && parts.builder.share(parts.single(value));
  const test = wanted ? (term: Term) => t.equal(term, wanted) : parts.condition().test;
  const matrix = parts.element.child("matrix");
  if (matrix) return matrixElement(parts, matrix, test);
  const list = parts.element.requiredChild("list");
  const index = parts.element.child("index");
  if (index) return pointsAt(parts, index, indexed(parts, list), test);
  list.integerAttribute("startIndex", 0);
  return t.any(parts.terms(list).map(test));
}

/** Each term of `from` points at a term of `to` that points back at it. */
function inverse(from: Indexed, to: Indexed, builder: Builder): Term {
  builder.reserve(2 * from.terms.length * to.terms.length);
  // If `to` is longer, its spare terms are free, and may point at a term that does not point back.
  const isMutual = from.terms.length === to.terms.length;
  const rules = from.terms.map((term) => isPosition(term, to.start, to.terms.length));
  if (isMutual && from !== to) {
    for (const term of to.terms) rules.push(isPosition(term, from.start, from.terms.length));
  }
  from.terms.forEach((x, i) =>
    to.terms.forEach((y, j) => {
      if (from === to && j <= i) return;
      rules.push((isMutual ? t.iff : t.implies)(t.equal(x, to.start + j), t.equal(y, from.start + i)));
    })
  );
  return t.all(rules);
}

/** A list is its own inverse, or that of a second list; or its single 1 is at the position `<value>`. */
export function channel(parts: Parts): Term {
  const { element, builder } = parts;
  const lists = (element.hasChildren ? element.children("list") : [element]).map((list) =>
    indexed(parts, list)
  );
  if (lists.length < 1 || lists.length > 2) refuse("<channel> needs one <list> or two");
  const [first, second = first] = lists;
  const value = lists.length === 1 ? element.child("value") : undefined;
  if (!value) {
    if (first.terms.length > second.terms.length) {
      refuse("The first list of <channel> is longer than the second");
    }
    return inverse(first, second, builder);
  }
  const position = builder.share(parts.single(value));
  const flags = first.terms.map((term, i) => t.iff(t.equal(term, 1), t.equal(position, first.start + i)));
  return t.all([isPosition(position, first.start, first.terms.length), ...flags]);
}
