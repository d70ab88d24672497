import { mapRefs } from "../check/refs";
import { set } from "../edit/update";
import { issuesOf } from "../error";
import type { Name, Node } from "../shape/schema";
import type { Cursor } from "../traverse/cursor";
import { cursors } from "../traverse/walk";
import type { Plan } from "./plan";

/** A tree's cursors in document order, and its ids. */
export interface Census {
  readonly all: Cursor[];
  readonly ids: Name[];
}

export function censusOf({ schema }: Plan, tree: Node): Census {
  const all = [...cursors(schema, tree)];
  return { all, ids: all.flatMap(({ node }) => schema.idOf(node) ?? []) };
}

/**
 * The result of an edit, if it succeeds and gives a tree that the plan could have grown. A reference that
 * the edit left dangling is pointed at the root if `mends`, and otherwise rules the edit out.
 */
export function attempt(plan: Plan, mends: boolean, edit: () => Node): Node | undefined {
  const { schema, roots, maxNodes, maxDepth } = plan;
  let result: Node | undefined;
  issuesOf(() => {
    let tree = edit();
    const { all, ids } = censusOf(plan, tree);
    if (!roots.has(tree[schema.tag]) || all.length > maxNodes || all.some(({ depth }) => depth >= maxDepth))
      return;
    const present = new Set<unknown>(ids);
    for (const cursor of all) {
      for (const { name, picksIds } of plan.sources.get(cursor.node[schema.tag])!) {
        let dangles = false;
        const value =
          picksIds &&
          mapRefs(cursor.node[name], (ref) => (present.has(ref) ? ref : ((dangles = true), ids[0])));
        if (dangles && !mends) return;
        if (dangles) tree = set(schema, tree, cursor, undefined, { [name]: value });
      }
    }
    result = tree;
  });
  return result;
}
