// What the types make of a model that is written out. Where it is known only as `Model`, any name will do.
import type { Between } from "../model/query_types.ts";
import type { Domains, ItemOf, Model, Value, ValueOf } from "../model/types.ts";

/** @internal The keys of any member of a union. */
type KeyOf<T> = T extends unknown ? keyof T : never;

/** @internal `T`, in which a key that `Shape` lacks is an error, at any depth. What is in a record is the user's own. */
type Exact<T, Shape> = T extends Value | undefined ? T
  : [KeyOf<Extract<Shape, object>>] extends [never] ? T
  : T extends readonly unknown[]
    ? { readonly [I in keyof T]: Exact<T[I], Extract<Shape, readonly unknown[]>[number]> }
  : {
    readonly [K in keyof T]: Exact<T[K], At<Exclude<Shape, Value | readonly unknown[]>, K>> & Known<Shape, K>;
  };

/** @internal The type at a key, in the members of a union that have it. */
type At<T, K> = T extends unknown ? K extends keyof T ? T[K] : never : never;

/** @internal Makes an error of a key that no member of a union has. */
type Known<Shape, K> = K extends KeyOf<Exclude<Shape, Value | readonly unknown[]>> ? unknown : never;

/** @internal A declaration, or a piece of one, in which the name of a list that `data` lacks is an error. */
type WithLists<D, Lists> = D extends string ? string extends D ? D : D extends Lists ? D : Lists
  : D extends { readonly from: unknown } | { readonly for: unknown } ? {
      readonly [K in keyof D]: K extends "none" ? D[K]
        : D[K] extends readonly unknown[] ? K extends "for" ? EachWithLists<D[K], Lists> : D[K]
        : WithLists<D[K], Lists>;
    }
  : D;

/** @internal `WithLists` for each item of a list. */
type EachWithLists<L, Lists> = { readonly [I in keyof L]: WithLists<L[I], Lists> };

/** A model in which a misspelt key or list is an error. */
export type Checked<M extends Model> =
  & M
  & NoInfer<Exact<M, Model>>
  & NoInfer<{ readonly variables: EachWithLists<M["variables"], keyof NonNullable<M["data"]>> }>;

/** @internal The record that a part is, or else the values of a domain. */
type RecordOf<M extends Model, D> = D extends readonly (infer V)[] ? V
  : D extends { readonly from: infer Name extends string }
    ? RowOf<At<M["data"], Name>> | ("none" extends keyof D ? null : never)
  : number;

/** @internal An item of a list in `data`. */
type RowOf<L> = L extends readonly (infer Row)[] | { readonly rows: readonly (infer Row)[] } ? Row
  : L extends { readonly csv: string } ? Record<string, unknown>
  : number;

/** @internal One object inside another, with a level for each of a family's lists. */
type Nested<M extends Model, Lists, Leaf> = Lists extends readonly [] ? Leaf
  : Lists extends readonly [infer First, ...infer Rest]
    ? { [Key in ItemOf<M, First> as Key extends PropertyKey ? Key : `${Key & Value}`]: Nested<M, Rest, Leaf> }
  : Lists extends string ? Nested<M, [Lists], Leaf>
  : { [key: string]: unknown };

/** A solution as the user's own objects: a part is its record or `null`, and a family is nested. */
export type Records<M extends Model = Model> = string extends keyof M["variables"] ? Record<string, unknown>
  : {
    -readonly [Name in keyof M["variables"]]: M["variables"][Name] extends
      { readonly for: infer Lists; readonly values: infer D } ? Nested<M, Lists, RecordOf<M, D>>
      : RecordOf<M, M["variables"][Name]>;
  };

/** @internal The attributes of each part, as in `cpu.socket`. */
type AttributeName<M extends Model, V = M["variables"]> = {
  [Name in keyof V & (string | number)]: V[Name] extends { readonly from: string }
    ? `${Name}.${(KeyOf<NonNullable<RecordOf<M, V[Name]>>> | KeyOf<At<V[Name], "none">>) & string}`
    : V[Name] extends { readonly values: { readonly from: string } } ? `${Name}[${string}].${string}`
    : never;
}[keyof V & (string | number)];

/** @internal The definitions, and the members of those that have a `for`. */
export type DefinitionName<M extends Model, Name = keyof At<M, "define"> & string> = [At<M, "define">] extends
  [never] ? never
  : Name | `${Name & string}[${string}]`;

/** What `of` may name: a variable, a family, an attribute or a definition. */
export type Name<M extends Model = Model> =
  | `${(keyof M["variables"] | keyof Domains<M>) & (string | number)}`
  | AttributeName<M>
  | DefinitionName<M>;

/** @internal A value, a list of acceptable values, or their bounds. */
type Choice<V = Value> = V | readonly V[] | Between;

/** @internal The values of an attribute such as `cpu.socket`. */
type AttributeValue<M extends Model, N> = N extends `${infer Part}.${infer A}`
  ? At<RecordOf<M, At<M["variables"], Part>> | At<At<M["variables"], Part>, "none">, A> extends infer V
    ? [V] extends [never] ? Value : unknown extends V ? Value : Extract<V, Value> | null
  : never
  : never;

/** What is wanted of some variables, attributes and definitions, each with values of its own type. */
export type Choices<M extends Model = Model> = string extends keyof M["variables"]
  ? { readonly [name: string]: Choice | undefined }
  :
    & { readonly [N in keyof Domains<M>]?: Choice<ValueOf<Domains<M>[N]>> }
    & { readonly [N in AttributeName<M>]?: Choice<AttributeValue<M, N>> }
    & { readonly [N in DefinitionName<M>]?: Choice };
