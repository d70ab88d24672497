// A model is all that the types know of a tree type. Each signature is written in terms of one.
//
// Other entries import this file, so the build gives it a declaration file of its own. What it exports can
// then reach a user's declarations only by name: list each new export in api/exported-types.ts.

import type { Path } from "../error";

/**
 * What the types know of a tree type, whether it was defined or described. Each member is computed once for a
 * tree type, and on first use. A helper that is generic in its tree type sees the bounds that stand here.
 */
export interface Model {
  /** The union of all nodes. */
  readonly node: object;
  /** A whole tree: a node, or in a forest a list of them. */
  readonly tree: object;
  readonly forest: boolean;
  /** Whether it was described without a union. */
  readonly loose: boolean;
  /** What is taken as a node. Only for a loose tree type is that more than `node`. */
  readonly givenNode: object;
  /** What is taken as a whole tree. */
  readonly givenTree: object;
  /** What the reading functions take: a whole tree, or one node. */
  readonly readable: object;
  /** What may stand in a slot beside nodes and holes. */
  readonly scalar: string | number | boolean;

  /** The field that holds the kind, or `never`. */
  readonly tag: string;
  /** The field that links back up, or `never`. */
  readonly parent: string;
  /** The type of an id. */
  readonly id: string | number;
  /** The field that holds the id, the path to it, or `never`. */
  readonly idPlace: string | readonly string[];
  /** The kinds as the nodes spell them, which may be as members of an enum. */
  readonly kind: string | number;
  /** The kinds of the nodes that have no tag. */
  readonly untagged: string | number;
  /** The node of each kind. */
  readonly nodes: { readonly [kind: string | number]: object };
  /** The nodes of each kind, of each group, and of `_`. */
  readonly named: { readonly [name: string | number]: object };
  /** What the constructor of each kind takes. */
  readonly inputs: object;
  /** The kinds in each group, as a union. */
  readonly groups: object;
  /** The kind that each alias stands for. */
  readonly aliases: object;

  /** The routes from the nodes of each kind to their slots. `_` serves the other kinds. */
  readonly routes: object;
  /** The type of `cursor.slot`. */
  readonly slot: string | Path;
  /** The slots that a place may name. */
  readonly knownSlot: string | Path;
  /** The types of all that stands in a slot. */
  readonly held: unknown;
  /** Whether a node's type has a `readonly` part, so that the type of its draft is another. */
  readonly hasReadonly: boolean;
  /** `never` in each real model. What is intersected with it is open to generic helpers alone. */
  readonly ifGeneric: unknown;
}

/** The members of a model that follow from its nodes, and from whether it is a forest. `Top` is what the option `root` names. */
export interface Trees<Node, Given, Forest, Top = Node> {
  readonly node: Node;
  readonly tree: Forest extends true ? Top[] : Top;
  readonly forest: Forest;
  readonly givenNode: Given;
  readonly givenTree: Forest extends true ? readonly Given[] : Given;
  readonly readable: Forest extends true ? Given | readonly Given[] : Given;
  readonly ifGeneric: never;
}

/** Any tree type that has constructors, from `kindtree` or from `kindtree/core`. */
export interface CoreTreeType {
  /** For inference only; absent at run time. */
  readonly "~model": Model;
  /** A constructor for each kind. It gives a checked, frozen node, with its defaults and id filled in. */
  readonly make: object;
  /** The kinds, in the order of the declaration. */
  readonly kinds: readonly this["~model"]["kind"][];
}

/** What a function that takes the tree type first needs of it. The tuple keeps this alias out of users' declarations. */
export type TreeShape = [Pick<CoreTreeType, "~model" | "kinds">][0];

export type KindIn<M extends Model> = keyof M["nodes"];

/** A kind or a group. */
export type NameIn<M extends Model> = KindIn<M> | keyof M["groups"];

/** No name, or one that might be any, stands for all nodes. */
type KeyOf<Given> = Given extends undefined
  ? "_"
  : Given extends number
    ? Given
    : Given extends string
      ? "_" extends Given
        ? "_"
        : `${Given}`
      : never;

/** The nodes of some kinds or groups. The tuple keeps this alias out of hovers. */
export type Named<M extends Model, Names> = [M["named"][KeyOf<Names>]][0];

/** The nodes of a tree type: all of them, or those of one kind or group. */
export type NodeOf<T extends Pick<CoreTreeType, "~model">, Names extends NameIn<T["~model"]> = never> = [
  Names,
] extends [never]
  ? T["~model"]["node"]
  : Named<T["~model"], Names>;

/** A whole tree of a tree type: any of its nodes, or one that its option `root` names. For a forest, a list of them. */
export type TreeOf<T extends Pick<CoreTreeType, "~model">> = T["~model"]["tree"];

/** What a tree type takes as a whole tree. A list may be `readonly`, and a loose node any object with its tag. */
export type GivenTree<T extends TreeShape> = T["~model"]["givenTree"];

/** A whole tree whose root, or each top-level node, is of some kinds or groups. With none, it is any whole tree. */
export type Rooted<M extends Model, Names> = [Names] extends [undefined]
  ? M["tree"]
  : M["forest"] extends true
    ? Named<M, Names>[]
    : Named<M, Names>;

/** The tree after an edit that may add to a forest's top level. A loose tree type takes the caller's word. */
export type Grown<M extends Model, Tree> = M["forest"] extends true
  ? [M["loose"], Tree] extends [false, unknown] | [true, readonly never[]]
    ? M["tree"]
    : Tree
  : Tree;

/**
 * The tree after an edit that may replace its root. A kind that stands in no slot, such as a document's, is
 * taken to stay the root; any other may give way to any node that the option `root` allows.
 */
export type RootAfter<M extends Model, Root> = M["forest"] extends true
  ? Grown<M, Root>
  : [Extract<Root, M["held"]>] extends [never]
    ? Root
    : [Root] extends [M["tree"]]
      ? M["tree"]
      : M["node"];
