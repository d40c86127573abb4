// XML elements that remember what was read of them. Whatever a reader did not ask for is refused by name at
// the end, so no element, attribute or text can be skipped by oversight.
import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { ModelError } from "../model/errors.ts";
import { LIMITS } from "../model/input/limits.ts";
import { show } from "../model/input/messages.ts";
import { countLines } from "./text.ts";

/** Attributes that label an element and never change its meaning. */
const LABEL = /^(?:id|note|class|xmlns(?::.*)?|xsi:.*|xml:.*)$/;

/** An element of an XML file. */
export class Element {
  readonly tag: string;
  readonly line: number;
  readonly #attributes: Readonly<Record<string, string>>;
  readonly #unreadAttributes: string[];
  readonly #children: Element[] = [];
  #text = "";
  #isRead = false;
  #isTextRead = false;
  #isIgnored = false;

  /** `lineAt` is asked for offsets in ascending order. */
  constructor(source: XmlElement, lineAt: (offset: number) => number, depth: number) {
    this.tag = source.name;
    this.line = lineAt(source.start);
    if (depth > LIMITS.nesting) this.fail(tooDeep());
    this.#attributes = source.attributes;
    this.#unreadAttributes = Object.keys(source.attributes).filter((name) => !LABEL.test(name));
    for (const child of source.children) {
      if (child instanceof XmlElement) this.#children.push(new Element(child, lineAt, depth + 1));
      else if (child instanceof XmlText) this.#text += child.text;
    }
  }

  /** Throws an error about this element, or about the place `offset` in its text. */
  fail(reason: string, offset = 0): never {
    throw new ModelError(`line ${this.line + countLines(this.#text, 0, offset)}`, reason);
  }

  /** Runs `action`, and gives this element's line to an error that has no place yet. */
  locate<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof ModelError && !error.path) this.fail(error.reason);
      // Thrown for a string longer than the engine can hold.
      if (error instanceof RangeError) this.fail(`<${this.tag}> is too large to be written as a rule`);
      throw error;
    }
  }

  get hasChildren(): boolean {
    return this.#children.length > 0;
  }

  text(): string {
    this.#isTextRead = true;
    return this.#text;
  }

  /** The text of this element and of all inside it. Looking at it does not count as reading it. */
  textBelow(): string {
    return this.#children.reduce((text, child) => `${text} ${child.textBelow()}`, this.#text);
  }

  attribute(name: string): string | undefined {
    const unread = this.#unreadAttributes.indexOf(name);
    if (unread >= 0) this.#unreadAttributes.splice(unread, 1);
    return this.#attributes[name]?.trim();
  }

  requiredAttribute(name: string): string {
    return this.attribute(name) || this.fail(`<${this.tag}> needs the attribute ${name}`);
  }

  /** An attribute that must be one of `choices`, the first being its default. */
  choice<const T extends string>(name: string, choices: readonly T[]): T {
    const value = this.attribute(name) ?? choices[0];
    return choices.find((choice) => choice === value) ??
      this.fail(`${name}=${show(value)} on <${this.tag}> is not supported, only ${choices.join(", ")}`);
  }

  integerAttribute(name: string, fallback: number): number {
    const value = this.attribute(name) ?? String(fallback);
    if (!/^[-+]?\d{1,15}$/.test(value)) {
      this.fail(`${name}=${show(value)} on <${this.tag}> is not an integer`);
    }
    return Number(value);
  }

  /** The children with this tag, or all of them. */
  children(tag?: string): Element[] {
    const found = this.#children.filter((child) => tag === undefined || child.tag === tag);
    for (const child of found) child.#isRead = true;
    return found;
  }

  child(tag: string): Element | undefined {
    const [first, second] = this.children(tag);
    return second ? second.fail(`More than one <${tag}> in <${this.tag}> is not supported`) : first;
  }

  requiredChild(tag: string): Element {
    const child = this.child(tag);
    if (child) return child;
    const stranger = this.#children.find((other) => !other.#isRead);
    return this.fail(`<${this.tag}> needs a <${tag}>${stranger ? `; found <${stranger.tag}>` : ""}`);
  }

  /** Declares that nothing in this element bears on the answers. */
  ignore(): void {
    this.#isIgnored = true;
  }

  /** Declares that none of this element's attributes bears on the answers. */
  ignoreAttributes(): void {
    this.#unreadAttributes.length = 0;
  }

  /** Gives each element with `as="id"` the text of the earlier one of that id. Declarations resolve their own. */
  resolveAliases(earlier: Map<string, Element> = new Map()): void {
    if (this.tag === "var" || this.tag === "array") {
      for (const child of this.#children) child.resolveAliases(earlier);
      return;
    }
    const alias = this.attribute("as");
    if (alias !== undefined) {
      const original = earlier.get(alias) ?? this.fail(`as=${show(alias)} names no earlier element`);
      if (original.hasChildren || this.hasChildren || this.#text.trim()) {
        this.fail(`as=${show(alias)} is supported only on an empty element, for one that holds just text`);
      }
      this.#text = original.#text;
    }
    if (this.#attributes.id) earlier.set(this.#attributes.id, this);
    for (const child of this.#children) child.resolveAliases(earlier);
  }

  /** Throws for the first thing in this element that no reader asked for. */
  refuseUnread(): void {
    if (this.#isIgnored) return;
    const [attribute] = this.#unreadAttributes;
    if (attribute) this.fail(`The attribute ${attribute} of <${this.tag}> is not supported`);
    const start = this.#isTextRead ? -1 : this.#text.search(/\S/);
    if (start >= 0) this.fail(`Unexpected text ${show(this.#text.trim())} in <${this.tag}>`, start);
    for (const child of this.#children) {
      if (!child.#isRead) child.fail(`<${child.tag}> in <${this.tag}> is not supported`);
      child.refuseUnread();
    }
  }
}

function tooDeep(): string {
  return `The XML is nested deeper than the limit of ${LIMITS.nesting}`;
}

/** The root of a document. The parser loads no DTD and knows only XML's five entities, so none is ever fetched. */
export function parseDocument(text: string): Element {
  // Strictly, nothing may precede the XML declaration; a blank line does no harm.
  const body = text.trimStart();
  let line = 1 + countLines(text, 0, text.length - body.length);
  let root: XmlElement;
  try {
    root = parseXml(body, { includeOffsets: true }).root!;
  } catch (error) {
    // The parser recurses, and has no limit of its own short of the stack's.
    if (!(error instanceof XmlError)) throw new ModelError("", tooDeep());
    const reason = error.message.split("\n")[0].replace(/ \(line \d+, column \d+\)$/, "");
    throw new ModelError(`line ${line + error.line - 1}`, `Invalid XML: ${reason.slice(0, 200)}`);
  }
  let counted = 0;
  return new Element(root, (offset) => line += countLines(body, counted, counted = offset), 1);
}
