import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("works uncompiled where generating code is forbidden", () => {
  const program = `
    import { defineTree, t } from "kindtree";
    import { compile } from "kindtree/compile";
    const Box = compile(defineTree({ box: { items: t.children() } }));
    const tree = Box.parse({ kind: "box", items: [{ kind: "box" }] });
    console.log(Box.equals(Box.thaw(tree), tree), Box.findAll(tree, Box.method({ box: () => true })).length);`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", program];
  expect(execFileSync(process.execPath, flags, { encoding: "utf8" })).toBe("true 2\n");
});
