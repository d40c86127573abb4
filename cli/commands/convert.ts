import { writeModel, writeWcsp } from "../../formats/mod.ts";
import type { Domain, Value } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import { EXIT, write } from "../terminal/terminal.ts";
import { conditionOf, hasValue } from "../input/values.ts";

/** A table takes only a variable's own values, and not 8 for "8GB". */
function isListed(values: readonly Value[], domain: Domain | undefined): boolean {
  return domain !== undefined && values.every((value) => hasValue(domain, value));
}

export async function convert(job: Job): Promise<number> {
  const writer = job.args.oneOf("to", ["json", "wcsp"]) === "json" ? writeModel : writeWcsp;
  // This checks the model and the choices without searching.
  job.problem.ranked(job.query());
  let { model } = job;
  if (job.given.size > 0) {
    // A file has no place for choices, so they become constraints.
    const choices = [...job.given].map(([name, wanted]) =>
      Array.isArray(wanted) && isListed(wanted, job.view.domains.get(name))
        ? { scope: [name], allow: [[wanted]] }
        : conditionOf(job.view, name, wanted)
    );
    model = { ...model, constraints: [...model.constraints ?? [], ...choices] };
  }
  write(await job.interrupts.guard(() => writer(model)));
  return EXIT.answered;
}
