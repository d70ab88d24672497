// The types of tables of handlers, and the check that a table covers every kind.

import type { REMOVE } from "../read/signals";
import type { Packed, Unpacked } from "./brief";
import type { FoldedByGroup, ResultOfEach } from "./groups";
import type { CoreTreeType, KindIn, Model, Named, NameIn } from "./model";
import type { Literal, Name } from "./names";
import type { Cursor } from "./position";
import type { Folded } from "./slots";

/** A function type that is checked as a method is, so that a base type's handler fits an extended type's table. */
export type Handler<Args extends unknown[], R> = { handle(...args: Args): R }["handle"];

/** The handler that each sort of table has for some nodes. */
interface Handlers<M extends Model, Node, R, Args extends unknown[]> {
  method: Handler<[node: Node, ...args: Args], R>;
  fold: Handler<[folded: Folded<M, Node, R>, node: Node, ...args: Args], R>;
  visit: Handler<[node: Node, cursor: Cursor<M["node"], Node, M["slot"]>], R>;
  inherit: Handler<[value: R, node: Node, child: Cursor<M["node"], M["node"], M["slot"]>], R>;
  byGroup: Handler<[folded: FoldedByGroup<M, Node, R>, node: Node, ...args: Args], ResultOfEach<M, Node, R>>;
}

type Sort = keyof Handlers<Model, never, never, []>;

/**
 * A function that may stand in a table's place. It hides what every function has, or else a handler for a kind
 * named `call` would get no types for its parameters.
 */
type Callback<Args extends unknown[], R> = {
  (...args: Args): R;
  readonly apply?: {};
  readonly arguments?: {};
  readonly bind?: {};
  readonly call?: {};
};

/** The keys of a record, less its index signatures. */
type Listed<Record> = keyof {
  [Key in keyof Record as Literal<Key>]: 0;
};

type Entries<M extends Model> = Listed<M["nodes"]> | Listed<M["groups"]> | "_";

/** A table in which each entry is optional. */
type Table<M extends Model, S extends Sort, R, Args extends unknown[]> = {
  readonly [Entry in Entries<M>]?: Handlers<M, Named<M, Entry>, R, Args>[S];
} & Unlisted<M, S, R, Args>;

/** The entries for the kinds that are only known to be strings or numbers. */
type Unlisted<M extends Model, S extends Sort, R, Args extends unknown[]> =
  string extends NameIn<M>
    ? { readonly [name: Name]: Handlers<M, M["named"][string], R, Args>[S] | AnyHandler<R> | undefined }
    : number extends Exclude<NameIn<M>, Literal<NameIn<M>>>
      ? { readonly [name: number]: Handlers<M, M["named"][number], R, Args>[S] | AnyHandler<R> | undefined }
      : unknown;

/**
 * Lets the listed entries of a table pass its index signature. The compiler cannot join these two signatures, so
 * it takes no types from here for a handler's parameters.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
type AnyHandler<R> = { (...args: never): R; <_>(...args: never): R };

/** `never` stays `never`. In a union, an intersection with a bare type parameter would have no known keys. */
type AsObject<T> = { readonly [Key in keyof T]?: unknown };

/** All that a helper can give if it is generic in its tree type, and so knows no kinds. */
type Fallback<M extends Model, S extends Sort, R, Args extends unknown[]> = AsObject<M["ifGeneric"]> & {
  readonly _: Handlers<M, Named<M, "_">, R, Args>[S];
};

/** Makes a parameter that takes a callback one by which each tree type can be assigned to `AnyTreeType`. */
export type AnyCallback<M extends Model, R> = [M["ifGeneric"] & AnyHandler<R>][0];

/** A table with what it must have: `_`, or some of the groups and all the kinds that those leave out. */
type Covering<M extends Model, S extends Sort, R, Args extends unknown[]> =
  string extends NameIn<M>
    ? Table<M, S, R, Args>
    : | Chosen<M, S, R, Args, [never, "_"]>
      | Chosen<M, S, R, Args, Choices<M["groups"], keyof M["groups"], KindIn<M>>>;

/** A choice omits the groups that it does without, so that the compiler reports the gaps of the nearest choice. */
type Chosen<M extends Model, S extends Sort, R, Args extends unknown[], Choice> = Choice extends [
  infer Unused,
  infer Needed,
]
  ? Total<
      M,
      S,
      R,
      Args,
      Packed<Partial<Record<Exclude<Entries<M>, Unused>, 0>> & Record<Needed & PropertyKey, 0>>
    > &
      Unlisted<M, S, R, Args>
  : never;

/**
 * The handlers for some keys, which are packed to print as `never`. An error prints the user's table once more for
 * each layer of an intersection, so this is one mapped type.
 */
type Total<M extends Model, S extends Sort, R, Args extends unknown[], Keys> = {
  readonly [Entry in keyof Unpacked<Keys>]: Handlers<M, Named<M, Entry>, R, Args>[S];
};

type LastOf<Union> = (Union extends unknown ? (take: (member: Union) => void) => void : never) extends (
  take: infer Both,
) => void
  ? Both extends (member: infer Last) => void
    ? Last
    : never
  : never;

/**
 * Each way to cover the kinds, as the groups that it does without and the entries that it needs. Each group
 * doubles the choices, so after seven the rest count as given, and only the run-time check sees a gap in them.
 */
type Choices<Groups, Left, Needed, Unused = never, Count extends 0[] = [], Group = LastOf<Left>> = [
  Left,
] extends [never]
  ? [Unused, Needed]
  : 7 extends Count["length"]
    ? [Unused, Exclude<Needed, Groups[Left & keyof Groups]>]
    : | Choices<
          Groups,
          Exclude<Left, Group>,
          Exclude<Needed, Groups[Group & keyof Groups]> | Group,
          Unused,
          [...Count, 0]
        >
      | Choices<Groups, Exclude<Left, Group>, Needed, Unused | Group, [...Count, 0]>;

/** The table of `method` and `match`: a handler for each kind, by its name, by a group or as `_`. */
export type MethodTable<M extends Model, R, Args extends unknown[]> =
  Covering<M, "method", R, Args> | Fallback<M, "method", R, Args>;

/** The table of `fold` and `memoFold`: a handler for each kind, by its name, by a group or as `_`. */
export type FoldTable<M extends Model, R, Args extends unknown[]> =
  Covering<M, "fold", R, Args> | Fallback<M, "fold", R, Args>;

/** What `method` takes: a table, or a function from the method itself to one. */
export type Methods<M extends Model, R, Args extends unknown[]> =
  | MethodTable<M, R, Args>
  | Callback<[self: (node: M["givenNode"], ...args: Args) => R], MethodTable<M, R, Args>>
  | AnyCallback<M, unknown>;

/** What `fold` takes: a table, or one function of the children's results. */
export type Folds<M extends Model, R, Args extends unknown[]> =
  FoldTable<M, R, Args> | Callback<[results: R[], node: M["node"], ...args: Args], R> | AnyCallback<M, R>;

/** The table of a fold whose results, `R`, are by group. */
export type GroupFolds<M extends Model, R, Args extends unknown[]> =
  Covering<M, "byGroup", R, Args> | Fallback<M, "byGroup", R, Args>;

/** What `inherit` takes: one function, or a table that may leave kinds out. */
export type Inheritance<M extends Model, V> =
  | Callback<[value: V, node: M["node"], child: Cursor<M["node"], M["node"], M["slot"]>], V>
  | Partly<M, "inherit", V>;

/** The rules of a `normalizer`, which get only the node. */
export type Rules<M extends Model, R> = Callback<[node: M["node"]], R> | Partly<M, "method", R>;

/**
 * A table that may leave kinds out. The one that leaves none out takes nothing more, but the compiler follows a
 * fault into a handler's result only if the entry is not optional.
 */
type Partly<M extends Model, S extends Sort, R> =
  | Table<M, S, R, []>
  | Total<M, S, R, [], Packed<Record<Entries<M>, 0>>>
  | Fallback<M, S, R, []>
  | AnyCallback<M, R>;

/** A function for all nodes, or a table that may leave kinds out. */
export type Visitor<M extends Model, R, Node = M["node"]> =
  Callback<[node: Node, cursor: Cursor<M["node"], Node, M["slot"]>], R> | Partly<M, "visit", R>;

/** A node, a list to splice in, `REMOVE`, or nothing to keep the node. */
export type Outcome<Node> = Node | (readonly Node[] & NoNode) | typeof REMOVE | undefined | void;

/** Rules the list out for an object with one of the usual tags, so that the compiler points at its faulty field. */
type NoNode = { readonly kind?: undefined; readonly type?: undefined };

/** An outcome, or a promise of one. The compiler takes `async () => REMOVE` to give any symbol. */
export type AsyncOutcome<Node> = Outcome<Node> | PromiseLike<Outcome<Node> | symbol>;

/** A node of a kind that may not exist yet. */
type Unknown<M extends Model> = { readonly [Tag in M["tag"]]: Name };

/**
 * A `method` table for plugins to build on. Its handlers know nothing of their nodes' children but that
 * `self` takes them, so an extended type can spread the table and call any handler with its own nodes.
 */
export type OpenTable<
  T extends Pick<CoreTreeType, "~model">,
  R,
  Args extends unknown[] = [],
  M extends Model = T["~model"],
> = (
  // With a member beside its signature, `self` is compared as a method is, and not as a callback.
  self: Handler<[node: Unknown<M>, ...args: Args], R> & { readonly length: number },
) => {
  readonly [Kind in KindIn<M>]: (node: Folded<M, M["nodes"][Kind], Unknown<M>>, ...args: Args) => R;
};
