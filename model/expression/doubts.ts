// Where an expression rests on an odd cell, such as "Ask For Price", whose number nobody knows. Conditions follow
// Kleene's three-valued logic: `false && unknown` is false, and `true || unknown` is true.
import * as build from "./build.ts";
import type { NumberMapping } from "./column.ts";
import type { Node } from "./node.ts";

function anyOf(conditions: readonly (Node | null)[]): Node | null {
  const present = conditions.filter((condition) => condition !== null);
  return present.length > 0 ? build.logical("or", present) : null;
}

/** The odd cells that a node reads as numbers, each with the reason that it is odd. */
export function oddCellsOf({ op, datum }: Node): NumberMapping["odd"] | undefined {
  return op === "lookup" ? (datum as Partial<NumberMapping>).odd : undefined;
}

export class Doubts {
  readonly #bodyOf: (slot: number) => Node | undefined;
  readonly #known = new WeakMap<Node, Node | null>();

  /** `bodyOf` gives a definition's expression, and nothing for a variable. */
  constructor(bodyOf: (slot: number) => Node | undefined) {
    this.#bodyOf = bodyOf;
  }

  /** The condition that a node's value is unknown; null if it never is. */
  of(node: Node): Node | null {
    if (!this.#known.has(node)) this.#known.set(node, this.#find(node));
    return this.#known.get(node)!;
  }

  /** The condition that another holds, or is unknown. */
  mayHold(condition: Node): Node {
    const doubt = this.of(condition);
    return doubt ? build.logical("or", [doubt, condition]) : condition;
  }

  #find(node: Node): Node | null {
    const { op, args } = node;
    const body = op === "slot" && this.#bodyOf(node.datum as number);
    if (body) return this.of(body);
    const doubts = args.map((arg) => this.of(arg));
    const odd = oddCellsOf(node);
    if (odd?.size) doubts.push(build.among(args[0], [...odd.keys()]));
    const some = anyOf(doubts);
    if (!some) return null;
    if (op === "if") {
      const [yes, no] = doubts.slice(1).map((doubt) => doubt ?? build.constant(false));
      return anyOf([doubts[0], build.choice(args[0], yes, no)]);
    }
    if (op !== "and" && op !== "or") return some;
    const indecisive = args.map((arg) => this.mayHold(op === "and" ? arg : build.logical("not", [arg])));
    return build.logical("and", [some, ...indecisive]);
  }
}
