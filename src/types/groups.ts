// Types that tell sorts of node apart, such as expressions and patterns: a model of some kinds alone, for
// `methodOf`, and a fold with a type of result for each group.

import type { KindIn, Model, Named, NameIn } from "./model";
import type { Plain } from "./names";
import type { FoldedInto, ResultFor } from "./slots";

/** The kinds that some kinds or groups stand for. */
type KindsNamed<M extends Model, Names> = Names extends keyof M["groups"] ? M["groups"][Names] : Plain<Names>;

/** The groups that have some of these kinds, cut down to them. */
type GroupsOf<M extends Model, Kinds> = {
  [
    Group in keyof M["groups"] as [M["groups"][Group] & Kinds] extends [never] ? never : Group
  ]: M["groups"][Group] & Kinds;
};

/** What a table needs of a model, for only the nodes of some kinds or groups. */
export type Only<M extends Model, Names> = Omit<M, "givenNode" | "nodes" | "groups" | "named"> & {
  readonly givenNode: M["loose"] extends true ? M["givenNode"] : Named<M, Names>;
  readonly nodes: { [Kind in KindsNamed<M, Names> & KindIn<M>]: Named<M, Kind> };
  readonly groups: GroupsOf<M, KindsNamed<M, Names>>;
  readonly named: {
    readonly [Entry in NameIn<M> | "_"]: Entry extends keyof M["groups"]
      ? Named<M, M["groups"][Entry] & KindsNamed<M, Names>>
      : Named<M, Entry extends "_" ? Names : Entry>;
  };
};

/**
 * The results of a fold whose groups each give their own type: `fold<ByGroup<{ expr: Code; pat: Binder }>>(table)`.
 * A handler gives its group's result, and a slot holds the results of its nodes' groups. A key may be a kind too.
 */
export interface ByGroup<Results extends object> {
  /** For inference only; absent at run time. */
  readonly "~byGroup": Results;
}

type Cases<M extends Model, Results> = {
  [Group in keyof Results]: [Named<M, Group>, Results[Group]];
}[keyof Results];

/** The results of some nodes. */
export type ResultOf<M extends Model, Node, Results> = ResultFor<Node, Cases<M, Results>>;

/** What one handler for all of some nodes must give: a result that fits each, as `_` may meet any of them. */
export type ResultOfEach<M extends Model, Node, Results> = (
  Node extends unknown ? (result: ResultOf<M, Node, Results>) => void : never
) extends (result: infer Each) => void
  ? Each
  : never;

export type FoldedByGroup<M extends Model, Node, Results> = FoldedInto<M, Node, Cases<M, Results>>;

/**
 * The arguments of a fold by group. Where no `ByGroup` was written out, no call has that many, so the compiler
 * passes over this signature in silence. Names that do not fit the tree type become an error that says which.
 */
export type GroupArguments<M extends Model, Results, Table> = [Results] extends [never]
  ? [never, never]
  : [
      table: [Exclude<keyof Results, NameIn<M>>] extends [never]
        ? [Ungrouped<M, Results>] extends [never]
          ? Table
          : `ByGroup has no result for the kind ${Ungrouped<M, Results> & string}`
        : `ByGroup has the unknown group ${Exclude<keyof Results, NameIn<M>> & string}`,
    ];

type Ungrouped<M extends Model, Results> = Exclude<KindIn<M>, KindsNamed<M, keyof Results>>;

/** What a fold by group gives. */
export type GroupFolder<M extends Model, Results, Args extends unknown[]> = <Tree extends M["readable"]>(
  tree: Tree,
  ...args: Args
) => Tree extends readonly (infer Top)[] ? ResultOf<M, Top, Results>[] : ResultOf<M, Tree, Results>;
