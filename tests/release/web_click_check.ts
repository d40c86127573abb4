// A click during a long search, on a page that is not isolated and so shares no memory with its worker.
import { assert, assertEquals } from "@std/assert";
import { seeded } from "../../bench/generators.ts";
import { pageTest } from "./browser.ts";

const random = seeded(1);

/** Two teams that part as many rivals as they can: any split will do, and the best is never proved. */
const TEAMS = {
  data: { rivals: Array.from({ length: 500 }, () => ({ a: random(80), b: random(80) })) },
  variables: {
    colour: ["red", "green", "blue", "grey", "pink", "teal"],
    team: { for: [{ min: 0, max: 79 }], values: [1, 2] },
  },
  prefer: [{ name: "parted", maximize: "count(team[r.a] != team[r.b] for r in rivals)" }],
};

/** Runs in the page: the milliseconds from a click on a colour until the best solution has it. */
function timeClick(colour: string) {
  const start = performance.now();
  document.querySelector<HTMLElement>(`.chip[aria-label="${colour}"]`)!.click();
  return new Promise<number>((resolve) => {
    const solution = document.getElementById("solution")!;
    new MutationObserver(() => solution.textContent!.includes(colour) && resolve(performance.now() - start))
      .observe(solution, { childList: true });
  });
}

pageTest("a click during a long search is answered at once", async (_, { page, pick, text }) => {
  assertEquals(await page.evaluate("crossOriginIsolated"), false);
  await pick({ "teams.json": JSON.stringify(TEAMS) });
  const times: number[] = [];
  for (const colour of TEAMS.variables.colour.slice(1)) {
    await page.locator("#bound", { hasText: "so far" }).waitFor();
    await page.waitForTimeout(700);
    assertEquals(await text("#status"), "Searching…");
    times.push(Math.round(await page.evaluate(timeClick, colour)));
  }
  console.log(`milliseconds from a click to its answer: ${times.join(", ")}`);
  // A busy machine may delay any one click. Waiting for the search would delay each by seconds.
  assert(Math.min(...times) < 1000);
});
