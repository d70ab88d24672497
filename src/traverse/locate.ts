import { baseOf, isDraft } from "../draft/read";
import { fail, formatPath, show } from "../error";
import { isName, type Name, type Node, type Schema } from "../shape/schema";
import { isImmutable } from "../value/copy";
import { isObject } from "../value/object";
import { isCursor, rootCursor, type Cursor } from "./cursor";
import { DraftIds } from "./draft-ids";
import { lookUp } from "./id-index";
import { cursors } from "./walk";

/** Resolves an *at*: a path, an id, a node or a cursor, perhaps from an earlier version. */
export function locate(schema: Schema, tree: unknown, at: unknown): Cursor | undefined {
  const root = rootCursor(schema, tree);
  if (Array.isArray(at)) return root.follow(at);
  if (isName(at)) return locateId(schema, root, at);
  if (!isObject(at))
    fail("bad-argument", `Found ${show(at)} as a position; expected a path, an id, a node or a cursor.`);

  const node: Node = isCursor(at) ? at.node : at;
  if (!schema.kindFor(node[schema.tag])) fail("bad-argument", `As a position, ${schema.explainKind(node)}`);
  const id = schema.idOf(node);
  if (id !== undefined) return locateId(schema, root, id);
  const wanted = isDraft(tree) ? node : baseOf(node);
  const isIt = (other: Node): boolean => other === wanted || baseOf(other) === wanted;
  const there = isCursor(at) ? root.follow(at.path) : undefined;
  return there && isIt(there.node) ? there : search(schema, root, isIt, "this very node");
}

/** Refuses an *at* that led nowhere. */
export function failAbsent(schema: Schema, at: unknown): never {
  if (Array.isArray(at)) fail("not-found", "found no node; expected a path through slots to one.", [...at]);
  const id = isName(at) ? at : schema.idOf(isCursor(at) ? at.node : (at as Node));
  fail(
    "not-found",
    id === undefined
      ? "Found that node nowhere in this tree. Without an id, a node is lost once it is edited; use a path."
      : `Found no node with the id ${show(id)}; expected an id that is in this tree.`,
  );
}

function locateId(schema: Schema, root: Cursor, id: Name): Cursor | undefined {
  if (schema.id === undefined) {
    fail(
      "bad-argument",
      `Found ${show(id)} as a position, but this tree type has no option \`id\`; expected a path, a node or a cursor.`,
    );
  }
  if (isImmutable(root.node)) return lookUp(schema, root, id);
  if (isDraft(root.node)) return DraftIds.of(schema, root.node).find(id);
  return search(schema, root, (node) => schema.idOf(node) === id, `the id ${show(id)}`);
}

function search(
  schema: Schema,
  root: Cursor,
  isIt: (node: Node) => boolean,
  what: string,
): Cursor | undefined {
  const [first, second] = cursors(schema, root.node, isIt);
  if (!second) return first;
  const code = schema.idOf(first.node) === undefined ? "ambiguous" : "duplicate-id";
  fail(
    code,
    `found ${what}, which stands at ${formatPath(first.path)} too; use a path or a cursor.`,
    second.path,
  );
}
