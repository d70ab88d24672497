// Choosing a handler by a node's kind: method and match.
import { defineTree } from "kindtree";
import { fromMarkdown } from "mdast-util-from-markdown";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";
import { Doc, Md, page, section, text } from "../support/worlds";
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

describe("dispatch", () => {
  test("goes by kind, then by group, then `_`, with arguments", () => {
    const name = Doc.method({
      text: (node, end) => node.value + end,
      block: () => "block",
      _: () => "other",
    });
    expect([text("a"), section("s"), page()].map((node) => name(node, "!"))).toEqual([
      "a!",
      "block",
      "other",
    ]);
    expect(Doc.match(text("a"), { text: (node) => node.value, _: () => "" })).toBe("a");
  });

  test("refuses a bad table when it is given", () => {
    for (const give of [Doc.method, Doc.fold, Doc.memoFold, (table) => Doc.match(page(), table)])
      fails(() => give({ page: () => 1, text: () => 1 }), "bad-table", /no handler for "section", "image"/);
    fails(() => Doc.method({ txet: () => 1, _: () => 1 }), "bad-table", /Did you mean "text"/);
    fails(() => Doc.method({ _: 1 }), "bad-table", /expected a function/);
    fails(() => Doc.method(null), "bad-table");
    fails(() => Doc.method((self) => self(page())), "bad-table", /being built/);
  });

  test("two groups may claim a kind only if it has an entry of its own", () => {
    const Zoo = defineTree({ bat: {}, owl: {} }, { groups: { flies: ["bat", "owl"], furry: ["bat"] } });
    const table = { flies: () => 1, furry: () => 2 };
    fails(() => Zoo.method(table), "bad-table", /"flies" and "furry" both claim "bat"/);
    expect(Zoo.match(Zoo.make.bat(), { ...table, bat: () => 3 })).toBe(3);
  });

  test("refuses what is no node, and for a described tree a kind with no handler when it is met", () => {
    const any = Doc.method({ _: () => 1 });
    fails(() => any(null), "wrong-kind");
    fails(() => any({ kind: "video" }), "unknown-kind");
    const length = Md.fold({
      root: ({ children }) => sum(children),
      paragraph: ({ children }) => sum(children),
      text: ({ value }) => value.length,
    });
    expect(length(fromMarkdown("one\n\nthree"))).toBe(8);
    fails(() => length(fromMarkdown("a *b*")), "bad-table", /At children\[0\].children\[1\]: .*"emphasis"/);
  });
});
