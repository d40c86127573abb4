// Expressions as a graph in which equal parts are one, whatever the order of operands that commute. A change of names
// that maps the graph onto itself changes no meaning. Nothing is hashed, so nothing is taken for equal by chance.
import type { Budget } from "../../core/budget.ts";
import { evaluate } from "../expression/evaluate.ts";
import type { Mapping, Node, Op, Outcome } from "../expression/node.ts";
import { identityOf } from "../expression/ratio.ts";
import type { Spec } from "../spec/spec.ts";

/** An exchange of variables, of their values, or of both. Doing it twice changes nothing. */
export interface Swap {
  /** The variable that trades places with one. It has the same domain. */
  partner(variable: number): number;
  /** What becomes of a variable's code. Variables with equal lists of values are treated alike. */
  recode(variable: number, code: number): number;
}

/** An operation on earlier shapes; or a function of one variable, as the number of its table. */
type Shape =
  | { readonly head: string; readonly args: readonly number[]; readonly commutes: boolean }
  | { readonly variable: number; readonly table: number };

/** The table of a variable that is read as it is: a wide range, or one that is only compared with others of its list. */
const UNREAD = -1;
const EQUALITIES: readonly Op[] = ["==", "!=", "allDifferent"];
const COMMUTING: readonly Op[] = [...EQUALITIES, "sum", "times", "min", "max", "largest", "and", "or", "iff"];
/** The budget's units for finding a shape by its name. */
const SHAPE_COST = 100;

function nameOf(shape: Shape): string {
  if ("table" in shape) return `${shape.variable} ${shape.table}`;
  return `${shape.head}(${shape.commutes ? shape.args.toSorted() : shape.args})`;
}

/** Gives equal keys one number. */
class Numbering<Key> extends Map<Key, number> {
  of(key: Key): number {
    if (!this.has(key)) this.set(key, this.size);
    return this.get(key)!;
  }
}

export class Shapes {
  readonly #spec: Spec;
  readonly #budget: Budget;
  readonly #shapes: Shape[] = [];
  readonly #numbers = new Numbering<string>();
  readonly #known = new Map<Node, number>();
  /** Outcomes and other data. */
  readonly #data = new Numbering<unknown>();
  /** By number: the outcome for each code. */
  readonly #tables: (readonly number[])[] = [];
  readonly #tableNumbers = new Numbering<string>();
  readonly #slots: Outcome[] = [];

  constructor(spec: Spec, budget: Budget) {
    this.#spec = spec;
    this.#budget = budget;
  }

  /** The number of a node's shape. The definitions that it uses should have been added, or this recurses through them. */
  add(node: Node): number {
    if (!this.#known.has(node)) this.#known.set(node, this.#read(node));
    return this.#known.get(node)!;
  }

  #number(shape: Shape): number {
    this.#budget.spend(SHAPE_COST);
    const number = this.#numbers.of(nameOf(shape));
    this.#shapes[number] = shape;
    return number;
  }

  #read(node: Node): number {
    const { variables: { domains }, vocabulary } = this.#spec;
    const { op, args, datum, slots } = node;
    const values = slots?.length === 1 && domains[slots[0]]?.values;
    if (values) return this.#number({ variable: slots[0], table: this.#tabulate(node, values) });
    const unread = ({ datum }: Node): number => this.#number({ variable: datum as number, table: UNREAD });
    if (op === "slot") {
      return vocabulary.domainOf(node)
        ? unread(node)
        : this.add(vocabulary.definitions[datum as number - domains.length].node);
    }
    const lists = EQUALITIES.includes(op)
      ? args.map((arg) => JSON.stringify(vocabulary.domainOf(arg)?.values))
      : [];
    const isAmongEquals = lists[0] !== undefined && lists.every((list) => list === lists[0]);
    return this.#number({
      head: `${op} ${isAmongEquals} ${
        this.#data.of(op === "lookup" ? this.#contentOf(datum as Mapping) : identityOf(datum))
      }`,
      args: args.map((arg) => isAmongEquals ? unread(arg) : this.add(arg)),
      commutes: COMMUTING.includes(op),
    });
  }

  /** Each use of `in` has a mapping of its own. A long one is shared, so it stands for itself. */
  #contentOf(mapping: Mapping): unknown {
    const { entries, otherwise } = mapping;
    return entries.size > 32
      ? mapping
      : [otherwise, ...[...entries].flat()].map((item) => this.#data.of(item)).join();
  }

  #tabulate(node: Node, values: readonly Outcome[]): number {
    this.#budget.spend(values.length * (20 + 4 * node.size));
    const table = values.map((value) => {
      this.#slots[node.slots![0]] = value;
      return this.#data.of(identityOf(evaluate(node, this.#slots)));
    });
    const number = this.#tableNumbers.of(table.join());
    this.#tables[number] = table;
    return number;
  }

  /** By shape: the one that a swap makes of it. Null if one of those is not in the graph. */
  images(swap: Swap): number[] | null {
    const images: number[] = [];
    for (const shape of this.#shapes) {
      this.#budget.spend(10);
      const image = this.#imageOf(shape, swap, images);
      if (image !== shape) this.#budget.spend(SHAPE_COST);
      const number = image === shape ? images.length : this.#numbers.get(nameOf(image));
      if (number === undefined) return null;
      images.push(number);
    }
    return images;
  }

  #imageOf(shape: Shape, swap: Swap, images: readonly number[]): Shape {
    if (!("table" in shape)) {
      const isKept = shape.args.every((arg) => images[arg] === arg);
      return isKept ? shape : { ...shape, args: shape.args.map((arg) => images[arg]) };
    }
    const { variable, table } = shape;
    const outcomes = this.#tables[table] ?? [];
    const at = (code: number): number => outcomes[swap.recode(variable, code)];
    this.#budget.spend(2 * outcomes.length);
    const isKept = outcomes.every((outcome, code) => at(code) === outcome);
    if (isKept && swap.partner(variable) === variable) return shape;
    const recoded = isKept
      ? table
      : this.#tableNumbers.get(outcomes.map((_, code) => at(code)).join()) ?? NaN;
    return { variable: swap.partner(variable), table: recoded };
  }
}
