// The thirty plans, and what is published of them. docs/performance.md says where the files come from.
import { dataPath } from "../data.ts";
import { packing, school, seating } from "./drawn.ts";
import type { Plan } from "./plan.ts";
import { flexibleShop, jobShop, project } from "./schedules.ts";
import { tour } from "./tour.ts";
import { ward } from "./ward.ts";

export interface Entry {
  readonly name: string;
  readonly file?: string;
  /** The best score in print, and whether it is given there as the optimum. */
  readonly published?: number;
  readonly isOptimum?: boolean;
  /** Whether its plain spelling is measured too. */
  readonly withPlain?: boolean;
  make(seed: number): Plan;
}

/** `pattern` is the files' path, with a star for the name. `bests` has null where nothing is published. */
function filed(
  pattern: string,
  read: (text: string) => Plan,
  bests: Record<string, number | null>,
  traits: Pick<Entry, "isOptimum" | "withPlain"> = {},
): Entry[] {
  return Object.entries(bests).map(([name, best]) => {
    const file = dataPath(`workloads/plans/${pattern.replace("*", name)}`);
    const make = (): Plan => read(Deno.readTextFileSync(file));
    return { name: pattern.replace(/\*.*/, name), file, published: best ?? undefined, ...traits, make };
  });
}

function drawn(draw: (seed: number, size: number) => Plan, sizes: readonly number[]): Entry[] {
  return sizes.map((size) => ({ name: `${draw.name}/${size}`, make: (seed) => draw(seed, size) }));
}

const JOB_SHOPS = { ft10: 930, la21: 1046, la31: 1784, la38: 1196, abz7: 656, ta21: 1642 };
const FLEXIBLE_SHOPS = { mk01: 40, mk04: 60, mk06: 57, mk10: 193 };
const PROJECTS = { j30_13_1: null, j60_5_1: null, j60_25_1: null, j120_7_1: null };
const TOURS = { eil51: 426, berlin52: 7542, kroA100: 21282, ch150: 6528 };
const WARDS = {
  Instance2: 828,
  Instance4: 1716,
  Instance6: 1950,
  Instance8: 1300,
  Instance10: 4631,
  Instance12: 4040,
};

export const PLANS: readonly Entry[] = [
  ...filed("jobshop/*.txt", jobShop, JOB_SHOPS, { isOptimum: true, withPlain: true }),
  ...filed("flexible/*.txt", flexibleShop, FLEXIBLE_SHOPS),
  ...filed("projects/*.rcp", project, PROJECTS, { withPlain: true }),
  ...filed("tours/*.tsp", tour, TOURS, { isOptimum: true, withPlain: true }),
  ...filed("rotas/*.txt", ward, WARDS),
  ...drawn(seating, [96, 400]),
  ...drawn(packing, [120, 500]),
  ...drawn(school, [12, 40]),
];
