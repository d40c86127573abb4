// Units and currencies: which measure the same thing, and how large each is.

export interface Unit {
  /** Equal for units that convert into each other. */
  readonly base: string;
  /** In the base unit. */
  readonly size: number;
  readonly isMoney?: boolean;
}

const PREFIXES: Record<string, number> = { n: 1e-9, µ: 1e-6, m: 1e-3, c: 1e-2, k: 1e3, g: 1e9, t: 1e12 };

/** The spellings of each unit that is not metric, its base and its size. */
const CUSTOMARY: readonly (readonly [RegExp, string, number])[] = [
  [/^(?:in|inch(?:es)?|["”″]|'')$/, "m", 0.0254],
  [/^f(?:ee)?t$/, "m", 0.3048],
  [/^mi(?:les?)?$/, "m", 1609.344],
  [/^ft²$/, "m²", 0.09290304],
  [/^(?:lb|pound)s?$/, "g", 453.59237],
  [/^oz$/, "g", 28.349523125],
  [/^min(?:ute)?s?$/, "s", 60],
  [/^h(?:(?:ou)?rs?)?$/, "s", 3600],
  [/^days?$/, "s", 86_400],
  [/^months?$/, "month", 1],
  [/^y(?:ea)?rs?$/, "month", 12],
];

const CODES: Record<string, string> = { $: "USD", US$: "USD", "€": "EUR", "£": "GBP", "₹": "INR", RS: "INR" };

/** Recent units, by spelling. A column repeats a few, and asking whether one is a currency is slow. */
const KNOWN = new Map<string, Unit>();
const MOST_KNOWN = 256;

export function unitOf(written: string): Unit {
  if (KNOWN.size === MOST_KNOWN) KNOWN.clear();
  if (!KNOWN.has(written)) KNOWN.set(written, readUnit(written));
  return KNOWN.get(written)!;
}

/** Case is ignored, as in `1.37Kg` and `8gb`, unless it tells a milliwatt from a megawatt. */
function readUnit(written: string): Unit {
  const bare = written.replace(/\.$/, "");
  const code = CODES[bare.toUpperCase()] ?? bare;
  if (
    /\p{Sc}|^(?:kr|zł|Kč)$/u.test(code) ||
    /^[A-Z]{3}$/.test(code) && Intl.supportedValuesOf("currency").includes(code)
  ) {
    return { base: code, size: 1, isMoney: true };
  }
  const name = bare.toLowerCase();
  const [, prefix, binary, base] =
    /^(?:([nµmckgt])(i)?)?(b|bps|hz|wh?|ah?|[gmvsl])(?:(?<=g)s)?$/.exec(name) ?? [];
  if (base) {
    const isMega = prefix === "m" && (/^[bh]/.test(base) || /^MW/.test(bare));
    const size = isMega ? 1e6 : PREFIXES[prefix] ?? 1;
    return { base, size: binary ? 1024 ** Math.round(Math.log10(size) / 3) : size };
  }
  const [, other = name.replace(/s$/, ""), size = 1] = CUSTOMARY.find(([names]) => names.test(name)) ?? [];
  return { base: other, size };
}
