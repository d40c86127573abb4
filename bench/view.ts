// One click on a form: `view` with up to ten fields chosen. Run it as `deno run -A bench/view.ts`.
import { advisor } from "../advisor.ts";
import type { Model, Value } from "../mod.ts";
import { sample, seeded } from "./generators.ts";
import { realModel } from "./instances.ts";
import { pcByParts, pcCatalogues } from "./pc.ts";

const CUSTOMERS = 12;
const CHOSEN = 10;

/** By the number of fields chosen: the milliseconds of each click. Each customer opens the page anew. */
function clicks(model: Model): number[][] {
  const random = seeded(3);
  const times = Array.from({ length: CHOSEN + 1 }, (): number[] => []);
  for (let customer = 0; customer < CUSTOMERS; customer++) {
    const shop = advisor(model);
    const given: Record<string, Value> = {};
    for (const column of times) {
      const start = performance.now();
      const { fields } = shop.view({ given });
      column.push(performance.now() - start);
      const open = Object.keys(fields).filter((name) => !(name in given));
      if (open.length === 0) break;
      const [name] = sample(random, open, 1);
      const field = fields[name];
      const left = "min" in field
        ? [field.min]
        : field.values.filter(({ possible }) => possible).map(({ value }) => value);
      given[name] = sample(random, left, 1)[0];
    }
  }
  return times;
}

function summary(times: readonly number[]): string {
  const sorted = times.toSorted((a, b) => a - b);
  return `median ${sorted[sorted.length >> 1].toFixed(1)} ms, slowest ${sorted.at(-1)!.toFixed(0)} ms`;
}

if (import.meta.main) {
  const catalogues = pcCatalogues();
  const models = {
    PC: catalogues && pcByParts(catalogues),
    "renault/big": await realModel("renault/big.xml"),
  };
  for (const [name, model] of Object.entries(models)) {
    if (!model) continue;
    const times = clicks(model);
    console.log(`${name}, first view: ${summary(times[0])}`);
    console.log(`${name}, every click: ${summary(times.slice(1).flat())}`);
    console.log(`${name}, ${CHOSEN} fields chosen: ${summary(times[CHOSEN])}`);
  }
}
