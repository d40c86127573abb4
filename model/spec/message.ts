// A rule's `message`: text, with expressions in braces. `{{` and `}}` stand for the braces themselves.
import { ModelError } from "../errors.ts";
import { reported } from "../expression/evaluate.ts";
import { Expander, labelOf } from "../expression/expander.ts";
import { type Binding, boundTo, type Names } from "../expression/scope.ts";
import { readExpression, type Syntax } from "../expression/syntax.ts";
import type { Allowance } from "../expression/terms.ts";
import { show } from "../input/messages.ts";
import { expected, inKey } from "../input/shape.ts";
import type { Value } from "../types.ts";

/** A doubled brace, or an expression in braces, or else any text. Only the expression is captured. */
const PIECE = /\{\{|\}\}|\{((?:(['"`])(?:\\.|(?!\2)[^\\])*\2|[^}'"`])*)\}|[^][^{}]*/g;

/** Returns what gives the message's pieces, text and values, under the names that a repetition binds. */
export function readMessage(
  input: unknown,
  names: Names,
  allowance: Allowance,
): (bound: Binding | null) => Value[] {
  if (typeof input !== "string") throw expected("message", "a string", input);
  const pieces = inKey("message", () =>
    Array.from(input.matchAll(PIECE), ([text, source]) => {
      if (source !== undefined) return readExpression(source, allowance.budget);
      if (text === "{{" || text === "}}") return text[0];
      if (text[0] === "{") throw new ModelError("", `a "{" is not closed; write "{{" for a brace`);
      return text;
    }));
  const valueOf = (syntax: Syntax, bound: Binding | null): Value => {
    const expander = new Expander(syntax, names, allowance);
    expander.bound = bound;
    const term = syntax.kind === "name" && boundTo(syntax.text, expander);
    if (term) return labelOf(term, names);
    const fixed = names.fixed(expander.node());
    if (fixed) return reported(fixed[0]);
    throw new ModelError("", `braces take only data, but ${show(syntax.source)} depends on a variable`);
  };
  return (bound) =>
    inKey("message", () => pieces.map((piece) => typeof piece === "string" ? piece : valueOf(piece, bound)));
}
