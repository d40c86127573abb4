// The XCSP3 constraint circuit.
import { indexed } from "./connection.ts";
import type { Parts } from "./parts.ts";
import * as t from "./terms.ts";
import type { Term } from "./terms.ts";

/** The terms are the successors of their positions. Those that do not follow themselves form one cycle. */
export function circuit(parts: Parts): Term {
  const { element } = parts;
  const { terms, start } = indexed(parts, element.hasChildren ? element.requiredChild("list") : element);
  const isVisited = terms.map((term, i) => t.compare(term, "ne", t.constant(start + i)));
  const successors = terms.map((term) => t.subtract(term, t.constant(start)));
  const maySkip = isVisited.some((visited) => visited !== t.TRUE);
  const rules = [terms.length < 2 ? t.FALSE : t.loop(successors, maySkip), t.any(isVisited)];
  const size = element.child("size");
  return t.all(size ? [...rules, t.equal(t.count(isVisited), parts.single(size))] : rules);
}
