// `SlotTable`, which checks a literal table of `describeTree` against its union.

import type { Name, Plain } from "./names";
import type { IsAny, Item, KindsOf, Lacking } from "./slots";

/**
 * For `satisfies` on a literal table of `describeTree`: it may name only the union's kinds and fields, and must list
 * each field that holds its nodes. `NoSlot` names the fields that hold nodes and are no slots, such as `"parent"`.
 */
export type SlotTable<Union, Tag extends string = "kind", NoSlot extends string = never> = Checked<
  Union,
  { [Node in Union as Plain<KindsOf<Node, Tag, never>> & Name]: Omit<Node, Tag | NoSlot> }
> &
  ([Lacking<Union, Tag>] extends [never]
    ? unknown
    : { readonly [kind: string]: "auto" | readonly (string | readonly string[])[] | undefined });

/** `Fields` has the fields of each kind. Without `_`, each kind needs an entry; with it, each that `_` does not serve. */
type Checked<Union, Fields> =
  | { readonly [Kind in keyof Fields]: Entry<Union, Fields[Kind]> }
  | WithDefault<Union, Fields, SlotsOf<Union, Fields[keyof Fields]> | []>;

/** A table whose `_` has one given slot, or all. Any other mix would take a member of this union for each subset. */
type WithDefault<Union, Fields, Slot> =
  | Served<Union, Fields, SlotsOf<Union, Fields[keyof Fields]>>
  | (Slot extends unknown ? Served<Union, Fields, Exclude<Slot, []>> : never);

type Served<Union, Fields, Slots> = {
  readonly _: "auto" | (Listing<Allowed<Union, Fields[keyof Fields]>> & Covering<Slots>);
} & {
  readonly [Kind in keyof Fields]?: Entry<Union, Fields[Kind]>;
} & {
  readonly [Kind in keyof Fields as SlotsOf<Union, Fields[Kind]> extends Slots ? never : Kind]: {};
};

type Entry<Union, Node> = "auto" | (Listing<Allowed<Union, Node>> & Covering<SlotsOf<Union, Node>>);

/** The optional `0` keeps the literal a tuple, from which `describeTree` reads exact slots. */
type Listing<Slot> = readonly Slot[] & { readonly 0?: Slot };

/** A list that has each of some slots. Its items' type must take each, as the parameter of its `includes`. */
type Including<Slots> = { readonly includes: (slot: Slots) => boolean };

/** A path may end in `"*"`, and so stand for all that differ only there. */
type Covering<Slots> = Including<Slots> | Including<Starred<Slots>>;

type Starred<Slot> = Slot extends [...infer Way, unknown] ? [...Way, "*"] : Slot;

/** The fields that hold nodes, and the paths to the nodes that lie deeper. */
type SlotsOf<Union, Node> = Shortened<PathsIn<Union, Node, 3, true>>;

type Shortened<Path> = Path extends [infer Key] ? (Key extends "*" ? Path : Key) : Path;

/** Any field, or a way to nodes, in which `"*"` may stand for any step and any key for a `"*"`. */
type Allowed<Union, Node> = Node extends unknown
  ? (keyof Node & string) | Loosened<PathsIn<Union, Node, 3, false> | Untyped<Node>>
  : never;

type Loosened<Path> = { readonly [At in keyof Path]: Path[At] extends "*" ? string : Path[At] | "*" };

/** What lies in a field of type `unknown` or `any` cannot be checked. */
type Untyped<Node> = {
  [Key in keyof Node]-?: unknown extends Node[Key] ? [Key, ..."*"[]] : never;
}[keyof Node];

/** The paths from a record or a list to the nodes in it, through at most `Room` more. */
type PathsIn<Union, Holder, Room extends number, IsSure> = Holder extends readonly (infer Item)[]
  ? ["*", ...PathsAt<Union, Item, Room, IsSure>]
  : {
      [Key in keyof Holder]-?: [string extends Key ? "*" : Key, ...PathsAt<Union, Holder[Key], Room, IsSure>];
    }[keyof Holder];

/**
 * Deep in a node, a value that may be other objects too is not sure to be a slot: mdast's `data.hChildren` holds
 * hast, whose text looks like mdast's.
 */
type PathsAt<Union, Value, Room extends number, IsSure> =
  IsAny<Value | Item<Value>> extends true
    ? never
    : [Extract<Item<Value>, Union>] extends [never]
      ? Deeper<Union, Value, Room, IsSure>
      : [IsSure, Room] extends [true, 0 | 1 | 2]
        ? [Extract<Item<Value>, object>] extends [Union]
          ? []
          : never
        : [];

type Deeper<Union, Value, Room extends number, IsSure> = Room extends 0
  ? never
  : Value extends RegExp | Date | ((...args: never) => unknown)
    ? never
    : Value extends object
      ? Extract<PathsIn<Union, Value, [0, 0, 1, 2][Room], IsSure>, unknown[]>
      : never;
