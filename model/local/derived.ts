// Variables that rules define. A move that changed one by itself would only break its rule.
import { type Node, walk } from "../expression/node.ts";
import { Footprint } from "../query/footprint.ts";
import type { Vocabulary } from "../spec/vocabulary.ts";

export interface Derivation {
  readonly variable: number;
  /** With 0 it equals the one source. With 1 it is the least value that no source exceeds, and with -1 the reverse. */
  readonly sign: number;
  readonly sources: Node[];
  /** The rules that this keeps. */
  readonly rules: Node[];
}

/**
 * The variables that equal an expression, and those that rules only hold above, or only below, some expressions. Each
 * comes after those that it depends on.
 */
export function derivations(
  rules: readonly Node[],
  mayDerive: (slot: number) => boolean,
  vocabulary: Vocabulary,
): Derivation[] {
  const found = new Map<number, Derivation>();
  const isAmount = ({ op, datum, facts }: Node): boolean =>
    op === "slot" && mayDerive(datum as number) &&
    (facts.values ?? []).every((value) => typeof value === "number") && facts.places === 0;
  for (const rule of rules) {
    const { op, args } = rule;
    const side = op === "=="
      ? args.findLastIndex((arg) => isAmount(arg) && !found.has(arg.datum as number))
      : -1;
    if (side < 0) continue;
    const variable = args[side].datum as number;
    found.set(variable, { variable, sign: 0, sources: [args[1 - side]], rules: [rule] });
  }
  const bounded = new Map<number, Derivation>();
  for (const rule of rules) {
    const { op, args } = rule;
    const side = op === "<=" && args.some((arg) => arg.op !== "slot") ? args.findIndex(isAmount) : -1;
    const variable = args[side]?.datum as number;
    if (side < 0 || found.has(variable)) continue;
    if (!bounded.has(variable)) {
      bounded.set(variable, { variable, sign: 2 * side - 1, sources: [], rules: [] });
    }
    const derivation = bounded.get(variable)!;
    if (derivation.sign !== 2 * side - 1) continue;
    derivation.sources.push(args[1 - side]);
    derivation.rules.push(rule);
  }
  // Pushing others the same way is no reason for a variable to go further than it must.
  const uses = new Int32Array(vocabulary.variables.names.length);
  const signs = new Map(
    [...bounded.values()].flatMap(({ rules, sign }) => rules.map((rule) => [rule, sign])),
  );
  for (const rule of bounded.size > 0 ? rules : []) {
    const sign = signs.get(rule);
    walk(
      rule,
      ({ op, datum }) =>
        op === "slot" && bounded.get(datum as number)?.sign !== sign && uses[datum as number]++,
    );
  }
  for (const [variable, derivation] of bounded) if (uses[variable] === 0) found.set(variable, derivation);
  return withoutCycles(found, vocabulary);
}

/** Takes each derivation once all that it depends on are taken. Where there is none, one is given up. */
function withoutCycles(found: Map<number, Derivation>, vocabulary: Vocabulary): Derivation[] {
  const dependents = new Map([...found.keys()].map((variable): [number, number[]] => [variable, []]));
  const waiting = new Map<number, number>();
  for (const { variable, sources } of found.values()) {
    const parents = new Footprint(vocabulary, sources).variables.filter((parent) => found.has(parent));
    for (const parent of parents) dependents.get(parent)!.push(variable);
    waiting.set(variable, parents.length);
  }
  const ordered: Derivation[] = [];
  const release = (first: number): void => {
    const ready = [first];
    for (const variable of ready) {
      if (waiting.get(variable) === 0) ordered.push(found.get(variable)!);
      waiting.delete(variable);
      for (const dependent of dependents.get(variable)!.filter((each) => waiting.has(each))) {
        waiting.set(dependent, waiting.get(dependent)! - 1);
        if (waiting.get(dependent) === 0) ready.push(dependent);
      }
    }
  };
  for (const [variable, parents] of waiting) if (parents === 0) release(variable);
  for (const variable of waiting.keys()) release(variable);
  return ordered;
}
