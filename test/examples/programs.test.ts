import { applyPatch } from "diff";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "kindtree-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const spawn = (...args) => spawnSync(process.execPath, args, { encoding: "utf8" });
const example = (name, ...args) => spawn("--import", "tsx", `examples/${name}.ts`, ...args);

function outputOf(name, ...args) {
  const { status, stdout, stderr } = example(name, ...args);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

test("the examples type-check", () => {
  expect(spawn("node_modules/typescript/bin/tsc", "-p", "examples")).toMatchObject({ status: 0, stdout: "" });
});

test.each(["shapes", "calculus/main", "compiler/main", "plugins/main"])("%s", async (name) => {
  await expect(outputOf(name)).toMatchFileSnapshot(`outputs/${name.split("/")[0]}.txt`);
});

test("the tour, on acorn's own source and on a named file", async () => {
  expect(outputOf("tour")).toMatch(
    /share \d{5} of \d{5} nodes, by identity; 6 are new.\nThe first version is unchanged/,
  );
  const code = "let a = [1n, , /x/];\nif (a) b();\nc; d; e; f; g;";
  await expect(outputOf("tour", file("small.js", code))).toMatchFileSnapshot("outputs/tour.txt");
  await expect(
    outputOf("tour", file("wide.js", Buffer.from(`\uFEFF${code}`, "utf16le"))),
  ).toMatchFileSnapshot("outputs/tour.txt");
  expect(outputOf("tour", file("empty.js", ""))).toMatch("share 0 of 2 nodes");
});

test.each([
  [join(folder, "absent.js"), /no such file/],
  [file("broken.js", "import a from 'a';\nlet = = 1"), /\(2:\d\)/],
  [file("latin.js", Buffer.from("'é'", "latin1")), /not valid for encoding utf-8/],
])("a file that cannot be read gets one line and exit code 1 (%#)", (path, reason) => {
  for (const name of ["tour", "codemod"]) {
    const { status, stdout, stderr } = example(name, path);
    expect([status, stdout, stderr.trim().split("\n")]).toEqual([1, "", [expect.stringMatching(reason)]]);
  }
});

test("the codemod shows a diff that keeps comments and formatting", () => {
  const code = `// Head.
function f( a,b ) {
    const keep  =  'as it is' ;   // Odd spacing.
    debugger;
    console.log(1); // A note.
    if (a) console.log(2);
    b = Math.pow(Math.pow(-a, 2), a + 1) * /* Area. */ Math.pow(a, b);
    return Math.pow(...b);
}
`;
  expect(applyPatch(code, outputOf("codemod", file("mod.js", code)))).toMatchInlineSnapshot(`
    "// Head.
    function f( a,b ) {
        const keep  =  'as it is' ;   // Odd spacing.
         // A note.
        if (a)
            {}
        b = ((-a) ** 2) ** (a + 1) * /* Area. */ a ** b;
        return Math.pow(...b);
    }
    "
  `);
  expect(outputOf("codemod", file("clean.js", "f( 1 ) // Nothing to do.\n"))).toBe("");
});
