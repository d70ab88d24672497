// The steps of the model test. Each is a function from a scene (see scene.js) to two sides of one change:
//   model()     makes it in the naive tree, and calls `check` for whatever would make the library refuse;
//   edit(tree)  asks the library for it, given a tree or a draft; or else
//   write(top)  makes it by direct writes, given a draft. Such a step needs no `model`: the naive tree gets
//               the same writes.
// `hidesIds` marks direct writes that bring ids of which the library is not told, and `touchesMaps` those that
// leave a Map of the host's making. `nestsDrafts` and `reorders` are for a host's `losesNestedDrafts`.
// In a recipe, `followUp` is the step to take next. A step gives `undefined` for a scene that does not suit it.
import { types } from "node:util";
import { copyOf, grow, isCollection, listOf, nodesOf, partsOf, placesOf } from "./layout.js";
import { follow } from "./slots.js";

const retext = ({ layout, number }, node) =>
  void Object.assign(node, layout.textFields(node, `v${number % 3}`));
const reverse = (layout, node) => void listOf(layout, node)?.open().reverse();
const childrenOf = (layout, node) => listOf(layout, node)?.items().filter(layout.isNode) ?? [];
const isChosen = ({ layout, number }, node) => layout.idOf(node).at(-1).charCodeAt(0) % 4 === number % 4;

/** Takes out, from the leaves up, each node that `keeps` refuses. */
function prune(layout, holder, keeps) {
  for (const slot of layout.slotsOf(holder)) {
    for (const [index, item] of [...slot.items().entries()].reverse()) {
      if (!layout.isNode(item)) continue;
      prune(layout, item, keeps);
      if (!keeps(item)) slot.splice(index, 1, []);
    }
  }
}

export function renewIds(layout, top, newId) {
  for (const node of nodesOf(layout, top))
    Object.assign(node, layout.idFields(node, newId(layout.idOf(node))));
  return top;
}

/** New fields may carry children along, so each side takes them from its own node. */
const setting = ({ Type, source, address }, fieldsOf) => ({
  model: () => Object.assign(source.node, fieldsOf(source.node)),
  edit: (tree) => Type.set(tree, address(tree, source), fieldsOf(follow(tree, source.path))),
});

/** A recipe on an ancestor of the source, which writes to the places that `picks` takes. */
function editingBelow(scene, picks) {
  const { Type, layout, source, number, address, reach } = scene;
  let top = source;
  for (let levels = 1 + number; levels > 0 && layout.isNode(top.parent?.node); levels--) top = top.parent;
  const places = placesOf(layout, top.node).filter(picks);
  const recipe = (node) => places.forEach((place) => retext(scene, reach(node, place)));
  return { model: () => recipe(top.node), edit: (tree) => Type.edit(tree, address(tree, top), recipe) };
}

/** The library's edits of one node. */
export const edits = {
  set: (scene) => setting(scene, (node) => scene.layout.textFields(node, `v${scene.number % 3}`)),
  rename: (scene) => setting(scene, (node) => scene.layout.idFields(node, scene.freshId)),
  edit: (scene) => ({
    model: () => retext(scene, scene.source.node),
    edit: (tree) => scene.Type.edit(tree, scene.address(tree, scene.source), (node) => retext(scene, node)),
  }),
  editBelow: (scene) => editingBelow(scene, ({ node }) => node === scene.source.node),
  // So much changes that the result earns proofs, although the nodes that were passed over went unchecked.
  editMost: (scene) => editingBelow(scene, ({ node }) => !isChosen(scene, node)),
  get: (scene) => ({
    model: () => retext(scene, scene.source.node),
    write: (draft) => retext(scene, scene.Type.get(draft, scene.address(draft, scene.source))),
  }),
  reverse: ({ Type, layout, source, address }) => ({
    reorders: true,
    model: () => reverse(layout, source.node),
    edit: (tree) => Type.edit(tree, address(tree, source), (node) => reverse(layout, node)),
  }),
  insert: ({ Type, layout, freshId, put, place }) => ({
    model: () => put(layout.branch(freshId, [])),
    edit: (tree) => Type.insert(tree, layout.branch(freshId, []), place(tree)),
  }),
  remove: ({ Type, source, swap, address }) => ({
    model: () => swap([]),
    edit: (tree) => Type.remove(tree, address(tree, source)),
  }),
  wrap: ({ Type, layout, source, freshId, swap, address }) => ({
    nestsDrafts: true,
    model: () => swap([layout.branch(freshId, [source.node])]),
    edit: (tree) =>
      Type.replace(tree, address(tree, source), (old) =>
        source.parent ? layout.branch(freshId, [old]) : [],
      ),
  }),
  unwrap: ({ Type, layout, source, swap, address }) => ({
    model: () => swap(childrenOf(layout, source.node)),
    edit: (tree) =>
      Type.replace(tree, address(tree, source), (old) => (source.parent ? childrenOf(layout, old) : [])),
  }),
  duplicate({ Type, layout, source, number, put, place, address }) {
    const newId = (old) => `${old}+${number}`;
    return {
      model: () => put(renewIds(layout, copyOf(source.node), newId)),
      edit: (tree) =>
        Type.insert(tree, Type.duplicate(Type.get(tree, address(tree, source)), { newId }), place(tree)),
    };
  },
  move: ({ Type, layout, source, target, relation, check, swap, put, place, address }) => ({
    model() {
      if (target === source && relation !== "into") {
        check(source.slot?.isList);
        // Beside a wrapped node is beside its wrapper, so one that shares a wrapper gets its own.
        if (!source.slot.isShared?.(source.index)) return;
        put(copyOf(source.node));
        return swap([]);
      }
      check(!nodesOf(layout, source.node).includes(target.node));
      put(source.node, swap([]));
    },
    edit: (tree) => Type.move(tree, address(tree, source), place(tree)),
  }),
};

/** The library's edits that visit every node. They reach into loose slots too. */
export const sweeps = {
  rewrite(scene) {
    const { Type, kindtree, layout, model } = scene;
    const rule = (node) => (isChosen(scene, node) ? kindtree.REMOVE : undefined);
    return {
      model: () => prune(layout, model, (node) => !layout.isLeafKind(node) || !isChosen(scene, node)),
      edit: (tree) => Type.rewrite(tree, { [layout.leafKind]: rule }),
    };
  },
  filter(scene) {
    const { Type, layout, model } = scene;
    return {
      model: () => prune(layout, model, (node) => !isChosen(scene, node) || nodesOf(layout, node).length > 1),
      edit: (tree) => Type.filter(tree, (node) => !isChosen(scene, node)),
    };
  },
  filterWithDescendants(scene) {
    const { Type, layout, model } = scene;
    const matches = (node) => isChosen(scene, node);
    return {
      model() {
        const kept = new Set(
          nodesOf(layout, model)
            .filter(matches)
            .flatMap((node) => nodesOf(layout, node)),
        );
        prune(layout, model, (node) => kept.has(node) || nodesOf(layout, node).length > 1);
      },
      edit: (tree) => Type.filter(tree, matches, { descendants: true }),
    };
  },
};

/** A subtree that earns a proof of its own: over 32 nodes, or a list so long that one change in it does. */
function heavy({ layout, freshId, number }) {
  if (number >= 10)
    return layout.branch(
      `g${freshId}`,
      Array.from({ length: 260 }, (_, at) => layout.leaf(`g${freshId}.${at}`, 5)),
    );
  const choices = Array.from({ length: 36 + 3 * number }, (_, at) => (at * 7919 + number * 104_729) % 1009);
  return grow(layout, layout.branch(`g${freshId}`, []), `g${freshId}.`, choices);
}

/** Adds a subtree to a list by a direct write. Half of them come frozen, as a store's other slices are. */
function grafting(scene, spoil) {
  const { layout, nearestList, reach, number, at } = scene;
  return {
    hidesIds: true,
    touchesMaps: true,
    write(top) {
      const graft = heavy(scene);
      const nodes = nodesOf(layout, graft);
      spoil?.(nodes[at % nodes.length], nodes);
      if (top !== scene.model && number % 2)
        for (const part of partsOf(graft)) if (!isCollection(part)) Object.freeze(part);
      const slot = listOf(layout, reach(top, nearestList));
      slot.open().push(slot.entry(graft));
    },
  };
}

const ARRAY_METHODS = [
  (list) => list.reverse(),
  (list) => list.pop(),
  (list) => list.splice(1, 1),
  (list) => list.length > 0 && list.push(list.shift()),
  (list) => list.unshift(...list.splice(-2)),
  (list) => list.splice(1, 0, ...list.splice(0, 1)),
];

/** Direct writes that keep a tree valid, unless a graft repeats ids. */
export const writes = {
  assign: (scene) => ({ write: (top) => retext(scene, scene.reach(top, scene.source)) }),
  shuffle: ({ layout, nearestList, reach, number }) => ({
    reorders: true,
    write: (top) =>
      ARRAY_METHODS[number % ARRAY_METHODS.length](listOf(layout, reach(top, nearestList)).open()),
  }),
  graft: (scene) => grafting(scene),
  mark({ places, at, number, reach, draftsMaps }) {
    const marked = places.filter(({ node }) => node.marks);
    if (marked.length === 0) return undefined;
    const place = marked[at % marked.length];
    return {
      touchesMaps: true,
      write(top) {
        const node = reach(top, place);
        // The Map of a node that the recipe added is no draft, and may stand in other versions too.
        if (draftsMaps && types.isProxy(node)) node.marks.get("seen").add(number);
        else node.marks = new Map([["seen", new Set([...place.node.marks.get("seen"), number])]]);
      },
    };
  },
};

/** Spoils a node with a bad field or kind, a repeated id, or a hole in its list. */
function damage({ layout, to }, node, others) {
  const list = listOf(layout, node)?.open();
  const damages = [
    ...layout.damages,
    () => Object.assign(node, layout.idFields(node, layout.idOf(others[(to >> 5) % others.length]))),
    () => Object.assign(node, layout.idFields(node, layout.idOf(others[0]))),
    () => list && list.length++,
    () => list?.length > 0 && delete list[0],
    () => list?.push(undefined),
  ];
  damages[to % damages.length](node);
}

const graftSpoiled = (scene) => grafting(scene, (node, others) => damage(scene, node, others));

/** Direct writes that mostly make a tree invalid. */
export const damages = {
  spoil(scene) {
    const others = nodesOf(scene.layout, copyOf(scene.model));
    return { hidesIds: true, write: (top) => damage(scene, scene.reach(top, scene.source), others) };
  },
  graftSpoiled,
  // The edit changes all of the graft but its bad node, so a proof that it records would cover that one.
  graftSpoiledAndEdit(scene) {
    const { layout, nearestList, at } = scene;
    const slot = listOf(layout, nearestList.node);
    const path = String([...nearestList.path, ...slot.keys(slot.items().length)]);
    const followUp = (next) => {
      const source = next.places.find((place) => String(place.path) === path);
      const nodes = source && nodesOf(layout, source.node);
      const others = new Set(nodes?.filter((_, index) => index !== at % nodes.length));
      return source && editingBelow({ ...next, source }, ({ node }) => others.has(node));
    };
    return { ...graftSpoiled(scene), followUp };
  },
};
