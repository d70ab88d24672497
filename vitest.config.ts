import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// With KINDTREE_BUILT=1 the package's name resolves to dist, so the same suite tests the bundle.
const entries = {
  kindtree: "index",
  "kindtree/core": "core",
  "kindtree/compile": "compile/index",
  "kindtree/changes": "changes/index",
  "kindtree/formats": "formats/index",
  "kindtree/testing": "testing/index",
  "kindtree/loro": "loro/index",
};
const alias = Object.entries(entries).map(([name, file]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(`src/${file}.ts`, import.meta.url)),
}));

// With KINDTREE_COMPILED=1 every tree type that a test declares is compiled.
const compiling = {
  find: /^kindtree$/,
  replacement: fileURLToPath(new URL("test/support/compiled.ts", import.meta.url)),
};
if (process.env.KINDTREE_COMPILED) alias.unshift(compiling);

export default defineConfig({
  resolve: { alias: process.env.KINDTREE_BUILT ? [] : alias },
  test: {
    include: ["{test,examples}/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 600_000,
    maxWorkers: 2,
    execArgv: ["--expose-gc", "--max-old-space-size=6144"],
    coverage: { include: ["src"], reporter: ["text", "json"], thresholds: { branches: 95 } },
  },
});
