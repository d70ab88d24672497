// A library that is built on kindtree can publish its types. It sees only what the package exports, and not the
// package's own dependencies, as under pnpm.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "kindtree-"));
afterAll(() => rmSync(folder, { recursive: true }));

const installed = join(folder, "node_modules/kindtree");
mkdirSync(installed, { recursive: true });
for (const name of ["dist", "package.json"]) cpSync(name, join(installed, name), { recursive: true });
symlinkSync(resolve("node_modules"), join(installed, "node_modules"), "junction");
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');

function tsc(...args) {
  const flags = ["--strict", "--target", "es2022", "--lib", "es2022", "--module", "node16"];
  const compiler = resolve("node_modules/typescript/bin/tsc");
  return spawnSync(process.execPath, [compiler, ...flags, ...args], { cwd: folder, encoding: "utf8" });
}

// The second is compiled apart, so that it cannot name a type through the main entry.
test.each([["library", "consumer"], ["core-library"]].map((names) => [names]))(
  "the declarations of %s compile and hold no any",
  (names) => {
    const sources = names.map((name) => `${name}.ts`);
    const outputs = names.map((name) => `out/${name}.d.ts`);
    for (const source of sources) cpSync(join("test/package", source), join(folder, source));
    const passed = { status: 0, stdout: "" };
    expect(
      tsc("--skipLibCheck", "--declaration", "--emitDeclarationOnly", "--outDir", "out", ...sources),
    ).toMatchObject(passed);
    for (const output of outputs) {
      const declarations = readFileSync(join(folder, output), "utf8");
      expect(declarations).toContain('DefinedNode<"');
      expect(declarations.replace(/\/\*.*?\*\/|\/\/.*?\n/gs, "").match(/.*\bany\b.*/g)).toBe(null);
    }
    expect(tsc("--noEmit", ...outputs)).toMatchObject(passed);
  },
);
