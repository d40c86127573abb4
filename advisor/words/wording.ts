// Values, choices and criteria in words.
import { fromInteger, placesOf, toInteger } from "../../model/expression/decimal.ts";
import type { Between } from "../../model/query_types.ts";
import type { Criterion, Domain, Order, Range, Value } from "../../model/types.ts";

/** An expression longer than this is cut where it stands for a criterion. */
const LONGEST_LABEL = 48;

/** What a choice accepts: some values, most wanted first, or a range. */
export type Wanted = Value[] | Between;

/** The criterion that gives one score. `entry` is its place in `prefer`, which repetitions share. */
export type Scoring = Exclude<Criterion, string> & { readonly entry: number };

export function isList(domain: Domain): domain is readonly Value[] {
  return Array.isArray(domain);
}

/** An expression on one line of at most so many characters. */
export function shorten(expression: string, most: number): string {
  const line = [...expression.replace(/\s*\n\s*/g, " ")];
  return line.length > most ? `${line.slice(0, most - 3).join("").trimEnd()}...` : line.join("");
}

export type Ranking = Extract<Criterion, { var: string }>;

/** A value as people write it. A string takes quotes only where it would be invisible, or mistaken. */
export function spell(value: Value, domain: Domain): string {
  if (typeof value !== "string") return String(value);
  const hasTwin = /^(?:-?\d|true$|false$|null$)/.test(value) && twins(domain).has(value);
  return hasTwin || value === "" || value !== value.trim() ? JSON.stringify(value) : value;
}

const twinsByDomain = new WeakMap<Domain, Set<string>>();

/** How the values that are not strings are spelt. */
function twins(domain: Domain): Set<string> {
  if (!twinsByDomain.has(domain)) {
    const values = isList(domain) ? domain : [];
    twinsByDomain.set(domain, new Set(values.filter((value) => typeof value !== "string").map(String)));
  }
  return twinsByDomain.get(domain)!;
}

/** "a, b and c", with the tail of a list longer than `most` summed up. */
export function enumerate(items: readonly string[], word: "and" | "or", most = Infinity): string {
  const shown = items.length > most
    ? [...items.slice(0, most - 1), `${items.length - most + 1} more`]
    : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${word} ${shown.at(-1)}`;
}

export function ordinal(n: number): string {
  const isTeen = Math.floor(n / 10) % 10 === 1;
  return `${n}${isTeen ? "th" : ["th", "st", "nd", "rd"][n % 10] ?? "th"}`;
}

export function sizeOf(domain: Domain): number {
  return isList(domain) ? domain.length : Math.round((domain.max - domain.min) / (domain.step ?? 1)) + 1;
}

/** The value that is `count` steps into a range, without the error of adding decimals. */
export function stepOf({ min, step = 1 }: Range, count: number): number {
  const places = Math.max(placesOf(min), placesOf(step));
  return fromInteger(toInteger(min, places) + count * toInteger(step, places), places);
}

/** The criterion, if it ranks one variable's values. */
export function asRanking(criterion: Criterion): Ranking | undefined {
  if (typeof criterion === "string") return { var: criterion };
  return "var" in criterion ? criterion : undefined;
}

/** An order's ranks, each as the list of values that tie there. */
export function ranksOf(order: Order): (readonly Value[])[] {
  return order.map((rank) => Array.isArray(rank) ? rank : [rank]);
}

/** The variable or the expression that a criterion is about. */
export function subjectOf(criterion: Criterion): string {
  if (typeof criterion === "string") return criterion;
  if ("var" in criterion) return criterion.var;
  if ("satisfy" in criterion) return criterion.satisfy;
  return "minimize" in criterion ? criterion.minimize : criterion.maximize;
}

function nameOf(criterion: Criterion): string | undefined {
  return typeof criterion === "string" ? undefined : criterion.name;
}

export function isWish(criterion: Criterion): boolean {
  return "satisfy" in Object(criterion);
}

export function isMinimized(criterion: Criterion): boolean {
  return "minimize" in Object(criterion);
}

/** What a sentence calls a criterion: its name, or else its variable or the start of its expression. */
export function titleOf(criterion: Criterion): string {
  return nameOf(criterion) ?? shorten(subjectOf(criterion), LONGEST_LABEL);
}

/** What a table calls a criterion: its name, "zoom", or "minimize grams". */
export function labelOf(criterion: Criterion): string {
  if (nameOf(criterion) || asRanking(criterion)) return titleOf(criterion);
  return `${isWish(criterion) ? "satisfy" : isMinimized(criterion) ? "minimize" : "maximize"} ${
    titleOf(criterion)
  }`;
}

/** A quotient has digits without end, of which a few will do. */
export function spellNumber(value: number): string {
  const isEndless = !Number.isInteger(value) && Number(value.toPrecision(15)) !== value;
  return String(isEndless ? Number(value.toPrecision(Math.max(6, value.toFixed(2).length - 1))) : value);
}

export function plural(count: number | bigint, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count == 1 ? "" : "s"}`;
}
