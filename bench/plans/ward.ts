// A ward's rota with the least penalty, from the shift scheduling instances of Curtois and Qu.
import type { Model } from "../../mod.ts";
import { range } from "../generators.ts";
import { sum } from "../peers/statistics.ts";
import type { Plan } from "./plan.ts";
import { not, ones, type Sheet, type Term } from "./sheet.ts";

const OFF = "off";
const SATURDAY = 5, SUNDAY = 6;

/** By a section's name: its lines, parted at commas. */
function readSections(text: string): Record<string, string[][]> {
  return Object.fromEntries(
    text.split("SECTION_").slice(1).map((section) => {
      const [name, ...lines] = section.split(/\r?\n/).filter((line) => /^[^#]/.test(line));
      return [name, lines.map((line) => line.split(","))];
    }),
  );
}

function readWard(text: string) {
  const sections = readSections(text);
  const dayCount = Number(sections.HORIZON[0][0]);
  const request = ([who, day, shift, weight]: string[]) => (
    { who, day: Number(day), shift, weight: Number(weight) }
  );
  return {
    days: range(dayCount),
    weeks: range(dayCount / 7),
    // Minutes in all; days of work in a row; the fewest days off in a row; the most weekends.
    staff: sections.STAFF.map(([id, , ...limits]) => {
      const [most, least, longest, shortest, rest, weekends] = limits.map(Number);
      return { id, most, least, longest, shortest, rest, weekends };
    }),
    // `banned` may not follow on the next day.
    shifts: sections.SHIFTS.map(([id, minutes, banned]) => (
      { id, minutes: Number(minutes), banned: banned === "" ? [] : banned.split("|") }
    )),
    caps: sections.STAFF.flatMap(([who, caps]) =>
      caps.split("|").map((cap) => cap.split("=")).map(([shift, most]) => ({
        who,
        shift,
        most: Number(most),
      }))
    ),
    away: sections.DAYS_OFF.flatMap(([who, ...days]) => days.map((day) => ({ who, day: Number(day) }))),
    wanted: sections.SHIFT_ON_REQUESTS.map(request),
    unwanted: sections.SHIFT_OFF_REQUESTS.map(request),
    // `under` and `over` are the penalties for each person too few or too many.
    cover: sections.COVER.map(([day, shift, ...figures]) => {
      const [need, under, over] = figures.map(Number);
      return { day: Number(day), shift, need, under, over };
    }),
  };
}

type Ward = ReturnType<typeof readWard>;

function valuesOf({ shifts }: Ward): string[] {
  return [OFF, ...shifts.map(({ id }) => id)];
}

function modelOf(ward: Ward): Model {
  const dayCount = ward.days.length;
  const rests = (day: string): string => `shift[p][${day}] == '${OFF}'`;
  const works = (day: string): string => `shift[p][${day}] != '${OFF}'`;
  /** A run that begins on day `d` lasts for the days that the column names, or to the end. */
  const lasts = (column: string, during: typeof works, before: typeof works) => ({
    for: `p in staff, d in days, k in d + 1..d + p.${column} - 1 if d > 0 && k < ${dayCount}`,
    rule: `${before("d - 1")} && ${during("d")} -> ${during("k")}`,
  });
  const worksWeekend = `${works(`7 * w + ${SATURDAY}`)} || ${works(`7 * w + ${SUNDAY}`)}`;
  const onDuty = "count(shift[p][c.day] == c.shift for p in staff)";
  const penalties = [
    `sum(c.under * max(0, c.need - ${onDuty}) + c.over * max(0, ${onDuty} - c.need) for c in cover)`,
    "sum(w.weight * (shift[w.who][w.day] != w.shift) for w in wanted)",
    "sum(w.weight * (shift[w.who][w.day] == w.shift) for w in unwanted)",
  ];
  return {
    data: { ...ward, staff: { rows: ward.staff, key: "id" }, shifts: { rows: ward.shifts, key: "id" } },
    variables: { shift: { for: ["staff", "days"], values: valuesOf(ward) } },
    constraints: [
      {
        for: "p in staff, d in days, s in shifts, b in s.banned if d > 0",
        rule: "shift[p][d - 1] == s.id -> shift[p][d] != b",
      },
      { for: "c in caps", rule: "count(shift[c.who][d] == c.shift for d in days) <= c.most" },
      {
        for: "p in staff",
        rule: "sum(s.minutes * (shift[p][d] == s.id) for d in days, s in shifts) in p.least..p.most",
      },
      {
        for: `p in staff, d in days if d + p.longest < ${dayCount}`,
        rule: `any(${rests("k")} for k in d..d + p.longest)`,
      },
      lasts("shortest", works, rests),
      lasts("rest", rests, works),
      { for: "p in staff", rule: `count(${worksWeekend} for w in weeks) <= p.weekends` },
      { for: "a in away", rule: `shift[a.who][a.day] == '${OFF}'` },
    ],
    prefer: [{ minimize: penalties.join(" + ") }],
  };
}

/** A run of days on which `literals` hold lasts for `length`, unless it meets an end of the rota. */
function stateRuns(sheet: Sheet, literals: readonly number[], length: number): void {
  for (let day = 1; day < literals.length; day++) {
    for (const later of literals.slice(day + 1, day + length)) {
      sheet.clause([literals[day - 1], not(literals[day]), later]);
    }
  }
}

/** One person's rules. `on` gives a shift's boolean for each day. */
function statePerson(
  sheet: Sheet,
  ward: Ward,
  person: Ward["staff"][0],
  on: (shift: string) => number[],
): void {
  const { days, weeks, shifts } = ward;
  const off = on(OFF);
  for (const { id, banned } of shifts) {
    for (const [first, second] of banned.map((next) => [on(id), on(next)])) {
      for (const day of days.slice(1)) sheet.clause([not(first[day - 1]), not(second[day])]);
    }
  }
  const minutes = shifts.flatMap(({ id, minutes }) => on(id).map((literal): Term => [minutes, literal]));
  sheet.within(minutes, person.least, person.most);
  for (const day of days.slice(person.longest)) sheet.clause(off.slice(day - person.longest, day + 1));
  stateRuns(sheet, off.map(not), person.shortest);
  stateRuns(sheet, off, person.rest);
  const weekends = weeks.map(() => sheet.boolean());
  for (const week of weeks) {
    for (const day of [SATURDAY, SUNDAY]) sheet.clause([off[7 * week + day], weekends[week]]);
  }
  sheet.atMost(ones(weekends), person.weekends);
}

function stateWard(sheet: Sheet, ward: Ward): void {
  const { days, staff, caps, away, wanted, unwanted, cover } = ward;
  const values = valuesOf(ward);
  // By person, day and value.
  const grid = Object.fromEntries(staff.map(({ id }) => [id, days.map(() => sheet.oneOf(values.length))]));
  const on = (who: string, shift: string): number[] => grid[who].map((day) => day[values.indexOf(shift)]);
  for (const person of staff) statePerson(sheet, ward, person, (shift) => on(person.id, shift));
  for (const { who, shift, most } of caps) sheet.atMost(ones(on(who, shift)), most);
  for (const { who, day } of away) sheet.clause([on(who, OFF)[day]]);
  const penalties: Term[] = [];
  for (const { day, shift, need, under, over } of cover) {
    const [missing, spare] = [sheet.integer(need), sheet.integer(staff.length)];
    const onDuty = ones(staff.map(({ id }) => on(id, shift)[day]));
    sheet.within([...onDuty, [1, missing], [-1, spare]], need, need);
    penalties.push([under, missing], [over, spare]);
  }
  for (const { who, day, shift, weight } of wanted) penalties.push([-weight, on(who, shift)[day]]);
  for (const { who, day, shift, weight } of unwanted) penalties.push([weight, on(who, shift)[day]]);
  sheet.minimize(penalties, sum(wanted.map(({ weight }) => weight)));
}

export function ward(text: string): Plan {
  const read = readWard(text);
  return { model: modelOf(read), state: (sheet) => stateWard(sheet, read) };
}
