import { ModelError } from "../errors.ts";
import { oddCellsOf } from "../expression/doubts.ts";
import type { Node } from "../expression/node.ts";
import { show } from "../input/messages.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** Warns of a criterion that takes a column's numbers in the order in which its data happens to have them. */
export function warnOfDataOrder(vocabulary: Vocabulary, column: Node): void {
  const values = column.facts.values!;
  const numbers = numbersOf(vocabulary, column);
  const isSorted = (sign: number): boolean =>
    numbers.every((value, i) => i === 0 || sign * value > sign * numbers[i - 1]);
  if (isSorted(1) || isSorted(-1)) return;
  const start = values.slice(0, 3).map(show).join(", ");
  vocabulary.warnings.remark(
    `this prefers the numbers of ${
      show(vocabulary.nameOf(column))
    } in the order of the data (${start}, ...); ` +
      "to prefer low or high ones, minimize or maximize it",
  );
}

/** A column's values as numbers, text such as $9.99 too; none if it is not one of quantities. */
function numbersOf(vocabulary: Vocabulary, column: Node): number[] {
  try {
    const quantity = vocabulary.quantity(column);
    if (quantity.facts.text !== null || oddCellsOf(quantity)?.size) return [];
    return quantity.facts.values!.filter((value) => typeof value === "number");
  } catch (error) {
    if (error instanceof ModelError) return [];
    throw error;
  }
}
