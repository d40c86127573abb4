// Counting models that one long sum holds together.
import { readModel } from "../formats/mod.ts";
import { compile, type Model } from "../mod.ts";
import { range, seeded } from "./generators.ts";

const ONCE = { n: 1, warmup: 0 };
const names = range(20_000).map((i) => `x${i}`);
const variables = Object.fromEntries(names.map((name) => [name, [false, true]]));

const models: Record<string, Model> = {};
for (const bound of ["<= 1", "== 1", "<= 3"]) {
  models[`count of 20,000 ${bound}`] = { variables, constraints: [`count(${names}) ${bound}`] };
}
const children = names.map((name, i) => `   ${name}` + (i % 7 ? "" : `\n    or\n     a${i}\n     b${i}`));
const group = ["features", " Root", "  alternative", ...children].join("\n");
models["alternative of 20,000, some with subtrees"] = await readModel(new TextEncoder().encode(group));

const random = seeded(2);
const parts = ["cpu", "gpu", "board", "screen"];
models["budget over four catalogues of 1,500"] = {
  data: Object.fromEntries(
    parts.map((part) => [`${part}s`, range(1500).map(() => ({ price: random(30_000) }))]),
  ),
  variables: Object.fromEntries(parts.map((part) => [part, { from: `${part}s` }])),
  constraints: [`${parts.map((part) => `${part}.price`).join(" + ")} <= 50000`],
};

for (const [name, model] of Object.entries(models)) {
  const problem = compile(model);
  Deno.bench(`${name}: count`, ONCE, () => void problem.count());
  Deno.bench(`${name}: counts`, ONCE, () => void problem.counts());
}
