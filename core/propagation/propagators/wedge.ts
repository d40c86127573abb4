// Integer points between two lines, by the steps of Euclid's algorithm.
import { floorDivide } from "../../learning/inequality.ts";

/** At step k it has the height `(slope * k + offset) / divisor`. The divisor is positive. */
export interface Line {
  readonly slope: bigint;
  readonly offset: bigint;
  readonly divisor: bigint;
}

/**
 * The first step, from 0 on, at which an integer lies from one line up to the other. `lower` is not above `upper`
 * at step 0, and the two meet at an integer point, before that step or after it.
 */
export function firstStepBetween(lower: Line, upper: Line): bigint {
  const level = -floorDivide(-lower.offset, lower.divisor);
  if (level * upper.divisor <= upper.offset) return 0n;
  // A shear keeps integer points. After it both lines start between -1 and 0, and `high` rises by less than 1.
  const tilt = floorDivide(upper.slope, upper.divisor);
  const [low, high] = [lower, upper].map(({ slope, offset, divisor }) => ({
    slope: slope - tilt * divisor,
    offset: offset - level * divisor,
    divisor,
  }));
  // Where both rise, the first height with an integer step is the same question with the axes swapped.
  if (low.slope > 0n) return reaching(high, firstStepBetween(inverse(high), inverse(low)));
  if (low.slope === 0n) return reaching(high, 0n);
  const below = reaching({ ...low, slope: -low.slope, offset: -low.offset }, 1n);
  return high.slope * below + high.offset >= 0n ? reaching(high, 0n) : below;
}

/** The first step at which a rising line has reached a height. */
function reaching({ slope, offset, divisor }: Line, height: bigint): bigint {
  return -floorDivide(offset - height * divisor, slope);
}

function inverse({ slope, offset, divisor }: Line): Line {
  return { slope: divisor, offset: -offset, divisor: slope };
}
