// Seeded damage, for the fuzzers.
import fc from "fast-check";
import { TreeError } from "kindtree";
import { expect } from "vitest";
import { clone, objectsIn } from "./laws";

const KEYS = [
  "__proto__",
  "constructor",
  "prototype",
  "toString",
  "length",
  "kind",
  "type",
  "id",
  "key",
  "children",
  "items",
  "op",
  "path",
  "from",
  "value",
  "-",
  "0",
  "",
];
const TEXTS = [
  ...KEYS,
  "text",
  "section",
  "group",
  "n0",
  "n1",
  "add",
  "move",
  "copy",
  "test",
  "remove",
  "/children/0",
  "/children/-",
  "/items/1",
  "/__proto__/polluted",
  "/constructor/prototype/polluted",
  "/children/length",
  "/children/01",
  "/~2",
];
const junk = fc.oneof(
  fc.constantFrom(...TEXTS, null, 0, -1, 1.5, true),
  fc.jsonValue({ maxDepth: 1 }),
  fc.constant({ polluted: true }),
);

export const mutations = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(5), fc.constantFrom(...KEYS), junk), {
  minLength: 1,
  maxLength: 3,
});

/** A copy with keys set, added, deleted or pointed at other parts, which may make a cycle. */
export function mutate(original, changes) {
  const value = clone(original);
  for (const [at, other, how, newKey, item] of changes) {
    const objects = [...objectsIn(value)];
    const target = objects[at % objects.length];
    const keys = Object.keys(target);
    const key = Array.isArray(target)
      ? other % (keys.length + 1)
      : how === 0
        ? newKey
        : (keys[other % keys.length] ?? newKey);
    const content = how === 1 ? objects[other % objects.length] : clone(item);
    if (how === 2) delete target[key];
    else
      Object.defineProperty(target, key, {
        value: content,
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
  return value;
}

const prototypes = () => [Object, Array, Function].map(({ prototype }) => Reflect.ownKeys(prototype).length);
const pristine = prototypes();

/** The result of an action, or `undefined` if it threw a TreeError. It may not change a prototype. */
export function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof TreeError)) throw error;
  } finally {
    expect(prototypes()).toEqual(pristine);
  }
}
