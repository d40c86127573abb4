// What typed text means in a model. Names and values may hold any of the separators, so the model's own
// names and values decide where text is cut. What matches nothing goes on for the library to refuse.
import { type Between, type Criterion, type Domain, ModelError, type Range, type Value } from "../../mod.ts";
import type { ModelView } from "../../advisor/words/model_view.ts";
import { isList, stepOf, type Wanted } from "../../advisor/words/wording.ts";

const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WORDS = new Map([["true", true], ["false", false], ["null", null]]);
const KINDS = /^\s*(min|minimize|max|maximize|satisfy):(.*)$/s;

const TOLERANCE = /^(.+?)\s*~\s*([^~'"`]*)$/s;

function unquote(text: string): string | undefined {
  if (/^'.*'$/s.test(text)) return text.slice(1, -1);
  try {
    return /^".*"$/s.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return text.slice(1, -1);
  }
}

/** The values that text may stand for, likeliest first. Where 3 and "3" both exist, quotes pick the string. */
function readings(text: string): Value[] {
  const bare = text.trim();
  const typed = NUMBER.test(bare) ? Number(bare) : WORDS.get(bare.toLowerCase());
  const all = String(typed) === text ? [typed, text] : [text, bare, typed];
  return [...all, unquote(bare), bare === "" || bare === "none" ? null : undefined].filter((value) =>
    value !== undefined
  );
}

function isStep(value: number, range: Range): boolean {
  const { min, max, step } = range;
  if (!(value >= min && value <= max)) return false;
  return step ? stepOf(range, Math.round((value - min) / step)) === value : Number.isInteger(value);
}

/** The value of a domain that text spells. */
export function matchValue(text: string, domain: Domain): Value | undefined {
  return readings(text).find((value) =>
    isList(domain) ? domain.includes(value) : typeof value === "number" && isStep(value, domain)
  );
}

export function hasValue(domain: Domain, value: Value): boolean {
  return matchValue(JSON.stringify(value), domain) === value;
}

/** What text stands for where no domain says. */
function guessValue(text: string): Value {
  if (WORDS.has(text)) return WORDS.get(text)!;
  return unquote(text) ?? (NUMBER.test(text) ? Number(text) : text);
}

/** The values between commas, where a value may hold commas too. The longest values win. */
function matchValues(text: string, domain: Domain): Value[] {
  const pieces = text.split(",");
  const mostCommas = (isList(domain) ? domain : []).reduce<number>(
    (most, value) => typeof value === "string" ? Math.max(most, value.split(",").length - 1) : most,
    0,
  );
  // By piece: the best reading of it and all that follow, and how many of them match nothing.
  const from: { value: Value; next: number; misses: number }[] = [];
  const misses = (piece: number) => from[piece]?.misses ?? 0;
  for (let start = pieces.length - 1; start >= 0; start--) {
    const piece = pieces[start].trim();
    from[start] = { value: guessValue(piece), next: start + 1, misses: misses(start + 1) + 1 };
    for (let next = start + 1; next <= Math.min(pieces.length, start + 1 + mostCommas); next++) {
      const value = matchValue(pieces.slice(start, next).join(","), domain);
      if (value === undefined || misses(next) > misses(start)) continue;
      from[start] = { value, next, misses: misses(next) };
    }
  }
  const values: Value[] = [];
  for (let at = 0; at < pieces.length; at = from[at].next) values.push(from[at].value);
  return values;
}

interface Assignment {
  readonly name: string;
  /** The text after the `=`. */
  readonly right: string;
  readonly values: Value[];
  readonly isKnown: boolean;
  /** Whether the name has all of the values. */
  readonly fits: boolean;
}

/** `name=a,b`, cut at the `=` that leaves a name on its left and, if possible, its values on the right. */
function matchAssignment(text: string, names: ModelView): Assignment | undefined {
  const cuts = Array.from(text.matchAll(/=/g), ({ index }): Assignment => {
    const [left, right] = [text.slice(0, index), text.slice(index + 1)];
    const name = names.domainOf(left) ? left : left.trim();
    const domain = names.domainOf(name);
    const values = matchValues(right, domain ?? []);
    const fits = !!domain && values.every((value) => hasValue(domain, value));
    return { name, right, values, isKnown: !!domain, fits };
  });
  return cuts.find(({ fits }) => fits) ?? cuts.findLast(({ isKnown }) => isKnown) ?? cuts[0];
}

/** `2010..2015`, with either end left out or none. An end that is no number may be a date, or have a unit. */
function matchRange(text: string): Between | undefined {
  const ends = text.split("..").map((end) => end.trim());
  if (ends.length !== 2 || !ends.some(Boolean) || !ends.every((end) => !end || /\d/.test(end))) {
    return undefined;
  }
  const [min, max] = ends.map((end) => end ? guessValue(end) as number | string : undefined);
  return { ...min !== undefined && { min }, ...max !== undefined && { max } };
}

/** `name=a,b` or `name=a..b`. `origin` is what an error calls the text. */
export function parseChoice(
  text: string,
  names: ModelView,
  origin = `--given ${text}`,
): { name: string; wanted: Wanted } {
  const choice = matchAssignment(text, names);
  if (!choice || (!choice.isKnown && /[<>!]$/.test(choice.name))) {
    const hint = /[<>]/.test(text) ? ", or name=min..max with either end left out" : "";
    throw new ModelError(origin, `expected name=value${hint}`);
  }
  const { name, right, values, fits } = choice;
  return { name, wanted: fits ? values : matchRange(right) ?? values };
}

/** A choice as an expression. */
export function conditionOf(names: ModelView, name: string, wanted: Wanted): string {
  const subject = names.expressionOf(name);
  const literal = (value: Value) =>
    typeof value === "string" ? `'${value.replace(/['\\]/g, "\\$&")}'` : `${value}`;
  if (Array.isArray(wanted)) return `${subject} in [${wanted.map(literal).join(", ")}]`;
  const ends = [[">=", wanted.min], ["<=", wanted.max]] as const;
  return ends.flatMap(([sign, end]) => end === undefined ? [] : `${subject} ${sign} ${literal(end)}`).join(
    " && ",
  );
}

/** A lone name needs no backticks, which are awkward in a shell. */
export function parseExpression(text: string, names: ModelView): string {
  return names.domainOf(text) ? names.expressionOf(text) : text;
}

/** The names in a `--show`, `--of` or `--distinct-by`: one, a family's, or several with commas between them. */
export function parseNames(text: string, names: ModelView): string[] {
  const pieces = text.split(",").map((piece) => piece.trim());
  // Outside brackets and quotes, a comma is no part of any expression.
  const isSeveral = !names.domainOf(text) &&
    (!/[(['"`]/.test(text) || pieces.every((piece) => names.domainOf(piece)));
  return (isSeveral ? pieces : [text]).flatMap((name) => names.expand(name));
}

/** What follows `min:` or `max:`. */
function parseQuantity(text: string, names: ModelView): { expression: string; within?: number | string } {
  const [, subject, distance] = !names.domainOf(text) && TOLERANCE.exec(text) || [];
  if (subject === undefined) return { expression: parseExpression(text, names) };
  return {
    expression: parseExpression(subject, names),
    within: NUMBER.test(distance) ? Number(distance) : distance,
  };
}

/** The text of a `--prefer`. */
export function parseCriterion(text: string, names: ModelView): Criterion {
  if (names.domainOf(text)) return text;
  const ranking = matchAssignment(text, names);
  const [, kind, rest] = KINDS.exec(text) ?? [];
  if (kind && !ranking?.isKnown) {
    if (kind === "satisfy") return { satisfy: parseExpression(rest, names) };
    const { expression, ...tolerance } = parseQuantity(rest, names);
    return kind.startsWith("min")
      ? { minimize: expression, ...tolerance }
      : { maximize: expression, ...tolerance };
  }
  if (ranking) return { var: ranking.name, order: ranking.values };
  if (!/[:,~(]/.test(text)) return text.trim();
  const forms = "a variable, name=value,value, min:EXPR, max:EXPR, min:EXPR~5% or satisfy:EXPR";
  throw new ModelError(`--prefer ${text}`, `expected ${forms}; repeat the flag for each criterion`);
}
