// What the docs say of a shape, in naive code on plain data. It calls nothing of the library.
import { isDeepStrictEqual } from "node:util";
import { clone } from "../laws";
import { STAR } from "./declare";

export const isObject = (value) => typeof value === "object" && value !== null;
export const isRecord = (value) => isObject(value) && !Array.isArray(value);
export const keysOf = (value) => (Array.isArray(value) ? [...value.keys()] : Object.keys(value));
export const valueAt = (value, path) =>
  path.reduce((part, key) => (isObject(part) && Object.hasOwn(part, key) ? part[key] : undefined), value);

export function modelOf(shape) {
  const { traits, tag, untagged, idPath } = shape;
  const metaKeys = [...shape.meta, ...(shape.parent ? [shape.parent] : [])];
  const isTagged = (value) => isRecord(value) && tag !== undefined && value[tag] !== undefined;

  const kindOf = (node) => (tag && node[tag]) ?? { some: "leaf", all: "box" }[untagged] ?? node.role;
  const idOf = (node) =>
    idPath && !shape.withoutId.includes(kindOf(node)) ? valueAt(node, idPath) : undefined;
  const declaredSlotsOf = (node) => shape.kinds.find(({ name }) => name === kindOf(node)).slots;

  /**
   * The slots of a node in document order, each with its `keys`, its `spec` and its `content`. Under a "*",
   * `entry` is the keys that lead to what the last "*" reached.
   */
  function slotsOf(node) {
    const specs = !traits.auto
      ? declaredSlotsOf(node)
      : Object.keys(node)
          .filter((key) => ![...metaKeys, idPath?.[0]].includes(key) && [node[key]].flat().some(isTagged))
          .map((key) => ({ keys: [key] }));
    const reach = (specs, keys, entry) => {
      const content = valueAt(node, keys);
      if (specs[0]?.keys.length === keys.length) return [{ keys, entry, content, spec: specs[0] }];
      const stepOf = (spec) => spec.keys[keys.length];
      return [...new Set(specs.map(stepOf))].flatMap((step) => {
        const along = specs.filter((spec) => stepOf(spec) === step);
        if (step !== STAR) return reach(along, [...keys, step], entry);
        return keysOf(content ?? []).flatMap((key) => reach(along, [...keys, key], [...keys, key]));
      });
    };
    return reach(specs, []);
  }

  /** Each node in document order, as `{ node, path, depth, parent, slot, index, children }`. */
  function placesOf(tree) {
    const places = [];
    const visit = (content, path, parent, slot) =>
      (Array.isArray(content) ? [...content.entries()] : [[undefined, content]])
        .filter(([, node]) => isRecord(node))
        .map(([index, node]) => {
          const depth = parent ? parent.depth + 1 : 0;
          const place = {
            node,
            path: index === undefined ? path : [...path, index],
            depth,
            parent,
            slot,
            index,
          };
          places.push(place);
          place.children = slotsOf(node).flatMap((slot) =>
            visit(slot.content, [...place.path, ...slot.keys], place, slot),
          );
          return place;
        });
    visit(tree, []);
    return places;
  }
  const nodesOf = (tree) => placesOf(tree).map(({ node }) => node);
  const pathsOf = (tree) => placesOf(tree).map(({ path }) => path);

  /** A mutable copy with no `meta` and no `parent`. */
  function withoutMeta(tree) {
    const copy = clone(tree);
    for (const node of nodesOf(copy)) {
      for (const key of metaKeys) delete node[key];
      for (const path of shape.metaPaths) dropAt(node, path);
      // Only `data` holds tagged objects that are no nodes.
      if (!traits.defined) dropFromTagged(node.data);
    }
    return copy;
  }

  function dropAt(holder, [step, ...rest]) {
    for (const key of !isObject(holder) ? [] : step === STAR ? keysOf(holder) : [step]) {
      if (rest.length > 0) dropAt(holder[key], rest);
      if (rest.length === 0 || (step !== STAR && isDeepStrictEqual(holder[key], {}))) delete holder[key];
    }
  }

  function dropFromTagged(value) {
    if (isTagged(value)) for (const key of metaKeys) delete value[key];
    if (isObject(value)) Object.values(value).forEach(dropFromTagged);
  }

  /** The keys of each record under a "*". In no other record does their order count. */
  function orderOf(tree) {
    const ways = (node) =>
      declaredSlotsOf(node).flatMap(({ keys }) =>
        keys.includes(STAR) ? [keys.slice(0, keys.indexOf(STAR))] : [],
      );
    const records = traits.auto
      ? []
      : nodesOf(tree).flatMap((node) => ways(node).map((way) => valueAt(node, way)));
    return records.filter(isRecord).map(keysOf);
  }

  /** Whether an edit from one tree to the other would be no change. */
  const isSame = (a, b) => isDeepStrictEqual(a, b) && isDeepStrictEqual(orderOf(a), orderOf(b));

  /** What `Type.equals` should say: meta, the order of keys and the sign of 0 do not count. */
  const equals = (a, b) => isDeepStrictEqual(...[a, b].map((tree) => asJson(withoutMeta(tree))));

  /** Whether the ids are unique, and each slot of a defined tree holds what it must. */
  function isValid(tree) {
    const places = placesOf(tree);
    const ids = places.map(({ node }) => idOf(node)).filter((id) => id !== undefined);
    const isFilled = ({ spec, content }) => spec.holds !== "required" || isRecord(content);
    return (
      new Set(ids).size === ids.length &&
      places.every(
        ({ node, slot }) =>
          (slot?.spec.accepts?.includes(kindOf(node)) ?? true) && slotsOf(node).every(isFilled),
      )
    );
  }

  return {
    kindOf,
    idOf,
    declaredSlotsOf,
    slotsOf,
    placesOf,
    nodesOf,
    pathsOf,
    withoutMeta,
    orderOf,
    isSame,
    equals,
    isValid,
  };
}

export const asJson = (value) => JSON.parse(JSON.stringify(value));
