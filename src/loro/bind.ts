// `bind` and its public types. It checks the arguments, and hands the work to live.ts.

import type { LoroDoc } from "loro-crdt";
import { schemaOf } from "../declare/brand";
import { entriesOf } from "../declare/options";
import { fail, show, type Issue, type Path } from "../error";
import type { GivenTree, NodeOf, RootAfter, TreeOf, TreeShape } from "../types/model";
import { isObject, own } from "../value/object";
import type { Placed } from "./conflicts";
import { checkFunction, Live, type Repair } from "./live";

/** Something that the document holds and nobody removed, but that a merge had to hide. */
export type LiveConflict<T extends TreeShape> = Placed &
  (
    | {
        /** Its slot was full, its parent is gone, or an undo took it away with another peer's work in it. */
        readonly type: "overfilled" | "orphan";
        /** A valid node, which can be inserted again. */
        readonly value: NodeOf<T>;
      }
    | {
        /** It lacks a child, fails a check, is a rival seed, has a kind or slot that this type lacks, or is damaged. */
        readonly type: "emptied" | "check" | "seed" | "unknown" | "invalid";
        readonly value: unknown;
        /** What is wrong with `value`, with paths that start there. If it is valid, the fault of the check above it that it broke. */
        readonly issues?: readonly Issue[];
      }
    | {
        /** A field's merged value that failed a check, or what was typed into a text that another peer took away. */
        readonly type: "field";
        readonly value: unknown;
      }
  );

/** What may take a tree's place. A root whose kind is known must keep it. */
type Successor<T extends TreeShape, Tree> = TreeOf<T> extends Tree ? GivenTree<T> : Tree;

/** The type of a tree that starts as a `Root`. */
type Lasting<T extends TreeShape, Root> = [T["~model"]["forest"] | T["~model"]["loose"]] extends [false]
  ? RootAfter<T["~model"], Root>
  : TreeOf<T>;

/** The options of `bind`. */
export interface BindOptions<T extends TreeShape, Tree = GivenTree<T>> {
  /** The tree to seed an empty document with. Peers who give equal ones, ids included, get one tree. */
  readonly initial?: Tree;
  /** Gives the tree to show when no valid root is left. It must depend on its arguments alone. */
  readonly repair?: (raw: unknown, issues: readonly Issue[]) => Successor<T, Lasting<T, NoInfer<Tree>>>;
  /** The name of the `LoroTree` in the document. The default is `"kindtree"`. */
  readonly name?: string;
}

/** The options of `update`. */
interface UpdateOptions {
  /**
   * Where the caret stands in a text after this change, in UTF-16 units. It tells a space typed before a space from one
   * typed after it, which matters when another peer types there too.
   */
  readonly caret?:
    { readonly id: string | number; readonly field: string | Path; readonly offset: number } | undefined;
  /** The origin of the Loro commit. An `UndoManager` leaves out those that its `excludeOriginPrefixes` name. */
  readonly origin?: string | undefined;
}

/** A tree that lives in a Loro document. No function uses `this`. `Absent` is `undefined` where it may not be seeded yet. */
export interface LiveTree<T extends TreeShape, Tree = TreeOf<T>, Absent = undefined> {
  /** The frozen, valid tree. It is the same object until it changes, and then shares all that it can with the last. */
  get(this: void): Tree | Absent;
  /** Writes what a function makes of the present tree, as one Loro commit. If anything throws, nothing is written. */
  update(this: void, change: (tree: Tree) => Successor<T, Tree>, options?: UpdateOptions): void;
  /** Calls a listener after each change of the tree or its conflicts, until the function that it gives is called. */
  subscribe(this: void, listener: () => void): () => void;
  /** What merges had to hide. It is the same list until it changes. */
  conflicts(this: void): readonly LiveConflict<T>[];
  /** Drops the conflicts with an id, for all peers. One comes back only if it gains work that this peer had not seen. */
  dismiss(this: void, id: string | number): void;
  /** Stops listening to the document and lets go of it, so that `doc.free()` can release it. */
  dispose(this: void): void;
}

/**
 * Keeps a tree in a Loro document, which any Loro transport or store can then share. The tree type needs ids.
 * Bind before you make an `UndoManager`, as seeding changes the peer id for a moment.
 */
export function bind<T extends TreeShape, Root extends GivenTree<T>>(
  type: T,
  doc: LoroDoc,
  options: BindOptions<T, Root> & { readonly initial: Root },
): LiveTree<T, Lasting<T, Root>, never>;
export function bind<T extends TreeShape>(type: T, doc: LoroDoc, options?: BindOptions<T>): LiveTree<T>;
export function bind(
  type: TreeShape,
  doc: LoroDoc,
  options: BindOptions<TreeShape> = {},
): LiveTree<TreeShape> {
  const schema = schemaOf(type);
  entriesOf(options, [], ["initial", "repair", "name"], "bad-argument");
  const { initial, repair, name = "kindtree" } = options;
  if (!schema.hasIds) fail("bad-schema", "Found a tree type with no option `id`; live editing needs ids.");
  if (!isObject(doc) || typeof doc.getTree !== "function")
    fail("bad-argument", `Found ${show(doc)} as a document; expected a LoroDoc.`);
  if (repair !== undefined) checkFunction(repair, "repair");
  if (typeof name !== "string" || !/^(?!cid:)[\w .:-]+$/.test(name))
    fail("bad-argument", `Found ${show(name)} as a name; expected letters, digits, spaces or any of "_.:-".`);
  const taken = own(doc.getShallowValue(), name);
  if (typeof taken === "string" && !taken.endsWith(":Tree"))
    fail(
      "bad-encoding",
      `found a Loro ${taken.split(":").at(-1)}; expected a Tree. Choose another \`name\`.`,
      [name],
    );

  const live = new Live(schema, doc, name, repair as Repair | undefined);
  try {
    if (initial !== undefined) live.seed(initial);
  } catch (error) {
    live.dispose();
    throw error;
  }
  return Object.freeze({
    get: () => live.get(),
    update: (change: unknown, options?: unknown) => live.update(change, options),
    subscribe: (listener: unknown) => live.subscribe(listener),
    conflicts: () => live.conflicts() as readonly LiveConflict<TreeShape>[],
    dismiss: (id: unknown) => live.dismiss(id),
    dispose: () => live.dispose(),
  });
}
