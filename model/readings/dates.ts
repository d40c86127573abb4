// Dates in the usual spellings, as days since 1970. A time of day is a fraction.
import { type Notation, refuse } from "./notation.ts";

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const TIME = /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:Z|UTC|([-+]\d\d):?(\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* /i;
const DAY_MS = 86_400_000;
const LONGEST = 60;

export const SERIAL = "one of Excel's date serials; format the column as dates, and save it again";

/** Excel keeps a date as its days since 1900. These are the years from about 1927 to 2090. */
export function isSerial(number: number): boolean {
  return number >= 10_000 && number <= 70_000;
}

/** `day` counts from 1970. */
export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** The days since 1970, if there is such a date. Two digits are a year from 1969 to 2068. */
function dayOf(year: string, month: string | number, day: string | number = 1): number | undefined {
  if (!/^(?:\d\d){1,2}$/.test(year)) return undefined;
  const century = year.length > 2 ? 0 : +year < 69 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + +year, +month - 1, +day));
  return date.getUTCMonth() === +month - 1 && date.getUTCDate() === +day ? +date / DAY_MS : undefined;
}

/** A match of `TIME` as a part of a day. */
function fractionOf(
  [, hour, minute, second = "0", half, zoneHours = "0", zoneMinutes = "0"]: string[],
): number {
  const hours = half ? +hour % 12 + (/p/i.test(half) ? 12 : 0) : +hour;
  const zone = +zoneHours * 60 + (zoneHours[0] === "-" ? -zoneMinutes : +zoneMinutes);
  return ((hours * 60 + +minute - zone) * 60 + +second) / 86_400;
}

/** The date with the day first and with the month first. Most spellings give the same for both. */
function calendarDays(text: string): (number | undefined)[] {
  const [word] = /[a-z]{3,}/i.exec(text) ?? [];
  let day: number | undefined;
  if (word) {
    const month = 1 + MONTHS.findIndex((name) => name.startsWith(word.toLowerCase()));
    const rest = text.replace(word, " ").replace(/(?<=\d)(?:st|nd|rd|th)/, "");
    const [, a = "", b] = /^[-/., ]*(\d+)(?:[-/., ]+(\d+))?[-/., ]*$/.exec(rest) ?? [];
    if (a.length === 4) day = dayOf(a, month, b);
    else if (b) day = dayOf(b, month, a);
  } else {
    const [, a = "", separator, b, c] = /^(\d+)([-/.]) ?(\d+)(?:\2 ?(\d+))?$/.exec(text) ?? [];
    if (c && a.length <= 2) {
      // Where dates have points, the day comes first; and with a short year they may be version numbers.
      if (separator !== ".") return [dayOf(c, b, a), dayOf(c, a, b)];
      if (c.length > 2 || text.length === 8) day = dayOf(c, b, a);
    } else if (c || separator !== ".") {
      if (a.length === 4) day = dayOf(a, b, c);
      else if (b?.length === 4) day = dayOf(b, a);
    }
  }
  return [day, day];
}

/** As `calendarDays`, for a whole cell. Five places keep seconds apart. */
function readings(cell: string): (number | undefined)[] {
  if (cell.length > LONGEST) return [];
  const time = TIME.exec(cell);
  const days = calendarDays(cell.slice(0, time?.index).replace(WEEKDAY, ""));
  return days.map((day) => time && day !== undefined ? Number((day + fractionOf(time)).toFixed(5)) : day);
}

/** Some countries shorten 2024-03-14 to 24-03-14, which others read as the 24th. */
function mayStartWithYear(cell: string): boolean {
  const [, year = "", month, day] = /^(\d\d)-(\d\d)-(\d\d)\b/.exec(cell) ?? [];
  return dayOf(year, month, day) !== undefined;
}

export const dates: Notation = {
  name: "a date",
  matches: (cell) => readings(cell).some((day) => day !== undefined),
  scaleOf(counts) {
    const cells = [...counts.keys()];
    const parsed = new Map(cells.map((cell) => [cell, readings(cell)]));
    const [monthFirst, dayFirst] = [0, 1].map((order) =>
      cells.find((cell) => parsed.get(cell)![order] === undefined)
    );
    if (cells.every(mayStartWithYear)) {
      refuse([cells[0]], "can be read with the year first or last; write dates as YYYY-MM-DD");
    }
    if (dayFirst && monthFirst) {
      refuse([dayFirst, monthFirst], "have the day and the month in different orders");
    }
    const settled = (cell: string): number => {
      const [day, other] = parsed.get(cell) ?? readings(cell);
      if (day === other || day === undefined || other === undefined) return (day ?? other)!;
      return refuse([cell], "can be read with the day or the month first; write dates as YYYY-MM-DD");
    };
    if (!dayFirst && !monthFirst) cells.forEach(settled);
    return {
      unit: "date",
      read: (cell) => dayFirst || monthFirst ? parsed.get(cell)![dayFirst ? 0 : 1]! : settled(cell),
      constant: (value) =>
        settled(String(value)) ?? refuse([value], "is not a date; write one as '2024-12-31'"),
    };
  },
};
