// A click during a long search, on a page that is not isolated and so shares no memory with its worker.
import { assert, assertEquals } from "@std/assert";
import { pageTest } from "./browser.ts";

/** A Golomb ruler of 13 marks: one is soon found, and the shortest is never proved. */
const RULER = {
  data: { marks: { min: 1, max: 13 } },
  variables: {
    colour: ["red", "green", "blue", "grey", "pink", "teal"],
    at: { for: "marks", values: { min: 0, max: 600 } },
  },
  constraints: [
    { for: "i in 1..12", rule: "at[i] < at[i + 1]" },
    "allDifferent(at[j] - at[i] for i in marks, j in marks if i < j)",
  ],
  prefer: [{ minimize: "at[13]" }],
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
  await pick({ "ruler.json": JSON.stringify(RULER) });
  const times: number[] = [];
  for (const colour of RULER.variables.colour.slice(1)) {
    await page.locator("#bound", { hasText: "so far" }).waitFor();
    await page.waitForTimeout(700);
    assertEquals(await text("#status"), "Searching…");
    times.push(Math.round(await page.evaluate(timeClick, colour)));
  }
  console.log(`milliseconds from a click to its answer: ${times.join(", ")}`);
  // A busy machine may delay any one click. Waiting for the search would delay each by seconds.
  assert(Math.min(...times) < 1000);
});
