import { mapRefs } from "../check/refs";
import { set } from "../edit/update";
import { issuesOf } from "../error";
import type { Name, Node } from "../shape/schema";
import type { Cursor } from "../traverse/cursor";
import { cursors } from "../traverse/walk";
import { equals } from "../value/equals";
import type { TreeSpace } from "./space";

/** A tree with its cursors in document order, its ids and its number of levels. */
export interface Census {
  readonly tree: Node;
  readonly all: Cursor[];
  readonly ids: Name[];
  readonly levels: number;
}

export function censusOf({ schema }: TreeSpace, tree: Node): Census {
  const all = [...cursors(schema, tree)];
  const ids = all.flatMap(({ node }) => schema.idOf(node) ?? []);
  return { tree, all, ids, levels: all.reduce((most, { depth }) => Math.max(most, depth + 1), 0) };
}

/** Whether two trees differ in more than their ids. */
export function differs({ schema }: TreeSpace, a: Node, b: Node): boolean {
  return !equals(a, b, { ignore: schema.id === undefined ? [] : [schema.id] });
}

/**
 * The result of an edit, if it succeeds and takes the tree no further out of the space than it was: a
 * user's example may be over the budget, or refer to nodes elsewhere. A reference whose node the edit
 * took away is pointed at the root if `mends`, and otherwise rules the edit out.
 */
export function attempt(
  space: TreeSpace,
  before: Census,
  mends: boolean,
  edit: () => Node | undefined,
): Node | undefined {
  const { schema, roots, maxNodes, maxDepth } = space;
  let result: Node | undefined;
  issuesOf(() => {
    let tree = edit();
    if (!tree || !roots.has(tree[schema.tag])) return;
    const { all, ids, levels } = censusOf(space, tree);
    if (all.length > Math.max(maxNodes, before.all.length) || levels > Math.max(maxDepth, before.levels))
      return;
    const gone = new Set<unknown>(before.ids);
    for (const id of ids) gone.delete(id);
    for (const cursor of all) {
      for (const { name, picksIds } of space.sources.get(cursor.node[schema.tag])!) {
        let dangles = false;
        const value =
          picksIds && mapRefs(cursor.node[name], (ref) => (gone.has(ref) ? ((dangles = true), ids[0]) : ref));
        if (dangles && !mends) return;
        if (dangles) tree = set(schema, tree, cursor, undefined, { [name]: value });
      }
    }
    result = tree;
  });
  return result;
}
