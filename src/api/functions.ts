// Every function of a tree type, with the type first. Each is a declaration of its own, so that a bundler
// can drop those that a program does not call. Their precise types are in the entries.

import { schemaOf } from "../declare/brand";
import { create as createNode, kindNamed } from "../declare/make";
import { admitTree } from "../edit/admit-tree";
import { locateIn } from "../edit/draft/ids";
import * as recipes from "../edit/draft/produce";
import type { AnyRecipe } from "../edit/draft/recipe";
import { cursorAt, get as getNode, startCopy, startEdit } from "../edit/draft/start";
import { transform } from "../edit/draft/transform";
import { duplicate as duplicateNode } from "../edit/duplicate";
import type { Editor } from "../edit/editor";
import * as edits from "../edit/structure";
import { fail, issuesOf } from "../error";
import { failAbsent } from "../ids/locate";
import { decode as decodeTree } from "../load/decode";
import { encode as encodeTree } from "../load/encode";
import * as parsing from "../load/parse";
import { share as shareTree } from "../pair/share";
import * as finding from "../read/find";
import * as folds from "../read/fold";
import * as methods from "../read/method";
import { kindTest, toPredicate } from "../read/predicate";
import { print as printTree } from "../read/print";
import { refs as findRefs, type Reference } from "../read/refs";
import { toVisitor, walk as walkTree } from "../read/walk";
import { fastRewrite } from "../rewrite/fast-rewrite";
import { filter as filterTree } from "../rewrite/filter";
import { viewOfOriginal } from "../rewrite/original-cursors";
import { rewrite as rewriteTree, type RewriteOptions } from "../rewrite/rewrite";
import { rewriteAsync as rewriteLater, type AsyncRewriteOptions } from "../rewrite/rewrite-async";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isDraft } from "../value/drafts";
import { isObject } from "../value/object";
import * as values from "./tree-values";

type TypeFirst<Args extends unknown[], R> = (type: object, ...args: Args) => R;

function typeFirst<Args extends unknown[], R>(
  action: (schema: Schema, ...args: Args) => R,
): TypeFirst<Args, R> {
  return (type, ...args) => action(schemaOf(type), ...args);
}

function editing(
  action: (editor: Editor, first: unknown, second: unknown) => Node,
): TypeFirst<[tree: unknown, first: unknown, second?: unknown], Node> {
  return (type, tree, first, second) => action(startEdit(schemaOf(type), tree), first, second);
}

/** Whether an edit would succeed. A tree that is itself invalid is still an error. */
function asking(
  action: (editor: Editor, first: unknown, second: unknown) => Node,
): TypeFirst<[tree: unknown, first: unknown, second: unknown], boolean> {
  return (type, tree, first, second) => {
    const editor = startCopy(schemaOf(type), tree);
    return issuesOf(() => action(editor, first, second)).length === 0;
  };
}

export const create = /* @__PURE__ */ typeFirst(createNode);
export const method = /* @__PURE__ */ typeFirst(methods.method);
export const match = /* @__PURE__ */ typeFirst(methods.match);
export const fold = /* @__PURE__ */ typeFirst(folds.fold);
export const memoFold = /* @__PURE__ */ typeFirst(folds.memoFold);

export const get = /* @__PURE__ */ typeFirst(getNode);
export const cursor = /* @__PURE__ */ typeFirst(cursorAt);
export const find = /* @__PURE__ */ typeFirst(finding.find);
export const findAll = /* @__PURE__ */ typeFirst(finding.findAll);
export const cursors = /* @__PURE__ */ typeFirst(finding.cursors);
export const walk = /* @__PURE__ */ typeFirst(walkTree);
export const print = /* @__PURE__ */ typeFirst(printTree);

export const insert = /* @__PURE__ */ editing(edits.insert);
export const remove = /* @__PURE__ */ editing(edits.remove);
export const replace = /* @__PURE__ */ editing(edits.replace);
export const move = /* @__PURE__ */ editing(edits.move);
export const removeAll = /* @__PURE__ */ editing(edits.removeAll);
export const moveAll = /* @__PURE__ */ editing(edits.moveAll);
export const canMoveAll = /* @__PURE__ */ asking(edits.moveAll);
export const canMove = /* @__PURE__ */ asking(edits.move);
export const canInsert = /* @__PURE__ */ asking(edits.insert);
export const share = /* @__PURE__ */ typeFirst(shareTree);

export const parse = /* @__PURE__ */ typeFirst(parsing.parse);
export const safeParse = /* @__PURE__ */ typeFirst(parsing.safeParse);
export const decode = /* @__PURE__ */ typeFirst(decodeTree);
export const encode = /* @__PURE__ */ typeFirst(encodeTree);

export const treeEquals = /* @__PURE__ */ typeFirst(values.treeEquals);
export const treeHash = /* @__PURE__ */ typeFirst(values.treeHash);
export const treeThaw = /* @__PURE__ */ typeFirst(values.treeThaw);

export function has(type: object, name: unknown): boolean {
  return kindNamed(schemaOf(type), name) !== undefined;
}

export function is(type: object, value: unknown, name: unknown): boolean {
  const isOfKind = kindTest(schemaOf(type), name);
  return isObject(value) && isOfKind(value);
}

export function produce(type: object, first: unknown, recipe: AnyRecipe): unknown {
  const schema = schemaOf(type);
  if (typeof first !== "function") return recipes.produce(schema, first, recipe);
  return (tree: unknown, ...args: unknown[]) =>
    recipes.produce(schema, tree, (draft) => first(draft, ...args));
}

export function edit(type: object, tree: unknown, at: unknown, third: AnyRecipe, fourth?: AnyRecipe): Node {
  const hasKind = fourth !== undefined;
  return recipes.edit(schemaOf(type), tree, at, hasKind ? third : undefined, hasKind ? fourth : third);
}

export function set(type: object, tree: unknown, at: unknown, third: unknown, fourth?: unknown): Node {
  const hasKind = fourth !== undefined;
  return edits.set(
    startEdit(schemaOf(type), tree),
    at,
    hasKind ? third : undefined,
    hasKind ? fourth : third,
  );
}

export function duplicate(type: object, node: unknown, options?: { newId?: (old: Name) => Name }): unknown {
  return duplicateNode(schemaOf(type), node, options?.newId);
}

export function rewrite(type: object, tree: unknown, rules: unknown, options?: RewriteOptions): Node {
  const schema = schemaOf(type);
  return transform(schema, tree, (root) => {
    const rule = toVisitor(schema, rules, viewOfOriginal(schema, root, tree));
    return fastRewrite(schema, root, rule, rules, options) ?? rewriteTree(schema, root, rule, options);
  });
}

export async function rewriteAsync(
  type: object,
  tree: unknown,
  rules: unknown,
  options?: AsyncRewriteOptions,
): Promise<Node> {
  const schema = schemaOf(type);
  if (isDraft(tree))
    fail(
      "bad-recipe",
      "Found a draft, which is gone by the time that a rule ends; expected a tree. Await first, then edit.",
    );
  const root = admitTree(schema, tree);
  return rewriteLater(schema, root, toVisitor(schema, rules, viewOfOriginal(schema, root, tree)), options);
}

export function filter(
  type: object,
  tree: unknown,
  test: unknown,
  options?: { readonly descendants?: boolean },
): Node {
  const schema = schemaOf(type);
  const passes = toPredicate(schema, test);
  return transform(schema, tree, (root) =>
    filterTree(
      schema,
      root,
      toVisitor(schema, passes, viewOfOriginal(schema, root, tree)),
      options?.descendants === true,
    ),
  );
}

export function refs(
  type: object,
  tree: unknown,
  { to, dangling }: { readonly to?: unknown; readonly dangling?: boolean } = {},
): Reference[] {
  const schema = schemaOf(type);
  const top = to === undefined ? undefined : (locateIn(schema, tree, to) ?? failAbsent(schema, to));
  return findRefs(schema, tree, top, dangling === true);
}
