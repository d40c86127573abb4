// DIMACS CNF, with the `c 7 name` comments that feature models use to name their variables.
import { LIMITS } from "../model/input/limits.ts";
import { show } from "../model/input/messages.ts";
import type { Constraint, Model, Row } from "../model/types.ts";
import { Names } from "./dimacs_names.ts";
import { quoteName } from "./expressions.ts";
import { countLines, errorAt } from "./text.ts";
import { checkVariableCount, modelOf } from "./variables.ts";

const SPACE = 32, NEWLINE = 10, MINUS = 45, ZERO = 48, NO_BREAK_SPACE = 160;

/** A clause costs far more memory than a literal, so clauses have a limit of their own. */
const MAX_CLAUSES = 20_000_000;

const NO_HEADER =
  'Expected "p cnf VARIABLES CLAUSES" before the first clause; WCNF, which has no such line, is not supported';

interface Formula {
  /** By variable, from 0. */
  readonly names: readonly string[];
  /** Other names that variables answer to. */
  readonly aliases: ReadonlyMap<string, string>;
  readonly clauses: number;
  /** Every clause's literals, each clause followed by 0. */
  readonly literals: Int32Array;
}

function isSpace(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

function parseHeader(text: string, offset: number, line: string): { variables: number; clauses: number } {
  const [, kind = "", ...numbers] = line.split(/\s+/);
  if (numbers.length > 0 && kind.toLowerCase() !== "cnf") {
    const known = kind === "wcnf" ? "; WCNF is for MaxSAT" : "";
    throw errorAt(text, offset, `The DIMACS format ${show(kind)} is not supported, only "cnf"${known}`);
  }
  if (numbers.length !== 2 || !numbers.every((number) => /^\d+$/.test(number))) {
    throw errorAt(text, offset, `Expected "p cnf VARIABLES CLAUSES", found ${show(line)}`);
  }
  const [variables, clauses] = numbers.map(Number);
  checkVariableCount(variables, `line ${1 + countLines(text, 0, offset)}`);
  if (clauses > MAX_CLAUSES) throw errorAt(text, offset, `More clauses than the limit of ${MAX_CLAUSES}`);
  return { variables, clauses };
}

function parse(text: string): Formula {
  const names = new Names();
  // A literal and its space take two characters at least.
  const literals = new Int32Array(Math.min(LIMITS.cells, Math.ceil(text.length / 2)));
  let length = 0;
  let header: { variables: number; clauses: number } | undefined;
  let clauses = 0;
  for (let at = 0; at < text.length;) {
    const start = at;
    if (isSpace(text.charCodeAt(at))) {
      at++;
      continue;
    }
    const first = text[at];
    // The SATLIB files end with "%" and a stray 0.
    if (first === "%" && clauses === header?.clauses) break;
    if (first === "c" || (!header && (first === "p" || first === "P"))) {
      while (at < text.length && text.charCodeAt(at) !== NEWLINE) at++;
      const line = text.slice(start, at).trimEnd();
      if (first === "c") names.add(line);
      else header = parseHeader(text, start, line);
      continue;
    }
    if (!header) throw errorAt(text, start, NO_HEADER);

    const negative = text.charCodeAt(at) === MINUS;
    if (negative) at++;
    let variable = 0;
    for (; isDigit(text.charCodeAt(at)); at++) variable = variable * 10 + text.charCodeAt(at) - ZERO;
    if ((at < text.length && !isSpace(text.charCodeAt(at))) || (negative && variable === 0)) {
      const word = text.slice(start, start + 80).split(/[ \t\n]/)[0];
      throw errorAt(text, start, `Expected a literal such as 7 or -7, found ${show(word)}`);
    }
    if (variable > header.variables) {
      const reason = `The literal ${
        show(text.slice(start, at))
      } is past the ${header.variables} variables declared`;
      throw errorAt(text, start, reason);
    }
    if (clauses === header.clauses) {
      throw errorAt(text, start, `The file has more than the ${header.clauses} clauses that it declares`);
    }
    if (length >= LIMITS.cells) {
      throw errorAt(text, start, `More literals than the limit of ${LIMITS.cells}`);
    }
    literals[length] = negative ? -variable : variable;
    length++;
    if (variable === 0) clauses++;
  }

  const cutShort = (reason: string) =>
    errorAt(text, text.trimEnd().length, `The file is cut short: ${reason}`);
  if (!header) throw cutShort('it has no "p cnf" line');
  if (literals[length - 1]) throw cutShort("its last clause does not end with 0");
  if (clauses < header.clauses) throw cutShort(`it declares ${header.clauses} clauses and has ${clauses}`);
  const list = names.list(header.variables);
  return { names: list, aliases: names.aliases(list), clauses, literals: literals.subarray(0, length) };
}

/** The names of a clause's variables. Most clauses of a feature model are pairs, and a literal is made fastest. */
function scopeOf({ names, literals }: Formula, start: number, end: number): string[] {
  if (end - start === 2) {
    return [names[Math.abs(literals[start]) - 1], names[Math.abs(literals[start + 1]) - 1]];
  }
  const scope = new Array<string>(end - start);
  for (let i = start; i < end; i++) scope[i - start] = names[Math.abs(literals[i]) - 1];
  return scope;
}

function tablesOf(formula: Formula): Constraint[] {
  const { literals } = formula;
  const constraints = new Array<Constraint>(formula.clauses);
  // Clauses with the same signs share their row. The key is the signs as bits, after a leading 1.
  const rowsBySigns = new Map<number, readonly Row[]>();
  let end = 0;
  for (let clause = 0; clause < formula.clauses; clause++, end++) {
    const start = end;
    let signs = 1;
    for (; literals[end] !== 0; end++) signs = 2 * signs + (literals[end] < 0 ? 1 : 0);
    let forbid = rowsBySigns.get(signs);
    if (!forbid) {
      forbid = [Array.from(literals.subarray(start, end), isNegative)];
      if (Number.isSafeInteger(signs)) rowsBySigns.set(signs, forbid);
    }
    constraints[clause] = end > start ? { scope: scopeOf(formula, start, end), forbid } : "false";
  }
  return constraints;
}

function isNegative(literal: number): boolean {
  return literal < 0;
}

/** A model with one constraint for each clause: the table that forbids the one way to break it. */
export function readDimacs(text: string): Model {
  const formula = parse(text);
  const booleans = [false, true];
  const define = Object.fromEntries(Array.from(formula.aliases, ([alias, name]) => [alias, quoteName(name)]));
  return modelOf(formula.names.map((name) => [name, booleans]), {
    ...formula.aliases.size > 0 && { define },
    constraints: tablesOf(formula),
  });
}
