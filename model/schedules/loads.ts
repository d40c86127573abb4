// Finds a peak that is spelt as sums, one for each start or for each instant:
// `sum(u.needs * (start[u] <= now && now < start[u] + u.days) for u in tasks) <= size`.
import { NONE } from "../../core/domains/trail.ts";
import * as build from "../expression/build.ts";
import { isNumeric, type Node } from "../expression/node.ts";
import { peakOf, type Span } from "../expression/peak.ts";
import { constantOf } from "../expression/terms.ts";
import type { Spec } from "../spec/spec.ts";
import { areSame, lagBetween } from "./lags.ts";

interface Share {
  readonly start: Node;
  readonly end: Node;
  readonly amount: Node;
}

/** A rule on the load at one instant. `own` has at most one amount that it counts without asking whether its span runs. */
interface Row {
  readonly rule: Node;
  readonly shares: Share[];
  instant?: Node;
  readonly own: Node[];
}

/** Rows that may be about one resource, and its shares by the first slot of their starts. */
interface Group {
  readonly rows: Row[];
  readonly shares: Map<number, Share[]>;
}

/** A row is tried in this many of the latest groups. */
const MOST_GROUPS = 32;
const GATHERED = new WeakMap<Node, readonly Node[]>();

function isAlwaysNumber(spec: Spec, node: Node): boolean {
  const { op, args, facts } = node;
  if (facts.values) return facts.values.every(isNumeric);
  if (facts.isCondition || spec.vocabulary.domainOf(node)) return true;
  return (op === "sum" || op === "if") && args.every((arg) => isAlwaysNumber(spec, arg));
}

/** Adds a term to a row, or returns false if it is no part of a load. */
function addTerm(spec: Spec, row: Row, term: Node): boolean {
  const { op, args } = term;
  if (op === "sum") return args.every((arg) => addTerm(spec, row, arg));
  let [test, amount] = [term, constantOf(1)];
  if (op === "times") [test, amount] = args[0].op === "and" ? args : args.toReversed();
  else if (op === "if" && args[2].op === "constant" && args[2].datum === 0) [test, amount] = args;
  if (test.op !== "and") amount = term;
  if (amount.facts.min < 0 || !isAlwaysNumber(spec, amount)) return false;
  if (amount.facts.max === 0) return true;
  if (test.op !== "and") return row.own.push(term) === 1;
  const [begun, unfinished] = ["<=", "<"].map((op) => test.args.findLast((arg) => arg.op === op));
  if (!begun || !unfinished) return false;
  row.instant ??= begun.args[1];
  const others = test.args.filter((arg) => arg !== begun && arg !== unfinished);
  if (others.length > 0) amount = build.choice(build.logical("and", others), amount, constantOf(0));
  row.shares.push({ start: begun.args[0], end: unfinished.args[1], amount });
  return areSame(row.instant, begun.args[1]) && areSame(row.instant, unfinished.args[0]);
}

function shareAt({ shares }: Group, start: Node): Share | undefined {
  return shares.get(start.slots?.[0] ?? NONE)?.find((share) => areSame(share.start, start));
}

function fits(group: Group, { rule, instant, shares }: Row): boolean {
  const [{ rule: first }] = group.rows;
  let isLinked = shareAt(group, instant!) !== undefined;
  return first.op === rule.op && areSame(first.args[1], rule.args[1]) && shares.every((share) => {
    const known = shareAt(group, share.start);
    isLinked ||= known !== undefined;
    return !known || (areSame(known.end, share.end) && areSame(known.amount, share.amount));
  }) && isLinked;
}

/** `a - b`, if they differ by no time. */
function difference(spec: Spec, a: Node, b: Node): Node | null {
  const lag = lagBetween(spec, a, b);
  return lag && lag.from === lag.to ? lag.gap : null;
}

/** Whether a row is the whole load at its instant: each span that it leaves out is its own, or cannot be running. */
function isWhole(
  spec: Spec,
  group: Group,
  all: readonly Share[],
  { instant, own: [own], shares }: Row,
): boolean {
  const counted = new Set(shares.map(({ start }) => shareAt(group, start)));
  if (own) {
    const share = shareAt(group, instant!);
    const length = share && difference(spec, share.end, share.start);
    if (!length || length.facts.min <= 0 || !isAlwaysNumber(spec, length) || !areSame(own, share.amount)) {
      return false;
    }
    if (!isAlwaysNumber(spec, instant!)) return false;
    counted.add(share);
  }
  const isIdle = ({ start, end }: Share): boolean =>
    (difference(spec, start, instant!)?.facts.min ?? 0) > 0 ||
    (difference(spec, end, instant!)?.facts.max ?? 1) <= 0;
  return counted.size === shares.length + (own ? 1 : 0) &&
    all.every((one) => counted.has(one) || isIdle(one));
}

/** The one rule that says just what the rows of a group do, if there is one. */
function limitOf(spec: Spec, group: Group): Node | null {
  const { rows, rows: [{ rule }] } = group;
  const all = [...group.shares.values()].flat();
  const started = new Set(rows.map(({ instant }) => shareAt(group, instant!)));
  const instants = new Set(rows.map(({ instant }) => instant!.op === "constant" && instant!.datum));
  const spans: Span[] = [];
  for (const share of all) {
    const { start, start: { facts }, end, amount } = share;
    const length = difference(spec, end, start);
    let unchecked = facts.min;
    while (facts.places === 0 && instants.has(unchecked)) unchecked++;
    if (!length || !(started.has(share) || unchecked > facts.max)) return null;
    spans.push({ start, length, amount });
  }
  const peak = rows.every((row) => isWhole(spec, group, all, row)) && peakOf(spans);
  return peak ? build.comparison(rule.op as "<" | "<=", peak, rule.args[1]) : null;
}

/** The parts of a conjunction, with a limit on a peak in place of the sums that spell one. */
export function gathered(spec: Spec, conjunction: Node): readonly Node[] {
  const known = GATHERED.get(conjunction);
  if (known) return known;
  const groups: Group[] = [];
  for (const rule of conjunction.args) {
    if ((rule.op !== "<=" && rule.op !== "<") || rule.args[0].op !== "sum") continue;
    const row: Row = { rule, shares: [], own: [] };
    if (!addTerm(spec, row, rule.args[0]) || !row.instant) continue;
    let group = groups.slice(-MOST_GROUPS).findLast((group) => fits(group, row));
    if (!group) groups.push(group = { rows: [], shares: new Map() });
    group.rows.push(row);
    for (const share of row.shares) {
      const slot = share.start.slots?.[0] ?? NONE;
      if (!shareAt(group, share.start)) group.shares.set(slot, [...group.shares.get(slot) ?? [], share]);
    }
  }
  if (groups.length === 0) return conjunction.args;
  const parts = new Set(conjunction.args);
  for (const group of groups) {
    const limit = limitOf(spec, group);
    if (!limit) continue;
    for (const { rule } of group.rows) parts.delete(rule);
    parts.add(limit);
  }
  GATHERED.set(conjunction, [...parts]);
  return [...parts];
}
