// Seeded families of random binary models, as in sections 5.2 and 6.3 of the paper.
import { type Constraint, type Criterion, type Domain, type Model, solve } from "../mod.ts";

/** Returns an integer from 0 up to, but not including, its argument. */
export type Random = (below: number) => number;

/** A counter passed through a 32-bit mixer: equal seeds give equal streams on every platform. */
export function seeded(seed: number): Random {
  let counter = Math.imul(seed, 0x2c1b3c6d);
  return (below) => {
    let bits = counter = (counter + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor(((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32 * below);
  };
}

/** `count` of the items, each at most once, in random order. */
export function sample<T>(random: Random, items: readonly T[], count: number = items.length): T[] {
  const pool = [...items];
  for (let i = 0; i < count; i++) {
    const j = i + random(pool.length - i);
    [pool[i], pool[j]] = [pool[j], pool[i]];
  }
  return pool.slice(0, count);
}

export function range(count: number, from = 0): number[] {
  return Array.from({ length: count }, (_, i) => from + i);
}

function pairs(left: readonly number[], right: readonly number[]): number[][] {
  return left.flatMap((a) => right.map((b) => [a, b]));
}

export function pairsWithin(variables: readonly number[]): number[][] {
  return pairs(variables, variables).filter(([a, b]) => a < b);
}

/** Exactly `density` of the edges become constraints, each forbidding exactly `tightness` of the value pairs. */
function tables(
  random: Random,
  edges: number[][],
  density: number,
  values: number,
  tightness: number,
): Constraint[] {
  const all = pairs(range(values), range(values));
  return sample(random, edges, Math.round(density * edges.length)).map((edge) => ({
    scope: edge.map((variable) => `x${variable}`),
    forbid: sample(random, all, Math.round(tightness * all.length)),
  }));
}

function model(variables: number, values: number, constraints: Constraint[]): Model {
  return {
    variables: Object.fromEntries(range(variables).map((i) => [`x${i}`, range(values)])),
    constraints,
  };
}

/** `<variables, values, tightness>`. Variables `x0`, `x1`, ... are in order of importance, and value 0 is best. */
export function randomModel(
  random: Random,
  variables: number,
  values: number,
  tightness: number,
  density = 0.5,
): Model {
  return model(variables, values, tables(random, pairsWithin(range(variables)), density, values, tightness));
}

/** Ten important variables with loose constraints, loosely linked to ten with constraints of this tightness. */
export function composedModel(random: Random, tightness: number): Model {
  const [easy, hard] = [range(10), range(10, 10)];
  return model(20, 10, [
    ...tables(random, pairsWithin(easy), 0.5, 10, 0.05),
    ...tables(random, pairsWithin(hard), 0.5, 10, tightness),
    ...tables(random, pairs(easy, hard), 0.5, 10, 0.05),
  ]);
}

/** `size` easy variables, loosely linked to eight so tight that they nearly always have no solution. */
export function trapModel(random: Random, size: number): Model {
  const [easy, hidden] = [range(size), range(8, size)];
  return model(size + hidden.length, 10, [
    ...tables(random, pairsWithin(easy), 0.65, 10, 0.15),
    ...tables(random, pairsWithin(hidden), 0.8, 10, 0.65),
    ...tables(random, pairs(easy, hidden), 0.05, 10, 0.05),
  ]);
}

/** The first `count` models from `make` that have a solution; fewer if `attempts` run out. */
export function soluble(count: number, make: () => Model, attempts: number = 1000 * count): Model[] {
  const models: Model[] = [];
  while (models.length < count && attempts-- > 0) {
    const candidate = make();
    if (solve(candidate, { prefer: [] }).solution) models.push(candidate);
  }
  return models;
}

/** Every variable of a model, and every value of each, in random order. */
export function randomPreferences(random: Random, { variables }: Model): Criterion[] {
  return sample(random, Object.entries(variables as Record<string, Domain>)).map(([name, domain]) => ({
    var: name,
    order: sample(random, "min" in domain ? range(domain.max - domain.min + 1, domain.min) : domain),
  }));
}
