import { undrafted } from "../draft/snapshot";
import { transform } from "../draft/transform";
import { settleAfter } from "../edit/settle";
import { withChildren, type Swap } from "../edit/with-children";
import type { Node, Schema } from "../shape/schema";
import { cursors } from "../traverse/walk";
import { isSame } from "../value/equals";
import { digester, toNumber } from "../value/hash";
import { append } from "../value/object";
import { matchTrees } from "./match";
import { HOLE, rootSpot, type Spot } from "./spot";

/** `next` is matched as it comes, so that only what is new in it is checked and copied. */
export function share(schema: Schema, previous: unknown, next: unknown): Node {
  return transform(schema, previous, (base) => {
    const root = rootSpot(schema, undrafted(next), true);
    matchTrees(rootSpot(schema, base, false), root, false);
    const findEqual = searcher(schema, base, root.node);
    const changed = root.isWhole ? [] : [root];
    for (const spot of changed)
      for (const child of spot.unfold()) if (!child.isWhole && child.node !== HOLE) changed.push(child);

    const reused = new Map<Spot, Node>();
    const built = new Map<Spot, Node>();
    const oldOf = (spot: Spot): Node | undefined => (spot.isWhole ? spot.partner!.node : reused.get(spot));
    for (const spot of changed.reverse()) {
      const swaps: Swap[] = [];
      let mayBeOld = true;
      for (const child of spot.unfold()) {
        if (child.node === HOLE) continue;
        const old = oldOf(child);
        const node = old ?? built.get(child)!;
        mayBeOld &&= old !== undefined;
        if (node !== child.node) swaps.push({ cursor: child.cursor, nodes: [node] });
      }
      const node = swaps.length ? withChildren(spot.node, swaps) : spot.node;
      const partner = spot.partner?.node;
      const old = mayBeOld && (isSame(node, partner) ? partner : spot.id === undefined && findEqual(node));
      (old ? reused : built).set(spot, old || node);
    }
    return settleAfter(schema, base, oldOf(root) ?? built.get(root));
  });
}

/** Finds a subtree of `base` by content. Matching is one to one, so it misses a node that now stands twice. */
function searcher(schema: Schema, base: Node, next: Node): (node: Node) => Node | undefined {
  const [digestOld, digestNew] = [digester(base), digester(next)];
  const byKind = new Map<unknown, Node[]>();
  const byContent = new Map<number, Node>();
  return (node) => {
    if (byKind.size === 0)
      for (const old of cursors(schema, base)) append(byKind, old.node[schema.tag], old.node);
    for (const old of byKind.get(node[schema.tag])?.splice(0) ?? [])
      byContent.set(toNumber(digestOld(old)), old);
    const old = byContent.get(toNumber(digestNew(node)));
    return isSame(old, node) ? old : undefined;
  };
}
