// The six guarantees, as checks that every example goes through.
import { isDeepStrictEqual } from "node:util";
import { isDraft, Immer } from "immer";
import { TreeError } from "kindtree";
import { expect } from "vitest";
import { Doc, docWorld, isValid, placesOf } from "./worlds";

const foreign = new Immer({ autoFreeze: false });

/** Each record and list in a value, once. */
export function objectsIn(value) {
  const isContainer = (item) => typeof item === "object" && item !== null && !(item instanceof RegExp);
  const objects = new Set([value].filter(isContainer));
  for (const object of objects)
    for (const item of Object.values(object)) if (isContainer(item)) objects.add(item);
  return objects;
}

/** A plain, mutable copy. */
export function clone(value) {
  if (typeof value !== "object" || value === null || value instanceof RegExp) return value;
  if (Array.isArray(value)) return value.map(clone);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, clone(item)]));
}

export function deepFreeze(value) {
  objectsIn(value).forEach(Object.freeze);
  return value;
}

/** Guarantee 1, and the frozen half of guarantee 2. */
export function expectPlainAndFrozen(value) {
  const isSound = (object) =>
    Object.isFrozen(object) &&
    !isDraft(object) &&
    (Array.isArray(object) ||
      (Object.getPrototypeOf(object) === Object.prototype &&
        Reflect.ownKeys(object).length === Object.keys(object).length));
  expect([...objectsIn(value)].find((object) => !isSound(object))).toBeUndefined();
}

/** Guarantee 2: runs an action, and checks that it neither changed nor froze any part of `input`. */
export function leavingAlone(input, action) {
  const state = () => [clone(input), [...objectsIn(input)].map(Object.isFrozen)];
  const before = state();
  try {
    return action();
  } finally {
    // `toStrictEqual` alone would take a key named `constructor` for a class.
    if (!isDeepStrictEqual(state(), before)) expect(state()).toStrictEqual(before);
  }
}

/** Guarantee 3: no new node equals the old one with its id, or in its place if that one is gone. */
export function expectMaximalSharing(world, before, after) {
  if (isDeepStrictEqual(before, after)) expect(after).toBe(before);
  const [olds, news] = [placesOf(world, before), placesOf(world, after)];
  const [oldNodes, newNodes] = [olds, news].map((places) => new Set(places.map(({ node }) => node)));
  const keyOf = ({ node, path }) => node[world.id] ?? JSON.stringify(path);
  const gone = new Map(olds.filter(({ node }) => !newNodes.has(node)).map((old) => [keyOf(old), old.node]));
  const copies = news.filter(
    (next) => !oldNodes.has(next.node) && isDeepStrictEqual(next.node, gone.get(keyOf(next))),
  );
  expect(copies.map(({ path }) => path)).toEqual([]);
}

/** A frozen section of 11,111 nodes that counts each look at one of them. */
export function watchedBallast() {
  const watch = { reads: 0 };
  const build = (id, level) =>
    Object.freeze({
      get kind() {
        watch.reads++;
        return "section";
      },
      id,
      title: "",
      children: Object.freeze(
        Array.from({ length: level ? 10 : 0 }, (_, at) => build(`${id}.${at}`, level - 1)),
      ),
    });
  return { watch, ballast: build("ballast", 4) };
}

const { watch, ballast } = watchedBallast();

let chain = Doc.make.section({ id: "chain" });
for (let level = 0; level < Number(process.env.SIZE ?? 15_000); level++)
  chain = { kind: "section", id: `chain${level}`, title: "", children: [chain] };

/** Guarantees 4 and 5: the edit does not look into a large sibling, and survives a deep one. */
function expectToScale(tree, edit, visitsAll) {
  edit({ ...tree, children: [...tree.children, chain] });
  if (visitsAll) return;
  const large = Doc.insert(tree, ballast, { into: [] });
  Doc.get(large, "ballast.0");
  Doc.get(large, "absent");
  watch.reads = 0;
  edit(large);
  expect(watch.reads).toBeLessThan(100);
}

/**
 * Runs an edit on an immutable tree, on a mutable copy and on a draft, checks the six guarantees, and
 * returns the result. `visitsAll` marks an edit that must see every node; `replacesRoot` one that a draft refuses.
 */
export function lawful(
  world,
  tree,
  edit,
  { visitsAll = false, replacesRoot = false, byObject = false } = {},
) {
  const result = leavingAlone(tree, () => edit(tree));
  expectPlainAndFrozen(result);
  expect(isValid(world, result)).toBe(true);
  if (Object.isFrozen(tree)) expectMaximalSharing(world, tree, result);

  // An edit that names a node without an id by its object cannot find it in a copy.
  if (!byObject) {
    const mutable = clone(tree);
    const fromMutable = leavingAlone(mutable, () => edit(mutable));
    expectPlainAndFrozen(fromMutable);
    expect(fromMutable).toStrictEqual(result);
  }

  const inRecipe = () => foreign.produce(tree, (draft) => void expect(edit(draft)).toBe(draft));
  if (replacesRoot) expect(failure(inRecipe).code).toBe("bad-place");
  else if (Object.isFrozen(tree)) expect(leavingAlone(tree, inRecipe)).toStrictEqual(result);

  if (world === docWorld && tree.kind === "page" && !replacesRoot) expectToScale(tree, edit, visitsAll);
  return result;
}

/** The TreeError that an action throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof TreeError) return error;
    throw error;
  }
  return expect.unreachable("Expected a TreeError.");
}

export function fails(action, code, message?) {
  const error = failure(action);
  expect(error.code, error.message).toBe(code);
  if (message) expect(error.message).toMatch(message);
  return error;
}

/** Guarantee 6: the edit is refused, on a tree and on a draft, and leaves no trace in either. */
export function refused(tree, edit, code, message?) {
  const error = leavingAlone(tree, () => fails(() => edit(tree), code, message));
  expect(foreign.produce(tree, (draft) => void fails(() => edit(draft), code))).toStrictEqual(tree);
  return error;
}
