// Other tuning constants for the length of one check.
import { tuning } from "../../core/tuning.ts";
import { METHODS } from "../../solvers/methods/mod.ts";
import type { Dice } from "./dice.ts";

export type Tuning = Partial<typeof tuning>;

const USUAL = JSON.stringify(tuning);

export function isTuned(): boolean {
  return JSON.stringify(tuning) !== USUAL;
}

export function withTuning<T>(changes: Tuning, run: () => T): T {
  const saved = { ...tuning };
  Object.assign(tuning, changes);
  try {
    return run();
  } finally {
    Object.assign(tuning, saved);
  }
}

/** Methods that can prove any goal between them. */
const LINE_UPS = [["descent"], ["plain"], ["packed", "plain"], ["ordered", "descent"], Object.keys(METHODS)];

/** What `tuning.without` must be for only these of the engine's methods to run. */
export function leavingOnly(methods: readonly string[]): string[] {
  return Object.keys(METHODS).filter((name) => !methods.includes(name));
}

/** Makes every way of proving a total run on toy models. */
export const EAGER_TOTALS: Tuning = {
  longSum: 2,
  shortTotal: 0,
  patience: 1,
  firstRestart: 1,
  cutsAfter: -Infinity,
  treeCapacity: 2,
  firstTurn: 300,
  firstTurnPerUnit: 0,
  coreHeadStart: 10,
  neighbourhoodWork: 0,
  proposersAfter: 0,
  symmetryAfter: -1e9,
};

/** Constants so small that squeezing, cuts, restarts, forgetting, packing and every change of search happen on toy models. */
export function tinyTuning(dice: Dice): Tuning {
  return {
    settlingWork: dice.pick([0, 1e6]),
    settlingWorkPerUnit: 0,
    largeModel: 0,
    creeping: dice.pick([2, 4]),
    longestRun: dice.pick([0, 40]),
    longestRunPerCell: 0,
    firstRestart: 1,
    firstCapacity: dice.pick([0, 3]),
    capacityStep: 1,
    activityDecay: dice.pick([0.95, 1e-20]),
    hottest: 2,
    fewestPacked: dice.pick([2, 3, 1000]),
    leastDensity: dice.pick([0, 0.4]),
    leastPruning: dice.pick([0, 1]),
    consultStep: dice.pick([0, 1, 100]),
    patience: dice.pick([1e-9, 1]),
    firstTurn: dice.pick([10, 300]),
    firstTurnPerUnit: 0,
    without: leavingOnly(dice.pick(LINE_UPS)),
    ...dice.chance(60) ? EAGER_TOTALS : {},
  };
}

/** The same for models that take hundreds of conflicts, which the tiniest constants would make slow. */
export function smallTuning(dice: Dice): Tuning {
  return {
    largeModel: 0,
    creeping: 4,
    longestRun: 100,
    longestRunPerCell: 0,
    firstRestart: 5,
    firstCapacity: 30,
    capacityStep: 5,
    hottest: 20,
    consultStep: dice.pick([0, 1, 100]),
    patience: 3,
    firstTurn: 3000,
    without: leavingOnly(dice.pick(LINE_UPS)),
  };
}
