// `describeTree` and `describeShape`, which make a tree type for trees that exist already.

import { brand } from "../declare/brand";
import { describe } from "../declare/describe";
import { describedConstructors } from "../declare/make";
import type { Options } from "../declare/options";
import type { Path } from "../error";
import type { Schema } from "../shape/schema";
import type { DescribedModel, LooseModel } from "../types/described";
import type { Model } from "../types/model";
import type { MergeBy, Name, Plain, Unions } from "../types/names";
import type { KindsOf, Lacking } from "../types/slots";
import { bind, coreTypeOf, type CoreTree, type Entry, type TreeType } from "./tree-type";

/** A field's name, or a path of them. In a slot's path, `"*"` stands for each key or index. */
type KeyOrPath = string | readonly string[];

/** The slots of each kind. `_` serves the kinds that are not listed, and `"auto"` finds slots by their tags. */
type SlotsDeclaration<Slots> = { readonly [Kind in keyof Slots]: readonly KeyOrPath[] | "auto" | undefined };

type PlainSlots = { readonly [kind: string]: readonly string[] | "auto" | undefined };

type GroupsDeclaration = { readonly [group: string]: readonly Name[] };

/** Only a list that is spelt out is checked. Babel's table of aliases, for one, is typed wider than it is. */
type CheckedGroups<Groups, Kind> = {
  readonly [Group in keyof Groups]: Groups[Group] extends readonly [unknown, ...unknown[]]
    ? readonly (Kind | Plain<Kind>)[]
    : unknown;
};

interface DescribeOptions<Node, Tag, Groups, Id, Untagged, Forest, Scalars, Parent, Root = Name> {
  /** The field that holds the kind. The default is `"kind"`; with `untagged`, it is no field. */
  readonly tag?: Tag;
  /** Named sets of kinds. They may overlap. */
  readonly groups?: Groups;
  /** The field that holds a unique id, or the path to it. Nodes may lack it. */
  readonly id?: Id;
  /** Makes an id for `make`, `create` and `duplicate`. The default gives random strings. */
  readonly newId?: () => string | number;
  /** The kind of a node that has no tag, or a function from such a node to its kind. No tag is ever added. */
  readonly untagged?: Untagged | ((node: Node) => Untagged);
  /** Strings, numbers and booleans may stand in slots. They are kept, and not visited. */
  readonly scalars?: Scalars;
  /** A tree is a list of nodes, not one node. */
  readonly forest?: Forest;
  /** The kind or group of the root, or of each top-level node. Loaders ask for it, and edits keep it. */
  readonly root?: Root;
  /** How `diff` and `merge` go into a field: `"key"` by its records' keys, `"text"` by words. Other fields are whole values. */
  readonly mergeBy?: MergeBy<string>;
  /** Fields that say where a node came from, such as `"loc"` or `["extra", "parenStart"]`. They count for nothing when nodes are compared, and go by reference. */
  readonly meta?: readonly KeyOrPath[];
  /** Slots that take one node, and not a list, when an insert finds them absent. */
  readonly single?: readonly string[];
  /** A slot that an edit empties loses its key, in place of keeping `null` or `[]`. */
  readonly omitEmpty?: boolean;
  /** Kinds in which what stands at the id's place is data. */
  readonly withoutId?: readonly Name[];
  /** The field that links back up. It is dropped on the way in, and the tree type's `thaw` puts it back. */
  readonly parent?: Parent;
}

/** With `untagged`, the tag has no default. `Written` is the option as it was given, or `string` if it was not. */
type TagOf<Tag, Written, Untagged> = [Untagged] extends [never]
  ? Tag
  : string extends Written
    ? never
    : Written;

/** Without `untagged`, each member must have the tag. */
type CheckedTag<Union, Untagged> = [Untagged] extends [never] ? keyof Union : string;

type Described<E extends Entry, M extends Model> = E extends "main"
  ? TreeType<M>
  : E extends "core"
    ? CoreTree<M>
    : Pick<CoreTree<M>, "~model" | "kinds">;

export interface DescribeTree<E extends Entry> {
  <Union extends object>(): <
    Tag extends (keyof Union & string) | (string & {}) = "kind" & keyof Union,
    const Groups extends GroupsDeclaration = {},
    const Id extends KeyOrPath = never,
    const Slots extends SlotsDeclaration<Slots> = PlainSlots,
    Untagged extends Name = never,
    Forest extends boolean = false,
    Scalars extends boolean = false,
    Parent extends string = never,
    Written extends string = string,
    Root extends Name = never,
  >(
    slots: Slots,
    options?: DescribeOptions<
      Lacking<Union, TagOf<Tag, Written, Name>>,
      Tag,
      Groups,
      Id,
      Untagged,
      Forest,
      Scalars,
      Parent,
      Root
    > & { readonly tag?: Written } & NoInfer<{
        readonly tag?: CheckedTag<Union, Untagged>;
        readonly groups?: CheckedGroups<Groups, KindsOf<Union, TagOf<Tag, Written, Untagged>, Untagged>>;
      }>,
  ) => Described<
    E,
    DescribedModel<
      Union,
      TagOf<Tag, Written, Untagged>,
      Unions<Groups>,
      Id,
      Slots,
      Untagged,
      Forest,
      Scalars,
      Parent,
      Root
    >
  >;
  <
    Tag extends string = "kind",
    Slots extends SlotsDeclaration<Slots> = PlainSlots,
    Untagged extends Name = never,
    Forest extends boolean = false,
    Scalars extends boolean = false,
    Written extends string = string,
  >(
    slots: Slots,
    options?: DescribeOptions<
      Readonly<Record<string, unknown>>,
      Tag,
      GroupsDeclaration,
      KeyOrPath,
      Untagged,
      Forest,
      Scalars,
      string
    > & { readonly tag?: Written },
  ): Described<
    E,
    LooseModel<
      TagOf<Tag, Written, Untagged>,
      Slots[keyof Slots] extends PlainSlots[string] ? string : string | Path,
      Untagged,
      Forest,
      Scalars
    >
  >;
}

/**
 * Serves a union type that exists already, such as a parser's AST: `describeTree<Union>()(slots, options)`.
 * It takes just the child slots of each kind; other fields are kept unchecked. Called at once with the
 * slots, it gives a loosely typed tree type.
 */
export const describeTree = /* @__PURE__ */ describer((schema) =>
  bind(described(schema)),
) as DescribeTree<"main">;

/**
 * Serves a union type that exists already, such as a parser's AST: `describeTree<Union>()(slots, options)`.
 * It takes just the child slots of each kind; other fields are kept unchecked. Called at once with the
 * slots, it gives a loosely typed tree type.
 */
export const describeCoreTree = /* @__PURE__ */ describer(described) as DescribeTree<"core">;

/**
 * `describeTree` without `make`. Each function that takes the tree type first takes it, and a bundle that only
 * reads trees then lacks the code that checks and copies them.
 */
export const describeShape = /* @__PURE__ */ describer((schema) =>
  brand(schema, { kinds: Object.freeze([...schema.names]) }),
) as DescribeTree<"shape">;

function described(schema: Schema): object {
  return coreTypeOf(schema, describedConstructors(schema));
}

/** A call with no arguments only names the union type, so it gives the function again. */
function describer(toType: (schema: Schema) => object): object {
  const self = (...args: [slots?: unknown, options?: Options]): object =>
    args.length === 0 ? self : toType(describe(args[0], args[1]));
  return self;
}
