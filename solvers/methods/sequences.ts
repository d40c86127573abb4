import type { Engine } from "../../core/engine.ts";
import { Order } from "../../core/propagation/propagators/spans/order.ts";
import type { Random } from "../../core/random.ts";
import type { Assignment } from "../../core/search/search.ts";

export function ordersIn({ propagators }: Engine): Order[] {
  return propagators.filter((propagator) => propagator instanceof Order);
}

/**
 * A neighbourhood that keeps a schedule's orders, and none of its times (Godard, Laborie and Nuijten 2005). It sets
 * free a share of the tasks: those of one window of time, or any. Returns the variables of the orders between the rest.
 */
export function ordersToKeep(
  orders: readonly Order[],
  best: Assignment,
  share: number,
  random: Random,
): number[] {
  const starts = [...new Set(orders.flatMap(({ ways }) => ways.map(({ start }) => start.variable)))];
  const count = Math.ceil(share * starts.length);
  const first = random.below(starts.length - count + 1);
  const free = new Set(
    random.below(2) === 0
      ? starts.sort((a, b) => best[a] - best[b]).slice(first, first + count)
      : starts.filter(() => random.next() < share),
  );
  return orders.filter(({ ways }) => !ways.some(({ start }) => free.has(start.variable))).map(({ scope }) =>
    scope[0]
  );
}
