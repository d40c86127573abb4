// The pieces that error messages are made of.

/** A name that expressions and paths can hold without quotes. */
export const IDENTIFIER: RegExp = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

/** A short, one-line rendering of anything a user may have passed. */
export function show(value: unknown): string {
  if (value instanceof Date) return "a Date (write it as text, with toISOString())";
  if (typeof value === "string") {
    // JSON leaves DEL and the C1 controls as they are, and terminals act on those too.
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value)
      .replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
  }
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The path of a key inside the object at `path`. */
export function member(path: string, key: string): string {
  if (!IDENTIFIER.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path ? `${path}.${key}` : key;
}

/** Edits between two words, a swap of neighbours counting as one. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], older[j - 2] + 1);
      }
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

/** `; did you mean "x"?` for the candidate nearest to a misspelt word, or nothing if none is near. */
export function didYouMean(word: unknown, candidates: Iterable<unknown>): string {
  if (typeof word === "object" || String(word).length > 100) return "";
  const text = String(word).toLowerCase();
  let least = typeof word === "string" ? Math.min(3, Math.floor((text.length + 1) / 3)) + 1 : 1;
  let hint = "";
  for (const candidate of candidates) {
    const other = String(candidate).toLowerCase();
    if (Math.abs(other.length - text.length) >= least) continue;
    const edits = distance(text, other);
    if (edits >= least || (edits > 0 && typeof candidate !== "string")) continue;
    least = edits;
    hint = `; did you mean ${show(candidate)}?`;
  }
  return hint;
}
