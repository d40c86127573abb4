// Which tasks do not fit, where a conflict rests on limits on peaks.
import { comparison } from "../model/expression/build.ts";
import type { Node } from "../model/expression/node.ts";
import { peakOf, type Span, spansOf } from "../model/expression/peak.ts";
import { limitedPeak } from "../model/schedules/lags.ts";
import type { Spec } from "../model/spec/spec.ts";

/** Of more tasks than this, none is tried alone. */
const MOST_TRIED = 100;

/**
 * The names of the tasks of some limits, less those without which they are still `refuted`. A task goes by the
 * first variable or definition that its span reads.
 */
export function crowded(spec: Spec, limits: readonly Node[], refuted: (limits: Node[]) => boolean): string[] {
  const nameOf = ({ start, amount, length }: Span): string | undefined => {
    const slot = start.slots?.[0] ?? amount.slots?.[0] ?? length.slots?.[0];
    const { names } = spec.variables;
    return slot === undefined ? slot : names[slot] ?? spec.vocabulary.definitions[slot - names.length].name;
  };
  const spans = limits.map((limit) => spansOf(limitedPeak(spec, limit)!));
  const suffices = (names: readonly string[]): boolean => {
    const kept = new Set([...names, undefined]);
    return refuted(
      limits.map(({ op, args }, i) =>
        comparison(op as "<" | "<=", peakOf(spans[i].filter((span) => kept.has(nameOf(span))))!, args[1])
      ),
    );
  };
  let names = [...new Set(spans.flat().flatMap((span) => nameOf(span) ?? []))];
  if (!suffices(names)) return names;
  for (let run = names.length >> 1; run > 0 && names.length <= run * MOST_TRIED; run >>= 1) {
    for (let end = names.length; end >= run; end -= run) {
      const rest = names.toSpliced(end - run, run);
      if (suffices(rest)) names = rest;
    }
  }
  return names;
}
