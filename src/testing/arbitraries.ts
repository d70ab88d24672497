import type * as fc from "fast-check";
import { schemaOf } from "../declare/brand";
import { fail, show } from "../error";
import type { Node } from "../shape/node";
import type { CoreTreeType, Model, NameIn, Rooted } from "../types/model";
import { copyValue } from "../value/copy";
import { isObject, put, type Container } from "../value/object";
import { isPlain, itemsOf, valueTypeOf } from "../value/value-type";
import type { Chance } from "./grow";
import { Samples } from "./samples";
import { TreeSpace, type Constraints } from "./space";
import { step } from "./edits";

type Generators<Fields> = { readonly [Name in keyof Fields]?: fc.Arbitrary<Fields[Name]> };

export interface ArbitraryOptions<M extends Model, Root = NameIn<M>> {
  /** The kind or group of the root. */
  readonly root?: Root;
  /** The most nodes. The default is 50. */
  readonly maxNodes?: number;
  /** The most levels; a lone root is one level. By default only `maxNodes` bounds them. */
  readonly maxDepth?: number;
  /** Generators for data fields, by kind: `{ text: { value: fc.lorem() } }`. `_` serves every kind. */
  readonly fields?: { readonly [Kind in keyof M["inputs"]]?: Generators<M["inputs"][Kind]> } & {
    readonly _?: { readonly [field: string]: fc.Arbitrary<unknown> };
  };
}

type Tree<T extends CoreTreeType, Root> = Rooted<T["~model"], NoInfer<Root>>;

/**
 * Valid trees within a budget: small and large, deep and wide. They shrink by hoisting descendants,
 * dropping children and simplifying fields, and every shrink is valid too. So do your `examples`.
 */
export function arbitrary<T extends CoreTreeType, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<Tree<T, Root>>;
export function arbitrary(type: CoreTreeType, options: Constraints = {}): fc.Arbitrary<unknown> {
  return new Samples(new TreeSpace(schemaOf(type), options), { derive: (tree) => [tree] });
}

/** Two equal trees that share no object, and whose keys come in different orders. */
export function equalPair<T extends CoreTreeType, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<[Tree<T, Root>, Tree<T, Root>]>;
export function equalPair(type: CoreTreeType, options: Constraints = {}): fc.Arbitrary<unknown> {
  return new Samples(new TreeSpace(schemaOf(type), options), {
    count: 2,
    derive: (tree) => [tree, mirror(tree)],
  });
}

/**
 * Two trees that differ in one place: a field, a kind, a child more or less, or the order of two
 * neighbours. They never differ in ids or meta alone.
 */
export function unequalPair<T extends CoreTreeType, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root>,
): fc.Arbitrary<[Tree<T, Root>, Tree<T, Root>]>;
export function unequalPair(type: CoreTreeType, options: Constraints = {}): fc.Arbitrary<unknown> {
  const space = new TreeSpace(schemaOf(type), options);
  const derive = (tree: Node, chance: Chance): Node[] | undefined => {
    const other =
      step(space, chance, tree, ["set", "set", "set", "retag", "swap", "swap", "insert", "remove"]) ??
      step(space, chance, tree, ["replace"]);
    return other && [tree, other];
  };
  return new Samples(space, { count: 2, areEdits: true, derive });
}

/**
 * A list of `count` trees (5 by default). Each is one random valid edit away from the one before, and
 * shares structure with it.
 */
export function versions<T extends CoreTreeType, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: ArbitraryOptions<T["~model"], Root> & { readonly count?: number },
): fc.Arbitrary<Tree<T, Root>[]>;
export function versions(
  type: CoreTreeType,
  options: Constraints & { readonly count?: number } = {},
): fc.Arbitrary<unknown> {
  const { count = 5 } = options;
  if (!Number.isInteger(count) || count < 1)
    fail("bad-argument", `Found ${show(count)} as the count; expected 1 or more.`);
  const space = new TreeSpace(schemaOf(type), options);
  const derive = (tree: Node, chance: Chance): Node[] => {
    const trees = [tree];
    while (trees.length < count) {
      const last = trees[trees.length - 1];
      trees.push(step(space, chance, last, ["set", "insert", "remove", "replace", "move", "move"]) ?? last);
    }
    return trees;
  };
  return new Samples(space, { count, areEdits: true, derive });
}

/** An equal tree that shares only what goes by reference, with the keys of each record in reverse. */
function mirror(tree: Node): Node {
  const copy = copyValue(tree, { mode: "thaw" }) as Node;
  const objects = new Set<Container>([copy]);
  for (const object of objects) {
    const sort = valueTypeOf(object, false);
    const isRecord = sort === "record" && isPlain(object);
    const entries = isRecord ? Object.entries(object).reverse() : [];
    for (const [key, value] of entries) {
      delete object[key];
      put(object, key, value);
    }
    const isCollection = sort === "list" || sort === "Map" || sort === "Set";
    for (const part of isCollection ? itemsOf(object, sort) : entries.map(([, value]) => value))
      if (isObject(part)) objects.add(part);
  }
  return copyValue(copy) as Node;
}
