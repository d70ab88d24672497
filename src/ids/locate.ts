// Resolves an *at*, the argument by which a user names a node, to a cursor.

import { proofOf } from "../check/proof";
import { fail, failAs, formatPath, show } from "../error";
import { follow, isCursor, rootCursor, type Cursor } from "../read/cursor";
import { STOP } from "../read/signals";
import { traverse } from "../read/traverse";
import { isName, type Name, type Node } from "../shape/node";
import { explainKind, type Schema } from "../shape/schema";
import { isImmutable } from "../value/copy";
import { baseOf, isDraft } from "../value/drafts";
import { isObject } from "../value/object";
import { indexAt, isIndex } from "./id-index";

/** Finds an id in a tree that is not immutable. */
export type IdFinder = (schema: Schema, root: Cursor, id: Name) => Cursor | undefined;

/** Resolves an *at*: a path, an id, a node or a cursor, perhaps from an earlier version. Only `[]` in a forest gives a carrier. */
export function locate(
  schema: Schema,
  tree: unknown,
  at: unknown,
  findId: IdFinder = searchForId,
): Cursor | undefined {
  const root = rootCursor(schema, tree);
  if (Array.isArray(at)) {
    const found = follow(root, at);
    return found?.kind.isCarrier && found !== root ? undefined : found;
  }
  if (!isName(at) && !isObject(at)) failAs(at, "a position", "a path, an id, a node or a cursor");
  const node = isObject(at) && isCursor(at) ? at.node : (at as Node);
  if (isObject(at) && !schema.kindFor(schema.tagOf(node)))
    fail("bad-argument", `As a position, ${explainKind(schema, node)}`);
  const id = idAt(schema, at);
  if (id === undefined) {
    const wanted = isDraft(tree) ? node : baseOf(node);
    const isIt = (other: Node): boolean => other === wanted || baseOf(other) === wanted;
    const there = isCursor(at) ? follow(root, at.path) : undefined;
    return there && isIt(there.node) ? there : findSole(root, isIt, "this very node");
  }
  if (!schema.hasIds)
    fail(
      "bad-argument",
      `Found ${show(id)} as a position, but this tree type has no option \`id\`; expected a path, a node or a cursor.`,
    );
  const proof = proofOf(schema, root.node);
  if (!proof && !isImmutable(root.node)) return findId(schema, root, id);
  return (isIndex(proof) && proof.guess(root, id)) || indexAt(schema, root.node).guess(root, id);
}

/** The id that an *at* is or has. */
export function idAt(schema: Schema, at: unknown): Name | undefined {
  return isName(at) ? at : isObject(at) ? schema.idOf(isCursor(at) ? at.node : at) : undefined;
}

/** Refuses an *at* that led to no node. */
export function failAbsent(schema: Schema, at: unknown): never {
  if (Array.isArray(at)) fail("not-found", "found no node; expected a path through slots to one.", [...at]);
  const id = idAt(schema, at);
  fail(
    "not-found",
    id === undefined
      ? "Found that node nowhere in this tree. Without an id, a node is lost once it is edited; use a path."
      : `Found no node with the id ${show(id)}; expected an id that is in this tree.`,
  );
}

function searchForId(schema: Schema, root: Cursor, id: Name): Cursor | undefined {
  return findSole(root, (node) => schema.idOf(node) === id, `the id ${show(id)}`);
}

function findSole(root: Cursor, isIt: (node: Node) => boolean, what: string): Cursor | undefined {
  const found: Cursor[] = [];
  traverse(root, (node, cursor) => !cursor.kind.isCarrier && isIt(node) && found.push(cursor) > 1 && STOP);
  const [first, second] = found;
  if (!second) return first;
  const code = first.id === undefined ? "ambiguous" : "duplicate-id";
  fail(
    code,
    `found ${what}, which stands at ${formatPath(first.path)} too; use a path or a cursor.`,
    second.path,
  );
}
