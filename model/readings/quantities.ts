// Numbers with a currency, a percent sign or a unit, in the unit that the column uses most.
import { type Notation, refuse } from "./notation.ts";
import { evidence, isNumber, type Mark, toNumber, withoutLakhs } from "./numerals.ts";
import { type Unit, unitOf } from "./units.ts";

/** A sign, a currency, a numeral and a unit. Accountants put a negative amount in brackets. */
const QUANTITY =
  /^([-−+(]?)((?:Rs|kr)\.|[\p{L}\p{Sc}]{1,4})??\s?([-−]?[.,]?\d(?:[\d.,'’\s]*\d)?(?:e[-+]?\d+)?)(?:[.,]-)?\s?([\p{L}\p{Sc}%°"”″'][\p{L}\p{Sc}/²³'.]*)?\)?$/u;
/** What a price is for, as in `$12/night` and `£980 pcm`. Any other word might be a magnitude, as in `$5 million`. */
const RATE = /\s?(?:\/\s?|\b(?:per|an?) )(\p{L}+)\.?$|\s?(p[acmpw]+|each)$/iu;
/** The words after a unit, as in `5000 mAh Battery`. */
const WORDS = /(?<=\d\s?\p{L}+) ([\p{L} ]+)$/u;
/** Other denominators are likelier to be those of fractions. */
const RATING = /^([\d.,]+)(?: ?\/ ?| out of )(5|10|100)(?: stars)?$/;
/** A whole number of some unit, and then a smaller one: `1 h 5 min`, `5' 11"`. */
const COMPOUND = /^(\d+) ?([a-z]+|') ?(\d.*)/i;
const LONGEST = 60;
/** A number without a unit takes the column's, unless it is this many times beyond all that have one. */
const OUTLYING = 10;

interface Quantity {
  readonly cell: string;
  readonly numeral: string;
  /** The unit or currency as written; empty for none. */
  readonly written: string;
  readonly unit: Unit;
  /** What follows the unit, in lower case. Cells that differ in it are not comparable. */
  readonly label?: string;
  /** Whether its digits were grouped in lakhs, which shows that a comma is no decimal mark. */
  readonly isIndian?: boolean;
}

function parse(cell: string): Quantity | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = cell.replace(/sq\.? ?(ft|m)\b\.?/i, "$1²");
  const quantity = parsePlain(text) ?? parseRating(text) ?? parseCompound(text) ?? parseLabelled(text);
  return quantity && { ...quantity, cell };
}

function parseRating(cell: string): Quantity | undefined {
  const [, numeral = "", top] = RATING.exec(cell) ?? [];
  return isNumber(numeral) ? { cell, numeral, written: `/${top}`, unit: unitOf(`/${top}`) } : undefined;
}

/** In the smaller unit. After hours, `m` is minutes. */
function parseCompound(cell: string): Quantity | undefined {
  const [, whole, name, rest] = COMPOUND.exec(cell) ?? [];
  if (!whole) return undefined;
  const large = unitOf(name === "'" ? "ft" : name);
  const small = parse(large.base === "s" ? withMinutes(rest) : rest);
  if (small?.unit.base !== large.base || small.unit.size >= large.size) return undefined;
  const amount = +whole * large.size / small.unit.size + +small.numeral;
  return Number.isFinite(amount) ? { ...small, numeral: String(Number(amount.toPrecision(12))) } : undefined;
}

function withMinutes(text: string): string {
  return text.replace(/(?<=\d ?)m\b/, "min");
}

function parseLabelled(cell: string): Quantity | undefined {
  for (const pattern of [RATE, WORDS]) {
    const match = pattern.exec(cell);
    const amount = match && parsePlain(cell.slice(0, match.index));
    if (!amount || (pattern === WORDS && amount.unit.isMoney)) continue;
    return { ...amount, label: (match[1] ?? match[2]).toLowerCase() };
  }
}

/** A length of time, such as `1 h 30 min`. */
export function inMinutes(cell: string): number {
  const { numeral, unit } = parse(withMinutes(cell)) ?? {};
  if (unit?.base !== "s") refuse([cell], "is not a time; write one as '09:30'");
  return Number(((toNumber(numeral!, ".") ?? toNumber(numeral!, ",")!) * unit.size / 60).toFixed(5));
}

function parsePlain(cell: string): Quantity | undefined {
  const match = QUANTITY.exec(cell);
  if (!match) return undefined;
  const [, sign, before, digits, after] = match;
  const plain = withoutLakhs(digits);
  const numeral = sign.replace("(", "-") + plain;
  const written = after ?? before ?? "";
  const unit = unitOf(written);
  const isSound = isNumber(numeral) && (sign === "(") === cell.endsWith(")");
  const isPrefixSound = !before || unitOf(before).isMoney && unit.isMoney;
  // Without a unit, 1920,1080 is as likely a pair. Where it is not, a file's reader has made it a number.
  const isPair = !written && toNumber(numeral, ".") === undefined;
  return isSound && isPrefixSound && !isPair
    ? { cell, numeral, written, unit, isIndian: plain !== digits }
    : undefined;
}

/** The decimal mark of a column. It takes some thought only where all cells with a mark look like 1,234. */
function markOf(column: readonly Quantity[]): Mark {
  const found = evidence(column.map(({ numeral }) => numeral));
  const [point, comma, open] = [found["."], found[","], found.open].map((numeral) =>
    column.find((quantity) => quantity.numeral === numeral)
  );
  if (point && comma) refuse([point.cell, comma.cell], "have different decimal marks");
  if (point || comma || !open) return comma ? "," : ".";
  if (column.some(({ isIndian }) => isIndian)) return ".";
  const hasComma = open.numeral.includes(",");
  const hasHundreds = column.some(({ numeral, written }) =>
    written === open.written && /^\d{3}$/.test(numeral)
  );
  const isSmallUnit = /^(?:g|m[mla]h?|mhz|rpm)$/i.test(open.written);
  if (hasHundreds || isSmallUnit) return hasComma ? "." : ",";
  const isEnglish = open.unit.isMoney
    ? /^[^\d]/.test(open.cell) && (hasComma || /^(?:USD|GBP)$/.test(open.unit.base))
    : !hasComma;
  if (isEnglish) return ".";
  const readings = `${toNumber(open.numeral, ".")} or ${toNumber(open.numeral, ",")}`;
  return refuse([open.cell], `may be ${readings}; write it without a thousands separator`);
}

function usesOf(column: readonly Quantity[], counts: ReadonlyMap<string, number>): number {
  return column.reduce((uses, { cell }) => uses + counts.get(cell)!, 0);
}

/** Those of the quantities that have the commonest key. Ties go to the first. */
function commonest(
  column: readonly Quantity[],
  counts: ReadonlyMap<string, number>,
  keyOf: (quantity: Quantity) => unknown,
): Quantity[] {
  const uses = new Map<unknown, number>();
  for (const quantity of column) {
    uses.set(keyOf(quantity), (uses.get(keyOf(quantity)) ?? 0) + counts.get(quantity.cell)!);
  }
  const [most] = [...uses].sort((a, b) => b[1] - a[1]);
  return column.filter((quantity) => keyOf(quantity) === most[0]);
}

export const quantities: Notation = {
  name: "a number",
  matches: (cell) => parse(cell) !== undefined,
  scaleOf(counts) {
    const parsed = new Map(Array.from(counts.keys(), (cell) => [cell, parse(cell)!]));
    const column = [...parsed.values()];
    const mark = markOf(column);
    const marked = commonest(column.filter(({ written }) => written), counts, ({ unit }) => unit.base);
    const [labelled] = commonest(column.filter(({ label }) => label), counts, ({ label }) => label);
    const smallFirst = marked.toSorted((a, b) => a.unit.size - b.unit.size);
    const [usual = column[0]] = commonest(smallFirst, counts, ({ unit }) => unit.size);
    const amountOf = (quantity: Quantity): number => {
      const { numeral, written, unit } = quantity;
      const amount = toNumber(numeral, mark) ?? toNumber(numeral, mark === "." ? "," : ".")!;
      if (!written || unit.size === usual.unit.size) return amount;
      const converted = amount * unit.size / usual.unit.size;
      // Pounds to kilograms never comes out even, and its endless digits would leave no room for arithmetic.
      const exact = Number(converted.toPrecision(14));
      return exact === Number(converted.toPrecision(8)) ? exact : Number(converted.toPrecision(6));
    };
    const convert = (cell: string): number => {
      const text = usual.unit.base === "s" ? withMinutes(cell) : cell;
      const quantity = parsed.get(text) ?? parse(text) ?? refuse([cell], "is not a number");
      const { written, unit, label } = quantity;
      if (written && unit.base !== usual.unit.base) {
        const kinds = unit.isMoney && usual.unit.isMoney ? "currencies" : "units";
        refuse([usual.cell, cell], `are in different ${kinds}`);
      }
      if (label && labelled && label !== labelled.label) {
        refuse([labelled.cell, cell], "are in different units");
      }
      return amountOf(quantity);
    };
    // With no majority, nothing says which of the units is the odd one.
    const rivals = column.filter(({ written, unit }) => written && unit.base !== usual.unit.base);
    if (usesOf(rivals, counts) >= usesOf(marked, counts)) { for (const { cell } of rivals) convert(cell); }
    const sizes = usual.unit.isMoney
      ? []
      : marked.map((quantity) => Math.abs(amountOf(quantity))).sort((a, b) => a - b);
    return {
      unit: usual.written,
      read(cell) {
        const amount = convert(cell);
        const size = Math.abs(amount);
        const isOutlying = size > 0 && (size * OUTLYING < sizes[0] || size > sizes.at(-1)! * OUTLYING);
        if (isOutlying && !parsed.get(cell)!.written) {
          refuse([cell, usual.cell], "may be in different units; give each a unit");
        }
        return amount;
      },
      constant: (value) => typeof value === "number" ? value : convert(value.trim()),
    };
  },
};
