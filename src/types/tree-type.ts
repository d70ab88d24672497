import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Draft } from "immer";
import type { Recipe } from "../draft/structured-copy";
import type { RewriteOptions } from "../edit/rewrite";
import type { Issue } from "../error";
import type { EncodeOptions } from "../io/encode";
import type { Limits } from "../value/measure";
import type { At, Cursor, KindIn, Model, Named, NameIn, Place, RootAfter } from "./model";
import type { FoldTable, MethodTable, Outcome, Visitor } from "./tables";

type Arguments<Fields> = {} extends Fields ? [fields?: Fields] : [fields: Fields];

type InputOf<M extends Model, Kind> = M["inputs"][Kind & keyof M["inputs"]];

type Resolve<M extends Model, Name> =
  Name extends KindIn<M>
    ? Name
    : M["aliases"][(`${Name & (string | number)}` & keyof M["aliases"]) | (Name & keyof M["aliases"])];

/** A name that is only known to be a string or a number. */
type Wide<Name> = string extends Name ? Name : number extends Name ? Name : never;

type Fields<Node, Tag> = Node extends unknown
  ? { readonly [Key in keyof Node as Exclude<Key, Tag>]?: Node[Key] | undefined }
  : never;

type Predicate<Node> = (node: Node, cursor: Cursor<Node>) => unknown;

type Guard<Node, Found extends Node> = (node: Node, cursor: Cursor<Node>) => node is Found;

export interface ParseOptions<Root> extends Limits {
  /** The kind or group that the root must be of. */
  readonly root?: Root;
  /**
   * Rules by stored kind, run on each stored node before it is checked, parents first. `_` takes the kinds
   * that the tree type does not know.
   */
  readonly migrate?: {
    readonly [storedKind: string]: (node: Readonly<Record<string, unknown>>) => Outcome<object>;
  };
}

/** The functions of one tree type. None uses `this`, so they can be taken out of it. */
export interface TreeType<M extends Model, N extends M["node"] = M["node"]> {
  /** For inference only; absent at run time. */
  readonly "~model": M;
  /** A tree type is itself a Standard Schema, which validates as `safeParse` does. */
  readonly "~standard": StandardSchemaV1.Props<N, N>;

  /** A constructor for each kind. It gives a checked, frozen node, with its defaults and id filled in. */
  readonly make: {
    readonly [Kind in KindIn<M>]: (...fields: Arguments<InputOf<M, Kind>>) => M["nodes"][Kind];
  };
  /** The kinds, in the order of the declaration. */
  readonly kinds: readonly KindIn<M>[];
  /** Like `make`, with the kind chosen at run time, by its name or an alias. */
  create<const Name extends KindIn<M> | keyof M["aliases"]>(
    this: void,
    name: Name,
    ...fields: Arguments<InputOf<M, Resolve<M, Name>>>
  ): Named<M, Resolve<M, Name>>;
  create<Name extends string | number>(this: void, name: Name & Wide<Name>, fields?: object): N;
  /** Whether `create` knows a name. */
  has(this: void, name: unknown): boolean;
  /** Whether a value has the tag of a kind or group. It checks no field; `parse` does. */
  is<Name extends NameIn<M>>(this: void, value: unknown, name: Name): value is Named<M, Name>;

  /**
   * A virtual method: a function that picks its handler by kind, then by group, then `_`. Given a function
   * that returns the table, it passes that the method itself, so that recursion is bound late.
   */
  method<R, Args extends unknown[] = []>(
    this: void,
    table: MethodTable<M, R, Args> | ((self: (node: N, ...args: Args) => R) => MethodTable<M, R, Args>),
  ): (node: N, ...args: Args) => R;
  /** One dispatch, inline. The table is checked on each call, so in a hot loop use `method`. */
  match<R>(this: void, node: N, table: MethodTable<M, R, []>): R;
  /** A bottom-up summary. A handler gets its node with each child replaced by its result, then the node itself. */
  fold<R, Args extends unknown[] = []>(
    this: void,
    table: FoldTable<M, R, Args>,
  ): (tree: N, ...args: Args) => R;
  /** A fold that remembers its results by identity, so that after an edit it visits only what changed. */
  memoFold<R>(this: void, table: FoldTable<M, R, []>): (tree: N) => R;

  /** The node at a position, or `undefined`. A node of another kind than named is an error. On a draft, it is writable. */
  get<Tree extends N, Name extends NameIn<M> = KindIn<M>>(
    this: void,
    tree: Tree,
    at: At<N>,
    kind?: Name,
  ): Like<Tree, M, Named<M, Name>> | undefined;
  /** The cursor at a position, or `undefined`. */
  cursor(this: void, tree: N, at: At<N>): Cursor<N> | undefined;
  /** The first node, in document order, that is of a kind or group or passes a predicate. */
  find<Tree extends N, Name extends NameIn<M>>(
    this: void,
    tree: Tree,
    test: Name,
  ): Like<Tree, M, Named<M, Name>> | undefined;
  find<Found extends N>(this: void, tree: N, test: Guard<N, Found>): Found | undefined;
  find(this: void, tree: N, test: Predicate<N>): N | undefined;
  /** All nodes, in document order, that are of a kind or group or pass a predicate. */
  findAll<Tree extends N, Name extends NameIn<M>>(
    this: void,
    tree: Tree,
    test: Name,
  ): Like<Tree, M, Named<M, Name>>[];
  findAll<Found extends N>(this: void, tree: N, test: Guard<N, Found>): Found[];
  findAll(this: void, tree: N, test: Predicate<N>): N[];
  /** The cursors of all nodes, or of those that pass a test, lazily and in document order. */
  cursors<Name extends NameIn<M>>(
    this: void,
    tree: N,
    test: Name,
  ): IterableIterator<Cursor<N, Named<M, Name>>>;
  cursors(this: void, tree: N, test?: Predicate<N>): IterableIterator<Cursor<N>>;
  /** Calls `enter` before each node's children and `leave` after them. Only `SKIP` and `STOP` steer the walk. */
  walk(this: void, tree: N, enter: Visitor<M, unknown> | undefined, leave?: Visitor<M, unknown>): void;
  /** An outline for people to read. With `since`, new nodes are marked `+` and shared subtrees are folded. */
  print(this: void, tree: N, options?: { readonly since?: N; readonly maxDepth?: number }): string;

  /** immer's `produce`, with what changed checked against the tree type. Given only a recipe, it gives a function. */
  produce<Tree extends N>(this: void, tree: Tree, recipe: Recipe<NoInfer<Tree>>): Tree;
  produce<Tree extends N = N, Args extends unknown[] = []>(
    this: void,
    recipe: (draft: Draft<Tree>, ...args: Args) => Tree | Draft<Tree> | void,
  ): <Given extends Tree>(tree: Given, ...args: Args) => Given;
  /** Runs a recipe on one node. Nothing above that node is drafted. */
  edit<Tree extends N>(this: void, tree: Tree, at: At<N>, recipe: Recipe<N>): Tree;
  edit<Tree extends N, Name extends NameIn<M>>(
    this: void,
    tree: Tree,
    at: At<N>,
    kind: Name,
    recipe: Recipe<Named<M, Name>>,
  ): Tree;
  /** Changes fields of one node, with no draft at all. `undefined` takes a field away, or back to its default. */
  set<Tree extends N>(this: void, tree: Tree, at: At<N>, fields: Fields<N, M["tag"]>): Tree;
  set<Tree extends N, Name extends NameIn<M>>(
    this: void,
    tree: Tree,
    at: At<N>,
    kind: Name,
    fields: Fields<Named<M, Name>, M["tag"]>,
  ): Tree;
  /** Adds a node, or several in order, at a place. */
  insert<Tree extends N>(this: void, tree: Tree, nodes: N | readonly N[], place: Place<N>): Tree;
  /** Takes a node out. The root, and the node of a required slot, are refused. */
  remove<Tree extends N>(this: void, tree: Tree, at: At<N>): Tree;
  /** Puts a node or a list of nodes in a node's place. A function of the old node can wrap or unwrap it. */
  replace<Tree extends N>(
    this: void,
    tree: Tree,
    at: At<N>,
    replacement: N | readonly N[] | ((node: N, cursor: Cursor<N>) => N | readonly N[]),
  ): RootAfter<M, Tree>;
  /** Moves a subtree, which keeps its identity. A move into itself is refused. */
  move<Tree extends N>(this: void, tree: Tree, at: At<N>, place: Place<N>): Tree;
  /** Whether `move` would succeed. */
  canMove(this: void, tree: N, at: At<N>, place: Place<N>): boolean;
  /** Whether `insert` would succeed. */
  canInsert(this: void, tree: N, nodes: N | readonly N[], place: Place<N>): boolean;
  /** A copy with fresh ids. A `t.ref()` into the subtree follows the copy; others stay. */
  duplicate<Node extends N>(
    this: void,
    node: Node,
    options?: { newId?(old: string | number): string | number },
  ): Node;
  /**
   * Applies rules to the whole tree. A pass sees each node at most once and never enters what a rule
   * returned; its cursors describe the tree as it was before the pass.
   */
  rewrite<Tree extends N>(
    this: void,
    tree: Tree,
    rules: Visitor<M, Outcome<N>>,
    options?: RewriteOptions,
  ): RootAfter<M, Tree>;
  /** Keeps the root, the nodes that pass a test and their ancestors, and what required slots need. */
  filter<Tree extends N>(this: void, tree: Tree, test: NameIn<M> | Predicate<N>): Tree;
  /** A tree equal to `next` that reuses each equal subtree of `previous`, also one that shifted or moved. */
  share<Tree extends N>(this: void, previous: N, next: Tree): Tree;

  /** Checks all of an unknown value and gives the frozen tree. The error's `issues` lists each fault, up to 100. */
  parse<Root extends NameIn<M> = KindIn<M>>(
    this: void,
    value: unknown,
    options?: ParseOptions<Root>,
  ): Named<M, NoInfer<Root>>;
  /** Like `parse`, but it returns the faults instead of throwing them. */
  safeParse<Root extends NameIn<M> = KindIn<M>>(
    this: void,
    value: unknown,
    options?: ParseOptions<Root>,
  ):
    | { readonly ok: true; readonly value: Named<M, NoInfer<Root>> }
    | { readonly ok: false; readonly issues: readonly Issue[] };
  /** `parse`, from JSON text or a file's bytes in UTF-8 or UTF-16. `maxBytes` defaults to 256 MB. */
  decode<Root extends NameIn<M> = KindIn<M>>(
    this: void,
    input: string | ArrayBufferView | ArrayBuffer,
    options?: ParseOptions<Root> & { readonly maxBytes?: number },
  ): Named<M, NoInfer<Root>>;
  /** JSON text, at any depth. What JSON would lose is an error with its path. */
  encode(this: void, tree: N, options?: EncodeOptions): string;
}

/** `Node`, writable if `Tree` is. A draft's type differs from its tree's only in that its tag is not `readonly`. */
type Like<Tree, M extends Model, Node> =
  IsSame<Pick<Tree, M["tag"] & keyof Tree>, Readonly<Pick<Tree, M["tag"] & keyof Tree>>> extends true
    ? Node
    : Draft<Node>;

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
