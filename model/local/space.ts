import { NONE } from "../../core/domains/trail.ts";
import type { Random } from "../../core/random.ts";
import type { ValueSet } from "../data/domains.ts";
import { evaluate } from "../expression/evaluate.ts";
import type { Node, Outcome } from "../expression/node.ts";
import type { Spec } from "../spec/spec.ts";

/** Texts are numbered from here on. They are only ever compared. */
const FIRST_TEXT = 2 ** 30;

/** A function of one listed variable: `usual`, but for some codes. NaN is undefined. */
export interface Tabulated {
  readonly variable: number;
  readonly usual: number;
  readonly codes: readonly number[];
  readonly results: readonly number[];
}

/** The user's variables as local search sees them: the values that each may take, and the one that it has. */
export class Space {
  readonly domains: readonly ValueSet[];
  /** By variable. */
  readonly codes: Float64Array;
  /** By variable: its least and greatest code that rules on it alone allow. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** By variable: the cell of its code 0, or `NONE` for a wide range. */
  readonly firstCell: Int32Array;
  /** By cell: its variable, its value as a number, and whether a rule on that variable alone forbids it. */
  readonly owner: Int32Array;
  readonly numbers: Float64Array;
  readonly isBarred: Uint8Array;
  /** By variable: whether it follows from others, so that no ordinary move changes it. */
  readonly isTied: Uint8Array;
  readonly #texts = new Map<string, number>();
  readonly #slots: Outcome[];

  constructor({ variables: { domains } }: Spec) {
    let cells = 0;
    this.domains = domains;
    this.low = Float64Array.from(domains, ({ values, min }) => values ? 0 : min);
    this.high = Float64Array.from(domains, ({ values, max }) => values ? values.length - 1 : max);
    this.codes = this.low.slice();
    this.isTied = new Uint8Array(domains.length);
    this.#slots = domains.map(() => undefined);
    this.firstCell = new Int32Array(domains.length).fill(NONE);
    domains.forEach(({ values }, variable) => {
      if (values) this.firstCell[variable] = cells;
      cells += values?.length ?? 0;
    });
    this.owner = new Int32Array(cells);
    this.numbers = new Float64Array(cells);
    this.isBarred = new Uint8Array(cells);
    domains.forEach(({ values }, variable) =>
      values?.forEach((value, code) => {
        this.owner[this.firstCell[variable] + code] = variable;
        this.numbers[this.firstCell[variable] + code] = this.numberOf(value) || 0;
      })
    );
  }

  /** NaN for what is null or undefined. */
  numberOf(outcome: Outcome): number {
    if (typeof outcome !== "string") return +(outcome ?? NaN);
    if (!this.#texts.has(outcome)) this.#texts.set(outcome, FIRST_TEXT + this.#texts.size);
    return this.#texts.get(outcome)!;
  }

  numberAt(variable: number, code: number): number {
    const first = this.firstCell[variable];
    return first === NONE ? this.domains[variable].valueAt(code) as number : this.numbers[first + code];
  }

  allows(variable: number, code: number): boolean {
    if (!(code >= this.low[variable] && code <= this.high[variable])) return false;
    return this.firstCell[variable] === NONE || this.isBarred[this.firstCell[variable] + code] === 0;
  }

  /** An allowed code, if there is one. */
  draw(variable: number, random: Random): number {
    const low = this.low[variable];
    const count = this.high[variable] - low + 1;
    let code = low + random.below(count);
    for (let tries = 0; tries < count && !this.allows(variable, code); tries++) {
      code = low + random.below(count);
    }
    return this.allows(variable, code) ? code : low;
  }

  /** The listed variable that is all that a node reads, or `NONE`. */
  soleVariable({ slots }: Node): number {
    return slots?.length === 1 && this.domains[slots[0]]?.values ? slots[0] : NONE;
  }

  /** A node's value where the variables that it reads have the present codes. It must read no definition. */
  valueOf(node: Node): number {
    for (const variable of node.slots!) {
      this.#slots[variable] = this.domains[variable].valueAt(this.codes[variable]);
    }
    return this.numberOf(evaluate(node, this.#slots));
  }

  /** For `x == value` or `x != value` on a `soleVariable`: the one code at which it differs, where that is plain. */
  testedCode({ op, args }: Node): number | undefined {
    if ((op !== "==" && op !== "!=") || args[0].op !== "slot" || args[1].op !== "constant") return undefined;
    const domain = this.domains[args[0].datum as number];
    const isText = typeof args[1].datum === "string" && (op === "==" || !domain.values!.includes(null));
    return isText || !Number.isNaN(domain.min) ? domain.codeOf(args[1].datum) : undefined;
  }

  /** Tabulates a node that has a `soleVariable`. */
  tabulate(node: Node): Tabulated {
    const { op, args: [a] } = node;
    const [variable] = node.slots!;
    const domain = this.domains[variable];
    if (op === "not") {
      const { usual, codes, results } = this.tabulate(a);
      return { variable, usual: 1 - usual, codes, results: results.map((result) => 1 - result) };
    }
    const tested = this.testedCode(node);
    if (tested !== undefined) {
      return { variable, usual: +(op === "!="), codes: [tested], results: [+(op === "==")] };
    }
    const all = domain.values!.map((value) => {
      this.#slots[variable] = value;
      return this.numberOf(evaluate(node, this.#slots));
    });
    const usual = majorityOf(all);
    const codes = [...all.keys()].filter((each) => !Object.is(all[each], usual));
    return { variable, usual, codes, results: codes.map((each) => all[each]) };
  }

  /** Takes a rule as a limit on one variable's values, if that is what it is. */
  restrict(rule: Node): boolean {
    const [variable] = rule.slots ?? [];
    const domain = rule.slots?.length === 1 && this.domains[variable];
    if (!domain) return false;
    if (!domain.values) return !domain.steps && this.#narrow(variable, rule);
    const { usual, codes, results } = this.tabulate(rule);
    const first = this.firstCell[variable];
    const exceptions = new Map(codes.map((code, i) => [code, results[i]]));
    for (let code = 0; code < domain.size; code++) {
      if (!(exceptions.get(code) ?? usual)) this.isBarred[first + code] = 1;
    }
    while (this.low[variable] < this.high[variable] && !this.allows(variable, this.low[variable])) {
      this.low[variable]++;
    }
    while (this.low[variable] < this.high[variable] && !this.allows(variable, this.high[variable])) {
      this.high[variable]--;
    }
    return true;
  }

  #narrow(variable: number, { op, args }: Node): boolean {
    const side = args.findIndex((arg) => arg.op === "slot");
    if ((op !== "<=" && op !== "==") || side < 0 || args[1 - side].slots!.length > 0) return false;
    const limit = this.valueOf(args[1 - side]);
    if (!Number.isInteger(limit)) return false;
    if (op === "==" || side === 0) this.high[variable] = Math.min(this.high[variable], limit);
    if (op === "==" || side === 1) this.low[variable] = Math.max(this.low[variable], limit);
    return true;
  }
}

/** The number that is most of a list, if one is (Boyer and Moore 1981). */
function majorityOf(numbers: readonly number[]): number {
  let leader = 0;
  let lead = 0;
  for (const number of numbers) {
    if (lead === 0) leader = number;
    lead += Object.is(number, leader) ? 1 : -1;
  }
  return leader;
}
