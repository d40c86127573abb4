// Comparisons and `in`, with the checks on the literals that they are written with.
import { ModelError } from "../errors.ts";
import type { Value } from "../types.ts";
import * as build from "./build.ts";
import { tested } from "./element.ts";
import { collectionOf } from "./loops.ts";
import type { Node } from "./node.ts";
import { aligned, equated, related, type Relation } from "./quantities.ts";
import type { Scope } from "./scope.ts";
import type { Syntax } from "./syntax.ts";
import { Collection, Datum, type Scalar, toNode, valueOf } from "./terms.ts";

/** The budget's units for comparing with one item of a list. */
const ITEM_COST = 100;

/** Refuses a text that a variable cannot be, and warns of any other literal that cannot be meant. */
function checkLiteral(
  op: Relation,
  literal: Syntax,
  value: Scalar,
  other: Scalar,
  isFirst: boolean,
  scope: Scope,
): void {
  if (other instanceof Datum) return;
  const isEquality = op === "==" || op === "!=";
  if (value instanceof Datum && literal.kind !== "literal") {
    const isCell = typeof value.value === "string" && value.column?.isAttribute;
    if (isEquality && isCell) scope.names.checkData(other, value.value as string);
    return;
  }
  if (literal.kind !== "literal" || literal.checked === other.facts) return;
  const constant = toNode(value);
  if (isEquality && typeof constant.datum === "string") scope.names.checkText(other, constant.datum);
  if (other.op === "slot") literal.checked = other.facts;
  // In a repetition, what data has gone into may rightly put a comparison out of reach.
  if (scope.bound && scope.names.nameOf(other) === undefined) return;
  scope.names.warnings?.compared(op, isFirst ? constant : other, isFirst ? other : constant);
}

/** A side of a comparison. A list attribute can be compared with null, to ask whether it is missing. */
function side(syntax: Syntax, other: Syntax, scope: Scope): Scalar {
  if (other.kind !== "literal" || other.value !== null) return scope.scalar(syntax);
  const term = scope.term(syntax);
  return term instanceof Collection ? term.presence ?? scope.scalar(syntax) : term;
}

/** The one node that compares a variable with one of its listed values, which needs no check; else undefined. */
function sharedEquality(op: "==" | "!=", subject: Scalar, other: Scalar, scope: Scope): Node | undefined {
  if (subject instanceof Datum || !subject.facts.values) return;
  const value = valueOf(other);
  const code = scope.names.domainOf(subject)?.codeOf(value);
  // Text may be read to meet a number.
  if (code === undefined || value === null || (typeof value === "number" && subject.facts.text !== null)) {
    return;
  }
  const nodes = scope.allowance.equalities[subject.datum as number] ??= new Map();
  const key = op === "==" ? code : ~code;
  let node = nodes.get(key);
  if (!node) nodes.set(key, node = build.comparison(op, subject, toNode(other)));
  return node;
}

export function comparison(syntax: Syntax, scope: Scope): Scalar {
  const { text, args } = syntax;
  const first = args[0];
  const second = args[1];
  const x = side(first, second, scope);
  const y = side(second, first, scope);
  const shared = scope.bound && (text === "==" || text === "!=") && sharedEquality(text, x, y, scope);
  if (shared) return shared;
  const isMirrored = text[0] === ">";
  const op = (isMirrored ? text === ">" ? "<" : "<=" : text) as Relation;
  scope.blame(syntax);
  const [left, right] = aligned(op, x, y, scope.names);
  const result = isMirrored ? related(op, right, left) : related(op, left, right);
  scope.blameValue(second);
  checkLiteral(op, second, right, left, isMirrored, scope);
  checkLiteral(op, first, left, right, !isMirrored, scope);
  return result;
}

function compared(op: Relation, a: Scalar, b: Scalar, scope: Scope): Node {
  return toNode(related(op, ...aligned(op, a, b, scope.names)));
}

export function membership(syntax: Syntax, scope: Scope): Scalar {
  const [first, source] = syntax.args;
  const subject = scope.scalar(first);
  if (source.kind === "range") {
    const [low, high] = source.args.map((end) => scope.scalar(end));
    scope.blame(syntax);
    return build.logical("and", [compared("<=", low, subject, scope), compared("<=", subject, high, scope)]);
  }
  const items = collectionOf(source, scope);
  scope.blame(syntax);
  const quick = items.includes?.(subject);
  if (quick) return quick;
  const isWritten = source.kind === "list" && !source.repeats;
  if (!isWritten) scope.allowance.write(items.size);
  const constants: Value[] = [];
  const computed: Node[] = [];
  for (let i = 0; i < items.size; i++) {
    scope.allowance.budget.spend(ITEM_COST);
    const item = items.at(i);
    const guard = items.guards?.[i];
    if (isWritten) scope.blameValue(source.args[i]);
    if (item instanceof Collection) throw new ModelError("", "expected a value, but this is a list");
    const value = valueOf(item);
    if (value === undefined || guard || equated(subject, item, scope.names)) {
      const equal = compared("==", subject, item, scope);
      computed.push(guard ? build.logical("and", [guard, equal]) : equal);
      continue;
    }
    if (isWritten) checkLiteral("==", source.args[i], item, subject, false, scope);
    constants.push(value);
  }
  scope.blame(syntax);
  const listed = tested(toNode(subject), (value) => build.among(value, constants));
  return computed.length === 0 ? listed : build.logical("or", [listed, ...computed]);
}
