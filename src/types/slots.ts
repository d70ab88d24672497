// The types that follow a node to its slots: what a fold's handler gets, and what can stand in a slot.

import type { Path } from "../error";
import type { Model } from "./model";
import type { Name, Plain } from "./names";

/**
 * The routes of one kind, from its entry in a table of slots. A route is the list of keys from a node to a slot.
 * A table such as ESLint's is only known to hold strings, and `"auto"` names none. Then each field that is typed as a node is taken for
 * a slot: the node's own fields (`[string]`) or, if the table may hold paths, those at any depth (`string[]`).
 */
export type RoutesOf<Entry> = Entry extends readonly (infer Slot)[]
  ? number extends Entry["length"]
    ? Slot extends string
      ? [string]
      : readonly string[]
    : RouteOf<Slot>
  : Entry extends "auto"
    ? [string]
    : never;

type RouteOf<Slot> = Slot extends string ? [Slot] : Slot;

/** The routes that are not spelt out. */
type Vague<R> = R extends readonly string[] ? (string extends R[number] ? R : never) : never;

/** What `cursor.slot` may be on a route: its key, or its path with a key in the place of each `"*"`. */
export type Reached<R> = R extends readonly [infer Key extends string]
  ? Key extends "*"
    ? string | readonly [Name]
    : Key
  : [Vague<R>] extends [never]
    ? { readonly [At in keyof R]: R[At] extends "*" ? Name : R[At] }
    : string | Path;

/** The kinds that a member of a union may have. */
export type KindsOf<Node, Tag, Untagged> =
  | (Tag extends keyof Node ? Extract<Node[Tag], Name> : never)
  | ([Lacking<Node, Tag>] extends [never] ? never : Untagged);

/** The members of a union that may lack a tag. */
export type Lacking<Node, Tag> = [Tag] extends [never]
  ? Node
  : Node extends Record<Tag & string, {}>
    ? never
    : Node;

type RoutesFor<Routes, Kind> = string extends Kind
  ? Routes[keyof Routes]
  : Kind extends keyof Routes
    ? Routes[Kind]
    : `${Kind & Name}` extends infer Key extends keyof Routes
      ? Routes[Key]
      : Routes["_" & keyof Routes];

/** What is left of the routes that go through a key. */
type Past<R, Key> = R extends readonly [infer First, ...infer Rest]
  ? First extends "*"
    ? Rest
    : Key extends First
      ? Rest
      : never
  : never;

export type IsAny<Value> = 0 extends 1 & Value ? true : false;

export type Item<Value> = Value extends readonly (infer Inner)[] ? Inner : Value;

/** Nodes, and the result that stands for them in a fold. */
type Case = [nodes: unknown, result: unknown];

export type ResultFor<Node, Cases> = Cases extends Case ? (Node extends Cases[0] ? Cases[1] : never) : never;

/** A node with each child replaced by an `R`. */
export type Folded<M extends Model, Node, R> = FoldedInto<M, Node, [object, R]>;

/** A node with each child replaced by the result of its case. */
export type FoldedInto<M extends Model, Node, Cases> = Node extends unknown
  ? FoldedBy<M, Node, RoutesFor<M["routes"], Plain<KindsOf<Node, M["tag"], M["untagged"]>>>, Cases>
  : never;

type FoldedBy<M extends Model, Node, Routes, Cases> = {
  readonly [Key in keyof Node as Exclude<Key, M["parent"]>]: IsAny<Node[Key]> extends true
    ? Node[Key]
    : [Vague<Routes>] extends [never]
      ? FoldedAlong<Node[Key], Past<Routes, Key>, Cases>
      : FoldedByType<Node[Key], M["node"], Cases, [Routes] extends [readonly [string]] ? false : true>;
} & {};

type FoldedAlong<Value, Routes, Cases> = [Routes] extends [never]
  ? Value
  : [] extends Routes
    ? FoldedSlot<Value, Cases>
    : Value extends readonly (infer Inner)[]
      ? FoldedAlong<Inner, Past<Routes, number>, Cases>[]
      : Value extends object
        ? { [Key in keyof Value]: FoldedAlong<Value[Key], Past<Routes, Key>, Cases> }
        : Value;

/** Holes and scalars stay as they are. */
type FoldedSlot<Value, Cases> =
  IsAny<Value> extends true
    ? Value
    : Value extends readonly (infer Inner)[]
      ? (Inner extends object ? ResultFor<Inner, Cases> : Inner)[]
      : Value extends object
        ? ResultFor<Value, Cases>
        : Value;

type FoldedByType<Value, Node, Cases, IsDeep> = Value extends readonly (infer Inner)[]
  ? IsAny<Inner> extends true
    ? Value
    : [IsDeep, Extract<Inner, Node>] extends [false, never]
      ? Value
      : FoldedByType<Inner, Node, Cases, IsDeep>[]
  : Value extends Node & object
    ? ResultFor<Value, Cases>
    : [IsDeep, Value] extends [true, object]
      ? { [Key in keyof Value]: FoldedByType<Value[Key], Node, Cases, IsDeep> }
      : Value;

/** The types of all that stands in the slots of a union's members. */
export type Held<Union, Routes, Tag, Untagged, Parent, Node = Union> = Node extends unknown
  ? HeldBy<
      Union,
      [Parent] extends [never] ? Node : Omit<Node, Parent & string>,
      RoutesFor<Routes, Plain<KindsOf<Node, Tag, Untagged>>>
    >
  : never;

/** The children that some nodes may have. Where the types do not say, that is any node. */
export type ChildOf<M extends Model, Parent> =
  OrAll<
    M["node"],
    Members<M["node"], Held<M["node"], M["routes"], M["tag"], M["untagged"], M["parent"], Parent>>
  > extends infer Child extends M["node"]
    ? Child
    : never;

/** A slot may be typed wider than the union, as by a base interface. */
type Members<Union, Value> = Value extends Union ? Value : Extract<Union, Value>;

type OrAll<Union, Some> = [Some] extends [never] ? Union : Some;

type HeldBy<Union, Node, R> =
  R extends Vague<R>
    ? Extract<
        Within<Node> | (R extends readonly [string] ? never : Within<Exclude<Within<Node>, Union>>),
        Union
      >
    : HeldAlong<Node, R>;

/** What the fields of a record hold, singly or in lists. A field of type `any` says nothing. */
type Within<Value> = Value extends object
  ? { [Key in keyof Value]-?: IsAny<Item<Value[Key]>> extends true ? never : Item<Value[Key]> }[keyof Value]
  : never;

type HeldAlong<Value, R> = R extends readonly [infer First, ...infer Rest]
  ? Value extends readonly (infer Inner)[]
    ? HeldAlong<Inner, Rest>
    : Value extends object
      ? HeldAlong<Value[(First extends "*" ? keyof Value : First) & keyof Value], Rest>
      : never
  : Shaped<Item<Value>>;

/** Drops `unknown`, `object` and the like, which every root would fit. */
type Shaped<Value> = Value extends object ? ([keyof Value] extends [never] ? never : Value) : never;
