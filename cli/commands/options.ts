import type { Domain } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import { Table } from "../terminal/table.ts";
import { EXIT, json, note, say, strictWidth, tell, write } from "../terminal/terminal.ts";
import type { ModelView } from "../../advisor/words/model_view.ts";
import { sayNoSolution } from "../output/way_out.ts";
import { isList, plural, sizeOf } from "../../advisor/words/wording.ts";

/** Unless `--of` names it, a terminal gives a name's values about this many lines. */
const MOST_LINES = 2;

type Possible = Readonly<Record<string, Domain>>;

/** The values, in about `room` characters. */
function describe(view: ModelView, name: string, left: Domain, room: number): string {
  if (!isList(left)) return left.min === left.max ? `${left.min}` : `${left.min} to ${left.max}`;
  const words: string[] = [];
  let used = 0;
  for (const value of left) {
    const word = view.spell(name, value);
    used += word.length + 2;
    if (used > room && words.length > 0) break;
    words.push(/^[^"].*,|^,/s.test(word) ? JSON.stringify(word) : word);
  }
  if (words.length === left.length) return words.join(", ");
  if (!view.isNumeric(name) || view.parts.has(name)) {
    return `${words.join(", ")}, (${left.length - words.length} more)`;
  }
  const numbers = left.filter((value) => value !== null).sort((a, b) => +a - +b);
  return `between ${numbers[0]} and ${numbers.at(-1)}${numbers.length < left.length ? ", null" : ""}`;
}

function printList({ view }: Job, names: readonly string[], possible: Possible, isWhole: boolean): void {
  const room = isWhole ? Infinity : (strictWidth() ?? Infinity) * MOST_LINES / 2;
  const rows = names.map((name) => {
    const left = possible[name];
    const size = sizeOf(view.domainOf(name) ?? []);
    // A range may have gaps between its bounds, so its values are not counted.
    const count = !isList(left) ? "" : size > 0 ? `${left.length} of ${size}` : `${left.length}`;
    return [name, count, describe(view, name, left, room)];
  });
  new Table(["variable", "left", "possible values"], { flows: true }).print(rows);
  if (rows.some(([, , values]) => / more\)$|^between /.test(values))) {
    note("--of NAME lists all values of one.", "dim");
  }
}

/** A feature model as its tree. Returns false if the model has none that can be read. */
async function printTree({ model, view, given, args }: Job, possible: Possible): Promise<boolean> {
  const features = (await import("../../formats/features/outline.ts")).outline(model);
  if (!features) return false;
  // Core and dead are said of the model itself, not of what choices leave.
  const [always, never] = given.size > 0 || args.has("where") ? ["required", "excluded"] : ["core", "dead"];
  const stateOf = (name: string): string => {
    const left = possible[name];
    if (!isList(left) || typeof left[0] !== "boolean") {
      return describe(view, name, left, strictWidth() ?? Infinity);
    }
    return left.length > 1 ? "open" : left[0] ? always : never;
  };
  const rows = features.map(({ name, depth, kind = "" }) => ["  ".repeat(depth) + name, kind, stateOf(name)]);
  new Table(["feature", "group", "state"], { keep: [0, 2] }).print(rows);
  const tally = [always, never, "open"].map((state) =>
    `${rows.filter((row) => row[2] === state).length} ${state}`
  );
  say("");
  tell(`${plural(rows.length, "feature")}: ${tally.join(", ")}.`);
  return true;
}

export async function options(job: Job): Promise<number> {
  const of = job.names("of");
  const possible: Possible = await job.ask((problem, query) => problem.options(query), { of });
  const names = of ?? [...job.view.domains.keys()];
  // A model without variables can be infeasible too.
  const feasible = names.length > 0
    ? names.some((name) => sizeOf(possible[name]) > 0)
    : job.problem.count() > 0n;
  if (job.args.has("json")) write(`${json(possible)}\n`);
  else if (!feasible) sayNoSolution(job);
  else if (of || !job.model.tree || !await printTree(job, possible)) printList(job, names, possible, !!of);
  return feasible ? EXIT.answered : EXIT.infeasible;
}
