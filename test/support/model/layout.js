// What the model knows of a tree's shape. It reads plain data, and owes nothing to the library.

/**
 * @typedef {object} Layout One shape of tree. The steps learn all that they know of it from here.
 * @property {string} name
 * @property {(kindtree: object) => object} define Its tree type, from one build of the library.
 * @property {(value: unknown) => boolean} isNode False for a hole, a scalar or the list of a forest.
 * @property {(node: object) => string} idOf
 * @property {(node: object, id: string) => object} idFields The fields that would give a node this id.
 * @property {(node: object, text: string) => object} textFields The fields that would give it this text.
 * @property {(holder: object) => import("./slots.js").Slot[]} slotsOf
 * @property {(children: object[]) => object} root
 * @property {(id: string, children: object[]) => object} branch A node with these in its first list.
 * @property {(id: string, choice: number) => object} leaf A small subtree.
 * @property {(list: unknown[], choice: number) => void} [decorate] Adds holes, scalars or data to a growing list.
 * @property {string} leafKind The kind of some leaves, which `isLeafKind` knows, for a rule of `rewrite`.
 * @property {(node: object) => boolean} isLeafKind
 * @property {(tree: unknown) => boolean} isValid
 * @property {((node: object) => void)[]} damages Direct writes that make some nodes invalid.
 */

/** Each node with its path, and the place of its parent with its slot and index there. Parents come first. */
export function placesOf(layout, tree) {
  const places = [{ node: tree, path: [] }];
  for (const parent of places)
    for (const slot of layout.slotsOf(parent.node))
      slot.items().forEach((node, index) => {
        if (layout.isNode(node))
          places.push({ node, path: [...parent.path, ...slot.keys(index)], parent, slot, index });
      });
  return places.filter(({ node }) => layout.isNode(node));
}

export const nodesOf = (layout, tree) => placesOf(layout, tree).map(({ node }) => node);

/** Where the node of a place stands now. */
export const indexOf = ({ slot, node }) => slot.items().indexOf(node);

export const listOf = (layout, node) => layout.slotsOf(node).find(({ isList }) => isList);

/** Adds a node beneath `top` for each choice, with ids that start with `prefix`. */
export function grow(layout, top, prefix, choices) {
  const lists = [listOf(layout, top)];
  choices.forEach((choice, at) => {
    const isBranch = choice % 3 === 0;
    const node = isBranch ? layout.branch(prefix + at, []) : layout.leaf(prefix + at, choice >> 2);
    const list = lists[(choice >> 4) % lists.length];
    list.splice(list.items().length, 0, [node]);
    layout.decorate?.(list.open(), choice >> 1);
    if (isBranch) lists.push(listOf(layout, node));
  });
  return top;
}

/** A mutable copy. A hole becomes `undefined`, and a Map loses the methods that immer freezes it with. */
export function copyOf(value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return Array.from(value, copyOf);
  if (value instanceof Map) return new Map(copyOf([...value]));
  if (value instanceof Set) return new Set(copyOf([...value]));
  const copy = {};
  for (const key of Object.keys(value)) copy[key] = copyOf(value[key]);
  return copy;
}

/** Each object in a value, parents first. */
export function partsOf(value) {
  const parts = [value];
  for (const part of parts)
    for (const item of isCollection(part) ? part.values() : Object.values(part))
      if (typeof item === "object" && item !== null) parts.push(item);
  return parts;
}

export const isCollection = (value) => value instanceof Map || value instanceof Set;
