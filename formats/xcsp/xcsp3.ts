// XCSP3 (Boussemart, Lecoutre, Audemard and Piette; xcsp.org/specifications): the structure of an instance.
// Each constraint becomes one table or one rule of the model.
import { didYouMean, show } from "../../model/input/messages.ts";
import type { Criterion, Model } from "../../model/types.ts";
import { mdd, regular } from "./automata.ts";
import { Builder } from "./builder.ts";
import { circuit } from "./circuit.ts";
import { allDifferent, allEqual, clause, instantiation, lex, ordered } from "./comparison.ts";
import { channel, element, maximum, maximumArg, minimum, minimumArg } from "./connection.ts";
import { cardinality, count, distinctCount, flow, nValues, sum, weighted } from "./counting.ts";
import { Declarations } from "./declarations.ts";
import { parseInterval, refuse, words } from "./domains.ts";
import { binPacking, knapsack } from "./packing.ts";
import { type Arguments, type Lowering, Parts } from "./parts.ts";
import { cumulative, noOverlap } from "./scheduling.ts";
import { precedence, stretch } from "./sequences.ts";
import * as t from "./terms.ts";
import type { Element } from "../xml.ts";

function intension(parts: Parts): t.Term {
  return parts.parse(parts.text(parts.element.child("function") ?? parts.element));
}

const LOWERINGS = new Map<string, Lowering>(Object.entries({
  intension,
  allDifferent,
  allEqual,
  ordered,
  lex,
  precedence,
  sum,
  count,
  nValues,
  cardinality,
  minimum,
  maximum,
  minimumArg,
  maximumArg,
  element,
  channel,
  instantiation,
  clause,
  regular,
  mdd,
  cumulative,
  noOverlap,
  stretch,
  binPacking,
  knapsack,
  circuit,
  flow,
}));

function postExtension(parts: Parts, name: string | undefined): void {
  const { element, builder } = parts;
  if (element.attribute("type") !== undefined) {
    refuse(`<extension type=${show(element.attribute("type"))}> is not supported`);
  }
  const list = parts.required("list");
  if (list.length === 0) refuse("The list of <extension> is empty");
  const table = element.child("conflicts") ?? element.requiredChild("supports");
  const allowed = table.tag === "supports";
  if (list.length > 1 || table.text().includes("(")) {
    builder.table(list, builder.tables.parse(table, list.length, "parentheses"), allowed, name);
    return;
  }
  const values = words(parts.text(table));
  builder.reserve(values.length);
  const listed = table.locate(() => {
    if (values.includes("*")) return t.TRUE;
    if (list[0].type === "symbol") return t.any(values.map((value) => t.equal(list[0], t.constant(value))));
    return t.within(builder.share(list[0]), values.map(parseInterval));
  });
  builder.require(allowed ? listed : t.not(listed), name);
}

/** How many numbered parameters a template has, and whether it also has `%...`. */
function parametersOf(template: Element): { numbered: number; isVariadic: boolean } {
  const marks: string[] = template.textBelow().match(/%\d+|%\.\.\./g) ?? [];
  const numbered = marks.reduce(
    (most, mark) => mark === "%..." ? most : Math.max(most, Number(mark.slice(1)) + 1),
    0,
  );
  return { numbered, isVariadic: marks.includes("%...") };
}

class Reader {
  readonly #builder = new Builder();
  readonly #declarations: Declarations;

  constructor(variables: Element) {
    this.#declarations = new Declarations(variables, this.#builder);
  }

  #parts(element: Element, args?: Arguments): Parts {
    return new Parts(element, this.#builder, this.#declarations, args);
  }

  /** Reads `<constraints>` or a `<block>`. */
  block(parent: Element): void {
    for (const child of parent.children()) {
      child.locate(() => {
        if (child.tag === "block") this.block(child);
        else if (child.tag === "group") this.#group(child);
        else if (child.tag === "slide") this.#slide(child);
        else this.#post(child, child.attribute("id"), child.line);
      });
    }
  }

  #post(element: Element, id: string | undefined, line: number, args?: Arguments): void {
    const parts = this.#parts(element, args);
    if (element.tag === "extension") return postExtension(parts, id);
    const lower = LOWERINGS.get(element.tag) ??
      element.fail(
        `The constraint <${element.tag}> is not supported${didYouMean(element.tag, LOWERINGS.keys())}`,
      );
    // An explanation should point into the file, not at the long rule that a global constraint turns into.
    this.#builder.require(
      lower(parts),
      id ?? (lower === intension ? undefined : `${element.tag} on line ${line}`),
    );
  }

  /** The one child of a group or slide that is not a `filler`. */
  #template(parent: Element, filler: string): Element {
    const [template, extra] = parent.children().filter((child) => child.tag !== filler);
    extra?.fail(`<${extra.tag}> after the template of <${parent.tag}> is not supported`);
    return template ?? refuse(`<${parent.tag}> needs a constraint as its template`);
  }

  #group(group: Element): void {
    const template = this.#template(group, "args");
    const { numbered, isVariadic } = parametersOf(template);
    const id = group.attribute("id");
    const uses = group.children("args");
    if (uses.length === 0) refuse("<group> needs <args>");
    uses.forEach((args, i) =>
      args.locate(() => {
        const items = this.#parts(group).items(args);
        if (isVariadic ? items.length < numbered : items.length !== numbered) {
          refuse(
            `The template takes ${numbered}${isVariadic ? " or more" : ""} arguments, not ${items.length}`,
          );
        }
        this.#post(template, id && `${id}[${i}]`, args.line, { items, rest: numbered });
      })
    );
  }

  #slide(slide: Element): void {
    const template = this.#template(slide, "list");
    const { numbered, isVariadic } = parametersOf(template);
    const circular = slide.choice("circular", ["false", "true"]) === "true";
    const elements = slide.children("list");
    const lists = elements.map((list) => ({
      items: this.#parts(slide).items(list),
      offset: list.integerAttribute("offset", 1),
      collect: list.integerAttribute("collect", elements.length === 1 ? numbered : 1),
    }));
    if (
      lists.length === 0 ||
      lists.some(({ items, offset, collect }) => Math.min(items.length, offset, collect) < 1)
    ) {
      refuse("<slide> needs a <list> with variables, and with an offset and a collect of at least 1");
    }
    const collected = lists.reduce((total, { collect }) => total + collect, 0);
    if (isVariadic ? collected < numbered : collected !== numbered) {
      refuse(`The template takes ${numbered} arguments, but <slide> collects ${collected}`);
    }
    const windows = ({ items, offset, collect }: typeof lists[0]) =>
      Math.max(0, Math.ceil((circular ? items.length : items.length - collect + 1) / offset));
    const steps = windows(lists[0]);
    if (steps === 0) {
      refuse(`The list of <slide> is shorter than the ${lists[0].collect} variables that it collects`);
    }
    if (!circular && lists.some((list) => windows(list) < steps)) {
      refuse("A later list of <slide> runs out before the first");
    }
    this.#builder.reserve(steps * collected);
    const id = slide.attribute("id");
    for (let step = 0; step < steps; step++) {
      const items = lists.flatMap(({ items, offset, collect }) =>
        Array.from({ length: collect }, (_, i) => items[(step * offset + i) % items.length])
      );
      this.#post(template, id && `${id}[${step}]`, slide.line, { items, rest: numbered });
    }
  }

  /** The quantities of one `<minimize>` or `<maximize>`: one, or several for the type lex. */
  #quantities(objective: Element): t.Term[] {
    const type = objective.choice("type", [
      "expression",
      "sum",
      "product",
      "minimum",
      "maximum",
      "nValues",
      "lex",
    ]);
    const parts = this.#parts(objective);
    if (type === "expression") return [parts.parse(parts.text(objective))];
    const terms = weighted(parts);
    if (type === "lex") return terms;
    if (type === "nValues") return [distinctCount(terms, [], this.#builder)];
    if (type === "sum" || type === "product") return [t[type](terms)];
    return [t.extreme(type === "minimum" ? "min" : "max", terms)];
  }

  objectives(parent: Element): Criterion[] {
    const objectives = parent.children();
    if (parent.attribute("combination") !== "lexico" && objectives.length > 1) {
      parent.fail('Several objectives are supported only with combination="lexico", not "pareto"');
    }
    return objectives.flatMap((objective) =>
      objective.locate(() => {
        const { tag } = objective;
        if (tag !== "minimize" && tag !== "maximize") refuse(`<${tag}> in <objectives> is not supported`);
        return this.#quantities(objective).map((term) => {
          // A sum of one makes a condition a number, and refuses a symbol.
          const { text } = t.sum([term]);
          return tag === "minimize" ? { minimize: text } : { maximize: text };
        });
      })
    );
  }

  finish(prefer?: readonly Criterion[]): Model {
    this.#declarations.dropFiller();
    return this.#builder.finish(prefer);
  }
}

/** The model of an XCSP3 `<instance>`. */
export function readXcsp3(root: Element): Model {
  root.choice("format", ["XCSP3"]);
  root.choice("type", ["CSP", "COP"]);
  root.resolveAliases();
  // Annotations are advice on how to search.
  root.child("annotations")?.ignore();
  const reader = new Reader(root.requiredChild("variables"));
  const constraints = root.child("constraints");
  if (constraints) reader.block(constraints);
  const objectives = root.child("objectives");
  return reader.finish(objectives && reader.objectives(objectives));
}
