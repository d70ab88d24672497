// The sorts of slot that layouts are made of. Each follows its holder's lists by identity, so that it still
// holds after another slot's change has shifted an index.
import { types } from "node:util";

/**
 * @typedef {object} Slot One slot of one holder, in the model or in a draft.
 * @property {boolean} isList Whether a node can go beside one that is there.
 * @property {boolean} [isLoose] The library takes more here than the model can judge, so no step aims at it.
 * @property {boolean} [isWild] Its name goes through a "*", where several new nodes would make a new list.
 * @property {(index: number) => boolean} [isShared] Whether an item's wrapper holds another node too.
 * @property {() => unknown} name What a place calls it, to add a node at its end.
 * @property {() => unknown[]} items Nodes, holes and scalars.
 * @property {(index: number) => (string | number)[]} keys The path from the holder to an item.
 * @property {(index: number, count: number, nodes: object[], carried?: object) => object | void} splice
 *   A removal may give something that the node carries along if it moves.
 * @property {() => unknown[]} [open] For a list: the stored array, fit for direct writes.
 * @property {(node: object) => unknown} [entry] For a list: what that array holds for a node.
 */

/** Whether a recipe has put a frozen object here, which immer does not draft. */
export const isStuck = (value) => value instanceof Object && !types.isProxy(value) && Object.isFrozen(value);

export const follow = (holder, path) => path.reduce((part, key) => part[key], holder);
const nameOf = (path) => (path.length > 1 ? path : path[0]);

/** A list at a path. With no path, the holder is the list, as a forest is. */
export function listSlot(holder, ...path) {
  const list = follow(holder, path);
  return {
    isList: true,
    name: () => nameOf(path),
    items: () => list,
    keys: (index) => [...path, index],
    splice: (index, count, nodes) => void list.splice(index, count, ...nodes),
    open: () =>
      path.reduce((part, key) => {
        if (isStuck(part[key])) part[key] = Array.isArray(part[key]) ? [...part[key]] : { ...part[key] };
        return part[key];
      }, holder),
    entry: (node) => node,
  };
}

/** One node or none, under a key that goes with it. */
export function singleSlot(holder, ...path) {
  const [record, key] = [follow(holder, path.slice(0, -1)), path.at(-1)];
  return {
    isList: false,
    name: () => nameOf(path),
    items: () => (record[key] === undefined ? [] : [record[key]]),
    keys: () => path,
    splice: (_index, _count, [node]) => void (node ? (record[key] = node) : delete record[key]),
  };
}

/** The nodes that are themselves entries of `[key, "*"]`. */
export const entrySlot = (holder, key) => ({
  ...listSlot(holder, key),
  isWild: true,
  name: () => [key, holder[key].length],
});

/** The nodes at `[key, "*", role]`. A wrapper may hold another node, under `otherRole`. */
export function wrappedSlot(holder, key, role, otherRole) {
  const list = holder[key];
  const entry = (node) => ({ [role]: node });
  const isShared = (index) => Boolean(otherRole && list[index][otherRole]);
  return {
    ...listSlot(holder, key),
    isWild: true,
    isShared,
    name: () => [key, list.length, role],
    items: () => Array.from(list, (wrapper) => wrapper?.[role] ?? null),
    keys: (index) => [key, index, role],
    entry,
    splice(index, count, [first, ...rest], carried) {
      if (count === 0)
        list.splice(index, 0, { ...(carried?.role === role && carried.wrapper), [role]: first });
      else if (first) list[index][role] = first;
      else if (isShared(index)) list[index][role] = null;
      else return { role, wrapper: list.splice(index, 1)[0] };
      list.splice(index + 1, 0, ...rest.map(entry));
    },
  };
}
