// Constraints in words, for explanations.
import { ModelError } from "../../model/errors.ts";
import type { Instance } from "../../model/query_types.ts";
import type { Constraint, Row, Value } from "../../model/types.ts";
import type { ModelView } from "./model_view.ts";
import type { Sentence } from "./reasons.ts";
import { enumerate, shorten, spellNumber } from "./wording.ts";

const MOST_NAMES = 6;
const MOST_REPETITIONS = 8;
const LONGEST_EXPRESSION = 200;

export function quoteRule(expression: string): string {
  return `"${shorten(expression, LONGEST_EXPRESSION)}"`;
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
function describeRow(scope: readonly string[], row: Row, view: ModelView): string | undefined {
  const terms = scope.flatMap((name, i) =>
    row[i] === "*" ? [] : view.equation(name, [row[i]].flat() as Value[])
  );
  const isShort = terms.length > 0 && terms.length <= MOST_NAMES && row.flat().length <= 2 * MOST_NAMES;
  return isShort ? terms.join(" and ") : undefined;
}

function describeContent(constraint: Constraint, view: ModelView): string {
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

/** A rule's `message`, for each of the repetitions that are meant. */
function messagesOf({ spec }: ModelView, index: number, instances: readonly Instance[]): string[] {
  const meant = new Set(instances.map(({ bindings }) => JSON.stringify(bindings)));
  const repeated = spec.repeated.get(index);
  const texts = spec.messages.get(index)!
    .filter((_, i) => !repeated || meant.has(JSON.stringify(repeated.bindings(i))))
    .map((pieces) =>
      pieces.map((piece) => typeof piece === "number" ? spellNumber(piece) : `${piece}`).join("")
    );
  return [...new Set(texts)];
}

/** A constraint by its message, its name, or else what it says. `instances` are its repetitions that are meant. */
export function describeRule(view: ModelView, index: number, instances: readonly Instance[]): Sentence[] {
  const { constraints = [], tree } = view.model;
  const rule = (text: string, detail = text): Sentence[] => [{ kind: "rule", text, detail }];
  const added = view.added[index - constraints.length];
  if (added !== undefined) return rule(`--where ${quoteRule(added)}`);
  const constraint = constraints[index];
  if (constraint === undefined) throw new ModelError("answer", `this model has no constraints[${index}]`);
  const { name, message } = Object(constraint);
  const messages = message ? messagesOf(view, index, instances) : [];
  if (messages.length > 0) return messages.map((text) => ({ kind: "rule", text }));
  const repetitions = describeRepetitions(instances);
  const content = describeContent(constraint, view);
  // A feature model's names are sentences that say it all.
  if (name) return rule(`"${name}"${repetitions}`, tree ? undefined : `"${name}"${repetitions}: ${content}`);
  const placed = `${content}${repetitions} (constraints[${index}])`;
  if (!content.startsWith("the table")) return rule(content + repetitions, placed);
  // Two tables may share a scope.
  return rule(view.isCatalogue ? "the catalogue" : placed, placed);
}
