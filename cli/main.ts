import { LimitError, ModelError } from "../mod.ts";
import { Arguments, type Command } from "./input/arguments.ts";
import { solve } from "./commands/solve.ts";
import { HELP, VERSION } from "./help.ts";
import { host } from "./hosts/host.ts";
import { lacksPermission, PERMISSION_ADVICE } from "./input/input.ts";
import { Job } from "./input/job.ts";
import { EXIT, note, write } from "./terminal/terminal.ts";

/** Answers a job and returns the exit status. */
type Handler = (job: Job) => Promise<number>;

// Loaded on demand, since each module adds to the start of every command.
const HANDLERS: Record<Command, Handler> = {
  solve: async (job) => job.args.wantsList ? (await import("./commands/lists.ts")).top(job) : solve(job),
  alternatives: async (job) => (await import("./commands/lists.ts")).alternatives(job),
  pareto: async (job) => (await import("./commands/lists.ts")).pareto(job),
  "why-not": async (job) => (await import("./commands/why_not.ts")).whyNot(job),
  counts: async (job) => (await import("./commands/counts.ts")).counts(job),
  explain: async (job) => (await import("./commands/explain.ts")).explain(job),
  options: async (job) => (await import("./commands/options.ts")).options(job),
  count: async (job) => (await import("./commands/count.ts")).count(job),
  repair: async (job) => (await import("./commands/repair.ts")).repair(job),
  configure: async (job) => (await import("./commands/configure.ts")).configure(job),
  convert: async (job) => (await import("./commands/convert.ts")).convert(job),
};

async function dispatch(args: Arguments): Promise<number> {
  if (args.has("help") || args.has("version")) {
    write(args.has("help") ? HELP : VERSION);
    return EXIT.answered;
  }
  const { command, file } = args.target();
  // Only a plain solve has an asynchronous form, which lets an ordinary listener hear Ctrl-C.
  const interrupts = host.listen(command !== "solve" || args.wantsList);
  try {
    return await Job.run(args, file, interrupts, HANDLERS[command]);
  } finally {
    interrupts.release();
  }
}

/** Runs the command line. All output has been written by the time the exit status is returned. */
export async function main(args: string[]): Promise<number> {
  try {
    if (args.length > 0) return await dispatch(new Arguments(args));
    write(HELP, "stderr");
    return EXIT.badInput;
  } catch (error) {
    if (error instanceof LimitError) {
      note(`${error.message.replace("the abort signal", "Ctrl-C")}.`, "yellow");
      return EXIT.stopped;
    }
    if (error instanceof ModelError) {
      note(`error: ${error.message}`, "red");
      return EXIT.badInput;
    }
    // Deno needs the permission for modules that load on demand too, even if the model is piped in.
    if (lacksPermission(error)) {
      note(`error: ${PERMISSION_ADVICE}`, "red");
      return EXIT.badInput;
    }
    // Left uncaught, it would exit with 1, which tells a script that the model is infeasible.
    note("lexcsp failed; please report this:", "red");
    for (const line of String(Object(error).stack ?? error).split("\n")) note(line);
    return EXIT.bug;
  }
}
