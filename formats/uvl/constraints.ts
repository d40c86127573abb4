// The syntax of UVL's constraints.
import { isRepresentable, LIMIT_TEXT } from "../../model/expression/decimal.ts";
import { LIMITS } from "../../model/input/limits.ts";
import { show } from "../../model/input/messages.ts";
import type { Operator } from "../features/types.ts";
import type { Lexer } from "./lexer.ts";

/** The parts of a dotted name. */
export type Path = readonly string[];

/** An expression whose names are not yet resolved. */
export type Syntax =
  | { readonly op: "reference"; readonly path: Path }
  | { readonly op: "sum" | "avg"; readonly paths: readonly Path[] }
  | { readonly op: "constant"; readonly value: number | string | boolean }
  | { readonly op: Operator; readonly args: readonly Syntax[]; readonly depth: number };

/** A constraint as it is written. */
export interface Statement {
  readonly syntax: Syntax;
  readonly text: string;
  readonly line: number;
}

/** How tightly the operators bind. All group to the left, `=>` too. */
const IFF = 1, IMPLIES = 2, OR = 3, AND = 4, NOT = 5, COMPARISON = 6, SUM = 7, PRODUCT = 8, UNARY = 9;

const INFIX = new Map<string, readonly [level: number, op: Operator]>([
  ["<=>", [IFF, "iff"]],
  ["=>", [IMPLIES, "implies"]],
  ["|", [OR, "or"]],
  ["&", [AND, "and"]],
  ...(["==", "!=", "<", "<=", ">", ">="] as const).map((op) => [op, [COMPARISON, op]] as const),
  ["+", [SUM, "+"]],
  ["-", [SUM, "+"]],
  ["*", [PRODUCT, "*"]],
  ["/", [PRODUCT, "/"]],
]);

export function parseStatement(lexer: Lexer): Statement {
  const { start, line } = lexer;
  const syntax = parseExpression(lexer, IFF, 0);
  const text = lexer.source.slice(start, lexer.previousEnd);
  return {
    syntax,
    line,
    text: text.includes("\n") ? text.split("\n").map((part) => part.trim()).join(" ") : text,
  };
}

/** A name, bare or in double quotes. */
export function parseName(lexer: Lexer, what: string): string {
  if (lexer.kind !== "word" && (lexer.kind !== "name" || lexer.text === "")) {
    lexer.expected(
      what,
      lexer.kind === "number" ? "; a name that starts with a digit takes double quotes" : "",
    );
  }
  return lexer.take();
}

export function parsePath(lexer: Lexer, what: string, first = parseName(lexer, what)): Path {
  const path = [first];
  while (lexer.accept(".")) path.push(parseName(lexer, 'a name after "."'));
  return path;
}

function tooDeep(lexer: Lexer): never {
  lexer.fail(`The constraint is nested deeper than the limit of ${LIMITS.nesting}`);
}

function operation(lexer: Lexer, op: Operator, args: readonly Syntax[]): Syntax {
  const depth = 1 + args.reduce((most, arg) => "depth" in arg ? Math.max(most, arg.depth) : most, 0);
  return depth > LIMITS.nesting ? tooDeep(lexer) : { op, args, depth };
}

function infixAt({ kind, text }: Lexer): readonly [level: number, op: Operator] | undefined {
  return kind === "symbol" ? INFIX.get(text) : undefined;
}

/** Everything that binds at least as tightly as `least`. */
function parseExpression(lexer: Lexer, least: number, depth: number): Syntax {
  if (depth > LIMITS.nesting) tooDeep(lexer);
  let left = parseOperand(lexer, depth + 1);
  for (let infix = infixAt(lexer); infix && infix[0] >= least; infix = infixAt(lexer)) {
    const [level, op] = infix;
    const isChain = op === "or" || op === "and" || op === "+";
    const args = [left];
    do {
      const sign = lexer.take();
      const right = parseExpression(lexer, level + 1, depth + 1);
      args.push(sign === "-" ? operation(lexer, "negate", [right]) : right);
    } while (isChain && infixAt(lexer)?.[1] === op);
    if (level === COMPARISON && infixAt(lexer)?.[0] === COMPARISON) {
      lexer.fail("Comparisons do not chain; join them with &");
    }
    left = operation(lexer, op, args);
  }
  return left;
}

function parseOperand(lexer: Lexer, depth: number): Syntax {
  if (lexer.accept("!")) return operation(lexer, "not", [parseExpression(lexer, NOT, depth)]);
  if (lexer.accept("-")) return operation(lexer, "negate", [parseExpression(lexer, UNARY, depth)]);
  if (lexer.accept("(")) {
    const inner = parseExpression(lexer, IFF, depth);
    lexer.expect(")");
    return inner;
  }
  if (lexer.kind === "string") return { op: "constant", value: lexer.take() };
  if (lexer.kind === "number") {
    if (!isRepresentable(lexer.text)) lexer.fail(`The number ${show(lexer.text)} is beyond ${LIMIT_TEXT}`);
    return { op: "constant", value: Number(lexer.take()) };
  }
  if (lexer.is("true") || lexer.is("false")) return { op: "constant", value: lexer.take() === "true" };
  const path = parsePath(lexer, "a feature or a value");
  return lexer.is("(") ? parseCall(lexer, path.join("."), depth) : { op: "reference", path };
}

function parseCall(lexer: Lexer, name: string, depth: number): Syntax {
  lexer.expect("(");
  let call: Syntax;
  if (name === "sum" || name === "avg") {
    const paths = [parsePath(lexer, "an attribute")];
    if (lexer.accept(",")) paths.push(parsePath(lexer, "a feature"));
    call = { op: name, paths };
  } else if (name === "len" || name === "floor" || name === "ceil") {
    call = operation(lexer, name, [parseExpression(lexer, SUM, depth)]);
  } else lexer.fail(`The function ${show(name)} is not supported, only sum, avg, len, floor and ceil`);
  lexer.expect(")");
  return call;
}
