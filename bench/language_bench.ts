// Reading and compiling models that have data. Each group's baseline is the smaller model, or the one written out.
import { compile, type Model } from "../mod.ts";
import { Spec } from "../model/spec/spec.ts";
import { range } from "./generators.ts";
import { rota } from "./rota.ts";

const [small, large] = [rota(14), rota(140)];
Deno.bench("compile a rota for 14", { group: "growth", baseline: true }, () => void compile(small));
Deno.bench("compile a rota for 140", { group: "growth" }, () => void compile(large));

const LENGTH = 100_000;
const variables = { x: { for: [{ min: 0, max: LENGTH }], values: [0, 1, 2] } };
const name = (i: number): string => `\`x[${i}]\``;
const pairs: Record<string, [repeated: Model, written: Model]> = {
  "100,000 rules": [
    { variables, constraints: [{ for: `i in 1..${LENGTH}`, rule: "x[i - 1] == 1 -> x[i] != 2" }] },
    { variables, constraints: range(LENGTH).map((i) => `${name(i)} == 1 -> ${name(i + 1)} != 2`) },
  ],
  "a sum of 100,000 terms": [
    { variables, constraints: [`sum(i * x[i] for i in 1..${LENGTH}) <= 9`] },
    { variables, constraints: [`${range(LENGTH, 1).map((i) => `${i} * ${name(i)}`).join(" + ")} <= 9`] },
  ],
};
for (const [group, [repeated, written]] of Object.entries(pairs)) {
  Deno.bench(`read ${group}, written out`, { group, baseline: true }, () => void new Spec(written));
  Deno.bench(`read ${group}, with for`, { group }, () => void new Spec(repeated));
}
