// Names, and what indexes and attributes make of them.
import { ModelError } from "../errors.ts";
import { show } from "../input/messages.ts";
import { hoisted } from "./hoisting.ts";
import { bindingsOf, boundTo, type Role, type Scope } from "./scope.ts";
import type { Syntax } from "./syntax.ts";
import { Collection, Datum, type Scalar, type Term, toNode } from "./terms.ts";

function rootOf(syntax: Syntax): Syntax {
  return syntax.kind === "name" ? syntax : rootOf(syntax.args[0]);
}

function find(name: string, scope: Scope): Term | undefined {
  return boundTo(name, scope) ?? scope.names.find(name);
}

function unknown(syntax: Syntax, name: string, role: Role, scope: Scope): ModelError {
  scope.blameValue(syntax);
  return scope.names.unknown(name, role, bindingsOf(scope).map((binding) => binding.name));
}

/** What a name, an index or an attribute stands for. */
export function reference(syntax: Syntax, scope: Scope): Term {
  const found = resolve(syntax, scope);
  if (typeof found !== "string") return found;
  throw unknown(syntax, found, "value", scope);
}

/**
 * As `reference`, but gives a name that is not known as its text, since more may follow to complete it: `x[i]`
 * finds a variable that was declared as `x[3]`.
 */
function resolve(syntax: Syntax, scope: Scope): Term | string {
  const { names } = scope;
  scope.blame(syntax);
  if (syntax.kind === "name") return find(syntax.text, scope) ?? syntax.text;
  const base = syntax.args[0];
  const index = syntax.kind === "index" && syntax.args[1];
  const lookup = index && !syntax.isPath && base.kind === "name" && names.lookup(base.text);
  if (lookup && !boundTo(base.text, scope)) {
    const key = toNode(scope.scalar(index));
    scope.blame(syntax);
    scope.allowance.budget.spend(key.facts.values?.length ?? 0);
    return lookup(key);
  }
  const declared = !syntax.isPath && names.spelt(syntax.spelling);
  if (declared) return declared;
  syntax.isPath = true;
  const owner = hoisted(base, scope, resolve);
  if (index) return indexed(owner, syntax, scope);
  if (typeof owner === "string") return names.spelt(`${owner}.${syntax.text}`) ?? owner;
  scope.blame(syntax);
  if (owner instanceof Collection) {
    throw new ModelError(
      "",
      `${show(owner.label)} has many items; give an index, or go through it with "for"`,
    );
  }
  const attribute = owner instanceof Datum
    ? owner.attribute?.(syntax.text)
    : names.attribute(owner, syntax.text);
  if (attribute) return attribute;
  throw new ModelError(
    "",
    `${show(base.spelling || base.text)} is no record or part, so it has no attributes`,
  );
}

/** An index as a datum if it depends on no variable. */
function keyOf(index: Syntax, scope: Scope): Scalar {
  const key = scope.scalar(index);
  scope.blameValue(index);
  const fixed = key instanceof Datum ? undefined : scope.names.fixed(key);
  if (!fixed) return key;
  const [value] = fixed;
  if (value === undefined) throw new ModelError("", "this index is undefined");
  return new Datum(typeof value === "object" && value !== null ? +value : value);
}

/** `record[name]`, where the record is data or a part. */
function attributeNamedBy(owner: Term, index: Syntax, scope: Scope): Term | undefined {
  if (owner instanceof Collection) return undefined;
  const key = keyOf(index, scope);
  const name = key instanceof Datum ? String(key.value) : key;
  return owner instanceof Datum ? owner.attribute?.(name) : scope.names.attribute(owner, name);
}

function indexed(owner: Term | string, syntax: Syntax, scope: Scope): Term | string {
  const base = syntax.args[0];
  const index = syntax.args[1];
  if (owner instanceof Collection && owner.index) {
    // `shift[Ana]` is how the variable is named, whatever else `Ana` may be.
    const isWord = index.kind === "name" && owner.hasKey && !boundTo(index.text, scope);
    const isKey = isWord && (owner.hasKey!(index.text) || !scope.names.find(index.text));
    scope.blameValue(index);
    return owner.index(isKey ? new Datum(index.text) : keyOf(index, scope), scope.allowance);
  }
  const root = rootOf(base);
  const isPrefix = base === root && !boundTo(root.text, scope) && scope.names.isPrefix(`${root.text}[`);
  const attribute = typeof owner !== "string" && !isPrefix && attributeNamedBy(owner, index, scope);
  if (attribute) return attribute;
  if (typeof owner !== "string" && (base !== root || boundTo(root.text, scope))) {
    scope.blame(syntax);
    throw new ModelError(
      "",
      `${base.spelling || base.text} takes no ${base === root ? "" : "further "}index`,
    );
  }
  const key = keyOf(index, scope);
  const name = typeof owner === "string" ? owner : root.text;
  if (!(key instanceof Datum) || !scope.names.isPrefix(`${root.text}[`)) {
    throw unknown(syntax, root.text, "indexed", scope);
  }
  return scope.names.find(`${name}[${key.value}]`) ?? `${name}[${key.value}]`;
}
