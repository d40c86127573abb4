// Reads a rule as "this variable is above that one", once the value of one slot is given.
import { elementOf } from "../expression/element.ts";
import { evaluate } from "../expression/evaluate.ts";
import type { Node, Outcome } from "../expression/node.ts";

/** A longer sum is not read. */
const MOST_TERMS = 50;

/** The slot `to` is at least `gap` above `from`; or if `isRound`, is one above it modulo some number. */
export interface Rise {
  readonly from: number;
  readonly to: number;
  readonly gap: number;
  readonly isRound: boolean;
}

/** A sum of slots, each taken once, and an integer. */
interface Difference {
  readonly added: number[];
  readonly subtracted: number[];
  constant: number;
}

export class Rises {
  readonly #given: number;
  readonly #slots: readonly Outcome[];
  readonly #modulus: number;

  /** `slots` has the value of the slot that is `given`, which may change between calls. */
  constructor(given: number, slots: readonly Outcome[], modulus: number) {
    this.#given = given;
    this.#slots = slots;
    this.#modulus = modulus;
  }

  /** The rise that a condition implies: null if it cannot hold, and undefined if it shows none. */
  of({ op, args }: Node): Rise | null | undefined {
    if (op === "and") return args.map((arg) => this.of(arg)).find((rise) => rise !== undefined);
    if (op === "or") {
      const open = args.filter((arg) => !this.#isKnown(arg) || evaluate(arg, this.#slots));
      return open.length === 1 ? this.of(open[0]) : undefined;
    }
    const [a, b] = args;
    if (op === "<" || op === "<=") return this.#ordered(a, b, op === "<");
    if (op !== "==") return undefined;
    const rise = this.#round(a, b) ?? this.#round(b, a) ?? this.#ordered(a, b);
    return rise === undefined ? this.#ordered(b, a) : rise;
  }

  #isKnown({ slots }: Node): boolean {
    return slots !== null && slots.every((slot) => slot === this.#given);
  }

  #ordered(low: Node, high: Node, isStrict = false): Rise | null | undefined {
    const rise = this.#between(low, high);
    if (!rise || (rise.gap <= 0 && !(isStrict && rise.gap === 0))) return undefined;
    return rise.from === rise.to ? null : { ...rise, gap: rise.gap + +isStrict };
  }

  #round({ op, args }: Node, high: Node): Rise | undefined {
    if (op !== "mod" || args[1].op !== "constant" || args[1].datum !== this.#modulus) return undefined;
    const rise = this.#between(args[0], high);
    return rise?.gap === 1 ? { ...rise, isRound: true } : undefined;
  }

  /** What `low <= high` says, if each side has one slot. The gap may have any sign. */
  #between(low: Node, high: Node): Rise | undefined {
    const sum: Difference = { added: [], subtracted: [], constant: 0 };
    if (!this.#add(low, 1, sum) || !this.#add(high, -1, sum)) return undefined;
    if (sum.added.length !== 1 || sum.subtracted.length !== 1) return undefined;
    return { from: sum.added[0], to: sum.subtracted[0], gap: sum.constant, isRound: false };
  }

  /** Adds or subtracts a node. False if it is no such sum. */
  #add(node: Node, sign: number, sum: Difference): boolean {
    const { op, args } = node;
    if (this.#isKnown(node)) {
      const value = evaluate(node, this.#slots);
      sum.constant += sign * (value as number);
      return typeof value === "number" && Math.abs(value) < 2 ** 40 && Number.isInteger(value);
    }
    if (op === "slot") {
      (sign === 1 ? sum.added : sum.subtracted).push(node.datum as number);
      return true;
    }
    const element = elementOf(node);
    if (element && this.#isKnown(element.index)) {
      const picked = element.cases[evaluate(element.position, this.#slots) as number];
      return picked !== undefined && this.#add(picked.item, sign, sum);
    }
    if ((op !== "sum" && op !== "negate") || args.length > MOST_TERMS) return false;
    return args.every((arg) => this.#add(arg, op === "sum" ? sign : -sign, sum));
  }
}
