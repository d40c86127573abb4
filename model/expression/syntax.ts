// An expression as it is written. It is read once, however often a `for` repeats it.
import type { Budget } from "../../core/budget.ts";
import type { ModelError } from "../errors.ts";
import { LIMITS } from "../input/limits.ts";
import { show } from "../input/messages.ts";
import { expected } from "../input/shape.ts";
import type { Value } from "../types.ts";
import type { Index, Recollection } from "./memory.ts";
import type { Facts } from "./node.ts";
import { ourSpelling } from "./spellings.ts";
import { errorAt, type Token, tokenAt } from "./tokens.ts";

export type Kind =
  | "literal"
  | "name"
  | "attribute" // args[0].text
  | "index" // args[0][args[1]]
  | "call" // text(args)
  | "list"
  | "range"
  | "for" // the clauses, then what they repeat
  | "each" // the clause `text in args[0]`, with `if args[1]`
  | "comparison" // text is the operator
  | "in"
  | "not"
  | "negate"
  | "sum"
  | "*"
  | "/"
  | "and"
  | "or"
  | "->"
  | "<->"
  | "?";

const NO_ARGS: readonly Syntax[] = [];

export class Syntax {
  readonly kind: Kind;
  /** The expression that it is part of. */
  readonly source: string;
  /** The offset of its operator or name, where its own faults are reported. */
  readonly at: number;
  /** The offset of its first token, where a misuse of its value is reported. */
  start: number;
  readonly args: readonly Syntax[];
  readonly text: string;
  /** A literal's value. */
  value: Value = null;
  /** For an attribute or an index: all of it as written, such as `cpu.price`, which may be a declared name. */
  spelling = "";
  readonly depth: number = 0;
  /** Its names, constants and operators, leaving out what a `for` in it repeats. */
  readonly size: number = 1;
  /** Whether it is a `for`, or has one in it. */
  readonly repeats: boolean;
  /** The facts of the variable that a literal was last checked against, which spares later repetitions the work. */
  checked: Facts | null = null;
  /** Inside a `for`: what it has stood for. */
  known: Recollection | null = null;
  /** For an attribute or an index: whether it has been found to be neither a declared name nor a lookup. */
  isPath = false;
  /** For a clause with a filter. */
  index: Index<Syntax> | null = null;

  constructor(kind: Kind, source: string, at: number, start: number, args: readonly Syntax[], text: string) {
    this.kind = kind;
    this.source = source;
    this.at = at;
    this.start = start;
    this.args = args;
    this.text = text;
    this.repeats = kind === "for";
    for (const arg of args) {
      this.depth = Math.max(this.depth, arg.depth + 1);
      this.repeats ||= arg.repeats;
      if (kind !== "for" && kind !== "index" && kind !== "attribute") this.size += arg.size;
    }
    // Each clause is a loop inside the one before.
    if (kind === "for") this.depth += args.length;
  }
}

/** Whether a name occurs in an expression. */
export function mentions(syntax: Syntax, name: string): boolean {
  return syntax.kind === "name" ? syntax.text === name : syntax.args.some((arg) => mentions(arg, name));
}

/** Binary operators by level, loosest first. `not` sits between `&&` and the comparisons. */
const IFF = 1, IMPLIES = 2, OR = 3, AND = 4, NOT = 5, COMPARISON = 6, SUM = 7, PRODUCT = 8, UNARY = 9;

const LEVELS = new Map<string, number>([
  ["<->", IFF],
  ["->", IMPLIES],
  ...["||", "or"].map((op) => [op, OR] as const),
  ...["&&", "and"].map((op) => [op, AND] as const),
  ...["==", "!=", "<", "<=", ">", ">=", "in", "not"].map((op) => [op, COMPARISON] as const),
  ...["+", "-"].map((op) => [op, SUM] as const),
  ...["*", "/"].map((op) => [op, PRODUCT] as const),
]);

/** The levels whose operators take any number of operands. */
const CHAINS = new Map<number, Kind>([[OR, "or"], [AND, "and"], [SUM, "sum"]]);

const CONSTANTS = new Map<string, Value>([["true", true], ["false", false], ["null", null]]);

/** The budget's units for reading a token. */
const TOKEN_COST = 20;

export const TOO_DEEP: string = `nested deeper than the limit of ${LIMITS.nesting}`;

/**
 * Whether a name must go in backticks although it is an identifier. `for` and `if` need not: they are words of
 * the language only after a value, where no name can stand.
 */
export function isKeyword(word: string): boolean {
  return LEVELS.has(word) || CONSTANTS.has(word);
}

/** Reads an expression. Errors have an empty path. */
export function readExpression(source: unknown, budget: Budget): Syntax {
  if (typeof source !== "string") throw expected("", "an expression in a string", source);
  return new Reader(source, budget).whole();
}

/** Reads a definition, which may end in a `for`. */
export function readDefinition(source: unknown, budget: Budget): Syntax {
  if (typeof source !== "string") throw expected("", "an expression in a string", source);
  return new Reader(source, budget).whole(undefined, true);
}

/** Reads the `for` of a rule, such as `p in people, d in days if d > 1`, as a repetition of `rule`. */
export function readRepetition(source: unknown, rule: Syntax, budget: Budget): Syntax {
  if (typeof source !== "string") throw expected("", `a string such as "d in days"`, source);
  return new Reader(source, budget).whole(rule);
}

/** Precedence climbing. */
class Reader {
  readonly #source: string;
  readonly #budget: Budget;
  #token: Token;
  /** The next token's text if it may be an operator or a keyword. */
  #symbol = "";
  /** The offset after the last token taken. */
  #end = 0;
  #depth = 0;

  constructor(source: string, budget: Budget) {
    this.#source = source;
    this.#budget = budget;
    this.#token = { kind: "end", text: "", at: 0, end: 0 };
    this.#take();
  }

  whole(repeated?: Syntax, mayRepeat = false): Syntax {
    const syntax = repeated ? this.#clauses(repeated) : this.#expression();
    if (mayRepeat && this.#accept("for")) return this.whole(syntax);
    if (this.#token.kind === "end") return syntax;
    const hint = this.#symbol === "for" ? `; it goes inside a function such as all(…) or sum(…)` : "";
    throw this.#unexpected(repeated ? `"," or "if"` : "an operator", hint);
  }

  #take(): Token {
    const taken = this.#token;
    const next = tokenAt(this.#source, taken.end);
    this.#budget.spend(TOKEN_COST);
    this.#end = taken.end;
    this.#token = next;
    this.#symbol = next.kind === "symbol" || next.kind === "word" ? next.text : "";
    return taken;
  }

  #accept(symbol: string): boolean {
    if (this.#symbol !== symbol) return false;
    this.#take();
    return true;
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) throw this.#unexpected(show(symbol));
  }

  #unexpected(wanted: string, hint = ""): ModelError {
    const { kind, text, at } = this.#token;
    return errorAt(
      this.#source,
      at,
      `expected ${wanted}, got ${kind === "end" ? "the end" : show(text)}${
        hint || ourSpelling(this.#source, at)
      }`,
    );
  }

  #make(kind: Kind, at: number, start: number, args: readonly Syntax[], text = ""): Syntax {
    const syntax = new Syntax(kind, this.#source, at, start, args, text);
    // This only guards the stack. The limit itself is held against the nodes, which may nest less deeply.
    if (syntax.depth > LIMITS.nesting + 2) throw errorAt(this.#source, at, TOO_DEEP);
    return syntax;
  }

  #literal(value: Value, at: number): Syntax {
    const literal = this.#make("literal", at, at, NO_ARGS);
    literal.value = value;
    return literal;
  }

  get #level(): number {
    return LEVELS.get(this.#symbol) ?? -1;
  }

  /** Everything that binds at least as tightly as `level`; level 0 takes `c ? a : b` too. */
  #expression(level = 0): Syntax {
    this.#depth++;
    if (this.#depth > LIMITS.nesting) throw errorAt(this.#source, this.#token.at, TOO_DEEP);
    let left = this.#prefixed(level);
    for (let next = this.#level; next >= level; next = this.#level) left = this.#infix(left, next);
    if (level === 0 && this.#accept("?")) {
      const yes = this.#expression();
      this.#expect(":");
      left = this.#make("?", left.start, left.start, [left, yes, this.#expression()]);
    }
    this.#depth--;
    return left;
  }

  #prefixed(level: number): Syntax {
    const { at, text } = this.#token;
    if (this.#accept("!") || this.#accept("not")) {
      return this.#make("not", at, at, [this.#expression(text === "!" ? UNARY : Math.max(level, NOT))]);
    }
    return this.#accept("-") ? this.#negated(at, this.#expression(UNARY)) : this.#primary();
  }

  #negated(at: number, arg: Syntax): Syntax {
    return typeof arg.value === "number"
      ? this.#literal(0 - arg.value, at)
      : this.#make("negate", at, at, [arg]);
  }

  #infix(left: Syntax, level: number): Syntax {
    if (level === COMPARISON) return this.#comparison(left);
    const { at, text } = this.#token;
    const chain = CHAINS.get(level);
    const args = [left];
    do {
      const sign = this.#take();
      const arg = this.#expression(level === IMPLIES ? level : level + 1);
      args.push(sign.text === "-" ? this.#negated(sign.at, arg) : arg);
    } while (chain && this.#level === level);
    return this.#make(chain ?? text as Kind, at, left.start, args);
  }

  #comparison(left: Syntax): Syntax {
    const { at, text } = this.#take();
    if (text === "not") this.#expect("in");
    const syntax = text === "in" || text === "not"
      ? this.#make("in", at, left.start, [left, this.#collection()])
      : this.#make("comparison", at, left.start, [left, this.#expression(SUM)], text);
    if (this.#level === COMPARISON) {
      const reason = "comparisons do not chain; join them with && or use parentheses";
      throw errorAt(this.#source, this.#token.at, reason);
    }
    return text === "not" ? this.#make("not", at, left.start, [syntax]) : syntax;
  }

  /** What follows `in`: a list written out, a range, or something that names a list. */
  #collection(): Syntax {
    const { at } = this.#token;
    if (this.#accept("[")) return this.#make("list", at, at, this.#items("]"));
    const first = this.#expression(SUM);
    return this.#accept("..") ? this.#make("range", at, at, [first, this.#expression(SUM)]) : first;
  }

  #items(close: string): Syntax[] {
    const items: Syntax[] = [];
    while (!this.#accept(close)) {
      const item = this.#expression();
      items.push(this.#accept("for") ? this.#clauses(item) : item);
      if (this.#symbol !== close && !this.#accept(",")) throw this.#unexpected(`"," or "${close}"`);
    }
    return items;
  }

  #clauses(repeated: Syntax): Syntax {
    const clauses: Syntax[] = [];
    do {
      const { text, at } = this.#name(`a name, as in "d in days"`);
      if (clauses.some((clause) => clause.text === text)) {
        throw errorAt(this.#source, at, `this "for" names ${show(text)} twice`);
      }
      this.#expect("in");
      const args = [this.#collection()];
      if (this.#accept("if")) args.push(this.#expression());
      clauses.push(this.#make("each", at, at, args, text));
    } while ((this.#accept("for") || this.#accept(",")) && this.#symbol !== ")" && this.#symbol !== "]");
    return this.#make("for", clauses[0].at, clauses[0].at, [...clauses, repeated]);
  }

  #name(wanted: string): Token {
    const { kind } = this.#token;
    if ((kind !== "word" && kind !== "name") || isKeyword(this.#symbol)) throw this.#unexpected(wanted);
    return this.#take();
  }

  #primary(): Syntax {
    const { kind, text, at } = this.#token;
    if (this.#accept("(")) {
      const inner = this.#expression();
      this.#expect(")");
      inner.start = at;
      return inner;
    }
    const value = kind === "number" ? Number(text) : kind === "string" ? text : CONSTANTS.get(this.#symbol);
    if (value !== undefined) {
      this.#take();
      return this.#literal(value, at);
    }
    this.#name("a value");
    if (kind === "word" && this.#accept("(")) return this.#make("call", at, at, this.#items(")"), text);
    let path = this.#make("name", at, at, NO_ARGS, text);
    while (this.#symbol === "[" || this.#symbol === ".") {
      path = this.#take().text === "[" ? this.#index(path) : this.#attribute(path);
      path.spelling = this.#source.slice(at, this.#end);
    }
    return path;
  }

  #index(base: Syntax): Syntax {
    const key = this.#expression();
    this.#expect("]");
    return this.#make("index", base.start, base.start, [base, key]);
  }

  #attribute(base: Syntax): Syntax {
    // Any word will do here, a keyword too.
    const { at, text } = this.#token.kind === "word" ? this.#take() : this.#name("an attribute's name");
    return this.#make("attribute", at, base.start, [base], text);
  }
}
