// Binds the functions of the layers below to one schema. This is where the precise types meet the runtime.

import { match, method } from "./dispatch/method";
import type { AnyRecipe } from "./draft/recipe";
import { startEdit } from "./draft/start";
import { duplicate } from "./edit/duplicate";
import { filter } from "./edit/filter";
import { rewrite } from "./edit/rewrite";
import { insert, move, remove, replace, succeeds } from "./edit/structure";
import { edit, get, produce, set } from "./edit/update";
import { decode } from "./io/decode";
import { encode } from "./io/encode";
import { parse, safeParse } from "./io/parse";
import { print } from "./io/print";
import { share } from "./match/share";
import { brand } from "./schema/brand";
import { define, type Declaration as Source } from "./schema/define";
import { declare, extend, without } from "./schema/derive";
import { describe } from "./schema/describe";
import { constructors, create, kindNamed } from "./schema/make";
import type { Options } from "./schema/options";
import type { Name, Node, Schema } from "./shape/schema";
import { fold, memoFold } from "./traverse/fold";
import { locate } from "./traverse/locate";
import { cursors, find, findAll, walk } from "./traverse/walk";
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
import type { Model } from "./types/model";
import type { TreeType } from "./types/tree-type";
import { isObject } from "./value/object";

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
  return bindDefined(declare(kinds, options));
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
  return args.length === 0 ? describeTree : bind(describe(args[0], args[1]));
}

function bindDefined(source: Source): object {
  return bind(define(source), {
    extend: (kinds: unknown, options?: Options) => bindDefined(extend(source, kinds, options)),
    without: (...kinds: string[]) => bindDefined(without(source, kinds)),
  });
}

function bind(schema: Schema, more?: object): object {
  const withSchema =
    <Args extends unknown[], R>(action: (schema: Schema, ...args: Args) => R) =>
    (...args: Args): R =>
      action(schema, ...args);
  const functions: Record<Exclude<keyof TreeType<Model>, "~model">, unknown> = {
    make: constructors(schema),
    kinds: Object.freeze([...schema.names]),
    create: withSchema(create),
    has: (name: unknown) => kindNamed(schema, name) !== undefined,
    is: (value: unknown, name: unknown) => schema.guard(name)(isObject(value) ? value : {}),

    method: withSchema(method),
    match: withSchema(match),
    fold: withSchema(fold),
    memoFold: withSchema(memoFold),

    get: withSchema(get),
    cursor: withSchema(locate),
    find: withSchema(find),
    findAll: withSchema(findAll),
    cursors: withSchema(cursors),
    walk: withSchema(walk),
    print: withSchema(print),

    produce: (first: unknown, recipe: AnyRecipe) =>
      typeof first === "function"
        ? (tree: unknown, ...args: unknown[]) => produce(schema, tree, (draft) => first(draft, ...args))
        : produce(schema, first, recipe),
    edit: (tree: unknown, at: unknown, third: AnyRecipe, fourth?: AnyRecipe) =>
      fourth === undefined ? edit(schema, tree, at, undefined, third) : edit(schema, tree, at, third, fourth),
    set: (tree: unknown, at: unknown, third: unknown, fourth?: unknown) =>
      fourth === undefined ? set(schema, tree, at, undefined, third) : set(schema, tree, at, third, fourth),
    insert: (tree: unknown, nodes: unknown, place: unknown) => insert(startEdit(schema, tree), nodes, place),
    remove: (tree: unknown, at: unknown) => remove(startEdit(schema, tree), at),
    replace: (tree: unknown, at: unknown, replacement: unknown) =>
      replace(startEdit(schema, tree), at, replacement),
    move: (tree: unknown, at: unknown, place: unknown) => move(startEdit(schema, tree), at, place),
    canMove: (tree: unknown, at: unknown, place: unknown) =>
      succeeds(schema, tree, (editor) => move(editor, at, place)),
    canInsert: (tree: unknown, nodes: unknown, place: unknown) =>
      succeeds(schema, tree, (editor) => insert(editor, nodes, place)),
    duplicate: (node: Node, options?: { newId?: (old: Name) => Name }) =>
      duplicate(schema, node, options?.newId),
    rewrite: withSchema(rewrite),
    filter: withSchema(filter),
    share: withSchema(share),

    parse: withSchema(parse),
    safeParse: withSchema(safeParse),
    decode: withSchema(decode),
    encode: withSchema(encode),
    "~standard": Object.freeze({
      version: 1,
      vendor: "kindtree",
      validate(value: unknown) {
        const result = safeParse(schema, value);
        return result.ok ? { value: result.value } : { issues: result.issues };
      },
    }),
  };
  return brand(schema, { ...functions, ...more });
}
