// What a piece of an expression stands for while it is written out. Only nodes are left in the end.
import { Budget } from "../../core/budget.ts";
import { ModelError } from "../errors.ts";
import { LIMITS } from "../input/limits.ts";
import type { Value } from "../types.ts";
import * as build from "./build.ts";
import type { Column } from "./column.ts";
import type { Node } from "./node.ts";

/** A value that is known before any search: one from the data, or one computed from those alone. */
export class Datum {
  readonly value: Value;
  /** The column that it is a cell of, which says how its text reads as a number. */
  readonly column: Column | null;

  constructor(value: Value, column: Column | null = null) {
    this.value = value;
    this.column = column;
  }

  /** Only a record has any. A node names the attribute by its value. */
  attribute?(name: string | Node): Term;
}

export const [NO, YES]: readonly Datum[] = [new Datum(false), new Datum(true)];

/** One value. */
export type Scalar = Node | Datum;

/** Several items in order. */
export abstract class Collection {
  abstract readonly size: number;
  /** What to call it in a message. */
  abstract readonly label: string;
  /** By item: the condition that it is there, for a list attribute of a part. */
  declare readonly guards?: readonly Node[];
  /** For a list attribute: what to compare with `null` to ask whether it is missing. */
  declare readonly presence?: Scalar;

  abstract at(position: number): Term;

  /** The condition that a value is an item, where there is a quicker way than to compare it with each. */
  includes?(value: Scalar): Scalar | undefined;

  /** What `name[key]` gives, for a family or a list in the data. */
  index?(key: Scalar, allowance: Allowance): Term;

  /** The key of a family's next index at a position. */
  keyAt?(position: number): Value;

  /** Whether a family has this text for a key of its next index. */
  hasKey?(key: string): boolean;
}

export type Term = Scalar | Collection;

/** Items that are given one by one. */
export class Items extends Collection {
  readonly label = "[…]";
  readonly size: number;
  readonly at: (position: number) => Term;
  override readonly guards?: readonly Node[];
  override readonly presence?: Scalar;

  constructor(size: number, at: (position: number) => Term, presence?: Scalar, guards?: readonly Node[]) {
    super();
    this.size = size;
    this.at = at;
    this.presence = presence;
    this.guards = guards;
  }
}

/** The nodes of recent constants. A model repeats a few very often, and they would be much of its memory. */
const CONSTANTS = new Map<Value, Node>();
const MOST_CONSTANTS = 1024;

export function constantOf(value: Value): Node {
  const known = CONSTANTS.get(value);
  if (known) return known;
  if (CONSTANTS.size === MOST_CONSTANTS) CONSTANTS.clear();
  const node = build.constant(value);
  CONSTANTS.set(value, node);
  return node;
}

export function toNode(scalar: Scalar): Node {
  return scalar instanceof Datum ? constantOf(scalar.value) : scalar;
}

/** The value of a datum or a constant, and undefined for anything else. */
export function valueOf(scalar: Scalar): Value | undefined {
  if (scalar instanceof Datum) return scalar.value;
  return scalar.op === "constant" ? scalar.datum as Value : undefined;
}

function always(otherwise: null | undefined): Node {
  return build.lookup(build.constant(0), { entries: new Map(), otherwise });
}

/** A node that is undefined. */
export const NOTHING: Node = always(undefined);

/** A null that is not written as one, such as a missing attribute: a comparison with it is false, and no test for null. */
export const MISSING: Node = always(null);

/** What reading expressions may still take, in time and in size. */
export class Allowance {
  readonly budget: Budget;
  /** Those counted so far. */
  terms = 0;
  #combinations = 0;
  /** By a variable, then by a value's code, or its complement for `!=`: their comparison. A plan repeats those. */
  readonly equalities: Map<number, Node>[] = [];

  constructor(budget: Budget = new Budget()) {
    this.budget = budget;
  }

  /** Counts names, constants and operators that are about to be written out. */
  write(terms: number): void {
    this.terms += terms;
    if (this.terms <= LIMITS.terms) return;
    throw new ModelError("", `written out, the model has more than the limit of ${LIMITS.terms} terms`);
  }

  /** Counts combinations that a `for` is about to try. */
  attempt(combinations: number): void {
    this.#combinations += combinations;
    if (this.#combinations <= LIMITS.combinations) return;
    throw new ModelError("", `"for" tries more than the limit of ${LIMITS.combinations} combinations`);
  }

  get isSpent(): boolean {
    return this.terms > LIMITS.terms || this.#combinations > LIMITS.combinations;
  }
}
