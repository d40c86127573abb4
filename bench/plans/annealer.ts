// The peer that a user might write by hand: simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) for seating alone.
import { range, seeded } from "../generators.ts";
import { sum } from "../peers/statistics.ts";
import { fraction } from "../totals/draws.ts";

const FIRST_HEAT = 3, LAST_HEAT = 0.3;
const SWAPS_A_ROUND = 1000;

/** Guests who fill their tables exactly. */
export interface Party {
  readonly guestCount: number;
  readonly tableCount: number;
  readonly friends: readonly { readonly a: number; readonly b: number; readonly weight: number }[];
}

/** The least weight of parted friends that it meets. It cools as `progress`, asked before each round, goes from 0 to 1. */
export function anneal({ guestCount, tableCount, friends }: Party, progress: () => number): number {
  const random = seeded(1);
  const tableOf = range(guestCount).map((guest) => guest % tableCount);
  const friendsOf = tableOf.map((): { friend: number; weight: number }[] => []);
  for (const { a, b, weight } of friends) {
    friendsOf[a].push({ friend: b, weight });
    friendsOf[b].push({ friend: a, weight });
  }
  /** Returns how much the cost rises. */
  const move = (guest: number, table: number): number => {
    let rise = 0;
    for (const { friend, weight } of friendsOf[guest]) {
      if (tableOf[friend] === tableOf[guest]) rise += weight;
      if (tableOf[friend] === table) rise -= weight;
    }
    tableOf[guest] = table;
    return rise;
  };
  let cost = sum(friends.map(({ a, b, weight }) => tableOf[a] === tableOf[b] ? 0 : weight));
  let least = cost;
  for (let done = progress(); done < 1; done = progress()) {
    const heat = FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** done;
    for (let swap = 0; swap < SWAPS_A_ROUND; swap++) {
      const one = random(guestCount), other = random(guestCount);
      const from = tableOf[one], to = tableOf[other];
      const rise = move(one, to) + move(other, from);
      if (rise > 0 && fraction(random) >= Math.exp(-rise / heat)) {
        tableOf[one] = from;
        tableOf[other] = to;
      } else {
        cost += rise;
        least = Math.min(least, cost);
      }
    }
  }
  return least;
}
