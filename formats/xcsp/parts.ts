// The parts that XCSP3 constraints are made of: lists, matrices and conditions, with a template's parameters
// filled in.
import { show } from "../../model/input/messages.ts";
import type { Builder } from "./builder.ts";
import type { Declarations } from "./declarations.ts";
import { parseInteger, parseInterval, refuse } from "./domains.ts";
import { parseFunctional, parseLeaf } from "./functional.ts";
import { among, compare, isRelation, not, type Relation, type Term, within } from "./terms.ts";
import type { Element } from "../xml.ts";

/** A test such as `(le,10)` or `(in,2..5)`. */
export interface Condition {
  readonly operator: Relation | "in" | "notin";
  /** The right side, if it is one term. */
  readonly operand?: Term;
  test(term: Term): Term;
}

/** What stands for a template's parameters. `%...` takes the items from `rest` on. */
export interface Arguments {
  readonly items: readonly string[];
  readonly rest: number;
}

/** The meaning of one kind of constraint. */
export type Lowering = (parts: Parts) => Term;

/** Cuts at each separator that no bracket encloses. A space after a comma or inside brackets does not cut. */
function splitOutside(text: string, separator: RegExp): string[] {
  const items: string[] = [];
  let depth = 0, start = 0;
  for (let i = 0; i <= text.length; i++) {
    const char = text[i];
    if (char === "(" || char === "{") depth++;
    else if (char === ")" || char === "}") depth--;
    else if (i === text.length || (depth === 0 && separator.test(char))) {
      const item = text.slice(start, i).trim();
      if (item) items.push(item);
      start = i + 1;
    }
  }
  return items;
}

/** The insides of the tuples in `(a,b)(c,d)`. */
function splitTuples(text: string): string[] {
  const tuples: string[] = [];
  let depth = 0, start = 0;
  for (let i = 0; i < text.length; i++) {
    if (depth === 0 && text[i] !== "(" && text[i] > " ") {
      refuse(`Expected tuples such as (a,b)(c,d), found ${show(text.slice(i).trim())}`);
    }
    if (text[i] === "(" && depth++ === 0) start = i + 1;
    if (text[i] === ")" && --depth === 0) tuples.push(text.slice(start, i));
  }
  if (depth > 0) refuse(`The tuple ${show(text.slice(start - 1).trim())} is not closed`);
  return tuples;
}

/** Throws unless a list has `length` items. */
export function checkLength<T>(items: readonly T[], length: number, what: string): readonly T[] {
  return items.length === length ? items : refuse(`Expected ${length} ${what}, found ${items.length}`);
}

/** The columns of a matrix. */
export function transpose(rows: readonly (readonly Term[])[]): Term[][] {
  return rows[0].map((_, j) => rows.map((row) => row[j]));
}

/** One constraint or objective, ready to be taken apart. */
export class Parts {
  readonly element: Element;
  readonly builder: Builder;
  readonly #declarations: Declarations;
  readonly #arguments: Arguments | undefined;

  constructor(element: Element, builder: Builder, declarations: Declarations, args?: Arguments) {
    this.element = element;
    this.builder = builder;
    this.#declarations = declarations;
    this.#arguments = args;
  }

  /** An element's text with its parameters filled in. */
  text(element: Element): string {
    const text = element.text();
    const args = this.#arguments;
    this.builder.reserveText(text.length);
    if (!text.includes("%")) return text;
    let depth = 0;
    return text.replace(/[({]|[)}]|%\d+|%\.\.\./g, (mark) => {
      if (mark[0] !== "%") {
        depth += "({".includes(mark) ? 1 : -1;
        return mark;
      }
      if (!args) refuse(`The parameter ${mark} stands outside a <group> or <slide>`);
      const filling = mark === "%..."
        ? args.items.slice(args.rest).join(depth > 0 ? "," : " ")
        : args.items[Number(mark.slice(1))];
      this.builder.reserveText(filling.length);
      return filling;
    });
  }

  /** Spells out compact lists and repeats such as `1x5`. Undefined cells drop out, unless positions matter. */
  #expand(items: readonly string[], positional: boolean): string[] {
    this.builder.reserve(items.length);
    return items.flatMap((item) => {
      if (this.builder.find(item)) return item;
      const repeat = /^([-+]?\d+|\*)x(\d+)$/.exec(item);
      if (repeat) {
        this.builder.reserve(parseInteger(repeat[2]));
        return new Array<string>(Number(repeat[2])).fill(repeat[1]);
      }
      const names = this.#declarations.select(item)?.names ?? [item];
      if (positional && names.includes(undefined)) {
        refuse(`${show(item)} has undefined cells, so positions in it are unclear`);
      }
      return names.filter((name) => name !== undefined);
    });
  }

  /** The items of a list, as words. */
  items(element: Element, positional = false): string[] {
    return element.locate(() => this.#expand(splitOutside(this.text(element), /\s/), positional));
  }

  /** A variable, a constant or an expression. */
  parse(text: string): Term {
    const leaf = (word: string) => {
      if (!this.builder.find(word) && this.#declarations.select(word)?.shape.length) {
        refuse(`Expected one variable, found the list ${show(word)}`);
      }
      const term = parseLeaf(word, this.builder);
      if (term.variable) this.#declarations.mention(word);
      return term;
    };
    return /^[^\s(),]+$/.test(text) ? leaf(text) : parseFunctional(text, this.builder, leaf);
  }

  /** The items of a list, as terms. */
  terms(element: Element, positional = false): Term[] {
    return element.locate(() => this.items(element, positional).map((item) => this.parse(item)));
  }

  /** The terms of a child that must be there. */
  required(tag: string): Term[] {
    return this.terms(this.element.requiredChild(tag));
  }

  /** The one term in an element. */
  single(element: Element): Term {
    return element.locate(() => checkLength(this.terms(element), 1, `item in <${element.tag}>`)[0]);
  }

  /** The `<list>`, whose tags may be left out when it is the only part. */
  list(): Term[] {
    return this.element.hasChildren ? this.required("list") : this.terms(this.element);
  }

  /** The values in a child such as `<except>`, where `2..4` stands for each of its integers. */
  values(tag: string): Term[] {
    const element = this.element.child(tag);
    return element?.locate(() =>
      this.items(element).flatMap((item) => {
        if (!/^[-+]?\d+\.\./.test(item)) return this.parse(item);
        const { min, max } = parseInterval(item);
        this.builder.reserve(max - min);
        return Array.from({ length: max - min + 1 }, (_, i) => this.parse(String(min + i)));
      })
    ) ?? [];
  }

  /** The cells of `(a,b)(c,d)`, as words. */
  tuples(element: Element): string[][] {
    return element.locate(() =>
      splitTuples(this.text(element)).map((tuple) => this.#expand(splitOutside(tuple, /,/), true))
    );
  }

  /** Rows of equal length, written as tuples or as a two-dimensional part of an array. */
  matrix(element: Element): Term[][] {
    return element.locate(() => {
      const text = this.text(element).trim();
      const selection = this.#declarations.select(text);
      let rows: string[][];
      if (selection) {
        const shape = selection.shape.length > 2 ? selection.shape.filter((n) => n > 1) : selection.shape;
        if (shape.length !== 2) refuse(`Expected a matrix, but ${show(text)} does not have two dimensions`);
        const names = this.items(element, true);
        rows = Array.from({ length: shape[0] }, (_, i) => names.slice(i * shape[1], (i + 1) * shape[1]));
      } else rows = this.tuples(element);
      if (!rows[0]?.length) refuse(`<${element.tag}> is empty`);
      return rows.map((row) =>
        checkLength(row, rows[0].length, "items in each row").map((item) => this.parse(item))
      );
    });
  }

  /** Every `<list>`; they must be equally long. */
  lists(): Term[][] {
    const lists = this.element.children("list").map((list) => this.terms(list));
    for (const list of lists) checkLength(list, lists[0].length, "items in each <list>");
    return lists;
  }

  /** The conditions in an element. */
  conditions(element: Element): Condition[] {
    return element.locate(() => splitTuples(this.text(element)).map((inside) => this.#condition(inside)));
  }

  /** The `<condition>`. */
  condition(): Condition {
    return checkLength(
      this.conditions(this.element.requiredChild("condition")),
      1,
      "condition such as (le,10)",
    )[0];
  }

  #condition(inside: string): Condition {
    const [operator, right] = checkLength(
      splitOutside(inside, /,/),
      2,
      "parts in a condition such as (le,10)",
    );
    if (isRelation(operator)) {
      const operand = this.builder.share(this.parse(right));
      return { operator, operand, test: (term) => compare(term, operator, operand) };
    }
    if (operator !== "in" && operator !== "notin") {
      refuse(`The operator ${show(operator)} is not supported in a condition`);
    }
    const set = /^(?:\{(.*)\}|set\((.*)\))$/s.exec(right);
    const members = set ? splitOutside(set[1] ?? set[2], /[,\s]/) : [right];
    const ranges = !set || members.some((member) => member.includes(".."))
      ? members.map(parseInterval)
      : undefined;
    const options = ranges ? [] : members.map((member) => this.parse(member));
    const test = (term: Term) => {
      this.builder.reserve(members.length);
      const holds = ranges
        ? within(ranges.length > 1 ? this.builder.share(term) : term, ranges)
        : among(term, options);
      return operator === "in" ? holds : not(holds);
    };
    return { operator, test };
  }
}
