// Lexicographic optimum with CP-SAT (or-tools-wasm), on one worker: `cp_sat.ts fixed|chunked|defaults`.
// Posting is the package's serialising of the model. Search is every call of the solver, each of which
// loads the model anew, since CP-SAT keeps nothing between calls.
import { Buffer } from "node:buffer";
import type { Instance, Scores, Table } from "../instance.ts";
import { loadCpSat } from "./or_tools.ts";
import { chosen, serve } from "./serve.ts";

const CpSat = await loadCpSat();

/** The linear relaxation, probing and the search for symmetries cost more than they save on these models. */
const LEAN = { numWorkers: 1, linearizationLevel: 0, cpModelProbingLevel: 0, symmetryLevel: 0 };
/** The solver compares its bounds as doubles, so an objective must stay well below 2 ** 53. */
const SPAN = 2 ** 48;
const [CHOOSE_FIRST, SELECT_MIN_VALUE, FIXED_SEARCH] = [0, 0, 1];

function constraint({ allowed, scope, cells }: Table, sizes: readonly number[]): object {
  if (!allowed && cells.length === scope.length && scope.every((variable) => sizes[variable] === 2)) {
    return { boolOr: { literals: scope.map((variable, i) => cells[i] === 0 ? variable : -variable - 1) } };
  }
  const exprs = scope.map((variable) => ({ vars: [variable], coeffs: [1] }));
  return { table: { exprs, values: cells, negated: !allowed } };
}

/** Protocol buffers merge when joined, so a stage serialises only what it adds to the model. */
async function solve(model: Uint8Array, additions: object, parameters: object): Promise<number[] | null> {
  const { response } = await CpSat.solve(
    Buffer.concat([model, await CpSat.createModel(additions)]),
    parameters,
  );
  if (response.status === "INFEASIBLE") return null;
  if (response.status !== "OPTIMAL") throw new Error(`CP-SAT ended with ${response.status}`);
  return response.solution.map(Number);
}

/** Decides in importance order, best value first, so the first solution is the optimum. */
async function fixed(model: Uint8Array, { importance }: Instance): Promise<Scores> {
  const searchStrategy = [{
    variables: importance,
    variableSelectionStrategy: CHOOSE_FIRST,
    domainReductionStrategy: SELECT_MIN_VALUE,
  }];
  // With no objective, presolve is free to discard the optimum in favour of any other solution.
  const parameters = { ...LEAN, searchBranching: FIXED_SEARCH, cpModelPresolve: false };
  const solution = await solve(model, { searchStrategy }, parameters);
  return solution && importance.map((variable) => solution[variable]);
}

/**
 * Minimises the next few variables as the digits of one number, fixes them and goes on.
 * The last solution is the next stage's hint, and variables that it has at their best need no stage.
 */
async function inStages(
  model: Uint8Array,
  { sizes, importance }: Instance,
  parameters: object,
): Promise<Scores> {
  let best: number[] | undefined;
  for (let done = 0; done < importance.length;) {
    if (best?.[importance[done]] === 0) {
      done++;
      continue;
    }
    const vars: number[] = [];
    let product = 1;
    for (const variable of importance.slice(done)) {
      if (vars.length > 0 && product * sizes[variable] > SPAN) break;
      vars.push(variable);
      product *= sizes[variable];
    }
    const solution = await solve(model, {
      constraints: importance.slice(0, done).map((variable) => ({
        linear: { vars: [variable], coeffs: [1], domain: [best![variable], best![variable]] },
      })),
      objective: { vars, coeffs: vars.map((variable) => product /= sizes[variable]) },
      solutionHint: best && { vars: sizes.map((_, variable) => variable), values: best },
    }, parameters);
    if (!solution) return null;
    best = solution;
    done += vars.length;
  }
  return importance.map((variable) => best![variable]);
}

await serve({
  encode: ({ sizes, tables }) => ({
    variables: sizes.map((size) => ({ domain: [0, size - 1] })),
    constraints: tables.map((table) => constraint(table, sizes)),
  }),
  post: (model) => CpSat.createModel(model),
  search: chosen<typeof fixed>({
    fixed,
    chunked: (model, instance) => inStages(model, instance, { ...LEAN, cpModelPresolve: false }),
    defaults: (model, instance) => inStages(model, instance, { numWorkers: 1 }),
  }),
});
