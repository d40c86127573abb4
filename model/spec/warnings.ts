// What is legal in a model, and almost surely not what was meant.
import { comparable } from "../expression/evaluate.ts";
import type { Node } from "../expression/node.ts";
import type { Remarks } from "../expression/scope.ts";
import { show } from "../input/messages.ts";
import type { Warning } from "../query_types.ts";

/** Warnings past this many would only bury the first. */
const MOST = 100;

function rounded(bound: number): number {
  return Number.isInteger(bound) ? bound : Number(bound.toPrecision(8));
}

/** Collects warnings. They arise deep in an expression, and get their path from whoever asked to read it. */
export class Warnings implements Remarks {
  readonly list: Warning[] = [];
  readonly #reasons = new Set<string>();

  /** Whether some warnings are waiting for their path. */
  get pending(): boolean {
    return this.#reasons.size > 0;
  }

  remark(reason: string): void {
    this.#reasons.add(reason);
  }

  compared(op: "==" | "!=" | "<" | "<=", a: Node, b: Node): void {
    const isFirst = a.op === "constant";
    const [literal, other] = isFirst ? [a, b] : [b, a];
    if (literal.op !== "constant" || other.op === "constant") return;
    const value = comparable(literal.datum as string | number | boolean);
    const { min, max, places, text, values } = other.facts;
    if (value === undefined) return;
    const written = show(literal.datum);
    const isNumber = typeof value === "number";
    if (isNumber ? min > max && text !== null : text === null && min <= max) {
      const kind = isNumber ? `text, such as ${show(text)}` : "never text";
      const outcome = op === "!=" ? "never fails" : "can never hold";
      return this.remark(`the comparison with ${written} ${outcome}: the other side is ${kind}`);
    }
    if (op === "!=" || (isNumber && min > max)) return;
    const never = `the comparison with ${written} can never hold: the other side is`;
    if (op === "==" && values) {
      if (!values.some((known) => comparable(known) === value)) this.remark(`${never} never that`);
    } else if (isNumber) {
      // Bounds on decimals are added up in doubles, so a near miss may be no miss.
      const slack = places > 0 ? 1e-9 * Math.max(-min, max) : 0;
      const [low, high] = [min - slack, max + slack];
      const isStrict = op === "<";
      if ((op === "==" || !isFirst) && (isStrict ? value <= low : value < low)) {
        this.remark(`${never} at least ${rounded(min)}`);
      } else if ((op === "==" || isFirst) && (isStrict ? value >= high : value > high)) {
        this.remark(`${never} at most ${rounded(max)}`);
      }
    }
  }

  /** Gives the pending warnings their path. */
  file(path: string): void {
    for (const reason of this.#reasons) if (this.list.length < MOST) this.list.push({ path, reason });
    this.#reasons.clear();
  }
}
