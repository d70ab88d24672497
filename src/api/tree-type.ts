import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Draft } from "immer";
import type { Path } from "../error";
import type { EncodeOptions } from "../load/encode";
import type { RewriteOptions } from "../rewrite/rewrite";
import type { AsyncRewriteOptions } from "../rewrite/rewrite-async";
import type {
  AtOf,
  Changes,
  CursorOf,
  FieldsArgument,
  FilterOptions,
  Folder,
  GivenNode,
  Guard,
  Item,
  ModelOf,
  Names,
  Node,
  Nodes,
  Parsed,
  ParseOptions,
  PlaceOf,
  Predicate,
  PrintOptions,
  Readable,
  Ref,
  RefsOptions,
  Replacement,
  Resolved,
  SlotOf,
  Test,
  Wide,
} from "../types/arguments";
import type { Like, Thawed } from "../types/drafts";
import type {
  CoreTreeType,
  GivenTree,
  Grown,
  KindIn,
  Model,
  Named,
  RootAfter,
  Rooted,
  TreeOf,
} from "../types/model";
import type { AsyncOutcome, FoldTable, Handler, MethodTable, Outcome, Visitor } from "../types/tables";
import type { Recipe } from "../types/values";

/** Which entry a tree type comes from: `kindtree`, whose tree types hold their functions, or `kindtree/core`. */
export type Entry = "main" | "core";

/** A tree type of `kindtree/core`. Its functions are exports, which take it first. */
export interface CoreTree<M extends Model> extends CoreTreeType {
  readonly "~model": M;
  readonly make: {
    readonly [Kind in keyof M["nodes"]]: (...fields: FieldsArgument<M, Kind>) => M["nodes"][Kind];
  };
}

/** A tree type and its functions. None uses `this`, so they can be taken out of it. */
export interface TreeType<M extends Model, Tree = M["tree"]> extends AnyTreeType {
  readonly "~model": M;
  readonly "~standard": StandardSchemaV1.Props<Tree, Tree>;
  readonly make: CoreTree<M>["make"];
}

// The signatures read their types from `this`, so in a helper that is generic in `T` they speak of `T`'s nodes.

/** Any tree type that holds its functions: `function size<T extends AnyTreeType>(Type: T, tree: TreeOf<T>)`. */
export interface AnyTreeType extends CoreTreeType {
  /** A tree type is itself a Standard Schema, which validates as `safeParse` does. */
  readonly "~standard": StandardSchemaV1.Props<unknown, unknown>;

  /** Like `make`, with the kind chosen at run time, by its name or an alias. */
  create<const Name extends KindIn<ModelOf<this>> | keyof ModelOf<this>["aliases"]>(
    this: void,
    name: Name,
    ...fields: FieldsArgument<ModelOf<this>, Resolved<ModelOf<this>, Name>>
  ): Named<ModelOf<this>, Resolved<ModelOf<this>, Name>>;
  create<Name extends string | number>(
    this: void,
    name: Name & (Wide<Name> | ModelOf<this>["ifGeneric"]),
    fields?: object,
  ): Node<this>;
  /** Whether `create` knows a name. */
  has(this: void, name: unknown): boolean;
  /** Whether a value has the tag of a kind or group. It checks no field; `parse` does. */
  is<Name extends Names<this>>(this: void, value: unknown, name: Name): value is Named<ModelOf<this>, Name>;

  /**
   * A virtual method: a function that picks its handler by kind, then by group, then `_`. Given a function
   * that returns the table, it passes that the method itself, so that recursion is bound late.
   */
  method<R, Args extends unknown[] = []>(
    this: void,
    table:
      | MethodTable<ModelOf<this>, R, Args>
      | ((self: (node: GivenNode<this>, ...args: Args) => R) => MethodTable<ModelOf<this>, R, Args>),
  ): Handler<[node: GivenNode<this>, ...args: Args], R>;
  /** One dispatch, inline. The table is checked on each call, so in a hot loop use `method`. */
  match<R>(this: void, node: GivenNode<this>, table: MethodTable<ModelOf<this>, R, []>): R;
  /** A bottom-up summary. A handler gets its node with each child replaced by its result, then the node itself. */
  fold<R, Args extends unknown[] = []>(
    this: void,
    table: FoldTable<ModelOf<this>, R, Args>,
  ): Folder<ModelOf<this>, R, Args>;
  /** A fold that remembers its results by identity, so that after an edit it visits only what changed. */
  memoFold<R>(this: void, table: FoldTable<ModelOf<this>, R, []>): Folder<ModelOf<this>, R, []>;

  /** The node at a position, or `undefined`. A node of another kind than named is an error. On a draft, it is writable. */
  get<Tree extends Readable<this>, Name extends Names<this> | undefined = undefined>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    kind?: Name,
  ): Like<Tree, ModelOf<this>, Named<ModelOf<this>, Name>> | undefined;
  /** The cursor at a position, or `undefined`. */
  cursor(this: void, tree: Readable<this>, at: AtOf<this>): CursorOf<this> | undefined;
  /** The first node, in document order, that is of some kinds or groups, or passes a predicate. */
  find<Tree extends Readable<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    test: Name | readonly Name[],
  ): Like<Tree, ModelOf<this>, Named<ModelOf<this>, Name>> | undefined;
  find<Found extends Node<this>>(
    this: void,
    tree: Readable<this>,
    test: Guard<this, Found>,
  ): Found | undefined;
  find(this: void, tree: Readable<this>, test: Predicate<this>): Node<this> | undefined;
  /** All nodes, in document order, that are of some kinds or groups, or pass a predicate. */
  findAll<Tree extends Readable<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    test: Name | readonly Name[],
  ): Like<Tree, ModelOf<this>, Named<ModelOf<this>, Name>>[];
  findAll<Found extends Node<this>>(this: void, tree: Readable<this>, test: Guard<this, Found>): Found[];
  findAll(this: void, tree: Readable<this>, test: Predicate<this>): Node<this>[];
  /** The cursors of all nodes, or of those that pass a test, lazily and in document order. */
  cursors<Name extends Names<this>>(
    this: void,
    tree: Readable<this>,
    test: Name | readonly Name[],
  ): IterableIterator<CursorOf<this, Named<ModelOf<this>, Name>>>;
  cursors(this: void, tree: Readable<this>, test?: Predicate<this>): IterableIterator<CursorOf<this>>;
  /** Each `t.ref()` in a tree, in document order; or just those into one subtree, or those that lead nowhere. */
  refs(
    this: void,
    tree: Readable<this>,
    options?: RefsOptions<AtOf<this>>,
  ): Ref<CursorOf<this>, ModelOf<this>["id"]>[];
  /** Calls `enter` before each node's children and `leave` after them. Only `SKIP` and `STOP` steer the walk. */
  walk(
    this: void,
    tree: Readable<this>,
    enter: Visitor<ModelOf<this>, unknown> | undefined,
    leave?: Visitor<ModelOf<this>, unknown>,
  ): void;
  /** An outline for people to read. With `since`, new nodes are marked `+` and shared subtrees are folded. */
  print(this: void, tree: Readable<this>, options?: PrintOptions<Readable<this>>): string;

  /** immer's `produce`, with what changed checked against the tree type. Given only a recipe, it gives a function. */
  produce<Tree extends GivenTree<this>>(this: void, tree: Tree, recipe: NoInfer<Recipe<Tree>>): Tree;
  produce<Tree extends GivenTree<this> = TreeOf<this>, Args extends unknown[] = []>(
    this: void,
    recipe: (draft: Draft<Tree>, ...args: Args) => Tree | Draft<Tree> | void,
  ): <Given extends Tree>(tree: Given, ...args: Args) => Given;
  /** Runs a recipe on one node. Nothing above that node is drafted. */
  edit<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    recipe: Recipe<Node<this>>,
  ): Tree;
  edit<Tree extends GivenTree<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    kind: Name,
    recipe: Recipe<Named<ModelOf<this>, Name>>,
  ): Tree;
  /** Changes fields of one node, with no draft at all. `undefined` takes a field away, or back to its default. */
  set<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    fields: Changes<ModelOf<this>, Node<this>>,
  ): Tree;
  set<Tree extends GivenTree<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    kind: Name,
    fields: Changes<ModelOf<this>, Named<ModelOf<this>, Name>>,
  ): Tree;
  /** Adds a node, or several in order, at a place. */
  insert<Tree extends GivenTree<this>, const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: Tree,
    nodes: Nodes<this>,
    place: PlaceOf<this, Slot>,
  ): Grown<ModelOf<this>, Tree>;
  /** Takes a node out. The root, and the node of a required slot, are refused. */
  remove<Tree extends GivenTree<this>>(this: void, tree: Tree, at: AtOf<this>): Tree;
  /** Takes a selection out at once. A node inside another selected one goes with it. */
  removeAll<Tree extends GivenTree<this>>(this: void, tree: Tree, ats: readonly AtOf<this>[]): Tree;
  /** Puts a node or a list of nodes in a node's place. A function of the old node can wrap or unwrap it. */
  replace<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    replacement: Replacement<this>,
  ): RootAfter<ModelOf<this>, Tree>;
  /** Moves a subtree, which keeps its identity. A move into itself is refused. */
  move<Tree extends GivenTree<this>, const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    place: PlaceOf<this, Slot>,
  ): Grown<ModelOf<this>, Tree>;
  /** Moves a selection at once. Its nodes land together, in document order; one inside another goes with it. */
  moveAll<Tree extends GivenTree<this>, const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: Tree,
    ats: readonly AtOf<this>[],
    place: PlaceOf<this, Slot>,
  ): Grown<ModelOf<this>, Tree>;
  /** Whether `move` would succeed. */
  canMove<const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: GivenTree<this>,
    at: AtOf<this>,
    place: PlaceOf<this, Slot>,
  ): boolean;
  /** Whether `moveAll` would succeed. */
  canMoveAll<const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: GivenTree<this>,
    ats: readonly AtOf<this>[],
    place: PlaceOf<this, Slot>,
  ): boolean;
  /** Whether `insert` would succeed. */
  canInsert<const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: GivenTree<this>,
    nodes: Nodes<this>,
    place: PlaceOf<this, Slot>,
  ): boolean;
  /** A copy of a node, or of a list of nodes, with fresh ids. A `t.ref()` to what is copied follows it; others stay. */
  duplicate<Copied extends GivenNode<this> | readonly GivenNode<this>[]>(
    this: void,
    nodes: Copied,
    options?: { newId?(old: string | number): string | number },
  ): Copied;
  /**
   * Applies rules to the whole tree. A pass sees each node at most once and never enters what a rule
   * returned; its cursors describe the tree as it was before the pass.
   */
  rewrite<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    rules: Visitor<ModelOf<this>, Outcome<Item<this>>>,
    options?: RewriteOptions,
  ): RootAfter<ModelOf<this>, Tree>;
  /**
   * `rewrite` with rules that may return promises, and the same result. Rules for unrelated nodes overlap. The
   * first failure rejects.
   */
  rewriteAsync<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    rules: Visitor<ModelOf<this>, AsyncOutcome<Item<this>>>,
    options?: AsyncRewriteOptions,
  ): Promise<RootAfter<ModelOf<this>, Tree>>;
  /** Keeps the root, the nodes that pass a test and their ancestors, and what required slots need. */
  filter<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    test: Test<this>,
    options?: FilterOptions,
  ): Tree;
  /** A tree equal to `next` that reuses each equal subtree of `previous`, also one that shifted or moved. */
  share<Tree extends GivenTree<this>>(this: void, previous: GivenTree<this>, next: Tree): Tree;

  /** The plain `equals`, for which `meta` and `parent` do not count. */
  equals(this: void, a: Readable<this>, b: Readable<this>): boolean;
  /** The plain `hash`, for which `meta` and `parent` do not count. */
  hash(this: void, tree: Readable<this>): number;
  /** A mutable copy for a printer or a later plugin, with its `parent` links put back. */
  thaw<Tree extends Readable<this>>(this: void, tree: Tree): Thawed<ModelOf<this>, Tree>;

  /** Checks all of an unknown value and gives the frozen tree. The error's `issues` lists each fault, up to 100. */
  parse<Root extends Names<this> | undefined = undefined>(
    this: void,
    value: unknown,
    options?: ParseOptions<Root>,
  ): Rooted<ModelOf<this>, NoInfer<Root>>;
  /** Like `parse`, but it returns the faults instead of throwing them. */
  safeParse<Root extends Names<this> | undefined = undefined>(
    this: void,
    value: unknown,
    options?: ParseOptions<Root>,
  ): Parsed<Rooted<ModelOf<this>, NoInfer<Root>>>;
  /** `parse`, from JSON text or a file's bytes in UTF-8 or UTF-16. `maxBytes` defaults to 256 MB. */
  decode<Root extends Names<this> | undefined = undefined>(
    this: void,
    input: string | ArrayBufferView | ArrayBuffer,
    options?: ParseOptions<Root> & { readonly maxBytes?: number },
  ): Rooted<ModelOf<this>, NoInfer<Root>>;
  /** JSON text, at any depth. What JSON would lose is an error with its path. */
  encode(this: void, tree: Readable<this>, options?: EncodeOptions): string;
}
