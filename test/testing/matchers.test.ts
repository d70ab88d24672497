import { expect as jestExpect } from "expect";
import { thaw } from "kindtree";
import { treeMatchers } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { Doc, page, section, text } from "../support/worlds";

describe.each([expect, jestExpect])("matchers (%#)", (check) => {
  check.extend(treeMatchers);
  const tree = page(...Array.from({ length: 1000 }, (_, at) => section(`s${at}`, text(`t${at}`))));
  const edited = Doc.set(Doc.set(tree, "t700", { value: "new" }), "t900", { bold: true });

  test("toEqualTree names the first path that differs", () => {
    check(thaw(tree)).toEqualTree(tree);
    check(edited).toEqualTree(tree, { ignore: ["value", "bold"] });
    check(edited).not.toEqualTree(tree);
    expect(() => check(edited).toEqualTree(tree)).toThrow(
      /^The trees differ at children\[700\].children\[0\].value\n {2}expected: "t700"\n {2}received: "new"$/,
    );
    expect(() => check(Doc.remove(tree, "s5")).toEqualTree(tree)).toThrow(
      /at children\n.*a list of 1000\n.*a list of 999/,
    );
    expect(() => check({ a: text("t") }).toEqualTree({})).toThrow(/undefined\n.*\{ kind: "text", id: "t"/);
    expect(() => check(tree).not.toEqualTree(tree)).toThrow(/are equal/);
  });

  test("toShareStructureWith wants shared nodes and no needless copy", () => {
    check(edited).toShareStructureWith(tree);
    check(Doc.insert(tree, section("new"), { before: "s0" })).toShareStructureWith(tree);
    check(thaw(tree)).not.toShareStructureWith(tree);
    expect(() => check(thaw(tree)).toShareStructureWith(tree)).toThrow(/share no node/);
    expect(() =>
      check({ ...edited, children: edited.children.with(3, thaw(tree.children[3])) }).toShareStructureWith(
        tree,
      ),
    ).toThrow(/at children\[3\] is a copy/);
    expect(() => check(edited).not.toShareStructureWith(tree)).toThrow(/share 1996 of their objects/);
  });

  test(".not.toShareStructureWith wants nothing shared, whatever else was copied", () => {
    const mixed = { ...tree, children: tree.children.with(3, thaw(tree.children[3])) };
    expect(() => check(mixed).not.toShareStructureWith(tree)).toThrow(/share 1998 of their objects/);
    expect(() => check(mixed).toEqual(check.not.toShareStructureWith(tree))).toThrow();
    expect(treeMatchers.toShareStructureWith(mixed, tree).pass).toBe(false);
  });

  test("an instance that goes by reference is no shared structure", () => {
    const link = { kind: "link", url: new URL("https://example.org") };
    check(thaw(link)).not.toShareStructureWith(link);
    expect(() => check(thaw(link)).toShareStructureWith(link)).toThrow(/share no node/);
  });
});
