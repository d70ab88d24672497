// The messages of a TreeError, and the refusal of misspelt options.
import { hash, structuredCopy, t, TreeError } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge } from "kindtree/changes";
import { arbitrary, equalPair, treeMatchers, unequalPair, versions } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { fails, failure } from "./support/laws";
import { Doc, page } from "./support/worlds";

describe("messages", () => {
  test("keep users' text on one line, and short", () => {
    const error = failure(() => Doc.make.text({ value: "", ["a\n\u001b[2J\u202e" + "x".repeat(999)]: 1 }));
    expect(error.message).toMatch(/^[ -~…]{50,400}$/);
    expect(error).toBeInstanceOf(Error);
    expect(error.name).toBe("TreeError");
  });

  test("list five issues, and leave out the middle of a long path", () => {
    expect(failure(() => page(...Array(8).fill(1))).message).toMatch(/\[4\].*\n\(and 3 more/);
    const long = new TreeError([{ code: "cycle", path: Array(100).fill("a"), message: "m" }]);
    expect(long.message).toBe("At a.a.a.a.a.a.a.a …84 more… a.a.a.a.a.a.a.a: m");
  });
});

describe("an option", () => {
  const tree = page();
  const calls = [
    ["maxNode", "maxNodes", (options) => Doc.parse(tree, options)],
    ["max_bytes", "maxBytes", (options) => Doc.decode(JSON.stringify(tree), options)],
    ["ident", "indent", (options) => Doc.encode(tree, options)],
    ["repaet", "repeat", (options) => Doc.rewrite(tree, {}, options)],
    ["descendents", "descendants", (options) => Doc.filter(tree, "text", options)],
    ["onec", "once", (options) => Doc.share(tree, tree, options)],
    ["danglin", "dangling", (options) => Doc.refs(tree, options)],
    ["maxdepth", "maxDepth", (options) => Doc.print(tree, options)],
    ["newIds", "newId", (options) => Doc.duplicate(tree, options)],
    ["omits", "omit", (options) => structuredCopy(tree, options)],
    ["ignored", "ignore", (options) => hash(tree, options)],
    ["interger", "integer", (options) => t.number(options)],
    ["gaurd", "guard", (options) => diff(Doc, tree, tree, options)],
    ["maxNode", "maxNodes", (options) => applyPatch(Doc, tree, [], options)],
    ["resolver", "resolve", (options) => merge(Doc, tree, tree, tree, options)],
    ["limits", "limit", (options) => createHistory(tree, options)],
    ["Group", "group", (options) => commit(createHistory(tree), tree, options)],
    ["maxNode", "maxNodes", (options) => arbitrary(Doc, options)],
    ["field", "fields", (options) => equalPair(Doc, options)],
    ["roots", "root", (options) => unequalPair(Doc, options)],
    ["counts", "count", (options) => versions(Doc, options)],
    ["ignores", "ignore", (options) => treeMatchers.toEqualTree(tree, tree, options)],
  ];

  test.each(calls)(
    "%s is refused for %s, and one that is far from all is ignored (%#)",
    (typo, name, call) => {
      fails(() => call({ [typo]: 1 }), "bad-argument", new RegExp(`"${typo}". Did you mean "${name}"`));
      call({ index: 1, top: 1, mix: 1, title: 1, maxItems: 1, signal: undefined });
    },
  );

  test("is refused as the key of a place", () => {
    fails(() => Doc.insert(tree, [], { into: [], indx: 0 }), "bad-argument", /Did you mean "index"/);
    fails(() => Doc.moveAll(tree, [], { into: [], slots: "a" }), "bad-argument", /Did you mean "slot"/);
  });

  test("is refused by safeParse and rewriteAsync in their own ways", async () => {
    expect(Doc.safeParse(tree, { migrat: {} }).issues[0].code).toBe("bad-argument");
    await expect(Doc.rewriteAsync(tree, {}, { concurency: 1 })).rejects.toThrow(/"concurrency"/);
  });

  test("is no slip beside the real one, nor is the index that `map` passes", () => {
    expect(Doc.rewrite(tree, {}, { order: "top-down", border: 1 })).toBe(tree);
    expect([tree].map(Doc.parse)).toEqual([tree]);
  });
});
