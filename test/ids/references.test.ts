// Fields that hold the id of another node.
import { describe, expect, test } from "vitest";
import { expectPlainAndFrozen, fails, leavingAlone } from "../support/laws";
import { Form } from "../support/worlds";

describe("references", () => {
  const { group, label, input } = Form.make;
  const [field, link] = [input({ key: 3, low: 1, high: 2 }), label({ key: 4, for: 3, also: [1, 99] })];
  const form = group({
    key: 1,
    head: label({ key: 2, for: null, also: [5] }),
    items: [group({ key: 5, head: null, items: [field] }), link],
  });
  const list = (options?) =>
    Form.refs(form, options).map(({ cursor, field, id }) => `${cursor.node.key}.${field}=${id}`);

  test("refs lists all, those into a subtree, or those that dangle", () => {
    expect(list()).toEqual(["2.also=5", "4.for=3", "4.also=1", "4.also=99"]);
    expect([list({ to: 5 }), list({ dangling: true }), list({ to: 4 })]).toEqual([
      ["2.also=5", "4.for=3"],
      ["4.also=99"],
      [],
    ]);
    fails(() => list({ to: 77 }), "not-found");
  });

  test("among the members of a duplicated list, they follow the copies", () => {
    const copies = leavingAlone([field, link], () =>
      Form.duplicate([field, link], { newId: (old) => old + 10 }),
    );
    expect(copies).toEqual([
      { ...field, key: 13 },
      { ...link, key: 14, for: 13 },
    ]);
    expectPlainAndFrozen(copies);
    fails(() => Form.duplicate([field, link], { newId: () => 7 }), "duplicate-id");
    fails(() => Form.duplicate([field, {}]), "unknown-kind", /^At \[1\]/);
  });
});
