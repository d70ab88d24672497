// The types of tables of handlers, and the check that a table covers every kind.

import type { REMOVE } from "../read/signals";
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
}

type Sort = "method" | "fold" | "visit";

/** The keys of a record, less its index signatures. */
type Listed<Record> = keyof {
  [Key in keyof Record as Literal<Key>]: 0;
};

/** A table in which each entry is optional. */
type Table<M extends Model, S extends Sort, R, Args extends unknown[]> = {
  readonly [Entry in Listed<M["nodes"]> | Listed<M["groups"]> | "_"]?: Handlers<
    M,
    Named<M, Entry>,
    R,
    Args
  >[S];
} & (string extends NameIn<M>
  ? { readonly [name: Name]: Handlers<M, M["named"][string], R, Args>[S] | AnyHandler<R> | undefined }
  : number extends Exclude<NameIn<M>, Literal<NameIn<M>>>
    ? { readonly [name: number]: Handlers<M, M["named"][number], R, Args>[S] | AnyHandler<R> | undefined }
    : unknown);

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
type Covering<M extends Model, Table> =
  string extends NameIn<M>
    ? Table
    : (Table & Has<"_">) | Chosen<Table, Choices<M["groups"], keyof M["groups"], KindIn<M>>>;

/** A choice omits the groups that it does without, so that the compiler reports the gaps of the nearest choice. */
type Chosen<Table, Choice> = Choice extends [infer Unused, infer Needed]
  ? Omit<Table, Unused & PropertyKey> & Has<Needed>
  : never;

type Has<Names> = { readonly [Name in Names & PropertyKey]: {} };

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
  Covering<M, Table<M, "method", R, Args>> | Fallback<M, "method", R, Args>;

/** The table of `fold` and `memoFold`: a handler for each kind, by its name, by a group or as `_`. */
export type FoldTable<M extends Model, R, Args extends unknown[]> =
  Covering<M, Table<M, "fold", R, Args>> | Fallback<M, "fold", R, Args>;

/** A function for all nodes, or a table that may leave kinds out. */
export type Visitor<M extends Model, R> =
  | ((node: M["node"], cursor: Cursor<M["node"], M["node"], M["slot"]>) => R)
  | Table<M, "visit", R, []>
  | Fallback<M, "visit", R, []>
  | AnyCallback<M, R>;

/** A node, a list to splice in, `REMOVE`, or nothing to keep the node. */
export type Outcome<Node> = Node | readonly Node[] | typeof REMOVE | undefined | void;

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
