import { types } from "node:util";
import { indexOf, listOf, placesOf } from "./layout.js";
import { isStuck } from "./slots.js";

/** The model's way to say that the library must refuse a step. */
export class Refusal extends Error {}

function check(holds) {
  if (!holds) throw new Refusal();
}

/**
 * What one step works with: the nodes of `model` that a random move picks, ways to change the model there,
 * and ways to name the same nodes to the library. An empty forest has no scene.
 */
export function sceneOf(setting, model, move) {
  const { Type, layout } = setting;
  const places = placesOf(layout, model).filter(({ slot }) => !slot?.isLoose);
  if (places.length === 0) return undefined;
  // The list of a forest is no node, and yet things go into it.
  const targets = layout.isNode(model) ? places : [...places, places[0].parent];
  const [source, target] = [places[move.at % places.length], targets[move.to % targets.length]];
  const slots = layout.slotsOf(target.node);
  const inner = slots[move.number % slots.length];
  let { relation } = move;
  if (!layout.isNode(target.node)) relation = "into";
  else if (relation === "into" && inner?.isLoose) relation = "after";

  let nearestList = target;
  while (nearestList.parent && !listOf(layout, nearestList.node)) nearestList = nearestList.parent;

  const address = (tree, { node, path }) =>
    ({
      id: () => layout.idOf(node),
      path: () => path,
      node: () => Type.get(tree, layout.idOf(node)),
      cursor: () => Type.cursor(tree, path),
    })[layout.isNode(node) ? move.by : "path"]();

  return {
    ...setting,
    ...move,
    model,
    places,
    source,
    target,
    relation,
    /** The slot of the target that "into" means. */
    inner,
    /** The place of the target or its closest ancestor that has a list. */
    nearestList,
    freshId: `x${move.number}`,
    check,
    address,
    addresses: (tree, some) => some.map((place) => address(tree, place)),
    place: (tree) => ({
      [relation]: address(tree, target),
      ...(relation === "into" && slots.length > 1 && { slot: inner.name() }),
    }),

    /** Puts nodes in place of the source, and gives what it would carry along on a move. */
    swap(nodes) {
      check(source.slot && (source.slot.isList || nodes.length < 2));
      return source.slot.splice(indexOf(source), 1, nodes);
    },

    /** Puts a node before, after or into the target. */
    put(node, carried) {
      if (relation === "into") {
        check(inner && (inner.isList || inner.items().length === 0));
        return inner.splice(inner.items().length, 0, [node], carried);
      }
      check(target.slot?.isList);
      target.slot.splice(indexOf(target) + Number(relation === "after"), 0, [node], carried);
    },

    /** A node to write to, by plain reads. What a recipe has added frozen takes the library's `get`. */
    reach(top, { path }) {
      let part = top;
      for (const key of path) if (isStuck((part = part[key]))) return Type.get(top, path);
      return !types.isProxy(part) && Object.values(part).some(isStuck) ? Type.get(top, path) : part;
    },
  };
}
