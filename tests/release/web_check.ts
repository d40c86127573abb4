// Set SCREENSHOTS to a folder to keep pictures of the page at desktop and phone widths.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { marketSplit } from "../support/hard.ts";
import { pageTest } from "./browser.ts";
import { OTHER_FORMATS } from "./support.ts";

const CAMERA = {
  variables: { pixels: [3, 2, 1], zoom: ["digital", "optical"], grams: { min: 200, max: 2_000_000_000 } },
  constraints: [
    { name: "lenses", rule: "pixels == 3 -> zoom == 'optical'" },
    { name: "zoom weight", rule: "zoom == 'optical' -> grams >= 450" },
  ],
  prefer: ["pixels", "zoom", { minimize: "grams" }],
};

pageTest("the configurator works in Chromium", async (t, user, url) => {
  const { page, settled, text, texts, variable, button, chip, best, opened, pick, open, example, type } =
    user;

  await t.step("the server is on loopback, and serves nothing but the page", async () => {
    assertEquals(new URL(url).hostname, "127.0.0.1");
    for (const path of ["deno.json", "serve.ts", "examples/web/serve.ts"]) {
      assertEquals((await page.request.get(url + path)).status(), 404);
    }
  });

  await t.step("each example is solved, and fits a desktop and a phone", async () => {
    const names = await texts("#examples option:enabled");
    assert(names.includes("camera.json"));
    for (const name of names) {
      await example(name);
      // A busy machine may need more time than the page allows at first.
      if (await page.locator("#unfinished").isVisible()) {
        await page.locator("#unfinished button").click().then(settled);
      }
      assertEquals(await text("#status"), name.endsWith(".json") ? "Proved best" : "No priorities", name);
      for (const width of [390, 1280]) {
        await page.setViewportSize({ width, height: 800 });
        assertEquals(await page.evaluate("document.documentElement.scrollWidth"), width);
        const { y, height } = (await page.locator("#best").boundingBox())!;
        if (width === 390) assert(y > 400 && y + height <= 800, `${name}: the best solution is out of view`);
        const kept = Deno.env.get("SCREENSHOTS");
        if (kept) await page.screenshot({ path: join(kept, `${name}-${width}.png`), fullPage: true });
      }
    }
  });

  await t.step("the best solution comes with its compromises and runners-up", async () => {
    await open(CAMERA);
    assertEquals(await best(), ["3", "optical", "450"]);
    assertEquals(await texts("#compromises b"), ["zoom", "minimize grams"]);
    assertMatch(
      await text("#compromises li:first-child"),
      /not digital, because pixels = 3 matters more and "lenses"/,
    );
    assertEquals(await texts("#runners-up .tag"), ["grams 451", "grams 452", "grams 453"]);
  });

  await t.step(
    "a choice changes the solution, and greys out what it excludes, with the reason",
    async () => {
      await chip("zoom", "digital").click();
      assertEquals(await best(), ["2", "digital", "200"]);
      assertEquals(await texts(".chip.impossible"), ["3"]);
      const reason = await variable("pixels").locator(".reasons").innerText();
      assertMatch(reason, /3 ruled out by\s+your choice zoom = digital\s+"lenses"/);
    },
  );

  await t.step("choices that clash are explained, with a way out that keeps the newest", async () => {
    await chip("pixels", "3").click();
    await page.getByRole("button", { name: "Choose it anyway" }).click();
    await settled();
    assertMatch(await text("#clash"), /pixels = 3[^]*zoom = digital[^]*"lenses"/);
    await page.getByRole("button", { name: "Give up zoom = digital" }).click();
    assertEquals(await best(), ["3", "optical", "450"]);
    assert(await page.locator("#clash").isHidden());
    assertStringIncludes(await variable("grams").innerText(), "450 to 2000000000 possible");
    await page.locator("#clear").click();
  });

  await t.step("a number is chosen from a range of billions", async () => {
    await type("grams at most", "400");
    await type("grams at least", "300");
    assertEquals(await best(), ["2", "digital", "300"]);
    await page.locator("#clear").click();
  });

  await t.step("the keyboard reorders the priorities, and the focus follows", async () => {
    await page.getByRole("button", { name: "Move pixels", exact: true }).press("ArrowDown");
    assertEquals(await best(), ["2", "digital", "200"]);
    await page.keyboard.press("ArrowDown");
    assertEquals(await texts("#priorities .label"), ["zoom", "minimize grams", "pixels"]);
  });

  await t.step("dragging reorders the priorities", async () => {
    const rows = page.locator("#priorities li");
    await rows.last().dragTo(rows.first(), { targetPosition: { x: 60, y: 3 } });
    assertEquals(await texts("#priorities .label"), ["pixels", "zoom", "minimize grams"]);
    assertEquals(await best(), ["3", "optical", "450"]);
  });

  await t.step("a new priority is obeyed, and a misspelt one is refused", async () => {
    await page.locator("#add-kind").selectOption("Maximize");
    for (const typed of ["grams", "grms"]) {
      await page.locator("#add-text").fill(typed);
      await page.keyboard.press("Enter");
      assertEquals(await best(), ["3", "optical", "2000000000"]);
    }
    assertStringIncludes(await text("#error"), 'did you mean "grams"');
    assertEquals((await texts("#priorities .label")).length, 4);
  });

  await t.step("a value named <img src=x> stays text", async () => {
    const markup = "<img src=x>";
    await open({
      variables: { [markup]: [markup, "plain"], ["__proto__"]: ["a", "b"] },
      constraints: [{ name: markup, scope: [markup, "__proto__"], forbid: [[markup, "a"]] }],
    });
    await chip(markup, markup).click();
    assertEquals(await best(), [markup, "b"]);
    assertStringIncludes(await variable("__proto__").innerText(), `${markup} = ${markup}`);
    assertEquals(await page.locator("img").count(), 0);
  });

  await t.step("a gap inside a short range is greyed out", async () => {
    await open({ variables: { seats: { min: 2, max: 5 } }, constraints: ["seats != 3"] });
    assertEquals(await texts(".chip.impossible"), ["3"]);
  });

  await t.step("a feature model is told from the files that it imports", async () => {
    await pick({
      "Wheel.uvl": "features\n  Wheel\n",
      "Cart.uvl": "imports\n  parts.Wheel as w\nfeatures\n  Cart\n    mandatory\n      w.Wheel\n",
    });
    await opened("Cart.uvl");
    assertEquals(await page.locator(".feature.core").count(), 2);
  });

  await t.step("dropped files of the other formats are read", async () => {
    for (const [name, content] of Object.entries({ ...OTHER_FORMATS, "a.cnf": "p cnf 1 1\n1 0\n" })) {
      const dataTransfer = await page.evaluateHandle(([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], name));
        return transfer;
      }, [name, content]);
      await page.dispatchEvent("body", "drop", { dataTransfer });
      await opened(name);
      assertEquals(await best(), [name === "a.cnf" ? "true" : "2"]);
    }
  });

  await t.step("a model's CSV files are asked for, and may come in turns or together", async () => {
    const model = JSON.stringify({
      data: { boxes: { csv: "boxes.csv", key: "name" } },
      variables: { size: [1, 2], box: { from: "boxes" } },
      constraints: [{ csv: "data/stock.csv" }, "box.size == size"],
    });
    const [stock, boxes] = ["size\n2\n", "name,size\nTin,1\nCrate,2\n"];
    await pick({ "shop.json": model });
    await page.locator("#error", { hasText: 'needs "boxes.csv"' }).waitFor();
    await pick({ "boxes.csv": boxes });
    await page.locator("#error", { hasText: 'needs "data/stock.csv"' }).waitFor();
    await pick({ "stock.csv": stock });
    await opened("shop.json");
    assertEquals(await best(), ["2", "Crate"]);
    await pick({ "stock.csv": stock, "boxes.csv": boxes, "store.json": model });
    await opened("store.json");
    assertEquals(await best(), ["2", "Crate"]);
  });

  await t.step(
    "among 2,000 variables and 5,000 values, a few are drawn and any can be found",
    async () => {
      const flags = Array.from({ length: 2000 }, (_, i) => [`flag${i}`, [false, true]]);
      const part = Array.from({ length: 5000 }, (_, i) => `part ${i}`);
      await open({
        variables: { ...Object.fromEntries(flags), part },
        constraints: ["part == 'part 4321' -> flag0"],
      });
      assert(await page.locator(".chip").count() < 100);
      await page.locator("#filter").fill("part");
      await variable("part").getByRole("searchbox").fill("4321");
      await chip("part", "part 4321").click();
      assertEquals((await best())[0], "true");
    },
  );

  await t.step("rules that allow nothing are named", async () => {
    await open({ ...CAMERA, constraints: [...CAMERA.constraints, "pixels == 3 && grams < 300"] });
    assertMatch(await text("#clash"), /no solution[^]*"lenses"[^]*"zoom weight"[^]*grams < 300/);
  });

  await t.step(
    "a part shows its name and the attributes in use, and a clash names their values",
    async () => {
      await open({
        data: {
          cpus: [{ name: "Swift", socket: "AM5", price: 300, colour: "red" }, {
            name: "Steady",
            socket: "AM4",
            price: 100,
          }],
          boards: [{ name: "Oak", socket: "AM4" }, { name: "Elm", socket: "AM5" }],
        },
        variables: { cpu: { from: "cpus" }, board: { from: "boards" } },
        constraints: [{ name: "fit", rule: "cpu.socket == board.socket" }],
        prefer: [{ name: "thrift", minimize: "cpu.price" }],
      });
      assertEquals(await best(), ["Steady", "Oak"]);
      assertMatch((await texts("#solution .hint"))[0], /^socket\sAM4, price\s100$/);
      assertEquals(await texts("#priorities .label"), ["thrift"]);
      await chip("cpu", "Swift").click();
      await settled();
      assertMatch(
        await variable("board").locator(".reasons").innerText(),
        /"fit"[^]*cpu.socket = AM5[^]*board.socket = AM4/,
      );
      await page.locator("#clear").click();
      await variable("cpu").locator("summary").click();
      await chip("cpu.socket", "AM5").click();
      assertEquals(await best(), ["Swift", "Elm"]);
    },
  );

  await t.step("a family is a grid that the keyboard walks, and a reason names the repetition", async () => {
    await open({
      data: { people: ["Ana", "Ben"], days: { min: 1, max: 3 } },
      variables: { shift: { for: ["people", "days"], values: ["off", "on"] } },
      constraints: [{
        name: "cover",
        for: "d in days",
        rule: "count(shift[p][d] == 'on' for p in people) == 1",
      }],
      prefer: [{ maximize: "count(shift['Ana'][d] == 'on' for d in days)" }],
    });
    assertEquals(await texts(".sheet .cell"), ["on", "on", "on", "off", "off", "off"]);
    await button("shift[Ana][1]: on").press("ArrowRight");
    await page.keyboard.press("Enter");
    await chip("shift[Ana][2]", "off").click();
    await settled();
    assertEquals(await texts(".sheet .cell"), ["on", "off", "on", "off", "on", "off"]);
    await button("shift[Ben][2]: on").click();
    await settled();
    assertMatch(await text(".editor .reasons"), /off ruled out by[^]*"cover" for d = 2/);
  });

  await t.step("a feature model is a tree, with its core and dead features whatever is chosen", async () => {
    await example("bicycle.uvl");
    await chip("Motor", "Yes").click();
    await settled();
    assertEquals(await texts(".feature.core .name"), ["Bicycle", "Frame", "Gears", "Drive", "Chain"]);
    assertEquals(await texts(".feature.dead .name"), ["Split", "Belt"]);
    assertEquals(await texts(".feature.needed .name"), ["Lights"]);
    assertEquals(await texts(".feature.excluded .name"), ["Carbon"]);
    await chip("Belt", "Yes").click();
    await settled();
    assertMatch(await text(".tree .reasons:visible"), /With Belt ruled out by[^]*!Split/);
    await button("Features below Frame").click();
    assertEquals(await variable("Steel").count(), 0);
    await button("2 dead").click();
    assertEquals(await texts(".feature .name"), ["Bicycle", "Frame", "Split", "Drive", "Belt"]);
  });

  await t.step("a model's warnings are shown", async () => {
    await open({
      variables: { modular: ["Full", "No"] },
      constraints: ["modular == false || modular == 'No'"],
    });
    assertMatch(await text("#warnings"), /1 warning[^]*constraints\[0\]/);
  });

  await t.step("so is what was guessed in reading a file", async () => {
    await pick({ "screens.csv": 'name,res\nA,"1920,1080"\nB,"1366,768"\n' });
    await page.locator("#summary", { hasText: "screens.csv" }).waitFor();
    assertMatch(await text("#warnings"), /1 warning[^]*line 2[^]*is read as a list of numbers$/);
  });
});

/** Easy unless it is crowded, which is far too hard to prove impossible. */
function market(crowded: boolean[]) {
  const { variables, constraints } = marketSplit("crowded");
  return { variables: { crowded, ...variables }, constraints, prefer: ["crowded"] };
}

/** A Golomb ruler of 12 marks: one is soon found, and the shortest takes long to prove. */
const RULER = {
  data: { marks: { min: 1, max: 12 } },
  variables: { at: { for: "marks", values: { min: 0, max: 600 } } },
  constraints: [
    { for: "i in 1..11", rule: "at[i] < at[i + 1]" },
    "allDifferent(at[j] - at[i] for i in marks, j in marks if i < j)",
  ],
  prefer: [{ name: "spare", maximize: "600 - at[12]" }],
};

pageTest("the page says what it has not found out", async (t, user) => {
  const { page, settled, text, chip, pick, open } = user;

  await t.step("a model that is too hard stops at the limit, and says so", async () => {
    await open(market([true]));
    assertEquals(await text("#status"), "None found yet");
    assertStringIncludes(await text("#unfinished"), "Time ran out for the best solution");
    await page.locator("#unfinished button").click();
    await open(CAMERA);
    assertEquals(await user.best(), ["3", "optical", "450"]);
  });

  await t.step("a value that is not checked does not look possible", async () => {
    await open(market([false, true]));
    assertStringIncludes(await text("#unfinished"), "the possible values");
    assertEquals(await chip("crowded", "true").getAttribute("class"), "chip unchecked");
    assertEquals(await chip("crowded", "false").getAttribute("class"), "chip best");
  });

  await t.step("a running search, and a stopped one, say their bound", async () => {
    const words = /^spare: (\d+) so far; at most (\d+) is possible$/;
    await pick({ "ruler.json": JSON.stringify(RULER) });
    await page.locator("#bound", { hasText: words }).waitFor();
    assertEquals(await text("#status"), "Searching…");
    await settled();
    assertEquals(await text("#status"), "Best so far");
    const [, found, bound] = words.exec(await text("#bound"))!.map(Number);
    // The shortest such ruler has the length 85.
    assert(found <= 600 - 85 && bound >= 600 - 85);
  });
});
