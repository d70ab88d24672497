// Draws a shape: first its traits, then a declaration that has them.
import { t } from "kindtree";

export const STAR = "*";

/** A `"*"` after one of these keys stands for the indexes of a list, and after any other for a record's keys. */
export const LIST_KEYS = ["rows", "cells", "args", "pairs"];

/** By trait, the slots that it allows. Each entry is declared whole or not at all. */
const SLOTS = {
  keys: [[["children"]], [["body"]], [["left"], ["right"]], [["a/b~c"]]],
  paths: [[["props", "items"]], [["props", "deep", "one"]]],
  stars: [[["fields", STAR]], [["props", "map", STAR]], [["rows", STAR]]],
  wrappers: [
    [["args", STAR, "value"]],
    [["byName", STAR, "value"]],
    [
      ["pairs", STAR, "key"],
      ["pairs", STAR, "value"],
    ],
    [["table", "rows", STAR, "cells", STAR]],
  ],
};

/** The last keys of the slots that mostly hold one node. */
export const SINGLES = ["left", "right", "one", "key", "value"];

/** What a filter can ask for. Each is true or false, but for `ids`. */
export function drawTraits({ chance, pick }) {
  const defined = chance(0.25);
  const described = (odds) => !defined && chance(odds);
  const auto = described(0.15);
  const tabled = (odds) => !auto && described(odds);
  const ids = pick(defined ? ["all", "all", "none"] : ["all", "all", "some", "none"]);
  const meta = chance(0.5);
  return {
    defined,
    /** Which nodes have one: "all", "some" or "none". */
    ids,
    idPath: ids !== "none" && described(0.35),
    withoutId: ids === "some" && chance(0.5),
    forest: chance(0.3),
    untagged: tabled(0.3),
    auto,
    paths: tabled(0.5),
    stars: tabled(0.5),
    wrappers: tabled(0.4),
    scalars: described(0.25),
    /** Lists may have `null` in them. */
    holes: described(0.4),
    single: described(0.3),
    omitEmpty: described(0.25),
    meta,
    metaPaths: meta && described(0.4),
    parent: described(0.3),
    mergeBy: chance(0.3),
    /** Numbers may be -0, which JSON cannot hold. */
    negativeZero: chance(0.15),
  };
}

/**
 * The facts that the model goes by, and the `table` and `options` that tell the library the same. A kind is
 * `{ name, slots }`, and a slot `{ keys }`; in a defined tree also `holds` and perhaps `accepts`.
 */
export function drawShape(dice, traits) {
  const { chance, pick, some } = dice;
  const untagged = traits.untagged ? pick(["some", "all", "by a function"]) : undefined;
  const tag = untagged && untagged !== "some" ? undefined : pick(["kind", "type", "type", "$t"]);
  const idKey = pick(["id", "id", "uid"]);
  const names = untagged === "all" ? ["box"] : ["leaf", "box", !traits.defined && chance(0.2) ? 7 : "pair"];
  const shape = {
    traits,
    tag,
    untagged,
    idPath: traits.ids === "none" ? undefined : traits.idPath ? [pick(["props", "attrs"]), idKey] : [idKey],
    hasNumberIds: chance(0.2),
    withoutId: traits.withoutId ? [pick(names)] : [],
    meta: traits.meta ? some(["start", "loc", "position"], 1, 2) : [],
    metaPaths: traits.metaPaths
      ? [["extra", "parenStart"], ...(traits.wrappers ? [["args", STAR, "at"]] : [])]
      : [],
    parent: traits.parent ? pick(["parent", "up"]) : undefined,
    kinds: names.map((name) => ({ name, slots: name === "leaf" ? [] : drawSlots(dice, traits, names) })),
  };
  const lastKeys = shape.kinds.flatMap(({ slots }) => slots.map(({ keys }) => keys.at(-1)));
  shape.single = traits.single ? SINGLES.filter((key) => lastKeys.includes(key)) : [];
  /** Names that mean something on a node, here or in other trees. Wherever else they stand, they are data. */
  shape.decoys = [...new Set([tag ?? "kind", "type", idKey, "loc", ...shape.meta, shape.parent ?? "parent"])];
  /** Those of them that are data on a node too. */
  shape.spareKeys = shape.decoys.filter(
    (key) => ![tag, shape.idPath?.[0], shape.parent, ...shape.meta].includes(key),
  );
  return { ...shape, table: tableOf(dice, shape), options: optionsOf(dice, shape) };
}

function drawSlots({ chance, pick, some, shuffled }, traits, names) {
  if (traits.defined)
    return [
      { keys: ["children"], holds: "list" },
      ...some(["left", "right", "a/b~c"], 0, 2).map((key) => ({
        keys: [key],
        holds: pick(["list", "required", "optional", "nullable"]),
        accepts: chance(0.3) ? ["leaf", pick(names.slice(1))] : undefined,
      })),
    ];
  const sorts = Object.keys(SLOTS).filter((sort) => traits[sort]);
  const entries = [
    ...some(SLOTS.keys, sorts.length ? 0 : 1, 2),
    ...sorts.flatMap((sort) => some(SLOTS[sort], 1, 2)),
  ];
  return shuffled(entries.flat()).map((keys) => ({ keys }));
}

function tableOf({ chance }, { traits, kinds, meta, spareKeys }) {
  if (traits.auto) return { _: "auto" };
  if (!traits.defined) {
    const rest = chance(0.4) && kinds.at(-1).name;
    const entry = ({ keys }) => (keys.length > 1 ? keys : keys[0]);
    return Object.fromEntries(kinds.map(({ name, slots }) => [name === rest ? "_" : name, slots.map(entry)]));
  }
  const slotOf = ({ holds, accepts = [] }) =>
    holds === "list"
      ? t.children(...accepts)
      : holds === "required"
        ? t.child(...accepts)
        : t.child(...accepts)[holds]();
  const fieldsOf = (slots) => ({
    text: t.string(),
    size: t.number().optional(),
    ...Object.fromEntries(["data", ...meta, ...spareKeys].map((key) => [key, t.json().optional()])),
    ...(traits.ids === "all" && { link: t.ref().optional() }),
    ...Object.fromEntries(slots.map((slot) => [slot.keys[0], slotOf(slot)])),
  });
  return Object.fromEntries(kinds.map(({ name, slots }) => [name, fieldsOf(slots)]));
}

function optionsOf({ chance }, shape) {
  const { traits, tag, untagged, idPath, meta, metaPaths, parent, withoutId, single, kinds } = shape;
  const options = {
    tag: tag === "kind" && !untagged && chance(0.5) ? undefined : tag,
    untagged: { some: "leaf", all: "box", "by a function": (node) => node.role }[untagged],
    id: traits.idPath ? idPath : idPath?.[0],
    common: traits.defined && idPath && shape.hasNumberIds && { [idPath[0]]: t.number() },
    newId: idPath && shape.hasNumberIds && counter(1e9),
    groups: { last: [kinds.at(-1).name] },
    meta: traits.meta && [...meta, ...metaPaths],
    parent,
    withoutId: traits.withoutId && withoutId,
    single: traits.single && single,
    mergeBy: traits.mergeBy && { text: "text", data: "key" },
    forest: traits.forest,
    scalars: traits.scalars,
    omitEmpty: traits.omitEmpty,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value));
}

const counter = (next) => () => next++;
