// Times of day, as minutes since midnight.
import { type Notation, refuse } from "./notation.ts";
import { inMinutes } from "./quantities.ts";

const CLOCK = /^(\d\d?)(?::([0-5]\d)(?::([0-5]\d))?)?(?:\s?([ap])\.?m\.?)?$/i;

/** Hours may pass 23, as timetables write the night that ends a day. Five places keep seconds apart. */
export function minutesOf(cell: string): number | undefined {
  const [, hour, minute, second = 0, half] = CLOCK.exec(cell) ?? [];
  if (half ? +hour > 12 : !minute) return undefined;
  const hours = half ? +hour % 12 + (/p/i.test(half) ? 12 : 0) : +hour;
  return Number((hours * 60 + Number(minute ?? 0) + +second / 60).toFixed(5));
}

export const times: Notation = {
  name: "a time",
  matches: (cell) => minutesOf(cell) !== undefined,
  scaleOf(counts) {
    const cells = [...counts.keys()];
    const long = cells.find((cell) => /:.*:/.test(cell));
    const short = cells.find((cell) => /^(?:\d|[3-9]\d|2[5-9]):\d\d$/.test(cell));
    if (long && short) refuse([short, long], "may count minutes or hours; write each as HH:MM:SS");
    return {
      unit: "time",
      read: (cell) => minutesOf(cell)!,
      constant: (value) => typeof value === "number" ? value : minutesOf(value) ?? inMinutes(value),
    };
  },
};
