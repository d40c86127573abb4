// The web page on plans: their charts, moving and pinning an item, and a plan that improves as it is searched.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { join } from "node:path";
import { pageTest } from "./browser.ts";

pageTest("the page serves a planner", async (t, { page, text, texts, button, chip, pick, open }) => {
  const proved = async () => {
    const proof = page.locator("#best:not(.stale) #status", { hasText: "Proved best" });
    const offer = page.locator("#unfinished:visible button");
    await proof.or(offer).first().waitFor();
    // A busy machine may need more time than the page allows at first.
    if (!await proof.isVisible()) await offer.click().then(() => proof.waitFor());
  };
  const example = async (name: string) => {
    await page.locator("#examples").selectOption(name);
    await page.locator("#summary", { hasText: `${name} ·` }).waitFor();
    await page.locator("#charts .cell").first().waitFor();
    await proved();
  };
  const item = (label: string) => page.locator(`#charts .cell[aria-label^="${label},"]`).first();
  const labels = (selector: string) =>
    page.locator(selector).evaluateAll((nodes) => nodes.map(({ ariaLabel }) => ariaLabel!));
  const choose = (name: string, value: string) =>
    page.locator("#charts .editor").locator(chip(name, value)).click().then(proved);
  const look = async (name: string) => {
    for (const width of [390, 1280]) {
      await page.setViewportSize({ width, height: 800 });
      assertEquals(await page.evaluate("document.documentElement.scrollWidth"), width);
      const kept = Deno.env.get("SCREENSHOTS");
      if (kept) await page.screenshot({ path: join(kept, `${name}-${width}.png`), fullPage: true });
    }
  };

  await t.step("a conference has a lane for each room, and a bar for each speaker", async () => {
    await example("conference.json");
    assertEquals(await texts(".spans .lane"), ["rooms", "Hall", "Studio", "Library"]);
    assertEquals([(await labels(".spans .cell")).length, (await labels(".shares .cell")).length], [14, 8]);
    assertEquals(await item("Opening keynote").getAttribute("title"), "Opening keynote, Hall, 09:00–10:00");
    const [first, last] = await Promise.all(
      ["Opening keynote", "Closing panel"].map((talk) => item(talk).boundingBox()),
    );
    assert(first!.x + first!.width < last!.x && Math.abs(last!.width / first!.width - 45 / 60) < 0.02);
  });

  await t.step("moving a talk plans again around it, and marks just what moved", async () => {
    const before = await labels(".spans .cell");
    await item("Closing panel").click();
    await choose("room[Closing panel]", "Library");
    const moved = await labels(".spans .cell.moved");
    assertMatch(moved.join("\n"), /^Closing panel, Library, .*, moved, chosen$/m);
    assert(moved.length <= 3, moved.join("\n"));
    assertEquals((await labels(".spans .cell:not(.moved)")).filter((label) => !before.includes(label)), []);
    assertEquals(moved.filter((label) => before.includes(label.replace(/, moved.*/, ""))), []);
    assertMatch(await text("#moved"), /^Moved: .*Closing panel/);
    await look("moved");
  });

  await t.step("a pinned talk stays where it is", async () => {
    await item("Opening keynote").click();
    await button("Pin here").click().then(proved);
    assertEquals(await text("#moved"), "");
    assertEquals((await texts("#chosen button")).length, 3);
    assertMatch((await item("Opening keynote").getAttribute("title"))!, /Hall, 09:00–10:00, chosen$/);
    await button("Pin here").click().then(proved);
    assertEquals(await texts("#chosen button"), ["room[Closing panel] = Library"]);
  });

  await t.step("a tour is in its order, and moving little becomes a priority", async () => {
    await example("deliveries.json");
    const stops = await texts(".tour .cell");
    assertEquals([stops.length, ...stops.slice(0, 2)], [20, "1. Depot", "2. Clinic"]);
    await item("Clinic").click();
    await choose("next[Clinic]", "Abbey");
    assertEquals((await texts(".tour .cell"))[2], "3. Abbey");
    assertEquals((await labels(".tour .cell.moved")).length, 3);
    assertMatch((await texts("#priorities li"))[0], /moves/);
    await look("tour");
  });

  await t.step("a load is drawn as its tasks, which can be given to someone else", async () => {
    await open({
      data: { people: ["Ana", "Ben"], jobs: [5, 3, 2].map((hours) => ({ name: `<b>${hours}</b>`, hours })) },
      variables: { who: { for: "jobs", values: { from: "people" } } },
      define: { load: "sum(j.hours * (who[j] == p) for j in jobs) for p in people" },
      constraints: ["who[0] == 'Ana'"],
      prefer: [{ for: "k in 1..2", minimize: "largest(k, load)" }],
    });
    assertEquals([await texts(".lane b"), await texts(".cell:not(.sheet *)")], [["5", "5"], [
      "<b>5</b>",
      "<b>3</b>",
      "<b>2</b>",
    ]]);
    await item("<b>2</b>").click();
    await choose("who[2]", "Ana");
    assertEquals(await texts(".lane b"), ["7", "3"]);
    await look("shares");
  });

  await t.step("a plan is drawn while it is searched, and again as it improves", async () => {
    const tasks = Array.from(
      { length: 60 },
      (_, i) => ({ days: 1 + i * 7 % 11, crew: 1 + i * 5 % 4, cost: 1 + i * 13 % 17 }),
    );
    const model = {
      data: { tasks },
      variables: { start: { for: "tasks", values: { min: 0, max: 400 } } },
      constraints: ["peak(during(start[t], t.days, t.crew) for t in tasks) <= 7"],
      prefer: [{ minimize: "sum(t.cost * start[t] for t in tasks)" }],
    };
    await pick({ "project.json": JSON.stringify(model) });
    const searching = page.locator('#app:has(.spans .cell):has(#status:text("Searching"))');
    await searching.waitFor();
    const first = (await labels(".spans .cell")).join();
    await page.waitForFunction(
      (first) =>
        [...document.querySelectorAll(".spans .cell")].map(({ ariaLabel }) => ariaLabel).join() !== first,
      first,
    );
    await look("project");
  });
});
