// Spans of time, and the calls that take them: `peak(during(…), …)` and `noOverlap(during(…), …)`.
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import type { Reading } from "../readings/column.ts";
import * as build from "./build.ts";
import { evaluate } from "./evaluate.ts";
import { repeat } from "./loops.ts";
import { isNumeric, type Node } from "./node.ts";
import { peakByPairs, peakOf, type Span } from "./peak.ts";
import { quantity, readingOf } from "./quantities.ts";
import type { Scope } from "./scope.ts";
import type { Syntax } from "./syntax.ts";
import { constantOf, toNode } from "./terms.ts";

/** The terms that `peakByPairs` writes for a pair of spans. */
const PAIR_TERMS = 8;

/** The spans of one call, written out and checked. Those that can take nothing are left out. */
class Spans {
  readonly list: Span[] = [];
  readonly #call: string;
  readonly #scope: Scope;
  /** The units of the first time, and of the first amount, that is text read as a number. */
  readonly #units: { time?: Reading; amount?: Reading } = {};

  constructor({ text, args }: Syntax, scope: Scope) {
    this.#call = text;
    this.#scope = scope;
    for (const arg of args) this.#add(arg, null);
  }

  #add(syntax: Syntax, guard: Node | null): void {
    const { kind, text, args } = syntax;
    const scope = this.#scope;
    if (kind === "for") return repeat(syntax, scope, (inner) => this.#add(args.at(-1)!, inner));
    scope.blameValue(syntax);
    if (kind !== "call" || text !== "during") {
      throw new ModelError("", `${this.#call} takes spans, as in during(start, length)`);
    }
    if (args.length < 2 || args.length > 3) {
      throw new ModelError("", `during takes 2 or 3 arguments, got ${args.length}`);
    }
    const start = this.#number(args[0], "time");
    const length = this.#number(args[1], "time");
    const amount = this.#amount(args[2], guard);
    const isEmpty = start.facts.min > start.facts.max || length.facts.max <= 0 || amount.facts.max <= 0;
    if (!isEmpty) this.list.push({ start, length, amount });
  }

  #number(syntax: Syntax, role: "time" | "amount"): Node {
    const scope = this.#scope;
    const scalar = scope.scalar(syntax);
    scope.blameValue(syntax);
    this.#units[role] ??= readingOf(scalar, scope.names);
    const number = build.numeric(toNode(quantity(scalar, scope.names, this.#units[role])));
    // A quotient of data, such as 90 / 60, is often a short decimal.
    const value = number.slots?.length === 0 ? evaluate(number, []) : undefined;
    return typeof value === "number" ? constantOf(value) : number;
  }

  #amount(syntax: Syntax | undefined, guard: Node | null): Node {
    const written = syntax ? this.#number(syntax, "amount") : constantOf(1);
    const { min, isFraction } = written.facts;
    // The bounds of a fraction are a little wide.
    const least = isFraction && min > -1e-6 * written.facts.max ? 0 : min;
    if (least < 0) {
      const remedy = written.op === "constant" ? "" : "; write max(0, …) if it never is";
      throw new ModelError("", `an amount cannot be negative, but this can be ${show(min)}${remedy}`);
    }
    const amount = this.#call === "noOverlap" ? takesAny(written) : written;
    if (!guard) return amount;
    if (amount.facts.isCondition) return build.logical("and", [guard, amount]);
    return build.choice(guard, amount, constantOf(0));
  }
}

/** 1 where an amount is above 0, and 0 elsewhere. */
function takesAny(amount: Node): Node {
  const { op, datum, facts } = amount;
  if (op === "constant") return constantOf(isNumeric(datum as number) && +datum! > 0 ? 1 : 0);
  return facts.isCondition ? amount : build.comparison("<", constantOf(0), amount);
}

/** A call of `peak` or of `noOverlap`, which is a peak of at most 1 where each span takes 1 or nothing. */
export function callOnSpans(syntax: Syntax, scope: Scope): Node {
  if (syntax.text === "during") {
    scope.blame(syntax);
    throw new ModelError("", "during makes a span, which goes inside noOverlap or peak");
  }
  const { list } = new Spans(syntax, scope);
  scope.blame(syntax);
  let peak = peakOf(list);
  if (!peak) {
    scope.allowance.write(PAIR_TERMS * list.length ** 2);
    peak = peakByPairs(list);
  }
  return syntax.text === "peak" ? peak : build.comparison("<=", peak, constantOf(1));
}
