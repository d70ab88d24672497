import { describe, expect, test } from "vitest";
import { lawful } from "../support/laws";
import { Doc, docWorld, Expr, exprWorld, outline, sample } from "../support/worlds";

const { num, add, call } = Expr.make;
const n = (value) => num({ value });
const tree = sample();
const gives = (change, expected) =>
  expect(outline(lawful(docWorld, tree, change, { visitsAll: true }))).toBe(expected);

describe("filter", () => {
  test("keeps the root, the matches and their ancestors", () => {
    gives((doc) => Doc.filter(doc, ({ id }) => id === "a2" || id === "b1"), "root(a(a2) b(b1))");
    gives((doc) => Doc.filter(doc, "image"), "root(i)");
    gives((doc) => Doc.filter(doc, () => false), "root");
    expect(Doc.filter(tree, "text")).toBe(tree);
  });

  test("keeps what required slots need", () => {
    const root = add({
      left: call({ name: "min", args: [n(1), n(2)] }),
      right: call({ name: "max", args: [n(3), n(4)] }),
    });
    const kept = lawful(exprWorld, root, (expr) => Expr.filter(expr, ({ value }) => value === 4));
    expect([kept.left.args, kept.right.args]).toEqual([[n(1)], [n(4)]]);
  });
});

test("a match of filter can keep its descendants", () => {
  const keep =
    (...ids) =>
    (doc) =>
      Doc.filter(doc, ({ id }) => ids.includes(id), { descendants: true });
  gives(keep("b", "a2"), "root(a(a2) b(b1(b11)))");
  gives(keep("root"), outline(tree));
});
