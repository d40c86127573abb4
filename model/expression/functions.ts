// Calls. Those that take any number of arguments also take a `for`, a list or a family.
import { ModelError } from "../errors.ts";
import { didYouMean, show } from "../input/messages.ts";
import type { Reading } from "../readings/column.ts";
import * as build from "./build.ts";
import { changes } from "./changes.ts";
import { circuit } from "./circuit.ts";
import { integer, repeat, whenPresent } from "./loops.ts";
import type { Node } from "./node.ts";
import { quantity, readingOf } from "./quantities.ts";
import type { Scope } from "./scope.ts";
import { callOnSpans } from "./spans.ts";
import { ourSpelling } from "./spellings.ts";
import type { Syntax } from "./syntax.ts";
import { countDistinct, kth } from "./tallies.ts";
import { Collection, Datum, NOTHING, type Scalar, type Term, toNode } from "./terms.ts";

type Signature = readonly [
  least: number,
  most: number,
  takes: "number" | "condition" | "value" | "span" | "variable",
];

const FUNCTIONS = new Map<string, Signature>([
  ["abs", [1, 1, "number"]],
  ["div", [2, 2, "number"]],
  ["mod", [2, 2, "number"]],
  ["round", [1, 2, "number"]],
  ["floor", [1, 1, "number"]],
  ["ceil", [1, 1, "number"]],
  ["contains", [2, 2, "value"]],
  ["circuit", [1, Infinity, "value"]],
  ["subcircuit", [1, Infinity, "value"]],
  ["min", [1, Infinity, "number"]],
  ["max", [1, Infinity, "number"]],
  ["sum", [0, Infinity, "number"]],
  ["count", [0, Infinity, "condition"]],
  ["all", [0, Infinity, "condition"]],
  ["any", [0, Infinity, "condition"]],
  ["allDifferent", [0, Infinity, "value"]],
  ["countDistinct", [0, Infinity, "value"]],
  ["largest", [2, Infinity, "number"]],
  ["smallest", [2, Infinity, "number"]],
  ["changes", [1, Infinity, "variable"]],
  ["during", [2, 3, "span"]],
  ["peak", [0, Infinity, "span"]],
  ["noOverlap", [0, Infinity, "span"]],
]);

/** The budget's units for an item of a list that is spread into arguments. */
const ITEM_COST = 20;

/** The arguments of one call, written out and checked. */
class Arguments {
  readonly nodes: Node[] = [];
  /** By argument: the condition that it is there, or null if it always is. */
  readonly guards: (Node | null)[] = [];
  /** Whether each was written by itself. */
  arePlain = true;
  readonly #takes: Signature[2];
  readonly #scope: Scope;
  /** The unit of the first that is text read as a number. */
  #like: Reading | undefined;

  constructor(args: readonly Syntax[], [, most, takes]: Signature, scope: Scope) {
    this.#takes = takes;
    this.#scope = scope;
    for (const arg of args) {
      if (most < Infinity) this.#add(scope.scalar(arg), arg, null);
      else if (arg.kind !== "for") this.#add(scope.term(arg), arg, null);
      else {
        const body = arg.args.at(-1)!;
        this.arePlain = false;
        repeat(arg, scope, (guard) => this.#add(scope.scalar(body), body, guard));
      }
    }
  }

  #add(term: Term, syntax: Syntax, guard: Node | null): void {
    const { names, allowance } = this.#scope;
    this.#scope.blameValue(syntax);
    if (term instanceof Collection) {
      this.arePlain = false;
      allowance.write(term.size);
      for (let i = 0; i < term.size; i++) {
        allowance.budget.spend(ITEM_COST);
        this.#add(term.at(i), syntax, term.guards?.[i] ?? guard);
      }
      return;
    }
    if (this.#takes === "number") {
      this.#like ??= readingOf(term, names);
      this.nodes.push(build.numeric(toNode(quantity(term, names, this.#like))));
    } else if (this.#takes === "variable") {
      if (term instanceof Datum || !names.domainOf(term)) {
        throw new ModelError("", "changes takes variables and families, with indexes that are data");
      }
      this.nodes.push(term);
    } else this.nodes.push(this.#takes === "condition" ? build.condition(toNode(term)) : toNode(term));
    this.guards.push(guard);
  }
}

/** Checks a call's name and its number of arguments. */
export function signatureOf(syntax: Syntax, scope: Scope): Signature {
  const name = syntax.text;
  const signature = FUNCTIONS.get(name);
  scope.blame(syntax);
  if (!signature) {
    const hint = /^if$/i.test(name)
      ? ourSpelling(syntax.source, syntax.at)
      : didYouMean(name, FUNCTIONS.keys());
    throw new ModelError("", `unknown function ${show(name)}${hint}`);
  }
  const [least, most] = signature;
  const { length } = syntax.args;
  if (length < least || length > most) {
    const wanted = most === Infinity ? `at least ${least}` : most > least ? `${least} or ${most}` : least;
    const noun = (most === Infinity ? least : most) > 1 ? "arguments" : "argument";
    throw new ModelError("", `${name} takes ${wanted} ${noun}, got ${length}`);
  }
  return signature;
}

/** A call of a function. */
export function call(syntax: Syntax, scope: Scope): Scalar {
  const { text: name, args: { length } } = syntax;
  const signature = signatureOf(syntax, scope);
  if (signature[2] === "span") return callOnSpans(syntax, scope);
  if (name === "circuit" || name === "subcircuit") return circuit(syntax, scope);
  if (name === "changes" && !scope.names.isAsking) {
    throw new ModelError(
      "",
      `changes depends on a query's "from", so it goes in criteria, "where" and "show"`,
    );
  }
  const k = name === "largest" || name === "smallest" ? rankOf(syntax, scope) : 0;
  const { nodes, guards, arePlain } = new Arguments(k ? syntax.args.slice(1) : syntax.args, signature, scope);
  scope.blame(syntax);
  if (k) return kth(k, name === "largest", nodes, guards);
  if (name === "changes") return changes(nodes, guards);
  if (name === "countDistinct") {
    const present = nodes.map((node, i) => guards[i] ? build.choice(guards[i], node, NOTHING) : node);
    return countDistinct(present, scope.allowance);
  }
  if ((name === "min" || name === "max") && length === 1 && arePlain) {
    const criterion = name === "min" ? "minimize" : "maximize";
    scope.names.warnings?.remark(
      `${name} of one argument is that argument; for the best over all solutions, prefer "${criterion}"`,
    );
  }
  return guards.some(Boolean) ? guarded(name, nodes, guards, scope) : applied(name, nodes);
}

/** The first argument of `largest` or `smallest`. */
function rankOf({ text, args }: Syntax, scope: Scope): number {
  const what = `the first argument of ${text}`;
  const k = integer(args[0], scope, what, "an integer");
  if (k < 1) throw new ModelError("", `${what} counts from 1, but this is ${k}`);
  return k;
}

function applied(name: string, args: readonly Node[]): Scalar {
  switch (name) {
    case "round":
    case "floor":
    case "ceil":
      return build.rounded(name, args[0], args[1]);
    case "contains":
      return build.contains(args[0], args[1]);
    case "allDifferent":
      return build.allDifferent(args);
    case "all":
    case "any": {
      const isAll = name === "all";
      const open = args.filter(({ op, datum }) => op !== "constant" || datum !== isAll);
      return open.length === 0 ? new Datum(isAll) : build.logical(isAll ? "and" : "or", open);
    }
    case "count":
      return build.arithmetic("sum", args.filter(({ op, datum }) => op !== "constant" || datum));
    default:
      return args.length === 0 && name !== "sum" ? NOTHING : build.arithmetic(name as build.Arithmetic, args);
  }
}

/** A call of which some arguments are there only for some values of a part. */
function guarded(
  name: string,
  args: readonly Node[],
  guards: readonly (Node | null)[],
  scope: Scope,
): Scalar {
  const present = guards.map((guard) => guard ?? build.constant(true));
  const orElse = (filler: Node): Node[] => args.map((arg, i) => build.choice(present[i], arg, filler));
  if (name === "all") return applied(name, args.map((arg, i) => whenPresent(guards[i], arg) as Node));
  if (name === "any" || name === "count") {
    return applied(name, args.map((arg, i) => build.logical("and", [present[i], arg])));
  }
  if (name === "sum") return applied(name, orElse(build.constant(0)));
  if (name === "allDifferent") {
    scope.allowance.write(args.length ** 2);
    const pairs = args.flatMap((a, i) =>
      args.slice(0, i + 1).map((b, j) =>
        whenPresent(
          build.logical("and", [present[i], present[j]]),
          build.allDifferent(i === j ? [a] : [a, b]),
        )
      )
    );
    return applied("all", pairs as Node[]);
  }
  // For `min` and `max`, an absent argument stands in as a number that cannot win.
  const { min, max } = build.arithmetic(name === "min" ? "max" : "min", args).facts;
  const filler = build.constant(name === "min" ? Math.ceil(max) + 0 : Math.floor(min) + 0);
  return build.choice(build.logical("or", present), applied(name, orElse(filler)) as Node, NOTHING);
}
