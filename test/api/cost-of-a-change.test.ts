// Guarantee 4, counted in looks at a large subtree that the work should leave alone.
import { defineTree, hash, t } from "kindtree";
import { expect, test } from "vitest";
import { fails, watchedBallast } from "../support/laws";
import { Doc, page, section, text } from "../support/worlds";

function looksOf(setUp) {
  const { watch, ballast } = watchedBallast();
  const work = setUp(ballast);
  work(0);
  watch.reads = 0;
  for (let round = 1; round <= 5; round++) work(round);
  return watch.reads / 5;
}

test.each(["set", "produce"])("a root's check keeps its caches, under %s", (how) => {
  const looks = looksOf((ballast) => {
    const Linked = defineTree(
      {
        doc: { n: t.number(), children: t.children() },
        section: { title: t.string(), children: t.children() },
      },
      {
        id: "id",
        checks: { doc: (doc) => !!Linked.get(doc, "ballast.5.5") && hash(doc) > 0 && size(doc) > 0 },
      },
    );
    const size = Linked.memoFold({ _: ({ children }) => children.reduce((a, b) => a + b, 1) });
    const leaf = { kind: "doc", id: "leaf", n: 0, children: [] };
    let tree = Linked.parse({
      kind: "doc",
      id: "d",
      n: 0,
      children: [{ ...leaf, kind: "section", n: undefined, title: "" }, ballast],
    });
    return (n) => {
      const title = `${n}`;
      tree =
        how === "set"
          ? Linked.set(tree, "leaf", { title })
          : Linked.produce(tree, (draft) => void (draft.children[0].title = title));
    };
  });
  expect(looks).toBeLessThan(500);
});

test.each([
  (tree) => Doc.set(tree, "a", { id: "ballast.5.5" }),
  (tree) => Doc.replace(tree, "a", section("ballast.9")),
  (tree) => Doc.produce(tree, (draft) => void draft.children.push(text("ballast.0.0.0.0"))),
])("a refused id costs no scan, and leaves the index whole (%#)", (edit) => {
  const looks = looksOf((ballast) => {
    const tree = Doc.parse(page(text("a"), ballast));
    return () => {
      fails(() => edit(tree), "duplicate-id", /children\[1\]\.children/);
      expect([Doc.cursor(tree, "ballast.5.5").depth, Doc.get(tree, "absent")]).toEqual([3, undefined]);
    };
  });
  expect(looks).toBeLessThan(500);
});

test("a change in a JSON field does not check the rest of it", () => {
  const Box = defineTree({ box: { data: t.json() } });
  const looks = looksOf((ballast) => {
    let box = Box.make.box({ data: { n: -1, ballast } });
    return (n) => (box = Box.edit(box, [], (draft) => void (draft.data.n = n)));
  });
  expect(looks).toBeLessThan(10);
});
