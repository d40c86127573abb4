// The plans that are drawn from a seed: seating, packing and a school's week.
import { pairsWithin, range, sample } from "../generators.ts";
import { sum } from "../peers/statistics.ts";
import { between, drawsFrom, fraction } from "../totals/draws.ts";
import type { Plan } from "./plan.ts";
import { not, ones, type Sheet, type Term } from "./sheet.ts";

const SEATS = 8;
const BOX_KG = 150;
const DAYS = 5, PERIODS_A_DAY = 6;
/** A class's lessons a week in each subject. */
const SUBJECT_HOURS = [5, 5, 4, 3, 3, 3, 2, 2, 2];
const TEACHER_HOURS = 24, DISLIKED_PERIODS = 12, REPEAT_COST = 3;

/** Full tables that part the least weight of friendships. Guests who are near in a hidden order are often friends. */
export function seating(seed: number, guestCount: number): Plan {
  const random = drawsFrom(seed);
  const [guests, tables] = [range(guestCount), range(guestCount / SEATS)];
  const place = sample(random, guests);
  const chance = ([a, b]: number[]): number =>
    Math.abs(place[a] - place[b]) < SEATS ? 0.35 : 1.5 / guestCount;
  const pairs = pairsWithin(guests).filter((pair) => fraction(random) < chance(pair));
  const friends = pairs.map(([a, b]) => ({ a, b, weight: between(random, 1, 5) }));
  return {
    model: {
      data: { guests, tables, friends },
      variables: { table: { for: ["guests"], values: tables } },
      constraints: [{ for: "t in tables", rule: `count(table[g] == t for g in guests) <= ${SEATS}` }],
      prefer: [{ minimize: "sum(f.weight * (table[f.a] != table[f.b]) for f in friends)" }],
    },
    state(sheet) {
      const sits = guests.map(() => sheet.oneOf(tables.length));
      for (const table of tables) sheet.atMost(ones(sits.map((guest) => guest[table])), SEATS);
      const costs: Term[] = [];
      for (const { a, b, weight } of friends) {
        const isParted = sheet.boolean();
        for (const table of tables) sheet.clause([not(sits[a][table]), sits[b][table], isParted]);
        costs.push([weight, isParted]);
      }
      sheet.minimize(costs);
    },
    party: { guestCount, tableCount: tables.length, friends },
  };
}

/** The fewest boxes for parcels of 20 to 100 kg: Falkenauer's uniform class. */
export function packing(seed: number, parcelCount: number): Plan {
  const random = drawsFrom(seed);
  const weights = range(parcelCount).map(() => between(random, 20, 100));
  const floor = Math.ceil(sum(weights) / BOX_KG);
  const boxes = range(Math.ceil(1.25 * floor));
  return {
    model: {
      data: { parcels: weights.map((kg) => ({ kg })), boxes },
      variables: { box: { for: ["parcels"], values: boxes } },
      constraints: [{ for: "b in boxes", rule: `sum(p.kg * (box[p] == b) for p in parcels) <= ${BOX_KG}` }],
      prefer: [{ minimize: "count(any(box[p] == b for p in parcels) for b in boxes)" }],
    },
    state(sheet) {
      const isIn = weights.map(() => sheet.oneOf(boxes.length));
      const isUsed = boxes.map(() => sheet.boolean());
      for (const box of boxes) {
        const load = weights.map((kg, parcel): Term => [kg, isIn[parcel][box]]);
        sheet.atMost([...load, [-BOX_KG, isUsed[box]]], 0);
      }
      sheet.minimize(ones(isUsed));
    },
    floor,
  };
}

/** One subject for one class. */
interface Course {
  readonly group: number;
  readonly teacher: string;
  readonly hours: number;
}

function stateSchool(
  sheet: Sheet,
  courses: readonly Course[],
  dislikes: ReadonlyMap<string, number[]>,
): void {
  const periods = range(DAYS * PERIODS_A_DAY);
  const weeks = courses.map((course) => ({ ...course, meets: periods.map(() => sheet.boolean()) }));
  const byClass = Map.groupBy(weeks, ({ group }) => group);
  const byTeacher = Map.groupBy(weeks, ({ teacher }) => teacher);
  for (const rivals of [...byClass.values(), ...byTeacher.values()]) {
    for (const period of periods) sheet.atMost(ones(rivals.map(({ meets }) => meets[period])), 1);
  }
  const costs: Term[] = [];
  for (const { teacher, hours, meets } of weeks) {
    sheet.within(ones(meets), hours, hours);
    costs.push(...ones(dislikes.get(teacher)!.map((period) => meets[period])));
    for (const day of range(DAYS)) {
      const repeats = sheet.integer(PERIODS_A_DAY - 1);
      const thatDay = meets.slice(day * PERIODS_A_DAY, (day + 1) * PERIODS_A_DAY);
      sheet.atMost([...ones(thatDay), [-1, repeats]], 1);
      costs.push([REPEAT_COST, repeats]);
    }
  }
  sheet.minimize(costs);
}

/** A week without clashes, with few repeats of a subject in a day and few lessons when their teachers would rather not. */
export function school(seed: number, classCount: number): Plan {
  const random = drawsFrom(seed);
  const [classes, periods] = [range(classCount), range(DAYS * PERIODS_A_DAY)];
  const courses = SUBJECT_HOURS.flatMap((hours, subject) => {
    const classesEach = Math.floor(TEACHER_HOURS / hours);
    return sample(random, classes).map((group, i): Course => (
      { group, teacher: `${subject}-${Math.floor(i / classesEach)}`, hours }
    ));
  });
  const names = new Set(courses.map(({ teacher }) => teacher));
  const dislikes = new Map(Array.from(names, (name) => [name, sample(random, periods, DISLIKED_PERIODS)]));
  const onDay = `count(div(period[l], ${PERIODS_A_DAY}) == d for l in lessons if l.course == c)`;
  const repeats = `sum(max(0, ${onDay} - 1) for c in courses, d in 0..${DAYS - 1})`;
  const disliked = "count(period[l] in teachers[l.teacher].dislikes for l in lessons)";
  return {
    model: {
      data: {
        classes,
        lessons: courses.flatMap(({ group, teacher, hours }, course) =>
          range(hours).map(() => ({ group, teacher, course }))
        ),
        courses: range(courses.length),
        teachers: { rows: Array.from(dislikes, ([id, dislikes]) => ({ id, dislikes })), key: "id" },
      },
      variables: { period: { for: ["lessons"], values: periods } },
      constraints: [
        { for: "c in classes", rule: "allDifferent(period[l] for l in lessons if l.group == c)" },
        { for: "t in teachers", rule: "allDifferent(period[l] for l in lessons if l.teacher == t.id)" },
      ],
      prefer: [{ minimize: `${REPEAT_COST} * ${repeats} + ${disliked}` }],
    },
    state: (sheet) => stateSchool(sheet, courses, dislikes),
  };
}
