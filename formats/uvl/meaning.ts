// What a UVL constraint means: its names resolved, its types checked, and a copy for each instance that it is about.
import { ModelError } from "../../model/errors.ts";
import { didYouMean, show } from "../../model/input/messages.ts";
import { ruleName } from "../features/lower.ts";
import {
  apply,
  constant,
  type Feature,
  type Formula,
  type Operator,
  type Rule,
  selected,
} from "../features/types.ts";
import type { Path, Statement, Syntax } from "./constraints.ts";
import { type Declaration, type Module, rootOf } from "./imports.ts";
import { placeOf } from "./lexer.ts";

/** A few lines can stand for a great many terms, through sums, instances and imports. */
const MAX_TERMS = 20_000_000;

const CONNECTIVES: readonly string[] = ["not", "and", "or", "implies", "iff"];
const RELATIONS: readonly string[] = ["==", "!=", "<", "<=", ">", ">="];

/** A feature, or one of its attributes. */
interface Target {
  readonly declaration: Declaration;
  readonly attribute?: string;
}

/** One instance of each of some nested features with a cardinality. */
interface Context {
  readonly repeaters: readonly Declaration[];
  /** Such as "[2]", one for each repeater. */
  readonly indexes: readonly string[];
}

const EVERYWHERE: Context = { repeaters: [], indexes: [] };

/** The rules of all modules' constraints, whose features have been made. */
export function rulesOf(modules: readonly Module[]): Rule[] {
  const translator = new Translator(modules);
  for (const module of modules) {
    for (const statement of module.file.statements) translator.add(statement, module);
  }
  return translator.rules;
}

function sharedLength(a: readonly Declaration[], b: readonly Declaration[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The indexes that a context fixes of a declaration. */
function indexesOf({ repeaters }: Declaration, context: Context): string {
  if (context.repeaters.length === 0) return "";
  return context.indexes.slice(0, sharedLength(repeaters, context.repeaters)).join("");
}

function contextsOf(repeaters: readonly Declaration[]): Context[] {
  let all: string[][] = [[]];
  for (const { cardinality } of repeaters) {
    all = all.flatMap((outer) =>
      Array.from({ length: cardinality!.max }, (_, i) => [...outer, `[${i + 1}]`])
    );
  }
  return all.map((indexes) => ({ repeaters, indexes }));
}

/** The feature or attribute that a dotted name means in a module, if any. */
function find(path: Path, module: Module): Target | undefined {
  const declaration = module.declarations.get(path[0]);
  if (declaration && path.length === 1) return { declaration };
  for (let length = 1; length < path.length; length++) {
    const part = module.parts.get(path.slice(0, length).join("."));
    const target = part && find(path.slice(length), part);
    if (target) return target;
  }
  const attribute = path.slice(1).join(".");
  return declaration?.attributes?.has(attribute) ? { declaration, attribute } : undefined;
}

function unknown(path: Path, module: Module): string {
  const [head, ...rest] = path;
  const declaration = module.declarations.get(head);
  const part = module.parts.get(head);
  if (part && rest.length > 0) return `${unknown(rest, part)} (in the import ${show(head)})`;
  if (declaration) {
    const attribute = rest.join(".");
    const hint = didYouMean(attribute, declaration.attributes?.keys() ?? []);
    return `The feature ${show(head)} has no attribute ${show(attribute)}${hint}`;
  }
  if (module.file.imports.some(({ alias }) => alias === head) && !part) {
    return `The import ${show(head)} does not stand in the feature tree, so its features cannot be used`;
  }
  return `Unknown feature ${show(path.join("."))}${didYouMean(head, module.declarations.keys())}`;
}

class Translator {
  readonly rules: Rule[] = [];
  readonly #root: Declaration;
  /** The attributes that are a number on some feature. */
  readonly #numeric = new Set<string>();
  #terms = 0;
  // The rest is about the constraint in hand.
  #module: Module;
  #line = 0;
  #context = EVERYWHERE;
  /** The repeaters around all the features that it names. */
  #around: readonly Declaration[] | undefined;
  /** The repeaters around the typed features whose values it reads. */
  #aroundValues: readonly Declaration[] = [];
  /** The features whose values or texts the conjunct in hand reads. */
  readonly #read = new Set<Feature>();

  constructor(modules: readonly Module[]) {
    this.#root = rootOf(modules[0]);
    this.#module = modules[0];
    for (const { declarations } of modules) {
      for (const { attributes } of declarations.values()) {
        attributes?.forEach((value, key) => typeof value === "number" && this.#numeric.add(key));
      }
    }
  }

  add({ syntax, text, line }: Statement, module: Module): void {
    this.#module = module;
    this.#line = line;
    this.#context = EVERYWHERE;
    this.#around = undefined;
    this.#aroundValues = [];
    const name = ruleName(text, placeOf(module.file.name, line));
    // Translating it once tells which instances it is about.
    const formula = this.#requirement(syntax);
    const around: readonly Declaration[] = this.#around ?? [];
    const repeaters = around.length > this.#aroundValues.length ? around : this.#aroundValues;
    if (repeaters.length === 0) this.rules.push({ name, formula });
    else for (const context of contextsOf(repeaters)) this.#addInstance(syntax, name, context);
  }

  #addInstance(syntax: Syntax, name: string, context: Context): void {
    this.#context = context;
    const formula = this.#requirement(syntax);
    const instance = this.#featureOf(context.repeaters.at(-1)!);
    // The first instance stands for the feature as it would be without a cardinality, selected or not.
    const isFirst = context.indexes.every((index) => index === "[1]");
    this.rules.push({
      name: `${name}, in ${instance.name}`,
      formula: isFirst ? formula : apply("implies", selected(instance), formula),
    });
  }

  #fail(reason: string): never {
    throw new ModelError(placeOf(this.#module.file.name, this.#line), reason);
  }

  #spend(): void {
    this.#terms++;
    if (this.#terms > MAX_TERMS) {
      this.#fail(`The constraints expand to more than the limit of ${MAX_TERMS} terms`);
    }
  }

  /** A condition, each conjunct of which applies only where the values that it reads exist. */
  #requirement(syntax: Syntax): Formula {
    if (syntax.op === "and") return { op: "and", args: syntax.args.map((arg) => this.#requirement(arg)) };
    if (this.#read.size > 0) this.#read.clear();
    const formula = this.#condition(syntax);
    if (this.#read.size === 0) return formula;
    return {
      op: "or",
      args: [...[...this.#read].map((feature) => apply("not", selected(feature))), formula],
    };
  }

  #target(path: Path): Target {
    const target = find(path, this.#module) ?? this.#fail(unknown(path, this.#module));
    this.#mention(target.declaration);
    return target;
  }

  #mention({ repeaters }: Declaration): void {
    const around = this.#around ?? repeaters;
    this.#around = around.length === 0 ? around : around.slice(0, sharedLength(around, repeaters));
  }

  #featureOf(declaration: Declaration): Feature {
    return declaration.features[indexesOf(declaration, this.#context)];
  }

  #condition(syntax: Syntax): Formula {
    this.#spend();
    if (syntax.op === "reference") {
      const { declaration, attribute } = this.#target(syntax.path);
      const isSelected = selected(this.#featureOf(declaration));
      const value = attribute === undefined ? true : declaration.attributes!.get(attribute);
      if (typeof value === "boolean") return value ? isSelected : constant(false);
      this.#fail(`${show(syntax.path.join("."))} is not true or false; compare it with something`);
    }
    if (syntax.op === "constant" && typeof syntax.value === "boolean") return syntax;
    if ("args" in syntax && CONNECTIVES.includes(syntax.op)) {
      return { op: syntax.op, args: syntax.args.map((arg) => this.#condition(arg)) };
    }
    if ("args" in syntax && RELATIONS.includes(syntax.op)) return this.#comparison(syntax.op, syntax.args);
    this.#fail("Expected a condition, found a number or a string; compare it with something");
  }

  #comparison(op: Operator, sides: readonly Syntax[]): Formula {
    const [left, right] = sides.map((side) => this.#text(side));
    if (!left && !right) return { op, args: sides.map((side) => this.#number(side)) };
    if (!left || !right) this.#fail("A string can be compared only with a string");
    if (op !== "==" && op !== "!=") this.#fail(`Strings are compared with == and !=, not ${op}`);
    return apply(op, left, right);
  }

  /** Undefined unless it is a string. */
  #text(syntax: Syntax): Formula | undefined {
    if (syntax.op === "constant") return typeof syntax.value === "string" ? syntax : undefined;
    if (syntax.op !== "reference") return undefined;
    const { declaration, attribute } = this.#target(syntax.path);
    if (attribute === undefined) return declaration.type === "String" ? this.#value(declaration) : undefined;
    const value = declaration.attributes!.get(attribute);
    if (typeof value !== "string") return undefined;
    this.#read.add(this.#featureOf(declaration));
    return constant(value);
  }

  #value(declaration: Declaration): Formula {
    const { repeaters } = declaration;
    const shared = sharedLength(repeaters, this.#aroundValues);
    if (shared < repeaters.length && shared < this.#aroundValues.length) {
      this.#fail("A constraint on values under two different feature cardinalities is not supported");
    }
    if (shared < repeaters.length) this.#aroundValues = repeaters;
    const feature = this.#featureOf(declaration);
    this.#read.add(feature);
    return { op: "value", feature };
  }

  #number(syntax: Syntax): Formula {
    this.#spend();
    if (this.#text(syntax)) this.#fail("Expected a number, found a string");
    if (syntax.op === "constant") return constant(Number(syntax.value));
    if (syntax.op === "reference") return this.#quantity(syntax.path);
    if ("paths" in syntax) return this.#aggregate(syntax.op, syntax.paths);
    const { op, args } = syntax;
    if (CONNECTIVES.includes(op) || RELATIONS.includes(op)) return this.#condition(syntax);
    if (op === "len") return apply(op, this.#text(args[0]) ?? this.#fail("len takes a string"));
    return { op, args: args.map((arg) => this.#number(arg)) };
  }

  /** An attribute counts as 0 where its feature is not selected, as it does in a sum. */
  #quantity(path: Path): Formula {
    const { declaration, attribute } = this.#target(path);
    if (attribute === undefined && declaration.type !== "Boolean") return this.#value(declaration);
    const value = attribute === undefined ? 1 : declaration.attributes!.get(attribute);
    if (value === null) {
      this.#fail(`${show(path.join("."))} is a list, which is not supported in a constraint`);
    }
    return apply("*", constant(Number(value)), selected(this.#featureOf(declaration)));
  }

  #aggregate(op: "sum" | "avg", paths: readonly Path[]): Formula {
    const { attribute, root } = this.#operands(paths);
    this.#mention(root);
    if (!this.#numeric.has(attribute)) {
      this.#fail(
        find([attribute], this.#module)
          ? `${op} of the feature ${show(attribute)} is not supported; it takes a numeric attribute`
          : `${op} takes a numeric attribute, and no feature has one called ${show(attribute)}`,
      );
    }
    const isWhole = root === this.#root && root.repeaters.length === 0;
    if (isWhole && op === "sum") return { op: "total", attribute };
    const bearers = this.#bearers(root, attribute, indexesOf(root, this.#context), []);
    const add = (args: Formula[]): Formula => args.length > 0 ? { op: "+", args } : constant(0);
    const sum = add(
      bearers.map((feature) => apply("*", constant(feature.numbers!.get(attribute)!), selected(feature))),
    );
    return op === "sum" ? sum : apply("/", sum, add(bearers.map(selected)));
  }

  /** UVL's tools disagree on whether the attribute or the feature comes first, so either may. */
  #operands([first, second]: readonly Path[]): { attribute: string; root: Declaration } {
    if (!second) return { attribute: first.join("."), root: rootOf(this.#module) };
    const isFeature = (path: Path) => find(path, this.#module) && !find(path, this.#module)!.attribute;
    const isSwapped = isFeature(first) &&
      !(isFeature(second) && this.#numeric.has(first.join(".")));
    const [attribute, feature] = isSwapped ? [second, first] : [first, second];
    const target = this.#target(feature);
    if (target.attribute) this.#fail(`Expected a feature, found the attribute ${show(feature.join("."))}`);
    return { attribute: attribute.join("."), root: target.declaration };
  }

  /** The features of a subtree that have a numeric attribute, within the instance that `indexes` name. */
  #bearers(declaration: Declaration, attribute: string, indexes: string, found: Feature[]): Feature[] {
    for (const [own, feature] of Object.entries(declaration.features)) {
      this.#spend();
      if (feature.numbers?.has(attribute) && own.startsWith(indexes)) found.push(feature);
    }
    for (const { children } of declaration.groups) {
      for (const child of children) this.#bearers(child, attribute, indexes, found);
    }
    return found;
  }
}
