import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("input past the default limits is refused under a heap of 200 MB", () => {
  const program = `
    import { defineTree, t } from "kindtree";
    const { decode } = defineTree({ box: { items: t.children() } });
    for (const input of [() => "[".repeat(3e6), () => "[" + "{},".repeat(11e6), () => new Uint8Array(257 * 2 ** 20)])
      try { decode(input()); } catch (error) { console.log(error.message.match(/max\\w+/)[0]); }`;
  const output = execFileSync(
    process.execPath,
    ["--max-old-space-size=200", "--input-type=module", "-e", program],
    { encoding: "utf8" },
  );
  expect(output).toBe("maxDepth\nmaxNodes\nmaxBytes\n");
});
