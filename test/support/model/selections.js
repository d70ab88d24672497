// Steps on several nodes at once. steps.js says what a step is.
import assert from "node:assert/strict";
import { copyOf, indexOf, nodesOf } from "./layout.js";
import { renewIds } from "./steps.js";

/** Layouts name their slots so that the order of paths is the order of the document. */
function byPath({ path: a }, { path: b }) {
  const at = a.findIndex((key, index) => key !== b[index]);
  return a[at] < b[at] ? -1 : 1;
}

/** Up to four places in any order, some near each other; and those that are inside no other, in document order. */
function selectionOf({ places, at, number }) {
  const picks = [at, at + 1, at >> 3, at + 2].slice(0, 1 + (number % 4));
  const chosen = [...new Set(picks.map((pick) => places[pick % places.length]))];
  const isInside = ({ parent }) => parent !== undefined && (chosen.includes(parent) || isInside(parent));
  return { chosen, tops: chosen.filter((place) => !isInside(place)).sort(byPath) };
}

/** Takes nodes out, and gives what each carries along. */
function takeOut({ check }, tops) {
  check(tops.every(({ slot }) => slot));
  const shares = tops.map((place) => place.slot.isShared?.(indexOf(place)));
  return tops.map((place, at) => {
    const carried = place.slot.splice(indexOf(place), 1, []);
    return shares[at] ? undefined : carried;
  });
}

export const selections = {
  removeAll(scene) {
    const { chosen, tops } = selectionOf(scene);
    return {
      model: () => takeOut(scene, tops),
      edit: (tree) => scene.Type.removeAll(tree, scene.addresses(tree, chosen)),
    };
  },

  moveAll(scene) {
    const { Type, layout, model, target, relation, inner, number, check, put, place, addresses } = scene;
    const { chosen, tops } = selectionOf(scene);
    const slot = relation === "into" ? inner : target.slot;
    if (relation === "into" && inner?.isWild && tops.length > 1) return undefined;
    return {
      model() {
        // A place beside a node that moves is where that node was.
        const holder = relation === "into" ? target : target.parent;
        check(slot && !tops.some(({ node }) => nodesOf(layout, node).includes(holder.node)));
        if (!slot.isList) return (check(tops.length === 1), put(tops[0].node, takeOut(scene, tops)[0]));
        const mark = { slot, node: {} };
        put(mark.node);
        const carried = takeOut(scene, tops);
        tops.forEach(({ node }, at) => slot.splice(indexOf(mark), 0, [node], carried[at]));
        slot.splice(indexOf(mark), 1, []);
      },
      edit(tree) {
        const args = [tree, addresses(tree, chosen), place(tree)];
        if (number < 6 || !layout.isValid(model)) return Type.moveAll(...args);
        const can = Type.canMoveAll(...args);
        try {
          const result = Type.moveAll(...args);
          assert.ok(can, "canMoveAll refused a move that was made.");
          return result;
        } catch (error) {
          if (error instanceof scene.kindtree.TreeError)
            assert.ok(!can, "canMoveAll allowed a refused move.");
          throw error;
        }
      },
    };
  },

  duplicateAll(scene) {
    const { Type, layout, target, relation, inner, number, check, put, place, addresses } = scene;
    const { tops } = selectionOf(scene);
    if (relation === "into" && inner?.isWild) return undefined;
    const newId = (old) => `${old}*${number}`;
    return {
      model() {
        check(tops.length === 1 || (relation === "into" ? inner : target.slot)?.isList);
        const copies = tops.map(({ node }) => renewIds(layout, copyOf(node), newId));
        for (const copy of relation === "after" ? copies.reverse() : copies) put(copy);
      },
      edit(tree) {
        const nodes = addresses(tree, tops).map((at) => Type.get(tree, at));
        return Type.insert(tree, Type.duplicate(nodes, { newId }), place(tree));
      },
    };
  },
};
