// The main entry's tree types: those of `kindtree/core`, with each function bound to them.

import * as functions from "./functions";
import { defineCore, describeCore } from "./core-type";
import { brand, schemaOf } from "./schema/brand";
import type { Options } from "./schema/options";
import type {
  Checked,
  CheckedKinds,
  Checks,
  Declaration,
  DefinedTree,
  FieldsDeclaration,
  GroupsDeclaration,
  KindsDeclaration,
  Unions,
} from "./types/defined";
import type { DescribedModel, DescribeOptions, LooseModel, Slots } from "./types/described";
import type { TreeType } from "./types/tree-type";

type Widened<IdType> = IdType extends string ? string : number;

/**
 * Declares the kinds of node, and gives their types, constructors and functions.
 *
 * A slot that names no known kind or group, or a kind that no finite tree can hold, is refused here.
 */
export function defineTree<
  Kinds extends KindsDeclaration,
  const Groups extends GroupsDeclaration<keyof Kinds> = {},
  Common extends FieldsDeclaration = {},
  const Aliases extends { readonly [alias: string]: keyof Kinds } = {},
  Tag extends string = "kind",
  Id extends string = never,
  IdType extends string | number = string,
>(
  kinds: Kinds & NoInfer<CheckedKinds<Kinds, keyof Kinds | keyof Groups>>,
  options?: {
    /** The field that holds the kind. The default is `"kind"`. */
    readonly tag?: Tag;
    /** Named sets of kinds. They may overlap. */
    readonly groups?: Groups;
    /** Fields that every kind has. */
    readonly common?: Common & NoInfer<Checked<Common, keyof Kinds | keyof Groups>>;
    /** The field that holds a unique id. Constructors fill it in. */
    readonly id?: Id;
    /** Makes an id. The default gives random strings. */
    readonly newId?: () => IdType;
    /** Invariants over whole nodes, by kind. Each returns `true`, or a message. */
    readonly checks?: NoInfer<
      Checks<Declaration<Kinds, Unions<Groups>, Common, Aliases, Tag, Id, string | number>, keyof Kinds>
    >;
    /** Other names or numbers by which `create` knows a kind. */
    readonly aliases?: Aliases;
  },
): DefinedTree<Declaration<Kinds, Unions<Groups>, Common, Aliases, Tag, Id, Widened<IdType>>>;
export function defineTree(kinds: unknown, options?: object): unknown {
  return bind(defineCore(kinds, options));
}

/**
 * Serves a union type that exists already, such as a parser's AST: `describeTree<Union>()(slots, options)`.
 * It takes just the child slots of each kind; other fields are carried unchecked. Called at once with the
 * slots, it gives a loosely typed tree type.
 */
export function describeTree<Union extends object>(): <
  Tag extends keyof Union & string = "kind" & keyof Union,
  const Groups extends GroupsDeclaration<Union[Tag]> = {},
  Id extends string = never,
>(
  slots: Slots,
  options?: DescribeOptions<Tag, Groups, Id>,
) => TreeType<DescribedModel<Union, Tag, Unions<Groups>, Id>>;
export function describeTree<Tag extends string = "kind">(
  slots: Slots,
  options?: DescribeOptions<Tag, GroupsDeclaration<string | number>, string>,
): TreeType<LooseModel<Tag>>;
export function describeTree(...args: [slots?: unknown, options?: Options]): unknown {
  return args.length === 0 ? describeTree : bind(describeCore(args[0], args[1]) as object);
}

/** The runtime side of a tree type from `defineCore`. */
interface Derivable {
  extend?(...args: unknown[]): object;
  without?(...args: unknown[]): object;
}

function bind(core: object & Derivable): object {
  const schema = schemaOf(core);
  const type: Record<string, unknown> = { ...core };
  for (const [name, action] of Object.entries(functions) as [string, (...args: unknown[]) => unknown][])
    type[name] = action.bind(undefined, core);
  for (const name of ["extend", "without"] as const)
    if (core[name]) type[name] = (...args: unknown[]) => bind(core[name]!(...args));
  type["~standard"] = Object.freeze({
    version: 1,
    vendor: "kindtree",
    validate(value: unknown) {
      const result = functions.safeParse(core, value);
      return result.ok ? { value: result.value } : { issues: result.issues };
    },
  });
  return brand(schema, type);
}
