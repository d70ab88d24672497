// The types of a tree type from `describeTree`, derived from the user's union or, without one, left loose.

import type { Path } from "../error";
import type { HasReadonly } from "./drafts";
import type { Trees } from "./model";
import type { Joined, Name, Plain } from "./names";
import type { Held, KindsOf, Lacking, Reached, RoutesOf } from "./slots";

/** A node of a tree that was described without a union type. */
export type LooseNode<Tag extends string> = { readonly [Key in Tag]: string | number } & {
  readonly [field: string]: unknown;
};

type KeysOfAny<Union> = Union extends unknown ? keyof Union : never;

/** A tag that no member declares, as with Slate's plain `Descendant`, may have any value on any of them. */
type Kinds<Union, Node, Tag, Untagged> = Node extends unknown
  ? KindsOf<Node, Tag, Untagged> | ([Tag] extends [KeysOfAny<Union>] ? never : string)
  : never;

type Tagged<Union, Tag> = {
  [Node in Union as Plain<Kinds<Union, Node, Tag, never>> & Name]: Node;
};

type ByKind<Union, Tag, Untagged extends Name> = [Untagged] extends [never]
  ? Tagged<Union, Tag>
  : Without<Tagged<Union, Tag>, Untagged> & {
      [Kind in Untagged]: Lacking<Union, Tag> | Extract<Union, Record<Tag & string, Kind>>;
    };

/** As `Omit`, but it keeps the named fields of a type that has an index signature too. */
type Without<Node, Keys> = { [Key in keyof Node as Key extends Keys ? never : Key]: Node[Key] };

type Optional<Node, Keys> = Without<Node, Keys> & Partial<Pick<Node, Keys & keyof Node>>;

/** A node that may lack its id. It may lack a record on the way too, if that holds nothing else that is required. */
type IdOptional<Node, Id> = Id extends readonly [infer Key extends keyof Node, ...infer Rest]
  ? Rest extends []
    ? Optional<Node, Key>
    : IdOptional<NonNullable<Node[Key]>, Rest> extends infer Inner
      ? Without<Node, Key> &
          ({} extends Inner | Pick<Node, Key>
            ? { [_ in Key]?: Inner | Extract<Node[Key], null | undefined> }
            : { [_ in Key]: Inner })
      : never
  : Node;

type Input<Node, Omitted, Id> = Node extends unknown
  ? [Id] extends [string]
    ? Optional<Without<Node, Omitted>, Id>
    : IdOptional<Without<Node, Omitted>, Id>
  : never;

type Inputs<Nodes, Omitted, Id> = { [Kind in keyof Nodes]: Input<Nodes[Kind], Omitted, Id> };

type Lookup<Nodes, Kind> = Kind extends keyof Nodes ? Nodes[Kind] : never;

type Scalar<IsAllowed> = IsAllowed extends true ? string | number | boolean : never;

type Routes<Slots> = { [Kind in keyof Slots]: RoutesOf<Slots[Kind]> };

type KnownSlot<Slots> = Extract<Reached<RoutesOf<Slots[keyof Slots]>>, string | Path>;

/** The model of a tree type that `describeTree` made for a union. */
export interface DescribedModel<
  Union extends object,
  Tag extends string,
  Groups extends object,
  Id extends string | readonly string[],
  Slots = { readonly [kind: string]: readonly string[] },
  Untagged extends Name = never,
  Forest extends boolean = false,
  Scalars extends boolean = false,
  Parent extends string = never,
  Root = never,
> extends Trees<
  Union,
  Union,
  Forest,
  [Root] extends [never]
    ? Union
    : Extract<
        Lookup<ByKind<Union, Tag, Untagged>, Root extends keyof Groups ? Groups[Root] : Plain<Root>>,
        object
      >
> {
  readonly loose: false;
  readonly scalar: Scalar<Scalars>;
  readonly tag: Tag;
  readonly parent: Parent;
  readonly id: Name;
  readonly idPlace: Id;
  readonly kind: Kinds<Union, Union, Tag, Untagged> & Name;
  readonly untagged: Untagged;
  readonly nodes: ByKind<Union, Tag, Untagged>;
  readonly named: Joined<
    ByKind<Union, Tag, Untagged> & {
      [Group in keyof Groups]: string extends Group | Groups[Group]
        ? Union
        : Lookup<ByKind<Union, Tag, Untagged>, Groups[Group]>;
    } & { _: Union }
  >;
  readonly inputs: Inputs<ByKind<Union, Tag, Untagged>, Tag | Parent, Id>;
  readonly groups: Groups;
  readonly aliases: {};
  readonly routes: Routes<Slots>;
  readonly slot: string | KnownSlot<Slots>;
  readonly knownSlot: KnownSlot<Slots>;
  readonly held: Held<Union, Routes<Slots>, Tag, Untagged, Parent>;
  readonly hasReadonly: HasReadonly<Union>;
}

/** A node of a loose tree type. With `untagged`, it may lack the tag. */
type Loose<Tag extends string, Untagged> = [Untagged] extends [never]
  ? LooseNode<Tag>
  : LooseNode<never> & { readonly [Key in Tag]?: Name };

/** An interface has no index signature, so it is no `LooseNode`. */
type LooselyGiven<Tag extends string, Untagged> =
  Loose<Tag, Untagged> | ([Untagged] extends [never] ? { readonly [Key in Tag]: Name } : object);

/** The model of a tree type that `describeTree` made without a union. */
export interface LooseModel<
  Tag extends string,
  Slot extends string | Path = string,
  Untagged extends Name = never,
  Forest extends boolean = false,
  Scalars extends boolean = false,
> extends Trees<Loose<Tag, Untagged>, LooselyGiven<Tag, Untagged>, Forest> {
  readonly loose: true;
  readonly scalar: Scalar<Scalars>;
  readonly tag: Tag;
  readonly parent: never;
  readonly id: Name;
  readonly idPlace: string;
  readonly kind: Name;
  readonly untagged: Untagged;
  readonly nodes: { readonly [kind: string]: Loose<Tag, Untagged> };
  readonly named: { readonly [name: string]: Loose<Tag, Untagged> };
  readonly inputs: { readonly [kind: string]: { readonly [field: string]: unknown } };
  readonly groups: {};
  readonly aliases: {};
  readonly routes: {};
  readonly slot: Slot;
  readonly knownSlot: Slot;
  readonly held: never;
  readonly hasReadonly: true;
}
