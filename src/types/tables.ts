import type { REMOVE } from "../traverse/signals";
import type { AnyTreeType, Cursor, Folded, KindIn, Model, Named, NameIn } from "./model";

/** A function type that is checked as a method is, so that a base type's handler fits an extended type's table. */
type Handler<Args extends unknown[], R> = { handle(...args: Args): R }["handle"];

/** The nodes that a table's entry gets. */
type Entry<M extends Model, Name> = Name extends "_" ? M["node"] : Named<M, Name>;

type Entries<M extends Model> = NameIn<M> | "_";

/** A table with what it must have: `_`, or some of the groups and all the kinds that those leave out. */
type Covering<M extends Model, Table> =
  string extends KindIn<M>
    ? Table
    : (Table & Has<"_">) | Choices<Table, M["groups"], keyof M["groups"], KindIn<M>>;

type Has<Names> = { readonly [Name in Names & PropertyKey]: {} };

type LastOf<Union> = (Union extends unknown ? (take: (member: Union) => void) => void : never) extends (
  take: infer Both,
) => void
  ? Both extends (member: infer Last) => void
    ? Last
    : never
  : never;

/**
 * A choice omits the groups that it does without, so that the compiler reports the gaps of the choice
 * nearest to the given table. Each group doubles the choices, so after seven the rest count as given,
 * and only the run-time check sees a gap in them.
 */
type Choices<Table, Groups, Left, Needed, Unused = never, Count extends 0[] = [], Group = LastOf<Left>> = [
  Left,
] extends [never]
  ? Omit<Table, Unused & PropertyKey> & Has<Needed>
  : Count["length"] extends 7
    ? Choices<Table, Groups, never, Exclude<Needed, Groups[Left & keyof Groups]>, Unused>
    : | Choices<
          Table,
          Groups,
          Exclude<Left, Group>,
          Exclude<Needed, Groups[Group & keyof Groups]> | Group,
          Unused,
          [...Count, 0]
        >
      | Choices<Table, Groups, Exclude<Left, Group>, Needed, Unused | Group, [...Count, 0]>;

export type MethodTable<M extends Model, R, Args extends unknown[]> = Covering<
  M,
  {
    readonly [Name in Entries<M>]?: Handler<[node: Entry<M, Name>, ...args: Args], R>;
  }
>;

export type FoldTable<M extends Model, R, Args extends unknown[]> = Covering<
  M,
  {
    readonly [Name in Entries<M>]?: Handler<
      [folded: Folded<Entry<M, Name>, M["node"], R>, node: Entry<M, Name>, ...args: Args],
      R
    >;
  }
>;

/** A function for all nodes, or a table that may leave kinds out. */
export type Visitor<M extends Model, R> =
  | ((node: M["node"], cursor: Cursor<M["node"]>) => R)
  | {
      readonly [Name in Entries<M>]?: Handler<
        [node: Entry<M, Name>, cursor: Cursor<M["node"], Entry<M, Name>>],
        R
      >;
    };

/** A node, a list to splice in, `REMOVE`, or nothing to keep the node. */
export type Outcome<Node> = Node | readonly Node[] | typeof REMOVE | undefined | void;

/** A node of a kind that may not exist yet. */
type Unknown<M extends Model> = { readonly [Tag in M["tag"]]: string | number };

/**
 * A `method` table for plugins to build on. Its handlers know nothing of their nodes' children but that
 * `self` takes them, so an extended type can spread the table and call any handler with its own nodes.
 */
export type OpenTable<
  T extends AnyTreeType,
  R,
  Args extends unknown[] = [],
  M extends Model = T["~model"],
> = (
  // With a member beside its signature, `self` is compared as a method is, and not as a callback.
  self: Handler<[node: Unknown<M>, ...args: Args], R> & { readonly length: number },
) => {
  readonly [Kind in KindIn<M>]: (node: Folded<M["nodes"][Kind], M["node"], Unknown<M>>, ...args: Args) => R;
};
