// Joins a UVL file and those that it imports into one tree of declarations.
import { ModelError } from "../../model/errors.ts";
import { LIMITS } from "../../model/input/limits.ts";
import { didYouMean, show } from "../../model/input/messages.ts";
import type { Cardinality, Feature, GroupKind } from "../features/types.ts";
import type { ReadOptions } from "../options.ts";
import { decode } from "../text.ts";
import { checkVariableCount } from "../variables.ts";
import { placeOf } from "./lexer.ts";
import {
  type Attributes,
  type Entry,
  type FeatureType,
  type Import,
  parseUvl,
  type UvlFile,
} from "./parser.ts";

/** A feature as the files declare it, before cardinalities multiply it. */
export interface Declaration {
  /** Its own name; with the aliases that lead to its file in front, if another file uses the name too. */
  name: string;
  readonly place: string;
  readonly type: FeatureType;
  readonly attributes?: Attributes;
  readonly cardinality?: Cardinality;
  readonly groups: { readonly kind: GroupKind; readonly children: readonly Declaration[] }[];
  /** The features with a cardinality on the way from the root to this one, itself included. */
  readonly repeaters: readonly Declaration[];
  /** What it becomes, by indexes such as "[2][1]": one for each of the first so many repeaters. */
  readonly features: Record<string, Feature>;
}

/** One use of a file. A file that is imported under two aliases is two modules. */
export interface Module {
  readonly file: UvlFile;
  /** The aliases that lead to it, each followed by a dot. */
  readonly prefix: string;
  /** By their own names. The root is the first. */
  readonly declarations: Map<string, Declaration>;
  /** By alias: the imports that are placed in the tree. */
  readonly parts: Map<string, Module>;
}

/** A file, with those that it imports by their aliases. */
interface Source {
  readonly file: UvlFile;
  readonly imports: ReadonlyMap<string, Source>;
  /** The most features that it can declare, through its imports too. */
  readonly size: number;
}

export function rootOf(module: Module): Declaration {
  return module.declarations.values().next().value!;
}

/** The modules of a model, the main file's first. */
export async function loadModules(text: string, options: ReadOptions): Promise<Module[]> {
  const source = await new Loader(options).load(parseUvl(text, ""), []);
  const linker = new Linker();
  linker.place(source, "", { depth: 1, repeaters: [] });
  qualifySharedNames(linker.modules);
  return linker.modules;
}

class Loader {
  readonly #options: ReadOptions;
  /** By path. */
  readonly #loaded = new Map<string, Source>();

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  /** `importers` are the paths of the files that wait for this one. */
  async load(file: UvlFile, importers: readonly string[]): Promise<Source> {
    const imports = new Map<string, Source>();
    let size = file.size;
    for (const line of file.imports) {
      const place = placeOf(file.name, line.line);
      if (imports.has(line.alias)) throw new ModelError(place, `Two imports are called ${show(line.alias)}`);
      const source = await this.#follow(line, file, [...importers, file.name]);
      imports.set(line.alias, source);
      size += source.size;
      checkVariableCount(size, place);
    }
    return { file, imports, size };
  }

  async #follow(line: Import, from: UvlFile, importers: readonly string[]): Promise<Source> {
    const place = placeOf(from.name, line.line);
    const path = `${from.name.slice(0, from.name.lastIndexOf("/") + 1)}${line.path.join("/")}.uvl`;
    if (importers.includes(path)) throw new ModelError(place, `${show(path)} imports itself, in a circle`);
    if (importers.length > LIMITS.nesting) {
      throw new ModelError(place, `The imports are nested deeper than the limit of ${LIMITS.nesting}`);
    }
    if (!this.#loaded.has(path)) {
      const file = parseUvl(await this.#read(path, place), path);
      this.#loaded.set(path, await this.load(file, importers));
    }
    return this.#loaded.get(path)!;
  }

  async #read(path: string, place: string): Promise<string> {
    const { open, encoding } = this.#options;
    if (!open) throw new ModelError(place, `Cannot import ${show(path)} without the "open" option`);
    try {
      return await decode(await open(path), encoding);
    } catch (cause) {
      const reason = `Cannot import ${show(path)}: ${cause instanceof Error ? cause.message : show(cause)}`;
      throw Object.assign(new ModelError(place, reason), { cause });
    }
  }
}

/** Where an entry stands in the whole tree. */
interface Position {
  readonly depth: number;
  readonly repeaters: readonly Declaration[];
  /** What the importing line adds to the root of a model. */
  readonly importer?: Pick<Entry, "cardinality" | "attributes">;
}

class Linker {
  readonly modules: Module[] = [];

  place(source: Source, prefix: string, position: Position): Module {
    const { root, name } = source.file;
    if (root.path.length > 1) {
      throw new ModelError(
        placeOf(name, root.line),
        "An imported model as the root feature is not supported",
      );
    }
    const module = { file: source.file, prefix, declarations: new Map(), parts: new Map() };
    this.modules.push(module);
    this.#declare(root, source, module, position);
    return module;
  }

  #declare(entry: Entry, source: Source, module: Module, position: Position): Declaration {
    const place = placeOf(module.file.name, entry.line);
    if (position.depth > LIMITS.nesting) {
      throw new ModelError(place, `The features are nested deeper than the limit of ${LIMITS.nesting}`);
    }
    const declaration = entry.path.length > 1
      ? this.#graft(entry, source, module, position)
      : declareOwn(entry, place, module, position);
    const below = { depth: position.depth + 1, repeaters: declaration.repeaters };
    for (const { kind, children } of entry.groups) {
      const declared = children.map((child) => this.#declare(child, source, module, below));
      declaration.groups.push({ kind, children: declared });
    }
    return declaration;
  }

  #graft(entry: Entry, { imports }: Source, module: Module, position: Position): Declaration {
    const refusal = (reason: string) => new ModelError(placeOf(module.file.name, entry.line), reason);
    const alias = entry.path.slice(0, -1).join(".");
    const source = imports.get(alias);
    if (!source) {
      const hint = didYouMean(alias, imports.keys()) || "; a name with a dot takes double quotes";
      throw refusal(`Unknown import ${show(alias)}${hint}`);
    }
    const rootName = source.file.root.path.join(".");
    if (entry.path.at(-1) !== rootName) {
      throw refusal(`Only the root of an import can stand in the tree: ${show(`${alias}.${rootName}`)}`);
    }
    if (module.parts.has(alias)) throw refusal(`The import ${show(alias)} stands in the tree twice`);
    if (entry.type !== "Boolean") throw refusal("A type on the root of an import is not supported");
    const part = this.place(source, `${module.prefix}${alias}.`, { ...position, importer: entry });
    module.parts.set(alias, part);
    return rootOf(part);
  }
}

function declareOwn(entry: Entry, place: string, module: Module, position: Position): Declaration {
  const { path: [name], type } = entry;
  const earlier = module.declarations.get(name);
  if (earlier) {
    throw new ModelError(place, `The feature ${show(name)} is already declared, on ${earlier.place}`);
  }
  const added = position.importer?.attributes;
  const attributes = added ? new Map([...entry.attributes ?? [], ...added]) : entry.attributes;
  const stated = position.importer?.cardinality ?? entry.cardinality;
  const cardinality = stated?.min === 1 && stated.max === 1 ? undefined : stated;
  if (cardinality?.max === Infinity) {
    const reason = `The unbounded feature cardinality [${cardinality.min}..*] is not supported`;
    throw new ModelError(place, `${reason}; give ${show(name)} an upper bound`);
  }
  const { repeaters } = position;
  const declaration = { name, place, type, attributes, cardinality, groups: [], repeaters, features: {} };
  if (cardinality) declaration.repeaters = [...repeaters, declaration];
  module.declarations.set(name, declaration);
  return declaration;
}

function qualifySharedNames(modules: readonly Module[]): void {
  if (modules.length === 1) return;
  const uses = new Map<string, number>();
  for (const { declarations } of modules) {
    for (const name of declarations.keys()) uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  for (const { declarations, prefix } of modules) {
    for (const [name, declaration] of declarations) if (uses.get(name)! > 1) declaration.name = prefix + name;
  }
}
