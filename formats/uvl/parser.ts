// The syntax of a UVL file (Universal-Variability-Language/uvl-parser): its sections, tree and attributes.
import { LIMITS } from "../../model/input/limits.ts";
import { didYouMean, show } from "../../model/input/messages.ts";
import type { Cardinality, GroupKind } from "../features/types.ts";
import { parseName, parsePath, parseStatement, type Path, type Statement } from "./constraints.ts";
import { Lexer } from "./lexer.ts";

const SECTIONS = ["namespace", "include", "imports", "features", "constraints"];
const GROUPS = ["mandatory", "optional", "or", "alternative"] as const;
const TYPES = ["Boolean", "Integer", "Real", "String"] as const;
const LEVELS = ["Boolean", "Arithmetic", "Type"];
const MINOR_LEVELS = [
  "*",
  "group-cardinality",
  "feature-cardinality",
  "aggregate-function",
  "string-constraints",
];

export type FeatureType = typeof TYPES[number];

/** Nested attributes have dotted names. A list is `null`, since no constraint can use one. */
export type Attributes = Map<string, number | string | boolean | null>;

/** A line of the tree that names a feature, and all below it. */
export interface Entry {
  /** Dotted for the root of an imported model. */
  readonly path: Path;
  readonly line: number;
  readonly type: FeatureType;
  readonly cardinality?: Cardinality;
  readonly attributes?: Attributes;
  readonly groups: { readonly kind: GroupKind; readonly children: Entry[] }[];
}

export interface Import {
  readonly path: Path;
  readonly alias: string;
  readonly line: number;
}

export interface UvlFile {
  /** Its path from the main file's folder; empty for the main file. */
  readonly name: string;
  readonly imports: readonly Import[];
  readonly root: Entry;
  /** The number of entries. */
  readonly size: number;
  readonly statements: readonly Statement[];
}

export function parseUvl(text: string, name: string): UvlFile {
  return new Parser(new Lexer(text, name)).file();
}

class Parser {
  readonly #lexer: Lexer;
  readonly #imports: Import[] = [];
  readonly #statements: Statement[] = [];
  #root: Entry | undefined;
  #size = 0;

  constructor(lexer: Lexer) {
    this.#lexer = lexer;
  }

  file(): UvlFile {
    const lexer = this.#lexer;
    const seen = new Set<string>();
    while (lexer.kind !== "end") {
      if (!SECTIONS.some((section) => lexer.is(section))) {
        const hint = didYouMean(lexer.text, SECTIONS) || "; what belongs to a section is indented";
        lexer.expected('a section such as "features" or "constraints"', hint);
      }
      if (seen.has(lexer.text)) lexer.fail(`The file has a second ${show(lexer.text)} section`);
      seen.add(lexer.text);
      this.#section();
    }
    const root = this.#root ??
      lexer.fail('The file has no features: expected "features" and an indented root');
    return { name: lexer.file, imports: this.#imports, root, size: this.#size, statements: this.#statements };
  }

  #section(): void {
    const lexer = this.#lexer;
    const { indent } = lexer;
    const section = lexer.take();
    if (section === "namespace") {
      parsePath(lexer, "the name of the namespace");
      return lexer.endLine();
    }
    lexer.endLine();
    while (lexer.indent > indent) {
      if (section === "features") {
        if (this.#root) lexer.fail(`A model has one root feature; indent ${show(lexer.text)} deeper than it`);
        this.#root = this.#feature(1);
        continue;
      }
      if (section === "include") this.#level();
      else if (section === "imports") this.#import();
      else this.#statements.push(parseStatement(lexer));
      lexer.endLine();
    }
  }

  /** A language level only announces what the file uses. */
  #level(): void {
    const lexer = this.#lexer;
    const { line } = lexer;
    let level = "";
    while (lexer.kind !== "line end") level += lexer.take();
    const [major, minor = "*", extra] = level.split(".");
    if (LEVELS.includes(major) && MINOR_LEVELS.includes(minor) && extra === undefined) return;
    lexer.fail(`The language level ${show(level)} is not supported`, line);
  }

  #import(): void {
    const lexer = this.#lexer;
    const { line } = lexer;
    const path = parsePath(lexer, "the name of a model to import");
    const alias = (lexer.accept("as") ? parsePath(lexer, 'a name after "as"') : path).join(".");
    this.#imports.push({ path, alias, line });
  }

  /** Reads the lines that are indented deeper than `outer`. They must line up. */
  #block(outer: number, readLine: () => void): void {
    const lexer = this.#lexer;
    const { indent } = lexer;
    while (lexer.indent > outer) {
      if (lexer.indent !== indent) {
        lexer.fail("This line's indentation matches no line above it; a tab counts as up to 8 spaces");
      }
      readLine();
    }
  }

  #feature(depth: number): Entry {
    const lexer = this.#lexer;
    const { indent, line } = lexer;
    if (depth > LIMITS.nesting) {
      lexer.fail(`The features are nested deeper than the limit of ${LIMITS.nesting}`);
    }
    this.#size++;
    if (this.#size > LIMITS.variables) lexer.fail(`More features than the limit of ${LIMITS.variables}`);
    if (GROUPS.some((kind) => lexer.is(kind)) || lexer.is("[")) {
      lexer.expected("a feature", "; a group goes below a feature, indented deeper");
    }
    const typeWord = TYPES.find((type) => lexer.is(type));
    const first = parseName(lexer, "a feature");
    // A feature may itself be called String.
    const isTyped = typeWord && (lexer.kind === "word" || lexer.kind === "name") && !lexer.is("cardinality");
    const path = parsePath(lexer, "a feature", isTyped ? undefined : first);
    const cardinality = lexer.accept("cardinality") ? this.#cardinality() : undefined;
    const attributes = lexer.is("{") ? this.#attributes(new Map(), "") : undefined;
    lexer.endLine("; a name with spaces or signs takes double quotes");
    const groups: Entry["groups"] = [];
    this.#block(indent, () => groups.push(this.#group(depth)));
    return { path, line, type: isTyped ? typeWord : "Boolean", cardinality, attributes, groups };
  }

  #group(depth: number): Entry["groups"][number] {
    const lexer = this.#lexer;
    const { indent, line } = lexer;
    const kind = lexer.is("[") ? this.#cardinality() : GROUPS.find((kind) => lexer.accept(kind)) ??
      lexer.expected(`${GROUPS.join(", ")} or a cardinality such as [1..2]`, didYouMean(lexer.text, GROUPS));
    lexer.endLine();
    const children: Entry[] = [];
    this.#block(indent, () => children.push(this.#feature(depth + 1)));
    if (children.length === 0) lexer.fail("This group has no features indented below it", line);
    return { kind, children };
  }

  #cardinality(): Cardinality {
    const lexer = this.#lexer;
    const whole = () =>
      lexer.kind === "number" && /^\d{1,15}$/.test(lexer.text)
        ? Number(lexer.take())
        : lexer.expected("a whole number");
    lexer.expect("[");
    const min = whole();
    const max = !lexer.accept("..") ? min : lexer.accept("*") ? Infinity : whole();
    if (min > max) lexer.fail(`The cardinality [${min}..${max}] is empty`);
    lexer.expect("]");
    return { min, max };
  }

  /** Reads the items between two brackets. */
  #list(open: string, close: string, readItem: () => void): void {
    const lexer = this.#lexer;
    lexer.expect(open);
    while (!lexer.accept(close)) {
      readItem();
      if (!lexer.is(close) && !lexer.accept(",")) lexer.expected(`"," or "${close}"`);
    }
  }

  #attributes(attributes: Attributes, prefix: string): Attributes {
    const lexer = this.#lexer;
    const readConstraint = () => this.#statements.push(parseStatement(lexer));
    this.#list("{", "}", () => {
      if (lexer.accept("constraint")) return readConstraint();
      if (lexer.accept("constraints")) return this.#list("[", "]", readConstraint);
      const key = prefix + parseName(lexer, "an attribute");
      if (attributes.has(key)) lexer.fail(`The attribute ${show(key)} is given twice`);
      if (lexer.is(",") || lexer.is("}")) attributes.set(key, true);
      else if (lexer.is("{")) this.#attributes(attributes.set(key, null), `${key}.`);
      else attributes.set(key, this.#value());
    });
    return attributes;
  }

  #value(): number | string | boolean | null {
    const lexer = this.#lexer;
    // FeatureIDE writes strings in double quotes.
    if (lexer.kind === "string" || lexer.kind === "name") return lexer.take();
    if (lexer.is("true") || lexer.is("false")) return lexer.take() === "true";
    if (lexer.is("{")) this.#attributes(new Map(), "");
    else if (lexer.is("[")) this.#list("[", "]", () => this.#value());
    else return this.#number();
    return null;
  }

  #number(): number {
    const lexer = this.#lexer;
    const sign = lexer.accept("-") ? -1 : 1;
    if (lexer.kind !== "number" || !Number.isFinite(Number(lexer.text))) {
      lexer.expected("a value such as 7, 0.5, true or 'text'");
    }
    return sign * Number(lexer.take());
  }
}
