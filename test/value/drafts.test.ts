// Copying drafts, and what a recipe does to the class instances that immer can draft.
import { enableMapSet, immerable, produce } from "immer";
import { structuredCopy, thaw } from "kindtree";
import { describe, expect, test } from "vitest";
import { objectsIn } from "../support/laws";

describe("a copy of a draft", () => {
  const base = structuredCopy({ kept: { secret: 1, n: 1 }, changed: { n: 1 } });

  test("omits a name also where nothing has changed", () => {
    produce(base, (draft) => {
      draft.changed.n = 2;
      expect(structuredCopy(draft, { omit: ["secret"] })).toEqual({ kept: { n: 1 }, changed: { n: 2 } });
    });
  });

  test("is thawed also where nothing has changed", () => {
    produce(base, (draft) => {
      draft.changed.n = 2;
      expect([...objectsIn(thaw(draft))].filter(Object.isFrozen)).toEqual([]);
    });
  });

  test("in a nested recipe has the changes of the outer one", () => {
    produce(base, (outer) => {
      outer.changed.n = 2;
      produce(outer, (inner) => {
        const copy = structuredCopy(inner);
        expect(copy.changed).toEqual({ n: 2 });
        expect(copy.kept).toBe(base.kept);
      });
    });
  });
});

test("a Set can be edited through a draft", () => {
  enableMapSet();
  const before = structuredCopy({ tags: new Set(["a"]) });
  expect(structuredCopy(before, (draft) => void draft.tags.add("b")).tags).toEqual(new Set(["a", "b"]));
  expect(before.tags).toEqual(new Set(["a"]));
});

describe("an instance that immer can draft", () => {
  class Range {
    static [immerable] = true;
    from = { at: 1 };
    to = { at: 2 };
  }
  const range = new Range();
  const after = (recipe) =>
    structuredCopy({ range, n: 0 }, (draft) => void (recipe(draft.range), draft.n++)).range;

  test("stays the same object if it is only read", () => {
    expect(after((draft) => draft.from.at + draft.to.at)).toBe(range);
  });

  test.each([
    [(draft) => (draft.from.at = 0), [0, 2]],
    [(draft) => ([draft.from, draft.to] = [draft.to, draft.from]), [2, 1]],
  ])("is copied, with its class, if anything in it changes (%#)", (recipe, expected) => {
    const copy = after(recipe);
    expect(copy).toBeInstanceOf(Range);
    expect(Object.isFrozen(copy)).toBe(true);
    expect(Reflect.ownKeys(copy)).toEqual(["from", "to"]);
    expect([copy.from.at, copy.to.at]).toEqual(expected);
    expect(range).toEqual(new Range());
  });
});
