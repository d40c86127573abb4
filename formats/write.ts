// A model as JSON that people can read and compare: a variable, a rule or a table row to a line.
import { ModelError } from "../model/errors.ts";
import { LIMITS } from "../model/input/limits.ts";
import type { Model } from "../model/types.ts";

const WIDTH = 110;

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function entriesOf(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, value]) => value !== undefined);
}

function quote(text: string): string {
  // JSON.stringify leaves these control characters as they are, and a terminal would obey them.
  return JSON.stringify(text).replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
}

/** The attributes of records that no rule names may hold anything; what JSON lacks becomes `null`. */
function inline(value: unknown, depth = 0): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number" && Number.isFinite(value)) {
    // Written out in full, such a number would be refused on reading as an integer that lost digits.
    return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
  }
  if (!isNested(value)) return typeof value === "boolean" ? String(value) : "null";
  if (depth > LIMITS.nesting) {
    throw new ModelError("", `a value holds itself, or is nested deeper than the limit of ${LIMITS.nesting}`);
  }
  if (value instanceof Date) return inline(value.toJSON());
  if (Array.isArray(value)) return `[${Array.from(value, (cell) => inline(cell, depth + 1)).join(", ")}]`;
  const members = entriesOf(value).map(([key, member]) => `${quote(key)}: ${inline(member, depth + 1)}`);
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

function hasRows(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 1 && value.every(isNested);
}

function rowBlock(rows: readonly unknown[], indent: string): string {
  return block("[", rows.map((row) => inline(row)), "]", indent);
}

function block(open: string, lines: string[], close: string, indent: string): string {
  if (lines.length === 0) return open + close;
  return `${open}\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}${close}`;
}

/** A domain, a list of data, a constraint or a criterion: on one line, unless it has several rows or is wide. */
function item(value: unknown, indent: string): string {
  if (hasRows(value)) return rowBlock(value, indent);
  if (!isNested(value) || Array.isArray(value)) return inline(value);
  const entries = entriesOf(value);
  if (!entries.some(([, member]) => hasRows(member))) {
    const line = inline(value);
    if (indent.length + line.length <= WIDTH) return line;
  }
  const lines = entries.map(([key, member]) =>
    `${quote(key)}: ${hasRows(member) ? rowBlock(member, `${indent}  `) : inline(member)}`
  );
  return block("{", lines, "}", indent);
}

function section(value: unknown): string {
  if (!isNested(value)) return inline(value);
  if (Array.isArray(value)) return block("[", value.map((member) => item(member, "    ")), "]", "  ");
  return block(
    "{",
    entriesOf(value).map(([key, member]) => `${quote(key)}: ${item(member, "    ")}`),
    "}",
    "  ",
  );
}

/**
 * Writes a model as JSON, a table row to a line. `readModel` reads it back to the same answers.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { readModel, writeModel } from "@lexcsp/core/formats";
 *
 * const model = await readModel("camera,grams\nAlto,450\nBrio,320\n");
 * assertEquals(await readModel(writeModel(model)), model);
 * ```
 */
export function writeModel(model: Model): string {
  return `${
    block("{", entriesOf(model).map(([key, value]) => `${quote(key)}: ${section(value)}`), "}", "")
  }\n`;
}
