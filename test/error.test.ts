// The messages of a TreeError.
import { TreeError } from "kindtree";
import { describe, expect, test } from "vitest";
import { failure } from "./support/laws";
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
