// Random trees of a shape, as plain mutable data and as a parser would give them.
import { clone } from "../laws";
import { LIST_KEYS, SINGLES, STAR } from "./declare";
import { valueAt } from "./model";

const WORDS = ["ash", "birch", "cedar", "elm", "fir", "larch", "oak", "yew"];

export function growerOf(shape, model, dice) {
  const { traits, tag, idPath, decoys } = shape;
  const { below, chance, pick, some } = dice;
  let count = 0;

  const freshId = () => (shape.hasNumberIds ? ++count : `n${++count}`);
  const text = () => (chance(0.15) ? pick(WORDS) : `${pick(WORDS)} ${pick(WORDS)} w${++count}`);
  const size = () => pick([0, 1, 2.5, traits.negativeZero ? -0 : 0]);
  const decoyRecord = (most) => Object.fromEntries(some(decoys, 0, most).map((key) => [key, pick(WORDS)]));
  /** Under "auto" a tagged object right in a field would be a node, so there it stands deeper. */
  const data = () => (traits.auto || chance(0.5) ? { notes: [decoyRecord(4)], n: below(3) } : decoyRecord(4));
  const position = () => (chance(0.5) ? below(100) : { line: ++count });
  const starKeys = [...decoys, "name", "age", "a/b~", "constructor", "", "1"];

  /** What stands in a list beside its nodes. */
  const fillers = [...(traits.holes ? [null] : []), ...(traits.scalars ? ["", "words", 0, false] : [])];
  const listOf = (next) =>
    Array.from({ length: below(4) }, () => (fillers.length && chance(0.2) ? pick(fillers) : next())).filter(
      (item) => item !== undefined,
    );

  /** Fills in what one declared slot reaches. `next` gives a node, or `undefined` once there are enough. */
  function fill(holder, keys, step, next) {
    const [key, isLast] = [keys[step], step === keys.length - 1];
    const blank = () => (keys[step + 1] === STAR && LIST_KEYS.includes(key) ? [] : {});
    if (key !== STAR) {
      if (chance(0.15)) return;
      if (!isLast)
        return fill(
          (holder[key] ??= keys[step + 1] === STAR ? blank() : decoyRecord(2)),
          keys,
          step + 1,
          next,
        );
      const isSingle = chance(SINGLES.includes(key) ? 0.95 : 0.1);
      holder[key] = !isSingle
        ? listOf(next)
        : fillers.length && chance(0.1)
          ? pick(fillers)
          : (next() ?? null);
      return;
    }
    if (Object.keys(holder).length === 0)
      for (const name of some(starKeys, 0, 4)) {
        const item = !isLast ? decoyRecord(3) : chance(0.25) ? listOf(next) : next();
        if (item && Array.isArray(holder)) holder.push(item);
        else if (item) holder[name] = item;
      }
    if (isLast) return;
    for (const wrapper of Object.values(holder)) {
      if (keys[0] === "args" && chance(0.5)) wrapper.at = below(100);
      fill(wrapper, keys, step + 1, next);
    }
  }

  /** A subtree of about `budget` nodes at most, whose root is of one of the kinds named. */
  function node(budget = 2, names = shape.kinds.map(({ name }) => name)) {
    const kinds = shape.kinds.filter(({ name }) => names.includes(name));
    const { name, slots } = budget > 2 ? pick(kinds.slice(-2)) : budget < 1 ? kinds[0] : pick(kinds);
    const made = {};
    if (shape.untagged === "by a function") made.role = name;
    else if (tag && !(shape.untagged && name === "leaf")) made[tag] = name;
    const isDataId = shape.withoutId.includes(name);
    const hasId = isDataId || traits.ids === "all" || (traits.ids === "some" && chance(0.6));
    if (hasId) {
      const holder = traits.idPath ? (made[idPath[0]] = decoyRecord(2)) : made;
      holder[idPath.at(-1)] = isDataId ? pick(["n1", 1]) : freshId();
    }
    made.text = text();
    if (chance(0.4)) made.size = size();
    if (chance(0.3)) made.data = data();
    if (traits.defined && idPath && chance(0.3))
      made.link = (shape.hasNumberIds ? Number : (n) => `n${n}`)(below(count));
    for (const key of shape.spareKeys) if (chance(0.15)) made[key] = pick(WORDS);
    for (const key of shape.meta) if (chance(0.8)) made[key] = position();
    if (traits.metaPaths && chance(0.5))
      made.extra = { parenStart: below(100), ...(chance(0.5) && { raw: "r" }) };

    let left = budget - 1;
    const next = (accepts) => {
      if (left <= 0) return undefined;
      const child = node(1 + below(Math.ceil(left / 2)), accepts);
      left -= model.nodesOf(child).length;
      return child;
    };
    for (const { keys, holds, accepts } of slots) {
      if (!holds) fill(made, keys, 0, next);
      else if (holds === "list") made[keys[0]] = listOf(() => next(accepts));
      else if (holds === "required") made[keys[0]] = next(accepts) ?? node(0, accepts);
      else if (holds === "nullable") made[keys[0]] = (chance(0.7) && next(accepts)) || null;
      else if (left > 0 && chance(0.7)) made[keys[0]] = next(accepts);
    }
    // A decoy in the record that holds the ids must not pass for one.
    if (traits.idPath && !hasId) delete made[idPath[0]]?.[idPath[1]];
    return made;
  }

  /** The largest of a few tries, as most come out far under their budget. */
  const tree = (budget) =>
    traits.forest
      ? Array.from({ length: chance(0.05) ? 0 : 1 + below(3) }, () => node(Math.ceil(budget / 2)))
      : [node(budget), node(budget)].sort((a, b) => model.nodesOf(b).length - model.nodesOf(a).length)[0];

  /** A mutable copy with `parent` links. */
  function linked(tree) {
    const copy = clone(tree);
    for (const { node, parent } of model.placesOf(copy))
      if (shape.parent && parent) node[shape.parent] = parent.node;
    return copy;
  }

  /** A copy with `parent` links whose nodes are class instances. In some, the tag is a getter of the class. */
  function asParsed(tree) {
    const copy = linked(tree);
    const inheritsTags = !traits.defined && chance(0.5);
    for (const path of model.pathsOf(copy)) {
      const node = valueAt(copy, path);
      const { prototype } = class Parsed {};
      if (inheritsTags && tag && tag in node) {
        const name = node[tag];
        Object.defineProperty(prototype, tag, { get: () => name });
        delete node[tag];
      }
      Object.setPrototypeOf(node, prototype);
    }
    return copy;
  }

  return { tree, node, linked, asParsed, freshId, starKeys, values: { text, size, data, position } };
}
