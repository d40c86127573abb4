// Draws the best peer's time over ours for each kind of work, on a logarithmic axis.
import { COLOURS, decades, element, logScale, svg, text } from "../svg.ts";
import { figure } from "./statistics.ts";

const TITLE = "The best peer's time over ours";
const PEERS = ["Gecode", "CaDiCaL", "HiGHS", "clasp"];
const WIDTH = 820, LEFT = 290, RIGHT = WIDTH - 50, TOP = 88, PITCH = 22, BAR = 14;

function colour(peer: string): string {
  return COLOURS[PEERS.indexOf(peer)];
}

export function plot(bars: readonly { work: string; peer: string; ratio: number }[]): string {
  // Bars grow from equal time, so a loss points left, and needs room there for its label.
  const ticks = decades([1, ...bars.map(({ ratio }) => ratio < 1 ? ratio / 2 : ratio)]);
  const x = logScale(ticks[0], ticks.at(-1)!, LEFT, RIGHT);
  const bottom = TOP + PITCH * bars.length;

  const marks = bars.flatMap(({ work, peer, ratio }, i) => {
    const y = TOP + PITCH * i;
    const baseline = y + BAR - 3;
    const [from, to] = ratio < 1 ? [x(ratio), x(1)] : [x(1), x(ratio)];
    const label = { "font-size": 12, "text-anchor": ratio < 1 ? "end" : "start" };
    return [
      text(LEFT - 10, baseline, work, { "text-anchor": "end" }),
      element("rect", { x: from, y, width: to - from, height: BAR, fill: colour(peer) }),
      text(ratio < 1 ? from - 4 : to + 4, baseline, `${figure(ratio)}×`, label),
    ];
  });

  return svg(WIDTH, bottom + 30, TITLE, [
    text(LEFT, 24, TITLE, { "font-size": 15, "font-weight": "bold" }),
    text(LEFT, 44, "Right of 1× we are faster."),
    ...PEERS.filter((peer) => bars.some((bar) => bar.peer === peer)).flatMap((peer, i) => [
      element("rect", { x: LEFT + 100 * i, y: 57, width: 11, height: 11, fill: colour(peer) }),
      text(LEFT + 100 * i + 16, 67, peer),
    ]),
    ...ticks.flatMap((tick) => [
      element("line", {
        x1: x(tick),
        x2: x(tick),
        y1: TOP - 8,
        y2: bottom,
        stroke: tick === 1 ? "#222" : "#ddd",
      }),
      text(x(tick), bottom + 17, `${figure(tick)}×`, { "text-anchor": "middle" }),
    ]),
    ...marks,
  ]);
}
