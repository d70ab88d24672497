import { describe, expect, test } from "vitest";
import { Doc, Expr, Md, sample } from "../support/worlds";

const { num, add, neg } = Expr.make;

describe("print", () => {
  test("writes an outline, with what is new marked", () => {
    const since = sample();
    expect(Doc.print(Doc.set(since, "a2", { value: "two\nlines" }), { since })).toMatchInlineSnapshot(`
      "+ page id="root" title=""
      +   section id="a" title=""
            text id="a1" value="a1" bold=false
      +     text id="a2" value="two\\nlines" bold=false
            text id="a3" value="a3" bold=false
          section id="b" title="" …
          text id="c" value="c" bold=false
          image id="i" src="i.png" …"
    `);
    expect(Doc.print(since, { maxDepth: 0 })).toBe('page id="root" title="" …');
  });

  test("names slots where there are several, and quotes odd names", () => {
    expect(Expr.print(add({ left: num({ value: 1 }), right: num({ value: 2 }) }))).toBe(
      "add\n  left: num value=1\n  right: num value=2",
    );
    expect(Md.print({ type: "a\nb", "c d": [1], e: undefined })).toBe('"a\\nb" "c d"=(a list)');
  });

  test("numbers the levels of a deep tree", () => {
    let tree = num({ value: 1 });
    for (let level = 0; level < 50; level++) tree = neg({ of: tree });
    expect(Expr.print(tree).split("\n").at(-1)).toBe(`${" ".repeat(80)}(50) num value=1`);
  });
});
