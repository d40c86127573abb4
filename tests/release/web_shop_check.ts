// The web page on a catalogue: counts, sliders, the trade-off curve and links.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { pageTest } from "./browser.ts";

const LAPTOPS = `name,brand,price,kg,released
Slate,Zed,$800.00,1.9,14/03/2021
Quill,Acme,$830.00,1.3,02/05/2022
Wisp,Mono,"$1,400.00",0.9,01/02/2024
Brick,Zed,$450.00,2.8,20/11/2019
Plank,Acme,$900.00,2.1,07/06/2020
Leaf,Mono,"$1,150.00",1.1,09/09/2023
Tile,Zed,$620.00,2.2,30/01/2022
Ingot,Acme,"$2,100.00",3.4,04/04/2023
`;

pageTest("the page serves a shopper", async (t, user, url) => {
  const { page, settled, text, texts, variable, button, chip, best, opened, pick, example, type } = user;
  const title = () => settled().then(() => text("#best-title"));
  const brands = async () =>
    (await variable("brand").locator(".chip").allInnerTexts()).map((text) => text.replace(/\s/g, ""));

  await t.step("a catalogue has no priorities, and its values are sorted and counted", async () => {
    await pick({ "laptops.csv": LAPTOPS });
    await opened("laptops.csv");
    assertEquals(await texts("#priorities li"), []);
    assertEquals([await text("#status"), await text("#count")], ["No priorities", "of 8"]);
    assertEquals(await brands(), ["Acme3", "Mono2", "Zed3"]);
  });

  await t.step("the keyboard moves a slider over prices, and the counts follow", async () => {
    await button("Lowest kg").click();
    assertEquals(await title(), "Wisp Mono");
    const handle = page.getByRole("slider", { name: "price at most" });
    for (let i = 0; i < 3; i++) await handle.press("ArrowLeft");
    assertEquals(await title(), "Quill Acme");
    assertEquals(await texts("#chosen button"), ["price ≤ $900.00"]);
    assertEquals(await brands(), ["Acme2", "Mono", "Zed3"]);
    await type("price at most", "1200");
    assertEquals(await title(), "Leaf Mono");
    await page.locator("#clear").click();
  });

  await t.step("the mouse drags a slider over dates", async () => {
    const handle = page.getByRole("slider", { name: "released at most" });
    await handle.scrollIntoViewIfNeeded();
    const { x, y, width, height } = (await handle.boundingBox())!;
    await page.mouse.move(x + width - 9, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width * 4 / 7, y + height / 2);
    await page.mouse.up();
    assertEquals(await title(), "Quill Acme");
    assertEquals(await texts("#chosen button"), ["released ≤ 2022-05-02"]);
    await button("Withdraw released ≤ 2022-05-02").click();
  });

  await t.step("a filter takes several values, and a rule of one's own narrows it", async () => {
    await chip("brand", "Zed").click();
    await chip("brand", "Acme").click();
    assertEquals([await title(), await text("#count")], ["Quill Acme", "of 6"]);
    await type("New rule", "price / kg < 300");
    assertEquals([await title(), await text("#count")], ["Tile Zed", "of 2"]);
    await page.locator("#clear").click();
  });

  await t.step("why not says what a value loses on", async () => {
    await button("Why not another name").click();
    await chip("name", "Slate").click();
    await settled();
    assertMatch(await text(".verdict"), /Slate is possible, but loses on kg[^]*kg: 1.9/);
    assertEquals(await texts("#chosen button"), []);
  });

  await t.step("each point of the curve leads to its solution", async () => {
    const visit = async () => {
      const titles = [];
      await settled();
      for (const point of await page.locator(".point").all()) {
        await point.press("Enter");
        titles.push((await title()).split(" ")[0]);
      }
      return titles;
    };
    await button("Lowest price").click();
    assertEquals(await visit(), ["Brick", "Tile", "Slate", "Quill", "Leaf", "Wisp"]);
    await button("Remove minimize kg").click();
    await button("Highest released").click();
    assertEquals(await visit(), ["Brick", "Tile", "Quill", "Leaf", "Wisp"]);
    await button("Remove maximize released").click();
    await page.locator("#add-text").fill("kg / 3");
    await page.keyboard.press("Enter");
    assertEquals(await visit(), ["Brick", "Tile", "Slate", "Quill", "Leaf", "Wisp"]);
  });

  await t.step("a link to one's own file asks for it, and restores the choices", async () => {
    await page.locator(".point").nth(2).click();
    await page.reload();
    assertStringIncludes(await text("#error:visible"), "laptops.csv");
    await pick({ "laptops.csv": LAPTOPS });
    await opened("laptops.csv");
    assertEquals(await title(), "Slate Zed");
  });

  await t.step("choices last through a reload, and Back undoes one", async () => {
    await example("pc.json");
    const first = await best();
    await type("total at most", "800");
    const cheaper = await best();
    assert(Number(cheaper[0]) <= 800 && Number(first[0]) > 800);
    await page.reload();
    await opened("pc.json");
    assertEquals(await best(), cheaper);
    await page.goBack();
    await page.locator("#clear").waitFor({ state: "hidden" });
    assertEquals(await best(), first);
  });

  await t.step("a damaged or outdated link says so, and the model opens", async () => {
    for (const [choices, message] of [["[[", "damaged"], ['[["gpu",["Gone"]]]', '"Gone" is not a value']]) {
      await page.goto(`${url}#${new URLSearchParams({ model: "pc.json", choices })}`);
      await page.locator("#error", { hasText: message }).waitFor();
      await settled();
      assertEquals([await text("#status"), await texts("#chosen button")], ["Proved best", []]);
    }
  });

  await t.step("of 30,000 rows, few are drawn and any can be found", async () => {
    const rows = Array.from({ length: 30_000 }, (_, i) => `${i},item ${i},${i % 977}`);
    await pick({ "large.csv": ["id,name,price", ...rows].join("\n") });
    await opened("large.csv");
    assert(await page.locator(".chip").count() < 40);
    await variable("name").getByRole("searchbox").fill("item 29876");
    await chip("name", "item 29876").click();
    assertEquals(await best(), ["29876", "item 29876", String(29876 % 977)]);
  });
});
