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
  Named,
  RootAfter,
  Rooted,
  TreeOf,
} from "../types/model";
import type { AsyncOutcome, FoldTable, Handler, MethodTable, Outcome, Visitor } from "../types/tables";
import type { Recipe } from "../types/values";

/**
 * The signatures of `kindtree/core`: those of `AnyTreeType`, with the tree type first. The compiler cannot derive
 * one set from the other, since a mapped function loses its overloads and type parameters.
 */
export interface Functions {
  create<T extends CoreTreeType, const Name extends KindIn<ModelOf<T>> | keyof ModelOf<T>["aliases"]>(
    type: T,
    name: Name,
    ...fields: FieldsArgument<ModelOf<T>, Resolved<ModelOf<T>, Name>>
  ): Named<ModelOf<T>, Resolved<ModelOf<T>, Name>>;
  create<T extends CoreTreeType, Name extends string | number>(
    type: T,
    name: Name & (Wide<Name> | ModelOf<T>["ifGeneric"]),
    fields?: object,
  ): Node<T>;
  has(type: CoreTreeType, name: unknown): boolean;
  is<T extends CoreTreeType, Name extends Names<T>>(
    type: T,
    value: unknown,
    name: Name,
  ): value is Named<ModelOf<T>, Name>;

  method<T extends CoreTreeType, R, Args extends unknown[] = []>(
    type: T,
    table:
      | MethodTable<ModelOf<T>, R, Args>
      | ((self: (node: GivenNode<T>, ...args: Args) => R) => MethodTable<ModelOf<T>, R, Args>),
  ): Handler<[node: GivenNode<T>, ...args: Args], R>;
  match<T extends CoreTreeType, R>(type: T, node: GivenNode<T>, table: MethodTable<ModelOf<T>, R, []>): R;
  fold<T extends CoreTreeType, R, Args extends unknown[] = []>(
    type: T,
    table: FoldTable<ModelOf<T>, R, Args>,
  ): Folder<ModelOf<T>, R, Args>;
  memoFold<T extends CoreTreeType, R>(
    type: T,
    table: FoldTable<ModelOf<T>, R, []>,
  ): Folder<ModelOf<T>, R, []>;

  get<T extends CoreTreeType, Tree extends Readable<T>, Name extends Names<T> | undefined = undefined>(
    type: T,
    tree: Tree,
    at: AtOf<T>,
    kind?: Name,
  ): Like<Tree, ModelOf<T>, Named<ModelOf<T>, Name>> | undefined;
  cursor<T extends CoreTreeType>(type: T, tree: Readable<T>, at: AtOf<T>): CursorOf<T> | undefined;
  find<T extends CoreTreeType, Tree extends Readable<T>, Name extends Names<T>>(
    type: T,
    tree: Tree,
    test: Name | readonly Name[],
  ): Like<Tree, ModelOf<T>, Named<ModelOf<T>, Name>> | undefined;
  find<T extends CoreTreeType, Found extends Node<T>>(
    type: T,
    tree: Readable<T>,
    test: Guard<T, Found>,
  ): Found | undefined;
  find<T extends CoreTreeType>(type: T, tree: Readable<T>, test: Predicate<T>): Node<T> | undefined;
  findAll<T extends CoreTreeType, Tree extends Readable<T>, Name extends Names<T>>(
    type: T,
    tree: Tree,
    test: Name | readonly Name[],
  ): Like<Tree, ModelOf<T>, Named<ModelOf<T>, Name>>[];
  findAll<T extends CoreTreeType, Found extends Node<T>>(
    type: T,
    tree: Readable<T>,
    test: Guard<T, Found>,
  ): Found[];
  findAll<T extends CoreTreeType>(type: T, tree: Readable<T>, test: Predicate<T>): Node<T>[];
  cursors<T extends CoreTreeType, Name extends Names<T>>(
    type: T,
    tree: Readable<T>,
    test: Name | readonly Name[],
  ): IterableIterator<CursorOf<T, Named<ModelOf<T>, Name>>>;
  cursors<T extends CoreTreeType>(
    type: T,
    tree: Readable<T>,
    test?: Predicate<T>,
  ): IterableIterator<CursorOf<T>>;
  refs<T extends CoreTreeType>(
    type: T,
    tree: Readable<T>,
    options?: RefsOptions<AtOf<T>>,
  ): Ref<CursorOf<T>, ModelOf<T>["id"]>[];
  walk<T extends CoreTreeType>(
    type: T,
    tree: Readable<T>,
    enter: Visitor<ModelOf<T>, unknown> | undefined,
    leave?: Visitor<ModelOf<T>, unknown>,
  ): void;
  print<T extends CoreTreeType>(type: T, tree: Readable<T>, options?: PrintOptions<Readable<T>>): string;

  produce<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    recipe: NoInfer<Recipe<Tree>>,
  ): Tree;
  produce<T extends CoreTreeType, Tree extends GivenTree<T> = TreeOf<T>, Args extends unknown[] = []>(
    type: T,
    recipe: (draft: Draft<Tree>, ...args: Args) => Tree | Draft<Tree> | void,
  ): <Given extends Tree>(tree: Given, ...args: Args) => Given;
  edit<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    at: AtOf<T>,
    recipe: Recipe<Node<T>>,
  ): Tree;
  edit<T extends CoreTreeType, Tree extends GivenTree<T>, Name extends Names<T>>(
    type: T,
    tree: Tree,
    at: AtOf<T>,
    kind: Name,
    recipe: Recipe<Named<ModelOf<T>, Name>>,
  ): Tree;
  set<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    at: AtOf<T>,
    fields: Changes<ModelOf<T>, Node<T>>,
  ): Tree;
  set<T extends CoreTreeType, Tree extends GivenTree<T>, Name extends Names<T>>(
    type: T,
    tree: Tree,
    at: AtOf<T>,
    kind: Name,
    fields: Changes<ModelOf<T>, Named<ModelOf<T>, Name>>,
  ): Tree;
  insert<T extends CoreTreeType, Tree extends GivenTree<T>, const Slot extends string | Path = SlotOf<T>>(
    type: T,
    tree: Tree,
    nodes: Nodes<T>,
    place: PlaceOf<T, Slot>,
  ): Grown<ModelOf<T>, Tree>;
  remove<T extends CoreTreeType, Tree extends GivenTree<T>>(type: T, tree: Tree, at: AtOf<T>): Tree;
  removeAll<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    ats: readonly AtOf<T>[],
  ): Tree;
  replace<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    at: AtOf<T>,
    replacement: Replacement<T>,
  ): RootAfter<ModelOf<T>, Tree>;
  move<T extends CoreTreeType, Tree extends GivenTree<T>, const Slot extends string | Path = SlotOf<T>>(
    type: T,
    tree: Tree,
    at: AtOf<T>,
    place: PlaceOf<T, Slot>,
  ): Grown<ModelOf<T>, Tree>;
  moveAll<T extends CoreTreeType, Tree extends GivenTree<T>, const Slot extends string | Path = SlotOf<T>>(
    type: T,
    tree: Tree,
    ats: readonly AtOf<T>[],
    place: PlaceOf<T, Slot>,
  ): Grown<ModelOf<T>, Tree>;
  canMove<T extends CoreTreeType, const Slot extends string | Path = SlotOf<T>>(
    type: T,
    tree: GivenTree<T>,
    at: AtOf<T>,
    place: PlaceOf<T, Slot>,
  ): boolean;
  canMoveAll<T extends CoreTreeType, const Slot extends string | Path = SlotOf<T>>(
    type: T,
    tree: GivenTree<T>,
    ats: readonly AtOf<T>[],
    place: PlaceOf<T, Slot>,
  ): boolean;
  canInsert<T extends CoreTreeType, const Slot extends string | Path = SlotOf<T>>(
    type: T,
    tree: GivenTree<T>,
    nodes: Nodes<T>,
    place: PlaceOf<T, Slot>,
  ): boolean;
  duplicate<T extends CoreTreeType, Copied extends GivenNode<T> | readonly GivenNode<T>[]>(
    type: T,
    nodes: Copied,
    options?: { newId?(old: string | number): string | number },
  ): Copied;
  rewrite<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    rules: Visitor<ModelOf<T>, Outcome<Item<T>>>,
    options?: RewriteOptions,
  ): RootAfter<ModelOf<T>, Tree>;
  rewriteAsync<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    rules: Visitor<ModelOf<T>, AsyncOutcome<Item<T>>>,
    options?: AsyncRewriteOptions,
  ): Promise<RootAfter<ModelOf<T>, Tree>>;
  filter<T extends CoreTreeType, Tree extends GivenTree<T>>(
    type: T,
    tree: Tree,
    test: Test<T>,
    options?: FilterOptions,
  ): Tree;
  share<T extends CoreTreeType, Tree extends GivenTree<T>>(type: T, previous: GivenTree<T>, next: Tree): Tree;

  equals<T extends CoreTreeType>(type: T, a: Readable<T>, b: Readable<T>): boolean;
  hash<T extends CoreTreeType>(type: T, tree: Readable<T>): number;
  thaw<T extends CoreTreeType, Tree extends Readable<T>>(type: T, tree: Tree): Thawed<ModelOf<T>, Tree>;

  parse<T extends CoreTreeType, Root extends Names<T> | undefined = undefined>(
    type: T,
    value: unknown,
    options?: ParseOptions<Root>,
  ): Rooted<ModelOf<T>, NoInfer<Root>>;
  safeParse<T extends CoreTreeType, Root extends Names<T> | undefined = undefined>(
    type: T,
    value: unknown,
    options?: ParseOptions<Root>,
  ): Parsed<Rooted<ModelOf<T>, NoInfer<Root>>>;
  decode<T extends CoreTreeType, Root extends Names<T> | undefined = undefined>(
    type: T,
    input: string | ArrayBufferView | ArrayBuffer,
    options?: ParseOptions<Root> & { readonly maxBytes?: number },
  ): Rooted<ModelOf<T>, NoInfer<Root>>;
  encode<T extends CoreTreeType>(type: T, tree: Readable<T>, options?: EncodeOptions): string;
}
