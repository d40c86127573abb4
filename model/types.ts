// The shape of a model.

/** A value of a variable. `null` stands for "missing". */
export type Value = string | number | boolean | null;

/** The integers from `min` to `max`, both included, smallest first, or the numbers `step` apart from `min` on. */
export interface Range {
  /** The smallest value. */
  readonly min: number;
  /** The largest value. */
  readonly max: number;
  /** The distance between values. With it, all three may be decimals. */
  readonly step?: number;
}

/** What a variable may be: distinct values, best first, or a range. */
export type Domain = readonly Value[] | Range;

/** A list in `data`: values, a range or records. `csv` names a file, which only `readModel` reads. */
export type List =
  | readonly Value[]
  | Range
  | readonly object[]
  | { readonly rows: readonly object[]; readonly key?: string; readonly where?: string }
  | { readonly csv: string; readonly key?: string; readonly where?: string };

/** One item of a list in `data`, best first. A record's value is its `key` attribute, or else its index. */
export interface Part {
  /** The list's name. */
  readonly from: string;
  /** Adds the value `null`, last, with these attributes. */
  readonly none?: object;
}

/** One variable for each combination of the items of some lists, named like `shift[Ana][6]`. */
export interface Family {
  /** The lists: each the name of one in `data`, or written out. */
  readonly for: string | readonly (string | Domain)[];
  /** What each variable may be. */
  readonly values: Domain | Part;
}

/** An entry of `variables`: one variable, or a family of them. */
export type Declaration = Domain | Part | Family;

/** One row of a table. Each cell is a value, a list of values (any of them) or `"*"` (any value). */
export type Row = readonly (Value | readonly Value[])[];

/**
 * A rule: an expression, which `for` repeats, or a table of the allowed or the forbidden rows over `scope`.
 * Explanations give its `message`, such as `"{d.label} needs {d.watts} W"`, or else its `name`.
 */
export type Constraint =
  | string
  | { readonly name?: string; readonly message?: string; readonly for?: string; readonly rule: string }
  | {
    readonly name?: string;
    readonly message?: string;
    readonly scope: readonly string[];
    readonly allow: readonly Row[];
  }
  | {
    readonly name?: string;
    readonly message?: string;
    readonly scope: readonly string[];
    readonly forbid: readonly Row[];
  };

/** Values, best first. An inner list is a tie, an empty one skips a rank, and unlisted values tie last. */
export type Order = readonly (Value | readonly Value[])[];

/**
 * One thing that matters: a variable's values in some order, a quantity, or a wish. Output calls it by its
 * `name`. Scores `within` a distance of the best, such as `50` or `"5%"`, tie with it. With `for`,
 * such as `"k in 1..5"`, it is a criterion for each repetition.
 */
export type Criterion =
  | string
  | { readonly name?: string; readonly for?: string; readonly var: string; readonly order?: Order }
  | {
    readonly name?: string;
    readonly for?: string;
    readonly var: string;
    readonly cases: readonly { readonly when?: string; readonly order: Order }[];
  }
  | {
    readonly name?: string;
    readonly for?: string;
    readonly minimize: string;
    readonly within?: number | string;
  }
  | {
    readonly name?: string;
    readonly for?: string;
    readonly maximize: string;
    readonly within?: number | string;
  }
  | { readonly name?: string; readonly for?: string; readonly satisfy: string };

/** Data for `name[key]` in expressions: an object keyed by value, or a list indexed from 0. */
export type Lookup = { readonly [key: string]: Value } | readonly Value[];

/** Variables, the rules between them and what matters, as plain JSON. */
export interface Model {
  /** A JSON Schema for editors. It is not read. */
  readonly $schema?: string;
  /** Named lists, for parts, families and `for`. */
  readonly data?: { readonly [name: string]: List };
  /** The variables and their domains. */
  readonly variables: { readonly [name: string]: Declaration };
  /** Data for expressions. */
  readonly lookups?: { readonly [name: string]: Lookup };
  /** Named expressions for use in other expressions. They are no part of a solution, and may end in a `for`. */
  readonly define?: { readonly [name: string]: string };
  /** The rules that every solution keeps. */
  readonly constraints?: readonly Constraint[];
  /** The criteria, most important first. Without it, every variable in the order written. */
  readonly prefer?: readonly Criterion[];
  /** Groups of variables, for display; feature models have it. It is not read. */
  readonly tree?: readonly {
    readonly parent: string;
    readonly kind: string;
    readonly children: readonly string[];
  }[];
}

/** The type of a domain's values. */
export type ValueOf<D> = D extends readonly (infer V)[] ? V : number;

/** The type of what the items of a list stand for. `L` is the list, or its name in the model. */
export type ItemOf<M extends Model, L> = L extends string
  ? string extends L ? Value : ItemOf<M, NonNullable<M["data"]>[L]>
  : L extends readonly (infer Item)[] ? Item extends Value ? Item : number
  : L extends { readonly key: infer Key }
    ? L extends { readonly rows: readonly (infer Row)[] } ? Key extends keyof Row ? Row[Key] & Value : Value
    : Value
  : "key" extends keyof L ? Value
  : number;

/** The names of the variables of a family, given its name and what it has under `for`. */
export type MemberOf<M extends Model, Name extends string, Lists> = Lists extends readonly [] ? Name
  : Lists extends readonly [infer First, ...infer Rest]
    ? MemberOf<M, `${Name}[${Extract<ItemOf<M, First>, Value>}]`, Rest>
  : Lists extends string ? MemberOf<M, Name, [Lists]>
  : `${Name}[${string}]`;

/** A domain as a list or a range. */
export type PlainDomain<M extends Model, D> = D extends readonly unknown[] ? D
  : D extends { readonly values: infer Each } ? PlainDomain<M, Each>
  : D extends { readonly from: infer L extends string }
    ? [NonNullable<M["data"]>[L], "none" extends keyof D ? true : false] extends [Range, false] ? Range
    : readonly (ItemOf<M, L> | ("none" extends keyof D ? null : never))[]
  : D;

/**
 * Whether these variables are all lists and ranges.
 *
 * @internal
 */
type Shape<Variables> = Variables extends { readonly [name: string]: Domain } ? "plain" : "declared";

/** Each variable of the model, those of its families too, with its domain as a list or a range. */
export type Domains<M extends Model = Model> = {
  // The other form gives the same, but code that is generic in its domains cannot see through it.
  plain: M["variables"];
  declared: {
    [
      Name in keyof M["variables"] as M["variables"][Name] extends Family
        ? MemberOf<M, `${Name & (string | number)}`, M["variables"][Name]["for"]>
        : Name
    ]: PlainDomain<M, M["variables"][Name]>;
  };
}[Shape<M["variables"]>];

/** A value for each variable of the model. */
export type Solution<M extends Model = Model> = {
  -readonly [Name in keyof Domains<M>]: ValueOf<Domains<M>[Name]>;
};
