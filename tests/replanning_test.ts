// With `from`, no answer is worse than it, whatever the query and however soon it is stopped.
import { assert, assertEquals } from "@std/assert";
import { compile } from "../mod.ts";
import { forAll } from "./support/dice.ts";
import { Inquiry } from "./support/inquiry.ts";
import { randomWorld, shopWorld } from "./support/worlds.ts";

const ALGORITHMS = ["auto", "auto", "auto", "lexical", "bnb", "staged", "exhaustive"];

Deno.test("no answer is worse than a from that keeps the rules", () =>
  forAll(250, (dice, note) => {
    const world = dice.chance(80) ? randomWorld(dice, { assignments: 300 }) : shopWorld(dice);
    const inquiry = new Inquiry(dice, world);
    // Another `from` would change what `changes` counts.
    if (inquiry.solutions.length === 0 || JSON.stringify(inquiry.query).includes("changes(")) return;
    const from = dice.pick(inquiry.solutions);
    const limit = dice.pick([
      { nodeLimit: dice.int(0, 8) },
      { timeLimit: 0 },
      { signal: AbortSignal.abort() },
      {},
    ]);
    const query = { ...inquiry.query, ...limit, from, algorithm: dice.pick(ALGORITHMS) };
    const ask = dice.pick(["solve", "solve", "explain", "repair"]);
    note([world.model, ask, query]);
    const { status, solution, scores } = compile(world.model)[ask](query);
    assert(solution, status);
    if (status === "optimal") return assertEquals(scores, inquiry.optimum(inquiry.solutions));
    // Until the best scores are known, so are the ties that `within` makes.
    assert(
      inquiry.compare(solution, from) <= 0 || inquiry.difference(solution, from, []).sign <= 0,
      `${scores}`,
    );
  }));
