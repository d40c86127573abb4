// The variables of a model that was read from a file.
import { ModelError } from "../model/errors.ts";
import { LIMITS } from "../model/input/limits.ts";
import type { Domain, Model } from "../model/types.ts";

/** Refuses a number of variables past the limit, before any is made. */
export function checkVariableCount(count: number, path: string): void {
  if (count <= LIMITS.variables) return;
  throw new ModelError(path, `The file has ${count} variables, more than the limit of ${LIMITS.variables}`);
}

/** A model whose variables matter in the order given, even those that an object would move to the front. */
export function modelOf(
  variables: readonly (readonly [string, Domain])[],
  rest: Omit<Model, "variables">,
): Model {
  const model = { variables: Object.fromEntries(variables), ...rest };
  if (model.prefer || !variables.some(([name]) => /^-?\d+$/.test(name))) return model;
  return { ...model, prefer: variables.map(([name]) => name) };
}
