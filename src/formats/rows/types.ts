// The public types of rows. Most of this file computes the type of a row's `data`: its node less the id and
// the children.

import type { Path } from "../../error";
import type { Model, TreeShape } from "../../types/model";

/** One node of a tree, as a table holds it. */
export interface Row<
  Id = string | number,
  Slot = string | Path,
  Data = Readonly<Record<string, unknown>>,
  Index = number,
> {
  readonly id: Id;
  /** `null` for the root, and at a forest's top level. */
  readonly parent: Id | null;
  /** As `cursor.slot`: the parent's field that holds the node, or the path to it. `null` where there is no parent. */
  readonly slot: Slot | null;
  /** The position in that slot, or at a forest's top level. `null` for a root, and in a single slot. With `ranks`, mostly a key. */
  readonly index: Index | null;
  /** The node less its id and its children. Holes, scalars, wrappers and empty lists stay in it. */
  readonly data: Data;
}

/** What `fromRows` takes as a row. Each `Row` is one. */
export interface RowInput {
  readonly id: string | number;
  /** `null` or `undefined` for a root. */
  readonly parent: string | number | null | undefined;
  /** It may be left out where the parent has one slot. */
  readonly slot?: string | Path | null | undefined;
  /** Siblings are sorted by it. Left out, they keep the order of the rows. */
  readonly index?: number | bigint | string | Date | null | undefined;
  /** It is checked, so any object will do. */
  readonly data: object;
}

/** The rows of a tree type. Their `data` is a union that the tag narrows. With `ranks`, `Index` is `string | number`. */
export type RowOf<T extends TreeShape, Index = number> = Row<
  RowId<T["~model"]>,
  T["~model"]["slot"],
  RowData<T["~model"]>,
  Index
>;

type IdPath<M extends Model> = M["idPlace"] extends string ? [M["idPlace"]] : M["idPlace"];

type ValueAt<Holder, Keys> = Keys extends readonly [infer Key, ...infer Rest]
  ? Holder extends unknown
    ? Key extends keyof Holder
      ? ValueAt<Holder[Key], Rest>
      : never
    : never
  : Holder;

type NamesIn<Value> = unknown extends Value
  ? string | number
  : [Extract<Value, string | number>] extends [never]
    ? string | number
    : Extract<Value, string | number>;

/** The type of a tree type's ids. */
export type RowId<M extends Model> = NamesIn<ValueAt<M["node"], IdPath<M>>> & (string | number);

/** The `data` of a tree type's rows. */
export type RowData<M extends Model> = M["loose"] extends true
  ? M["node"]
  : {
      [Kind in keyof M["nodes"]]: Less<
        M["nodes"][Kind],
        M["routes"][(Kind extends keyof M["routes"] ? Kind : "_") & keyof M["routes"]],
        IdPath<M>,
        M["scalar"]
      >;
    }[keyof M["nodes"]];

// This repeats `Past` in types/slots.ts. To import that would split the bundled declarations in another place, and
// a library built on kindtree could then not name the types that it infers.
/** What is left of the paths that go through a key. */
type Beyond<Paths, Key> = Paths extends readonly [infer First, ...infer Rest]
  ? First extends "*"
    ? Rest
    : Key extends First
      ? Rest
      : never
  : never;

type EndsAt<Paths, Key> = [] extends Beyond<Paths, Key> ? true : false;

/** A part less the id and the nodes that some paths lead to. */
type Less<Part, Routes, Id, Scalar> = [Routes | Id] extends [never]
  ? Part
  : Part extends readonly (infer Item)[]
    ? readonly (EndsAt<Routes, number> extends true
        ? Remains<Item, Scalar>
        : Less<Item, Beyond<Routes, number>, never, Scalar>)[]
    : Part extends object
      ? Flat<
          {
            readonly [Key in keyof Part as true extends EndsAt<Routes | Id, Key> ? never : Key]: Less<
              Part[Key],
              Beyond<Routes, Key>,
              Beyond<Id, Key>,
              Scalar
            >;
          } & {
            readonly [
              Key in keyof Part as [EndsAt<Routes, Key>, EndsAt<Id, Key>] extends [true, false] ? Key : never
            ]?: Remains<Part[Key], Scalar>;
          }
        >
      : Part;

/** A slot's content less its nodes. */
type Remains<Content, Scalar> = Content extends readonly (infer Item)[]
  ? readonly Extract<Item, Scalar | null>[]
  : Extract<Content, Scalar | null>;

type Flat<T> = { [Key in keyof T]: T[Key] } & {};
