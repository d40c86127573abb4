// The search on orders of tasks, by itself: the engine would hide a wrong proposal by refusing it.
import { assert, assertEquals } from "@std/assert";
import { Budget, finish } from "../core/budget.ts";
import { type Codes, Judge } from "../model/answers/judge.ts";
import { sequencer } from "../model/schedules/search/sequencer.ts";
import { Spec } from "../model/spec/spec.ts";
import { forAll } from "./support/dice.ts";
import { byScores, schedule } from "./support/schedules.ts";

/** The solutions that it proposes, in order; null if it does not apply. */
function proposals(model: unknown, work: number) {
  const spec = new Spec(model);
  const judge = new Judge(spec);
  const found: Codes[] = [];
  const commission = {
    spec,
    judge,
    measures: spec.criteria,
    conditions: [],
    budget: new Budget(),
    best: null,
    proven: 0,
    from: null,
  };
  const proposer = sequencer({ ...commission, propose: (codes) => found.push(Array.from(codes)) });
  if (proposer) finish(proposer.advance(work));
  return proposer && found.map((codes) => judge.solution(codes));
}

Deno.test("each proposal is a solution that beats the one before, and the last is nearly always the best", async () => {
  let [tried, optimal] = [0, 0];
  await forAll(80, (dice, note) => {
    const { model, holds, scores, assignments } = schedule(dice, 3, dice.int(4, 6));
    note(model);
    const found = proposals(model, 300_000);
    const [best] = assignments().filter(holds).map(scores).sort(byScores);
    found?.forEach((one, i) =>
      assert(holds(one) && (i === 0 || byScores(scores(one), scores(found[i - 1])) < 0))
    );
    if (!found || !best) return;
    tried++;
    if (found.length > 0 && byScores(scores(found.at(-1)!), best) === 0) optimal++;
  });
  assert(optimal >= 0.85 * tried && tried > 20, `${optimal} of ${tried}`);
});

Deno.test("larger plans get only solutions too", () =>
  forAll(40, (dice, note) => {
    const { model, holds } = schedule(dice, dice.int(6, 14), 40);
    note(model);
    for (const one of proposals(model, 500_000) ?? []) assert(holds(one));
  }));

Deno.test("an open shop with no idle time is found, in either spelling and in half hours", () => {
  const ops = Array.from({ length: 36 }, (_, id) => ({ id, job: id % 6, machine: Math.floor(id / 6) }))
    .map((op) => ({ ...op, hours: 0.5 + 1.5 * ((op.job + op.machine) % 6) }));
  const spellings = [
    ["job", "machine"].map((key) => (
      { for: "k in 0..5", rule: `noOverlap(during(start[o], o.hours) for o in ops if o.${key} == k)` }
    )),
    [{
      for: "a in ops, b in ops if a.id < b.id && (a.job == b.job || a.machine == b.machine)",
      rule: "start[a] + a.hours <= start[b] || start[b] + b.hours <= start[a]",
    }],
  ];
  for (const constraints of spellings) {
    const last = proposals({
      data: { ops: { rows: ops, key: "id" } },
      variables: { start: { for: ["ops"], values: { min: 0, max: 200, step: 0.5 } } },
      constraints,
      prefer: [{ minimize: "max(start[o] + o.hours for o in ops)" }],
    }, 1e7)!.at(-1)!;
    assertEquals(Math.max(...ops.map(({ id, hours }) => last[`start[${id}]`] as number + hours)), 25.5);
  }
});
