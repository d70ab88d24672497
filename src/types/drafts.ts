// Tells the type of a draft from that of a tree, and gives the writable type where there is another.

import type { Draft } from "immer";
import type { Model } from "./model";
import type { IsAny } from "./slots";

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Whether a record has a `readonly` field, or a list is `readonly`. */
type IsReadonly<Value> = Value extends readonly unknown[]
  ? Value extends unknown[]
    ? false
    : true
  : Value extends object
    ? IsSame<{ [Key in keyof Value]: 0 }, { -readonly [Key in keyof Value]: 0 }> extends true
      ? false
      : true
    : false;

/** What the fields of records and the items of lists hold. Patterns, dates and functions are not drafted. */
type Parts<Value> =
  IsAny<Value> extends true
    ? never
    : Value extends RegExp | Date | ((...args: never) => unknown)
      ? never
      : Value extends readonly (infer Item)[]
        ? Item
        : Value extends object
          ? {
              [Key in keyof Value]-?: IsAny<Value[Key]> extends true ? never : Exclude<Value[Key], RegExp>;
            }[keyof Value]
          : never;

/** Whether the nodes of a union have a `readonly` part, within two steps of a node. */
export type HasReadonly<Union> =
  true extends IsReadonly<Union | Parts<Union> | Parts<Parts<Union>>> ? true : false;

/** `Node`, writable if `Tree` is. A draft's type differs from its tree's only in that it is not `readonly`. */
export type Like<Tree, M extends Model, Node> = M["hasReadonly"] extends true
  ? true extends IsFixed<Tree extends readonly (infer Top)[] ? Top : Tree, M["tag"]>
    ? Node
    : Draft<Node>
  : Node;

type IsFixed<Node, Tag> = Node extends unknown
  ? IsReadonly<[Tag & keyof Node] extends [never] ? Node : Pick<Node, Tag & keyof Node>>
  : never;

/** A mutable copy of a tree. Types that have no `readonly` part stay as their owner wrote them. */
export type Thawed<M extends Model, Tree> = M["hasReadonly"] extends true
  ? Draft<Tree>
  : Tree extends readonly (infer Top)[]
    ? Top[]
    : Tree;
