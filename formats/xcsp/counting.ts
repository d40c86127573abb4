// The XCSP3 constraints that add up or count: sum, flow, count, nValues and cardinality.
import type { Builder } from "./builder.ts";
import { type Atom, parseInterval, refuse } from "./domains.ts";
import { checkLength, type Parts } from "./parts.ts";
import * as t from "./terms.ts";
import type { Term } from "./terms.ts";

/**
 * For each value outside the constants `except`, the conditions under which a term takes it. Undefined where
 * the domains are so wide that comparing the terms in pairs is shorter.
 */
export function occurrences(
  terms: readonly Term[],
  except: readonly Term[],
  builder: Builder,
): Term[][] | undefined {
  const most = 2 * terms.length + 16;
  const takers = new Map<Atom, Term[]>();
  for (const term of terms) {
    const values = t.valuesOf(term, most);
    if (!values) return undefined;
    builder.reserve(values.length);
    for (const value of values) {
      if (!takers.has(value)) takers.set(value, []);
      takers.get(value)!.push(t.equal(term, value));
    }
  }
  for (const { value } of except) takers.delete(value!);
  return [...takers.values()];
}

/** The number of distinct values that some terms take, outside `except`. */
export function distinctCount(list: readonly Term[], except: readonly Term[], builder: Builder): Term {
  const terms = list.map((term) => builder.share(term));
  const byValue = except.every((term) => term.value !== undefined)
    ? occurrences(terms, except, builder)
    : undefined;
  if (byValue) return t.count(byValue.map(t.any));
  builder.reserve(terms.length * (terms.length / 2 + except.length));
  const isFirst = (term: Term, i: number) =>
    t.all([
      t.not(t.among(term, except)),
      ...terms.slice(0, i).map((earlier) => t.compare(term, "ne", earlier)),
    ]);
  return t.count(terms.map(isFirst));
}

/** The list, each term times its entry in `<coeffs>`, or another tag, if there is one. */
export function weighted(parts: Parts, tag = "coeffs"): Term[] {
  const list = parts.list();
  const element = parts.element.child(tag);
  if (!element) return list;
  const coeffs = checkLength(
    parts.terms(element),
    list.length,
    "coefficients, one for each item of the list",
  );
  return list.map((term, i) => t.product([coeffs[i], term]));
}

/** A weighted sum meets the condition. */
export function sum(parts: Parts): Term {
  return parts.condition().test(t.sum(weighted(parts)));
}

/** At each node, numbered from 0, what leaves less what arrives is its balance. The weighted flow meets the condition. */
export function flow(parts: Parts): Term {
  const { element } = parts;
  const list = parts.list();
  const balances = parts.required("balance");
  const arcs = checkLength(
    parts.tuples(element.requiredChild("arcs")),
    list.length,
    "arcs, one for each item of the list",
  );
  const [leaving, arriving] = [0, 1].map((side) => {
    const flows = balances.map((): Term[] => []);
    arcs.forEach((arc, i) => {
      const node = checkLength(arc, 2, "nodes for an arc")[side];
      (flows[+node] ?? refuse(`The node ${node} has no balance`)).push(list[i]);
    });
    return flows.map(t.sum);
  });
  const rules = balances.map((balance, node) => t.equal(t.subtract(leaving[node], arriving[node]), balance));
  if (!element.child("weights")) return t.all(rules);
  return t.all([...rules, parts.condition().test(t.sum(weighted(parts, "weights")))]);
}

/** The number of terms that take one of the values meets the condition. */
export function count(parts: Parts): Term {
  parts.element.requiredChild("values");
  const [list, values] = [parts.list(), parts.values("values")];
  parts.builder.reserve(list.length * values.length);
  return parts.condition().test(t.count(list.map((term) => t.among(term, values))));
}

/** The number of distinct values meets the condition. */
export function nValues(parts: Parts): Term {
  return parts.condition().test(distinctCount(parts.list(), parts.values("except"), parts.builder));
}

/** Each value occurs as often as stated; if the values are `closed`, no other does. */
export function cardinality(parts: Parts): Term {
  const { element, builder } = parts;
  const closed = element.requiredChild("values").choice("closed", ["false", "true"]) === "true";
  const list = parts.list().map((term) => builder.share(term));
  const values = parts.values("values");
  const occurs = checkLength(
    parts.items(element.requiredChild("occurs")),
    values.length,
    "occurs, one for each value",
  );
  builder.reserve(list.length * values.length);
  const rules = values.map((value, i) => {
    const times = t.count(list.map((term) => t.equal(term, value)));
    return occurs[i].includes("..")
      ? t.within(times, [parseInterval(occurs[i])])
      : t.equal(times, parts.parse(occurs[i]));
  });
  return t.all([...rules, ...(closed ? list.map((term) => t.among(term, values)) : [])]);
}
