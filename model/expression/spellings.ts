// What people write out of habit from other languages, and how it is spelt here.

/** Each pattern is tried on the expression up to and including the character at fault. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/\bMath\.(\w+)\s*\($/, "write $1(…), without Math"],
  [
    /\.(?:includes|contains|has|indexOf)\s*\($/,
    "write 'x' in tags for a list, or contains(name, 'x') for text",
  ],
];

/** Advice for an expression that cannot be read at an offset; empty if there is none. */
export function ourSpelling(source: string, at: number): string {
  for (const [pattern, advice] of HABITS) {
    const match = pattern.exec(source.slice(0, at + 1));
    if (match) return `; ${advice.replace("$1", match[1])}`;
  }
  return /\b(?:then|else)\b|^\s*if\b|\bif\(/i.test(source)
    ? "; write c ? a : b for a value, or a -> b for a rule"
    : "";
}
