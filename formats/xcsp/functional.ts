// The functional notation of both generations of XCSP, such as `gt(abs(sub(x,y)),3)`.
import { LIMITS } from "../../model/input/limits.ts";
import { didYouMean, show } from "../../model/input/messages.ts";
import type { Builder } from "./builder.ts";
import { integersOf, parseInteger, parseInterval, refuse } from "./domains.ts";
import * as t from "./terms.ts";
import type { Relation, Term } from "./terms.ts";

/** The least and the most operands, and the meaning. */
type Operator = readonly [number, number, (operands: Term[], builder: Builder) => Term];

/** A larger exponent overflows for every base but -1, 0 and 1. */
const MAX_EXPONENT = 63;

/** `link` between each operand and the next. */
function chain(link: (a: Term, b: Term) => Term): Operator {
  return [2, Infinity, (operands, builder) => {
    const terms = operands.map((term, i) => i > 0 && i < operands.length - 1 ? builder.share(term) : term);
    return t.all(terms.slice(1).map((term, i) => link(terms[i], term)));
  }];
}

function comparison(relation: Relation): Operator {
  return chain((a, b) => t.compare(a, relation, b));
}

function power(base: Term, exponent: Term, builder: Builder): Term {
  if (exponent.type === "symbol" || exponent.min < 0 || exponent.max > MAX_EXPONENT) {
    refuse(`pow is supported only with an exponent that stays within 0..${MAX_EXPONENT}`);
  }
  builder.reserve(exponent.max * (exponent.max - exponent.min + 1));
  const [factor, times] = [builder.share(base), builder.share(exponent)];
  const raised = (n: number) => t.product(Array.from({ length: n }, () => factor));
  if (typeof times.value === "number") return raised(times.value);
  return t.sum(integersOf(times).map((n) => t.product([t.equal(times, n), raised(n)])));
}

function parity(operands: Term[]): Term {
  if (operands.length === 2) return t.iff(operands[0], t.not(operands[1]));
  return t.equal(t.divide("mod", t.count(operands), t.constant(2)), 1);
}

const OPERATORS = new Map<string, Operator>(Object.entries<Operator>({
  neg: [1, 1, ([a]) => t.negate(a)],
  abs: [1, 1, ([a]) => t.absolute(a)],
  add: [1, Infinity, t.sum],
  sub: [2, 2, ([a, b]) => t.subtract(a, b)],
  mul: [1, Infinity, t.product],
  div: [2, 2, ([a, b]) => t.divide("div", a, b)],
  mod: [2, 2, ([a, b]) => t.divide("mod", a, b)],
  sqr: [1, 1, ([a], builder) => power(a, t.constant(2), builder)],
  pow: [2, 2, ([a, b], builder) => power(a, b, builder)],
  min: [1, Infinity, (operands) => t.extreme("min", operands)],
  max: [1, Infinity, (operands) => t.extreme("max", operands)],
  dist: [2, 2, ([a, b]) => t.absolute(t.subtract(a, b))],
  lt: comparison("lt"),
  le: comparison("le"),
  ge: comparison("ge"),
  gt: comparison("gt"),
  eq: comparison("eq"),
  ne: [2, Infinity, t.distinct],
  not: [1, 1, ([a]) => t.not(a)],
  and: [1, Infinity, t.all],
  or: [1, Infinity, t.any],
  xor: [1, Infinity, parity],
  iff: chain(t.iff),
  imp: [2, 2, ([a, b]) => t.implies(a, b)],
  if: [3, 3, ([condition, a, b]) => t.choose(condition, a, b)],
}));

/** Parses an expression. `resolve` gives the term for a name, or throws. */
export function parseFunctional(text: string, builder: Builder, resolve: (name: string) => Term): Term {
  const tokens = text.match(/[(),]|[^\s(),]+/g) ?? [];
  builder.reserve(tokens.length / 2);
  builder.reserveText(text.length);
  let at = 0;

  function unexpected(wanted: string): never {
    const found = at < tokens.length ? show(tokens[at]) : "its end";
    return refuse(`Expected ${wanted} in the expression ${show(text.trim())}, found ${found}`);
  }

  function take(token: string): void {
    if (tokens[at] !== token) unexpected(`"${token}"`);
    at++;
  }

  function operands(depth: number): Term[] {
    take("(");
    const terms: Term[] = [];
    while (tokens[at] !== ")") {
      if (terms.length > 0 && tokens[at] !== ",") unexpected('"," or ")"');
      if (terms.length > 0) at++;
      terms.push(expression(depth + 1));
    }
    at++;
    return terms;
  }

  function membership(depth: number): Term {
    take("(");
    const term = expression(depth + 1);
    take(",");
    let holds: Term;
    if (tokens[at]?.includes("..")) holds = t.within(builder.share(term), [parseInterval(tokens[at++])]);
    else {
      take("set");
      holds = t.among(term, operands(depth));
    }
    take(")");
    return holds;
  }

  function expression(depth: number): Term {
    if (depth > LIMITS.nesting) refuse(`The expression is nested deeper than the limit of ${LIMITS.nesting}`);
    if (at === tokens.length || "(),".includes(tokens[at])) unexpected("an operand");
    const word = tokens[at++];
    if (tokens[at] !== "(") return resolve(word);
    if (word === "in") return membership(depth);
    if (word === "notin") return t.not(membership(depth));
    const [least, most, apply] = OPERATORS.get(word) ??
      refuse(`The operator ${show(word)} is not supported${didYouMean(word, OPERATORS.keys())}`);
    const terms = operands(depth);
    if (terms.length < least || terms.length > most) {
      refuse(
        `The operator ${word} takes ${least}${most > least ? " or more" : ""} operands, not ${terms.length}`,
      );
    }
    return apply(terms, builder);
  }

  const term = expression(1);
  if (at < tokens.length) unexpected("nothing more");
  return term;
}

/** The variable, symbol, integer or truth value that a word spells. */
export function parseLeaf(word: string, builder: Builder): Term {
  const known = builder.find(word);
  if (known) return known;
  if (/^[-+\d]/.test(word)) return t.constant(parseInteger(word));
  if (word === "true" || word === "false") return word === "true" ? t.TRUE : t.FALSE;
  return refuse(`Unknown variable ${show(word)}${didYouMean(word, builder.names())}`);
}
