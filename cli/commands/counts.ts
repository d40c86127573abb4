import type { Count } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import { Table } from "../terminal/table.ts";
import { escape, EXIT, note, strictWidth, write } from "../terminal/terminal.ts";
import { sayNoSolution } from "../output/way_out.ts";

/** Unless `--of` names it, a terminal shows only this many of a name's values. */
const MOST_VALUES = 10;
/** A count with more digits than this would be cut in a terminal, which would misstate it. */
const MOST_DIGITS = 15;

function spellCount(count: bigint): string {
  const digits = `${count}`;
  if (digits.length <= MOST_DIGITS || !strictWidth()) return digits;
  return `${digits[0]}.${digits.slice(1, 6)}e${digits.length - 1}`;
}

export async function counts(job: Job): Promise<number> {
  const of = job.names("of");
  const answer: Record<string, Count[]> = await job.ask((problem, query) => problem.counts(query), { of });
  const entries = (of ?? [...job.view.domains.keys()]).map((name) => [name, answer[name]] as const);
  const feasible = entries.length > 0 ? entries[0][1].length > 0 : job.problem.count(job.query()) > 0n;
  if (job.args.has("json")) {
    // As a JSON number, a large count would be rounded by its reader.
    write(
      `${escape(JSON.stringify(answer, (_, value) => typeof value === "bigint" ? `${value}` : value))}\n`,
    );
  } else if (!feasible) sayNoSolution(job);
  else {
    const most = of || !strictWidth() ? Infinity : MOST_VALUES;
    const rows = entries.flatMap(([name, values]) => {
      const isLong = values.length > most;
      const listed = isLong
        ? values.toSorted((a, b) => Number(b.count - a.count)).slice(0, most - 1)
        : values;
      const rows = listed.map(({ value, count }) => [name, job.view.spell(name, value), spellCount(count)]);
      return isLong ? [...rows, [name, `(${values.length - listed.length} more)`, ""]] : rows;
    });
    new Table(["variable", "value", "solutions"]).print(rows);
    if (entries.some(([, values]) => values.length > most)) {
      note("Long lists show their commonest values; --of NAME shows all of one.", "dim");
    }
  }
  return feasible ? EXIT.answered : EXIT.infeasible;
}
