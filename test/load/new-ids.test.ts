// Loading a tree in which some nodes have no id yet.
import { defineTree, describeTree, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { clone, fails, leavingAlone } from "../support/laws";
import { Doc, image, page, sample, section, text } from "../support/worlds";

const tree = sample();

describe("newIds", () => {
  test("gives an id to each node that lacks one, and to each place of a shared one", () => {
    const word = { kind: "text", value: "x" };
    const kept = section("kept", image("i"));
    const input = { kind: "page", id: null, children: [word, word, kept] };
    for (const load of [
      Doc.parse,
      (value, options) => Doc.decode(JSON.stringify(value), options),
      (value, options) => Doc.safeParse(value, options).value,
    ]) {
      const loaded = leavingAlone(input, () => load(input, { newIds: true }));
      expect(new Set(Doc.findAll(loaded, () => true).map(({ id }) => id.length && id)).size).toBe(5);
      expect(loaded.children[2]).toEqual(kept);
    }
    expect(Doc.parse(input, { newIds: true }).children[2]).toBe(kept);
    expect(Doc.parse(tree, { newIds: true })).toBe(tree);
  });

  test("works after migrate, at a path and in a forest", () => {
    let count = 0;
    const Prose = describeTree(
      { p: ["content"] },
      { id: ["attrs", "id"], newId: () => ++count, forest: true },
    );
    const migrate = { old: () => ({ kind: "p", attrs: { level: 1 } }) };
    expect(
      Prose.parse([{ kind: "old" }, { kind: "p", attrs: { id: "x" } }], { newIds: true, migrate }).map(
        ({ attrs }) => attrs,
      ),
    ).toEqual([{ level: 1, id: 1 }, { id: "x" }]);
    fails(
      () => Prose.parse([{ kind: "p", attrs: "text" }], { newIds: true }),
      "invalid-field",
      /on the way to an id/,
    );
  });

  test("hides no other fault", () => {
    fails(() => Doc.parse(page(text("a"), clone(text("a"))), { newIds: true }), "duplicate-id");
    fails(
      () => Doc.parse({ kind: "page", children: [{ kind: "txt" }, 5] }, { newIds: true }),
      "unknown-kind",
      /children\[0\]/,
    );
    fails(() => Doc.parse({ kind: "text", id: 5, value: "" }, { newIds: true }), "invalid-field");
    fails(
      () => defineTree({ a: { n: t.number() } }).parse({ kind: "a", n: 1 }, { newIds: true }),
      "bad-argument",
    );
  });
});
