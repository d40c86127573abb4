// Constraints in words, for explanations.
import type { Conflict, Constraint, Instance, Row, Value } from "../../mod.ts";
import type { Job } from "../input/job.ts";
import type { View } from "./view.ts";
import { enumerate } from "./wording.ts";

const MOST_NAMES = 6;
const MOST_VALUES = 5;
const MOST_REPETITIONS = 8;
const LONGEST_EXPRESSION = 200;

function quoteRule(expression: string): string {
  const line = expression.replace(/\s*\n\s*/g, " ");
  return `"${line.length > LONGEST_EXPRESSION ? `${line.slice(0, LONGEST_EXPRESSION - 3)}...` : line}"`;
}

/** A clause of a feature model, from the one row that breaks it. */
function describeClause(scope: readonly string[], row: Row): string {
  const [chosen, missing] = [true, false].map((
    sign,
  ) => [...new Set(scope.filter((_, i) => row[i] === sign))]);
  const [all, any] = [enumerate(chosen, "and", MOST_NAMES), enumerate(missing, "or", MOST_NAMES)];
  if (chosen.length === 0) return `${any} is required`;
  if (missing.length > 0) return `${all} ${chosen.length > 1 ? "together require" : "requires"} ${any}`;
  return `${all} ${chosen.length > 1 ? "cannot go together" : "is excluded"}`;
}

/** What a table of one row asks for or forbids; undefined if that is nothing, or too much to say. */
function describeRow(scope: readonly string[], row: Row, view: View): string | undefined {
  const terms = scope.flatMap((name, i) =>
    row[i] === "*" ? [] : view.equation(name, [row[i]].flat() as Value[])
  );
  const isShort = terms.length > 0 && terms.length <= MOST_NAMES && row.flat().length <= 2 * MOST_NAMES;
  return isShort ? terms.join(" and ") : undefined;
}

function describeContent(constraint: Constraint, view: View): string {
  if (typeof constraint === "string") return `the rule ${quoteRule(constraint)}`;
  if ("rule" in constraint) return `the rule ${quoteRule(constraint.rule)}`;
  const { scope } = constraint;
  const allows = "allow" in constraint;
  const rows = allows ? constraint.allow : constraint.forbid;
  if (rows.length === 1) {
    const isClause = !allows && scope.length > 0 && rows[0].every((cell) => typeof cell === "boolean") &&
      scope.every((name) => Object(view.domainOf(name)).length === 2);
    if (isClause) return `the rule "${describeClause(scope, rows[0])}"`;
    const terms = describeRow(scope, rows[0], view);
    if (terms) return `the rule ${allows ? "that" : "against"} ${terms}`;
  }
  return `the table of ${allows ? "allowed" : "forbidden"} values for ${enumerate(scope, "and", MOST_NAMES)}`;
}

/** " for d = 6 and 7", or " for (p = Ana, d = 6) and (p = Ben, d = 6)". Empty for a rule that is not repeated. */
function describeRepetitions(instances: readonly Instance[]): string {
  if (instances.length === 0) return "";
  const write = (value: Value) => typeof value === "string" && value.trim() ? value : JSON.stringify(value);
  const names = Object.keys(instances[0].bindings);
  if (names.length === 1) {
    return ` for ${names[0]} = ${
      enumerate(instances.map(({ bindings }) => write(bindings[names[0]])), "and", MOST_REPETITIONS)
    }`;
  }
  const each = instances.map(({ bindings }) =>
    names.map((name) => `${name} = ${write(bindings[name])}`).join(", ")
  );
  return ` for ${
    each.length === 1 ? each[0] : enumerate(each.map((text) => `(${text})`), "and", MOST_REPETITIONS)
  }`;
}

/**
 * A constraint by its name, or else by what it says. In `full`, by both, and by its place in the model.
 * Those of `instances` that are its own say which repetitions are meant.
 */
export function describeRule(
  { model, view, origins }: Pick<Job, "model" | "view"> & { readonly origins: ReadonlyMap<string, string> },
  index: number,
  full: boolean,
  instances: readonly Instance[] = [],
): string {
  const constraint = model.constraints![index];
  const path = `constraints[${index}]`;
  if (origins.has(path)) return `--where ${quoteRule(constraint as string)}`;
  const name = typeof constraint === "string" ? undefined : constraint.name;
  const repetitions = describeRepetitions(instances.filter(({ constraint }) => constraint === index));
  // A feature model's names are sentences that say it all.
  if (name && (!full || model.tree)) return `"${name}"${repetitions}`;
  const content = describeContent(constraint, view);
  if (name) return `"${name}"${repetitions}: ${content}`;
  // Two tables may share a scope.
  return full || content.startsWith("the table")
    ? `${content}${repetitions} (${path})`
    : content + repetitions;
}

/** "cpu.socket = AM5 and board.socket = AM4": what the choices leave of the attributes that the rules read. */
export function describeAttributes(
  { view }: Pick<Job, "view">,
  { attributes = {}, given }: Conflict,
): string {
  const implied = Object.entries(attributes).filter(([name]) => !given.includes(name));
  return enumerate(implied.map(([name, values]) => view.equation(name, values, MOST_VALUES)), "and");
}
