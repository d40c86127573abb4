// What a criterion with `within` gave up, and for what.
import type { Steps } from "../core/budget.ts";
import { firstDifference, type Score, scoreTest } from "../model/query/scores.ts";
import type { Explanation } from "../model/query_types.ts";
import type { Call } from "./call.ts";
import { codesOf, type Compiled } from "./compiled.ts";
import { Optimum } from "./optimum.ts";
import type { Tests } from "./reasons.ts";

type Trades = NonNullable<Explanation["trades"]>;

/**
 * The optimum holds each criterion in turn, and then the exact scores of those with `within`. A criterion was traded
 * for each hold that lowers the best that it can still have.
 */
export function* trades(
  compiled: Compiled,
  call: Call,
  { best, anchors }: Optimum,
  tests: readonly Tests[],
): Steps<Trades> {
  const { judge, spec: { vocabulary } } = compiled;
  const { measures } = call.question;
  const reached = judge.scores(measures, codesOf(best!));
  const owners = [...measures.keys(), ...anchors.keys()];
  const holds = owners.map((owner, turn) => ({
    name: "",
    path: "prefer",
    node: tests[turn]?.held ?? scoreTest(measures[owner], "==", reached[owner], vocabulary),
  }));
  const differ = (a: Score, b: Score): boolean => firstDifference([a], [b]) >= 0;
  const found: Trades = [];
  for (const [criterion, anchor] of anchors) {
    const alone = [{ ...measures[criterion], within: undefined }];
    const gains = new Set<number>();
    let top = anchor;
    for (let turn = criterion + 1; differ(top, reached[criterion]); turn++) {
      const required = [...call.demands, ...holds.slice(0, turn + 1)];
      const rival = yield* new Optimum(compiled, call, { measures: alone, required }).run();
      const [score] = judge.scores(alone, codesOf(rival.best!));
      if (differ(score, top)) gains.add(owners[turn]);
      top = score;
    }
    if (gains.size > 0) found.push({ criterion, best: +anchor!, for: [...gains] });
  }
  return found;
}
