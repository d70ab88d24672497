// Random edits of a tree of any shape, each with the tree that the docs say it gives.
import { clone } from "../laws";
import { LIST_KEYS, STAR } from "./declare";
import { isObject, isRecord, keysOf, valueAt } from "./model";

/** Thrown by the model where the library must refuse. */
class Refusal extends Error {}

const startsWith = (path, start) => start.every((key, step) => path[step] === key);

export function editorOf(shape, model, grower, dice) {
  const { traits } = shape;
  const { below, chance, pick, shuffled, some } = dice;

  const atOf = ({ node, path }) => (chance(0.5) ? model.idOf(node) : undefined) ?? path;
  const nameOf = (keys) => (keys.length > 1 ? keys : keys[0]);
  const holderOf = ({ parent }, keys) => valueAt(parent.node, keys.slice(0, -1));

  /** Writes at some keys, and makes the records and lists that are missing on the way. */
  function putAt(holder, [key, ...rest], value) {
    if (rest.length === 0) return void (holder[key] = value);
    if (!isObject(valueAt(holder, [key]))) holder[key] = typeof rest[0] === "number" ? [] : {};
    putAt(holder[key], rest, value);
  }

  /** The wrapper that leaves with a node, if it has one to itself. */
  function wrapperOf({ parent, slot, index }) {
    if (index !== undefined || !slot?.entry || slot.entry.length === slot.keys.length) return undefined;
    const fellows = model
      .placesOf(parent.node)[0]
      .children.filter(({ path }) => startsWith(path, slot.entry));
    return fellows.length === 1 ? valueAt(parent.node, slot.entry) : undefined;
  }

  /** The same for two slots between which a wrapper moves along. */
  function sortOf(node, { keys }) {
    const star = keys.lastIndexOf(STAR);
    const fellows = model
      .declaredSlotsOf(node)
      .filter((other) => startsWith(other.keys, keys.slice(0, star + 1)));
    return `${keys.slice(star + 1)} of ${fellows.length}`;
  }

  /** Takes nodes out at once. A wrapper that had a node in a list stays, so those in lists go last. */
  function takeOut(tree, nodes) {
    const places = model.placesOf(tree).filter(({ node }) => nodes.includes(node));
    for (const { node } of places.sort((a, b) => Number(a.index >= 0) - Number(b.index >= 0))) {
      // The earlier ones may have shifted it, or taken it along.
      const place = model.placesOf(tree).find((other) => other.node === node);
      if (place) vacate(tree, place);
    }
  }

  function vacate(tree, place) {
    const { parent, slot, index } = place;
    if (!parent && index === undefined) throw new Refusal();
    if (!parent) return void tree.splice(index, 1);
    const drop = (keys) => {
      const holder = holderOf(place, keys);
      if (Array.isArray(holder)) holder.splice(keys.at(-1), 1);
      else delete holder[keys.at(-1)];
    };
    if (index !== undefined) {
      slot.content.splice(index, 1);
      if (traits.omitEmpty && slot.content.length === 0 && isRecord(holderOf(place, slot.keys)))
        drop(slot.keys);
    } else if (slot.entry?.length === slot.keys.length || wrapperOf(place)) drop(slot.entry);
    else if (traits.omitEmpty || slot.spec.holds === "optional") drop(slot.keys);
    else holderOf(place, slot.keys)[slot.keys.at(-1)] = null;
  }

  /**
   * The places where a node can go. Each has the `place` to give the library, the `parent` that it is in, and
   * `put(node, wrapper)`. One with a `sort` makes a wrapper, or takes the one that it is given.
   */
  function gapsOf(tree) {
    const gaps = traits.forest ? [{ place: { into: [] }, isList: true, put: (node) => tree.push(node) }] : [];
    for (const place of model.placesOf(tree)) gaps.push(...gapsBeside(tree, place), ...gapsIn(place));
    return gaps;
  }

  function gapsBeside(tree, place) {
    const { parent, slot, index } = place;
    const isAfter = chance(0.5);
    const gap = { place: { [isAfter ? "after" : "before"]: atOf(place) }, parent };
    const putIn = (list, at) => (item) => list.splice(at + Number(isAfter), 0, item);
    if (index !== undefined) return [{ ...gap, isList: true, put: putIn(slot?.content ?? tree, index) }];
    if (typeof slot?.entry?.at(-1) !== "number") return [];
    const [role] = slot.keys.slice(slot.entry.length);
    const put = putIn(holderOf(place, slot.entry), slot.entry.at(-1));
    if (role === undefined) return [{ ...gap, put }];
    const sort = sortOf(parent.node, slot.spec);
    return [{ ...gap, sort, put: (node, wrapper) => put({ ...wrapper, [role]: node }) }];
  }

  function gapsIn(parent) {
    const { node } = parent;
    const gapAt = (keys, put, more?) => ({
      place: { into: atOf(parent), slot: nameOf(keys) },
      parent,
      put,
      ...more,
    });
    const specs = model.declaredSlotsOf(node);
    const slots = traits.auto
      ? specs.map((spec) => ({ keys: spec.keys, spec, content: node[spec.keys[0]] }))
      : model.slotsOf(node);
    const old = slots.flatMap(({ keys, spec, content, entry }) => {
      if (Array.isArray(content)) return gapAt(keys, (item) => content.push(item), { isList: true });
      if (content !== undefined && content !== null) return [];
      const isSingle = content === null || entry || spec.holds || shape.single.includes(keys.at(-1));
      return gapAt(keys, (item) => putAt(node, keys, isSingle ? item : [item]));
    });
    const fresh = specs.flatMap((spec) => {
      const star = spec.keys.indexOf(STAR);
      if (star < 0 || star !== spec.keys.lastIndexOf(STAR)) return [];
      const [way, [role]] = [spec.keys.slice(0, star), spec.keys.slice(star + 1)];
      const taken = keysOf(valueAt(node, way) ?? []);
      const key = LIST_KEYS.includes(way.at(-1)) ? taken.length : pick(grower.starKeys);
      if (taken.includes(key)) return [];
      if (role === undefined) return gapAt([...way, key], (item) => putAt(node, [...way, key], item));
      const put = (item, wrapper) => putAt(node, [...way, key], { ...wrapper, [role]: item });
      return gapAt([...way, key, role], put, { sort: sortOf(node, spec) });
    });
    return [...old, ...fresh];
  }

  /** Those of some places that lie within no other of them, in document order. */
  const outermost = (places, chosen) =>
    places.filter(
      (place) =>
        chosen.includes(place) &&
        !chosen.some((other) => other !== place && startsWith(place.path, other.path)),
    );

  function moveAll(tree, chosen, gap) {
    if (chosen.some(({ path }) => gap.parent && startsWith(gap.parent.path, path))) throw new Refusal();
    const [first] = chosen;
    const isLike = gap.sort && first.slot?.entry && gap.sort === sortOf(first.parent.node, first.slot.spec);
    // A stand-in keeps the gap's place while the nodes leave theirs.
    const standIn = { ...first.node };
    gap.put(standIn, isLike ? wrapperOf(first) : undefined);
    takeOut(
      tree,
      chosen.map(({ node }) => node),
    );
    const { path } = model.placesOf(tree).find(({ node }) => node === standIn);
    const holder = valueAt(tree, path.slice(0, -1));
    if (gap.isList) holder.splice(path.at(-1), 1, ...chosen.map(({ node }) => node));
    else holder[path.at(-1)] = first.node;
  }

  /** Each gives `[function, arguments, what it does to the tree]`, or nothing if the tree has no room for it. */
  const makers = {
    set(_, place) {
      const key = pick(["text", "text", "size", "data", ...shape.meta]);
      const value =
        key !== "text" && chance(0.2) ? undefined : (grower.values[key] ?? grower.values.position)();
      const write = () => (value === undefined ? delete place.node[key] : (place.node[key] = clone(value)));
      return ["set", [atOf(place), { [key]: value }], write];
    },

    /** A recipe that writes data into a record on the way to a slot, or into a wrapper. */
    setInCarrier(_, place) {
      const { keys } =
        pick(
          model.slotsOf(place.node).filter(({ keys, spec }) => keys.length > 1 && spec.keys.at(-1) !== STAR),
        ) ?? {};
      if (!keys || !isRecord(valueAt(place.node, keys.slice(0, -1)))) return;
      const path = [...keys.slice(0, -1), pick(shape.decoys.filter((key) => key !== shape.idPath?.at(-1)))];
      const value = grower.values.text();
      const recipe = Object.assign((node) => putAt(node, path, value), { path, value });
      return ["edit", [atOf(place), recipe], () => recipe(place.node)];
    },

    /** Another order for the keys under a "*". */
    reorder(_, place) {
      const key = pick(["fields", "byName"].filter((key) => Object.keys(place.node[key] ?? {}).length > 1));
      if (!key) return;
      const order = shuffled(Object.keys(place.node[key]));
      const write = (node) =>
        void (node[key] = Object.fromEntries(order.map((name) => [name, node[key][name]])));
      return ["edit", [atOf(place), Object.assign(write, { key, order })], () => write(place.node)];
    },

    insert(tree) {
      const [gap, node] = [pick(gapsOf(tree)), grower.node(1 + below(3))];
      return gap && ["insert", [clone(node), gap.place], () => gap.put(node)];
    },

    /** An insert of a node that the tree has already. It is refused if there is an id in it. */
    insertAgain(tree, place) {
      const [gap, node] = [pick(gapsOf(tree)), clone(place.node)];
      return gap && ["insert", [clone(node), gap.place], () => gap.put(node)];
    },

    remove: (tree, place) => ["remove", [atOf(place)], () => takeOut(tree, [place.node])],

    replace(tree, place) {
      const node = grower.node(1 + below(3));
      return (
        place.path.length > 0 && ["replace", [atOf(place), clone(node)], () => putAt(tree, place.path, node)]
      );
    },

    move(tree, place) {
      const gap = pick(gapsOf(tree));
      return gap && ["move", [atOf(place), gap.place], () => moveAll(tree, [place], gap)];
    },

    removeAll(tree, _, places) {
      const chosen = some(places.slice(1), 1, 3);
      const write = () =>
        takeOut(
          tree,
          chosen.map(({ node }) => node),
        );
      return ["removeAll", [chosen.map(atOf)], write];
    },

    moveAll(tree, _, places) {
      const [chosen, gap] = [some(places.slice(1), 2, 3), pick(gapsOf(tree).filter(({ isList }) => isList))];
      const write = () => moveAll(tree, outermost(places, chosen), gap);
      return gap && chosen.length > 0 && ["moveAll", [chosen.map(atOf), gap.place], write];
    },
  };

  /** One edit of `tree`, from the makers named. Nothing if it finds none that fits. */
  function anyEdit(tree, only = Object.keys(makers)) {
    for (let tries = 0; tries < 20; tries++) {
      const after = clone(tree);
      const places = model.placesOf(after);
      const maker = pick(only);
      const made = (places.length > 0 || maker === "insert") && makers[maker](after, pick(places), places);
      if (!made) continue;
      const [name, args, write] = made;
      const edit = { name, args, apply: (Type, tree) => Type[name](tree, ...args) };
      try {
        write();
      } catch (error) {
        if (error instanceof Refusal) return edit;
        throw error;
      }
      if (!model.isValid(after)) return edit;
      const olds = new Map(places.map(({ node, path }) => [node, valueAt(tree, path)]));
      const isKept = ({ node }) => olds.has(node) && model.isSame(node, olds.get(node));
      return {
        ...edit,
        after,
        kept: () =>
          model
            .placesOf(after)
            .filter(isKept)
            .map(({ path }) => path),
      };
    }
  }

  /** One that is not refused. */
  function edit(tree, only?) {
    for (let tries = 0; tries < 20; tries++) {
      const found = anyEdit(tree, only);
      if (found?.after) return found;
    }
  }

  /** `leaf` beneath `levels` nodes that all hold the next in the same way. `seal` sees each once it is whole. */
  function nest(leaf, levels, seal = (node) => node) {
    const [top, standIn] = [0, 1].map(() => grower.node(0, [shape.kinds.at(-1).name]));
    const gap = pick(gapsIn(model.placesOf(top)[0]));
    gap?.put(standIn);
    if (!gap || !model.isValid(top)) return nest(leaf, levels, seal);
    const places = model.placesOf(top);
    const { path } = places.find(({ node }) => node === standIn);
    const own = places.filter((place) => !startsWith(place.path, path));
    const idPaths = own.flatMap(({ node, path }) =>
      model.idOf(node) === undefined ? [] : [[...path, ...shape.idPath]],
    );
    for (let level = 0; level < levels; level++) {
      const node = clone(top);
      for (const idPath of idPaths) putAt(node, idPath, grower.freshId());
      putAt(node, path, leaf);
      leaf = seal(node);
    }
    return leaf;
  }

  return { anyEdit, edit, takeOut, nest };
}
