import { mapRefs } from "../check/refs";
import { startCopy } from "../edit/draft/start";
import { set } from "../edit/structure";
import { issuesOf } from "../error";
import { rootCursor, type Cursor } from "../read/cursor";
import { forNodes, traverse } from "../read/walk";
import type { Name, Node } from "../shape/node";
import { equals } from "../value/equals";
import type { TreeSpace } from "./space";

/** A tree with the cursors of its nodes in document order, its ids and its number of levels. */
export interface Census {
  readonly tree: Node;
  /** The cursor of the root, or of a forest's list. */
  readonly top: Cursor;
  readonly all: Cursor[];
  readonly ids: Name[];
  readonly levels: number;
}

export function censusOf({ schema }: TreeSpace, tree: Node): Census {
  const top = rootCursor(schema, tree);
  const all: Cursor[] = [];
  traverse(
    top,
    forNodes(schema, (_, cursor) => all.push(cursor)),
  );
  const ids = all.flatMap(({ id }) => id ?? []);
  return { tree, top, all, ids, levels: all.reduce((most, { depth }) => Math.max(most, depth + 1), 0) };
}

/** Whether two trees differ in more than their ids and meta. */
export function differs({ schema }: TreeSpace, a: Node, b: Node): boolean {
  return !equals(a, b, { ignore: [...schema.idPath, ...(schema.meta?.names ?? [])] });
}

/**
 * The result of an edit, if it succeeds and takes the tree no further out of the space than it was: a
 * user's example may be over the budget, or refer to nodes elsewhere. A reference whose node the edit
 * took away is pointed at the first node if `mends`, and otherwise rules the edit out.
 */
export function attempt(
  space: TreeSpace,
  before: Census,
  mends: boolean,
  edit: () => Node | undefined,
): Node | undefined {
  const { schema, maxNodes, maxDepth } = space;
  let result: Node | undefined;
  issuesOf(() => {
    let tree = edit();
    if (!tree || !space.hasRoots(tree)) return;
    const { all, ids, levels } = censusOf(space, tree);
    if (all.length > Math.max(maxNodes, before.all.length) || levels > Math.max(maxDepth, before.levels))
      return;
    const gone = new Set<unknown>(before.ids);
    for (const id of ids) gone.delete(id);
    for (const cursor of all) {
      for (const { name, picksIds } of space.sources.get(cursor.tag)!) {
        let dangles = false;
        const value =
          picksIds && mapRefs(cursor.node[name], (ref) => (gone.has(ref) ? ((dangles = true), ids[0]) : ref));
        if (dangles && !mends) return;
        if (dangles) tree = set(startCopy(schema, tree), cursor, undefined, { [name]: value });
      }
    }
    result = tree;
  });
  return result;
}
