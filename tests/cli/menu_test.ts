import { assert, assertEquals } from "@std/assert";
import { keysOf, Menu, search } from "../../cli/terminal/menu.ts";
import { width } from "../../cli/terminal/width.ts";

const [UP, DOWN, PAGE_DOWN] = ["\x1b[A", "\x1b[B", "\x1b[6~"];
const MODELS = Array.from({ length: 300 }, (_, i) => `Model ${String(i).padStart(3, "0")}`);
const SIZE = { columns: 30, rows: 10 };

function menuOf(labels, start = 0) {
  const entries = labels.map((label) => ({ label, answer: label }));
  return new Menu("model?", (typed) => search(entries, typed), start);
}

/** What the input picks, if anything. It arrives in the pieces given. */
async function pick(menu, ...pieces) {
  for await (const key of keysOf(ReadableStream.from(pieces))) {
    menu.lines(SIZE);
    const picked = menu.press(key);
    if (picked) return picked.answer;
  }
}

Deno.test("typing searches, spaces included, and only Enter picks", async () => {
  assertEquals(await pick(menuOf(MODELS), "Model 250"), undefined);
  assertEquals(await pick(menuOf(MODELS), "Model 250\r"), "Model 250");
  assertEquals(await pick(menuOf(MODELS), ..."250 mod\r"), "Model 250");
  assertEquals(await pick(menuOf(["12", "20", "2"]), "2\r"), "2");
  assertEquals(await pick(menuOf(["ab", "AB"]), "AB\r"), "AB");
  assertEquals(await pick(menuOf(["x", "赤い😀"]), "赤い😀😀\x7f\r"), "赤い😀");
});

Deno.test("Enter picks nothing while nothing matches", async () => {
  const menu = menuOf(MODELS);
  assertEquals(await pick(menu, DOWN, "zzz\r", DOWN, UP, "\r"), undefined);
  assertEquals(await pick(menu, "\x7f\x7f\x7f007\r"), "Model 007");
});

Deno.test("a search after scrolling shows its matches", async () => {
  const menu = menuOf(MODELS);
  await pick(menu, DOWN.repeat(40), "007");
  assertEquals(menu.lines(SIZE)[1], "> Model 007");
});

Deno.test("keys are told apart however they arrive, and unknown ones type nothing", async () => {
  assertEquals(await pick(menuOf(MODELS), "\x1b", "[", "B\x1bOB\x1b[1;5C\x1b[3~\t\r"), "Model 002");
  assertEquals(await pick(menuOf(MODELS), UP, "\n"), "Model 299");
  assertEquals(await pick(menuOf(MODELS, 42), "1\x15\r"), "Model 042");
});

Deno.test("after any keys the menu fits, and Enter picks the entry that is marked", () => {
  const keys = [UP, DOWN, PAGE_DOWN, "\x1b[5~", "\x1b[F", "\x7f", "\x7f", "\x15", " ", "1", "2", "z"];
  const menu = menuOf(MODELS, 120);
  let seed = 1;
  for (let i = 0; i < 2000; i++) {
    seed = seed * 48271 % 2147483647;
    assertEquals(menu.press(keys[seed % keys.length]), undefined);
    const size = { columns: 20 + seed % 7, rows: 4 + seed % 23 };
    const lines = menu.lines(size);
    assert(lines.length < size.rows && lines.every((line) => width(line) < size.columns));
    assertEquals(menu.press("\r")?.answer, lines.find((line) => line.startsWith("> "))?.slice(2));
  }
});
