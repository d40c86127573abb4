// The shortest round trip through points in the plane.
import { range } from "../generators.ts";
import { numbersOf, type Plan } from "./plan.ts";

/** TSPLIB's EUC_2D format: after a header, a number and two coordinates a line. Distances are rounded. */
export function tour(text: string): Plan {
  const numbers = numbersOf(/NODE_COORD_SECTION([^]*?)(?:EOF|$)/.exec(text)![1]);
  const stops = range(numbers.length / 3);
  const points = stops.map((stop) => ({ x: numbers[3 * stop + 1], y: numbers[3 * stop + 2] }));
  const km = points.map((from) => points.map((to) => Math.round(Math.hypot(from.x - to.x, from.y - to.y))));
  const stopForEach = { for: ["stops"], values: stops };
  return {
    model: {
      data: { stops, km },
      variables: { next: stopForEach },
      constraints: ["circuit(next)"],
      prefer: [{ minimize: "sum(km[s][next[s]] for s in stops)" }],
    },
    plain: {
      data: { stops, places: { rows: km.map((row, id) => ({ id, km: row })), key: "id" } },
      variables: { next: stopForEach, turn: stopForEach },
      constraints: [
        "allDifferent(next)",
        "turn[0] == 0",
        { for: "s in stops", rule: `turn[next[s]] == mod(turn[s] + 1, ${stops.length})` },
      ],
      prefer: [{ minimize: "sum(p.km[next[p]] for p in places)" }],
    },
    state(sheet) {
      const legs = stops.flatMap((from) => stops.flatMap((to) => to === from ? [] : { from, to }));
      const taken = sheet.circuit(legs.map(({ from }) => from), legs.map(({ to }) => to));
      sheet.minimize(legs.map(({ from, to }, leg) => [km[from][to], taken[leg]]));
    },
  };
}
