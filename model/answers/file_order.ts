import { mainTable } from "./catalogue.ts";
import { criterionPath } from "../spec/criteria.ts";
import { warnOfDataOrder } from "../spec/data_order.ts";
import type { Spec } from "../spec/spec.ts";

/** Warns of criteria that take the numbers of a catalogue's column as its rows happen to have them. */
export function warnOfFileOrder(spec: Spec): void {
  const { variables: { domains }, vocabulary, criteria } = spec;
  const table = criteria.some((measure) => !measure.node && !measure.ranks) ? mainTable(spec) : null;
  if (table?.scope.length !== domains.length) return;
  const { scope, tuples: { cells, arity } } = table;
  criteria.forEach((measure, i) => {
    if (measure.node || measure.ranks) return;
    const values = domains[measure.variable].values!;
    // Read from a file, a column lists its values as its rows first have them, but for null.
    let next = 0;
    for (let at = scope.indexOf(measure.variable); at < cells.length; at += arity) {
      if (cells[at] === next) next++;
      else if (cells[at] > next && values[cells[at]] !== null) return;
    }
    warnOfDataOrder(vocabulary, vocabulary.variable(measure.variable));
    vocabulary.warnings.file(criterionPath(criteria, i));
  });
}
