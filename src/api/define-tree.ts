// `defineTree`, which makes a tree type from a declaration of its kinds, with `extend` and `without`.

import { define, type Blueprint } from "../declare/define";
import { declare, extend, without } from "../declare/derive";
import { constructors } from "../declare/make";
import type { Options } from "../declare/options";
import type { Brief } from "../types/brief";
import type { Declaration, Declared, DefinedModel, DefinedNode } from "../types/defined";
import type { MergeBy, Unions } from "../types/names";
import { bind, coreTypeOf, type CoreTree, type Entry, type TreeType } from "./tree-type";

/** The fields of one kind, or those common to all. */
type FieldsDeclaration = {
  readonly [name: string]: { readonly "~field": object } | { readonly "~slot": object };
};

type KindsDeclaration = { readonly [kind: string]: FieldsDeclaration };

/** Turns a slot that names no known kind or group into a compile error that says which. */
type Checked<Fields, Known> = {
  readonly [Key in keyof Fields]: Fields[Key] extends { "~slot": { names: infer Names } }
    ? [Exclude<Names, Known>] extends [never]
      ? unknown
      : `unknown kind or group: ${Exclude<Names, Known> & string}`
    : unknown;
};

/** What `defineTree` and `extend` ask of their kinds: that each slot names known kinds and groups. */
export type CheckedKinds<Kinds, Known> = { readonly [Kind in keyof Kinds]: Checked<Kinds[Kind], Known> };

type GroupsDeclaration<Kind> = { readonly [group: string]: readonly Kind[] };

/** Invariants over whole nodes, by kind. Each returns `true`, or a message. */
type Checks<D extends Declared, Kinds> = {
  readonly [Kind in Kinds & PropertyKey]?: (node: DefinedNode<Kind, D>) => boolean | string;
};

type Flat<T> = { [Key in keyof T]: T[Key] } & {};

// A tuple that is opened at once keeps this alias, and the next, out of hovers.
type Derived<D extends Declared, Kinds extends object, Groups extends object, Aliases extends object> = [
  Brief<
    Declaration<Kinds, Groups, D["common"], Aliases, D["tag"], D["id"], D["idType"], D["forest"], D["root"]>
  >,
][0];

type Merged<A, B> = { [Key in keyof A | keyof B]: A[Key & keyof A] | B[Key & keyof B] } & {};

type Extended<D extends Declared, Kinds, Groups, Aliases> = [
  Derived<D, Merged<D["kinds"], Kinds>, Merged<D["groups"], Unions<Groups>>, Merged<D["aliases"], Aliases>>,
][0];

/** A tree type made by `defineTree`. */
export interface DefinedTree<D extends Declared> extends TreeType<DefinedModel<D>>, Derivable<D, "main"> {}

/** A tree type made by the `defineTree` of `kindtree/core`. */
export interface CoreDefinedTree<D extends Declared>
  extends CoreTree<DefinedModel<D>>, Derivable<D, "core"> {}

type Defined<E extends Entry, D extends Declared> = E extends "core" ? CoreDefinedTree<D> : DefinedTree<D>;

interface Derivable<D extends Declared, E extends Entry> {
  /**
   * A tree type with more kinds. `groups` are merged, so that old slots take new kinds. A check for an old kind
   * runs after the one that it has. This tree type is untouched.
   */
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
      readonly checks?: NoInfer<Checks<Extended<D, Kinds, Groups, Aliases>, keyof Kinds | keyof D["kinds"]>>;
    },
  ): Defined<E, Extended<D, Kinds, Groups, Aliases>>;
  /** A tree type that lacks some kinds. This one is untouched. */
  without<Kind extends keyof D["kinds"]>(
    this: void,
    ...kinds: Kind[]
  ): Defined<
    E,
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

type FieldName<Kinds, Common> = [{ [Kind in keyof Kinds]: keyof Kinds[Kind] }[keyof Kinds] | keyof Common][0];

type Widened<IdType> = IdType extends string ? string : number;

export type DefineTree<E extends Entry> = <
  Kinds extends KindsDeclaration,
  const Groups extends GroupsDeclaration<keyof Kinds> = {},
  Common extends FieldsDeclaration = {},
  const Aliases extends { readonly [alias: string]: keyof Kinds } = {},
  Tag extends string = "kind",
  Id extends string = never,
  IdType extends string | number = string,
  Forest extends boolean = false,
  Root extends keyof Kinds | keyof Groups = never,
>(
  kinds: Kinds & NoInfer<CheckedKinds<Kinds, keyof Kinds | keyof Groups>>,
  options?: {
    /** The field that holds the kind. The default is `"kind"`. */
    readonly tag?: Tag;
    /** Named sets of kinds. They may overlap. */
    readonly groups?: Groups;
    /** Fields that every kind has. */
    readonly common?: Common & NoInfer<Checked<Common, keyof Kinds | keyof Groups>>;
    /** The field that holds a unique id. Constructors fill it in. */
    readonly id?: Id;
    /** Makes an id. The default gives random strings. */
    readonly newId?: () => IdType;
    /** Invariants over whole nodes, by kind. Each returns `true`, or a message. */
    readonly checks?: NoInfer<
      Checks<
        Brief<Declaration<Kinds, Unions<Groups>, Common, Aliases, Tag, Id, Widened<IdType>, Forest>>,
        keyof Kinds
      >
    >;
    /** Other names or numbers by which `create` knows a kind. */
    readonly aliases?: Aliases;
    /** Fields that say where a node came from, not what it is. They count for nothing when nodes are compared. */
    readonly meta?: NoInfer<readonly FieldName<Kinds, Common>[]>;
    /** How `diff` and `merge` go into a field: `"key"` by its records' keys, `"text"` by words. Other fields are whole values. */
    readonly mergeBy?: NoInfer<MergeBy<FieldName<Kinds, Common>>>;
    /** A tree is a list of nodes, not one node. */
    readonly forest?: Forest;
    /** The kind or group of the root, or of each top-level node. Loaders ask for it, and edits keep it. */
    readonly root?: Root;
  },
) => Defined<
  E,
  Brief<Declaration<Kinds, Unions<Groups>, Common, Aliases, Tag, Id, Widened<IdType>, Forest, Root>>
>;

/**
 * Declares the kinds of node, and gives their types and constructors.
 *
 * A slot that names no known kind or group, or a kind that no finite tree can hold, is refused here.
 */
export const defineCoreTree = defineCore as DefineTree<"core">;

/**
 * Declares the kinds of node, and gives their types and constructors.
 *
 * A slot that names no known kind or group, or a kind that no finite tree can hold, is refused here.
 */
export const defineTree = ((kinds: unknown, options?: Options) =>
  bind(defineCore(kinds, options))) as DefineTree<"main">;

function defineCore(kinds: unknown, options?: Options): object {
  return defined(declare(kinds, options));
}

function defined(blueprint: Blueprint): object {
  const schema = define(blueprint);
  return coreTypeOf(schema, constructors(schema), {
    extend: (kinds: unknown, options?: Options) => defined(extend(blueprint, kinds, options)),
    without: (...kinds: string[]) => defined(without(blueprint, kinds)),
  });
}
