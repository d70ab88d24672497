import { REMOVE } from "kindtree";
import { describe, expect, test } from "vitest";
import { fails, leavingAlone } from "../support/laws";
import { Doc, outline } from "../support/worlds";
const faults = (result) => result.issues.map(({ code, path }) => `${code} ${path.join("/")}`);

describe("migrate", () => {
  const stored = () => ({
    kind: "doc",
    id: "root",
    blocks: [
      { kind: "para", id: "p", words: "a b" },
      { kind: "video", id: "v" },
      { kind: "image", id: "i", src: "", caption: { kind: "ad" } },
      { kind: "div", items: [{ kind: "text", id: "t", value: "" }, { kind: "ad" }] },
    ],
  });

  test("renames, splits, unwraps, wraps and drops", () => {
    const input = stored();
    const migrate = {
      doc: ({ id, blocks }) => ({ kind: "page", id, children: blocks }),
      para: ({ words }) => words.split(" ").map((word) => ({ kind: "text", id: word, value: word })),
      div: ({ items }) => items,
      text: (node) => ({ kind: "section", id: "w", children: [node] }),
      image: () => {},
      _: () => REMOVE,
    };
    expect(outline(leavingAlone(input, () => Doc.parse(input, { migrate })))).toBe("root(a b i w(t))");
    expect(outline(Doc.decode(JSON.stringify(input), { migrate }))).toBe("root(a b i w(t))");
  });

  test("what it leaves wrong is still refused", () => {
    const migrate = {
      doc: ({ id, blocks }) => ({ kind: "page", id, children: [blocks[1], 1, { kind: "constructor" }, {}] }),
    };
    expect(faults(Doc.safeParse(stored(), { migrate }))).toEqual([
      "unknown-kind children/0",
      "wrong-kind children/1",
      "unknown-kind children/2",
      "unknown-kind children/3",
    ]);
    fails(() => Doc.parse(stored(), { migrate: { _: () => REMOVE } }), "bad-place", /0 nodes/);
    fails(() => Doc.parse(stored(), { migrate: { doc: "page" } }), "bad-table");
    const loop = { kind: "section", id: "s", children: [] };
    loop.children.push(loop);
    fails(() => Doc.parse(stored(), { migrate: { doc: () => loop } }), "cycle");
    fails(() => Doc.parse(loop, { migrate: {} }), "cycle");
  });
});
