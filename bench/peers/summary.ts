// Sums a run up: the geometric means that targets are set on, and each kind of work beside its best peer.
import { plansSummary } from "../plans/standing.ts";
import { atMost, type Duel, type Line, sideBySide } from "./findings.ts";
import { ASKED_ONCE, PLAIN } from "./networks.ts";
import { figure, geometricMean } from "./statistics.ts";

interface Mean {
  readonly group: string;
  readonly peer: string;
  readonly target: number;
  /** Only the lines whose kind of work ends so. */
  readonly ending?: string;
}

const MEANS: readonly Mean[] = [
  { group: "hard", peer: "Gecode", target: 45 },
  { group: "features", peer: "CaDiCaL", target: 2, ending: "a query" },
  { group: "features", peer: "CaDiCaL", target: 1, ending: ASKED_ONCE },
  { group: "everyday", peer: "HiGHS", target: 2 },
  { group: "clauses", peer: "clasp", target: 0.5 },
];
const MOST_OVER_PLAIN = 3;

function duelsOf(lines: readonly Line[]): Duel[] {
  return lines.flatMap(({ duel }) => duel ?? []);
}

function averaged(duels: readonly Duel[]): Duel {
  return {
    ...duels[0],
    oursMs: geometricMean(duels.map(({ oursMs }) => oursMs)),
    coldMs: duels.every(({ coldMs }) => coldMs)
      ? geometricMean(duels.map(({ coldMs }) => coldMs!))
      : undefined,
    peerMs: geometricMean(duels.map(({ peerMs }) => peerMs)),
    oursCut: duels.some(({ oursCut }) => oursCut),
    peerCut: duels.some(({ peerCut }) => peerCut),
  };
}

/** A line for each geometric mean and each target on plans, over those of its rows that were run. */
export function means(lines: readonly Line[]): Line[] {
  const overPeers = MEANS.flatMap(({ group, peer, target, ending = "" }): Line[] => {
    const duels = duelsOf(lines.filter((line) => line.group === group))
      .filter((duel) => duel.peer === peer && duel.work.endsWith(ending));
    if (duels.length === 0) return [];
    const measure = [peer, ending, `geometric mean of ${duels.length}`].filter(Boolean).join(", ");
    return [{ row: group, group, measure, ...sideBySide(averaged(duels), target) }];
  });
  const variants = Map.groupBy(duelsOf(lines).filter(({ peer }) => peer === PLAIN), ({ work }) => work);
  const overPlain = Array.from(variants, ([work, duels]): Line => {
    const { oursMs, peerMs } = averaged(duels);
    return {
      row: "hard",
      group: "hard",
      measure: `${work}, over plain, geometric mean of ${duels.length}`,
      ...atMost(oursMs / peerMs, MOST_OVER_PLAIN),
      sentence: `The hard random models ${work} take ${figure(oursMs / peerMs)} times their plain time.`,
    };
  });
  return [...overPeers, ...overPlain, ...plansSummary(lines)];
}

/** For each kind of work, the fastest of the peers that tried all of it. One that finished comes before one that did not. */
export function bestPeers(lines: readonly Line[]): Duel[] {
  const kinds = Map.groupBy(duelsOf(lines).filter(({ peer }) => peer !== PLAIN), ({ work }) => work);
  return Array.from(kinds.values(), (duels) => {
    const byPeer = [...Map.groupBy(duels, ({ peer }) => peer).values()];
    const rows = Math.max(...byPeer.map(({ length }) => length));
    const entrants = byPeer.filter(({ length }) => length === rows).map(averaged);
    return entrants.sort((a, b) => Number(a.peerCut) - Number(b.peerCut) || a.peerMs - b.peerMs)[0];
  });
}
