// Checks on the shape of untrusted JSON.
import { ModelError } from "../errors.ts";
import { didYouMean, member, show } from "./messages.ts";
import type { Value } from "../types.ts";

export type Fields = Readonly<Record<string, unknown>>;

/** A `Date` has no fields, so as a record or a range it would say nothing. */
export function isObject(input: unknown): input is Fields {
  return typeof input === "object" && input !== null && !Array.isArray(input) &&
    !(Symbol.iterator in input) && !(input instanceof Date);
}

export function isValue(input: unknown): input is Value {
  return typeof input === "string" || typeof input === "boolean" || input === null || Number.isFinite(input);
}

export function expected(path: string, what: string, input: unknown): ModelError {
  return new ModelError(path, `expected ${what}, got ${input === undefined ? "nothing" : show(input)}`);
}

export function asObject(input: unknown, path: string, what = "an object"): Fields {
  if (!isObject(input)) throw expected(path, what, input);
  return input;
}

export function asList(input: unknown, path: string, what = "a list"): readonly unknown[] {
  if (!Array.isArray(input)) throw expected(path, what, input);
  return input;
}

export function asValue(input: unknown, path: string): Value {
  if (!isValue(input)) throw expected(path, "a string, a finite number, a boolean or null", input);
  return input === 0 ? 0 : input; // -0 is 0
}

/** Refuses keys that are not listed. */
export function onlyKeys(fields: Fields, keys: readonly string[], path: string): void {
  for (const key in fields) {
    if (keys.includes(key)) continue;
    const hint = didYouMean(key, keys) || `; expected one of ${keys.join(", ")}`;
    throw new ModelError(member(path, key), `unknown key ${show(key)}${hint}`);
  }
}

/** An object with these keys. It gets its prototype last: that is faster, and makes `__proto__` a plain key. */
export function record<T>(keys: readonly string[], valueAt: (position: number) => T): Record<string, T> {
  const fields: Record<string, T> = Object.create(null);
  for (let i = 0; i < keys.length; i++) fields[keys[i]] = valueAt(i);
  return Object.setPrototypeOf(fields, Object.prototype);
}

/** Gives an error that was thrown with a relative path its full one. Hot loops build no paths that way. */
export function within(path: string, error: unknown): unknown {
  if (!(error instanceof ModelError)) return error;
  return new ModelError(
    path + (error.path === "" || error.path[0] === "[" ? "" : ".") + error.path,
    error.reason,
  );
}

/** Runs a reader whose errors are about one key. */
export function inKey<T>(key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw within(key, error);
  }
}
