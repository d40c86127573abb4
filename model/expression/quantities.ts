// Comparisons and numbers, where an operand may be data, or text that reads as a number, a time or a date.
import { ModelError } from "../errors.ts";
import type { Reading } from "../readings/column.ts";
import { isSerial, SERIAL } from "../readings/dates.ts";
import { minutesOf } from "../readings/times.ts";
import type { Value } from "../types.ts";
import * as build from "./build.ts";
import { Column } from "./column.ts";
import { tested } from "./element.ts";
import type { Mapping, Node, Outcome } from "./node.ts";
import { Datum, MISSING, NO, type Scalar, toNode, valueOf, YES } from "./terms.ts";

export type Relation = "==" | "!=" | "<" | "<=";

/** Knows where the text of a variable, a definition or an attribute comes from. */
export interface Columns {
  /** Whether the odd cells of some text may be read as missing for now, in case a query rules them out. */
  deferOddCells?(text: Node): boolean;
  /** The value of a node that depends on no variable. */
  fixed(node: Node): [Outcome] | undefined;
  columnOf(node: Node): Column | undefined;
  /** A declared variable's values, as far as to tell whether one is among them. */
  domainOf(node: Node): { codeOf(value: unknown): number | undefined } | undefined;
}

export const ISO_DATE: RegExp = /^\d{4}-\d\d-\d\d/;

/** A time of day needs no other cells to be read, so one that is written in an expression is a column by itself. */
function columnOf(scalar: Scalar, columns: Columns): Column | undefined {
  const value = valueOf(scalar);
  if (value === undefined) {
    return (scalar as Node).facts.text === null ? undefined : columns.columnOf(scalar as Node);
  }
  if (typeof value !== "string") return undefined;
  if (scalar instanceof Datum && scalar.column) return scalar.column;
  return minutesOf(value) === undefined ? undefined : new Column(false, () => [value]);
}

/** How a value reads as a number, if it may be text that does. Throws if the text is unclear. */
export function readingOf(scalar: Scalar, columns: Columns): Reading | undefined {
  if (!(scalar instanceof Datum) && scalar.op === "if") {
    return scalar.facts.text === null
      ? undefined
      : readingOf(scalar.args[1], columns) ?? readingOf(scalar.args[2], columns);
  }
  const reading = columnOf(scalar, columns)?.reading;
  if (reading instanceof ModelError) throw reading;
  return reading;
}

/** Refuses text that may be an odd cell, unless that can wait for a query. */
function checkOddCells(text: Scalar, odd: Reading["odd"], columns: Columns): void {
  const known = text instanceof Datum ? [text.value] : columns.fixed(text);
  if (!known && columns.deferOddCells?.(text as Node)) return;
  for (const value of known ?? (text as Node).facts.values ?? odd.keys()) {
    if (odd.has(value as Value)) throw new ModelError("", odd.get(value as Value)!);
  }
}

function mapped(text: Scalar, mapping: Mapping): Scalar {
  const value = valueOf(text);
  if (value === undefined) return build.lookup(text as Node, mapping);
  const result = mapping.entries.get(value);
  if (result === null) return MISSING;
  if (result === undefined) return text;
  return text instanceof Datum ? new Datum(result) : build.constant(result);
}

/** A value as a number if it is text that reads as one, in the unit of `like`; else the value itself. */
export function quantity(scalar: Scalar, columns: Columns, like?: Reading): Scalar {
  const reading = readingOf(scalar, columns);
  if (!reading) return scalar;
  const unit = like ?? reading;
  if (scalar instanceof Datum || scalar.op !== "if") {
    const numbers = columnOf(scalar, columns)!.numbers(unit);
    if (numbers.odd.size > 0) checkOddCells(scalar, numbers.odd, columns);
    return mapped(scalar, numbers);
  }
  const [test, ...branches] = scalar.args;
  const [yes, no] = branches.map((branch) => quantity(branch, columns, unit) as Node);
  return build.choice(test, yes, no);
}

/** One side of a comparison whose other side, or itself, is read by `like`. */
function inUnit(scalar: Scalar, columns: Columns, like: Reading): Scalar {
  const value = readingOf(scalar, columns) ? undefined : valueOf(scalar);
  // A number that was computed from data, such as a date plus 7, is in the unit already.
  const isWritten = typeof value === "number" && !(scalar instanceof Datum && !scalar.column);
  if (typeof value !== "string" && !isWritten) return quantity(scalar, columns, like);
  const number = like.constant(value);
  return scalar instanceof Datum ? new Datum(number) : build.constant(number);
}

/**
 * The column by which `subject` is read to be tested for equality with `other`, if any. It is read to meet a
 * number, or a date that is not one of its own values, and an attribute to meet null too.
 */
function columnForEquality(subject: Scalar, other: Scalar, columns: Columns): Column | undefined {
  if (subject instanceof Datum ? typeof subject.value !== "string" : subject.facts.text === null) return;
  const value = valueOf(other);
  const isDate = typeof value === "string" && ISO_DATE.test(value);
  const isNumber = other instanceof Datum
    ? typeof value === "number"
    : other.facts.text === null && !other.facts.isCondition && value !== null;
  if (!isDate && !isNumber && value !== null) return;
  const column = columnOf(subject, columns);
  if (!column || (value === null && !column.isAttribute)) return;
  const { reading } = column;
  if (!reading || reading instanceof ModelError || reading.isMostlyOdd) return;
  if (value === null) return column;
  if ((reading.unit === "date") !== isDate) return;
  if (column.isAttribute) return column;
  // A model that lists both 1 and "1" means two things by them.
  const { facts } = toNode(subject);
  const isLiteral = isDate ? facts.values?.includes(value) : reading.unit === "" && facts.min <= facts.max;
  return isLiteral ? undefined : column;
}

/** The sides of a test for equality, if one of them is read for it. */
export function equated(a: Scalar, b: Scalar, columns: Columns): [Scalar, Scalar] | undefined {
  const read = (subject: Scalar, other: Scalar): [Scalar, Scalar] | undefined => {
    const column = columnForEquality(subject, other, columns);
    const like = column?.reading as Reading;
    return column && [mapped(subject, column.amounts(like)), inUnit(other, columns, like)];
  };
  return read(a, b) ?? read(b, a)?.reverse() as [Scalar, Scalar] | undefined;
}

/** Refuses to compare a date with numbers that a spreadsheet has made of dates. */
function checkNoSerials(numbers: Scalar, date: Scalar): void {
  const text = valueOf(date);
  if (typeof text !== "string" || !ISO_DATE.test(text)) return;
  const { min, max, text: word } = toNode(numbers).facts;
  if (word === null && isSerial(min) && isSerial(max)) {
    throw new ModelError("", `${max} is no date, but may be ${SERIAL}`);
  }
}

/** The sides of a comparison, with their text read where it stands for numbers. */
export function aligned(op: Relation, a: Scalar, b: Scalar, columns: Columns): [Scalar, Scalar] {
  checkNoSerials(a, b);
  checkNoSerials(b, a);
  if (op === "==" || op === "!=") return equated(a, b, columns) ?? [a, b];
  const like = readingOf(a, columns) ?? readingOf(b, columns);
  return like ? [inUnit(a, columns, like), inUnit(b, columns, like)] : [a, b];
}

/** The values that a choice of `value` asks for: itself if `node` has it, else those that equal it, as "8GB" does 8. */
export function spellings(node: Node, value: Value, columns: Columns): readonly Value[] {
  const { values, text } = node.facts;
  if (typeof value === "string" && text === null) return [minutesOf(value) ?? value];
  if (typeof value !== "number" || !values || values.includes(value)) return [value];
  const column = columnForEquality(node, build.constant(value), columns);
  const amounts = column?.amounts(column.reading as Reading).entries;
  const equal = (values as Value[]).filter((cell) => amounts?.get(cell) === value);
  return equal.length > 0 ? equal : [value];
}

/** Compares sides that are aligned. Data is compared at once where that is plain. */
export function related(op: Relation, a: Scalar, b: Scalar): Scalar {
  const x = valueOf(a);
  const y = valueOf(b);
  const hasDatum = a instanceof Datum || b instanceof Datum;
  if (hasDatum && typeof x === typeof y && x !== undefined) {
    if (op === "==" || op === "!=") return (x === y) === (op === "==") ? YES : NO;
    if (typeof x === "number" && typeof y === "number") return (op === "<" ? x < y : x <= y) ? YES : NO;
  }
  const [left, right] = [toNode(a), toNode(b)];
  // To equate an element with a variable case by case would take a table for each case.
  const isJoin = op === "==" &&
    [left, right].every(({ facts, slots }) => facts.values && slots?.length !== 0);
  if (isJoin) return build.comparison(op, left, right);
  if (left.op === "if" && right.depth <= 1) return tested(left, (item) => build.comparison(op, item, right));
  if (right.op === "if" && left.depth <= 1) return tested(right, (item) => build.comparison(op, left, item));
  return build.comparison(op, left, right);
}
