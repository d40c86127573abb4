// Compiling models that are long, deep or wide. Each runs at two sizes, so the ratio shows how its cost grows.
import { compile, type Model } from "../mod.ts";
import { range } from "./generators.ts";
import { packing, school } from "./plans/drawn.ts";

const BYTE = { min: 0, max: 255 };

function booleans(count: number): Model["variables"] {
  return Object.fromEntries(range(count).map((i) => [`x${i}`, [false, true]]));
}

const FAMILIES: Record<string, (size: number) => Model> = {
  "a budget and a value over many items": (size) => {
    const total = (salt: number): string =>
      range(size).map((i) => `${1 + i * salt % 997} * x${i}`).join(" + ");
    return {
      variables: booleans(size),
      constraints: [`${total(31)} <= ${size}`],
      prefer: [{ maximize: total(57) }],
    };
  },
  "a chain of running totals": (size) => ({
    variables: booleans(size),
    define: Object.fromEntries(range(size).map((i) => [`d${i}`, i === 0 ? "x0" : `d${i - 1} + x${i}`])),
    constraints: [`d${size - 1} >= 3`],
  }),
  "one long rule over two variables": (size) => ({
    variables: { x: BYTE, y: BYTE },
    constraints: [`${range(size).map((i) => `mod(${i} * x + y, 97)`).join(" + ")} >= ${48 * size}`],
  }),
  "rules on the attributes of two catalogues": (size) => ({
    variables: { cpu: range(size), board: range(size), kits: [1, 2] },
    lookups: {
      socket: range(size).map((row) => `s${row % 6}`),
      slots: range(size).map((row) => 1 + row % 7),
    },
    constraints: ["socket[cpu] == socket[board]", "kits * slots[cpu] <= slots[board]"],
  }),
  "packing, with ten terms for each unit of size": (size) =>
    packing(1, Math.round(Math.sqrt(20 * size))).model,
  "a school's lessons, 29 to a class": (size) => school(1, Math.round(size / 29)).model,
};

for (const [group, family] of Object.entries(FAMILIES)) {
  for (const size of [1000, 10_000]) {
    const model = family(size);
    Deno.bench(
      `${group}, ${size}`,
      { group, baseline: size === 1000, n: 3, warmup: 1 },
      () => void compile(model),
    );
  }
}
