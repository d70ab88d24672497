import type { Presence } from "../schema/field-types";
import type { TreeType } from "./tree-type";

/** The fields of one kind, or those common to all. */
export type FieldsDeclaration = {
  readonly [name: string]: { readonly "~field": object } | { readonly "~slot": object };
};

export type KindsDeclaration = { readonly [kind: string]: FieldsDeclaration };

/** All that the types need of a declaration. Each group is a union of kinds. */
export interface Declared {
  readonly kinds: object;
  readonly groups: object;
  readonly common: object;
  readonly aliases: object;
  readonly tag: string;
  /** The name of the id field, or `never`. */
  readonly id: string;
  readonly idType: string | number;
}

type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type FieldsOf<D extends Declared, Kind> = D["common"] & D["kinds"][Kind & keyof D["kinds"]];

type PresenceOf<F> = F extends { "~field": { presence: infer P } } | { "~slot": { presence: infer P } }
  ? P
  : never;

type KeysWith<Fields, P extends Presence> = {
  [Key in keyof Fields]: PresenceOf<Fields[Key]> extends P ? Key : never;
}[keyof Fields];

type Expand<D extends Declared, Names> = [Names] extends [never]
  ? keyof D["kinds"]
  : (Names extends keyof D["groups"] ? D["groups"][Names] : Names) & keyof D["kinds"];

type ValueOf<D extends Declared, F, Side extends "value" | "input"> = F extends {
  "~field": Record<Side, infer Value>;
}
  ? Value
  : F extends { "~slot": { names: infer Names; many: infer Many; null: infer Null } }
    ? | Null
      | (Many extends true
          ? Side extends "value"
            ? DefinedNode<D, Expand<D, Names>>[]
            : readonly DefinedNode<D, Expand<D, Names>>[]
          : DefinedNode<D, Expand<D, Names>>)
    : never;

/** Only the keys and their modifiers. The values are looked up lazily, which is what lets kinds be recursive. */
type Keys<Fields, Required extends Presence> = Record<KeysWith<Fields, Required>, 0> &
  Partial<Record<Exclude<keyof Fields, KeysWith<Fields, Required>>, 0>>;

type NodeWith<D extends Declared, Kind, Shape, Fields> = {
  readonly [Key in keyof Shape]: Key extends keyof Fields
    ? ValueOf<D, Fields[Key], "value">
    : Key extends D["tag"]
      ? Kind
      : D["idType"];
} & {};

/** The node of each of some kinds. */
export type DefinedNode<D extends Declared, Kind> = Kind extends unknown
  ? NodeWith<
      D,
      Kind,
      Record<D["tag"] | D["id"], 0> & Keys<FieldsOf<D, Kind>, "required" | "defaulted">,
      FieldsOf<D, Kind>
    >
  : never;

type InputWith<D extends Declared, Shape, Fields> = {
  readonly [Key in keyof Shape]:
    (Key extends keyof Fields ? ValueOf<D, Fields[Key], "input"> : D["idType"]) | (undefined & Shape[Key]);
} & {};

type Input<D extends Declared, Kind> = InputWith<
  D,
  Partial<Record<D["id"], 0>> & Keys<Omit<FieldsOf<D, Kind>, D["id"]>, "required">,
  FieldsOf<D, Kind>
>;

export interface DefinedModel<D extends Declared> {
  readonly node: DefinedNode<D, keyof D["kinds"]>;
  readonly tag: D["tag"];
  readonly nodes: { [Kind in keyof D["kinds"]]: DefinedNode<D, Kind> };
  readonly inputs: { [Kind in keyof D["kinds"]]: Input<D, Kind> };
  readonly groups: D["groups"];
  readonly aliases: D["aliases"];
}

/** Turns a slot that names no known kind or group into a compile error that says which. */
export type Checked<Fields, Known> = {
  readonly [Key in keyof Fields]: Fields[Key] extends { "~slot": { names: infer Names } }
    ? [Exclude<Names, Known>] extends [never]
      ? unknown
      : `unknown kind or group: ${Exclude<Names, Known> & string}`
    : unknown;
};

export type CheckedKinds<Kinds, Known> = { readonly [Kind in keyof Kinds]: Checked<Kinds[Kind], Known> };

export type GroupsDeclaration<Kind> = { readonly [group: string]: readonly Kind[] };

export type Unions<Groups> = {
  [Group in keyof Groups]: Groups[Group] extends readonly (infer Kind)[] ? Kind : never;
};

/** Invariants over whole nodes, by kind. Each returns `true`, or a message. */
export type Checks<D extends Declared, Kinds> = {
  readonly [Kind in Kinds & PropertyKey]?: (node: DefinedNode<D, Kind>) => boolean | string;
};

/** A declaration, from what was inferred of `defineTree`'s arguments. */
export interface Declaration<
  Kinds extends object,
  Groups extends object,
  Common extends object,
  Aliases extends object,
  Tag extends string,
  Id extends string,
  IdType extends string | number,
> {
  readonly kinds: Kinds;
  readonly groups: Groups;
  readonly common: Common;
  readonly aliases: Aliases;
  readonly tag: Tag;
  readonly id: Id;
  readonly idType: IdType;
}

type Derived<
  D extends Declared,
  Kinds extends object,
  Groups extends object,
  Aliases extends object,
> = Declaration<Kinds, Groups, D["common"], Aliases, D["tag"], D["id"], D["idType"]>;

type Merged<A, B> = { [Key in keyof A | keyof B]: A[Key & keyof A] | B[Key & keyof B] } & {};

type Extended<D extends Declared, Kinds, Groups, Aliases> = Derived<
  D,
  Merged<D["kinds"], Kinds>,
  Merged<D["groups"], Unions<Groups>>,
  Merged<D["aliases"], Aliases>
>;

/** A tree type made by `defineTree`. */
export interface DefinedTree<D extends Declared> extends TreeType<DefinedModel<D>> {
  /** A tree type with more kinds. `groups` are merged, so that old slots take new kinds. This one is untouched. */
  extend<
    Kinds extends KindsDeclaration,
    const Groups extends GroupsDeclaration<keyof Kinds | keyof D["kinds"]> = {},
    const Aliases extends { readonly [alias: string]: keyof Kinds | keyof D["kinds"] } = {},
  >(
    this: void,
    kinds: Kinds &
      NoInfer<CheckedKinds<Kinds, keyof Kinds | keyof D["kinds"] | keyof Groups | keyof D["groups"]>>,
    options?: {
      readonly groups?: Groups;
      readonly aliases?: Aliases;
      readonly checks?: NoInfer<Checks<Extended<D, Kinds, Groups, Aliases>, keyof Kinds>>;
    },
  ): DefinedTree<Extended<D, Kinds, Groups, Aliases>>;
  /** A tree type that lacks some kinds. This one is untouched. */
  without<Kind extends keyof D["kinds"]>(
    this: void,
    ...kinds: Kind[]
  ): DefinedTree<
    Derived<
      D,
      Flat<Omit<D["kinds"], Kind>>,
      { [Group in keyof D["groups"]]: Exclude<D["groups"][Group], Kind> },
      {
        [
          Alias in keyof D["aliases"] as D["aliases"][Alias] extends Kind ? never : Alias
        ]: D["aliases"][Alias];
      }
    >
  >;
}
